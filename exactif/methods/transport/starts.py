"""First plans: Aggarwal and Gupta's max-min rule, and the three that papers compare it with.

Each rule picks an open cell, which takes all it can. A forbidden cell is filled only when no other
is left, and `distribution.cleared` then empties it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from flint import fmpq

from exactif import watch
from exactif.exact.rationals import ZERO
from exactif.lp.network import Route
from exactif.methods.transport.problem import by_size


class Choice(NamedTuple):
    cell: Route
    penalties: Mapping[int, Any] = {}
    """Each line's penalty, counting the rows and then the columns. None is infinite."""
    line: int | None = None
    """The line whose penalty chose the cell."""


class Allocation(NamedTuple):
    choice: Choice
    amount: fmpq
    closed: int
    """The line that is struck out."""


class Preferences(NamedTuple):
    """How good each allowed cell is."""

    places: Mapping[Route, int]
    """Each cell's place in the order from best to worst. Equal ranks share a place."""
    values: Mapping[Route, Any]
    """Each cell's rank, from which the penalties are computed."""


class _OpenCells:
    """The rows and columns that are not yet struck out, with their cells in order of cost."""

    def __init__(self, rows: int, columns: int, preferences: Preferences) -> None:
        self.places, self.values = preferences
        self.rows, self.columns = dict.fromkeys(range(rows)), dict.fromkeys(range(columns))
        self._first_column = rows
        self._dearest_first: list[list[Route]] = [[] for _ in range(rows + columns)]
        for i, j in sorted(self.places, key=lambda cell: (self.places[cell], cell), reverse=True):
            self._dearest_first[i].append((i, j))
            self._dearest_first[rows + j].append((i, j))

    def cheapest(self, count: int) -> Iterator[tuple[int, list[Route]]]:
        """Each open line that has an allowed cell left, with up to `count` of its cheapest."""
        for line in (*self.rows, *(self._first_column + j for j in self.columns)):
            cells, found = self._dearest_first[line], list[Route]()
            while cells and len(found) < count:
                i, j = cell = cells.pop()
                if i in self.rows and j in self.columns:
                    found.append(cell)
            cells += reversed(found)
            if found:
                yield line, found

    def length(self, line: int) -> int:
        return len(self.columns if line < self._first_column else self.rows)


def _max_min(table: _OpenCells) -> Choice | None:
    cheapest = {line: cells[0] for line, cells in table.cheapest(1)}
    line = max(cheapest, key=lambda line: table.places[cheapest[line]], default=None)
    penalties = {line: table.values[cell] for line, cell in cheapest.items()}
    return None if line is None else Choice(cheapest[line], penalties, line)


def _north_west(table: _OpenCells) -> Choice | None:
    cells = ((i, j) for i in table.rows for j in table.columns)
    return next((Choice(cell) for cell in cells if cell in table.places), None)


def _least_cost(table: _OpenCells) -> Choice | None:
    cheapest = [(table.places[cells[0]], cells[0]) for _, cells in table.cheapest(1)]
    return Choice(min(cheapest)[1]) if cheapest else None


def _vogel(table: _OpenCells) -> Choice | None:
    """The cheapest cell of the line with the greatest gap between its two cheapest cells.

    A line whose other cells are forbidden comes first. A tie goes to the cheaper cell.
    """
    cheapest, penalties = {}, {}
    for line, cells in table.cheapest(2):
        cheapest[line] = cells[0]
        is_infinite = len(cells) == 1 < table.length(line)
        gap = table.values[cells[-1]] - table.values[cells[0]]
        penalties[line] = None if is_infinite else abs(gap)

    def urgency(line: int) -> tuple[bool, Any, int]:
        penalty = penalties[line]
        return penalty is None, by_size(penalty or ZERO), -table.places[cheapest[line]]

    best = max(cheapest, key=urgency, default=None)
    return None if best is None else Choice(cheapest[best], penalties, best)


class Start(NamedTuple):
    title: str
    choose: Callable[[_OpenCells], Choice | None]


STARTS = {
    "max-min": Start("the max-min method", _max_min),
    "north-west": Start("the north-west corner rule", _north_west),
    "least-cost": Start("the least cost method", _least_cost),
    "vogel": Start("Vogel's method", _vogel),
}


def allocations(
    start: Start, supplies: Sequence[fmpq], demands: Sequence[fmpq], preferences: Preferences
) -> Iterator[Allocation]:
    """An allocation for each cell of the first basis, in the order in which the rule fills them."""
    left, lacking = list(supplies), list(demands)
    table = _OpenCells(len(left), len(lacking), preferences)
    while table.columns:
        watch.checkpoint()
        choice = start.choose(table) or Choice((min(table.rows), min(table.columns)))
        i, j = choice.cell
        amount = min(left[i], lacking[j])
        left[i] -= amount
        lacking[j] -= amount
        # Only one line closes at a time, so a degenerate plan still gets a whole basis.
        if not left[i] and len(table.rows) > 1:
            del table.rows[i]
            yield Allocation(choice, amount, i)
        else:
            del table.columns[j]
            yield Allocation(choice, amount, len(left) + j)
