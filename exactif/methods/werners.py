"""Werners' model: Zimmermann's, with the goal taken from the two extreme optima."""

from __future__ import annotations

from flint import fmpq

from exactif import lp
from exactif.errors import InputError
from exactif.exact.values import Values, changed
from exactif.methods.crisp import solution_of
from exactif.methods.request import Request
from exactif.methods.soft.answer import contradiction, preceded
from exactif.methods.soft.indexed import SOFT, through_index
from exactif.methods.soft.problem import (
    GOAL_ROW,
    SoftProblem,
    refuse_whole_quotients,
    require_soft_constraint,
    unused_notes,
)
from exactif.methods.soft.symmetric import best_level
from exactif.model.features import Feature, features
from exactif.model.model import Model
from exactif.model.parts import Goal
from exactif.results.blocks import Block, Fact, Heading, Listing
from exactif.results.reduction import Reduction
from exactif.results.solution import Answer, Solution
from exactif.status import Status

TAKES = SOFT | {Feature.POLYGONS, Feature.QUOTIENT}

_NO_GOAL = (
    "werners takes its goal from the optimum with no tolerance used, and this model has points "
    "only with its tolerances; use verdegay, multi-objective, or zimmermann with a goal"
)


def check_fit(model: Model) -> None:
    require_soft_constraint(model, "werners")
    refuse_whole_quotients(model, "werners")
    SoftProblem(model.aspiring(()))


def solve(model: Model, request: Request) -> Answer:
    """Derive the goal from the optima without and with tolerances, then maximise the level.

    Here those optima are 2 and 4, so the goal is 4 with the tolerance 2:

    >>> import exactif
    >>> answer = exactif.solve(exactif.Model.parse("max x \\n s.t. x <= 2 with p=2"), "werners")
    >>> answer.objective, answer.degrees
    (3, {'alpha': 1/2})
    """
    is_single = features(model).keys().isdisjoint((Feature.SEVERAL_OBJECTIVES, Feature.QUOTIENT))
    way = _by_two_optima if is_single else _by_payoff_table
    return through_index(
        model, request, "werners", way, unused_notes(model, "werners", uses_goal=False)
    )


def _by_payoff_table(model: Model, request: Request) -> Solution:
    """Solve with each goal running from its objective's worst to its best in the payoff table."""
    from exactif.methods.multi_objective.payoff import Payoff

    payoff = Payoff(model, request.engine)
    if obstacle := payoff.fill():
        return obstacle
    solution = payoff.common_level(request)
    return changed(solution, notes=(*solution.notes, *payoff.notes))


def _by_two_optima(model: Model, request: Request) -> Solution:
    problem = SoftProblem(model.aspiring(()))
    first = request.engine.linear(problem.strictest())
    second = request.engine.linear(problem.loosest(), start=first.outcome.basis)
    strict, loose = first.outcome, second.outcome
    needs_tolerances = strict.status is Status.INFEASIBLE and loose.status is not strict.status
    # `check` goes on, for a stored proof that the model without its tolerances has no point.
    if needs_tolerances and not request.engine.is_checking:
        raise InputError(_NO_GOAL)
    extremes = _extremes(strict, loose)
    if strict.objective is None or loose.objective is None:
        steps = (*extremes, Heading("Crisp model"), Listing(first.model), Heading("Answer"))
        reason = _why_no_goal(problem, strict.status, loose.status)
        solution = changed(solution_of(strict), reason=reason, steps=steps)
        return solution.with_reduction(Reduction((second, first)))
    aspiring = SoftProblem(_with_goal(problem.model, strict.objective, loose.objective))
    return preceded(best_level(aspiring, request), (first, second), extremes)


def _with_goal(model: Model, strict: fmpq, loose: fmpq) -> Model:
    """The model with the goal `loose`, whose tolerance ends at `strict`; a hard row if equal."""
    if strict != loose:
        return model.replacing(goal=Goal(loose, Values({"p": abs(loose - strict)})))
    return model.subject_to(model.objectives[0].reaching(strict, GOAL_ROW))


def _why_no_goal(problem: SoftProblem, strict: Status, loose: Status) -> str:
    if strict is Status.UNBOUNDED:
        return "the objective is unbounded with no tolerance used"
    return contradiction(problem) if loose is Status.INFEASIBLE else _NO_GOAL


def _extremes(strict: lp.LinearResult, loose: lp.LinearResult) -> list[Block]:
    blocks: list[Block] = [Heading("Extreme optima")]
    for label, end in ("With no tolerance used", strict), ("With every tolerance used", loose):
        blocks.append(Fact(label, end.status.value if end.objective is None else end.objective))
    return blocks
