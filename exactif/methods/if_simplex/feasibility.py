"""Whether a given IF point is feasible, by Prabakaran and Ganesan's Definition 7."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from exactif.errors import InputError, UndecidedError
from exactif.exact.constants import known_sign
from exactif.exact.rationals import ONE, ZERO, abridged
from exactif.exact.scalars import LEVEL, scalar, symbol_names
from exactif.exact.values import Values
from exactif.methods.if_simplex.magnitude import Weight
from exactif.model.model import Model
from exactif.model.parts import Constraint, Relation, Sum
from exactif.numbers.location_form import LocationForm
from exactif.results.feasibility import Feasibility, RowTest
from exactif.results.solution import Solution, Value
from exactif.watch import checkpoint

_SIGNS = {Relation.AT_MOST: (-1, 0), Relation.EQUAL: (0,), Relation.AT_LEAST: (0, 1)}
_ZERO = LocationForm(ZERO)


def feasibility(model: Model, values: Mapping[str, Value], weight: Weight) -> Feasibility:
    """Test each row at the point: evaluate its sides as `LocationForm`s, and compare magnitudes."""
    if missing := [name for name in model.variables if name not in values]:
        raise InputError(f"the point has no value for {abridged(', '.join(missing))}")
    if symbols := model.symbols.union(*(symbol_names(x) - {LEVEL} for x in values.values())):
        raise InputError(f"the test of feasibility needs a number for {min(symbols)}")
    point = {name: LocationForm.of(values[name]) for name in model.variables}
    if LEVEL in frozenset().union(*(symbol_names(x.exact_location) for x in point.values())):
        raise InputError("only the spreads of a point depend on r, as in (3, 1-r, 1-r)")
    rows = tuple(_tests(model, point, weight, keeps_zero=True))
    notes = [weight.remark] if weight.remark else []
    is_feasible = all(row.holds for row in rows)
    if is_feasible != all(row.holds for row in _tests(model, point, weight, keeps_zero=False)):
        notes.append(
            "The verdict turns if a product with a crisp 0 keeps the other factor's spreads, as "
            "the paper's rule for products says; its tables mostly take that product as a crisp 0."
        )
    objective = _total(model.objectives[0].sum, point, keeps_zero=True)
    return Feasibility(
        feasible=is_feasible,
        rows=rows,
        objective=objective,
        magnitude=weight.magnitude(objective),
        notes=tuple(notes),
    )


def point_remark(answer: Solution, point: Mapping[str, Value]) -> str:
    """A sentence on whether a claimed point is feasible; empty if that cannot be tested."""
    assert answer.model is not None
    try:
        test = feasibility(answer.model, point, Weight.of(answer.request.settings))
    except (InputError, UndecidedError):  # only a whole point without symbols can be tested
        return ""
    verdict = "is feasible" if test else f"breaks {', '.join(test.broken)}"
    return f"By magnitudes, the point as printed {verdict}."


def _tests(
    model: Model, point: Mapping[str, LocationForm], weight: Weight, keeps_zero: bool
) -> Iterator[RowTest]:
    signs = (
        Constraint(Values({name: ONE}), Relation.AT_LEAST, ZERO)
        for name, domain in model.variables.items()
        if domain.exact_bounds[0] == 0
    )
    named = [*zip(model.constraint_names, model.constraints, strict=True)]
    for name, row in (*named, *((min(x.terms), x) for x in (*signs, *model.bound_rows()))):
        checkpoint()
        left, right = (_total(side, point, keeps_zero) for side in row.sides)
        sizes = weight.magnitude(left), weight.magnitude(right)
        holds = known_sign(scalar(sizes[0] - sizes[1])) in _SIGNS[row.relation]
        yield RowTest(name, left, row.relation, right, sizes, holds)


def _total(side: Sum, point: Mapping[str, LocationForm], keeps_zero: bool) -> LocationForm:
    """The side's value at the point. With `keeps_zero`, a crisp 0 times anything is a crisp 0."""
    factors = ((LocationForm.of(a), point[name]) for name, a in side.summands())
    products = (a * x for a, x in factors if not (keeps_zero and _ZERO in (a, x)))
    return sum(products, LocationForm.of(side.exact_constant))
