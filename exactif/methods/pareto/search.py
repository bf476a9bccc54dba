"""The search for every non-dominated extreme point, by one weighted sum after another."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import filterfalse
from operator import mul
from typing import NamedTuple

from flint import fmpq, fmpq_mat

from exactif import lp, watch
from exactif.exact.rationals import ONE
from exactif.exact.values import Values
from exactif.lp.vectors import integer_multiple
from exactif.methods.objectives import Region
from exactif.methods.pareto.weights import Weights, WeightSpace, set_bits, weighs_all, weights_at
from exactif.results.pareto import ParetoPoint
from exactif.status import Status


class Trial(NamedTuple):
    """One weighted sum of the objectives, with its optimal point or its unbounded direction."""

    weights: Weights
    outcome: lp.LinearResult
    columns: Sequence[fmpq]
    objectives: tuple[fmpq, ...]
    is_direction: bool


class Search:
    """Solves weighted sums until no point is missing. After a stop, the `trials` so far remain."""

    def __init__(self, region: Region) -> None:
        self.region = region
        self.trials: list[Trial] = []
        self._signs = [ONE if each.maximize else -ONE for each in region.objectives]
        self._costs = fmpq_mat([region.aimed(each).costs for each in region.objectives])
        self._cuts: dict[int, Trial] = {}
        self._space: WeightSpace | None = None

    def run(self) -> Status:
        size = len(self._signs)
        first = self._tried((fmpq(1, size),) * size, None)
        if first is None:
            return Status.INFEASIBLE
        start = self._as_point(first)
        self._space = space = WeightSpace(self._gains(start))
        self._cuts[size] = start
        settled = set() if first.is_direction else {first.weights}
        confirmed: set[tuple[int, ...]] = set()
        while corner := next(filterfalse(confirmed.__contains__, space.corners), None):
            if (weights := weights_at(corner)) in settled:
                confirmed.add(corner)
                continue
            watch.checkpoint(f"weighted sum {len(self.trials) + 1:,}")
            latest = self._cuts[next(set_bits(space.corners[corner]))]
            trial = self._tried(weights, latest.outcome.basis)
            assert trial is not None
            gains = self._gains(trial)
            if not trial.is_direction:
                settled.add(weights)
            if trial.is_direction or sum(map(mul, corner, gains)) > corner[-1]:
                self._cuts[len(space.cuts)] = trial
                space.add(gains, trial.is_direction)
        is_bounded = weighs_all(list(map(weights_at, space.corners)))
        return Status.OPTIMAL if is_bounded else Status.UNBOUNDED

    def points(self) -> list[ParetoPoint]:
        """The non-dominated extreme points, from the best in the first objective downwards."""
        return self._needed([cut for cut, x in self._cuts.items() if not x.is_direction])

    @property
    def holds_a_line(self) -> bool:
        """Whether the non-dominated points hold a whole line, so that none of them is extreme."""
        return bool(self._lines())

    def directions(self) -> list[ParetoPoint]:
        """The directions in which the set of non-dominated points is unbounded."""
        cuts = [cut for cut, trial in self._cuts.items() if trial.is_direction]
        lines = self._lines()  # which hold at every corner, and so would hide all others
        found = self._needed([cut for cut in cuts if cut not in lines])
        return found + [each for cut in lines for each in self._needed([cut])]

    def proved_so_far(self) -> Iterator[ParetoPoint]:
        """The best points for weights that are all above 0, which are non-dominated."""
        proved = {x.objectives: x for x in self.trials if all(x.weights) and not x.is_direction}
        for trial in sorted(proved.values(), key=self._gains, reverse=True):
            yield self._described(trial, [trial.weights])

    def _lines(self) -> list[int]:
        assert self._space is not None
        directions = (cut for cut, trial in self._cuts.items() if trial.is_direction)
        return [
            cut for cut in directions if all(x >> cut & 1 for x in self._space.corners.values())
        ]

    def _needed(self, cuts: Sequence[int]) -> list[ParetoPoint]:
        assert self._space is not None
        regions = {k: x for k, x in self._space.regions(cuts).items() if weighs_all(x)}
        order = sorted(regions, key=lambda cut: self._gains(self._cuts[cut]), reverse=True)
        return [self._described(self._cuts[cut], regions[cut]) for cut in order]

    def _described(self, trial: Trial, weights: Sequence[Weights]) -> ParetoPoint:
        variables = Values(zip(self.region.program.column_names, trial.columns, strict=True))
        return ParetoPoint(objectives=trial.objectives, variables=variables, weights=tuple(weights))

    def _gains(self, trial: Trial) -> list[fmpq]:
        return list(map(mul, self._signs, trial.objectives))

    def _tried(self, weights: Weights, start: lp.Basis | None) -> Trial | None:
        """Maximise this weighted sum, and record the trial; None if no point is feasible."""
        factors = integer_multiple(map(mul, weights, self._signs))[0]
        costs = (fmpq_mat([factors]) * self._costs).entries()
        program = replace(self.region.program, maximize=True, costs=costs, constant=fmpq())
        outcome = self.region.solved(program, start)
        if outcome.status is Status.INFEASIBLE:
            return None
        assert outcome.certificate is not None
        ray = outcome.certificate.ray
        trial = Trial(weights, outcome, ray, self._changes(ray) if ray else (), is_direction=True)
        self.trials.append(trial if ray else self._as_point(trial))
        return self.trials[-1]

    def _as_point(self, trial: Trial) -> Trial:
        """The trial with its programme's feasible point in place of a direction."""
        point, objectives = trial.outcome.values, self.region.objectives
        changes = zip(self._changes(point), objectives, strict=True)
        values = tuple(change + each.exact_constant for change, each in changes)
        return trial._replace(columns=point, objectives=values, is_direction=False)

    def _changes(self, step: Sequence[fmpq]) -> tuple[fmpq, ...]:
        return tuple((self._costs * fmpq_mat(len(step), 1, step)).entries())
