"""The highest common level under curved degrees: exact where that can be proved, else bounded.

A level never rises with the shortfall. So a point above the level α keeps each side strictly within
any shortfall whose level is α or less, and one linear programme says whether there is such a point.
"""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import NamedTuple

from flint import fmpq

from exactif import lp, watch
from exactif.exact.constants import constant_sign, known_sign
from exactif.exact.rationals import ONE, ZERO
from exactif.exact.scalars import Scalar, scalar
from exactif.exact.values import Values, changed
from exactif.methods.crisp import conclusion
from exactif.methods.request import Request
from exactif.methods.soft import steps
from exactif.methods.soft.answer import at_point, curved_restriction
from exactif.methods.soft.level import highest_level
from exactif.methods.soft.problem import Allowance, Point, Side, SoftProblem
from exactif.methods.soft.shapes import Shapes, bits_for, enclosed, height, wanted_gap
from exactif.model.parts import Domain
from exactif.results.blocks import Block, Heading, Listing, Name, Paragraph, Table
from exactif.results.reduction import Reduction, Stage
from exactif.results.solution import Solution
from exactif.status import Status

_MOST_SPARE_BITS = 256


class _Found(NamedTuple):
    point: Point
    level: Scalar
    floor: fmpq
    """A rational just below the level."""


def highest_curved_level(problem: SoftProblem, request: Request, weight: fmpq) -> Solution:
    shapes = Shapes(request, problem.sides)
    straight = highest_level(problem, changed(request, steps=False), weight)
    reduction = straight.reduction
    assert reduction is not None
    again = curved_restriction(
        partial(highest_curved_level, weight=weight), problem, request, "alpha"
    )
    if straight.status is Status.INFEASIBLE or straight.stopped:
        status = Status.UNDECIDED if straight.stopped else straight.status
        bare = Solution(status=status, reason=straight.reason, stopped=straight.stopped)
        return bare.with_reduction(changed(reduction, optima=again))
    level, stages = straight.degrees.exact["alpha"], reduction.stages
    shared = shapes.shared(of_mu=weight == 0) if weight in (0, 1) else None
    working: list[Block]
    if shared or level in (0, 1):
        # One rising function of every straight degree leaves the best points where they are.
        curved = height(shared, level) if shared else level
        answer = changed(straight, degrees=Values({"alpha": curved}))
        same = ("The best points are those of straight sides, whose level is ", level, ".")
        working = [Heading("Crisp model"), Listing(stages[-1].model), Paragraph(same)]
    else:
        search = _Search(problem, shapes, weight, request)
        answer = search.run(straight.variables.exact)
        stages, working = (*stages, *search.stages), search.shown()
    reduction = Reduction(
        stages,
        optima=again,
        conclusion=conclusion(answer, "the highest level", answer.degrees["alpha"]),
        follow_ups=reduction.follow_ups,
        finding=f"with straight sides, {reduction.finding}",
    )
    if request.steps:
        opening = (*steps.inequalities(problem, weight), *shapes.shown(problem.is_ordinary))
        answer = changed(answer, steps=(*opening, *working, Heading("Answer")))
    return answer.with_reduction(changed(reduction, proves_status=not answer.stopped))


