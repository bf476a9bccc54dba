"""A model with fuzzy variables as conditions on crisp columns."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from flint import fmpq

from exactif.errors import InputError, Place
from exactif.exact.rationals import ONE
from exactif.methods.fully_fuzzy import tables
from exactif.methods.fully_fuzzy.arithmetic import Arithmetic, FuzzyForm
from exactif.methods.fully_fuzzy.convex import NO_GOAL, Goal
from exactif.methods.fully_fuzzy.ranks import Ranks
from exactif.methods.fully_fuzzy.shape import NORMAL, Shape
from exactif.methods.request import Request
from exactif.model.conditions import UNIT, Condition, Point, difference, value
from exactif.model.model import Model
from exactif.model.parts import Constraint, Relation, Sum
from exactif.model.transport import TableModel
from exactif.numbers.fuzzy_number import PointNumber
from exactif.watch import checkpoint


class Row(NamedTuple):
    """A constraint of the model, with both sides worked out."""

    name: str
    left: FuzzyForm
    relation: Relation
    right: FuzzyForm
    conditions: Sequence[Condition]


class Formulation:
    """The columns, the `conditions` on them and the `goal`, with the way back to fuzzy numbers."""

    def __init__(self, model: Model, request: Request) -> None:
        self.rule = request.option("rows")
        self.product = request.option("product")
        self.data = [x for row in model.rows() for x in row.coefficients() if type(x) is not fmpq]
        self.shape = Shape.of(self.data)
        self.ranks = Ranks(self.shape, request)
        self._arithmetic = arithmetic = Arithmetic(
            self.shape, model.variables, is_lr=self.product == "lr"
        )
        self.variables = {name: arithmetic.variable(name) for name in model.variables}
        self.is_non_negative = all(x.is_non_negative for x in model.variables.values())

        self.objective: FuzzyForm | None = None
        self.goal = NO_GOAL
        for objective in model.objectives:
            self.objective = self._total(objective.sum, objective.place)
            self.goal = Goal(self.ranks.of(self.objective), objective.maximize)

        constraints, self.note = model.constraints, ""
        if isinstance(model, TableModel):
            constraints, self.note = tables.posed(model, self.shape, self.rule)
        named = [*zip(model.constraint_names, constraints, strict=True)]
        named += [(f"{min(row.terms)}_bound", row) for row in model.bound_rows()]
        self.rows = [self._row(name, constraint) for name, constraint in named]

        self.columns = arithmetic.columns
        self.positive_parts = list(arithmetic.positive_parts.values())
        own = (condition for row in self.rows for condition in row.conditions)
        self.conditions = (*own, *arithmetic.conditions())

    @property
    def uses_index(self) -> bool:
        return self.rule == "index" or self.objective is not None

    @property
    def has_normal_data(self) -> bool:
        """Whether all data have w = 1 and u = 0, as the joint heights of each side show."""
        sides = (side for row in self.rows for side in (row.left, row.right))
        return all(x.heights == NORMAL for x in (self.objective, *sides) if x is not None)

    def number(self, quantity: FuzzyForm, point: Point) -> PointNumber:
        """The quantity's value at a point that meets the order of the variables' points."""
        values = {k: value(form, point) for k, form in quantity.points.items()}
        return self.shape.number(map(values.get, self.shape.stand_ins), quantity.heights)

    def point(self, values: Mapping[str, PointNumber]) -> Point:
        """The columns' values that make the variables these numbers, without the positive parts."""
        return {UNIT: ONE} | {
            min(form): self.shape.points(values[name])[k]
            for name, variable in self.variables.items()
            for k, form in variable.points.items()
        }

    def _total(self, side: Sum, place: Place | None) -> FuzzyForm:
        try:
            return self._arithmetic.total(side)
        except InputError as error:
            raise error.at(place) from None

    def _row(self, name: str, constraint: Constraint) -> Row:
        checkpoint()
        left, right = (self._total(side, constraint.place) for side in constraint.sides)
        relation = constraint.relation
        small, large = (right, left) if relation is Relation.AT_LEAST else (left, right)
        conditions = self._compared(name, small, large, relation is Relation.EQUAL)
        return Row(name, left, relation, right, [each for each in conditions if each.form])

    def _compared(
        self, name: str, small: FuzzyForm, large: FuzzyForm, is_equation: bool
    ) -> Iterator[Condition]:
        shape = self.shape
        excess = {k: difference(small.points[k], large.points[k]) for k in shape.own}
        if small.is_crisp and large.is_crisp:
            yield Condition(name, excess[0], is_equation)
        elif is_equation or self.rule == "points":
            for k, form in excess.items():
                yield Condition(f"{name}_{shape.label(k)}", form, is_equation)
        elif self.rule == "slack":  # large less small, point by point, is a non-negative number
            yield Condition(f"{name}_{shape.label(shape.lowest)}", excess[shape.lowest])
            for low, high in shape.order:
                label = f"{name}_{shape.label(low)}_{shape.label(high)}"
                yield Condition(label, difference(excess[high], excess[low]))
        else:
            parts = map(difference, self.ranks.of(small), self.ranks.of(large))
            yield Condition.lexicographic(name, parts)
