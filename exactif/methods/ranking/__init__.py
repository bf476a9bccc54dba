"""The crisp model of each row's rank by a linear index (Goli and Nehi 2016, Section 3.2)."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import fields
from typing import TYPE_CHECKING

from exactif.errors import InputError
from exactif.exact.scalars import LEVEL, symbol, symbol_name, symbol_names
from exactif.exact.settings import Settings
from exactif.exact.values import NO_VALUES, Later, Values, changed, stored
from exactif.indices.registry import lookup
from exactif.methods import exact
from exactif.methods.crisp import objective_value, own_quantities
from exactif.methods.ranking.rows import Ranker, SumRanker
from exactif.methods.ranking.steps import derivation, index_label
from exactif.methods.request import Request
from exactif.methods.sweeping import sweep
from exactif.model.features import Feature, features
from exactif.model.model import Model
from exactif.model.parts import Objective, has_fuzzy_data
from exactif.numbers.sums import HeightRule
from exactif.results.blocks import Heading
from exactif.results.origin import Origin
from exactif.results.ranked import RankedSolution
from exactif.results.reduction import Quantity
from exactif.results.solution import Answer, Solution, objective_name

if TYPE_CHECKING:
    from exactif.indices.index import Index

TAKES = frozenset(
    {
        Feature.FUZZY_COSTS,
        Feature.FUZZY_CONSTRAINTS,
        Feature.POLYGONS,
        Feature.QUOTIENT,
        Feature.INTEGERS,
        Feature.PARAMETER,
        Feature.SYMBOLS,
    }
)


def check_fit(model: Model) -> None:
    if Feature.INTEGERS in features(model) and (model.parameter or model.symbols):
        raise InputError("integer variables need rational data, without symbols")


def solve(model: Model, request: Request) -> Answer:
    """Rank each fuzzy row, and solve the crisp model. Goli and Nehi's Example 3.2:

    >>> import exactif
    >>> answer = exactif.solve(exactif.example("goli-3.2"), "ranking", index="goli-nehi", k=1)
    >>> answer.objective, answer.variables
    (2700/179, {'x1': 540/179, 'x2': 0})
    """
    ranker = _ranker(model, request)
    crisp = ranker.crisp_model()
    answer = _solved(ranker, crisp, request)
    shown = crisp if crisp.objectives[0].denominator else answer.crisp_model or crisp
    steps = (*derivation(ranker, shown), Heading("Answer")) if request.steps else ()
    return changed(answer, steps=steps, notes=(*answer.notes, *_notes(ranker, request)))


def _solved(ranker: Ranker, crisp: Model, request: Request) -> Answer:
    if Feature.IRRATIONALS in (used := features(crisp)):
        rule = f"the index {ranker.index.name} gives an irrational rank here, not a rational one"
        raise InputError(rule, used[Feature.IRRATIONALS])
    if request.sweep:
        return sweep(crisp.over(request.parameters(crisp)), request)
    answer = exact.solve_derived(crisp, request)
    if Feature.QUOTIENT in used:
        return answer
    if isinstance(answer, Solution):
        # Duals are rates of one rank against another, and say nothing of the data.
        answer = changed(answer, duals=NO_VALUES, reduced_costs=NO_VALUES)
    if type(answer) is Solution:
        answer = with_fuzzy_objective(answer, ranker.model.objectives[0])
    quantities = Values(Later(_quantities, ranker.model, crisp, answer.fuzzy_value))
    measure = "the rank of the objective"
    return changed(
        answer, reduction=changed(answer.reduction, quantities=quantities, measure=measure)
    )


def _quantities(model: Model, crisp: Model, value: object) -> dict[str, Quantity]:
    """The reduction's quantities. A plain number that is claimed for the objective is its rank."""
    quantities, name = dict(own_quantities(model)), objective_name(model.variables)
    rank = Quantity.objective(crisp.objectives[0])
    if name in quantities:
        rank = changed(Quantity.objective(model.objectives[0], value), plain=rank.plain)
    return quantities | {name: rank}


def _ranker(model: Model, request: Request) -> Ranker:
    index = _index(request)
    if request.sweep:
        _check_sweep(model, request.sweep)
    if request.option("coefficientwise"):
        return Ranker(model, index)
    if not index.is_linear:
        raise InputError(
            f"the index {index.name} is not linear, so the rank of a row is not a linear function "
            "of the variables; --set coefficientwise=true ranks each coefficient alone instead"
        )
    return SumRanker(model, index)


def _index(request: Request) -> Index:
    options = {key: x for key, x in request.settings.given.items() if key != "coefficientwise"}
    if request.sweep:
        options[request.sweep] = symbol(request.sweep)
    index = lookup(request.option("index"), Settings(options))
    for key, value in index.options.exact.items():
        if key != request.sweep and symbol_names(value) - {LEVEL}:
            raise InputError(f"ranking needs a value for {key} without symbols, or a sweep")
    return index


def _check_sweep(model: Model, key: str) -> None:
    if symbol_name(key) in model.symbols.union(model.parameter_names):
        raise InputError(f"a sweep needs the name {key} for itself; rename that symbol")
    if Feature.INTEGERS in features(model):
        raise InputError("a sweep needs a model without integer variables")


def _notes(ranker: Ranker, request: Request) -> Iterator[str]:
    index = ranker.index
    if isinstance(ranker, SumRanker):
        yield f"Each fuzzy row is ranked by {index_label(index)}."
    else:
        part = f"{index.parts[0]} of " if len(index.parts) > 1 else ""
        yield (
            f"Coefficient-wise ranking by {part}{index_label(index)}: the status holds for the "
            "crisp model, whose rows need not be the ranks of the fuzzy rows."
        )
    if (objective := ranker.model.objectives[0]).denominator and has_fuzzy_data(objective):
        yield "The objective is the rank of the numerator over the rank of the denominator."
    if index.formulas[0].origin is Origin.GENERAL:
        yield "The index's formula is from SymPy's integrator, and checked only by quadrature."
    if request.sweep == "lambda" and index.name == "goli-nehi":
        yield "With lambda above 1/2, this index reverses the order of crisp numbers."


def with_fuzzy_objective(solution: Solution, objective: Objective) -> Solution:
    """The solution with the IF value of its ranked objective, if that is a fuzzy sum."""
    if objective.denominator or not solution.variables or not has_fuzzy_data(objective):
        return solution
    kept = {field.name: stored(solution, field.name) for field in fields(solution)}
    value = objective_value(objective, solution.variables.exact, HeightRule.ALL_TERMS)
    return RankedSolution(**kept, fuzzy_objective=value)
