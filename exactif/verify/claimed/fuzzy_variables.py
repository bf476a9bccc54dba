"""A claim about fuzzy variables. Its values become further conditions on the method's search."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from flint import fmpq

from exactif.errors import InputError
from exactif.exact.scalars import is_scalar
from exactif.model.conditions import (
    Case,
    Condition,
    Form,
    Point,
    admits,
    constant,
    difference,
    value,
)
from exactif.model.model import Model
from exactif.numbers.levels import joint_levels
from exactif.numbers.polygonal import levels_of, points_at
from exactif.read.expressions.printed import Printed
from exactif.read.expressions.rounding import Window
from exactif.results.optima import FuzzyVariables
from exactif.results.solution import ClaimCheck, ClaimVerdict, Value, objective_name
from exactif.status import Status
from exactif.verify.claimed import names
from exactif.verify.claimed.names import Claims
from exactif.verify.claimed.values import sized

if TYPE_CHECKING:
    from exactif.results.fully_fuzzy import FullyFuzzySolution, FuzzyOptima


class _Target(NamedTuple):
    """That a form has a printed value."""

    form: Form
    value: fmpq
    window: Window

    @property
    def exactly(self) -> Condition:
        return Condition("claimed", difference(self.form, constant(self.value)), is_equation=True)

    def as_printed(self) -> Iterator[Condition]:
        low, high, closed = self.window
        gaps = difference(constant(low), self.form), difference(self.form, constant(high))
        for gap, is_closed in zip(gaps, closed, strict=True):
            yield (Condition if is_closed else Condition.strict)("claimed", gap)


def judge_fuzzy_variables(
    answer: FullyFuzzySolution, optima: FuzzyVariables, claims: Claims
) -> ClaimCheck:
    """A plain number stands for a variable's location, and as `Z` or `rank`, for the rank."""
    model, search = answer.model, optima.search(answer)
    assert model is not None
    claims = names.of_model(model, claims, search.plain)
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
        variables = {name: x for name, x in claims.items() if name in answer.variables}
        note = names.locations_note(variables, answer.variables.exact)
        for verdict, case in (
            (ClaimVerdict.EXACT, _exactly(targets)),
            (ClaimVerdict.ROUNDED, _as_printed(targets)),
        ):
            if point := own if admits(case, own) else self._optima.optimum(case):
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
            if point := own if admits(case, own) else self._optima.optimum(case):
                rest = {k: x for k, x in claims.items() if k not in self._model.variables}
                opening = "the point is optimal, but there" if targets else "at the optimum"
                return f"{opening} {self._listed(rest, point)}."
        fault = self._breaches(targets) or "no feasible point has these values"
        if (reached := self._optima.best_rank(_exactly(targets))) is not None:
            ranks = (", ".join(map(sized, x)) for x in (reached, self._answer.exact_rank))
            fault = "it is feasible, but its rank is at best {}, against {}".format(*ranks)
        return f"{fault}. The {self._noun} found has {self._listed(claims, own)}."

    def _breaches(self, targets: Sequence[_Target]) -> str:
        return self._optima.breaches([(x.form, x.value) for x in targets], sized)

    def _of_variables(self, claims: Claims) -> list[_Target]:
        return self._targets({k: x for k, x in claims.items() if k in self._model.variables})

    def _targets(self, claims: Claims) -> list[_Target]:
        targets: list[_Target] = []
        for name, claimed in claims.items():
            if is_scalar(claimed.value):
                pairs = [(self._optima.plain[name], claimed.value)]
            elif name not in self._optima.heights:
                raise InputError(f"a rank is one number, not {claimed.text}")
            else:
                pairs = self._paired(name, claimed)
            if any(type(x) is not fmpq for _, x in pairs):
                raise InputError(f"the claimed value {claimed.text} must be rational here")
            targets += (_Target(form, x, claimed.window(x)) for form, x in pairs)
            if not is_scalar(claimed.value):
                targets += _of_heights(self._optima.heights[name], claimed)
        return targets

    def _paired(self, name: str, claimed: Printed) -> list[tuple[Form, fmpq]]:
        """Each point of both, at every level where either may bend."""
        if getattr(claimed.value, "sides", ()):
            raise InputError(f"the claimed value {claimed.text} must have straight sides here")
        levels = joint_levels((self._optima.levels, levels_of([claimed.value])))
        forms = self._optima.forms(name, levels)
        return list(zip(forms, points_at(claimed.value, levels), strict=True))

    def _listed(self, claims: Claims, point: Point) -> str:
        def true(name: str) -> Value:
            if is_scalar(claims[name].value):
                return value(self._optima.plain[name], point)
            return self._optima.number(name, point)

        return names.listed(claims, {name: true(name) for name in claims})


def _of_heights(heights: Sequence[fmpq], claimed: Printed) -> Iterator[_Target]:
    """The heights 1 and 0 are exact, printed or not."""
    for true, x, usual in zip(heights, claimed.value.exact_heights, (1, 0), strict=True):
        yield _Target(constant(true), x, Window(x, x) if x == usual else claimed.window(x))


def _exactly(targets: Sequence[_Target]) -> Case:
    return tuple(target.exactly for target in targets)


def _as_printed(targets: Sequence[_Target]) -> Case:
    return tuple(condition for target in targets for condition in target.as_printed())
