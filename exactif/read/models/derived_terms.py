"""Indices, integrals and cuts in a model, by the language that statements use.

Applied to a linear expression, each is worked out once on a number with symbols for its points.
If the result is linear in those points, the same weights turn every coefficient into a crisp one.
"""

from __future__ import annotations

import operator
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from functools import reduce
from typing import Any, ClassVar, NamedTuple

import sympy
from flint import fmpq

from exactif.errors import ExactifError, InputError, UndecidedError, warn
from exactif.exact.formulas import (
    FALSE,
    Formula,
    Relation,
    all_of,
    any_of,
    conjuncts,
    from_sympy,
    relation,
    symbols_of,
    to_sympy,
)
from exactif.exact.rationals import ZERO, abridged
from exactif.exact.scalars import Scalar, is_scalar, public, scalar, symbol_name
from exactif.model.linear import Linear, LinearExpression
from exactif.model.parts import Coefficient
from exactif.numbers.fuzzy_number import PointNumber
from exactif.numbers.if_value import IFValue
from exactif.read.expressions.if_values import is_if_value
from exactif.read.statements import if_values
from exactif.read.text.syntax import Call, Group, Held, Name, Node, Operation, is_option, names
from exactif.read.text.tokens import Source
from exactif.read.values import fuzzy
from exactif.read.values.glossary import Definition, Glossary, Phrase

_OWN_CALLS = 4
"""After so many calls of one function on plain numbers, one formula for them all is cheaper."""


class StandIn:
    """A number with symbols for points, in the place of a linear expression.

    `signs` gives each variable 1 if it is never negative, -1 if never positive, and otherwise 0.
    """

    def __init__(self, linear: Linear, signs: Mapping[str, int], label: int) -> None:
        ways = {name: (signs[name],) if signs[name] else (1, -1) for name in linear.terms}
        values = {
            (name, way): value if way > 0 else -value
            for name, value in linear.terms.items()
            for way in ways[name]
        }
        values["", 1] = linear.constant
        numbers = [value for value in values.values() if isinstance(value, PointNumber)]
        shape: Any = reduce(operator.add, numbers) if numbers else None
        # Adding this zero brings a coefficient to the shape and the heights of the whole sum.
        zero = shape.with_points(ZERO for _ in shape.points) if shape else None
        self._points = {key: (zero + x).points if zero else (x,) for key, x in values.items()}
        columns = list(zip(*self._points.values(), strict=True))
        self._places = {
            place: sympy.Symbol(f"point {label} {place}") for place in map(columns.index, columns)
        }
        points = [self._places[columns.index(column)] for column in columns]
        self.value = shape.with_points(points) if shape else points[0]
        self.symbols = tuple(self._places.values())
        self.is_regular = not any(map(fuzzy.is_irregular, numbers))
        self.non_negative = tuple(
            symbol
            for place, symbol in self._places.items()
            if all(type(x) is fmpq and x >= 0 for x in columns[place])
        )

    @property
    def facts(self) -> Formula:
        is_ordered = self.is_regular and isinstance(self.value, PointNumber)
        order = [fuzzy.validity(self.value)] if is_ordered else []
        return all_of((*order, *(relation(symbol, ">=") for symbol in self.non_negative)))

    def weighted(self, weights: Mapping[Any, Scalar]) -> Linear:
        """The linear expression that is this sum of the points."""
        used = [(place, weights[x]) for place, x in self._places.items() if x in weights]
        terms: dict[str, Coefficient] = {}
        for (name, way), points in self._points.items():
            value = way * sum((weight * points[place] for place, weight in used), ZERO)
            value = value if type(value) is fmpq else scalar(sympy.expand(value))
            if terms.setdefault(name, value) != value:
                raise InputError(
                    f"the result is not linear: it depends on the sign of {name}, which may be "
                    "negative; write it as the difference of two non-negative variables"
                )
        constant = terms.pop("")
        return LinearExpression(terms, constant)


class _Affine(NamedTuple):
    constant: Any
    weights: Mapping[Any, Scalar] = {}
    """By the symbols of stand-ins."""


