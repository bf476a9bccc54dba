"""The max-min compromise of quotients, or under curved memberships: Zimmermann's model of goals."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial

from exactif.exact.constants import known_sign
from exactif.exact.rationals import ONE
from exactif.exact.scalars import Scalar, scalar
from exactif.exact.values import Values, changed
from exactif.methods.multi_objective.options import Options
from exactif.methods.multi_objective.payoff import Payoff
from exactif.methods.request import Request
from exactif.methods.soft.problem import SoftProblem
from exactif.methods.soft.quotients import PARETO_OPTIMAL
from exactif.methods.soft.shapes import Shapes
from exactif.model.model import Model
from exactif.results.compromise import Compromise, Criterion
from exactif.results.optima import Restriction
from exactif.results.solution import Solution


def max_min(crisp: Model, options: Options, request: Request) -> Solution:
    payoff = Payoff(crisp, request.engine)
    if obstacle := payoff.fill(options.pis, options.nis, options.worst_nadir):
        return obstacle
    found = _renamed(payoff.common_level(request))
    reduction = found.reduction
    assert reduction is not None and isinstance(reduction.optima, Restriction)
    again = partial(_solved_again, reduction.optima.solve)
    restriction = reduction.optima._replace(solve=again, measure="lambda0")
    answer = found
    if found.variables:
        answer = Compromise(
            status=found.status,
            reason=found.reason,
            bound=found.bound,
            stopped=found.stopped,
            steps=found.steps,
            objective=found.exact_objective,
            variables=found.variables,
            degrees=found.degrees,
            aggregate="max-min",
            aggregate_value=found.degrees.exact["lambda0"],
            criteria=tuple(_criteria(payoff, found, request)),
            payoff=payoff.table,
            pareto_optimal=True if PARETO_OPTIMAL in found.notes else None,
        )
    return answer.with_reduction(changed(reduction, optima=restriction))


def _renamed(solution: Solution) -> Solution:
    return changed(solution, degrees=Values(solution.degrees).renamed({"alpha": "lambda0"}))


def _solved_again(solve: Callable[[Model], Solution], model: Model) -> Solution:
    return _renamed(solve(model))


def _criteria(payoff: Payoff, found: Solution, request: Request) -> Iterator[Criterion]:
    problem = SoftProblem(payoff.with_goals())
    shapes = None if request.option("sides") is None else Shapes(request, problem.sides)
    values = found.named_values()
    for ideal, goal in zip(payoff.ideals, problem.goals, strict=True):
        name = ideal.objective.name
        value: Scalar = values.get(name, found.exact_objective)
        membership: Scalar = ONE
        if shapes:
            membership = shapes.degrees(goal, goal.shortfall(found.variables.exact))[0]
        elif known_sign(scalar(goal.sign * (value - ideal.best))) > 0:
            membership = scalar((value - ideal.worst) / (ideal.best - ideal.worst))
        yield Criterion(
            name=name,
            maximize=ideal.objective.maximize,
            pis=ideal.best,
            nis=ideal.worst,
            value=value,
            membership=membership,
        )
