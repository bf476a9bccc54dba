import pickle
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from multiprocessing import get_context
from textwrap import dedent

import pytest

import exactif
from exactif import InputError, watch
from tests.command import run

OPENING = (
    "import os, sys, time, exactif\npaper = exactif.Paper('An example', citation='A draft_')\n"
)
SOUND = """
    MODEL = exactif.Model.parse("max x \\n s.t. 3 x <= 10")
    paper.formula("1", "x^2 >= 0", expect="proved")
    paper.formula("2", "x^2 > 0", expect="refuted", corrected="x^2 + 1 > 0", note="<b>$5%</b>")
    paper.value("3", ["3.33", "(1, 2, 3)"], lambda: ["10/3", "(1,2,3)"], expect="rounded")
    paper.answer("4", "x = 4", lambda: exactif.solve(MODEL), expect="wrong", corrected="x = 10/3")
    paper.fact("5", "It is so.", lambda: print("noise") is None, expect="confirmed")
    paper.instance("6", "It is always so.", lambda: (True, "n = 1"), expect="consistent")
    paper.instance("7", "It is never so.", lambda: False, expect="refuted")
    paper.unreadable("8", "A formula.")
"""
VERDICTS = "proved refuted proved rounded wrong exact confirmed consistent refuted unreadable"
FAULTY = """
    paper.fact("raises", "", lambda: 1 / 0, expect="confirmed")
    paper.fact("exits", "", lambda: sys.exit(), expect="confirmed")
    paper.fact("dies", "", lambda: os._exit(3), expect="confirmed")
    paper.fact("hangs", "", lambda: time.sleep(3600), expect="confirmed", time_limit=0.2)
    paper.fact("says nothing", "", lambda: None, expect="refuted")
    paper.value("floats", "0.5", lambda: 0.5, expect="exact")
    paper.formula("is mistyped", "x ==", expect="refuted")
    paper.formula("is fine", "x == x", expect="proved")
"""


def write(folder, body, name="paper.py"):
    (folder / name).write_text(OPENING + dedent(body))
    return folder / name


def verdicts(report):
    return " ".join(claim.verdict for claim in report.claims)


def test_a_formula_may_have_any_number_of_terms(tmp_path):
    body = 'paper.formula("1", "sum(2j - 1, j, 1, n) == n^2", expect="proved")'
    assert verdicts(exactif.audit(write(tmp_path, body))) == "proved"


@pytest.fixture(scope="module")
def sound(tmp_path_factory):
    return write(tmp_path_factory.mktemp("audit"), SOUND)


@pytest.fixture(scope="module")
def report(sound):
    return exactif.audit(sound)


def test_every_kind_of_claim(report):
    assert (verdicts(report), report.exit_code) == (VERDICTS, 0)
    assert [claim.where for claim in report.claims if claim.correction] == ["2", "4"]


def test_findings_leave_out_what_stands(report):
    findings = report.findings()
    assert verdicts(findings) == "refuted proved wrong exact refuted unreadable"
    assert "8 claims: 4 stand as printed" in findings.to_markdown()
    assert findings.findings() == findings


def test_the_report_survives_every_format(report):
    assert exactif.load_result(report.to_json()) == report == pickle.loads(pickle.dumps(report))
    for form in ("text", "latex", "markdown", "csv", "html"):
        assert "corrected: proved" in exactif.render(report, form)
    assert "<b>" not in report.to_markdown() + exactif.render(report, "html")


def test_a_claim_that_fails_loses_no_other(tmp_path):
    result = run("audit", write(tmp_path, FAULTY), "--jobs", 2, "--format", "json")
    claims = result.json["claims"]
    expected = "error error error undecided error error error proved"
    assert (result.code, " ".join(claim["verdict"] for claim in claims)) == (1, expected)
    assert "line 4: ZeroDivisionError" in claims[0]["reason"]
    assert {"paper", "where", "verdict", "expected"} <= claims[0].keys()


def test_any_executor_serves(sound, report):
    with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as executor:
        assert exactif.audit(sound, executor=executor) == report


def test_a_broken_executor_gives_errors(sound):
    class Broken(Executor):
        def submit(self, *_):
            future = Future()
            future.set_exception(OSError("gone"))
            return future

    assert {claim.reason for claim in exactif.audit(sound, executor=Broken()).claims} == {
        "OSError: gone"
    }


def test_a_folder_may_hold_helpers(tmp_path):
    (tmp_path / "_shared.py").write_text("CLAIM = 'x == x'\n")
    (tmp_path / "other.py").write_text("NOTHING = 0\n")
    path = write(tmp_path, "from _shared import CLAIM\npaper.formula('1', CLAIM, expect='refuted')")
    result = run("audit", tmp_path, path)
    assert result.code == 1
    assert result.out.count("1: proved, but recorded as refuted") == 1


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("def (", "line 3.*SyntaxError"),
        ("paper.fact('1', 'All is well.', lambda: True, expect='proved')", "line 3: .*can expect"),
        ("paper.value('1', '2', 2, expect='exact')", "give a function"),
        ("", "defines no exactif.Paper"),
    ],
)
def test_a_file_that_cannot_be_loaded_is_named(tmp_path, body, words):
    with pytest.raises(InputError, match=f"paper.py.*{words}"):
        exactif.audit(write(tmp_path, body))


def test_bad_arguments(tmp_path, sound):
    for arguments in ([tmp_path], [tmp_path / "none.py"], [sound, "--jobs", 0]):
        assert run("audit", *arguments).code == 2


def test_an_interrupted_audit_keeps_its_verdicts(sound):
    def press_ctrl_c(progress):
        if progress.startswith("2 of"):
            raise KeyboardInterrupt

    with watch.reporting_progress(press_ctrl_c):
        report = exactif.audit(sound)
    assert verdicts(report) == "proved refuted" + " undecided" * 8
    assert (report.exit_code, report.differences) == (3, ())


def test_a_pattern_that_the_shell_left_unexpanded_names_its_files(sound):
    assert verdicts(exactif.audit(sound.with_name("*.py"))) == VERDICTS
    with pytest.raises(InputError, match="no such file"):
        exactif.audit(sound.with_name("*.txt"))
