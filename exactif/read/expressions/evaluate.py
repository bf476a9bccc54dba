"""Expression trees into exact values. No text is ever run as code."""

from __future__ import annotations

import operator
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from itertools import pairwise
from typing import Any, ClassVar

from flint import fmpq

from exactif.errors import InputError, reading_at
from exactif.exact.rationals import abridged, rational
from exactif.exact.scalars import LEVEL, Scalar, is_expression, is_scalar, public, scalar, symbol
from exactif.lazy import sympy
from exactif.numbers.fuzzy_number import FuzzyNumber, PointNumber
from exactif.numbers.if_number import point_number
from exactif.read.expressions.level import (
    number_of_points,
    repeats_a_location,
    shows_r,
    uses_r_as_a_point,
)
from exactif.read.expressions.size_limits import (
    Growth,
    bounded,
    check_expansion,
    check_exponent,
    check_operands,
)
from exactif.read.expressions.spellings import (
    UnknownBracketError,
    fuzzy_number,
    polygon,
    polygon_arguments,
    with_decimal_commas,
)
from exactif.read.text.functions import ELEMENTARY, SYNONYMS, function_in
from exactif.read.text.parser import LEVELS, Level, how_to_define, parse
from exactif.read.text.patterns import ACTIVE
from exactif.read.text.syntax import (
    Call,
    Group,
    Name,
    Node,
    Number,
    Operation,
    Prefix,
    infinite_sign,
)
from exactif.read.text.tokens import DOTS, Source

_ARITIES = {"root": 2, "Beta": 2, "min": None, "max": None}
"""How many arguments a function takes, where that is not one. None is any number."""
_NOT_FINITE = frozenset(("oo", "inf", "infinity", "nan"))


