"""Real algebraic numbers: roots of integer polynomials, compared and signed exactly.

A `Real` is an `fmpq` when it is rational and an `Algebraic` otherwise. The two kinds compare with
the usual operators. Polynomials are FLINT's, with integer or rational coefficients.

>>> (root,) = real_roots(fmpz_poly([-2, 0, 1]), low=fmpq(0))
>>> fmpq(7, 5) < root < fmpq(3, 2), sign_at(fmpz_poly([-3, 2]), root), to_sympy(root)
(True, -1, sqrt(2))
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import lru_cache, total_ordering
from typing import Any, TypeAlias

from flint import fmpq, fmpq_poly, fmpz_poly

from exactif.errors import InputError, UndecidedError
from exactif.exact.enclosures import bounds
from exactif.exact.isolation import isolating_intervals, most_roots, root_bound, widened
from exactif.exact.rationals import ZERO, abridged, binary_exponent, rational, sign_of
from exactif.exact.scalars import Scalar, public, scalar
from exactif.lazy import sympy

Polynomial: TypeAlias = fmpz_poly | fmpq_poly

_MOST_BITS_UNDER_A_ROOT = 2_000  # SymPy looks for square factors, which is slow beyond this


@total_ordering
class Algebraic:
    """The one root of `polynomial` between `low` and `high`. Get one from `real_roots`.

    The polynomial is irreducible and primitive, of degree 2 or more, and its leading coefficient is
    positive. The number never changes, but its interval narrows as questions require.
    """

    __slots__ = ("high", "low", "polynomial")

    def __init__(self, polynomial: fmpz_poly | list[Any], low: fmpq, high: fmpq) -> None:
        self.polynomial = fmpz_poly(polynomial)
        self.low, self.high = low, high

    def narrow(self, halvings: int = 1) -> None:
        low, high = self.low, self.high
        rising = self.polynomial(low) < 0
        for _ in range(halvings):
            middle = (low + high) / 2
            low, high = (middle, high) if (self.polynomial(middle) < 0) == rising else (low, middle)
        self.low, self.high = low, high

    def sharpen(self) -> None:
        """Narrow the interval by a Newton step if a sign change confirms it, else by bisection."""
        polynomial, low, high = self.polynomial, self.low, self.high
        middle, bits = (low + high) / 2, max(8, -binary_exponent(high - low))
        unit = fmpq(1, 2 ** (bits * 3 // 2))
        if slope := polynomial.derivative()(middle):
            guess = ((middle - polynomial(middle) / slope) / unit).floor() * unit
            below, above = guess - unit, guess + 2 * unit
            if low < below and above < high and polynomial(below) * polynomial(above) < 0:
                self.low, self.high = below, above
                return
        self.narrow(8)

    def images(self, polynomial: Polynomial) -> Iterator[tuple[fmpq, fmpq]]:
        """Ever closer bounds on the polynomial's value at this root, by the mean value theorem."""
        slopes: list[Any] = polynomial.derivative().coeffs()
        steepness = type(polynomial)(list(map(abs, slopes)))
        while True:
            size = fmpq(max((self.high * 256).ceil(), -(self.low * 256).floor()), 256)
            value, error = polynomial(self.low), steepness(size) * (self.high - self.low)
            yield value - error, value + error
            self.sharpen()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Algebraic) or self.polynomial != other.polynomial:
            return False
        low, high = max(self.low, other.low), min(self.high, other.high)
        return low < high and (self.polynomial(low) < 0) != (self.polynomial(high) < 0)

    def __lt__(self, other: Real | int) -> bool:
        if self == other:
            return False
        while True:
            low, high = enclosure(other if isinstance(other, Algebraic) else fmpq(other))
            if self.high <= low or high <= self.low:
                return self.high <= low
            wider = other if high - low > self.high - self.low else self
            assert isinstance(wider, Algebraic)
            wider.narrow(4)

    def __hash__(self) -> int:
        return hash(tuple(self.polynomial.coeffs()))

    def __reduce__(self) -> tuple[Any, ...]:
        return Algebraic, (self.polynomial.coeffs(), self.low, self.high)

    def __repr__(self) -> str:
        return f"Algebraic({self.polynomial.coeffs()}, {self.low}, {self.high})"


Real: TypeAlias = fmpq | Algebraic


def enclosure(x: Real) -> tuple[fmpq, fmpq]:
    """Rationals with `low <= x <= high`."""
    return (x.low, x.high) if isinstance(x, Algebraic) else (x, x)


def rational_between(low: Real | None, high: Real | None) -> fmpq:
    """A rational strictly between the two, where None is an infinite end."""
    if low is None:
        return ZERO if high is None else fmpq(enclosure(high)[0].floor() - 1)
    if high is None:
        return fmpq(enclosure(low)[1].ceil() + 1)
    if not low < high:
        raise ValueError("the interval is empty")
    while enclosure(low)[1] >= enclosure(high)[0]:
        for end in low, high:
            if isinstance(end, Algebraic):
                end.narrow()
    return (enclosure(low)[1] + enclosure(high)[0]) / 2


def real_roots(
    polynomial: Polynomial, low: Real | None = None, high: Real | None = None
) -> list[Real]:
    """The distinct roots strictly between `low` and `high`, in order. A constant has none."""
    return sorted(root for root, _ in roots_with_multiplicity(polynomial, low, high))


