"""Iterative refinement of a nearly optimal basis (Gleixner, Steffy and Wolter 2016).

The programme is shifted to the exact basic solution and scaled until its worst violation is 1.
That is well above HiGHS's tolerances, so HiGHS makes the pivots that would be slow to make exactly.
"""

from __future__ import annotations

from flint import fmpq

from exactif.exact.rationals import ONE, ZERO, binary_exponent
from exactif.lp.basis import Basis
from exactif.lp.hints.highs import Hint, propose_basis
from exactif.lp.program import Bound, LinearProgram
from exactif.lp.simplex.termination import Termination
from exactif.lp.vectors import activities, all_bounds, dense, reduced_costs

_FAR = fmpq(10**5)
"""Scaled numbers are cut off at this size: larger ones would only cost HiGHS its accuracy."""


class Refiner:
    """Improves a nearly optimal basis. It keeps its scales for bounds and costs between rounds."""

    def __init__(self, program: LinearProgram) -> None:
        self._program = program
        self._lower, self._upper = all_bounds(program)
        self._primal = self._dual = ONE

    def improve(self, guess: Termination) -> Hint | None:
        program, basis = self._program, guess.basis
        width, height = len(program.costs), len(program.rows)
        values = [*guess.values, *activities(program.rows, guess.values)]
        duals = dense(guess.multipliers, height)
        prices = [*reduced_costs(program, duals, basis.columns), *duals]
        if program.maximize:
            prices = [-price for price in prices]
        lower = [None if b is None else b - v for b, v in zip(self._lower, values, strict=True)]
        upper = [None if b is None else b - v for b, v in zip(self._upper, values, strict=True)]
        self._focus(lower, upper, prices)
        # Rows have prices too, so each becomes a column.
        magnified = LinearProgram(
            maximize=False,
            costs=[_cut(price * self._dual) for price in prices],
            rows=[{**row, width + i: -ONE} for i, row in enumerate(program.rows)],
            row_lower=[ZERO] * height,
            row_upper=[ZERO] * height,
            lower=[bound and _cut(bound * self._primal) for bound in lower],
            upper=[bound and _cut(bound * self._primal) for bound in upper],
        )
        hint = propose_basis(magnified, _widened(basis, width, height), strict=False)
        return hint and Hint(hint.seems_optimal, hint.basis and _narrowed(hint.basis, width))

    def _focus(self, lower: list[Bound], upper: list[Bound], prices: list[fmpq]) -> None:
        """Choose the scales that bring the worst primal and the worst dual violation near 1."""
        gaps = [low for low in lower if low and low > 0] + [-up for up in upper if up and up < 0]
        gains = [
            abs(price)
            for price, low, high in zip(prices, lower, upper, strict=True)
            if price and (low if price > 0 else high) != ZERO
        ]
        self._primal = fmpq(2) ** -binary_exponent(max(gaps)) if gaps else self._primal
        self._dual = fmpq(2) ** -binary_exponent(max(gains)) if gains else self._dual


def _cut(value: fmpq) -> fmpq:
    return max(-_FAR, min(_FAR, value))


def _widened(basis: Basis, width: int, height: int) -> Basis:
    return Basis(
        columns=basis.columns | {width + i for i in range(height) if i not in basis.tight_rows},
        tight_rows=frozenset(range(height)),
        columns_at_upper=basis.columns_at_upper | {width + i for i in basis.rows_at_upper},
    )


def _narrowed(basis: Basis, width: int) -> Basis:
    return Basis(
        frozenset(j for j in basis.columns if j < width),
        frozenset(i for i in basis.tight_rows if width + i not in basis.columns),
        frozenset(j for j in basis.columns_at_upper if j < width),
        frozenset(j - width for j in basis.columns_at_upper if j >= width),
    )
