"""A claim where the measure is not linear: the problem is solved again, held to the claim."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

from flint import fmpq

from exactif.errors import UndecidedError
from exactif.exact.enclosures import bounds
from exactif.exact.rationals import ONE
from exactif.exact.scalars import Scalar, is_scalar
from exactif.exact.values import Values, changed, stored
from exactif.model.parts import Constraint, Objective
from exactif.read.expressions.printed import Printed
from exactif.results.optima import Restriction
from exactif.results.solution import ClaimCheck, ClaimVerdict, Solution
from exactif.status import Status
from exactif.verify.claimed import names
from exactif.verify.claimed.names import Claims
from exactif.verify.claimed.region import hard_region
from exactif.verify.claimed.values import sign, sized

_BITS = 256
_AS_GOOD = "it is as good as the best point found, which is not proved optimal"


def judge_restriction(answer: Solution, problem: Restriction, claims: Claims) -> ClaimCheck:
    if answer.status in (Status.INFEASIBLE, Status.UNBOUNDED):
        return ClaimCheck(ClaimVerdict.WRONG, f"the problem is {answer.status}.")
    if answer.status is Status.UNATTAINED:
        bound = sized(stored(answer, "bound"))
        return ClaimCheck(ClaimVerdict.WRONG, f"there is no optimum: no point attains {bound}.")
    if not answer.variables:
        raise UndecidedError("no point was found to compare it with")
    model = problem.model
    known = [*answer.named_values(), *problem.objectives]
    claims = names.of_model(model, claims, known)
    own, is_proved = names.own_values(answer, claims), answer.status is Status.OPTIMAL
    found = "it is the optimum" if is_proved else "it is the best point found, within the bound"
    tied = "it is another optimal point" if is_proved else _AS_GOOD
    is_plain = all(is_scalar(x.value) for x in claims.values())

    @cache
    def held(exactly: bool) -> Solution:
        return problem.solve(model.subject_to(_rows(problem, claims, exactly)))

    def optima(exactly: bool) -> names.Candidates:
        yield found, own
        there = held(exactly) if is_plain else None
        if there and there.status is Status.OPTIMAL and not _lead(problem, there, answer):
            yield tied, there.named_values()

    if check := names.first_agreeing(claims, optima):
        return check
    if not is_plain:
        raise UndecidedError("it is not the point found; claim the variables, or the rank")
    if answer.reduction and answer.reduction.other_runs and _may_be_feasible(problem, claims):
        list(answer.reduction.other_runs(answer))  # undecided, if the goals rest on a tie
    best = "An optimum" if is_proved else "The best point found"
    fault = _fault(answer, problem, claims, held(False))
    return ClaimCheck(ClaimVerdict.WRONG, f"{fault}. {best} has {names.listed(claims, own)}.")


def _rows(problem: Restriction, claims: Claims, exactly: bool) -> Iterator[Constraint]:
    """Rows that hold the variables and objectives to the printed values, or to their windows."""
    columns = {x: Objective(True, Values({x: ONE})) for x in problem.model.variables}
    for name, function in (columns | dict(problem.objectives)).items():
        if name in claims and name != problem.measure:
            low, high = _ends(claims[name], exactly)
            yield changed(function, maximize=True).reaching(low)
            yield changed(function, maximize=False).reaching(high)


def _ends(claimed: Printed, exactly: bool) -> tuple[fmpq, fmpq]:
    """Rationals around all that the printed value may stand for."""

    def around(value: Scalar) -> tuple[fmpq, fmpq]:
        if not (ends := (value, value) if type(value) is fmpq else bounds(value, _BITS)):
            raise UndecidedError(f"{claimed.text} could not be evaluated")
        return ends

    if exactly:
        return around(claimed.value)
    window = claimed.window(claimed.value)
    return around(window.low)[0], around(window.high)[1]


def _at_best(problem: Restriction, solution: Solution) -> Scalar:
    """What no point of the solved problem exceeds in the measure."""
    if solution.status is Status.OPTIMAL:
        return solution.named_values()[problem.measure]
    return stored(solution, "bound")


def _lead(problem: Restriction, there: Solution, answer: Solution) -> int:
    """Whether the restricted problem may beat the answer (1), at most ties (0), or loses (-1)."""
    gain = _at_best(problem, there) - answer.named_values()[problem.measure]
    return sign(gain) if problem.maximize else -sign(gain)


def _fault(answer: Solution, problem: Restriction, claims: Claims, there: Solution) -> str:
    """Why no optimum has the printed values. `there` is the best that their windows allow."""
    measure, own = problem.measure, answer.named_values()
    if there.status is Status.INFEASIBLE:
        return _breach(problem, claims) or "no point that the method admits has all these values"
    if there.status is Status.UNDECIDED:
        raise UndecidedError(there.reason)
    lead = _lead(problem, there, answer)
    if lead < 0:
        reached = sized(_at_best(problem, there))
        return f"with these values {measure} is at best {reached}, against {sized(own[measure])}"
    if lead == 0 and there.status is Status.UNATTAINED:
        return f"with these values {measure} never reaches {sized(own[measure])}"
    if measure in claims:
        low, high = _ends(claims[measure], exactly=False)
        is_outside = sign(high - own[measure]) < 0 or sign(low - _at_best(problem, answer)) > 0
        faults = names.mismatches({measure: claims[measure]}, own)
        if faults and (is_outside or answer.status is Status.OPTIMAL):
            return faults
    if there.other_optima is False and lead == 0:
        return names.mismatches(claims, there.named_values())
    raise UndecidedError("it is not the point found, but it could not be shown to be worse")


def _may_be_feasible(problem: Restriction, claims: Claims) -> bool:
    """Whether values that print as the claimed ones meet the hard constraints."""
    held = problem.model.subject_to(_rows(problem, claims, exactly=False))
    return hard_region(held).admits({})


def _breach(problem: Restriction, claims: Claims) -> str:
    """The hard constraints that the printed variables break; empty if they break none."""
    model = problem.model
    given = {x: claims[x].value for x in model.variables if x in claims}
    region = hard_region(model)
    if all(type(x) is fmpq for x in given.values()) and not region.admits(given):
        return region.breaches(given)
    return ""
