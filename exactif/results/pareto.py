"""The non-dominated extreme points of several objectives."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar

from exactif.exact.scalars import Scalar
from exactif.exact.values import Values, scalar_field, stored
from exactif.results.blocks import Cell, listed
from exactif.results.solution import MOST_SUMMARIES, Solution, Summary


@dataclass(frozen=True, kw_only=True)
class ParetoPoint:
    """The objectives' values at one point, or their changes along one direction."""

    objectives: tuple[Scalar, ...] = scalar_field()
    variables: Values
    weights: tuple[tuple[Scalar, ...], ...] = scalar_field()
    """The corners of the region of weights, summing to 1, under which this point is optimal."""


@dataclass(frozen=True, kw_only=True)
class ParetoSet(Solution):
    """The non-dominated extreme points. With the status `optimal`, the list is proved complete."""

    ALWAYS_IN_JSON: ClassVar[tuple[str, ...]] = (*Solution.ALWAYS_IN_JSON, "points")

    names: tuple[str, ...]
    """The objectives' names, in the order of each point's values."""
    maximize: tuple[bool, ...]
    points: tuple[ParetoPoint, ...] = ()
    directions: tuple[ParetoPoint, ...] = ()
    """The directions in which the set of non-dominated points is unbounded."""

    def summaries(self) -> Iterator[Summary]:
        shown = list(enumerate(self.points, 1))
        for number, point in shown if len(shown) <= MOST_SUMMARIES else (shown[0], shown[-1]):
            values = listed(stored(point, "objectives"))
            yield Summary(f"point {number}", self.status, values, variables=point.variables)
        if not shown:
            yield from super().summaries()

    def remarks(self) -> Iterator[Cell]:
        yield from super().remarks()
        if len(self.points) > MOST_SUMMARIES:
            yield f"The table shows the first and the last of {len(self.points)} points."
