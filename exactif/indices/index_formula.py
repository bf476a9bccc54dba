"""One part of an index, derived once for all numbers and compiled for rational ones."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import Any

import sympy
from flint import fmpq

from exactif.errors import InputError, UndecidedError
from exactif.exact.assumptions import Assumptions
from exactif.exact.polynomials import RationalForm
from exactif.exact.scalars import Scalar, public, scalar, substitute
from exactif.indices.closed_forms import ClosedForm, LinearForm, NoValueError
from exactif.indices.compact import compact, ordinary
from exactif.indices.compiler import Compiled, Compiler
from exactif.indices.deriver import Deriver
from exactif.indices.generic_number import GenericNumber, nesting
from exactif.indices.vocabulary import GENERIC
from exactif.lazy import cached_property
from exactif.numbers.levels import Levels
from exactif.numbers.polygonal import level_rules, shaped
from exactif.numbers.rules import of_heights, of_order, undecided
from exactif.results.origin import Origin


class IndexFormula:
    """Values of one definition, whose options are filled in; `given` constrains their symbols.

    It is derived for up to three generic numbers: one whose ν points enclose its μ points, one
    with no such order, and one that is a single point. Each is compiled when it is first needed.
    With rational `levels` they are polygons. A row of values is the points, then w and u.
    """

    def __init__(self, definition: Any, given: Assumptions, levels: Levels = ()) -> None:
        self._levels = levels
        self._inputs = (*self._generic().number.points, *GENERIC[8:])
        self._definition = definition
        self._given = given

    def rational_value(self, x: Sequence[fmpq]) -> Scalar | None:
        """The value on rational parameters; None if it takes a derivation of its own."""
        try:
            value = self._usual(x)
            if value is None:
                value = self._any_order(x)
        except (ZeroDivisionError, InputError):
            value = None
        if value is None and x[:-2].count(x[0]) == len(x) - 2:
            with suppress(ZeroDivisionError, InputError):
                return self._of_a_point(x)
        return value

    def rational_values(self, rows: Sequence[Sequence[fmpq] | None]) -> list[Scalar | None]:
        """`rational_value` of each row that is not None, at less cost for each."""
        if all(rows):
            with suppress(ZeroDivisionError, InputError):
                values = list(map(self._usual, filter(None, rows)))
                if not any(value is None for value in values):
                    return values
        return [row and self.rational_value(row) for row in rows]

    @cached_property
    def origin(self) -> Origin:
        """How the formula behind `rational_value` was found."""
        form = _closed(self._nested) or _closed(self._unnested) or _closed(self._collapsed)
        return form.origin if form else Origin.NUMERICAL

    @cached_property
    def _nested(self) -> ClosedForm | None:
        """The form where ν's points enclose μ's. Only a product of μ and ν needs that order."""
        if not self._reads_overlaps:
            return self._unnested
        if self._levels:
            return None  # the sides of two polygons can overlap in too many ways
        form = self._derived(self._generic())
        order = tuple(sympy.Le(*pair, evaluate=False) for pair in nesting(GENERIC[:8]))
        return form and form._replace(conditions=order + form.conditions)

    @cached_property
    def _unnested(self) -> ClosedForm | None:
        return self._derived(self._generic(nested=False))

    @cached_property
    def _collapsed(self) -> ClosedForm | None:
        return self._derived(self._generic().collapsed())

    @cached_property
    def _reads_overlaps(self) -> bool:
        """Whether μ and ν may multiply each other."""
        mu, nu = sympy.Function("mu"), sympy.Function("nu")
        return any(
            node.is_Pow or sum(factor.has(mu, nu) for factor in node.args) > 1
            for node in self._definition.atoms(sympy.Mul, sympy.Pow)
            if node.has(mu) and node.has(nu) and not node.has(sympy.Integral)
        )

    @cached_property
    def _usual(self) -> Compiled:
        return _compiled(self._nested, self._inputs)

    @cached_property
    def _any_order(self) -> Compiled:
        is_needed = self._reads_overlaps and not self._levels
        return _compiled(self._unnested if is_needed else None, self._inputs)

    @cached_property
    def _of_a_point(self) -> Compiled:
        return _compiled(self._collapsed, self._inputs)

    def _generic(self, nested: bool = True) -> GenericNumber:
        return GenericNumber.generic(nested=nested, levels=self._levels)

    def _derived(self, generic: GenericNumber) -> ClosedForm | None:
        try:
            deriver = Deriver(generic.assuming(self._given), sample=False)
            return deriver.closed_form(self._definition)
        except (NoValueError, UndecidedError):
            return None  # it may still have a value for some numbers

    def linear_form(self, w: Scalar, u: Scalar) -> LinearForm | None:
        if self._linear is None:
            return None
        if type(w) is type(u) is fmpq and self._compiled_linear:
            with suppress(ZeroDivisionError):  # substitution below names the pole
                *weights, constant = (part((w, u)) for part in self._compiled_linear)
                return LinearForm(tuple(weights), constant, self._linear_source.origin)
        *weights, constant = (substitute(scalar(x), {"w": w, "u": u}) for x in self._linear)
        return LinearForm(tuple(weights), constant, self._linear_source.origin)

    @cached_property
    def _compiled_linear(self) -> tuple[Compiled, ...]:
        """Each weight as a function of (w, u); empty unless all are rational in those alone."""
        parts, heights = self._linear or (), GENERIC[8:]
        if all(x.free_symbols <= set(heights) and x.is_rational_function() for x in parts):
            return tuple(map(Compiler(heights).compile, parts))
        return ()

    @cached_property
    def _linear_source(self) -> ClosedForm:
        if form := _closed(self._nested):
            return form
        generic = GenericNumber.generic(nested=False).assuming(self._given)
        return Deriver(generic).closed_form(self._definition)

    @cached_property
    def _linear(self) -> tuple[Any, ...] | None:
        """The eight weights and the constant, if the derived form has degree one in the points."""
        return _weights(self._linear_source, GENERIC[:8])


@lru_cache(maxsize=256)
def polygon_form(
    definition: Any, given: Assumptions, levels: Levels, heights: tuple[Scalar, ...]
) -> LinearForm | None:
    """The index as a weighted sum of a polygon's points; None if it is not linear in them."""
    points = sympy.symbols(f"p:{4 * len(levels) + 8}", cls=sympy.Dummy)
    half = len(points) // 2
    rules = (*level_rules(levels), *of_order(points[:half], points[half:]), *of_heights(*heights))
    generic = GenericNumber(shaped(points, levels, heights), given | undecided(rules))
    form = Deriver(generic).closed_form(definition)
    if (parts := _weights(form, points)) is None:
        return None
    *weights, constant = map(scalar, parts)
    return LinearForm(tuple(weights), constant, form.origin)


