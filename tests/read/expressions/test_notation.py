"""`number PATTERN = VALUE`, in models and as `--number`."""

from fractions import Fraction as F

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exactif import (
    ExactifError,
    ExactifWarning,
    IFNumber,
    InputError,
    Model,
    PolygonalNumber,
    compare,
    feasible,
    load_model,
    prove,
    rank,
    solve,
    transport,
)
from tests.command import run
from tests.read.damage import damaged

SPREADS = "(m, a, b) = (m - a, m, m + b)"
NEUTROSOPHIC = "<(a,b,c); T,I,F> = (a + b + c)(2 + T - I - F)/8"


@pytest.mark.parametrize(
    ("number", "text", "expected"),
    [
        (SPREADS, "(5, 1, 2)", (4, 5, 7)),
        (SPREADS, (5, 1, 2), (4, 5, 7)),
        (SPREADS, "2(5, 1/2, max(1, 2)) - 1", (8, 9, 13)),
        (SPREADS, "(5,1,2)(5,2,3)", IFNumber((4, 5, 7), (3, 5, 8))),
        (SPREADS, "(5,1,2) + [0,1,2] + (1,1,1)_{LR}", (4, 7, 11)),
        ("(m, a, b) = (m, m + a, m + a + b)", "(1, 2, 3)", (1, 3, 6)),
        ("(l, m, r)_{LR} = (m - l, m, m + r)", "(1, 5, 2)_{LR}", (4, 5, 7)),
        ("number (a,b,c,d,e) = (b,c,d; a,c,e)", "(1,2,3,4,5)", IFNumber((2, 3, 4), (1, 3, 5))),
        (
            "(a,b,c,d,e) = polygon((a,b,c,d,e), 1/2)",
            "(1,2,4,7,9)",
            PolygonalNumber((1, 2, 4, 7, 9)),
        ),
        ("(a,b,c; a',b,c') = (a', b, c')", "(1,2,3; 0,2.0,4)", (0, 2, 4)),
        ("<(a,b,c); T> = T yager((a,b,c))", "<(1,2,7); 0.5>", ("3/2",) * 3),
        ("(a, b; 1) = [a, b]", "(1, 2 : 1.0)", (1, 1, 2, 2)),
        ("(m | a, b) = (m, a, b)_{LR}", "(5 | 1, 2)", (4, 5, 7)),
        ("(a/b/c) = (a, b, c)", "(-1/2/4) + (1/2)", ("-1/2", "5/2", "9/2")),
        (r"(m \pm d) = [m - d, m + d]", r"(5 \pm 2)", (3, 3, 7, 7)),
        ("<m,n>=<(m,m,m); 1, 0> - n", "⟨0.7, 0.2⟩", ("1/2",) * 3),
        (
            NEUTROSOPHIC,
            r"\left\langle (1,2,3); 0.5, 0.2, \frac{1}{10} \right\rangle",
            ("33/20",) * 3,
        ),
        (r"\{[a,b], [c,d]\}_{IV} = a + b - c - d", r"\{[5,6],[2,3]\}_{IV}", (6, 6, 6)),
    ],
)
def test_a_bracket_is_rewritten_once(number, text, expected):
    expected = IFNumber(expected) if isinstance(expected, tuple) else expected
    assert rank([text], "yager", number=number).numbers == (expected,)


@pytest.mark.parametrize(
    ("number", "text", "message"),
    [
        ("[a,b,c] = a", "(1,2,3)", r"--number, line 1, column 1: .*\[a,b,c\] matches nothing"),
        ([SPREADS, "(x,y,z) = y"], "1 + (3,2,1)", r"column 5: two patterns .*\(x,y,z\)"),
        ("(a,b,c; d,b,e) = a", "(1,2,3; 0,2.5,4)", "column 11: .* b twice"),
        ("(m, n) = m - n", "(1,2)(3,4)", "may be one number"),
        ("(a, b) = a + a + b", "(1 + " * 40 + "1" + ", 2)" * 40, "column 6: .* place of another"),
        ("(a,b,c)", "1", "write a bracket of names, = and its value"),
        ("(a + b, c) = a", "1", "column 4: each place"),
        ("(a) = 2a", "(1)", "any formula"),
        ("(a, b = a", "1", "never closed"),
        ("(a, b) = c", "(1,2)", "none of the pattern's names"),
        ("(a, b) = a +", "(1,2)", "column 13: expected a number"),
        ("(a, b) = a/b", "2 + (1,0)", "number 1, line 1, column 8: division by zero"),
        (3, "1", "number takes text"),
    ],
)
def test_refusals_name_the_place(number, text, message):
    with pytest.raises(InputError, match=message):
        rank([text], "yager", number=number)


@pytest.mark.parametrize(
    "text",
    [
        "(1,2,3,4,5)",
        "<(1,2,3); 0.5, 0.2, 0.1>",
        "<[0.5,0.6], [0.2,0.3]>",
        "(1,2,3)_{T}",
        "(1,2)(3,4)",
        "{1; 2}",
    ],
)
def test_the_line_in_a_refusal_defines_the_bracket(text):
    with pytest.raises(InputError) as refusal:
        Model.parse(f"max x\n x <= {text}")
    line = refusal.value.rule.split("'")[1].replace("VALUE", "b")
    assert solve(f"{line}\nmax x\n x <= {text}").objective in (2, F(3, 5))


MODEL = "max (5,1,2) x\n x <= (3,1,1)\n"


