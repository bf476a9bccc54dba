"""`plot`: chooses the figure that suits a value, and computes what else it shows.

`_figures` has one function for each kind of subject, which lists the figures of that kind.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial, singledispatch
from typing import TYPE_CHECKING, Any, TypeAlias

from exactif.api.solving import solve
from exactif.errors import InputError, warn
from exactif.exact.arrays import as_array
from exactif.exact.scalars import LEVEL, Scalar, is_scalar
from exactif.files import FilePath
from exactif.indices.belief import belief
from exactif.methods.crisp import named_objectives, objective_value
from exactif.methods.registry import METHODS
from exactif.methods.simplex_path import simplex_path
from exactif.model.crisp import to_program
from exactif.model.features import Feature, features
from exactif.model.model import Model
from exactif.model.parts import Objective, has_fuzzy_data
from exactif.numbers.fuzzy_number import FuzzyNumber
from exactif.numbers.if_number import IFNumber
from exactif.numbers.if_value import IFValue
from exactif.numbers.location_form import LocationForm
from exactif.numbers.sums import HeightRule
from exactif.read.expressions.evaluate import parse_number
from exactif.report.plots import (
    bars,
    canvas,
    front,
    if_values,
    membership,
    optimum,
    region,
    regions_map,
)
from exactif.report.plots.belief import figure_of_beliefs
from exactif.report.render import render
from exactif.results.belief import Belief
from exactif.results.fully_fuzzy import FullyFuzzySolution
from exactif.results.optima import Frontier
from exactif.results.pareto import ParetoSet
from exactif.results.piecewise import CutsSolution, PiecewiseSolution
from exactif.results.regions import RegionsSolution
from exactif.results.solution import Answer, Result, Solution, objective_name
from exactif.status import Status
from exactif.workers.calls import public_call

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_CONSTRAINTS_DRAWN = 200

_Figures: TypeAlias = Iterator[tuple[str, Callable[[], Any]]]
"""Each figure's name and what draws it, the default first."""


@public_call
def plot(subject: object, path: FilePath | None = None, *, figure: str | None = None) -> Figure:
    """A matplotlib figure, also written to `path` (PDF, SVG, EPS or PNG) if that is given.

    `subject` is an answer, a model to solve, or IF numbers: one, a list, or a mapping by label.
    `figure` chooses among those that the subject has; by default it is the first:

    - `optimum`: Z against the parameter or r. For `if-simplex`, over the true range from `cuts`.
    - `front`: the non-dominated points of two objectives, from `pareto`.
    - `map`: the regions of an answer in two parameters.
    - `region`: the feasible region of a model in two variables, with the simplex path.
    - `membership`: μ and ν of each IF objective and fuzzy variable, or of the IF numbers.
      IF values are points in the plane of μ and ν.
      For `cuts` it is those of the optimum, whose cuts are the ranges.
    - `values`: the variables of a solution, as bars.
    - `belief`: μ(0) and ν(0) of a number that should be almost positive: for a result of `belief`,
      for the goal and fuzzy rows of `tanaka-asai`, or for the IF numbers.
    """
    available = dict(_figures(solve(subject) if isinstance(subject, Model) else subject))
    if not available:
        raise InputError("this result has nothing to draw")
    chosen = available.get(figure or next(iter(available)))
    if chosen is None:
        raise InputError(f"this result has no figure {figure}; it has {', '.join(available)}")
    drawn = chosen()
    canvas.finish(drawn)
    if path is not None:
        canvas.save(drawn, path)
    return drawn


def figure_names(answer: Answer) -> list[str]:
    """The values that `plot` takes as `figure` for this answer."""
    return list(dict(_figures(answer)))


@singledispatch
def _figures(subject: object) -> _Figures:
    """The figures of a subject that is no result: IF values or IF numbers."""
    if values := _if_values(subject):
        yield "membership", partial(if_values.figure_of_if_values, values)
    else:
        numbers = _labelled(subject)
        yield "membership", partial(membership.figure_of_numbers, numbers)
        yield "belief", partial(_figure_of_beliefs, numbers)


@_figures.register(Result)
def _of_other_results(result: Result) -> _Figures:
    return iter(())


@_figures.register(Belief)
def _of_belief(degrees: Belief) -> _Figures:
    if degrees.difference is not None:
        yield "belief", partial(figure_of_beliefs, {"": degrees})


@_figures.register(PiecewiseSolution)
def _of_pieces(answer: PiecewiseSolution) -> _Figures:
    yield "optimum", partial(optimum.figure_of_curves, answer.curves(), {})


@_figures.register(CutsSolution)
def _of_cuts(answer: CutsSolution) -> _Figures:
    yield "optimum", partial(optimum.figure_of_curves, answer.curves(), {})
    yield "membership", partial(optimum.figure_of_ranges, answer.curves())


@_figures.register(RegionsSolution)
def _of_regions(answer: RegionsSolution) -> _Figures:
    yield "map", partial(regions_map.figure_of_regions, answer)


@_figures.register(ParetoSet)
def _of_pareto_set(answer: ParetoSet) -> _Figures:
    if answer.points:
        yield "front", partial(front.figure_of_front, answer)


@_figures.register(FullyFuzzySolution)
def _of_fuzzy_variables(answer: FullyFuzzySolution) -> _Figures:
    numbers = _shown_objectives(answer)
    if len(answer.variables) < membership.MOST_NUMBERS:
        numbers |= answer.variables.exact
    if numbers:
        yield "membership", partial(membership.figure_of_numbers, numbers)
    if answer.variables:
        yield "values", partial(bars.figure_of_values, _locations(answer))


