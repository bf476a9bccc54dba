"""A claim against the optima of the last stage, in each run that breaks the method's ties."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

from exactif.errors import UndecidedError
from exactif.exact.rationals import ONE, ZERO
from exactif.exact.scalars import is_scalar
from exactif.methods.engine import Engine
from exactif.methods.ratios.optimum import Quotients
from exactif.methods.registry import METHODS
from exactif.model.crisp import to_program
from exactif.model.model import Model
from exactif.results.optima import LastStage
from exactif.results.reduction import Quantity, Reduction
from exactif.results.solution import ClaimCheck, ClaimVerdict, Solution, Value, objective_name
from exactif.status import Status
from exactif.verify.claimed import names
from exactif.verify.claimed.names import Claims
from exactif.verify.claimed.optimal_face import OptimalFace
from exactif.verify.claimed.region import Point, Region, hard_region, targets_of
from exactif.verify.claimed.values import sized

WITHOUT_OPTIMUM = (Status.INFEASIBLE, Status.UNBOUNDED, Status.UNATTAINED)

_OTHER_TIES = "with the method's ties broken in another way"


def judge_last_stage(answer: Solution, optima: LastStage, claims: Claims) -> ClaimCheck:
    reduction = answer.reduction
    assert reduction is not None
    claims = names.of_solution(answer, claims)
    if check := without_optimum(answer, claims, can_explain=not optima.is_stricter):
        return check
    if _is_beyond_linear(answer, reduction, claims):
        plain = {name: x for name, x in claims.items() if is_scalar(x.value)}
        return by_spreads(answer, claims, plain, "at the optimum")
    if answer.status not in (Status.OPTIMAL, *WITHOUT_OPTIMUM):
        raise UndecidedError(f"the status is only {answer.status}")
    check = _by_last_stage(answer, claims)
    if check.verdict is ClaimVerdict.WRONG:
        return _by_other_runs(answer, reduction, claims) or check
    return check


def without_optimum(
    answer: Solution, claims: Claims, can_explain: bool = True
) -> ClaimCheck | None:
    """The verdict if there is no optimum, unless the last stage can say what the claim breaks."""
    assert answer.reduction is not None
    can_explain = can_explain and claims.keys() <= {*answer.reduction.quantities}
    if answer.status in WITHOUT_OPTIMUM and not can_explain:
        return ClaimCheck(ClaimVerdict.WRONG, f"the problem is {answer.status}.")
    return None


def by_spreads(answer: Solution, claims: Claims, linear: Claims, opening: str) -> ClaimCheck:
    """The last stage judges the `linear` part of the claim. Its IF values must be some run's.

    `opening` begins the reason where only those values are wrong.
    """
    assert answer.reduction is not None
    own, other_runs = names.own_values(answer, claims), answer.reduction.other_runs
    if answer.status is not Status.OPTIMAL:
        own = {}
    if names.agreement_with(claims, own) is ClaimVerdict.EXACT:
        return names.agreeing(claims, own, "it is the optimum found")
    check = _by_last_stage(answer, linear)
    fuzzy = {name: x for name, x in claims.items() if not is_scalar(x.value)}
    if check.verdict is ClaimVerdict.WRONG or not fuzzy:
        return check

    def runs() -> Iterator[tuple[Mapping[str, Value], str]]:
        yield own, "it is the optimum"
        for run in other_runs(answer) if other_runs else ():
            yield run.named_values(), f"it is the optimum {_OTHER_TIES}"

    there, rounded = None, None
    try:
        for values, what in runs():
            check = names.agreeing(claims, values, what)
            if check.verdict is ClaimVerdict.EXACT:
                return check
            if check.verdict is ClaimVerdict.ROUNDED:
                rounded = rounded or check
            if there is None and names.agreement_with(linear, values) is not ClaimVerdict.WRONG:
                there = values
    except UndecidedError:  # there are too many runs
        if rounded is None:
            raise
    if rounded:
        return rounded
    if there and (other_runs or not answer.other_optima):
        ties = "; no other way to break the ties gives that" if other_runs else ""
        return ClaimCheck(ClaimVerdict.WRONG, f"{opening} {names.mismatches(fuzzy, there)}{ties}.")
    raise UndecidedError(
        "it may be an optimal point, but no path of pivots ends there to give it spreads"
    )


def solved_again(answer: Solution, model: Model) -> Solution:
    """Another model, by the answer's method and options."""
    there = METHODS[answer.method].solve(model, replace(answer.request, steps=False))
    assert isinstance(there, Solution)
    if there.stopped:
        raise UndecidedError(there.reason or "the time limit was reached")
    return there


