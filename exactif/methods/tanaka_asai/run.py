"""One solve: the two extreme levels, then the search, then the proof, then the answer."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import partial
from typing import Any

from flint import fmpq

from exactif import watch
from exactif.exact.algebraic import Algebraic, enclosure
from exactif.exact.number_field import Element, NumberField
from exactif.exact.rationals import ONE, ZERO, finite_decimal
from exactif.exact.values import Values, changed
from exactif.methods.crisp import conclusion, objective_value, own_quantities
from exactif.methods.request import Request
from exactif.methods.tanaka_asai import steps
from exactif.methods.tanaka_asai.evidence import Evidence
from exactif.methods.tanaka_asai.programmes import LEAST_LEVELS, Frontier, Programmes
from exactif.methods.tanaka_asai.proof import Point, Prover, TooLargeError
from exactif.methods.tanaka_asai.search import Search
from exactif.methods.tanaka_asai.system import System, Witness
from exactif.model.model import Model
from exactif.numbers.sums import HeightRule
from exactif.results.blocks import Block
from exactif.results.reduction import Reduction, Stage
from exactif.results.solution import Solution
from exactif.status import Status

_EVEN_LEVELS = (fmpq(1, 2), fmpq(1, 2))
"""A pair with the score 0, for the crisp model of an answer that has no levels of its own."""
_GAP_BEFORE_PROOF = fmpq(1, 10**4)
"""The search narrows to this gap before the exact proof starts.

By then few bases are left to consider, and a score that is flat in the split has not yet cost many
probes.
"""
_SMALLEST_GAP = fmpq(1, 10**15)

_TOO_LARGE = "the exact optimum is an algebraic number of high degree; gap=0 asks for it anyway"
_ROOTS = "CRootOf(p, k) is the real root of p with k others below it; --digits N gives decimals."
_NOT_ATTAINED = (
    "no point was found that reaches the bound; "
    "the score may only approach it, as the variables grow without limit"
)
_MOST_PLACES = 40


class Run:
    def __init__(self, model: Model, request: Request) -> None:
        self._model = model
        self._system = System(model)
        self._programmes = Programmes(model, self._system)
        self._insists = request.option("gap") == 0
        self._gap = request.option("gap") or request.declared["gap"].default
        self._ceiling = ONE
        """The upper bound on the score from the proof, which may be tighter than the search's."""
        self._request, self._engine = request, request.engine
        self._evidence = Evidence(self._system, request.engine)
        self._steps: list[Block] = []

    def answer(self) -> Solution:
        self._show(steps.programme_steps(self._model, self._programmes))
        return changed(self._decided(), steps=tuple(self._steps))

    def _decided(self) -> Solution:
        stage = self._engine.linear(self._programmes.at(*LEAST_LEVELS))
        start = self._programmes.witness(stage.outcome)
        if start is None:
            self._show(steps.crisp_steps(stage.model, *LEAST_LEVELS))
            reason = "" if self._engine.is_checking else self._programmes.obstacle()
            return self._reduced(Solution(status=Status.INFEASIBLE, reason=reason), stage)
        self._evidence.stages.append(stage)
        search = Search(self._system, start)
        try:
            return self._searched(search)
        except watch.STOPS as stop:
            return self._stopped(search, stop)

    def _stopped(self, search: Search, stop: BaseException) -> Solution:
        with watch.overtime():
            answer, crisp = self._so_far(search, watch.stop_reason(stop))
            return self._reduced(changed(answer, stopped=True), Stage(crisp, None, None))

    def _searched(self, search: Search) -> Solution:
        stage = self._engine.linear(self._programmes.at(ONE, ONE))
        if certain := self._programmes.witness(stage.outcome):
            return self._optimal(Point.of(certain), stage)
        self._evidence.stages.append(stage)
        point, reason = self._explore(search)
        self._show(steps.search_steps(self._model, search))
        if point and point.field.sign(point.h1 + point.h2 - 1) >= 0:
            return self._optimal(point)
        answer, crisp = self._so_far(search, reason)
        is_proved = answer.status is not Status.UNDECIDED
        return self._reduced(
            answer, self._engine.linear(crisp) if is_proved else Stage(crisp, None, None)
        )

    def _explore(self, search: Search) -> tuple[Point | None, str]:
        """The exact optimum, or why there is only a bound."""
        gap = self._gap * fmpq(4, 5)  # the other fifth is for rounding to short decimals
        self._evidence.narrow(search, [max(gap, _GAP_BEFORE_PROOF)])
        if search.bound < 0:
            return None, ""
        watch.keep(partial(self._stopped, search))  # one call of FLINT in the proof can take hours
        prover, point, reason = Prover(search, self._evidence, self._insists), None, _TOO_LARGE
        with suppress(TooLargeError):
            point, reason = prover.optimum(), _NOT_ATTAINED
        while isinstance(ceiling := prover.ceiling, Algebraic) and ceiling.low < 0 <= ceiling.high:
            ceiling.narrow(8)
        self._ceiling = enclosure(ceiling)[1]
        if point is None:
            self._evidence.narrow(search, self._last_gaps(search, gap))
            if search.bound == search.best.score:
                point = Point.of(search.best)
        return point, reason

    def _last_gaps(self, search: Search, gap: fmpq) -> Iterator[fmpq]:
        """`gap`, then ever smaller gaps while it is unknown whether the score reaches 0."""
        yield gap
        while search.best.score < 0 <= min(search.bound, self._ceiling) and gap > _SMALLEST_GAP:
            yield (gap := gap / 100)

    def _optimal(self, point: Point, known: Stage[Any] | None = None) -> Solution:
        """The optimal answer. At rational levels, ties go to the best most likely objective."""
        self._show(steps.optimum_steps(self._model, point))
        h1, h2 = (_decimal_below(point.field, level) for level in (point.h1, point.h2))
        stage = known or self._engine.linear(self._programmes.at(h1, h2))
        if point.h1.degree() < 1 and point.h2.degree() < 1:
            self._show(steps.crisp_steps(stage.model, h1, h2))
            best = self._programmes.witness(stage.outcome)
            assert best is not None
            point = Point.of(best)
        answer = _solution_at(self._model, self._system, point, Status.OPTIMAL)
        answer = changed(answer, notes=(_ROOTS,) if point.field.degree > 2 else ())
        return self._reduced(answer, stage)

    def _so_far(self, search: Search, reason: str) -> tuple[Solution, Model]:
        """The answer that the bounds give, and its crisp model."""
        ceiling, slack = min(search.bound, self._ceiling), self._gap / 10
        bound = _rounded_up(ceiling, slack)
        if search.best.score < 0:
            undecided = Solution(status=Status.UNDECIDED, bound=bound, reason=reason)
            answer = _negative(ceiling) if ceiling < 0 else undecided
            return answer, self._programmes.at(*_EVEN_LEVELS)
        best = _shortened(self._system, search.best, max(ZERO, search.best.score - slack))
        answer = _solution_at(self._model, self._system, Point.of(best), Status.BOUNDED)
        return changed(answer, bound=bound, reason=reason), self._programmes.at(best.h1, best.h2)

    def _reduced(self, answer: Solution, last: Stage[Any]) -> Solution:
        evidence, found = self._evidence, ""
        # Without a search the last stage says it all, unless its objective is unbounded.
        says_all = len(evidence.stages) < 2 and not (last.certificate and last.certificate.ray)
        if self._engine.is_checking and not says_all:  # an algebraic score is slow to print
            found = conclusion(answer, "the highest score", answer.degrees.get("score"))
        reduction = Reduction(
            (*evidence.stages, last),
            own_quantities(self._model),
            "score",
            Frontier(self._model),
            conclusion=found,
            hints=tuple(evidence.hints),
        )
        return answer.with_reduction(reduction)

    def _show(self, blocks: Iterable[Block]) -> None:
        if self._request.steps:
            self._steps += blocks


