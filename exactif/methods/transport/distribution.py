"""The modified distribution (MODI) method, crisp or IF, and the best plan one loop away."""

from __future__ import annotations

import operator
from collections.abc import Iterator, Mapping, Sequence
from itertools import count
from typing import Any, NamedTuple

from flint import fmpq

from exactif import watch
from exactif.exact.rationals import ONE, ZERO
from exactif.exact.scalars import Scalar
from exactif.lp.network import Route
from exactif.methods.transport.basis import Basis, Flows, Loop
from exactif.methods.transport.problem import NOTHING, Problem, Ranked, by_size, compare
from exactif.model.transport import Grid
from exactif.numbers.if_number import if_number
from exactif.numbers.rules import Parameters

_CROSSED = operator.itemgetter(3, 2, 1, 0, 7, 6, 5, 4)
"""Reverses the points of μ and those of ν, as subtracting a number needs."""


class CrispPricing:
    is_additive = True
    """Whether a loop changes the total's rank by just what its reduced cost says."""

    def __init__(self, prices: Grid, sense: int) -> None:
        self._prices, self._sense = prices, sense

    def potentials(self, basis: Basis) -> tuple[list[fmpq], list[fmpq]]:
        return basis.potentials(self._prices, ZERO, operator.sub)

    def reduced_cost(self, cell: Route, u: fmpq, v: fmpq) -> Any:
        return self._prices[cell[0]][cell[1]] - u - v

    def gain(self, reduced_cost: fmpq) -> fmpq | None:
        """The improvement per unit that this reduced cost promises; None if there is none."""
        gain = -self._sense * reduced_cost
        return gain if gain > ZERO else None


class FuzzyPricing:
    """As in Aggarwal and Gupta (2014): the anchor is (-δ,0,0,δ), and d = c ⊖ (u ⊕ v) is ranked."""

    is_additive = False

    def __init__(self, problem: Problem, delta: fmpq) -> None:
        self._problem, self._costs = problem, problem.numbers
        self._anchor = Parameters._make((-delta, ZERO, ZERO, delta) * 2 + (ONE, ZERO))
        self._neutral = problem.rank(NOTHING).rank  # not 0 for an index with a constant

    def potentials(self, basis: Basis) -> tuple[list[Parameters], list[Parameters]]:
        return basis.potentials(self._costs, self._anchor, _minus)

    def reduced_cost(self, cell: Route, u: Parameters, v: Parameters) -> Any:
        cost = self._costs[cell[0]][cell[1]]
        points = map(operator.sub, map(operator.sub, cost, _CROSSED(u)), _CROSSED(v))
        return Parameters._make((*points, min(cost.w, u.w, v.w), max(cost.u, u.u, v.u)))

    def gain(self, reduced_cost: Parameters) -> Scalar | None:
        rank, sense = self._problem.rank(reduced_cost).rank, self._problem.sense
        is_better = sense * compare(rank, self._neutral) < 0
        return sense * (self._neutral - rank) if is_better else None


class PolygonPricing(FuzzyPricing):
    """`FuzzyPricing` for polygons, by the numbers' own operators, which align their levels."""

    def potentials(self, basis: Basis) -> tuple[list[Any], list[Any]]:
        return basis.potentials(self._costs, if_number(self._anchor), operator.sub)

    def reduced_cost(self, cell: Route, u: Any, v: Any) -> Any:
        return self._costs[cell[0]][cell[1]] - u - v


Pricing = CrispPricing | FuzzyPricing


def _minus(x: Parameters, y: Parameters) -> Parameters:
    """`arithmetic.subtract` for rational numbers, without its regard for symbols."""
    return Parameters._make((*map(operator.sub, x, _CROSSED(y)), min(x.w, y.w), max(x.u, y.u)))


class Tableau(NamedTuple):
    basis: Basis
    u: Sequence[Any]
    v: Sequence[Any]
    loop: Loop | None
    """The next move; None where no cell promises a gain."""
    by_blands_rule: bool = False


def tableaux(
    problem: Problem, flows: Flows, pricing: Pricing, anchor: int | None = None
) -> Iterator[Tableau]:
    """Each table of the method in turn. The cell with the greatest gain enters.

    If a basis comes again, additive prices go on by Bland's rule, which cannot cycle. Other prices
    end there, so their last table still has a loop.
    """
    gains, seen, cycled = _Gains(problem, pricing), set(), False
    for number in count(1):
        watch.checkpoint(f"table {number:,}")
        if frozenset(flows) in seen:
            if not pricing.is_additive:
                return
            cycled = True
        seen.add(frozenset(flows))
        basis = problem.basis(flows, anchor)
        u, v = pricing.potentials(basis)
        promising = gains.at(flows, u, v)
        if not promising:
            yield Tableau(basis, u, v, None)
            return
        entering = min(promising) if cycled else max(promising, key=lambda x: by_size(promising[x]))
        yield Tableau(basis, u, v, loop := basis.loop(entering), cycled)
        flows = loop.applied(flows)


