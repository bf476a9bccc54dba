"""Bounds found in floating point that hold in exact arithmetic.

Each sum is weakened by a bound on its rounding error: in whatever order n products of rounded
numbers are added, that is less than (n + 4)·2⁻⁵² times the sum of their sizes. The checker repeats
every bound exactly.

A box is one array: the columns' lower bounds, and then their upper bounds negated. So a larger
entry is always a tighter bound.
"""

from __future__ import annotations

import math
from array import array
from typing import NamedTuple

import numpy
from flint import fmpq

from exactif.lp.certificate import Packed
from exactif.lp.hints.relaxation import Array
from exactif.lp.integer.arrays import Arrays

ULP = 2.0**-52


def root_box(data: Arrays) -> Array:
    return numpy.concatenate([data.lower[: data.width], -data.upper[: data.width]])


class DualBound(NamedTuple):
    value: fmpq | None
    """A lower bound on the cost in the box: a float's exact value, or None for −∞."""
    multipliers: Array
    """The row multipliers that prove the value, as whole multiples of 1 / `denominator`."""
    denominator: int
    rates: Array
    """For each entry of a box, the least rise in cost for each unit away from that bound."""


class SafeBounds:
    """Turns any row multipliers, however inaccurate, into a valid bound by weak duality."""

    def __init__(self, data: Arrays) -> None:
        self._data, width = data, data.width
        self._row_lower, self._row_upper = data.lower[width:], data.upper[width:]
        self._least = numpy.where(self._row_upper < numpy.inf, -(2.0**60), 0.0)
        self._most = numpy.where(self._row_lower > -numpy.inf, 2.0**60, 0.0)
        self._column_errors = (numpy.bincount(data.columns, minlength=width) + 6) * ULP
        self._sum_error = (len(data.lower) + 8) * ULP

    def bound(self, box: Array, multipliers: Array, costs: Array) -> DualBound:
        """A lower bound on `costs·x` in the box. For zero costs, above 0 means infeasible."""
        data, width = self._data, self._data.width
        # Drop multipliers whose sign lacks a bound, and round the rest to one denominator.
        y = numpy.fmin(numpy.fmax(multipliers, self._least), self._most)
        shift = min(max(52 - math.frexp(abs(y).max(initial=0.0))[1], 0), 120)
        whole = numpy.rint(y * 2.0**shift)
        y = whole * 2.0**-shift
        products = data.entries * y[data.rows]
        reduced = costs - numpy.bincount(data.columns, products, width)
        sizes = abs(costs) + numpy.bincount(data.columns, abs(products), width)
        errors = sizes * self._column_errors
        low, high, lower, upper = reduced - errors, reduced + errors, box[:width], -box[width:]
        at_lower = numpy.fmin(low * lower, high * lower)
        at_upper = numpy.fmin(low * upper, high * upper)
        sides = numpy.where(y > 0, self._row_lower, self._row_upper)
        terms = numpy.concatenate([numpy.fmin(at_lower, at_upper), y * sides])
        terms[terms != terms] = 0.0  # a weight of exactly 0, times an infinite bound
        value = float(terms.sum() - self._sum_error * abs(terms).sum())
        exact = fmpq(*value.as_integer_ratio()) if math.isfinite(value) else None
        return DualBound(exact, whole, 1 << shift, numpy.concatenate([low, -high]))

    def packed(self, found: DualBound, sign: int) -> Packed:
        """The multipliers times the sign, by the rows' numbers in the certificate."""
        used = found.multipliers.nonzero()[0]
        numerators = (sign * found.multipliers[used]).astype(numpy.longlong)
        positions = array("i", self._data.numbers[used].tobytes())
        return Packed(positions, array("q", numerators.tobytes()), found.denominator)
