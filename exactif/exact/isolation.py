"""Isolation of real roots by Descartes' rule of signs and bisection (Collins and Akritas, 1976).

There is no checkpoint here: roots are also isolated to write up what a stopped solve has proved.
"""

from __future__ import annotations

from collections.abc import Iterator
from operator import ne

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

from exactif.exact.rationals import binary_exponent

_SHIFT = fmpz_poly([1, 1])


def root_bound(polynomial: fmpz_poly) -> fmpq:
    """A power of two above the size of every root, from Fujiwara's bound."""
    *rest, leading = map(fmpz.bit_length, polynomial.coeffs())
    exponents = ((bits - leading) // k + 1 for k, bits in enumerate(reversed(rest), 1))
    return fmpq(2) ** (max([0, *exponents]) + 1)


def widened(low: fmpq, high: fmpq) -> tuple[fmpq, fmpq]:
    """A slightly wider interval whose ends have few bits, which keeps later arithmetic cheap."""
    grid = fmpq(2) ** (8 - binary_exponent(high - low))
    return (low * grid).floor() / grid, (high * grid).ceil() / grid


def most_roots(polynomial: fmpz_poly, low: fmpq, high: fmpq) -> int:
    """A bound on the number of roots strictly between the two, which is exact if it is 0 or 1."""
    on_unit_interval = fmpq_poly(polynomial)(fmpq_poly([low, high - low])).numer()
    on_positive_axis = fmpz_poly(on_unit_interval.coeffs()[::-1])(_SHIFT)
    signs = [c > 0 for c in on_positive_axis.coeffs() if c]
    return sum(map(ne, signs, signs[1:]))


def isolating_intervals(
    irreducible: fmpz_poly, low: fmpq, high: fmpq
) -> Iterator[tuple[fmpq, fmpq]]:
    """In order, an interval round each root. With a degree of 2 or more, no end is a root.

    >>> list(isolating_intervals(fmpz_poly([-2, 0, 1]), fmpq(-4), fmpq(4)))
    [(-4, 0), (0, 4)]
    """
    pending = [(low, high)]
    while pending:
        start, end = pending.pop()
        count = most_roots(irreducible, start, end)
        if count == 1:
            yield start, end
        elif count:
            middle = (start + end) / 2
            pending += [(middle, end), (start, middle)]
