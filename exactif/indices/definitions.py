"""The built-in indices, each written once, as its integral."""

from __future__ import annotations

from typing import Any

from sympy import Function, Integral, Rational, oo, symbols

r, x, k, lam, f, a2, a3, w, u = symbols("r x k lam f a2 a3 w u")
L, R, NL, NR, mu, nu = map(Function, ("L", "R", "NL", "NR", "mu", "nu"))

_HALF = Rational(1, 2)


def _over_levels(integrand: Any, top: Any = 1) -> Any:
    return Integral(integrand, (r, 0, top))


def _over_the_line(integrand: Any) -> Any:
    return Integral(integrand, (x, -oo, oo))


def characteristic_mu() -> Any:
    return _over_levels(r**k * (L(r) + R(r))) * (k + 1) * _HALF


def characteristic_nu() -> Any:
    return _over_levels(r**k * (NL(r) + NR(r))) * (k + 1) * _HALF


def goli_nehi() -> Any:
    return (1 - lam) * characteristic_mu() + lam * (1 - characteristic_nu())


def centroid() -> Any:
    """The centroid of the area under ρ.

    The area under ρ has its moment about the x axis in ∫ρ²/2, which needs no inverse of ρ.
    """
    rho = (mu(x) - nu(x) + 1) * w / (w - u + 1)
    area = _over_the_line(rho)
    return _over_the_line(x * rho) / area, _over_the_line(rho**2) / (2 * area)


def magnitude() -> Any:
    location = (a2 + a3) / 2
    return _over_levels((L(r) + R(r) + 2 * location + NL(r) + NR(r)) * f) / 2


def abbasbandy_hajjari() -> Any:
    return _over_levels((L(r) + R(r) + L(1) + R(1)) * r) / 2


def yager() -> Any:
    return _over_levels(L(r) + R(r)) / 2


def expected_value() -> Any:
    return _over_levels(L(r) + R(r) + NL(r) + NR(r)) / 4


def value() -> Any:
    of_mu = _over_levels((L(r) + R(r)) * r / w, w)
    of_nu = _over_levels((NL(r) + NR(r)) * r / (1 - u), 1 - u)
    return (1 - lam) * of_mu + lam * of_nu


def ambiguity() -> Any:
    of_mu = _over_levels((R(r) - L(r)) * r * 2 / w, w)
    of_nu = _over_levels((NR(r) - NL(r)) * r * 2 / (1 - u), 1 - u)
    return lam * of_mu + (1 - lam) * of_nu


def li_ratio() -> Any:
    return value() / (1 + ambiguity())
