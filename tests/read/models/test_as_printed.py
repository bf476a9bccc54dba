"""Sums, ranges and definitions in the spellings of papers: read rightly, or refused with advice."""

import gc
from concurrent.futures import ThreadPoolExecutor

import pytest

from exactif import ExactifWarning, InputError, Model, compare, load_model, solve
from exactif.cli import main

TABLES = "data c\n 4 | 6 | 9\n 5 | 3 | 8\nend\ndata a = 10 | 15\n"
SIZES = "let m = 2, n = 3\n"
WRITTEN = Model.parse(
    "min 4 x11 + 6 x12 + 9 x13 + 5 x21 + 3 x22 + 8 x23\n"
    "x11 + x12 + x13 >= 10\n x21 + x22 + x23 >= 15"
)
COST = r"\min \sum_{i=1}^m \sum_{j=1}^n c_{ij} x_{ij}"
ROWS = r"\sum_{j=1}^n x_{ij} \ge a_i, i = 1, \dots, m"
PENTAGON = "polygon((1,2,4,7,11), 1/2)"


@pytest.mark.parametrize(
    ("cost", "rows"),
    [
        (r"\min \sum_{i \in [m]} \sum_{j \in [n]} c_{ij} x_{ij}", ROWS),
        (r"\min \sum_{ij} {c}_{ij}{x}_{ij}", ROWS),
        (r"\min \sum_{(i,j)} c_{ij} x_{ij}", ROWS),
        (r"\min \sum_{\substack{1 \le i \le m \\ 1 \le j \le n}} c_{ij} x_{ij}", ROWS),
        (COST, r"\sum_{j \in [1, n]} x_{ij} \ge a_i, i \in [m]"),
        (COST, r"\sum\nolimits_{j=1}^{j=n} x_{ij} \geq{a}_i \quad \forall i \in [m]"),
    ],
)
def test_spellings_of_one_model(cost, rows):
    assert Model.parse(f"{TABLES}{SIZES}{cost}\n{rows}") == WRITTEN


@pytest.mark.parametrize(
    "text",
    [
        f"{COST}\n{ROWS}",
        "min sum(sum(c_ij x_ij, j, J), i, I)\n sum(x_ij, j, J) >= a_i for all i in I",
    ],
)
def test_tables_give_the_limits(text):
    with pytest.warns(ExactifWarning, match="is taken from the size of") as caught:
        assert Model.parse(TABLES + text) == WRITTEN
    assert len(caught) == 2


@pytest.mark.parametrize(
    "rows",
    [
        "x_i <= a_i, i = 1..k\n 2 x_i <= a_i, i = k+1..m",
        "x_i <= a_i, i = 1..k\n 2 x_i <= a_i, i = 1..2",
        "x_i <= a_i, i = 1..k\n x_j <= c_1j, j = 1..k",
        "x_i <= a_i for all i in S",
        "x_i <= 1, i = 1..k",
    ],
)
def test_a_limit_in_doubt_needs_its_let(rows):
    with pytest.raises(InputError, match=r"has no value.*define it, as in 'let [kS] ="):
        Model.parse(f"{TABLES}max x1 + x2\n{rows}")


