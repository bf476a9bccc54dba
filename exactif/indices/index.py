"""A ranking index: its definition, its options, and its value on a number."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, TypeVar

import sympy
from flint import fmpq
from sympy.core.function import AppliedUndef

from exactif.errors import InputError, UndecidedError
from exactif.exact.assumptions import NO_ASSUMPTIONS, Assumptions
from exactif.exact.choices import compare, replaced
from exactif.exact.scalars import LEVEL, Scalar, public, scalar, symbol, symbol_names
from exactif.exact.settings import INDEX_SETTINGS, Settings, setting_name
from exactif.exact.values import NO_VALUES, Values
from exactif.indices.closed_forms import ClosedForm, LinearForm, NoValueError
from exactif.indices.compact import ordinary
from exactif.indices.deriver import Deriver
from exactif.indices.generic_number import GenericNumber
from exactif.indices.index_formula import IndexFormula, polygon_form
from exactif.indices.vocabulary import DEGREES, GENERIC, SIDES, WEIGHT, normalised
from exactif.lazy import cached_property
from exactif.numbers.fuzzy_number import PointNumber
from exactif.numbers.if_number import IFNumber, point_number
from exactif.numbers.levels import Levels
from exactif.numbers.rules import Parameters
from exactif.results.origin import Origin
from exactif.turns import turn

Same = TypeVar("Same", bound="Index")

RANGES = {each.name: each.ends for each in INDEX_SETTINGS if each.ends}
"""The closed range of each option that has one."""
_MOST_COMPILED_LEVELS = 6
"""Beyond this, one formula in all the points costs more than deriving each number alone."""


@dataclass(frozen=True, repr=False)
class Index:
    """A ranking index. Call it on a number for its exact value.

    >>> from exactif.indices.registry import lookup
    >>> lookup("centroid")("(2,4,8,15; 0.6)(1,4,8,18; 0.3)")
    (5863/747, 19306/80925)
    """

    name: str
    definitions: tuple[Any, ...]
    """One for each part of the value. Parts are compared in order."""
    parts: tuple[str, ...]
    defaults: Values = NO_VALUES
    chosen: Values = NO_VALUES
    """The options that were set."""

    @classmethod
    def define(cls: type[Same], definition: Any, name: str, parts: Sequence[str] = ()) -> Same:
        """The index of a SymPy expression in the names of `vocabulary.py`, or a tuple of them."""
        several = isinstance(definition, (tuple, list, sympy.Tuple))
        definitions = tuple(map(normalised, definition if several else [definition]))
        if not definitions:
            raise InputError("an index needs a definition")
        numbered = (f"P{i + 1}" for i in range(len(definitions)))
        return cls(
            name, definitions, tuple(parts or (numbered if len(definitions) > 1 else [name]))
        )

    @cached_property
    def keys(self) -> tuple[str, ...]:
        """The names of the options."""
        symbols = set().union(*(each.free_symbols for each in self.definitions)) - set(GENERIC)
        return tuple(sorted(setting_name(each.name) for each in symbols))

    @cached_property
    def _variables(self) -> frozenset[str]:
        """The names of its variables of integration, and the usual ones."""
        integrals = (x for each in self.definitions for x in each.atoms(sympy.Integral))
        return frozenset((LEVEL, "x", *(x.name for each in integrals for x in each.variables)))

    def option(self, key: str) -> Scalar:
        """An option's value; its own symbol if it has none."""
        return {**self.defaults.exact, **self.chosen.exact}.get(key, symbol(key))

    @property
    def options(self) -> Values:
        return Values({key: self.option(key) for key in self.keys})

    def with_options(self: Same, given: Mapping[str, Any]) -> Same:
        settings = Settings(given)
        settings.allow_only(self.keys, f"the index {self.name}")
        values = {key: _checked(key, settings, self._variables) for key in settings.given}
        return replace(self, chosen=Values({**self.chosen.exact, **values})) if values else self

    def with_defaults(self: Same, given: Mapping[str, Any]) -> Same:
        return replace(self, defaults=replace(self, chosen=NO_VALUES).with_options(given).chosen)

    def in_symbols(self) -> Index:
        """The index with a symbol for each option that was not set, but for the weight function."""
        kept = {key: x for key, x in self.defaults.exact.items() if key == WEIGHT}
        return replace(self, defaults=Values(kept))

    def check_complete(self) -> None:
        for key in self.keys:
            if key not in self.defaults.exact and key not in self.chosen.exact:
                raise InputError(f"the index {self.name} needs a value for {key}: --set {key}=...")

    @cached_property
    def assumptions(self) -> Assumptions:
        """The facts that each symbolic option lies in its range."""
        facts = []
        for key in self.keys:
            value, (low, high) = self.option(key), RANGES.get(key, (None, None))
            if symbol_names(value):
                facts += [sympy.Ge(value, low, evaluate=False)] if low is not None else []
                facts += [sympy.Le(value, high, evaluate=False)] if high is not None else []
        return Assumptions(tuple(facts))

    @cached_property
    def filled(self) -> tuple[Any, ...]:
        """The definitions with the options' values in them."""
        values = {symbol(key): public(self.option(key)) for key in self.keys}
        return tuple(replaced(each, values) for each in self.definitions)

    @cached_property
    def formulas(self) -> tuple[IndexFormula, ...]:
        return tuple(_formula(each, self.assumptions) for each in self.filled)

    @turn()
    def __call__(self, number: object) -> Any:
        """The value as SymPy: a scalar, or a tuple of the parts."""
        return public(self.exact_value(point_number(number)))

    def exact_value(self, number: PointNumber | Parameters) -> Any:
        """A `Scalar`; for the centroid, the pair (x0, y0)."""
        key = self.key(number)
        return key if len(key) > 1 else key[0]

    def leading(self, number: PointNumber | Parameters) -> Scalar:
        """The first part alone: the whole value of most indices, and the centroid's x0."""
        return self._part(0, number)

    def key(self, number: PointNumber | Parameters) -> tuple[Scalar, ...]:
        """Every part. On rational values, tuples of these sort as the numbers rank."""
        return tuple([self._part(i, number) for i in range(len(self.definitions))])

    def _part(self, position: int, number: PointNumber | Parameters) -> Scalar:
        x = number.exact if isinstance(number, IFNumber) else number
        if isinstance(x, tuple) and set(map(type, x)) == {fmpq}:
            value = self.formulas[position].rational_value(x)
            if value is not None:
                return value
        if isinstance(number, PointNumber) and (found := self.of_polygon(number, position)):
            return found[0]
        form = self.closed_form(number, part=position)
        if form.origin is Origin.NUMERICAL:
            raise UndecidedError(
                f"the index {self.name} has no closed form here; rank gives a numerical value"
            )
        return scalar(form.value)

    def of_polygon(self, number: PointNumber, part: int) -> tuple[Scalar, Origin] | None:
        """One part for a rational polygon, by a formula derived once for its levels, if one is."""
        if not (0 < len(number.exact_levels) <= _MOST_COMPILED_LEVELS and number.is_rational):
            return None
        formula = _formula(self.filled[part], self.assumptions, number.exact_levels)
        value = formula.rational_value((*number.points, *number.exact_heights))
        return None if value is None else (value, formula.origin)

    def closed_form(
        self,
        number: PointNumber | Parameters,
        given: Assumptions = NO_ASSUMPTIONS,
        *,
        part: int = 0,
    ) -> ClosedForm:
        """One part, derived for this number under its own assumptions and `given`.

        The form says how it was found, and which conditions it needs beyond the assumptions.
        """
        number = point_number(Parameters._make(number) if isinstance(number, tuple) else number)
        generic = GenericNumber.of(number).assuming(given | self.assumptions)
        try:
            form = Deriver(generic).closed_form(self.filled[part])
        except NoValueError as error:
            raise type(error)(f"{self.name} is undefined for {number}: {error.rule}") from None
        needed = (each for each in form.conditions if not generic.given.implies(each))
        return form._replace(value=ordinary(form.value), conditions=tuple(map(ordinary, needed)))

    @cached_property
    def is_linear(self) -> bool:
        """Whether the derived form is, at fixed heights, a constant plus weighted points."""
        return self.linear_form(GENERIC.w, GENERIC.u) is not None

    def linear_form(self, w: Scalar, u: Scalar, levels: Levels = ()) -> LinearForm | None:
        """The weights and the constant at these heights and levels; None if it is not linear.

        >>> from exactif.indices.registry import lookup
        >>> lookup("yager").linear_form(fmpq(1), fmpq(0))[:2]
        ((1/4, 1/4, 1/4, 1/4, 0, 0, 0, 0), 0)
        """
        if len(self.definitions) > 1:
            return None
        if levels:
            return polygon_form(self.filled[0], self.assumptions, levels, (w, u))
        return self.formulas[0].linear_form(w, u)

    def __getstate__(self) -> dict[str, Any]:
        """The fields, without what was compiled, which does not pickle."""
        return {name: getattr(self, name) for name in self.__dataclass_fields__}

    def __str__(self) -> str:
        options = ", ".join(f"{key} = {value}" for key, value in self.options.items())
        return f"{self.name} ({options})" if options else self.name

    def __repr__(self) -> str:
        return f"<Index {self}>"


_formula = lru_cache(maxsize=128)(IndexFormula)


def _checked(key: str, settings: Settings, variables: frozenset[str]) -> Scalar:
    value = settings.scalar(key)
    low, high = RANGES.get(key, (None, None))
    if type(value) is fmpq:
        return settings.rational(key, low, high)
    if value.is_number and (
        (low is not None and compare(value, "<", low))
        or (high is not None and compare(value, ">", high))
    ):
        raise InputError(f"{key} = {value} is outside the range of {key}")
    taken = {*Parameters._fields, *([] if key == WEIGHT else variables)} & symbol_names(value)
    taken |= {call.name for call in value.atoms(AppliedUndef)} & {*SIDES, *DEGREES}
    if taken:
        raise InputError(f"{key} cannot depend on {min(taken)}, which has a meaning in definitions")
    return value.xreplace({x: symbol(x.name) for x in value.free_symbols if x.name == LEVEL})
