"""Statements about integrals, against mpmath's quadrature."""

import random

import mpmath
import pytest
import sympy

import exactif
from exactif.indices.closed_forms import ClosedForm
from exactif.indices.integration import by_sympy, fundamental
from exactif.read.statements.statement import Statement
from exactif.results.origin import Origin
from exactif.verify.prover.decision import decide

KERNELS = {
    "exp(-x)": lambda x: mpmath.exp(-x),
    "exp(-x^2)": lambda x: mpmath.exp(-x * x),
    "log(abs(x))": lambda x: mpmath.log(abs(x)),
    "abs(x - 1)*sin(x)": lambda x: abs(x - 1) * mpmath.sin(x),
    "1/(x^2 + 1)": lambda x: 1 / (x * x + 1),
    "min(2^x, 2)": lambda x: min(2**x, 2),
}


def test_random_integrals_lie_where_quadrature_puts_them():
    rng = random.Random(0)
    for _ in range(10):
        text, power = rng.choice(list(KERNELS)), rng.randrange(3)
        low, high = rng.sample(range(-2, 3), 2)
        cuts = range(low, high + (way := 1 if low < high else -1), way)
        value = float(mpmath.quad(lambda x: x**power * KERNELS[text](x), cuts))  # noqa: B023
        let = {"J": f"integral({'x*' * power}{text}, x, {low}, {high})"}
        assert exactif.prove(f"abs(J - ({value:.9f})) < 1/10^8", let=let), let
        assert exactif.prove(f"J >= {value + 1e-6:.9f}", let=let).verdict == "refuted"


@pytest.mark.parametrize(
    ("claim", "verdict"),
    [
        ("integral(exp(-x^3), x, 0, 1) == 0.8075", "refuted"),
        ("integral(exp(-a^2 x^3), x, 0, 1) == 1", "refuted"),
        ("abs(integral(log(x)/(1 + x), x, 0, 1) + acos(-1)^2/12) < 1/10^6", "proved"),
        ("abs(integral(x/(exp(x^2) * (1 + x^2)), x, 0, oo) - 0.29817) < 1/10^4", "proved"),
        ("integral(1/(x^2 + a), x, 0, 1) > 0", "refuted"),
        ("integral(a^x, x, 0, 1) == a - 1", "refuted"),
        ("integral(exp(x), x, 0, 1) == e - 1", "undecided"),  # e may be the constant
        ("integral(exp(x^3)/x, x, 0, 1)^2 >= 0", "undecided"),  # it diverges
    ],
)
def test_verdicts(claim, verdict):
    proof = exactif.prove(claim, steps=True, time_limit=120)
    assert proof.verdict == verdict, proof.reason
    assert exactif.load_result(proof.to_json()).verdict == verdict


def test_the_steps_give_the_value_of_each_integral():
    proof = exactif.prove("integral(x exp(-x), x, 0, oo) < 2", steps=True, time_limit=120)
    assert "1. The integral of x*exp(-x) over x from 0 to " in proof.to_text()
    assert " is 1." in proof.to_text()
    assert exactif.load_result(proof.to_json()).to_text() == proof.to_text()
    assert all("integral of" in exactif.render(proof, form) for form in ("latex", "html", "csv"))


def test_a_sampled_closed_form_proves_nothing_beside_an_unsolved_integral(monkeypatch):
    def checked(integrand, span):
        if integrand.has(sympy.cos):
            return ClosedForm(sympy.Integer(7), (), Origin.GENERAL, is_sampled=True)
        return ClosedForm(sympy.Integral(integrand, span.limits), origin=Origin.NUMERICAL)

    monkeypatch.setattr(by_sympy, "checked", checked)
    monkeypatch.setattr(fundamental, "candidates", lambda *_: ())
    index = exactif.define_index(
        "a2*integral(cos(r^3), r, 0, 1) + a3*integral(exp(-r^3), r, 0, 1)", "own"
    )
    proof = decide(Statement.of("I((1, 1, 1)) > 5", let={"I": index}))
    assert proof.verdict == "undecided" and "general integrator" in proof.reason


def test_an_option_is_not_captured_by_a_variable_of_the_definition():
    index = exactif.define_index("integral(k L, t, 0, 1)", "own", k=1)
    with pytest.raises(exactif.InputError, match="k cannot depend on t"):
        exactif.prove("I((1, 1, 2)) == 1/2", let={"I": index}, settings={"k": "t"})
    assert exactif.prove("I((1, 1, 2)) == s", let={"I": index}, settings={"k": "s"})
