"""Statements about n terms. Python's own arithmetic says which are true."""

import itertools
import math
import random
from fractions import Fraction as F

import pytest

import exactif
from exactif import watch
from exactif.errors import UndecidedError
from exactif.read.statements.any_size import read_any_size
from exactif.read.statements.statement import Statement
from exactif.verify.induction.argument import Induction

WEIGHTS = ["w_j > 0", "sum(w_j, j, 1, n) == 1"]
VALUES = {"P_j": "<m_j, v_j>", "P": "<m, v>"}


def by_induction_alone(claim, assume=()):
    """Without the small sizes, which would hide a wrong proof by refuting first."""
    try:
        with watch.time_limit(120):
            Induction(read_any_size(Statement.of(claim, assume), "n", {}), 1).proof()
    except UndecidedError:
        return False
    return True


@pytest.mark.parametrize(
    ("claim", "assume"),
    [
        (r"\sum_{i=1}^{n} i^3 == (\sum_{i=1}^{n} i)^2", []),
        ("sum(x_{j+1} - x_j, j, 1, n) == x_{n+1} - x_1", []),
        ("sum(w_j P, j, 1, n) == P", WEIGHTS),
        ("valid(sum(w_j P_j, j, 1, n))", ["w_j > 0, j = 1, ..., n"]),
        ("a <= sum(w_j x_j, j, 1, n) <= b", [*WEIGHTS, "a <= x_j <= b for all j"]),
        ("product(x_j^w_j, j, 1, n) <= sum(w_j x_j, j, 1, n)", [*WEIGHTS, "x_j > 0"]),
        ("w_j <= 1", WEIGHTS),
        ("sum(x_j, j, 1, n) <= 2", ["x_j <= 1", "n <= 2"]),
    ],
)
def test_true_for_every_size(claim, assume):
    proof = exactif.prove(claim, assume, let=VALUES, steps=True, time_limit=120)
    assert (proof.verdict, proof.conditions) == ("proved", ())
    assert exactif.load_result(proof.to_json()).to_text() == proof.to_text()


@pytest.mark.parametrize(
    ("claim", "size"),
    [
        ("sum(x_j^2 + 1, j, 300, n) > 0 or n <= 200", 201),
        ("sum(1, j, 1, n - 300) == n - 300 or n <= 250", 251),
    ],
)
def test_every_size_at_which_a_sum_is_empty_is_checked(claim, size):
    assert exactif.prove(claim, time_limit=120).counterexample == {"n": size}


@pytest.mark.parametrize(
    ("claim", "assume", "words"),
    [
        ("sum(sqrt(2 - j), j, 1, n) <= 1", [], "it needs 2 - j >= 0"),
        ("n < 100 or sum(sqrt(x_j), j, 1, n) < 0", ["x_j < 0"], "the assumptions exclude"),
        (
            "n < 100 or sum((a_j,b_j,c_j), j, 1, n) == -sum((-a_j,-b_j,-c_j), j, 1, n)",
            [],
            "in order only if",
        ),
    ],
)
def test_a_proviso_may_not_do_the_proving(claim, assume, words):
    proof = exactif.prove(claim, assume, time_limit=120)
    assert proof.verdict == "undecided"
    assert words in proof.reason


@pytest.mark.parametrize(
    ("claim", "assume"),
    [
        ("sum(sqrt(a - j), j, 1, n) >= 0 and a >= n", ["a >= 2"]),
        ("n < 3 or (a > 0 and sum(log(a) x_j, j, 1, n) == log(a)*sum(x_j, j, 1, n))", []),
        ("n < 3 or log(x_j) <= log(x_j) + x_1 + 0*sum(x_i, i, 1, n)", []),
    ],
)
def test_a_proviso_may_not_hide_a_counterexample(claim, assume):
    """Each is false at n = 3, by a part that has a value where another part has none."""
    assert exactif.prove(claim, assume, time_limit=120).counterexample["n"] == 3


def test_a_proviso_that_every_part_needs_is_named():
    proof = exactif.prove("0 <= sum(sqrt(x_j), j, 1, n) <= n", "x_j <= 1", time_limit=120)
    assert (proof.verdict, proof.conditions) == ("proved", ("x_j >= 0 for every j",))


def test_a_divisor_that_no_whole_index_makes_zero():
    proof = exactif.prove("sum(1/(2j - 3) - 1/(2j - 1), j, 1, n) == -2n/(2n - 1)", time_limit=120)
    assert (proof.verdict, proof.conditions) == ("proved", ())


def test_a_size_may_be_the_argument_of_a_definition():
    assert exactif.prove("T(n + 1) == T(n) + n + 1", let={"T(k)": "sum(j, j, 1, k)"})


def test_assumptions_that_cannot_hold_at_any_size():
    with pytest.raises(exactif.InputError, match="contradict each other"):
        exactif.prove("sum(x_j, j, 1, n) > 0", ["x_j > 0", "x_j < 0"])


