"""Conversion of a model with several parameters to the solver's `BoxProgram`."""

from __future__ import annotations

from flint import fmpq

from exactif.errors import InputError, Place
from exactif.exact.quotients import divisors
from exactif.exact.rationals import ZERO, abridged
from exactif.exact.scalars import Scalar, scalar, symbol_names, written_name
from exactif.lazy import sympy
from exactif.lp.regions.program import Affine, BoxProgram, Row
from exactif.methods.parametric.translation import SENSES
from exactif.model.model import Model
from exactif.model.parts import Parameter
from exactif.results.regions import ranges


class NotLinearError(InputError):
    """A parameter enters otherwise than linearly in a cost or a right-hand side."""

    simplest: str
    """A parameter to solve for, with the others held."""


def to_box_program(model: Model) -> BoxProgram:
    """The programme of a crisp model without other symbols. It lacks the objective's constant."""
    position = {name: j for j, name in enumerate(model.variables)}
    objective, rows = model.objectives[0], []
    if not _is_polynomial(constant := objective.exact_constant):
        raise _refusal(
            model, "the objective's constant is no polynomial", constant, objective.place
        )
    costs = [
        _affine(
            model, objective.terms.exact.get(name, ZERO), f"the cost of {name}", objective.place
        )
        for name in position
    ]
    for row in (*model.constraints, *model.bound_rows()):
        for name, entry in row.terms.exact.items():
            if type(entry) is not fmpq:
                raise _refusal(model, f"a parameter multiplies {name} in a row", entry, row.place)
        terms = {position[name]: entry for name, entry in row.terms.exact.items()}
        rhs = _affine(model, row.exact_rhs, "this right-hand side", row.place)
        rows.append(Row(terms, SENSES[row.relation], rhs))
    return BoxProgram(
        maximize=objective.maximize,
        costs=costs,
        rows=rows,
        free=frozenset(position[n] for n, x in model.variables.items() if not x.is_non_negative),
        box=ranges(model.parameters),
    )


def _affine(model: Model, value: Scalar, what: str, place: Place | None) -> Affine:
    if type(value) is fmpq:
        return (value, *[ZERO] * len(model.parameters))
    if _is_polynomial(value):
        terms = value.as_coefficients_dict()
        if not all(x.is_Atom for x in terms):
            terms = sympy.expand(value).as_coefficients_dict()
        terms = {x.name if x.is_Symbol else x: a for x, a in terms.items()}
        form = [terms.pop(key, 0) for key in (sympy.S.One, *model.parameter_names)]
        if not terms:
            return tuple(map(scalar, form))
    raise _refusal(model, f"{what} is not linear with rational coefficients", value, place)


def _is_polynomial(value: Scalar) -> bool:
    """Whether the value is a polynomial as written. t²/t is not: it has no value at t = 0."""
    return type(value) is fmpq or (value.is_polynomial() and not any(divisors(value)))


def _refusal(model: Model, fault: str, value: Scalar, place: Place | None) -> NotLinearError:
    simplest = min(model.parameters, key=lambda each: each.name in symbol_names(value))
    held = ",".join(
        f"{written_name(x.name)}={_inside(x)}" for x in model.parameters if x is not simplest
    )
    error = NotLinearError(
        f"{fault} ({abridged(str(value))}); regions need parameters that enter only costs and "
        "right-hand sides, and linearly. Solve for one parameter at a time, with the others held "
        f"by --at, such as --at {held}",
        place,
    )
    error.simplest = simplest.name
    return error


def _inside(parameter: Parameter) -> fmpq:
    low, high = parameter.exact_ends
    if low is None:
        return ZERO if high is None else high - 1
    return low + 1 if high is None else (low + high) / 2
