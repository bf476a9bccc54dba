"""Ranging: how far one cost or one right-hand side may move before the optimal basis changes."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple

from flint import fmpq

from exactif import watch
from exactif.errors import InputError
from exactif.exact.rationals import ONE, ZERO
from exactif.lp.program import Bound, LinearProgram
from exactif.lp.result import LinearResult
from exactif.lp.vectors import all_bounds
from exactif.status import Status

if TYPE_CHECKING:
    from exactif.lp.simplex.state import State


class Range(NamedTuple):
    """A closed interval. None stands for an infinite end."""

    low: Bound
    high: Bound


class Ranging(NamedTuple):
    costs: tuple[Range, ...]
    """Within its range, a column's cost leaves the basis, and so the point, optimal."""
    right_hand_sides: tuple[Range, ...]
    """Within its range, a row's bound leaves the basis feasible, and so the duals optimal."""


def ranging(program: LinearProgram, outcome: LinearResult) -> Ranging:
    """The exact ranges of an optimal basis.

    An equation's two bounds move together. For a row with two different bounds, the range is that
    of the active one, or of the upper one if the row is slack.
    """
    from exactif.lp.simplex.state import State

    if program.integers:
        raise InputError("ranging needs a model without integer variables")
    if outcome.status is not Status.OPTIMAL or outcome.basis is None:
        raise InputError(f"ranging needs an optimum, but the model is {outcome.status}")
    state = State(program)
    state.restart(*all_bounds(program), outcome.basis)
    return Ranging(
        tuple(_cost_range(state, j) for j in range(state.width)),
        tuple(_side_range(state, k) for k in range(state.width, len(state.values))),
    )


def _cost_range(state: State, j: int) -> Range:
    watch.checkpoint(f"ranging cost {j + 1:,}")
    rates = state.tableau.row(j) if j in state.tableau.basic else {j: ONE}
    sense = -ONE if state.program.maximize else ONE
    limits = []
    for k, rate in rates.items():
        low = None if k in state.at_upper else ZERO
        high = None if k in state.at_lower else ZERO
        limits.append((state.reduced.get(k, ZERO), rate * sense, low, high))
    return _allowed(state.program.costs[j], limits)


def _side_range(state: State, k: int) -> Range:
    watch.checkpoint(f"ranging row {k - state.width + 1:,}")
    low, high, value = state.lower[k], state.upper[k], state.values[k]
    if low is None and high is None:
        return Range(None, None)
    if k in state.tableau.basic:
        if low == high:
            return Range(value, value)
        return Range(None, value) if high is None else Range(value, None)
    limits = [
        (state.values[basic], rate, state.lower[basic], state.upper[basic])
        for basic, rate in state.tableau.column(k).items()
    ]
    if low != high:
        limits.append((value, ONE, low, None) if k in state.at_upper else (value, ONE, None, high))
    return _allowed(value, limits)


def _allowed(origin: fmpq, limits: Iterable[tuple[fmpq, fmpq, Bound, Bound]]) -> Range:
    """The values `origin + t` for which `low ≤ value + rate·t ≤ high` holds in every limit."""
    least, most = [], []
    for value, rate, low, high in limits:
        behind, ahead = (low, high) if rate > 0 else (high, low)
        if behind is not None:
            least.append((behind - value) / rate)
        if ahead is not None:
            most.append((ahead - value) / rate)
    return Range(origin + max(least) if least else None, origin + min(most) if most else None)
