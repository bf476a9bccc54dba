"""The check of a transportation answer. It shares no code with the solvers."""

from __future__ import annotations

from collections.abc import Mapping

from flint import fmpq

from exactif.errors import InternalError
from exactif.lp.network.problem import Network, Optimum, Route, Shortfall


def check_plan(network: Network, flows: Mapping[Route, fmpq]) -> None:
    """Raise `InternalError` unless the flows are feasible."""
    kept, lacking = list(network.supplies), list(network.demands)
    for (i, j), flow in flows.items():
        if flow < 0 or (flow and network.costs[i][j] is None):
            raise InternalError("the plan has a negative flow, or uses a forbidden route")
        kept[i] -= flow
        lacking[j] -= flow
    if any(kept) or any(lacking):
        raise InternalError("the plan does not match the supplies and demands")


def check_optimum(network: Network, optimum: Optimum) -> None:
    """Raise `InternalError` unless the plan is feasible and the potentials prove it optimal.

    Every plan costs at least Σ supply·u + Σ demand·v, and this one must cost just that.
    """
    check_plan(network, optimum.flows)
    u, v = optimum.source_potentials, optimum.destination_potentials
    for row, potential in zip(network.costs, u, strict=True):
        rest = (cost - other for cost, other in zip(row, v, strict=True) if cost is not None)
        if min(rest, default=potential) < potential:
            raise InternalError("a route has a negative reduced cost")
    if any(flow and network.costs[i][j] != u[i] + v[j] for (i, j), flow in optimum.flows.items()):
        raise InternalError("a route in use has a positive reduced cost")


def check_shortfall(network: Network, shortfall: Shortfall) -> None:
    for i in shortfall.sources:
        reached = {j for j, cost in enumerate(network.costs[i]) if cost is not None}
        if not reached <= shortfall.destinations:
            raise InternalError("a stranded source reaches a further destination")
    held = sum(network.supplies[i] for i in shortfall.sources)
    if held <= sum(network.demands[j] for j in shortfall.destinations):
        raise InternalError("the stranded sources hold no more than they can ship")
