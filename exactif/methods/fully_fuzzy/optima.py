"""The optima of a model with fuzzy variables, as its reduction offers them for judging claims."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from flint import fmpq

from exactif.exact.rationals import ONE
from exactif.exact.values import changed
from exactif.methods.engine import Engine
from exactif.methods.fully_fuzzy.arithmetic import FuzzyForm
from exactif.methods.fully_fuzzy.convex import NO_GOAL, reaching
from exactif.methods.fully_fuzzy.formulation import Formulation
from exactif.methods.fully_fuzzy.search import Search, with_positive_parts
from exactif.model.conditions import UNIT, Case, Form, Point, admits, split, value
from exactif.results.fully_fuzzy import FullyFuzzySolution, FuzzyOptima
from exactif.results.reduction import Linear, Quantity
from exactif.results.solution import objective_name

_MOST_NAMED = 3


def optimal_face(formulation: Formulation, answer: FullyFuzzySolution) -> Case:
    """The conditions that every part of the rank has the value that it has in the answer."""
    optima = zip(formulation.goal.parts, answer.exact_rank, strict=True)
    return tuple(reaching(part, x, number) for number, (part, x) in enumerate(optima, 1))


class Optima(FuzzyOptima):
    def __init__(self, answer: FullyFuzzySolution) -> None:
        assert answer.model is not None
        self._formulation = formulation = Formulation(answer.model, answer.request)
        self._answer, self._search = answer, Search(formulation, Engine())
        self.quantities = known = {x: self._quantity(y) for x, y in formulation.variables.items()}
        if objective := formulation.objective:
            ranks = [Quantity(_linear(part)) for part in formulation.goal.parts]
            total = self._quantity(objective)
            plain = total.plain if objective.is_crisp else ranks[0].plain
            known[objective_name(known)] = changed(total, plain=plain)
            for name, rank in (
                ("rank", ranks[0]),
                *((f"rank{k}", x) for k, x in enumerate(ranks, 1)),
            ):
                known.setdefault(name, rank)

    def found(self) -> Point:
        own = self._formulation.point(self._answer.variables.exact)
        return with_positive_parts(own, self._formulation.positive_parts)

    def optimum(self, case: Case) -> Point | None:
        found = self._search.best(NO_GOAL, (*optimal_face(self._formulation, self._answer), *case))
        return found.path[0] if found else None

    def best_rank(self, case: Case) -> Sequence[fmpq] | None:
        reached = self._search.best(self._formulation.goal, case)
        return reached.values if reached else None

    def breaches(self, fixed: Sequence[tuple[Form, fmpq]], spell: Callable[..., str]) -> str:
        formulation = self._formulation
        given = {min(form): x for form, x in fixed if len(form) == 1 and UNIT not in form}
        given[UNIT] = ONE
        if any(value(form, given) != x for form, x in fixed if form.keys() <= given.keys()):
            return f"the variables are normal {formulation.shape} numbers, or declared crisp"
        for column, x in given.items():
            if x < 0 and formulation.columns[column].is_non_negative:
                return f"{column} is {spell(x)}, but the variable is not free"
        parts = [x for x in formulation.positive_parts if x.form.keys() <= given.keys()]
        point = with_positive_parts(given, parts)
        broken = [
            f"{name} ({spell(formulation.number(left, point))} against "
            f"{spell(formulation.number(right, point))})"
            for name, left, _, right, conditions in formulation.rows
            if all(x.keys() <= point.keys() for side in (left, right) for x in side.points.values())
            and not admits(conditions, point)
        ]
        more = [f"{len(broken) - _MOST_NAMED} more"] * (len(broken) > _MOST_NAMED)
        return f"it breaks {' and '.join(broken[:_MOST_NAMED] + more)}" if broken else ""

    def _quantity(self, number: FuzzyForm) -> Quantity:
        shape = self._formulation.shape
        points = [_linear(number.points[k]) for k in shape.stand_ins]
        return Quantity.fuzzy(points, number.heights, shape.levels)


def _linear(form: Form) -> Linear:
    terms, constant = split(form)
    return Linear(terms.exact, constant)
