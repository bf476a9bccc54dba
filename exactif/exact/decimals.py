"""Correctly rounded decimals of exact constants, rational or not."""

from __future__ import annotations

from flint import fmpq, fmpz

from exactif.exact.enclosures import PRECISIONS, bounds
from exactif.exact.rationals import ZERO, rational, round_decimal
from exactif.exact.scalars import Scalar, is_expression, scalar
from exactif.lazy import sympy


def is_constant(value: object) -> bool:
    """Whether the value is one finite real number, and so has a decimal."""
    if type(value) is fmpq:
        return True
    constant: Scalar = value
    return is_expression(value) and constant.is_number and bool(constant.is_real)


def rounded(value: Scalar, places: int) -> str:
    """The constant to so many decimal places.

    >>> rounded(scalar("(197 - sqrt(34309))/15"), 12)
    '0.784874140201'
    """
    if type(value) is fmpq or value.is_Rational:
        return round_decimal(rational(value), places)
    whole_digits = len(str(abs(_approximation(value, 15)).floor()))
    for guard in (10, 50, 500):
        centre = _approximation(value, whole_digits + places + guard + 5)
        error = fmpq(1, fmpz(10) ** (places + guard))
        if round_decimal(centre - error, places) == round_decimal(centre + error, places):
            break
    return round_decimal(centre, places)


def significant(value: Scalar, digits: int = 12) -> str:
    """The constant to so many significant digits, with an exponent if it is huge or tiny.

    >>> significant(fmpq(200, 7), 6), significant(fmpq(1, 3 * 10**20), 3)
    ('28.5714', '3.33e-21')
    >>> significant(fmpq(9999, 10**20), 3)
    '1.00e-16'
    """
    size = abs(value if type(value) is fmpq else _approximation(value, 30))
    if size == 0:
        return "0"
    exponent = len(str(size.p)) - len(str(size.q))
    exponent -= size < fmpq(10) ** exponent
    if -5 <= exponent < digits:
        return rounded(value, digits - 1 - exponent)
    mantissa = rounded(scalar(value / fmpq(10) ** exponent), digits - 1)
    if mantissa.lstrip("-").startswith("10"):  # 9.99... was rounded up
        mantissa, exponent = mantissa.replace("10", "1", 1), exponent + 1
    return f"{mantissa}e{exponent}"


def _approximation(value: Scalar, digits: int) -> fmpq:
    if isinstance(value.as_coeff_Mul()[1], sympy.CRootOf):  # SymPy's own isolation is far slower
        from exactif.exact import algebraic

        return algebraic.approximation(algebraic.from_sympy(value), digits)
    for guard in PRECISIONS:
        ends = bounds(value, 4 * digits + guard)
        if ends and (ends[1] - ends[0]) * 10**digits <= abs(ends[0]):
            return ends[0]
    if ends:  # zero, as far as bounds can tell
        return ZERO if ends[0] <= 0 <= ends[1] else ends[0]
    return rational(sympy.Rational(value.evalf(digits, maxn=10 * digits + 1000)))