@_figures.register(Solution)
def _of_solution(answer: Solution) -> _Figures:
    # A figure needs numbers, so the symbols take the values that `at` gave them.
    reference = answer.request.reference if answer.request else {}
    point = {name: x for name, x in reference.items() if name != LEVEL}
    objectives = {name: x.subs(point) for name, x in _shown_objectives(answer).items()}
    if isinstance(answer.fuzzy_value, LocationForm):  # which claims a range at each level
        yield "optimum", partial(_figure_over_true_range, answer, answer.fuzzy_value, point)
    if plane := _planar_model(answer):
        yield "region", partial(_figure_of_region, plane, answer)
    if objectives:
        yield "membership", partial(membership.figure_of_numbers, objectives)
    if answer.variables:
        yield "values", lambda: bars.figure_of_values(_locations(answer.at(point)))
        if answer.reduction and isinstance(frontier := answer.reduction.optima, Frontier):
            yield "belief", partial(_figure_of_margins, frontier, answer)
    if not objectives and (fuzzy := _fuzzy_objectives(answer)):
        yield "membership", partial(_figure_of_objectives, fuzzy, answer, point)


def _shown_objectives(answer: Solution) -> dict[str, FuzzyNumber]:
    """The IF values that the answer shows for its objectives."""
    own = objective_name(answer.variables)
    several = {
        name: value
        for name, value in answer.named_values().items()
        if isinstance(value, FuzzyNumber) and name != own and name not in answer.variables
    }
    return several if len(several) > 1 or answer.fuzzy_value is None else {own: answer.fuzzy_value}


def _fuzzy_objectives(answer: Solution) -> dict[str, Objective]:
    """The model's fuzzy objectives, by name, for an answer that shows no IF value of its own."""
    if not (answer.model and answer.variables):
        return {}
    named = named_objectives(answer.model)
    if len(named) == 1:
        named = {objective_name(answer.variables): answer.model.objectives[0]}
    return {name: x for name, x in named.items() if has_fuzzy_data(x) and not x.denominator}


def _figure_of_objectives(
    objectives: Mapping[str, Objective], answer: Solution, point: Mapping[str, Scalar]
) -> Any:
    at = answer.at(point).variables.exact
    values = {name: objective_value(x, at, HeightRule.ALL_TERMS) for name, x in objectives.items()}
    return membership.figure_of_numbers({name: x.subs(point) for name, x in values.items()})


def _figure_of_margins(frontier: Frontier, answer: Solution) -> Any:
    """The beliefs of the goal and the fuzzy rows. A crisp row holds exactly, so is left out."""
    goal, *rows = frontier.margins(answer.variables.exact)
    return _figure_of_beliefs(dict([goal, *(row for row in rows if not row[1].is_crisp)]))


def _figure_of_beliefs(numbers: Mapping[str, FuzzyNumber]) -> Any:
    return figure_of_beliefs({name: belief(x) for name, x in numbers.items()})


def _if_values(subject: Any) -> dict[str, IFValue]:
    """The subject's IF values by label; empty unless it holds nothing else."""
    several = subject if isinstance(subject, (list, tuple)) else [subject]
    pairs = list(
        subject.items() if isinstance(subject, Mapping) else zip(several, several, strict=True)
    )
    are_values = all(isinstance(value, IFValue) for _, value in pairs)
    return {str(label): value for label, value in pairs} if are_values else {}


def _labelled(numbers: Any) -> dict[str, FuzzyNumber]:
    def shape(number: Any) -> FuzzyNumber:
        number = parse_number(number) if isinstance(number, str) else number
        return number if isinstance(number, FuzzyNumber) else LocationForm.of(number)

    if isinstance(numbers, Mapping):
        return {str(name): shape(number) for name, number in numbers.items()}
    if array := as_array(numbers):
        numbers = [IFNumber(x) if isinstance(x, list) else x for x in array.items]
    is_several = isinstance(numbers, Iterable) and not isinstance(numbers, str)
    shapes = map(shape, numbers if is_several else [numbers])
    return {render(each, notation="semicolon"): each for each in shapes}


def _locations(solution: Solution) -> dict[str, Scalar]:
    return {
        name: x if is_scalar(x) else x.exact_location
        for name, x in solution.variables.exact.items()
    }


def _figure_over_true_range(
    answer: Solution, value: FuzzyNumber, point: Mapping[str, Scalar]
) -> Any:
    curves: optimum.Curves = {}
    try:
        if answer.model and (name := METHODS[answer.method].true_range):
            curves = solve(answer.model.subs(point), name).curves()
    except InputError as error:
        warn(f"the figure lacks the true range: {error}")
    return optimum.figure_of_curves(curves, {answer.method: value.subs(point)})


def _planar_model(solution: Solution) -> Model | None:
    """The crisp model that was solved, if it is in the user's own two variables."""
    if not (solution.model and solution.reduction) or len(solution.model.variables) != 2:
        return None
    if (crisp := solution.reduction.crisp_model) is None:
        return None
    is_planar = crisp.variables.keys() == solution.model.variables.keys()
    is_drawn = is_planar and len(crisp.constraints) <= _MOST_CONSTRAINTS_DRAWN
    return crisp if is_drawn and features(crisp).keys() <= {Feature.INTEGERS} else None


def _figure_of_region(model: Model, solution: Solution) -> Any:
    program = to_program(model)
    path = [] if program.integers else [(x, y) for x, y in simplex_path(model)]
    if solution.status is not Status.OPTIMAL:
        return region.figure_of_region(program, path, None, solution.status.value)
    x, y = map(_locations(solution).__getitem__, model.variables)
    return region.figure_of_region(program, path, (x, y), "")
