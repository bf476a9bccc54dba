"""Formulas that may be antiderivatives, the cheapest first. Nothing here is trusted."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import Any

import sympy
from sympy.integrals.manualintegrate import manualintegrate

from exactif.exact.work_limit import attempt

_MOST_PARAMETERS = 3
"""With more, SymPy's integrators take long and seldom succeed."""
_IN_READABLE_TERMS = {
    sympy.erfc: lambda x: 1 - sympy.erf(x),
    sympy.cot: lambda x: sympy.cos(x) / sympy.sin(x),
    sympy.sec: lambda x: 1 / sympy.cos(x),
    sympy.csc: lambda x: 1 / sympy.sin(x),
    sympy.floor: lambda _: sympy.S.Zero,  # SymPy's patch for a jump; the span is cut there instead
}


def candidates(integrand: Any, x: Any) -> Iterator[Any]:
    sources = [_of_exponentials, _rational_in_exp, sympy.integrate, manualintegrate]
    for source in sources if len(integrand.free_symbols - {x}) <= _MOST_PARAMETERS else sources[:1]:
        found = _asked(source, integrand, x)
        if found is None or found.has(sympy.Integral):
            continue
        for function, meaning in _IN_READABLE_TERMS.items():
            found = found.replace(function, meaning)
        folded = sympy.piecewise_fold(found)
        for branch in [value for value, _ in folded.args] if folded.is_Piecewise else [found]:
            varying = branch.expand(deep=False).as_independent(x, as_Add=True)[1]
            yield varying.xreplace({new: old for old, new in _exponentials(integrand, x).items()})


@lru_cache(maxsize=256)
def _asked(source: Callable[[Any, Any], Any], integrand: Any, x: Any) -> Any | None:
    """The cases of one integral ask for the same antiderivative again and again."""
    return attempt(lambda: source(integrand, x))


def _exponentials(integrand: Any, x: Any) -> dict[Any, Any]:
    """Maps each power such as 2^x to exp(x log 2)."""
    powers = (p for p in integrand.atoms(sympy.Pow) if p.exp.has(x) and not p.base.has(x))
    return {p: sympy.exp(p.exp * sympy.log(p.base)) for p in powers}


def _rational_in_exp(integrand: Any, x: Any) -> Any | None:
    """A candidate antiderivative of a rational function of one exp(c x), such as tanh(x)."""
    plain = integrand.rewrite([sympy.sinh, sympy.cosh, sympy.tanh], sympy.exp)
    rates = {each: each.exp.diff(x) for each in plain.atoms(sympy.exp) if each.has(x)}
    if not rates or any(rate.has(x) for rate in rates.values()):
        return None
    unit, t = sympy.gcd_list(list(rates.values())), sympy.Dummy("t", positive=True)
    powers = {f: f.xreplace({x: 0}) * t ** sympy.cancel(rate / unit) for f, rate in rates.items()}
    moved = plain.xreplace(powers) / (unit * t)
    if moved.has(x) or not moved.is_rational_function(t):
        return None
    found = sympy.integrate(sympy.cancel(moved), t)
    return found.xreplace({sympy.log(t): unit * x, t: sympy.exp(unit * x)})


def _of_exponentials(integrand: Any, x: Any) -> Any | None:
    """A candidate antiderivative of a sum of polynomials times exponentials.

    Each exponent must be a line, or a parabola that opens downwards.
    """
    total = sympy.S.Zero
    plain = integrand.xreplace(_exponentials(integrand, x))
    for term in sympy.Add.make_args(plain.expand(power_exp=False)):
        factors = sympy.Mul.make_args(term)
        exponent = sympy.Add(*(each.exp for each in factors if each.func is sympy.exp))
        polynomial = sympy.Mul(*(each for each in factors if each.func is not sympy.exp))
        if not (polynomial.is_polynomial(x) and exponent.is_polynomial(x)):
            return None
        if sympy.degree(exponent, x) > 2:
            return None
        total += _times_exponential(sympy.Poly(polynomial, x), sympy.Poly(exponent, x))
    return total


def _times_exponential(polynomial: Any, exponent: Any) -> Any:
    """(q e^g)' is (q' + q g') e^g, so division by g' lowers the degree until a constant is left."""
    slope, growth = exponent.diff(), sympy.exp(exponent.as_expr())
    if slope.is_zero:
        return polynomial.integrate().as_expr() * growth
    factor = sympy.S.Zero
    while polynomial.degree() >= slope.degree():
        quotient, remainder = polynomial.to_field().div(slope.to_field())
        factor, polynomial = factor + quotient.as_expr(), remainder - quotient.diff()
    if polynomial.is_zero:
        return factor * growth
    a, b, c = exponent.all_coeffs()
    root, centre = sympy.sqrt(sympy.factor(-a)), sympy.cancel(-b / (2 * a))
    height = sympy.exp(sympy.cancel(c + b * centre / 2))
    bell = height * sympy.sqrt(sympy.pi) / (2 * root) * sympy.erf(root * (exponent.gen - centre))
    return factor * growth + polynomial.as_expr() * bell
