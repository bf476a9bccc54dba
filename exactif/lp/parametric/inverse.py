"""Linear systems in a basis of integer polynomials, solved one power of the parameter at a time.

With B = B₀ + B₁t + …, the equation B·v = w says that B₀·vₖ = wₖ − B₁·vₖ₋₁ − … for each power k. So
the adjugate of the integer matrix B₀ gives v, and no two long polynomials are ever multiplied.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from flint import fmpq_mat, fmpz_mat, fmpz_poly

Layers = dict[int, fmpz_mat]
"""A matrix of polynomials: for each power that occurs, the matrix of its coefficients."""


def layers_of(entries: dict[tuple[int, int], fmpz_poly], height: int, width: int) -> Layers:
    layers = {0: fmpz_mat(height, width)}
    for position, entry in entries.items():
        for power, coefficient in enumerate(entry.coeffs()):
            if coefficient:
                if power not in layers:
                    layers[power] = fmpz_mat(height, width)
                layers[power][position] = coefficient
    return layers


def choice(height: int, rows: Sequence[int]) -> fmpz_mat:
    """The identity matrix's columns at the positions `rows`; a zero column for one past its end."""
    matrix = fmpz_mat(height, len(rows))
    for j, i in enumerate(rows):
        if i < height:
            matrix[i, j] = 1
    return matrix


class Inverse(NamedTuple):
    """The adjugate of a matrix B of polynomials whose determinant is not zero at 0.

    At 0 it is the determinant times the identity, plus `left` times `right`. These factors are thin
    if B differs from the identity in few columns, as it does in a model with many rows.
    """

    determinant: fmpz_poly
    higher: Layers
    """B's layers from the first power up."""
    changed: list[int]
    """The columns in which B may differ from the identity. `right` picks them out."""
    left: fmpz_mat
    right: fmpz_mat

    @staticmethod
    def of(determinant: fmpz_poly, first: fmpz_mat, higher: Layers, changed: list[int]) -> Inverse:
        """The adjugate of B, from its determinant, value `first` at 0, and higher layers."""
        left = units = choice(first.nrows(), changed)
        if changed:
            excess = fmpq_mat(first).solve(fmpq_mat(units)) - fmpq_mat(units)
            left, _ = (excess * determinant[0]).numer_denom()
        return Inverse(determinant, higher, changed, left, units.transpose())

    def transposed(self) -> Inverse:
        """The adjugate of B's transpose. It can multiply, but cannot follow a pivot."""
        higher = {power: layer.transpose() for power, layer in self.higher.items()}
        return self._replace(
            higher=higher, left=self.right.transpose(), right=self.left.transpose()
        )

    def times(self, column: Layers) -> list[list[Any]]:
        """The adjugate times a column: for each power from 0 up, every entry's coefficient."""
        determinant, zero = self.determinant, fmpz_mat(self.left.nrows(), 1)
        last_given, depth = determinant.degree() + max(column), max(self.higher, default=0)
        found: list[fmpz_mat] = []
        last_found = -1
        while (k := len(found)) <= max(last_given, last_found + depth):
            rest = zero
            for power, layer in column.items():
                if power <= k:
                    rest += layer * determinant[k - power]
            for power, layer in self.higher.items():
                if power <= k:
                    rest -= layer * found[k - power]
            if rest != zero:
                last_found, rest = k, rest + self.left * (self.right * rest) / determinant[0]
            found.append(rest)
        return [each.entries() for each in found[: last_found + 1] or [zero]]

    def exchanged(self, row: int, column: Sequence[Any], higher: Layers, to: fmpz_poly) -> Inverse:
        """The adjugate after a pivot in `row`, which makes `to` the determinant.

        `column` is the entering column of the tableau at 0, and `higher` the new basis's layers.
        """
        old, changed, left = self.determinant[0], self.changed, self.left
        if row not in changed:
            changed = [*changed, row]
            left = left * choice(left.ncols(), range(len(changed)))
        down = fmpz_mat(len(column), 1, column)
        down[row, 0] -= old  # so that the pivot's own row stays as it is
        across = fmpz_mat([[left[row, k] + old * (j == row) for k, j in enumerate(changed)]])
        left = (left * to[0] - down * across) / old
        return Inverse(to, higher, changed, left, choice(len(column), changed).transpose())
