"""Solves a transportation problem in whole numbers, by two phases without a big M."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import lcm

from flint import fmpq

from exactif.exact.rationals import ZERO
from exactif.lp.network.checker import check_optimum, check_shortfall
from exactif.lp.network.problem import Network, Optimum, Route, Shortfall
from exactif.lp.network.simplex import Candidates, Cost, Tree

_LONGEST_DENOMINATOR = 512
"""The most bits in the costs' common denominator. With more, the costs stay fractions."""

_Costs = Sequence[Sequence[Cost | None]]
_Potentials = tuple[list[Cost], list[Cost]]


def solve(network: Network) -> Optimum | Shortfall:
    """The cheapest plan, or the reason that there is none.

    >>> one, two = fmpq(1), fmpq(2)
    >>> answer = solve(Network([[one, two], [one, None]], [two, one], [two, one]))
    >>> sorted(answer.flows.items())
    [((0, 0), 1), ((0, 1), 1), ((1, 0), 1)]
    """
    columns = [j for j, demand in enumerate(network.demands) if demand]
    answer = _solve_columns(network, columns)
    if isinstance(answer, Shortfall):
        check_shortfall(network, answer)
    else:
        check_optimum(network, answer)
    return answer


def _solve_columns(network: Network, columns: Sequence[int]) -> Optimum | Shortfall:
    """Solve over the destinations that have a demand, as `_Amounts` needs."""
    if not columns:
        return _optimum(network, {}, [ZERO] * len(network.supplies), {})
    costs, denominator = _whole([[row[j] for j in columns] for row in network.costs])
    amounts = _Amounts(network.supplies, [network.demands[j] for j in columns])
    tree = Tree(len(costs), len(columns), _start(costs, amounts))
    allowed = [_candidates(row, range(len(row))) for row in costs]

    def forbidden_routes() -> list[Route]:
        return [(i, j) for i, j in tree.flows if costs[i][j] is None]

    if forbidden_routes():
        tree.minimise(
            lambda i, j: int(costs[i][j] is None),
            [row._replace(costs=[0] * len(row.costs)) for row in allowed],
        )
    flows = tree.flows
    if any(amounts.true(flows[route]) for route in forbidden_routes()):
        return _shortfall(network, tree.potentials[0])
    if forbidden_routes():
        u, v = _minimise_around_forbidden(tree, costs, allowed)
    else:
        tree.minimise(lambda i, j: costs[i][j], allowed)
        u, v = tree.potentials
    return _optimum(
        network,
        {(i, columns[j]): x for (i, j), flow in tree.flows.items() if (x := amounts.true(flow))},
        [fmpq(potential) / denominator for potential in u],
        {j: fmpq(potential) / denominator for j, potential in zip(columns, v, strict=True)},
    )


class _Amounts:
    """Supplies and demands as whole numbers, perturbed so that no basis is degenerate.

    Each supply gains a tiny ε, which the last destination takes (Orden's perturbation). No basic
    flow is then zero, so every pivot lowers the cost and the method cannot cycle.
    """

    def __init__(self, supplies: Sequence[fmpq], demands: Sequence[fmpq]) -> None:
        self._trifles = len(supplies)
        self._unit = 2 * self._trifles + 1
        self._denominator = lcm(*(int(amount.q) for amount in (*supplies, *demands)))
        scale = self._unit * self._denominator
        self.supplies = [int(supply * scale) + 1 for supply in supplies]
        self.demands = [int(demand * scale) for demand in demands]
        self.demands[-1] += self._trifles

    def true(self, flow: int) -> fmpq:
        """A perturbed flow in the problem's own units, without the perturbation."""
        return fmpq((flow + self._trifles) // self._unit, self._denominator)


def _whole(costs: _Costs) -> tuple[_Costs, int]:
    """The costs' numerators and common denominator; or the costs and 1, if that is too long."""
    common = 1
    for denominator in {int(cost.q) for row in costs for cost in row if cost is not None}:
        common = lcm(common, denominator)
        if common.bit_length() > _LONGEST_DENOMINATOR:
            return costs, 1
    scale = fmpq(common)
    return [[None if x is None else int((x * scale).p) for x in row] for row in costs], common


def _candidates(row: Sequence[Cost | None], columns: Iterable[int]) -> Candidates:
    allowed = [j for j in columns if row[j] is not None]
    return Candidates(allowed, [row[j] for j in allowed])


def _start(costs: _Costs, amounts: _Amounts) -> dict[Route, int]:
    """A first basis: each source fills its cheapest open destinations, then forbidden ones."""
    flows, lacking = {}, dict(enumerate(amounts.demands))
    for i, (row, supply) in enumerate(zip(costs, amounts.supplies, strict=True)):
        cheapest = sorted(_candidates(row, lacking).destinations, key=row.__getitem__)  # type: ignore[arg-type]
        for j in (*cheapest, *(j for j in lacking if row[j] is None)):
            flows[i, j] = sent = min(supply, lacking[j])
            supply -= sent
            lacking[j] -= sent
            if not lacking[j]:
                del lacking[j]
            if not supply:
                break
    return flows


def _minimise_around_forbidden(
    tree: Tree, costs: _Costs, allowed: Sequence[Candidates]
) -> _Potentials:
    """The second phase, where forbidden routes are still in the basis and carry nothing.

    A route that the first phase priced above zero would load them again, so it stays out. Adding
    enough of the first phase's potentials then proves that, and leaves the plan's own routes tight.
    """
    first_u, first_v = tree.potentials
    tree.minimise(
        lambda i, j: costs[i][j] or 0,
        [
            _candidates(costs[i], (j for j in row.destinations if first_u[i] + first_v[j] == 0))
            for i, row in enumerate(allowed)
        ],
    )
    u, v = tree.potentials
    # The first phase's reduced costs are whole numbers, so the largest breach is enough.
    breaches = (
        u[i] + v[j] - cost for i, row in enumerate(allowed) for j, cost in zip(*row, strict=True)
    )
    weight = max(0, max(breaches, default=0))
    return (
        [own + weight * first for own, first in zip(u, first_u, strict=True)],
        [own + weight * first for own, first in zip(v, first_v, strict=True)],
    )


def _optimum(
    network: Network, flows: dict[Route, fmpq], u: list[fmpq], v: dict[int, fmpq]
) -> Optimum:
    """The `Optimum`. A destination without demand gets the highest potential its routes allow."""

    def highest(j: int) -> fmpq:
        column = (row[j] for row in network.costs)
        return min((c - p for c, p in zip(column, u, strict=True) if c is not None), default=ZERO)

    return Optimum(flows, u, [v[j] if j in v else highest(j) for j in range(len(network.demands))])


def _shortfall(network: Network, potentials: Sequence[int]) -> Shortfall:
    """The proof of infeasibility: sources whose supply exceeds the demand that they can reach.

    Such a set of sources has the highest potentials after the first phase.
    """
    sources, reached, excess = set[int](), set[int](), ZERO
    for i in sorted(range(len(potentials)), key=potentials.__getitem__, reverse=True):
        further = {j for j, cost in enumerate(network.costs[i]) if cost is not None} - reached
        sources.add(i)
        reached |= further
        excess += network.supplies[i] - sum((network.demands[j] for j in further), ZERO)
        if excess > 0:
            break
    return Shortfall(frozenset(sources), frozenset(reached))
