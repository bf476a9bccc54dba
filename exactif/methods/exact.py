"""Crisp models, solved exactly: linear and integer, with a parameter, or with symbols."""

from __future__ import annotations

from exactif import lp
from exactif.errors import InputError
from exactif.exact.settings import Settings
from exactif.exact.values import Later, Values, changed
from exactif.methods.crisp import cut_short, named, own_quantities, solution_of
from exactif.methods.registry import METHODS
from exactif.methods.request import Request
from exactif.model.crisp import ProgramModel
from exactif.model.features import Feature, features
from exactif.model.model import Model
from exactif.results.reduction import Reduction
from exactif.results.solution import Answer, Solution
from exactif.status import Status
from exactif.watch import STOPS, keeping

TAKES = frozenset({Feature.INTEGERS, Feature.PARAMETER, Feature.SYMBOLS, Feature.QUOTIENT})

_SMALL = 120
"""Up to this many rows plus columns, other optima are sought by default; that can cost a solve."""
_MOST_TABLEAU_ENTRIES = 10_000


def check_fit(model: Model) -> None:
    used = features(model)
    if Feature.INTEGERS in used and (others := used.keys() - {Feature.INTEGERS, Feature.QUOTIENT}):
        place = next((used[each] for each in used if each in others), None)
        raise InputError("integer variables need rational data, without symbols", place)


def solve(model: Model, request: Request) -> Answer:
    if Feature.QUOTIENT in features(model):
        return _of_a_quotient(model, request)
    if not model.parameter and Feature.SYMBOLS not in features(model):
        return _with_rational_data(model, request)
    for key in "ranging", "other_optima":
        if request.option(key):
            raise InputError(f"{key} needs rational data, without a parameter or symbols")
    if len(model.parameters) > 1:
        from exactif.methods import regions

        return regions.solve(model, request)
    if model.parameter:
        from exactif.methods import parametric

        return parametric.solve(model, request, model.parameter.name)
    from exactif.methods import symbolic

    return symbolic.solve(model, request)


def solve_derived(crisp: Model, request: Request, steps: bool = False) -> Answer:
    """Solve a crisp model that another method derived, with the default options of `exact`."""
    details = {"steps": steps, "reference": request.reference, "engine": request.engine}
    with keeping(None):  # an interim answer to the crisp model must not reach the user
        return solve(
            crisp, METHODS["exact"].request(Settings(), None, listed=request.listed, **details)
        )


def _of_a_quotient(model: Model, request: Request) -> Answer:
    from exactif.methods import ratios

    place = model.objectives[0].place
    if request.option("ranging"):
        raise InputError("ranging needs a linear objective, not a quotient", place)
    if not (model.parameters or model.symbols):
        return ratios.solve(model, request)
    if len(model.parameters) != 1:
        rule = "a quotient with symbols needs one line such as 'parameter t in [0, 1]'"
        raise InputError(f"{rule}; --at then gives the other symbols their values", place)
    from exactif.methods.ratios import parametric

    return parametric.solve(model, request)


def _with_rational_data(model: Model, request: Request) -> Solution:
    wants_ranges, wants_others, warm_start = map(
        request.option, ("ranging", "other_optima", "warm_start")
    )
    if wants_ranges and Feature.INTEGERS in features(model):
        raise InputError("ranging needs a model without integer variables")
    stage = request.engine.linear(model, warm_start=warm_start, may_stop=True)
    outcome, program = stage.outcome, stage.outcome.program
    solution = solution_of(outcome).with_reduction(Reduction((stage,), own_quantities(model)))
    if request.engine.is_checking:
        return solution
    is_small = len(program.rows) + len(program.costs) <= _SMALL
    try:
        if outcome.status is Status.OPTIMAL:
            solution = _with_duals(solution, outcome)
            if isinstance(model, ProgramModel):
                model.warn_of_huge_bounds(outcome.values)
            if wants_ranges:
                solution = _with_ranges(solution, outcome)
            if is_small if wants_others is None else wants_others:
                others = Later(lp.has_other_optima, program, outcome, warm_start=warm_start)
                is_quick = is_small and not program.integers  # else it obeys the time limit, now
                solution = changed(solution, other_optima=others if is_quick else others.value)
        if request.steps and not solution.stopped:
            solution = _with_tableaux(solution, model, program)
    except STOPS as stop:
        solution = cut_short(solution, stop)
    return solution


def _with_duals(solution: Solution, outcome: lp.LinearResult) -> Solution:
    duals = named(outcome.program.row_names, outcome.duals)
    return changed(solution, duals=duals, reduced_costs=Values(Later(_reduced_costs, outcome)))


def _reduced_costs(outcome: lp.LinearResult) -> Values:
    return named(outcome.program.column_names, outcome.reduced_costs)


def _with_ranges(solution: Solution, outcome: lp.LinearResult) -> Solution:
    program = outcome.program
    ranges = lp.ranging(program, outcome)
    return changed(
        solution,
        cost_ranges=named(program.column_names, [tuple(ends) for ends in ranges.costs]),
        rhs_ranges=named(program.row_names, [tuple(ends) for ends in ranges.right_hand_sides]),
    )


def _with_tableaux(solution: Solution, model: Model, program: lp.LinearProgram) -> Solution:
    """The solution with the textbook tableaux as its steps. `if-simplex` makes them."""
    rows, columns = len(program.rows), len(program.costs)
    if program.integers or rows * (rows + columns) > _MOST_TABLEAU_ENTRIES:
        note = (
            f"Tableaux are shown for continuous models of up to {_MOST_TABLEAU_ENTRIES:,} entries; "
            "the certificate holds the proof for any model."
        )
        return changed(solution, notes=(note,))
    tableaux = METHODS["if-simplex"]
    by_hand = tableaux.solve(model, tableaux.request(Settings(), steps=True))
    assert isinstance(by_hand, Solution)
    # With several optima, report the one that the tableaux reach. The duals fit them all.
    point = {name: form.exact_location for name, form in by_hand.variables.exact.items()}
    if solution.cost_ranges and point != solution.variables.exact:
        return changed(
            solution, steps=by_hand.steps, notes=("The tableaux end at another optimum.",)
        )
    return changed(solution, steps=by_hand.steps, variables=Values(point))
