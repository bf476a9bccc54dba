"""Which of the model's numbers each entry of a tableau was computed from."""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy

from flint import fmpz


class SourceGrid:
    """Each entry's sources, as bits (see `sources.py`). The right-hand side is the last column.

    A pivot adds, to each entry that it changes, the sources of the two entries in line with it in
    the pivot's row and column. That update is deferred, because in a dense tableau the next pivot's
    update includes it. `_for_rows` and `_for_columns` hold it until `_hand_out` applies it.
    """

    def __init__(self, rows: list[list[int]]) -> None:
        self._rows = rows
        self._for_rows: dict[int, int] = {}
        self._for_columns: dict[int, int] = {}

    def at(self, i: int, j: int) -> int:
        row = self._rows[i]
        j %= len(row)
        if i in self._for_rows and j in self._for_columns:
            return row[j] | self._for_rows[i] | self._for_columns[j]
        return row[j]

    def rows(self) -> list[list[int]]:
        """Every entry's sources."""
        self._hand_out()
        return self._rows

    def copy(self) -> SourceGrid:
        other = copy(self)
        other._rows = list(self._rows)
        return other

    def pivot(self, r: int, s: int, across: Sequence[fmpz], down: Sequence[fmpz]) -> None:
        """Update the sources for a pivot in row `r` and column `s`.

        `across` and `down` are the locations in that row and column, up to factors. A crisp zero
        there leaves its own column or row as it is.
        """
        in_row = [self.at(r, j) for j in range(len(across))]
        in_column = [self.at(i, s) for i in range(len(self._rows))]
        for_columns = {j: x | in_row[s] for j, x in enumerate(in_row) if x or across[j]}
        for_rows = {i: x for i, x in enumerate(in_column) if x or down[i]}
        includes_last = (
            r in self._for_rows
            and s in self._for_columns
            and self._for_rows.keys() <= for_rows.keys()
            and self._for_columns.keys() <= for_columns.keys()
        )
        if not includes_last:
            self._hand_out()
        self._for_rows, self._for_columns = for_rows, for_columns

    def _hand_out(self) -> None:
        for i, of_row in self._for_rows.items():
            row = self._rows[i] = list(self._rows[i])  # copies of the grid share their rows
            for j, of_column in self._for_columns.items():
                row[j] |= of_row | of_column
        self._for_rows, self._for_columns = {}, {}
