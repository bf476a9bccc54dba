"""`exactif solve`, `exactif check` and `exactif feasible`."""

from __future__ import annotations

from functools import partial
from typing import Annotated, Any

import exactif
from exactif.cli import options
from exactif.cli.arguments import Argument, Option
from exactif.exact.settings import Settings
from exactif.methods.registry import described
from exactif.read.example_methods import example_method
from exactif.read.expressions.notation import takes_number
from exactif.results.interim import followed_by

ModelFile = Annotated[
    str, Argument(metavar="MODEL", help="An .iflp, .mps, .lp or .json file, or an example.")
]

EPILOGS = {"solve": f"methods, with their options for --set:\n{described()}"}


@takes_number
def solve(
    model: ModelFile,
    method: Annotated[
        str | None,
        Option(metavar="NAME", help="See below. By default exact, or if-simplex for IF data."),
    ] = None,
    assignments: options.Set = None,
    definition: options.Definition = None,
    sweep: options.Sweep = None,
    steps: options.Steps = False,
    at: Annotated[
        list[str] | None,
        Option(metavar="POINTS", help="Evaluate at r=0,1/4,1 or at a=2,b=3; repeatable."),
    ] = None,
    claimed: options.Claimed = None,
    certificate: options.Certificate = None,
    write_model: options.WriteModel = None,
    plot: options.Plot = None,
    figure: Annotated[
        str | None,
        Option(
            metavar="NAME",
            help="The figure: optimum, front, map, region, membership, values or belief.",
        ),
    ] = None,
    time_limit: options.TimeLimit = None,
    lenient: options.Lenient = False,
    number: options.Number = None,
    encoding: options.Encoding = None,
    sheet: options.Sheet = None,
) -> Any:
    """Solve a crisp, parametric or IF linear programme exactly."""
    loaded = exactif.load_model(model, lenient=lenient, encoding=encoding, sheet=sheet)
    answer = exactif.solve(
        loaded,
        example_method(model) if method is None else method,
        settings=options.settings(assignments),
        sweep=sweep,
        steps=steps,
        at=",".join(at) if at else None,
        claimed=claimed,
        time_limit=time_limit,
        index=definition and exactif.define_index(definition),
    )
    if write_model or certificate:
        solved = answer.model if answer.request and answer.request.fixed else loaded
        answer = followed_by(answer, "its files", options.save, write_model, certificate, solved)
    if plot and not answer.stopped:
        answer = followed_by(answer, "its plot", partial(exactif.plot, figure=figure), plot)
    return answer


@takes_number
def check(
    model: ModelFile,
    proof: Annotated[
        str, Argument(metavar="CERTIFICATE", help="A file from exactif solve --certificate.")
    ],
    time_limit: options.TimeLimit = None,
    lenient: options.Lenient = False,
    number: options.Number = None,
    encoding: options.Encoding = None,
    sheet: options.Sheet = None,
) -> Any:
    """Check a certificate against its model. Exits with 1 if it fails."""
    loaded = exactif.load_model(model, lenient=lenient, encoding=encoding, sheet=sheet)
    return exactif.check(loaded, proof, time_limit=time_limit)


def feasible(
    model: ModelFile,
    point: Annotated[
        str, Argument(metavar="POINT", help='Every variable, such as "x1=(2,3,4; 2,3,5), x2=0".')
    ],
    assignments: Annotated[
        list[str] | None,
        Option("--set", metavar="f=WEIGHT", help="The magnitude's weight, as a function of r."),
    ] = None,
    time_limit: options.TimeLimit = None,
    lenient: options.Lenient = False,
    number: options.Number = None,
    encoding: options.Encoding = None,
    sheet: options.Sheet = None,
) -> Any:
    """Test an IF point against a model, by magnitudes. Exits with 1 if it is not feasible."""
    from exactif.api.comparing import load_for_claim

    loaded = load_for_claim(
        model, point, lenient=lenient, encoding=encoding, sheet=sheet, number=number
    )
    settings = Settings(options.settings(assignments))
    settings.allow_only(["f"], "feasible")
    weight = settings.given.get("f")
    return exactif.feasible(loaded, point, f=weight, time_limit=time_limit)
