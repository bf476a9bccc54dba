"""Indexed models as they are typed from print: read as they are meant, or refused."""

import random
import warnings

import pytest

from exactif import InputError, Model

pytestmark = pytest.mark.filterwarnings("ignore:.*never used", "ignore:.*taken from the size")

MATRICES = "data c = 3|5|7\ndata b = 10|20\ndata A\n1|2|3\n4|5|6\nend\n"
SUM = r"max \sum_{j=1}^2 x_j - \sum_{j=1}^2 y_j" "\n"


@pytest.mark.parametrize(
    ("listed", "values"),
    [
        ("1, ..., k - 1, k + 1, ..., 8", [1, 2, 4, 5, 6, 7, 8]),
        ("1, ..., k - 1, k + 1, ..., 5", [1, 2, 4, 5]),
        ("1, 2, ..., 3, 6, 7, ..., 9", [1, 2, 3, 6, 7, 8, 9]),
        ("1, ..., 3, 6, ..., 9", [1, 2, 3, 6, 7, 8, 9]),
        ("1, 3, 4, ..., 6", [1, 3, 4, 5, 6]),
        ("k + 1, k + 2, ..., 2k", [4, 5, 6]),
        ("1, 3, 5, ..., 9", [1, 3, 5, 7, 9]),
        ("1, 2, ..., k - 2", [1]),
        ("1, ..., 4, i != 2, i != 3", [1, 4]),
        ("1, ..., 4, 3 <= i", [3, 4]),
    ],
)
def test_the_values_of_a_range(listed, values):
    model = Model.parse(f"let k = 3\nmax x1\n2 x_i <= 1, i = {listed}")
    assert [name for row in model.constraints for name in row.terms] == [f"x{i}" for i in values]


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("let n = 3\nmax x1 + ... + xn", "max x1 + x2 + x3"),
        ("data d = 0.2|0.7\nmax \\sum_{j: d_j > 0,5} x_j", "max x2"),
        ("max x9 + ... + x11", "max x9 + x10 + x11"),
        ("data c = 4|5|6\nmax c₁x₁ + c₂x₂ + c₃x₃", "max 4 x1 + 5 x2 + 6 x3"),
        ("data c = 4|5|6\nmax c₁x₁ + ⋯ + cₙxₙ", "max 4 x1 + 5 x2 + 6 x3"),
        ("max x₁ + x₂\nxᵢ ≤ 1 (i = 1, 2)", "max x1 + x2\nx1 <= 1\nx2 <= 1"),
        ("max x₁ + x₂\nxⱼ ≤ 1, 1 ≤ j ≤ 2", "max x1 + x2\nx1 <= 1\nx2 <= 1"),
        ("max x₁ + x₂\nx₁ + x₂ ≤ 3\nxⱼ ≥ 0", "max x1 + x2\nx1 + x2 <= 3"),
        ("max x₁ + x₂\nxⱼ ∈ {0, 1}, j = 1, 2", "max x1 + x2\nbinary x1, x2"),
        (f"{MATRICES}max cᵀx\nAx ≤ b", f"{MATRICES}max c^T x\nA x <= b"),
        (f"{MATRICES}min bᵀ y\nAᵀy ≥ c", f"{MATRICES}min b^T y\nA^T y >= c"),
        ("let M = 9\nmax y + My\nMy, y >= 0", 'max y + "My"'),
        ("data c = 1|2\ndata cx = 3|4\nmax sum(cx_j x_j, j)", "max 3 x1 + 4 x2"),
    ],
)
def test_read_as_meant(typed, meant):
    assert Model.parse(typed) == Model.parse(meant)


