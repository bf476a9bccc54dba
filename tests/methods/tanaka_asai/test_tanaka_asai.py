import pickle
import re
from fractions import Fraction

import pytest
import sympy
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import Rational, sqrt

import exactif
from exactif import InputError, Model, Status, watch
from exactif.methods.tanaka_asai import proof, search
from exactif.methods.tanaka_asai.degrees import degrees_at
from exactif.methods.tanaka_asai.system import System
from tests.command import run
from tests.counting import count, meets
from tests.methods.tanaka_asai.models import (
    awkward_model,
    curved_model,
    feasible_splits,
    is_feasible,
    random_model,
)

PAPER = exactif.example("aggarwal-2017-symmetric")
CURVED = "max (0,2,4) x\ngoal 2\nst\nx <= (8,8,8; -2,8,8)"
"""h1 = 1 - 1/x and h2 = (8 - x)/10, whose sum is greatest at the root of 10."""
TINY = Fraction(1, 10**9)


def solve(model, **options):
    return exactif.solve(model, "tanaka-asai", **options)


def near(value):
    return Fraction(str(sympy.N(value, 30)))


@pytest.mark.parametrize(
    ("name", "polynomial", "score"),
    [
        ("aggarwal-2017-symmetric", (5535, -35778, 10900), "0.105427121767"),
        ("aggarwal-2017", (7455, -32194, 8175), "0.055800568079"),
    ],
)
def test_the_papers_example(name, polynomial, score):
    answer = solve(exactif.example(name))
    h1, h2, found = answer.degrees.values()
    assert answer.status is Status.OPTIMAL
    assert h1 == (197 - sqrt(34309)) / 15
    assert sympy.expand(polynomial[0] * h2**2 + polynomial[1] * h2 + polynomial[2]) == 0
    assert exactif.render(found, digits=12) == score
    shown = [exactif.render(x, digits=9) for x in answer.variables.values()]
    assert shown == ["2.459303694", "0", "0.412789147"]
    x1, _, x3 = answer.variables.values()
    assert sympy.expand(answer.objective.nu[0] - 4 * x1 - 2 * x3) == 0


def test_an_optimum_inside_a_curved_edge():
    answer = solve(CURVED)
    assert answer.status is Status.OPTIMAL
    assert answer.variables["x"] == sqrt(10)
    assert answer.degrees["score"] == Rational(4, 5) - sqrt(10) / 5


def test_a_flat_frontier():
    """h1 = x and h2 = 6/5 - x, so every x from 3/5 to 1 has the score 1/5."""
    answer = solve("max x\ngoal (0,0,1)\nst\nx <= (1.2,1.2,1.2; 0.2,1.2,1.2)")
    assert (answer.status, answer.degrees["score"]) == (Status.OPTIMAL, Rational(1, 5))


def test_the_better_of_two_local_optima():
    """Along x + y = 1, h1 is 1 at y = 1 and h2 is greatest at x = 1, with a dip between."""
    model = "max (-4,7,7) x + (1,1,1; -9,1,1) y\ngoal 0\nst\nx + y = 1"
    answer = solve(model)
    assert degrees_at(Model.parse(model), {"x": fmpq(0), "y": fmpq(1)}).score == fmpq(1, 10)
    assert answer.variables == {"x": 1, "y": 0}
    assert answer.degrees["score"] == Rational(3, 11)


def check_against_the_grid(model, answer, steps):
    count(answer.status)
    if answer.status is Status.INFEASIBLE:
        assert not feasible_splits(model, Fraction(0), steps)
        return
    h1, h2, score = map(near, answer.degrees.values())
    ceiling = (score if answer.status is Status.OPTIMAL else near(answer.bound)) + TINY
    assert ceiling - score <= Fraction(1, 10**6) + TINY
    assert is_feasible(model, h1 - TINY, max(0, h2 - TINY))
    assert ceiling > 1 or not feasible_splits(model, ceiling, steps)
    point = {name: exactif.IFNumber.crisp(near(x)).exact.a1 for name, x in answer.variables.items()}
    if all(x.is_Rational for x in answer.variables.values()):
        assert tuple(degrees_at(model, answer.variables.exact)) == (*answer.degrees.exact.values(),)
    elif reached := degrees_at(model, point):
        assert abs(near(reached.score) - score) < TINY


@meets(optimal=20, infeasible=10)
@settings(max_examples=120)
@given(st.integers(0, 10**6))
def test_awkward_models_against_a_grid(seed):
    model = awkward_model(seed)
    check_against_the_grid(model, solve(model), 6)


@pytest.mark.parametrize(
    "model", [*(random_model(seed, 4, 4) for seed in range(5)), *map(curved_model, range(4))]
)
def test_proved_optima_against_a_dense_grid(model):
    answer = solve(model)
    assert answer.status in (Status.OPTIMAL, Status.INFEASIBLE)
    check_against_the_grid(model, answer, 60)


