"""What every method owes to claims, certificates, written models and reports.

It runs over the registry, and over the method that CONTRIBUTING.md builds.
"""

import json
import pickle
import re
import sys
from dataclasses import replace
from fractions import Fraction
from functools import cache
from pathlib import Path
from types import ModuleType

import pytest
from flint import fmpq

import exactif
from exactif import Model, Status, lp
from exactif.exact.settings import Setting
from exactif.lp.certificate import sha256
from exactif.lp.parametric import solver as parametric_solver
from exactif.lp.regions import solver as regions_solver
from exactif.methods.registry import METHODS, Method
from exactif.verify.certificates import StoredProofs
from tests.command import run

# Each has an edge of optima, between x = 1 and y = 1, by every method that fits it.
MODELS = {
    "crisp": "max x + y \n s.t. x + y <= 4 \n x >= 1 \n y >= 1",
    "fuzzy": "max (1,2,4) x + (1,2,4) y \n s.t. (1,2,3) x + (1,2,3) y <= (8,9,12) \n"
    "x >= 1 \n y >= 1",
    "soft": "max x + y \n goal 6 with p=3, q=1 \n s.t. x + y <= 4 with p=2, q=1 \nx >= 1 \n y >= 1",
    "several": "max x + y \n min x + y \n s.t. x + y = 4 \n x >= 1 \n y >= 1",
    "aspiring": "max (2,3,4) x + (2,3,4) y \n goal (3,4,5) \n"
    "s.t. (1,2,3) x + (1,2,3) y <= (12,13,14) \n x >= 1 \n y >= 1",
    "quotient": "max (x + y)/(x + y + 1) \n s.t. x + y <= 4 \n x >= 1 \n y >= 1",
    "quotients": "max (x + y)/(x + y + 1) \n goal 1 with p=1 \n max x + y \n goal 6 with p=3 \n"
    "s.t. x + y <= 4 \n x >= 1 \n y >= 1",
}
MODELS["curved"] = MODELS["soft"]
OPTIONS = {kind: {"sides": "sqrt(t)"} if kind == "curved" else {} for kind in MODELS}


def tutorial():
    """The module and the registry's line, as CONTRIBUTING.md prints them."""
    text = (Path(__file__).parents[2] / "CONTRIBUTING.md").read_text("utf-8")
    (path, source), (_, line) = re.findall(r"(?s)```python title=(\S+)\n(.*?)```", text)
    module = ModuleType(path.removesuffix(".py").replace("/", "."))
    exec(source, vars(module))
    return module, eval(line, {"Method": Method, "Setting": Setting})


MODULE, NEW = tutorial()
ALL = {**METHODS, NEW.name: NEW}


def register(patch):
    patch.setitem(sys.modules, MODULE.__name__, MODULE)
    patch.setitem(METHODS, NEW.name, NEW)


@pytest.fixture(autouse=True)
def _with_the_new_method(monkeypatch):
    register(monkeypatch)


with pytest.MonkeyPatch.context() as patch:
    register(patch)
    CASES = [
        (name, kind)
        for name, method in ALL.items()
        for kind, text in MODELS.items()
        if not method.objection(Model.parse(text)) and OPTIONS[kind].keys() <= {*method.keys}
    ]

every_case = pytest.mark.parametrize(("method", "kind"), CASES)


def solve(method, kind, **more):
    return exactif.solve(Model.parse(MODELS[kind]), method, **OPTIONS[kind], **more)


@cache
def solved(method, kind):
    return solve(method, kind, steps=True)


def test_a_model_fits_each_method():
    assert {method for method, _ in CASES} == set(ALL), "add one to MODELS"


def test_the_new_method_gives_the_optimum_worked_out_by_hand():
    # At the feet: max x + y with x + y <= 8. At the peaks: max 2 x + 2 y with 2 x + 2 y <= 9.
    model = Model.parse(MODELS["fuzzy"])
    assert [exactif.solve(model, NEW.name, level=x).objective for x in (0, 1)] == [8, 9]
    assert not solved(NEW.name, "fuzzy").crisp_model.variables.keys() & {"x", "y"}
    assert NEW.name in exactif.compare(model).answers
    with pytest.raises(exactif.InputError, match="at most 1"):
        exactif.solve(model, NEW.name, level=2)


