"""Crisp models with a parameter: the optimum as an exact piecewise function of it."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from exactif import watch
from exactif.exact.rational_functions import RationalFunction
from exactif.exact.scalars import Scalar, symbol
from exactif.exact.spans import Span
from exactif.exact.values import Later, Values, changed
from exactif.lp.parametric.pieces import merged
from exactif.lp.parametric.segment import Segment, Vector
from exactif.lp.parametric.sweep import Reached
from exactif.methods.crisp import own_quantities
from exactif.methods.parametric.pace import Pace
from exactif.methods.parametric.steps import Trace
from exactif.methods.parametric.translation import held_symbols
from exactif.methods.request import Request
from exactif.model.model import Model
from exactif.results.interim import lacking
from exactif.results.piecewise import Piece, PiecewiseSolution
from exactif.results.reduction import Reduction
from exactif.status import Status


def solve(model: Model, request: Request, name: str) -> PiecewiseSolution:
    """The answer over the range of the parameter `name`. The request fixes all other symbols."""
    given = held_symbols(model, [name], request.reference)
    trace, variables = Trace(model, name), list(model.variables)
    pace = Pace(lambda segment: _piece(segment, symbol(name), variables, "").variables.exact)

    def observe(found: Reached) -> None:
        pace.add(found.segment)
        if request.steps:
            trace.add(found)

    warm_start = request.option("warm_start")
    stage = request.engine.parametric(model, given, observe=observe, warm_start=warm_start)
    with watch.overtime():
        segments, reason = merged(stage.outcome.segments), stage.outcome.reason
        if reason and pace.count > 1:  # after Ctrl-C, there may be time only for the optima
            watch.keep(partial(_optima_alone, name, given, segments, reason))
        answer = piecewise(name, variables, segments, reason)
    answer = changed(answer, given=given, steps=tuple(trace.blocks))
    return answer.with_reduction(Reduction((stage,), own_quantities(model)))


def _optima_alone(
    parameter: str, given: Values, segments: Sequence[Segment], reason: str, stop: BaseException
) -> PiecewiseSolution:
    brief = changed(piecewise(parameter, [], segments, reason), given=given)
    return lacking(brief, "the variables' values", stop)


def piecewise(
    parameter: str, variables: Sequence[str], segments: Sequence[Segment], reason: str
) -> PiecewiseSolution:
    """The segments under the model's names, in SymPy. `reason` is why some are undecided."""
    pieces = (_piece(segment, symbol(parameter), variables, reason) for segment in segments)
    return PiecewiseSolution(parameter=parameter, pieces=tuple(pieces), stopped=bool(reason))


def _piece(segment: Segment, parameter: Scalar, variables: Sequence[str], reason: str) -> Piece:
    """The segment as a `Piece`. Each formula is built when first read, since SymPy is slow."""
    piece = Piece(status=segment.status, interval=segment.span.ends, closed=segment.span.closed)
    if segment.objective is None:
        return changed(piece, reason=reason if segment.status is Status.UNDECIDED else "")
    objective = Later(_formula, segment.objective, segment.span, parameter)
    if segment.status is Status.UNATTAINED:
        return changed(piece, bound=objective)
    values = Later(_formulas, variables, segment.values, segment.span, parameter)
    return changed(piece, objective=objective, variables=Values(values))


def _formula(function: RationalFunction, span: Span, parameter: Scalar) -> Scalar:
    return function.to_sympy(parameter) if span.point is None else function.at(span.point)


def _formulas(names: Sequence[str], vector: Vector, span: Span, parameter: Scalar) -> Values:
    return Values((name, _formula(vector[j], span, parameter)) for j, name in enumerate(names))
