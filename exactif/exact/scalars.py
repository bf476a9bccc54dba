"""Scalars: an `fmpq` when the value is rational, and a SymPy expression otherwise.

The two kinds mix in arithmetic. `scalar` brings any value into this form, and `public` turns it
into the SymPy object that users see. Symbols carry no SymPy assumptions, so that they equal a
user's own `Symbol("t")`; exactif treats them as real, and matches them by name.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping
from decimal import Decimal
from numbers import Rational
from operator import countOf
from typing import Any, TypeAlias

from flint import fmpq, fmpz

from exactif import seam
from exactif.errors import InputError
from exactif.exact.rationals import abridged, rational
from exactif.lazy import sympy, sympy_loaded

Scalar: TypeAlias = Any
"""`fmpq | sympy.Expr`. SymPy is untyped, so the alias only documents."""

LEVEL = "r"
"""The name of the level in cuts and fuzziness functions."""

_NUMBER_TYPES = (int, fmpq, fmpz, float, Decimal, Rational)


def symbol_name(name: str) -> str:
    """The internal name of a symbol: λ is called `lam`, since `lambda` is a Python keyword."""
    return "lam" if name in ("lambda", "λ") else name


def written_name(name: str) -> str:
    """A symbol's name as a user writes it: the inverse of `symbol_name`."""
    return "lambda" if name == "lam" else name


def symbol(name: str) -> Scalar:
    return sympy.Symbol(symbol_name(name))


def is_expression(value: object) -> bool:
    return sympy_loaded() and isinstance(value, sympy.Expr)


def is_scalar(value: object) -> bool:
    """Whether the value is a number or an expression, as opposed to text or a fuzzy value."""
    return isinstance(value, _NUMBER_TYPES) or is_expression(value)


def are_rational(values: Collection[object]) -> bool:
    """Whether each value is an `fmpq`."""
    return countOf(map(type, values), fmpq) == len(values)


def scalar(value: object) -> Scalar:
    """A finite real scalar from a number, text or a SymPy expression.

    >>> scalar(6.1), scalar("5 - d/2")
    (61/10, 5 - d/2)
    """
    if type(value) is fmpq:
        return value
    if isinstance(value, str):
        return seam.read_scalar(value)
    if not is_expression(value):
        return rational(value)
    expression: Any = value
    if expression.has(sympy.Float):
        floats = expression.atoms(sympy.Float)
        expression = expression.xreplace({x: public(_from_float(x)) for x in floats})
    if expression.is_Rational:
        return fmpq(expression.p, expression.q)
    if expression.has(sympy.zoo, sympy.nan) or _is_unreal(expression):
        raise InputError(f"{abridged(str(expression))} is not a real number")
    if expression.has(sympy.oo, -sympy.oo) and expression.is_infinite:
        raise InputError("the value must be finite")
    return expression


def _is_unreal(expression: Any) -> bool:
    """Whether it is proved not to be real. SymPy's own float test only picks what to examine."""
    is_suspect = expression.is_number or expression.is_extended_real is False
    return is_suspect and seam.is_unreal(expression)


def _from_float(value: Any) -> fmpq:
    return rational(float(value) if value._prec <= 53 else str(value))


def public(value: Any) -> Any:
    """The value as users see it: an `fmpq` becomes a SymPy rational, in tuples too."""
    if type(value) is fmpq:
        return sympy.Rational.from_coprime_ints(int(value.p), int(value.q))
    if type(value) is tuple:
        return tuple(map(public, value))
    return value


def symbol_names(value: Any) -> frozenset[str]:
    """The names of the symbols in a scalar, or in anything else with `free_symbols`."""
    return frozenset(each.name for each in getattr(value, "free_symbols", ()))


def substitute(value: Scalar, point: Mapping[str, Scalar]) -> Scalar:
    """The scalar with the named symbols replaced, all at once."""
    if type(value) is fmpq:
        return value
    replacements = {s: public(point[s.name]) for s in value.free_symbols if s.name in point}
    try:
        return scalar(seam.replaced(value, replacements))
    except (TypeError, ValueError):  # SymPy met a comparison with something not real
        where = ", ".join(f"{name} = {given}" for name, given in replacements.items())
        raise InputError(f"{abridged(str(value))} has no real value at {where}") from None


def named_point(
    point: Mapping[Any, object] | None, keywords: Mapping[str, object]
) -> dict[str, Scalar]:
    """Values by symbol name, from a mapping keyed by names or symbols and from keywords."""
    given = {**(point or {}), **keywords}
    return {symbol_name(str(name)): scalar(value) for name, value in given.items()}
