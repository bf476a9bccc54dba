"""Evaluates the conditions of a statement: comparisons, connectives and cases."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterator, Mapping
from contextlib import contextmanager
from itertools import pairwise
from typing import Any, ClassVar

import sympy
from flint import fmpq

from exactif.errors import InputError
from exactif.exact.formulas import (
    FALSE,
    TRUE,
    Formula,
    all_of,
    any_of,
    implication,
    is_integer,
    negation,
    relation,
    symbols_of,
)
from exactif.exact.rewriting import build, by_cases
from exactif.exact.scalars import Scalar, is_scalar, public, scalar, symbol, symbol_name
from exactif.lazy import dataclass
from exactif.numbers.fuzzy_number import FuzzyNumber
from exactif.numbers.if_value import IFValue
from exactif.read.expressions.evaluate import arguments_of
from exactif.read.expressions.if_values import is_if_value
from exactif.read.statements import if_values, measures
from exactif.read.statements.families import EVERY
from exactif.read.statements.members import MemberReader
from exactif.read.statements.orders import Literal, Role
from exactif.read.statements.statement import Statement
from exactif.read.statements.truth import (
    Comparison,
    Truth,
    compared,
    conditional,
    conjunction,
    disjunction,
)
from exactif.read.text.parser import COMPARISONS
from exactif.read.text.syntax import Call, Group, Name, Node, Operation, Prefix, children
from exactif.read.values import index_calls
from exactif.read.values.functions import ValueReader
from exactif.read.values.scopes import Parts

_MOST_CONDITIONS = 10_000
_ALSO_SYMBOLS = frozenset(
    ("valid", EVERY, *if_values.FUNCTIONS, *measures.FUNCTIONS, *index_calls.OF_IF_VALUES)
)


class Reader(MemberReader):
    def __init__(self, statement: Statement, constants: Mapping[str, Any]) -> None:
        super().__init__(statement)
        self.names = constants
        self.literals: list[Literal] = []
        self.declared: Container[Formula] | None = None
        """The orders of points that may be assumed; None for all."""
        self.conditions: list[Formula] = []
        """Where each comparison that has been read is defined."""
        self.compared: list[set[Any]] = []
        """The symbols in each comparison of crisp numbers."""

    def may_assume(self, order: Formula) -> bool:
        return self.declared is None or order in self.declared

    def take_order(self, number: FuzzyNumber) -> None:
        """The order of a number's points is assumed if it may be, and is otherwise needed."""
        literal = Literal(number)
        if not any(each.is_Dummy for each in number.free_symbols):  # an integral sees to those
            self.literals.append(literal)
        order = literal.validity
        (self.assumed if self.may_assume(order) else self.needed).append(order)

    def whole_value(self, node: Node) -> Any:
        match node:
            case Prefix(operator="not", operand=Operation(operators=("and", *_)) as denied):
                return disjunction([~self.condition(each) for each in denied.operands])
            case Prefix(operator="not"):
                return ~self.condition(node.operand)
        return super().whole_value(node)

    def name(self, name: str) -> Any:
        """The words that only a bracket makes a function, such as rho, are symbols otherwise."""
        if name in _ALSO_SYMBOLS and name not in (*self.scope, *self.glossary.definitions):
            self.symbols.add(value := symbol(name))
            return value
        return super().name(name)

    def function_names(self) -> set[str]:
        return {x for x in (*super().function_names(), *index_calls.OF_IF_VALUES) if x[0] != "<"}

    def _operation(self, node: Operation) -> Any:
        if (sign := node.operators[0]) in ("and", "or", "|"):
            join = conjunction if sign == "and" else disjunction
            return join(list(map(self.condition, node.operands)))
        return self._chain(node) if sign in COMPARISONS else super()._operation(node)

    def condition(self, node: Node) -> Truth:
        with self.collecting() as needed:
            truth = self.value(node)
        if not isinstance(truth, Truth):
            raise self.source.error(node.start, "a condition is needed here, such as a < b")
        self.conditions += needed
        return truth.within(all_of(needed))

    def guard(self, node: Node) -> Truth:
        """A condition inside a value, which is not a part of the statement."""
        known = len(self.conditions)
        truth = self.condition(node)
        del self.conditions[known:]
        return truth

    def _chain(self, node: Operation) -> Truth:
        parts, read = [], {}
        has_result = not all(is_if_value(self.glossary.resolved(x)) for x in node.operands)
        for n, operand in enumerate(node.operands):
            if not _is_pair(operand):
                known = len(self.assumed)
                read[n] = self._side(operand)
                if has_result and isinstance(read[n].value, IFValue):
                    self._withdraw_validity(operand, read[n].value, known)
        has_parts = any(isinstance(side.value, Parts) for side in read.values())
        operands = [read.get(n) or self._side(x, has_parts) for n, x in enumerate(node.operands)]
        for (left, right), sign in zip(pairwise(operands), node.operators, strict=True):
            defined = all_of((left.defined, right.defined))
            self.conditions.append(defined)
            role = Role.TWIN if left.is_literal and right.is_literal else Role.RESULT
            self.literals += [Literal(z.value, role) for z in (left, right) if z.is_literal]
            x, y = left.value, right.value
            if isinstance(x, Parts) != isinstance(y, Parts):
                x, y = self.leading(x), self.leading(y)
            derived = None if left.is_derived == right.is_derived else x if left.is_derived else y
            first, second = self.aligned((x, y))
            holds = compared(first, sign, second)
            self.compared += [symbols_of(holds)] if is_scalar(x) and is_scalar(y) else []
            parts.append(Truth.of(holds, defined, Comparison(x, sign, y, derived)))
        return conjunction(parts)

    def _side(self, node: Node, is_compared_with_parts: bool = False) -> Side:
        before, known = self.derivations, len(self.literals)
        with self.collecting() as needed:
            if is_compared_with_parts and _is_pair(node):
                value = Parts(map(self.scalar, children(node)))
            else:
                with self._questioning(self.is_in_question or is_if_value(node)):
                    value = self.whole_value(node)
        if isinstance(value, Truth):
            raise self.source.error(node.start, "a condition cannot be used as a number")
        is_literal = len(self.literals) > known and self.literals[-1].number is value
        if is_literal:  # it is compared point by point, which needs no order
            order = self.literals.pop().validity
            needed = [each for each in needed if each != order]
        return Side(value, all_of(needed), self.derivations > before, is_literal)

    def _piecewise(self, node: Call) -> Scalar:
        """Evaluate `piecewise(value, condition, ..., otherwise)`. The first true case decides."""
        pieces = []
        reached: Formula = TRUE
        for position in range(0, len(node.arguments), 2):
            piece, *test = node.arguments[position : position + 2]
            truth = self.guard(test[0]) if test else Truth(TRUE, FALSE)
            if truth.fails != negation(truth.holds):
                self.needed.append(implication(reached, any_of((truth.holds, truth.fails))))
            if (taken := all_of((reached, truth.holds))) != FALSE:
                with self.collecting() as needed, self.supposing(taken):
                    pieces.append((self.scalar(piece), truth.holds))
                self.needed.append(implication(taken, all_of(needed)))
            reached = all_of((reached, negation(truth.holds)))
        self.needed.append(negation(reached))
        return scalar(by_cases(pieces, sympy.S.Zero))

    def _implies(self, node: Call) -> Truth:
        """The conclusion is read as it would be with the premise among the assumptions."""
        first, second = arguments_of(node, 2)
        premise, known = self.condition(first), len(self.conditions)
        with self.supposing(premise.holds):
            conclusion = self.condition(second).within(premise.holds)
        self.conditions[known:] = [implication(premise.holds, x) for x in self.conditions[known:]]
        return conditional(premise, conclusion)

    def _iff(self, node: Call) -> Truth:
        first, second = map(self.condition, arguments_of(node, 2))
        return conjunction([disjunction([~first, second]), disjunction([~second, first])])

    def _integer(self, node: Call) -> Truth:
        x = public(self.scalar(*arguments_of(node, 1)))
        return Truth.of(is_integer(x), TRUE, Comparison(build(sympy.floor, x), "=", x))

    @contextmanager
    def _questioning(self, is_in_question: bool) -> Iterator[None]:
        before, self.is_in_question = self.is_in_question, is_in_question
        try:
            yield
        finally:
            self.is_in_question = before

    def _valid(self, node: Call) -> Truth:
        (argument,), known = arguments_of(node, 1), len(self.assumed)
        with self._questioning(True):
            value = self.the_if_value(argument, node.name)
        self._withdraw_validity(argument, value, known)
        mu, nu = value.exact
        rules = ((mu, ">=", scalar(0)), (nu, ">=", scalar(0)), (scalar(mu + nu), "<=", scalar(1)))
        return conjunction([Truth.of(relation(*rule), TRUE, Comparison(*rule)) for rule in rules])

    def _withdraw_validity(self, node: Node, value: IFValue, known: int) -> None:
        """A value that is asked about declares nothing, if more is said of its symbols elsewhere.

        With s == 2m, to assume that <s, t> is valid would hide just the mistake. `known` is how
        much was assumed before the node was read.
        """
        if not is_if_value(self.glossary.resolved(node)):
            return
        others = (self.glossary.names_in(x.tree, lambda each: each is node) for x in self.phrases)
        is_new = self.glossary.names_in(node).isdisjoint(set().union(*others))
        is_new = is_new and not self.statement.families.indices  # m_i speaks of m_j too
        if not is_new and self.assumed[known:][-1:] == [if_values.validity(value)]:
            self.assumed.pop()

    def _every(self, node: Call) -> Truth:
        match node.arguments:
            case (condition, Name(name=index), first, last):
                low, high = map(self.scalar, (first, last))
            case _:
                raise InputError("write every(condition, j, low, high)")
        if not all(type(end) is fmpq and end.q == 1 for end in (low, high)):
            raise InputError(f"the limits of {index} must be whole numbers")
        if high - low > _MOST_CONDITIONS:
            raise InputError(f"{index} takes more than {_MOST_CONDITIONS:,} values")
        truths = []
        for value in range(int(low.p), int(high.p) + 1):
            with self.within({symbol_name(index): fmpq(value)}):
                truths.append(self.condition(condition))
        return conjunction(truths)

    FORMS: ClassVar[Mapping[str, Callable[[Any, Call], Any]]] = {
        **ValueReader.FORMS,
        **dict.fromkeys(("sum", "product"), MemberReader.repeated),
        "piecewise": _piecewise,
        "implies": _implies,
        "iff": _iff,
        "integer": _integer,
        "valid": _valid,
        EVERY: _every,
        **if_values.FUNCTIONS,
        **measures.FUNCTIONS,
    }


@dataclass(frozen=True)
class Side:
    value: Any
    defined: Formula
    is_derived: bool
    is_literal: bool


def _is_pair(node: Node) -> bool:
    """Whether the node is a plain pair `(x, y)`, which is no IF number."""
    if not isinstance(node, Group) or [len(part) for part in node.segments] != [2]:
        return False
    return not (is_if_value(node) or any(isinstance(each, Group) for each in children(node)))
