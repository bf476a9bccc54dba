"""A quotient as the objective: where its denominator has one sign, two crisp models give a bound.

The numerator takes the end of its cut that a linear objective would. A larger denominator moves
the quotient towards 0, so which end that one takes depends only on the sign of the optimum.
"""

from __future__ import annotations

from collections.abc import Iterator

from exactif.errors import InputError
from exactif.exact.rationals import ZERO
from exactif.exact.scalars import LEVEL
from exactif.exact.values import changed
from exactif.lp.parametric.pieces import clipped, cut_at_zeros
from exactif.lp.parametric.segment import Segment
from exactif.methods.cuts.cases import Case, crisp_models, either_sign, fuzzy_equalities
from exactif.methods.ratios.optimum import Quotients
from exactif.methods.ratios.parametric import Sweep
from exactif.methods.ratios.programmes import with_signs_reversed
from exactif.model.model import Model
from exactif.model.parts import Objective, is_fuzzy


def check_signs(model: Model) -> None:
    """Refuse fuzzy equalities, and fuzzy coefficients of variables that may be negative.

    Each row must have one loosest and one tightest form, and each sum one lowest and one highest.
    """
    objective = model.objectives[0]
    fuzzy = (x for part in objective.sums for x, a in part.terms.exact.items() if is_fuzzy(a))
    signed = [*either_sign(model), *(x for x in fuzzy if not model.variables[x].is_non_negative)]
    if signed:
        rule = f"cuts cannot use a quotient beside a fuzzy coefficient of the free {signed[0]}"
        raise InputError(rule, objective.place)
    if equalities := fuzzy_equalities(model):
        rule = "cuts cannot use a quotient beside an equality with fuzzy data"
        raise InputError(rule, equalities[0].place)


def with_positive_denominator(model: Model, signs: Quotients) -> Model:
    """The model with its denominator positive for all data in the supports, or else an error."""
    widest = Case(membership=False, best=True).stretches(model)[0]
    kept = set()
    for side in -1, 1:
        crisp = _crisp(model, widest, side).subs({LEVEL: ZERO})
        kept.add(signs.positive(crisp, crisp.objectives[0]) is crisp.objectives[0])
    if len(kept) > 1:
        rule = "the denominator changes sign within the supports of its data"
        raise InputError(rule, model.objectives[0].place)
    objective = model.objectives[0]
    return model if kept.pop() else model.replacing(objectives=(with_signs_reversed(objective),))


def extreme(model: Model, case: Case, work: Sweep) -> Iterator[Segment]:
    """The case's optimum, for a model whose denominator is positive."""
    upwards = 1 if model.objectives[0].maximize == case.best else -1
    if_positive, if_negative = (_crisp(model, case, side) for side in (-upwards, upwards))
    for segment in work.quotient(if_positive):
        for part in cut_at_zeros(segment, segment.objective):
            if part.objective is not None and part.objective.sign_at(part.span.inside) < 0:
                yield from clipped(work.quotient(if_negative), part.span)
            else:
                yield part


def _crisp(model: Model, case: Case, side: int) -> Model:
    """The case's model, with the upper (1) or lower (-1) end of the denominator."""
    objective: Objective = model.objectives[0]
    assert objective.denominator is not None
    (crisp,) = crisp_models(model, case)
    below = objective.denominator.mapped(lambda value: case.end(value, side))
    return crisp.replacing(objectives=(changed(crisp.objectives[0], denominator=below),))
