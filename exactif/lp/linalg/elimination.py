"""Sparse Gaussian elimination over any field, with the pivots of Markowitz (1957)."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from exactif import watch

Element = Any
"""An `fmpq`, or an `nmod`."""

Entries = dict[int, Element]
Matrix = dict[int, Entries]

Pivot = tuple[int, int, Element, Entries, Entries]
"""A pivot's row, column and value, then the other entries of its row and of its column."""


_TRIVIAL_FILL = 8
"""A pivot that fills at most this many entries is taken without a call of `enough`."""


class Elimination:
    """A matrix, of which `pivots` have been eliminated and `rows` remain. It consumes its input."""

    def __init__(self, rows: Matrix, columns: Iterable[int]) -> None:
        self.rows = rows
        self.columns: dict[int, set[int]] = {j: set() for j in columns}
        self.pivots: list[Pivot] = []
        holders = self.columns
        for i, row in rows.items():
            for j in row:
                holders[j].add(i)
        self._take_column_singletons()
        self._take_row_singletons()

    def run(self, enough: Callable[[int, int, Element], bool] | None = None) -> None:
        """Eliminate until nothing is left, or `enough(row length, column length, pivot)`.

        Each sweep takes every pivot that fills at most `allowance` entries. Raising that step by
        step comes close to always taking the best pivot, without the cost of keeping them sorted.
        """
        rows, columns = self.rows, self.columns
        allowance = 1
        while shortest := min(filter(None, map(len, rows.values())), default=0):
            for j, column in list(columns.items()):
                down = len(column)
                if not down or (down - 1) * (shortest - 1) > allowance:
                    continue
                i, across = -1, len(columns) + 1
                for k in column:
                    if len(rows[k]) < across:
                        i, across = k, len(rows[k])
                fill = (across - 1) * (down - 1)
                if fill <= allowance:
                    if fill > _TRIVIAL_FILL and enough and enough(across, down, rows[i][j]):
                        return
                    self._eliminate(i, j)
            allowance += 1 + allowance // 2

    def _take_column_singletons(self) -> None:
        rows, columns = self.rows, self.columns
        singles = [j for j, column in columns.items() if len(column) == 1]
        for j in singles:
            if not columns[j]:
                continue
            (i,) = columns.pop(j)
            row = rows.pop(i)
            self.pivots.append((i, j, row.pop(j), row, {}))
            for k in row:
                column = columns[k]
                column.remove(i)
                if len(column) == 1:
                    singles.append(k)

    def _take_row_singletons(self) -> None:
        rows, columns = self.rows, self.columns
        singles = [i for i, row in rows.items() if len(row) == 1]
        for i in singles:
            if not rows[i]:
                continue
            j, value = rows.pop(i).popitem()
            below = {}
            for k in columns.pop(j):
                if k != i:
                    row = rows[k]
                    below[k] = row.pop(j)
                    if len(row) == 1:
                        singles.append(k)
            self.pivots.append((i, j, value, {}, below))

    def _eliminate(self, i: int, j: int) -> None:
        rows, columns = self.rows, self.columns
        right, holders = rows.pop(i), columns.pop(j)
        value = right.pop(j)
        holders.remove(i)
        for column in right:
            columns[column].remove(i)
        below, negated = {}, -value
        for k in holders:
            row = rows[k]
            below[k] = entry = row.pop(j)
            factor = entry / negated
            for column, term in right.items():
                if column not in row:
                    row[column] = factor * term
                    columns[column].add(k)
                elif total := row[column] + factor * term:
                    row[column] = total
                else:
                    del row[column]
                    columns[column].remove(k)
        self.pivots.append((i, j, value, right, below))
        if len(below) * len(right) > 200:
            watch.checkpoint(f"factorising: {len(rows):,} rows left")


def transposed(pivots: Sequence[Pivot]) -> list[Pivot]:
    return [(j, i, value, below, right) for i, j, value, right, below in pivots]


def substitute_forward(pivots: Sequence[Pivot], side: Entries) -> None:
    """Do to a right-hand side what the elimination did to the rows."""
    for i, _, value, _, below in pivots:
        if below and (entry := side.get(i)):
            factor = -entry / value
            for k, term in below.items():
                side[k] = side[k] + factor * term if k in side else factor * term


def substitute_back(pivots: Sequence[Pivot], side: Entries, solution: Entries) -> None:
    """Complete a solution of the remaining rows with the unknowns that were eliminated."""
    for i, j, value, right, _ in reversed(pivots):
        total = side.get(i)
        for k in right:
            if k in solution:
                total = total - right[k] * solution[k] if total else -right[k] * solution[k]
        if total:
            solution[j] = total / value
