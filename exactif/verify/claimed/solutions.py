"""A claim against an answer at one point of its symbols. Its reduction chooses the judge."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from exactif.errors import UndecidedError
from exactif.exact.scalars import symbol_names
from exactif.results import optima
from exactif.results.solution import ClaimCheck, Solution
from exactif.verify.claimed.frontier import judge_frontier
from exactif.verify.claimed.fuzzy_variables import judge_fuzzy_variables
from exactif.verify.claimed.last_stage import judge_last_stage, solved_again
from exactif.verify.claimed.locations import judge_locations
from exactif.verify.claimed.names import Claims
from exactif.verify.claimed.pareto import judge_non_dominated
from exactif.verify.claimed.plans import judge_plans
from exactif.verify.claimed.restriction import judge_restriction

_JUDGES: dict[type, Callable[[Any, Any, Claims], ClaimCheck]] = {
    optima.LastStage: judge_last_stage,
    optima.Locations: judge_locations,
    optima.Restriction: judge_restriction,
    optima.Frontier: judge_frontier,
    optima.NonDominated: judge_non_dominated,
    optima.FuzzyVariables: judge_fuzzy_variables,
    optima.Plans: judge_plans,
}
"""By the kind of the reduction's `optima`. Each takes the answer, those optima and the claims."""


def judge_solution(answer: Solution, claims: Claims) -> ClaimCheck:
    """Judge a claim at the values that `at` gives the symbols, unless it is a formula in them."""
    model, reduction = answer.model, answer.reduction
    if model is None or reduction is None:
        raise UndecidedError(f"the status is only {answer.status}")
    reference = answer.request.reference if answer.request else {}
    point = {name: x for name, x in reference.items() if name in model.symbols}
    if point and not any(symbol_names(x.value) & point.keys() for x in claims.values()):
        return judge_solution(solved_again(answer, model.subs(point)), claims)
    judge = next(by for kind, by in _JUDGES.items() if isinstance(reduction.optima, kind))
    return judge(answer, reduction.optima, claims)
