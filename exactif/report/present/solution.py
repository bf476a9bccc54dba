"""Solutions, and the parts that every answer of `solve` shares."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING

from exactif.exact.scalars import written_name
from exactif.exact.values import Values, stored
from exactif.results.blocks import Block, Cell, Equation, Fact, Interval, Name, Paragraph, Table
from exactif.results.solution import (
    Answer,
    ClaimCheck,
    Evaluation,
    Solution,
    Summary,
    objective_name,
)
from exactif.status import Status

if TYPE_CHECKING:
    from exactif.results.goals import GoalsSolution
    from exactif.results.ranked import RankedSolution


def present(solution: Solution, *additions: Block) -> Iterator[Block]:
    """The blocks of a solution. `additions` are what its kind shows after the point."""
    yield from headline(solution)
    yield from additions
    if solution.other_optima:
        yield Paragraph("Other optimal points exist.")
    yield from sensitivity("Constraint", "Dual", solution.duals, solution.rhs_ranges)
    yield from sensitivity("Variable", "Reduced cost", solution.reduced_costs, solution.cost_ranges)
    yield from extras(solution)


def present_goals(solution: GoalsSolution) -> Iterator[Block]:
    return present(solution, *equations(solution.objectives))


def present_ranked(solution: RankedSolution) -> Iterator[Block]:
    """The blocks of a ranked solution: its rank as the objective, then its IF value."""
    return present(solution, Fact("Fuzzy objective", solution.fuzzy_objective))


def headline(solution: Solution) -> Iterator[Block]:
    """The status, the objective, the degrees and the variables."""
    yield Fact("Status", solution.status.value)
    if solution.reason:
        yield Fact("Reason", solution.reason)
    if (bound := stored(solution, "bound")) is not None:
        yield Fact("Bound", bound)
    if solution.exact_objective is not None:
        yield Equation(Name(objective_name(solution.variables)), solution.exact_objective)
    yield from equations(solution.degrees, solution.variables)


def equations(*groups: Values) -> Iterator[Block]:
    return (Equation(Name(name), x) for values in groups for name, x in values.exact.items())


def extras(answer: Answer) -> Iterator[Block]:
    """What `at` and `claimed` add to any answer."""
    if answer.evaluations:
        yield _evaluations(answer.evaluations)
    yield from claim_blocks(answer.claim)


def claim_blocks(claim: ClaimCheck | None) -> Iterator[Block]:
    if claim:
        yield Paragraph(f"The claimed answer is {claim.verdict}: {claim.reason}")


def sensitivity(title: str, rate: str, rates: Values, ranges: Values) -> Iterator[Block]:
    """A table of duals or reduced costs: all of them with `ranges`, else those that are not 0."""
    if ranges:
        rows = [(Name(k), x, Interval(*ranges.exact[k])) for k, x in rates.exact.items()]
        span = "Range of the " + ("cost" if title == "Variable" else "right-hand side")
        yield Table((title, rate, span), tuple(rows))
    elif binding := tuple((Name(name), x) for name, x in rates.exact.items() if x != 0):
        yield Table((title, rate), binding)


def summary_table(
    stubs: Sequence[Cell], rows: Sequence[Summary], shown: Callable[[Cell], Cell] = lambda x: x
) -> Table:
    """A row for each answer, whose `where` holds a cell for each of the first headings, `stubs`.

    A column that says nothing is left out. `shown` prepares each value.
    """
    degrees = list(dict.fromkeys(name for row in rows for name in row.degrees))
    variables = list(dict.fromkeys(name for row in rows for name in row.variables))
    shows_status = any(row.status is not Status.OPTIMAL for row in rows)
    shows_objective = any(row.objective is not None for row in rows)

    def cells(row: Summary) -> tuple[Cell, ...]:
        values = (*map(row.degrees.exact.get, degrees), *map(row.variables.exact.get, variables))
        objective = [shown(row.objective)] * shows_objective
        return (*row.where, *[row.status.value] * shows_status, *objective, *map(shown, values))

    middle = (*["Status"] * shows_status, *[Name(objective_name(variables))] * shows_objective)
    header = (*stubs, *middle, *map(Name, degrees + variables))
    return Table(header, tuple(map(cells, rows)), stub_columns=len(stubs))


def _evaluations(points: Sequence[Evaluation]) -> Table:
    rows = [
        Summary(
            tuple(x.point.exact.values()), x.status, stored(x, "objective"), x.degrees, x.variables
        )
        for x in points
    ]
    return summary_table([Name(written_name(x)) for x in points[0].point], rows)
