"""What the sections of an MPS file mean: right-hand sides, ranges, bounds and their defaults."""

from __future__ import annotations

from collections.abc import Callable

from flint import fmpq

from exactif.errors import InputError, Place
from exactif.exact.rationals import ONE, ZERO, abridged
from exactif.lp.program import Bound, LinearProgram
from exactif.read.solver_files.draft import Draft, Limits, Terms


class MpsData(Draft):
    """Rows are known by name, and one of them is the objective."""

    def __init__(self, here: Callable[[], Place]) -> None:
        super().__init__(here)
        self.objective: str | None = None
        self.kinds: dict[str, str] = {}
        self.rows: dict[str, Terms] = {}
        self._sides: dict[str, Bound] = {}
        self._ranges: dict[str, fmpq] = {}

    def set_side(self, row: str, text: str) -> None:
        kind, numbers = self.kinds[row], self.numbers
        self._sides[row] = numbers.bound(text, upper=kind == "L") if kind in "LG" else numbers[text]

    def set_range(self, row: str, text: str) -> None:
        self._ranges[row] = self.numbers[text]

    def apply_bound(self, kind: str, name: str, text: str) -> None:
        """Apply one line of the BOUNDS section."""
        j = self.columns[name]
        if kind in ("BV", "LI", "UI"):
            self.integers.add(j)
        if kind in ("UP", "UI"):
            self.set_bound(name, high := self.numbers.bound(text, upper=True), upper=True)
            if text.startswith("-") and high and j not in self.lower:
                self.lower[j] = None
                self.doubt("a negative upper bound on its own removes the lower bound of 0")
        elif kind in ("LO", "LI"):
            self.set_bound(name, self.numbers.bound(text, upper=False), upper=False)
        else:
            fixed = self.numbers[text] if kind == "FX" else None
            if kind != "PL":
                self.set_bound(name, ZERO if kind == "BV" else fixed, upper=False)
            if kind != "MI":
                self.set_bound(name, ONE if kind == "BV" else fixed, upper=True)

    def finished(self) -> LinearProgram:
        free = [name for name, kind in self.kinds.items() if kind == "N"]
        if self.objective is not None and self.objective not in free:
            raise InputError(f"OBJNAME names {abridged(self.objective)!r}, which is not an N row")
        objective = self.objective or next(iter(free), "")
        self.costs = self.rows.get(objective, {})
        self.constant = -(self._sides.get(objective) or ZERO)
        names = [name for name, kind in self.kinds.items() if kind != "N"]
        rows = [self.rows[name] for name in names]
        if not all(self.numbers.values()):
            rows = [r if all(r.values()) else {j: a for j, a in r.items() if a} for r in rows]
        binary = self.integers - self.lower.keys() - self.upper.keys()
        self.upper |= dict.fromkeys(binary, ONE)
        return self.program(names, rows, [self._limits(name) for name in names])

    def _limits(self, row: str) -> Limits:
        kind, side = self.kinds[row], self._sides.get(row, ZERO)
        if row not in self._ranges:
            return None if kind == "L" else side, None if kind == "G" else side
        if side is None:
            raise InputError(f"the row {abridged(row)!r} has a range but no finite side")
        span = self._ranges[row]
        goes_up = kind == "G" or (kind == "E" and span > 0)
        return (side, side + abs(span)) if goes_up else (side - abs(span), side)