def points(answer):
    """Claims of the two ends of the edge of optima and of a point off it, with their verdicts."""
    if hasattr(answer, "points"):  # a Pareto set
        answer = answer.points[0]
    elif answer.method == "cuts":  # which has ranges of the objective, no point
        upper = answer.at(r=1).mu.upper.objective
        return [({"r": 1, "upper": upper}, "exact"), ({"r": 1, "upper": upper + 1}, "wrong")]
    where = dict.fromkeys(ALL[answer.method].levels, 1) if hasattr(answer, "pieces") else {}
    found = answer.at(where) if where else answer
    total = sum(getattr(x, "exact_location", x) for x in found.variables.values())
    one = total / total  # exact, where a printed 1 might be rounded
    return [
        ({**where, "x": one, "y": total - 1}, "exact"),
        ({**where, "x": total - 1, "y": one}, "exact"),
        ({**where, "x": total + 9, "y": total + 9}, "wrong"),
    ]


@every_case
def test_another_optimum_is_exact_and_a_point_off_the_edge_is_wrong(method, kind):
    for claim, verdict in points(solved(method, kind)):
        check = solve(method, kind, claimed=claim).claim
        assert check.verdict == verdict, (claim, check)


def optimum(stage):
    if stage.model.parameter:
        return exactif.solve(stage.model).at({stage.model.parameter.name: 0}).objective
    return exactif.Solution(status=Status.OPTIMAL, objective=stage.certificate.objective).objective


@every_case
@pytest.mark.filterwarnings("ignore:.*MPS file that maximises")
@pytest.mark.filterwarnings("ignore:.* is declared, but never used")
def test_the_written_model_has_the_same_optimum(method, kind, tmp_path):
    stage = solved(method, kind).reduction.stages[-1]
    parameter = stage.model.parameter
    for suffix in ("iflp", "json") if parameter else ("iflp", "json", "lp", "mps"):
        exactif.save_model(stage.model, path := tmp_path / f"crisp.{suffix}")
        again = exactif.solve(path)
        assert (again.at({parameter.name: 0}) if parameter else again).objective == optimum(stage)


@every_case
@pytest.mark.filterwarnings("ignore:.*alpha is declared, but never used")
@pytest.mark.parametrize("suffix", ["iflp", "lp", "mps"])
def test_the_two_files_of_one_command_agree(method, kind, suffix, tmp_path):
    model, crisp, proof = (tmp_path / x for x in ("model.iflp", f"crisp.{suffix}", "proof.json"))
    model.write_text(MODELS[kind].replace("x >= 1", "x >= 1/3"))  # which no decimal can state
    files = ("--certificate", proof)
    if solved(method, kind).crisp_model or kind == "crisp":
        is_plain = not solved(method, kind).reduction.stages[-1].model.parameter
        files += ("--write-model", crisp) * (is_plain or suffix == "iflp")
    options = (f"--set={key}={value}" for key, value in OPTIONS[kind].items())
    assert run("solve", model, "--method", method, *options, *files).code == 0
    assert all(exactif.check(each, proof).valid for each in (model, *files[3:]))


def resealed(document):
    fields = {key: value for key, value in document.items() if key != "checksum"}
    return {**fields, "checksum": sha256(fields)}


def falsified(proof):
    """With a fresh checksum, so that only the mathematics can tell."""
    if proof["kind"] == "piecewise":
        return resealed({**proof, "programs": [proof["programs"][0][1:]]})
    if proof["kind"] == "regions":
        regions = proof["partition"]["regions"][1:]
        return resealed({**proof, "partition": {**proof["partition"], "regions": regions}})
    if proof["kind"] == "symbolic":
        slack_basis = {"columns": [], "rows": []}
        return resealed({**proof, "bases": [*proof["bases"][:-1], slack_basis]})
    if proof["status"] == "optimal":
        return resealed({**proof, "objective": str(fmpq(proof["objective"]) + 1)})
    if proof["status"] == "unbounded":
        return resealed({**proof, "ray": ["0"] * len(proof["ray"])})
    return resealed({**proof, "tree": [{"farkas": {}}]})


