"""The system at given levels as a crisp model, and what such models say of the levels in reach."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

from flint import fmpq

from exactif import lp
from exactif.exact.rationals import ONE, ZERO, abridged
from exactif.exact.scalars import Scalar, scalar
from exactif.exact.values import Values
from exactif.methods.tanaka_asai.degrees import degrees_at, margins
from exactif.methods.tanaka_asai.system import Row, Side, System, Witness
from exactif.model.crisp import to_program
from exactif.model.model import Model, fresh_name
from exactif.model.parts import (
    FREE,
    NON_NEGATIVE,
    Coefficient,
    Constraint,
    Objective,
    Relation,
    has_fuzzy_data,
    is_fuzzy,
)
from exactif.numbers.if_number import IFNumber
from exactif.results import optima
from exactif.status import Status

LEAST_LEVELS = (fmpq(1, 2), ZERO)
"""No admissible pair has a lower h1 or a lower h2."""


class Programmes:
    def __init__(self, model: Model, system: System) -> None:
        self._model = model
        self._system = system
        taken = set(model.variables)
        self._signed = {name for name, sign in system.columns if sign < 0}
        self._names = [
            fresh_name(f"{name}_{'plus' if sign > 0 else 'minus'}", taken)
            if name in self._signed
            else name
            for name, sign in system.columns
        ]

    def at(self, h1: Scalar, h2: Scalar, keeps: Callable[[Row], bool] = lambda _: True) -> Model:
        """The rows at these levels, under the objective's most likely coefficients."""
        levels = {Side.H1: h1, Side.H2: h2}
        rows = [self._row(row, levels[row.side]) for row in self._system.rows[1:] if keeps(row)]
        links = {name: {name: ONE} for name in self._model.variables if name in self._signed}
        for column, (name, sign) in zip(self._names, self._system.columns, strict=True):
            if name in links:
                links[name][column] = fmpq(-sign)
        rows += [Constraint(Values(terms), Relation.EQUAL, ZERO) for terms in links.values()]
        own = self._model.objectives[0]
        costs = own.terms.mapped(_most_likely)
        objective = Objective(own.maximize, costs, _most_likely(own.exact_constant))
        domains = {name: FREE if name in links else NON_NEGATIVE for name in self._model.variables}
        return Model((objective,), tuple(rows), domains)

    def witness(self, outcome: lp.LinearResult) -> Witness | None:
        """The point that solving a model from `at` gave, with its levels; None if it gave none."""
        if outcome.status is Status.INFEASIBLE:
            return None
        return self._system.witness_at(outcome.point)

    def obstacle(self) -> str:
        """Why the model at the least levels is infeasible."""
        without_goal = solved(self.at(*LEAST_LEVELS, lambda row: not row.is_goal))
        if without_goal.status is not Status.INFEASIBLE:
            reason = (
                "the goal is out of reach: no point meets it and the constraints with the "
                "degree of belief 1/2, the least that gives a score of 0"
            )
            if without_goal.objective is None:
                return reason
            limit = "at most" if without_goal.program.maximize else "at least"
            value = abridged(str(without_goal.objective))
            return f"{reason}; the objective's most likely value is then {limit} {value}"
        crisp = solved(self.at(*LEAST_LEVELS, lambda row: not row.spread and not row.is_goal))
        if crisp.status is Status.INFEASIBLE:
            return "no point meets the crisp constraints"
        reason = (
            "no point meets the constraints with the degree of belief 1/2, "
            "the least that gives a score of 0"
        )
        for name, row in zip(self._model.constraint_names, self._model.constraints, strict=True):
            if row.relation is Relation.EQUAL and has_fuzzy_data(row):
                return f"{reason}; the equation {name} holds only where it has no spread"
        return reason

    def _row(self, row: Row, level: Scalar) -> Constraint:
        """The row at this level, as ≤ or ≥ according to how the user wrote it."""
        entries = {j: scalar(row.sign * value) for j, value in sorted(row.at(level).items())}
        rhs = -entries.pop(self._system.constant, ZERO)
        terms = Values({self._names[j]: value for j, value in entries.items() if value != 0})
        return Constraint(
            terms, Relation.AT_LEAST if row.sign > 0 else Relation.AT_MOST, rhs, row.name
        )


def solved(model: Model) -> lp.LinearResult:
    return lp.solve_fully(to_program(model))


def _most_likely(value: Coefficient) -> fmpq:
    return (value.exact.a2 + value.exact.a3) / 2 if is_fuzzy(value) else value


@dataclass(frozen=True)
class Frontier(optima.Frontier):
    """Which degrees of belief the points of a model can reach, for judging a claim."""

    model: Model

    def degrees_at(self, point: Mapping[str, fmpq]) -> Mapping[str, fmpq] | None:
        found = degrees_at(self.model, point)
        return None if found is None else found._asdict()

    def margins(self, point: Mapping[str, Scalar]) -> Iterator[tuple[str, IFNumber]]:
        return margins(self.model, point)

    def loosest(self) -> Model:
        return _at(self.model, ZERO, ZERO)

    def excludes(self, within: Model, least: fmpq, ranges: Mapping[str, tuple[fmpq, fmpq]]) -> bool:
        """Test the least h1 and h2 that `ranges` and the score h1 + h2 − 1 ≥ `least` allow."""
        (low1, high1), (low2, high2) = (ranges.get(name, (-ONE, ONE)) for name in ("h1", "h2"))
        if high1 + min(high1, high2) - 1 < least or max(low1, low2) > 1:
            return True
        h2 = max(ZERO, low2, least + 1 - high1)
        h1 = max(low1, h2, least + 1 - high2, (least + 1) / 2)
        return solved(_at(within, h1, h2)).status is Status.INFEASIBLE


def _at(model: Model, h1: fmpq, h2: fmpq) -> Model:
    return Programmes(model, System(model)).at(h1, h2)
