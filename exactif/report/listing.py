"""A model as the statements of a model file, which each output format then typesets."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from flint import fmpq

from exactif.exact.rationals import ONE, ZERO
from exactif.exact.scalars import is_expression, symbol
from exactif.exact.values import Values
from exactif.model.model import Model
from exactif.model.parts import Coefficient, Domain
from exactif.read.models.ambiguities import stand_ins
from exactif.read.models.glued_names import halves
from exactif.read.models.lines import KEYWORDS
from exactif.read.models.signs import Bound, bound
from exactif.read.text.parser import RESERVED
from exactif.read.text.tokens import plain_name
from exactif.report.inline import Mark
from exactif.results.blocks import Cell, Interval, Name, Operator

_TAKEN_WORDS = frozenset((*RESERVED, *KEYWORDS, "oo", "inf", "infinity", "nan"))


class Statement(NamedTuple):
    """One statement: its keyword, if any, and its pieces. A long line may break between pieces."""

    keyword: str
    pieces: list[Cell]


def statements(model: Model, name: Callable[[str], Cell] = Name) -> Iterator[Statement]:
    """The statements in order. `name` gives the cell for a variable or a label."""
    for parameter in model.parameters:
        span = Interval(*parameter.exact_ends, parameter.closed)
        yield Statement("parameter", [(symbol(parameter.name), Operator("in"), span)])
    if others := sorted(model.symbols.difference(model.parameter_names)):
        yield Statement("symbols", _listed([symbol(each) for each in others]))
    # A variable that no row uses would be lost, so it enters the objective with the cost 0.
    unused = set(model.variables).difference(*(row.terms for row in model.rows()))
    unused.difference_update(*(x.denominator.terms for x in model.objectives if x.denominator))
    unused |= stand_ins(model.variables, model.objectives, model.constraints)
    goals = {goal.objective: goal for goal in model.goals}
    for position, objective in enumerate(model.objectives):
        terms = [*objective.sum.summands(), *((x, ZERO) for x in model.variables if x in unused)]
        label: list[Cell] = [(name(objective.name), Operator("="))] if objective.name else []
        keyword = "maximize" if objective.maximize else "minimize"
        pieces = _sum(terms, objective.exact_constant, name)
        if below := objective.denominator:
            pieces = _quotient(pieces, _sum(below.summands(), below.exact_constant, name))
        yield Statement(keyword, _joined(label, pieces))
        if goal := goals.pop(position, None):
            yield Statement("goal", [goal.exact_value, *_tolerances(goal.tolerances)])
    for goal in goals.values():  # of a model that has no objective yet
        yield Statement("goal", [goal.exact_value, *_tolerances(goal.tolerances)])
    if rows := [*_constraints(model, name), *_signs(model, name)]:
        yield Statement("subject to", [])
        yield from rows
    for keyword, applies in _DECLARATIONS.items():
        if names := [name(x) for x, domain in model.variables.items() if applies(domain)]:
            yield Statement(keyword, _listed(names))


def quoted(name: str) -> Name:
    """The name as a model file must spell it."""
    is_plain = re.fullmatch(r"[A-Za-z_][A-Za-z0-9_]*'*", name) and plain_name(name) == name
    if is_plain and name.lower() not in _TAKEN_WORDS:
        return Name(name)
    return Name('"' + name.replace('"', '""') + '"')


def _is_binary(domain: Domain) -> bool:
    return domain.integer and domain.exact_bounds == (ZERO, ONE)


_DECLARATIONS: dict[str, Callable[[Domain], bool]] = {
    "free": lambda domain: not domain.is_non_negative,
    "integer": lambda domain: domain.integer and not _is_binary(domain),
    "binary": _is_binary,
    "crisp": lambda domain: domain.crisp,
}


def _constraints(model: Model, name: Callable[[str], Cell]) -> Iterator[Statement]:
    bounds = (x for x in model.bound_rows() if not _is_binary(model.variables[min(x.terms)]))
    for row in (*model.constraints, *bounds):
        label: list[Cell] = [(name(row.name), ": ")] if row.name else []
        left, right = row.sides
        terms = list(left.summands()) or [(x, ZERO) for x in islice(model.variables, 1)]
        pieces = _joined(label, _sum(terms, left.exact_constant, name))
        limit = [right.exact_constant]
        if right.terms:
            limit = _sum(right.summands(), right.exact_constant, name)
        pieces += _joined([Operator(row.relation.value)], limit)
        yield Statement("", pieces + _tolerances(row.tolerances))


def _signs(model: Model, name: Callable[[str], Cell]) -> Iterator[Statement]:
    """The line `x, y >= 0`, where the model would read back as another without it."""
    names = [x for x, domain in model.variables.items() if domain.is_non_negative]
    if names and _needs_signs(model, set(names)):
        yield Statement("", [*_listed(list(map(name, names))), (Operator(">="), ZERO)])


def _needs_signs(model: Model, non_negative: set[str]) -> bool:
    """Whether a row would pass for a sign, a name for a product, or a variable for a symbol."""
    for row in model.constraints:
        is_sign = bound(row) not in (None, Bound.POSITIVE) and not row.name
        if is_sign and not non_negative.isdisjoint(row.terms):
            return True
    if model.symbols and any(halves(x, model.symbols, model.variables) for x in non_negative):
        return True
    on_right = {x for row in model.constraints if row.written for x in row.written[1].terms}
    on_left = (row.sides[0].terms for row in model.constraints) if on_right else ()
    return bool(on_right.difference(*(row.terms for row in model.objectives), *on_left))


def _sum(
    terms: Iterable[tuple[str, Coefficient]], constant: Coefficient, name: Callable[[str], Cell]
) -> list[Cell]:
    parts = [(value, name(variable)) for variable, value in terms]
    if constant != 0 or not parts:
        parts.append((constant, None))
    return [_term(value, variable, first=not i) for i, (value, variable) in enumerate(parts)]


def _quotient(above: list[Cell], below: list[Cell]) -> list[Cell]:
    """A quotient in brackets, not as a fraction, so that a long line can break between terms."""

    def bracketed(opening: str, pieces: list[Cell]) -> list[Cell]:
        *others, last = _joined([Mark(opening, opening)], pieces)
        return [*others, (last, Mark(")", ")"))]

    return [*bracketed("(", above), *bracketed("/(", below)]


def _term(value: Coefficient, variable: Cell, first: bool) -> Cell:
    negative = type(value) is fmpq and value < 0
    sign = None if first else Operator("-" if negative else "+")
    if negative and not first:
        value = -value
    if variable is not None and value == 1:
        return (sign, variable)
    if variable is not None and value == -1:
        return (Mark("-", "-"), variable)
    if is_expression(value) and not value.is_Symbol:
        value = (Mark("(", r"\left("), value, Mark(")", r"\right)"))
    return (sign, value) if variable is None else (sign, value, Mark(" ", r"\,"), variable)


def _tolerances(given: Values) -> list[Cell]:
    return [
        (", " if i else " with ", Name(key), Mark("=", "="), value)
        for i, (key, value) in enumerate(given.exact.items())
    ]


def _listed(names: list[Cell]) -> list[Cell]:
    return [(", " if i else None, name) for i, name in enumerate(names)]


def _joined(label: list[Cell], pieces: list[Cell]) -> list[Cell]:
    return [(*label, pieces[0]), *pieces[1:]]
