"""The locations of a tableau, as integers, so that a pivot finds no greatest common divisor."""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from operator import mul

from flint import fmpq, fmpz, fmpz_mat

from exactif.lp.vectors import integer_multiple
from exactif.methods.if_simplex.numerators import Numerators


class Locations:
    """A tableau's locations. The objective is the last row, the right-hand side the last column.

    Clearing a row's fractions rescales its basic variable. Each row and column therefore has a
    scale, its "unit", which follows its variable in and out of the basis.
    """

    def __init__(self, rows: Sequence[Sequence[fmpq]], width: int) -> None:
        cleared = [integer_multiple(row) for row in rows]
        matrix = fmpz_mat([*(numerators for numerators, _ in cleared), [0] * width])
        self._matrix = Numerators(matrix, fmpz(1))
        self._row_units = [*(multiple for _, multiple in cleared), fmpz(1)]
        self._column_units = [fmpz(1)] * width

    def copy(self) -> Locations:
        other = copy(self)
        other._row_units, other._column_units = list(self._row_units), list(self._column_units)
        return other

    def scaled_row(self, i: int) -> list[fmpz]:
        """The row's entries times one positive number."""
        return list(map(mul, self.row_numerators(i), self._column_units))

    def entry(self, i: int, j: int) -> fmpq:
        numerator = self.column_numerators(j)[i] * self._column_units[j]
        return fmpq(numerator, self._row_units[i] * self._matrix.denominator)

    def row_numerators(self, i: int) -> Sequence[fmpz]:
        """The row's integers. Each is its entry times a positive factor, so the signs agree."""
        return self._matrix.row(i % self._matrix.height)

    def column_numerators(self, j: int) -> Sequence[fmpz]:
        """The column's integers. A ratio test may compare these in place of the entries."""
        return self._matrix.column(j % self._matrix.width)

    def price(self, basic_costs: Sequence[fmpq], other_costs: Sequence[fmpq]) -> None:
        """Make the last row z_j − c_j."""
        units = self._row_units[:-1] + self._column_units
        costs, multiple = integer_multiple(
            [c / unit for c, unit in zip([*basic_costs, *other_costs], units, strict=True)]
        )
        height = len(basic_costs)
        matrix, denominator = fmpz_mat(self._matrix.whole()), self._matrix.denominator
        z = (fmpz_mat([[*costs[:height], 0]]) * matrix).entries()
        for j, (z_j, c_j) in enumerate(zip(z, costs[height:], strict=True)):
            matrix[height, j] = z_j - c_j * denominator
        self._matrix = Numerators(matrix, denominator)
        self._row_units[-1] = multiple

    def pivot(self, r: int, s: int) -> None:
        self._matrix = self._matrix.pivoted(r, s)
        self._row_units[r], self._column_units[s] = self._column_units[s], self._row_units[r]

    def keep(self, rows: Sequence[int], columns: Sequence[int]) -> None:
        """Keep only these rows and columns, with the objective's row and the right-hand side."""
        matrix = self._matrix.whole()
        rows, columns = [*rows, matrix.nrows() - 1], [*columns, matrix.ncols() - 1]
        kept = fmpz_mat([[matrix[i, j] for j in columns] for i in rows])
        self._matrix = Numerators(kept, self._matrix.denominator)
        self._row_units = [self._row_units[i] for i in rows]
        self._column_units = [self._column_units[j] for j in columns]