def test_the_steps_show_the_base_and_the_step():
    text = exactif.prove("sum(2j - 1, j, 1, n) == n^2", steps=True).to_text()
    assert "At n = 1" in text and "Suppose it for n" in text


def test_the_smallest_size_that_fails_is_found():
    least = next(n for n in itertools.count(1) if sum(j * j for j in range(n + 1)) > 40 * n)
    assert exactif.prove("sum(j^2, j, 1, n) <= 40n").counterexample == {"n": least}


def test_a_condition_on_a_member_holds_for_each_at_a_given_size():
    assert exactif.prove("sum(x_j, j, 1, n) >= x_n", "x_j >= 0", let={"n": 3})
    assert not exactif.prove("sum(x_j, j, 1, 3) >= x2", "x_j >= 0, j = 1, ..., 2")


def test_an_index_without_one_range_is_refused():
    with pytest.raises(exactif.InputError, match="range of j is not clear"):
        exactif.prove("sum(x_j, j, 1, n) <= sum(x_j, j, 1, n + 1)", "x_j >= 0")
    with pytest.raises(exactif.InputError, match="no sum says which values"):
        exactif.prove("x1 + x2 >= 0", "x_j >= 0 for all j")


AGGREGATES = {
    "sum(x_j, j, 1, n)": lambda x, w: sum(x),
    "sum(x_j^2, j, 1, n)": lambda x, w: sum(t * t for t in x),
    "sum(w_j x_j, j, 1, n)": lambda x, w: sum(a * b for a, b in zip(w, x, strict=True)),
    "product(x_j, j, 1, n)": lambda x, w: math.prod(x),
    "1 - product(1 - x_j, j, 1, n)": lambda x, w: 1 - math.prod(1 - t for t in x),
    "sum(x_j, j, 1, n)/n": lambda x, w: sum(x) / len(x),
    "x_n": lambda x, w: x[-1],
    "x_1": lambda x, w: x[0],
    "n": lambda x, w: len(x),
    "1": lambda x, w: 1,
    "0": lambda x, w: 0,
}
RANGES = {
    "x_j in [0, 1]": (0, F(1, 3), 1),
    "x_j in [-1, 1]": (-1, 0, F(1, 2), 1),
    "x_j >= 1": (1, 3),
}


def is_true(left, right, values):
    for size in range(1, 5):
        for x in itertools.product(map(F, values), repeat=size):
            for heavy in range(size):
                w = [F(9 if j == heavy else 1, size + 8) for j in range(size)]
                if AGGREGATES[left](x, w) > AGGREGATES[right](x, w):
                    return False
    return True


def test_no_false_random_statement_is_proved():
    rng, outcomes = random.Random(0), set()
    for _ in range(30):
        (left, right), within = rng.sample(list(AGGREGATES), 2), rng.choice(list(RANGES))
        assume = [within, *WEIGHTS, "sum(x_j, j, 1, n) == sum(x_j, j, 1, n)"]
        is_proved = by_induction_alone(f"{left} <= {right}", assume)
        truth = is_true(left, right, RANGES[within])
        assert truth or not is_proved, (left, right, within)
        outcomes.add((truth, is_proved))
    assert {(True, True), (False, False)} <= outcomes


@pytest.mark.parametrize(
    ("claim", "assume"),
    [
        ("sum(j, j, 1, n) == n*(n + 1)/2 + (n - 1)*(n - 2)", []),
        ("sum(j, j, 1, n) == n*(n + 1)/2 + 1", []),  # the step holds, the base does not
        ("sum(w_j^2, j, 1, n) == 1", WEIGHTS),  # the first n weights do not add up to 1
        ("sum(x_j/n, j, 1, n) >= x_1", ["x_j >= 0"]),
        ("product(n, j, 1, n) == product(j, j, 1, n)", []),  # its terms change with n
        ("product(x_j, j, 1, n) <= product(y_j, j, 1, n)", ["x_j <= y_j"]),
        ("sum(x_j, j, 1, n) >= 0", ["every(x_j >= 0, j, 1, n - 1)"]),
        ("product(x_j^w_j, j, 1, n) >= sum(w_j x_j, j, 1, n)", [*WEIGHTS, "x_j > 0"]),
        ("sum(S_j, j, 1, n) <= 2", ["S_j <= 1"]),  # the steps call a sum S1
        ("product(P_j, j, 1, n) <= 4", ["1 <= P_j <= 2"]),
        ("sum(a1_j, j, 1, n) > 0 and a_11 > 0", ["a1_j > 0"]),
        ("piecewise(sum(x_j/a^2, j, 1, n), a != 0, -1) > 0", ["x_j > 0"]),
    ],
)
def test_mutants_that_a_careless_induction_would_prove(claim, assume):
    assert not by_induction_alone(claim, assume)
