"""The occupied cells of a table, with the order of their potentials and the loops they close."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

from flint import fmpq

from exactif.exact.rationals import ZERO
from exactif.lp.network import Route

Flows: TypeAlias = Mapping[Route, fmpq]
"""The amounts in the occupied cells. In a degenerate basis, some are zero."""


class Loop(NamedTuple):
    cells: Sequence[Route]
    """The loop's cells, from the entering one. They gain and lose the amount by turns."""
    amount: fmpq
    leaving: Route

    def applied(self, flows: Flows) -> Flows:
        moved = {**flows, self.cells[0]: ZERO}
        for position, cell in enumerate(self.cells):
            moved[cell] += -self.amount if position % 2 else self.amount
        del moved[self.leaving]
        return moved


class Basis:
    """The occupied cells as a spanning tree of the lines; a forest if routes are forbidden.

    The lines are the rows and then the columns, numbered so. A tree's root is `anchor`, or else
    its line with the most occupied cells, columns first, as in Aggarwal and Gupta's example.
    """

    def __init__(self, flows: Flows, rows: int, columns: int, anchor: int | None = None) -> None:
        self.flows = flows
        self._rows = rows
        links: list[list[tuple[int, Route]]] = [[] for _ in range(rows + columns)]
        for i, j in flows:
            links[i].append((rows + j, (i, j)))
            links[rows + j].append((i, (i, j)))
        self._depths: dict[int, int] = {}
        self._above: dict[int, tuple[int, Route]] = {}
        busiest = sorted(range(len(links)), key=lambda line: (-len(links[line]), line < rows))
        for root in busiest if anchor is None else [anchor, *busiest]:
            if root not in self._depths:
                self._grow(root, links)

    def _grow(self, root: int, links: Sequence[Sequence[tuple[int, Route]]]) -> None:
        self._depths[root], reached = 0, [root]
        for line in reached:
            for other, cell in links[line]:
                if other not in self._depths:
                    self._depths[other], self._above[other] = self._depths[line] + 1, (line, cell)
                    reached.append(other)

    @property
    def anchors(self) -> list[int]:
        return [line for line, depth in self._depths.items() if not depth]

    def potentials(
        self, costs: Sequence[Sequence[Any]], zero: Any, minus: Callable[[Any, Any], Any]
    ) -> tuple[list[Any], list[Any]]:
        """The potentials u and v: `zero` at a root, else a cost `minus` the parent's potential."""
        values = [zero] * len(self._depths)
        for line, (known, (i, j)) in self._above.items():
            values[line] = minus(costs[i][j], values[known])
        return values[: self._rows], values[self._rows :]

    def loop(self, entering: Route) -> Loop:
        one, other = entering[0], self._rows + entering[1]
        outward, homeward = [entering], []
        while one != other:
            if self._depths[one] > self._depths[other]:
                one, cell = self._above[one]
                outward.append(cell)
            else:
                other, cell = self._above[other]
                homeward.append(cell)
        cells = outward + homeward[::-1]
        amount, leaving = min((self.flows[cell], cell) for cell in cells[1::2])
        return Loop(cells, amount, leaving)
