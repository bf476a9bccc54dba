"""A claim against all the optimal points of a crisp model."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass

from flint import fmpq

from exactif import lp
from exactif.lazy import cached_property
from exactif.model.crisp import to_program
from exactif.model.model import Model
from exactif.results.reduction import Quantity
from exactif.results.solution import ClaimCheck, ClaimVerdict, Value
from exactif.status import Status
from exactif.verify.claimed import names
from exactif.verify.claimed.names import Claims
from exactif.verify.claimed.region import Point, Region, Target, all_targets, values_at
from exactif.verify.claimed.values import sized


@dataclass
class OptimalFace:
    """The optima of a crisp model, with the user's quantities as functions on them."""

    model: Model
    quantities: Mapping[str, Quantity]
    variables: Collection[str]
    """Which of the quantities are the user's variables."""
    own: Mapping[str, Value]
    """The values at the optimum that was found; empty if there is none."""
    measure: str = "the objective"
    """What the crisp model optimises."""
    fault: Callable[[Point], str] | None = None
    """Why values of the variables are not optimal, where the crisp model cannot say."""

    @cached_property
    def _region(self) -> Region:
        return Region(to_program(self.model))

    @cached_property
    def _best(self) -> lp.LinearResult:
        return lp.solve_fully(self._region.program)

    def judge(self, claims: Claims) -> ClaimCheck:
        own = names.agreement_with(claims, self.own)
        note = names.locations_note(claims, self.own)
        if own is ClaimVerdict.EXACT:
            return ClaimCheck(own, "it is the optimum found." + note)
        if self._best.objective is None:
            return ClaimCheck(ClaimVerdict.WRONG, self._without_optimum(claims))
        face = self._region.optimal_face(self._best.objective)
        targets = all_targets(self.quantities, claims)
        if face.exactly(targets).status is Status.OPTIMAL:
            return ClaimCheck(ClaimVerdict.EXACT, "it is another optimal point." + note)
        if own is ClaimVerdict.ROUNDED:
            return names.agreeing(claims, self.own, "it is the optimum")
        if (point := face.point_printing_as(targets)) is not None:
            values = names.listed(claims, values_at(self.quantities, claims, point))
            reason = f"to its printed digits it is another optimal point, {values}.{note}"
            return ClaimCheck(ClaimVerdict.ROUNDED, reason)
        return ClaimCheck(ClaimVerdict.WRONG, self._why_wrong(claims, face))

    def _of_variables(self, claims: Claims) -> list[Target]:
        return all_targets(self.quantities, names.among(claims, self.variables))

    def _without_optimum(self, claims: Claims) -> str:
        reason = f"the problem is {self._best.status}, so it has no optimum"
        given = _given(self._of_variables(claims))
        if self._best.status is Status.INFEASIBLE and given and not self.fault:
            return f"{reason}; {self._region.breaches(given)}."
        return reason + "."

    def _why_wrong(self, claims: Claims, face: Region) -> str:
        targets = self._of_variables(claims)
        exact = face.exactly(targets)
        point = exact.point if exact.values else face.point_printing_as(targets)
        if point is not None:  # the variables are right, and something else is not
            as_found = names.among(claims, self.variables)
            is_own = self.own and names.agreement_with(as_found, self.own) is not ClaimVerdict.WRONG
            values = self.own if is_own else values_at(self.quantities, claims, point)
            opening = "the point is optimal, but there" if targets else "at the optimum"
            faults = names.mismatches(claims, values) or "the values do not hold together"
            return f"{opening} {faults}."
        given = _given(targets)
        fault = (self.fault and self.fault(given)) or self._fault(targets, given)
        optimum = self.own or values_at(self.quantities, claims, self._best.point)
        return f"{fault}. An optimum has {names.listed(claims, optimum)}."

    def _fault(self, targets: list[Target], given: Point) -> str:
        functions = {tuple(each.function.terms) for each in targets if each.function.terms}
        if len(given) < len(functions):
            return "no optimal point has these values"
        outcome = self._region.exactly(targets)
        if outcome.objective is not None:
            is_whole = len(given) == len(self._region.program.costs)
            return "it is feasible, but " + self._shortfall(outcome.objective, is_whole)
        if self._region.exactly([x for x in targets if x.function.terms]).objective is not None:
            return "no optimal point has these heights"
        breach, near = self._region.breaches(given), self._region.nearly(targets)
        if near.objective is None or near.objective == self._best.objective:
            return breach
        return f"{breach}; allowing for rounding, {self._shortfall(near.objective, False)}"

    def _shortfall(self, reached: fmpq, is_whole: bool) -> str:
        assert self._best.objective is not None
        best, gap = sized(self._best.objective), sized(abs(self._best.objective - reached))
        verb = "is" if is_whole else "is at best"
        return f"{self.measure} {verb} {sized(reached)}, which misses the optimum {best} by {gap}"


def _given(targets: list[Target]) -> Point:
    """The variables of the crisp model that the targets give one value each."""
    values: dict[str, set[fmpq]] = {}
    for function, value, _ in targets:
        terms = {name: a for name, a in function.terms.items() if a}
        if len(terms) == 1:
            ((name, factor),) = terms.items()
            values.setdefault(name, set()).add((value - function.constant) / factor)
    return {name: min(each) for name, each in values.items() if len(each) == 1}
