"""Checks that a model's symbolic fuzzy numbers are valid wherever an answer is given."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from exactif.errors import InputError, Place, warn
from exactif.exact.formulas import Formula, all_of, from_sympy, negation, relation
from exactif.exact.rationals import abridged
from exactif.exact.scalars import Scalar, public, substitute, symbol, symbol_names
from exactif.exact.smt import Reply, ask
from exactif.model.model import Model
from exactif.model.parts import Parameter
from exactif.numbers.fuzzy_number import FuzzyNumber
from exactif.numbers.rules import Rule

_SECONDS = 5
_LONGEST_NOTE = 400
_Point = Mapping[str, Scalar]


def checked_numbers(model: Model, points: Sequence[_Point]) -> tuple[str, ...]:
    """Refuse a number that is invalid in the parameters' ranges, or at one of the points.

    Returns a note that lists the conditions for validity which the ranges do not guarantee, if any.
    """
    assumed: dict[str, None] = {}
    for rule, place in _symbolic_rules(model).items():
        condition = rule.condition()
        if condition in (True, False):  # these were checked when the number was made
            continue
        names, doubt = sorted(symbol_names(condition)), _doubt(condition, model.parameters)
        if not doubt.impossible:
            assumed[str(condition)] = None
        is_ranged = {*names} <= {*model.parameter_names}
        witness = {x.name: value for x, value in (doubt.point or {}).items()} if is_ranged else {}
        broken = next((x for x in (*points, witness) if _is_broken(rule, x)), None)
        if broken is not None:
            where = ", ".join(f"{name} = {broken[name]}" for name in names if name in broken)
            message = f"at {where}, {rule.breach}; this number needs {condition}"
            if not rule.lenient:
                raise InputError(message, place)
            warn(message, place)
    note = f"The data are IF numbers only where {abridged(', '.join(assumed), _LONGEST_NOTE)}."
    return (note,) if assumed else ()


def _doubt(condition: Any, parameters: Sequence[Parameter]) -> Reply:
    """Ask z3 for a point within the parameters' ranges at which the condition fails."""
    names = symbol_names(condition)
    bounds = [bound for each in parameters if each.name in names for bound in _bounds(each)]
    return ask(all_of((*bounds, negation(from_sympy(condition)))), _SECONDS)


def _symbolic_rules(model: Model) -> dict[Rule, Place | None]:
    data = [(x, row.place) for row in model.rows() for x in row.coefficients()]
    data += [(goal.exact_value, goal.place) for goal in model.goals]
    return {
        rule: place
        for number, place in data
        if isinstance(number, FuzzyNumber) and number.free_symbols
        for rule in number.validity_rules()
    }


def _bounds(parameter: Parameter) -> Iterator[Formula]:
    for end, sign, is_closed in zip(parameter.exact_ends, "><", parameter.closed, strict=True):
        if end is not None:
            yield relation(symbol(parameter.name), sign + "=" * is_closed, public(end))


def _is_broken(rule: Rule, point: _Point) -> bool:
    try:
        small, large = substitute(rule.small, point), substitute(rule.large, point)
    except InputError:  # a pole, which the answer reports itself
        return False
    return rule._replace(small=small, large=large).is_broken
