"""Turns the optimum of a soft method's crisp model into the answer for the user's model."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import fields, replace
from functools import partial
from typing import Any

from flint import fmpq

from exactif import lp
from exactif.exact.rationals import ZERO
from exactif.exact.scalars import Scalar, scalar
from exactif.exact.values import NO_VALUES, Values, changed, stored
from exactif.methods.crisp import cut_short, named_objectives, read_off, value_at
from exactif.methods.engine import Engine
from exactif.methods.request import Request
from exactif.methods.soft.problem import Allowance, Side, SoftProblem
from exactif.methods.soft.tolerances import Approach
from exactif.model.crisp import ProgramModel, to_program
from exactif.model.model import Model
from exactif.model.parts import Objective
from exactif.results.blocks import Block
from exactif.results.goals import GoalsSolution
from exactif.results.optima import Restriction
from exactif.results.reduction import Quantity, Reduction, Stage
from exactif.results.solution import Solution, objective_name
from exactif.status import Status
from exactif.watch import STOPS

REJECTED = "at every point the rejection beta exceeds the acceptance alpha, which Angelov forbids"

Reach = Callable[[Side], fmpq]
"""The greatest shortfall that a method lets a side have."""


def answer(
    problem: SoftProblem, reduction: Reduction, request: Request, reach: Reach, otherwise: str = ""
) -> Solution:
    """The answer, with ties broken or with the reason why there is no point.

    `otherwise` is that reason when every side can be kept within its reach.
    """
    solution = read_off(problem.model, reduction)
    try:
        if solution.status is Status.OPTIMAL and request.engine.follows_up:
            solution = _best_of_ties(problem.model, reduction, solution, request.engine)
        elif solution.status is Status.INFEASIBLE and not request.engine.is_checking:
            solution = changed(solution, reason=obstacle(problem, reach) or otherwise)
    except STOPS as stop:
        solution = cut_short(solution, stop)
    if len(problem.model.objectives) > 1:
        solution = _with_each_objective(problem.model, solution)
    if all(name[-1] != "'" for name in solution.degrees):
        return solution
    # A degree's column has a prime where a variable has its name.
    degrees = Values({name.rstrip("'"): x for name, x in solution.degrees.exact.items()})
    twice = [name for name in degrees if name in problem.model.variables]
    namesakes = (f"The first {name} is the degree, and the second the variable." for name in twice)
    return changed(solution, notes=(*solution.notes, *namesakes), degrees=degrees)


def at_point(model: Model, point: Mapping[str, Scalar], degrees: Mapping[str, Scalar]) -> Solution:
    """The optimal solution at a point, which may have more columns than the model."""
    values = {name: scalar(value_at(x, point)) for name, x in named_objectives(model).items()}
    solution = Solution(
        status=Status.OPTIMAL,
        objective=next(iter(values.values())),
        variables=Values({name: point[name] for name in model.variables}),
        degrees=Values(degrees),
    )
    return with_objectives(solution, values)


def preceded(solution: Solution, stages: Iterable[Stage[Any]], steps: Iterable[Block]) -> Solution:
    """The solution with these earlier `stages` and `steps` put in front of its own."""
    assert solution.reduction is not None
    reduction = changed(solution.reduction, stages=(*stages, *solution.reduction.stages))
    return changed(solution, steps=(*steps, *solution.steps), reduction=reduction)


def with_objectives(solution: Solution, values: Mapping[str, Scalar]) -> Solution:
    """The solution with each objective's value, if there are several."""
    kept = {field.name: stored(solution, field.name) for field in fields(solution)}
    return GoalsSolution(**kept, objectives=Values(values)) if len(values) > 1 else solution


def restriction(model: Model, solve: Callable[[Model], Solution], degree: str) -> Restriction:
    """How claims are judged where `degree` is maximised, and is no linear function."""
    objectives = {objective_name(model.variables): model.objectives[0], **named_objectives(model)}
    return Restriction(model, solve, objectives, degree)


def curved_restriction(
    solve: Callable[..., Solution], problem: SoftProblem, request: Request, degree: str
) -> Restriction:
    """As `restriction`, where `solve(problem, request)` solves a problem with curved degrees."""
    return restriction(problem.model, partial(_again, solve, problem.approach, request), degree)