def _weights(form: ClosedForm, points: Sequence[Any]) -> tuple[Any, ...] | None:
    if not is_linear(form, points):
        return None
    if form.origin is Origin.NUMERICAL:
        raise UndecidedError("the index is linear, but its weights have no closed form")
    constant = form.value.xreplace(dict.fromkeys(points, sympy.S.Zero))
    return tuple(map(sympy.cancel, (*map(form.value.diff, points), constant)))


def is_linear(form: ClosedForm, points: Sequence[Any]) -> bool:
    """Whether the form has at most degree one in the points, with no condition on them."""
    if any(each.has(*points) for each in form.conditions):
        return False
    unknowns, above, below = RationalForm.of(form.value)
    places = [i for i, x in enumerate(unknowns) if x.has(*points)]
    if any(not unknowns[i].is_Symbol or below.degrees()[i] for i in places):
        return False
    return all(sum(powers[i] for i in places) <= 1 for powers in above.monoms())


def _closed(form: ClosedForm | None) -> ClosedForm | None:
    return form if form and form.origin is not Origin.NUMERICAL else None


def _compiled(form: ClosedForm | None, inputs: Sequence[Any]) -> Compiled:
    """A function of rational parameters that gives None where the form does not apply."""
    if form is None or form.origin is Origin.NUMERICAL:
        return _nothing
    comparisons = (*form.conditions, *form.value.atoms(sympy.Rel, sympy.Max, sympy.Min, sympy.Abs))
    if not all(_stays_rational(each, inputs) for each in comparisons):
        return _nothing
    compile = Compiler(inputs).compile
    if not _stays_rational(form.value, inputs):
        formula = compile(form.value)
        tests = map(compile, form.conditions)
        return _guarded(lambda x: scalar(ordinary(compact(public(formula(x))))), tests)
    # Division by zero shows by itself, so a denominator need not be computed twice.
    divisors = {x.base for x in sympy.Mul.make_args(form.value) if x.is_Pow and x.exp < 0}
    needed = (
        x for x in form.conditions if not (x.func is sympy.Ne and x.lhs in divisors and x.rhs == 0)
    )
    return _guarded(compile(form.value), map(compile, needed))


def _stays_rational(node: Any, inputs: Sequence[Any]) -> bool:
    """Whether rational points and heights keep all of the formula within the rationals."""
    if not node.args:
        return bool(node in inputs or node.is_Rational or not isinstance(node, sympy.Expr))
    if node.is_Pow and not node.exp.is_Integer:
        return False
    if isinstance(node, sympy.Function) and not (node.is_Piecewise or node.func is sympy.Abs):
        return False
    is_root = isinstance(node, sympy.CRootOf)
    return not is_root and all(_stays_rational(part, inputs) for part in node.args)


def _nothing(_: Sequence[fmpq]) -> None:
    return None


def _guarded(value: Compiled, conditions: Iterable[Compiled]) -> Compiled:
    tests = tuple(conditions)

    def guarded(x: Sequence[fmpq]) -> Scalar | None:
        for holds in tests:
            if not holds(x):
                return None
        return value(x)

    return guarded if tests else value
