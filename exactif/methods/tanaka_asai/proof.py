"""The exact optimum and the proof that it is global.

The score is h1 + h2 − 1, and the split is h1 − h2. Each known basis proves some levels infeasible,
where certain polynomials in those two have the right signs (`curves.Exclusion`). The polynomials'
curves cut the plane into cells, and a basis excludes either all of a cell or none of it.

The cells change only at critical scores, where a curve turns or meets another. So if every cell on
one line of constant score is excluded, so is every cell down to the next critical score. A feasible
point above that score would have an open set of feasible points below it, so there is none. The
"ceiling", the proved bound on the score, falls in this way until a line has a feasible point. The
optimum is then sought among the curves' meeting points at the ceiling.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from flint import fmpq, fmpq_mpoly, fmpq_poly

from exactif import lp, watch
from exactif.exact.algebraic import Algebraic, Real, enclosure, real_roots, sign_at
from exactif.exact.number_field import Element, NumberField
from exactif.methods.tanaka_asai import curves
from exactif.methods.tanaka_asai.curves import SPLIT, Corner, Exclusion
from exactif.methods.tanaka_asai.evidence import Evidence
from exactif.methods.tanaka_asai.search import Search
from exactif.methods.tanaka_asai.system import Side, Witness
from exactif.methods.tanaka_asai.trial import Trial, power_of_two_below
from exactif.methods.tanaka_asai.vertex import feasible_point

MOST_FUZZY_ROWS = 12
MOST_ROWS = 80
MOST_DEGREE = 16
"""Limits on the rows that bind and on the answer's degree, unless a proof is insisted on."""

_CLOSEST = fmpq(1, 10**30)


class TooLargeError(Exception):
    """The exact optimum would be past the limits above."""


@dataclass(frozen=True)
class Point:
    """Levels and the columns' values, in one number field."""

    field: NumberField
    h1: Element
    h2: Element
    columns: list[Element]
    curves: tuple[fmpq_mpoly, ...] = ()
    """Two curves that meet at the point, if it was found as their meeting point."""

    @staticmethod
    def of(witness: Witness) -> Point:
        h1, h2, *columns = (fmpq_poly([x]) for x in (witness.h1, witness.h2, *witness.point))
        return Point(NumberField(), h1, h2, columns)


@dataclass(frozen=True)
class _Crossing:
    """Two curves that meet; the second may be the first one's derivative."""

    first: fmpq_mpoly
    second: fmpq_mpoly
    scores: fmpq_poly


class Prover:
    def __init__(self, search: Search, evidence: Evidence, insist: bool) -> None:
        self._system, self._evidence = search.system, evidence
        self._insist = insist
        self._windows = search.windows()
        self._best = search.best
        self._basis = max(search.probes, key=lambda probe: probe.low).basis
        # Starting above the known bound makes every later ceiling a critical score.
        self.ceiling: Real = 2 * search.bound - search.best.score
        """No greater score is feasible."""
        self._exclusions: list[Exclusion] = []
        self._curves = [SPLIT - end for window in self._windows for end in window]
        self._crossings: list[_Crossing] = []

    def optimum(self) -> Point | None:
        """A point whose score is the ceiling. None if the score seems only to approach it."""
        tried = None
        while self._best.score < self.ceiling:
            watch.checkpoint("proving the optimum")
            critical = self._critical_score()
            score = _well_between(critical, self.ceiling)
            split = next(self._open_splits(score), None)
            if split is None:
                self.ceiling = critical
            elif (trial := self._tried(score, split)).is_feasible:
                if tried != self.ceiling and (point := self._point_at_ceiling()):
                    return point
                tried = self.ceiling
                if trial.score + _CLOSEST > self.ceiling:
                    return None
        return Point.of(self._best)

    def _critical_score(self) -> Real:
        """The highest critical score under the ceiling, or the best score if that is higher."""
        found: Real = self._best.score
        for crossing in self._crossings:
            found = max([found, *real_roots(crossing.scores, found, self.ceiling)])
        return found

    def _open_splits(self, score: fmpq) -> Iterator[fmpq]:
        """A point of each cell on this line that no known basis excludes."""
        sections = [curves.along_split(curve, score) for curve in self._curves]
        for start, end in self._windows:
            cuts = {root for each in sections for root in real_roots(each, start, end)}
            for left, right in pairwise([start, *sorted(cuts), end]):
                split = _well_between(left, right)
                if not any(each.holds(score, split) for each in self._exclusions):
                    yield split

    def _tried(self, score: fmpq, split: fmpq) -> Trial:
        """Solve at these levels. Keep a better point if they are feasible, or else the basis."""
        trial = self._evidence.trial(score, split, self._best, self._basis)
        self._basis = trial.basis
        if not trial.is_feasible:
            self._learn(trial.basis)
        elif (found := self._system.witness(trial.point)) and found.score > self._best.score:
            self._best = found
        return trial

    def _learn(self, basis: lp.Basis) -> None:
        rows = [self._system.rows[i] for i in basis.tight_rows]
        self._limit(len(rows), MOST_ROWS)
        self._limit(sum(bool(row.spread) for row in rows), MOST_FUZZY_ROWS)
        exclusion = Exclusion(self._system, basis)
        for condition in filter(self._is_near, exclusion.conditions):
            for curve in filter(self._is_near, curves.factors(condition)):
                if curve not in self._curves:
                    self._add(curve)
        self._exclusions.append(exclusion)

    def _is_near(self, polynomial: fmpq_mpoly) -> bool:
        low, high = _outwards(self._best.score, self.ceiling)
        return any(curves.may_vanish(polynomial, (low, high), each) for each in self._windows)

    def _add(self, curve: fmpq_mpoly) -> None:
        turning = curve.derivative("split")
        for other in (*self._curves, *([] if turning.is_zero() else [turning])):
            self._crossings.append(_Crossing(curve, other, curves.meeting_scores(curve, other)))
        self._curves.append(curve)

    def _point_at_ceiling(self) -> Point | None:
        assert self._basis is not None
        for crossing, corner in self._corners():
            if (columns := feasible_point(self._system, corner, self._basis)) is not None:
                h1, h2 = (side.level(corner.score, corner.split) for side in Side)
                return Point(corner.field, h1, h2, columns, (crossing.first, crossing.second))
        return None

    def _corners(self) -> Iterator[tuple[_Crossing, Corner]]:
        if isinstance(self.ceiling, Algebraic):
            self._limit(self.ceiling.polynomial.degree(), MOST_DEGREE)
        for crossing in self._crossings:
            if sign_at(crossing.scores, self.ceiling) == 0:
                for window in self._windows:
                    found = curves.corners(crossing.first, crossing.second, self.ceiling, window)
                    yield from ((crossing, corner) for corner in found)

    def _limit(self, size: int, most: int) -> None:
        if size > most and not self._insist:
            raise TooLargeError


def _well_between(low: Real, high: Real) -> fmpq:
    """A short rational near the middle of the open interval."""
    while True:
        (outer_low, start), (end, outer_high) = enclosure(low), enclosure(high)
        if 4 * (end - start) > 3 * (outer_high - outer_low):
            unit = power_of_two_below((end - start) / 4)
            return ((start + end) / 2 / unit).floor() * unit
        for each in low, high:
            if isinstance(each, Algebraic):
                each.narrow(4)


def _outwards(low: fmpq, high: Real) -> tuple[fmpq, fmpq]:
    """Short rationals just below `low` and just above `high`."""
    top = enclosure(high)[1]
    unit = power_of_two_below((top - low) / 8)
    return (low / unit).floor() * unit, (top / unit).ceil() * unit
