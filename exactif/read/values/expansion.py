"""Writes out sums, products, subscripts and definitions: a tree with them into a tree without.

A tree is first compiled to a template, a function that gives the tree at the present values of its
indices. So a name is looked up once, however many terms it gives.
"""

from __future__ import annotations

from collections import ChainMap
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple, TypeAlias
from unicodedata import normalize

from exactif import limits
from exactif.errors import InputError
from exactif.exact.scalars import symbol_name
from exactif.lazy import regex
from exactif.read.text.parser import LEVELS, Level
from exactif.read.text.patterns import ACTIVE
from exactif.read.text.syntax import (
    Call,
    Group,
    Held,
    Name,
    Node,
    Number,
    Operation,
    Range,
    Ranges,
    children,
    dotted_list,
    moved,
    names,
)
from exactif.read.text.syntax import with_children as rebuilt
from exactif.read.values.glossary import Definition, names_of_parameter
from exactif.read.values.loops import TOO_LARGE, Index, Loops, Position, Template
from exactif.read.values.subscripts import (
    Subscripts,
    counted,
    lettered,
    numbered_stems,
    spelled,
    written_subscripts,
)

REPEATED = {"sum": ("+", "0"), "product": ("*", "1")}
"""The operator between the terms, and the value where there are none."""
ON_POINTS = (
    "a function of one fuzzy number N has its points as mu_left(N, 0), mu_left(N, 1), "
    "mu_right(N, 1) and mu_right(N, 0)"
)
_LOWERED = regex("[ₐ-ₜᵢ-ᵥⱼ]")


class Compiled(NamedTuple):
    tree: Template
    size: int = 1
    """The names and numbers in the tree, where a sum counts as one."""
    is_fixed: bool = False
    """Whether the tree is always the same."""


Scope: TypeAlias = Mapping[str, Index | Compiled]
"""The indices, and the arguments of the definitions, that enclose a place."""


