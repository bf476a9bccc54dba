"""A name means the same inside a sum as outside it, and nothing unstated hides a counterexample.

Each verdict follows from writing the terms out by hand.
"""

import pytest

import exactif

LATE = "(n - 1)*(n - 2)"
"""A factor that hides a mistake at the two sizes that are tried before induction."""


@pytest.mark.parametrize(
    ("claim", "assume", "let"),
    [
        ("sum(piecewise(1, j == 1, 0), j, 1, 3) == 1", [], {}),
        ("sum(g(j), j, 1, 3) == 1", [], {"g(t)": "piecewise(j, t == 1, 0)"}),
        ("every(f(j) > 0, j, 1, 3)", [], {"f(x)": "x"}),
        ("sum(f(x_j), j, 1, n) > 0", ["f(x_j) > 0"], {"f(x)": "x^3"}),
        ("2 sum(I_j, j, 1, 2) == x1 + x2", [], {"I_j": "integral(L x_j, r, 0, 1)", "L": "r"}),
        ("sum(S(m_j), j, 1, 2) == w1 + w2", [], {"S(m)": "w_j*(m + h)", "h": "1 - m"}),
        ("sum(P_i, i, 1, 2) == 3", [], {"P_j": "T", "T": "j"}),
        ("sum(f(j), j, 1, 2) == f(1) + f(2)", [], {"f(t)": "x_t"}),
        ("sum(x_{j,j}, j, 1, 2) == x_{1,1} + x22", [], {}),
        ("sum(lambda_j, j, 1, 2) == lambda_1 + 3", [], {"lambda_2": "3"}),
        ("sum(x_j, j, 1, 3) == 2", [], {"x_j": "1", "x_3": "0"}),
        ("sum(x_j, j, J) == x1 + x3", [], {"J": "{1, 3}"}),
        ("sum(x_j, j, 1, 3, j != 2) == x1 + x3", [], {}),
        ("sum(x_j, j, 1, n) >= n x_min", ["x_j >= x_min"], {}),
        (
            "sum(goli_nehi(A), k, 1, 2) == goli_nehi(A, k=1) + goli_nehi(A, k=2)",
            [],
            {"A": "(1, 2, 4)"},
        ),
        ("f(0) == -2", [], {"f(s)": "(-2, s*(1 - r), s*(1 - r))"}),
        ("yager((a, L, L)) == a", [], {"L": "s*(1 - r)", "s": "0"}),
        ("valid(<(b - a)/(c - a), 0>)", ["(a, b, c)", "a < c"], {}),
        ("valid(<membership((a, b, c), x), 0>) and (a <= c or x > 0)", [], {}),
        ("mu_left((-1, 0, 0; r), 0) == -1 and mu_right((-1, 0, 0; r), 0) == 0", [], {}),
        ("P == <1, 0>", ["m == 1"], {"P": "<m, n>"}),
        ("iff(valid(<m, n>), m >= 0 and n >= 0 and m + n <= 1)", [], {}),
    ],
)
def test_true(claim, assume, let):
    assert exactif.prove(claim, assume, let=let, time_limit=120).verdict == "proved"


@pytest.mark.parametrize(
    ("claim", "assume", "let"),
    [
        ("sum(piecewise(1, j == 1, 0), j, 1, 3) != 1", [], {}),
        ("sum(x_j, j, 1, k) > 0", ["x_k > 0"], {}),
        ("sum(x_j, j, 1, n) == n x_1", ["y_i == x_i"], {}),
        (f"{LATE}*(sum(f(j), j, 1, n) - n f(1)) == 0", [], {"f(t)": "x_t"}),
        (f"{LATE}*(sum(P_i, i, 1, n) - n P_1) == 0", [], {"P_j": "x_j"}),
        ("f(1) == 1 or n < 3", ["x_1 == 1", "x_2 == 0"], {"f(x3)": "sum(x_j, j, 1, n)"}),
        ("sum(1, j, 1, n) <= 2 + 0*score(<m, n>)", [], {}),
        (
            "(p, q, s) == sum((1, 2, 3), j, 1, n)",
            ["p == n", "q == 2n", "s == piecewise(3n, n < 3, 0)"],
            {},
        ),
        ("implies(p == -a and q == -b and s == -c, (p, q, s) == -(a, b, c))", [], {}),
        ("valid(<s, t>)", ["s == m + p", "t == n + q", "valid(<m, n>)", "valid(<p, q>)"], {}),
        ("2*<m, n> == <s, t>", ["s == 2m", "t == n^2", "m == 0 or m > 1/2"], {}),
        ("valid(P_j)", ["m_i == 2x_i", "sum(x_j, j, 1, n) > 0"], {"P_j": "<m_j, 0>"}),
        ("valid(P)", ["s == 2m", "t == 0", "0 <= m <= 1"], {"P": "<s, t>"}),
        ("implies(s == 2m and t == 0 and 0 <= m <= 1, valid(<s, t>))", [], {}),
    ],
)
def test_false(claim, assume, let):
    assert exactif.prove(claim, assume, let=let, time_limit=120).verdict == "refuted"


@pytest.mark.parametrize(
    ("claim", "assume", "let", "words"),
    [
        ("implies(w_j > 0, sum(w_j, j, 1, n) > 0)", [], {}, "for all j at once"),
        ("iff(sum(x_j^2, j, 1, 3) == 0, x_j == 0)", [], {}, "for all j at once"),
        ("sum(x_j, j, 1, n) > 0", ["x_k > 0", "k == 1"], {}, "k is a symbol here"),
        ("sum(x_j, j, 1, 2) >= x_m", ["x_j >= 0", "m == 1"], {}, "that m picks"),
        ("sum(x_j, j, 1, n) > 0", ["x_j > 0, i = 1, ..., 2"], {}, "the range is that of i"),
        ("sum(P_j, j, 1, n) == n P_1", [], {"P_j": "y_i"}, "i of y_i has no range"),
        ("sum(sum(j, j, 1, 2), j, 1, 2) > 0", [], {}, "an index here already"),
        ("sum(x_j + x_{1,j}, j, {1, 11}) > 0", [], {}, "x11 would name both"),
        ("sum(x_{j-2}, j, 1, 2) > 0", [], {}, "negative subscript"),
        ("integral(yager((0, 1, 3; r)), r, 1/2, 1) > 0", [], {}, "r is a height here"),
        ("sum(yj, j, 1, 2) > 0", [], {}, "yj may be one name"),
        ("sum(A, j, 1, 2) == 2A", [], {"A": exactif.IFNumber.parse("(a_j, b_j, c_j)")}, "as text"),
    ],
)
def test_two_readings_are_refused(claim, assume, let, words):
    with pytest.raises(exactif.InputError, match=words):
        exactif.prove(claim, assume, let=let, time_limit=120)


def test_spreads_of_zero_leave_a_location_form():
    assert exactif.IFNumber.parse("(-2, 0*(1 - r), 0*(1 - r))") == exactif.IFNumber((-2, -2, -2))
    assert exactif.IFNumber.parse("(-2, 0, 0)") == exactif.IFNumber((-2, 0, 0))


def test_a_proof_by_sizes_says_that_they_are_whole():
    proof = exactif.prove("sum(1, j, 1, floor(x)) == x", "1 <= x <= 3", time_limit=120)
    assert "x is a whole number, at least 1" in proof.assumptions
