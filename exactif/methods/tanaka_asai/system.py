"""The paper's inequalities as rational data: core·x ≥ h spread·x, with x ≥ 0.

A pair of levels is given by its score h1 + h2 − 1 and its split h1 − h2. Lowering a level keeps a
pair feasible, so at each split in [0, 1] all scores below a feasible one are feasible.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from typing import Any, NamedTuple

from flint import fmpq

from exactif.exact.rationals import ONE, ZERO
from exactif.lp.vectors import activities
from exactif.methods.tanaka_asai.degrees import Demand, demands
from exactif.model.model import Model
from exactif.model.parts import Coefficient, Relation, is_fuzzy


class Side(IntEnum):
    """Which level a row is held to. The value is the sign of the split in that level."""

    H1 = 1
    H2 = -1

    def level(self, score: Any, split: Any) -> Any:
        return (1 + score + self.value * split) / 2


class Column(NamedTuple):
    """A variable; or, for one that can be negative, its positive or negative part."""

    variable: str
    sign: int


@dataclass(frozen=True)
class Row:
    """core·x ≥ h spread·x, by column, with the constant last. A row without a spread is crisp."""

    name: str
    side: Side
    core: Mapping[int, fmpq]
    spread: Mapping[int, fmpq]
    sign: int = 1
    """-1 if the user wrote the row as an upper limit."""
    is_goal: bool = False

    def at(self, level: Any) -> dict[int, Any]:
        entries = dict(self.core)
        for j, spread in self.spread.items():
            entries[j] = entries.get(j, ZERO) - level * spread
        return entries


@dataclass(frozen=True)
class Witness:
    """A point, with the greatest levels at which it meets every row."""

    point: tuple[fmpq, ...]
    h1: fmpq
    h2: fmpq
    spreads: Sequence[fmpq]

    @property
    def score(self) -> fmpq:
        return self.h1 + self.h2 - 1

    def reach(self, split: fmpq) -> fmpq:
        """The greatest score that the point supports at this split."""
        return min(2 * self.h1 - split, 2 * self.h2 + split) - 1


class System:
    def __init__(self, model: Model) -> None:
        self.columns = [
            Column(name, sign)
            for name, domain in model.variables.items()
            for sign in ((1,) if domain.is_non_negative else (1, -1))
        ]
        self.constant = len(self.columns)
        """The index of the constant in a row, after all the columns."""
        self._positions: dict[str, list[tuple[int, int]]] = {name: [] for name in model.variables}
        for j, (name, sign) in enumerate(self.columns):
            self._positions[name].append((j, sign))
        self.rows = [Row("h1", Side.H1, {self.constant: ONE}, {self.constant: ONE})]
        """All the inequalities. The first is h1 ≤ 1."""
        for number, demand in enumerate((*demands(model), *_bounds(model))):
            self.rows += self._rows(demand, is_goal=number == 0)

    def witness(self, point: Sequence[fmpq]) -> Witness | None:
        """The point with the levels it reaches; None if it breaks a row with no spread there."""
        whole = (*point, ONE)
        cores = activities((row.core for row in self.rows), whole)
        spreads = activities((row.spread for row in self.rows), whole)
        levels = {Side.H1: ONE, Side.H2: ONE}
        for row, core, spread in zip(self.rows, cores, spreads, strict=True):
            if core < levels[row.side] * spread:
                if not spread:
                    return None
                levels[row.side] = core / spread
        return Witness(tuple(point), levels[Side.H1], min(levels.values()), spreads)

    def witness_at(self, variables: Mapping[str, fmpq]) -> Witness | None:
        """As `witness`, for a point given by the model's variables."""
        return self.witness([max(ZERO, sign * variables[name]) for name, sign in self.columns])

    def variables(self, point: Sequence[Any]) -> dict[str, Any]:
        """The model's variables, from values of the columns."""
        return {
            name: sum(sign * point[j] for j, sign in positions)
            for name, positions in self._positions.items()
        }

    def _rows(self, demand: Demand, is_goal: bool) -> list[Row]:
        entries = [
            (j, value, sign * demand.sign)
            for name, value in demand.terms.items()
            for j, sign in self._positions[name]
        ]
        entries.append((self.constant, demand.rhs, -demand.sign))
        rows = []
        for side in Side:
            core, spread = {}, {}
            for j, value, sign in entries:
                shoulder, width = _left_side(value, sign, side)
                if shoulder:
                    core[j] = shoulder
                if width:
                    spread[j] = width
            name = f"{demand.name}_{side.name.lower()}"
            rows.append(Row(name, side, core, spread, demand.sign, is_goal))
        is_crisp = not any(row.spread for row in rows) and rows[0].core == rows[1].core
        return [replace(rows[0], name=demand.name)] if is_crisp else rows


def _left_side(value: Coefficient, sign: int, side: Side) -> tuple[fmpq, fmpq]:
    """For `sign` times the value: the left end of its core, and its left spread."""
    if not is_fuzzy(value):
        return sign * value, ZERO
    p1, p2, p3, p4 = value.exact[:4] if side is Side.H1 else value.exact[4:8]
    return (p2, p2 - p1) if sign > 0 else (-p3, p4 - p3)


def _bounds(model: Model) -> Iterator[Demand]:
    for row in model.bound_rows():
        end, sign = ("low", 1) if row.relation is Relation.AT_LEAST else ("high", -1)
        yield Demand(f"{next(iter(row.terms))}_{end}", row.terms.exact, row.exact_rhs, sign)
