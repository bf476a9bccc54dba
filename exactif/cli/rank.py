"""`exactif rank` and `exactif derive`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated, Any

import exactif
from exactif.cli import options
from exactif.cli.arguments import Argument, Option
from exactif.errors import InputError
from exactif.indices.registry import INDICES, built_in
from exactif.results.interim import followed_by

_INDEX_LIST = "indices:" + "".join(
    f"\n  {x.name}: {x.summary}." + (f" Options: {', '.join(x.keys)}." if x.keys else "")
    for x in INDICES.values()
)
EPILOGS = {"rank": _INDEX_LIST, "derive": _INDEX_LIST}

Sides = Annotated[
    str | None,
    Option(metavar="FUNCTIONS", help='Bend the sides: "t^2", a left and a right, or all four.'),
]
Assume = Annotated[
    list[str] | None,
    Option(metavar="CONDITION", help='What is known of the symbols, as "a < b"; repeatable.'),
]


def rank(
    numbers: Annotated[
        list[str] | None,
        Argument(
            metavar="NUMBER", help='Such as "(4,5,6; 4,5,7)", -3, "B=(1,2,4)" or "<0.5,0.3>".'
        ),
    ] = None,
    index: Annotated[
        list[str] | None,
        Option(metavar="NAME[,NAME...]", help="See below. By default all, side by side."),
    ] = None,
    definition: options.Definition = None,
    file: Annotated[
        str | None,
        Option(metavar="FILE", help="Read the numbers from text, CSV or a workbook."),
    ] = None,
    assignments: options.Set = None,
    sweep: options.Sweep = None,
    assume: Assume = None,
    sides: Sides = None,
    steps: options.Steps = False,
    plot: options.Plot = None,
    time_limit: options.TimeLimit = None,
    lenient: options.Lenient = False,
    number: options.Number = None,
    encoding: options.Encoding = None,
    sheet: options.Sheet = None,
) -> Any:
    """Put IF numbers in order, by one index or several."""
    _check_numbers(numbers or [], file)
    indices: list[Any] = [",".join(index)] if index else []
    indices += [] if definition is None else [exactif.define_index(definition)]
    result = exactif.rank(
        numbers or Path(file or ""),
        indices[0] if len(indices) == 1 else indices or "all",
        settings=options.settings(assignments),
        sweep=sweep,
        assume=assume,
        sides=sides,
        steps=steps,
        time_limit=time_limit,
        lenient=lenient,
        number=number,
        encoding=encoding,
        sheet=sheet,
    )
    if plot:
        drawn = getattr(result, "rankings", [result])[0].by_label()
        return followed_by(result, "its plot", lambda _: exactif.plot(drawn, plot))
    return result


def _check_numbers(numbers: list[str], file: str | None) -> None:
    for number in numbers:
        if built_in(number):
            raise InputError(f"{number} is an index, not a number; write --index {number}")
    if bool(numbers) == bool(file):
        raise InputError("give either the numbers or --file FILE")


def derive(
    index: Annotated[str | None, Argument(metavar="INDEX", help="See below.")] = None,
    definition: options.Definition = None,
    shape: Annotated[
        str,
        Option(metavar="NAME", help="triangular, trapezoidal, pentagonal, hexagonal or octagonal."),
    ] = "triangular",
    generalized: Annotated[
        bool, Option("--generalized", "--generalised", help="With the heights w and u.")
    ] = False,
    sides: Sides = None,
    assignments: options.Set = None,
    assume: Assume = None,
    steps: options.Steps = False,
    time_limit: options.TimeLimit = None,
) -> Any:
    """Derive the closed form of an index from its integral."""
    if (index is None) == (definition is None):
        raise InputError(f"give either --definition EXPRESSION or an index: {', '.join(INDICES)}")
    return exactif.derive(
        index or exactif.define_index(definition),
        shape,
        generalized=generalized,
        sides=sides,
        settings=options.settings(assignments),
        assume=assume,
        steps=steps,
        time_limit=time_limit,
    )
