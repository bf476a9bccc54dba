"""Integrals that a change of variable turns into Euler's, which defines the Gamma function."""

from __future__ import annotations

from typing import Any

import sympy

from exactif.indices.closed_forms import DivergenceError
from exactif.indices.integration.span import Span

_T = sympy.Dummy("t", positive=True)


def by_gamma(integrand: Any, span: Span) -> Any | None:
    """The integral of terms c t^p exp(−a t^q) over t > 0, the distance from the finite end.

    With t = −log x, that includes c x^k (−log x)^p from 0 to 1. None for any other integrand.
    """
    x = span.variable
    if (span.low, span.high) == (0, 1) and integrand.has(sympy.log):
        moved = integrand.xreplace({x: sympy.exp(-_T)}) * sympy.exp(-_T)
    elif span.low.is_infinite and span.high.is_infinite:
        halves = [by_gamma(integrand, half) for half in reversed(span.halves(sympy.S.Zero))]
        return None if None in halves else sympy.Add(*halves)
    elif not span.is_finite:
        moved = integrand.xreplace({x: span.low + _T if span.high.is_infinite else span.high - _T})
    else:
        return None
    shapes = [_shape(term) for term in sympy.Add.make_args(moved.expand(power_exp=False))]
    if None in shapes:
        return None
    total = sympy.S.Zero
    for factor, power, rate, degree in filter(None, shapes):
        if span.sign(degree) <= 0:
            return None
        if span.sign(rate) <= 0 or span.sign(power + 1) <= 0:
            if len(shapes) > 1 or span.sign(factor) == 0:  # infinite parts may cancel
                return None
            raise DivergenceError("it diverges at an end")
        order = (power + 1) / degree
        total += factor * sympy.gamma(order) / (degree * rate**order)
    return total


def _shape(term: Any) -> tuple[Any, Any, Any, Any] | None:
    """c, p, a and q, if the term is c t^p exp(−a t^q)."""
    factor, rest = term.as_independent(_T, as_Add=False)
    power, exponent = sympy.S.Zero, sympy.S.Zero
    for part in sympy.Mul.make_args(rest):
        base, raised = part.as_base_exp()
        if base == sympy.E:
            exponent += raised
        elif base == _T and not raised.has(_T):
            power += raised
        else:
            return None
    constant, varying = exponent.expand().as_independent(_T, as_Add=True)
    rate, monomial = sympy.factor_terms(-varying).as_independent(_T, as_Add=False)
    base, degree = monomial.as_base_exp()
    if base != _T or degree.has(_T):
        return None
    return factor * sympy.exp(constant), power, rate, degree
