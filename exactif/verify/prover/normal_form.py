"""Expressions as quotients of polynomials, in their symbols and their other terms."""

from __future__ import annotations

import sympy

from exactif import watch
from exactif.errors import UndecidedError
from exactif.exact.constants import constant_sign
from exactif.exact.formulas import Formula, Relation, relation
from exactif.exact.polynomials import MOST_TERMS_TO_SPELL, RationalForm
from exactif.exact.scalars import Scalar, public

CASE_TERMS = (sympy.Min, sympy.Max, sympy.Abs, sympy.Piecewise)


def size(value: Scalar) -> int:
    """How many nodes the expression has."""
    return sum(1 for _ in sympy.preorder_traversal(value))


def factorised(value: Scalar) -> tuple[Scalar, list[tuple[Scalar, int]]] | None:
    """A rational, and each irreducible factor with its exponent, which may be negative.

    Their product is the value wherever that is defined. None if it is too large, or has no value.
    """
    try:
        form = RationalForm.of(value, every_power=True)
    except (ZeroDivisionError, UndecidedError):
        watch.checkpoint()
        return None
    if len(form.above) + len(form.below) > MOST_TERMS_TO_SPELL:
        return None
    if form.above.is_zero():
        return sympy.S.Zero, []
    constant, factors = form.factors()
    return public(constant), [(form.expression(factor), count) for factor, count in factors]


def cleared(each: Relation) -> Formula:
    """The relation without denominators; `TRUE` or `FALSE` if its two sides differ by a constant.

    >>> x = sympy.Symbol("x")
    >>> cleared(Relation(1 / x, "<", x))
    Relation(left=-x*(x - 1)*(x + 1), sign='<', right=0)
    """
    if not each.difference.free_symbols and (
        side := constant_sign(each.difference, lambda _: False)
    ):
        return relation(side, each.sign)
    if (found := factorised(each.difference)) is None:
        return each
    constant, factors = found
    if each.sign in ("=", "!="):
        kept = [factor for factor, count in factors if count > 0]
    else:
        kept = [factor ** (2 - count % 2) for factor, count in factors if count > 0 or count % 2]
    return relation(sympy.sign(constant) * sympy.Mul(*kept), each.sign)


def factored(value: Scalar) -> Scalar:
    """The expression in lowest terms and in factors, where that is not too large."""
    found = factorised(value)
    return sympy.Mul(found[0], *(factor**count for factor, count in found[1])) if found else value
