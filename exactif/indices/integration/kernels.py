"""An integrand as a sum of polynomials, each times a kernel: a factor that is no polynomial."""

from __future__ import annotations

import math
from operator import mul
from typing import Any, TypeAlias

from exactif import watch
from exactif.errors import UndecidedError
from exactif.indices.integration.span import Span
from exactif.indices.signs import is_zero
from exactif.lazy import sympy

Polynomial: TypeAlias = dict[int, Any]
"""Coefficients by degree. They are left unexpanded, so a result keeps its paper's shape."""
Terms: TypeAlias = dict[Any, Polynomial]

_MOST_TERMS = 5_000


def terms(value: Any, span: Span) -> Terms:
    """The polynomial of each kernel. The kernel of the purely polynomial part is 1."""
    one = sympy.S.One
    if not value.has(span.variable):
        return {one: {0: value}}
    if value == span.variable:
        return {one: {1: one}}
    if value.is_Add:
        total: Terms = {}
        for part in value.args:
            for kernel, polynomial in terms(part, span).items():
                _add_to(total.setdefault(kernel, {}), polynomial)
        return total
    if value.is_Mul:
        return _product([terms(part, span) for part in value.args])
    if value.is_Pow and value.exp.is_Integer and value.exp > 0:
        return _power(terms(value.base, span), int(value.exp))
    if value.is_Pow and not value.exp.has(span.variable):
        factors = _distributed(value, span)
        if factors is not None:
            return _product([_one_factor(factor, span) for factor in factors])
    return {value: {0: one}}


def expression(polynomial: Polynomial, variable: Any) -> Any:
    return sympy.Add(*(c * variable**n for n, c in polynomial.items()))


def shifted(polynomial: Polynomial, offset: Any, scale: Any) -> Polynomial:
    """The polynomial at `offset + scale*s`, as one in s without its vanishing coefficients."""
    result: Polynomial = {}
    for n, c in polynomial.items():
        degrees = [n] if offset == 0 else range(n + 1)
        _add_to(
            result, {j: c * sympy.binomial(n, j) * offset ** (n - j) * scale**j for j in degrees}
        )
    return {n: c for n, c in result.items() if not is_zero(c)}


def _add_to(total: Polynomial, polynomial: Polynomial) -> None:
    for degree, coefficient in polynomial.items():
        total[degree] = total[degree] + coefficient if degree in total else coefficient


def _product(factors: list[Terms]) -> Terms:
    result, *rest = factors
    for factor in rest:
        so_far, result = result, {}
        for kernel, polynomial in so_far.items():
            for other, multiplier in factor.items():
                watch.checkpoint()
                target = result.setdefault(kernel * other, {})
                for n, c in polynomial.items():
                    _add_to(target, {n + m: c * d for m, d in multiplier.items()})
    return result


def _power(base: Terms, exponent: int) -> Terms:
    """A power, by the multinomial theorem: repeated products would nest the coefficients."""
    parts = [(kernel, n, c) for kernel, polynomial in base.items() for n, c in polynomial.items()]
    if math.comb(exponent + len(parts) - 1, exponent) > _MOST_TERMS:
        raise UndecidedError(f"the integrand expands to more than {_MOST_TERMS:,} terms")
    kernels, degrees, coefficients = zip(*parts, strict=True)
    result: Terms = {}
    for powers, count in sympy.multinomial_coefficients(len(parts), exponent).items():
        watch.checkpoint()
        term = {sum(map(mul, degrees, powers)): sympy.Mul(count, *map(pow, coefficients, powers))}
        _add_to(result.setdefault(sympy.Mul(*map(pow, kernels, powers)), {}), term)
    return result


def _one_factor(factor: Any, span: Span) -> Terms:
    is_plain = factor.is_polynomial(span.variable)
    return terms(factor, span) if is_plain else {factor: {0: sympy.S.One}}


def _distributed(power: Any, span: Span) -> list[Any] | None:
    """A power of a product as powers of its factors, if each is positive inside the span.

    That turns `sqrt(r - r^2)` into a Beta form, and `(r/w)^p` into a power of r.
    """
    variable, base = span.variable, power.base
    if base == variable or not span.is_finite:
        return None
    if base.is_Add and base.is_polynomial(variable) and span.slope(base) is None:
        base = sympy.factor(base)
    coefficient, varying = base.as_independent(variable, as_Add=False)
    factors = []
    for factor in sympy.Mul.make_args(varying):
        line, exponent = factor.as_base_exp()
        if exponent.has(variable) or span.slope(line) is None:
            return None
        if exponent.is_Integer and span.positive_between(*span.ends(-line)):
            line, coefficient = -line, coefficient * (-1) ** exponent
        elif not span.positive_between(*span.ends(line)):
            return None
        factors.append(line ** (exponent * power.exp))
    kernels = [x for x in factors if not x.is_polynomial(variable)]
    if len(kernels) > 1 and not all(0 in span.ends(x.as_base_exp()[0]) for x in kernels):
        return None  # no rule would apply, and SymPy does better with the whole
    base, exponent = coefficient.as_base_exp()
    return [base ** (exponent * power.exp), *factors] if span.positive(base) else None
