"""Rational functions of one symbol, on FLINT's integer polynomials, to and from SymPy."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cmp_to_key, lru_cache
from typing import Any

from flint import fmpq, fmpq_poly, fmpz_poly

from exactif.errors import InputError
from exactif.exact import algebraic
from exactif.exact.algebraic import Algebraic, Real
from exactif.exact.quotients import Quotient, read_quotient
from exactif.exact.scalars import Scalar, public, scalar
from exactif.lazy import sympy

UNIT = fmpz_poly([1])


@dataclass(frozen=True, slots=True)
class RationalFunction(Quotient[fmpz_poly]):
    """A quotient of polynomials in one symbol.

    >>> t = scalar("t")
    >>> function = RationalFunction.from_sympy(1 / (t - 1) - 2 / (t**2 - 1), "t")
    >>> function.to_sympy(t), function.at(fmpq(1, 2))
    (1/(t + 1), 2/3)
    """

    @staticmethod
    def constant(value: fmpq) -> RationalFunction:
        return RationalFunction(fmpz_poly([value.p]), fmpz_poly([value.q]))

    @staticmethod
    def from_sympy(value: Scalar, name: str) -> RationalFunction:
        """The function of the named symbol; an `InputError` if the value is anything else."""
        return read_quotient(value, RationalFunction.constant, {name: _IDENTITY})

    def __reduce__(self) -> tuple[Any, ...]:
        return _from_coefficients, (self.numerator.coeffs(), self.denominator.coeffs())

    def at(self, x: Real, spelling: Scalar | None = None) -> Scalar:
        """The value at x; a polynomial in x if x is irrational. A pole is an `InputError`.

        `spelling` is x in SymPy, if the caller has it.
        """
        if not algebraic.sign_at(self.denominator, x):
            raise InputError("this divides by zero")
        if not isinstance(x, Algebraic):
            return self.numerator(x) / self.denominator(x)
        modulus = fmpq_poly(x.polynomial)
        _, inverse, _ = fmpq_poly(self.denominator).xgcd(modulus)
        remainder = (inverse * self.numerator) % modulus
        if remainder.degree() < 1:
            return remainder[0]
        point = algebraic.to_sympy(x) if spelling is None else spelling
        terms = (public(c) * point**k for k, c in enumerate(remainder.coeffs()))
        return scalar(sympy.expand(sympy.Add(*terms)))

    def sign_at(self, x: Real) -> int:
        """The sign of the value at x: -1, 0 or 1. It is 0 at a pole too."""
        return algebraic.sign_at(self.numerator, x) * algebraic.sign_at(self.denominator, x)

    def to_sympy(self, symbol: Scalar) -> Scalar:
        """A scalar: an expanded polynomial, or a quotient of two with integer coefficients."""
        top, bottom = self.numerator, self.denominator
        if self.degree == 0:
            return fmpq(top[0], bottom[0])
        if bottom.degree() == 0:
            return _sum(fmpq_poly(top, bottom[0]).coeffs(), symbol)
        if top.leading_coefficient() < 0 and bottom[0] < 0 and bottom.degree() == 1:
            top, bottom = -top, -bottom  # 1/(2 - t) reads better than -1/(t - 2)
        return _quotient(_sum(top.coeffs(), symbol), _sum(bottom.coeffs(), symbol))

    def factored(self, symbol: Scalar) -> Scalar:
        """For display: a product of powers of irreducible factors, as papers print it."""
        (top, above), (bottom, below) = self.numerator.factor(), self.denominator.factor()
        powers = [(factor, -times) for factor, times in below] + above
        if len(powers) < 2 and all(abs(times) == 1 for _, times in powers):
            return self.to_sympy(symbol)
        constant, factors = fmpq(top, bottom), []
        for factor, times in powers:
            takes_the_minus = constant < 0 and times % 2 and factor[0] < 0
            sign = -1 if takes_the_minus else 1
            constant *= sign
            factors.append(_sum((sign * factor).coeffs(), symbol) ** times)
        return sympy.Mul(public(constant), *factors)


_IDENTITY = RationalFunction(fmpz_poly([0, 1]), UNIT)


def _from_coefficients(numerator: list[Any], denominator: list[Any]) -> RationalFunction:
    return RationalFunction(fmpz_poly(numerator), fmpz_poly(denominator))


def _sum(coefficients: Sequence[Any], symbol: Scalar) -> Scalar:
    """Σ coefficients[k]·symbol^k, as SymPy's operators would build it but ten times as fast."""
    constant = [public(fmpq(c)) for c in coefficients[:1] if c]
    # SymPy's slow comparisons mostly agree with this order, and so have little left to sort.
    rising = sorted((c, k) for k, c in enumerate(coefficients) if k and c)
    terms = [_term(c, _power(symbol, k)) for c, k in rising]
    return sympy.Add._from_args((*constant, *_in_order(terms)), True)


def _term(coefficient: Any, power: Scalar) -> Scalar:
    if coefficient == 1:
        return power
    return sympy.Mul._from_args((public(fmpq(coefficient)), power), True)


def _quotient(top: Scalar, bottom: Scalar) -> Scalar:
    if not (top.is_Add and bottom.is_Add):
        return top / bottom
    return sympy.Mul(*_in_order([top, sympy.Pow(bottom, -1, evaluate=False)]), evaluate=False)


def _in_order(arguments: list[Scalar]) -> list[Scalar]:
    return sorted(arguments, key=cmp_to_key(sympy.Basic.compare))


@lru_cache(maxsize=1024)
def _power(symbol: Scalar, exponent: int) -> Scalar:
    return symbol**exponent


def least_common_multiple(polynomials: Iterable[fmpz_poly]) -> fmpz_poly:
    multiple = UNIT
    for polynomial in polynomials:
        if not polynomial.is_one():
            multiple *= polynomial // polynomial.gcd(multiple)
    return multiple
