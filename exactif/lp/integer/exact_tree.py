"""A tree whose every node is solved by the exact dual simplex method."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq

from exactif.lp.basis import Basis
from exactif.lp.certificate import Branch, Duals, Farkas
from exactif.lp.integer.incumbent import Incumbent
from exactif.lp.integer.splits import Splits
from exactif.lp.integer.tree import Node, Tree
from exactif.lp.program import Bound
from exactif.lp.simplex.engine import Simplex
from exactif.lp.vectors import all_bounds, dot, estimate
from exactif.status import Status


class _State(NamedTuple):
    lower: list[Bound]
    upper: list[Bound]
    start: Basis


class ExactTree(Tree[_State]):
    """Branch and bound in exact arithmetic. The relaxation must not be unbounded."""

    def __init__(self, incumbent: Incumbent, splits: Splits, start: Basis | None) -> None:
        extended = incumbent.program.with_rows([(form, None, None) for form in splits.forms])
        super().__init__(incumbent, Node(_State(*all_bounds(extended), start or Basis())))
        self.forms = splits.forms
        self._splits = splits
        self._simplex = Simplex(extended)

    def _solve(self, node: Node[_State]) -> Sequence[Node[_State]]:
        lower, upper, start = node.state
        end = self._simplex.solve(lower, upper, start)
        if end.status is Status.INFEASIBLE:
            node.proof.steps.append(Farkas(end.multipliers))
            return ()
        bound = self.incumbent.sense * end.cost
        if node.rounding and node.bound is not None:
            self._pseudocosts.record(node.rounding, estimate(bound - node.bound))
        node.bound, node.reason = bound, Duals(end.multipliers)
        if self._close_if_hopeless(node):
            return ()
        values = [*end.values, *(dot(form, end.values) for form in self.forms)]
        if not (candidates := self._splits.fractional(values)):
            self.incumbent.offer(self._splits.integer_point(end.values))
            node.proof.steps.append(node.reason)
            return ()
        parts = {k: estimate(values[k] - values[k].floor()) for k in candidates}
        k = max(parts, key=lambda k: self._pseudocosts.score(k, parts[k]))
        at = fmpq(values[k].floor())
        position = k if k < len(self.program.costs) else k + len(self.program.rows)
        raised, lowered = list(lower), list(upper)
        raised[position], lowered[position] = at + 1, at
        below, above = _State(lower, lowered, end.basis), _State(raised, upper, end.basis)
        return self._split(node, Branch(k, at), parts[k], below, above)
