"""A tree whose nodes are solved in floating point.

A node is closed only by multipliers that hold exactly. HiGHS's own usually do, with a margin for
rounding errors. If the node's bound ties with the best known cost, they are tried as simple
fractions, and the last resort is an exact solve. A box is a node's bounds; see `safe_bounds.py`.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy
from flint import fmpq

from exactif.exact.rationals import ZERO
from exactif.lp.certificate import Branch, Duals, Farkas, Sparse
from exactif.lp.continuous import ContinuousSearch
from exactif.lp.hints.relaxation import Array, Ray, Saved, Solution
from exactif.lp.integer.arrays import LARGEST
from exactif.lp.integer.branching import Brancher
from exactif.lp.integer.cuts.planes import CuttingPlanes
from exactif.lp.integer.formulation import Formulation
from exactif.lp.integer.incumbent import Incumbent, completed
from exactif.lp.integer.multipliers import simple_multipliers
from exactif.lp.integer.presolve import bound_columns, presolve
from exactif.lp.integer.propagation import Propagator
from exactif.lp.integer.safe_bounds import SafeBounds, root_box
from exactif.lp.integer.splits import totals
from exactif.lp.integer.tree import BeyondFloatsError, Node, Tree
from exactif.lp.program import Bound
from exactif.lp.vectors import estimate
from exactif.status import Status

_INTEGRAL = 1e-6
_TIE = 1e-9
_CUT_SCHEDULE = 100, 50
"""The first node at which cuts are tried, and the first interval between tries."""
_CUT_GAIN = 0.1
"""Cuts at a node are kept if they close this share of its gap."""


class _State(NamedTuple):
    positions: Array
    bounds: Array
    """The entries in which the node's box differs from the root's. They belong at `positions`."""
    basis: Saved | None = None
    parent_cost: float = 0.0


_Node = Node[_State]


class FloatTree(Tree[_State]):
    """Branch and cut with HiGHS at each node. The relaxation must not be unbounded.

    The constructor presolves and adds the root's cuts. `BeyondFloatsError` is raised, then or
    later, if the numbers outgrow floating point.
    """

    def __init__(self, incumbent: Incumbent, report: Callable[[fmpq], None]) -> None:
        """`report` is told each bound that is proved while the root is being strengthened."""
        root = Node(_State(numpy.zeros(0, int), numpy.zeros(0)))
        super().__init__(incumbent, root)
        self.forms = totals(self.program)
        self._model = model = Formulation(incumbent, self.prologue, self.forms)
        with numpy.errstate(all="ignore"):
            self._planes = _strengthened(model, report)
            self._take_rows()
        data, self._relaxation = self._data, self._planes.relaxation
        self._brancher = Brancher(self._relaxation, self._pseudocosts)
        self._next_cuts, self._cut_interval = _CUT_SCHEDULE
        self._most_entries = 2 * len(data.entries) + 2000
        self._root_box = root_box(data)
        self._integers = integers = data.is_integral[: data.width].nonzero()[0]
        self._general = integers[data.upper[integers] - data.lower[integers] > 1]
        self._is_empty = model.is_empty()

    def _solve(self, node: _Node) -> Sequence[_Node]:
        if self._is_empty:
            node.proof.steps.append(Farkas({}))
            return ()
        box = self._root_box.copy()
        box[node.state.positions] = node.state.bounds
        with numpy.errstate(all="ignore"):
            if not self._propagator.propagate(box, node.proof.steps):
                return ()
            outcome = self._relax(node, box)
            if isinstance(outcome, Solution) and self._wants_cuts(outcome):
                outcome = self._with_cuts(outcome)
            if isinstance(outcome, Solution):
                return self._bound_or_branch(node, box, outcome)
            if outcome and self._refute(node, box, outcome):
                return ()
            return self._solve_exactly(node, box)

    def _relax(self, node: _Node, box: Array) -> Solution | Ray | None:
        relaxation, width, target = self._relaxation, self._data.width, self._target()
        if node.state.basis:
            relaxation.restore(node.state.basis)
        relaxation.set_bounds(box[:width], -box[width:])
        relaxation.set_cutoff(target + 1e-6 * (1 + abs(target)))
        outcome = relaxation.solve()
        cost = outcome.cost if isinstance(outcome, Solution) else target
        if node.rounding and cost < math.inf:
            self._pseudocosts.record(node.rounding, min(cost, target) - node.state.parent_cost)
        return outcome

    def _wants_cuts(self, solution: Solution) -> bool:
        """Whether to try cuts at this node: only when due, and if a general integer is fractional.

        Branching can take many nodes to cross such a column's range, where one cut may do.
        """
        if self.solved < self._next_cuts or len(self._data.entries) > self._most_entries:
            return False
        is_open = solution.is_optimal and solution.cost < self._tie() < math.inf
        return is_open and bool(_fractional(self._general, solution.values))

    def _with_cuts(self, solution: Solution) -> Solution | Ray | None:
        """Try cuts and solve the node again. The next try is put off, further if this one fails."""
        pays = self._planes.cut_at_node(solution, _CUT_GAIN * (self._target() - solution.cost))
        if pays:
            self._take_rows()
        self._cut_interval += self._cut_interval // (10 if pays else 2)
        self._next_cuts = self.solved + self._cut_interval
        return self._relaxation.solve()

    def _take_rows(self) -> None:
        self._data = data = self._planes.data
        self._safe, self._propagator = SafeBounds(data), Propagator(data)

    def _bound_or_branch(self, node: _Node, box: Array, solution: Solution) -> Sequence[_Node]:
        found = self._safe.bound(box, solution.duals, self._data.costs)
        reason = Duals(self._safe.packed(found, self.incumbent.sense))
        self._raise_bound(node, found.value, reason)
        if self._close_if_hopeless(node):
            return ()
        width, values = self._data.width, solution.values
        values.clip(box[:width], -box[width:], out=values)
        candidates = _fractional(self._integers, values)
        if solution.is_optimal and not candidates and solution.cost < self._tie():
            rounded = [fmpq(round(values[j])) for j in sorted(self.program.integers)]
            self.incumbent.offer(completed(self.program, rounded, warm_start=True))
        if not (solution.is_optimal and candidates and solution.cost < self._tie()):
            return self._settle_tie(node, box, solution)
        basis, gap = self._relaxation.save(), self._target() - solution.cost
        j = self._brancher.choose(candidates, solution, box, basis, gap, node.depth)
        if step := self._propagator.fix(box, found, self._target(), reason):
            node.proof.steps.append(step)
        at, part = divmod(float(values[j]), 1)
        return self._branch(node, box, Branch(j, fmpq(int(at))), part, basis, solution.cost)

    def _settle_tie(self, node: _Node, box: Array, solution: Solution) -> Sequence[_Node]:
        """Close or branch a node that seems to hold no better point, but is not proved to.

        The duals are tried as simple fractions first, and then the node is solved exactly.
        """
        if simple := simple_multipliers(self._data.numbers, solution.duals):
            duals = Duals({i: self.incumbent.sense * y for i, y in simple.items()})
            self._raise_bound(node, self._exact_bound(duals, box), duals)
        return () if self._close_if_hopeless(node) else self._solve_exactly(node, box)

    def _refute(self, node: _Node, box: Array, ray: Ray) -> bool:
        """Close the node if the ray proves that it is infeasible."""
        found = self._safe.bound(box, ray.multipliers, numpy.zeros(self._data.width))
        if (found.value or ZERO) > 0:
            node.proof.steps.append(Farkas(self._safe.packed(found, 1)))
            return True
        scaled = ray.multipliers / abs(ray.multipliers).max(initial=1e-100)
        leaf = Farkas(simple_multipliers(self._data.numbers, scaled) or {})
        if (self._exact_bound(leaf, box) or ZERO) > 0:
            node.proof.steps.append(leaf)
            return True
        return False

    def _solve_exactly(self, node: _Node, box: Array) -> Sequence[_Node]:
        program = self._model.relaxation(self._exact_changes(box))
        end = ContinuousSearch(program, self._relaxation.basis(), True).termination()
        if end.status is Status.INFEASIBLE:
            node.proof.steps.append(Farkas(self._renumbered(end.multipliers, 1)))
            return ()
        duals = Duals(self._renumbered(end.multipliers, self.incumbent.sense))
        self._raise_bound(node, end.cost, duals)
        values = end.values
        parts = {j: values[j] - values[j].floor() for j in self._integers.tolist()}
        j = max(parts, key=lambda j: min(parts[j], 1 - parts[j]))
        if not parts[j]:
            self.incumbent.offer(values[: len(self.program.costs)])
        if self._close_if_hopeless(node):
            return ()
        self._relaxation.start_from(end.basis)
        branch, basis = Branch(j, values[j] - parts[j]), self._relaxation.save()
        return self._branch(node, box, branch, estimate(parts[j]), basis, estimate(end.cost))

    def _branch(
        self, node: _Node, box: Array, branch: Branch, part: float, basis: Saved, cost: float
    ) -> Sequence[_Node]:
        j, at = branch.variable, estimate(branch.at)
        if abs(at) >= LARGEST:
            raise BeyondFloatsError
        states = []
        for position, bound in (self._data.width + j, -at), (j, at + 1):
            side = box.copy()
            side[position] = max(side[position], bound)
            positions = (side != self._root_box).nonzero()[0]
            states.append(_State(positions, side[positions], basis, cost))
        return self._split(node, branch, part, *states)

    def _target(self) -> float:
        """The most that a better point can cost, rounded up; infinite without an incumbent."""
        target = self.incumbent.target
        return math.inf if target is None else math.nextafter(estimate(target), math.inf)

    def _tie(self) -> float:
        """The cost at or above which a node probably holds no better point."""
        target = self._target()
        margin = _TIE * (1 + abs(target)) if target < math.inf else 0.0
        return target + margin if self.incumbent.spacing else target - margin

    def _raise_bound(self, node: _Node, bound: fmpq | None, reason: Duals) -> None:
        if bound is not None and (node.bound is None or bound > node.bound):
            node.bound, node.reason = bound, reason

    def _exact_bound(self, leaf: Duals | Farkas, box: Array) -> fmpq | None:
        least, unlimited = self._model.least(self._model.weights(leaf), self._exact_changes(box))
        return None if unlimited else least

    def _exact_changes(self, box: Array) -> dict[int, tuple[Bound, Bound]]:
        """The bounds of the columns in which the box differs from the root's."""
        model, width = self._model, self._data.width
        changes: dict[int, tuple[Bound, Bound]] = {}
        for position in (box != self._root_box).nonzero()[0].tolist():
            j, bound = position % width, fmpq(int(box[position]))
            low, high = changes.get(j) or (model.lower[j], model.upper[j])
            changes[j] = (bound, high) if position < width else (low, -bound)
        return changes

    def _renumbered(self, multipliers: Sparse, sign: int) -> Sparse:
        return {self._model.active[i]: sign * y for i, y in multipliers.items()}


def _fractional(columns: Array, values: Array) -> list[int]:
    chosen = values[columns]
    return columns[abs(chosen - chosen.round()) > _INTEGRAL].tolist()


def _strengthened(model: Formulation, report: Callable[[fmpq], None]) -> CuttingPlanes:
    presolve(model)
    bound_columns(model)
    planes = CuttingPlanes(model)
    for solution in planes.cut_at_root():
        data = planes.data
        found = SafeBounds(data).bound(root_box(data), solution.duals, data.costs)
        if found.value is not None:
            report(found.value)
    return planes
