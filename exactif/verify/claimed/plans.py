"""A claim against a transport plan."""

from __future__ import annotations

from itertools import product
from typing import TYPE_CHECKING

from exactif.errors import InputError, UndecidedError
from exactif.exact.rationals import ZERO, abridged
from exactif.exact.scalars import is_scalar
from exactif.numbers.if_number import point_number
from exactif.results.optima import LastStage, Plans
from exactif.results.reduction import Quantity
from exactif.results.solution import ClaimCheck, ClaimVerdict
from exactif.status import Status
from exactif.verify.claimed import names
from exactif.verify.claimed.last_stage import judge_last_stage
from exactif.verify.claimed.names import Claims
from exactif.verify.claimed.region import Region, all_targets
from exactif.verify.claimed.values import sign, sized

if TYPE_CHECKING:
    from exactif.results.transport import Plan, PlanSearch, TransportSolution

_UNPROVED = "which is not proved optimal"


def judge_plans(solution: TransportSolution, optima: Plans, claims: Claims) -> ClaimCheck:
    """Judge a claim about a transport plan.

    A proved answer is judged like any other, once the routes have their own names.
    """
    table = solution.table
    assert table is not None
    shape = range(len(table.sources)), range(len(table.destinations))
    cells = {f"x{i + 1}_{j + 1}": table.variable(i, j) for i, j in product(*shape)}
    spellings = {"rank": "rank", "x0": "rank", **cells}
    renamed = {spellings.get(name.lower(), name): x for name, x in claims.items()}
    if len(renamed) < len(claims):
        raise InputError("the claimed answer gives a route or the rank twice")
    claims = names.resolved(renamed, dict.fromkeys(["rank", *cells.values()]), "Z")
    if solution.status is Status.INFEASIBLE:
        return ClaimCheck(ClaimVerdict.WRONG, f"there is no plan: {solution.reason}.")
    closed = claims.keys() - table.routes.keys() - {"Z", "rank"}
    if used := sorted(name for name in closed if claims[name].value != 0):
        return ClaimCheck(ClaimVerdict.WRONG, f"the route {used[0]} is forbidden.")
    claims = {name: x for name, x in claims.items() if name not in closed}
    if optima.search:
        return _Unproved(optima.search).judge(claims)
    return judge_last_stage(solution, LastStage(), claims)


class _Unproved:
    """Against a stationary plan, a claim is wrong only if it is infeasible or a plan is better."""

    def __init__(self, search: PlanSearch) -> None:
        self._search, self._routes, found = search, search.table.routes, search.found()
        self._own, self._best = found[0], min(found, key=lambda plan: plan.total)
        self._unbeaten = [plan for plan in found if not self._best.total < plan.total]

    def judge(self, claims: Claims) -> ClaimCheck:
        for plan in self._unbeaten:
            if (verdict := names.agreement_with(claims, plan.values)) is not ClaimVerdict.WRONG:
                which = "the method's plan" if plan is self._own else "the best plan found"
                digits = "to its printed digits " * (verdict is ClaimVerdict.ROUNDED)
                values = f": {names.listed(claims, plan.values)}" if digits else ""
                return ClaimCheck(verdict, f"{digits}it is {which}, {_UNPROVED}{values}.")
        amounts = names.among(claims, self._routes)
        is_own = names.agreement_with(amounts, self._own.values) is not ClaimVerdict.WRONG
        if is_own and any(self._own.values[x] for x in self._routes.keys() - amounts.keys()):
            return self._of_total(claims)  # better plans than any found may share this part
        if names.agreement_with(claims, self._own.values) is not ClaimVerdict.WRONG:
            return self._beaten("the method stops there", self._own, self._best)
        return self._of_plan(claims, amounts)

    def _of_plan(self, claims: Claims, amounts: Claims) -> ClaimCheck:
        targets = all_targets({name: Quantity.column(name) for name in amounts}, amounts)
        if len(targets) > len(amounts):
            raise InputError("the amount on a route is a rational number")
        given = {name: x.value for name, x in amounts.items()}
        region = Region.of_points(self._search.table.to_model())
        if not region.admits(dict.fromkeys(region.program.column_names, ZERO) | given):
            if names.agreement_with(amounts, self._own.values) is not ClaimVerdict.WRONG:
                return _misprinted(claims, self._own, "the plan is the one found")
            if region.admits(given):
                raise UndecidedError("it is a part of some plan other than the one found")
            if any(x.q != 1 for x in given.values()) and region.point_printing_as(targets):
                raise UndecidedError("to its printed digits it is a plan other than the one found")
            return ClaimCheck(ClaimVerdict.WRONG, region.breaches(given) + ".")
        plan = self._search.plan(given)
        if self._best.total < plan.total:
            return self._beaten("it is feasible", plan, self._best)
        if neighbour := self._search.better_neighbour(given):
            return self._beaten("it is feasible", plan, neighbour)
        if (verdict := names.agreement_with(claims, plan.values)) is ClaimVerdict.WRONG:
            return _misprinted(claims, plan, "the plan is feasible")
        if plan.total < self._best.total:
            raise UndecidedError(
                f"it is feasible, and its rank {sized(plan.total.rank)} is better than that of any "
                "plan found; whether it is optimal is not known"
            )
        return ClaimCheck(verdict, f"it ranks as the best plan found, {_UNPROVED}.")

    def _of_total(self, claims: Claims) -> ClaimCheck:
        """Judge a total without a whole plan: it is wrong if a known plan beats all it may be."""
        best, sense = self._best, -1 if self._search.table.maximize else 1
        faults = names.mismatches(claims, best.values)
        if (rank := claims.get("rank")) and is_scalar(rank.value):
            best_end = rank.window(rank.value)[sense < 0]
            if sense * sign(best_end - best.total.rank) > 0:
                return ClaimCheck(ClaimVerdict.WRONG, f"a better plan exists: {faults}.")
        total = claims.get("Z")
        is_fuzzy = total and not is_scalar(total.value)
        if is_fuzzy and best.total < self._search.ranked(point_number(claims["Z"].value)):
            return ClaimCheck(ClaimVerdict.WRONG, f"a better plan exists: {faults}.")
        raise UndecidedError(f"for the best plan found, {_UNPROVED}, {faults}")

    def _beaten(self, opening: str, plan: Plan, by: Plan) -> ClaimCheck:
        amounts = ", ".join(f"{x} = {sized(by.values[x])}" for x in self._routes if by.values[x])
        return ClaimCheck(
            ClaimVerdict.WRONG,
            f"{opening}, but its total has the rank {sized(plan.total.rank)}, "
            f"while {abridged(amounts, 200)} has {sized(by.total.rank)}.",
        )


def _misprinted(claims: Claims, plan: Plan, opening: str) -> ClaimCheck:
    reason = f"{opening}, but there {names.mismatches(claims, plan.values)}."
    return ClaimCheck(ClaimVerdict.WRONG, reason)
