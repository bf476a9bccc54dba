"""Which of a statement's symbolic IF numbers may be taken to be in order.

Writing (a, b, c) declares a <= b <= c. But in -(a, b, c) == (-a, -b, -c) the order of the second
number is what is in question: assuming it would force a = b = c, and prove the mistake.
"""

from __future__ import annotations

from collections.abc import Sequence
from enum import IntEnum
from typing import Any, NamedTuple

from exactif.exact import smt
from exactif.exact.formulas import Formula, Relation, all_of, conjuncts, relation, symbols_of
from exactif.exact.scalars import public
from exactif.read.values import fuzzy


class Role(IntEnum):
    """What a number is in its statement. Numbers of an earlier role declare their symbols first."""

    OPERAND = 0
    TWIN = 1
    """One side of an equation between two numbers that are both written out."""
    RESULT = 2
    """What something else is said to equal. It declares only points that are new symbols."""


class Literal(NamedTuple):
    """A number that is written out."""

    number: Any
    role: Role = Role.OPERAND

    @property
    def validity(self) -> Formula:
        return fuzzy.validity(self.number)

    @property
    def points(self) -> list[Any]:
        return list(map(public, getattr(self.number, "points", self.number.parameters[:8])))

    @property
    def is_plain(self) -> bool:
        """Whether each point is a symbol or a constant."""
        return all(point.is_Symbol or not point.free_symbols for point in self.points)


def declared(
    literals: Sequence[Literal], stated: Formula, used: set[Any], compared: Sequence[set[Any]]
) -> set[Formula]:
    """The orders to assume besides `stated`, whose own numbers have the symbols `used`.

    A result declares nothing if its symbols are `compared` with others, as in the premise p == -a.
    """
    accepted: set[Formula] = set()
    for literal in sorted(literals, key=lambda each: (each.role, not each.is_plain)):
        order = literal.validity
        own = symbols_of(order)
        is_tied = any(each & own and each - own for each in compared)
        if order in accepted or (literal.role is Role.RESULT and is_tied):
            continue
        open_parts = [part for part in conjuncts(order) if not _is_implied(stated, part)]
        if not open_parts or _is_harmless(literal, open_parts, stated, used):
            accepted.add(order)
            stated, used = all_of((stated, order)), used | own
    return accepted


def _is_implied(stated: Formula, part: Formula) -> bool:
    return bool(symbols_of(part) & symbols_of(stated)) and smt.follows(stated, part)


def _is_harmless(literal: Literal, parts: list[Formula], stated: Formula, used: set[Any]) -> bool:
    """Whether the order only places new symbols, and leaves the old ones their freedom."""
    if literal.role is Role.RESULT:
        is_new = not symbols_of(literal.validity) & symbols_of(stated)
        return is_new and all(point.is_Symbol for point in literal.points)
    whole = all_of((stated, *parts))
    if literal.is_plain and not any(symbols_of(part) & used for part in parts):
        return True
    for part in parts:
        if not isinstance(part, Relation):
            return False
        symbols = part.difference.expand().free_symbols
        if symbols <= used or (symbols & used and not _places_a_symbol(part, used)):
            return False
        if symbols & symbols_of(stated) and smt.follows(whole, relation(part.difference, "=")):
            return False
    return True


def _places_a_symbol(part: Relation, used: set[Any]) -> bool:
    """Whether a new symbol is a term of its own, so that it alone can make the relation true."""
    terms = (term.as_coeff_Mul()[1] for term in part.difference.as_ordered_terms())
    return any(term.is_Symbol and term not in used for term in terms)
