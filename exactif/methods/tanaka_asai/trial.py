"""One linear programme at fixed levels: its point bounds the score below, its multipliers above.

Non-negative multipliers turn the rows into one. If its entries are all at most 0 and its constant
is negative, no x ≥ 0 meets it, and so the levels are not feasible (Farkas).
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from flint import fmpq

from exactif import lp
from exactif.exact.rationals import ONE, ZERO, binary_exponent
from exactif.lp.vectors import integer_multiple
from exactif.methods.engine import Engine
from exactif.methods.tanaka_asai.system import Side, System, Witness
from exactif.model.crisp import ProgramModel
from exactif.results.reduction import Stage

_WEIGHT_BITS = 12


class Trial(NamedTuple):
    """The arguments of `try_levels`, with the programme that it solved and its optimal basis."""

    score: fmpq
    split: fmpq
    units: Sequence[fmpq]
    stage: Stage[lp.LinearResult]
    basis: lp.Basis

    @property
    def is_feasible(self) -> bool:
        return self.stage.outcome.values[-1] >= 0

    @property
    def point(self) -> Sequence[fmpq]:
        return self.stage.outcome.values[:-1]

    @property
    def multipliers(self) -> dict[int, fmpq]:
        """The rows' positive multipliers. If the levels are infeasible, these prove it."""
        return {i: -dual for i, dual in enumerate(self.stage.outcome.duals) if dual}


def units_at(system: System, guide: Witness) -> list[fmpq]:
    """Each fuzzy row's spread at the point, roughly.

    In these units a slack estimates how far the levels can rise, so that trials converge as
    Newton's method does (Crouzeix, Ferland and Schaible).
    """
    rows = zip(system.rows, guide.spreads, strict=True)
    return [_shortened(spread or max(row.spread.values())) for row, spread in rows if row.spread]


def try_levels(
    system: System,
    engine: Engine,
    score: fmpq,
    split: fmpq,
    units: Sequence[fmpq],
    start: lp.Basis | None = None,
) -> Trial:
    """Maximise the least slack of the fuzzy rows, each in its positive unit."""
    slack, unit = system.constant, iter(units)
    levels = {side: side.level(score, split) for side in Side}
    rows, sides = [], []
    for row in system.rows:
        entries = {j: a for j, a in row.at(levels[row.side]).items() if a}
        sides.append(-entries.pop(system.constant, ZERO))
        if row.spread:
            entries[slack] = -next(unit)
        rows.append(entries)
    program = lp.LinearProgram(
        maximize=True,
        costs=[ZERO] * slack + [ONE],
        rows=rows,
        row_lower=sides,
        row_upper=[None] * len(rows),
        lower=[*[ZERO] * slack, None],
        upper=[None] * (slack + 1),
        column_names=[f"x{j}" for j in range(slack)] + ["slack"],
        row_names=[f"r{i}" for i in range(len(rows))],
    )
    stage = engine.linear(ProgramModel(program), start=start)
    return Trial(score, split, units, stage, stage.outcome.basis or lp.Basis())


def power_of_two_below(value: fmpq) -> fmpq:
    """A power of two between a quarter of the positive value and the value."""
    return fmpq(2) ** (binary_exponent(value) - 1)


def _shortened(value: fmpq) -> fmpq:
    unit = power_of_two_below(value) / 2**_WEIGHT_BITS
    return (value / unit).floor() * unit


class Cut:
    """A weighted sum of the system's rows, as a function of the score and the split.

    Twice its entry j is `offsets[j] - split*tilts[j] - score*weights[j]`.
    """

    def __init__(self, system: System, multipliers: Mapping[int, fmpq]) -> None:
        width = system.constant + 1
        self.offsets, self.tilts, self.weights = ([ZERO] * width for _ in range(3))
        for i, times in zip(multipliers, integer_multiple(multipliers.values())[0], strict=True):
            row = system.rows[i]
            for j, core in row.core.items():
                self.offsets[j] += 2 * times * core
            for j, spread in row.spread.items():
                part = times * spread
                self.offsets[j] -= part
                self.tilts[j] += row.side.value * part
                self.weights[j] += part
        self.size = sum(self.weights, ZERO)

    def heights(self, split: fmpq) -> list[fmpq]:
        return [x - split * tilt for x, tilt in zip(self.offsets, self.tilts, strict=True)]

    def bound(self, split: fmpq) -> fmpq | None:
        """An upper bound on the feasible scores at this split; None if the cut shows nothing."""
        return _threshold(self.heights(split), self.weights)


def bound_between(left: Cut, start: fmpq, right: Cut, end: fmpq) -> fmpq | None:
    """A bound on the score between two splits, valid if raised to each cut's own at its end.

    Blend the multipliers linearly along the way. Each entry is then a quadratic whose Bernstein
    coefficients are the two ends' entries and the cross term, so only that term needs bounding.
    Where one basis serves both ends, the bound is off by the square of the distance.
    """

    def crossed(of_left: Iterable[fmpq], of_right: Iterable[fmpq]) -> list[fmpq]:
        return [x * right.size + y * left.size for x, y in zip(of_left, of_right, strict=True)]

    heights = crossed(left.heights(end), right.heights(start))
    return _threshold(heights, crossed(left.weights, right.weights))


def _threshold(heights: list[fmpq], weights: list[fmpq]) -> fmpq | None:
    """The score above which each `height - score*weight` is at most 0, and the last below 0."""
    if not weights[-1] and heights[-1] >= 0:
        return None
    top, bottom = ZERO, ZERO
    for height, weight in zip(heights, weights, strict=True):
        if not weight and height > 0:
            return None
        if weight and (not bottom or height * bottom > top * weight):
            top, bottom = height, weight
    return top / bottom