TWO = "max 2 x + y \n max x + 3 y \n s.t. x + y <= 9 \n x <= 6 \n y <= 7 \n y >= 1"
TIED = "max x + 2 y \n goal 3 with p=1, q=1 \n s.t. x + y <= 9 with p=2, q=1 \n y >= 1"
QUOTIENTS = "max x/(x + 1) \n goal 1/2 with p=1 \n max y \n goal 1 with p=1 \n s.t. y >= 1"
BELIEF = "max (0,2,4) y \n goal {} \n s.t. y <= (8,8,8; -2,8,8) \n y >= 1"
PROVED = {f"{name}-{kind}": (name, MODELS[kind], OPTIONS[kind]) for name, kind in CASES} | {
    "one best level": ("angelov", MODELS["soft"].replace("max x", "max 2 x"), {}),
    "tied levels": ("flexible", TIED, {}),
    "tied whole numbers": ("zimmermann", TIED + "\n integer x, y", {}),
    "unbounded among ties": ("zimmermann", TIED.replace("x + y <=", "y <="), {}),
    "goal out of reach": ("angelov", TIED.replace("goal 3", "goal 99"), {}),
    "curved search": ("flexible", MODELS["soft"], {"sides": "t^2", "lam": "1/3"}),
    "tied quotients": ("zimmermann", QUOTIENTS + "\n x + y <= 9", {}),
    "payoff without ties": ("multi-objective", TWO, {}),
    "whole payoff": ("multi-objective", TWO + "\n integer x, y", {}),
    "no best value": ("multi-objective", "max x \n max y \n s.t. x <= 2 \n y >= 1", {}),
    "lexicographic": ("multi-objective", TWO, {"aggregate": "lexicographic"}),
    "swept hybrid": ("multi-objective", TWO, {"sweep": "gamma"}),
    "swept th": ("multi-objective", TWO, {"sweep": "gamma", "aggregate": "th"}),
    "irrational score": ("tanaka-asai", BELIEF.format(2), {}),
    "negative score": ("tanaka-asai", BELIEF.replace("-2,", "-9,").format(7), {}),
    "least levels fail": ("tanaka-asai", BELIEF.format(99), {}),
    "unbounded at score 1": ("tanaka-asai", "max (1,2,3) y \n goal 1 \n s.t. y >= 1", {}),
    "unattained score": ("tanaka-asai", "max (-1,3,4) y \n goal 1 \n s.t. y >= 1", {}),
    "symbols": ("exact", "symbols a \n max a y \n s.t. y <= a + 1 \n y >= 1", {"at": "a=2"}),
    "symbols, infeasible": ("exact", "symbols a \n max y \n y <= a \n y >= 1", {"at": "a=0"}),
    "symbols, unbounded": ("exact", "symbols a \n max a y \n y >= 1", {"at": "a=2"}),
    "ranked symbols": ("ranking", "symbols a \n max (1,2,3) y \n y <= a \n y >= 1", {"at": "a=2"}),
    "regions": (
        "exact",
        "parameter s in [0, 2] \n parameter t in [0, 2] \n max y \n y <= s + 1 \n y <= t + 1 \n y >= 1",
        {},
    ),
}
every_proof = pytest.mark.parametrize("case", PROVED)


@cache
def proved(case):
    method, text, options = PROVED[case]
    return exactif.solve(Model.parse(text), method, **options)


@pytest.fixture
def files(case, tmp_path):
    model, proof = tmp_path / "model.iflp", tmp_path / "proof.json"
    model.write_text(PROVED[case][1])
    exactif.save_certificate(proved(case), proof)
    return model, proof


@every_proof
def test_every_stage_is_certified(case):
    reduction = proved(case).reduction
    assert proved(case).certificate and reduction.is_certified
    assert all(stage.certificate for stage in (*reduction.stages, *reduction.follow_ups))


@every_proof
def test_the_certificate_checks_without_solving(case, files, monkeypatch):
    for name in "solve", "solve_fully", "has_other_optima":
        monkeypatch.delattr(lp, name)
    for solver in parametric_solver, regions_solver:
        monkeypatch.delattr(solver, "solve")
    assert exactif.check(*files).valid


def forgeries(document):
    """The document with each of its proofs falsified in turn."""
    if document["kind"] != "derived":
        yield falsified(document)
        return
    yield resealed({**document, "certificate": falsified(document["certificate"])})
    for key in "stages", "follow_ups":
        for k, proof in enumerate(proofs := document.get(key, [])):
            yield resealed({**document, key: [*proofs[:k], falsified(proof), *proofs[k + 1 :]]})


