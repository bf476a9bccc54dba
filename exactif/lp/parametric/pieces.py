"""Segments as the pieces of an answer: merged, cut up, and as the envelope of two answers.

Only the status, the objective and the optimum of these segments mean anything; proofs are dropped.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from exactif.exact.algebraic import real_roots
from exactif.exact.rational_functions import RationalFunction
from exactif.exact.spans import Span
from exactif.lp.parametric.segment import NO_VECTOR, Segment
from exactif.status import Status

_WORTH = {Status.INFEASIBLE: -1, Status.OPTIMAL: 0, Status.UNBOUNDED: 1}


def merged(segments: Iterable[Segment]) -> list[Segment]:
    """One segment for each run of neighbours with the same answer."""
    pieces: list[Segment] = []
    for segment in segments:
        span = (
            pieces.pop().span.joined(segment.span) if _continues(pieces, segment) else segment.span
        )
        values = segment.values if segment.status is Status.OPTIMAL else NO_VECTOR
        pieces.append(Segment(span, segment.status, segment.objective, values))
    return pieces


def _continues(pieces: Sequence[Segment], segment: Segment) -> bool:
    if not pieces or (last := pieces[-1]).status is not segment.status:
        return False
    same_optimum = (last.objective, last.values) == (segment.objective, segment.values)
    return same_optimum or segment.objective is None


def clipped(segments: Iterable[Segment], within: Span) -> Iterator[Segment]:
    """The parts of the segments that lie inside the span."""
    for segment in segments:
        if span := segment.span.shared_with(within):
            yield replace(segment, span=span)


def cut_at_zeros(segment: Segment, function: RationalFunction | None) -> Iterator[Segment]:
    """The segment in parts, on each of which the function has one sign."""
    if not function:
        return iter([segment])
    return (replace(segment, span=part) for part in _cells(segment.span, function))


def _cells(span: Span, function: RationalFunction | None) -> Iterator[Span]:
    """The span as points and open intervals, on each of which the function has one sign."""
    if not function or span.point is not None:
        return span.cut_at(())
    return span.cut_at(real_roots(function.numerator, span.low, span.high))


def envelope(
    first: Sequence[Segment], second: Sequence[Segment], *, maximize: bool, best: bool
) -> list[Segment]:
    """At each point of their one range, the better or the worse of two programmes' answers.

    Infeasible is worse than any optimum, and unbounded better. What is undecided stays so.
    """
    winners = [
        [replace(each, span=span) for each in _winners(span, a, b, maximize, best)]
        for overlap, a, b in _overlaps(first, second)
        for span in _cells(overlap, _difference(a, b))
    ]
    chosen: list[Segment] = []
    for tied, following in pairwise([*winners, []]):
        # Of two that tie, keep the one that a neighbour has.
        fitting = [each for each in tied if _continues(chosen, each)]
        fitting += [each for each in tied if _continues(following[:1], each)]
        chosen.append((fitting or tied)[0])
    return merged(chosen)


def _overlaps(
    first: Sequence[Segment], second: Sequence[Segment]
) -> Iterator[tuple[Span, Segment, Segment]]:
    """In order, each span on which both answers have one segment."""
    i = j = 0
    while i < len(first):
        a, b = first[i], second[j]
        overlap = a.span.shared_with(b.span)
        assert overlap is not None
        yield overlap, a, b
        i, j = i + overlap.ends_with(a.span), j + overlap.ends_with(b.span)


def _difference(a: Segment, b: Segment) -> RationalFunction | None:
    return None if a.objective is None or b.objective is None else a.objective - b.objective


def _winners(span: Span, a: Segment, b: Segment, maximize: bool, best: bool) -> list[Segment]:
    if unsettled := [each for each in (a, b) if each.status not in _WORTH]:
        return unsettled
    lead = _WORTH[a.status] - _WORTH[b.status]
    if difference := _difference(a, b):
        lead = difference.sign_at(span.inside) * (1 if maximize else -1)
    return [a, b] if lead == 0 else [a if (lead > 0) == best else b]
