"""The order over the whole range of one option, with the exact values at which it changes."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import combinations, groupby
from typing import Any

import sympy
from flint import fmpq

from exactif import watch
from exactif.errors import InputError, UndecidedError
from exactif.exact import algebraic
from exactif.exact.algebraic import Real
from exactif.exact.rational_functions import RationalFunction
from exactif.exact.rationals import abridged
from exactif.exact.scalars import Scalar
from exactif.exact.spans import Span
from exactif.indices.order import Order, order_by, order_of_constants
from exactif.results.ordering import OrderPiece


class Sweep:
    """Orders values that, like both sides of each condition, are rational functions of `name`."""

    def __init__(
        self, columns: Sequence[Sequence[Scalar]], conditions: Sequence[Any], name: str
    ) -> None:
        self._condition = sympy.And(*conditions)
        self._relations = {
            each: _function(each.lhs - each.rhs, name) for each in self._condition.atoms(sympy.Rel)
        }
        self._columns = [[_function(value, name) for value in column] for column in columns]

    def pieces(self, low: Real | None, high: Real | None) -> Iterator[OrderPiece]:
        """The longest pieces of one order. They cover the closed range once."""
        roots = {x for each in self._critical() for x in algebraic.real_roots(each, low, high)}
        cells = Span(low, high, (True, True)).cut_at(sorted(roots))
        for order, run in groupby(cells, key=lambda cell: self._order(cell.inside)):
            span = reduce(Span.joined, run)
            yield OrderPiece(interval=span.ends, closed=span.closed, order=order)

    def _critical(self) -> Iterator[Any]:
        """Polynomials between whose roots no comparison and no condition changes."""
        for function in self._relations.values():
            yield from (function.numerator, function.denominator)
        for column in self._columns:
            yield from (function.denominator for function in column)
            for first, second in combinations(column, 2):
                watch.checkpoint()
                yield (first - second).numerator

    def _order(self, point: Real) -> Order | None:
        watch.checkpoint()
        functions = [*self._relations.values(), *(f for column in self._columns for f in column)]
        if not all(algebraic.sign_at(f.denominator, point) for f in functions):
            return None
        truths = {each: each.func(f.sign_at(point), 0) for each, f in self._relations.items()}
        if self._condition.xreplace(truths) is not sympy.true:
            return None
        if type(point) is fmpq:
            return order_of_constants([[f.at(point) for f in column] for column in self._columns])

        def sign(i: int, j: int) -> int:
            return next(filter(None, ((x[i] - x[j]).sign_at(point) for x in self._columns)), 0)

        return order_by(len(self._columns[0]), sign)


def _function(value: Scalar, name: str) -> RationalFunction:
    try:
        return RationalFunction.from_sympy(value, name)
    except InputError:
        raise UndecidedError(
            f"exact breakpoints need values that are quotients of polynomials in {name} with "
            f"rational coefficients, and {abridged(str(value), 60)} is not one"
        ) from None
