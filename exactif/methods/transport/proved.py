"""The answers that come with a proof: no plan at all, or the best plan under crisp prices."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from flint import fmpq

from exactif.errors import InternalError
from exactif.exact.rationals import ONE, ZERO
from exactif.exact.values import Later, Values
from exactif.lp import network
from exactif.lp.basis import Basis
from exactif.lp.checker import check
from exactif.lp.network import Optimum, Shortfall
from exactif.lp.network.checker import check_optimum
from exactif.lp.simplex.termination import Termination
from exactif.methods.transport.distribution import CrispPricing
from exactif.methods.transport.prices import Prices
from exactif.methods.transport.problem import Problem
from exactif.methods.transport.run import Run
from exactif.model.crisp import to_program
from exactif.model.parts import coefficient
from exactif.results.optima import Plans
from exactif.results.reduction import DeferredStage, Quantity, Reduction, Stage
from exactif.results.transport import TransportSolution
from exactif.status import Status

_MOST_NAMES = 6


def infeasible(run: Run) -> TransportSolution | None:
    """The proved `infeasible` answer; None if there is a plan, as without forbidden routes."""
    problem = run.problem
    if not any(type(None) in map(type, row) for row in problem.costs):
        return None
    free = Prices.free(problem)
    answer = network.solve(problem.network(free.grid))
    if not isinstance(answer, Shortfall):
        return None
    reduction = Reduction(DeferredStage(_stage, problem, free, answer), optima=Plans())
    return run.answer(Status.INFEASIBLE, reason=_explained(problem, answer), reduction=reduction)


def optimal(run: Run, prices: Prices) -> TransportSolution:
    """The best plan under these prices, with its proof.

    A table small enough for its steps to be shown is always solved by the distribution method, so
    that asking for `steps` never alters the plan.
    """
    problem = run.problem
    run.show(run.working.prices(prices))
    if run.is_small or "start" in run.request.settings:
        start = run.begin(problem.by_route(prices.grid))
    if run.is_small:
        for tableau in run.tableaux(start, CrispPricing(prices.grid, problem.sense)):
            run.flows = tableau.basis.flows
        u, v = ([problem.sense * x for x in side] for side in (tableau.u, tableau.v))
        check_optimum(problem.network(prices.grid), optimum := Optimum(tableau.basis.flows, u, v))
    elif isinstance(found := network.solve(problem.network(prices.grid)), Optimum):
        optimum, run.flows = found, found.flows
    else:
        raise InternalError("a table with a plan was found to have none")
    total = problem.ranked(optimum.flows)
    if prices.constant is not None and prices.total(optimum.flows) + prices.constant != total.rank:
        raise InternalError("the prices do not add up to the rank of the total")
    if not any(map(any, prices.grid)) and any(map(any, problem.costs)):
        run.notes.append("This index gives every plan the same rank.")
    reduction = Reduction(
        DeferredStage(_stage, problem, prices, optimum),
        Values(Later(_quantities, problem, optimum)),
        "the rank of its total" if problem.index and prices.constant is not None else "its total",
        Plans(),
    )
    return run.answer(Status.OPTIMAL, reduction=reduction)


def _quantities(problem: Problem, optimum: Optimum) -> dict[str, Quantity]:
    model, total = problem.table.to_model(), problem.ranked(optimum.flows)
    return {
        "Z": Quantity.objective(model.objectives[0], coefficient(total.number)),
        "rank": Quantity.fixed(total.rank),
        **{name: Quantity.column(name) for name in model.variables},
    }


def _stage(problem: Problem, prices: Prices, answer: Optimum | Shortfall) -> Stage[None]:
    """The network's proof as a certificate for the model that has a variable for every route."""
    model = prices.model(problem)
    program, (rows, columns) = to_program(model), problem.shape
    if isinstance(answer, Shortfall):
        u = [ONE if i in answer.sources else ZERO for i in range(rows)]
        v = [-ONE if j in answer.destinations else ZERO for j in range(columns)]
        end = Termination(Status.INFEASIBLE, Basis(), multipliers=_multipliers(problem, u, v))
    else:
        sides = answer.source_potentials, answer.destination_potentials
        duals = _multipliers(problem, *([problem.sense * x for x in side] for side in sides))
        values = tuple(answer.flows.get(problem.table.routes[x], ZERO) for x in model.variables)
        end = Termination(Status.OPTIMAL, Basis(), values, duals, prices.total(answer.flows))
    check(program, certificate := end.certificate(program))
    return Stage(model, certificate, None)


def _multipliers(problem: Problem, u: list[fmpq], v: list[fmpq]) -> dict[int, fmpq]:
    """The potentials as duals. The model lacks the dummy line, so they shift to give that 0."""
    shift = v.pop() if problem.excess > 0 else -u.pop() if problem.excess < 0 else ZERO
    shifted = [*(x + shift for x in u), *(x - shift for x in v)]
    return {row: value for row, value in enumerate(shifted) if value}


def _explained(problem: Problem, shortfall: Shortfall) -> str:
    """The proof of infeasibility in words, from the side that has no dummy line."""
    if problem.excess < 0:
        held = _sum(problem.supplies, shortfall.sources)
        return (
            f"{held} must leave {_names(problem.sources, shortfall.sources)}, but the allowed "
            f"routes lead to a demand of only {_sum(problem.demands, shortfall.destinations)}"
        )
    needy = [j for j, x in enumerate(problem.demands) if x and j not in shortfall.destinations]
    serving = [i for i, row in enumerate(problem.costs) if any(row[j] is not None for j in needy)]
    return (
        f"{_sum(problem.demands, needy)} must reach {_names(problem.destinations, needy)}, but the "
        f"allowed routes come from a supply of only {_sum(problem.supplies, serving)}"
    )


def _sum(amounts: Sequence[fmpq], lines: Collection[int]) -> fmpq:
    return sum((amounts[line] for line in lines), ZERO)


def _names(names: Sequence[str], lines: Collection[int]) -> str:
    *listed, last = (names[line] for line in sorted(lines))
    if len(lines) > _MOST_NAMES:
        listed, last = listed[: _MOST_NAMES - 1], f"{len(lines) - _MOST_NAMES + 1:,} more"
    return f"{', '.join(listed)} and {last}" if listed else last
