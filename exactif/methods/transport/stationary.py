"""Aggarwal and Gupta's method for a table without crisp prices: its plan is not proved optimal."""

from __future__ import annotations

from collections.abc import Mapping

from flint import fmpq

from exactif import watch
from exactif.errors import UndecidedError
from exactif.exact.settings import Settings
from exactif.methods.request import Request
from exactif.methods.transport.basis import Flows
from exactif.methods.transport.distribution import (
    FuzzyPricing,
    Neighbour,
    PolygonPricing,
    better_neighbour,
)
from exactif.methods.transport.prices import Obstacle
from exactif.methods.transport.problem import Ranked, Total
from exactif.methods.transport.run import Run
from exactif.methods.transport.starts import STARTS
from exactif.model.parts import coefficient
from exactif.results.optima import Plans
from exactif.results.reduction import Reduction
from exactif.results.transport import Plan, PlanSearch, TransportSolution
from exactif.status import Status

_PATIENCE = 50
"""How many tables in a row may fail to better the best plan, besides one for each line."""
_MOST_ROUTES_RESTARTED = 400


def stationary(run: Run, obstacle: Obstacle) -> TransportSolution:
    problem = run.problem
    costs = {(i, j): problem.rank(problem.numbers[i][j]) for i, j in problem.routes}
    ranks = {cell: cost.rank for cell, cost in costs.items()}
    run.show(run.working.ranks(ranks))
    best_met, last = _by_the_papers_rule(run, run.begin(ranks, costs))
    run.flows = flows = last or best_met
    rule_holds = last is not None
    if not rule_holds:
        run.notes.append(
            "The distribution method cycled or stalled, so the best plan that it met was taken, "
            "and improved while a neighbouring plan was better."
        )
    better = "lower" if problem.sense > 0 else "higher"
    neighbour = better_neighbour(problem, flows)
    nearby = neighbour.total if neighbour else problem.ranked(flows)
    if problem.ranked(best_met) < nearby:
        note = f"The rule stops at a plan that is not optimal: one met before it ranks {better}"
        if run.options["improve"]:
            run.flows = flows = best_met
            neighbour, rule_holds = better_neighbour(problem, flows), False
            run.notes.append(f"{note}, so the search went on from that one.")
        else:
            run.notes.append(f"{note}; --set improve=true goes on from there.")
    if neighbour and (run.options["improve"] or not rule_holds):
        flows, neighbour, rule_holds = _descended(run, flows, neighbour), None, False
    facts = ["the stopping rule holds"] if rule_holds else []
    if neighbour:
        run.notes.append(
            f"A neighbouring plan ranks {better}, so this plan is not optimal; "
            "--set improve=true goes on from there."
        )
    else:
        facts.append(f"no plan one loop away ranks {better}")
    plans = Plans(_Search(run, obstacle, flows))
    return run.answer(
        Status.STATIONARY,
        reason=f"{' and '.join(facts)}, but that is no proof: {obstacle.value}",
        neighbour=neighbour and run.ranked(neighbour.loop.applied(flows)),
        reduction=Reduction((), optima=plans, proves_status=False, has_crisp_model=False),
    )


def _by_the_papers_rule(run: Run, start: Flows) -> tuple[Flows, Flows | None]:
    """The best plan met, and the one at which the rule stops, if it ever does."""
    problem = run.problem
    best, best_flows, waited = problem.ranked(start), start, 0
    pricing = (PolygonPricing if problem.levels else FuzzyPricing)(problem, run.options["delta"])
    for tableau in run.tableaux(start, pricing):
        flows = tableau.basis.flows
        if (total := problem.ranked(flows)) < best:
            best, best_flows, waited = total, flows, 0
            run.flows = flows
        else:
            waited += 1
        if tableau.loop is None:
            return best_flows, flows
        if waited > _PATIENCE + sum(problem.shape):
            break
    return best_flows, None


def _descended(run: Run, flows: Flows, neighbour: Neighbour | None) -> Flows:
    """Move to the best neighbour while there is a better one. The rank improves, so this ends."""
    moves = 0
    while neighbour:
        moves += 1
        run.show(run.working.descent(moves, flows, neighbour))
        run.flows = flows = neighbour.loop.applied(flows)
        run.pivots = (run.pivots or 0) + 1
        watch.checkpoint(f"better neighbour {moves:,}")
        neighbour = better_neighbour(run.problem, flows)
    return flows


class _Search(PlanSearch):
    def __init__(self, run: Run, obstacle: Obstacle, flows: Flows) -> None:
        self._problem, self._given, self._settings = run.problem, run.table, run.request.settings
        self._obstacle, self._own = obstacle, flows
        self.table = run.problem.table

    def found(self) -> list[Plan]:
        found = [self._own]
        for start in STARTS if len(self.table.routes) <= _MOST_ROUTES_RESTARTED else [None]:
            settings = Settings(self._settings.given, {"start": start, "improve": True})
            try:
                with watch.keeping(None):  # its plan must not replace the answer
                    stationary(run := Run(self._given, Request(settings=settings)), self._obstacle)
            except watch.STOPS as stop:
                raise UndecidedError(watch.stop_reason(stop)) from None
            assert run.flows is not None
            found.append(run.flows)
        return list(map(self._plan, found))

    def plan(self, amounts: Mapping[str, fmpq]) -> Plan:
        return self._plan(self._flows(amounts))

    def better_neighbour(self, amounts: Mapping[str, fmpq]) -> Plan | None:
        neighbour = better_neighbour(self._problem, flows := self._flows(amounts))
        return self._plan(neighbour.loop.applied(flows)) if neighbour else None

    def ranked(self, total: Total) -> Ranked:
        return self._problem.rank(total)

    def _flows(self, amounts: Mapping[str, fmpq]) -> Flows:
        return self._problem.flows({self.table.routes[name]: x for name, x in amounts.items()})

    def _plan(self, flows: Flows) -> Plan:
        total, amounts = self._problem.ranked(flows), self.table.amounts(flows)
        return Plan(total, {"Z": coefficient(total.number), "rank": total.rank, **amounts})
