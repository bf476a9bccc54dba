"""Transport tables and plans."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from exactif.exact.values import stored
from exactif.model.transport import Grid, TransportTable
from exactif.report.present.solution import claim_blocks
from exactif.results.blocks import (
    Block,
    Cell,
    Equation,
    Fact,
    Heading,
    Name,
    Paragraph,
    Table,
    listed,
)
from exactif.results.transport import RankedPlan, TransportSolution

_WIDEST_GRID = 12
"""With more destinations than this, a plan is shorter as a list of its routes."""


def present_table(table: TransportTable) -> Iterator[Block]:
    """The table in the layout in which it is read, so that its CSV loads again."""
    rows = (
        (source, *("-" if cost is None else cost for cost in costs), supply)
        for source, costs, supply in zip(
            table.sources, table.exact_costs, table.exact_supplies, strict=True
        )
    )
    demands = ("Demand", *table.exact_demands, None)
    yield Table((None, *table.destinations, "Supply"), (*rows, demands), footer_rows=1)


def present(solution: TransportSolution) -> Iterator[Block]:
    if solution.steps:
        yield Heading("Result")
    yield Fact("Status", solution.status.value)
    if solution.reason:
        yield Fact("Reason", solution.reason)
    if solution.exact_plan:
        if solution.index:
            yield Fact("Index", solution.index)
        yield Equation(Name("Z"), solution.exact_objective)
        if solution.index:
            yield Equation(Name("Rank"), solution.exact_rank)
        yield _plan(solution, solution.exact_plan)
        yield from _left_over("Unused supply", solution.sources, stored(solution, "unused"))
        yield from _left_over("Unmet demand", solution.destinations, stored(solution, "unmet"))
    if solution.start:
        yield from _start(solution, solution.start)
    if solution.neighbour:
        yield Heading("A better neighbour")
        yield Equation(Name("Z"), stored(solution.neighbour, "objective"))
        yield Equation(Name("Rank"), stored(solution.neighbour, "rank"))
        yield _plan(solution, stored(solution.neighbour, "plan"))
    yield from claim_blocks(solution.claim)


def _plan(solution: TransportSolution, plan: Grid) -> Table:
    rows = zip(solution.sources, plan, strict=True)
    if len(solution.destinations) <= _WIDEST_GRID:
        return Table((None, *solution.destinations), tuple((name, *row) for name, row in rows))
    routes = (
        (source, destination, amount)
        for source, row in rows
        for destination, amount in zip(solution.destinations, row, strict=True)
        if amount
    )
    return Table(("From", "To", "Amount"), tuple(routes))


def _left_over(label: str, names: Sequence[str], amounts: Sequence[Cell]) -> Iterator[Block]:
    if items := [(x, f" at {name}") for name, x in zip(names, amounts, strict=False) if x]:
        yield Fact(label, listed(items))


def _start(solution: TransportSolution, start: RankedPlan) -> Iterator[Block]:
    pivots = solution.pivots
    loops = "" if pivots is None else f"; {pivots:,} loop{'' if pivots == 1 else 's'} followed"
    rank = stored(start, "rank")
    measure = "rank" if solution.index else "total"
    yield Paragraph((f"The start ({solution.start_method}) has {measure} ", rank, f"{loops}."))
