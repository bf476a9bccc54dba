"""The best belief score (Aggarwal, Mehra, Chandra and Khan 2017), after Tanaka and Asai.

The goal and each row ask that an IF number be "almost positive". The level h1 says how far that
holds by membership, and h2 ≤ h1 how far by non-membership. The method maximises the "score",
h1 + h2 − 1. The code gives a pair of levels by its score and its "split" h1 − h2.

The programme is not convex. `search` bounds its optimum globally, and `proof` finds it exactly.
"""

from __future__ import annotations

from exactif.errors import InputError
from exactif.indices.belief import NOT_NORMAL
from exactif.methods.request import Request
from exactif.methods.tanaka_asai.run import Run
from exactif.model.features import Feature
from exactif.model.model import Model
from exactif.model.parts import is_fuzzy
from exactif.results.solution import Solution

TAKES = frozenset({Feature.FUZZY_COSTS, Feature.FUZZY_CONSTRAINTS, Feature.GOAL})


def check_fit(model: Model) -> None:
    if model.goal is None:
        raise InputError("tanaka-asai needs a goal, such as the line 'goal (11,12,13)'")
    if model.goal.tolerances:
        rule = "tanaka-asai cannot use tolerances; write the goal as an IF number"
        raise InputError(rule, model.goal.place)
    data = [(row.place, row.coefficients()) for row in model.rows()]
    for place, values in (*data, (model.goal.place, [model.goal.exact_value])):
        if any(is_fuzzy(value) and not value.is_normal for value in values):
            raise InputError(f"tanaka-asai cannot use {NOT_NORMAL}", place)


def solve(model: Model, request: Request) -> Solution:
    return Run(model, request).answer()
