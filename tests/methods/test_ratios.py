import json
import pickle
import random
from fractions import Fraction
from itertools import product

import pytest
import sympy
import z3

import exactif
from exactif import InputError, Model, Status, maximize, solve, variables
from tests.counting import count, meets
from tests.methods.vertices import Polyhedron, dot, fraction, linear, parse

REFERENCE = "max (-3x1 + 2x2)/(x1 + x2 + 3)\ns.t. x1 - x2 >= 1\n2x1 + 3x2 <= 15\nx1 >= 3"
TWO = "max (x + 1)/(y + 1)\nmax y\ns.t. x + y <= 1"


def test_the_reference_ratio_in_each_spelling():
    x1, x2 = variables("x1 x2")
    built = maximize((-3 * x1 + 2 * x2) / (x1 + x2 + 3))
    built = built.subject_to(x1 - x2 >= 1, 2 * x1 + 3 * x2 <= 15, x1 >= 3)
    latex = REFERENCE.replace("(-3x1 + 2x2)/(x1 + x2 + 3)", r"z = \frac{-3x_1+2x_2}{x_1+x_2+3}")
    negated = REFERENCE.replace("(-3x1 + 2x2)/", "-(3x1 - 2x2)/")
    for model in built, *map(parse, (REFERENCE, latex, negated, str(built))):
        answer = solve(model)
        assert answer.objective == Fraction(-14, 23)
        assert answer.variables == {"x1": Fraction(18, 5), "x2": Fraction(13, 5)}
    assert exactif.load_result(built.to_json()) == built == pickle.loads(pickle.dumps(built))


def test_a_quotient_is_never_taken_for_its_numerator(tmp_path):
    x, y = variables("x y")
    with pytest.raises(InputError, match="not linear"):
        maximize(x).subject_to(x / y <= 1)
    with pytest.raises(InputError, match="not linear"):
        parse("max x/(y + 1) + y/(x + 1)", "s.t. x + y <= 1")
    with pytest.raises(InputError, match="quotient"):
        exactif.save_model(parse(REFERENCE), tmp_path / "ratio.lp")
    with pytest.raises(InputError, match="if-simplex cannot use a quotient"):
        solve(parse(REFERENCE), "if-simplex")
    assert parse("max x/a", "s.t. x <= 1").objectives[0].denominator is None


def by_definition(above, below, points, rays):
    """The status and the supremum, from the vertices and the directions of the edges."""
    if not points:
        return Status.INFEASIBLE, None
    heights = [dot(below[0], x) + below[1] for x in points]
    sign = 1 if heights[0] > 0 else -1
    if min(sign * h for h in heights) <= 0 or any(sign * dot(below[0], d) < 0 for d in rays):
        return Status.UNDEFINED, None
    if any(dot(below[0], d) == 0 and sign * dot(above[0], d) > 0 for d in rays):
        return Status.UNBOUNDED, None
    best = max(
        Fraction(dot(above[0], x) + above[1]) / h for x, h in zip(points, heights, strict=True)
    )
    limits = [dot(above[0], d) / dot(below[0], d) for d in rays if dot(below[0], d)]
    return (
        (Status.UNATTAINED, max(limits))
        if limits and max(limits) > best
        else (Status.OPTIMAL, best)
    )


def random_ratio(rng, region):
    sign = rng.choice((1, 1, -1))
    below = [sign * a for a in region.vector(rng, rng.choice((0, 0, -1)), 3)]
    below[0] = below[0] or sign
    return (region.vector(rng), rng.randint(-4, 4)), (below, sign * rng.randint(0, 6))


def test_random_ratios_against_their_vertices():
    seen = set()
    for seed in range(150):
        rng = random.Random(seed)
        is_whole = seed % 5 == 0
        region = Polyhedron(rng, rng.randint(1, 3), bounded=is_whole or seed % 2, count=2)
        (c, c0), below = random_ratio(rng, region)
        way = rng.choice((1, -1))
        head = f"{'max' if way > 0 else 'min'} ({linear([way * a for a in c], way * c0)})"
        integers = f"integer {' '.join(region.names)}" * is_whole
        model = parse(f"{head}/({linear(*below)})", region.text, integers)
        points = list(region.whole_points() if is_whole else region.vertices())
        status, value = by_definition((c, c0), below, points, region.directions())
        seen.add(status)
        if status is Status.UNDEFINED:
            with pytest.raises(InputError, match="the denominator"):
                solve(model)
            continue
        answer = solve(model)
        assert answer.status is status, seed
        assert value is None or (answer.bound or answer.objective or 0) == way * value, seed
        if status is Status.OPTIMAL:
            x = list(map(fraction, answer.variables.values()))
            assert region.holds(x) and dot(c, x) + c0 == value * (dot(below[0], x) + below[1])
    assert len(seen) == 5


