import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import Abs, Max, Min, Piecewise, exp, log, pi, sqrt
from sympy import Rational as Q

from exactif import UndecidedError
from exactif.exact import work_limit
from exactif.exact.assumptions import Assumptions
from exactif.indices.closed_forms import DivergenceError, NoValueError
from exactif.indices.integration import antiderivative, by_sympy, integrate, quadrature
from exactif.indices.integration.span import Span
from exactif.results.origin import Origin
from tests.indices.oracle import MP, close

r, a, b = sympy.symbols("r a b")
HALF = Q(1, 2)


def by_quadrature(integrand, *cuts):
    with MP.workdps(40):
        return MP.quad(
            lambda x: MP.mpf(str(integrand.evalf(25, subs={r: str(x)}))), cuts, maxdegree=4
        )


@pytest.mark.parametrize(
    ("integrand", "low", "high", "expected"),
    [
        (r**2, 1, 0, -Q(1, 3)),
        (r * sqrt(1 - r), 0, 1, Q(4, 15)),
        (sqrt(r - r**2), 0, 1, pi / 8),
        (1 / sqrt(r * (1 - r)), 0, 1, pi),
        (sqrt((r - 1) * (3 - r)), 1, 3, pi / 2),
        (sqrt(r**2 * (1 - r)), -1, 0, None),
        (r ** Q(1, 3) * (1 - r) ** Q(1, 4), 0, 1, sympy.beta(Q(4, 3), Q(5, 4))),
        (1 / (r + 1), 0, 1, log(2)),
        (1 / (r - 3), 0, 1, log(Q(2, 3))),
        ((1 - r**2) / (1 - r), 0, 1, Q(3, 2)),
        (Abs(r - HALF), 1, 0, -Q(1, 4)),
        (Abs(r**2 - HALF), 0, 1, sqrt(2) / 3 - Q(1, 6)),
        (Min(r, 1 - r, Q(1, 4)), 0, 1, Q(3, 16)),
        (Max(r, Abs(2 * r - 1)), 0, 1, Q(2, 3)),
        (Piecewise((1, r < Q(1, 3)), (r, True)), 0, 1, Q(7, 9)),
        (sympy.sign(r - Q(1, 4)), 0, 1, HALF),
    ],
)
def test_rules(integrand, low, high, expected):
    form = integrate(integrand, r, low, high)
    assert (form.origin, form.conditions) == (Origin.RULE, ())
    if expected is None:
        assert close(form.value, by_quadrature(integrand, low, high), 8)
    else:
        assert sympy.expand(form.value - expected) == 0


def test_the_beta_form_has_the_right_sign():
    form = integrate(r**a * sqrt(1 - r), r, 0, 1, Assumptions((a > 0,)))
    assert form == (sympy.beta(a + 1, Q(3, 2)), (), Origin.RULE, False)
    assert close(form.value.subs(a, 1), MP.mpf(4) / 15)


@pytest.mark.parametrize(
    ("integrand", "holds", "fails"),
    [(r**a, 0, -1), (1 / (r + a), -2, -HALF), (sqrt(r + a), 0, -HALF), ((r + 1) ** a, 2, -1)],
)
def test_conditions_say_where_a_form_is_right(integrand, holds, fails):
    form = integrate(integrand, r, 0, 1)
    needed = sympy.And(*form.conditions)
    assert (needed.subs(a, holds), needed.subs(a, fails)) == (True, False)
    assert close(form.value.subs(a, holds), by_quadrature(integrand.subs(a, holds), 0, 1), 8)


KINKED = [
    Abs(a + b * r),
    Max(a, b * r) * r,
    Piecewise((r, a * r > b), (2, True)),
    sympy.sign(a * r),
]


@pytest.fixture(scope="module")
def kinked_forms():
    return [integrate(integrand, r, -1, 2).value for integrand in KINKED]