@pytest.mark.parametrize(
    ("text", "rule"),
    [
        ("max x1\nx_i <= 1, i = 2, 4, 8, ..., 32", "equal steps"),
        ("max sum(x_i, i, {1, 2, 4, ..., 16})", "equal steps"),
        ("max x1\nx_i <= 1, i = 1, 3, ..., 5, 8, ..., 12", "equal steps"),
        *(
            (rf"max \sum_{{i=1}}^2 \sum_{{j=1}}^3 {term}", "a subscript or a factor")
            for term in ("x(j)", "x(i,j)", r"x\left(j+1\right)", "c(2j) x_i")
        ),
        ("max x1\nx_i <= 1, i = 1:2:7", "a step or a limit"),
        ("max x1\nx_i <= 1, i = 5, ..., 1", "must rise"),
        ("let m = 3\nmax y + sum(x_i, i, {m, ..., 1})", "must rise"),
        ("max x1\nx_i <= 1, i = 1, ..., 4, i != 2,3", "one value"),
        ("max x1\nx_ij <= 1, i = 1, ..., 3, j = 1, 2, i != 2, 3", "one value"),
        ("max x1 + x2\nx_p <= 1, p = 1,2", "a decimal, or two values"),
        ("max x01 + ... + x12", "one subscript or through two"),
        ("max x_{11} + ... + x_{110}", "one subscript or through two"),
        ("max x_{11} + ... + x_{101}", "one subscript or through two"),
        ("max x1 + ... + xn", "n has no value"),
        ("let n = 3\nmax x1 + ... + xn\nx1 + xn <= 1", "x with a subscript"),
        ("max x1 + x2 + x3 + x4\n\\sum_{i=1}^2 x_{2i} <= 1", "two subscripts or a product"),
        (f"let M = 9\n{SUM}x_j - My_j <= 0, j = 1, 2", "or M times y_j"),
        ("let M = 9\nmax x1 + y1\nx1 <= My1\nx1 + My1 <= 3", "or M times y1"),
        (rf"{SUM}\sum_{{j=1}}^2 jx_j <= 3", "or j times x_j"),
        (rf"{SUM}y_1 + \sum_{{j=1}}^2 (-1)^jx_j <= 3", "or j times x_j"),
        ("data c = 1|2\nmax c1x1 + c2x2", "or c1 times x1"),
        ("data c^L = 1|2\nmax y + \\sum_{j=1}^2 c_j^Lx_j", "no label of c"),
        ("data c^L = 1|2\nmax \\sum_{j=1}^2 c_j^{(L)} x_j", "no label of c"),
        ("max sum(x_i + invᵢ, i, 1, 2)", "have the subscript i"),
        ("max sum(yᵣ, r, 1, 2)", "have the subscript r"),
        ("max x₁ + x₂\nxⱼ ≤ 1", "stand for others"),
        ("max sum(x_j', j, 1, 2)", "an index and a prime"),
        (f"{MATRICES}max c^T x\nx <= (1,2,3)", "one value or a vector"),
        (f"{MATRICES}max c^T x\n(1,2,3) x <= 4", "one value or a vector"),
        (f"{MATRICES}min b^T y\n[1, 2] y <= 4", "one value or a vector"),
        (f"{MATRICES}max c^T x\n\\mathbf{{1}} x = 1", "one value or a vector"),
        ("data A = \\begin{pmatrix} 1 & 2 \\\\ 3 & 4 \\end{pmatrix}^T\nmax A12 x", "no transpose"),
        ("data c\n50 % | 5\n3 % | 4\nend\nmax sum(c_j x_j, j)", "found '%'"),
        ("max x\nx <= \\int_0^1 r dr^2", "add brackets"),
    ],
)
def test_two_readings_are_refused(text, rule):
    with pytest.raises(InputError, match=rule) as caught:
        Model.parse(text)
    assert caught.value.place.line


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("data c\nFrom | 1 | 2\nS1 | 5 | 6\nend\nmax c11 x", "1, 2: read as data"),
        ("data c\nYear | A | B\n2019 | 5 | 6\n2020 | 7 | 8\nend\nmax c11 x", "2019, 2020: read"),
        *(
            (f"data c = {first} | 5 | 6\nmax c1 x", "skipped as headings")
            for first in ("alpha", "pi", "oo", "t - 1", "sqrt 2")
        ),
        (r"max \sum_{j=1}^3 x_i", "nothing here depends on the index j"),
        (f"{SUM}x_j - My_j <= 0, j = 1, 2", "My_j is read as one name"),
        ("max x_{11} + x_{12}\nx_{1,1} + x_{1,2} <= 1", "x11 and x1_1 are read as two"),
        ("max score_accuracy(<0.6, 0.3>) x", "score-accuracy stands for its first part, score"),
        ("max centroid((1,2,4)) x", "centroid stands for its first part, x0"),
    ],
)
def test_a_doubtful_reading_is_named(text, warning):
    with pytest.warns(UserWarning, match=warning):
        Model.parse(text)


LOWERED = str.maketrans("0123456789ijmn", "₀₁₂₃₄₅₆₇₈₉ᵢⱼₘₙ")


