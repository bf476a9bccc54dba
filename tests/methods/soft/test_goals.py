"""Several goals, p = 0, fuzzy coefficients through an index, and curved degrees."""

import pickle
import random
from fractions import Fraction
from itertools import count
from types import SimpleNamespace

import pytest
import sympy
import z3

import exactif
from exactif import (
    InputError,
    Model,
    Status,
    define_index,
    example,
    maximize,
    solve,
    variables,
    watch,
)
from tests import counting
from tests.methods.vertices import Polyhedron, dot, fraction, linear, parse

ROWS = "s.t. -x1 + 3x2 <= 21\nx1 + 3x2 <= 27\n4x1 + 3x2 <= 45\n3x1 + x2 <= 30"
GOALS = f"max -x1 + 2x2\ngoal 14 with p=17, q=3\nmax 2x1 + x2\ngoal 21 with p=14, q=3\n{ROWS}"
MEETING = "max x\ngoal 4 with p=2, q=1\ns.t. x <= 2 with p=2, q=5"
EXPONENTIAL = "(1 - exp(-2t))/(1 - exp(-2))"
HYPERBOLIC = "(1 + tanh(6t - 3)/tanh(3))/2"


def test_a_goal_belongs_to_the_objective_above_it():
    model = parse(GOALS)
    assert [(goal.objective, goal.value) for goal in model.goals] == [(0, 14), (1, 21)]
    assert model.goal.value == 14 and parse(str(model)) == model
    assert exactif.load_result(model.to_json()) == model
    assert parse("max x", "max y", "goal 3", "s.t. x + y <= 1").goal.objective == 1
    x, y = variables("x y")
    assert len(maximize(x).with_goal(1, p=1).minimize(y).with_goal(2, p=1).goals) == 2
    with pytest.raises(InputError, match="a goal for each objective; add a goal line under Z1"):
        solve(parse("max x", "max y", "goal 3 with p=1", "s.t. x + y <= 1"), "zimmermann")


def test_zimmermanns_two_objectives_as_goals():
    answer = solve(parse(GOALS), "zimmermann", claimed="Z2=539/31, alpha=23/31")
    assert answer.degrees == {"alpha": Fraction(23, 31)} and answer.claim.verdict == "exact"
    assert answer.objectives == {"Z1": Fraction(298, 31), "Z2": Fraction(539, 31)}


def test_goals_that_conflict_say_so():
    text = "max x\ngoal 5 with p=1\nmax y\ngoal 5 with p=1\ns.t. x + y <= 5"
    assert "each goal alone" in solve(parse(text), "zimmermann").reason
    assert (
        "best Z2 is 5" in solve(parse(text.replace("y\ngoal 5", "y\ngoal 9")), "zimmermann").reason
    )


def test_werners_takes_several_goals_from_the_payoff_table():
    # Each objective runs from 0 to 6, so x = y = 6 alpha with x + y = 4 + 2 (1 - alpha).
    answer = solve(parse("max x", "max y", "s.t. x + y <= 4 with p=2"), "werners")
    assert answer.degrees == {"alpha": Fraction(3, 7)}


def test_a_tolerance_of_zero_is_hard():
    rows = "s.t. 1.875x1 - 1.5x2 <= 4 with p=5\n4.75x1 + 2.125x2 <= 14.5 with p=6"
    answer = solve(parse("max 3x1 + x2", "goal 11 with p=0", rows), "zimmermann")
    assert answer.degrees == {"alpha": Fraction(1479, 2968)}
    for method in "zimmermann", "werners", "flexible", "angelov", "multi-objective":
        with_zero, hard = (parse(MEETING, "x <= 13/4" + end) for end in (" with p=0", ""))
        assert solve(with_zero, method).variables == solve(hard, method).variables


