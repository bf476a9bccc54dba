"""`wrong` only when no run of the method gives the claim, and no part of a claim is dropped."""

import random
from itertools import permutations

import pytest
from flint import fmpq

import exactif
from exactif import InputError, Model, example
from exactif.numbers.curved import CurvedNumber
from exactif.read.expressions.printed import claimed_values
from exactif.results.reduction import Linear, Quantity
from exactif.verify.claimed.optimal_face import OptimalFace

ORDER = (
    "max (0,2,2) x1 + (0,1,2) x2 + (1,2,4) x3; s.t. "
    "(0,1,4) x1 + (3,3,5) x2 + (2,3,6) x3 <= (7,9,10); "
    "(1,1,2) x1 + (1,2,3) x2 + (2,2,5) x3 <= (2,4,4)"
)
REVERSED = (
    "max (1,2,4) x3 + (0,1,2) x2 + (0,2,2) x1; s.t. "
    "(1,1,2) x1 + (1,2,3) x2 + (2,2,5) x3 <= (2,4,4); "
    "(0,1,4) x1 + (3,3,5) x2 + (2,3,6) x3 <= (7,9,10)"
)
THIRD = "parameter t in [0, 3]; max x; s.t. 3 x <= 1 + t"
LOW = "max <(0,1,3);0.5,0.4> x; s.t. x <= 1"
SYMBOLIC = "symbols p, b; max p x + 4 y; s.t. 4 x + 3 y <= b; x + 3 y <= 6"
HELD = "symbols a; parameter t in [0, 1]; max x; s.t. x <= a t"
NINE_TENTHS = "max x; s.t. 10 x <= 9"
HEIGHTS = "max <(1,2,3);0.5,0.3> x + <(1,2,3);0.8,0.1> y; s.t. x + y = 1"
SIGNED = "max (1,2,3) x + (0,2,4) y; s.t. x + y <= 1; x >= -3; y >= -3; free x, y"
# Where x is best, y may be anything from 0 to 2: the worst y of the payoff table is 2, or 0.
# The worst x is 2. Max-min then gives (x - 2)/2 = (y - 2)/2, or (x - 2)/2 = y/4, on x + y = 6.
PAYOFF = "max x; max y; s.t. x <= 4; y <= 4; x + y <= 6"
RANKING, MAX_MIN = {"method": "ranking"}, {"method": "multi-objective", "aggregate": "max-min"}


def model(text):
    return Model.parse(text.replace("; ", "\n"))


def printed(answer):
    return ", ".join(f"{x} = {y}" for x, y in {"Z": answer.objective, **answer.variables}.items())


