"""Linear-fractional objectives: a quotient of two linear functions."""

from __future__ import annotations

from exactif import lp
from exactif.exact.values import Values, changed
from exactif.methods.crisp import conclusion
from exactif.methods.engine import Engine
from exactif.methods.ratios.optimum import Best, Quotients
from exactif.methods.request import Request
from exactif.model.model import Model
from exactif.results.blocks import Heading
from exactif.results.optima import Restriction
from exactif.results.reduction import Reduction
from exactif.results.solution import Solution, objective_name
from exactif.status import Status


def solve(model: Model, request: Request) -> Solution:
    """Optimise one quotient with rational data.

    >>> import exactif
    >>> answer = exactif.solve(exactif.Model.parse("max (2 x + 1)/(x + 1) \\n s.t. x >= 1"))
    >>> print(answer.status, answer.bound)
    unattained 2
    """
    quotients = Quotients(request.engine)
    objective = quotients.positive(model, model.objectives[0])
    positive, name = model.replacing(objectives=(objective,)), objective_name(model.variables)
    answer = described(quotients.best(positive), name)
    last = quotients.stages[-1].outcome
    if answer.status is Status.OPTIMAL and last.basis and not last.program.integers:
        answer = changed(answer, other_optima=lp.has_other_optima(last.program, last))
    reduction = Reduction(
        tuple(quotients.stages),
        optima=Restriction(positive, _solved_again, {name: objective}, name, objective.maximize),
        conclusion=conclusion(answer, "the best quotient", answer.exact_objective),
    )
    steps = (*quotients.shown(), Heading("Answer")) if request.steps else ()
    return changed(answer, steps=steps).with_reduction(reduction)


def described(best: Best, name: str) -> Solution:
    """`best` as a `Solution`. `name` is what its reason calls the objective."""
    if best.status is Status.UNATTAINED:
        reason = f"{name} comes ever nearer to the bound as the variables grow"
        return Solution(status=best.status, bound=best.value, reason=reason)
    if best.status is not Status.OPTIMAL:
        return Solution(status=best.status)
    return Solution(status=best.status, objective=best.value, variables=Values(best.point))


def _solved_again(model: Model) -> Solution:
    return described(Quotients(Engine()).best(model), objective_name(model.variables))
