"""A quotient as the objective, over the range of one parameter, by parametric programmes."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from exactif.exact.rational_functions import RationalFunction
from exactif.exact.scalars import symbol
from exactif.exact.spans import Span
from exactif.exact.values import changed
from exactif.lp.parametric.pieces import clipped, cut_at_zeros, merged
from exactif.lp.parametric.segment import Segment, Vector
from exactif.lp.parametric.solver import ParametricResult
from exactif.methods.engine import Engine
from exactif.methods.parametric import piecewise
from exactif.methods.parametric.translation import held_symbols
from exactif.methods.ratios import programmes
from exactif.methods.request import Request
from exactif.model.model import Model
from exactif.results.blocks import Block, Heading, Listing
from exactif.results.piecewise import PiecewiseSolution
from exactif.results.reduction import Reduction, Stage
from exactif.status import Status

_UNDEFINED = "the denominator is 0 at some feasible point, or a coefficient has a pole"


def solve(model: Model, request: Request) -> PiecewiseSolution:
    (name,) = model.parameter_names
    given = held_symbols(model, [name], request.reference)
    work = Sweep(request.engine)
    segments = work.quotient(model.subs(given.exact) if given else model)
    answer = piecewise(name, list(model.variables), segments, work.reason)
    pieces = (
        changed(piece, reason=_UNDEFINED) if piece.status is Status.UNDEFINED else piece
        for piece in answer.pieces
    )
    steps = (*work.steps, Heading("Answer")) if request.steps else ()
    reduction = Reduction(tuple(work.stages.values()), has_crisp_model=False)
    return changed(answer, pieces=tuple(pieces), given=given, steps=steps).with_reduction(reduction)


class Sweep:
    """Solves each programme once, over the whole range, and keeps it as a stage."""

    def __init__(self, engine: Engine) -> None:
        self.stages: dict[Model, Stage[ParametricResult]] = {}
        self.steps: list[Block] = []
        self.reason = ""
        """Why the work stopped, if it did."""
        self._engine = engine

    def quotient(self, model: Model) -> list[Segment]:
        """The answer for the model's objective. An unattained bound stands as the objective."""
        objective = model.objectives[0]
        negated = model.replacing(objectives=(programmes.with_signs_reversed(objective),))
        assert model.parameter is not None
        whole = Span(*model.parameter.exact_ends, model.parameter.closed)
        return merged(self._where_positive([model, negated], whole))

    def _where_positive(self, forms: Sequence[Model], within: Span) -> Iterator[Segment]:
        """Solve each part of the span by the first of `forms` with a positive denominator there."""
        model, *others = forms
        lowest = programmes.extreme_denominator(model, model.objectives[0], maximize=False)
        for part in self._parts("The lowest denominator", lowest, within, lambda x: x.objective):
            if part.status not in (Status.OPTIMAL, Status.UNBOUNDED):
                yield part
            elif part.objective is not None and part.objective.sign_at(part.span.inside) > 0:
                yield from self._optima(model, part.span)
            elif others:
                yield from self._where_positive(others, part.span)
            else:
                yield Segment(part.span, Status.UNDEFINED)

    def _optima(self, model: Model, within: Span) -> Iterator[Segment]:
        width, title = (
            len(model.variables),
            "Each variable times t, which is 1 over the denominator",
        )
        scaled = programmes.homogeneous(model)
        for part in self._parts(title, scaled, within, lambda x: x.values[width]):
            if part.objective is None:
                yield part
            elif part.values[width].sign_at(part.span.inside):
                numerators = dict(part.values.numerators)
                scale = numerators.pop(width)
                yield replace(part, values=Vector.of(numerators, scale))
            else:
                yield from self._attaining(model, part.span, part.objective)

    def _attaining(self, model: Model, within: Span, bound: RationalFunction) -> Iterator[Segment]:
        """Where a direction gives the bound, find whether some point attains that bound too."""
        crisp = programmes.against(model, bound.to_sympy(symbol(model.parameter_names[0])))

        def gap(part: Segment) -> RationalFunction | None:
            return None if part.objective is None else part.objective - bound

        for part in self._parts("The points against the bound", crisp, within, gap):
            if (missing := gap(part)) is None:
                yield part
            elif missing.sign_at(part.span.inside):
                yield Segment(part.span, Status.UNATTAINED, bound)
            else:
                yield replace(part, objective=bound)

    def _parts(
        self,
        title: str,
        crisp: Model,
        within: Span,
        watched: Callable[[Segment], RationalFunction | None],
    ) -> Iterator[Segment]:
        """The programme's answer within the span, cut where the watched function is 0."""
        if crisp not in self.stages and self.reason:
            yield Segment(within, Status.UNDECIDED)
            return
        if crisp not in self.stages:
            self.stages[crisp] = self._engine.parametric(crisp)
            self.reason = self.stages[crisp].outcome.reason
            self.steps += [Heading(title), Listing(crisp)]
        for segment in clipped(merged(self.stages[crisp].outcome.segments), within):
            yield from cut_at_zeros(segment, watched(segment))