class _Search:
    """Bisection on the level, with attempts to prove that the best point so far is optimal."""

    def __init__(
        self, problem: SoftProblem, shapes: Shapes, weight: fmpq, request: Request
    ) -> None:
        self.stages: list[Stage[lp.LinearResult]] = []
        self._problem, self._shapes, self._weight = problem, shapes, weight
        self._engine, self._gap = request.engine, wanted_gap(request)
        self._spare_bits = 8
        self._bound = ONE
        self._tried: list[tuple[fmpq, bool]] = []

    def run(self, start: Point) -> Solution:
        self._best = self._found(start)
        try:
            is_proved = self._is_optimal() or self._by_one_ramp() or self._by_bisection()
        except watch.STOPS as stop:
            return changed(self._answer(False), reason=watch.stop_reason(stop), stopped=True)
        return self._answer(is_proved)

    def shown(self) -> list[Block]:
        if not self.stages:  # it was stopped at once
            return []
        rows = tuple((level, "yes" if may else "no") for level, may in self._tried)
        table: list[Block] = [Heading("Bisection"), Table((Name("alpha"), "Room above it"), rows)]
        meaning = "A point with a higher level than the one found would have a margin above 0 here."
        last = Heading("Crisp model"), Paragraph(meaning), Listing(self.stages[-1].model)
        return [*(table if rows else ()), *last]

    def _answer(self, is_proved: bool) -> Solution:
        answer = at_point(self._problem.model, self._best.point, {"alpha": self._best.level})
        if is_proved:
            return answer
        reason = "with these curved sides the level is not found exactly; none exceeds the bound"
        return changed(answer, status=Status.BOUNDED, bound=self._bound, reason=reason)

    def _by_one_ramp(self) -> bool:
        """Try the straight ramps of μ alone, then of 1 − ν; True if that proves an optimum.

        Often only one of the two degrees varies near the optimum.
        """
        for of_mu in True, False:
            ramps = {x: x.degrees.mu if of_mu else x.degrees.not_nu for x in self._shapes.sides}
            ends = {side: ramp.end for side, ramp in ramps.items()}
            before = self._best
            self._widest(ends, {side: ramp.end - ramp.start for side, ramp in ramps.items()})
            if self._best is not before and self._is_optimal():
                return True
        return False

    def _by_bisection(self) -> bool:
        while (width := self._bound - self._best.floor) > self._gap:
            level = _simple_between(self._best.floor, self._bound)
            has_room = self._has_room({x: self._beyond(x, level) for x in self._shapes.sides})
            self._tried.append((level, has_room))
            if not has_room:
                self._bound = level
            elif self._best.floor < level - width / 8:  # the room was a matter of rounding
                self._spare_bits *= 2
            if self._spare_bits > _MOST_SPARE_BITS:
                break
        return self._is_optimal()

    def _is_optimal(self) -> bool:
        """Whether no point improves all the sides whose level equals that of the best point."""
        point, level, floor = self._best

        def limit(side: Side) -> fmpq:
            shortfall = side.shortfall(point)
            own = self._shapes.level(side, shortfall, self._weight)
            is_tight = constant_sign(scalar(own - level)) == 0
            return shortfall if is_tight else self._beyond(side, floor)

        return not self._has_room({side: limit(side) for side in self._shapes.sides})

    def _has_room(self, limits: Mapping[Side, fmpq]) -> bool:
        """Whether some point keeps every side strictly within its limit."""
        return self._widest(limits, {side: side.degrees.mu.end for side in limits}) > 0

    def _widest(self, limits: Mapping[Side, fmpq], rates: Mapping[Side, fmpq]) -> fmpq:
        """Maximise the sides' margin to their limits, and keep the point if it is the best yet."""
        margin = self._problem.auxiliary("margin")

        def allowances(side: Side) -> list[Allowance]:
            rate = {margin: rates[side]} if side in rates else {}
            return [Allowance(limits.get(side, ZERO), rate)]

        crisp = self._problem.maximizing({margin: ONE}, Domain(None, ONE), allowances)
        start = self.stages[-1].outcome.basis if self.stages else None
        self.stages.append(self._engine.linear(crisp, start=start))
        outcome = self.stages[-1].outcome
        assert outcome.objective is not None
        if (found := self._found(outcome.point)).floor > self._best.floor:
            self._best = found
        return outcome.objective

    def _found(self, point: Point) -> _Found:
        levels = [
            self._shapes.level(x, x.shortfall(point), self._weight) for x in self._shapes.sides
        ]
        least = levels[0]
        for level in levels[1:]:
            least = level if known_sign(scalar(level - least)) < 0 else least
        return _Found(point, least, enclosed(least, bits_for(self._gap))[0])

    def _beyond(self, side: Side, level: fmpq) -> fmpq:
        """Nearly the least shortfall at which the side's level is proved not to exceed `level`."""
        near, far = ZERO, side.degrees.not_nu.end
        width = max(self._bound - self._best.floor, self._gap)
        for _ in range(int((1 / width).ceil()).bit_length() + self._spare_bits):
            watch.checkpoint()
            middle = (near + far) / 2
            highest = self._shapes.ceiling(side, middle, self._weight, bits_for(self._gap))
            near, far = (near, middle) if highest <= level else (middle, far)
        return far


def _simple_between(low: fmpq, high: fmpq) -> fmpq:
    """A short decimal near the middle of `low` and `high`."""
    unit = ONE
    while unit > (high - low) / 4:
        unit /= 10
    return ((low + high) / 2 / unit).floor() * unit