@every_proof
def test_no_stage_of_the_certificate_can_be_altered(case, files):
    (model, path), reduction = files, proved(case).reduction
    forged = list(forgeries(json.loads(path.read_text())))
    assert len(forged) >= len(reduction.stages) + len(reduction.follow_ups)
    for forgery in forged:
        path.write_text(json.dumps(forgery))
        assert not exactif.check(model, path).valid


@every_proof
def test_the_certificate_is_not_for_another_model(case, files):
    model, proof = files
    model.write_text(PROVED[case][1].replace("y >= 1", "y >= 1/2"))
    assert not exactif.check(model, proof).valid


@pytest.mark.parametrize(("case", "stages"), [("tied levels", 1), ("irrational score", 3)])
def test_a_check_that_is_stopped_gives_no_verdict(case, stages, files, monkeypatch):
    left, linear = iter(range(stages)), StoredProofs.linear

    def limited(*arguments, **details):
        if next(left, None) is None:
            raise KeyboardInterrupt
        return linear(*arguments, **details)

    monkeypatch.setattr(StoredProofs, "linear", limited)
    with pytest.raises(KeyboardInterrupt):
        exactif.check(*files)


@pytest.mark.parametrize(
    ("case", "finding"),
    [
        ("tied levels", "among the optima the best objective is 18"),  # at y = 9
        ("unbounded among ties", "the objective is unbounded among the optima"),
        ("tied quotients", "in their order, are 8/9, 1"),  # at x = 8
        ("payoff without ties", "the point is Pareto optimal"),
    ],
)
def test_the_check_says_what_the_follow_ups_prove(case, finding, files):
    assert exactif.check(*files).reason.endswith(finding)


@every_case
def test_the_answer_is_stored_and_shown(method, kind):
    answer = solved(method, kind)
    assert exactif.load_result(answer.to_json()) == answer == pickle.loads(pickle.dumps(answer))
    assert list(answer.summaries())
    for format in "text", "latex", "markdown", "csv", "html":
        shown = exactif.render(answer, format).lower()
        assert re.search("optim(al|um)|bounded", shown) or answer.pieces


@pytest.mark.parametrize("case", [x for x in CASES if x[1] in ("fuzzy", "aspiring")], ids=str)
def test_a_fuzzy_objective_can_be_drawn(case):
    axes = exactif.plot(solved(*case), figure="membership").axes[0]
    assert [line.get_label() for line in axes.lines] == ["membership μ", "non-membership ν"]


@pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)
def test_each_option_is_in_the_help_and_takes_its_default(method):
    shown = " ".join(run("solve", "--help").out.split())
    assert f"{method.name}: " in shown and f"{method.name}: " in exactif.solve.__doc__
    kind = next(kind for name, kind in CASES if name == method.name)
    defaults = {option.name: option.default for option in method.options}
    assert all(str(x) in shown and str(x) in exactif.solve.__doc__ for x in method.options)
    again = exactif.solve(Model.parse(MODELS[kind]), method.name, settings=defaults, steps=True)
    assert replace(again, notes=()) == replace(solved(method.name, kind), notes=())


TIED_TABLE = ",A,B,Supply\nS,(1,2,4),(1,2,4),3\nT,(2,3,4),(2,3,4),3\nDemand,2,4\n"


def test_a_transport_plan_keeps_the_same_contract(tmp_path):
    answer = exactif.transport(TIED_TABLE, "yager", steps=True)
    assert answer.reduction.is_certified and list(answer.summaries())
    assert exactif.load_result(answer.to_json()) == answer == pickle.loads(pickle.dumps(answer))
    for claim, verdict in ("x11=2, x22=3", "exact"), ("x11=0, x22=1", "exact"), ("x11=3", "wrong"):
        assert exactif.transport(TIED_TABLE, "yager", claimed=claim).claim.verdict == verdict
    for suffix in "iflp", "json", "lp", "mps":
        exactif.save_model(answer.crisp_model, path := tmp_path / f"crisp.{suffix}")
        assert exactif.solve(path).objective == answer.rank == Fraction(63, 4)  # 3 * 9/4 + 3 * 3
    exactif.save_certificate(answer, proof := tmp_path / "proof.json")
    assert exactif.check(answer.crisp_model, proof).valid
    proof.write_text(json.dumps(falsified(json.loads(proof.read_text()))))
    assert not exactif.check(answer.crisp_model, proof).valid
