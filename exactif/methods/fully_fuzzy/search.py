"""The best over all the signs that free variables' points can have, by branch and bound."""

from __future__ import annotations

import heapq
from collections.abc import Callable, Sequence
from functools import partial
from itertools import count
from typing import NamedTuple, TypeAlias

from flint import fmpq

from exactif.exact.rationals import ZERO
from exactif.methods.engine import Engine
from exactif.methods.fully_fuzzy import convex
from exactif.methods.fully_fuzzy.arithmetic import PositivePart
from exactif.methods.fully_fuzzy.convex import NO_GOAL, Best, Goal
from exactif.methods.fully_fuzzy.formulation import Formulation
from exactif.methods.fully_fuzzy.programmes import Programmes
from exactif.model.conditions import Case, Point, admits, value
from exactif.status import Status

_SPLITS_PER_GUESS = 16

_Examine: TypeAlias = Callable[[Case], Best | None]
_Order: TypeAlias = tuple[tuple[int, fmpq, int], ...]
"""For each part of the rank, a key by which the better result sorts first."""


class _Node(NamedTuple):
    """A case in the search's heap. The most promising sorts first, and among equals the deepest."""

    order: _Order
    height: int
    number: int
    signs: Case
    name: str
    bound: Best | None
    """The best of this case, or until that is known, of the case that it was split from."""
    is_examined: bool


class Search:
    """Branch and bound on the signs of the forms in `PositivePart`s.

    Each column for max(form, 0) is at first only required to be at least the form and at least 0.
    If the optimum of a case has it larger than both, the case is split by the form's sign.
    """

    def __init__(self, formulation: Formulation, engine: Engine) -> None:
        self.programmes = Programmes(formulation.columns, engine)
        self.bound: Best | None = None
        """While a search runs: a bound that no feasible point beats."""
        self.incumbent: Point | None = None
        """While a search runs: the best feasible point so far."""
        self._conditions = formulation.conditions
        self._positive_parts = formulation.positive_parts

    def best(self, goal: Goal, also: Case = ()) -> Best | None:
        """The best of the points that meet the model and `also`; None if there is none."""
        examine = partial(convex.best, self.programmes, goal=goal)
        return self._explored((*self._conditions, *also), goal, examine, None)

    def another(self, known: Point, also: Case = ()) -> Point | None:
        """A point other than `known` that meets the model and `also`, if there is one."""
        examine = partial(convex.another, self.programmes, known=known)
        found = self._explored((*self._conditions, *also), NO_GOAL, examine, known)
        return found.path[0] if found else None

    def _explored(
        self, whole: Case, goal: Goal, examine: _Examine, barred: Point | None
    ) -> Best | None:
        self.bound = self.incumbent = None
        numbers, splits = count(1), count()
        waiting = [_Node((), 0, 0, (), "", None, False)]
        while waiting:
            node = heapq.heappop(waiting)
            self.bound = bound = node.bound
            if bound and self.incumbent and _order_at(self.incumbent, goal) == node.order:
                return bound._replace(path=(self.incumbent,))
            if not node.is_examined:
                self.programmes.case = node.name
                if found := examine((*whole, *node.signs)):
                    self._consider(found.path[-1], whole, goal, barred)
                    order = _order(found.status, found.values, goal)
                    examined = node._replace(order=order, bound=found, is_examined=True)
                    heapq.heappush(waiting, examined)
                continue
            assert bound is not None
            if not (part := _most_overstated(self._positive_parts, bound.path)):
                return bound
            if next(splits) % _SPLITS_PER_GUESS == 1:
                self._guess(bound.path[-1], whole, goal, examine, barred)
            for words, sign in part.cases():
                name = f"{node.name}, {words}".removeprefix(", ")
                signs = (*node.signs, sign)
                child = _Node(node.order, -len(signs), next(numbers), signs, name, bound, False)
                heapq.heappush(waiting, child)
        return None

    def _guess(
        self, near: Point, whole: Case, goal: Goal, examine: _Examine, barred: Point | None
    ) -> None:
        """Try the case in which every form has its sign at `near`, to get an early incumbent."""
        self.programmes.case = "all guessed"
        signs = (part.cases()[value(part.form, near) < 0][1] for part in self._positive_parts)
        if found := examine((*whole, *signs)):
            self._consider(found.path[-1], whole, goal, barred)

    def _consider(self, point: Point, whole: Case, goal: Goal, barred: Point | None) -> None:
        """Correct the point's positive parts, and make it the incumbent if feasible and better."""
        if not self._positive_parts:
            return
        true = with_positive_parts(point, self._positive_parts)
        is_better = not self.incumbent or _order_at(true, goal) < _order_at(self.incumbent, goal)
        if is_better and true != barred and admits(whole, true):
            self.incumbent = true


def with_positive_parts(point: Point, parts: Sequence[PositivePart]) -> Point:
    """The point with each of these columns at the value that it stands for."""
    return {**point, **{part.column: max(value(part.form, point), ZERO) for part in parts}}


def _most_overstated(parts: Sequence[PositivePart], path: Sequence[Point]) -> PositivePart | None:
    """The positive part to branch on; None if every column equals max(form, 0) along the path."""

    def excess(part: PositivePart) -> list[fmpq]:
        over_zero = [point[part.column] for point in path]
        return min(over_zero, [point[part.column] - value(part.form, point) for point in path])

    # The sign of a variable's own point settles more of the others than that of a mean does.
    overstated = (part for part in parts if any(excess(part)))
    return max(overstated, key=lambda part: (len(part.form) == 1, excess(part)), default=None)


def _order(status: Status, values: Sequence[fmpq], goal: Goal) -> _Order:
    keys = [(0, -x if goal.maximize else x, 0) for x in values]
    if status is Status.UNBOUNDED:
        keys.append((-1, ZERO, 0))
    elif status is Status.UNATTAINED:
        keys[-1] = (0, keys[-1][1], 1)
    return tuple(keys)


def _order_at(point: Point, goal: Goal) -> _Order:
    return _order(Status.OPTIMAL, [value(part, point) for part in goal.parts], goal)