class Typist:
    """Spells max c x, A x <= b in one of the ways of print, with uneven spaces."""

    def __init__(self, seed):
        self.pick = random.Random(seed).choice
        self.style = self.pick(["plain", "unicode", "latex"])
        self.m, self.n = self.pick([2, 3, 4]), self.pick([3, 4, 5, 9])
        self.c, self.b = self.numbers(self.n), self.numbers(self.m)
        self.a = [self.numbers(self.n) for _ in self.b]

    def numbers(self, count):
        return [self.pick(["2", "-3", "7", "0.5", "12", "(1,2,4; 0,2,5)"]) for _ in range(count)]

    def styled(self, plain, unicode, latex):
        return self.pick({"plain": plain, "unicode": unicode, "latex": latex}[self.style])

    def name(self, stem, at):
        latex = [f"{stem}_{{{at}}}", rf"\tilde{{{stem}}}_{{{at}}}"]
        return self.styled([f"{stem}_{at}"], [stem + at.translate(LOWERED)], latex)

    def term(self, stem, row, column):
        gap = self.styled([" ", "*"], ["", " ", "·"], ["", " ", r"\,", r" \cdot "])
        return self.name(stem, row + column), gap, self.name("x", column)

    def dots(self):
        return self.styled(["...", ". . ."], ["…", "⋯"], [r"\cdots ", r"\dots ", r"\ldots "])

    def product(self, stem, row):
        if self.pick([True, False]):
            term = "".join(self.term(stem, row, "j"))
            latex = [rf"\sum_{{j=1}}^{{n}} {term}", rf"\sum\limits_{{j=1}}^n {term}"]
            return self.styled([f"sum({term}, j, 1, n)"], [f"∑ⱼ {term}"], latex)
        gap = self.term(stem, row, "j")[1]
        columns = [*self.pick(["1", "12"]), self.pick(["n", str(self.n)])]
        *first, last = (gap.join(self.term(stem, row, j)[::2]) for j in columns)
        return self.pick(["+", " + "]).join([*first, self.dots(), last])

    def every(self, index, last):
        listed = f"{index} = {self.pick(['1, ', '1,2,', '1, 2, '])}{self.dots()},{last}"
        every = self.styled([f"for all {index}"], [f"∀{index}"], [rf"\forall {index}"])
        return self.pick([f", {listed}", f"  ({listed})", f"; {listed}", f", {every}"])

    def table(self, name, rows):
        if self.style == "latex":
            body = r" \\ ".join(map(" & ".join, rows))
            return rf"data {name} = \begin{{pmatrix}} {body} \end{{pmatrix}}"
        if self.pick([True, False]):
            top = [self.pick(["", "Item"]), *(f"P{j}" for j in range(len(rows[0])))]
            rows = [top, *([f"Row {i}", *row] for i, row in enumerate(rows))]
        return "\n".join([f"data {name}", *map(" | ".join, rows), "end"])

    def typed(self):
        at_most = self.styled(["<="], ["≤", "⩽"], [r"\le ", r"\leq "])
        if self.pick([True, False, False]):
            objective = "c" + self.styled(["^T "], ["ᵀ"], ["^T ", r"^\top ", "^{T}"]) + "x"
            rows = [f"{self.pick(['Ax', 'A x'])} {at_most} b", "x >= 0"]
        else:
            objective = self.product("c", "")
            row = f"{self.product('A', 'i')} {at_most} {self.name('b', 'i')}"
            rows = [row + self.every("i", "m"), f"{self.name('x', 'j')} >= 0{self.every('j', 'n')}"]
        sizes = self.pick(["", f"let m = {self.m}, n = {self.n}"])
        tables = map(self.table, "cbA", ([self.c], [[x] for x in self.b], self.a))
        sense = self.pick(["max", "Maximize Z ="])
        return "\n".join([sizes, *tables, f"{sense} {objective}", "s.t.", *rows])

    def meant(self):
        def written_out(values):
            return " + ".join(f"({value}) x{j}" for j, value in enumerate(values, 1))

        rows = (f"{written_out(row)} <= {b}" for row, b in zip(self.a, self.b, strict=True))
        return "\n".join([f"max {written_out(self.c)}", *rows])


@pytest.mark.parametrize("seed", range(60))
def test_a_random_model_in_a_random_spelling(seed):
    typist = Typist(seed)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        typed, meant = Model.parse(typist.typed()), Model.parse(typist.meant())
    assert typed.objectives[0].terms == meant.objectives[0].terms
    assert typed.constraints == meant.constraints
