"""`exactif transport`."""

from __future__ import annotations

from typing import Annotated, Any

import exactif
from exactif.cli import options
from exactif.cli.arguments import Argument, Option
from exactif.errors import InputError
from exactif.indices.registry import INDICES
from exactif.read.expressions.notation import takes_number
from exactif.results.interim import followed_by

EPILOGS = {
    "transport": "\n\n".join(
        (
            "TABLE has a header of destinations ending in Supply, a row for each source with its "
            "name first, and a last row Demand. A cost is any number; - or M forbids a route.",
            "Options for --set: start=max-min|north-west|least-cost|vogel; improve=true to go on "
            "to better neighbouring plans; amounts=rank for IF supplies and demands; anchor and "
            "delta for the first potential; and those of the index.",
            f"Indices: {', '.join(INDICES)}.",
        )
    )
}


@takes_number
def transport(
    table: Annotated[str, Argument(metavar="TABLE", help="A .csv, .tsv or .xlsx file.")],
    index: Annotated[
        str | None, Option(metavar="NAME", help="What ranks the totals. By default centroid.")
    ] = None,
    definition: options.Definition = None,
    assignments: options.Set = None,
    maximize: Annotated[bool, Option(help="The entries are profits.")] = False,
    assignment: Annotated[bool, Option(help="TABLE holds costs alone; every amount is 1.")] = False,
    steps: options.Steps = False,
    claimed: Annotated[
        str | None, Option(metavar="PLAN", help='Judge a printed plan, such as "x12=25, x21=30".')
    ] = None,
    certificate: options.Certificate = None,
    write_model: options.WriteModel = None,
    plot: options.Plot = None,
    time_limit: options.TimeLimit = None,
    lenient: options.Lenient = False,
    number: options.Number = None,
    encoding: options.Encoding = None,
    sheet: options.Sheet = None,
) -> Any:
    """Solve a transportation problem with crisp or IF costs exactly."""
    if index and definition:
        raise InputError("give --index or --definition, not both")
    solution = exactif.transport(
        exactif.load_table(
            table, lenient=lenient, encoding=encoding, sheet=sheet, assignment=assignment
        ),
        exactif.define_index(definition) if definition else index,
        maximize=maximize,
        settings=options.settings(assignments),
        steps=steps,
        claimed=claimed,
        time_limit=time_limit,
    )
    if write_model or certificate:
        solution = followed_by(solution, "its files", options.save, write_model, certificate)
    if plot and not solution.stopped:
        solution = followed_by(solution, "its plot", exactif.plot, plot)
    return solution
