"""Crisp models with several parameters: the regions of their box, or one parameter at a time."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from exactif import watch
from exactif.exact.values import NO_VALUES, Later, Values, changed
from exactif.lp.regions import program as engine
from exactif.lp.regions.walk import Visit
from exactif.methods import parametric
from exactif.methods.crisp import own_quantities
from exactif.methods.parametric.pace import Pace
from exactif.methods.parametric.translation import held_symbols
from exactif.methods.regions.formulas import Speller
from exactif.methods.regions.steps import Trace
from exactif.methods.regions.translation import NotLinearError, to_box_program
from exactif.methods.request import Request
from exactif.model.model import Model
from exactif.results.interim import lacking
from exactif.results.reduction import Reduction
from exactif.results.regions import Region, RegionsSolution, undecided_rest
from exactif.results.solution import Answer

_MOST_KEPT = 20


def solve(model: Model, request: Request) -> Answer:
    """The answer as a function of the parameters to which the request's point gives no value.

    If the point gives every parameter a value, they all vary; or only one does, if the model is not
    linear in them.
    """
    names = model.parameter_names
    unheld = [name for name in names if name not in request.reference]
    if len(unheld) == 1:
        return parametric.solve(model, request, unheld[0])
    try:
        return _regions(model, request, unheld or names)
    except NotLinearError as error:
        if unheld:
            raise
        listed = (name for name in names if name in request.listed)
        return parametric.solve(model, request, next(listed, error.simplest))


def _regions(model: Model, request: Request, varying: Sequence[str]) -> RegionsSolution:
    given = held_symbols(model, varying, request.reference)
    held = model.subs(given.exact) if given else model
    program = to_box_program(held)
    speller = Speller(held, program)
    trace = Trace(held, program, speller)
    pace = Pace(speller.whole)

    def observe(visit: Visit, cell: engine.Cell) -> None:
        pace.add(cell)
        if request.steps:
            trace.add(visit, cell)

    stage = request.engine.regions(model, given, program, observe)
    found, reason = stage.outcome.partition.regions, stage.outcome.reason
    with watch.overtime():
        regions = tuple(_region(speller, each) for each in found)
        answer = RegionsSolution(parameters=held.parameters, regions=regions, given=given)
        if reason:
            rest = undecided_rest(held.parameters, reason, regions)
            answer = changed(answer, regions=(*regions, rest), stopped=True)
    if len(regions) > _MOST_KEPT:
        watch.keep(partial(_first_regions, answer))
    if request.steps and not reason:
        answer = changed(answer, steps=tuple(trace.blocks(found)))
    return answer.with_reduction(Reduction((stage,), own_quantities(model)))


def _first_regions(answer: RegionsSolution, stop: BaseException) -> RegionsSolution:
    """What to show if there turns out to be no time to write all the regions, as after Ctrl-C."""
    first = [changed(region, variables=NO_VALUES) for region in answer.regions[:_MOST_KEPT]]
    rest = undecided_rest(answer.parameters, watch.stop_reason(stop), first)
    return lacking(changed(answer, regions=(*first, rest)), "the variables' values", stop)


def _region(speller: Speller, found: engine.Region) -> Region:
    """The solver's region as a result. Each formula is built when first read, as SymPy is slow."""
    conditions = Later(speller.conditions, found.conditions)
    region = Region(status=found.status, conditions=conditions)  # type: ignore[arg-type]
    if not found.cells:
        return region
    return changed(
        region,
        objective=Later(speller.objective, found),
        variables=Values(Later(speller.variables, found.cells[0].values)),
    )
