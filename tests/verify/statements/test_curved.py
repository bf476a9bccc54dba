"""Curved numbers in statements: their sides count as much as their points."""

import pytest

import exactif
from exactif import CurvedNumber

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
