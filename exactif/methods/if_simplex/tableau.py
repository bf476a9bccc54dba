"""The simplex tableau, pivoted in the location and fuzziness arithmetic."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from copy import copy

from flint import fmpq

from exactif.methods.if_simplex.locations import Locations
from exactif.methods.if_simplex.source_grid import SourceGrid
from exactif.methods.if_simplex.sources import CRISP_ONE, CRISP_ZERO, Entry

VALUE = -1
"""The position of the right-hand side in a row."""
OBJECTIVE = -1
"""The row of z_j − c_j among the locations."""


class Tableau:
    """A simplex tableau. Only non-basic columns are stored, since basic ones are crisp 0 and 1.

    Columns are known by their number in the standard form; `nonbasic` says which one is stored at
    each position. A crisp zero times anything is a crisp zero, and leaves an entry as it is.
    """

    def __init__(
        self, rows: Sequence[Sequence[Entry]], basis: list[int], nonbasic: list[int]
    ) -> None:
        self.basis = basis
        self.nonbasic = nonbasic
        self.locations = Locations([[x.location for x in row] for row in rows], len(nonbasic) + 1)
        self._sources = SourceGrid([[entry.sources for entry in row] for row in rows])
        self.costs: Sequence[Entry] = [CRISP_ZERO] * (len(basis) + len(nonbasic))
        self._constant = CRISP_ZERO

    def price(self, costs: Sequence[Entry], constant: Entry) -> None:
        """Set the objective, and compute its row of z_j − c_j for the current basis."""
        self.costs = costs
        self._constant = constant
        basic, other = ([costs[j].location for j in side] for side in (self.basis, self.nonbasic))
        self.locations.price(basic, [*other, -constant.location])

    @property
    def objective(self) -> fmpq:
        """The location of Z."""
        return self.locations.entry(OBJECTIVE, VALUE)

    def entry(self, row: int, position: int) -> Entry:
        return Entry(self.locations.entry(row, position), self._sources.at(row, position))

    def column_entry(self, row: int, column: int) -> Entry:
        if column in self.nonbasic:
            return self.entry(row, self.nonbasic.index(column))
        return CRISP_ONE if self.basis[row] == column else CRISP_ZERO

    def reduced_entry(self, position: int) -> Entry:
        """z_j − c_j, where z_j sums cost times entry over the basis; at `VALUE`, Z."""
        sources = (
            self._constant if position == VALUE else self.costs[self.nonbasic[position]]
        ).sources
        numerators = self.locations.column_numerators(position)
        for row, column in enumerate(self.basis):
            own = self._sources.at(row, position)
            if not self.costs[column].is_crisp_zero and (numerators[row] or own):
                sources |= self.costs[column].sources | own
        return Entry(self.locations.entry(OBJECTIVE, position), sources)

    def ratio(self, row: int, position: int) -> Entry:
        value, divisor = self.entry(row, VALUE), self.entry(row, position)
        if value.is_crisp_zero:
            return value
        return Entry(value.location / divisor.location, value.sources | divisor.sources)

    def state(self) -> object:
        """A key that is equal for tableaux that differ only in the order of rows and columns.

        It holds the basis and the sources; the basis fixes the locations.
        """
        columns = [*self.nonbasic, VALUE]
        order = sorted(range(len(columns)), key=columns.__getitem__)
        rows = (tuple(map(row.__getitem__, order)) for row in self._sources.rows())
        return frozenset(zip(self.basis, rows, strict=True))

    def copy(self) -> Tableau:
        other = copy(self)
        other.basis, other.nonbasic = list(self.basis), list(self.nonbasic)
        other.locations, other._sources = self.locations.copy(), self._sources.copy()
        return other

    def pivot(self, row: int, position: int) -> None:
        """Pivot on this entry. The leaving column is stored at the entering column's position."""
        across = self.locations.row_numerators(row)
        self._sources.pivot(row, position, across, self.locations.column_numerators(position))
        self.locations.pivot(row, position)
        self.basis[row], self.nonbasic[position] = self.nonbasic[position], self.basis[row]

    def drop_row(self, row: int) -> None:
        self._keep([i for i in range(len(self.basis)) if i != row], range(len(self.nonbasic)))

    def drop_columns(self, columns: Collection[int]) -> None:
        kept = [j for j, column in enumerate(self.nonbasic) if column not in columns]
        self._keep(range(len(self.basis)), kept)

    def _keep(self, rows: Sequence[int], positions: Sequence[int]) -> None:
        self.locations.keep(rows, positions)
        sources = self._sources.rows()
        self._sources = SourceGrid([[sources[i][j] for j in (*positions, VALUE)] for i in rows])
        self.basis = [self.basis[i] for i in rows]
        self.nonbasic = [self.nonbasic[j] for j in positions]
