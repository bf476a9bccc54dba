"""An IF model as a crisp one with several objectives: Cases 1 to 3 of the direct approach."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import chain, pairwise
from typing import Any

from flint import fmpq

from exactif.errors import InputError
from exactif.exact.rationals import ONE, ZERO
from exactif.exact.values import NO_VALUES, Values, changed
from exactif.methods.crisp import objective_value, value_at
from exactif.methods.multi_objective.soft_rows import SoftRows
from exactif.model.model import Model, fresh_name
from exactif.model.parts import (
    Coefficient,
    Constraint,
    Domain,
    Objective,
    Relation,
    Sum,
    has_fuzzy_data,
    is_fuzzy,
    parameters,
)
from exactif.numbers.sums import HeightRule
from exactif.results.compromise import Compromise
from exactif.results.reduction import Linear, Quantity
from exactif.results.solution import objective_name
from exactif.status import Status

# Positions among a number's eight points: four of membership, then four of non-membership.
_A1, _A2, _A3, _A4, _B1, _B2, _B3, _B4 = range(8)
_POINT_NAMES = {_B1: "NL", _A1: "L", _A2: "M", _A4: "R", _B4: "NR"}
"""The five points of a triangle, from left to right."""
_CORE_NAMES = {_A3: "M2", _B2: "NM", _B3: "NM2"}
_PART_AT = (1, 2, 2, 3, 0, 2, 2, 4)
"""Which of a triangle's five points stands at each of the eight positions."""
_SPREADS = ((_A1, _A2, False), (_A3, _A4, True), (_B1, _A1, False), (_A4, _B4, True))
"""Each spread's two ends, and whether it is optimised in the same direction as the objective."""


