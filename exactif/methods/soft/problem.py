"""A model as hard constraints and one-sided soft inequalities, and its crisp models."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from flint import fmpq

from exactif.errors import InputError
from exactif.exact.rationals import ZERO, abridged
from exactif.exact.scalars import Scalar
from exactif.exact.values import NO_VALUES, Values, changed
from exactif.methods.crisp import named_objectives
from exactif.methods.soft.tolerances import (
    Approach,
    Degrees,
    degrees,
    is_hard,
    require_some_approach,
)
from exactif.model.features import Feature, features
from exactif.model.model import Model, fresh_name
from exactif.model.parts import Constraint, Domain, Goal, Objective, Relation, Sum
from exactif.results.reduction import Linear

Point = Mapping[str, fmpq]

GOAL_ROW = "aspiration"
"""The name of the goal's row; `goal` is a word of model files."""


@dataclass(eq=False)
class Side:
    """A soft `terms + constant ≲ target` or `≳ target`. A soft equality has two sides."""

    name: str
    terms: Values
    relation: Relation
    target: fmpq
    degrees: Degrees
    constant: fmpq = ZERO
    denominator: Sum | None = None
    """For the goal of a quotient, its denominator, which is positive."""

    @property
    def sign(self) -> int:
        """The direction in which the left side gets worse."""
        return 1 if self.relation is Relation.AT_MOST else -1

    def value(self, point: Point) -> fmpq:
        return Linear(self.terms.exact, self.constant).at(point)

    def shortfall(self, point: Point) -> fmpq:
        return self.sign * (self.value(point) - self.target)

    def limit(self, shortfall: Scalar) -> Scalar:
        """The value of the left side at this shortfall."""
        return self.target + self.sign * shortfall


class Allowance(NamedTuple):
    """The shortfall that a side may have: `most`, less a rate times each auxiliary variable."""

    most: Scalar
    rates: Mapping[str, fmpq] = NO_VALUES
    suffix: str = ""
    """Tells apart the rows of a side that has several."""


Allowances = Callable[[Side], Sequence[Allowance]]


class SoftProblem:
    """A model's soft inequalities, read in `approach`; if None, as their tolerances imply."""

    def __init__(self, model: Model, approach: Approach | None = Approach.ORDINARY) -> None:
        self.model, self.approach = model, approach
        self._names = set(model.constraint_names)
        self.goals = [self._goal_side(goal) for goal in model.goals]
        self._rows: list[Side | Constraint] = [*self.goals]
        for name, row in zip(model.constraint_names, model.constraints, strict=True):
            if is_hard(row.tolerances.exact):
                self._rows.append(changed(row, name=name, tolerances=NO_VALUES))
            else:
                self._rows += self._sides(name, row)
        self.sides = [row for row in self._rows if isinstance(row, Side)]
        self.is_ordinary = approach is Approach.ORDINARY

    def auxiliary(self, name: str) -> str:
        """A column name for a degree such as alpha, primed if a user's variable has that name."""
        return fresh_name(name, set(self.model.variables))

    def relaxed(self, allowances: Allowances) -> Model:
        """The model with its own objective, and a hard row for each allowance of each side."""
        return Model(self.model.objectives, self._constraints(allowances), self.model.variables)

    def loosest(self) -> Model:
        """The crisp model with every tolerance p used in full."""
        return self.relaxed(lambda side: [Allowance(side.degrees.mu.end)])

    def strictest(self) -> Model:
        """The crisp model with no tolerance used."""
        return self.relaxed(lambda side: [Allowance(ZERO)])

    def maximizing(
        self, weights: Mapping[str, fmpq], domain: Domain, allowances: Allowances
    ) -> Model:
        """The rows of `relaxed`, with a weighted sum of auxiliary variables as the objective."""
        variables = {**self.model.variables, **dict.fromkeys(weights, domain)}
        return Model((Objective(True, Values(weights)),), self._constraints(allowances), variables)

    def _constraints(self, allowances: Allowances) -> tuple[Constraint, ...]:
        taken, rows = set(self._names), []
        for row in self._rows:
            if isinstance(row, Constraint):
                rows.append(row)
                continue
            for each in allowances(row):
                name = fresh_name(f"{row.name}_{each.suffix}", taken) if each.suffix else row.name
                rows.append(_hard_row(row, each, name))
        return tuple(rows)

    def _goal_side(self, goal: Goal) -> Side:
        objective, row = self.model.objectives[goal.objective], GOAL_ROW
        if len(self.model.objectives) > 1:
            row += f"_{list(named_objectives(self.model))[goal.objective]}"
        return Side(
            fresh_name(row, self._names),
            objective.terms,
            Relation.AT_LEAST if objective.maximize else Relation.AT_MOST,
            goal.exact_value,
            self._degrees("", goal),
            objective.exact_constant,
            objective.denominator,
        )

    def _sides(self, name: str, row: Constraint) -> list[Side]:
        read = self._degrees(name, row)
        if row.relation is not Relation.EQUAL:
            return [Side(name, row.terms, row.relation, row.exact_rhs, read)]
        halves = {"low": Relation.AT_LEAST, "high": Relation.AT_MOST}
        return [
            Side(fresh_name(f"{name}_{end}", self._names), row.terms, relation, row.exact_rhs, read)
            for end, relation in halves.items()
        ]

    def _degrees(self, name: str, part: Goal | Constraint) -> Degrees:
        try:
            return degrees(part.tolerances.exact, self.approach)
        except InputError as error:
            raise _about(self.model, name, part, error) from None


