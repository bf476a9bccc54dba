"""The highest common level where objectives are quotients.

At a given level α, each goal is a linear row whose coefficients are linear in α. One parametric
programme therefore finds all the levels that some point has; the highest is an algebraic number.
"""

from __future__ import annotations

from typing import Any

from flint import fmpq

from exactif.errors import InputError
from exactif.exact.algebraic import to_sympy
from exactif.exact.rational_functions import RationalFunction
from exactif.exact.rationals import ONE
from exactif.exact.scalars import Scalar, scalar, symbol
from exactif.exact.values import Values, changed
from exactif.methods.crisp import conclusion, cut_short, named_objectives, value_at
from exactif.methods.engine import Engine
from exactif.methods.ratios.optimum import Quotients
from exactif.methods.ratios.programmes import denominator
from exactif.methods.request import Request
from exactif.methods.soft.answer import (
    at_point,
    best_values,
    preceded,
    restriction,
    with_objectives,
)
from exactif.methods.soft.problem import Allowance, Side, SoftProblem
from exactif.model.features import Feature, features
from exactif.model.model import Model, fresh_name
from exactif.model.parts import NON_NEGATIVE, Constraint, Relation, Sum
from exactif.results.blocks import Heading, Listing, Paragraph
from exactif.results.reduction import Reduction, Stage
from exactif.results.solution import Solution
from exactif.status import Status
from exactif.watch import STOPS

PARETO_OPTIMAL = "The point is proved to be Pareto optimal."
_TIES_UNBROKEN = "Another point with this level may have better objectives."
_OUT_OF_REACH = "no point meets the constraints and comes within the tolerance of every goal"


def level_with_any_denominators(model: Model, request: Request) -> Solution:
    """`common_level`, after making each denominator positive wherever the tolerances allow."""
    signs, loosest = Quotients(request.engine), SoftProblem(model.aspiring(())).loosest()
    positive = model.replacing(objectives=[signs.positive(loosest, x) for x in model.objectives])
    return preceded(common_level(positive, request), signs.stages, signs.shown())


def common_level(model: Model, request: Request) -> Solution:
    """The highest common level of a model whose goals are set and whose denominators are > 0."""
    if request.option("sides"):
        raise InputError(
            "curved sides cannot be used with a quotient", features(model)[Feature.QUOTIENT]
        )
    answer, stage = _solved(model, request.engine)
    reduction = Reduction(
        (stage,),
        optima=restriction(model, _solved_again, "alpha"),
        conclusion=conclusion(answer, "the highest level", answer.degrees.get("alpha")),
    )
    is_settled = answer.status is not Status.OPTIMAL or PARETO_OPTIMAL in answer.notes
    if request.engine.follows_up and not is_settled:
        work = Quotients(request.engine)
        try:
            answer, finding = _best_of_ties(model, answer, work)
            reduction = changed(reduction, follow_ups=work.stages, finding=finding)
        except STOPS as stop:
            answer = cut_short(answer, stop)
    steps = (
        Heading("The points that have a level"),
        Paragraph("The answer is the highest level at which this model has a point."),
        Listing(stage.model),
        Heading("Answer"),
    )
    return changed(answer, steps=steps).with_reduction(reduction)


def _solved_again(model: Model) -> Solution:
    return _solved(model, Engine())[0]


def _solved(model: Model, engine: Engine) -> tuple[Solution, Stage[Any]]:
    problem = SoftProblem(model)
    stage = engine.parametric(_at_each_level(problem))
    if reason := stage.outcome.reason:
        return Solution(status=Status.UNDECIDED, reason=reason, stopped=True), stage
    reached = [each for each in stage.outcome.segments if each.status is Status.OPTIMAL]
    if not reached:
        return Solution(status=Status.INFEASIBLE, reason=_OUT_OF_REACH), stage
    top, level = reached[-1], reached[-1].span.high
    assert level is not None and top.objective is not None
    if not top.span.closed[1]:
        reason = "the level comes ever nearer to the bound as the variables grow"
        return Solution(status=Status.UNATTAINED, bound=to_sympy(level), reason=reason), stage
    position = {name: j for j, name in enumerate(stage.model.variables)}
    point = {name: top.values[position[name]] for name in model.variables}

    def there(part: Sum) -> RationalFunction:
        terms = (RationalFunction.constant(a) * point[x] for x, a in part.terms.exact.items())
        return sum(terms, RationalFunction.constant(part.exact_constant))

    values = {
        name: (there(each.sum) / there(denominator(each))).at(level)
        for name, each in named_objectives(model).items()
    }
    is_efficient = len(values) > 1 and top.objective.at(level) == 0
    answer = Solution(
        status=Status.OPTIMAL,
        objective=next(iter(values.values())),
        variables=Values({name: x.at(level) for name, x in point.items()}),
        degrees=Values({"alpha": scalar(to_sympy(level))}),
        notes=(PARETO_OPTIMAL,) * is_efficient,
    )
    return with_objectives(answer, values), stage


def _best_of_ties(model: Model, found: Solution, work: Quotients) -> tuple[Solution, str]:
    """Among the points with the level found, one with the best objectives; and that in words."""
    level = found.degrees.exact["alpha"]
    if type(level) is not fmpq:
        return changed(found, notes=(_TIES_UNBROKEN,)), ""
    problem = SoftProblem(model)
    ties = problem.relaxed(lambda side: [Allowance(_shortfall_at(side, level))])
    last, best = work.in_order(ties, list(named_objectives(model).values()))
    if best.status is not Status.OPTIMAL:
        subject = last.name if len(model.objectives) > 1 else "the objective"
        note = f"Among the optimal points, {subject} has no best value."
        return changed(found, notes=(note,)), f"{subject} has no best value among the optima"
    # A soft constraint might still be met better, at the same objectives.
    is_efficient = len(problem.sides) == len(model.objectives) > 1
    answer = at_point(model, best.point, found.degrees.exact)
    finding = best_values(value_at(each, best.point) for each in model.objectives)
    return changed(answer, notes=(PARETO_OPTIMAL,) * is_efficient), finding


def _shortfall_at(side: Side, level: Scalar) -> Scalar:
    return scalar(side.degrees.mu.end * (1 - level))


def _at_each_level(problem: SoftProblem) -> Model:
    """The model, with the level as its parameter, that maximises what the sides have to spare.

    If the optimum at a level is 0, every point with that level is non-dominated.
    """
    taken = set(problem.model.variables)
    level = fresh_name("alpha", taken)
    spare = {side: fresh_name(f"spare{k}", taken) for k, side in enumerate(problem.sides, 1)}

    def allowances(side: Side) -> list[Allowance]:
        return [Allowance(_shortfall_at(side, symbol(level)), {spare[side]: ONE})]

    crisp = problem.maximizing(dict.fromkeys(spare.values(), ONE), NON_NEGATIVE, allowances)
    # As a model file states it, so that the certificate fits the written model too.
    limits = (Constraint(Values({name: ONE}), Relation.AT_MOST, ONE) for name in spare.values())
    columns = {name: crisp.variables[name] for name in (*spare.values(), *problem.model.variables)}
    return crisp.replacing(variables=columns).subject_to(limits).with_parameter(level, 0, 1)