def test_fuzzy_coefficients_need_an_index():
    fuzzy = parse("max (1,2,5) x\ngoal 10 with p=5, q=1\ns.t. (0,1,2) x <= (1,2,3) with p=2, q=1")
    ranked = parse("max 2.5 x\ngoal 10 with p=5, q=1\ns.t. x <= 2 with p=2, q=1")
    for method in "zimmermann", "werners", "flexible", "angelov":
        answer = solve(fuzzy, method, index="yager", claimed="x=1/2")
        assert answer.degrees == solve(ranked, method).degrees and answer.claim.verdict == "wrong"
        assert answer.fuzzy_objective == exactif.IFNumber((1, 2, 5)) * answer.variables["x"]
        with pytest.raises(InputError, match=f"{method} cannot use fuzzy .* without an index"):
            solve(fuzzy, method)
    assert solve(fuzzy, "verdegay", index="yager").at(alpha=0).objective == 10
    with pytest.raises(InputError, match="centroid is not linear"):
        solve(fuzzy, "zimmermann", index="centroid")


class Case:
    """Two goals and a soft row, in the optimistic approach, over a random polyhedron."""

    def __init__(self, seed):
        rng = random.Random(seed)
        self.region = Polyhedron(rng, 2, count=1)
        self.sides = [
            (
                self.region.vector(rng),
                way,
                way * rng.randint(-8, 0),
                rng.randint(4, 20),
                rng.randint(1, 9),
            )
            for way in (rng.choice((1, -1)), -1, 1)
        ]
        *goals, (a, _, b, p, q) = self.sides
        heads = [
            f"{'max' if way < 0 else 'min'} {linear(c)}\ngoal {target} with p={p}, q={q}"
            for c, way, target, p, q in goals
        ]
        self.model = parse(*heads, self.region.text, f"{linear(a)} <= {b} with p={p}, q={q}")

    def ramps(self, x, clip):
        """Each side's straight μ and 1 − ν."""
        for a, way, target, p, q in self.sides:
            shortfall = way * (dot(a, x) - target)
            yield clip(1 - shortfall / p), clip(1 - shortfall / (p + q))

    def measure(self, method, x, curve):
        ramps = self.ramps(x, lambda t: Fraction(min(1, max(0, t))))
        pairs = [(curve(mu), curve(not_nu)) for mu, not_nu in ramps]
        if method == "angelov":
            return min(mu for mu, _ in pairs) + min(not_nu for _, not_nu in pairs) - 1
        return min(mu if method == "zimmermann" else (mu + not_nu) / 2 for mu, not_nu in pairs)

    def grid(self):
        points = [(Fraction(i, 4), Fraction(j, 4)) for i in range(29) for j in range(29 - i)]
        return [*filter(self.region.holds, points), *self.region.vertices()]


@pytest.mark.parametrize("method", ["zimmermann", "flexible", "angelov"])
@pytest.mark.parametrize("seed", range(12))
def test_no_point_beats_several_straight_goals(method, seed):
    case = Case(seed)
    answer = solve(case.model, method)
    best = -Fraction(1, 10**9) if method == "angelov" else 0
    if answer.variables:
        best = fraction(answer.degrees["alpha"] - answer.degrees.get("beta", 0))
        assert (
            case.measure(method, list(map(fraction, answer.variables.values())), Fraction) == best
        )
    x, solver = z3.Reals("x1 x2"), z3.SimpleSolver()
    pairs = list(case.ramps(x, lambda t: z3.If(t > 1, 1, z3.If(t < 0, 0, t))))
    solver.add(*(each >= 0 for each in x), *(dot(a, x) <= b for a, b in case.region.rows))
    measures = {
        "zimmermann": [mu for mu, _ in pairs],
        "flexible": [(mu + not_nu) / 2 for mu, not_nu in pairs],
        "angelov": [mu + not_nu - 1 for mu, _ in pairs for _, not_nu in pairs],
    }
    solver.add(*(each > z3.RealVal(str(best)) for each in measures[method]))
    assert solver.check() == z3.unsat


@pytest.mark.parametrize("method", ["zimmermann", "flexible", "angelov"])
@counting.meets(with_point=5, infeasible=2)
def test_a_curved_answer_has_its_level_and_no_point_passes_its_bound(method):
    for seed in range(10):
        assert_curved_level_and_bound(method, seed)


