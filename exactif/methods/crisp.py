"""The way back from a solved crisp model to the user's names."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from flint import fmpq_poly

from exactif import lp
from exactif.exact.rationals import ONE
from exactif.exact.values import NO_VALUES, Later, Values, changed
from exactif.model.model import Model, fresh_name
from exactif.model.parts import Coefficient, Objective, is_fuzzy
from exactif.numbers.sums import HeightRule, linear_value
from exactif.results.reduction import Linear, Quantity, Reduction
from exactif.results.solution import Solution, objective_name
from exactif.status import Status
from exactif.watch import stop_reason


def own_quantities(
    model: Model, degrees: Sequence[str] = (), others: Mapping[str, Quantity] = NO_VALUES
) -> Values:
    """A reduction's quantities, if each variable and degree is the crisp column of its name.

    They are worked out when first read, since most answers are never asked for them.
    """
    return Values(Later(_own_quantities, model, degrees, others))


def _own_quantities(
    model: Model, degrees: Sequence[str], others: Mapping[str, Quantity]
) -> dict[str, Quantity]:
    quantities = {name: Quantity.column(name) for name in (*model.variables, *degrees)}
    if _is_linear(model):
        quantities[objective_name(model.variables)] = Quantity.objective(model.objectives[0])
    return {**quantities, **others}


def named_objectives(model: Model) -> dict[str, Objective]:
    """Each objective under a distinct name: its own, or Z1, Z2 and so on."""
    taken = set(model.variables)
    names = (fresh_name(x.name or f"Z{k}", taken) for k, x in enumerate(model.objectives, 1))
    return {x: changed(each, name=x) for x, each in zip(names, model.objectives, strict=True)}


def value_at(objective: Objective, point: Mapping[str, Any]) -> Any:
    """A crisp objective, which may be a quotient, at a crisp point."""
    above, *below = (Linear(x.terms.exact, x.exact_constant).at(point) for x in objective.sums)
    return above / below[0] if below else above


def _is_linear(model: Model) -> bool:
    """Whether each point of the objective's value is a linear function of the variables.

    It is not for a quotient, or if a fuzzy coefficient's variable may be negative, which reverses
    the coefficient's points.
    """
    fuzzy = (name for name, x in model.objectives[0].terms.exact.items() if is_fuzzy(x))
    is_sum = model.objectives[0].denominator is None
    return is_sum and all(model.variables[name].is_non_negative for name in fuzzy)


def read_off(model: Model, reduction: Reduction) -> Solution:
    """The solution with the last stage's status, and each quantity evaluated at its point.

    A quantity that is neither a variable of `model` nor its objective is shown as a degree.
    """
    solution = solution_of(reduction.stages[-1].outcome).with_reduction(reduction)
    if not (point := solution.variables.exact):
        return solution
    values = {name: quantity.at(point) for name, quantity in reduction.quantities.items()}
    variables = Values({name: values.pop(name) for name in model.variables})
    objective = values.pop(objective_name(variables))
    return changed(solution, objective=objective, variables=variables, degrees=Values(values))


def objective_value(
    objective: Objective, point: Mapping[str, Any], rule: HeightRule, field: Any = None
) -> Coefficient:
    """The objective in the standard arithmetic; crisp unless its data or the point is fuzzy.

    With a number field, the point's values are elements of it.
    """
    terms = [(a, point[name]) for name, a in objective.sum.summands()]
    terms.append((objective.exact_constant, fmpq_poly([1]) if field else ONE))
    total = linear_value(terms, rule, field)
    return total if any(is_fuzzy(x) for term in terms for x in term) else total.parameters.a1


def solution_of(outcome: lp.LinearResult) -> Solution:
    """The solver's result as a `Solution`, with the programme's columns as the variables."""
    has_point = outcome.status in (Status.OPTIMAL, Status.BOUNDED)
    return Solution(
        status=outcome.status,
        objective=outcome.objective if has_point else None,
        variables=named(outcome.program.column_names, outcome.values if has_point else ()),
        bound=None if outcome.status is Status.OPTIMAL else outcome.bound,
        reason=outcome.reason,
        stopped=outcome.status in (Status.BOUNDED, Status.UNDECIDED),
    )


def conclusion(answer: Solution, measure: str, value: object) -> str:
    """What `check` says of a proof in several stages, where `measure` has reached `value`."""
    if answer.status is Status.OPTIMAL:
        return f"{measure} is {value}"
    if answer.status is Status.BOUNDED:
        return f"{measure} lies from {value} to {answer.bound}"
    if answer.status is Status.UNATTAINED:
        return f"the bound {answer.bound} is approached and not attained"
    return f"the model is {answer.status}"


def cut_short(solution: Solution, stop: BaseException) -> Solution:
    """The solution with a note that its status is proved, but a stop left its report incomplete."""
    note = f"The status is proved, but the report is not complete: {stop_reason(stop)}."
    return changed(solution, notes=(note,), stopped=True)


def named(names: Sequence[str], values: Sequence[Any]) -> Values:
    return Values(zip(names, values, strict=True)) if values else NO_VALUES
