"""A model's `let` lines, which define names and functions as `prove --let` does."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence

from exactif import limits
from exactif.exact.scalars import symbol_name
from exactif.lazy import regex
from exactif.read.models.lines import Statement
from exactif.read.text.indexed import IndexedParser
from exactif.read.text.parser import Level
from exactif.read.text.syntax import Call, Group, Name, Node, children, descendants, names
from exactif.read.text.tokens import Kind, Source
from exactif.read.values.expansion import ON_POINTS
from exactif.read.values.glossary import Definition, Phrase, names_of_parameter, read_head
from exactif.read.values.loops import TOO_LARGE
from exactif.read.values.subscripts import numbered_stems

_SUBSCRIPTED = regex(r"(.+?_)([ijkt](?:_?[ijkt]){0,3})")


def function_names(lets: Sequence[Statement]) -> set[str]:
    """The names that `let` defines as functions, so that a bracket after one is no factor."""
    return {line.tokens[0].text for line in lets if line.tokens[1].word == "("}


def definitions(
    lets: Sequence[Statement], taken: Collection[str], source: Source
) -> dict[str, Definition]:
    """The definitions by name. `taken` holds the names of tables and of declared symbols."""
    found: dict[str, Definition] = {}
    starts: dict[str, int] = {}
    functions = function_names(lets)
    for line in lets:
        parser = IndexedParser(source, line.tokens, functions)
        if [token.word for token in line.tokens[1:3]] == ["(", "("]:
            raise source.error(line.tokens[2].start, f"an argument is one name; {ON_POINTS}")
        name, parameters = read_head(parser, takes_patterns=True)
        equals = parser.expect("=")
        body = [token for token in line.tokens if token.start > equals.start]
        tree = parser.whole(Level.SUM)
        used = "".join(x.text.rpartition("_")[2] for x in body if x.kind is Kind.NAME)
        if not parameters and (match := _SUBSCRIPTED.fullmatch(name)) and match[2][0] in used:
            name, parameters = match[1], tuple(match[2].replace("_", ""))
        if name in found or name.rstrip("_") in taken:
            raise source.error(line.start, f"{name.rstrip('_')} is defined twice")
        if not parameters and body[0].word == "{" and len(body) == 3:  # a list of one value
            tree = Group(tree.start, ((tree,),))
        if not name.endswith("_"):
            _refuse_points(tree, _bound(parameters), source)
        found[name], starts[name] = Definition(parameters, Phrase(source, tree)), line.start
    _check_sizes(found, starts, source)
    return found


def _bound(parameters: Sequence[str]) -> tuple[str, ...]:
    return tuple(name for each in parameters for name in names_of_parameter(each))


def _refuse_points(tree: Node, parameters: tuple[str, ...], source: Source) -> None:
    """Refuse N_1, or a bare name, in a function of N: a paper may mean a point of N by it."""
    uses = list(names(tree))
    written = {
        part for use in uses for part in (symbol_name(use.name), *use.name.partition("_")[2])
    }
    is_idle = bool(parameters) and not any(x in written for x in parameters)
    for use in uses:
        owners = (stem for stem in numbered_stems(use.name) if stem in parameters)
        owner = next(owners, parameters[0] if is_idle else None)
        if owner and use.name not in parameters:
            rule = f"{use.name} may be a point of {owner} or another name"
            raise source.error(use.start, f"{rule}; {ON_POINTS}")


def _check_sizes(
    found: Mapping[str, Definition], starts: Mapping[str, int], source: Source
) -> None:
    """Refuses a definition that leads back to itself, or is too large when it is written out."""
    sizes: dict[str, int] = {}

    def size(name: str, callers: tuple[str, ...]) -> int:
        if name in callers:
            circle = callers[callers.index(name) + 1 :]
            through = f", through {', '.join(circle)}" if circle else ""
            raise source.error(starts[name], f"{name} is defined by itself{through}")
        if len(callers) > limits.NESTING:
            raise source.error(
                starts[name], f"nesting is over the limit of {limits.NESTING} levels"
            )
        if name not in sizes:
            parameters, body = found[name].parameters, found[name].body
            uses = (x for x in _free_names(body.tree, _bound(parameters)) if x in found)
            sizes[name] = 1 + sum(size(use, (*callers, name)) for use in uses)
            if sizes[name] > limits.EXPANSION:
                raise source.error(starts[name], TOO_LARGE)
        return sizes[name]

    for name in found:
        size(name, ())


def with_integrals(found: Mapping[str, Definition], symbols: Collection[str]) -> set[str]:
    """The functions that integrate and need nothing but their arguments and these symbols.

    They are applied rather than written out, so that one integration serves a whole table.
    """
    known = set(map(symbol_name, symbols))

    def is_closed(definition: Definition) -> bool:
        tree, parameters = definition.body.tree, definition.parameters
        calls = {node.name for node in descendants(tree) if isinstance(node, Call)}
        return (
            "integral" in calls
            and all(name not in ("sum", "product") and name[-1] != "_" for name in calls)
            and all(
                name in known or (name in calls and name not in found)
                for name in _free_names(tree, _bound(parameters))
            )
        )

    return {name for name, x in found.items() if x.parameters and name[-1] != "_" and is_closed(x)}


def _free_names(node: Node, bound: tuple[str, ...]) -> list[str]:
    """The names and functions that the tree uses, less `bound` ones and those of its integrals."""
    match node:
        case Name(_, name):
            return [] if symbol_name(name) in bound else [symbol_name(name)]
        case Call(_, "integral" | "sum" | "product", (inside, Name(_, variable), *ends)):
            outside = [name for end in ends for name in _free_names(end, bound)]
            return [*_free_names(inside, (*bound, symbol_name(variable))), *outside]
    own = [symbol_name(node.name)] if isinstance(node, Call) else []
    return own + [name for child in children(node) for name in _free_names(child, bound)]
