"""A crisp linear programme as plain, sparse, rational data."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

from flint import fmpq

from exactif.exact.rationals import ZERO
from exactif.lazy import dataclass

Bound = fmpq | None
"""None stands for no bound."""
Row = tuple[Mapping[int, fmpq], Bound, Bound]
"""The coefficients, the lower bound and the upper bound."""


@dataclass(frozen=True, kw_only=True)
class LinearProgram:
    """Optimise `costs·x + constant` with `row_lower ≤ rows·x ≤ row_upper`, `lower ≤ x ≤ upper`.

    Each row maps a column's position to its non-zero coefficient. Solvers never change a programme.
    """

    maximize: bool
    costs: Sequence[fmpq]
    constant: fmpq = ZERO
    rows: Sequence[Mapping[int, fmpq]]
    row_lower: Sequence[Bound]
    row_upper: Sequence[Bound]
    lower: Sequence[Bound]
    upper: Sequence[Bound]
    integers: frozenset[int] = frozenset()
    column_names: Sequence[str] = ()
    row_names: Sequence[str] = ()

    def with_rows(self, rows: Sequence[Row]) -> LinearProgram:
        """The programme with more rows, which are named by their numbers."""
        numbers = range(len(self.row_names) + 1, len(self.rows) + len(rows) + 1)
        return replace(
            self,
            rows=[*self.rows, *(row[0] for row in rows)],
            row_lower=[*self.row_lower, *(row[1] for row in rows)],
            row_upper=[*self.row_upper, *(row[2] for row in rows)],
            row_names=[*self.row_names, *(f"r{number}" for number in numbers)],
        )

    def with_columns(
        self, costs: Sequence[fmpq], lower: Bound, upper: Bound, *, integer: bool = False
    ) -> LinearProgram:
        """The programme with more columns, all with the given bounds and in no row yet."""
        added = range(len(self.costs), len(self.costs) + len(costs))
        return replace(
            self,
            costs=[*self.costs, *costs],
            lower=[*self.lower, *[lower] * len(added)],
            upper=[*self.upper, *[upper] * len(added)],
            integers=self.integers.union(added if integer else ()),
        )

    def fixing(self, values: Mapping[int, fmpq]) -> LinearProgram:
        """The programme with these columns held at these values."""
        lower, upper = list(self.lower), list(self.upper)
        for j, value in values.items():
            lower[j] = upper[j] = value
        return replace(self, lower=lower, upper=upper, integers=self.integers.difference(values))

    def reaching(self, level: fmpq) -> Row:
        """The row which says that the objective is at least as good as `level`."""
        costs, side = {j: x for j, x in enumerate(self.costs) if x}, level - self.constant
        return (costs, side, None) if self.maximize else (costs, None, side)
