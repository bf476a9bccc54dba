"""Integrals by checked antiderivatives, against mpmath's quadrature and tabulated values."""

import itertools

import mpmath
import pytest
import sympy
from sympy import Abs, Min, atan, cos, cosh, exp, log, oo, pi, sin, sqrt, tan
from sympy import Rational as Q

from exactif.exact.assumptions import NO_ASSUMPTIONS
from exactif.exact.definite import enclosure
from exactif.indices.closed_forms import DivergenceError, NoValueError
from exactif.indices.integration import integrate
from exactif.indices.integration.fundamental import rise
from exactif.indices.integration.limits import limit
from exactif.indices.integration.span import Span, UnsettledError
from exactif.results.origin import Origin

x, a, b = sympy.symbols("x a b")


def span(low, high):
    return Span(x, sympy.S(low), sympy.S(high), NO_ASSUMPTIONS)


def proved(integrand, low, high):
    form = integrate(integrand, x, sympy.S(low), sympy.S(high), sample=False, search=True)
    assert form.origin is Origin.RULE
    return form


def by_quadrature(integrand, *cuts):
    ends = [mpmath.mpf(float(each)) for each in cuts]
    return float(mpmath.quad(sympy.lambdify(x, integrand, "mpmath"), ends))


@pytest.mark.parametrize(
    ("integrand", "cuts"),
    [
        (x * 2**x, (-1, 2)),
        (x**2 * exp(-((x - 1) ** 2) / 2), (-oo, 0, oo)),
        (exp(-(x**2)), (0, 1)),
        (exp(-(x**4)), (-oo, 0, oo)),
        (x * log(x) + (1 - x) * log(1 - x), (0, 1)),
        (sqrt(-2 * log(x)), (0, 1)),
        (1 / (x**2 - 1), (2, oo)),
        (1 / (x**2 - 1), (Q(1, 2), -Q(1, 2))),
        (1 / (2 + cos(x)), (0, pi, 2 * pi)),  # the usual antiderivative jumps at pi
        (Abs(sin(x)), (-1, 0, pi, 4)),
        (Min(exp(x), 2), (0, log(2), 1)),
        (exp(-Abs(x - 1)), (-oo, 1, oo)),
        (1 / cosh(x) ** 2, (-oo, 0, oo)),
        (log(Abs(x)), (-1, 0, 2)),
    ],
    ids=str,
)
def test_closed_forms(integrand, cuts):
    form = proved(integrand, cuts[0], cuts[-1])
    assert form.conditions == ()
    assert float(form.value) == pytest.approx(by_quadrature(integrand, *cuts), abs=1e-9)


@pytest.mark.parametrize(
    ("integrand", "low", "high"),
    [
        (tan(x), 0, pi),
        (1 / (x**2 - 1), 0, 2),
        (x / (1 + x**2), -oo, oo),  # a principal value is no integral
        (1 / x, 1, oo),
        (exp(-x) / x, 0, oo),
        (1 / (x * log(x)), Q(1, 2), 2),
    ],
    ids=str,
)
def test_divergent_integrals_have_no_value(integrand, low, high):
    with pytest.raises(DivergenceError):
        proved(integrand, low, high)


def test_an_odd_part_that_diverges_does_not_cancel():
    with pytest.raises(DivergenceError):
        proved(x * exp(x**2) + exp(-(x**2)), -oo, oo)


def test_a_branch_cut_inside_the_range():
    with pytest.raises(NoValueError, match="not real"):
        proved(log(cos(x)), 0, 3)


@pytest.mark.parametrize(
    ("integrand", "low", "high", "exists"),
    [
        (exp(a * x + b), 0, 1, lambda p, q: True),
        (x * exp(-a * x), b, oo, lambda p, q: p > 0),
        (1 / (x**2 + a**2), 0, oo, lambda p, q: p != 0),
        (exp(-((x - b) ** 2) / a**2), -oo, oo, lambda p, q: p != 0),
        (x ** (-2 * a), 1, oo, lambda p, q: p > Q(1, 2)),
        (1 / (1 + x**2), a, b, lambda p, q: True),
    ],
    ids=lambda value: "" if callable(value) and not hasattr(value, "args") else str(value),
)
def test_every_sign_of_a_parameter_is_right(integrand, low, high, exists):
    form = proved(integrand, low, high)
    for p, q in itertools.product(map(Q, (-1, 0, 1, 2)), map(Q, (-1, 0, 1))):
        point = {a: p, b: q}
        assert bool(sympy.And(*form.conditions).subs(point)) == bool(exists(p, q))
        if exists(p, q):
            ends = (sympy.S(each).subs(point) for each in (low, high))
            expected = by_quadrature(integrand.subs(point), *ends)
            assert float(form.value.subs(point)) == pytest.approx(expected, abs=1e-7)


@pytest.mark.parametrize("wrong", [exp(x) + x, -exp(x), exp(2 * x) / 2, exp(x) + sympy.floor(x)])
def test_a_wrong_antiderivative_is_refused(wrong):
    with pytest.raises(UnsettledError):
        rise(wrong, exp(x), span(0, 2))


def test_an_antiderivative_with_a_jump_is_cut_there():
    assert rise(-atan(1 / x), 1 / (1 + x**2), span(-1, 1)) == pi / 2


@pytest.mark.parametrize(
    ("value", "at_zero", "at_infinity"),
    [
        (sin(x) / x, 1, 0),
        (x**x * exp(-x), 1, oo),
        (log(x) - log(3 * x + 1), -oo, -log(3)),
        (x - log(1 + exp(x)), -log(2), 0),
        (x * log(1 + 1 / x), 0, 1),
        (atan(1 / x) + log(x) / x**2, -oo, 0),
    ],
    ids=str,
)
def test_limits(value, at_zero, at_infinity):
    assert [limit(value, span(0, oo), end) for end in (False, True)] == [at_zero, at_infinity]


def test_a_wave_has_no_limit():
    with pytest.raises(UnsettledError):
        limit(sin(x), span(0, oo), True)


@pytest.mark.parametrize(
    ("integrand", "cuts"),
    [
        (exp(-(x**3)), (0, 1)),
        (sin(x) / x, (0, 2)),
        (sqrt(x) * exp(sin(x)), (0, 1)),
        (Abs(exp(x) - 3 * x) * atan(x), (1, 0.6190612867359451, 0)),
        (sympy.Piecewise((exp(x**2), x < Q(1, 3)), (1, True)), (0, Q(1, 3), 1)),
    ],
    ids=str,
)
def test_enclosures(integrand, cuts):
    low, high = map(float, enclosure(integrand, x, sympy.S(cuts[0]), sympy.S(cuts[-1])))
    assert high - low < 1e-9
    assert low - 1e-12 <= by_quadrature(integrand, *cuts) <= high + 1e-12


@pytest.mark.parametrize("integrand", [exp(x) / x, exp(x**3) / (x - Q(1, 3)), tan(2 * x**2)])
def test_no_enclosure_across_a_pole(integrand):
    assert enclosure(integrand, x, sympy.S.Zero, sympy.S.One) is None
