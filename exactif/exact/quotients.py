"""Quotients of FLINT's integer polynomials, in one symbol or several: arithmetic and reading."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from functools import reduce
from operator import add, mul
from typing import Any, Generic, TypeVar

from flint import fmpq, fmpz_mpoly, fmpz_poly

from exactif import limits
from exactif.errors import InputError
from exactif.exact.rationals import abridged
from exactif.exact.scalars import Scalar
from exactif.lazy import dataclass

Ring = TypeVar("Ring", fmpz_poly, fmpz_mpoly)
Same = TypeVar("Same", bound="Quotient[Any]")


@dataclass(frozen=True, slots=True)
class Quotient(Generic[Ring]):
    """A fraction in lowest terms, whose denominator has a positive leading coefficient."""

    numerator: Ring
    denominator: Ring

    @staticmethod
    def times(x: Any, y: Any) -> Any:
        return x * y

    @classmethod
    def of(cls: type[Same], numerator: Any, denominator: Any) -> Same:
        """The quotient of any two polynomials."""
        if denominator.is_zero():
            raise InputError("this divides by zero")
        common = numerator.gcd(denominator)
        if denominator.leading_coefficient() < 0:
            common = -common
        return cls(numerator // common, denominator // common)

    @property
    def parts(self) -> tuple[Ring, Ring]:
        return self.numerator, self.denominator

    @property
    def degree(self) -> int:
        return max(
            int(p.degree() if isinstance(p, fmpz_poly) else p.total_degree()) for p in self.parts
        )

    def __bool__(self) -> bool:
        return not self.numerator.is_zero()

    def __neg__(self: Same) -> Same:
        return type(self)(-self.numerator, self.denominator)

    def __add__(self: Same, other: Same) -> Same:
        (a, b), (c, d), times = self.parts, other.parts, self.times
        return self.of(a + c, b) if b == d else self.of(times(a, d) + times(c, b), times(b, d))

    def __sub__(self: Same, other: Same) -> Same:
        return self + -other

    def __mul__(self: Same, other: Same) -> Same:
        return self.of(*map(self.times, self.parts, other.parts))

    def __truediv__(self: Same, other: Same) -> Same:
        return self.of(*map(self.times, self.parts, other.parts[::-1]))

    def __pow__(self: Same, exponent: int) -> Same:
        if self.degree * abs(exponent) > limits.POWER:
            raise InputError(f"the degree is over the limit of {limits.POWER:,}")
        powers = self.numerator ** abs(exponent), self.denominator ** abs(exponent)
        return self.of(*(powers if exponent >= 0 else powers[::-1]))


def read_quotient(
    value: Scalar, constant: Callable[[fmpq], Same], symbols: Mapping[Any, Same]
) -> Same:
    """A scalar as a rational function of the symbols; an `InputError` if it is anything else.

    The keys of `symbols` are names, or any SymPy terms that are to count as unknowns.
    """
    if type(value) is fmpq:
        return constant(value)
    if value.is_Rational:
        return constant(fmpq(value.p, value.q))
    if value in symbols:
        return symbols[value]
    if value.is_Symbol and value.name in symbols:
        return symbols[value.name]
    if value.is_Add or value.is_Mul:
        parts = (read_quotient(part, constant, symbols) for part in value.args)
        return reduce(add if value.is_Add else mul, parts)
    if value.is_Pow and value.exp.is_Integer:
        return read_quotient(value.base, constant, symbols) ** int(value.exp)
    raise InputError(f"{abridged(str(value))} is not a rational function of {', '.join(symbols)}")


def divisors(value: Scalar) -> Iterator[Scalar]:
    """What the expression divides by as it is written, innermost first, even if it would cancel."""
    if type(value) is not fmpq:
        for part in value.args:
            yield from divisors(part)
        if value.is_Pow and value.exp.is_negative:
            yield value.base
