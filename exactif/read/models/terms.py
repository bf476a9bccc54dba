"""The values of a model's expressions, in which each variable is a linear expression."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from flint import fmpq

from exactif.errors import InputError, warn
from exactif.exact.assumptions import Assumptions
from exactif.exact.rationals import ONE
from exactif.exact.scalars import Scalar, is_expression, symbol, symbol_name
from exactif.lazy import cached_property
from exactif.model.linear import Linear, LinearExpression
from exactif.model.parts import Coefficient, Parameter, coefficient
from exactif.numbers.fuzzy_number import PointNumber
from exactif.numbers.if_number import IFNumber
from exactif.read.expressions.evaluate import Evaluator
from exactif.read.expressions.size_limits import check_expansion
from exactif.read.models import ambiguities
from exactif.read.models.declarations import Declarations, ParameterLine
from exactif.read.models.glued_names import both_spellings
from exactif.read.text.functions import SYNONYMS
from exactif.read.text.syntax import Call, Group, Held, Name, Node, Number, Operation
from exactif.read.text.tokens import Source

if TYPE_CHECKING:
    from exactif.exact.formulas import Formula
    from exactif.read.models.derived_terms import DerivedTerms


class TermEvaluator(Evaluator):
    """Evaluates rows.

    `signs` names the variables: 1 is never negative, -1 never positive, and 0 may be either.
    """

    def __init__(
        self, source: Source, lines: Declarations, signs: Mapping[str, int], lenient: bool
    ) -> None:
        super().__init__(source, lenient=lenient)
        self.symbols = both_spellings(each.name for each in lines.symbols)
        self.used_symbols: set[str] = set()
        self.parameters: list[Parameter] = []
        self._lines, self._signs = lines, signs
        self._settled: dict[Scalar, Scalar] = {}

    def over(self, parameters: Sequence[ParameterLine]) -> TermEvaluator:
        """Takes in the parameters, whose ranges settle signs from here on."""
        for line in parameters:
            low, high = (None if end is None else self.scalar(end) for end in (line.low, line.high))
            place = self.source.place(line.start)
            self.parameters.append(Parameter(symbol_name(line.name), low, high, line.closed, place))
        return self

    @property
    def has_used_signs(self) -> bool:
        """Whether an index or a cut has been applied to variables."""
        return "_derived" in vars(self) and self._derived.has_met_variables

    def linear(self, node: Node) -> Linear:
        linear = LinearExpression.of(self.value(node))
        values = (*linear.terms.values(), linear.constant)
        for value in () if {fmpq, IFNumber}.issuperset(map(type, values)) else values:
            check_expansion(value)
        return self._with_signs_settled(linear)

    def value(self, node: Node) -> Any:
        if type(node) is Held:
            return node.value
        match node:
            case Operation(operators=("+" | "-", *_)):
                return self._sum(node)
            case Operation(_, (Number() | Group() | Held() as factor, Name(_, name)), ("*",)) if (
                name in self._signs
            ):
                return LinearExpression({name: coefficient(self.value(factor))})
            case Operation(_, (Number(_, "0"), Name(_, name), *_), ("*", *_)) if (
                len(name) > 3 and name not in self.symbols and name not in self._signs
            ) and name not in self._lines.members:  # as in `x >= 0 entiers`
                warn(f"0 times {name} is 0, so this word is lost", self.source.place(node.start))
            case Name():
                self._check(node)
        return super().value(node)

    def name(self, name: str) -> Any:
        return LinearExpression({name: ONE}) if name in self._signs else super().name(name)

    def call(self, node: Call) -> Any:
        name = node.name.lower()
        if SYNONYMS.get(name, name) in self.function_names() and node.name not in self._lines.lets:
            return super().call(node)
        return self._derived.value(node)

    def total(self, terms: Sequence[Any]) -> Any:
        if any(isinstance(term, LinearExpression) for term in terms):
            return LinearExpression.total(terms)
        return super().total(terms)

    def divide(self, dividend: Any, divisor: Any) -> Any:
        if self.parameters and isinstance(dividend, PointNumber) and is_expression(divisor):
            return self.multiply(dividend, 1 / divisor)
        return super().divide(dividend, divisor)

    def power(self, base: Any, exponent: Any) -> Any:
        if isinstance(base, LinearExpression) or isinstance(exponent, LinearExpression):
            raise InputError("a power of a variable is not linear")
        return super().power(base, exponent)

    def _check(self, use: Name) -> None:
        if use.name not in self._lines.members:
            ambiguities.refuse_bracketed_subscript(use, self.source)
        if use.name not in self._signs and symbol_name(use.name) not in self.used_symbols:
            self.used_symbols.add(symbol_name(use.name))
            if use.name not in self.symbols:
                ambiguities.check_symbol(use, self.source)

    def _sum(self, node: Operation) -> Any:
        """Nearly every term is a plain number times a new variable, and simply joins a run."""
        parts: list[Any] = []
        run: dict[str, Coefficient] = {}
        variables, members = self._signs, self._lines.members
        for sign, term in zip(("+", *node.operators), node.operands, strict=True):
            name, value = "", ONE
            if type(term) is Name and term.name in members:
                name = term.name
            elif type(term) is Operation and term.operators == ("*",):
                factor, last = term.operands
                if type(last) is Name and type(factor) is Number:
                    name, value = last.name, self._numeral_at(factor)
                elif type(last) is Name and type(factor) is Held:
                    name, value = last.name, factor.value
            is_plain = name in variables
            if run and (not is_plain or name in run):
                parts.append(LinearExpression(run))
                run = {}
            if is_plain:
                run[name] = value if sign == "+" else -value
            else:
                parts.append(self._signed(term, sign))
        if run and not parts:
            return LinearExpression(run)
        try:
            return self.total([*parts, LinearExpression(run)] if run else parts)
        except InputError as error:
            raise error.at(self.source.place(node.start)) from None

    def _numeral_at(self, node: Number) -> fmpq:
        try:
            return self._numeral(node.text)
        except InputError as error:
            raise error.at(self.source.place(node.start)) from None

    def _signed(self, term: Node, sign: str) -> Any:
        try:
            return self.quantity(term) if sign == "+" else -self.quantity(term)
        except InputError as error:
            raise error.at(self.source.place(term.start)) from None

    @cached_property
    def _ranges(self) -> Formula:
        from exactif.exact.formulas import all_of, relation

        return all_of(
            relation(symbol(each.name), sign + "=" * is_closed, end)
            for each in self.parameters
            for end, sign, is_closed in zip(each.exact_ends, "><", each.closed, strict=True)
            if end is not None
        )

    @cached_property
    def _derived(self) -> DerivedTerms:
        from exactif.read.models.derived_terms import DerivedTerms

        def evaluate(node: Node) -> Any:
            return self._with_signs_settled(self.quantity(node))

        lines = self._lines
        return DerivedTerms(
            self.source,
            evaluate,
            self._signs,
            lines.lets,
            lines.symbols,
            self._ranges,
            self.lenient,
        )

    def _with_signs_settled(self, value: Any) -> Any:
        """A fuzzy number times 1 - t has maxima for points, which the range of t may decide."""
        if not self.parameters or type(value) is fmpq:
            return value
        if isinstance(value, Linear):
            return value.mapped(self._with_signs_settled)
        if isinstance(value, PointNumber):
            return value.mapped(self._with_signs_settled) if value.free_symbols else value
        if is_expression(value) and value not in self._settled:
            self._settled[value] = Assumptions(tuple(self._facts)).settled(value)
        return self._settled.get(value, value)

    @cached_property
    def _facts(self) -> list[Any]:
        from exactif.exact.formulas import conjuncts, to_sympy

        return list(map(to_sympy, conjuncts(self._ranges)))