class DerivedTerms:
    """Evaluates the indices, integrals and cuts in a model.

    `evaluate` gives the value of a linear expression. `ranges` are the parameters' own.
    """

    def __init__(
        self,
        source: Source,
        evaluate: Callable[[Node], Any],
        signs: Mapping[str, int],
        definitions: Mapping[str, Definition],
        symbols: Sequence[Name],
        ranges: Formula,
        lenient: bool,
    ) -> None:
        self.evaluate, self.signs, self.ranges, self.lenient = evaluate, signs, ranges, lenient
        self.glossary = Glossary(definitions, {}, {}, frozenset())
        # As in a statement, a symbol k or lambda is the option of that name of every index.
        self.phrases = [Phrase(source, node) for node in (*symbols, Held.of(ZERO))]
        self.has_met_variables = False
        self._known: dict[tuple[Any, ...], _Affine | None] = {}
        self._calls: Counter[str] = Counter()
        self._notes: set[str] = set()

    def value(self, call: Call) -> Any:
        """A scalar, a fuzzy number or a linear expression."""
        if _gives_an_if_value(call):
            raise InputError(f"{call.name} gives an IF value; a model needs its score or the like")
        if call.name == "integral" or any(map(_gives_an_if_value, call.arguments)):
            return _expression(*self._formula(call, []))
        values = [x if is_option(x) else self.evaluate(x) for x in call.arguments]
        self._calls[call.name] += 1
        if self._calls[call.name] > _OWN_CALLS and not any(isinstance(x, Linear) for x in values):
            general = [LinearExpression({}, x) if _is_plain_number(x) else x for x in values]
            if (found := self._remembered(call, general, may_fail=True)) is not None:
                return found
        return self._remembered(call, values, may_fail=False)

    def _remembered(self, call: Call, values: Sequence[Any], may_fail: bool) -> Any:
        stand_ins: list[StandIn] = []
        given = [self.stand_in(x, stand_ins) if isinstance(x, Linear) else x for x in values]
        key = (
            call.name,
            *(
                Phrase(self.phrases[0].source, x).as_read if is_option(x) else (type(x), x)
                for x in given
            ),
            *((each.is_regular, each.non_negative) for each in stand_ins),
        )
        if key not in self._known or not (may_fail or self._known[key]):
            pairs = zip(given, call.arguments, strict=True)
            arguments = (x if is_option(x) else Held.of(x, node.start) for x, node in pairs)
            try:
                self._known[key], _ = self._formula(
                    call._replace(arguments=(*arguments,)), stand_ins
                )
            except ExactifError:
                if not may_fail:
                    raise
                self._known[key] = None
        formula = self._known[key]
        return formula and _expression(formula, stand_ins)

    def stand_in(self, linear: Linear, others: list[StandIn]) -> Any:
        """The number for one more stand-in, which joins the others."""
        self.has_met_variables |= bool(linear.terms)
        others.append(StandIn(linear, self.signs, len(others)))
        return others[-1].value

    def _formula(self, call: Call, stand_ins: list[StandIn]) -> tuple[_Affine, list[StandIn]]:
        reader = _Reader(self, stand_ins)
        try:
            value = reader.value(call)
        except UndecidedError as error:
            rule = str(error).removeprefix("the statement is not defined: ")
            raise InputError(f"{call.name} has no exact value here: {rule}") from None
        value = reader.in_one_case(call.name, value)
        symbols = [symbol for each in stand_ins for symbol in each.symbols]
        formula = _affine(value, symbols)
        if formula is None:
            raise InputError(f"the result of {call.name} is not linear in the variables")
        reader.check(call.name, set(symbols))
        for note in reader.notes:
            if note not in self._notes and "has its default" not in note:
                self._notes.add(note)
                warn(note.replace("statement", "model"), reader.source.place(call.start))
        return formula, stand_ins