def roots_with_multiplicity(
    polynomial: Polynomial, low: Real | None = None, high: Real | None = None
) -> list[tuple[Real, int]]:
    """As `real_roots`, but as pairs (root, multiplicity) and in no particular order."""
    integral = _integral(polynomial)
    if integral.degree() < 1:
        return []
    found: list[tuple[Real, int]] = []
    if integral.degree() == 1:
        found.append((fmpq(-integral[0], integral[1]), 1))
    else:
        bound = root_bound(integral)
        start = -bound if low is None else max(-bound, enclosure(low)[0])
        end = bound if high is None else min(bound, enclosure(high)[1])
        if start < end and most_roots(integral, *(around := widened(start, end))):
            for factor, times in integral.factor()[1]:
                found += [(root, times) for root in _roots_of_irreducible(factor, *around)]
    return [(x, n) for x, n in found if (low is None or low < x) and (high is None or x < high)]


def _roots_of_irreducible(factor: fmpz_poly, start: fmpq, end: fmpq) -> list[Real]:
    if factor.degree() == 1:
        return [fmpq(-factor[0], factor[1])]
    return [Algebraic(factor, *ends) for ends in isolating_intervals(factor, start, end)]


def sign_at(polynomial: Polynomial, x: Real) -> int:
    """The sign of the polynomial's value at x: -1, 0 or 1."""
    if not x or polynomial.degree() < 1:
        return sign_of(polynomial[0])
    if not isinstance(x, Algebraic):
        return sign_of(polynomial(x))
    images = x.images(polynomial)
    low, high = next(images)
    if low.p <= 0 <= high.p and _integral(polynomial).gcd(x.polynomial).degree() > 0:
        return 0
    while low.p <= 0 <= high.p:
        low, high = next(images)
    return sign_of(low)


def sign_after(polynomial: Polynomial, x: Real | None) -> int:
    """The sign that the polynomial has just to the right of x, where None is minus infinity."""
    if x is None:
        return sign_of(polynomial.leading_coefficient()) * (-1 if polynomial.degree() % 2 else 1)
    while not (sign := sign_at(polynomial, x)) and polynomial.degree() > 0:
        polynomial = polynomial.derivative()
    return sign


def _integral(polynomial: Polynomial) -> fmpz_poly:
    return polynomial.numer() if isinstance(polynomial, fmpq_poly) else polynomial


def to_sympy(x: Real) -> Scalar:
    """The number in SymPy: a rational, a formula with a square root if short, or a `CRootOf`."""
    if not isinstance(x, Algebraic):
        return public(x)
    if x.polynomial.degree() == 2:
        c, b, a = x.polynomial.coeffs()
        if (discriminant := b * b - 4 * a * c).bit_length() <= _MOST_BITS_UNDER_A_ROOT:
            side = 1 if x > fmpq(-b, 2 * a) else -1
            with suppress(ValueError):  # SymPy 1.14 fails on a few roots, as that of 10^196 + 4
                radical = sympy.sqrt(int(discriminant))
                return public(fmpq(-b, 2 * a)) + public(fmpq(side, 2 * a)) * radical
    return _root_of(x)


@lru_cache(maxsize=16)  # the end of one piece is the start of the next
def _root_of(x: Algebraic) -> Scalar:
    coefficients = [int(c) for c in reversed(x.polynomial.coeffs())]
    start, end = widened(min(-root_bound(x.polynomial), x.low), x.high)
    index = sum(root < x for root in _roots_of_irreducible(x.polynomial, start, end))
    return sympy.CRootOf(sympy.Poly(coefficients, sympy.Symbol("x")), index)


def approximation(x: Real, digits: int) -> fmpq:
    """A rational that agrees with x to so many significant digits."""
    while isinstance(x, Algebraic) and (x.high - x.low) * 10**digits > abs(x.low):
        x.sharpen()
    return enclosure(x)[0]


def from_sympy(value: Scalar) -> Real:
    """The number that a constant expression stands for; an `InputError` unless it is algebraic.

    >>> from_sympy(scalar("sqrt(2) + sqrt(3)")).polynomial.coeffs()
    [1, 0, -10, 0, 1]
    """
    if type(value := scalar(value)) is fmpq:
        return value
    factor, root = value.as_coeff_Mul()
    if isinstance(root, sympy.CRootOf):
        unscaled = _from_poly(root.poly)
        roots = real_roots(unscaled(fmpq_poly([0, 1 / rational(factor)])))
        return roots[root.index if factor > 0 else -1 - root.index]
    if not (value.is_number and value.is_extended_real and value.is_algebraic):
        raise InputError(f"{abridged(str(value))} is not a real algebraic number")
    polynomial = _from_poly(sympy.minimal_polynomial(value, polys=True))
    return root_within(polynomial, filter(None, (bounds(value, 2**n) for n in range(7, 20))))


def _from_poly(polynomial: Any) -> fmpq_poly:
    return fmpq_poly([rational(c) for c in reversed(polynomial.all_coeffs())])


def root_within(polynomial: Polynomial, intervals: Iterable[tuple[fmpq, fmpq]]) -> Real:
    """The polynomial's root that lies in all the closed `intervals`, which shrink towards it."""
    roots = real_roots(polynomial)
    for low, high in intervals:
        if len(roots := [root for root in roots if not (root < low or root > high)]) == 1:
            return roots[0]
    raise UndecidedError("an algebraic number could not be told from the other roots")
