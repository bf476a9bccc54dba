"""The shape that a model's variables take from its data."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import TypeAlias

from flint import fmpq

from exactif.exact.rationals import ONE, ZERO
from exactif.lazy import cached_property
from exactif.model.parts import Coefficient
from exactif.numbers.fuzzy_number import PointNumber
from exactif.numbers.levels import Levels
from exactif.numbers.polygonal import levels_of, points_at, shaped

Heights: TypeAlias = tuple[fmpq, ...]
NORMAL: Heights = (ONE, ZERO)


@dataclass(frozen=True)
class Shape:
    """Which points a fuzzy variable has: crisp, triangular, trapezoidal or polygonal, IF or not.

    A position is an index into `PointNumber.points`: first the points of μ, then those of ν.

    Where the shape makes points equal, such as the two ends of a triangle's core, the first stands
    for them all. The positions that remain are the shape's `own`.
    """

    is_crisp: bool
    has_peak: bool
    is_ordinary: bool
    levels: Levels = ()
    """For polygons, every level at which a side of the data bends."""

    @classmethod
    def of(cls, numbers: Sequence[PointNumber]) -> Shape:
        """The simplest shape that holds all the numbers."""
        levels = levels_of(numbers)
        size = 2 * len(levels) + 4
        lists = [points_at(x, levels) if levels else x.points for x in numbers]
        middle = size // 2
        has_peak = all(
            x[middle - 1] == x[middle] == x[size + middle - 1] == x[size + middle] for x in lists
        )
        return cls(not lists, has_peak, all(x[:size] == x[size:] for x in lists), levels)

    @cached_property
    def size(self) -> int:
        """The number of points of μ."""
        return 2 * len(self.levels) + 4

    @cached_property
    def stand_ins(self) -> tuple[int, ...]:
        """For each position, the own position with the same value."""
        size = self.size

        def first(position: int) -> int:
            if self.has_peak and position % size in (size // 2 - 1, size // 2):
                return size // 2 - 1
            return position % size if self.is_ordinary else position

        return tuple(0 if self.is_crisp else first(k) for k in range(2 * size))

    @cached_property
    def own(self) -> tuple[int, ...]:
        return tuple(dict.fromkeys(self.stand_ins))

    @property
    def lowest(self) -> int:
        return self.stand_ins[self.size]

    @cached_property
    def order(self) -> tuple[tuple[int, int], ...]:
        """Pairs of own positions, the lower first, whose order makes the points a valid number."""
        size = self.size
        pairs = [*pairwise(range(size)), *pairwise(range(size, 2 * size))]
        pairs += [(size + k, k) if self.is_left(k) else (k, size + k) for k in range(size)]
        own = dict.fromkeys((self.stand_ins[low], self.stand_ins[high]) for low, high in pairs)
        steps = [(low, high) for low, high in own if low != high]
        implied = {(low, top) for low, high in steps for foot, top in steps if high == foot}
        return tuple(pair for pair in steps if pair not in implied)

    def is_left(self, position: int) -> bool:
        return position % self.size < self.size // 2

    def opposite(self, position: int) -> int:
        """The other end of the cut that ends at this position."""
        return position + self.size - 1 - 2 * (position % self.size)

    def shoulder(self, position: int) -> int:
        """The end of the core on this position's side."""
        return position - position % self.size + self.size // 2 - self.is_left(position)

    def label(self, position: int) -> str:
        """a1 to a4 for μ and b1 to b4 for ν, as in an index's definition; p and q for a polygon."""
        letters = "pq" if self.levels else "ab"
        return f"{letters[position // self.size]}{position % self.size + 1}"

    def points(self, value: Coefficient) -> Sequence[fmpq]:
        """The point at each position of a fuzzy number; a rational is repeated."""
        if type(value) is fmpq:
            return (value,) * (2 * self.size)
        return points_at(value, self.levels) if self.levels else value.points

    def holds(self, number: PointNumber) -> bool:
        """Whether the number's points are in the order that those of a variable must have."""
        points = self.points(number)
        return all(points[low] <= points[high] for low, high in self.order)

    def number(self, points: Iterable[object], heights: Heights = NORMAL) -> PointNumber:
        """The number with a value for every position, which the caller knows to be in order."""
        return shaped(points, self.levels, heights)

    def __str__(self) -> str:
        if self.is_crisp:
            return "crisp"
        outline = "polygonal" if self.levels else "triangular" if self.has_peak else "trapezoidal"
        return outline if self.is_ordinary else f"{outline} IF"
