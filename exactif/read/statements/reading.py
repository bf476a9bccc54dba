"""A whole statement into formulas: what is assumed, what is claimed, and where it is defined."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import sympy

from exactif.errors import InputError
from exactif.exact.formulas import Formula, all_of, conjuncts, sides, symbols_of
from exactif.exact.rationals import abridged
from exactif.exact.scalars import symbol_name
from exactif.lazy import dataclass
from exactif.numbers.fuzzy_number import FuzzyNumber
from exactif.read.statements.families import conjuncts_of
from exactif.read.statements.orders import Role, declared
from exactif.read.statements.reader import Reader
from exactif.read.statements.statement import Statement
from exactif.read.statements.truth import Truth
from exactif.read.text.syntax import Call, Group, Held, Node, Number, Operation
from exactif.read.values.glossary import Phrase

_CIRCULAR = ("sin", "cos", "tan", "asin", "acos", "atan", "arcsin", "arccos", "arctan")
_RELATIVES_OF_PI = frozenset((*_CIRCULAR, *map(str.title, _CIRCULAR), "Gamma", "Beta"))
_SELF_CONTAINED = frozenset(("integer", "abs", "min", "max", "sqrt", "exp", "log", "floor"))


@dataclass(frozen=True)
class Reading:
    truth: Truth
    given: Formula
    """The assumptions, both stated and implied."""
    stated: Formula
    conditions: tuple[Formula, ...]
    """Where each part of the statement is defined."""
    doubts: tuple[Formula, ...]
    """Orders of points that are among the conditions, and that a proof must not rest on."""
    symbols: tuple[Any, ...]
    definitions: tuple[str, ...]
    option_names: frozenset[str]
    """The options of its indices, and the names in their values."""
    notes: tuple[str, ...]
    signed_powers: tuple[tuple[Any, Any], ...]
    """The base and exponent of each power whose base may be negative at whole exponents."""
    integrals: tuple[tuple[Any, ...], ...]
    """The integrand, variable, limits and value of each integral."""


def read(statement: Statement) -> Reading:
    """The statement as formulas. This may take several readings.

    The first reading assumes the points of every IF number to be in order, and takes `pi` for a
    symbol. It shows which of those orders may really be assumed, and whether `pi` is the constant.
    """
    constants: Mapping[str, Any] = {}
    reading, orders = _pass(Reader(statement, constants))
    if _means_the_constant(statement, reading):
        constants = {"pi": sympy.pi}
        reading, orders = _pass(Reader(statement, constants))
    return reading if orders is None else _pass(Reader(statement, constants), orders)[0]


def constants_of(statement: Statement) -> Mapping[str, Any]:
    """The names that stand for constants, as `read` finds them."""
    reading = _pass(Reader(statement, {}))[0]
    return {"pi": sympy.pi} if _means_the_constant(statement, reading) else {}


def _means_the_constant(statement: Statement, reading: Reading) -> bool:
    """Whether `pi` is π.

    It is a symbol, the hesitancy, unless the statement has a relative of π.
    """
    if "pi" in statement.sympy_names or sympy.Symbol("pi") not in reading.symbols:
        return False
    phrases = statement.claim, *statement.assumptions
    used = {name for each in phrases for name in statement.names_in(each.tree)}
    if _RELATIVES_OF_PI & (used - statement.definitions.keys()):
        return True
    terms = sides(all_of((reading.truth.holds, reading.truth.fails, reading.given)))
    return any(term.has(sympy.pi, sympy.gamma, sympy.beta) for term in terms)


def _pass(
    reader: Reader, orders: set[Formula] | None = None
) -> tuple[Reading, set[Formula] | None]:
    """A reading that assumes these orders, and those that it may assume. None stands for all."""
    _read_assumptions(reader)
    stated, used = all_of(reader.assumed), symbols_of(all_of(x.validity for x in reader.literals))
    reader.literals, reader.conditions, reader.declared = [], [], orders
    reading = _read_claim(reader, stated)
    accepted = (
        orders if orders is not None else declared(reader.literals, stated, used, reader.compared)
    )
    return reading, None if all(x.validity in accepted for x in reader.literals) else accepted


def _read_assumptions(reader: Reader) -> None:
    """Read the assumptions. Each knows the self-contained ones, so their order does not matter."""
    statement = reader.statement
    phrases = [part for phrase in statement.assumptions for part in conjuncts_of(phrase)]
    first = [x for x in phrases if all(map(_is_self_contained, statement.nodes_in(x.tree)))]
    with reader.supposing(all_of(assumption(reader, phrase) for phrase in first)):
        for phrase in phrases:
            reader.assumed.append(assumption(reader, phrase))


def _is_self_contained(node: Node) -> bool:
    """Whether the node is read alike whatever is assumed."""
    match node:
        case Held():
            return not isinstance(node.value, FuzzyNumber)
        case Operation(operators=("^",)):
            return isinstance(node.operands[1], (Number, Held))
        case Call():
            return node.name in _SELF_CONTAINED
    return not isinstance(node, Group)


def assumption(reader: Reader, phrase: Phrase) -> Formula:
    with reader.collecting() as needed:
        value = reader.phrase(phrase)
    if not isinstance(value, (Truth, FuzzyNumber)):
        raise phrase.source.error(phrase.tree.start, "an assumption is a condition, such as a < b")
    return all_of((*needed, *([value.holds] if isinstance(value, Truth) else [])))


def _read_claim(reader: Reader, stated: Formula) -> Reading:
    with reader.collecting() as needed:
        truth = reader.phrase(reader.statement.claim)
    if not isinstance(truth, Truth):
        raise reader.source.error(0, "a statement compares two things, as in a + b == b + a")
    for key in reader.statement.options.keys() - reader.option_keys:
        raise InputError(f"no index in the statement has the option {abridged(key)}")
    operands = (each.validity for each in reader.literals if each.role is Role.OPERAND)
    options = (*reader.statement.options.values(), *reader.used.values())
    in_options = (reader.statement.names_in(each.tree) for each in options)
    constants = ["Here pi is the constant 3.14159..."] if reader.names else []
    return Reading(
        truth=truth.within(all_of(needed)),
        given=all_of(reader.assumed),
        stated=stated,
        conditions=conjuncts(all_of((*needed, *reader.conditions))),
        doubts=tuple(order for order in operands if not reader.may_assume(order)),
        symbols=tuple(sorted(reader.symbols, key=sympy.default_sort_key)),
        definitions=tuple(f"{head} = {body.text}" for head, body in reader.used.items()),
        option_names=frozenset(map(symbol_name, reader.option_keys)).union(*in_options),
        notes=tuple(dict.fromkeys((*constants, *reader.notes))),
        signed_powers=tuple(reader.signed_powers),
        integrals=tuple(reader.integrals),
    )
