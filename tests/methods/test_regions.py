"""Several parameters, as a user meets them. Expected regions are worked out by hand."""

import json
import pickle
import random
from itertools import product

import pytest
import sympy
from sympy import Rational as Q

import exactif
from exactif import InputError, Model, Status, watch
from exactif.lp.certificate import sha256
from exactif.lp.regions import solver
from tests.command import run

a, b, c, r, alpha, lam = sympy.symbols("a b c r alpha lam")
EXAMPLE = exactif.example("two-parameters")
SQUARE = "parameter a in [0, 1]\nparameter b in [0, 1]\n"
FLAT = SQUARE + "max x + y \n s.t. x = a \n x = 1 - b \n y <= 2 a \n y <= 1"
ENDLESS = "parameter a in (-oo, oo)\nparameter b in (0, oo)\nmax a x + y \n s.t. y <= b - 1"
IN_THE_MATRIX = SQUARE + "max x \n s.t. (1 + a) x <= b"
FUZZY = "parameter r in [0, 1]\nmax (1,2,4) x + (2,3,4) y \n s.t. x + y <= 2 + 4 r \n y <= 3"
SOFT = "parameter b in [0, 4]\nmax x \n s.t. x <= b with p=2 \n x <= 3"


def solve(text, *method, **options):
    return exactif.solve(Model.parse(text), *method, **options)


def outline(answer):
    return [(str(x.status), set(x.conditions), x.objective) for x in answer.regions]


def test_a_flat_set_of_optima_has_regions_of_its_own():
    on_the_line = sympy.Eq(b, 1 - a)
    assert outline(solve(FLAT))[:2] == [
        ("optimal", {on_the_line, a >= 0, a <= Q(1, 2)}, 3 * a),
        ("optimal", {on_the_line, a > Q(1, 2), a <= 1}, a + 1),
    ]
    assert {frozenset(x.conditions) for x in solve(FLAT).regions[2:]} == {
        frozenset({a >= 0, b >= 0, a + b < 1}),
        frozenset({a <= 1, b <= 1, a + b > 1}),
    }


def test_open_and_infinite_ranges():
    assert outline(solve(ENDLESS)) == [
        ("optimal", {a <= 0, b >= 1}, b - 1),
        ("unbounded", {a > 0, b >= 1}, None),
        ("infeasible", {b > 0, b < 1}, None),
    ]


def test_an_open_end_that_touches_a_region_at_one_corner_is_a_condition():
    answer = solve("parameter a in (0, 1]\nparameter b in [0, 1]\nmax x \n s.t. x <= a - b")
    assert set(answer.regions[0].conditions) == {a > 0, a <= 1, b >= 0, a - b >= 0}


def test_the_bases_of_one_degenerate_optimum_are_one_region():
    text = SQUARE + "max (1 + a) x + (1 + b) y + a b \n s.t. x <= 1 \n y <= 1 \n x + y <= 2"
    assert outline(solve(text)) == [
        ("optimal", {a >= 0, a <= 1, b >= 0, b <= 1}, a * b + a + b + 2)
    ]


def random_text(rng):
    def linear():
        return "({} + {} a + {} b)".format(*rng.choices([-1, 0, 0, 1, 2], k=3))

    rows = [
        f"{rng.randint(1, 2)} x + {rng.randint(-1, 2)} y {rng.choice(['<=', '<=', '>=', '='])} {linear()}"
        for _ in range(rng.randint(1, 3))
    ]
    objective = f"{rng.choice(['max', 'min'])} {linear()} x + {linear()} y + {linear()}"
    extra = rng.choice(["", "free y", "y <= 2", "x >= 1/2"])
    return "\n".join(
        ["parameter a in [-1, 1]\nparameter b in [-1, 1]", objective, "s.t.", *rows, extra]
    )