class Expander:
    """Writes out trees.

    Of the `definitions`, those in `kept` stay as they are, for the evaluator to apply.

    A name such as `w_`, with a final underscore, defines `w_ij` by its subscripts.
    """

    def __init__(
        self,
        loops: Loops,
        definitions: Mapping[str, Definition],
        kept: Collection[str] = (),
    ) -> None:
        self.loops = loops
        self.indices: list[Index] = []
        """Every index so far."""
        self.opened: set[str] = set()
        """The definitions and tables that were drawn on."""
        self._definitions = {name: x for name, x in definitions.items() if name not in kept}
        plain = (name for name, each in definitions.items() if not each.parameters)
        self._valued = dict.fromkeys(plain)
        self._counts = {name: len(table.shape) for name, table in loops.tables.items()}
        self._counts |= {k[:-1]: len(x.parameters) for k, x in definitions.items() if k[-1] == "_"}
        self._opening: list[str] = []
        unary = {name for name, x in definitions.items() if len(x.parameters) == 1}
        # Where a `number` line is in force, only a bracket of its own says how to read the values.
        self._of_one_number = () if ACTIVE.get() else {x for x in unary if x[-1] != "_"}

    def expanded(self, node: Node) -> Node:
        return self.compiled(node, {}).tree()

    def compiled(self, node: Node, scope: Scope) -> Compiled:
        try:
            match node:
                case Number() | Held():
                    return _fixed(node)
                case Call(start, name, (_, _, _) | (_, _, _, _)) if name in self._of_one_number:
                    points = Group(start, (node.arguments,))  # R(2,3,4), as yager(2,3,4)
                    return self.compiled(Call(start, name, (points,)), scope)
                case Name():
                    return self._name(node, scope)
                case Call(start, name, arguments) if symbol_name(name) in self._definitions:
                    return self._opened(start, symbol_name(name), arguments, scope)
                case Call(start, name, arguments) if name.endswith("_"):
                    return self._subscripted(start, name[:-1], arguments, scope)
                case Call(name=name) if name.lower() in REPEATED:
                    return self._repeated(node, scope)
                case Call(name="integral", arguments=(_, Name(), _, _)):
                    return self._integral(node, scope)
                case Call(arguments=arguments):
                    return self._joined(node, [self._argument(each, scope) for each in arguments])
            return self._joined(node, [self.compiled(child, scope) for child in children(node)])
        except InputError as error:
            raise error.at(self.loops.source.place(node.start)) from None

    def family(self, ranges: Ranges, scope: Scope) -> tuple[Scope, Callable[[int], Iterator[None]]]:
        """The scope inside these ranges, and the loop over them, given the size of one turn.

        The loop passes over an index that nothing has used by then.
        """
        indices = []
        for loop in ranges.loops:
            indices.append(self._index(loop, scope))
            scope = {**scope, loop.name.name: indices[-1]}
        conditions = [self.compiled(each, scope) for each in ranges.conditions]

        def turns(size: int, depth: int = 0) -> Iterator[None]:
            if depth == len(indices):
                if all(self.loops.holds(each.tree()) for each in conditions):
                    yield
            elif not indices[depth].is_used:
                yield from turns(size, depth + 1)
            elif depth + 1 == len(indices) and not conditions:
                yield from self.loops.run(indices[depth], size)
            else:
                for _ in self.loops.run(indices[depth], size if depth + 1 == len(indices) else 1):
                    yield from turns(size, depth + 1)

        return scope, turns

    def subscripts(self, node: Node, scope: Scope) -> tuple[str, Sequence[Node]]:
        """The stem and the subscripts of a name. A name that no index changes has none."""
        if isinstance(node, Call):
            return node.name[:-1], node.arguments
        assert isinstance(node, Name)
        start, name = node
        if self.loops.source.is_quoted(start) and name not in self._counts:
            return name, ()
        for stem in filter(self._counts.__contains__, numbered_stems(name)):
            if name not in self._counts:
                return stem, [Number(start, str(x)) for x in self._numbers(name, stem)]
        known = ChainMap[str, object](dict(scope), self._valued)
        stem, letters = lettered(name, known, self._counts)
        if not letters and name not in known and self._is_glued(name, scope):
            stem, letters = name[0], list(name[1:])
        is_unindexed = stem not in self._counts and scope.keys().isdisjoint(letters)
        if is_unindexed and not all(self._is_a_count(Name(start, x)) for x in letters):
            return name, ()  # as `x_min` is, beside `let n = 3`
        if unknown := next((x for x in letters if not x.isdigit() and x not in known), None):
            raise InputError(without_range(name, unknown))
        return stem, [(Number if x.isdigit() else Name)(start, x) for x in letters]

    def position(
        self, stem: str, subscripts: Sequence[Node], scope: Scope
    ) -> Callable[[], Subscripts]:
        """A function for the present values of the subscripts."""
        parts = [self._passed(each, scope) for each in subscripts]
        for place, (part, node) in enumerate(zip(parts, subscripts, strict=True)):
            if isinstance(part, Index):
                part.is_used = True
                part.positions.append(Position(stem, place, len(parts)))
            else:
                for inner in (scope.get(each.name) for each in names(node)):
                    if isinstance(inner, Index):
                        inner.is_shifted |= not isinstance(node, (Name, Call))
        indices = [part for part in parts if isinstance(part, Index)]
        if len(indices) == len(parts) == 2:  # the commonest case, at a third of the time
            first, second = indices
            return lambda: (first.value, second.value)
        whole = self.loops.whole
        return lambda: tuple(
            x.value if isinstance(x, Index) else whole(x.tree(), "a subscript") for x in parts
        )

    def _name(self, node: Name, scope: Scope) -> Compiled:
        start, name = node
        bound = scope.get(name) or scope.get(symbol_name(name))
        if isinstance(bound, Index):
            bound.is_used = True
            return Compiled(lambda: Number(start, str(bound.value)))
        if bound:
            return bound
        if symbol_name(name) in self._definitions:
            return self._opened(start, symbol_name(name), (), scope)
        if table := self.loops.tables.get(name):
            self.opened.add(name)
            if len(table.cells) > 1:
                raise InputError(f"{name} {table.size}, so it needs subscripts")
            return self.compiled(next(iter(table.cells.values())), {})
        stem, subscripts = self.subscripts(node, scope)
        if subscripts:
            return self._subscripted(start, stem, subscripts, scope)
        if not (name.isascii() or self.loops.source.is_quoted(start)):
            refuse_a_lowered_index(name, lambda x: isinstance(scope.get(x), Index))
        return Compiled(lambda: self._as_written(node)) if "_" in name else _fixed(node)

    def _as_written(self, node: Name) -> Name:
        """A name with subscripts of its own. It may be a member, or have lost its index."""
        members = self.loops.members
        indices = {index.name.name for index in self.indices}
        stem, subscripts = lettered(node.name, indices, ())
        letters = [each for each in subscripts if not each.isdigit()]
        is_quoted = self.loops.source.is_quoted(node.start)
        is_indexed = stem in members.counts or (len(stem) == 1 and not is_quoted)
        if is_indexed and letters and indices.issuperset(letters):
            raise self.loops.error(node.start, without_range(node.name, letters[0]))
        return Name(node.start, members.usual_spelling(node.name))

    def _is_a_count(self, letter: Name) -> bool:
        """Whether it is a digit, or a name whose value is a whole number."""
        if letter.name in self._valued:
            with suppress(InputError):
                return self.loops.whole(self.expanded(letter), "a subscript") >= 0
        return letter.name.isdigit()

    def _numbers(self, name: str, stem: str) -> Subscripts:
        if at := written_subscripts(name, stem, self._counts[stem]):
            return at
        example = spelled(stem, range(1, self._counts[stem] + 1))
        count = counted(self._counts[stem], "subscript")
        raise InputError(f"{stem} takes {count}, which {name} does not show; write as in {example}")

    def _is_glued(self, name: str, scope: Scope) -> bool:
        """Whether it is like the `xij` of text that has lost its subscripts."""
        indices = [letter for letter in name[1:] if not letter.isdigit()]
        if len(name) > 4 or not indices or not all(type(scope.get(x)) is Index for x in indices):
            return False
        if name[0] in self._counts or self.loops.members.of(name[0], len(name) - 1):
            return True
        raise InputError(
            f'{name} may be one name, or {name[0]} with a subscript; write "{name}" or '
            f"{spelled(name[0], name[1:])}"
        )

    def _subscripted(
        self, start: int, stem: str, subscripts: Sequence[Node], scope: Scope
    ) -> Compiled:
        if self._counts.get(stem, len(subscripts)) != len(subscripts):
            takes = counted(self._counts[stem], "subscript")
            is_one_row = (self._counts[stem], len(subscripts)) == (1, 2)
            advice = f"; a table of one row is headed 'data {stem}_ij'" if is_one_row else ""
            raise InputError(f"{stem} takes {takes}, not {len(subscripts)}{advice}")
        if f"{stem}_" in self._definitions:
            return self._opened(start, f"{stem}_", subscripts, scope)
        position = self.position(stem, subscripts, scope)
        if stem in self.loops.tables:
            return Compiled(self._cell(start, stem, position))
        self.loops.members.declare(stem, len(subscripts))
        return Compiled(self._member(start, stem, position))

    def _cell(self, start: int, stem: str, position: Callable[[], Subscripts]) -> Template:
        self.opened.add(stem)
        table = self.loops.tables[stem]

        def cell() -> Node:
            found = table.cells.get(position())
            if type(found) is Number or type(found) is Held:
                return found
            if found is None:
                rule = f"{spelled(stem, position())} is out of range: {stem} {table.size}"
                raise self.loops.error(start, rule)
            return self._in_full(stem, found)

        return cell

    def _member(self, start: int, stem: str, position: Callable[[], Subscripts]) -> Template:
        members = self.loops.members
        made, valued = members.by_index[stem], self._valued

        def member() -> Node:
            at = position()
            try:
                name = made.get(at) or members.name(stem, at)
            except InputError as error:
                raise self.loops.error(start, error.rule) from None
            node = tuple.__new__(Name, (start, name))
            return self._in_full(name, node) if name in valued else node

        return member

    def _in_full(self, owner: str, node: Node) -> Node:
        """A cell or a member that draws on definitions or on tables."""
        key = f"{owner} at {node.start}"
        if key in self._opening:
            raise self.loops.error(node.start, f"{owner} is defined by itself")
        self._opening.append(key)
        try:
            compiled = self.compiled(node, {})
            self.loops.spend(compiled.size, node.start)
            return compiled.tree()
        finally:
            self._opening.pop()

    def _opened(self, start: int, name: str, arguments: Sequence[Node], scope: Scope) -> Compiled:
        """A plain name sees the indices and parameters around it; a function has only its own."""
        definition = self._definitions[name]
        parameters, shown = definition.parameters, name.rstrip("_")
        if name in self._opening:
            raise InputError(f"{shown} is defined by itself")
        if len(arguments) != len(parameters):
            advice = f"; {ON_POINTS}" if len(arguments) == 1 < len(parameters) - 1 else ""
            raise InputError(f"{shown} takes {counted(len(parameters), 'argument')}{advice}")
        own: dict[str, Index | Compiled] = {}
        for parameter, argument in zip(parameters, arguments, strict=True):
            own |= self._matched(parameter, argument, scope)
        around = {key: x for key, x in scope.items() if isinstance(x, Index) or not parameters}
        body = definition.body
        self.opened.add(name)
        self._opening.append(name)
        try:
            tree = body.tree if body.source is self.loops.source else moved(body.tree, start, {})
            return self.compiled(tree, around | own)
        finally:
            self._opening.pop()

    def _matched(self, parameter: str, argument: Node, scope: Scope) -> Scope:
        """What a parameter stands for, or each name of a pattern such as `<m, n>`."""
        if not parameter.startswith("<"):
            return {parameter: self._passed(argument, scope)}
        tree, size, _ = self.compiled(argument, scope)

        def degree(place: int) -> Node:
            match tree():
                case Group(_, ((_, _) as pair,), "<" | "⟨"):
                    return pair[place]
            raise self.loops.error(argument.start, f"this is no pair of the form {parameter}")

        places = enumerate(names_of_parameter(parameter))
        return {name: Compiled(partial(degree, place), size) for place, name in places}

    def _passed(self, node: Node, scope: Scope) -> Index | Compiled:
        """An index is passed on as itself, so that it learns what it is a subscript of."""
        bound = scope.get(node.name) if isinstance(node, Name) else None
        return bound or self.compiled(node, scope)

    def _repeated(self, node: Call, scope: Scope) -> Compiled:
        operator, neutral = REPEATED[node.name.lower()]
        term, ranges = parts_of_sum(node)
        if second := self._second_of_a_pair(term, ranges, scope):
            inner = node._replace(arguments=(term, second, *ranges.conditions))
            return self._repeated(node._replace(arguments=(inner, ranges.loops[0].name)), scope)
        index = self._index(ranges.loops[0], scope)
        inside = {**scope, index.name.name: index}
        conditions = [self.compiled(each, inside).tree for each in ranges.conditions]
        tree, size, _ = self.compiled(term, inside)
        loops = self.loops

        def written_out() -> Node:
            turns = loops.run(index, size)
            if conditions:
                turns = (x for x in turns if all(loops.holds(each()) for each in conditions))
            terms = tuple([tree() for _ in turns])
            if len(terms) < 2:
                return terms[0] if terms else Number(node.start, neutral)
            return Operation(node.start, terms, (operator,) * (len(terms) - 1))

        return Compiled(written_out)

    def _second_of_a_pair(self, term: Node, ranges: Ranges, scope: Scope) -> Name | None:
        """The j of a sum over `i < j`, if it is a subscript that nothing else gives a value."""
        match ranges:
            case (Range(first, None),), (Operation(_, (Name(_, own), Name() as other), (_,)),):
                letter = other.name
                is_free = letter not in (own, *scope, *self._valued, *self.loops.tables)
                is_usual = own == first.name and letter in ("i", "j", "k")
                uses = (lettered(use.name, (letter,), ())[1] for use in names(term))
                if is_free and is_usual and any(letter in each for each in uses):
                    return other
        return None

    def _index(self, loop: Range, scope: Scope) -> Index:
        if isinstance(scope.get(loop.name.name), Index) and not self._opening:
            rule = f"{loop.name.name} is an index here already; give this one another letter"
            raise self.loops.source.error(loop.name.start, rule)
        over = loop.over and self.compiled(loop.over, scope).tree
        self.indices.append(Index(loop.name, over, loop.over))
        return self.indices[-1]

    def _integral(self, node: Call, scope: Scope) -> Compiled:
        """Compile an integral.

        In a definition its variable is primed, so that it captures no name.
        """
        integrand, variable, *ends = node.arguments
        assert isinstance(variable, Name)
        own = _fixed(Name(variable.start, variable.name + "′" * len(self._opening)))
        inside = self.compiled(integrand, {**scope, variable.name: own})
        return self._joined(node, [inside, own, *(self.compiled(end, scope) for end in ends)])

    def _argument(self, node: Node, scope: Scope) -> Compiled:
        """Compile an argument. The k of `goli_nehi(A, k=1)` names an option, whatever else k is."""
        match node:
            case Operation(_, (Name() as key, value), ("=",)):
                return self._joined(node, [_fixed(key), self.compiled(value, scope)])
        return self.compiled(node, scope)

    def _joined(self, node: Node, parts: Sequence[Compiled]) -> Compiled:
        """The node with these parts for its children."""
        size, trees = sum(part.size for part in parts), [part.tree for part in parts]
        if size > limits.EXPANSION:
            raise InputError(TOO_LARGE)
        if all(part.is_fixed for part in parts):
            return _fixed(rebuilt(node, [tree() for tree in trees]), size)
        if isinstance(node, Operation) and len(trees) == 2:  # as nearly every term is
            (start, _, operators), (first, second) = node, trees
            return Compiled(
                lambda: tuple.__new__(Operation, (start, (first(), second()), operators)), size
            )
        return Compiled(lambda: rebuilt(node, [tree() for tree in trees]), size)