@pytest.mark.parametrize(
    ("text", "written"),
    [
        (r"max \sum_{j \in \{1,2,3\} : j > 1} x_j", "max x2 + x3"),
        ("data d = 0 | 5 | 7\n max \\sum_{j | d_j > 0} x_j", "max x2 + x3"),
        ("data d = 4 | 5 | 7\n max \\sum_{s \\le 2} d_s x_s", "max 4 x1 + 5 x2"),
        ("let n = 3\n max sum(x_j, j, 1, n)\n x_j <= 1, j in {1, n}", "max x1+x2+x3; x1<=1; x3<=1"),
        (
            "let S(<m, n>) = m - n\n data c = <0.5, 0.3> | <1, 0>\n max sum(S(c_j) x_j, j)",
            "max x1/5 + x2",
        ),
        ("let J = {2}\n max sum(x_j, j, J)", "max x2"),
        (r"max \sum_{\substack{j=1 \\ j \ne 2}}^3 x_j", "max x1 + x3"),
        (r"max \sum_{j=1}^2 j x_j / \sum_{j=1}^2 x_j", "max (x1 + 2 x2)/(x1 + x2)"),
        (r"max \sum_{r=1}^2 r u_r / \sum_{i=1}^2 v_i", "max (u1 + 2 u2)/(v1 + v2)"),
        (r"max \sum_{i=1}^2 x_i / \sum_{j=1}^i j", "max x1 + x2/3"),
        ('max sum(x_j, j, 1, 2) + "y_j"', "max x1 + x2 + y_j"),
        ("max x1 + x2 + x3\n crisp x_j, j = 1, 2", "max x1 + x2 + x3\n crisp x1, x2"),
        ("max x1 + x2\n x_j crisp for all j", "max x1 + x2\n crisp x1, x2"),
        (
            "parameter α in [0, 1]\n let E(N) = yager(N)\n max αE((1,2,3)) x + αy",
            "parameter alpha in [0, 1]\n max 2 alpha x + alpha y",
        ),
        (
            f"parameter t in [0, 1/2]\n max mu_right({PENTAGON}, t) x",
            "parameter t in [0, 1/2]\n max (11 - 8t) x",
        ),
        (
            f"parameter t in [1/2, 1]\n max mu_right({PENTAGON} x, t)",
            "parameter t in [1/2, 1]\n max (10 - 6t) x",
        ),
    ],
)
def test_equals_the_model_written_out(text, written):
    assert Model.parse(text) == Model.parse(written)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("let n = 3\n max sum(x_j, j, n)", r"write \{1, \.\.\., n\}"),
        ("let n = 3\n max sum(x_j, j, 1, n)\n x_j <= 1, j = 1, n", "two values or all up to n"),
        ("max x1 + x2\n x_j integer, j = 1, ..., p", "p may cover all the variables or some"),
        ("max x1 + x2\n x_j in Z, j in S", "S may cover all the variables or some"),
        (r"max \sum_{j=1}^23x_j", "put this limit in braces"),
        ("let S(<m, n>) = m - n\n max S((1,2,3)) x", "no pair of the form <m, n>"),
        (r"max \sum_{j=1} x_j", "names its index and its limits"),
        (r"max \sum_{j \in [1, 3]} x_j", "two values or all between them"),
        (r"max \sum_{j=1}^2 x_j - y_j", "the j of y_j has no range"),
        ("let F(A) = (a1 + 2 a2 + a3)/4\n max F((1,2,3) x)", "a1 may be a point of A"),
        ("let F((a, b, c)) = a + b + c\n max F((1,2,3)) x", r"mu_left\(N, 0\)"),
        ("let F(a, b, c) = a + b + c\n max F((1,2,3)) x", r"mu_left\(N, 0\)"),
        (r"max \int x \, d t", r"integral\(f, r, low, high\)"),
        ("data c^2 = 1 | 2\n max x", "superscript is a label"),
        ("max x1 + x2\n crisp x_j", "add a range"),
        (f"parameter t in [0, 1]\n max mu_right({PENTAGON}, t) x", "one formula where t <= 1/2"),
        (
            "parameter t in [1/2, 1]\n max mu_left(polygon((1,2,3,4,5,6,7,8), 1/2, 1/2), t) x",
            "one formula where",
        ),
    ],
)
def test_refused_with_advice(text, message):
    with pytest.raises(InputError, match=message):
        Model.parse(text)


def from_file(content):
    text = 'data c from "c.csv"\nmax sum(sum(c_ij x_ij, j), i)'
    return load_model(text, files={"c.csv": content})


def test_what_surrounds_a_table_in_a_file():
    plain = ",A,B\nP,1,2\nQ,3,4\n"
    written = Model.parse("max x11 + 2 x12 + 3 x21 + 4 x22")
    assert from_file(f"Table 1: costs\nin euros\n\n{plain}") == written
    assert from_file(f"```csv\n{plain}```\n") == written
    with pytest.warns(ExactifWarning, match="headed Total are read as data"):
        from_file(f"{plain}Total,4,6\n")
    with pytest.raises(InputError, match="no values stand under the heading C"):
        from_file(",A,B,C\nP,1,2,\nQ,3,4,\n")


@pytest.mark.parametrize("model", ["max (1,2,3) x\n x <= 1", Model.parse("max (1,2,3) x\n x <= 1")])
def test_compare_takes_a_pattern_for_the_claim_alone(model):
    pattern = "<m, a, b> = (m - a, m, m + b)"
    assert "ranking" in compare(model, number=pattern, claimed="Z=<2,1,1>").right_under
    with pytest.raises(InputError, match="matches nothing"):
        compare(model, number=pattern, claimed="Z=2")


def test_so_does_the_command(tmp_path, capsys):
    (path := tmp_path / "m.iflp").write_text("max (1,2,3) x\n x <= 1")
    pattern = "<m, a, b> = (m - a, m, m + b)"
    with pytest.raises(SystemExit) as stop:
        main(["compare", str(path), "--number", pattern, "--claimed", "Z=<2,1,1>"])
    assert not stop.value.code
    assert "Right under: if-simplex" in capsys.readouterr().out


def test_the_value_suggested_for_a_level_is_one():
    model = "max polygon((1,2,4,7,11), h) x\n x <= 1"
    with pytest.raises(InputError, match=r"; give a reference point, such as --at h=1/2$"):
        solve(model, "cuts")
    assert solve(model, "cuts", at="h=1/2").exit_code == 0


def test_reading_leaves_the_collector_as_it_was():
    def read(k):
        try:
            Model.parse(f"max sum(x_j, j, 1, 300){' +' * (k % 2)}")
        except InputError:
            return False
        return True

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(read, range(8))) == [True, False] * 4
    assert gc.isenabled()
    gc.disable()
    try:
        assert read(0)
        assert not gc.isenabled()
    finally:
        gc.enable()


def test_an_equation_number_on_its_own_line_is_skipped_after_a_heading():
    with pytest.warns(ExactifWarning, match="equation numbers"):
        model = Model.parse("Example: max 2 x\n x <= 4\n (1)")
    assert model == Model.parse("max 2 x\n x <= 4")