class Decomposition:
    """The crisp model, and the way back from its columns to the user's variables."""

    def __init__(self, model: Model, fuzzy_variables: bool) -> None:
        self._source = model
        self._parts = _parts(model) if fuzzy_variables else {}
        domains = {
            column: domain
            for name, domain in model.variables.items()
            for column in self._parts.get(name, (name,))
        }
        self.whole: dict[int, str] = {}
        """By position, the crisp name of each of the user's objectives that is not split up."""
        rows = dict(self._constraints())
        self.crisp = Model(
            tuple(self._objectives(domains)), tuple(chain.from_iterable(rows.values())), domains
        )
        """The crisp model, whose soft rows keep their tolerances."""
        self.soft = SoftRows(self.crisp, rows)
        self.model = self.soft.model
        """`crisp` with only hard rows, and each soft row's membership as a further objective."""

    def variables(self, point: Mapping[str, fmpq]) -> Values:
        return Values({name: self.variable(name).at(point) for name in self._source.variables})

    def variable(self, name: str) -> Quantity:
        if len(set(self._parts.get(name, ()))) < 2:
            return Quantity.column(name)
        return Quantity.fuzzy([Linear({self._parts[name][k]: ONE}) for k in _PART_AT])

    def compromise(self, point: Mapping[str, fmpq], **fields: Any) -> Compromise:
        """The answer at a point of the columns. `fields` say how the point was chosen."""
        variables = self.variables(point)
        own = self._own_objectives(variables)
        are_hidden = 1 < len(own) < len(self.crisp.objectives)  # else the criteria show them
        return Compromise(
            status=Status.OPTIMAL,
            objective=next(iter(own.values())),
            variables=variables,
            objectives=Values(own) if are_hidden else NO_VALUES,
            **fields,
        )

    def _own_objectives(self, variables: Values) -> dict[str, Coefficient]:
        """The value of each of the user's own objectives, by its name."""
        taken, point, rule = set(self._source.variables), variables.exact, HeightRule.TERMS_IN_USE
        return {
            fresh_name(each.name or f"f{k}", taken): (
                value_at(each, point) if each.denominator else objective_value(each, point, rule)
            )
            for k, each in enumerate(self._source.objectives, 1)
        }

    def quantities(self, found: Compromise) -> dict[str, Quantity]:
        """The criteria, objectives and variables that are linear in the columns."""
        linear = (each for each in self.crisp.objectives if not each.denominator)
        quantities = {each.name: Quantity.objective(each) for each in linear}
        values = self._own_objectives(found.variables).values()
        own = list(map(self._objective, self._source.objectives, values))
        quantities |= zip(found.objectives, own, strict=False)
        if not self._source.objectives[0].denominator:
            quantities[objective_name(found.variables)] = own[0]
        return quantities | {name: self.variable(name) for name in found.variables}

    def _objective(self, objective: Objective, value: Coefficient) -> Quantity:
        """The quantity of one of the user's own objectives, with the heights of `value`."""
        points = self._points(objective.sum)
        if not is_fuzzy(value):
            return Quantity(points[_A2])
        terms = {**objective.terms.exact, "": objective.exact_constant}
        heights = {name: parameters(x)[8:] for name, x in terms.items()}
        return replace(Quantity.fuzzy(points, value.exact[8:]), term_heights=heights)

    def _objectives(self, columns: Mapping[str, Domain]) -> Iterator[Objective]:
        taken = {*columns, *self._source.variables}
        count = 0
        for position, objective in enumerate(self._source.objectives):
            parts = list(self._criteria(objective))
            for maximize, form in parts:
                count += 1
                own = objective.name if len(parts) == 1 else ""
                terms = {x: a for x, a in form.terms.items() if a}
                name = fresh_name(own or f"Z{count}", taken)
                if len(parts) == 1:
                    self.whole[position] = name
                criterion = Objective(maximize, Values(terms), form.constant, name, objective.place)
                yield changed(criterion, denominator=objective.denominator)

    def _criteria(self, objective: Objective) -> Iterator[tuple[bool, Linear]]:
        points = self._points(objective.sum)
        sense = objective.maximize
        if has_fuzzy_data(objective):
            yield sense, Quantity.fuzzy(points).plain
            for left, right, follows in _SPREADS:
                yield sense == follows, _difference(points[right], points[left])
        elif self._parts:
            yield from ((sense, points[k]) for k in _POINT_NAMES)
        else:
            yield sense, points[_A2]

    def _constraints(self) -> Iterator[tuple[str, list[Constraint]]]:
        """Each of the user's constraints by its name, as crisp rows; then each variable's order."""
        taken = set(self._source.constraint_names)
        for name, row in zip(self._source.constraint_names, self._source.constraints, strict=True):
            is_split = self._parts or has_fuzzy_data(row)
            yield name, list(self._at_points(name, row, taken)) if is_split else [row.named(name)]
        for parts in self._parts.values():
            for small, large in pairwise(dict.fromkeys(parts)):
                name, order = fresh_name(f"{small}_order", taken), Values({small: ONE, large: -ONE})
                yield name, [Constraint(order, Relation.AT_MOST, ZERO, name)]

    def _at_points(self, name: str, row: Constraint, taken: set[str]) -> Iterator[Constraint]:
        left, right = map(self._points, row.sides)
        excess = list(map(_difference, left, right))
        cores = {k: label for k, label in _CORE_NAMES.items() if excess[k] != excess[_A2]}
        for k, label in (_POINT_NAMES | cores).items():
            terms, constant = excess[k]
            own_name = fresh_name(f"{name}_{label}", taken)
            yield Constraint(Values(terms), row.relation, -constant, own_name, row.tolerances)

    def _points(self, side: Sum) -> list[Linear]:
        """The eight points of the sum, each as a linear form in the columns."""
        if not (self._parts or side.repeats):  # each variable is one column, and stands once
            given = side.terms.exact
            points = zip(*map(_eight, (*given.values(), side.exact_constant)), strict=True)
            return [Linear(dict(zip(given, each, strict=False)), each[-1]) for each in points]
        forms: list[dict[str, fmpq]] = [{} for _ in _PART_AT]
        for name, coefficient in side.summands():
            parts = self._parts.get(name)
            for terms, value, part in zip(forms, _eight(coefficient), _PART_AT, strict=True):
                # A negative point of a coefficient meets the opposite end of a fuzzy variable.
                column = parts[4 - part if value < 0 else part] if parts else name
                terms[column] = terms[column] + value if column in terms else value
        return list(map(Linear, forms, _eight(side.exact_constant)))


def check_signs(model: Model) -> None:
    """Refuse a fuzzy coefficient of a variable that may be negative: its points would reverse."""
    signed = {name for name, domain in model.variables.items() if not domain.is_non_negative}
    for row in model.rows() if signed else ():
        for name, value in row.terms.exact.items():
            if name in signed and is_fuzzy(value):
                rule = f"multi-objective cannot use a fuzzy coefficient of the free variable {name}"
                raise InputError(rule, row.place)


def _parts(model: Model) -> dict[str, tuple[str, ...]]:
    """Each variable's five columns, from left to right. A crisp variable repeats its one column."""
    for name, domain in model.variables.items():
        if not (domain.is_non_negative or domain.crisp):
            raise InputError(f"variables=fuzzy needs non-negative variables, and {name} is free")
    taken = set(model.variables)
    return {
        name: tuple(
            name if domain.crisp else fresh_name(f"{name}_{label}", taken)
            for label in _POINT_NAMES.values()
        )
        for name, domain in model.variables.items()
    }


def _eight(value: Coefficient) -> tuple[fmpq, ...]:
    return (value,) * 8 if type(value) is fmpq else value.exact[:8]


def _difference(first: Linear, second: Linear) -> Linear:
    terms = dict(first.terms)
    for name, value in second.terms.items():
        terms[name] = terms.get(name, ZERO) - value
    return Linear(terms, first.constant - second.constant)
