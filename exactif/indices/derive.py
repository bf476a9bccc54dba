"""The closed form of an index for a shape of number."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import sympy

from exactif.errors import InputError, UndecidedError
from exactif.exact.assumptions import Assumptions
from exactif.exact.scalars import public, symbol_names
from exactif.exact.values import Values
from exactif.indices.closed_forms import ClosedForm, NoValueError
from exactif.indices.compact import ordinary
from exactif.indices.deriver import Deriver
from exactif.indices.generic_number import GenericNumber
from exactif.indices.index import Index
from exactif.indices.index_formula import is_linear
from exactif.indices.steps import derivation_steps
from exactif.indices.vocabulary import GENERIC, as_written, undummied
from exactif.numbers.curved import curved
from exactif.numbers.if_number import if_number
from exactif.numbers.levels import Levels
from exactif.numbers.polygonal import level_rules
from exactif.numbers.rules import enforce
from exactif.numbers.sides import Inverse, Side, unproved_sides
from exactif.results.blocks import Heading
from exactif.results.derivation import Derivation, Shape
from exactif.results.origin import Origin


def derive(
    index: Index,
    shape: Shape,
    levels: Levels,
    generalized: bool,
    sides: tuple[Side, ...],
    given: Assumptions,
    steps: bool,
) -> Derivation:
    """The work behind `exactif.derive`. With no `sides`, they are straight."""
    generic = _generic_number(shape, levels, generalized, sides).assuming(index.assumptions | given)
    if given.facts and generic.given.contradictory():
        raise InputError("the assumptions cannot all hold")
    deriver = Deriver(generic)
    try:
        forms = [deriver.closed_form(definition) for definition in index.filled]
    except NoValueError as error:
        raise type(error)(f"{index.name} is undefined: {error.rule}") from None
    whole = ClosedForm.built_from(sympy.Tuple(*(form.value for form in forms)), forms)
    if whole.value.has(Inverse):
        raise UndecidedError(
            "with these sides there is no closed form; rank gives numerical values"
        )
    divisors = [each for each in whole.conditions if _is_a_divisor(each, whole.value)]
    # An integral may well exist where its closed form divides by zero, so that is always said.
    evident = deriver.divisors.intersection(divisors)
    return Derivation(
        index=index.name,
        formula=_one_or_all([undummied(form.value) for form in forms]),
        definition=_one_or_all([as_written(each) for each in index.filled]),
        shape=shape,
        levels=public(levels),
        generalized=generalized,
        linear=len(forms) == 1 and is_linear(forms[0], generic.point_symbols),
        origin=whole.origin,
        options=Values({**index.defaults.exact, **index.chosen.exact}),
        parts=index.parts if len(forms) > 1 else (),
        sides=tuple(side.function for side in sides),
        conditions=tuple(ordinary(each) for each in whole.conditions if each not in evident),
        crisp=_crisp_limit(index, generic, divisors) if whole.origin is Origin.RULE else None,
        notes=(*unproved_sides(sides), *_named_points(index, levels)),
        steps=(*derivation_steps(index, deriver), Heading("Result")) if steps else (),
    )


def _generic_number(
    shape: Shape, levels: Levels, generalized: bool, sides: tuple[Side, ...]
) -> GenericNumber:
    enforce(level_rules(levels), lenient=False)
    generic = GenericNumber.generic(shape.has_peak, not generalized, levels=levels)
    taken_names = {*map(str, (*generic.number.points, *GENERIC)), "r", "x"}
    if clash := taken_names.intersection(x for level in levels for x in symbol_names(level)):
        raise InputError(f"a level cannot use {min(clash)}, which has a meaning in the formula")
    if sides and levels:
        raise InputError(f"the sides of a {shape} number are straight, so it takes no --sides")
    if not sides:
        return generic
    symbols = sorted({x for side in sides for x in side.symbols}, key=str)
    if taken := [x for x in symbols if x in GENERIC or x.name in ("r", "x")]:
        raise InputError(f"a side cannot use {taken[0]}, which has a meaning in the formula")
    positive = Assumptions(tuple(x > 0 for x in symbols))
    number = curved(if_number(generic.number), (side.function for side in sides))
    return GenericNumber(number, generic.given | positive)


def _named_points(index: Index, levels: Levels) -> Iterator[str]:
    if levels and any(each.has(*GENERIC[:8]) for each in index.filled):
        yield (
            "In the definition, a1..a4 and b1..b4 are the ends of the supports and cores. "
            "In the formula, the polygon's points are numbered from left to right."
        )


def _one_or_all(parts: list[Any]) -> Any:
    return tuple(map(ordinary, parts)) if len(parts) > 1 else ordinary(parts[0])


def _is_a_divisor(condition: Any, formula: Any) -> bool:
    """Whether the condition only says that a denominator of the formula is not zero."""
    bases = {power.base for power in formula.atoms(sympy.Pow) if power.exp.is_negative}
    return bool(condition.func is sympy.Ne and condition.rhs == 0 and condition.lhs in bases)


def _crisp_limit(index: Index, generic: GenericNumber, divisors: list[Any]) -> Any:
    """The value for a crisp number, if the formula divides by zero there; otherwise None."""
    collapse = dict.fromkeys(generic.point_symbols, GENERIC.a1)
    if any(each.lhs.xreplace(collapse).expand() == 0 for each in divisors):
        deriver = Deriver(generic.collapsed())
        with suppress(NoValueError):
            return _one_or_all([deriver.closed_form(each).value for each in index.filled])
    return None
