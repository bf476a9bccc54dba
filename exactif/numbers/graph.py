"""The graph of μ, or of 1 − ν, in SymPy values: its height at a point, and its cut at a level.

A graph has a left and a right flank. Each climbs from its foot, at the end of the support, to its
shoulder, at the end of the core, in one or more slopes.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import sympy

from exactif.errors import InputError
from exactif.exact.assumptions import Assumptions
from exactif.exact.choices import built, compare
from exactif.exact.scalars import LEVEL, Scalar, public, scalar, symbol
from exactif.numbers.rules import Parameters
from exactif.numbers.sides import STRAIGHT, Side


class Slope(NamedTuple):
    """A stretch of the graph that climbs from x = `foot` to x = `shoulder`."""

    foot: Any
    shoulder: Any
    shape: Side = STRAIGHT
    low: Any = sympy.S.Zero
    high: Any = sympy.S.One
    """The levels at the foot and at the shoulder, as shares of the graph's height."""

    def level_at(self, t: Any) -> Any:
        """The level when the share t of the way to the shoulder is covered."""
        return self.low + (self.high - self.low) * self.shape.at(t)

    def reaching(self, level: Any, way: int = 1) -> Any:
        """The x at this level. `way` is -1 on a right flank, and affects only the spelling."""
        t = self.shape.reaching((level - self.low) / (self.high - self.low))
        return self.foot + way * (way * (self.shoulder - self.foot) * t)


class Flank(NamedTuple):
    """The left or right of the graph, from the end of the support up to the height `top`."""

    slopes: Sequence[Slope]
    top: Any

    @property
    def foot(self) -> Any:
        return self.slopes[0].foot

    @property
    def shoulder(self) -> Any:
        return self.slopes[-1].shoulder

    def reaching(self, height: Any, way: int = 1) -> Any:
        """The x at which it has this height."""
        level = height / self.top
        *lower, last = (each for each in self.slopes if each.low != each.high)
        cases = [(each.reaching(level, way), compare(level, "<=", each.high)) for each in lower]
        return built(sympy.Piecewise, *cases, (last.reaching(level, way), True))

    def corners(self, steps: int) -> Iterator[tuple[Any, Any]]:
        """For drawing: points (x, level) from the foot upward, in so many steps along a curve."""
        yield self.foot, self.slopes[0].low
        for slope in self.slopes:
            count = 1 if slope.shape == STRAIGHT else steps
            for t in (sympy.Rational(n + 1, count) for n in range(count)):
                yield slope.foot + (slope.shoulder - slope.foot) * t, slope.level_at(t)


class Graph(NamedTuple):
    left: Flank
    right: Flank

    def height_at(self, x: object, facts: tuple[Any, ...]) -> Scalar:
        """The graph's height at x; a `Piecewise` if the facts do not tell which part x is under."""
        at, given = public(scalar(x)), Assumptions(facts)
        # Higher parts come first, so a vertical stretch belongs to one and is never divided by.
        core = compare(self.left.shoulder, "<=", at) & compare(at, "<=", self.right.shoulder)
        cases = [(self.left.top, core)]
        for flank, way in zip(self, (1, -1), strict=True):
            for slope in reversed(flank.slopes):
                start, end = (slope.foot, slope.shoulder)[::way]
                inside = compare(start, "<", at) & compare(at, "<", end)
                if start != end and inside is not sympy.false:
                    t = (at - slope.foot) / (slope.shoulder - slope.foot)
                    cases.append((flank.top * slope.level_at(t), inside))
                if slope.low != 0:
                    cases.append((flank.top * slope.low, compare(at, "==", slope.foot)))
        possible = [
            (value, given.implies(inside) or inside)
            for value, inside in cases
            if not given.implies(~inside)
        ]
        return built(sympy.Piecewise, *possible, (0, True))

    def cut(self, r: object) -> tuple[Scalar, Scalar]:
        """The left and right ends of the cut at level r; as formulas in r if it is None."""
        level, top = symbol(LEVEL) if r is None else public(scalar(r)), self.left.top
        if level.is_number and (
            compare(level, "<") or compare(level, ">", top if top.is_number else 1)
        ):
            raise InputError(f"the level must lie between 0 and the height {top}, not at {level}")
        return self.left.reaching(level), self.right.reaching(level, way=-1)


def broken_line(points: Sequence[Scalar], levels: Sequence[Scalar]) -> list[Slope]:
    """The straight slopes through these points, each at its level."""
    corners = pairwise(map(public, zip(points, levels, strict=True)))
    return [Slope(x, y, low=low, high=high) for (x, low), (y, high) in corners]


def graphs_of(number: Parameters, slopes: Sequence[Sequence[Slope]]) -> tuple[Graph, Graph]:
    """The graphs of μ and 1 − ν at the number's heights, from the slopes of their four flanks."""
    w, u = public(number[8:])
    flanks = list(map(Flank, slopes, (w, w, 1 - u, 1 - u)))
    return Graph(*flanks[:2]), Graph(*flanks[2:])


def trapezoid_graphs(
    number: Parameters, shapes: Sequence[Side] = (STRAIGHT,) * 4
) -> tuple[Graph, Graph]:
    """The graphs of μ and 1 − ν of a trapezoid whose four sides have these shapes."""
    pairs = zip(public(number.flanks), shapes, strict=True)
    return graphs_of(number, [[Slope(x, y, shape)] for (x, y), shape in pairs])
