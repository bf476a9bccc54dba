"""Solves an integer programme: chooses the search trees, and when to ask HiGHS for a point."""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import replace
from typing import Any

from flint import fmpq

from exactif.exact.rationals import ZERO
from exactif.lp.basis import Basis
from exactif.lp.certificate import Certificate
from exactif.lp.continuous import ContinuousSearch
from exactif.lp.integer.exact_tree import ExactTree
from exactif.lp.integer.incumbent import Incumbent, Point, completed
from exactif.lp.integer.lattice import Shape
from exactif.lp.integer.splits import (
    ColumnSplits,
    general_integers,
    has_unbounded_integers,
    lattice_splits,
)
from exactif.lp.integer.tree import BeyondFloatsError, Tree
from exactif.lp.program import LinearProgram
from exactif.status import Status

_EXACT_TURN = 10_000
"""An exact tree's turn ends when its nodes times its variables reach this. That takes about as long
as importing HiGHS, so easy models are solved without it."""
_PROMISING = fmpq(3, 10), fmpq(1, 2), fmpq(2, 3), fmpq(3, 4)
"""The exact tree gets one more turn for each of these shares of the gap that it has closed."""
_FLOAT_TURN = 1_000
_LARGE = 1_000
"""With more rows and columns than this, exact nodes are too slow to be worth a first turn."""
_LATTICE_COLUMNS = 200
"""The most columns for which lattice reduction is tried, since it uses dense matrices."""
_MEASURABLE = 60
"""The most rows and columns for `Shape.measured`, which takes two solves for each."""
_HINT_NODES = 500


