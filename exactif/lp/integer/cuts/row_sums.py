"""Sums of a few rows in which continuous columns cancel, as material for rounding cuts."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy
from flint import fmpq

from exactif.exact.rationals import ZERO
from exactif.lp.hints.relaxation import Array
from exactif.lp.integer.arrays import Arrays

_TINY = 1e-6
_MOST_ROWS = 6


class RowSum(NamedTuple):
    """An equation in floats, and how it was made, so that it can be made again exactly."""

    weights: dict[int, float]
    """The weights of columns, then of rows' values. The weighted sum is 0 at every point."""
    first_row: int
    sign: int
    cancellations: tuple[tuple[int, int], ...]
    """Each is a column, and the row that was added to cancel it."""

    def multipliers(self, rows: Sequence[Mapping[int, fmpq]]) -> dict[int, fmpq]:
        """The exact weight of each row."""
        found = {self.first_row: fmpq(self.sign)}
        for j, i in self.cancellations:
            found[i] = found.get(i, ZERO) - coefficient(rows, found, j) / rows[i][j]
        return found


def coefficient(
    rows: Sequence[Mapping[int, fmpq]], multipliers: Mapping[int, fmpq], j: int
) -> fmpq:
    """Column j's coefficient in a combination of rows."""
    return sum((y * rows[i].get(j, ZERO) for i, y in multipliers.items()), ZERO)


class RowSums:
    """Builds sums of rows that cancel the continuous columns furthest from a bound at a solution.

    A switch is a row such as x ≤ 9y, which bounds a continuous column by an integer one.
    """

    def __init__(self, data: Arrays, is_usable: Array, distances: Array, signs: Array) -> None:
        """`distances` are those of the columns, and then the rows, from their nearest bounds.

        `signs` are 1 where that is the lower bound, and −1 where it is the upper.
        """
        self._data, self._width = data, data.width
        self._distances = (distances * ~data.is_integral)[: data.width].tolist()
        self._equations: dict[int, dict[int, float]] = {}
        self._rows_of: dict[int, list[int]] = {}
        """For a continuous column, the rows that can cancel it, the tightest first."""
        self._switches: dict[int, int] = {}
        """For a continuous column, a switch that is at least as near as its bounds."""
        self._ties: dict[int, float] = {}
        """For a column that is at a bound as well as at its switch, that bound's sign."""
        slacks = distances[data.width + data.rows] / abs(data.entries)
        is_continuous = ~data.is_integral[data.columns]
        continuous = numpy.bincount(data.rows, is_continuous, len(data.numbers))
        self._is_switch = ((numpy.diff(data.starts) == 2) & (continuous == 1)).tolist()
        entries = (is_continuous & is_usable[data.rows]).nonzero()[0]
        entries = entries[numpy.argsort(slacks[entries].round(6), kind="stable")]
        rows, columns = data.rows[entries].tolist(), data.columns[entries].tolist()
        for i, j, slack in zip(rows, columns, slacks[entries].tolist(), strict=True):
            if not self._is_switch[i]:
                self._rows_of.setdefault(j, []).append(i)
            elif slack <= self._distances[j] + _TINY and j not in self._switches:
                if self._distances[j] <= _TINY:
                    self._ties[j] = signs[j]
                self._switches[j], self._distances[j] = i, slack

    def starting_at(self, first: int, sign: int) -> Iterator[RowSum]:
        """Ever longer sums from row `first`, each with its columns' switches substituted in."""
        if self._is_switch[first]:
            return
        width, distances = self._width, self._distances
        total = {k: sign * weight for k, weight in self._equation(first).items()}
        path: list[tuple[int, int]] = []
        for _ in range(_MOST_ROWS):
            # Rounding drops a term that is positive away from its bound, and that is cheapest.
            switches = [
                (j, self._switches[j])
                for j, weight in total.items()
                if j in self._switches and weight * self._ties.get(j, 0) <= 0
            ]
            switched = dict(total)
            for j, i in switches:
                self._cancel(switched, j, i)
            yield RowSum(switched, first, sign, (*path, *switches))
            inside = [j for j in total if j < width and distances[j] > _TINY]
            inside.sort(key=distances.__getitem__, reverse=True)
            ways = (
                (j, i) for j in inside for i in self._rows_of.get(j, ()) if width + i not in total
            )
            if not (way := next(ways, None)):
                return
            self._cancel(total, *way)
            path.append(way)

    def _equation(self, i: int) -> dict[int, float]:
        """The row's activity less its terms."""
        if i not in self._equations:
            data = self._data
            span = slice(data.starts[i], data.starts[i + 1])
            terms = zip(data.columns[span].tolist(), (-data.entries[span]).tolist(), strict=True)
            self._equations[i] = {**dict(terms), self._width + i: 1.0}
        return self._equations[i]

    def _cancel(self, total: dict[int, float], j: int, i: int) -> None:
        equation = self._equation(i)
        factor = -total[j] / equation[j]
        for k, weight in equation.items():
            change = factor * weight
            total[k] = value = total.get(k, 0.0) + change
            if abs(value) <= 1e-10 * abs(change):
                del total[k]
