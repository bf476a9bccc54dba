"""The choice between the two forms of the simplex method."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from flint import fmpq

from exactif.lp.basis import Basis
from exactif.lp.certificate import Sparse
from exactif.lp.program import Bound, LinearProgram
from exactif.lp.simplex.compact import CompactState
from exactif.lp.simplex.fraction_free import try_to_optimize
from exactif.lp.simplex.termination import Termination
from exactif.status import Status

if TYPE_CHECKING:
    from exactif.lp.simplex.state import State


class Simplex:
    """Solves one programme under changing bounds, keeping its tableau from solve to solve."""

    def __init__(self, program: LinearProgram) -> None:
        self._program = program
        self._compact = CompactState.if_suitable(program)
        count = len(program.costs) + len(program.rows)
        self._lower: Sequence[Bound] = [None] * count
        self._upper: Sequence[Bound] = [None] * count
        self._revised: State | None = None
        self._active: CompactState | State | None = None

    def solve(self, lower: Sequence[Bound], upper: Sequence[Bound], start: Basis) -> Termination:
        """Solve from the basis `start`. The bounds are the columns' and then the rows'."""
        changes = {
            k: (low, high)
            for k, (low, high) in enumerate(zip(lower, upper, strict=True))
            if low is not self._lower[k] or high is not self._upper[k]
        }
        if any(
            low is not None and high is not None and low > high for low, high in changes.values()
        ):
            return Termination(Status.INFEASIBLE, start)
        self._lower, self._upper = lower, upper
        if self._compact:
            self._active = self._compact
            self._compact.set_bounds(changes)
            self._compact.restart(start)
            if end := try_to_optimize(self._compact):
                return end
            start = self._compact.basis()
        from exactif.lp.simplex.dual import optimize
        from exactif.lp.simplex.state import State

        self._revised = self._revised or State(self._program)
        self._revised.restart(lower, upper, start)
        self._active = self._revised
        return optimize(self._revised)

    def glimpse(self) -> tuple[tuple[fmpq, ...], Sparse]:
        """The current point and duals. Check them before use: a stop can come in mid-pivot."""
        return (self._active.point(), self._active.duals()) if self._active else ((), {})