@settings(max_examples=25)
@given(st.integers(-2, 2), st.integers(-2, 2))
def test_every_case_of_a_kink_is_right(kinked_forms, x, y):
    """Every bend is at a multiple of 1/2, so Milne's open rule on the halves is exact."""
    for integrand, value in zip(KINKED, kinked_forms, strict=True):
        at = integrand.subs({a: x, b: y}).subs
        nodes = [(Q(n, 2) + Q(i, 8), c) for n in range(-2, 4) for i, c in ((1, 2), (2, -1), (3, 2))]
        assert value.subs({a: x, b: y}) == sum(c * at(r, node) for node, c in nodes) / 6


def test_ends_in_an_unknown_order():
    value = integrate(Abs(r), r, a, b).value
    for x, y in (1, 3), (3, 1), (-2, 1), (1, -2), (-1, -3), (0, 0):
        assert value.subs({a: x, b: y}) == Q(y * abs(y) - x * abs(x), 2)


def test_a_fact_about_the_variables_name_is_not_about_the_variable():
    assert integrate(Abs(r), r, -1, 1, Assumptions((r > 0,))).value == 1


@pytest.mark.parametrize(
    "integrand",
    [1 / r, 1 / (r - HALF), (r - HALF) ** -2, r ** Q(-3, 2), sqrt(r) / (1 - r), 1 / r + r**-2],
)
def test_divergence(integrand):
    with pytest.raises(DivergenceError, match="from 0 to 1 has no value: it diverges"):
        integrate(integrand, r, 0, 1)


@pytest.mark.parametrize("integrand", [sqrt(r - HALF), log(r - 2)])
def test_what_is_not_real_is_refused(integrand):
    with pytest.raises(NoValueError, match="not real"):
        integrate(integrand, r, 0, 1)


def test_poles_that_cancel_are_no_divergence():
    assert close(integrate(1 / (r * (r + 1)) - 1 / r, r, 0, 1).value, -MP.log(2))


def test_the_general_integrator_is_named():
    assert by_sympy.checked(r * exp(r), Span(r, Q(0), Q(1), Assumptions())) == (
        1,
        (),
        Origin.GENERAL,
        True,
    )
    assert integrate(a * r * exp(r), r, 0, 1) == (a, (), Origin.RULE, False)


def test_a_case_that_no_sample_reaches_becomes_a_condition():
    form = by_sympy.checked(exp(a + (b - a) * r), Span(r, Q(0), Q(1), Assumptions()))
    assert not form.value.has(Piecewise)
    assert sympy.And(*form.conditions).subs(b, a) is sympy.false


def test_a_wrong_answer_of_sympy_is_not_shown(monkeypatch):
    monkeypatch.setattr(by_sympy, "_by_sympy", lambda integral: -integral.doit())
    form = by_sympy.checked(exp(3 * r), Span(r, Q(0), Q(1), Assumptions()))
    assert form == (sympy.Integral(exp(3 * r), (r, 0, 1)), (), Origin.NUMERICAL, False)


def test_endless_work_is_given_up(monkeypatch):
    monkeypatch.setattr(work_limit, "_MOST_EVENTS", 10_000)

    def endless():
        while True:
            len("")

    assert work_limit.attempt(endless) is None


def test_quadrature():
    def estimate(integrand):
        return quadrature.estimate(sympy.Integral(integrand, (r, 0, 1)))

    assert close(sum(Q(1, n**n) for n in range(1, 20)), estimate(r**-r), 15)
    assert close(4 * log(2) + sympy.E - 5, estimate(Abs(exp(r) - 2)), 15)
    for divergent in 1 / r, 1 / (r - HALF), 1 / (1 - r):
        with pytest.raises(UndecidedError, match="may diverge"):
            estimate(divergent)


@pytest.mark.parametrize("integrand", [a + b * r**2, r**a * (1 + r), r * sqrt(2 - r)])
def test_antiderivatives(integrand):
    primitive = antiderivative(integrand, r, Q(0), Q(1), Assumptions())
    assert sympy.simplify(primitive.diff(r) - integrand) == 0
