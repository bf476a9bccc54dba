"""A compromise between several objectives. An IF objective first becomes five crisp ones.

That is the "direct approach" of doi:10.3233/JIFS-171504, whose formulas are reconstructed here from
the paper's prose. An objective's "ideals" are its best value (PIS, positive ideal solution) and its
worst (NIS). Its membership rises from 0 to 1 between them, and the compromise maximises an
aggregate of the memberships.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from exactif.errors import InputError
from exactif.exact.rationals import ONE, ZERO
from exactif.exact.values import changed, stored
from exactif.methods.crisp import solution_of
from exactif.methods.multi_objective.compromise import Negotiation
from exactif.methods.multi_objective.decomposition import Decomposition, check_signs
from exactif.methods.multi_objective.ideals import NoOptimumError
from exactif.methods.multi_objective.options import idle, read_options, with_goals
from exactif.methods.request import Request
from exactif.methods.soft.indexed import FUZZY_DATA, SOFT
from exactif.methods.soft.problem import (
    SoftProblem,
    refuse_whole_quotients,
    require_rational_goals,
    unused_notes,
)
from exactif.model.features import Feature, features
from exactif.model.model import Model
from exactif.model.parts import Constraint, Relation, has_fuzzy_data, is_fuzzy
from exactif.results.blocks import Block, Heading, Listing
from exactif.results.compromise import Compromise
from exactif.results.reduction import Reduction, Stage
from exactif.results.solution import Answer, Solution
from exactif.status import Status

TAKES = SOFT | {Feature.QUOTIENT}

_LEXICOGRAPHIC = "lexicographic"
_OF_MEMBERSHIPS = ("gamma", "delta", "weights", "nadir", "pis", "nis", "sides", "gap")


def check_fit(model: Model) -> None:
    check_signs(model)
    used = features(model)
    if Feature.QUOTIENT in used and not FUZZY_DATA.isdisjoint(used):
        rule = "multi-objective cannot use a quotient beside fuzzy data"
        raise InputError(rule, used[Feature.QUOTIENT])
    if Feature.GOAL in used or Feature.TOLERANCES in used:
        require_rational_goals(model, "multi-objective")
        SoftProblem(model)
    for goal in model.goals:
        if has_fuzzy_data(model.objectives[goal.objective]):
            rule = "multi-objective cannot use a goal for a fuzzy objective; give pis and nis"
            raise InputError(rule, goal.place)


def check_need(model: Model) -> None:
    used = features(model)
    soft = [each for each in used if each in (Feature.GOAL, Feature.TOLERANCES)]
    if soft and used.keys().isdisjoint((Feature.SEVERAL_OBJECTIVES, *FUZZY_DATA)):
        rule = "multi-objective leaves a soft model with one objective to zimmermann and werners"
        raise InputError(rule, used[soft[0]])


def solve(model: Model, request: Request) -> Answer:
    fuzzy_variables = request.option("variables") == "fuzzy"
    has_quotient = Feature.QUOTIENT in features(model)
    if fuzzy_variables and has_quotient:
        raise InputError("multi-objective cannot use a quotient with variables=fuzzy")
    decomposition = Decomposition(model, fuzzy_variables)
    is_in_order = request.option("aggregate") == _LEXICOGRAPHIC
    if is_in_order:
        answer = _lexicographic(model, decomposition, request)
    elif has_quotient or request.option("sides") is not None:
        answer = _nonlinear(model, decomposition, request)
    else:
        answer = _aggregated(model, decomposition, request)
    notes = (
        *answer.notes,
        *unused_notes(model, "multi-objective", uses_goal=not is_in_order),
        *_departures(model, fuzzy_variables),
        *_lost_peak(model, answer),
    )
    opening = Heading("The crisp objectives and constraints"), Listing(decomposition.crisp)
    return changed(answer, steps=(*opening, *answer.steps) if request.steps else (), notes=notes)


def _lexicographic(model: Model, decomposition: Decomposition, request: Request) -> Answer:
    from exactif.methods.multi_objective.lexicographic import in_their_order

    if request.sweep:
        raise InputError("lexicographic has no gamma to sweep")
    answer = in_their_order(decomposition, request)
    _refuse_other_shapes(model, request, answer)
    return changed(answer, notes=idle(request.settings, _OF_MEMBERSHIPS, _LEXICOGRAPHIC))


def _nonlinear(model: Model, decomposition: Decomposition, request: Request) -> Answer:
    from exactif.methods.multi_objective.nonlinear import max_min

    what = "quotients" if Feature.QUOTIENT in features(model) else "curved sides"
    if request.sweep or (
        "aggregate" in request.settings and request.option("aggregate") != "max-min"
    ):
        raise InputError(f"with {what}, the memberships can be aggregated only by max-min")
    if request.option("variables") == "fuzzy" or not FUZZY_DATA.isdisjoint(features(model)):
        raise InputError("multi-objective takes curved sides only with crisp data and variables")
    refuse_whole_quotients(model, "multi-objective")
    crisp = decomposition.crisp
    options = read_options(request, [each.name for each in crisp.objectives], "max-min")
    answer = max_min(crisp, with_goals(options, model, decomposition.whole), request)
    return changed(answer, notes=(*answer.notes, *options.notes))


def _aggregated(model: Model, decomposition: Decomposition, request: Request) -> Answer:
    crisp = decomposition.model
    options = read_options(request, [each.name for each in crisp.objectives])
    options = with_goals(options, model, decomposition.whole)
    if request.sweep:
        from exactif.methods.multi_objective.sweep import check_sweep

        check_sweep(model, options)
    steps: list[Block] = []
    earlier: Sequence[Stage[Any]] = ()
    if soft := [each.name for each in decomposition.soft.criteria]:
        from exactif.methods.multi_objective.payoff import Payoff

        if not {*options.pis, *options.nis}.isdisjoint(soft):
            raise InputError("a soft constraint takes no pis or nis; its tolerance gives them")
        payoff = Payoff(decomposition.crisp, request.engine)
        if obstacle := payoff.fill(options.pis, options.nis, options.worst_nadir):
            return _without_point(model, request, changed(obstacle, notes=options.notes))
        pis = {x.objective.name: x.best for x in payoff.ideals} | dict.fromkeys(soft, ONE)
        nis = {x.objective.name: x.worst for x in payoff.ideals} | dict.fromkeys(soft, ZERO)
        options = replace(options, pis=pis, nis=nis, notes=(*options.notes, *payoff.notes))
        earlier = payoff.stages
        steps += payoff.shown()
    answer: Answer
    try:
        negotiation = Negotiation(decomposition, options, request.engine, earlier)
    except NoOptimumError as error:
        bare = _without_optimum(model, crisp, error, request.option("variables") == "fuzzy")
        answer = _without_point(model, request, bare)
    else:
        steps = steps or negotiation.ideal_steps()
        if request.sweep:
            from exactif.methods.multi_objective.sweep import sweep

            answer = sweep(negotiation, options, request)
        else:
            answer = negotiation.compromise(options.preferences, request.steps)
            answer = payoff.with_ties(answer) if soft else answer
    return changed(answer, steps=(*steps, *answer.steps), notes=(*answer.notes, *options.notes))


def _without_point(model: Model, request: Request, answer: Solution) -> Answer:
    """An infeasible or unbounded answer; in a sweep, as one piece over the option's whole range."""
    _refuse_other_shapes(model, request, answer)
    if swept := request.parameters(model):
        from exactif.results.piecewise import throughout

        return throughout(swept[0], answer)
    return answer


