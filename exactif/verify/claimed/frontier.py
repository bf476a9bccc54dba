"""A claim where the optimal points are no polytope: the method runs again, held to the claim."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from flint import fmpq

from exactif.errors import UndecidedError
from exactif.exact.enclosures import bounds
from exactif.exact.rationals import ZERO
from exactif.exact.values import Values, stored
from exactif.model.crisp import to_program
from exactif.model.model import Model
from exactif.model.parts import Constraint, Relation
from exactif.results.optima import Frontier
from exactif.results.reduction import Quantity
from exactif.results.solution import ClaimCheck, ClaimVerdict, Solution
from exactif.status import Status
from exactif.verify.claimed import names
from exactif.verify.claimed.last_stage import solved_again
from exactif.verify.claimed.names import Claims
from exactif.verify.claimed.region import Region, targets_of
from exactif.verify.claimed.values import sign, sized

_UNPROVED = "it is the best point found, which is not proved optimal"


def judge_frontier(answer: Solution, frontier: Frontier, claims: Claims) -> ClaimCheck:
    own = answer.named_values()
    if answer.status is Status.INFEASIBLE:
        return ClaimCheck(ClaimVerdict.WRONG, f"the problem is infeasible: {answer.reason}.")
    if not own:
        raise UndecidedError("no point was found to compare it with")
    claims = names.of_solution(answer, claims)
    is_proved = answer.status is Status.OPTIMAL

    @cache
    def held(exactly: bool) -> Solution:
        return solved_again(answer, _restricted(answer, claims, exactly))

    def optima(exactly: bool) -> names.Candidates:
        yield "it is the optimum" if is_proved else _UNPROVED, own
        there = held(exactly)
        if (
            is_proved
            and there.status is Status.OPTIMAL
            and not sign(_score(there) - _score(answer))
        ):
            yield "it is another optimal point", there.named_values()

    if check := names.first_agreeing(claims, optima):
        return check
    there = held(False)
    best = stored(there, "bound") if there.status is not Status.OPTIMAL else _score(there)
    if there.status is Status.INFEASIBLE or (best is not None and sign(best - _score(answer)) < 0):
        optimum = "An optimum" if is_proved else "A better point"
        reason = f"{_fault(answer, frontier, claims)}. {optimum} has {names.listed(claims, own)}."
        return ClaimCheck(ClaimVerdict.WRONG, reason)
    if _levels_are_excluded(answer, frontier, claims):
        degrees = names.among(claims, answer.degrees)
        faults = names.mismatches(degrees, own) or "no optimal point has these degrees"
        return ClaimCheck(ClaimVerdict.WRONG, f"at the best point found {faults}.")
    raise UndecidedError("it is not the point found, but it could not be shown to be worse")


def _score(solution: Solution) -> fmpq:
    assert solution.reduction is not None
    return solution.degrees.exact[solution.reduction.measure]


def _restricted(answer: Solution, claims: Claims, exactly: bool) -> Model:
    """The model with crisp rows that hold the variables and the objective to what is printed."""
    model, reduction = answer.model, answer.reduction
    assert model is not None and reduction is not None

    def rows() -> Iterator[Constraint]:
        for name, claimed in claims.items():
            quantity = reduction.quantities.get(name)
            if quantity is None and name not in answer.degrees:  # only its location is linear
                quantity = Quantity(Quantity.objective(model.objectives[0]).plain)
                claimed = replace(claimed, value=names.location(claimed.value))
            for function, value, window in targets_of(quantity, claimed) if quantity else ():
                low, high = (value, value) if exactly else window[:2]
                terms = Values(function.terms)
                yield Constraint(terms, Relation.AT_LEAST, low - function.constant)
                yield Constraint(terms, Relation.AT_MOST, high - function.constant)

    return model.subject_to(rows())


def _fault(answer: Solution, frontier: Frontier, claims: Claims) -> str:
    model, reduction, own = answer.model, answer.reduction, answer.named_values()
    assert model is not None and reduction is not None
    point = {name: claims[name].value for name in model.variables if name in claims}
    if len(point) < len(model.variables) or set(map(type, point.values())) != {fmpq}:
        return f"every point with these values has a lower {reduction.measure}"
    if (degrees := frontier.degrees_at(point)) is None:
        return "even at the degrees 0, " + Region(to_program(frontier.loosest())).breaches(point)
    rest = {name: x for name, x in claims.items() if name not in (*point, *degrees)}
    if rest and names.agreement_with(names.among(claims, point), own) is not ClaimVerdict.WRONG:
        return "the point is right, but there " + names.mismatches(rest, own)
    others = (f"{name} is {sized(x)}" for name, x in degrees.items() if name != reduction.measure)
    return (
        f"there {', '.join(others)} and the {reduction.measure} is "
        f"{sized(degrees[reduction.measure])}, against {sized(_score(answer))}"
    )


def _levels_are_excluded(answer: Solution, frontier: Frontier, claims: Claims) -> bool:
    """Whether no point that scores as well as the one found has the printed degrees."""
    assert answer.reduction is not None
    least = _score(answer)
    most = least if answer.status is Status.OPTIMAL else stored(answer, "bound")
    windows = {name: x.window(x.value) for name, x in claims.items() if name in answer.degrees}
    if (score := windows.get(answer.reduction.measure)) and (
        sign(score.high - least) < int(not score.closed[1]) or sign(score.low - most) > 0
    ):
        return True
    floor = least if type(least) is fmpq else (bounds(least, 128) or (ZERO,))[0]
    near = _restricted(answer, claims, exactly=False)
    return frontier.excludes(near, floor, {name: x[:2] for name, x in windows.items()})
