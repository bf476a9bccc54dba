"""Whether another optimum gives the integer columns other values."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from flint import fmpq

from exactif.exact.rationals import ONE, ZERO
from exactif.lp.basis import Basis
from exactif.lp.checker import check, checked_objective
from exactif.lp.integer.incumbent import Incumbent, Point
from exactif.lp.integer.search import IntegerSearch
from exactif.lp.program import LinearProgram
from exactif.lp.solver import solve_fully
from exactif.lp.vectors import dot, sparse

_FEW = 4
"""Up to this many columns, a search for each is quicker than one for them all."""


class _TieFoundError(Exception):
    """Ends a search early: the optimum is known, so a tie need not be proved optimal again."""


class _TieDetector(Incumbent):
    def __init__(self, program: LinearProgram, optimum: fmpq) -> None:
        super().__init__(program)
        self._optimum = optimum

    def offer(self, point: Point) -> None:
        super().offer(point)
        if self.cost == self._optimum:
            checked_objective(self.program, self.point)
            raise _TieFoundError


def has_integer_tie(
    program: LinearProgram, optimum: Point, start: Basis | None, warm_start: bool
) -> bool:
    """Whether another optimum differs from `optimum` in an integer column.

    Columns that are at a bound can leave it one way only, so one search serves for them all. Every
    other column needs a search on each side, with the columns before it held fixed.
    """
    lower, upper, columns = list(program.lower), list(program.upper), sorted(program.integers)
    away = {j: ONE for j in columns if lower[j] == optimum[j]}
    away |= {j: -ONE for j in columns if upper[j] == optimum[j]}
    if len(away) > _FEW:
        if _ties_beyond(program, optimum, away, start, warm_start):
            return True
        for j in away:
            lower[j] = upper[j] = optimum[j]
    level = dot(sparse(program.costs), optimum) + program.constant
    as_good = program.with_rows([program.reaching(level)])
    for j in columns:
        for low, high in (lower[j], optimum[j] - 1), (optimum[j] + 1, upper[j]):
            if low is None or high is None or low <= high:
                lower[j], upper[j] = low, high
                part = replace(as_good, lower=tuple(lower), upper=tuple(upper))
                if solve_fully(part, start=start, warm_start=warm_start).values:
                    return True
        lower[j] = upper[j] = optimum[j]
    return False


def _ties_beyond(
    program: LinearProgram,
    optimum: Sequence[fmpq],
    form: dict[int, fmpq],
    start: Basis | None,
    warm_start: bool,
) -> bool:
    """Whether at some optimum, `form·x` exceeds its value at `optimum` by at least 1.

    A further binary column waives that demand, for a small fine. So the known optimum stays
    feasible, and the search has a point to beat from the start.
    """
    known, width = Incumbent(program), len(program.costs)
    cost = dot(known.costs, optimum)
    fine = known.spacing or (abs(cost) + 1) / 2**16
    demanding = program.with_columns([known.sense * fine], ZERO, ONE, integer=True)
    demanding = demanding.with_rows([({**form, width: ONE}, dot(form, optimum) + 1, None)])
    detector = _TieDetector(demanding, cost)
    detector.offer((*optimum, ONE))
    try:
        check(demanding, IntegerSearch(demanding, start, warm_start, detector).run())
    except _TieFoundError:
        return True
    return False