class _Gains:
    """Prices the empty cells, but again only where a loop has changed the cell's potentials."""

    def __init__(self, problem: Problem, pricing: Pricing) -> None:
        self._routes, self._pricing = problem.routes, pricing
        self._u, self._v = ([None] * size for size in problem.shape)
        self._known: dict[Route, Scalar | None] = {}

    def at(self, flows: Flows, u: list[Any], v: list[Any]) -> Mapping[Route, Scalar]:
        """The empty cells that promise a gain, row by row."""
        same_u, same_v = list(map(operator.eq, u, self._u)), list(map(operator.eq, v, self._v))
        self._u, self._v = u, v
        pricing, before, known = self._pricing, self._known, {}
        for cell in self._routes:
            i, j = cell
            if same_u[i] and same_v[j] and cell in before:
                known[cell] = before[cell]
            elif cell not in flows:
                known[cell] = pricing.gain(pricing.reduced_cost(cell, u[i], v[j]))
        self._known = known
        return {x: gain for x, gain in known.items() if gain is not None and x not in flows}


def cleared(problem: Problem, flows: Flows, best_first: Sequence[Route]) -> Flows:
    """The basis without forbidden cells, for a problem that has a plan. It needs no big M.

    A first phase empties the forbidden cells. Allowed cells then take their places, holding zero,
    as far as allowed cells join the table up.
    """
    allowed = set(best_first)
    if any(amount and cell not in allowed for cell, amount in flows.items()):
        charges = tuple(tuple(ONE if x is None else ZERO for x in row) for row in problem.costs)
        for tableau in tableaux(problem, flows, CrispPricing(charges, sense=1)):
            flows = tableau.basis.flows
    kept = {cell: amount for cell, amount in flows.items() if cell in allowed}
    return kept if len(kept) == len(flows) else problem.completed(kept, best_first)


class Neighbour(NamedTuple):
    loop: Loop
    total: Ranked


def better_neighbour(problem: Problem, flows: Flows) -> Neighbour | None:
    """The best plan one loop away, by the rank of its whole total, if it beats this plan."""
    own = problem.ranked(flows)
    others = (_polygonal_neighbours if problem.levels else _neighbours)(problem, flows)
    best = min(others, key=lambda other: other.total, default=None)
    return best if best and best.total < own else None


def _loops(problem: Problem, flows: Flows) -> Iterator[tuple[Route, Loop]]:
    """Each empty cell whose loop moves something."""
    basis = problem.basis(flows)
    for cell in problem.routes:
        watch.checkpoint()
        if cell not in flows and (loop := basis.loop(cell)).amount:
            yield cell, loop


def _polygonal_neighbours(problem: Problem, flows: Flows) -> Iterator[Neighbour]:
    return (Neighbour(x, problem.ranked(x.applied(flows))) for _, x in _loops(problem, flows))


def _neighbours(problem: Problem, flows: Flows) -> Iterator[Neighbour]:
    """Each plan one loop away, with its total, which is updated and not summed afresh.

    Each point of a total is linear in the plan, so it has crisp potentials of its own.
    """
    basis, costs, total = problem.basis(flows), problem.numbers, problem.ranked(flows).number
    assert isinstance(total, Parameters)
    u, v = basis.potentials(costs, (ZERO,) * 8, _difference)
    lowest_w = sorted(flows, key=lambda cell: costs[cell[0]][cell[1]].w)
    highest_u = sorted(flows, key=lambda cell: -costs[cell[0]][cell[1]].u)
    for (i, j), loop in _loops(problem, flows):
        rates = _difference(_difference(costs[i][j], u[i]), v[j])
        points = (point + loop.amount * rate for point, rate in zip(total, rates, strict=False))
        (a, b), (c, d) = _first_used(lowest_w, flows, loop), _first_used(highest_u, flows, loop)
        heights = min(costs[i][j].w, costs[a][b].w), max(costs[i][j].u, costs[c][d].u)
        yield Neighbour(loop, problem.rank(Parameters._make((*points, *heights))))


def _first_used(cells: Sequence[Route], flows: Flows, loop: Loop) -> Route:
    """The first of these cells that holds an amount after the loop is applied."""
    gaining, losing = loop.cells[::2], loop.cells[1::2]
    return next(
        cell
        for cell in cells
        if cell in gaining or flows[cell] != (loop.amount if cell in losing else ZERO)
    )


def _difference(x: Sequence[Any], y: Sequence[Any]) -> tuple[Any, ...]:
    return tuple(map(operator.sub, x[:8], y))