@pytest.mark.filterwarnings("ignore::exactif.ExactifWarning")
def test_the_json_agrees_with_a_crisp_solve_at_each_point_of_a_grid():
    for seed in range(20):
        model = Model.parse(random_text(random.Random(seed)))
        answer = exactif.solve(model)
        regions = json.loads(answer.to_json())["regions"]
        conditions = [sympy.sympify(region["conditions"]) for region in regions]
        for values in product([-1, Q(-1, 2), Q(0), 1], repeat=2):
            point = dict(zip((a, b), map(Q, values), strict=True))
            (owner,) = (
                x
                for x, own in zip(regions, conditions, strict=True)
                if all(y.xreplace(point) for y in own)
            )
            truth = exactif.solve(model.subs(point))
            assert owner["status"] == truth.status == answer.at(point).status
            assert answer.at(point).objective == truth.objective
            if truth.status is Status.OPTIMAL:
                assert sympy.sympify(owner["objective"]).xreplace(point) == truth.objective


def test_building_in_python():
    (x,) = exactif.variables("x")
    model = exactif.maximize(x).subject_to(x <= a + b).with_parameter(a, 0, 9).and_parameter("b", 1)
    assert model.with_parameter("b").parameter_names == ("b",)
    model = model.and_parameter(a, 0, 1)
    assert (model.parameter.high, model.parameter_names) == (1, ("a", "b"))
    assert Model.parse(str(model)) == model == pickle.loads(pickle.dumps(model))
    assert model.subs(a=1).parameter.name == "b"
    answer = exactif.solve(model)
    assert answer.at(a="sqrt(2)/2", b=1).objective == 1 + sympy.sqrt(2) / 2
    assert answer.to_sympy("x").subs({a: 1, b: 2}) == 3
    assert answer.region_at(a=0, b=1) is answer.regions[0]


@pytest.mark.parametrize("text", [EXAMPLE.read_text(), FLAT, ENDLESS])
def test_every_format_and_the_way_back_from_json(text, tmp_path):
    answer = solve(text, steps=True, at="a=1,b=1")
    for format in "text", "latex", "markdown", "csv", "html":
        assert "infeasible" in exactif.render(answer, format, digits=2)
    (path := tmp_path / "answer.json").write_text(answer.to_json())
    loaded = exactif.load_result(path)
    assert loaded == answer == pickle.loads(pickle.dumps(answer))
    assert loaded.at(a=0, b=1) == answer.at(a=0, b=1)
    labels = [x.get_text().split("\n")[0].split(":")[0] for x in exactif.plot(loaded).axes[0].texts]
    assert labels == [str(k + 1) for k in range(len(answer.regions))]


def test_a_value_for_some_parameters_holds_them():
    pieces = exactif.solve(EXAMPLE, at="b=5").pieces
    assert [(x.interval, x.objective) for x in pieces] == [
        ((0, Q(1, 2)), 9),
        ((Q(1, 2), 2), 2 * a + 8),
        ((2, 4), 4 * a + 4),
    ]
    three = "parameter c in [0, 1]\n" + SQUARE + "max d x \n s.t. c x <= a + b"
    assert [x.objective for x in solve(three, at="c=1/2,d=3").regions] == [6 * a + 6 * b]


def test_a_parameter_in_the_matrix_is_solved_for_one_at_a_time():
    with pytest.raises(
        InputError, match=r"multiplies x in a row .*one parameter at a time.*--at a=1/2"
    ):
        solve(IN_THE_MATRIX)
    assert [x.objective for x in solve(IN_THE_MATRIX, at="a=1/2").pieces] == [2 * b / 3]
    assert [x.objective for x in solve(IN_THE_MATRIX, at="b=1").pieces] == [1 / (a + 1)]
    for at, optima in (
        ("a=0,1,b=1", [1, Q(1, 2)]),
        ("a=1,b=0,1", [0, Q(1, 2)]),
        ("a=1,b=1", [Q(1, 2)]),
    ):
        assert [x.objective for x in solve(IN_THE_MATRIX, at=at).evaluations] == optima


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (SQUARE + "max a b x \n s.t. x <= 1", {}, "the cost of x is not linear"),
        (SQUARE + "max x \n s.t. x <= b + (a^2 - a)/a", {}, "right-hand side is not linear"),
        (SQUARE + "max x \n s.t. x <= sqrt(2) a + b", {}, "rational coefficients"),
        (SQUARE + "max x + 1/a \n s.t. x <= b", {}, "constant is no polynomial"),
        (SQUARE + "max x \n s.t. x <= a + b \n integer x", {}, "integer variables"),
        (SQUARE + "parameter a in [0, 2]\n max x \n s.t. x <= a + b", {}, "a has a range already"),
        (SQUARE + "symbols d\n max x \n s.t. x <= a + b + d", {}, "no value is given for d"),
        (FLAT, {"at": "a=2,b=0"}, r"a = 2 is outside the range \[0, 1\]"),
        (FLAT, {"at": "b=2"}, "outside the range"),
        (ENDLESS, {"at": "a=0,b=0"}, r"b = 0 is outside the range \(0, oo\)"),
        (FLAT, {"at": "a=0,1"}, "holds a at 0"),
        (FLAT, {"at": "a=1,b=0,1", "claimed": "infeasible"}, "covers a range"),
        (SOFT.replace("p=2", "p=b"), {"method": "verdegay"}, "rational tolerance"),
        (SOFT.replace(" b", " alpha"), {"method": "verdegay"}, "needs the name alpha"),
    ],
)
def test_refusals(text, options, message):
    with pytest.raises(InputError, match=message):
        solve(text, **options)


