"""Reads a statement whose sums and products have a symbolic number of terms, n.

Each sum or product becomes an unknown, and each w_j an unknown function of j. Sums are split by
linearity first, so that Σ(a x_j + b) and a Σx_j + b n come out alike.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

import sympy
from sympy.core.function import AppliedUndef

from exactif.errors import UndecidedError
from exactif.exact import smt
from exactif.exact.formulas import Formula, all_of, conjuncts, is_integer, symbols_of
from exactif.exact.rewriting import substituted
from exactif.exact.scalars import Scalar, is_scalar, public, scalar, symbol, symbol_name
from exactif.model.model import fresh_name
from exactif.numbers.fuzzy_number import FuzzyNumber, PointNumber
from exactif.numbers.if_value import IFValue
from exactif.read.statements.families import EVERY, conjuncts_of, index_of, is_repeated
from exactif.read.statements.orders import Literal
from exactif.read.statements.reader import Reader, Side
from exactif.read.statements.reading import assumption
from exactif.read.statements.statement import Statement
from exactif.read.statements.truth import Truth
from exactif.read.text.syntax import Call, Name, Node
from exactif.read.values.glossary import Phrase
from exactif.read.values.scopes import Binder
from exactif.read.values.subscripts import numbered_stems

_ANY_INDEX = sympy.Symbol("any index")


class Aggregate(NamedTuple):
    """The sum or the product of `term`, over the index from `low` to `high`."""

    is_product: bool
    term: Any
    low: Any
    high: Any


class Written(NamedTuple):
    """A sum or a product as it stands in the statement."""

    aggregate: Aggregate
    value: Any
    """In terms of the unknowns."""
    defined: Formula
    """What its term needs to have a value, at each index."""
    needs: Formula
    """What its term needs besides, whatever the index."""


@dataclass(frozen=True)
class AnySize:
    size: Any
    index: Any
    truth: Truth
    is_about_a_member: bool
    """Whether the claim is made for each value of the index."""
    given: Formula
    facts: Formula
    """What is assumed for each value of the index."""
    conditions: tuple[Formula, ...]
    orders: frozenset[Formula]
    """The conditions that put points of an IF number in order. They must be proved."""
    unknowns: Mapping[Any, Aggregate]
    written: Sequence[Written]
    """The inner ones first."""
    ranges: frozenset[tuple[Any, Any]]
    """The limits of everything that has an index."""
    names: frozenset[str]
    """Those that are taken."""
    notes: tuple[str, ...]
    is_false_only_if: Callable[[Formula], bool]
    """Whether the statement is known not to be false unless a condition holds at every index."""


def is_member(value: Any) -> bool:
    return isinstance(value, AppliedUndef) and hasattr(value.func, "family")


def read_any_size(statement: Statement, size: str, constants: Mapping[str, Any]) -> AnySize:
    def is_false_only_if(condition: Formula) -> bool:
        strict = _Reader(statement, constants, symbol(size), needs_every_term=True)
        fails = strict.whole_statement()[0].fails
        anywhere = substituted(condition, {strict.index: _ANY_INDEX})
        return smt.follows(all_of((*strict.assumed, fails)), anywhere)

    reader = _Reader(statement, constants, symbol(size))
    truth, is_about_a_member = reader.whole_statement()
    assumed = conjuncts(all_of(reader.assumed))
    return AnySize(
        size=reader.size,
        index=reader.index,
        truth=truth,
        is_about_a_member=is_about_a_member,
        given=all_of(x for x in assumed if reader.index not in symbols_of(x)),
        facts=all_of(x for x in assumed if reader.index in symbols_of(x)),
        conditions=conjuncts(all_of(reader.conditions)),
        orders=frozenset(reader.orders_in_doubt),
        unknowns={name: aggregate for aggregate, name in reader.unknowns.items()},
        written=list(dict.fromkeys(reader.written)),
        ranges=frozenset(reader.ranges),
        names=frozenset(reader.taken),
        notes=tuple(dict.fromkeys(reader.notes)),
        is_false_only_if=is_false_only_if,
    )


class _Reader(Reader):
    def __init__(
        self,
        statement: Statement,
        constants: Mapping[str, Any],
        size: Any,
        needs_every_term: bool = False,
    ) -> None:
        """With `needs_every_term`, a sum is defined only where its term at `_ANY_INDEX` is."""
        super().__init__(statement, constants)
        self._needs_every_term = needs_every_term
        self.taken = {x for each in statement.phrases for x in statement.names_in(each.tree)}
        self.taken |= {*statement.definitions, *statement.sympy_names}
        self.size, self.index = size, sympy.Symbol(fresh_name("j", self._free_names()))
        self.unknowns: dict[Aggregate, Any] = {}
        self.written: list[Written] = []
        self.ranges: set[tuple[Any, Any]] = set()
        self.orders_in_doubt: set[Formula] = set()
        self._numbers: list[set[Any]] = []
        self._orders: set[Formula] = set()

    def _free_names(self) -> set[str]:
        """The names that are taken, but for j if it stands only inside its own sums."""

        def binds_j(node: Node) -> bool:
            return isinstance(node, Call) and is_repeated(node) and index_of(node) == "j"

        is_free = any("j" in self.glossary.names_in(x.tree, binds_j) for x in self.phrases)
        return self.taken if is_free else self.taken - {"j"}

    def whole_statement(self) -> tuple[Truth, bool]:
        """Reads the assumptions. Gives the claim, and whether it is made for each index."""
        for phrase in (part for each in self.statement.assumptions for part in conjuncts_of(each)):
            self.assumed.append(self._for_each(phrase, assumption)[0])
        self.conditions = []
        with self.supposing(is_integer(self.size)), self.collecting() as needed:
            truth, is_about_a_member = self._for_each(self.statement.claim, _Reader.phrase)
        self.conditions[:0] = needed
        return truth.within(all_of(needed)), is_about_a_member

    def _for_each(self, phrase: Phrase, read: Callable[[Any, Phrase], Any]) -> tuple[Any, bool]:
        """A whole phrase, and whether it speaks of each value of an index."""
        tree = phrase.tree
        if not (isinstance(tree, Call) and tree.name == EVERY and is_repeated(tree)):
            return read(self, phrase), False
        with self.within({}, phrase.source):
            self.ranges.add(self._limits(tree))
        with self.within({symbol_name(index_of(tree)): self.index}):
            return read(self, Phrase(phrase.source, tree.arguments[0])), True

    def is_a_position(self, value: Any) -> bool:
        counters = {self.size, self.index, *self._private_indices()}
        is_moving = is_scalar(value) and not counters.isdisjoint(public(value).free_symbols)
        return is_moving or super().is_a_position(value)

    def member(self, stem: str, subscripts: Sequence[Scalar]) -> Any:
        if any(stem in numbered_stems(x) for x in (*self.glossary.definitions, *self.scope)):
            self._refuse(f"values for single members of {stem}")
        if f"{stem}_" in self.glossary.definitions:
            return self.expanded(f"{stem}_", subscripts)
        return sympy.Function(stem, family=True)(*map(public, subscripts))

    def _is_written_out(self, node: Node) -> bool:
        """The size has a value in each case, so <m, n> does not declare that m + n <= 1."""
        is_size = isinstance(node, Name) and symbol_name(node.name) == self.size.name
        return not is_size and super()._is_written_out(node)

    def _side(self, node: Node, is_compared_with_parts: bool = False) -> Side:
        """A number that is compared point by point declares no order, which may be the mistake."""
        side = super()._side(node, is_compared_with_parts)
        if side.is_literal and self.assumed[-1:] == [Literal(side.value).validity]:
            self.assumed.pop()
        return side

    def take_order(self, number: FuzzyNumber) -> None:
        """Assume that a number's points are in order if all are new symbols; else require it."""
        self.literals.append(literal := Literal(number))
        points = {self._at_the_index(x) for x in literal.points if not x.is_number}
        is_new = all(x.is_Symbol or is_member(x) for x in points)
        is_new = is_new and not any(points & x for x in ({self.size, self.index}, *self._numbers))
        order = substituted(literal.validity, self._private_indices())
        if is_new or order in self._orders:
            self._numbers.append(points)
            self._orders.add(order)
            self.assumed.append(literal.validity)
        else:
            self.needed.append(literal.validity)
            self.orders_in_doubt.update(conjuncts(order))

    def identity_of(self, degree: Any) -> Any:
        return self._at_the_index(degree)

    def _private_indices(self) -> dict[Any, Any]:
        return {x: self.index for x in self.scope.values() if isinstance(x, _Index)}

    def _at_the_index(self, value: Any) -> Any:
        return value.xreplace(self._private_indices())

    def _limits(self, node: Call) -> tuple[Any, Any]:
        low, high = (public(self.scalar(each)) for each in node.arguments[2:4])
        if not (low.is_Integer and (high - self.size).is_Integer) or len(node.arguments) > 4:
            self._refuse(f"limits other than a whole number and {self.size} plus a whole number")
        return low, high

    def _repeated(self, node: Call) -> Any:
        if not is_repeated(node):
            self._refuse("a sum without two limits")
        limits, name = self._limits(node), index_of(node)
        private, known = _Index(name), len(self.assumed)
        with (
            self.within({symbol_name(name): private}, by=Binder.INDEX),
            self.supposing(is_integer(private)),
            self.collecting() as needed,
        ):
            term = self.quantity(node.arguments[0])
        self.ranges.add(limits)

        def shared(formula: Formula) -> Formula:
            self._check_nesting(symbols_of(formula), private)
            return substituted(formula, {private: self.index})

        for place, fact in enumerate(self.assumed[known:], known):
            self.assumed[place] = shared(fact) if private in symbols_of(fact) else fact
        conditions = conjuncts(all_of(needed))
        needs = all_of(each for each in conditions if private not in symbols_of(each))
        defined = shared(all_of(each for each in conditions if private in symbols_of(each)))
        self.needed.append(needs)
        if self._needs_every_term:
            self.needed.append(substituted(defined, {self.index: _ANY_INDEX}))

        def total(is_product: bool, each: Any) -> Any:
            aggregate = Aggregate(is_product, public(each), *limits)
            return self._value(aggregate, private, defined, needs)

        return self._combined(term, node.name.lower() == "product", total)

    def _combined(self, term: Any, is_product: bool, total: Callable[[bool, Any], Any]) -> Any:
        if is_scalar(term):
            return scalar(total(is_product, term))
        if isinstance(term, IFValue):
            self.notes.append(
                "A sum of IF values <m_j, n_j> is <1 - product(1 - m_j), product(n_j)>, by the "
                "definition of +, and their product is the same with the degrees exchanged."
            )
            mu, nu = (term.complement if is_product else term).exact
            value = IFValue.unchecked(1 - total(True, 1 - mu), total(True, nu))
            return value.complement if is_product else value
        if is_product or not isinstance(term, PointNumber) or not term.is_normal:
            self._refuse("a product of IF numbers, or a sum of those that are not normal")
        if term.exact_levels or term.sides:
            self._refuse("a sum of polygons or of curved numbers")
        return term.with_points([scalar(total(False, point)) for point in term.points])

    def _value(self, aggregate: Aggregate, private: Any, defined: Formula, needs: Formula) -> Any:
        def unknown(term: Any) -> Any:
            self._check_nesting(term.free_symbols, private)
            key = aggregate._replace(term=term.xreplace({private: self.index}))
            if key not in self.unknowns:
                letter = "P" if key.is_product else "S"
                name = f"{letter}{len(self.unknowns) + 1}"
                if letter in self.statement.families.stems:  # S1 is then the first of the S_j
                    self.taken.add(name)
                self.unknowns[key] = sympy.Symbol(fresh_name(name, self.taken))
            return self.unknowns[key]

        if aggregate.is_product:
            value = unknown(aggregate.term)
        else:
            count = aggregate.high - aggregate.low + 1
            parts = _linear_parts(aggregate.term, private)
            value = sympy.Add(*(c * (count if x == 1 else unknown(x)) for c, x in parts))
        if not self._outer_indices(aggregate.term.free_symbols, private):
            term = aggregate.term.xreplace({private: self.index})
            self.written.append(Written(aggregate._replace(term=term), value, defined, needs))
        elif conjuncts(defined):
            self._refuse("a sum inside another")
        return value

    def _outer_indices(self, symbols: set[Any], private: Any) -> bool:
        return any(x == self.index or (x.is_Dummy and x != private) for x in symbols)

    def _check_nesting(self, symbols: set[Any], private: Any) -> None:
        if self._outer_indices(symbols, private):
            self._refuse("a sum whose terms depend on an outer index or variable")

    def _refuse(self, what: str) -> Any:
        raise UndecidedError(f"induction does not reach {what}")

    FORMS: ClassVar[Mapping[str, Callable[[Any, Call], Any]]] = {
        **Reader.FORMS,
        "sum": _repeated,
        "product": _repeated,
        EVERY: lambda reader, _: reader._refuse("every(...) inside a condition"),
    }


class _Index(sympy.Dummy):
    """The index of a sum, while its term is being read."""

    __slots__ = ()


def _linear_parts(term: Any, index: Any) -> Iterator[tuple[Any, Any]]:
    """The term as a sum of constants, each times 1 or a part that depends on the index."""
    factor, part = term.as_independent(index, as_Add=False)
    if part.is_Add:
        yield from ((factor * c, x) for each in part.args for c, x in _linear_parts(each, index))
        return
    for each in sympy.Mul.make_args(part):
        base, exponent = each.as_base_exp()
        if base.is_Add and exponent.is_Integer and 0 < exponent <= 4:
            rest = sympy.Mul(factor, part / each, base ** (exponent - 1))
            yield from (x for summand in base.args for x in _linear_parts(rest * summand, index))
            return
    yield factor, part
