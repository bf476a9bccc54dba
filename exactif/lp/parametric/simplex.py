"""The primal and dual simplex methods on a polynomial tableau, in any ordering of polynomials.

Ordered by their sign just to the right of a point, polynomials give the basis that is optimal on
the next interval. Ordered by their sign at the point, they give the optimum in its number field.
Both are ordered fields, so Bland's rule ends degenerate pivoting as it does over the rationals.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator
from typing import NamedTuple

from flint import fmpz_poly

from exactif.lp.parametric.tableau import Tableau
from exactif.status import Status
from exactif.watch import checkpoint

Sign = Callable[[fmpz_poly], int]


class FinalPivot(NamedTuple):
    status: Status
    line: int = 0
    """The row that proves infeasibility, or the column that proves unboundedness."""
    direction: int = 0
    """The way in which that row's or column's variable would have to move."""


class _Ratio(NamedTuple):
    line: int
    top: fmpz_poly
    bottom: fmpz_poly
    """The ratio is top/bottom. Both are multiplied by the determinant, and so have its sign."""


class Simplex:
    """Pivots `tableau` in place. `sign` orders the polynomials, and is not 0 on its determinant."""

    def __init__(self, tableau: Tableau, sign: Sign) -> None:
        self._tableau = tableau
        self._sign = sign
        self._orientation = sign(tableau.determinant)
        self._stalled = False
        self.pivots: list[tuple[int, int]] = []
        """The variables that entered and left."""

    def run(self, most_pivots: int | None = None) -> FinalPivot | None:
        """Pivot until the status is known; None if that takes more than `most_pivots`."""
        is_feasible = False
        while most_pivots is None or len(self.pivots) < most_pivots:
            checkpoint()
            violated = {} if is_feasible else dict(self._violated_rows())
            is_feasible = not violated
            if violated:
                verdict = self._dual_step(violated, keeps_costs=not any(self._improving_columns()))
            elif improving := dict(self._improving_columns()):
                verdict = self._primal_step(improving)
            else:
                verdict = FinalPivot(Status.OPTIMAL)
            if verdict:
                return verdict
        return None

    def move_to(self, basic: Collection[int]) -> None:
        """Make these variables basic, as far as they are independent."""
        tableau = self._tableau
        for j in range(tableau.width):
            if tableau.nonbasic[j] in basic:
                checkpoint()
                rows = (i for i, variable in enumerate(tableau.basic) if variable not in basic)
                row = next((i for i in rows if self._sign(tableau.entry(i, j))), None)
                if row is not None:
                    self._pivot(row, j)
        self._stalled = False

    def _true_sign(self, entry: fmpz_poly) -> int:
        return self._orientation * self._sign(entry)

    def _violated_rows(self) -> Iterator[tuple[int, int]]:
        """Each row whose variable is out of bounds, with the way that it must move."""
        tableau = self._tableau
        for i, (variable, value) in enumerate(zip(tableau.basic, tableau.values, strict=True)):
            if not tableau.is_free(variable):
                sign = self._true_sign(value)
                if sign < 0 or (sign and tableau.is_fixed(variable)):
                    yield i, -sign

    def _improving_columns(self) -> Iterator[tuple[int, int]]:
        for j, loss in enumerate(self._tableau.losses):
            if self._may_move(j, direction := -self._true_sign(loss)):
                yield j, direction

    def _may_move(self, column: int, direction: int) -> bool:
        tableau = self._tableau
        variable = tableau.nonbasic[column]
        if direction < 0:
            return tableau.is_free(variable)
        return direction > 0 and not tableau.is_fixed(variable)

    def _primal_step(self, improving: dict[int, int]) -> FinalPivot | None:
        tableau = self._tableau
        column = self._most_urgent(improving, tableau.losses, tableau.nonbasic)
        direction, ratios = improving[column], []
        for i, entry in enumerate(tableau.column(column)):
            variable = tableau.basic[i]
            sign = 0 if tableau.is_free(variable) else self._true_sign(entry)
            if sign == direction or (sign and tableau.is_fixed(variable)):
                ratios.append(_Ratio(i, tableau.entry(i, tableau.width), sign * entry))
        if not ratios:
            return FinalPivot(Status.UNBOUNDED, column, direction)
        self._pivot(self._least(ratios, tableau.basic), column)
        return None

    def _dual_step(self, violated: dict[int, int], keeps_costs: bool) -> FinalPivot | None:
        """One dual pivot, or infeasibility. Without `keeps_costs`, costs are 0: a phase one."""
        tableau = self._tableau
        self._stalled |= not keeps_costs
        row = self._most_urgent(violated, tableau.values, tableau.basic)
        direction, ratios = violated[row], []
        for j, entry in enumerate(tableau.row(row)):
            sign = self._true_sign(entry)
            if self._may_move(j, -sign * direction):
                ratios.append(_Ratio(j, tableau.losses[j] * keeps_costs, sign * entry))
        if not ratios:
            return FinalPivot(Status.INFEASIBLE, row, direction)
        self._pivot(row, self._least(ratios, tableau.nonbasic))
        return None

    def _most_urgent(
        self, directions: dict[int, int], entries: list[fmpz_poly], variables: list[int]
    ) -> int:
        """The row or column to pivot on: the largest entry, or after a degenerate pivot Bland's."""
        best, *others = sorted(directions, key=variables.__getitem__)
        for line in () if self._stalled else others:
            excess = directions[best] * entries[best] - directions[line] * entries[line]
            if self._true_sign(excess) > 0:
                best = line
        return best

    def _least(self, ratios: Iterable[_Ratio], variables: list[int]) -> int:
        """The row or column with the least ratio. A tie goes to the lowest-numbered variable."""
        best, *others = sorted(ratios, key=lambda ratio: variables[ratio.line])
        for ratio in others:
            if self._sign(ratio.top * best.bottom - best.top * ratio.bottom) < 0:
                best = ratio
        self._stalled = not self._sign(best.top)
        return best.line

    def _pivot(self, row: int, column: int) -> None:
        tableau = self._tableau
        self.pivots.append((tableau.nonbasic[column], tableau.basic[row]))
        tableau.pivot(row, column)
        self._orientation = self._sign(tableau.determinant)
