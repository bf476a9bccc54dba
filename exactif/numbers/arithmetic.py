"""The standard arithmetic: end points combine, w is the minimum and u the maximum."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Sequence

from flint import fmpq

from exactif.errors import InputError, UndecidedError
from exactif.exact.assumptions import NO_ASSUMPTIONS, Assumptions
from exactif.exact.choices import compare
from exactif.exact.scalars import Scalar, are_rational, public
from exactif.numbers.rules import Parameters

Points = Sequence[Scalar]
"""A number's points: those of μ from left to right, and then those of ν."""


def negate(x: Parameters) -> Parameters:
    return Parameters(-x.a4, -x.a3, -x.a2, -x.a1, -x.b4, -x.b3, -x.b2, -x.b1, x.w, x.u)


def mirrored(points: Points) -> tuple[Scalar, ...]:
    """The points of μ in reverse order, and then those of ν in reverse order."""
    half = len(points) // 2
    return (*points[half - 1 :: -1], *points[: half - 1 : -1])


def _product(x: Points, y: Points, given: Assumptions) -> Points:
    """The usual approximation: the exact product of the cuts at the corners, and straight sides."""
    points: list[Scalar] = [None] * len(x)
    for ends in enumerate(mirrored(range(len(x)))):
        if ends[0] < ends[1]:
            corners = [x[i] * y[j] for i in ends for j in ends]
            points[ends[0]], points[ends[1]] = given.minimum(corners), given.maximum(corners)
    return points


def _quotient(x: Points, y: Points, given: Assumptions) -> Points:
    half = len(y) // 2
    low, high = given.minimum((y[0], y[half])), given.maximum((y[half - 1], y[-1]))
    if not given.implies(compare(low, ">") | compare(high, "<")):
        if given.at_most(low, 0) and given.at_most(0, high):
            raise InputError("the divisor's support contains zero")
        raise UndecidedError(f"division needs the assumption {low} > 0 or {high} < 0")
    return _product(x, [1 / point for point in mirrored(y)], given)


ON_POINTS: dict[str, Callable[[Points, Points, Assumptions], Iterable[Scalar]]] = {
    "+": lambda x, y, _: map(operator.add, x, y),
    "-": lambda x, y, _: map(operator.sub, x, mirrored(y)),
    "*": _product,
    "/": _quotient,
}
"""Each operation, on the points of two numbers at the same levels."""


def joint_heights(
    heights: Sequence[tuple[Scalar, ...]], given: Assumptions = NO_ASSUMPTIONS
) -> tuple[Scalar, ...]:
    """The least w and the greatest u of some pairs (w, u): the heights of any sum or product."""
    if heights.count(heights[0]) == len(heights):
        return heights[0]  # the usual case, and quicker to see than an order
    ws, us = zip(*heights, strict=True)
    if are_rational(ws + us):
        return min(ws), max(us)
    symbolic = (public(x) for x in ws + us if type(x) is not fmpq)
    given |= Assumptions(
        tuple(fact for x in symbolic for fact in (compare(x, ">="), compare(x, "<=", 1)))
    )
    return given.minimum(ws), given.maximum(us)