def _again(
    solve: Callable[..., Solution], approach: Approach | None, request: Request, model: Model
) -> Solution:
    return solve(SoftProblem(model, approach), changed(request, steps=False, engine=Engine()))


def _with_each_objective(model: Model, solution: Solution) -> Solution:
    reduction, point = solution.reduction, solution.variables.exact
    assert reduction is not None
    each = {name: Quantity.objective(x) for name, x in named_objectives(model).items()}
    reduction = replace(reduction, quantities=Values({**reduction.quantities, **each}))
    values = {name: quantity.plain.at(point) for name, quantity in each.items()} if point else {}
    return with_objectives(changed(solution, reduction=reduction), values)


def best_values(values: Iterable[Scalar]) -> str:
    """The `Reduction.finding` of a tie-break, from the objectives' values in their order."""
    texts = list(map(str, values))
    subject = "objectives, in their order, are" if texts[1:] else "objective is"
    return f"among the optima the best {subject} {', '.join(texts)}"


def _best_of_ties(model: Model, reduction: Reduction, found: Solution, engine: Engine) -> Solution:
    """Among the points with optimal degrees, one with the best objectives, taken in their order."""
    *earlier, last = reduction.stages
    best, program = last.outcome, last.outcome.program
    if engine.rules_out_ties(best, thoroughly=True):
        return changed(found, other_optima=False)
    stages = []
    for name, objective in named_objectives(model).items():
        ties = replace(
            best.program.with_rows([best.program.reaching(best.objective)]),
            maximize=objective.maximize,
            costs=[objective.terms.exact.get(x, ZERO) for x in program.column_names],
        )
        stages.append(engine.linear(ProgramModel(ties), start=best.basis))
        best = stages[-1].outcome
        if best.status is Status.UNBOUNDED:
            subject = name if len(model.objectives) > 1 else "the objective"
            finding = f"{subject} is unbounded"
            reduction = changed(reduction, follow_ups=stages, finding=f"{finding} among the optima")
            note = f"Among the optimal points, {finding}."
            return changed(found, other_optima=True, notes=(note,), reduction=reduction)
    finding = best_values(value_at(each, best.point) for each in model.objectives)
    reduction = changed(reduction, follow_ups=stages, finding=finding)
    if engine.is_checking or (program.integers and best.values == last.outcome.values):
        return changed(found, reduction=reduction)
    # The same multipliers prove any optimal point, so the certificate can hold the one shown.
    proof = replace(last.certificate, values=best.values)
    shown = Stage(last.model, proof, lp.LinearResult.of(program, proof))
    solution = read_off(model, replace(reduction, stages=(*earlier, shown)))
    better = (
        "is better in the objectives' order" if model.objectives[1:] else "has a better objective"
    )
    return changed(solution, other_optima=True, notes=(f"None of them {better}.",))


def obstacle(problem: SoftProblem, reach: Reach) -> str:
    """Why no point keeps every side within its reach; empty if one does."""
    goals = problem.goals
    loosest = problem.relaxed(lambda side: [] if side in goals else [Allowance(reach(side))])
    if not _has_point(loosest):
        return contradiction(problem)
    for goal, (name, objective) in zip(goals, named_objectives(loosest).items(), strict=False):
        best = lp.solve_fully(to_program(loosest.replacing(objectives=(objective,)))).objective
        needed = goal.limit(reach(goal))
        if best is not None and goal.sign * (best - needed) > 0:
            return (
                f"the goal {goal.target} is out of reach: with every tolerance used, the best "
                f"{name if goals[1:] else 'objective'} is {best}, and the goal's own tolerance "
                f"ends at {needed}"
            )
    is_open = not goals[1:] or _has_point(problem.relaxed(lambda side: [Allowance(reach(side))]))
    return "" if is_open else "each goal alone is within reach, but no point comes near them all"


def contradiction(problem: SoftProblem) -> str:
    """Why the model has no point, even with every tolerance used."""
    if not _has_point(problem.relaxed(lambda side: [])):
        return "no point satisfies the hard constraints"
    return "no point satisfies the soft constraints, even with every tolerance used"


def _has_point(crisp: Model) -> bool:
    anywhere = crisp.replacing(objectives=(Objective(True, NO_VALUES),))
    return lp.solve_fully(to_program(anywhere)).status is not Status.INFEASIBLE