class Evaluator:
    """Gives a tree its value: a scalar, an IF number or a SymPy condition.

    `names` and `functions` extend the language; a subclass can also change how an operation works.
    """

    SYMPY_FUNCTIONS: ClassVar[Mapping[str, str]] = {
        **{name: name for name in ELEMENTARY},
        **{name: name.title() for name in ("min", "max", "abs")},
    }

    def __init__(
        self,
        source: Source,
        *,
        lenient: bool = False,
        names: Mapping[str, Any] | None = None,
        functions: Mapping[str, Callable[..., Any]] | None = None,
    ) -> None:
        self.source = source
        self.lenient = lenient
        self.names = names or {}
        self.functions = functions or {}
        self.r_is_a_point = False
        """Whether r in a bracket is a symbol like any other, as in `(l, m, r)`, or the level."""
        self._growth = Growth()
        self._numeral = cache(rational)

    def value(self, node: Node) -> Any:
        try:
            match node:
                case Number():
                    return self._numeral(node.text)
                case Name():
                    return self.name(node.name)
                case Operation():
                    return self._operation(node)
                case Prefix(operator="-"):
                    return self.negated(self.quantity(node.operand))
                case Prefix():
                    return sympy.Not(_condition(self.value(node.operand)))
                case Call():
                    return self.call(node)
                case Group():
                    return self.group(node)
        except UnknownBracketError as error:
            raise self.source.error(node.start, f"{error.rule}; {how_to_define(node)}") from None
        except InputError as error:
            raise error.at(self.source.place(node.start)) from None

    def scalar(self, node: Node) -> Scalar:
        value = self.value(node)
        if type(value) is not fmpq and not is_scalar(value):
            raise self.source.error(node.start, "a crisp number or formula is needed here")
        return value

    def quantity(self, node: Node) -> Any:
        """A scalar or an IF number."""
        return _quantity(self.value(node))

    def limit(self, node: Node) -> Any:
        """A limit of an integral, which may be infinite."""
        return sympy.oo * way if (way := infinite_sign(node)) else public(self.scalar(node))

    def name(self, name: str) -> Any:
        if name in self.names:
            return self.names[name]
        if name.lower() in _NOT_FINITE:
            raise InputError(f"the value must be a finite number, not {name}")
        if name == DOTS:
            raise InputError("a list with dots gives the values of an index, and is no number")
        if function := function_in(name):
            raise InputError(f"{function} is a function and no symbol; write {function}(x)")
        return symbol(name)

    def group(self, node: Group) -> Any:
        segments = self._segments(node)
        has_points = self.r_is_a_point and not repeats_a_location(node)
        with reading_at(self.source.place(node.start)):
            if has_points:
                return number_of_points(segments, self.lenient)
            number = fuzzy_number(segments, self.lenient, lambda: self.shows_level(node))
        if not isinstance(number, PointNumber) and number.has_straight_sides:
            return number.to_number()
        return number

    def shows_level(self, node: Group) -> bool:
        return LEVEL not in self.names and shows_r(node)

    def polygon(self, node: Call) -> Any:
        points, levels = polygon_arguments(node)
        values = [[check_expansion(self.scalar(x)) for x in each] for each in levels]
        return polygon(self._values(points), values, self.lenient)

    def call(self, node: Call) -> Any:
        if node.name in self.functions:
            return self.functions[node.name](*map(self.value, node.arguments))
        name = node.name if node.name in self.SYMPY_FUNCTIONS else node.name.lower()
        name = SYNONYMS.get(name, name)
        if name == "polygon":
            return self.polygon(node)
        if name not in (*self.SYMPY_FUNCTIONS, "sqrt", "root"):
            if ACTIVE.get() and (score := self._score(node)) is not None:
                return score
            known = sorted(filter(str.isidentifier, self.function_names()))
            raise InputError(
                f"there is no function {abridged(node.name)} (for a product, write *); "
                f"the functions are {', '.join(known)}"
            )
        arguments = list(map(self.scalar, arguments_of(node, _ARITIES.get(name, 1))))
        check_operands(arguments)
        if name in ("sqrt", "root"):
            return self.root(arguments[0], arguments[1] if name == "root" else fmpq(2))
        for argument in arguments if name in ("exp", "Gamma", "Beta") else ():
            check_exponent(argument)  # these grow as powers do
        return scalar(self.apply(getattr(sympy, self.SYMPY_FUNCTIONS[name]), arguments))

    def function_names(self) -> set[str]:
        return {"sqrt", "root", "polygon", *self.SYMPY_FUNCTIONS, *self.functions}

    def apply(self, function: Any, arguments: Sequence[Scalar]) -> Any:
        from exactif.exact.choices import built

        return built(function, *_checked(arguments))

    def root(self, radicand: Scalar, degree: Scalar) -> Scalar:
        """The real root: that of a negative number is negative, if its degree is odd."""
        exponent = self.divide(fmpq(1), degree)
        if type(degree) is not fmpq or degree.q != 1 or degree.p % 2 == 0:
            return self.power(radicand, exponent)
        return self.signed_root(radicand, exponent)

    def signed_root(self, radicand: Scalar, exponent: Scalar) -> Scalar:
        size = self.power(scalar(self.apply(sympy.Abs, [radicand])), exponent)
        return self.multiply(scalar(self.apply(sympy.sign, [radicand])), size)

    def negated(self, value: Any) -> Any:
        return -value

    def total(self, terms: Sequence[Any]) -> Any:
        if all(map(is_scalar, terms)) and any(map(is_expression, terms)):
            return scalar(sympy.Add(*map(public, terms)))  # one by one would take quadratic time
        if len(terms) > 2 and all(type(term) is fmpq for term in terms):
            half = len(terms) // 2  # by halves, since denominators grow
            terms = [self.total(terms[:half]), self.total(terms[half:])]
        result = terms[0]
        for term in terms[1:]:
            result = _combined(operator.add, result, term)
        return result

    def multiply(self, left: Any, right: Any) -> Any:
        return _combined(operator.mul, left, right)

    def divide(self, dividend: Any, divisor: Any) -> Any:
        if type(divisor) is fmpq and divisor == 0:
            raise InputError("division by zero")
        return _combined(operator.truediv, dividend, divisor)

    def power(self, base: Any, exponent: Any) -> Scalar:
        if not (is_scalar(base) and is_scalar(exponent)):
            raise InputError("only a crisp number or formula can be raised to a power")
        if type(base) is fmpq and type(exponent) is fmpq and base == 0 > exponent:
            raise InputError("division by zero")
        self._growth.check_power(base, exponent)
        if type(base) is fmpq and type(exponent) is fmpq and exponent.q == 1:
            return bounded(base**exponent.p)
        from exactif.exact.radicals import goes_by_primes, raised

        if goes_by_primes(base, exponent):
            return bounded(raised(base, exponent))
        return bounded(sympy.Pow(*_checked((base, exponent))))

    def compare(self, left: Any, relation: str, right: Any) -> Any:
        if not (is_scalar(left) and is_scalar(right)):
            raise InputError("only crisp numbers and formulas can be compared")
        from exactif.exact.choices import compare

        return compare(left, "==" if relation == "=" else relation, right)

    def _score(self, node: Call) -> Scalar | None:
        """The value of a call of a built-in index, as a `number` pattern may have; else None."""
        from exactif.indices.registry import built_in, lookup

        if not built_in(node.name):
            return None
        (argument,) = arguments_of(node, 1)
        return lookup(node.name).leading(point_number(self.quantity(argument)))

    def _segments(self, node: Group) -> list[list[Any]]:
        values = self._values(node)
        return [[x for x in values[0] for _ in range(2)]] if node.is_interval else values

    def _values(self, node: Group) -> list[list[Any]]:
        return [
            [
                self._values(item)
                if isinstance(item, Group)
                else check_expansion(self.scalar(item))
                for item in part
            ]
            for part in with_decimal_commas(node).segments
        ]

    def _operation(self, node: Operation) -> Any:
        values = list(map(self.value, node.operands))
        level = LEVELS.get(node.operators[0], Level.POWER)
        if level < Level.COMPARISON:
            return (sympy.And if level is Level.AND else sympy.Or)(*map(_condition, values))
        values = list(map(_quantity, values))
        if level is Level.COMPARISON:
            pairs = zip(pairwise(values), node.operators, strict=True)
            return sympy.And(*(self.compare(x, relation, y) for (x, y), relation in pairs))
        if level is Level.POWER:
            return self.power(*values)
        rest = zip(node.operators, values[1:], node.operands[1:], strict=True)
        if level is Level.SUM:
            return self.total(
                [values[0], *(self.negated(x) if sign == "-" else x for sign, x, _ in rest)]
            )
        result = values[0]
        for sign, value, operand in rest:
            try:
                result = (self.divide if sign == "/" else self.multiply)(result, value)
            except InputError as error:
                raise error.at(self.source.place(operand.start)) from None
        return result


