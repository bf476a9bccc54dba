"""A tableau of integers over one denominator (Edmonds 1967), pivoted in batches.

Choosing a pivot reads only two rows and two columns. So the pivots of a batch are kept as a
correction of low rank, and the other entries get them all in one product of FLINT matrices.
"""

from __future__ import annotations

from copy import copy

from flint import fmpz, fmpz_mat

_LINES_FOR_A_PIVOT = 10
"""A batch holds one pivot per this many rows or columns. Longer ones make rows slow to read."""


class Numerators:
    """An integer tableau, kept as (denominator·base − left·right) / base's denominator.

    `base` is the tableau at the start of the batch. Each pivot since then has a column of `left`
    and a row of `right`. That row is the entering variable's less the leaving one's, so later
    pivots update it like any row of the tableau, and its entries stay integers.
    """

    def __init__(self, matrix: fmpz_mat, denominator: fmpz) -> None:
        self.height, self.width = matrix.nrows(), matrix.ncols()
        self.denominator = denominator
        self._batch = min(self.height, self.width) // _LINES_FOR_A_PIVOT
        self._start_from(matrix)

    def whole(self) -> fmpz_mat:
        """The whole matrix, with all pivots applied. The caller must not change it."""
        if self._waiting:
            self._start_from(self._corrected(self._base, self._left * self._right))
        return self._base

    def row(self, i: int) -> list[fmpz]:
        if i not in self._rows:
            row = _row(self._base, i)
            if self._waiting:
                correction = _as_row(_row(self._left, i)) * self._right
                row = self._corrected(_as_row(row), correction).entries()
            self._rows[i] = row
        return self._rows[i]

    def column(self, j: int) -> list[fmpz]:
        if j not in self._columns:
            column = _column(self._base, j)
            if self._waiting:
                correction = self._left * _as_column(_column(self._right, j))
                column = self._corrected(_as_column(column), correction).entries()
            self._columns[j] = column
        return self._columns[j]

    def pivoted(self, r: int, s: int) -> Numerators:
        old, across, after = self.denominator, list(self.row(r)), copy(self)
        pivot = across[s]
        # With `old` added here, one rank-one update also gives the pivot's own column.
        across[s] += old

        def eliminated(matrix: fmpz_mat, own_row: int) -> fmpz_mat:
            down = _column(matrix, s)
            down[own_row] -= old
            update = _as_column(down) * _as_row(across)
            return (matrix * pivot - update) / (old if pivot > 0 else -old)

        after.denominator = abs(pivot)
        if self._batch < 2:
            after._start_from(eliminated(self._base, r))
            return after
        after._left, after._right = fmpz_mat(self._left), eliminated(self._right, self._waiting)
        for i, entry in enumerate(_column(self._base, s)):
            after._left[i, self._waiting] = entry - self._base_denominator if i == r else entry
        after._rows, after._columns = {}, {}
        after._waiting += 1
        if after._waiting == self._batch:
            after.whole()
        return after

    def _start_from(self, matrix: fmpz_mat) -> None:
        self._base, self._base_denominator, self._waiting = matrix, self.denominator, 0
        self._left = fmpz_mat(self.height, self._batch)
        self._right = fmpz_mat(self._batch, self.width)
        self._rows: dict[int, list[fmpz]] = {}
        self._columns: dict[int, list[fmpz]] = {}

    def _corrected(self, part: fmpz_mat, correction: fmpz_mat) -> fmpz_mat:
        return (part * self.denominator - correction) / self._base_denominator


def _row(matrix: fmpz_mat, i: int) -> list[fmpz]:
    return [matrix[i, j] for j in range(matrix.ncols())]


def _column(matrix: fmpz_mat, j: int) -> list[fmpz]:
    return [matrix[i, j] for i in range(matrix.nrows())]


def _as_row(entries: list[fmpz]) -> fmpz_mat:
    return fmpz_mat(1, len(entries), entries)


def _as_column(entries: list[fmpz]) -> fmpz_mat:
    return fmpz_mat(len(entries), 1, entries)