@pytest.mark.parametrize(
    ("text", "options", "claimed", "verdict"),
    [
        # Rounded formulas
        (THIRD, {}, "x=0.333+0.333t", "rounded"),
        (THIRD, {}, "x=0.33(1+t)", "rounded"),
        (THIRD, {}, "t=3, x=0.333+0.333t", "rounded"),
        (THIRD, {}, "x=0.333+0.335t", "wrong"),
        (THIRD, {}, "x=1/3+0.4t", "wrong"),
        ("parameter t in [1, 2]; max x; s.t. (1 + 3 t) x <= 2", {}, "x=0.67/(0.33+t)", "rounded"),
        ("symbols b; max x; s.t. 3 x <= b", {"at": "b=1"}, "x=0.333b", "rounded"),
        ("max x; s.t. x <= (1,2,10/3)", {"method": "cuts"}, "upper=3.33-1.33r", "rounded"),
        ("max x; s.t. 3 x <= 10000", {}, "x=3.33×10³", "rounded"),
        ("max x; s.t. 3 x <= 10000", {}, "x=3.35×10³", "wrong"),
        ("max x; s.t. 3 x <= 10", {}, {"x": 10 / 3}, "rounded"),
        ("max x; s.t. 10 x <= 3", {}, {"x": 0.1 + 0.2}, "rounded"),
        ("max x; s.t. 3 x <= 10", {}, "x=3.3333333333334333", "wrong"),
        ("max x; s.t. 3 x <= 10000", {}, "x=33×10²", "rounded"),
        # A row of the table of levels
        ("max x; s.t. x <= (1,2,3)", {"at": "r=1/2"}, "x=(3/2,2,5/2)", "exact"),
        ("max x; s.t. x <= (1,2,3)", {}, "r=1/2, x=(3/2,2,5/2)", "exact"),
        ("max x; s.t. x <= (1,2,3)", {}, "r=1/2, x=(1,2,3)", "wrong"),
        # Every part of a claim counts
        (SYMBOLIC, {"at": "p=5,b=12"}, "p=1, x=(b-6)/3", "wrong"),
        (SYMBOLIC, {"at": "p=5,b=12"}, "p=2, x=(b-6)/3", "exact"),
        (SYMBOLIC, {"at": "p=5,b=12"}, "p=1, x=0, y=2", "exact"),
        (HELD, {"at": "a=2"}, "a=3, x=2t", "wrong"),
        (HELD, {"at": "a=2"}, "a=3, x=3t", "exact"),
        ("max x; s.t. x <= (1,2,3)", {"method": "cuts"}, "Z=<(1,2,3);0.6,0.2>", "wrong"),
        ("symbols d; max x; s.t. x <= (2-d,2,2+d)", {"at": "d=1"}, "x=(1,2,3)", "exact"),
        # No value borrows another's digits
        (LOW, RANKING, "Z=(0,1,3)", "wrong"),
        (LOW, RANKING, "Z=<(0,1,3);1,0>", "wrong"),
        (LOW, RANKING, "Z=<(0,1,3);0.5,0.4>", "exact"),
        ("max x; s.t. x <= (1.6,3,4.4)", {}, "x=(3,1-r,1-r; 3,1-r,1-r)", "wrong"),
        ("max x; s.t. x <= (-0.4,1,2.4)", {}, "x=(1,1-r,1-r; 1,1-r,1-r)", "wrong"),
        (
            "max x; s.t. x <= (2/3,1,4/3)",
            {},
            "x=(1,0.33-0.33r,0.33-0.33r; 1,0.33-0.33r,0.33-0.33r)",
            "rounded",
        ),
        # A small whole number is no truncation
        (NINE_TENTHS, {}, "x=0", "wrong"),
        (NINE_TENTHS, {}, "x=1", "rounded"),
        ("max x; s.t. 10 x <= 19", {}, "x=1", "wrong"),
        ("max x; s.t. 10 x <= 1239", {}, "x=123", "rounded"),
        # Any optimum of the earlier stages
        (PAYOFF, MAX_MIN, "x=3.0, y=3.0", "exact"),
        (PAYOFF, MAX_MIN, "x=10/3, y=8/3", "exact"),
        (PAYOFF, MAX_MIN, "x=2.0, y=4.0", "wrong"),
        (PAYOFF, MAX_MIN, "x=5.0", "wrong"),
        # The heights are those of the terms in use, at either end of the edge
        (HEIGHTS, MAX_MIN, "x=1, y=0, Z=<(1,2,3);0.5,0.3>", "exact"),
        (HEIGHTS, MAX_MIN, "x=0, y=1, Z=<(1,2,3);0.8,0.1>", "exact"),
        (HEIGHTS, MAX_MIN, "x=1.0, y=0.0, Z=<(1,2,3);0.8,0.1>", "wrong"),
        # The objective's points bend where a variable is negative
        (SIGNED, {**RANKING, "index": "yager"}, "x=1/2, y=1/2, Z=(1/2,2,7/2)", "undecided"),
    ],
)
def test_a_claim(text, options, claimed, verdict):
    check = exactif.solve(model(text), claimed=claimed, **options).claim
    assert check.verdict == verdict, check


def test_a_degree_of_0_is_not_0_9():
    assert (
        exactif.solve(example("goli-3.1"), "flexible", claimed="alpha=0").claim.verdict == "wrong"
    )


def test_another_order_of_ties_is_not_wrong():
    first, second = exactif.solve(model(ORDER)), exactif.solve(model(REVERSED))
    assert first.objective != second.objective
    assert exactif.solve(model(REVERSED), claimed=printed(first)).claim.verdict == "exact"
    assert exactif.solve(model(ORDER), claimed="x1=(-5,4,13)").claim.verdict == "wrong"


def test_the_default_method_is_named_with_the_others_that_fit():
    goli = example("goli-3.2")
    claimed = {"x1": exactif.solve(goli, "ranking").variables["x1"]}
    reason = exactif.solve(goli, claimed=claimed).claim.reason
    assert "the default, if-simplex" in reason and "ranking" in reason
    assert "default" not in exactif.solve(goli, "if-simplex", claimed=claimed).claim.reason
    with pytest.raises(InputError, match=r"the default, if-simplex.*multi-objective"):
        exactif.solve(goli, claimed="lambda0=0.5")


def test_if_simplex_says_what_its_spreads_depend_on():
    for row in "x <= (9,10,11)", "100 x <= (900,1000,1100)":
        (note,) = exactif.solve(model(f"max x; s.t. {row}")).notes
        assert all(word in note for word in ("units", "order", "cuts"))
    assert not exactif.solve(model("max x; s.t. x <= 1"), "if-simplex").notes


def random_model(rng):
    """Small whole numbers, which tie often: the objective's terms, and the rows."""

    def number(low, high):
        peak = rng.randint(low, high)
        return f"({peak - rng.randint(0, 2)},{peak},{peak + rng.randint(0, 3)})"

    def terms(low):
        return [f"{number(low, 3)} x{j}" for j in (1, 2, 3)]

    rows = [(terms(1), "<=", number(4, 9)) for _ in range(2)]
    rows += [(terms(-1), rng.choice(("<=", ">=", "=")), number(0, 2))] * rng.randint(0, 1)
    return terms(1), rows