def parse_scalar(text: str, source: str = "") -> Scalar:
    """A crisp number or formula.

    >>> parse_scalar(r"\\frac{3}{4}"), parse_scalar("2(1 - r)")
    (3/4, 2 - 2*r)
    """
    evaluator = Evaluator(Source(text, source))
    return evaluator.scalar(parse(evaluator.source))


def parse_number(
    text: str, source: str = "", *, lenient: bool = False, r_is_a_point: bool = False
) -> Any:
    """A scalar or an IF number; a `LocationForm` only where no trapezoid has that form."""
    evaluator = Evaluator(Source(text, source), lenient=lenient)
    tree = parse(evaluator.source)
    evaluator.r_is_a_point = r_is_a_point or (LEVEL in text and uses_r_as_a_point([tree]))
    value = evaluator.value(tree)
    if is_condition(value):
        raise evaluator.source.error(0, "a number is needed here, not a condition")
    return value


def arguments_of(node: Call, count: int | None) -> tuple[Node, ...]:
    if count is not None and len(node.arguments) != count:
        wanted = "one argument" if count == 1 else f"{count} arguments"
        raise InputError(f"{node.name} takes {wanted}, not {len(node.arguments)}")
    return node.arguments


def _checked(arguments: Sequence[Scalar]) -> list[Any]:
    """The arguments for a SymPy function, unless it could misjudge them in floating point."""
    from exactif.exact.rewriting import check_constants

    values = list(map(public, arguments))
    check_constants(*values)
    return values


def is_condition(value: Any) -> bool:
    return bool(getattr(value, "is_Boolean", False) or getattr(value, "is_Relational", False))


def _condition(value: Any) -> Any:
    if not is_condition(value):
        raise InputError("'and', 'or' and 'not' apply to conditions, such as a < b")
    return value


def _quantity(value: Any) -> Any:
    if is_condition(value):
        raise InputError("a condition cannot be used as a number")
    return value


def _combined(operation: Callable[[Any, Any], Any], x: Any, y: Any) -> Any:
    is_mixed = isinstance(x, PointNumber) != isinstance(y, PointNumber)
    if is_mixed and isinstance(x, FuzzyNumber) and isinstance(y, FuzzyNumber):
        raise InputError("a form with bent fuzziness functions cannot be combined with IF numbers")
    return bounded(operation(x, y))
