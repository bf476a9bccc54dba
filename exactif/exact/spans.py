"""Intervals of one parameter, with exact ends: how a range is cut up and joined again."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise

from exactif.exact.algebraic import Real, rational_between, to_sympy
from exactif.exact.scalars import Scalar
from exactif.lazy import sympy


@dataclass(frozen=True)
class Span:
    """An interval of the parameter, or a single point. None is an infinite end."""

    low: Real | None
    high: Real | None
    closed: tuple[bool, bool] = (False, False)

    @staticmethod
    def at(point: Real) -> Span:
        return Span(point, point, (True, True))

    @property
    def point(self) -> Real | None:
        """The one point that the span holds, or None if it holds more."""
        return self.low if self.low == self.high else None

    def joined(self, following: Span) -> Span:
        return Span(self.low, following.high, (self.closed[0], following.closed[1]))

    def ends_with(self, other: Span) -> bool:
        """Whether the two have the same upper end, and both or neither hold it."""
        return self.high == other.high and self.closed[1] == other.closed[1]

    def shared_with(self, other: Span) -> Span | None:
        """The points that lie in both spans; None if there are none."""
        both = self, other
        low = max((x.low for x in both if x.low is not None), default=None)
        high = min((x.high for x in both if x.high is not None), default=None)
        holds_low = all(x.closed[0] for x in both if x.low == low)
        holds_high = all(x.closed[1] for x in both if x.high == high)
        if low is None or high is None or low < high or (low == high and holds_low and holds_high):
            return Span(low, high, (holds_low, holds_high))
        return None

    @property
    def inside(self) -> Real:
        """A point of the span; a rational one, unless the span is a single point."""
        return rational_between(self.low, self.high) if self.point is None else self.point

    @property
    def ends(self) -> tuple[Scalar, Scalar]:
        """The two ends as SymPy values, with `-oo` and `oo` where there is no limit."""
        low = -sympy.oo if self.low is None else to_sympy(self.low)
        return low, sympy.oo if self.high is None else to_sympy(self.high)

    def cut_at(self, points: Iterable[Real]) -> Iterator[Span]:
        """The span cut into single points and open intervals, at ascending `points` inside it."""
        if self.point is not None:
            yield self
            return
        for number, (low, high) in enumerate(pairwise([self.low, *points, self.high])):
            if low is not None and (number or self.closed[0]):
                yield Span.at(low)
            yield Span(low, high)
        if self.high is not None and self.closed[1]:
            yield Span.at(self.high)
