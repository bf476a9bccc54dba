"""Rounds of cuts, at the root and now and then at a node. Every cut holds in the whole tree."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator

import numpy

from exactif import watch
from exactif.lp.certificate import Duals
from exactif.lp.hints.relaxation import Array, Ray, Solution
from exactif.lp.integer.arrays import Arrays
from exactif.lp.integer.cuts.implied_bounds import implied_bounds
from exactif.lp.integer.cuts.separation import Candidate, Separator
from exactif.lp.integer.formulation import Formulation
from exactif.lp.integer.multipliers import near_multipliers
from exactif.lp.integer.presolve import presolve
from exactif.lp.vectors import estimate

_ROOT_ROUNDS, _ROOT_CUTS = 60, 100
_NODE_ROUNDS, _NODE_CUTS = 5, 5
"""The most rounds, and the most cuts of each kind in one round."""
_TABLEAU_CUTS = 10
_IDLE_ROUNDS = 3
_SHRINKINGS = 8
_SPARSE = 30
"""A cut with up to this many entries is cheap to keep, and may be summed with other rows."""
_PARALLEL = 0.95


class CuttingPlanes:
    """A formulation with its floating-point relaxation, kept in step as cuts come and go."""

    def __init__(self, model: Formulation) -> None:
        self._model = model
        self._last_tight: dict[int, int] = {}
        """For each cut, the latest round in which it was tight at the solution."""
        self._from_tableau: set[int] = set()
        self._load()

    def cut_at_root(self) -> Iterator[Solution]:
        """Add cuts for as long as they raise the bound, and yield each round's solution.

        This may replace the relaxation.
        """
        model, costs, shrinkings = self._model, [], 0
        goal = math.inf if model.incumbent.target is None else estimate(model.incumbent.target)
        while not model.is_empty() and isinstance(solution := self.relaxation.solve(), Solution):
            yield solution
            if solution.cost >= goal:
                return
            if shrinkings < _SHRINKINGS and self._shrinks(solution, goal):
                shrinkings += 1
                continue
            costs.append(solution.cost)
            watch.checkpoint(f"cuts, round {len(costs)}")
            first = len(model.rows)
            if len(costs) <= _ROOT_ROUNDS and not _has_stalled(costs, goal, len(self._last_tight)):
                self._separate(solution.values, len(costs), _ROOT_CUTS)
            self._drop_idle_cuts(solution, len(costs))
            if not self._activate(first):
                if goal < math.inf and costs[-1] - costs[0] < (goal - costs[0]) / 5:
                    # Dense rows slow every node, and these have not earned that.
                    self._drop(self._is_cut() & ~self._is_sparse())
                return

    def cut_at_node(self, solution: Solution, gain: float) -> bool:
        """Add cuts if they raise this node's cost by the gain, and say whether they did.

        Rows that are there already stay where they are. The relaxation has to be solved again.
        """
        model, basis, height = self._model, self.relaxation.save(), len(self._model.active)
        latest: Solution | Ray | None = solution
        for turn in range(_NODE_ROUNDS):
            first = len(model.rows)
            if isinstance(latest, Solution) and latest.is_optimal:
                self._separate(latest.values, turn, _NODE_CUTS)
            if not self._activate(first):
                break
            latest = self.relaxation.solve()
        is_new = numpy.arange(len(model.active)) >= height
        if isinstance(latest, Solution):
            pays = latest.cost >= solution.cost + gain
            self._drop(is_new & (abs(latest.duals) < 1e-9) if pays else is_new)
        self.relaxation.restore(basis)
        return len(model.active) > height

    def _load(self) -> None:
        self.data = Arrays(self._model)
        self.relaxation = self.data.relaxation()

    def _shrinks(self, solution: Solution, goal: float) -> bool:
        """If reduced costs fix a good part of the columns, fix them and presolve what is left."""
        model, data, width = self._model, self.data, self.data.width
        is_open = data.is_integral[:width] & (data.lower < data.upper)[:width]
        is_dear = abs(data.costs - data.combination(solution.duals)) > goal - solution.cost
        if (is_open & is_dear).sum() <= is_open.sum() / 6:
            return False
        duals = near_multipliers(data.numbers, model.incumbent.sense * solution.duals)
        if not model.tighten(Duals(duals)):
            return False
        presolve(model, spared=self._last_tight.keys())
        self._load()
        return True

    def _separate(self, values: Array, turn: int, most: int) -> None:
        model, data = self._model, self.data
        if not data.entries.size:
            return
        separator, is_cut = Separator(model, data, values), self._is_cut()
        is_tidy = self._is_sparse() & ~numpy.isin(data.numbers, list(self._from_tableau))
        normals: list[Array] = []
        self._add_best(implied_bounds(model, data, values, ~is_cut), most, normals)
        self._add_best(separator.from_rows(~is_cut | is_tidy, turn), most, normals)
        first = len(model.rows)
        self._add_best(separator.from_tableau(self.relaxation), min(most, _TABLEAU_CUTS), normals)
        self._from_tableau.update(range(first, len(model.rows)))

    def _add_best(self, candidates: Iterable[Candidate], most: int, normals: list[Array]) -> None:
        """Derive the deepest and sparsest cuts that are not parallel to others of this round."""
        most += len(normals)
        for candidate in sorted(candidates, key=_worth, reverse=True):
            if len(normals) < most and all(n @ candidate.normal < _PARALLEL for n in normals):
                watch.checkpoint()
                normals.append(candidate.normal)
                if cut := candidate.derive():
                    self._last_tight[self._model.add_cut(cut)] = 0

    def _drop_idle_cuts(self, solution: Solution, turn: int) -> None:
        data, is_cut = self.data, self._is_cut()
        is_tight = data.activities(solution.values) - data.lower[data.width :] < 1e-6
        self._last_tight |= dict.fromkeys(data.numbers[is_cut & is_tight].tolist(), turn)
        idle = turn - numpy.array([self._last_tight.get(i, turn) for i in self._model.active], int)
        self._drop(idle > _IDLE_ROUNDS * self._is_sparse())

    def _is_cut(self) -> Array:
        return numpy.isin(self.data.numbers, list(self._last_tight))

    def _is_sparse(self) -> Array:
        return numpy.diff(self.data.starts) <= _SPARSE

    def _drop(self, is_dropped: Array) -> None:
        if is_dropped.any():
            self.relaxation.delete_rows(is_dropped.nonzero()[0])
            self._model.active = self.data.numbers[~is_dropped].tolist()
            self.data = Arrays(self._model, self.data)

    def _activate(self, first: int) -> bool:
        """Give the relaxation the formulation's rows from `first` on. False if there are none."""
        model, height = self._model, len(self._model.active)
        if first == len(model.rows):
            return False
        model.active += range(first, len(model.rows))
        self.data = Arrays(model, self.data)
        self.relaxation.add_rows(self.data.rows_from(height))
        return True


def _worth(candidate: Candidate) -> float:
    return candidate.depth / (100 + numpy.count_nonzero(abs(candidate.normal) > 1e-9))


def _has_stalled(costs: list[float], goal: float, cuts: int) -> bool:
    """Whether the last rounds gained little of the gap (without an incumbent, of the total gain).

    The more cuts there have been, the more is asked of further ones.
    """
    if len(costs) <= _IDLE_ROUNDS:
        return False
    gap = goal - costs[-1] if goal < math.inf else costs[-1] - costs[0]
    gain = costs[-1] - costs[-1 - _IDLE_ROUNDS]
    return gain <= (0.05 + cuts / 10_000) * gap + 1e-9 * abs(costs[-1])
