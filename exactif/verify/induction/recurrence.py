"""Formulas about n terms, rewritten for one term more or for the first few."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import sympy

from exactif.errors import UndecidedError
from exactif.exact.domains import domain, is_whole, power_domain
from exactif.exact.formulas import (
    Formula,
    Relation,
    all_of,
    conjuncts,
    is_integer,
    mapped,
    relation,
    sides,
    symbols_of,
)
from exactif.exact.names import member_name
from exactif.exact.rewriting import rewritten
from exactif.read.statements.any_size import Aggregate, AnySize, is_member


def replaced(formula: Formula, values: dict[Any, Any]) -> Formula:
    """The formula with all the values put in at once. A relation that loses its value is an error.

    `substituted` would drop it, which is safe for a hypothesis but not for a claim.
    """

    # By way of stand-ins, since a part that has been rewritten may collapse to an old symbol.
    stand_ins = {symbol: sympy.Dummy() for symbol in values}
    meanings = {stand_ins[symbol]: value for symbol, value in values.items()}

    def changed(side: Any) -> Any:
        hidden = rewritten(side, lambda part: stand_ins.get(part, part))
        return rewritten(hidden, lambda part: meanings.get(part, part))

    def one(each: Relation) -> Formula:
        try:
            left, right = changed(each.left), changed(each.right)
        except (TypeError, ValueError):  # SymPy met a comparison with something not real
            left = right = sympy.nan
        if (left - right).has(sympy.nan, sympy.zoo, sympy.I):
            raise UndecidedError("a step of the induction has no value")
        return relation(left, each.sign, right)

    return mapped(formula, one)


def with_plain_members(value: Any) -> Any:
    """The value with a symbol such as w_{n+1} for each member. No two are taken to be equal."""

    def named(part: Any) -> Any:
        if not is_member(part):
            return part
        at = ",".join(str(each).replace(" ", "") for each in part.args)
        if at.isdigit():
            return sympy.Symbol(member_name(part.name, (int(at),)))
        return sympy.Symbol(f"{part.name}_{at}" if at.isalpha() else f"{part.name}_{{{at}}}")

    return rewritten(value, named)


def plain(formula: Formula) -> Formula:
    """The formula with symbols for the members of families, as the prover needs it."""
    return mapped(
        formula, lambda x: Relation(with_plain_members(x.left), x.sign, with_plain_members(x.right))
    )


class Recurrence:
    def __init__(self, reading: AnySize, start: int) -> None:
        self._reading, self._start = reading, start
        self.moving = {reading.size, *reading.unknowns}
        """The symbols whose values change with the number of terms."""

    def is_steady(self, formula: Formula) -> bool:
        return self.moving.isdisjoint(symbols_of(formula))

    def follows_a_recurrence(self, formula: Formula, doubts: Formula) -> bool:
        """Whether the earlier terms of its sums stay as they are when one is added.

        They must also have values, so no symbol of the conditions in `doubts` may stand in them.
        """
        barred = self.moving | symbols_of(plain(doubts))
        aggregates = map(self._reading.unknowns.get, symbols_of(formula))
        terms = [each.term for each in aggregates if each]
        return all(
            barred.isdisjoint(x.free_symbols) for x in (*terms, *map(with_plain_members, terms))
        )

    def _term(self, aggregate: Aggregate, position: Any) -> Any:
        return rewritten(aggregate.term, lambda x: position if x == self._reading.index else x)

    def at_first(self, formula: Formula) -> Formula:
        values: dict[Any, Any] = {self._reading.size: sympy.Integer(self._start)}
        for name, each in self._reading.unknowns.items():
            if name in symbols_of(formula):
                terms = (self._term(each, at) for at in self.first_positions(each.low, each.high))
                values[name] = (sympy.Mul if each.is_product else sympy.Add)(*terms)
        return replaced(formula, values)

    def first_positions(self, low: Any, high: Any) -> list[Any]:
        last = high.xreplace({self._reading.size: sympy.Integer(self._start)})
        return list(map(sympy.Integer, range(low, last + 1)))

    def at_next(self, formula: Formula) -> Formula:
        values = {self._reading.size: self._reading.size + 1}
        for name, each in self._reading.unknowns.items():
            term = self._term(each, each.high + 1)
            values[name] = name * term if each.is_product else name + term
        return replaced(formula, values)

    def definedness(self, formula: Formula) -> list[Formula]:
        """What its sides need to have values, the inner parts first. Powers by n are whole ones."""
        needs = (x for side in sides(formula) for x in self._needs(side))
        return list(conjuncts(all_of(needs)))

    def _needs(self, value: Any) -> Iterator[Formula]:
        if value.is_Add or value.is_Mul:
            yield from (x for part in value.args for x in self._needs(part))
        elif value.is_Pow and is_whole(value.exp, is_integer(self._reading.size)):
            yield from self._needs(value.base)
            yield power_domain(value.base, value.exp, whole=True)
        else:
            yield domain(value)
