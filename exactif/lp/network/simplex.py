"""The transportation simplex method on a spanning tree, for data that is never degenerate."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import cycle
from operator import itemgetter, sub
from typing import Any, NamedTuple, TypeAlias

from exactif import watch
from exactif.lp.network.problem import Route

Cost: TypeAlias = Any
"""An `int`, or an `fmpq` where a common denominator would be too long."""


class Candidates(NamedTuple):
    """The routes from one source that may enter the basis."""

    destinations: Sequence[int]
    costs: Sequence[Cost]


class Tree:
    """A basis. Nodes are the n destinations and then the sources; each knows its way to the root.

    Prices are kept so that a route's reduced cost is `cost - price[destination] + price[source]`,
    since a moved subtree then shifts by one amount throughout.
    """

    def __init__(self, sources: int, destinations: int, flows: Mapping[Route, int]) -> None:
        size = sources + destinations
        self._n = destinations
        self._parent, self._flow, self._depth = [-1] * size, [0] * size, [0] * size
        self._children: list[list[int]] = [[] for _ in range(size)]
        self._price: list[Cost] = [0] * size
        links: list[dict[int, int]] = [{} for _ in range(size)]
        for (i, j), flow in flows.items():
            links[destinations + i][j] = links[j][destinations + i] = flow
        for node in self._from(0):
            for child, flow in links[node].items():
                if child != self._parent[node]:
                    self._parent[child], self._flow[child] = node, flow
                    self._depth[child] = self._depth[node] + 1
                    self._children[node].append(child)

    @property
    def flows(self) -> dict[Route, int]:
        return {self._route(node): self._flow[node] for node in range(1, len(self._flow))}

    @property
    def potentials(self) -> tuple[list[Cost], list[Cost]]:
        return [-price for price in self._price[self._n :]], self._price[: self._n]

    def minimise(self, cost: Callable[[int, int], Cost], rows: Sequence[Candidates]) -> None:
        """Pivot until no candidate has a negative reduced cost."""
        price = self._price
        for node in self._from(0):
            if node:
                step = cost(*self._route(node))
                price[node] = price[self._parent[node]] + (step if node < self._n else -step)
        for count, entering in enumerate(self._entering(rows)):
            if count % 256 == 0:
                watch.checkpoint(f"{count:,} pivots")
            self._pivot(*entering)

    def _entering(self, rows: Sequence[Candidates]) -> Iterator[tuple[int, int, Cost]]:
        """The entering routes: each source's best in turn, until no reduced cost is negative.

        Comparing several rows saves pivots, but costs more than they do.
        """
        price, n = self._price, self._n
        scans = [
            (n + i, row, _picker(row.destinations, n)) for i, row in enumerate(rows) if row.costs
        ]
        settled = 0
        for source, row, pick in cycle(scans):
            margins = list(map(sub, row.costs, pick(price)))
            least = min(margins)
            if least + price[source] < 0:
                yield source, row.destinations[margins.index(least)], least + price[source]
                settled = 0
            elif (settled := settled + 1) == len(scans):
                return

    def _pivot(self, source: int, destination: int, reduced: Cost) -> None:
        flow = self._flow
        source_side, destination_side = self._paths(source, destination)
        # Up either side of the loop, the links lose and gain by turns.
        losing = source_side[::2] + destination_side[::2]
        leaving = min(losing, key=flow.__getitem__)
        moved = flow[leaving]
        for node in losing:
            flow[node] -= moved
        for node in source_side[1::2] + destination_side[1::2]:
            flow[node] += moved
        if leaving >= self._n:
            self._rehang(source_side[: source_side.index(leaving) + 1], destination, moved)
            self._shift(source, -reduced)
        else:
            self._rehang(destination_side[: destination_side.index(leaving) + 1], source, moved)
            self._shift(destination, reduced)

    def _paths(self, one: int, other: int) -> tuple[list[int], list[int]]:
        """The nodes from each up to the ancestor that they share, which is left out."""
        parent, depth = self._parent, self._depth
        first, second = [], []
        while one != other:
            if depth[one] > depth[other]:
                first.append(one)
                one = parent[one]
            else:
                second.append(other)
                other = parent[other]
        return first, second

    def _rehang(self, stem: Sequence[int], above: int, flow: int) -> None:
        """Detach the path `stem` at its top, reverse it, and hang its first node under `above`."""
        for node in stem:
            self._children[self._parent[node]].remove(node)
            self._children[above].append(node)
            self._parent[node], above = above, node
            self._flow[node], flow = flow, self._flow[node]

    def _shift(self, top: int, change: Cost) -> None:
        price, depth, children = self._price, self._depth, self._children
        level, nodes = depth[self._parent[top]], [top]
        while nodes:
            level += 1
            below: list[int] = []
            for node in nodes:
                price[node] += change
                depth[node] = level
                below += children[node]
            nodes = below

    def _from(self, top: int) -> Iterator[int]:
        """The subtree of `top`, breadth first. The caller may add children on the way."""
        nodes = [top]
        for node in nodes:
            yield node
            nodes += self._children[node]

    def _route(self, node: int) -> Route:
        destination, source = sorted((node, self._parent[node]))
        return source - self._n, destination


def _picker(destinations: Sequence[int], count: int) -> Callable[[list[Cost]], Sequence[Cost]]:
    """A function from all prices to those of these destinations, perhaps with extras at the end."""
    if len(destinations) == count:
        return lambda prices: prices
    return itemgetter(*destinations, 0, 0)