def assert_curved_level_and_bound(method, seed):
    case = Case(seed)
    sides, curve = [("t^2", lambda t: t * t), ("2t - t^2", lambda t: t * (2 - t))][seed % 2]
    answer = solve(case.model, method, sides=sides)
    highest = max((case.measure(method, x, curve) for x in case.grid()), default=-1)
    if answer.status is Status.INFEASIBLE:
        assert highest < 0 or (highest == 0 and method != "angelov")
        counting.count("infeasible")
        return
    counting.count("with_point")
    found = answer.degrees["score" if method == "angelov" else "alpha"]
    point = [Fraction(str(sympy.N(x, 30))) for x in answer.variables.values()]
    assert abs(case.measure(method, point, curve) - found) < 1e-20
    bound = found if answer.status is Status.OPTIMAL else answer.bound
    assert highest <= bound <= found + Fraction(1, 10**6)


def test_one_curve_for_all_keeps_the_point():
    for sides, alpha in ("t^2", Fraction(1, 4)), (HYPERBOLIC, Fraction(1, 2)):
        answer = solve(parse(MEETING), "zimmermann", sides=sides)
        assert (answer.status, answer.objective, answer.degrees["alpha"]) == ("optimal", 3, alpha)
    alpha = solve(parse(MEETING), "werners", sides=EXPONENTIAL).degrees["alpha"]
    assert sympy.simplify(alpha - (1 - 1 / sympy.E) / (1 - sympy.exp(-2))) == 0


def test_a_left_and_a_right_curve_are_bounded():
    # With u = (x - 2)/2 the degrees are u^2 and 1 - u, which meet at u = (sqrt(5) - 1)/2.
    answer = solve(parse(MEETING), "zimmermann", sides="t^2, t", gap="1e-9")
    assert answer.status is Status.BOUNDED and answer.exit_code == 0
    assert answer.degrees["alpha"] < (3 - sympy.sqrt(5)) / 2 < answer.bound
    assert answer.bound - answer.degrees["alpha"] <= 1e-9


def test_goli_and_nehis_example_is_exact_under_a_curve():
    # At (17/5, 3/5) no row is rejected at all, and the least straight membership is 4/5.
    answer = solve(example("goli-3.1"), "flexible", sides="t^2")
    assert (answer.status, answer.degrees["alpha"]) == ("optimal", (Fraction(16, 25) + 1) / 2)


def test_verdegay_takes_a_curve_with_a_rational_inverse():
    assert solve(parse(MEETING), "verdegay", sides="sqrt(t)").at(alpha="1/2").objective == Fraction(
        7, 2
    )
    with pytest.raises(InputError, match="inverse"):
        solve(parse(MEETING), "verdegay", sides="t^2")


@pytest.mark.parametrize(
    ("sides", "rule"),
    [("t^p", "t alone"), ("t/2", "must rise"), ("t - sin(2 pi t)/(2 pi)", "not proved"),
     ("sqrt(t), sqrt(t), t^9, t^9", "exceeds 1")],
)  # fmt: skip
def test_a_bad_curve_is_refused(sides, rule):
    with pytest.raises(InputError, match=rule):
        solve(parse(MEETING), "flexible", sides=sides)


@pytest.mark.parametrize(
    ("sides", "claim", "verdict"),
    [
        ("t^2", "x=3, alpha=1/4", "exact"),
        ("t^2", "x=3, alpha=1/2", "wrong"),
        (EXPONENTIAL, "x=3, alpha=0.731", "rounded"),
        ("t^2, t", "x=3.236, alpha=0.382", "rounded"),
        ("t^2, t", "x=3.25", "wrong"),
        ("t^2, t", "alpha=0.39", "wrong"),
    ],
)
def test_claims_under_curves(sides, claim, verdict):
    assert solve(parse(MEETING), "zimmermann", sides=sides, claimed=claim).claim.verdict == verdict