def refuse_a_lowered_index(name: str, is_index: Callable[[str], bool]) -> None:
    """Lowered letters that were not respelled, as those of `invᵢ`, would not follow their index."""
    for letter in _LOWERED.findall(name.replace("ₘᵢₙ", "").replace("ₘₐₓ", "")):
        if is_index(index := normalize("NFKC", letter)):
            raise InputError(
                f"{name} may be one name, or have the subscript {index}; "
                f"write it in quotes, or the subscript as _{index}"
            )


def without_range(name: str, letter: str) -> str:
    if letter == "'":
        return f"{name} has both an index and a prime; give it a letter of its own"
    return (
        f"the {letter} of {name} has no range; put it in a sum, or end the row with "
        f"'for all {letter}' or ', {letter} = 1, ..., 3'"
    )


def _fixed(node: Node, size: int = 1) -> Compiled:
    return Compiled(lambda: node, size, True)


def parts_of_sum(node: Call) -> tuple[Node, Ranges]:
    """The term of a sum, and its ranges.

    After the term and the index come two limits, a list or nothing, and then any conditions.
    """
    term, *rest = node.arguments
    conditions = tuple(filter(_is_condition, rest))
    match rest[: len(rest) - len(conditions)]:
        case [Name() as index]:
            return term, Ranges((Range(index),), conditions)
        case [Name() as index, Name() | Group() as listed]:
            return term, Ranges((Range(index, listed),), conditions)
        case [Name() as index, low, high]:
            return term, Ranges((Range(index, dotted_list(low, high)),), conditions)
    raise InputError(f"write {node.name}(term, j, low, high)")


def _is_condition(node: Node) -> bool:
    return isinstance(node, Operation) and LEVELS.get(node.operators[0], Level.POWER) < Level.SUM
