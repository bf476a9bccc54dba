"""A programme that stays loaded in HiGHS while its bounds and rows change. It proves nothing."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import highspy
import numpy

from exactif.lp.basis import Basis
from exactif.lp.hints.highs import from_highs_basis, quiet_highs, run, to_highs_basis

Array = Any
"""A one-dimensional numpy array."""

_OPTIONS = {
    "presolve": "off",
    "simplex_dual_edge_weight_strategy": 1,
    "primal_feasibility_tolerance": 1e-8,
    "dual_feasibility_tolerance": 1e-9,
}
_PIVOTS = 20_000
_PROBE_PIVOTS = 30

_Model = highspy.HighsModelStatus


class Rows(NamedTuple):
    """Rows in compressed sparse form: row i has the entries from `starts[i]` to `starts[i + 1]`."""

    starts: Array
    columns: Array
    entries: Array
    lower: Array
    upper: Array


class Solution(NamedTuple):
    """An optimum, or the state of a run that was ended because its cost passed the cutoff."""

    cost: float
    values: Array
    duals: Array
    is_optimal: bool


class Ray(NamedTuple):
    """Multipliers of the rows that seem to show infeasibility."""

    multipliers: Array


@dataclass(slots=True)
class Saved:
    """A basis in HiGHS's own form, and its number of rows."""

    basis: Any
    height: int


class Relaxation:
    """Minimises by the dual simplex method, from the basis at which it last stopped."""

    def __init__(self, costs: Array, lower: Array, upper: Array, rows: Rows) -> None:
        self._highs = highs = quiet_highs(_OPTIONS)
        self._columns = numpy.arange(len(costs), dtype=numpy.int32)
        self._lower, self._upper = lower, upper
        highs.addVars(len(costs), lower, upper)
        highs.changeColsCost(len(costs), self._columns, costs)
        self.add_rows(rows)
        self._latest: Saved | None = None
        """The current basis, if it has been saved."""

    def add_rows(self, rows: Rows) -> None:
        starts, columns, entries, lower, upper = rows
        self._latest = None
        self._highs.addRows(len(lower), lower, upper, len(entries), starts, columns, entries)

    def delete_rows(self, positions: Array) -> None:
        self._highs.deleteRows(len(positions), positions.astype(numpy.int32))

    def set_bounds(self, lower: Array, upper: Array) -> None:
        changed = self._columns[(lower != self._lower) | (upper != self._upper)]
        self._highs.changeColsBounds(len(changed), changed, lower[changed], upper[changed])
        self._lower, self._upper = lower.copy(), upper.copy()

    def set_cutoff(self, cost: float) -> None:
        self._highs.setOptionValue("objective_bound", cost)

    def start_from(self, basis: Basis) -> None:
        self._highs.setBasis(to_highs_basis(basis, len(self._columns), self._highs.getNumRow()))

    def basis(self) -> Basis | None:
        return from_highs_basis(self._highs.getBasis())

    def save(self) -> Saved:
        self._latest = Saved(self._highs.getBasis(), self._highs.getNumRow())
        return self._latest

    def restore(self, saved: Saved) -> None:
        """Return to a basis. Rows may have been added since, but none of its own deleted."""
        if saved is not self._latest:
            if added := self._highs.getNumRow() - saved.height:
                saved.basis.row_status += [highspy.HighsBasisStatus.kBasic] * added
                saved.height += added
            self._highs.setBasis(saved.basis)
            self._latest = saved

    def solve(self) -> Solution | Ray | None:
        """Solve again: a `Solution`, a `Ray` if it seems infeasible, or None if HiGHS gives up."""
        highs, status = self._highs, self._run(_PIVOTS)
        if status == _Model.kInfeasible:
            _, exists, ray = highs.getDualRay()
            return Ray(ray) if exists else None
        if status not in (_Model.kOptimal, _Model.kObjectiveBound):
            highs.clearSolver()
            return None
        found = highs.getSolution()
        values, duals = numpy.array(found.col_value), numpy.array(found.row_dual)
        cost = highs.getObjectiveValue()
        is_sane = math.isfinite(cost + values @ values + duals @ duals)
        return Solution(cost, values, duals, status == _Model.kOptimal) if is_sane else None

    def probe(self, j: int, low: float, high: float, saved: Saved) -> float:
        """The cost after a few pivots with other bounds on one column; infinite if cut off."""
        highs = self._highs
        self.restore(saved)
        highs.changeColBounds(j, low, high)
        status = self._run(_PROBE_PIVOTS)
        is_closed = status in (_Model.kInfeasible, _Model.kObjectiveBound)
        cost = numpy.inf if is_closed else highs.getObjectiveValue()
        highs.changeColBounds(j, self._lower[j], self._upper[j])
        return cost

    def basic_columns(self) -> Array:
        """For each row of the tableau its basic column, or a negative number for a slack."""
        return self._highs.getBasicVariables()[1]

    def tableau_multipliers(self, position: int) -> Array:
        """The combination of the rows that makes one row of the tableau."""
        return self._highs.getBasisInverseRow(position)[1]

    def _run(self, pivots: int) -> Any:
        highs, self._latest = self._highs, None
        highs.setOptionValue("simplex_iteration_limit", pivots)
        run(highs, brief=True)
        return highs.getModelStatus()