@pytest.mark.parametrize(
    "method", ["zimmermann", "werners", "flexible", "angelov", "multi-objective"]
)
@pytest.mark.parametrize("sides", [None, EXPONENTIAL])
def test_each_is_certified_stored_and_shown(method, sides, tmp_path):
    model = parse(GOALS.replace("<= 27", "<= 27 with p=3, q=4"))
    answer = solve(model, method, sides=sides, steps=True)
    assert answer.variables
    assert exactif.load_result(answer.to_json()) == answer == pickle.loads(pickle.dumps(answer))
    assert all(exactif.render(answer, x) for x in ("text", "latex", "markdown", "csv", "html"))
    exactif.save_certificate(answer, path := tmp_path / "proof.json")
    assert exactif.check(model, path).valid and not exactif.check(parse(GOALS), path).valid


@pytest.mark.parametrize("method", ["werners", "multi-objective"])
@pytest.mark.parametrize("second", ["y", "y/(y + 9)"])
def test_a_feasible_claim_is_not_wrong_where_the_payoff_table_has_ties(method, second):
    rows = "max x", f"max {second}", "s.t. x + y <= 4 with p=2"
    for more, verdict in ("", "wrong"), ("x <= 3", "undecided"):
        assert solve(parse(*rows, more), method, claimed="x=1/2, y=1/2").claim.verdict == verdict
        assert solve(parse(*rows, more), method, claimed="x=9, y=9").claim.verdict == "wrong"


@pytest.mark.parametrize(
    ("text", "method", "options"),
    [
        (f"max -x1 + 2x2\nmax 2x1 + x2\n{ROWS}", "pareto", {}),
        (MEETING, "flexible", {"sides": "t^2", "gap": "1/20"}),
        (MEETING, "angelov", {"sides": "t^2"}),
        ("max (x + 1)/(y + 1)\nmax y\ns.t. x + y <= 1", "multi-objective", {}),
        ("parameter t in [0, 3]\nmax (t x + 1)/(x + 1)\ns.t. x >= 0", "exact", {}),
        ("max ((1,2,3) x - 9)/(x + (1,2,3))\ns.t. x <= 4", "cuts", {}),
    ],
)
def test_a_stop_at_any_moment_claims_nothing_more(text, method, options, monkeypatch):
    model = parse(text)
    whole = solve(model, method, **options)
    for allowed in (n * n // 4 for n in count(2)):
        monkeypatch.setattr(watch, "time", SimpleNamespace(monotonic=count().__next__))
        with watch.time_limit(allowed):  # in looks at the clock
            part = solve(model, method, **options)
        if not part.stopped:
            break
        assert part.exit_code == 3 and str(part)
        if getattr(part, "status", None) is Status.OPTIMAL:
            assert part.degrees == whole.degrees
    assert part == whole and allowed > 1


def test_a_goal_may_follow_its_objective_after_a_comma():
    text = "max 3x1 + x2, goal 11 with p=0; 1.875x1 - 1.5x2 <= 4 with p=5; "
    answer = solve(parse(text + "4.75x1 + 2.125x2 <= 14.5 with p=6"), "zimmermann")
    assert answer.degrees["alpha"] == Fraction(1479, 2968)


@pytest.mark.parametrize("method", ["zimmermann", "werners", "flexible", "angelov", "verdegay"])
def test_an_option_of_the_users_own_index_reaches_it(method):
    """At c = 1 the rank of (1,2,6) is the mean of its right side, 4."""
    text = "max x\n goal 4 with p=2, q=1\n s.t. {} x <= 8 with p=2, q=1"
    own = define_index("c*(a3 + a4)/2 + (1 - c)*(a1 + a2)/2", c="1/2")
    ranked = solve(Model.parse(text.format("(1,2,6)")), method, index=own, c=1)
    crisp = solve(Model.parse(text.format(4)), method)
    assert list(ranked.summaries()) == list(crisp.summaries())


def test_two_names_for_the_lambda_of_an_index_are_refused():
    model = Model.parse("max x\n goal 4 with p=2\n s.t. (1,2,6) x <= 8 with p=2")
    own = define_index("lambda*a4 + (1 - lambda)*a1")
    with pytest.raises(InputError, match="give only one"):
        solve(model, "zimmermann", index=own, lam=1, index_lambda=0)
