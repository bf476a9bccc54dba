"""Random statements, and mutants of true ones, against an oracle that only evaluates."""

from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exactif import InputError, Verdict, watch
from exactif.exact.scalars import scalar
from exactif.read.statements.statement import Statement
from exactif.verify.prover.decision import decide
from tests.counting import count, meets
from tests.verify.prover.mutants import mutants
from tests.verify.prover.oracle import truth_at
from tests.verify.prover.soundness import is_caught

GRID = [
    {"x": scalar(x), "y": scalar(y)}
    for x, y in product((-2, -1, 0, Fraction(1, 4), 1, 4), repeat=2)
]
FORMS = (
    "({} + {})",
    "({} - {})",
    "({} * {})",
    "({} / {})",
    "min({}, {})",
    "max({}, {})",
    "abs({})",
    "sqrt({})",
    "({})^2",
    "piecewise({}, {} > 0, 1)",
)
terms = st.recursive(
    st.sampled_from(["x", "y", "x", "y", "0", "1", "2", "(-1)"]),
    lambda inner: st.builds(str.format, st.sampled_from(FORMS), inner, inner),
    max_leaves=5,
)
comparisons = st.builds(
    "{} {} {}".format, terms, st.sampled_from(["==", "!=", "<", "<=", ">", ">="]), terms
)
LAWS = (
    "max({0}, {1}) + min({0}, {1}) == {0} + {1}",
    "({0} + {1})^2 == ({0})^2 + 2*{0}*{1} + ({1})^2",
    "abs({0} * {1}) == abs({0}) * abs({1})",
    "({0})^2 + ({1})^2 >= 2*{0}*{1}",
    "abs({0} + {1}) <= abs({0}) + abs({1})",
    "{0} <= {1} or {0} > {1}",
)


def verdict_on(statement):
    with watch.time_limit(60):
        return decide(statement)


@meets(proved=3, refuted=15, caught=10)
@settings(max_examples=60)
@given(comparisons, st.lists(comparisons, max_size=1))
def test_a_verdict_agrees_with_evaluation(text, assumptions):
    try:
        statement = Statement.of(text, assumptions)
        proof = verdict_on(statement)
    except InputError as error:
        if "contradict" in error.rule:
            assert all(truth_at(statement, point) is None for point in GRID)
        count("refused")
        return
    count(proof.verdict)
    truths = [truth_at(statement, point) for point in GRID]
    if False in truths:
        assert proof.verdict is Verdict.REFUTED
        count("caught" if is_caught(statement) else "missed")
    if proof.verdict is Verdict.REFUTED:
        assert truth_at(statement, proof.counterexample.exact) is False


@meets(proved=20)
@settings(max_examples=40)
@given(st.sampled_from(LAWS), terms, terms)
def test_a_law_is_proved_wherever_it_is_defined(law, first, second):
    try:
        statement = Statement.of(law.format(first, second))
        proof = verdict_on(statement)
    except InputError:  # a constant part has no value
        count("refused")
        return
    count(proof.verdict)
    assert proof.verdict is not Verdict.REFUTED
    if any(truth_at(statement, point) for point in GRID):
        assert proof.verdict is Verdict.PROVED


@pytest.mark.parametrize(
    ("text", "assume"),
    [
        ("(a + b)/2 >= sqrt(a*b)", ["a >= 0", "b >= 0"]),
        ("1/a - 1/b == (b - a)/(a*b)", []),
        ("max(a, b) - min(a, b) == abs(a - b)", []),
        ("piecewise(1/x, x > 0, -x) >= 0", []),
        ("x^(k + 1) == x * x^k", ["x > 0"]),
        ("integral(2 + r*t, r, 0, 1) <= 5/2", ["t <= 1"]),
        ("yager(k*(a, b, c)) == k*(a + 2b + c)/4", []),
        ("(a, b, c) - (1, 2, 4) == (a - 4, b - 2, c - 1)", []),
    ],
)
def test_no_false_mutant_is_proved(text, assume):
    statement = Statement.of(text, assume)
    assert verdict_on(statement)
    assert sum(is_caught(mutant) for mutant in mutants(statement)) >= 3
