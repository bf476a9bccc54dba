"""A basic solution of the revised simplex method, and the moves from one to the next."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from flint import fmpq

from exactif.exact.rationals import ONE, ZERO
from exactif.lp.basis import Basis, resting_value
from exactif.lp.program import Bound, LinearProgram
from exactif.lp.simplex.revised import RevisedTableau
from exactif.lp.vectors import Vector, add_multiple, dot, sparse


class State:
    """The current basis with its values and reduced costs. The objective is always minimised."""

    def __init__(self, program: LinearProgram) -> None:
        self.program = program
        self.width = len(program.costs)
        self.lower: Sequence[Bound] = ()
        self.upper: Sequence[Bound] = ()
        self.costs = sparse(-c if program.maximize else c for c in program.costs)
        self.tableau = RevisedTableau(program)
        self.pivots = 0

    def restart(self, lower: Sequence[Bound], upper: Sequence[Bound], basis: Basis) -> None:
        """Take these bounds and this basis, less any columns that would make it singular."""
        is_current = bool(self.lower) and basis == self.basis() and self._rests_on(lower, upper)
        self.lower, self.upper = lower, upper
        if is_current:
            return
        width, count = self.width, len(lower)
        self.tableau.install(
            {j for j in basis.columns if 0 <= j < width},
            {i for i in basis.tight_rows if 0 <= i < count - width},
        )
        high = basis.columns_at_upper.union([width + i for i in basis.rows_at_upper])
        self.values = [ZERO] * count
        self.at_lower: set[int] = set()
        self.at_upper: set[int] = set()
        """The non-basic variables that cannot rise. A fixed one is also in `at_lower`."""
        basic = self.tableau.basic
        for k in range(count):
            if k not in basic:
                self._rest(k, resting_value(self.lower[k], self.upper[k], k in high))
        for k, value in self.tableau.response(sparse(self.values)).items():
            self.values[k] = value
        self.reduced = self.tableau.prices(self.costs)

    def basis(self) -> Basis:
        high = self.at_upper - self.at_lower
        return Basis.of_variables(self.width, self.tableau.basic, self._nonbasic(), high)

    def cost(self) -> fmpq:
        """`costs·x`, in the programme's own sense."""
        total = dot(self.costs, self.values)
        return -total if self.program.maximize else total

    def point(self) -> tuple[fmpq, ...]:
        return tuple(self.values[: self.width])

    def duals(self) -> Vector:
        """The rows' duals, signed for the programme's own maximum or minimum."""
        width, maximize = self.width, self.program.maximize
        return {k - width: -d if maximize else d for k, d in self.reduced.items() if k >= width}

    def farkas(self, signs: Mapping[int, fmpq], prices: Vector) -> Vector:
        """A proof of infeasibility, from the prices of a sum of violations that cannot fall."""
        multipliers = {k - self.width: d for k, d in prices.items() if k >= self.width}
        multipliers.update((k - self.width, -s) for k, s in signs.items() if k >= self.width)
        return multipliers

    def violation(self, k: int) -> fmpq:
        """How far a variable is above its upper bound, or (negative) below its lower one."""
        low, high, value = self.lower[k], self.upper[k], self.values[k]
        if low is not None and (gap := value - low if low else value).p < 0:
            return gap
        if high is not None and (gap := value - high).p > 0:
            return gap
        return ZERO

    def violations(self) -> Vector:
        return {k: gap for k in self.tableau.basic if (gap := self.violation(k))}

    def improving(self, prices: Vector) -> list[int]:
        """The variables that are free to move in the direction that these reduced costs favour."""
        low, high = self.at_lower, self.at_upper
        return [k for k, price in prices.items() if k not in (low if price.p > 0 else high)]

    def move(self, k: int, step: fmpq, column: Vector) -> None:
        """Move a non-basic variable, and the basic ones with it."""
        values = self.values
        if step:
            for basic, rate in column.items():
                values[basic] += rate * step
        self._rest(k, values[k] + step)

    def exchange(self, leaving: int, entering: int, column: Vector, row: Vector) -> None:
        """Pivot, once the leaving variable has been moved to a bound."""
        reprice(self.reduced, leaving, entering, row)
        self.at_lower.discard(entering)
        self.at_upper.discard(entering)
        self._rest(leaving, self.values[leaving])
        self.tableau.exchange(leaving, entering, column)
        self.pivots += 1

    def _nonbasic(self) -> list[int]:
        return [k for k in range(len(self.lower)) if k not in self.tableau.basic]

    def _rests_on(self, lower: Sequence[Bound], upper: Sequence[Bound]) -> bool:
        return all(
            lower[k] is self.lower[k] and upper[k] is self.upper[k] for k in self._nonbasic()
        )

    def _rest(self, k: int, value: fmpq) -> None:
        self.values[k] = value
        for side, bound in (self.at_lower, self.lower[k]), (self.at_upper, self.upper[k]):
            if bound is not None and bound == value:
                side.add(k)
            else:
                side.discard(k)


def reprice(prices: Vector, leaving: int, entering: int, row: Vector) -> None:
    """Update reduced costs for a pivot, by substituting its row for the entering variable."""
    if entering in prices:
        prices[leaving] = rate = prices[entering] / row[entering]
        add_multiple(prices, -rate, row)


def sign(value: fmpq) -> fmpq:
    return ONE if value.p > 0 else -ONE
