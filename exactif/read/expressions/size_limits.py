"""Keeps short text such as `9^9^9^9` from growing into a value that exhausts time or memory."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import comb, prod
from typing import Any

from flint import fmpq

from exactif import limits
from exactif.errors import InputError
from exactif.exact.rationals import rational
from exactif.exact.scalars import Scalar, is_expression, scalar
from exactif.lazy import sympy
from exactif.numbers.fuzzy_number import PointNumber

_MOST_BITS = limits.DIGITS * 10 // 3
_LARGEST_POWERS = 20
_MOST_BITS_UNDER_A_ROOT = 2_000  # SymPy looks for square factors, which is slow beyond this


def bounded(value: Any) -> Any:
    """A computed value in its usual form, if it is within the limits."""
    if isinstance(value, PointNumber):
        _check_bits(max(map(_bits, value.scalars)))
        for point in filter(is_expression, value.scalars):
            check_operands(list(_alternatives(point)))
    elif type(value) is fmpq:
        _check_bits(value.height_bits())
    elif is_expression(value):
        for power in value.atoms(sympy.Pow):
            check_exponent(power.exp)
        _check_bits(_bits(value))
        check_operands(value.args if value.is_Mul else ())
        return scalar(value)
    return value


class Growth:
    """Counts the digits that the powers in one text create."""

    def __init__(self) -> None:
        self._bits = fmpq(0)

    def check_power(self, base: Scalar, exponent: Scalar) -> None:
        """Refuse a power that is too large, before it is computed."""
        if type(base) is not fmpq or type(exponent) is not fmpq or exponent.q > 1:
            check_exponent(exponent)
        if type(exponent) is not fmpq:
            return
        if exponent.q > limits.ROOT:
            raise InputError(
                f"this root is too large: the denominator of an exponent is at most "
                f"{limits.ROOT:,}, which allows four decimals"
            )
        room = _MOST_BITS_UNDER_A_ROOT * limits.POWER // max(int(exponent.q), limits.POWER)
        if exponent.q > 1 and _bits(base) > room:
            raise InputError("this root is too large to simplify exactly")
        bits = max(1, _bits(base) - 1) * abs(exponent)
        _check_bits(bits)
        self._bits += bits
        if self._bits > _LARGEST_POWERS * _MOST_BITS:
            most = _LARGEST_POWERS * limits.DIGITS
            raise InputError(f"the powers together are over the limit of {most:,} digits")


def check_exponent(exponent: Scalar) -> None:
    if is_expression(exponent) and not exponent.is_number:
        exponent = exponent.as_coeff_Add()[0]
    if abs(exponent) > limits.POWER:
        raise InputError(f"the exponent is over the limit of {limits.POWER:,}")


def check_operands(operands: Sequence[Scalar]) -> None:
    """Refuse too many symbolic operands.

    SymPy takes quadratic time to build a product, or to compare the operands of a maximum.
    """
    if sum(map(is_expression, operands)) > limits.OPERANDS:
        raise InputError(
            f"a symbolic product, max or min is over the limit of {limits.OPERANDS} operands"
        )


def _alternatives(value: Any) -> Iterator[Any]:
    """The operands of every maximum and minimum. Each product of IF numbers multiplies them."""
    for part in sympy.preorder_traversal(value):
        if isinstance(part, (sympy.Max, sympy.Min)):
            yield from part.args


def check_expansion(value: Any) -> Any:
    """The value, unless it is a formula like `(a + b + c)^1000`, which solving multiplies out."""
    if is_expression(value):
        atoms: set[Any] = set()
        terms, degree = _expanded(value, atoms)
        if terms > limits.TERMS and degree > 1 and _monomials(len(atoms), degree) > limits.TERMS:
            raise InputError(
                f"multiplied out, this formula is over the limit of {limits.TERMS:,} terms"
            )
    return value


def _expanded(value: Any, atoms: set[Any]) -> tuple[int, int]:
    """Upper bounds on the terms and the degree; `atoms` gathers what the polynomial is in."""
    if value.is_Rational:
        return 1, 0
    if value.is_Add or value.is_Mul:
        terms, degrees = zip(*(_expanded(part, atoms) for part in value.args), strict=True)
        return (sum(terms), max(degrees)) if value.is_Add else (prod(terms), sum(degrees))
    if value.is_Pow and value.exp.is_Rational and abs(value.exp) >= 1:
        times = int(abs(value.exp))
        count, degree = _expanded(value.base, atoms)
        return _monomials(count - 1, times), degree * times
    for part in value.args:
        check_expansion(part)
    atoms.add(value)
    return 1, 1


def _monomials(unknowns: int, degree: int) -> int:
    """The number of monomials up to a degree. Above the limit, the count need not be exact."""
    most = limits.TERMS
    return min(comb(min(unknowns, most) + min(degree, most), min(degree, most)), most + 1)


def _bits(value: Scalar) -> int:
    if type(value) is fmpq:
        return value.height_bits()
    return max((rational(x).height_bits() for x in value.atoms(sympy.Rational)), default=1)


def _check_bits(bits: Any) -> None:
    if bits > _MOST_BITS:
        raise InputError(f"the result is over the limit of {limits.DIGITS:,} digits")
