"""Conversion of a model with one parameter to the solver's `ParametricProgram`."""

from __future__ import annotations

from collections.abc import Collection, Mapping

from flint import fmpq

from exactif.errors import InputError, Place
from exactif.exact.quotients import divisors
from exactif.exact.rational_functions import RationalFunction
from exactif.exact.rationals import abridged
from exactif.exact.scalars import Scalar, substitute, symbol_names
from exactif.exact.spans import Span
from exactif.exact.values import NO_VALUES, Values
from exactif.lp.parametric.program import ParametricProgram, Row, Sense
from exactif.model.model import Model
from exactif.model.parts import Coefficient, Relation, is_fuzzy

SENSES = {
    Relation.AT_MOST: Sense.AT_MOST,
    Relation.AT_LEAST: Sense.AT_LEAST,
    Relation.EQUAL: Sense.EQUAL,
}


def _levels(model: Model) -> set[str]:
    """The symbols in the levels of polygons."""
    numbers = (x for row in model.rows() for x in row.coefficients() if is_fuzzy(x))
    return {name for x in numbers for h in x.exact_levels for name in symbol_names(h)}


def _sample_point(model: Model, names: list[str]) -> list[tuple[str, str]]:
    """Example values for an error message. Polygons' levels get rising ones between 0 and 1."""
    levels = _levels(model)
    return [(x, f"{k - 1}/{k}" if x in levels else str(k)) for k, x in enumerate(names, 2)]


def held_symbols(model: Model, varying: Collection[str], reference: Mapping[str, Scalar]) -> Values:
    """The reference point's value for each symbol and parameter but those that vary."""
    names = sorted(model.symbols.union(model.parameter_names).difference(varying))
    if missing := [name for name in names if name not in reference]:
        example = ",".join(map("=".join, _sample_point(model, names)))
        advice = f"give a reference point, such as --at {example}"
        if not varying and len(names) == 1 and not _levels(model):
            advice = f"add a line such as 'parameter {names[0]} in [0, 1]', or {advice}"
        uses = (
            row
            for row in model.rows()
            if any(missing[0] in symbol_names(x) for x in row.coefficients())
        )
        place = next((row.place for row in uses), None)
        raise InputError(f"no value is given for {', '.join(missing)}; {advice}", place)
    for name in names:
        if type(reference[name]) is not fmpq:
            value = abridged(str(reference[name]))
            raise InputError(f"the reference value of {name} must be rational, not {value}")
    point = {name: reference[name] for name in names}
    for parameter in model.parameters:
        if parameter.name in point:
            parameter.check_value(point[parameter.name])
    for row in model.rows() if point else ():
        crisp = (value for value in row.coefficients() if not is_fuzzy(value))
        if any(substitute(x, point) == 0 for value in crisp for x in divisors(value)):
            raise InputError("a coefficient divides by zero at the reference point", row.place)
    return Values(point)


def to_parametric_program(model: Model, given: Values = NO_VALUES) -> ParametricProgram:
    """The programme of the model's first objective, over the range of its parameter."""
    model = model.subs(given.exact) if given else model
    assert model.parameter
    if any(domain.integer for domain in model.variables.values()):
        raise InputError("integer variables need rational data, without a parameter")
    position = {name: j for j, name in enumerate(model.variables)}
    reader, objective = _Reader(model.parameter.name), model.objectives[0]

    def line(terms: Values, place: Place | None) -> dict[int, RationalFunction]:
        return {position[name]: reader.function(x, place) for name, x in terms.exact.items()}

    return ParametricProgram(
        maximize=objective.maximize,
        costs=line(objective.terms, objective.place),
        constant=reader.function(objective.exact_constant, objective.place),
        rows=[
            Row(
                line(row.terms, row.place),
                SENSES[row.relation],
                reader.function(row.exact_rhs, row.place),
            )
            for row in (*model.constraints, *model.bound_rows())
        ],
        width=len(position),
        free=frozenset(position[n] for n, x in model.variables.items() if not x.is_non_negative),
        span=Span(*model.parameter.exact_ends, model.parameter.closed),
        divisors=list(reader.divisors.values()),
    )


class _Reader:
    """Converts coefficients, and collects what they divide by."""

    def __init__(self, name: str) -> None:
        self._name = name
        self.divisors: dict[Scalar, RationalFunction] = {}

    def function(self, value: Coefficient, place: Place | None) -> RationalFunction:
        try:
            if is_fuzzy(value):
                raise InputError("this coefficient is fuzzy")
            function = RationalFunction.from_sympy(value, self._name)
        except InputError as error:
            t = self._name
            raise InputError(
                f"{error.rule}; a coefficient may be a polynomial in {t} with rational "
                f"coefficients, or a quotient of two, such as (1 + {t}^2)/(3 - {t})",
                place,
            ) from None
        for divisor in divisors(value):
            if divisor not in self.divisors:
                self.divisors[divisor] = RationalFunction.from_sympy(divisor, self._name)
        return function
