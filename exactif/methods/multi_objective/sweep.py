"""The compromise for every γ in [0, 1]."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from flint import fmpq

from exactif import watch
from exactif.errors import InputError
from exactif.exact.rationals import rational
from exactif.exact.scalars import symbol
from exactif.exact.values import Values, changed
from exactif.methods.exact import solve_derived
from exactif.methods.multi_objective.aggregations import AGGREGATIONS
from exactif.methods.multi_objective.compromise import Negotiation
from exactif.methods.multi_objective.options import Options
from exactif.methods.request import Request
from exactif.model.model import Model
from exactif.results.blocks import Heading, Listing
from exactif.results.compromise import Compromise
from exactif.results.piecewise import Piece, PiecewiseSolution
from exactif.results.reduction import Stage
from exactif.results.solution import Solution
from exactif.status import Status

_GAMMA = "gamma"


def check_sweep(model: Model, options: Options) -> None:
    if _GAMMA not in options.aggregation.keys:
        users = ", ".join(name for name, each in AGGREGATIONS.items() if _GAMMA in each.keys)
        raise InputError(f"{options.aggregation.name} has no gamma to sweep; these have: {users}")
    if any(domain.integer for domain in model.variables.values()):
        raise InputError("a sweep of gamma cannot use integer variables")


def sweep(negotiation: Negotiation, options: Options, request: Request) -> PiecewiseSolution:
    """The compromise as a piecewise function of γ.

    γ is only in the costs, so between two breakpoints the set of optima does not change, and one
    value of γ gives the piece's point.
    """
    crisp = negotiation.programme(options.preferences._replace(gamma=symbol(_GAMMA)))
    crisp = crisp.over(request.parameters(crisp))
    first_stage = solve_derived(crisp, request)
    assert isinstance(first_stage, PiecewiseSolution) and first_stage.reduction
    reduction = negotiation.reduction(first_stage.reduction.stages)
    if not request.engine.follows_up:
        return first_stage.with_reduction(reduction)
    breaks_ties, shared = options.aggregation.breaks_ties, len(reduction.stages) - 1
    pieces, dominated = [], []
    follow_ups: list[Stage[Any]] = []
    for stretch in _with_lone_breakpoints(first_stage) if breaks_ties else first_stage.pieces:
        gamma = rational(sum(stretch.interval) / 2)
        there = _compromise(negotiation, options, gamma, stretch)
        pieces.append(_piece(stretch, there))
        if there.reduction:
            follow_ups += (*there.reduction.stages[shared:], *there.reduction.follow_ups)
        if isinstance(there, Compromise) and there.pareto_optimal is False:
            dominated.append(gamma)
    stopped = any(piece.status is Status.UNDECIDED for piece in pieces)
    answer = PiecewiseSolution(
        parameter=_GAMMA,
        pieces=tuple(pieces),
        stopped=stopped,
        steps=(Heading("The programme in gamma"), Listing(crisp)) if request.steps else (),
    ).mapped(lambda piece: piece)
    answer = changed(answer, notes=tuple(_pareto_note(answer, dominated)))
    finding = f"each piece has its compromise, and {'not ' * bool(dominated)}all are Pareto optimal"
    return answer.with_reduction(
        changed(reduction, follow_ups=follow_ups, finding=finding, proves_status=not stopped)
    )


def _with_lone_breakpoints(answer: PiecewiseSolution) -> Iterator[Piece]:
    """The pieces, with each closed end as a piece of its own.

    At a breakpoint more points tie, so the later stages may choose another one there.
    """
    for piece in answer.pieces:
        low, high = piece.interval
        if piece.closed[0]:
            yield changed(piece, interval=(low, low), closed=(True, True))
        if not piece.is_point:
            yield changed(piece, closed=(False, False))
            if piece.closed[1]:
                yield changed(piece, interval=(high, high), closed=(True, True))


def _compromise(
    negotiation: Negotiation, options: Options, gamma: fmpq, stretch: Piece
) -> Solution:
    if stretch.status is Status.UNDECIDED:
        return stretch
    try:
        answer = negotiation.compromise(options.preferences._replace(gamma=gamma))
        watch.checkpoint()
    except watch.STOPS as stop:
        return Solution(status=Status.UNDECIDED, reason=watch.stop_reason(stop))
    return Solution(status=Status.UNDECIDED, reason="interrupted") if answer.stopped else answer


def _piece(stretch: Piece, there: Solution) -> Piece:
    degrees = {**there.degrees.exact, "aggregate": stretch.exact_objective} if there.degrees else {}
    return Piece(
        status=there.status,
        reason=there.reason,
        objective=there.exact_objective,
        variables=there.variables,
        degrees=Values(degrees),
        interval=stretch.interval,
        closed=stretch.closed,
    )


def _pareto_note(answer: PiecewiseSolution, dominated: list[fmpq]) -> Iterator[str]:
    if dominated:
        values = ", ".join(map(str, dominated))
        yield f"These points are not Pareto optimal: those of the pieces with gamma = {values}."
    elif any(piece.variables for piece in answer.pieces):
        yield "Each point is proved to be Pareto optimal."