def test_a_line_of_a_model_holds_for_all_of_it_and_for_claims():
    plain = Model.parse("max (4,5,7) x\n x <= (2,3,4)")
    assert Model.parse(f"{MODEL}number {SPREADS}  # the paper's") == plain
    assert Model.parse(f"number {SPREADS}; max (5,1,2) x; x <= (3,1,1)") == plain
    assert load_model(MODEL, number=SPREADS) == plain
    answer = solve(f"number {SPREADS}\n{MODEL}", "ranking", index="yager", claimed="Z=(15,3,6)")
    assert answer.claim.verdict == "exact"
    assert compare(MODEL, number=SPREADS).answers["cuts"].at(r=1).mu.lower.objective == 15


def test_an_unused_line_is_refused_at_its_place():
    with pytest.raises(InputError, match=r"line 3, column 8: the pattern <m, a> matches nothing"):
        Model.parse("max x\n x <= 1\nnumber <m, a> = m")


def test_a_title_may_begin_with_the_word():
    with pytest.warns(ExactifWarning, match="title"):
        assert solve("Number (two) in the list\nmax x\n x <= 2").objective == 2


@pytest.mark.parametrize("row", ["number [1, 2] >= 4", "number [1/2] = 4", "number <= 4"])
def test_number_is_still_a_name(row):
    assert list(Model.parse(f"max number\n{row}").variables) == ["number"]


@pytest.mark.parametrize(
    ("claimed", "verdict"),
    [
        ("(5.2, 1.1, 2.4)", "exact"),
        ("(5, 1, 2)", "rounded"),
        ("(5, 2, 2)", "wrong"),
        ("(5, 1, 3)", "wrong"),
    ],
)
@pytest.mark.parametrize("tag", ["_{LR}", "_T"])
def test_each_printed_spread_is_judged_by_its_own_digits(tag, claimed, verdict):
    number = "(m,a,b)_T = (m - a, m, m + b)" if tag == "_T" else None
    text, claim = "max (4.1, 5.2, 7.6) x\n x <= 1", f"Z={claimed}{tag}"
    found = solve(text, "ranking", index="yager", claimed=claim, number=number)
    assert found.claim.verdict == verdict


def test_statements():
    assert prove("yager(A) == m + (r - l)/4", let={"A": "(m,l,r)"}, number=SPREADS)
    assert prove("max(1,2,3) < yager((5,1,2))", number=SPREADS)
    with pytest.raises(InputError, match="its own brackets"):
        prove("yager(1,2,3) == yager((5,1,2))", number=SPREADS)


def test_every_command_takes_it(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "m.iflp").write_text(MODEL)
    (tmp_path / "t.csv").write_text(',D,Supply\nS,"(5,1,2)",2\nDemand,2\n')
    (tmp_path / "n.txt").write_text("A = (5,1,2)\nB = (5,2,1)\n")
    index = ("--definition", "(integral((L + R)/2, r, 0, 1), a2, a1)")
    for shown, *words in [
        ("63/4", "solve", "m.iflp", "--method", "ranking", "--certificate", "p.json"),
        ("valid", "check", "m.iflp", "p.json"),
        ("63/4", "compare", "m.iflp"),
        ("21/2", "transport", "t.csv", *index),
        ("B < A", "rank", "--file", "n.txt", *index),
        ("proved", "prove", "yager((5,1,2)) == 21/4"),
    ]:
        result = run(*words, "--number", SPREADS)
        assert (result.code, shown in result.out) == (0, True), result.err + result.out
        result = run(*words, "--number", SPREADS, "--number", "<p, q> = p")
        assert (result.code, "matches nothing" in result.err) == (2, True), words


@pytest.mark.parametrize("limit", [(), ("--time-limit", "60")])
@pytest.mark.parametrize(
    ("side", "point", "code"),
    [("[4,1,1]", "(2,3,4)", 0), ("(3,4,5)", "[3,1,1]", 0), ("[4,1,1]", "[5,1,1]", 1)],
)
def test_feasible_takes_a_pattern_for_the_model_the_point_or_both(
    tmp_path, side, point, code, limit
):
    (path := tmp_path / "m.iflp").write_text(f"maximize (1,2,3) x\nx <= {side}\n")
    pattern = "[m,a,b] = (m - a, m, m + b)"
    result = run("feasible", str(path), f"x={point}", "--number", pattern, *limit)
    assert (result.code, result.err) == (code, "")


def test_a_models_own_pattern_holds_for_the_point_of_feasible():
    model = f"number {SPREADS}\n{MODEL}"
    assert feasible(model, "x=(1,2,3)") == feasible(Model.parse(model), {"x": IFNumber((-1, 1, 4))})


def test_a_table_of_scores():
    table = ',D,E,Supply\nS,"<0.9,0.1>","<0.6,0.5>",2\nDemand,1,1\n'
    assert transport(table, number="<m,n> = m^2 - n^2").objective == F(91, 100)


TEXT = f"""number {NEUTROSOPHIC}
number (m; a, b)_T = polygon((m - 2a, m - a, m, m + b, m + 2b), 1/3)
max <(1,2,3); 0.5, 0.2, 0.1> x + (5; 1, 2)_T y + (3,1,1)_{{LR}} z
  [1, 2] x + polygon((1,2,4,7,11; 0,2,4,7,12), 1/2) y + z <= 4
"""


@pytest.mark.filterwarnings("ignore::exactif.ExactifWarning")
@settings(max_examples=250)
@given(st.data())
def test_damaged_text_ends_in_a_model_or_in_our_own_error(data):
    pieces = [*"()[]<>{};,=_|/-r", "number ", "polygon", "_{LR}", ">=", "\\", "1e99999", "h"]
    try:
        model = Model.parse(data.draw(damaged(TEXT, pieces)))
    except ExactifError as error:
        assert error.place or not isinstance(error, InputError)
    else:
        assert Model.parse(str(model)) == model