class IntegerSearch:
    """One solve of an integer programme. After a stop, `known` gives its progress.

    No tree suits every programme, so they take turns and share their best point. The first that is
    complete gives the proof.
    """

    def __init__(
        self,
        program: LinearProgram,
        start: Basis | None,
        warm_start: bool,
        incumbent: Incumbent | None = None,
    ) -> None:
        self.program = program
        self.basis = start
        self.checked: Certificate | None = None
        self._warm_start = warm_start
        self._incumbent = incumbent or Incumbent(program)
        self._root_bound: fmpq | None = None
        self._trees: list[Tree[Any]] = []
        self._hint_effort = 1
        self._next_hint = 0 if warm_start else math.inf
        """How hard HiGHS is next to search for a point, and after how many nodes."""

    def run(self) -> Certificate:
        program = self.program
        relaxed = replace(program, integers=frozenset())
        root = ContinuousSearch(relaxed, self.basis, self._warm_start).termination()
        self.basis = root.basis
        if root.status is Status.INFEASIBLE:
            return root.certificate(program)
        if root.status is Status.OPTIMAL:
            self._root_bound = self._incumbent.sense * root.cost
            if all(root.values[j].q == 1 for j in program.integers):
                self._incumbent.offer(root.values)
                return root.certificate(program)
            return self._branch_and_bound()
        # With rational data, one integer point makes the programme unbounded too (Meyer 1974).
        found = self._any_point()
        return root._replace(values=found.values).certificate(program) if found.values else found

    def known(self) -> tuple[Point, fmpq | None]:
        """The best point so far, and a proved bound."""
        incumbent = self._incumbent
        bounds = [self._root_bound, *(tree.bound() for tree in self._trees)]
        bound = max((bound for bound in bounds if bound is not None), default=None)
        return incumbent.point, None if bound is None else incumbent.overall_bound(bound)

    def _raise_root_bound(self, bound: fmpq) -> None:
        self._root_bound = bound if self._root_bound is None else max(bound, self._root_bound)

    def _branch_and_bound(self) -> Certificate:
        program, incumbent = self.program, self._incumbent
        columns = ExactTree(incumbent, ColumnSplits(program), self.basis)
        self._trees = [columns]
        if len(program.rows) + len(program.costs) <= _LARGE and _finishes(columns):
            return columns.certificate()
        is_small = len(program.costs) <= _LATTICE_COLUMNS
        lattice = self._plant_lattice(Shape.as_written(incumbent)) if is_small else None
        if lattice and _finishes(lattice):
            return lattice.certificate()
        self._ask_for_a_point()
        if is_small and has_unbounded_integers(program) and incumbent.costs and not incumbent.point:
            # Without a point to beat, even the lattice's tree need not be finite.
            if not (found := self._any_point()).values:
                return found
            incumbent.offer(found.values)
        for share in _PROMISING:
            if self._has_closed(columns, share) and _finishes(columns):
                return columns.certificate()
        if self._warm_start:
            with suppress(ImportError, BeyondFloatsError):
                from exactif.lp.integer.float_tree import FloatTree

                self._trees[0] = FloatTree(incumbent, self._raise_root_bound)
                return self._take_turns()
        self._trees[0] = columns
        return self._take_turns()

    def _has_closed(self, tree: ExactTree, share: fmpq) -> bool:
        """Whether the tree has closed this share of the gap between the root and the best point."""
        bound, root, best = tree.bound(), self._root_bound, self._incumbent.cost
        if bound is None or root is None or best is None:
            return False
        return bound - root >= share * (best - root)

    def _take_turns(self) -> Certificate:
        program, incumbent = self.program, self._incumbent
        is_tiny = len(program.rows) + len(program.costs) <= _MEASURABLE
        may_measure, measured_for, turn = is_tiny and len(general_integers(program)) > 1, None, 0
        while True:
            for tree in self._trees:
                if _finishes(tree):
                    return tree.certificate()
            turn += 1
            # A better point leaves a smaller region, whose thin directions may be others.
            if may_measure and turn.bit_count() == 1 and measured_for != incumbent.point:
                measured_for = incumbent.point
                lattice = self._plant_lattice(Shape.measured(incumbent))
                if lattice and _finishes(lattice):
                    return lattice.certificate()
            self._ask_for_a_point()

    def _plant_lattice(self, shape: Shape) -> ExactTree | None:
        """Start a tree that branches on the shape's thin forms, in place of any earlier one."""
        if not (splits := lattice_splits(self.program, shape, self._warm_start)):
            return None
        tree = ExactTree(self._incumbent, splits, self.basis)
        if (bound := self._trees[-1].bound()) is not None:
            self._raise_root_bound(bound)
        self._trees[1:] = [tree]
        return tree

    def _any_point(self) -> Certificate:
        """A certificate that holds a feasible point, or else proves that there is none."""
        aimless = replace(self.program, costs=[ZERO] * len(self.program.costs))
        found = IntegerSearch(aimless, self.basis, self._warm_start).run()
        return replace(found, model=self.program)

    def _ask_for_a_point(self) -> None:
        """Ask HiGHS for a good point, if due. It is asked ever more rarely."""
        if self._trees[0].solved < self._next_hint:
            return
        effort, before, self._next_hint = self._hint_effort, self._incumbent.point, math.inf
        with suppress(ImportError):
            from exactif.lp.hints.highs import propose_point

            guess, is_final = propose_point(self.program, _HINT_NODES * effort, 10.0 * effort)
            if guess:
                integers = [fmpq(round(guess[j])) for j in sorted(self.program.integers)]
                self._incumbent.offer(completed(self.program, integers, warm_start=True))
            if not is_final:
                was_idle = bool(before) and self._incumbent.point == before and effort > 1
                self._hint_effort = 8 * effort
                self._next_hint = _HINT_NODES * self._hint_effort * (8 if was_idle else 1)


def _finishes(tree: Tree[Any]) -> bool:
    """Give the tree one turn, and say whether it is complete."""
    size = 10 + len(tree.program.rows) + len(tree.program.costs) + len(tree.forms)
    nodes = 1 + _EXACT_TURN // size if isinstance(tree, ExactTree) else _FLOAT_TURN
    return not all(tree.advance() for _ in range(nodes))
