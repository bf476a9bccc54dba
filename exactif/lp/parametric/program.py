"""A parametric linear programme as plain data."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum

from flint import fmpq

from exactif.exact.rational_functions import RationalFunction
from exactif.exact.rationals import ZERO
from exactif.exact.spans import Span
from exactif.lp.program import LinearProgram


class Sense(IntEnum):
    """The sign that a row's right-hand side less its left-hand side may have, besides zero."""

    AT_MOST = 1
    AT_LEAST = -1
    EQUAL = 0


@dataclass(frozen=True)
class Row:
    terms: Mapping[int, RationalFunction]
    sense: Sense
    rhs: RationalFunction


@dataclass(frozen=True, kw_only=True)
class ParametricProgram:
    """Optimise `costs·x + constant` subject to the rows, for each value in `span`."""

    maximize: bool
    costs: Mapping[int, RationalFunction]
    constant: RationalFunction
    rows: Sequence[Row]
    width: int
    """The number of variables."""
    free: frozenset[int]
    """The variables that may be negative."""
    span: Span
    divisors: Sequence[RationalFunction] = ()
    """Every expression that the data divide by. Where one is zero, the programme is undefined."""

    def at(self, point: fmpq) -> LinearProgram:
        """The crisp programme at a point where no divisor is zero."""

        def sides(unbounded: Sense) -> list[fmpq | None]:
            return [None if row.sense is unbounded else row.rhs.at(point) for row in self.rows]

        columns = range(self.width)
        return LinearProgram(
            maximize=self.maximize,
            costs=[self.costs[j].at(point) if j in self.costs else ZERO for j in columns],
            constant=self.constant.at(point),
            rows=[
                {j: value for j, entry in row.terms.items() if (value := entry.at(point))}
                for row in self.rows
            ],
            row_lower=sides(Sense.AT_MOST),
            row_upper=sides(Sense.AT_LEAST),
            lower=[None if j in self.free else ZERO for j in columns],
            upper=[None] * self.width,
        )
