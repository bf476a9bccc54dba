"""The range of an integral, with what is known there."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

from exactif.exact.assumptions import Assumptions
from exactif.exact.choices import compare, replaced
from exactif.exact.constants import constant_sign
from exactif.indices.signs import is_positive
from exactif.lazy import sympy


class UnsettledError(Exception):
    """A step of an argument could not be proved, so another way must be tried."""


class OpenSignError(Exception):
    """The integral depends on the sign of a formula that the assumptions leave open."""

    def __init__(self, value: Any) -> None:
        self.value = value


class Span(NamedTuple):
    variable: Any
    low: Any
    high: Any
    given: Assumptions

    @property
    def limits(self) -> tuple[Any, Any, Any]:
        return self.variable, self.low, self.high

    @property
    def is_finite(self) -> bool:
        return not (self.low.is_infinite or self.high.is_infinite)

    @property
    def inside(self) -> Assumptions:
        """What is known between the ends, which must be in order."""
        ends = [(self.low, self.variable), (self.variable, self.high)]
        facts = (x < y for x, y in ends if not (x.is_infinite or y.is_infinite))
        return self.given | Assumptions(tuple(facts))

    @property
    def middle(self) -> Any:
        """A point between the ends."""
        if self.is_finite:
            return (self.low + self.high) / 2
        if self.low.is_infinite:
            return sympy.S.Zero if self.high.is_infinite else self.high - 1
        return self.low + 1

    def surrounds(self, point: Any) -> bool:
        """Whether the point lies strictly between the ends."""
        pairs = ((self.low, point), (point, self.high))
        return all(x.is_infinite or y.is_infinite or self.sign(y - x) > 0 for x, y in pairs)

    def halves(self, point: Any) -> tuple[Span, Span]:
        return self._replace(high=point), self._replace(low=point)

    def assuming(self, *facts: Any) -> Span:
        return self._replace(given=self.given | Assumptions(facts))

    def ends(self, value: Any) -> tuple[Any, Any]:
        """The value at the low end and at the high one."""
        low, high = (replaced(value, {self.variable: end}).expand() for end in self.limits[1:])
        return low, high

    def slope(self, value: Any) -> Any | None:
        """The slope of a value that is linear in the variable; otherwise None."""
        if value == self.variable:
            return sympy.S.One
        if not value.is_polynomial(self.variable):
            return None
        slope = value.diff(self.variable)
        return None if slope.has(self.variable) else slope

    def positive(self, value: Any) -> bool:
        return is_positive(value, self.given)

    def nonnegative(self, value: Any) -> bool:
        return is_positive(value, self.given, or_zero=True)

    def positive_between(self, start: Any, end: Any) -> bool:
        """Whether a line with these values at the ends is positive inside."""
        return self.nonnegative(start) and self.nonnegative(end) and self.positive(start + end)

    def sign(self, value: Any) -> int:
        """The sign of a real formula without the variable.

        Where that is open, an `OpenSignError` names a factor to split on.
        """
        if value.has(sympy.nan, sympy.zoo, sympy.I):
            raise UnsettledError
        if value.is_number:
            if (side := constant_sign(value)) is None:
                raise UnsettledError
            return side
        if value.func is sympy.exp:
            return 1
        for side in (1, -1):
            if self.positive(side * value):
                return side
        value = sympy.factor(value) if value.is_Add else value
        if value.is_Mul:
            return math.prod(map(self.sign, value.args))
        if value.is_Pow and value.exp.is_Rational:
            side = self.sign(value.base)
            if (side == 0 and value.exp < 0) or (side < 0 and not value.exp.is_Integer):
                raise UnsettledError
            return abs(side) if value.exp.is_even else side
        if self.given.implies(compare(value, "==")):
            return 0
        raise OpenSignError(value)
