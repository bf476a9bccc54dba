"""A fuzzy model's rows as crisp ones, by the rank of each row's sum or of each coefficient."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cache, partial, reduce
from itertools import repeat
from operator import add, mul
from typing import TYPE_CHECKING

from flint import fmpq

from exactif.errors import InputError
from exactif.exact.rationals import ZERO, abridged
from exactif.exact.scalars import Scalar, are_rational, scalar
from exactif.exact.values import Values, changed
from exactif.lazy import sympy
from exactif.model.model import Model
from exactif.model.parts import Coefficient, Constraint, Objective, Sum, has_fuzzy_data
from exactif.numbers.if_number import point_number
from exactif.numbers.levels import Levels
from exactif.numbers.sums import side_by_side
from exactif.watch import checkpoint

if TYPE_CHECKING:
    from exactif.indices.index import Index


class Ranker:
    """Ranks each coefficient alone, with its own heights. Wholly crisp rows stay as they are."""

    def __init__(self, model: Model, index: Index) -> None:
        self.model = model
        self.index = index

    def crisp_model(self) -> Model:
        return self.model.replacing(
            objectives=tuple(map(self._row, self.model.objectives)),
            constraints=tuple(map(self._row, self.model.constraints)),
        )

    def sum(self, fuzzy: Sum) -> Sum:
        """The crisp terms and constant that stand for a fuzzy sum. A crisp 0 is no term."""

        def rank(value: Coefficient) -> Scalar:
            return ZERO if value == 0 else self.index.leading(point_number(value))

        return fuzzy.mapped(rank)

    def _row(self, row: Objective | Constraint) -> Objective | Constraint:
        if not has_fuzzy_data(row):
            return row
        checkpoint()
        try:
            if isinstance(row, Objective):
                return row.with_sums(
                    Sum(x.terms, x.exact_constant) for x in map(self.sum, row.sums)
                )
            left, right = map(self._side, row.sides)
            moved = Constraint.between(left, row.relation, right)
            terms = moved.terms.mapped(_tidy) if row.written else moved.terms
            return changed(row, terms=terms, rhs=_tidy(moved.exact_rhs))
        except InputError as error:
            raise error.at(row.place) from None

    def _side(self, side: Sum) -> Sum:
        if side.terms:
            return self.sum(side)
        return Sum(constant=self.index.leading(point_number(side.exact_constant)))


class SumRanker(Ranker):
    """Ranks each sum as one number, whose w and u are the least and greatest of its terms'."""

    def __init__(self, model: Model, index: Index) -> None:
        super().__init__(model, index)
        self._signed = [x for x, domain in model.variables.items() if not domain.is_non_negative]
        self._weights = cache(partial(Weights, index))

    def sum(self, fuzzy: Sum) -> Sum:
        terms = fuzzy.terms.exact
        # A negative factor reverses a number's points, so the rank may have a kink at 0.
        reversed_terms = {name: -terms[name] for name in self._signed if name in terms}
        columns = side_by_side([*terms.values(), *reversed_terms.values(), fuzzy.exact_constant])
        form = self._weights(columns.heights, columns.levels)
        *slopes, offset = form.weighted(columns.points)
        ranked = dict(zip(terms, slopes[: len(terms)], strict=True))
        for name, reversed_slope in zip(reversed_terms, slopes[len(terms) :], strict=True):
            if _tidy(ranked[name] + reversed_slope) != 0:
                raise InputError(
                    f"{abridged(name)} may be negative, and the index {self.index.name} does not "
                    "change sign with its coefficient, so the rank of this row is not linear"
                )
        return Sum(Values(ranked), _tidy(offset + form.constant))


class Weights:
    """A linear index's weight on each point, at fixed heights. Equal weights are grouped."""

    def __init__(self, index: Index, heights: tuple[Scalar, ...], levels: Levels = ()) -> None:
        w, u = heights
        if (form := index.linear_form(w, u, levels)) is None:
            raise InputError(
                f"the index {index.name} is not linear in the points of polygons; "
                "--set coefficientwise=true ranks each coefficient alone instead"
            )
        self.constant = form.constant
        self.positions: dict[Scalar, list[int]] = {}
        for position, weight in enumerate(form.weights):
            if weight != 0:
                self.positions.setdefault(weight, []).append(position)

    def weighted(self, columns: Sequence[Sequence[Scalar]]) -> list[Scalar]:
        """For each number, the sum of its points times their weights."""
        products = [
            _multiples(weight, [columns[k] for k in positions])
            for weight, positions in self.positions.items()
        ]
        totals = list(_total(products)) if products else [ZERO] * len(columns[0])
        return totals if are_rational(totals) else list(map(_tidy, totals))


def _multiples(weight: Scalar, columns: list[Sequence[Scalar]]) -> Iterable[Scalar]:
    if columns.count(columns[0]) == len(columns):  # as the middle points of triangles are
        return map(mul, columns[0], repeat(weight * len(columns)))
    return map(mul, _total(columns), repeat(weight))


def _total(columns: Sequence[Iterable[Scalar]]) -> Iterable[Scalar]:
    return reduce(lambda first, second: map(add, first, second), columns)


def _tidy(value: Scalar) -> Scalar:
    return value if type(value) is fmpq else scalar(sympy.cancel(value))
