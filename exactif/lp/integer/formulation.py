"""An integer programme with the tighter bounds and cuts found so far, and their exact proofs."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from math import ceil, floor

from flint import fmpq

from exactif.exact.rationals import ONE, ZERO
from exactif.lp.certificate import Bounds, Cut, Duals, Farkas, Sparse, Step
from exactif.lp.integer.incumbent import Incumbent
from exactif.lp.program import Bound, LinearProgram
from exactif.lp.vectors import Vector, add_multiple, all_bounds

_HUGE = 10**15
"""A larger bound is not worth deriving, since the floating-point arrays would drop it."""


class Formulation:
    """Rows and bounds that hold at every feasible point which is better than the incumbent.

    Variable j is column j, and variable `width + i` is the value of row i. Cuts are the last rows.
    """

    def __init__(
        self, incumbent: Incumbent, steps: list[Step], forms: Sequence[Sparse] = ()
    ) -> None:
        """Proofs are appended to `steps`. Each linear form in `forms` gets an integer column."""
        self.incumbent = incumbent
        self.program = program = _with_forms(incumbent.program, forms)
        self.width = len(program.costs)
        self.rows = [{j: a for j, a in row.items() if a} for row in program.rows]
        self.lower, self.upper = all_bounds(program)
        for j in program.integers:
            low, high = self.lower[j], self.upper[j]
            self.lower[j] = low and fmpq(ceil(low))
            self.upper[j] = high and fmpq(floor(high))
        self.integral = set(program.integers)
        """The variables that take whole values and have whole bounds."""
        self.fixed = {
            k for k, low in enumerate(self.lower) if low is not None and low == self.upper[k]
        }
        self.active = list(range(len(self.rows)))
        """The rows that the relaxation keeps. Those that the others imply are left out."""
        self._steps = steps
        for i in self.active:
            self._note_if_integral(i)

    def add_cut(self, cut: Cut) -> int:
        """Record the cut and return its row's number. It is not yet active."""
        self._steps.append(cut)
        self.rows.append(dict(cut.row))
        self.lower.append(cut.at_least)
        self.upper.append(None)
        self._note_if_integral(len(self.rows) - 1)
        return len(self.rows) - 1

    def substitute_fixed(self) -> None:
        """Move the active rows' fixed columns into their bounds.

        This needs no step: a fixed column may have any weight in a proof, at no loss.
        """
        for i in self.active:
            row, k = self.rows[i], self.width + i
            if fixed := self.fixed.intersection(row):
                shift = sum((row.pop(j) * (self.lower[j] or ZERO) for j in fixed), ZERO)
                for side in self.lower, self.upper:
                    if (bound := side[k]) is not None:
                        side[k] = bound - shift
                self._note_if_integral(i)

    def is_empty(self) -> bool:
        """Whether some lower bound exceeds its upper bound."""
        pairs = zip(self.lower, self.upper, strict=True)
        return any(low is not None and high is not None and low > high for low, high in pairs)

    def weights(self, reason: Duals | Farkas) -> Vector:
        """Weights on columns and rows whose weighted sum is the cost; or 0, for `Farkas`."""
        is_dual = isinstance(reason, Duals)
        weights = dict(self.incumbent.costs) if is_dual else {}
        for i, y in reason.multipliers.items():
            if y:
                weights[self.width + i] = y = self.incumbent.sense * y if is_dual else y
                add_multiple(weights, -y, self.rows[i])
        return weights

    def least(
        self, weights: Sparse, changes: Mapping[int, tuple[Bound, Bound]] | None = None
    ) -> tuple[fmpq, list[int]]:
        """The least value of the weighted sum's bounded terms, and the variables of the others.

        `changes` holds bounds that replace the formulation's.
        """
        total, unlimited = ZERO, []
        for k, weight in weights.items():
            low, high = changes[k] if changes and k in changes else (self.lower[k], self.upper[k])
            if (bound := low if weight.p > 0 else high) is None:
                unlimited.append(k)
            elif bound:
                total += weight * bound
        return total, unlimited

    def tighten(self, reason: Duals | Farkas) -> list[int]:
        """Impose the worthwhile bounds that follow from the reason, and return their columns."""
        limit = self.incumbent.target if isinstance(reason, Duals) else ZERO
        weights = self.weights(reason)
        least, unlimited = self.least(weights)
        if limit is None or len(unlimited) > 1:
            return []
        room, lower, upper = limit - least, {}, {}
        for j in unlimited or weights:
            if j < self.width:
                weight = weights[j]
                if weight.p > 0:
                    if (high := self._improved(j, 1, room / weight)) is not None:
                        upper[j] = high
                elif (low := self._improved(j, -1, room / weight)) is not None:
                    lower[j] = low
        if lower or upper:
            self._steps.append(Bounds(reason, lower, upper))
            for side, bounds in (self.lower, lower), (self.upper, upper):
                for j, bound in bounds.items():
                    side[j] = bound
        changed = [*lower, *upper]
        self.fixed.update(j for j in changed if self.lower[j] == self.upper[j])
        return changed

    def relaxation(self, changes: Mapping[int, tuple[Bound, Bound]]) -> LinearProgram:
        """The active rows as a programme to minimise, with these changes to the columns' bounds."""
        width = self.width
        lower, upper = self.lower[:width], self.upper[:width]
        for j, (low, high) in changes.items():
            lower[j], upper[j] = low, high
        return LinearProgram(
            maximize=False,
            costs=[self.incumbent.costs.get(j, ZERO) for j in range(width)],
            rows=[self.rows[i] for i in self.active],
            row_lower=[self.lower[width + i] for i in self.active],
            row_upper=[self.upper[width + i] for i in self.active],
            lower=lower,
            upper=upper,
        )

    def combination(self, terms: Iterable[tuple[int, fmpq]]) -> Vector:
        """A weighted sum of variables, written in the columns alone."""
        total: Vector = {}
        for k, weight in terms:
            if weight:
                row = {k: ONE} if k < self.width else self.rows[k - self.width]
                add_multiple(total, weight, row)
        return total

    def _improved(self, j: int, sign: int, reach: fmpq) -> Bound:
        """A new upper (sign 1) or lower (−1) bound, `reach` from the opposite one; None if weak."""
        other, former = (self.lower[j], self.upper[j])[::sign]
        bound = other + reach if other else reach
        if former is not None and sign * (former - bound).p <= 0:
            return None
        if abs(bound) > _HUGE:
            return None
        if j in self.integral:
            return fmpq(sign * floor(sign * bound))
        if bound.q > 10_000:  # long fractions would slow every later step
            bound = fmpq(sign * ceil(sign * bound * 1024), 1024)
        if former is None:
            return bound
        span = abs(former) + 1 if other is None else abs(former - other)
        return bound if 20 * sign * (former - bound) > span else None

    def _note_if_integral(self, i: int) -> None:
        row, k = self.rows[i], self.width + i
        numbers = [*row.values(), self.lower[k] or ZERO, self.upper[k] or ZERO]
        if row.keys() <= self.program.integers and all(number.q == 1 for number in numbers):
            self.integral.add(k)


def _with_forms(program: LinearProgram, forms: Sequence[Sparse]) -> LinearProgram:
    """The programme with a free integer column z for each form, and the row `form·x − z = 0`."""
    rows = [({**form, z: -ONE}, ZERO, ZERO) for z, form in enumerate(forms, len(program.costs))]
    return program.with_columns([ZERO] * len(forms), None, None, integer=True).with_rows(rows)
