"""Zimmermann's symmetric model: the highest level common to the goals and the soft constraints."""

from __future__ import annotations

from exactif.methods.request import Request
from exactif.methods.soft.indexed import SOFT, through_index
from exactif.methods.soft.problem import (
    SoftProblem,
    refuse_whole_quotients,
    require_goal,
    unused_notes,
)
from exactif.methods.soft.symmetric import best_level
from exactif.model.features import Feature, features
from exactif.model.model import Model
from exactif.results.solution import Answer, Solution

TAKES = SOFT | {Feature.POLYGONS, Feature.QUOTIENT}


def check_fit(model: Model) -> None:
    require_goal(model, "zimmermann")
    refuse_whole_quotients(model, "zimmermann")
    SoftProblem(model)


def solve(model: Model, request: Request) -> Answer:
    """Maximise the least membership. Here the goal and the constraint meet half-way:

    >>> import exactif
    >>> model = exactif.Model.parse("max x \\n goal 4 with p=2 \\n s.t. x <= 2 with p=2")
    >>> exactif.solve(model, "zimmermann").degrees
    {'alpha': 1/2}
    """
    unused = unused_notes(model, "zimmermann", uses_goal=True)
    return through_index(model, request, "zimmermann", _with_crisp_data, unused)


def _with_crisp_data(model: Model, request: Request) -> Solution:
    if Feature.QUOTIENT in features(model):
        from exactif.methods.soft.quotients import level_with_any_denominators

        return level_with_any_denominators(model, request)
    return best_level(SoftProblem(model), request)
