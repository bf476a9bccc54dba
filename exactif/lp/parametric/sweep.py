"""The parametric simplex method: from left to right, each basis for as long as it is optimal."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial, reduce
from itertools import groupby
from typing import NamedTuple

from flint import fmpq

from exactif.exact.algebraic import (
    Real,
    enclosure,
    rational_between,
    real_roots,
    sign_after,
    sign_at,
)
from exactif.exact.spans import Span
from exactif.lp.basis import Basis
from exactif.lp.parametric.program import ParametricProgram
from exactif.lp.parametric.proof import Proof
from exactif.lp.parametric.segment import Segment
from exactif.lp.parametric.simplex import Sign, Simplex
from exactif.lp.parametric.tableau import Tableau
from exactif.status import Status

_PIVOTS_BEFORE_A_HINT = 12
"""After this many pivots, a crisp solve supplies a basis. A breakpoint usually takes one or two."""
_NEAR = fmpq(1, 2**20)

Guide = Callable[[fmpq], Basis | None]
"""Proposes a basis for a rational point. It is only a hint: exact pivots follow it."""


class Reached(NamedTuple):
    """A segment, with its final tableau and the pivots (entering, leaving) that led there."""

    segment: Segment
    proof: Proof | None = None
    pivots: tuple[tuple[int, int], ...] = ()


def sweep(program: ParametricProgram, guide: Guide) -> Iterator[Reached]:
    """Segments that cover the range once, in order. A breakpoint joins the left one if it can."""
    span, divisors = program.span, [each.numerator for each in program.divisors]

    def is_pole(cell: Span) -> bool:
        point = cell.point
        return point is not None and not all(sign_at(divisor, point) for divisor in divisors)

    poles = {x for divisor in divisors for x in real_roots(divisor, span.low, span.high)}
    for is_undefined, cells in groupby(span.cut_at(sorted(poles)), is_pole):
        stretch = reduce(Span.joined, cells)
        if is_undefined:
            yield Reached(Segment(stretch, Status.UNDEFINED))
        elif isinstance(point := stretch.point, fmpq):
            yield _at_point(point, point, guide, Tableau(program, point))
        else:
            yield from _between_poles(program, stretch, guide)


def _between_poles(program: ParametricProgram, span: Span, guide: Guide) -> Iterator[Reached]:
    slack = tableau = Tableau(program, rational_between(span.low, span.high))
    start, owes_start = span.low, span.closed[0]
    while True:
        near = _after(start, span.high)
        proof, pivots = _optimize(tableau, partial(sign_after, x=start), partial(guide, near))
        tableau = proof.tableau
        if start is not None and owes_start and not proof.reaches(start):
            yield _at_point(start, near, guide, tableau, slack)
            owes_start = False
        end = proof.end(start, span.high)
        is_last = end == span.high
        owes_end = span.closed[1] or not is_last
        takes_end = end is not None and owes_end and proof.reaches(end)
        yield Reached(proof.segment(Span(start, end, (owes_start, takes_end))), proof, pivots)
        if is_last:
            if end is not None and owes_end and not takes_end:
                yield _at_point(end, near, guide, tableau, slack)
            return
        start, owes_start = end, not takes_end


def _at_point(point: Real, near: fmpq, guide: Guide, *starts: Tableau) -> Reached:
    """Solve in the point's number field, from the first basis that is not singular there."""
    tableau = next(each for each in starts if sign_at(each.determinant, point))
    hint = partial(guide, point if isinstance(point, fmpq) else near)
    proof, pivots = _optimize(tableau, partial(sign_at, x=point), hint)
    return Reached(proof.segment(Span.at(point)), proof, pivots)


def _optimize(
    start: Tableau, sign: Sign, hint: Callable[[], Basis | None]
) -> tuple[Proof, tuple[tuple[int, int], ...]]:
    tableau = start.copy()
    simplex = Simplex(tableau, sign)
    verdict = simplex.run(_PIVOTS_BEFORE_A_HINT)
    if verdict is None:
        if basis := hint():
            slack = (i for i in range(tableau.height) if i not in basis.tight_rows)
            simplex.move_to({*basis.columns, *(tableau.width + i for i in slack)})
        verdict = simplex.run()
    assert verdict
    return Proof(tableau, verdict), tuple(simplex.pivots)


def _after(start: Real | None, limit: Real | None) -> fmpq:
    """A rational close to the right of `start`."""
    inside = rational_between(start, limit)
    if start is None:
        return inside - 1 / _NEAR
    edge = enclosure(start)[1]
    return edge + (inside - edge) * _NEAR