def test_a_parametric_ratio_is_the_crisp_one_at_each_value():
    seen = set()
    for seed in range(16):
        rng = random.Random(seed)
        region = Polyhedron(rng, 2, bounded=seed % 2, count=2)
        above, below = (linear(*part) for part in random_ratio(rng, region))
        head = f"max ({above} + t x1)/({below} + {rng.choice(('t', 't x2', '0'))})"
        model = parse("parameter t in [-3, 3]", head, region.text, "x2 - x1 <= 2 + t")
        answer = solve(model)
        for t in (Fraction(k, 2) for k in range(-6, 7)):
            there = answer.at(t=t)
            seen.add(there.status)
            if there.status is Status.UNDEFINED:
                with pytest.raises(InputError, match="the denominator"):
                    solve(model.subs(t=t))
                continue
            crisp = solve(model.subs(t=t))
            found = there.status, there.objective, there.bound
            assert found == (crisp.status, crisp.objective, crisp.bound), (seed, t)
    assert seen >= {Status.OPTIMAL, Status.UNDEFINED, Status.UNATTAINED, Status.INFEASIBLE}


def test_ranking_divides_the_two_ranks():
    # The ranks are 9/4 x + 1 over x + 2, which rises up to x = 4.
    model = parse("max ((1,2,4) x + 1)/((0,1,2) x + (1,2,3))", "s.t. x <= (3,4,5)")
    assert solve(model, "ranking", index="yager").objective == Fraction(5, 3)


@pytest.mark.parametrize("seed", range(12))
def test_cuts_gives_the_extremes_over_all_corners_of_the_data(seed):
    rng = random.Random(seed)
    sign = rng.choice((1, -1))
    centres = [
        *(rng.randint(-3, 3) for _ in range(3)),
        *(sign * rng.randint(2, 4) for _ in "xy"),
        5,
    ]
    form = rng.choice(("max", "min")) + " (({}) x + ({}) y + ({}))/(({}) x + y/9 + 9 ({}))"
    form += "\ns.t. x + y <= {}\nx - y >= -1"
    answer = solve(parse(form.format(*(f"({c - 1},{c},{c + 1})" for c in centres))), "cuts")
    for r in 0, Fraction(1, 2):
        corners = product(*((c - 1 + r, c + 1 - r) for c in centres))
        optima = [solve(parse(form.format(*data))).objective for data in corners]
        cut = answer.at(r=r).mu
        assert (cut.lower.objective, cut.upper.objective) == (min(optima), max(optima))


def test_cuts_refuses_a_denominator_that_some_data_make_zero():
    for below in "(-2,1,2) x + 1", "x/9 + (-2,1,2)":
        with pytest.raises(InputError, match="the denominator"):
            solve(parse(f"max x/({below})", "s.t. x <= 1"), "cuts")


def test_the_max_min_of_two_ratios_is_algebraic():
    # On x + y = 1 the memberships are ((2 - y)/(y + 1) - 1/2)/(3/2) and y, so y^2 + 2 y = 1.
    answer = solve(parse(TWO), "multi-objective")
    assert answer.degrees["lambda0"] == answer.variables["y"] == sympy.sqrt(2) - 1
    assert answer.pareto_optimal and [(x.pis, x.nis) for x in answer.criteria] == [
        (2, Fraction(1, 2)),
        (1, 0),
    ]
    goals = TWO.replace("max y", "goal 2 with p=3/2\nmax y\ngoal 1 with p=1")
    assert solve(parse(goals), "zimmermann").degrees["alpha"] == sympy.sqrt(2) - 1


@meets(optimal=12)
def test_no_point_has_a_higher_common_level_of_ratios():
    for seed in range(15):
        assert_highest_common_level(seed)


def assert_highest_common_level(seed):
    rng = random.Random(seed)
    region = Polyhedron(rng, 3, count=1)
    ratios = [(region.vector(rng), region.vector(rng, 1, 3), rng.randint(0, 2)) for _ in "ab"]
    heads = (f"max ({linear(c, 1)})/({linear(d, 2)})\ngoal {g} with p=3" for c, d, g in ratios)
    answer = solve(parse(*heads, region.text), "zimmermann")
    count(answer.status)

    def is_reached(level):
        x, solver = z3.Reals("x1 x2 x3"), z3.SimpleSolver()
        solver.add(*(each >= 0 for each in x), *(dot(a, x) <= b for a, b in region.rows))
        for c, d, goal in ratios:
            solver.add(dot(c, x) + 1 >= (goal - 3 + 3 * z3.RealVal(str(level))) * (dot(d, x) + 2))
        return solver.check() == z3.sat

    if answer.status is Status.INFEASIBLE:
        assert not is_reached(0)
        return
    near = sympy.floor(answer.degrees["alpha"] * 10**12) / 10**12
    assert is_reached(near) and (near == 1 or not is_reached(near + sympy.Rational(1, 10**12)))


