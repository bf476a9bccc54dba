"""Text that parses as a model, but most likely not as the model that its writer meant."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise

from exactif.errors import InputError, Place, warn
from exactif.exact.scalars import symbol_name
from exactif.lazy import regex
from exactif.model.model import Model
from exactif.model.parts import Constraint, Domain, Objective
from exactif.read.models.declarations import ConstraintLine, Declarations
from exactif.read.models.domain_lines import WRITE_IT_OUT
from exactif.read.models.families import index_letters, stem
from exactif.read.models.labels_and_remarks import DOMAIN_WORDS
from exactif.read.models.lines import KEYWORDS
from exactif.read.text.syntax import Name, Node, Number, Operation, names
from exactif.read.text.tokens import Kind, Source, tokenize

_LIKE_AN_EXPONENT = regex(r"[eE][0-9]+")
_BRACKETED_SUBSCRIPT = regex(r"([^\W\d]\w*?)(?:\((\d+)\)|\[(\d+)\]|_ +\{(\d+)\})")
_TWO_COUNTS = regex(r"[0-9]+,[0-9]")
_PARTED_DIGITS = regex(r"\D+[0-9](?:_[0-9])+")
_PROSE = frozenset(
    (*KEYWORDS, *DOMAIN_WORDS, "all", "for", "if", "where", "is", "are", "sum", "constraint",
    "constraints", "nonnegative", "minimum", "maximum")
)  # fmt: skip
_NOT_WHAT_THEY_SEEM = {"pi": "3.14159...", "Sigma": "a sum", "o": "zero", "O": "zero"}
_LOOKS_LATIN = str.maketrans("хуасеор", "xyaceop")


def refuse_ambiguous_exponents(variables: Collection[str], source: Source) -> None:
    """Refuse `2e1` in a model with a variable e1: it may be twenty or twice e1."""
    suspects = set(filter(_LIKE_AN_EXPONENT.fullmatch, variables))
    for token in tokenize(source) if suspects else ():
        tail = token.text.lstrip("0123456789.")
        if token.kind is Kind.NUMBER and tail in suspects:
            raise source.error(
                token.start,
                f"{token.text} may be a number or a multiple of the variable {tail}; "
                f"put a space before {tail}, or write the number out",
            )


def refuse_ambiguous_lines(
    lines: Sequence[ConstraintLine], variables: Collection[str], source: Source
) -> None:
    def varies(node: Node) -> bool:
        return any(name.name in variables for name in names(node))

    for first, second in pairwise(lines):
        middle = first.right
        if middle is second.left:
            if varies(first.left) and _may_be_two_sides(middle) and not varies(second.right):
                raise source.error(
                    middle.start,
                    "this may be the middle of a chain, or two constraints run together; "
                    "put each constraint on a line of its own",
                )
        elif first.line == second.line and _swallows_a_sign(first, second):
            raise source.error(
                middle.start,
                "this may be a product, or a number and then the line of signs; "
                "put the signs on a line of their own",
            )
        elif first.line == second.line and _may_be_a_range(first, second, source):
            raise source.error(
                second.right.start,
                "this may be a decimal, or two values of an index; "
                "write a point, or a space after the comma",
            )
        elif (
            first.line == second.line
            and first.relation is second.relation
            and isinstance(middle, Name)
            and isinstance(second.left, Name)
            and not (varies(first.left) or varies(second.right) or middle.name == second.left.name)
            and varies(middle)
        ):
            raise source.error(
                middle.start,
                f"the bounds may hold for both {middle.name} and {second.left.name}, or one for "
                "each; put each variable's bounds on a line of its own",
            )


def _swallows_a_sign(first: ConstraintLine, second: ConstraintLine) -> bool:
    """Whether two rows are like `x + y <= 5 x, y >= 0`, with x on both sides of the first."""
    match first.right, second.left, second.right:
        case Operation(_, (Number(), Name(_, name)), ("*",)), Name(), Number(_, "0"):
            return any(use.name == name for use in names(first.left))
    return False


def _may_be_a_range(first: ConstraintLine, second: ConstraintLine, source: Source) -> bool:
    """Whether a row may be the range of the one before it, as in `x_p <= 1, p = 1,2`."""
    match second.left, second.right:
        case Name(_, letter), Number(start, _) if _TWO_COUNTS.match(source.text, start):
            subscripts = (x.name.partition("_")[2] for tree in first.trees for x in names(tree))
            return any(len(each) < 3 and letter in each for each in subscripts)
    return False


def _may_be_two_sides(node: Node) -> bool:
    """Whether it starts with a value and goes on to a name, as the `4 y` of `x <= 4 y <= 3`."""
    first = node
    while isinstance(first, Operation):
        first = first.operands[0]
    return not isinstance(first, Name) and first is not node and any(names(node))


def stand_ins(
    variables: Collection[str], objectives: Sequence[Objective], rows: Sequence[Constraint]
) -> set[str]:
    """The names, in no objective or sum, that stand for x1, x2 and so on: `x_j`, `j` and `x`."""
    linked = {name for each in objectives for part in each.sums for name in part.terms}
    linked.update(name for row in rows if len(row.terms) > 1 for name in row.terms)
    if not (loose := set(variables) - linked):
        return loose
    stems = {stem(name) for name in linked}
    indices = {letter for name in variables for letter in index_letters(name)}
    return {
        name
        for name in loose
        if name in stems or name in indices or (index_letters(name) and name[0] in stems)
    }


def without_stand_ins(
    domains: Mapping[str, Domain],
    objectives: Sequence[Objective],
    rows: Sequence[Constraint],
    source: Source,
) -> dict[str, Domain]:
    """The variables, less those that only serve to say `>= 0` of others."""
    suspects = stand_ins(domains, objectives, rows)
    for row in rows:
        if len(row.terms) == 1 and (name := next(iter(row.terms))) in suspects:
            raise InputError(_stands_for_others(name), row.place)
    if declared := {name for name in suspects if not domains[name].is_default}:
        name, place = _first_use(declared, source)
        raise InputError(_stands_for_others(name), place)
    return {name: domain for name, domain in domains.items() if name not in suspects}


def _first_use(wanted: Collection[str], source: Source) -> tuple[str, Place]:
    """The first of these names in the text, and its place. Only the file, if indices made them."""
    use = next((token for token in tokenize(source) if token.text in wanted), None)
    return (use.text, source.place(use.start)) if use else (min(wanted), Place(source.name))


def _stands_for_others(name: str) -> str:
    return f"{name} is in no objective or sum, so it seems to stand for others; {WRITE_IT_OUT}"


def refuse_bracketed_subscript(use: Name, source: Source) -> None:
    if match := _BRACKETED_SUBSCRIPT.match(source.text, use.start):
        name, number = filter(None, match.groups())
        choice = f"write {name}{number} or {number} {name}"
        raise source.error(use.start, f"{match[0]} may hold a subscript or a factor; {choice}")


def check_symbol(use: Name, source: Source) -> None:
    """Refuses a word of the language as an undeclared symbol, and warns of look-alikes."""
    if source.is_quoted(use.start):
        return
    name, place = use.name, source.place(use.start)
    advice = f"if it is a symbol, declare it on a line 'symbols {name}'"
    if name.lower() in _PROSE:
        raise InputError(f"the word {name} is out of place here; {advice}", place)
    if name in _NOT_WHAT_THEY_SEEM:
        warn(f"{name} is read as a symbol, not as {_NOT_WHAT_THEY_SEEM[name]}; {advice}", place)


def warn_of_unused_names(
    lines: Declarations, model: Model, symbols: Collection[str], source: Source
) -> None:
    """Warns of declarations without effect. `symbols` are those that the expressions hold."""
    for declared in lines.symbols:
        if (name := symbol_name(declared.name)) not in symbols and name not in model.symbols:
            warn(f"{declared.name} is declared, but never used", source.place(declared.start))
    if idle := set(model.variables).difference(*(row.terms for row in model.rows())):
        name, place = _first_use(idle, source)
        warn(f"{name} is in no objective or constraint", place)
    for objective in model.objectives:
        if objective.name in model.variables and objective.name not in objective.terms:
            rule = f"{objective.name} is also a variable, which is not tied to this objective"
            warn(rule, objective.place)


def warn_of_parameters_in_disguise(ranged: Sequence[Name], model: Model, source: Source) -> None:
    """Warn where a variable may be meant as a parameter: t in `x <= 5 + t`, with `t in [0, 1]`."""
    rows = [row for row in model.constraints if len(row.terms) > 1] if ranged else []
    lefts = [*(each.sum for each in model.objectives), *(row.sides[0] for row in rows)]
    on_right = {x for row in rows for x in row.sides[1].terms}.difference(*(x.terms for x in lefts))
    if use := next((each for each in ranged if each.name in on_right), None):
        rule = f"{use.name} is read as a variable; for a parameter, start its line with 'parameter'"
        warn(rule, source.place(use.start))


def warn_of_likely_slips(
    lines: Declarations, model: Model, symbols: Collection[str], source: Source
) -> None:
    """Warns of `X1` beside `x1`, and of an x3 read as a symbol. `symbols` are the declared ones."""
    objectives, variables = model.objectives, model.variables
    in_objectives = {name: None for objective in objectives for name in objective.terms}
    others = [name for name in variables if name not in in_objectives]
    looks = {_look(name): name for name in in_objectives} if others else {}
    for name in others:
        if (twin := looks.get(_look(name))) and stem(name):
            warn(f"{twin} and {name} are read as two variables", objectives[0].place)
            break
    on_right = (use for line in lines.constraints for use in names(line.right) if stem(use.name))
    strays = [use for use in on_right if use.name not in variables and use.name not in symbols]
    stems = {stem(name) for name in variables} if strays else ()
    for use in strays:
        if stem(use.name) in stems:
            warn(
                f"{use.name} stands only on right-hand sides, so it is read as a symbol; "
                f"a line '{use.name} >= 0' makes it a variable",
                source.place(use.start),
            )
            break


def _look(name: str) -> str:
    name = name.replace("_", "") if _PARTED_DIGITS.fullmatch(name) else name  # x_{1,2} and x_{12}
    return name.lower().translate(_LOOKS_LATIN)
