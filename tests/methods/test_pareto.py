import json
import random

import pytest
import z3

import exactif
from exactif import InputError, Status, example, solve
from tests.command import run
from tests.counting import count, meets
from tests.methods.vertices import Polyhedron, dot, fraction, linear, parse

ZIMMERMANN = example("zimmermann-1978")


def test_zimmermanns_example():
    answer = solve(ZIMMERMANN, "pareto")
    document = json.loads(answer.to_json())
    found = [tuple(map(int, point["objectives"])) for point in document["points"]]
    assert found == [(14, 7), (13, 14), (8, 19), (-3, 21)]
    assert document["points"][1]["variables"] == {"x1": "3", "x2": "8"}
    # Neighbours tie where 14 w + 7 (1 - w) = 13 w + 14 (1 - w), and so on.
    ends = [[str(corner[0]) for corner in point.weights] for point in answer.points]
    assert ends == [["1", "7/8"], ["7/8", "1/2"], ["1/2", "2/13"], ["2/13", "0"]]


def alone_best(gains, others, directions):
    """Whether some positive weights make this point better than all others, by the definition."""
    w = z3.Reals(" ".join(f"w{k}" for k in range(len(gains))))
    solver = z3.SimpleSolver()

    def weighted(values):
        return z3.Sum(
            [z3.Q(x.numerator, x.denominator) * y for x, y in zip(values, w, strict=True)]
        )

    solver.add(*(x > 0 for x in w), *(weighted(gains) > weighted(y) for y in others - {gains}))
    solver.add(*(weighted(d) < 0 for d in directions if any(d)))
    return solver.check() == z3.sat


@meets(optimal=60, infeasible=10, unbounded=2)
def test_the_points_are_those_of_the_definition():
    for seed in range(90):
        assert_points_of_the_definition(seed)


def assert_points_of_the_definition(seed):
    rng = random.Random(seed)
    is_whole = seed % 6 == 0
    region = Polyhedron(rng, rng.randint(2, 3 if is_whole else 4), bounded=seed % 3 != 1)
    costs = [region.vector(rng, -2, 2) for _ in range(rng.randint(2, 4))]
    signs = [rng.choice((1, -1)) for _ in costs]
    heads = (
        f"{'max' if s > 0 else 'min'} {linear(c, 5)}" for s, c in zip(signs, costs, strict=True)
    )
    model = parse(*heads, region.text, f"integer {' '.join(region.names)}" * is_whole)
    answer = solve(model, "pareto")
    count(answer.status)

    def gains(point):
        return tuple(s * dot(c, point) for s, c in zip(signs, costs, strict=True))

    images = set(map(gains, region.whole_points() if is_whole else region.vertices()))
    rays = set(map(gains, region.directions()))
    if not images:
        assert answer.status is Status.INFEASIBLE
        return
    expected = {y for y in images if alone_best(y, images, rays)}
    points = [tuple(map(fraction, x.variables.values())) for x in answer.points]
    assert answer.status is Status.OPTIMAL or (answer.status is Status.UNBOUNDED and not expected)
    if answer.notes and not is_whole:  # a whole line, on which no point is the only best one
        assert not expected and len(answer.directions) > 1
        expected = set(map(gains, points))
    assert sorted(map(gains, points)) == sorted(expected) and all(map(region.holds, points))
    for point, x in zip(answer.points, points, strict=True):
        assert list(point.objectives) == [dot(c, x) + 5 for c in costs]
        for corner in ([fraction(w) for w in each] for each in point.weights):
            assert sum(corner) == 1 and dot(corner, gains(x)) == max(dot(corner, y) for y in images)


def test_a_front_without_end_has_directions():
    answer = solve(parse("max x", "max y", "s.t. x + y <= 4", "y <= 3", "free y"), "pareto")
    assert [point.objectives for point in answer.points] == [(1, 3)]
    ((dx, dy),) = (each.objectives for each in answer.directions)
    assert dx == -dy > 0
    assert solve(parse("max x", "max y", "s.t. y <= 1"), "pareto").status is Status.UNBOUNDED


@pytest.mark.parametrize(
    ("claim", "verdict", "reason"),
    [
        ("x1=3, x2=8", "exact", "point 2"),
        ("Z1=8, Z2=19", "exact", "point 3"),
        ("x1=156/31, x2=227/31", "exact", "not among the extreme"),
        ("x1=5.03, x2=7.32", "rounded", "not among the extreme"),
        ("Z2=20", "exact", "not among the extreme"),
        ("x1=1, x2=1", "wrong", "dominated"),
        ("Z2=3", "wrong", "dominated"),
        ("x1=30, x2=1", "wrong", "breaks"),
        ("x1=3, x2=8, Z2=17", "wrong", "Z2 is 14"),
    ],
)
def test_a_claim_is_right_if_it_is_non_dominated(claim, verdict, reason):
    check = solve(ZIMMERMANN, "pareto", claimed=claim).claim
    assert check.verdict == verdict and reason in check.reason


def test_a_whole_point_that_no_weights_reach_is_still_non_dominated():
    model = parse("max x", "max y", "s.t. x + y <= 4 + 2 u + 2 v", "x <= 2 + 4 u", "y <= 2 + 4 v",
                  "x + 6 v <= 6", "y + 6 u <= 6", "binary u, v")  # fmt: skip
    answer = solve(model, "pareto", claimed="x=2, y=2")
    assert [point.objectives for point in answer.points] == [(6, 0), (0, 6)]
    assert answer.claim.verdict == "exact" and answer.notes


def test_the_figure_needs_two_objectives(tmp_path):
    figure = exactif.plot(solve(ZIMMERMANN, "pareto"), tmp_path / "front.svg")
    assert list(figure.axes[0].lines[0].get_xdata()) == [14, 13, 8, -3]
    with pytest.raises(InputError, match="two objectives, not 3"):
        exactif.plot(solve(parse("max x", "max y", "min x + y", "s.t. x + y <= 1"), "pareto"))


def test_other_models_are_refused_by_name(tmp_path):
    for text, rule in ("max x", "several objectives"), ("max (1,2,3) x\nmin x", "fuzzy"):
        (path := tmp_path / "model.iflp").write_text(f"{text}\ns.t. x <= 1")
        result = run("solve", path, "--method", "pareto")
        assert result.code == 2 and rule in result.err