def test_a_map_needs_two_parameters():
    with pytest.raises(InputError, match="hold the others with --at"):
        exactif.plot(solve("parameter c in [0, 1]\n" + SQUARE + "max x \n s.t. x <= a + b + c"))


def test_verdegay_adds_its_level_to_the_parameters():
    answer = solve(SOFT, "verdegay")
    assert answer.varying == ("b", "alpha")
    assert {x.objective for x in answer.regions} == {b + 2 - 2 * alpha, 3}


@pytest.mark.filterwarnings("ignore:with lambda above")
def test_a_sweep_adds_its_option_to_the_parameters():
    text = (
        "parameter r in [0, 1]\nmax (1,2,4; 0,2,9) x + (2,3,4) y \n s.t. x + y <= 2 + 4 r \n y <= 3"
    )
    answer = solve(text, "ranking", sweep="lambda")
    assert answer.varying == ("r", "lam")
    for level, weight in product([0, Q(1, 4), 1], [0, Q(1, 3), Q(1, 2), 1]):
        truth = exactif.solve(Model.parse(text).subs(r=level), "ranking", lam=weight)
        assert answer.at(r=level, lam=weight).objective == truth.objective


MINIMUM = SQUARE + "max x + y \n s.t. x + y <= a \n x + y <= b"


