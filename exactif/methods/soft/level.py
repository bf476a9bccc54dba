"""The highest level that every soft inequality can have at once, without a big M.

The bends of the sides' `Curve`s cut the levels from 0 to 1 into segments, and on each segment one
linear programme is exact. A point that reaches a level reaches all lower ones too. So an optimum
inside its segment, short of the upper end, is the global one; any other says which way to look.
"""

from __future__ import annotations

from bisect import bisect_right
from dataclasses import replace

from flint import fmpq

from exactif import lp
from exactif.exact.rationals import ONE, ZERO
from exactif.exact.values import changed
from exactif.methods.crisp import own_quantities
from exactif.methods.engine import Engine
from exactif.methods.request import Request
from exactif.methods.soft import steps
from exactif.methods.soft.answer import answer
from exactif.methods.soft.problem import Allowance, Side, SoftProblem
from exactif.methods.soft.steps import Trial
from exactif.methods.soft.tolerances import Curve
from exactif.model.model import Model
from exactif.model.parts import Domain
from exactif.results.optima import LastStage
from exactif.results.reduction import Reduction, Stage
from exactif.results.solution import Solution
from exactif.status import Status


def highest_level(problem: SoftProblem, request: Request, weight: fmpq) -> Solution:
    """Maximise the least μ + λπ, where λ is `weight`."""
    search = _Search(problem, weight)
    last = search.run(request.engine)
    reduction = Reduction(
        (*(trial.stage for trial in search.trials[:-1]), last),
        own_quantities(problem.model, [problem.auxiliary("alpha")]),
        "alpha",
        LastStage(is_stricter=not problem.is_ordinary),
    )
    solution = answer(problem, reduction, request, lambda side: search.curves[side].reach)
    if solution.status is Status.OPTIMAL and last.outcome.objective == 0:
        note = "No point has a level above 0; this one is at the very end of a tolerance."
        solution = changed(solution, notes=(note, *solution.notes))
    if not request.steps:
        return solution
    return changed(solution, steps=steps.derivation(problem, solution, weight, search.trials))


class _Search:
    """Bisection over the segments. The optimum always lies in those from `first` to `last`."""

    def __init__(self, problem: SoftProblem, weight: fmpq) -> None:
        self.problem = problem
        self.curves = {side: Curve(side.degrees, weight) for side in problem.sides}
        self.ends = sorted({ZERO, ONE, *(x for each in self.curves.values() for x in each.bends)})
        self.first, self.last = 0, len(self.ends) - 2
        self.trials: list[Trial] = []

    def run(self, engine: Engine) -> Stage[lp.LinearResult]:
        # Every bend lies below λ, so the top segment is the widest and is tried first.
        segment = self.last
        while True:
            low, high = self.ends[segment : segment + 2]
            stage = engine.linear(self._model(low, high), may_stop=True)
            self.trials.append(Trial(low, high, stage))
            if stage.certificate is None:
                return replace(stage, outcome=self._stopped())
            level = stage.outcome.objective
            if segment == 0 if level is None else low <= level < high or level == 1:
                return stage
            if level is not None:
                self.first = max(self.first, bisect_right(self.ends, level) - 1)
            if level != high:
                self.last = segment - 1
            segment = (self.first + self.last + 1) // 2

    def _model(self, low: fmpq, high: fmpq) -> Model:
        """The programme that is exact for levels from `low` to `high`, and too strict below."""
        alpha = self.problem.auxiliary("alpha")

        def allowances(side: Side) -> list[Allowance]:
            lines = self.curves[side].between(low, high)
            return [
                Allowance(line.most, {alpha: line.rate}, str(k) if len(lines) > 1 else "")
                for k, line in enumerate(lines, 1)
            ]

        return self.problem.maximizing({alpha: ONE}, Domain(ZERO, high), allowances)

    def _stopped(self) -> lp.LinearResult:
        """The best point so far, with a bound that holds over all segments."""
        low, high, stage = self.trials[-1]
        stopped, bound = stage.outcome, self.ends[self.last + 1]
        if stopped.bound is not None and stopped.bound < high:
            bound = max(low, stopped.bound)
        found = [x.stage.outcome for x in self.trials if x.stage.outcome.objective is not None]
        best = max(found, key=lambda outcome: outcome.objective or ZERO, default=stopped)
        status = Status.BOUNDED if found else Status.UNDECIDED
        return replace(best, status=status, bound=bound, reason=stopped.reason, certificate=None)