class _Reader(if_values.IFValueReader):
    """Reads one call."""

    FORMS: ClassVar[Mapping[str, Callable[[Any, Call], Any]]] = {
        **if_values.IFValueReader.FORMS,
        **if_values.FUNCTIONS,
    }

    def __init__(self, terms: DerivedTerms, stand_ins: list[StandIn]) -> None:
        super().__init__(terms.glossary, terms.phrases, lenient=terms.lenient)
        self._terms, self._stand_ins = terms, stand_ins

    @property
    def known(self) -> Formula:
        return all_of((super().known, self._given))

    @property
    def _given(self) -> Formula:
        return all_of((self._terms.ranges, *(each.facts for each in self._stand_ins)))

    def whole_value(self, node: Node) -> Any:
        if isinstance(node, Held):
            is_a_stand_in = any(node.value is each.value for each in self._stand_ins)
            return node.value if is_a_stand_in else super().whole_value(node)
        used = set() if isinstance(node, (Call, Group)) else {each.name for each in names(node)}
        if used.isdisjoint(self._terms.signs) or any(symbol_name(x) in self.scope for x in used):
            return super().whole_value(node)
        value = self._terms.evaluate(node)
        return self._terms.stand_in(value, self._stand_ins) if isinstance(value, Linear) else value

    def if_value(self, node: Group) -> IFValue:
        """Every pair in a model is data, so it must be valid over the parameters' ranges."""
        value = IFValue(*map(self.scalar, node.segments[0]), lenient=self.lenient)
        if value.free_symbols:
            self.assumed.append(if_values.validity(value))
        return value

    def in_one_case(self, function: str, value: Any) -> Any:
        """The value with each choice between cases settled by the parameters' ranges.

        A polygon's cut has a formula between every two levels; a parameter's range picks one.
        """
        ranged = symbols_of(self._terms.ranges)

        def chosen(*cases: Any) -> Any:
            (formula, condition), *rest = cases
            if not rest or self.is_known(holds := from_sympy(condition)):
                return formula
            if not condition.free_symbols <= ranged:
                return sympy.Piecewise(*cases)
            other = chosen(*rest)
            if self.is_known(any_of((from_sympy(~condition), relation(formula, "=", other)))):
                return other
            raise InputError(
                f"{function} has one formula where {to_sympy(holds)} and another beyond; solve the "
                "model for each side, with that as the range on its line 'parameter'"
            )

        return value.replace(sympy.Piecewise, chosen) if isinstance(value, sympy.Expr) else value

    def check(self, function: str, points: set[Any]) -> None:
        """Refuses a value that holds in only part of the model.

        A symbol's order among the points of a number is taken on trust, as everywhere in a model,
        and so is a divisor. A parameter has a range, so what is assumed of it can be tested.
        """
        ranged = symbols_of(self._given) | points
        assumed, self.assumed = conjuncts(all_of(self.assumed)), []
        self.assumed = [fact for fact in assumed if not symbols_of(fact) <= ranged]
        for condition in (*assumed, *conjuncts(all_of(self.needed))):
            is_divisor = isinstance(condition, Relation) and condition.sign == "!="
            is_on_points = not points.isdisjoint(symbols_of(condition))
            if (is_divisor and not is_on_points) or self.is_known(condition):
                continue
            if condition == FALSE:
                raise InputError(
                    f"{function} has no value here: a level is outside the range from 0 to the "
                    "number's height, or a formula is not defined"
                )
            if is_on_points:
                raise InputError(f"{function} is not defined at all values of the variables")
            raise InputError(
                f"{function} needs {abridged(str(to_sympy(condition)), 80)}; a line such as "
                "'parameter alpha in [0, 1]' must give a range in which that holds"
            )


def _gives_an_if_value(node: Node) -> bool:
    if isinstance(node, Operation):
        return any(map(_gives_an_if_value, node.operands))
    return node.name.lower() in if_values.FUNCTIONS if isinstance(node, Call) else is_if_value(node)


def _is_plain_number(value: object) -> bool:
    is_rational = isinstance(value, PointNumber) and not value.free_symbols
    return is_rational and not fuzzy.is_irregular(value)


def _affine(value: Any, symbols: Sequence[Any]) -> _Affine | None:
    if getattr(value, "free_symbols", frozenset()).isdisjoint(symbols):
        return _Affine(value)
    if not is_scalar(value):
        return None
    formula = public(value)
    if not formula.is_polynomial(*symbols):
        formula = sympy.cancel(formula) if formula.is_rational_function(*symbols) else formula
    polynomial = formula.as_poly(*symbols) if formula.is_polynomial(*symbols) else None
    if polynomial is None or polynomial.total_degree() > 1:
        return None
    constant, *weights = (scalar(polynomial.coeff_monomial(x)) for x in (1, *symbols))
    return _Affine(constant, dict(zip(symbols, weights, strict=True)))


def _expression(formula: _Affine, stand_ins: Sequence[StandIn]) -> Any:
    if not formula.weights:
        return formula.constant
    parts = (each.weighted(formula.weights) for each in stand_ins)
    total = LinearExpression.total((formula.constant, *parts))
    return total if total.terms else total.constant