@pytest.mark.parametrize(
    ("text", "claimed", "at", "verdict"),
    [
        (MINIMUM, "Z = min(a, b)", None, "exact"),
        (MINIMUM, "Z = a", None, "wrong"),
        (MINIMUM, "Z = a, b = 1", None, "exact"),
        (MINIMUM, "Z = a, b = 1/2", None, "wrong"),
        (MINIMUM, "Z = a", "b=1", "exact"),
        (MINIMUM, "Z = a, b = 1", "a=0,b=0", "exact"),
        (MINIMUM, "x = 1/4, y = 1/4, a = 1/2, b = 1", None, "exact"),
        (MINIMUM, "Z = 0.33", "a=1/3,b=1", "rounded"),
        (MINIMUM, "Z = 0, a = 1/3", "a=1,b=0", "exact"),
        (MINIMUM, "x = min(a, b)/2, y = min(a, b)/2", None, "undecided"),
        (FLAT, "x = a", None, "wrong"),
        (FLAT, "infeasible", "a=1,b=1", "exact"),
        (FLAT, "infeasible", "a=1,b=0", "wrong"),
        (IN_THE_MATRIX, "x = b/2", "a=1", "exact"),
        (IN_THE_MATRIX, "x = b, a = 0", "a=1", "exact"),
    ],
)
def test_claims(text, claimed, at, verdict):
    assert solve(text, claimed=claimed, at=at).claim.verdict == verdict


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (FLAT, ()),
        (ENDLESS, ("--at", "a=0,b=1")),
        (ENDLESS, ("--at", "b=1")),
        (IN_THE_MATRIX, ("--at", "a=1,b=1")),
        (SOFT, ("--method", "verdegay", "--at", "b=1,alpha=0")),
        (SOFT, ("--method", "verdegay", "--at", "alpha=0")),
        (FUZZY, ("--method", "ranking", "--sweep", "lambda")),
        (FUZZY, ("--method", "ranking", "--sweep", "lambda", "--at", "lambda=1/4")),
    ],
)
def test_certificates_check_against_the_model_and_the_written_one(text, options, tmp_path):
    model, crisp, proof = (tmp_path / x for x in ("model.iflp", "crisp.iflp", "proof.json"))
    model.write_text(text)
    assert run("solve", model, *options, "--certificate", proof, "--write-model", crisp).code == 0
    assert exactif.check(model, proof).valid and exactif.check(crisp, proof).valid
    model.write_text(text.replace("<=", "<= 1/7 +"))
    assert not exactif.check(model, proof).valid


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (lambda x: x["partition"]["regions"].pop(0), "leave a gap"),
        (lambda x: x["partition"]["regions"].pop(), "leave a gap"),
        (
            lambda x: x["partition"]["regions"][0]["cells"][0]["values"].update(denominator="2"),
            "objective",
        ),
        (lambda x: x["partition"]["regions"][-1].update(multipliers=["-1 0"]), "no contradiction"),
        (lambda x: x["partition"]["regions"][0].update(cells=7), "malformed"),
        (lambda x: x.update(given={"a": "1", "b": "1"}), "not a linear programme with a parameter"),
        (lambda x: x.update(given={"z": "1"}), "each other symbol"),
    ],
)
def test_an_altered_certificate_is_refused_despite_a_fresh_checksum(change, reason, tmp_path):
    exactif.save_certificate(exactif.solve(EXAMPLE), path := tmp_path / "proof.json")
    document = json.loads(path.read_text())
    del document["checksum"]
    change(document)
    path.write_text(json.dumps({**document, "checksum": sha256(document)}))
    verdict = exactif.check(EXAMPLE, path)
    assert not verdict.valid and reason in verdict.reason


def stopped_after_two_bases(monkeypatch, model):
    check_cell, checked = solver.Checker.check_cell, []

    def stop_at_the_third(checker, cell):
        if len(checked) == 2:
            raise watch.TimeLimitError
        checked.append(check_cell(checker, cell))

    monkeypatch.setattr(solver.Checker, "check_cell", stop_at_the_third)
    return exactif.solve(model)


def test_a_stop_keeps_the_proved_regions(monkeypatch):
    whole, answer = exactif.solve(EXAMPLE), stopped_after_two_bases(monkeypatch, EXAMPLE)
    assert answer.regions[:3] == (*whole.regions[:2], whole.regions[-1])
    assert (answer.exit_code, answer.certificate) == (3, None)
    assert answer.at(a=0, b=2).objective == 3
    assert answer.at(a=0, b=8).status is Status.UNDECIDED
    assert "the rest of the box" in str(answer)


@pytest.mark.parametrize("model", [EXAMPLE, Model.parse(FLAT + "\n y <= 7/4 - a")])
def test_the_undecided_rest_overlaps_no_proved_region(monkeypatch, tmp_path, model):
    answer = stopped_after_two_bases(monkeypatch, model)
    assert answer.stopped
    (path := tmp_path / "stopped.json").write_text(answer.to_json())
    assert exactif.load_result(path).regions == answer.regions
    written = [
        sympy.And(*map(sympy.sympify, region["conditions"]))
        for region in json.loads(path.read_text())["regions"]
    ]
    across, up = ([each.high * Q(k, 8) for k in range(9)] for each in answer.parameters)
    for point in ({"a": x, "b": y} for x, y in product(across, up)):
        holders = [bool(conditions.subs(point)) for conditions in written]
        assert sum(holders) == 1
        assert holders == [region.holds(point) for region in answer.regions]
    assert answer.regions[-1].where == "the rest of the box"


def test_no_time_at_all_leaves_one_undecided_region():
    done = run("solve", EXAMPLE, "--time-limit", "0", "--format", "json")
    assert done.code == 3
    assert [x["status"] for x in json.loads(done.out)["regions"]] == ["undecided"]
