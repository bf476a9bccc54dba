"""Python and SymPy values as the trees that the parser builds, so that one reader serves both."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import sympy
from sympy.core.function import AppliedUndef

from exactif.errors import InputError
from exactif.exact.enclosures import FUNCTIONS
from exactif.exact.rationals import abridged
from exactif.exact.scalars import is_scalar, public, scalar, symbol_name
from exactif.exact.values import Values
from exactif.numbers.fuzzy_number import FuzzyNumber, PointNumber
from exactif.numbers.if_value import IFValue
from exactif.read.text.syntax import Call, Held, Name, Node, Number, Operation, Prefix
from exactif.read.text.tokens import plain_name
from exactif.read.values.glossary import is_index

_RELATIONS = {"==": "=", **{sign: sign for sign in ("=", "!=", "<", "<=", ">", ">=")}}
_OPERATORS = {sympy.Add: "+", sympy.Mul: "*", sympy.Pow: "^", sympy.And: "and", sympy.Or: "or"}
_CALLS = {
    **{name: name for name in (*FUNCTIONS, "floor", "ceiling", "sign")},
    "Min": "min",
    "Max": "max",
    "Abs": "abs",
    "gamma": "Gamma",
    "beta": "Beta",
}
_SIGNS = {
    "positive": ">",
    "negative": "<",
    "nonnegative": ">=",
    "nonpositive": "<=",
    "zero": "=",
    "nonzero": "!=",
}
_KINDS = ("integer", "even", "odd")
_ZERO, _ONE, _TWO = (Number(0, digit) for digit in "012")


class Objects:
    """Symbols are matched by name, and what SymPy assumes of each becomes an assumption."""

    def __init__(self) -> None:
        self._symbols: dict[Any, str] = {}

    @staticmethod
    def is_comparison(value: tuple[Any, ...]) -> bool:
        return len(value) == 3 and isinstance(value[1], str) and value[1] in _RELATIONS

    def tree(self, value: Any, parse: Callable[[str], Node]) -> Node:
        if isinstance(value, bool):
            raise InputError(
                f"Python has already reduced this to {value}, since its == compares spelling; "
                'write sympy.Eq(a, b), (a, "==", b) or text'
            )
        if isinstance(value, tuple) and self.is_comparison(value):
            ends = (parse(x) if isinstance(x, str) else self.tree(x, parse) for x in value[::2])
            return Operation(0, tuple(ends), (_RELATIONS[value[1]],))
        if is_index(value):
            options = {key: self._plain(x) for key, x in value.options.items()}
            defaults, chosen = (
                Values({key: scalar(options[key]) for key in given})
                for given in (value.defaults, value.chosen)
            )
            return Held.of(replace(value, defaults=defaults, chosen=chosen))
        if isinstance(value, PointNumber) and (origin := value.origin):
            operands = (
                public(x.exact_location) if x.is_crisp and not x.origin else x
                for x in (origin.left, origin.right)
            )
            return Operation(0, tuple(self.tree(x, parse) for x in operands), (origin.sign,))
        if isinstance(value, IFValue):
            return Held.of(value.mapped(lambda degree: self._plain(public(degree))))
        if isinstance(value, (sympy.Basic, FuzzyNumber)):
            self._renaming(value)
        if isinstance(value, FuzzyNumber):
            return Held.of(_renamed(value, self._renaming(value)))
        if isinstance(value, sympy.Basic):
            return self._expression(value)
        return Held.of(scalar(value) if is_scalar(value) else value)

    def _renaming(self, value: Any) -> dict[Any, Any]:
        """The plain symbol for each of the value's, which are noted."""
        for each in sorted(value.free_symbols, key=sympy.default_sort_key):
            self._symbols.setdefault(each, _name(each))
        return {each: sympy.Symbol(_name(each)) for each in value.free_symbols}

    def _plain(self, value: Any) -> Any:
        return value.xreplace(self._renaming(value))

    @property
    def names(self) -> frozenset[str]:
        return frozenset(self._symbols.values())

    def aliases(self) -> dict[str, str]:
        names = self.names
        return {plain_name(name): name for name in sorted(names) if plain_name(name) not in names}

    def assumptions(self) -> Iterator[Node]:
        for symbol, name in self._symbols.items():
            stated = {k: True for k in (*_SIGNS, *_KINDS) if getattr(symbol, f"is_{k}")}
            implied = sympy.Symbol("x", real=True, **stated).assumptions0
            for fact, truth in symbol.assumptions0.items():
                if implied.get(fact) != truth:
                    what = fact if truth else f"not {fact}"
                    raise InputError(f"{name} is declared {what}, which exactif cannot assume")
            node = Name(0, name)
            if signs := [sign for fact, sign in _SIGNS.items() if fact in stated]:
                yield Operation(0, (node, _ZERO), ("=" if "=" in signs else signs[0],))
            if "integer" in stated:
                yield Call(0, "integer", (node,))
            if "even" in stated or "odd" in stated:
                even = node if "even" in stated else Operation(0, (node, _ONE), ("-",))
                yield Call(0, "integer", (Operation(0, (even, _TWO), ("/",)),))

    def _expression(self, value: Any) -> Node:
        if value.is_Symbol:
            return Name(0, _name(value))
        if value in (sympy.true, sympy.false):
            return Operation(0, (_ZERO, _ZERO if value else _ONE), ("=",))
        if value in (sympy.oo, -sympy.oo):  # the reader takes it as a limit, and nowhere else
            return Name(0, "oo") if value > 0 else Prefix(0, "-", Name(0, "oo"))
        if value.is_Number or value in (sympy.pi, sympy.E) or isinstance(value, sympy.CRootOf):
            return Held.of(scalar(value))
        if isinstance(value, sympy.Integral):
            return self._nested("integral", value)
        if isinstance(value, (sympy.Sum, sympy.Product)):
            return self._nested(type(value).__name__.lower(), value)
        if value.is_Piecewise:
            return Call(0, "piecewise", tuple(self._expression(x) for p in value.args for x in p))
        if isinstance(value, (sympy.Implies, sympy.Equivalent, sympy.Xor, sympy.ITE)):
            return self._expression(value.to_nnf(simplify=False))
        is_known = value.func in (*_OPERATORS, sympy.Not) or value.func.__name__ in _CALLS
        if not (is_known or value.is_Relational or isinstance(value, AppliedUndef)):
            raise InputError(f"exactif cannot reason about {abridged(str(value))}")
        parts = tuple(map(self._expression, value.args))
        if value.is_Relational:
            return Operation(0, parts, (_RELATIONS[value.rel_op],))
        if value.func in _OPERATORS:
            return Operation(0, parts, (_OPERATORS[value.func],) * (len(parts) - 1))
        if value.func is sympy.Not:
            return Prefix(0, "not", parts[0])
        if isinstance(value, AppliedUndef):
            return Call(0, "unknown", (Held.of(value.name), *parts))
        return Call(0, _CALLS[value.func.__name__], parts)

    def _nested(self, function: str, value: Any) -> Node:
        """An integral, a sum or a product, over each of its variables in turn."""
        node = self._expression(value.function)
        for limits in value.limits:
            if len(limits) != 3:
                raise InputError("an integral needs both its limits")
            node = Call(0, function, (node, *map(self._expression, limits)))
        return node


def described(value: Any) -> str:
    if isinstance(value, tuple) or getattr(value, "is_Relational", False):
        parts = value if isinstance(value, tuple) else (value.lhs, value.rel_op, value.rhs)
        return " ".join(map(str, parts))
    return str(value)


def _name(symbol: Any) -> str:
    if not symbol.is_Symbol:
        raise InputError(f"exactif cannot reason about {abridged(str(symbol))}")
    return f"{symbol.name}_{symbol.dummy_index}" if symbol.is_Dummy else symbol_name(symbol.name)


def _renamed(number: FuzzyNumber, plain: dict[Any, Any]) -> FuzzyNumber:
    if all(old == new for old, new in plain.items()):
        return number
    return number.mapped(lambda x: x.xreplace(plain) if isinstance(x, sympy.Basic) else x)