def _without_optimum(
    model: Model, crisp: Model, error: NoOptimumError, fuzzy_variables: bool
) -> Solution:
    name, (*earlier, last) = error.objective.name, error.stages
    if last.outcome.status is Status.UNBOUNDED:
        reason = (
            f"the crisp objective {name} improves without limit, so it has no best value; "
            f"bound the variables, or give one with pis={name}=VALUE"
        )
    else:
        reason = "no point meets the constraints"
        if len(crisp.constraints) > len(model.constraints):
            reason += " at every point of their fuzzy numbers"
        if not fuzzy_variables and any(
            row.relation is Relation.EQUAL and has_fuzzy_data(row) for row in model.constraints
        ):
            reason += "; a fuzzy equation usually needs variables=fuzzy"
    alone = changed(last, model=crisp.replacing(objectives=(error.objective,)))
    answer = changed(solution_of(last.outcome), reason=reason)
    return answer.with_reduction(Reduction((*earlier, alone)))


def _trapezoid_rows(model: Model) -> list[Constraint]:
    return [
        row
        for row in model.constraints
        if any(is_fuzzy(x) and not x.is_triangular for x in row.coefficients())
    ]


def _refuse_other_shapes(model: Model, request: Request, answer: Solution) -> None:
    """Raise an error in place of `infeasible` if the cause may be the variables' shape.

    With variables=fuzzy each variable is a valid triangle, which may not suit trapezoidal or
    invalid data.
    """
    if answer.status is not Status.INFEASIBLE or request.option("variables") != "fuzzy":
        return
    for row in model.constraints:
        if any(is_fuzzy(x) and x.needs_lenience for x in row.coefficients()):
            raise InputError(
                "variables=fuzzy makes each variable a valid IF number, and none meet the "
                "constraints; this one holds a number whose membership and non-membership add up "
                "to more than 1",
                row.place,
            )
    if rows := _trapezoid_rows(model):
        raise InputError(
            "variables=fuzzy makes each variable a triangle, and no triangles meet the "
            "constraints; this one holds a trapezoid, so they may need trapezoids",
            rows[0].place,
        )


def _lost_peak(model: Model, answer: Answer) -> Iterator[str]:
    """A note where the compromise leaves an IF objective's peak at its worst value."""
    peak = answer.criteria[0] if isinstance(answer, Compromise) else None
    if peak and has_fuzzy_data(model.objectives[0]) and stored(peak, "membership") == 0:
        yield (
            f"The peak {peak.name} is at its worst value: it is one objective of "
            "five, and the four spreads outweigh it. To give it a share, set aggregate=max-min, "
            "or a gamma nearer 1, or weights such as 5,1,1,1,1."
        )


def _departures(model: Model, fuzzy_variables: bool) -> Iterator[str]:
    """Notes on data that the paper's normal triangles do not cover."""
    costs = [x for row in model.objectives for x in row.coefficients() if is_fuzzy(x)]
    if not all(x.is_triangular for x in costs):
        yield (
            "The paper has triangles only. For trapezoids, the midpoint of the core "
            "stands for the peak, and the spreads start at the ends of the core."
        )
    if fuzzy_variables and _trapezoid_rows(model):
        yield "The variables are triangles. Trapezoids, as in the constraints, might do better."
    data = (x for row in model.rows() for x in row.coefficients() if is_fuzzy(x))
    if not all(x.is_normal for x in data):
        yield "The heights w and u play no part in the choice of the point."
