"""The IF simplex method of Prabakaran and Ganesan, with the level r symbolic.

It writes an IF number as a location, the middle of its core, and four fuzziness functions of r, its
spreads. Locations follow ordinary arithmetic, so they form a crisp linear programme. The tableau
finds the answer, and a certificate for that crisp programme proves its status.
"""

from __future__ import annotations

from flint import fmpq

from exactif import lp
from exactif.errors import InputError, InternalError
from exactif.exact.scalars import LEVEL
from exactif.exact.values import changed
from exactif.lp.certificate import CertificateError
from exactif.lp.checker import checked_objective
from exactif.methods.crisp import own_quantities
from exactif.methods.if_simplex import phases
from exactif.methods.if_simplex.feasibility import point_remark
from exactif.methods.if_simplex.magnitude import Weight
from exactif.methods.if_simplex.phases import End, Observer
from exactif.methods.if_simplex.rules import ByMagnitude, Rule, by_location
from exactif.methods.if_simplex.runs import other_runs
from exactif.methods.if_simplex.standard_form import StandardForm
from exactif.methods.if_simplex.trace import Trace
from exactif.methods.request import Request
from exactif.model.features import Feature, features
from exactif.model.model import Model
from exactif.model.parts import Coefficient
from exactif.numbers.if_number import IFNumber
from exactif.results.optima import Locations
from exactif.results.reduction import Reduction
from exactif.results.solution import Solution
from exactif.status import Status

TAKES = frozenset({Feature.FUZZY_COSTS, Feature.FUZZY_CONSTRAINTS, Feature.SYMBOLS})

_CAVEAT = "Spreads depend on the rows' units and order; --method cuts gives the true range."
_WEIGHT_UNUSED = "The weight f chose no pivot here; that takes --set pivot=magnitude."
_CLAIMS = {End.UNLIMITED: Status.UNBOUNDED, End.NO_START: Status.INFEASIBLE}


def check_fit(model: Model) -> None:
    has_spreads = features(model).keys() & {Feature.FUZZY_COSTS, Feature.FUZZY_CONSTRAINTS}
    if has_spreads and any(domain.crisp for domain in model.variables.values()):
        raise InputError("if-simplex gives every variable spreads, so it cannot keep one crisp")
    if Feature.SYMBOLS not in features(model):
        return
    if LEVEL in model.symbols:
        raise InputError("if-simplex needs the name r for the level; rename that symbol")
    for row in model.rows():
        for value in map(location, row.coefficients()):
            if type(value) is not fmpq:
                rule = f"if-simplex allows symbols in spreads only, not in the location {value}"
                raise InputError(rule, row.place)


def location(value: Coefficient) -> Coefficient:
    return value.exact_location if isinstance(value, IFNumber) else value


def solve(model: Model, request: Request) -> Solution:
    if request.engine.is_checking:
        return _locations_solved(model, request, None)
    by_magnitude = request.option("pivot") == "magnitude"
    form, weight = StandardForm(model), Weight.of(request.settings)
    rule: Rule = ByMagnitude(form.sources, weight) if by_magnitude else by_location
    trace = Trace(form)
    end = phases.run(form, rule, trace if request.steps else Observer())
    solution = changed(_locations_solved(model, request, form.basis()), steps=tuple(trace.blocks))
    reduction = solution.reduction
    assert reduction is not None
    proof = reduction.stages[-1].outcome
    if end is End.STOPPED:
        solution = form.shown(solution)
        if not all(x.is_crisp for x in solution.named_values().values()):
            solution = changed(solution, notes=(_CAVEAT,))
    if weight.remark:
        remark = weight.remark if by_magnitude else _WEIGHT_UNUSED
        solution = changed(solution, notes=(*solution.notes, remark))
    if doubt := _disagreement(end, form, proof):
        if not by_magnitude:
            raise InternalError(f"the tableau and the certificate disagree: {doubt}")
        status = Status.STATIONARY if end is End.STOPPED else Status.UNDECIDED
        unproved = changed(reduction, proves_status=False)
        return changed(solution, status=status, reason=doubt).with_reduction(unproved)
    if end is End.STOPPED:
        return changed(solution, other_optima=lp.has_other_optima(proof.program, proof))
    return solution


def _locations_solved(model: Model, request: Request, last_basis: lp.Basis | None) -> Solution:
    """The proved status of the locations' crisp model. `last_basis` is tried as the optimum."""
    locations = model.mapped(location)
    engine = request.engine
    stage = engine.at_basis(locations, last_basis) if last_basis else engine.linear(locations)
    measure = "the location of the objective"
    quantities, optima = own_quantities(locations), Locations(point_remark)
    reduction = Reduction((stage,), quantities, measure, optima, other_runs=other_runs)
    return Solution(status=stage.outcome.status).with_reduction(reduction)


def _disagreement(end: End, form: StandardForm, proof: lp.LinearResult) -> str:
    """Why the tableau's end is not the proved answer for the locations; empty if it is."""
    if proof.status is Status.OPTIMAL:
        truth = f"the locations have the optimum {proof.objective}, which pivot=location reaches"
    else:
        truth = f"the locations are {proof.status}"
    if end is End.CYCLE:
        return f"the magnitude rule cycles; {truth}"
    if end is not End.STOPPED:
        return "" if _CLAIMS[end] is proof.status else f"the rule finds no optimum, but {truth}"
    try:
        reached = checked_objective(proof.program, [x.location for x in form.point().values()])
    except CertificateError:
        return f"the rule stops at a point whose locations are not feasible; {truth}"
    if proof.objective == reached == form.tableau.objective:
        return ""
    return f"the rule stops at the location {reached}, but {truth}"
