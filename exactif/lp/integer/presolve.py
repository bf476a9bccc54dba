"""Presolve: tighter bounds and coefficients, in exact arithmetic and with their proofs."""

from __future__ import annotations

from collections.abc import Container, Iterator
from dataclasses import replace

from flint import fmpq

from exactif import watch
from exactif.exact.rationals import ONE, ZERO
from exactif.lp.certificate import Cut, Duals, Farkas
from exactif.lp.continuous import ContinuousSearch
from exactif.lp.integer.formulation import Formulation
from exactif.lp.vectors import content
from exactif.status import Status

_PASSES = 50
"""The most passes of propagation. Two rows could otherwise tighten a bound for ever."""
_FREE_COLUMNS = 20


def presolve(model: Formulation, spared: Container[int] = ()) -> None:
    """Tighten the bounds, then the coefficients, and deactivate redundant rows.

    The `spared` rows are not replaced by tighter ones.
    """
    propagate(model)
    if model.is_empty():
        return
    model.substitute_fixed()
    kept = []
    for i in model.active:
        watch.checkpoint()
        sides = [sign for sign in _sides(model, i) if _shortfall(model, i, sign) != 0]
        if len(sides) == 1 and i not in spared and (cut := _tightened(model, i, sides[0])):
            kept.append(model.add_cut(cut))
        elif sides:
            kept.append(i)
    model.active = kept


def bound_columns(model: Formulation) -> None:
    """Bound the unbounded columns by LP, since rounding errors can be limited only within bounds.

    Reward the unbounded columns a little for growing. The duals of that programme leave each of
    them a positive reduced cost, and so a limit beyond which the incumbent is better.
    """
    columns, has_target = range(model.width), model.incumbent.target is not None
    costs = model.incumbent.costs if has_target else {}
    reward = min(map(abs, costs.values()), default=ONE) / 1024
    free = [j for j in columns if model.lower[j] is None and model.upper[j] is None]
    rewards = [{j: -reward for j in columns if model.upper[j] is None and j not in free}]
    rewards[0] |= {j: reward for j in columns if model.lower[j] is None and j not in free}
    rewards += [{j: sign * reward} for j in free[:_FREE_COLUMNS] for sign in (1, -1)]
    start = None
    for change in rewards:
        if model.is_empty() or all(None not in (model.lower[j], model.upper[j]) for j in change):
            continue
        changed = [costs.get(j, ZERO) + change.get(j, ZERO) for j in columns]
        program = replace(model.relaxation({}), costs=changed)
        end = ContinuousSearch(program, start, True).termination()
        if end.status is Status.OPTIMAL:
            start, sign = end.basis, model.incumbent.sense if has_target else 1
            multipliers = {model.active[i]: sign * y for i, y in end.multipliers.items()}
            model.tighten(Duals(multipliers) if has_target else Farkas(multipliers))
            propagate(model)


def propagate(model: Formulation) -> None:
    """Tighten the columns' bounds by each row in turn, and by the incumbent's cost."""
    rows_of: list[list[int]] = [[] for _ in range(model.width)]
    for i in model.active:
        for j in model.rows[i]:
            rows_of[j].append(i)
    pending = model.active
    for _ in range(_PASSES):
        changed = model.tighten(Duals({}))
        for i in pending:
            watch.checkpoint()
            for sign in _sides(model, i):
                changed += model.tighten(Farkas({i: fmpq(sign)}))
        pending = sorted({i for j in changed for i in rows_of[j]})
        if not changed or model.is_empty():
            return


def _sides(model: Formulation, i: int) -> Iterator[int]:
    """1 if the row has a lower bound, and −1 if it has an upper one."""
    if model.lower[model.width + i] is not None:
        yield 1
    if model.upper[model.width + i] is not None:
        yield -1


def _side(model: Formulation, i: int, sign: int) -> fmpq:
    """The b of `sign * row ≥ b`."""
    return sign * ((model.lower if sign > 0 else model.upper)[model.width + i] or ZERO)


def _shortfall(model: Formulation, i: int, sign: int) -> fmpq | None:
    """How far `sign * row` can fall below its bound within the column bounds; None if no limit."""
    least, unlimited = model.least({j: sign * a for j, a in model.rows[i].items()})
    return None if unlimited else max(ZERO, _side(model, i, sign) - least)


def _tightened(model: Formulation, i: int, sign: int) -> Cut | None:
    """The row with smaller coefficients, or else with its side rounded, if either is possible.

    Measure each column from the bound at which it helps the row least. One step of an integer
    column whose coefficient exceeds the shortfall satisfies the row, and still does if the
    coefficient is reduced to the shortfall. The split is on whether any such step is taken.
    """
    row = {j: sign * a for j, a in model.rows[i].items()}
    side, shortfall = _side(model, i, sign), _shortfall(model, i, sign)
    split, at = {}, ZERO
    for j, a in row.items():
        if shortfall and abs(a) > shortfall and j in model.integral and j not in model.fixed:
            split[j] = direction = ONE if a > 0 else -ONE
            start = (model.lower if a > 0 else model.upper)[j] or ZERO
            row[j] = direction * shortfall
            side += (row[j] - a) * start
            at += direction * start
    unit = content(row.values()) if row.keys() <= model.program.integers else ZERO
    rounded = (side / unit).ceil() * unit if unit else side
    if not split or not shortfall:
        reason = {i: fmpq(sign)}
        return Cut(row, rounded, {}, ZERO, reason, reason) if rounded > side else None
    own, largest = len(model.rows), max(abs(model.rows[i][j]) for j in split)
    return Cut(row, rounded, split, at, {i: fmpq(sign), own: -largest}, {own: shortfall})
