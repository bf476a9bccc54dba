"""Verdegay's model: the optimum as a function of the level α at which the constraints hold."""

from __future__ import annotations

from exactif.errors import InputError
from exactif.exact.scalars import Scalar, scalar, symbol
from exactif.exact.values import changed
from exactif.methods.request import Request
from exactif.methods.soft.indexed import FUZZY_DATA, through_index
from exactif.methods.soft.problem import (
    Allowance,
    Side,
    SoftProblem,
    require_soft_constraint,
    unused_notes,
)
from exactif.methods.sweeping import sweep
from exactif.model.features import Feature
from exactif.model.model import Model
from exactif.results.blocks import Heading, Listing
from exactif.results.solution import Answer

TAKES = FUZZY_DATA | {Feature.POLYGONS, Feature.GOAL, Feature.TOLERANCES, Feature.PARAMETER}

_LEVEL = "alpha"


def check_fit(model: Model) -> None:
    require_soft_constraint(model, "verdegay")
    SoftProblem(model.aspiring(()))
    for parameter in model.parameters:
        if parameter.name == _LEVEL:
            rule = f"verdegay needs the name {_LEVEL} for its level; rename this parameter"
            raise InputError(rule, parameter.place)


def solve(model: Model, request: Request) -> Answer:
    """The optimum at each level α: at 1 the model is crisp, and at 0 every tolerance is used.

    >>> import exactif
    >>> answer = exactif.solve(exactif.Model.parse("max x \\n s.t. x <= 2 with p=2"), "verdegay")
    >>> answer.pieces[0].objective
    4 - 2*alpha
    """
    unused = unused_notes(model, "verdegay", uses_goal=False)
    return through_index(model, request, "verdegay", _with_crisp_data, unused)


def _with_crisp_data(model: Model, request: Request) -> Answer:
    problem = SoftProblem(model.aspiring(()))
    straight = _straight_degrees(problem, request)
    crisp = problem.relaxed(lambda side: [Allowance(side.degrees.mu.end * (1 - straight[side]))])
    crisp = crisp.over(model.parameters).and_parameter(_LEVEL, 0, 1)
    answer = sweep(crisp, request, request.steps)
    assert answer.crisp_model is not None
    steps = (Heading("Crisp model"), Listing(answer.crisp_model), *answer.steps, Heading("Answer"))
    return changed(answer, steps=steps)


def _straight_degrees(problem: SoftProblem, request: Request) -> dict[Side, Scalar]:
    """For each soft inequality, the linear membership at which its actual membership is α.

    That is α itself, unless the option `sides` curves the membership.
    """
    alpha = symbol(_LEVEL)
    if request.option("sides") is None:
        return dict.fromkeys(problem.sides, alpha)
    from exactif.methods.soft.shapes import Shapes
    from exactif.numbers.monotone import is_rational_function

    shapes, degrees = Shapes(request, problem.sides), {}
    for side in problem.sides:
        function = shapes.of(side)[0]
        if not is_rational_function(inverse := function.reaching(alpha), alpha):
            raise InputError(
                f"verdegay needs a side whose inverse is a quotient of polynomials, such as "
                f"sqrt(t) or t/(2 - t); for {function}, solve with straight sides and read the "
                f"answer at alpha = t"
            )
        degrees[side] = scalar(inverse)
    return degrees
