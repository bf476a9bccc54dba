"""The value of a linear expression with IF coefficients, in the standard arithmetic."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from enum import Enum
from operator import attrgetter, countOf, mul
from typing import TYPE_CHECKING, Any, NamedTuple

from flint import fmpq, fmpq_poly

from exactif.exact.rationals import ZERO
from exactif.exact.scalars import Scalar, scalar
from exactif.lp.vectors import activities
from exactif.numbers.arithmetic import joint_heights
from exactif.numbers.fuzzy_number import PointNumber
from exactif.numbers.if_number import IFNumber, point_number
from exactif.numbers.levels import Levels
from exactif.numbers.polygonal import levels_of, points_at, shaped

if TYPE_CHECKING:
    from exactif.exact.number_field import NumberField


class HeightRule(Enum):
    """Whose heights a sum takes its least w and greatest u from. Papers use both rules."""

    ALL_TERMS = "every coefficient"
    TERMS_IN_USE = "the coefficients of the amounts that are not zero"


class Columns(NamedTuple):
    """Several numbers, transposed: one sequence for each point. This makes weighted sums quick."""

    points: Sequence[Sequence[Scalar]]
    """For each point at the joint `levels`, its value in each number."""
    levels: Levels
    heights: tuple[Scalar, ...]
    """The least w and the greatest u."""


def side_by_side(values: Iterable[object]) -> Columns:
    """One or more crisp or IF values as `Columns`, at their joint levels."""
    levels: Levels = ()
    numbers: list[Any] = [x if type(x) is IFNumber else point_number(x) for x in values]
    if countOf(map(type, numbers), IFNumber) == len(numbers):  # as in nearly every large model
        rows = list(map(attrgetter("exact"), numbers))
    else:
        levels = levels_of(numbers)
        rows = [(*points_at(x, levels), *x.exact_heights) for x in numbers]
    *points, ws, us = zip(*rows, strict=True)
    return Columns(points, levels, joint_heights(list(zip(ws, us, strict=True))))


def linear_value(
    terms: Iterable[tuple[Any, Any]], rule: HeightRule, field: NumberField | None = None
) -> PointNumber:
    """The sum of coefficient × amount over the pairs. A constant is a term with the amount 1.

    Either may be a scalar or an IF number. With a `field`, the amounts are its elements.

    >>> terms = [(IFNumber((1, 2, 4)), fmpq(-2)), (IFNumber((0, 1, 2), w=0.5), ZERO)]
    >>> print(linear_value(terms, HeightRule.TERMS_IN_USE))
    (-8, -4, -2; -8, -4, -2)
    >>> linear_value(terms, HeightRule.ALL_TERMS).w
    1/2
    """
    kept: list[tuple[Any, Any]] = [
        (point_number(a), x) for a, x in terms if rule is HeightRule.ALL_TERMS or x != 0
    ]
    if not kept or not (field or all(type(x) is fmpq for _, x in kept)):
        products: list[Any] = [a * x for a, x in kept]
        return sum(products, IFNumber.crisp(ZERO))
    # A negative amount reverses its coefficient's points; after that, like points add up.
    turned = [(-a, -x) if (field.sign(x) if field else x) < 0 else (a, x) for a, x in kept]
    numbers, sizes = zip(*turned, strict=True)
    columns, levels, heights = side_by_side(numbers)
    if field:
        points = [field.scalar(sum(map(mul, column, sizes), fmpq_poly())) for column in columns]
    else:
        points = activities((dict(enumerate(column)) for column in columns), sizes)
    return shaped(map(scalar, points), levels, heights)
