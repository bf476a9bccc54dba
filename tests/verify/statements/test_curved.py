"""Curved numbers in statements: their sides count as much as their points."""

import pytest

import exactif
from exactif import CurvedNumber, IFNumber
from exactif.read.expressions.printed import printed
from exactif.verify.claimed.values import agreement

NUMBERS = {
    "C": CurvedNumber("(0, 1, 3)", ("t^2", "t")),
    "D": CurvedNumber("(0, 1, 3)", ("t", "t^2")),
    "Straight": CurvedNumber("(0, 1, 3)", "t"),
    "Upright": CurvedNumber("(1, 1, 3)", ("t^2", "t")),
    "Rounded": CurvedNumber("(0, 1, 3)", "2t - t^2"),
    "Alike": CurvedNumber("(0, 1, 3)", "1 - (1 - t)^2"),
    "Power": CurvedNumber("(0, 1, 3)", ("t^p", "t")),
}


@pytest.mark.parametrize(
    ("claim", "verdict"),
    [
        ("C == C", "proved"),
        ("C == D", "refuted"),
        ("C == (0, 1, 3)", "refuted"),
        ("Straight == (0, 1, 3)", "proved"),
        ("Upright == (1, 1, 3)", "proved"),
        ("Rounded == (0, 1, 3)", "refuted"),
        ("Rounded != Alike", "undecided"),
        ("iff(Power == C, p == 2)", "proved"),
        # The left side is √r and the right 3 − 2r, whose means are 2/3 and 2.
        ("yager(C) == 4/3", "proved"),
        ("yager((-1)*C) == -4/3", "proved"),
        ("membership(C/(-2), -1/4) == membership(C, 1/2)", "proved"),
    ],
)
def test_verdict(claim, verdict):
    assert exactif.prove(claim, let=NUMBERS, time_limit=120).verdict == verdict


@pytest.mark.parametrize("value", ["C + C", "C + 1", "-C", "1 - C", "C * C", "k C", "1/Upright"])
def test_arithmetic_is_refused(value):
    with pytest.raises(exactif.InputError, match="curved number has no arithmetic"):
        exactif.prove(f"{value} == C", let=NUMBERS)


@pytest.mark.parametrize(
    ("claimed", "true", "verdict"),
    [
        (NUMBERS["C"], NUMBERS["C"], "exact"),
        (NUMBERS["Power"], NUMBERS["Power"], "exact"),
        (NUMBERS["C"], NUMBERS["D"], "wrong"),
        (NUMBERS["C"], IFNumber((0, 1, 3)), "wrong"),
        (NUMBERS["C"], NUMBERS["Upright"], "wrong"),
        ("(0, 1, 3)", NUMBERS["C"], "wrong"),
        ("(1, 1-r, 2-2r; 1, 1-r, 2-2r)", NUMBERS["C"], "wrong"),
        ("(0, 1, 3)", NUMBERS["Straight"], "exact"),
        ("(1, 1, 3)", NUMBERS["Upright"], "exact"),
        ("(0, 0.33, 3)", CurvedNumber("(0, 1/3, 3)", "t"), "rounded"),
    ],
)
def test_a_printed_value_must_have_the_true_sides(claimed, true, verdict):
    assert agreement(printed(claimed), true).value == verdict
