import pickle

import pytest
from sympy import Rational

import exactif
from exactif import InputError, Status, compare, watch
from exactif.methods import angelov
from exactif.methods.registry import METHODS
from exactif.results.comparison import Outcome
from tests.command import run

SOFT = exactif.example("goli-3.1")
FUZZY = exactif.example("goli-3.2")


def entry(comparison, method):
    return next(each for each in comparison.entries if each.method == method)


def test_every_method_answers_or_says_why_not():
    comparison = compare(SOFT)
    assert [each.method for each in comparison.entries] == list(METHODS)
    assert all((each.answer is None) == bool(each.reason) for each in comparison.entries)
    assert comparison.answers["flexible"].degrees == {"alpha": Rational(9, 10)}
    assert "tolerances (line" in entry(comparison, "tanaka-asai").reason
    assert comparison.exit_code == 0


def test_options_reach_the_methods_that_have_them():
    answers = compare(FUZZY, k=1, aggregate="th").answers
    assert answers["ranking"].objective == Rational(2700, 179)
    assert answers["multi-objective"].aggregate == "th"


def test_an_option_that_names_its_method_wins():
    comparison = compare(SOFT, settings={"flexible.lam": 0, "lambda": "1/2"})
    assert comparison.answers["flexible"].degrees == comparison.answers["zimmermann"].degrees


def test_each_varied_value_gets_a_run():
    answers = compare(FUZZY, vary={"k": "0, 1"}).answers
    assert answers["ranking, k=0"].objective == Rational(900, 59)
    assert answers["ranking, k=1"].objective == Rational(2700, 179)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("--set", "colour=red"), "compare has no option colour"),
        (("--set", "cuts.k=1"), "cuts has no option k"),
        (("--set", "best.k=1"), "there is no method best"),
        (("--vary", "k"), "--vary takes KEY=A,B"),
        (("--vary", "k=,"), "a list of values"),
        (("--time-limit", "-1"), "a time limit is"),
    ],
)
def test_bad_options(arguments, message):
    result = run("compare", FUZZY, *arguments)
    assert result.code == 2 and message in result.err


def test_a_refused_value_leaves_the_other_answers():
    result = run("compare", FUZZY, "--set", "aggregate=mean")
    assert result.code == 2
    assert "aggregate is one of" in result.out and "900/59" in result.out


@pytest.mark.parametrize("error", [exactif.UndecidedError("too hard"), ZeroDivisionError("oops")])
def test_a_failure_leaves_the_other_answers(error, monkeypatch):
    def fail(model, request):
        raise error

    monkeypatch.setattr(angelov, "solve", fail)
    comparison = compare(SOFT)
    assert entry(comparison, "angelov").outcome is Outcome.FAILED
    assert str(error) in comparison.to_text()
    assert comparison.answers["werners"].status is Status.OPTIMAL
    assert comparison.exit_code == 3


def test_the_time_limit_is_for_each_method(monkeypatch):
    def dawdle(model, request):
        assert watch.seconds_left() > 500
        raise watch.TimeLimitError("the time limit was reached")

    monkeypatch.setattr(angelov, "solve", dawdle)
    with watch.supervised():  # so that it runs in this process, which has the patch
        comparison = compare(SOFT, time_limit=600)
    assert comparison.answers["angelov"].status is Status.UNDECIDED
    assert comparison.answers["zimmermann"].status is Status.OPTIMAL
    assert comparison.exit_code == 3


def test_an_interruption_ends_the_comparison_and_keeps_what_is_done(monkeypatch):
    def interrupt(model, request):
        raise KeyboardInterrupt

    monkeypatch.setattr(angelov, "solve", interrupt)
    comparison = compare(SOFT)
    assert list(comparison.answers) == ["flexible", "angelov"]
    assert entry(comparison, "werners").reason == "interrupted"


def test_an_interruption_inside_cuts_ends_the_comparison_too(monkeypatch):
    def interrupt(program, guide):
        raise KeyboardInterrupt

    monkeypatch.setattr("exactif.lp.parametric.solver.sweep", interrupt)
    comparison = compare("max (1,2,3) x\nsubject to\n x <= 4")
    assert list(comparison.answers) == ["if-simplex", "cuts"]
    assert entry(comparison, "ranking").reason == "interrupted"


def test_no_method_fits():
    comparison = compare("max (1,2,3) x\nmax x\ngoal 1")
    assert comparison.exit_code == 2 and "No method" in comparison.to_text()
    with pytest.raises(InputError, match="no objective"):
        compare(exactif.Model())


@pytest.mark.parametrize(
    "model",
    [
        *map(exactif.example, ("prabakaran-2", "goli-3.1", "aggarwal-2017", "aggarwal-2014")),
        "parameter t in [0, 3]\nmax x\nst\nx <= t\nt x <= 2",
        "max (1,2,3) x\nst\n(-1,1,2) x <= 3",
        "max x\nst\nx + y <= -1",
    ],
)
def test_every_format(model):
    comparison = compare(model)
    assert Outcome.FAILED not in {each.outcome for each in comparison.entries}
    assert max(map(len, comparison.to_text().splitlines())) <= 80
    assert exactif.load_result(comparison.to_json()) == comparison
    assert pickle.loads(pickle.dumps(comparison)) == comparison
    for format in "latex", "markdown", "csv", "html":
        assert "tanaka-asai" in exactif.render(comparison, format)


def test_lenient_and_encoding(tmp_path):
    path = tmp_path / "model.iflp"
    path.write_text("# прибыль\nmax <(1,2,3); 0.9, 0.3> x\nst\nx <= 1", encoding="cp1251")
    assert run("compare", path, "--encoding", "cp1251").code == 2
    assert run("compare", path, "--encoding", "cp1251", "--lenient").code == 0


def test_a_claim_is_judged_by_each_method():
    result = compare(SOFT, claimed="x1=3.4, x2=0.6, alpha=0.9")
    assert result.right_under == ("flexible",) and result.exit_code == 0
    assert result.verdicts["angelov"] == "wrong"
    (unjudged,) = (x for x in compare(SOFT, claimed="beta=0").entries if x.method == "flexible")
    assert unjudged.answer and "nothing named beta" in unjudged.reason
    assert exactif.load_result(result.to_json()) == result


@pytest.mark.parametrize(
    ("claim", "code"), [("x1=3.4", 0), ("x1=0.34", 1), ("infeasible", 1), ("u=1", 2), ("x1=(", 2)]
)
def test_the_exit_code_says_whether_some_method_accepts_the_claim(claim, code):
    assert run("compare", "examples/goli-3.1.iflp", "--claimed", claim).code == code