def _negative(bound: fmpq) -> Solution:
    bound = _rounded_up(bound, min(-bound / 10, _GAP_BEFORE_PROOF))
    reason = (
        "the goal is out of reach under these constraints: disbelief exceeds belief "
        f"at every point, and the score is at most {finite_decimal(bound) or bound}"
    )
    return Solution(status=Status.INFEASIBLE, reason=reason)


def _solution_at(model: Model, system: System, point: Point, status: Status) -> Solution:
    field, variables = point.field, system.variables(point.columns)
    degrees = {"h1": point.h1, "h2": point.h2, "score": point.h1 + point.h2 - 1}
    return Solution(
        status=status,
        objective=objective_value(model.objectives[0], variables, HeightRule.ALL_TERMS, field),
        variables=Values({name: field.scalar(x) for name, x in variables.items()}),
        degrees=Values({name: field.scalar(x) for name, x in degrees.items()}),
    )


def _shortened(system: System, witness: Witness, least: fmpq) -> Witness:
    """The point in as few decimal places as leave it feasible with a score of `least` or more."""
    variables = system.variables(witness.point)
    for places in range(0, _MOST_PLACES, 2):
        unit = fmpq(1, 10**places)
        rounded = {name: (x / unit + fmpq(1, 2)).floor() * unit for name, x in variables.items()}
        if (short := system.witness_at(rounded)) and short.score >= least:
            return short
    return system.witness_at(variables) or witness


def _rounded_up(value: fmpq, slack: fmpq) -> fmpq:
    """A short rational from `value` to `value + slack`. `slack` must be positive."""
    if value.q * slack < 1:
        return value
    unit = fmpq(1)
    while unit > slack:
        unit /= 10
    return (value / unit).ceil() * unit


def _decimal_below(field: NumberField, level: Element) -> fmpq:
    """The level if it is rational, else the decimal of 12 places just under it."""
    value = field.real(level)
    if not isinstance(value, Algebraic):
        return value
    scale = 10**12
    while (value.low * scale).floor() != (value.high * scale).floor():
        value.narrow(16)
    return fmpq((value.low * scale).floor(), scale)
