"""The simplex state for small or dense programmes: a full integer tableau, which needs no gcds."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from math import lcm

from flint import fmpq

from exactif import watch
from exactif.exact.rationals import ZERO
from exactif.lp.basis import Basis
from exactif.lp.program import Bound, LinearProgram
from exactif.lp.simplex.packed import PackedMatrix, slot_bytes
from exactif.lp.vectors import Vector, dense, whole_numbers

_SMALL_CELLS = 1_200
_MOST_BYTES = 2**25


class CompactState:
    """The whole tableau. Its row r gives `basic[r]`, and its column s belongs to `nonbasic[s]`.

    A row's variable is scaled to clear that row's fractions, and every variable to clear those of
    the bounds. `values` and `reduced` are numerators over the tableau's denominator.
    """

    def __init__(
        self, program: LinearProgram, rows: list[list[int]], scales: list[int], size: int
    ) -> None:
        self.width = width = len(program.costs)
        self.matrix = PackedMatrix(rows, width, size)
        self.nonbasic = list(range(width))
        self.basic = list(range(width, width + len(rows)))
        self.resting = [0] * width
        """The values of the non-basic variables."""
        self.values = [0] * len(rows)
        self.lower: list[int | None] = [None] * (width + len(rows))
        self.upper: list[int | None] = [None] * (width + len(rows))
        self._scales, self._unit = [1] * width + scales, 1
        self._sense = -1 if program.maximize else 1
        costs, self._cost_scale = whole_numbers(program.costs)
        self.reduced = [self._sense * cost for cost in costs]
        lengths = [sum(map(abs, column)) or 1 for column in zip(*rows, strict=True)]
        longest = 64 * max(lengths)
        weights = [longest // length for length in lengths]
        self.weights = weights + [max(weights)] * len(rows)
        """Pricing multiplies each reduced cost by this, to be fair to columns of any scale."""

    @classmethod
    def if_suitable(cls, program: LinearProgram) -> CompactState | None:
        """None for a programme on which sparse factors do better."""
        width = len(program.costs)
        cells = len(program.rows) * width
        if not 0 < cells <= max(_SMALL_CELLS, 4 * sum(map(len, program.rows))):
            return None
        scaled = [whole_numbers(dense(row, width)) for row in program.rows]
        rows, scales = [row for row, _ in scaled], [scale for _, scale in scaled]
        size = slot_bytes(rows, width)
        return cls(program, rows, scales, size) if cells * size <= _MOST_BYTES else None

    def set_bounds(self, changes: Mapping[int, tuple[Bound, Bound]]) -> None:
        """Change some variables' bounds. `restart` must follow."""
        unit = lcm(self._unit, *[int(x.q) for pair in changes.values() for x in pair if x])
        if (growth := unit // self._unit) > 1:
            self._unit = unit
            self.values = [value * growth for value in self.values]
            self.resting = [rest * growth for rest in self.resting]
            self.lower = [bound and bound * growth for bound in self.lower]
            self.upper = [bound and bound * growth for bound in self.upper]
        for k, (low, high) in changes.items():
            scale = unit * self._scales[k]
            self.lower[k], self.upper[k] = _whole(low, scale), _whole(high, scale)

    def restart(self, basis: Basis) -> None:
        """Pivot to this basis, leaving out any of its columns that would make it singular."""
        width, columns, tight = self.width, basis.columns, basis.tight_rows
        unwanted = [
            r
            for r, k in enumerate(self.basic)
            if (k not in columns if k < width else k - width in tight)
        ]
        for s, k in enumerate(self.nonbasic):
            if unwanted and (k in columns if k < width else k - width not in tight):
                watch.checkpoint()
                column = self.matrix.column(s)
                if (r := next((r for r in unwanted if column[r]), None)) is not None:
                    unwanted.remove(r)
                    self.exchange(
                        r, s, column, self.matrix.row(r), self._rest(self.basic[r], basis)
                    )
                    continue
            if (rest := self._rest(k, basis)) != self.resting[s]:
                self.move(s, rest, self.matrix.column(s))

    def move(self, s: int, rest: int, column: list[int]) -> None:
        """Move a non-basic variable, and the basic ones with it."""
        step, self.resting[s] = rest - self.resting[s], rest
        self.values = [x + rate * step for x, rate in zip(self.values, column, strict=True)]

    def exchange(self, r: int, s: int, column: list[int], row: list[int], rest: int) -> None:
        """Pivot, leaving the variable of row r at the value `rest`."""
        old, new = self.matrix.denominator, abs(column[r])
        sign = 1 if column[r] > 0 else -1
        gap, price = sign * (rest * old - self.values[r]), sign * self.reduced[s]
        self.values = [(x * new + a * gap) // old for x, a in zip(self.values, column, strict=True)]
        self.values[r] = self.resting[s] * new + gap
        self.reduced = [
            (d * new - a * price) // old for d, a in zip(self.reduced, row, strict=True)
        ]
        self.reduced[s], self.resting[s] = price, rest
        self.basic[r], self.nonbasic[s] = self.nonbasic[s], self.basic[r]
        self.matrix.pivot(r, s, column)

    def violations(self) -> dict[int, int]:
        """For each infeasible row: its excess over the upper bound, or (negative) the lower one."""
        found, denominator = {}, self.matrix.denominator
        for r, (k, value) in enumerate(zip(self.basic, self.values, strict=True)):
            low, high = self.lower[k], self.upper[k]
            if low is not None and value < low * denominator:
                found[r] = value - low * denominator
            elif high is not None and value > high * denominator:
                found[r] = value - high * denominator
        return found

    def improving(self, prices: list[int]) -> list[int]:
        """The columns that are free to move in the direction that these reduced costs favour."""
        lower, upper, nonbasic, resting = self.lower, self.upper, self.nonbasic, self.resting
        return [
            s
            for s, price in enumerate(prices)
            if price and resting[s] != (lower if price > 0 else upper)[nonbasic[s]]
        ]

    def basis(self) -> Basis:
        rests = zip(self.nonbasic, self.resting, strict=True)
        high = [k for k, rest in rests if rest == self.upper[k] != self.lower[k]]
        return Basis.of_variables(self.width, self.basic, self.nonbasic, high)

    def point(self) -> tuple[fmpq, ...]:
        values = [ZERO] * self.width
        for variables, numerators, denominator in (
            (self.basic, self.values, self._unit * self.matrix.denominator),
            (self.nonbasic, self.resting, self._unit),
        ):
            for k, numerator in zip(variables, numerators, strict=True):
                if numerator and k < self.width:
                    values[k] = fmpq(numerator, denominator)
        return tuple(values)

    def cost(self) -> fmpq:
        """`costs·x`, in the programme's own sense."""
        total = sum([d * rest for d, rest in zip(self.reduced, self.resting, strict=True)])
        return fmpq(self._sense * total, self._cost_scale * self._unit * self.matrix.denominator)

    def duals(self) -> Vector:
        """The rows' duals, signed for the programme's own maximum or minimum."""
        denominator = self._sense * self._cost_scale * self.matrix.denominator
        return self.multipliers(zip(self.nonbasic, self.reduced, strict=True), denominator)

    def multipliers(self, prices: Iterable[tuple[int, int]], denominator: int) -> Vector:
        """The prices of the scaled variables, as multipliers of the programme's rows."""
        return {
            k - self.width: fmpq(price * self._scales[k], denominator)
            for k, price in prices
            if price and k >= self.width
        }

    def _rest(self, k: int, basis: Basis) -> int:
        low, high = self.lower[k], self.upper[k]
        is_high = (
            low is None or k in basis.columns_at_upper or k - self.width in basis.rows_at_upper
        )
        return high if is_high and high is not None else low or 0


def _whole(bound: Bound, scale: int) -> int | None:
    """The bound times a multiple of its denominator."""
    if not bound:
        return None if bound is None else 0
    return int(bound.p) * (scale // int(bound.q))
