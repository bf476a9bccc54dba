"""The simplex method on the compact tableau, with the cheapest rules that usually suffice.

It has no guard against cycling of its own: after too many pivots it gives up, and the revised
method goes on from its basis.
"""

from __future__ import annotations

from operator import neg

from flint import fmpq

from exactif import watch
from exactif.lp.simplex.compact import CompactState
from exactif.lp.simplex.termination import Termination
from exactif.lp.vectors import dense
from exactif.status import Status


def try_to_optimize(state: CompactState) -> Termination | None:
    """Solve by dual pivots while the basis is dual feasible, else primal; None on giving up."""
    is_feasible = False
    count = len(state.lower)
    for pivots in range(20 + 5 * count):
        violations = {} if is_feasible else state.violations()
        is_feasible = not violations
        watch.checkpoint(f"pivot {pivots}, phase {2 if is_feasible else 1}")
        if (
            violations
            and pivots < count
            and any(state.reduced)
            and not state.improving(state.reduced)
        ):
            end = _dual_pivot(state, violations)
        else:
            signs = violations and {r: 1 if gap > 0 else -1 for r, gap in violations.items()}
            end = _primal_pivot(state, signs)
        if end:
            return end
    return None


def _primal_pivot(state: CompactState, signs: dict[int, int]) -> Termination | None:
    """Reduce the sum of the violations with these signs, or the cost if there are none."""
    prices = state.matrix.signed_sum(signs.items()) if signs else state.reduced
    if not (candidates := state.improving(prices)):
        if signs:
            return _infeasible(state, signs, prices)
        return Termination(
            Status.OPTIMAL, state.basis(), state.point(), state.duals(), state.cost()
        )
    weights, nonbasic = state.weights, state.nonbasic
    _, s = max([(abs(prices[s]) * weights[nonbasic[s]], s) for s in candidates])
    column = state.matrix.column(s)
    direction = 1 if prices[s] < 0 else -1
    r, rest = _first_blocked(state, s, column, direction, signs)
    if rest is None:
        rates = dict(zip(state.basic, column, strict=True)) | {
            nonbasic[s]: state.matrix.denominator
        }
        ray = dense({k: fmpq(direction * rate) for k, rate in rates.items()}, state.width)
        return Termination(Status.UNBOUNDED, state.basis(), state.point(), ray=ray)
    if r is None:
        state.move(s, rest, column)
    else:
        state.exchange(r, s, column, state.matrix.row(r), rest)
    return None


def _first_blocked(
    state: CompactState, s: int, column: list[int], direction: int, signs: dict[int, int]
) -> tuple[int | None, int | None]:
    """The ratio test: the row that first meets a bound, and that bound (None if unbounded).

    The row is None if the entering variable meets its own bound first.
    """
    lower, upper, denominator = state.lower, state.upper, state.matrix.denominator
    row, rest = None, (upper if direction > 0 else lower)[state.nonbasic[s]]
    least, speed = (1, 0) if rest is None else (abs(rest - state.resting[s]), 1)
    basic, values = state.basic, state.values
    for r, rate in enumerate(column if direction > 0 else map(neg, column)):
        if r in signs:  # it stops at the bound that it violates, if it moves towards that
            bound = (upper if rate < 0 else lower)[basic[r]] if rate * signs[r] < 0 else None
        else:
            bound = (upper if rate > 0 else lower)[basic[r]] if rate else None
        if bound is not None:
            room, rate = abs(bound * denominator - values[r]), abs(rate)
            if room * speed < least * rate:
                row, rest, least, speed = r, bound, room, rate
    return row, rest


def _dual_pivot(state: CompactState, violations: dict[int, int]) -> Termination | None:
    r = max(violations, key=lambda r: abs(violations[r]))
    sign, row = (1 if violations[r] > 0 else -1), state.matrix.row(r)
    prices = [sign * rate for rate in row]
    if not (candidates := state.improving(prices)):
        return _infeasible(state, {r: sign}, prices)
    reduced, best = state.reduced, candidates[0]
    for s in candidates:
        if abs(reduced[s] * row[best]) < abs(reduced[best] * row[s]):
            best = s
    rest = (state.upper if sign > 0 else state.lower)[state.basic[r]]
    assert rest is not None
    state.exchange(r, best, state.matrix.column(best), row, rest)
    return None


def _infeasible(state: CompactState, signs: dict[int, int], prices: list[int]) -> Termination:
    """The infeasible result. No move reduces the violations, so their prices prove it."""
    denominator = state.matrix.denominator
    violated = [(state.basic[r], -sign * denominator) for r, sign in signs.items()]
    farkas = state.multipliers([*zip(state.nonbasic, prices, strict=True), *violated], denominator)
    return Termination(Status.INFEASIBLE, state.basis(), multipliers=farkas)
