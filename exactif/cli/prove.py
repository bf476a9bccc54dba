"""`exactif prove` and `exactif audit`."""

from __future__ import annotations

from typing import Annotated, Any

import exactif
from exactif.cli import options
from exactif.cli.arguments import Argument, Option
from exactif.errors import InputError
from exactif.exact.settings import Settings, setting_name
from exactif.indices.registry import unset
from exactif.read.expressions.notation import takes_number


@takes_number
def prove(
    statement: Annotated[
        str | None, Argument(metavar="STATEMENT", help='Such as "(a + b)/2 >= sqrt(a*b)".')
    ] = None,
    assume: Annotated[
        list[str] | None, Option(metavar="CONDITION", help='Such as "a >= 0"; repeatable.')
    ] = None,
    let: Annotated[
        list[str] | None,
        Option(metavar="NAME=VALUE", help='Such as "A=(a,b,c)" or "f(x)=x^2"; repeatable.'),
    ] = None,
    assignments: options.Set = None,
    index: Annotated[
        str | None, Option(metavar="NAME", help="Check the properties of this index instead.")
    ] = None,
    definition: options.Definition = None,
    shape: Annotated[
        str, Option(metavar="NAME", help="For properties: the numbers' shape, as for derive.")
    ] = "trapezoidal",
    generalized: Annotated[bool, Option(help="For properties: numbers with any heights.")] = False,
    time_limit: Annotated[
        float, Option(metavar="SECONDS", help="Answer undecided after this long.")
    ] = 30,
    lenient: options.Lenient = False,
    steps: options.Steps = False,
    number: options.Number = None,
) -> Any:
    """Prove or refute a statement, or the properties of a ranking index.

    Exits with 1 if the statement is refuted, and with 3 if undecided. With both a statement and
    --index or --definition, the statement calls that index I.
    """
    if index and definition:
        raise InputError("give --index or --definition, not both")
    chosen = exactif.define_index(definition) if definition else index and unset(index)
    settings = options.settings(assignments)
    for key, value in options.pairs(assignments):
        if Settings(settings).given[setting_name(key)].strip() != value.strip():
            raise InputError(f"{key.strip()} is set twice, to different values")
    if statement is not None:
        names = _definitions(let)
        if chosen and names.setdefault("I", chosen) is not chosen:
            raise InputError("I is defined twice: by --let, and as the index")
        return exactif.prove(
            statement,
            assume,
            let=names,
            settings=settings,
            time_limit=time_limit,
            lenient=lenient,
            steps=steps,
        )
    if not chosen:
        raise InputError("give a statement, or --index or --definition to check an index")
    if assume or let:
        raise InputError("--assume and --let need a statement")
    return exactif.index_properties(
        chosen,
        shape=shape,
        generalized=generalized,
        settings=settings,
        time_limit=time_limit,
        steps=steps,
    )


def _definitions(given: list[str] | None) -> dict[str, Any]:
    definitions: dict[str, Any] = {}
    for name, value in options.pairs(given, "--let takes NAME=VALUE"):
        if definitions.setdefault(name, value) != value:
            raise InputError(f"{name.strip()} is defined twice")
    return definitions


def audit(
    paths: Annotated[list[str], Argument(metavar="PATH", help="Audit files, or folders of them.")],
    jobs: Annotated[int, Option(metavar="N", help="Check N claims at once.")] = 1,
    findings: Annotated[bool, Option(help="Leave out the claims that stand as printed.")] = False,
    time_limit: Annotated[float, Option(metavar="SECONDS", help="The limit for each claim.")] = 60,
) -> Any:
    """Check the claims of papers. The files are Python, and are run.

    Exits with 1 if a verdict differs from the recorded one.
    """
    report = exactif.audit(paths, jobs=jobs, time_limit=time_limit)
    return report.findings() if findings else report
