"""Angelov's least acceptance less greatest rejection (as in Goli and Nehi 2016, Section 3)."""

from __future__ import annotations

from exactif.exact.rationals import ONE, ZERO
from exactif.exact.values import Values, changed
from exactif.methods.crisp import own_quantities
from exactif.methods.request import Request
from exactif.methods.soft import steps
from exactif.methods.soft.answer import REJECTED, answer
from exactif.methods.soft.indexed import SOFT, through_index
from exactif.methods.soft.problem import (
    Allowance,
    Side,
    SoftProblem,
    hard_notes,
    require_goal,
    require_hesitancy,
)
from exactif.methods.soft.tolerances import approach_named
from exactif.model.features import Feature
from exactif.model.model import Model
from exactif.model.parts import NON_NEGATIVE, Constraint, Relation
from exactif.results.optima import LastStage
from exactif.results.reduction import Reduction
from exactif.results.solution import Answer, Solution

TAKES = SOFT | {Feature.POLYGONS}


def check_fit(model: Model) -> None:
    require_goal(model, "angelov")
    require_hesitancy(model)


def solve(model: Model, request: Request) -> Answer:
    """Maximise acceptance α less rejection β. Goli and Nehi's Example 3.1:

    >>> import exactif
    >>> exactif.solve(exactif.example("goli-3.1"), "angelov").degrees
    {'alpha': 4/5, 'beta': 0}
    """
    return through_index(model, request, "angelov", _with_crisp_data, hard_notes(model))


def _with_crisp_data(model: Model, request: Request) -> Solution:
    problem = SoftProblem(model, approach_named(request.option("approach")))
    if request.option("sides") is not None:
        from exactif.methods.soft.curved_score import highest_curved_score

        return highest_curved_score(problem, request)
    stage = request.engine.linear(_crisp_model(problem), may_stop=True)
    degrees = [problem.auxiliary(name) for name in ("alpha", "beta")]
    reduction = Reduction(
        (stage,), own_quantities(model, degrees), "alpha - beta", LastStage(is_stricter=True)
    )
    solution = answer(problem, reduction, request, lambda side: side.degrees.mu.end, REJECTED)
    if not request.steps:
        return solution
    return changed(solution, steps=steps.derivation(problem, solution))


def _crisp_model(problem: SoftProblem) -> Model:
    """The programme that maximises α − β, with α ≤ μ and β ≥ ν for each soft inequality.

    It uses only the sloping parts of μ and ν: α ≥ β keeps every point where μ is above 0.
    """
    alpha, beta = problem.auxiliary("alpha"), problem.auxiliary("beta")

    def allowances(side: Side) -> list[Allowance]:
        _, mu, not_nu = side.degrees
        return [
            Allowance(mu.end, {alpha: mu.end}, "mu"),
            Allowance(not_nu.start, {beta: not_nu.start - not_nu.end}, "nu"),
        ]

    score = {alpha: ONE, beta: -ONE}
    return problem.maximizing(score, NON_NEGATIVE, allowances).subject_to(
        Constraint(Values({alpha: ONE, beta: ONE}), Relation.AT_MOST, ONE, "degrees"),
        Constraint(Values(score), Relation.AT_LEAST, ZERO, "accepted"),
    )
