"""Exact multipliers of rows, from the floats that HiGHS gives."""

from __future__ import annotations

import math

from flint import fmpq

from exactif.lp.hints.relaxation import Array
from exactif.lp.integer.arrays import LARGEST


def _simple_fraction(value: float) -> fmpq | None:
    """A fraction with a small denominator that agrees with the value to 11 digits or so.

    The candidates are the convergents of its continued fraction.
    """
    rest, (p, q), (earlier_p, earlier_q) = value, (1, 0), (0, 1)
    while abs(rest) < LARGEST:
        whole = math.floor(rest)
        (p, q), (earlier_p, earlier_q) = (whole * p + earlier_p, whole * q + earlier_q), (p, q)
        if abs(p) * q > 10**9 and q > 1:
            break
        if abs(value * q - p) <= 1e-11 * abs(p) or rest == whole:
            return fmpq(p, q)
        rest = 1 / (rest - whole)
    return None


def simple_multipliers(numbers: Array, multipliers: Array) -> dict[int, fmpq] | None:
    """The multipliers as simple fractions, by the rows' numbers; None unless all are such."""
    used = abs(multipliers) > 1e-11 * abs(multipliers).max(initial=0.0)
    fractions = {}
    for i, y in zip(numbers[used].tolist(), multipliers[used].tolist(), strict=True):
        if (fraction := _simple_fraction(y)) is None:
            return None
        fractions[i] = fraction
    return fractions


def near_multipliers(numbers: Array, multipliers: Array) -> dict[int, fmpq]:
    """Exact multipliers near the floats: simple fractions if possible, else multiples of 2⁻⁵²."""
    used = multipliers.nonzero()[0]
    pairs = zip(numbers[used].tolist(), multipliers[used].tolist(), strict=True)
    simple = simple_multipliers(numbers, multipliers)
    return simple or {i: fmpq(round(y * 2**52), 2**52) for i, y in pairs}
