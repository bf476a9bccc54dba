"""The best common level of goals and soft constraints, whatever their shapes and objectives."""

from __future__ import annotations

from flint import fmpq

from exactif.exact.rationals import ZERO
from exactif.methods.request import Request
from exactif.methods.soft.level import highest_level
from exactif.methods.soft.problem import SoftProblem
from exactif.model.features import Feature, features
from exactif.results.solution import Solution


def best_level(problem: SoftProblem, request: Request, weight: fmpq = ZERO) -> Solution:
    """Maximise the least μ + λπ, where λ is `weight`. Denominators must be positive."""
    if Feature.QUOTIENT in features(problem.model):
        from exactif.methods.soft.quotients import common_level

        return common_level(problem.model, request)
    if request.option("sides") is not None:
        from exactif.methods.soft.curved_level import highest_curved_level

        return highest_curved_level(problem, request, weight)
    return highest_level(problem, request, weight)