def require_goal(model: Model, method: str) -> None:
    if model.goal is None:
        raise InputError(f"{method} needs a goal with tolerances, such as 'goal 8 with p=3, ...'")
    aspiring = {goal.objective for goal in model.goals}
    for position, objective in enumerate(model.objectives):
        if position not in aspiring:
            name = list(named_objectives(model))[position]
            rule = f"{method} needs a goal for each objective; add a goal line under {name}"
            raise InputError(rule, objective.place)
    require_rational_goals(model, method)


def require_rational_goals(model: Model, method: str) -> None:
    for goal in model.goals:
        if type(goal.exact_value) is not fmpq:
            raise InputError(f"{method} needs a crisp, rational goal", goal.place)


def refuse_whole_quotients(model: Model, method: str) -> None:
    if {Feature.QUOTIENT, Feature.INTEGERS} <= (used := features(model)).keys():
        rule = f"{method} cannot use integer variables for a common level of quotients"
        raise InputError(rule, used[Feature.QUOTIENT])


def require_soft_constraint(model: Model, method: str) -> None:
    if not any(row.tolerances for row in model.constraints):
        raise InputError(f"{method} needs a constraint with a tolerance, such as 'x <= 3 with p=2'")


def require_hesitancy(model: Model) -> None:
    """Check that each soft inequality can be read in some IF approach, whichever is set later."""
    for name, part in _soft_parts(model):
        try:
            require_some_approach(part.tolerances.exact)
        except InputError as error:
            raise _about(model, name, part, error) from None


def unused_notes(model: Model, method: str, *, uses_goal: bool) -> tuple[str, ...]:
    """Notes on the tolerances and goals that a method which reads only p leaves unused."""
    read: list[Goal | Constraint] = [*model.constraints, *(model.goals if uses_goal else ())]
    others = sorted({key for part in read for key in part.tolerances} - {"p"})
    notes = [f"{method} uses only the tolerance p, not {', '.join(others)}."] if others else []
    if model.goal and not uses_goal:
        notes.append(f"{method} does not use the model's goal{'s' * (len(model.goals) > 1)}.")
    return tuple(notes)


def hard_notes(model: Model) -> list[str]:
    """A note for each goal or constraint whose p=0 leaves its other tolerances without effect."""
    return [
        f"With p=0, {_subject(model, name, part)} is hard, and its other tolerances play no part."
        for name, part in _soft_parts(model)
        if is_hard(given := part.tolerances.exact) and any(given.values())
    ]


def _hard_row(side: Side, allowance: Allowance, name: str) -> Constraint:
    terms, limit, sign = side.terms, side.limit(allowance.most), side.sign
    if side.denominator:
        row = Objective(sign < 0, terms, side.constant, denominator=side.denominator).reaching(
            limit
        )
        terms, rhs = row.terms, row.exact_rhs
    else:
        rhs = limit - side.constant
    rates = {degree: sign * rate for degree, rate in allowance.rates.items()}
    return Constraint(Values({**terms.exact, **rates}), side.relation, rhs, name)


def _soft_parts(model: Model) -> list[tuple[str, Goal | Constraint]]:
    """The goals, and the constraints with tolerances. Only a constraint has a name."""
    rows = zip(model.constraint_names, model.constraints, strict=True)
    return [*(("", goal) for goal in model.goals), *(row for row in rows if row[1].tolerances)]


def _subject(model: Model, name: str, part: Goal | Constraint) -> str:
    if isinstance(part, Constraint):
        return f"the constraint {abridged(name)}"
    names = list(named_objectives(model))
    return f"the goal of {abridged(names[part.objective])}" if len(names) > 1 else "the goal"


def _about(model: Model, name: str, part: Goal | Constraint, error: InputError) -> InputError:
    """An error about tolerances, with its subject and its place."""
    return InputError(f"{_subject(model, name, part)} {error.rule}", part.place)
