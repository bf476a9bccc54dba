"""Angelov's acceptance less rejection under curved degrees.

Let a and b be the least straight μ and the least straight 1 − ν of a point. The score rises with
both, so it is highest on their Pareto front, a chain of segments. Along a segment it is a function
of one number: its maximum is found exactly if that function is rational, and else is bounded.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from heapq import heappop, heappush
from itertools import pairwise
from typing import NamedTuple

from flint import fmpq

from exactif import watch
from exactif.errors import InputError
from exactif.exact.algebraic import Real, real_roots, to_sympy
from exactif.exact.constants import known_sign
from exactif.exact.rational_functions import RationalFunction
from exactif.exact.rationals import ONE, ZERO
from exactif.exact.scalars import Scalar, public, scalar, symbol
from exactif.exact.values import Values, changed, stored
from exactif.methods.objectives import Region
from exactif.methods.pareto.search import Search
from exactif.methods.request import Request
from exactif.methods.soft import steps
from exactif.methods.soft.answer import REJECTED, at_point, curved_restriction, obstacle
from exactif.methods.soft.problem import Allowance, Side, SoftProblem
from exactif.methods.soft.shapes import Shapes, bits_for, enclosed, height, wanted_gap
from exactif.model.model import Model
from exactif.model.parts import Domain, Objective
from exactif.numbers import sides as functions
from exactif.numbers.monotone import is_rational_function
from exactif.results.blocks import Heading, Listing, Name, Table
from exactif.results.pareto import ParetoPoint
from exactif.results.reduction import Reduction
from exactif.results.solution import Solution
from exactif.status import Status

_MOST_HALVINGS = 20_000


class _Segment(NamedTuple):
    """A segment of the Pareto front, from u = 0 to u = 1, along which a falls and b rises."""

    start: ParetoPoint
    end: ParetoPoint

    def ramps(self, u: Scalar) -> list[Scalar]:
        pairs = zip(*(stored(point, "objectives") for point in self), strict=True)
        return [first + (last - first) * u for first, last in pairs]


class _Curves(NamedTuple):
    mu: functions.Side
    not_nu: functions.Side

    def score(self, a: fmpq, b: fmpq) -> Scalar:
        return scalar(height(self.mu, a) + height(self.not_nu, b) - 1)

    def along(self, segment: _Segment) -> Iterator[RationalFunction]:
        """μ and 1 − ν as functions of u, where both curves are rational."""
        for curve, ramp in zip(self, segment.ramps(symbol("u")), strict=True):
            yield RationalFunction.from_sympy(scalar(curve.at(public(scalar(ramp)))), "u")


def highest_curved_score(problem: SoftProblem, request: Request) -> Solution:
    shapes = Shapes(request, problem.sides)
    mu, not_nu = shapes.shared(of_mu=True), shapes.shared(of_mu=False)
    if mu is None or not_nu is None:
        raise InputError("angelov needs the same side functions on the left and on the right")
    crisp = _two_ramps(problem)
    search = Search(Region(crisp, request.engine))
    front = search.points() if search.run() is Status.OPTIMAL else []
    if len(front) > 1 and search.region.program.integers:
        raise InputError(
            "with integer variables, angelov takes curved sides only where one point is best "
            "for both acceptance and rejection"
        )
    answer = _best(problem.model, front, _Curves(mu, not_nu), wanted_gap(request))
    if answer.status is Status.INFEASIBLE and not request.engine.is_checking:
        reason = obstacle(problem, lambda side: side.degrees.mu.end)
        answer = changed(answer, reason=reason or REJECTED)
    reduction = Reduction(
        tuple(search.region.stages),
        has_crisp_model=False,
        optima=curved_restriction(highest_curved_score, problem, request, "score"),
        conclusion=f"the front of the two degrees is complete, and the status is {answer.status}",
    )
    working = (
        *steps.inequalities(problem),
        *shapes.shown(is_ordinary=False),
        Heading("The least straight degrees a and b"),
        Listing(crisp),
        Table((Name("a"), Name("b")), tuple(stored(point, "objectives") for point in front)),
        Heading("Answer"),
    )
    return changed(answer, steps=working if request.steps else ()).with_reduction(reduction)


def _two_ramps(problem: SoftProblem) -> Model:
    a, b = problem.auxiliary("a"), problem.auxiliary("b")

    def allowances(side: Side) -> list[Allowance]:
        _, mu, not_nu = side.degrees
        return [
            Allowance(mu.end, {a: mu.end}, "mu"),
            Allowance(not_nu.end, {b: not_nu.end - not_nu.start}, "nu"),
        ]

    crisp = problem.maximizing({a: ONE, b: ONE}, Domain(ZERO, ONE), allowances)
    objectives = [Objective(True, Values({x: ONE}), name=f"least_{x}") for x in (a, b)]
    return crisp.replacing(objectives=objectives)


def _best(model: Model, front: Sequence[ParetoPoint], curves: _Curves, gap: fmpq) -> Solution:
    if not front:
        return Solution(status=Status.INFEASIBLE)
    segments = [_Segment(*pair) for pair in pairwise(front)] or [_Segment(front[0], front[0])]
    u: Real
    bound = None
    if all(is_rational_function(curve.function, functions.T) for curve in curves):
        segment, u = _exact_maximum(segments, curves)
        alpha, accepted = (degree.at(u) for degree in curves.along(segment))
    else:
        segment, u, bound = _bounded_maximum(segments, curves, gap)
        alpha, accepted = map(height, curves, segment.ramps(u))
    score = scalar(alpha + accepted - 1)
    if known_sign(score) < 0:
        if bound is None or bound < 0:
            return Solution(status=Status.INFEASIBLE)
        reason = "whether the acceptance can reach the rejection is not settled within the gap"
        return Solution(status=Status.UNDECIDED, bound=bound, reason=reason)
    share = scalar(to_sympy(u))
    first, last = (point.variables.exact for point in segment)
    point = {x: scalar(first[x] + (last[x] - first[x]) * share) for x in model.variables}
    degrees: Mapping[str, Scalar] = {"alpha": alpha, "beta": scalar(1 - accepted), "score": score}
    answer = at_point(model, point, degrees)
    if bound is None:
        return answer
    reason = "with these curved sides the score is not found exactly; none exceeds the bound"
    return changed(answer, status=Status.BOUNDED, bound=bound, reason=reason)


def _exact_maximum(segments: Sequence[_Segment], curves: _Curves) -> tuple[_Segment, Real]:
    """The segment and the u of the highest score: at an end, or where the derivative is 0."""
    candidates = []
    for segment in segments:
        mu, not_nu = curves.along(segment)
        total = mu + not_nu
        top, bottom = total.numerator, total.denominator
        slope = top.derivative() * bottom - top * bottom.derivative()
        candidates += [
            (total.at(u), segment, u) for u in (ZERO, ONE, *real_roots(slope, ZERO, ONE))
        ]
    best, segment, u = candidates[0]
    for value, other, place in candidates:
        if known_sign(scalar(value - best)) > 0:
            best, segment, u = value, other, place
    return segment, u


def _bounded_maximum(
    segments: Sequence[_Segment], curves: _Curves, gap: fmpq
) -> tuple[_Segment, fmpq, fmpq | None]:
    """The best segment and u found, and a bound on the score; None if the front is one point.

    On a part of a segment, the score is at most that of its first a with its last b.
    """
    if segments[0].start is segments[0].end:
        return segments[0], ZERO, None
    bits = bits_for(gap)

    def floor(k: int, u: fmpq) -> tuple[fmpq, int, fmpq]:
        return enclosed(curves.score(*segments[k].ramps(u)), bits)[0], k, u

    def add(k: int, low: fmpq, high: fmpq) -> None:
        most = curves.score(segments[k].ramps(low)[0], segments[k].ramps(high)[1])
        heappush(waiting, (-enclosed(most, bits)[1], k, low, high))

    waiting: list[tuple[fmpq, int, fmpq, fmpq]] = []
    best = max(floor(k, u) for k in range(len(segments)) for u in (ZERO, ONE))
    for k in range(len(segments)):
        add(k, ZERO, ONE)
    for _ in range(_MOST_HALVINGS):
        if -waiting[0][0] - best[0] <= gap * 9 / 10:
            break
        watch.checkpoint("narrowing the bound on the score")
        _, k, low, high = heappop(waiting)
        middle = (low + high) / 2
        best = max(best, floor(k, middle))
        add(k, low, middle)
        add(k, middle, high)
    return segments[best[1]], best[2], (-waiting[0][0] / gap * 10).ceil() * gap / 10
