"""The best feasible point that any search of a programme has found."""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq

from exactif.exact.rationals import ZERO, binary_exponent
from exactif.lp.continuous import ContinuousSearch
from exactif.lp.program import LinearProgram
from exactif.lp.vectors import content, dot, sparse

Point = tuple[fmpq, ...]

_DIGITS = 9
"""A bound that is a long fraction is weakened to about this many digits."""


class Incumbent:
    """The best point so far. Its cost is the objective as a minimisation, without the constant."""

    def __init__(self, program: LinearProgram) -> None:
        self.program = program
        self.sense = -1 if program.maximize else 1
        self.costs = {j: self.sense * cost for j, cost in sparse(program.costs).items()}
        self.spacing = content(program.costs) if self.costs.keys() <= program.integers else ZERO
        """Costs of feasible points differ by multiples of this; 0 if nothing is known."""
        self.point: Point = ()
        self.cost: fmpq | None = None
        self.target: fmpq | None = None
        """The most that a better point can cost."""

    def offer(self, point: Point) -> None:
        """Keep a feasible point if it is the best so far. An empty one is ignored."""
        if point:
            cost = dot(self.costs, point)
            if self.cost is None or cost < self.cost:
                self.point, self.cost, self.target = point, cost, cost - self.spacing

    def rules_out(self, bound: fmpq | None) -> bool:
        """Whether a node with this lower bound on its cost can hold no better point."""
        if self.target is None or bound is None:
            return False
        return bound > self.target if self.spacing else bound >= self.target

    def overall_bound(self, bound: fmpq) -> fmpq:
        """A bound on the objective at every point, from one on the cost of better points."""
        if self.spacing:
            bound = (bound / self.spacing).ceil() * self.spacing
        elif bound.q > 10**_DIGITS:
            unit = fmpq(10) ** (binary_exponent(bound) * 3 // 10 - _DIGITS)
            bound = (bound / unit).floor() * unit
        return self.objective(bound if self.cost is None else min(bound, self.cost))

    def objective(self, cost: fmpq) -> fmpq:
        """The objective value of a cost: with the programme's own sign and its constant."""
        return self.program.constant + self.sense * cost


def completed(program: LinearProgram, integers: Sequence[fmpq], warm_start: bool) -> Point:
    """The best point whose integer columns have these values; empty if there is none."""
    values = dict(zip(sorted(program.integers), integers, strict=True))
    if not all(_is_within(x, program.lower[j], program.upper[j]) for j, x in values.items()):
        return ()
    if len(integers) == len(program.costs):
        levels = [dot(row, integers) for row in program.rows]
        is_feasible = all(map(_is_within, levels, program.row_lower, program.row_upper))
        return tuple(integers) if is_feasible else ()
    return ContinuousSearch(program.fixing(values), None, warm_start).termination().values


def _is_within(value: fmpq, low: fmpq | None, high: fmpq | None) -> bool:
    return (low is None or low <= value) and (high is None or value <= high)
