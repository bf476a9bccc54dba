"""Linear programmes and systems whose variables are fuzzy numbers of the data's shape.

A fuzzy number's "points" are the numbers that define it, such as a triangle's three. `formulation`
makes each point of each variable a crisp column, and the rows linear conditions on those. `convex`
optimises over one "case", a set of such conditions, and `search` branches on signs. Every decision
rests on a certified crisp model, so `check` can repeat the analysis with the stored proofs.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from exactif import watch
from exactif.errors import InputError
from exactif.exact.values import Values, changed
from exactif.methods.crisp import cut_short
from exactif.methods.fully_fuzzy.convex import Best
from exactif.methods.fully_fuzzy.formulation import Formulation
from exactif.methods.fully_fuzzy.optima import Optima, optimal_face
from exactif.methods.fully_fuzzy.search import Search
from exactif.methods.fully_fuzzy.steps import working
from exactif.methods.request import Request
from exactif.model.conditions import Point, value
from exactif.model.features import Feature
from exactif.model.model import Model
from exactif.numbers.fuzzy_number import PointNumber
from exactif.results.fully_fuzzy import FullyFuzzySolution
from exactif.results.optima import FuzzyVariables
from exactif.results.reduction import Reduction
from exactif.results.solution import Solution
from exactif.status import Status

TAKES = frozenset(
    {Feature.FUZZY_COSTS, Feature.FUZZY_CONSTRAINTS, Feature.POLYGONS, Feature.NO_OBJECTIVE}
)

_MOST_COLUMNS_FOR_OTHER_OPTIMA = 24
_RULES = {"points": "at every point", "slack": "with a fuzzy slack", "index": "by the index"}
_LR_CORES = (
    "where the membership and the non-membership have different cores, an LR product can put its "
    "non-membership points inside its membership points; product=standard never does"
)


def solve(model: Model, request: Request) -> Solution:
    """The optimum, or a solution of a system; the steps are the whole case analysis.

    >>> import exactif
    >>> answer = exactif.solve(exactif.example("fully-fuzzy"), "fully-fuzzy")
    >>> print(answer.objective, answer.rank)
    (9, 27, 75; 9, 27, 75) (69/2,)
    """
    formulation = Formulation(model, request)
    search = Search(formulation, request.engine)
    try:
        found = search.best(formulation.goal)
    except watch.STOPS as stop:
        return _so_far(formulation, search, stop)
    if found is None:
        _refuse_numbers_beyond_shape(formulation)
    answer = _answer(formulation, found)
    point = found.path[0] if found and found.status is Status.OPTIMAL else None
    is_small = len(formulation.columns) <= _MOST_COLUMNS_FOR_OTHER_OPTIMA
    if found and point and (is_small or not model.objectives):
        watch.keep(partial(cut_short, answer))
        try:
            other = search.another(point, optimal_face(formulation, answer))
        except watch.STOPS as stop:
            return cut_short(answer, stop)
        answer = _with_other(formulation, answer, other)
    if request.steps:
        answer = changed(answer, steps=tuple(working(formulation, search.programmes.log, point)))
    return answer.with_reduction(_reduction(formulation, search, found, answer))


def _answer(formulation: Formulation, found: Best | None) -> FullyFuzzySolution:
    notes = tuple(filter(None, (_rules(formulation), formulation.note)))
    if found is None:
        reason = _why_infeasible(formulation)
        return FullyFuzzySolution(status=Status.INFEASIBLE, reason=reason, notes=notes)
    if found.status is Status.OPTIMAL:
        point = found.path[0]
        return changed(_at(formulation, point), notes=(*notes, *_invalid_sides(formulation, point)))
    is_bounded = found.status is Status.UNATTAINED
    reached = found.values[:-1] if is_bounded else found.values
    what = f"part {len(reached) + 1} of the rank" if len(formulation.goal.parts) > 1 else "the rank"
    given = "with the parts before it at their optima, " if reached else ""
    fate = "comes as near the bound as you like, but never reaches it"
    return FullyFuzzySolution(
        status=found.status,
        rank=reached,
        bound=found.values[-1] if is_bounded else None,
        reason=f"{given}{what} {fate if is_bounded else 'improves without limit'}",
        notes=notes,
    )


def _at(formulation: Formulation, point: Point) -> FullyFuzzySolution:
    objective = formulation.objective
    total = objective and formulation.number(objective, point)
    if total is not None and _is_spoilt_by_lr(formulation, total):
        raise InputError(
            f"with product=lr the objective comes to {total}, which is no IF number: {_LR_CORES}"
        )
    return FullyFuzzySolution(
        status=Status.OPTIMAL,
        objective=total,
        variables=_variables(formulation, point),
        rank=tuple(value(part, point) for part in formulation.goal.parts),
    )


def _variables(formulation: Formulation, point: Point) -> Values:
    return Values({name: formulation.number(x, point) for name, x in formulation.variables.items()})


def _with_other(
    formulation: Formulation, answer: FullyFuzzySolution, other: Point | None
) -> FullyFuzzySolution:
    answer = changed(answer, other_optima=other is not None)
    if formulation.objective:
        return answer
    answer = changed(answer, unique=other is None)
    return changed(answer, another=_variables(formulation, other)) if other else answer


def _so_far(formulation: Formulation, search: Search, stop: BaseException) -> Solution:
    """The best feasible point and the proved bound on the first part, as far as they are known."""
    point, values = search.incumbent, search.bound.values if search.bound else ()
    answer = _at(formulation, point) if point else FullyFuzzySolution(status=Status.UNDECIDED)
    return changed(
        answer,
        status=Status.BOUNDED if point and values else Status.UNDECIDED,
        bound=values[0] if values else None,
        reason=watch.stop_reason(stop),
        stopped=True,
    )


def _why_infeasible(formulation: Formulation) -> str:
    """The reason for `infeasible`. It names the variables' shape and sign, which are implicit."""
    if formulation.is_non_negative:
        return (
            f"no non-negative {formulation.shape} numbers meet the rows; "
            "a line such as 'free x' lets a variable be negative"
        )
    return f"no {formulation.shape} numbers of the declared kinds meet the rows"


