import pickle
import random
import subprocess
import sys
from copy import deepcopy

import pytest
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

from exactif import lp, watch
from exactif.errors import InternalError
from exactif.lp.checker import check
from exactif.lp.simplex import compact, engine
from exactif.status import Status
from tests.lp.programs import enumerated, program, programs, random_program, value_of


@pytest.fixture(params=["compact", "revised"])
def form(request, monkeypatch):
    if request.param == "revised":
        monkeypatch.setattr(compact.CompactState, "if_suitable", lambda _: None)


pytestmark = pytest.mark.usefixtures("form")

subsets = st.frozensets(st.integers(-1, 9))


@settings(max_examples=150)
@given(programs())
def test_agrees_with_vertex_enumeration(model):
    outcome = lp.solve(model)
    found = outcome.status, outcome.objective, lp.has_other_optima(model, outcome)
    assert found == enumerated(model)


@given(programs(8, 8), st.builds(lp.Basis, subsets, subsets, subsets, subsets))
def test_any_basis_is_a_start(model, start):
    cold, warm = lp.solve(model), lp.solve(model, start=start)
    assert (warm.status, warm.objective) == (cold.status, cold.objective)


@given(programs(6, 6))
def test_reduced_costs_are_what_the_duals_leave(model):
    outcome = lp.solve(model)
    for j, reduced in enumerate(outcome.reduced_costs):
        used = sum(y * row.get(j, 0) for y, row in zip(outcome.duals, model.rows, strict=True))
        assert reduced == model.costs[j] - used


@pytest.mark.parametrize(
    ("model", "status", "optimum"),
    [
        (program("min", [1, 0], [([1, 1], "=", 1), ([1, 2], "=", 0)]), "infeasible", None),
        (program("max", [1]), "unbounded", None),
        (program("max", [-1, 1], [([2, 1], ">=", 2), ([1, 1], "<=", 1)]), "optimal", -1),
        (program("min", [-1, 0], [(["2/3", "1/3"], "<=", "1/2")]), "optimal", fmpq(-3, 4)),
        (program("min", [1], [([1], -2, 3)], bounds=[(None, None)]), "optimal", -2),
        (program("min", [1], bounds=[(2, 1)]), "infeasible", None),
        (program("min", [1], [([1], 2, 1)]), "infeasible", None),
        (program("min", [1], [([0], ">=", 1)]), "infeasible", None),
        (program("min", [], [([], "<=", 1)], constant=7), "optimal", 7),
        (program("max", [1], [(["1e-400"], "<=", "1e400")]), "optimal", 10**800),
    ],
)
def test_known_answers(model, status, optimum):
    outcome = lp.solve(model)
    assert (outcome.status, outcome.objective) == (status, optimum)


def test_redundant_equations_of_a_balanced_transport_problem():
    lines = [[1, 1, 0, 0], [0, 0, 1, 1], [1, 0, 1, 0], [0, 1, 0, 1]]
    rows = [(line, "=", side) for line, side in zip(lines, [3, 4, 5, 2], strict=True)]
    assert lp.solve(program("min", [1, 4, 3, 2], rows)).values == (3, 0, 2, 2)


def test_duals_are_rates_in_the_programmes_own_sense():
    rows = [([1, 0], "<=", 4), ([0, 2], "<=", 12), ([3, 2], "<=", 18)]
    assert lp.solve(program("max", [3, 5], rows)).duals == (0, fmpq(3, 2), 1)
    assert lp.solve(program("min", [-3, -5], rows)).duals == (0, fmpq(-3, 2), -1)


def test_beales_cycling_example():
    rows = [
        (["1/4", -60, "-1/25", 9], "<=", 0),
        (["1/2", -90, "-1/50", 3], "<=", 0),
        ([0, 0, 1, 0], "<=", 1),
    ]
    assert lp.solve(program("min", ["-3/4", 150, "-1/50", 6], rows)).objective == fmpq(-1, 20)


def test_klee_minty_cube_is_not_walked_round():
    size, pivots = 24, []
    rows = [
        ([2 ** (i - j + 1) if j < i else int(i == j) for j in range(size)], "<=", 5 ** (i + 1))
        for i in range(size)
    ]
    with watch.reporting_progress(pivots.append):
        outcome = lp.solve(program("max", [2 ** (size - 1 - j) for j in range(size)], rows))
    assert outcome.objective == 5**size
    assert len(pivots) < 500


@given(programs(6, 6))
def test_blands_rule_alone_reaches_the_same_answer(model):
    usual = lp.solve(model)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(engine, "try_to_optimize", lambda _: None)
        for module in "primal", "dual":
            patch.setattr(f"exactif.lp.simplex.{module}.patience", lambda _: -1)
        careful = lp.solve(model)
    assert (careful.status, careful.objective) == (usual.status, usual.objective)


def test_a_zero_reduced_cost_at_a_degenerate_vertex_is_no_other_optimum():
    model = program("max", [1, 0], [([1, 0], "<=", 1), ([1, 1], "<=", 1)])
    outcome = lp.solve(model, start=lp.Basis(frozenset({0}), frozenset({0})))
    assert outcome.reduced_costs == (0, 0)
    assert not lp.has_other_optima(model, outcome)


def test_other_optima_that_no_single_edge_reaches():
    model = program("min", [0, 0], [([1, -1], "<=", 0), ([-1, 1], "<=", 0)])
    assert lp.has_other_optima(model, lp.solve(model))


def test_the_programme_is_untouched_and_the_outcome_pickles():
    model = random_program(random.Random(3), 6, 5, boxed=True)
    before = deepcopy(model)
    outcome = lp.solve(model)
    assert model == before
    copy = pickle.loads(pickle.dumps(outcome))
    assert copy == outcome
    check(model, copy.certificate)


def test_a_wrong_answer_is_withheld(monkeypatch):
    solve = engine.Simplex.solve
    monkeypatch.setattr(engine.Simplex, "solve", lambda *a: solve(*a)._replace(multipliers={}))
    with pytest.raises(InternalError):
        lp.solve(program("max", [1], [([1], "<=", 1)]))


def test_a_time_limit_is_an_outcome_or_an_exception():
    model = program("max", [1], [([1], "<=", 1)])
    with watch.time_limit(0):
        outcome = lp.solve(model)
        with pytest.raises(watch.TimeLimitError):
            lp.solve_fully(model)
    assert (outcome.status, outcome.values) == (Status.UNDECIDED, ())
    assert "time limit" in outcome.reason


@given(programs(7, 7, boxed=True) | programs(5, 3, boxed=True, integers=True), st.integers(0, 6))
def test_what_is_known_at_an_interruption_is_true(model, patience):
    reports = []

    def interrupt(report):
        reports.append(report)
        if len(reports) > patience:
            raise KeyboardInterrupt

    with watch.reporting_progress(interrupt):
        early = lp.solve(model)
    final, sense = lp.solve(model), 1 if model.maximize else -1
    assert early.status is final.status or early.reason == "interrupted"
    if early.values:
        assert (
            early.objective == value_of(dict(enumerate(model.costs)), early.values) + model.constant
        )
        assert sense * early.objective <= sense * final.objective
    if early.bound is not None and final.objective is not None:
        assert sense * early.bound >= sense * final.objective


def test_a_small_solve_imports_neither_sympy_nor_highs_nor_the_revised_method():
    code = (
        "import sys; from exactif import lp; from exactif.read.solver_files.cplex import parse_cplex;"
        "lp.solve(parse_cplex('max\\n x\\nst\\n x <= 1\\nend', ''));"
        "print({'sympy', 'highspy', 'numpy', 'exactif.lp.simplex.revised'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
