"""The two pivot rules."""

from __future__ import annotations

from collections.abc import Callable, Container
from typing import NamedTuple, TypeAlias

from flint import fmpz

from exactif.exact.scalars import Scalar, scalar
from exactif.methods.if_simplex.magnitude import Weight
from exactif.methods.if_simplex.sources import Entry, Sources
from exactif.methods.if_simplex.tableau import OBJECTIVE, VALUE, Tableau


class Pivot(NamedTuple):
    """The entering column's position, and the leaving row; None if no row limits the column."""

    position: int
    row: int | None


Rule: TypeAlias = Callable[[Tableau, bool], Pivot | None]
"""The next pivot when maximising (True) or minimising; None when no column improves."""
Choices: TypeAlias = Callable[[Tableau, bool], list[Pivot]]
"""All the pivots that a rule allows, under any order of the rows and the columns."""


def by_location(tableau: Tableau, maximize: bool) -> Pivot | None:
    """Dantzig's rule on the locations, or Bland's at a degenerate pivot, so it cannot cycle."""
    gains = _gains(tableau, maximize)
    improving = _in_column_order(tableau, list(gains))
    if not improving:
        return None
    pivot = _ratio_test(tableau, max(improving, key=gains.__getitem__))[0]
    if pivot.row is not None and not tableau.locations.entry(pivot.row, VALUE):
        return _ratio_test(tableau, improving[0])[0]
    return pivot


def location_choices(tableau: Tableau, maximize: bool, barred: Container[int] = ()) -> list[Pivot]:
    """Every pivot that `by_location` might choose in some order of rows and unbarred columns."""
    gains = {
        j: x for j, x in _gains(tableau, maximize).items() if tableau.nonbasic[j] not in barred
    }
    most = max(gains.values(), default=0)
    best = [pivot for j in gains if gains[j] == most for pivot in _ratio_test(tableau, j)]
    if all(row is None or tableau.locations.entry(row, VALUE) for _, row in best):
        return best
    return [pivot for j in gains for pivot in _ratio_test(tableau, j)]


def level_choices(tableau: Tableau) -> list[Pivot]:
    """The pivots that leave the objective's location as it is: they lead to other optima."""
    level = [j for j, z in enumerate(tableau.locations.row_numerators(OBJECTIVE)[:VALUE]) if not z]
    return [pivot for j in level for pivot in _ratio_test(tableau, j)]


def _gains(tableau: Tableau, maximize: bool) -> dict[int, fmpz]:
    """The rate of improvement at each position that has one, times a common positive number."""
    rates = (-z if maximize else z for z in tableau.locations.scaled_row(OBJECTIVE)[:VALUE])
    return {j: rate for j, rate in enumerate(rates) if rate > 0}


def _ratio_test(tableau: Tableau, position: int) -> list[Pivot]:
    """A pivot for each row of least ratio, in the order of the basic variables' numbers."""
    values, divisors = map(tableau.locations.column_numerators, (VALUE, position))
    least: list[int] = []
    for row in sorted(range(len(tableau.basis)), key=tableau.basis.__getitem__):
        if divisors[row] > 0:
            lead = (
                values[least[0]] * divisors[row] - values[row] * divisors[least[0]] if least else 1
            )
            least = [row] if lead > 0 else least if lead else [*least, row]
    return [Pivot(position, row) for row in least] or [Pivot(position, None)]


def _in_column_order(tableau: Tableau, positions: list[int]) -> list[int]:
    return sorted(positions, key=tableau.nonbasic.__getitem__)


class ByMagnitude:
    """The paper's rule: every sign and every minimum is that of the magnitudes."""

    def __init__(self, sources: Sources, weight: Weight) -> None:
        self._weight = weight
        self._sources = sources
        self._given = sources.assumptions

    def __call__(self, tableau: Tableau, maximize: bool) -> Pivot | None:
        return next(iter(self.choices(tableau, maximize)), None)

    def choices(self, tableau: Tableau, maximize: bool) -> list[Pivot]:
        positions = _in_column_order(tableau, list(range(len(tableau.nonbasic))))
        sense = 1 if maximize else -1
        losses = {j: sense * self._size(tableau.reduced_entry(j)) for j in positions}
        entering = self._least({j: x for j, x in losses.items() if self._given.sign(x) < 0})
        return [pivot for j in entering for pivot in self._leaving(tableau, j)]

    def _leaving(self, tableau: Tableau, position: int) -> list[Pivot]:
        ratios = {
            row: self._size(tableau.ratio(row, position))
            for row in range(len(tableau.basis))
            if self._can_divide(tableau.entry(row, position))
        }
        return [Pivot(position, row) for row in self._least(ratios)] or [Pivot(position, None)]

    def _size(self, entry: Entry) -> Scalar:
        return self._weight.magnitude(self._sources.form(entry))

    def _can_divide(self, entry: Entry) -> bool:
        return bool(entry.location) and self._given.sign(self._size(entry)) > 0

    def _least(self, sizes: dict[int, Scalar]) -> list[int]:
        """The keys with the least size, in their order."""
        least: list[int] = []
        for key, size in sizes.items():
            lead = self._given.sign(scalar(sizes[least[0]] - size)) if least else 1
            least = [key] if lead > 0 else least if lead else [*least, key]
        return least
