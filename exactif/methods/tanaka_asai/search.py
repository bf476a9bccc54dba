"""Branch and bound on the split h1 − h2, in rational arithmetic."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

from flint import fmpq

from exactif import lp, watch
from exactif.exact.rationals import ONE, ZERO, round_decimal
from exactif.methods.engine import Engine
from exactif.methods.tanaka_asai.system import System, Witness
from exactif.methods.tanaka_asai.trial import (
    Cut,
    Trial,
    bound_between,
    power_of_two_below,
    try_levels,
    units_at,
)

_NEWTON_STEPS = 3


@dataclass(frozen=True, eq=False)
class Limit:
    """A bound at one split: no score above `high` is feasible there, as `cut` proves."""

    split: fmpq
    high: fmpq
    cut: Cut
    trial: Trial | None
    """The trial whose multipliers make the cut. None where the cut is the row h1 ≤ 1."""

    @staticmethod
    def of(system: System, split: fmpq, trial: Trial | None = None) -> Limit | None:
        """The bound that the trial's multipliers prove at this split; None if they prove none."""
        cut = Cut(system, trial.multipliers if trial else {0: ONE})
        return None if (high := cut.bound(split)) is None else Limit(split, high, cut, trial)


class Strip(NamedTuple):
    """At the splits from `start` to `end`, no score above `bound` is feasible."""

    start: fmpq
    end: fmpq
    bound: fmpq
    limits: tuple[Limit, Limit]
    """The two limits from which the bound comes: at the strip's ends, or further out."""

    @staticmethod
    def between(left: Limit, right: Limit) -> Strip:
        # The best score changes no faster than the split, as feasible levels are closed downwards.
        bound = (left.high + right.high + right.split - left.split) / 2
        if (crossed := bound_between(left.cut, left.split, right.cut, right.split)) is not None:
            bound = min(bound, max(left.high, crossed, right.high))
        return Strip(left.split, right.split, bound, (left, right))


@dataclass
class Probe:
    """What is known at one split: the best score there lies between `low` and `high`."""

    witness: Witness
    limit: Limit
    basis: lp.Basis | None = None

    @property
    def split(self) -> fmpq:
        return self.limit.split

    @property
    def low(self) -> fmpq:
        return self.witness.reach(self.split)

    @property
    def high(self) -> fmpq:
        return self.limit.high


class Search:
    """Closes in on the best score. `best` and `bound` are always valid, so it can stop anywhere."""

    def __init__(self, system: System, start: Witness) -> None:
        self.system = system
        self.best = start
        self.trials = 0
        self._cap = Cut(system, {0: ONE})
        self.probes = [self._probe(ZERO, start), self._probe(ONE, start)]
        self.strips = [Strip.between(*(probe.limit for probe in self.probes))]
        """A strip from each probe to the next."""

    @property
    def bound(self) -> fmpq:
        return max(strip.bound for strip in self.strips)

    def windows(self) -> list[tuple[fmpq, fmpq]]:
        """The ranges of the split that may hold a better score than the best."""
        found: list[tuple[fmpq, fmpq]] = []
        for start, end, bound, _ in self.strips:
            if bound > self.best.score:
                found.append((found.pop()[0] if found and found[-1][1] == start else start, end))
        return found

    def narrow(self, gap: fmpq) -> None:
        """Go on until the bound is within `gap`, which is positive, of the best score."""
        while (excess := (bound := self.bound) - self.best.score) > gap:
            known = (round_decimal(x, 8) for x in (self.best.score, bound))
            watch.checkpoint("the score is between {} and {}".format(*known))
            k = next(k for k, strip in enumerate(self.strips) if strip.bound == bound)
            tolerance = excess / 4
            loose = [i for i in (k, k + 1) if self.probes[i].high - self.probes[i].low > tolerance]
            guess = None
            if not loose:
                guess = self._split(k)
            at = loose[0] if loose else k + 1
            self._refine(self.probes[at], tolerance, guess)
            for i in range(max(0, at - 1), min(at + 1, len(self.strips))):
                strip = Strip.between(self.probes[i].limit, self.probes[i + 1].limit)
                self.strips[i] = min(self.strips[i], strip, key=lambda each: each.bound)

    def _probe(self, split: fmpq, witness: Witness, basis: lp.Basis | None = None) -> Probe:
        return Probe(witness, Limit(split, 1 - split, self._cap, None), basis)

    def _split(self, k: int) -> fmpq:
        """Add a probe after the k-th, and guess its score."""
        left, right = self.probes[k : k + 2]
        split = (left.split + right.split) / 2
        nearer = max(left, right, key=lambda probe: probe.witness.reach(split))
        self.probes.insert(k + 1, self._probe(split, nearer.witness, nearer.basis))
        whole = self.strips[k]
        self.strips[k : k + 1] = whole._replace(end=split), whole._replace(start=split)
        return (left.low + right.low) / 2

    def _refine(self, probe: Probe, tolerance: fmpq, guess: fmpq | None) -> None:
        unit = power_of_two_below(tolerance / 4)
        for step in count():
            low = probe.low
            if probe.high - low <= tolerance:
                return
            aim = low + tolerance / 2
            if step == 0 and guess is not None and low < guess < probe.high - tolerance:
                aim = guess + tolerance / 2
            elif step >= _NEWTON_STEPS and step % 2:  # halving makes sure of an end
                aim = (low + probe.high) / 2
            self._try(probe, (aim / unit).ceil() * unit)

    def _try(self, probe: Probe, score: fmpq) -> None:
        units = units_at(self.system, probe.witness)
        trial = try_levels(self.system, Engine(), score, probe.split, units, probe.basis)
        self.trials += 1
        probe.basis = trial.basis
        if witness := self.system.witness(trial.point):
            if witness.score > self.best.score:
                self.best = witness
            if witness.reach(probe.split) > probe.low:
                probe.witness = witness
        if (limit := Limit.of(self.system, probe.split, trial)) and limit.high < probe.high:
            probe.limit = limit