@pytest.mark.parametrize(
    ("text", "method", "claim", "verdict"),
    [
        (REFERENCE, "exact", "x1=3.6, x2=2.6, Z=-14/23", "exact"),
        (REFERENCE, "exact", "Z=-0.609", "rounded"),
        (REFERENCE, "exact", "Z=-0.62", "wrong"),
        (REFERENCE, "exact", "x1=3, x2=2", "wrong"),
        (REFERENCE, "exact", "x1=9, x2=9", "wrong"),
        ("max (x + y)/(x + y + 1)\ns.t. x + y <= 2", "exact", "x=1/2, y=3/2, Z=2/3", "exact"),
        ("max x/(x + 1)\ns.t. x >= 1", "exact", "Z=1", "wrong"),
        ("max x/(x + 1)\ns.t. x >= 1", "exact", "unattained", "exact"),
        ("parameter t in [1, 2]\nmax x/(x + 1)\ns.t. x <= t", "exact", "Z=t/(t+1)", "exact"),
        ("parameter t in [1, 2]\nmax x/(x + 1)\ns.t. x <= t", "exact", "t=2, x=1", "wrong"),
        (TWO, "multi-objective", "y=sqrt(2)-1", "exact"),
        (TWO, "multi-objective", "x=0.586, y=0.414, lambda0=0.414", "rounded"),
        (TWO, "multi-objective", "x=0.55, y=0.45", "wrong"),
        (TWO, "multi-objective", "lambda0=0.43", "wrong"),
    ],
)
def test_claims(text, method, claim, verdict):
    assert solve(parse(text), method, claimed=claim).claim.verdict == verdict


@pytest.mark.parametrize(
    ("text", "method"),
    [
        (REFERENCE, "exact"),
        ("max x/(x + 1)\ns.t. x >= 1", "exact"),
        ("parameter t in [-2, 3]\nmax (t x + 1)/(x + t + 1)\ns.t. x >= 0", "exact"),
        ("max (1,2,3) x/(x + (1,2,3))\ns.t. x <= (2,3,4)", "cuts"),
        ("max (1,2,3) x/(x + (1,2,3))\ns.t. x <= (2,3,4)", "ranking"),
        (TWO, "multi-objective"),
        (TWO + " with p=1", "werners"),
    ],
)
def test_each_is_certified_stored_and_shown(text, method, tmp_path):
    answer = solve(model := Model.parse(text), method, steps=True)
    assert exactif.load_result(answer.to_json()) == answer == pickle.loads(pickle.dumps(answer))
    assert all(exactif.render(answer, x) for x in ("text", "latex", "markdown", "csv", "html"))
    exactif.save_certificate(answer, path := tmp_path / "proof.json")
    assert exactif.check(model, path).valid
    assert len(json.loads(path.read_text())["stages"]) == len(answer.reduction.stages) - 1 > 0
    assert not exactif.check(parse(text.replace("s.t.", "s.t. z >= 0\n")), path).valid


def test_a_ranked_quotient_can_be_swept():
    model = parse("max (1,2,3) x/(x + (1,2,3))", "s.t. x <= (2,3,4)")
    answer = solve(model, "ranking", sweep="lambda", steps=True)
    assert answer.at(lam=0).objective == Fraction(6, 5)  # 2 x/(x + 2) at x = 3


def test_a_hard_linear_goal_beside_a_quotient_is_certified(tmp_path):
    model = parse("max x/(y + 1)", "goal 4 with p=4", "max y", "goal 1 with p=0", "s.t. x + y <= 3")
    answer = solve(model, "zimmermann")
    assert answer.degrees["alpha"] == Fraction(1, 4)  # y = 1, so the quotient is 1 at most
    exactif.save_certificate(answer, path := tmp_path / "proof.json")
    assert exactif.check(model, path).valid


def test_ties_in_the_level_are_broken_by_the_quotients():
    goal, box = "max x/(y + 1)\ngoal 1 with p=1", "s.t. x <= 5\ny <= 3\nz <= 3"
    assert solve(parse(goal, box), "zimmermann").objective == 5
    answer = solve(parse(goal, "max z", "goal 4 with p=2", box), "zimmermann")
    assert answer.degrees["alpha"] == Fraction(1, 2)
    assert answer.variables == {"x": 5, "y": 0, "z": 3}
    assert "no best value" in solve(parse(goal, "s.t. x + y >= 0"), "zimmermann").notes[0]


def test_a_quotient_in_the_wrong_form_is_told_the_right_one():
    (x,) = variables("x")
    with pytest.raises(InputError, match=r"\(0 \* x \+ 1\) / x"):
        1 / x
    assert solve(maximize((0 * x + 1) / x).subject_to(x >= 2)).objective == Fraction(1, 2)
    with pytest.raises(InputError, match="only a whole objective"):
        1 / (x / (x + 1))
    with pytest.raises(InputError, match="only a whole objective"):
        parse("max x/(y + 1) + 1", "s.t. x + y <= 1")