def _is_beyond_linear(answer: Solution, reduction: Reduction, claims: Claims) -> bool:
    """Whether an IF objective is claimed whose points bend where a variable changes sign."""
    name = objective_name(answer.variables)
    is_claimed = name in claims and not is_scalar(claims[name].value)
    quantity = reduction.quantities.get(name)
    return is_claimed and answer.fuzzy_value is not None and not (quantity and quantity.points)


def _by_other_runs(answer: Solution, reduction: Reduction, claims: Claims) -> ClaimCheck | None:
    """The verdict of a run that breaks the earlier stages' ties otherwise, if one accepts it."""
    if reduction.other_runs is None:
        return None
    widest = Region(to_program(reduction.stages[0].model))
    columns = {*widest.program.column_names}
    targets = (
        target
        for name in claims.keys() & reduction.quantities.keys() - answer.degrees.keys()
        for target in targets_of(reduction.quantities[name], claims[name])
    )
    if widest.point_printing_as([x for x in targets if x.function.terms.keys() <= columns]) is None:
        return None  # no run can give a point that is not feasible
    for run in reduction.other_runs(answer):
        if run.status is Status.OPTIMAL:
            check = _by_last_stage(run, claims)
            if check.verdict is not ClaimVerdict.WRONG:
                return replace(check, reason=f"{_OTHER_TIES}, {check.reason}")
    return None


def _by_last_stage(answer: Solution, claims: Claims) -> ClaimCheck:
    model, reduction = answer.model, answer.reduction
    assert model is not None and reduction is not None
    own = names.own_values(answer, claims) if answer.status is Status.OPTIMAL else {}
    quantities = {x: reduction.quantities.get(x) or Quantity.fixed(own[x]) for x in claims}
    quantities = {name: _with_heights_in_use(x, claims, own) for name, x in quantities.items()}
    crisp, fault = reduction.stages[-1].model, _fault_finder(answer, reduction)
    return OptimalFace(crisp, quantities, model.variables, own, reduction.measure, fault).judge(
        claims
    )


def _fault_finder(answer: Solution, reduction: Reduction) -> Callable[[Point], str] | None:
    """What says why a point is not optimal, where the last stage alone would mislead."""
    match reduction.optima:
        case LastStage(priorities=priorities) if priorities:
            return partial(_first_shortfall, priorities)
        case LastStage(is_stricter=True):
            return partial(_fault_by_rerun, answer)
    return None


def _with_heights_in_use(quantity: Quantity, claims: Claims, own: Mapping[str, Value]) -> Quantity:
    """The quantities, with the heights that the claimed point gives them.

    Heights that come from the terms in use are those of the claimed point, not of ours.
    """
    if not quantity.term_heights or not own:
        return quantity
    point = {**own, **{name: x.value for name, x in claims.items()}}
    used = [pair for name, pair in quantity.term_heights.items() if point.get(name) != 0]
    heights = min((w for w, _ in used), default=ONE), max((u for _, u in used), default=ZERO)
    return replace(quantity, heights=heights)


def _fault_by_rerun(answer: Solution, given: Point) -> str:
    """Why the given values are not optimal.

    The last stage holds only near the optimum, so the method is run on the given values.
    """
    model = answer.model
    assert model is not None
    region = hard_region(model)
    if not region.admits(given):
        return region.breaches(given)
    there = solved_again(answer, _pinned(model, given))
    if there.status is not Status.OPTIMAL:
        return f"with these values, {there.reason}"
    reached, best = (
        " and ".join(f"{name} = {sized(x)}" for name, x in each.degrees.exact.items())
        for each in (there, answer)
    )
    return f"it is feasible, but reaches only {reached}, against {best}"


def _first_shortfall(priorities: Sequence[tuple[str, Model]], given: Point) -> str:
    """The first measure in which feasible values fall short, in words; else empty."""
    for measure, model in priorities:
        if not Region.of_points(model).admits(given):
            break
        reached, best = (Quotients(Engine()).best(x).value for x in (_pinned(model, given), model))
        if reached != best:
            return (
                f"it is feasible, but {measure} is at best {sized(reached)}, against {sized(best)}"
            )
    return ""


def _pinned(model: Model, given: Point) -> Model:
    pinned = {x: replace(model.variables[x], lower=v, upper=v) for x, v in given.items()}
    return model.replacing(variables={**model.variables, **pinned})
