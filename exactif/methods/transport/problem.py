"""A table as the methods see it: balanced by a dummy line, with its totals ranked by an index."""

from __future__ import annotations

import operator
from collections.abc import Callable, Mapping, Sequence
from functools import cmp_to_key
from itertools import accumulate, chain, pairwise
from typing import TYPE_CHECKING, Any, TypeVar

from flint import fmpq

from exactif.exact.assumptions import NO_ASSUMPTIONS
from exactif.exact.rationals import ZERO
from exactif.exact.scalars import Scalar, public, scalar
from exactif.lazy import cached_property
from exactif.lp.network import Network, Route
from exactif.methods.transport.basis import Basis, Flows
from exactif.model.model import fresh_name
from exactif.model.parts import parameters
from exactif.model.transport import Grid, TransportTable
from exactif.numbers.fuzzy_number import PointNumber
from exactif.numbers.if_number import IFNumber, point_number
from exactif.numbers.levels import Levels
from exactif.numbers.polygonal import PolygonalNumber, levels_of
from exactif.numbers.rules import Parameters
from exactif.numbers.sums import HeightRule, linear_value

if TYPE_CHECKING:
    from exactif.indices.index import Index


Item = TypeVar("Item")
Total = Parameters | PointNumber
NOTHING = IFNumber.crisp(0).exact
"""The cost of a dummy route. Its heights, 1 and 0, leave those of any sum as they are."""


def compare(x: Scalar, y: Scalar) -> int:
    """The sign of x - y. An index with a root in it gives irrational values."""
    if type(x) is fmpq and type(y) is fmpq:
        return -1 if x < y else int(x != y)
    return NO_ASSUMPTIONS.sign(scalar(public(x - y).expand()))


by_size: Callable[[Scalar], Any] = cmp_to_key(compare)


class Ranked:
    """A number with its rank, which sorts better ranks first. Without an index it must be crisp.

    `rank` is the index's first part. Later parts are found only for ties.
    """

    def __init__(self, number: Total, index: Index | None, sense: int) -> None:
        self.number, self._index, self._sense = number, index, sense
        self.rank = point_number(number).exact_location if index is None else index.leading(number)

    def __lt__(self, other: Ranked) -> bool:
        sign, index = compare(self.rank, other.rank), self._index
        if not sign and index and len(index.parts) > 1 and self.number != other.number:
            signs = map(compare, index.key(self.number), index.key(other.number))
            sign = next(filter(None, signs), 0)
        return self._sense * sign < 0


def places(keys: Mapping[Item, Any]) -> dict[Item, int]:
    """Each item's place in the order of the keys, from 0 and in that order. Ties share a place."""
    order = sorted(keys, key=keys.__getitem__)
    rises = (int(keys[low] < keys[high]) for low, high in pairwise(order))
    return dict(zip(order, accumulate(rises, initial=0), strict=False))


def is_crisp(costs: Grid) -> bool:
    return all({IFNumber, PolygonalNumber}.isdisjoint(map(type, row)) for row in costs)


class Problem:
    """A table with crisp amounts. A dummy source or destination, if one is needed, comes last.

    Without an index, every number is crisp and is its own rank, so SymPy is not needed.
    """

    def __init__(self, table: TransportTable, index: Index | None = None) -> None:
        self.table, self.index = table, index
        self.sense = -1 if table.maximize else 1
        """What a rank is multiplied by so that lower is better."""
        self.costs = table.exact_costs
        self.supplies, self.demands = table.exact_supplies, table.exact_demands
        self.sources, self.destinations = table.sources, table.destinations
        self.excess = sum(self.supplies, ZERO) - sum(self.demands, ZERO)
        dummy = fresh_name("Dummy", {*self.sources, *self.destinations})
        if self.excess > 0:
            self.costs = tuple((*row, ZERO) for row in self.costs)
            self.demands += (self.excess,)
            self.destinations += (dummy,)
        elif self.excess < 0:
            self.costs += ((ZERO,) * len(self.demands),)
            self.supplies += (-self.excess,)
            self.sources += (dummy,)
        self.shape = len(self.supplies), len(self.demands)

    @cached_property
    def routes(self) -> list[Route]:
        """The allowed routes, row by row."""
        return [
            (i, j) for i, row in enumerate(self.costs) for j, x in enumerate(row) if x is not None
        ]

    @cached_property
    def levels(self) -> Levels:
        """The levels at which a side of some cost bends. There are none without polygons."""
        return levels_of(chain.from_iterable(self.costs))

    @cached_property
    def numbers(self) -> Grid:
        """The costs as `Parameters`, which are quick; as numbers if any is a polygon."""
        return self.mapped(point_number if self.levels else parameters)

    def mapped(self, function: Callable[[Any], Any], grid: Grid | None = None) -> Grid:
        """The costs, or another grid, with the function applied wherever a route is allowed."""
        rows = self.costs if grid is None else grid
        return tuple(tuple(None if x is None else function(x) for x in row) for row in rows)

    def by_route(self, grid: Grid) -> dict[Route, Any]:
        return {(i, j): grid[i][j] for i, j in self.routes}

    def basis(self, flows: Flows, anchor: int | None = None) -> Basis:
        return Basis(flows, *self.shape, anchor)

    def completed(self, flows: Flows, best_first: Sequence[Route]) -> Flows:
        """The flows as a basis: zeros go into cells of `best_first` that connect its lines."""
        rows, joined = self.shape[0], dict(flows)
        parts = list(range(sum(self.shape)))
        for i, j in (*flows, *best_first):
            one, other = parts[i], parts[rows + j]
            if one != other:
                parts = [one if part == other else part for part in parts]
                joined.setdefault((i, j), ZERO)
        return joined

    def flows(self, amounts: Flows) -> Flows:
        """A feasible plan's amounts, with those of the dummy line, in cells that span a basis."""
        rows, columns = self.shape
        left, lacking = list(self.supplies), list(self.demands)
        for (i, j), amount in amounts.items():
            left[i] -= amount
            lacking[j] -= amount
        rest = {(i, j): min(left[i], lacking[j]) for i in range(rows) for j in range(columns)}
        used = {cell: x for part in (amounts, rest) for cell, x in part.items() if x}
        return self.completed(used, self.routes)

    def network(self, prices: Grid) -> Network:
        """The crisp minimisation problem for these prices, which are negated if it maximises."""
        costs = prices if self.sense > 0 else self.mapped(operator.neg, prices)
        return Network(costs, self.supplies, self.demands)

    def ranked(self, flows: Flows) -> Ranked:
        """A plan's total, in the standard arithmetic. Its heights come from the routes in use."""
        terms = ((self.costs[i][j], amount) for (i, j), amount in flows.items() if amount)
        total = linear_value(terms, HeightRule.TERMS_IN_USE)
        return self.rank(total if self.levels else total.parameters)

    def rank(self, number: Total) -> Ranked:
        return Ranked(number, self.index, self.sense)

    def plan(self, flows: Flows) -> Grid:
        """The amounts, without the dummy line."""
        rows = [[ZERO] * len(self.demands) for _ in self.supplies]
        for (i, j), amount in flows.items():
            rows[i][j] = amount
        return self.without_dummy(rows)

    def without_dummy(self, rows: Sequence[Sequence[object]]) -> Grid:
        width = len(self.table.destinations)
        return tuple(tuple(row[:width]) for row in rows[: len(self.table.sources)])
