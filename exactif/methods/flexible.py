"""Soft constraints with hesitancy: the highest least μ + λπ (Goli and Nehi 2016, Section 3.1)."""

from __future__ import annotations

from exactif.methods.request import Request
from exactif.methods.soft.indexed import SOFT, through_index
from exactif.methods.soft.problem import SoftProblem, hard_notes, require_goal, require_hesitancy
from exactif.methods.soft.symmetric import best_level
from exactif.methods.soft.tolerances import approach_named
from exactif.model.features import Feature
from exactif.model.model import Model
from exactif.results.solution import Answer, Solution

TAKES = SOFT | {Feature.POLYGONS}


def check_fit(model: Model) -> None:
    require_goal(model, "flexible")
    require_hesitancy(model)


def solve(model: Model, request: Request) -> Answer:
    """Maximise the least level of the goals and soft constraints. Goli and Nehi's Example 3.1:

    >>> import exactif
    >>> answer = exactif.solve(exactif.example("goli-3.1"), "flexible")
    >>> answer.degrees, answer.variables
    ({'alpha': 9/10}, {'x1': 17/5, 'x2': 3/5})
    """
    return through_index(model, request, "flexible", _with_crisp_data, hard_notes(model))


def _with_crisp_data(model: Model, request: Request) -> Solution:
    problem = SoftProblem(model, approach_named(request.option("approach")))
    return best_level(problem, request, request.option("lambda"))
