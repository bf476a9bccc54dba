"""What one solve has found so far, which is also its answer if the time runs out."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from exactif import watch
from exactif.exact.rationals import ZERO
from exactif.exact.values import Later, Values
from exactif.lp.network import Network, Route
from exactif.lp.network.checker import check_plan
from exactif.methods.request import Request
from exactif.methods.transport.basis import Flows
from exactif.methods.transport.distribution import Pricing, Tableau, cleared, tableaux
from exactif.methods.transport.options import SETTINGS, anchor_line, posed
from exactif.methods.transport.problem import places
from exactif.methods.transport.starts import STARTS, Preferences, allocations
from exactif.methods.transport.steps import Working
from exactif.model.parts import coefficient
from exactif.model.transport import TableModel, TransportTable
from exactif.results.blocks import Block
from exactif.results.transport import RankedPlan, TransportSolution
from exactif.status import Status

MOST_CELLS_SHOWN = 900


class Run:
    def __init__(self, table: TransportTable, request: Request) -> None:
        self.table, self.request, steps = table, request, request.steps
        self.problem = posed(table, request.settings)
        self.options = {name: each.read(request.settings) for name, each in SETTINGS.items()}
        self._anchor = anchor_line(self.options["anchor"], self.problem)
        self.working = Working(self.problem)
        self.is_small = len(table.sources) * len(table.destinations) <= MOST_CELLS_SHOWN
        self.flows: Flows | None = None
        self.pivots: int | None = None
        self.notes: list[str] = []
        self._start: RankedPlan | None = None
        self._steps: list[Block] | None = [] if steps and self.is_small else None
        if steps and not self.is_small:
            self.notes.append(f"Steps are shown for tables of up to {MOST_CELLS_SHOWN} cells.")
        if self.problem.table is not table:
            self.notes.append("Each supply and demand was replaced by its rank.")

    def show(self, blocks: Iterable[Block]) -> None:
        """Add to the steps, if they are wanted. Otherwise the generator is never run."""
        if self._steps is not None:
            self._steps += blocks

    def begin(self, values: Mapping[Route, Any], keys: Mapping[Route, Any] | None = None) -> Flows:
        """The first basis of a table that has a plan. The cells' `keys` order them, best first."""
        problem, start = self.problem, STARTS[self.options["start"]]
        order = places(keys or {cell: problem.sense * x for cell, x in values.items()})
        preferences = Preferences(order, values)
        filled = list(allocations(start, problem.supplies, problem.demands, preferences))
        self.show(self.working.start(start, filled))
        flows: Flows = {each.choice.cell: each.amount for each in filled}
        if not flows.keys() <= preferences.places.keys():
            self.show(self.working.cleared())
            flows = cleared(problem, flows, list(preferences.places))
        self.flows, self._start = flows, self.ranked(flows)
        if not self.is_small and watch.seconds_left() is not None:
            watch.keep(self.stopped)  # in case the process must be ended
        return flows

    def tableaux(self, start: Flows, pricing: Pricing) -> Iterator[Tableau]:
        """The tables of the distribution method, counted and shown."""
        for count, tableau in enumerate(tableaux(self.problem, start, pricing, self._anchor)):
            self.pivots = count
            self.show(self.working.tableau(count + 1, tableau, pricing))
            yield tableau

    def ranked(self, flows: Flows) -> RankedPlan:
        """Check that the plan is feasible, and rank it. Every reported plan passes through here."""
        problem = self.problem
        check_plan(Network(problem.costs, problem.supplies, problem.demands), flows)
        total = problem.ranked(flows)
        objective = coefficient(total.number)
        return RankedPlan(plan=problem.plan(flows), objective=objective, rank=total.rank)

    def stopped(self, stop: BaseException) -> TransportSolution:
        return self.answer(Status.UNDECIDED, reason=watch.stop_reason(stop), stopped=True)

    def answer(self, status: Status, **fields: Any) -> TransportSolution:
        problem, table = self.problem, self.table
        if (flows := self.flows) is not None:
            rows, columns = map(range, problem.shape)
            fields |= vars(self.ranked(flows))
            fields["variables"] = Values(Later(table.amounts, flows))
            if problem.excess > 0:
                fields["unused"] = tuple(flows.get((i, columns[-1]), ZERO) for i in rows)
            if problem.excess < 0:
                fields["unmet"] = tuple(flows.get((rows[-1], j), ZERO) for j in columns)
        return TransportSolution(
            status=status,
            index=str(problem.index or ""),
            maximize=table.maximize,
            sources=table.sources,
            destinations=table.destinations,
            start_method=self.options["start"] if self._start else "",
            start=self._start,
            pivots=self.pivots,
            notes=tuple(self.notes),
            steps=tuple(self._steps or ()),
            table=table,
            ranker=problem.index,
            model=TableModel(table),
            request=self.request,
            **fields,
        )
