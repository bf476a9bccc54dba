"""What formulas must satisfy to prove a status. It substitutes them, and solves nothing.

| Status | Formulas | They must be |
|---|---|---|
| optimal | A point and duals | Feasible, of the right signs, and with equal objective values |
| infeasible | Multiples of the rows | A point of the Farkas model |
| unbounded | A point and a direction | Feasible, and a point of the ray model |
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from exactif.errors import InputError
from exactif.exact.quotients import divisors
from exactif.exact.rationals import ONE, ZERO
from exactif.exact.values import NO_VALUES, Values, changed
from exactif.lp.certificate import CertificateError
from exactif.methods.symbolic.field import Field, Formula
from exactif.model.model import Model
from exactif.model.parts import FREE, NON_NEGATIVE, Constraint, Objective, Relation
from exactif.status import Status

_SLACK_SIGNS = {Relation.AT_MOST: 1, Relation.AT_LEAST: -1, Relation.EQUAL: 0}
_NO_OBJECTIVE = (Objective(True, NO_VALUES),)


class Requirement(NamedTuple):
    """The formula must be defined, and zero or else of the sign allowed."""

    formula: Formula
    sign: int | None
    """1 or -1; 0 where it must vanish; None where any value will do."""


class Programme:
    """The data of a model with one objective, whose variables are free or just non-negative."""

    def __init__(self, model: Model, field: Field) -> None:
        self.model, self.field = model, field
        self.costs, *self.matrix = (
            [field.read(row.terms.exact.get(name, ZERO)) for name in model.variables]
            for row in model.rows()
        )
        self.sides = [field.read(row.exact_rhs) for row in model.constraints]

    def feasibility(self, point: Sequence[Formula]) -> Iterator[Requirement]:
        """What makes the point feasible. Every row is substituted, the tight ones too."""
        for value, domain in zip(point, self.model.variables.values(), strict=True):
            yield Requirement(value, 1 if domain.is_non_negative else None)
        for row, line, side in zip(self.model.constraints, self.matrix, self.sides, strict=True):
            yield Requirement(side - self.field.dot(line, point), _SLACK_SIGNS[row.relation])

    def optimality(self, duals: Sequence[Formula]) -> Iterator[Requirement]:
        """What makes the duals a bound on the objective at every feasible point."""
        sense = 1 if self.model.objectives[0].maximize else -1
        for dual, row in zip(duals, self.model.constraints, strict=True):
            yield Requirement(dual, sense * _SLACK_SIGNS[row.relation] or None)
        for j, domain in enumerate(self.model.variables.values()):
            price = self.field.dot([line[j] for line in self.matrix], duals)
            yield Requirement(price - self.costs[j], sense if domain.is_non_negative else 0)

    def optimum(self, point: Sequence[Formula], duals: Sequence[Formula]) -> Formula:
        """The objective at the point, which must be the bound that the duals give."""
        if (value := self.field.dot(self.costs, point)) != self.field.dot(self.sides, duals):
            raise CertificateError("the duals leave room for a better point")
        return value + self.field.read(self.model.objectives[0].exact_constant)


def where_defined(model: Model, field: Field) -> Iterator[Requirement]:
    """The requirements that no divisor be zero. Refuses data that are not rational functions."""
    for row in model.rows():
        try:
            for value in row.coefficients():
                field.read(value)
                yield from (Requirement(field.read(x) ** -1, None) for x in divisors(value))
        except InputError as error:
            raise InputError(
                f"{error.rule}; a coefficient may be a polynomial in the symbols with rational "
                "coefficients, or a quotient of two",
                row.place,
            ) from None


def with_bounds_as_rows(model: Model) -> Model:
    domains = {n: NON_NEGATIVE if x.is_non_negative else FREE for n, x in model.variables.items()}
    rows = (*model.constraints, *model.bound_rows())
    return model.replacing(constraints=rows, variables=domains)


def needing_points(model: Model, status: Status) -> list[Model]:
    """The models that each need a feasible point to prove this status. Bounds must be rows."""
    if status is Status.UNBOUNDED:
        return [model.replacing(objectives=_NO_OBJECTIVE), _ray_model(model)]
    return [model if status is Status.OPTIMAL else _farkas_model(model)]


def _farkas_model(model: Model) -> Model:
    """A model of the multipliers that add the rows up to `something ≥ 0 is at most -1`."""
    signs = {f"y{i}": (_SLACK_SIGNS[row.relation], row) for i, row in enumerate(model.constraints)}
    rows = []
    for name, domain in model.variables.items():
        column = {y: (s or 1) * row.terms.exact.get(name, ZERO) for y, (s, row) in signs.items()}
        relation = Relation.AT_LEAST if domain.is_non_negative else Relation.EQUAL
        rows.append(Constraint(Values(column), relation, ZERO))
    sides = Values({y: (s or 1) * row.exact_rhs for y, (s, row) in signs.items()})
    domains = {y: NON_NEGATIVE if s else FREE for y, (s, _) in signs.items()}
    return Model(_NO_OBJECTIVE, (*rows, Constraint(sides, Relation.EQUAL, -ONE)), domains)


def _ray_model(model: Model) -> Model:
    """A model of the directions that no row stops and that improve the objective by 1."""
    objective = model.objectives[0]
    gain = Constraint(objective.terms, Relation.EQUAL, ONE if objective.maximize else -ONE)
    rows = (*(changed(row, rhs=ZERO) for row in model.constraints), gain)
    return model.replacing(objectives=_NO_OBJECTIVE, constraints=rows)
