"""Any formula as a quotient of FLINT polynomials, to cancel and factor it quickly."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from flint import fmpq, fmpq_mpoly_ctx

from exactif import watch
from exactif.errors import UndecidedError
from exactif.exact.quotients import Quotient, read_quotient
from exactif.exact.scalars import Scalar, public
from exactif.lazy import sympy

_MOST_TERMS = 1_000_000
MOST_TERMS_TO_SPELL = 2_000


class RationalForm(NamedTuple):
    """A formula as `above / below`, two polynomials in `unknowns` without a common factor.

    Any part that is not a sum, a product or a whole power counts as one unknown.
    """

    unknowns: tuple[Any, ...]
    above: Any
    below: Any

    @classmethod
    def of(cls, value: Scalar, *, every_power: bool = False) -> RationalForm:
        """Convert a formula. A power with a long expansion stays one unknown, unless `every_power`.

        Raises `ZeroDivisionError`, or `UndecidedError` for an expansion that is far too long.

        >>> a = sympy.Symbol("a")
        >>> quotient = RationalForm.of((a**2 - 1) / (a + 1))
        >>> quotient.expression(quotient.above), quotient.below
        (a - 1, 1)
        """
        unknowns = tuple(sorted(set(_unknowns(value, every_power)), key=sympy.default_sort_key))
        ring = fmpq_mpoly_ctx.get(("x", max(1, len(unknowns))))
        one = ring.constant(1)
        known = {x: _Bounded(each, one) for x, each in zip(unknowns, ring.gens(), strict=False)}
        quotient = read_quotient(value, lambda x: _Bounded(ring.constant(x), one), known)
        return cls(unknowns, quotient.numerator, quotient.denominator)

    def expression(self, polynomial: Any) -> Scalar:
        return sympy.Add(*sympy_terms(polynomial, self.unknowns))

    def factors(self) -> tuple[Any, list[tuple[Any, int]]]:
        """The constant factor, and each irreducible factor with its signed exponent."""
        (top, above), (bottom, below) = self.above.factor(), self.below.factor()
        return top / bottom, [(x, int(n)) for x, n in above] + [(x, -int(n)) for x, n in below]


def sympy_terms(polynomial: Any, unknowns: Sequence[Scalar]) -> list[Scalar]:
    """The terms of a FLINT polynomial in these unknowns."""
    return [
        sympy.Mul(
            public(fmpq(c)), *(x ** int(n) for x, n in zip(unknowns, powers, strict=False) if n)
        )
        for powers, c in polynomial.terms()
    ]


class _Bounded(Quotient[Any]):
    """A `Quotient` that refuses a huge product or power, since FLINT cannot be interrupted."""

    @staticmethod
    def times(x: Any, y: Any) -> Any:
        watch.checkpoint()
        if len(x) * len(y) > _MOST_TERMS:
            _check_size(x.total_degree() + y.total_degree(), x + y)
        return x * y

    def __pow__(self, exponent: int) -> _Bounded:
        above, below = (self.numerator, self.denominator)[:: 1 if exponent > 0 else -1]
        if below.is_zero():
            raise ZeroDivisionError
        for x in above, below:
            if len(x) > 1 and math.comb(len(x) + abs(exponent) - 1, len(x) - 1) > _MOST_TERMS:
                _check_size(x.total_degree() * abs(exponent), x)
        return _Bounded(above ** abs(exponent), below ** abs(exponent))


def _check_size(degree: Any, sample: Any) -> None:
    variables = sum(each > 0 for each in sample.degrees())
    if math.comb(int(degree) + variables, variables) > _MOST_TERMS:
        raise UndecidedError(f"a formula expands to more than {_MOST_TERMS:,} terms")


def _unknowns(value: Any, every_power: bool) -> Iterator[Any]:
    is_whole_power = value.is_Pow and value.exp.is_Integer
    if value.is_Add or value.is_Mul or (is_whole_power and (every_power or _is_short(value))):
        for part in value.args:
            yield from _unknowns(part, every_power)
    elif not value.is_Rational:
        yield value


def _is_short(power: Any) -> bool:
    exponent, symbols = abs(int(power.exp)), len(power.base.free_symbols)
    terms = math.comb(exponent + symbols, exponent)
    return exponent <= 2 or not power.base.args or terms <= MOST_TERMS_TO_SPELL
