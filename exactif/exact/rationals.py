"""Rationals: the one place where other number types and decimal text become FLINT's `fmpq`."""

from __future__ import annotations

from decimal import Decimal
from numbers import Rational

from flint import fmpq, fmpz

from exactif import limits
from exactif.errors import InputError
from exactif.lazy import regex

ZERO = fmpq(0)
ONE = fmpq(1)

_DECIMAL = regex(r"([+-]?)([0-9]*)(?:\.([0-9]*))?(?:[eE]([+-]?)([0-9]+))?")


def sign_of(value: fmpq | fmpz) -> int:
    numerator = value.numerator  # comparing fractions takes five times as long
    return (numerator > 0) - (numerator < 0)


def binary_exponent(value: fmpq) -> int:
    """The logarithm to base 2 of a value's size, to within 1. The value is not 0."""
    return value.p.bit_length() - value.q.bit_length()


def parse_decimal(text: str) -> fmpq:
    """The exact value of a decimal spelling.

    >>> parse_decimal("6.1"), parse_decimal("-1e-3")
    (61/10, -1/1000)
    """
    match = _DECIMAL.fullmatch(text)
    if not match or not (match[2] or match[3]):
        raise InputError(f"{abridged(text)!r} is not a number")
    sign, whole, fraction, exponent_sign, exponent = match.groups("")
    if len(whole) + len(fraction) > limits.DIGITS:
        raise InputError(f"the number is over the limit of {limits.DIGITS:,} digits")
    shift = -len(fraction)
    if exponent := exponent.lstrip("0"):
        if len(exponent) > 9 or int(exponent) > limits.DECIMAL_EXPONENT:
            raise InputError(
                f"the exponent of {abridged(text)} is over the limit of {limits.DECIMAL_EXPONENT:,}"
            )
        shift += int(exponent_sign + exponent)
    digits = fmpz(whole + fraction)  # int() refuses more than 4,300 digits
    if sign == "-":
        digits = -digits
    return fmpq(digits, fmpz(10) ** -shift) if shift < 0 else fmpq(digits * fmpz(10) ** shift)


def rational(value: object) -> fmpq:
    """An exact rational from an int, Fraction, Decimal, SymPy rational, float or text.

    A float is read as its shortest decimal spelling.

    >>> rational(0.1), rational("3/4")
    (1/10, 3/4)
    """
    if isinstance(value, fmpq):
        return value
    if isinstance(value, bool):
        raise InputError(f"{value} is not a number")
    if isinstance(value, (int, fmpz)):
        return fmpq(value)
    if isinstance(value, str):
        return _parse_fraction(value)
    if isinstance(value, float):
        return parse_decimal(float.__repr__(value))
    if isinstance(value, Decimal):
        return parse_decimal(str(value))
    if isinstance(value, Rational):
        return fmpq(int(value.numerator), int(value.denominator))
    raise InputError(f"{abridged(repr(value))} is not a rational number")


def _parse_fraction(text: str) -> fmpq:
    numerator, slash, denominator = text.replace("−", "-").partition("/")
    try:
        value = parse_decimal(numerator.strip())
        return value / parse_decimal(denominator.strip()) if slash else value
    except ZeroDivisionError:
        raise InputError(f"{abridged(text)} divides by zero") from None


def round_decimal(value: fmpq, places: int) -> str:
    """The value to so many decimal places, correctly rounded, with halves away from zero.

    >>> round_decimal(fmpq(200, 7), 2), round_decimal(fmpq(-1, 8), 2)
    ('28.57', '-0.13')
    """
    scaled = (abs(value) * fmpz(10) ** places + fmpq(1, 2)).floor()
    digits = str(scaled).rjust(places + 1, "0")
    sign = "-" if value < 0 and scaled else ""
    return sign + (f"{digits[:-places]}.{digits[-places:]}" if places else digits)


def finite_decimal(value: fmpq) -> str | None:
    """The value's decimal spelling, or None if that never ends.

    >>> finite_decimal(fmpq(61, 10)), finite_decimal(fmpq(1, 3))
    ('6.1', None)
    """
    if value.q == 1:
        return str(value)
    places = value.q.bit_length()
    if fmpz(10) ** places % value.q:
        return None
    return round_decimal(value, places).rstrip("0")


def abridged(text: str, length: int = 40) -> str:
    """Text short enough to quote in a message."""
    return text if len(text) <= length else text[: length - 3] + "..."
