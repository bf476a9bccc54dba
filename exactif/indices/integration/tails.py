"""Proved bounds on an improper integral that has no closed form.

Ball arithmetic takes the middle of the range. On a tail, the integrand is split as g·h, where h is
bounded and the integral of |g| has a closed form, which bounds what the tail can add.
"""

from __future__ import annotations

from itertools import combinations
from typing import Any

import sympy
from flint import fmpq

from exactif.errors import UndecidedError
from exactif.exact.definite import enclosure, greatest_size
from exactif.exact.enclosures import bounds
from exactif.indices.closed_forms import NoValueError
from exactif.indices.integration.engine import integrate
from exactif.results.origin import Origin

_FAR = sympy.Integer(2**20)
_NEAR = sympy.Rational(1, 2**40)
_MOST_FACTORS = 4
_BELOW_TWO = (sympy.sin, sympy.cos, sympy.atan, sympy.erf, sympy.tanh)


def enclosure_with_tails(integrand: Any, x: Any, low: Any, high: Any) -> tuple[fmpq, fmpq] | None:
    """Rational bounds on an integral without other symbols. They show absolute convergence.

    >>> x = sympy.Symbol("x")
    >>> below, above = enclosure_with_tails(sympy.log(x) / (1 + x), x, sympy.S.Zero, sympy.S.One)
    >>> fmpq(-82247, 10**5) < below < above < fmpq(-82246, 10**5)
    True
    """
    if not (low.is_infinite or high.is_infinite) and (ends := enclosure(integrand, x, low, high)):
        return ends
    cuts, slack = [], fmpq(0)
    for end, inwards in ((low, 1), (high, -1)):
        cuts.append(_FAR * sympy.sign(end) if end.is_infinite else end + inwards * _NEAR)
        if (size := _tail(integrand, x, end, cuts[-1])) is None:
            return None
        slack += size
    is_in_order = (width := bounds(cuts[1] - cuts[0], 64)) and width[0] > 0
    middle = enclosure(integrand, x, *cuts) if is_in_order else None
    return (middle[0] - slack, middle[1] + slack) if middle else None


def _tail(integrand: Any, x: Any, end: Any, cut: Any) -> fmpq | None:
    """An upper bound on the integral of |f| between an end and a cut; None if none is found."""
    if integrand.is_Add:
        sizes = [_tail(term, x, end, cut) for term in integrand.args]
        return None if None in sizes else sum(filter(None, sizes), fmpq(0))
    factors = sympy.Mul.make_args(integrand)
    varying = [each for each in factors if each.has(x)]
    for count in range(len(varying) + 1 if len(varying) <= _MOST_FACTORS else 0):
        for chosen in combinations(varying, count):
            rest = [each for each in factors if each not in chosen]
            height = _height(rest, x, end, cut)
            if height is not None and (area := _area(sympy.Mul(*chosen), x, end, cut)) is not None:
                return height * area
    return None


def _height(factors: list[Any], x: Any, end: Any, cut: Any) -> fmpq | None:
    """A bound on the size of the factors' product."""
    rest = sympy.Mul(*(sympy.Integer(2) if f.func in _BELOW_TWO else f for f in factors))
    if not end.is_infinite:
        return greatest_size(rest, x, end, cut)
    return greatest_size(sympy.together(rest.xreplace({x: 1 / x})), x, sympy.S.Zero, 1 / cut)


def _area(kernel: Any, x: Any, end: Any, cut: Any) -> fmpq | None:
    size = sympy.Abs(kernel, evaluate=False) if kernel.has(x) else kernel
    try:
        form = integrate(size, x, end, cut, sample=False, search=True)
    except (NoValueError, UndecidedError):
        return None
    if form.origin is not Origin.RULE or form.conditions:
        return None
    # Without the margin, an area such as exp(-2^40) would have bounds too long to write down.
    ends = bounds(sympy.Abs(form.value, evaluate=False) + _NEAR**2, 256)
    return ends[1] if ends else None
