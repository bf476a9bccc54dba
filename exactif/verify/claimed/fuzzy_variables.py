"""A claim about fuzzy variables. Its values become further conditions on the method's search."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from flint import fmpq

from exactif.errors import InputError
from exactif.exact.rationals import ZERO
from exactif.exact.scalars import is_scalar
from exactif.model.conditions import UNIT, Case, Condition, Form, Point, admits, difference
from exactif.model.model import Model
from exactif.results.optima import FuzzyVariables
from exactif.results.reduction import Linear
from exactif.results.solution import ClaimCheck, ClaimVerdict, objective_name
from exactif.status import Status
from exactif.verify.claimed import names
from exactif.verify.claimed.names import Claims
from exactif.verify.claimed.region import Target, all_targets, values_at
from exactif.verify.claimed.values import sized

if TYPE_CHECKING:
    from exactif.results.fully_fuzzy import FullyFuzzySolution, FuzzyOptima


def judge_fuzzy_variables(
    answer: FullyFuzzySolution, optima: FuzzyVariables, claims: Claims
) -> ClaimCheck:
    """Judge a claim about fuzzy variables.

    A plain number stands for a variable's location, and as `Z` or `rank`, for the rank.
    """
    model, search = answer.model, optima.search(answer)
    assert model is not None
    claims = names.of_model(model, claims, search.quantities)
    if objective_name(model.variables) in claims and not model.objectives:
        raise InputError("a system has no objective; claim values of its variables")
    return _Judge(answer, model, search).verdict(claims)


class _Judge:
    def __init__(self, answer: FullyFuzzySolution, model: Model, optima: FuzzyOptima) -> None:
        self._answer, self._model, self._optima = answer, model, optima

    def verdict(self, claims: Claims) -> ClaimCheck:
        answer = self._answer
        if answer.status is not Status.OPTIMAL:
            reason = f"the status is {answer.status}, so there is no {self._noun}"
            is_infeasible = answer.status is Status.INFEASIBLE
            why = self._breaches(self._of_variables(claims)) if is_infeasible else answer.reason
            return ClaimCheck(ClaimVerdict.WRONG, f"{reason}: {why}." if why else f"{reason}.")
        own, targets = self._optima.found(), self._targets(claims)
        note = names.locations_note(claims, answer.variables.exact)
        for verdict, case in (
            (ClaimVerdict.EXACT, _exactly(targets)),
            (ClaimVerdict.ROUNDED, _as_printed(targets)),
        ):
            if point := self._optimum(case, own):
                what = f"the {self._noun} found" if point is own else f"another {self._noun}"
                if verdict is ClaimVerdict.EXACT:
                    return ClaimCheck(verdict, f"it is {what}.{note}")
                listed = self._listed(claims, point)
                return ClaimCheck(verdict, f"to its printed digits it is {what}, {listed}.{note}")
        return ClaimCheck(ClaimVerdict.WRONG, self._why_wrong(claims, own))

    @property
    def _noun(self) -> str:
        return "optimum" if self._model.objectives else "solution"

    def _why_wrong(self, claims: Claims, own: Point) -> str:
        targets = self._of_variables(claims)
        for case in _exactly(targets), _as_printed(targets):
            if point := self._optimum(case, own):
                rest = {k: x for k, x in claims.items() if k not in self._model.variables}
                opening = "the point is optimal, but there" if targets else "at the optimum"
                return f"{opening} {self._listed(rest, point)}."
        fault = self._breaches(targets) or "no feasible point has these values"
        if (reached := self._optima.best_rank(_exactly(targets))) is not None:
            ranks = (", ".join(map(sized, x)) for x in (reached, self._answer.exact_rank))
            fault = "it is feasible, but its rank is at best {}, against {}".format(*ranks)
        return f"{fault}. The {self._noun} found has {self._listed(claims, own)}."

    def _breaches(self, targets: Sequence[Target]) -> str:
        return self._optima.breaches([(_form(x.function), x.value) for x in targets], sized)

    def _of_variables(self, claims: Claims) -> list[Target]:
        return self._targets(names.among(claims, self._model.variables))

    def _targets(self, claims: Claims) -> list[Target]:
        quantities = self._optima.quantities
        for name, claimed in claims.items():
            if not (is_scalar(claimed.value) or quantities[name].points):
                raise InputError(f"a rank is one number, not {claimed.text}")
        return all_targets(quantities, claims)

    def _optimum(self, case: Case, own: Point) -> Point | None:
        return own if admits(case, own) else self._optima.optimum(case)

    def _listed(self, claims: Claims, point: Point) -> str:
        return names.listed(claims, values_at(self._optima.quantities, claims, point))


def _form(function: Linear, less: fmpq = ZERO) -> Form:
    return {name: a for name, a in {**function.terms, UNIT: function.constant - less}.items() if a}


def _exactly(targets: Sequence[Target]) -> Case:
    return tuple(Condition("claimed", _form(f, x), is_equation=True) for f, x, _ in targets)


def _as_printed(targets: Sequence[Target]) -> Case:
    return tuple(
        (Condition if is_closed else Condition.strict)("claimed", excess)
        for function, _, (low, high, closed) in targets
        for excess, is_closed in (
            (difference({}, _form(function, low)), closed[0]),
            (_form(function, high), closed[1]),
        )
    )