def shuffled(rng, objective, rows):
    def total(terms):
        return " + ".join(rng.sample(terms, len(terms)))

    flipped = {"<=": ">=", ">=": "<=", "=": "="}
    lines = [
        rng.choice((f"{total(left)} {sign} {right}", f"{right} {flipped[sign]} {total(left)}"))
        for left, sign, right in rng.sample(rows, len(rows))
    ]
    return Model.parse("\n".join([f"max {total(objective)}", "s.t.", *lines]))


@pytest.mark.parametrize(
    ("method", "count"), [("if-simplex", 60), ("ranking", 15), ("multi-objective", 4)]
)
def test_verdicts_survive_exchanging_rows_terms_and_sides(method, count):
    rng, judged = random.Random(11), 0
    for _ in range(count):
        parts = random_model(rng)
        first, second = shuffled(rng, *parts), shuffled(rng, *parts)
        answer = exactif.solve(first, method)
        values = {"Z": answer.objective, **answer.variables} if answer.variables else None
        claims = [(values, "exact"), ({"x1": "99.0"}, "wrong")] if values else []
        for claimed, verdict in claims or [(str(answer.status), "exact")]:
            verdicts = [exactif.solve(x, method, claimed=claimed).claim for x in (first, second)]
            assert [each.verdict for each in verdicts] == [verdict] * 2, (str(second), verdicts)
        judged += bool(claims)
    assert judged > count / 3


def test_a_compromise_survives_exchanging_the_objectives():
    objectives, rows = ("max x", "max y", "max z"), "s.t. x <= 4; y <= 3; z <= 5; x + y + z <= 7"
    models = [model("; ".join((*order, rows))) for order in permutations(objectives)]
    points = {exactif.solve(each, **MAX_MIN).variables for each in models}
    assert len(points) > 1
    for point in points:
        assert exactif.solve(models[0], claimed=point, **MAX_MIN).claim.verdict == "exact"


@pytest.mark.parametrize("one", ["1", "1.", "01"])
def test_no_spelling_makes_one_digit_a_truncation(one):
    assert exactif.solve("max x\n10 x <= 19", claimed=f"x={one}").claim.verdict == "wrong"


def test_a_reason_holds_where_a_column_is_not_the_variable_itself():
    """x = tenths/10 + 1, so x = 4 puts the column at 30, which is 10 above its bound."""
    crisp = model("max tenths; tenths <= 20")
    x = Quantity(Linear({"tenths": fmpq(1, 10)}, fmpq(1)))
    check = OptimalFace(crisp, {"x": x}, ["x"], {}).judge(claimed_values("x=4"))
    assert check.verdict == "wrong" and "by 10 (30 against 20)" in check.reason


def test_a_reason_gives_the_rank_where_a_plain_number_means_the_rank():
    """Every optimum has x + y = 1/3, so Z = (1,2,7)/3: its location is 2/3 and its rank 1."""
    text = "max (1,2,7) x + (1,2,7) y\n3 x + 3 y <= 1"
    claims = "x=0.11, y=0.22, Z=1.0", "x=1/9, y=2/9, Z=2/3"
    rounded, wrong = (
        exactif.solve(text, "ranking", index="expected-value", claimed=x).claim for x in claims
    )
    assert rounded.verdict == "rounded" and rounded.reason.endswith("Z = 1.")
    assert wrong.verdict == "wrong" and "Z is 1, not 2/3" in wrong.reason


def test_the_level_of_a_fuzzy_variable_may_be_rounded():
    text = "3 x = polygon((1,2,3,4,5,7), 1/3)\n"
    for level, verdict in ("0.33", "rounded"), ("0.35", "wrong"):
        claim = f"x=polygon((0.33,0.67,1,1.33,1.67,2.33), {level})"
        assert exactif.solve(text, "fully-fuzzy", claimed=claim).claim.verdict == verdict


def test_the_spread_of_a_fuzzy_variable_has_its_own_digits():
    """x has the centre 2/3 and the spreads 1/3 and 2/3."""
    text = "number (m, a, b) = (m - a, m, m + b)\n3 x = (2,1,2)"
    for spread, verdict in ("0.33", "rounded"), ("0.34", "wrong"):
        claim = f"x=(0.67, {spread}, 0.67)"
        assert exactif.solve(text, "fully-fuzzy", claimed=claim).claim.verdict == verdict


def test_a_fuzzy_number_is_no_point_of_a_pareto_set():
    answer = exactif.solve("max x\nmax y\nx + y <= 1", "pareto", claimed="x=(0,1,2), y=1")
    assert answer.claim.verdict == "wrong"


@pytest.mark.parametrize("method", ["ranking", "if-simplex", "cuts", "fully-fuzzy"])
def test_a_curved_number_is_not_taken_for_the_straight_one_with_its_points(method):
    curved = CurvedNumber(exactif.IFNumber.parse("(1,2,4)"), "t^2")
    with pytest.raises(InputError, match="straight sides"):
        exactif.solve("max (1,2,4) x\nx <= 1", method, claimed={"Z": curved})