def _is_spoilt_by_lr(formulation: Formulation, result: PointNumber) -> bool:
    """Whether valid data and variables gave a number that is not valid."""
    holds = formulation.shape.holds
    return formulation.product == "lr" and not holds(result) and all(map(holds, formulation.data))


def _invalid_sides(formulation: Formulation, point: Point) -> Iterator[str]:
    for row in formulation.rows if formulation.product == "lr" else ():
        sides = (formulation.number(side, point) for side in (row.left, row.right))
        if any(_is_spoilt_by_lr(formulation, side) for side in sides):
            yield f"At this point a side of {row.name} is no IF number: {_LR_CORES}."
            return


def _refuse_numbers_beyond_shape(formulation: Formulation) -> None:
    """Refuse data that no variable can equal: that alone may be why nothing is feasible."""
    for number in formulation.data:
        if not formulation.shape.holds(number):
            raise InputError(
                f"fully-fuzzy cannot decide this model: the non-membership points of {number} do "
                "not enclose its membership points, as those of every variable must"
            )


def _rules(formulation: Formulation) -> str:
    """Every choice that the answer depends on, as a sentence."""
    rules = [f"The variables are {formulation.shape} numbers"]
    if not formulation.has_normal_data:
        rules.append("they are normal, and the data's heights count in ranks only")
    if formulation.product == "lr":
        rules.append("products are LR")
    if any(not condition.is_equation for row in formulation.rows for condition in row.conditions):
        rules.append(f"inequalities hold {_RULES[formulation.rule]}")
    if formulation.uses_index:
        rules.append(f"the index is {formulation.ranks.index}")
    return "; ".join(rules) + "."


def _reduction(
    formulation: Formulation, search: Search, found: Best | None, answer: FullyFuzzySolution
) -> Reduction:
    stages = [entry.stage for entry in search.programmes.log]
    stages.append(stages.pop(found.deciding if found else -1))
    verdict = f"the status is {answer.status}"
    if answer.exact_rank:
        verdict += f", with the rank {', '.join(map(str, answer.exact_rank))}"
    if found and found.status is Status.UNATTAINED:
        verdict += f", with the bound {found.values[-1]}"
    if answer.unique is not None:
        verdict = (
            f"the system has {'exactly one solution' if answer.unique else 'several solutions'}"
        )
    conclusion = f"{verdict}. {_rules(formulation)}".removesuffix(".")
    return Reduction(stages, optima=FuzzyVariables(Optima), conclusion=conclusion)
