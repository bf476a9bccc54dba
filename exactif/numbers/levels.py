"""The levels of a polygon's inner points, and its points at other levels.

A level is a share of the number's height. Any number can be written with more levels than it has,
so numbers of different shapes are combined point by point at the union of their levels, the joint
levels. A flank is the points of one side, from its foot (level 0) to its shoulder (level 1).
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import chain

from flint import fmpq

from exactif.errors import UndecidedError
from exactif.exact.assumptions import NO_ASSUMPTIONS, Assumptions
from exactif.exact.choices import compare
from exactif.exact.rationals import ONE, ZERO
from exactif.exact.scalars import Scalar, scalar

Levels = tuple[Scalar, ...]
"""Levels in ascending order, without 0 and 1. A level that comes twice is a horizontal step."""


def evenly_spaced(count: int) -> Levels:
    return tuple(fmpq(n + 1, count + 1) for n in range(count))


def joint_levels(lists: Iterable[Levels], given: Assumptions = NO_ASSUMPTIONS) -> Levels:
    """The union of the lists, in ascending order. A repeated level stays repeated.

    >>> joint_levels([(fmpq(1, 2),), (fmpq(1, 3), fmpq(1, 2), fmpq(1, 2)), ()])
    (1/3, 1/2, 1/2)
    """
    joint: Levels = ()
    for levels in lists:
        if levels and levels != joint:
            joint = _merged(joint, levels, given)
    return joint


def holds_all(many: Levels, few: Levels) -> bool:
    """Whether a number with the `few` levels can be written with the `many`."""
    rest = iter(many)
    return all(level in rest for level in few)


def _merged(first: Levels, second: Levels, given: Assumptions) -> Levels:
    for many, few in ((second, first), (first, second)):
        if holds_all(many, few):
            return many
    xs, ys, merged = list(first), list(second), []
    while xs and ys:
        if xs[0] == ys[0]:
            del ys[0]
        elif _is_below(ys[0], xs[0], given):
            xs, ys = ys, xs
        elif not _is_below(xs[0], ys[0], given):
            raise UndecidedError(
                f"the order of the levels {xs[0]} and {ys[0]} is needed, "
                "and no assumption says which is lower"
            )
        merged.append(xs.pop(0))
    return (*merged, *xs, *ys)


def _is_below(x: Scalar, y: Scalar, given: Assumptions) -> bool:
    return x < y if type(x) is type(y) is fmpq else given.implies(compare(x, "<", y))


def flanks_of(points: Sequence[Scalar]) -> list[Sequence[Scalar]]:
    """The left and right of μ and then of ν, each from its foot to its shoulder."""
    size = len(points) // 4
    return [points[k * size : (k + 1) * size][:: -1 if k % 2 else 1] for k in range(4)]


def points_of(flanks: Iterable[Sequence[Scalar]]) -> tuple[Scalar, ...]:
    """The inverse of `flanks_of`."""
    return tuple(chain.from_iterable(x[:: -1 if k % 2 else 1] for k, x in enumerate(flanks)))


def refined(flank: Sequence[Scalar], own: Levels, wanted: Levels) -> list[Scalar]:
    """The flank's points at the `wanted` levels, which include its `own`, by interpolation.

    >>> refined([fmpq(0), fmpq(1), fmpq(5)], (fmpq(1, 2),), (fmpq(1, 2), fmpq(3, 4)))
    [0, 1, 3, 5]
    """
    heights, passed = (ZERO, *own, ONE), 0
    points = [flank[0]]
    for level in wanted:
        if level == heights[passed + 1]:
            passed += 1
        around = slice(passed, passed + 2)
        points.append(_between(flank[around], heights[around], level))
    return [*points, flank[-1]]


def at_levels(points: Sequence[Scalar], own: Levels, wanted: Levels) -> Sequence[Scalar]:
    """All the points of a number, with each of its flanks `refined`."""
    if own == wanted:
        return points
    return points_of(refined(x, own, wanted) for x in flanks_of(points))


def needed(flanks: Sequence[Sequence[Scalar]], levels: Levels) -> list[int]:
    """The positions of the points that the graph needs: both ends, and where any flank bends."""
    heights, kept = (ZERO, *levels, ONE), [0]
    for k in range(1, len(levels) + 1):
        low, high = heights[kept[-1]], heights[k + 1]
        if low != high and not all(
            _is_same(x[k], _between((x[kept[-1]], x[k + 1]), (low, high), heights[k]))
            for x in flanks
        ):
            kept.append(k)
    return [*kept, len(levels) + 1]


def _between(ends: Sequence[Scalar], heights: Sequence[Scalar], level: Scalar) -> Scalar:
    (start, end), (low, high) = ends, heights
    if level == low or start == end:
        return start
    return scalar(start + (end - start) * ((level - low) / (high - low)))


def _is_same(x: Scalar, y: Scalar) -> bool:
    gap = scalar(x - y)
    return bool((gap if type(gap) is fmpq else gap.cancel()) == 0)
