"""An exact factorisation: sparse elimination while it is cheap, and lifting for what remains."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import repeat

from flint import fmpq, fmpz, fmpz_mat, nmod_mat

from exactif.exact.rationals import ONE, ZERO
from exactif.lp.linalg.elimination import (
    Elimination,
    Matrix,
    substitute_back,
    substitute_forward,
    transposed,
)
from exactif.lp.linalg.lifting import PRIME, LiftedSystem
from exactif.lp.vectors import Vector, integer_multiple

_PIVOT_BUDGET = 150
"""Elimination ends at a pivot that costs more than this many operations on short fractions."""

_DENSE_SIZE = 300
"""A remainder of up to this size goes to FLINT as a dense matrix, as does any that is half full."""


class Factor:
    """The factors of a largest non-singular submatrix, the one on `rows` and `columns`."""

    def __init__(self, matrix: Matrix, columns: Iterable[int]) -> None:
        left = Elimination(matrix, columns)
        left.run(lambda across, down, pivot: _too_costly(across, down, pivot, len(left.rows)))
        self._core = _Core.of(left)
        if self._core is None:
            left.run()
        self._pivots = left.pivots, transposed(left.pivots)
        self.rows = [pivot[0] for pivot in left.pivots] + (list(left.rows) if self._core else [])
        self.columns = [p[1] for p in left.pivots] + (list(left.columns) if self._core else [])

    @property
    def is_eliminated(self) -> bool:
        """Whether elimination factored the whole matrix, which makes each solve cheap."""
        return self._core is None

    def solve(self, side: Vector, *, transpose: bool = False) -> tuple[Vector, fmpq]:
        """A multiple of the solution, and the positive factor to divide it by. Consumes `side`.

        The common denominator is returned apart, so that the caller's sums need no gcds.
        """
        pivots = self._pivots[transpose]
        substitute_forward(pivots, side)
        solution, scale = self._core.solve(side, transpose) if self._core else ({}, ONE)
        if scale is not ONE:
            side = {i: entry * scale for i, entry in side.items()}
        substitute_back(pivots, side, solution)
        return solution, scale


def unscaled(vector: Vector, scale: fmpq) -> Vector:
    return vector if scale is ONE else {key: value / scale for key, value in vector.items()}


def _too_costly(across: int, down: int, pivot: fmpq, size: int) -> bool:
    work = (across - 1) * (down - 1)
    if size >= 8 and 4 * work > size * size:
        return True
    return size >= 8 and work * (1 + pivot.height_bits() // 64) > _PIVOT_BUDGET


class _DenseSystem:
    """A square system for FLINT. `ZeroDivisionError` if it is singular modulo the prime."""

    def __init__(self, rows: list[list[fmpz]]) -> None:
        self._matrix = fmpz_mat(rows)
        if nmod_mat(self._matrix, PRIME).rank() < len(rows):
            raise ZeroDivisionError

    def solve(self, side: Sequence[fmpz], transpose: bool) -> tuple[list[fmpz], fmpz]:
        matrix = self._matrix.transpose() if transpose else self._matrix
        return integer_multiple(matrix.solve(fmpz_mat(len(side), 1, side)).entries())


class _Core:
    """The square system that elimination left, with each row scaled to integers."""

    def __init__(self, left: Elimination) -> None:
        self._rows, self._columns = list(left.rows), list(left.columns)
        size, rows = len(self._rows), left.rows.values()
        self._system: _DenseSystem | LiftedSystem
        if size <= _DENSE_SIZE or 2 * sum(map(len, rows)) > size * size:
            whole = [integer_multiple(map(row.get, self._columns, repeat(ZERO))) for row in rows]
            self._system = _DenseSystem([entries for entries, _ in whole])
        else:
            whole = [integer_multiple(row.values()) for row in rows]
            position = {j: k for k, j in enumerate(self._columns)}
            self._system = LiftedSystem(
                [
                    {position[j]: entry for j, entry in zip(row, entries, strict=True)}
                    for row, (entries, _) in zip(rows, whole, strict=True)
                ]
            )
        self._scales = [scale for _, scale in whole]

    @classmethod
    def of(cls, left: Elimination) -> _Core | None:
        """None if nothing is left, or if it may be singular: elimination then finds its rank."""
        if not left.rows or len(left.rows) != len(left.columns):
            return None
        try:
            return cls(left)
        except ZeroDivisionError:
            return None

    def solve(self, side: Vector, transpose: bool) -> tuple[Vector, fmpq]:
        if transpose:
            wanted = [side.get(j, ZERO) for j in self._columns]
        else:
            wanted = [side.get(i, ZERO) * s for i, s in zip(self._rows, self._scales, strict=True)]
        if not any(wanted):
            return {}, ONE
        integers, scale = integer_multiple(wanted)
        numerators, denominator = self._system.solve(integers, transpose)
        if transpose:
            numerators = [n * s for n, s in zip(numerators, self._scales, strict=True)]
        keys = self._rows if transpose else self._columns
        solution = {key: fmpq(n) for key, n in zip(keys, numerators, strict=True) if n}
        return solution, fmpq(denominator * scale)
