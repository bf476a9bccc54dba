"""Whether an optimum is the only one."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache

from flint import fmpq

from exactif import watch
from exactif.exact.rationals import ONE, ZERO
from exactif.lp.basis import Basis
from exactif.lp.program import Bound, LinearProgram
from exactif.lp.result import LinearResult
from exactif.lp.solver import solve_fully
from exactif.lp.vectors import Vector, all_bounds, dense, dot
from exactif.status import Status


def has_other_optima(
    program: LinearProgram, outcome: LinearResult, *, warm_start: bool = True
) -> bool:
    """Whether another point is optimal too; False without an optimum. A time limit raises.

    A zero reduced cost is not enough: at a degenerate vertex, its edge may have no length.
    """
    if outcome.status is not Status.OPTIMAL:
        return False
    if program.integers:
        return _has_other_integer_optima(program, outcome, warm_start)
    basis, loose = outcome.basis or Basis(), outcome.free_to_move()
    return bool(loose) and _can_move(program, basis, outcome.values, loose, warm_start)


def _can_move(
    program: LinearProgram, basis: Basis, point: Sequence[fmpq], loose: list[int], warm_start: bool
) -> bool:
    """Whether the `loose` variables, of zero reduced cost, can move feasibly, alone or together."""
    from exactif.lp.simplex.revised import RevisedTableau

    lower, upper = all_bounds(program)

    @cache
    def room(k: int) -> tuple[Bound, Bound]:
        """The bounds on the direction in which a variable may start to move."""
        value = point[k] if k < len(point) else dot(program.rows[k - len(point)], point)
        return ZERO if value == lower[k] else None, ZERO if value == upper[k] else None

    tableau = RevisedTableau(program)
    tableau.install(basis.columns, basis.tight_rows)
    blockers: dict[int, Vector] = {}
    for position, k in enumerate(loose):
        watch.checkpoint(f"looking for other optima along edge {position + 1:,}")
        rates = {k: ONE, **tableau.column(k)}
        for rising in True, False:
            if all(room(v)[(rate > 0) == rising] is None for v, rate in rates.items()):
                return True
        for v, rate in rates.items():
            if v != k and room(v) != (None, None):
                blockers.setdefault(v, {})[position] = rate
    if len(loose) == 1:
        return False
    cone = LinearProgram(
        maximize=True,
        costs=(),
        rows=list(blockers.values()),
        row_lower=[room(v)[0] for v in blockers],
        row_upper=[room(v)[1] for v in blockers],
        lower=[-ONE if room(k)[0] is None else ZERO for k in loose],
        upper=[ONE if room(k)[1] is None else ZERO for k in loose],
    )
    return any(
        solve_fully(replace(cone, costs=dense(costs, len(loose))), warm_start=warm_start).objective
        for costs in _departures(cone)
    )


def _departures(cone: LinearProgram) -> Iterator[Vector]:
    """Objectives such that at any non-zero point of the cone, at least one is positive."""
    limits = list(enumerate(zip(cone.lower, cone.upper, strict=True)))
    yield {j: ONE if high else -ONE for j, (low, high) in limits if not (low and high)}
    for j, (low, high) in limits:
        if low and high:
            yield {j: ONE}
            yield {j: -ONE}


def _has_other_integer_optima(
    program: LinearProgram, outcome: LinearResult, warm_start: bool
) -> bool:
    """Look for an optimum with other integer values, then for one with other continuous values."""
    from exactif.lp.integer.ties import has_integer_tie

    if has_integer_tie(program, outcome.values, outcome.basis, warm_start):
        return True
    fixed = program.fixing({j: outcome.values[j] for j in program.integers})
    rest = solve_fully(fixed, start=outcome.basis, warm_start=warm_start)
    return has_other_optima(fixed, rest, warm_start=warm_start)