@pytest.mark.parametrize("model", [Model.parse(CURVED), random_model(1, 4, 4), curved_model(0)])
def test_the_bound_alone_encloses_the_proved_optimum(model, monkeypatch):
    optimum = solve(model).degrees["score"]
    monkeypatch.setattr(proof, "MOST_ROWS", 0)
    answer = solve(model, gap="1e-9")
    assert answer.status is Status.BOUNDED and "gap=0" in answer.reason
    assert answer.degrees["score"] <= optimum <= answer.bound <= answer.degrees["score"] + TINY
    assert solve(model, gap=0).degrees["score"] == optimum


@pytest.mark.parametrize(
    "model", [PAPER, CURVED, *(random_model(seed, 3, 3) for seed in (1, 4, 6))]
)
def test_the_proof_needs_no_narrow_search(model):
    assert solve(model, gap=1).degrees == solve(model).degrees


def test_a_curved_edge_needs_few_programmes():
    """With first-order bounds, this gap would take tens of thousands."""
    system = System(Model.parse(CURVED))
    narrowing = search.Search(system, system.witness([fmpq(2)]))
    narrowing.narrow(fmpq(1, 10**9))
    assert narrowing.trials < 300


def test_a_score_that_is_only_approached():
    """h1 = h2 = (x - 1)/(3x/2), which rises towards 2/3."""
    answer = solve("max (-1,2,3) x\ngoal 2")
    assert (answer.status, answer.bound) == (Status.BOUNDED, Rational(1, 3))
    assert "without limit" in answer.reason


def test_a_score_of_exactly_zero_is_admissible():
    answer = solve("max x\ngoal (0,1,3)\nst\nx <= 2")
    assert answer.degrees == {"h1": Rational(1, 2), "h2": Rational(1, 2), "score": 0}


def test_a_negative_variable_turns_its_coefficient_round():
    """At x = -2 the cost is (-8, -4, -2), which is 3 under the goal at its peak and 1 at worst."""
    answer = solve("min (1,2,4) x\ngoal (-5,-1,0)\nst\nx >= -2\nfree x")
    assert answer.variables["x"] == -2 and answer.degrees["h1"] == Rational(1, 2)
    assert answer.objective == exactif.IFNumber((-8, -4, -2))


def test_full_belief_takes_the_best_objective_and_has_a_certificate(tmp_path):
    model, certificate = tmp_path / "model.iflp", tmp_path / "proof.json"
    model.write_text("max (1,2,3) x\ngoal 1\nst\nx <= (5,6,7; 4,6,8)")
    answer = solve(model)
    assert (answer.degrees["score"], answer.variables["x"]) == (1, 4)
    exactif.save_certificate(answer, certificate)
    assert exactif.check(model, certificate).valid


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("max (1,2,3) x\ngoal 50\nst\nx <= 4", "goal is out of reach.*at most 8"),
        ("max (1,2,3; -9,2,9) x\ngoal 6\nst\nx <= 4", "score is at most -0.454"),
        ("max x\ngoal 1\nst\nx + y <= -1", "crisp constraints"),
        ("max x\ngoal 1\nst\nmix: x = (1,2,3)", "the equation mix"),
    ],
)
def test_an_unreachable_goal_is_an_answer(text, reason):
    answer = solve(text)
    assert (answer.status, answer.exit_code) == (Status.INFEASIBLE, 0)
    assert re.search(reason, answer.reason)
    assert answer.certificate.status is Status.INFEASIBLE


@pytest.mark.parametrize("trials", [0, 8, 30])
def test_a_stop_returns_what_is_known(trials, monkeypatch):
    left, real = iter(range(trials)), search.try_levels

    def limited(*arguments):
        if next(left, None) is None:
            raise watch.TimeLimitError("the time limit was reached")
        return real(*arguments)

    monkeypatch.setattr(search, "try_levels", limited)
    answer = solve(PAPER)
    assert answer.stopped and answer.exit_code == 3 and answer.bound > Rational("0.1054271")
    assert answer.status is (Status.BOUNDED if answer.variables else Status.UNDECIDED)
    assert trials < 30 or answer.degrees["score"] > Rational(1, 10)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("max (1,2,3) x\nst\nx <= 1", "needs a goal"),
        ("max x\ngoal 1 with p=1", "tolerances"),
        ("max <(1,2,3); 0.7, 0.2> x\ngoal 1", "line 1.*heights"),
        ("max x\ngoal 1\ninteger x", "integer variables"),
    ],
)
def test_what_it_cannot_use_is_named(text, message):
    with pytest.raises(InputError, match=message):
        solve(text)


def test_the_written_model_is_feasible_just_under_the_optimum(tmp_path):
    path = tmp_path / "crisp.iflp"
    assert run("solve", PAPER, "--method", "tanaka-asai", "--write-model", path).code == 0
    assert abs(exactif.solve(path).variables["x1"] - Rational("2.459303694")) < 1e-8


@pytest.mark.parametrize(
    "model", [CURVED.replace("x\n", "h1\n").replace("\nx", "\nh1"), random_model(5, 2, 2)]
)
def test_results_survive_every_format(model):
    answer = solve(model, steps=True)
    assert exactif.load_result(answer.to_json()) == answer == pickle.loads(pickle.dumps(answer))
    for format in "text", "latex", "markdown", "csv", "html":
        assert "optimal" in exactif.render(answer, format)
