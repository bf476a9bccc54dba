"""Solves a programme in one parameter. No segment is returned before the checker accepts it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

from flint import fmpq

from exactif import watch
from exactif.errors import InternalError
from exactif.exact.spans import Span
from exactif.lp.basis import Basis
from exactif.lp.certificate import CertificateError
from exactif.lp.parametric.checker import Checker
from exactif.lp.parametric.program import ParametricProgram
from exactif.lp.parametric.segment import Segment
from exactif.lp.parametric.sweep import Reached, sweep
from exactif.lp.solver import solve_fully
from exactif.status import Status


@dataclass(frozen=True)
class ParametricResult:
    segments: tuple[Segment, ...]
    """Segments that cover the range once. After a stop, the last one is undecided."""
    reason: str = ""
    """Why the work stopped early."""


def solve(
    program: ParametricProgram,
    observe: Callable[[Reached], None] | None = None,
    *,
    warm_start: bool = True,
) -> ParametricResult:
    """The checked answer over the whole range, or as far as it got at a time limit or Ctrl-C."""
    segments: list[Segment] = []

    def guide(point: fmpq) -> Basis | None:
        return solve_fully(program.at(point), warm_start=warm_start).basis

    try:
        checker = Checker(program)
        for reached in sweep(program, guide):
            checker.check(reached.segment)
            if observe:
                observe(reached)
            segments.append(reached.segment)
            _prefer_one_optimum(checker, segments)
            watch.checkpoint(f"{len(segments):,} intervals proved")
        checker.check_cover([segment.span for segment in segments])
    except CertificateError as error:
        raise InternalError(f"the solver's answer failed its check: {error}") from error
    except watch.STOPS as stop:
        if rest := _rest(program.span, segments):
            return ParametricResult(
                (*segments, Segment(rest, Status.UNDECIDED)), watch.stop_reason(stop)
            )
    return ParametricResult(tuple(segments))


def _prefer_one_optimum(checker: Checker, segments: list[Segment]) -> None:
    """Where there are several optima, let the newest segment and those before it share one."""
    if len(segments) > 1 and (adopted := _adopting(checker, segments[-1], segments[-2])):
        segments[-1] = adopted
        return
    earlier: list[Segment] = []
    for segment in reversed(segments[:-1]):
        if not (adopted := _adopting(checker, segment, segments[-1])):
            if earlier and segment.values == segments[-2].values:
                return  # it would only move a breakpoint, or add one
            break
        earlier.append(adopted)
    segments[-1 - len(earlier) : -1] = earlier[::-1]


def _adopting(checker: Checker, segment: Segment, neighbour: Segment) -> Segment | None:
    """The segment with its neighbour's optimum in place of its own, if that is optimal on it."""
    if not segment.status is neighbour.status is Status.OPTIMAL:
        return None
    if segment.span.point is None and segment.objective != neighbour.objective:
        return None
    adopted = replace(segment, objective=neighbour.objective, values=neighbour.values)
    if adopted != segment:
        try:
            checker.check(adopted)
        except CertificateError:
            return None
    return adopted


def _rest(whole: Span, segments: list[Segment]) -> Span | None:
    if not segments:
        return whole
    last = segments[-1].span
    if last.ends_with(whole):
        return None
    return Span(last.high, whole.high, (not last.closed[1], whole.closed[1]))
