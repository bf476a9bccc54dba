"""The SymPy syntax of stored results, read by exactif's own parser and never run."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

from exactif.errors import InputError
from exactif.exact.rationals import rational
from exactif.exact.scalars import public
from exactif.lazy import sympy
from exactif.read.expressions.evaluate import Evaluator
from exactif.read.expressions.size_limits import bounded, check_exponent
from exactif.read.text.parser import parse
from exactif.read.text.patterns import suspended
from exactif.read.text.syntax import Call, Group, Node, Operation, Prefix
from exactif.read.text.tokens import Source

_RATIONAL = re.compile(r"-?[0-9]+(?:[./][0-9]+)?")
_QUOTED_SYMBOL = re.compile(r"""Symbol\((?:'([^'\\]*)'|"([^"\\]*)")\)""")
_IDENTIFIER = re.compile(r"(?<![\w.])[A-Za-z_]\w*")
_CONSTANTS = {"oo": "oo", "pi": "pi", "E": "E", "True": "true", "False": "false"}
_KEPT_AS_WRITTEN = ("Abs", "Max", "Min", "floor", "ceiling", "Eq", "Ne")
"""SymPy would simplify these by floats, or as if the symbols were complex."""
_FUNCTIONS = frozenset(
    (
        *_KEPT_AS_WRITTEN,
        *("And", "Or", "Not", "Piecewise", "CRootOf", "Integral", "beta", "gamma", "sign", "erf"),
        *("sinh", "cosh", "tanh", "asinh", "acosh", "atanh", "ITE"),
    )
)


def parse_sympy(text: str) -> Any:
    """A scalar or a condition.

    >>> parse_sympy("Piecewise((2*Symbol('gamma'), r <= 1/2), (lam**2, True))")
    Piecewise((2*gamma, r <= 1/2), (lam**2, True))
    """
    if _RATIONAL.fullmatch(text):
        return rational(text)
    reader = _Reader(text)
    with suspended():
        return reader.value(parse(reader.source, _FUNCTIONS))


class _Reader(Evaluator):
    def __init__(self, text: str) -> None:
        # Quoted names are taken letter for letter, so x_1 stays apart from x1.
        def quoted(match: re.Match[str]) -> str:
            name = match[1] or match[2] or match[3]
            if match[3] and (name in _CONSTANTS or text.startswith("(", match.end())):
                return name
            return f'"={name}"'

        pattern = f"{_QUOTED_SYMBOL.pattern}|({_IDENTIFIER.pattern})"
        super().__init__(Source(re.sub(pattern, quoted, text).replace("~", " not ")))

    def name(self, name: str) -> Any:
        if name.startswith("="):
            return sympy.Symbol(name[1:])
        if name not in _CONSTANTS:
            raise InputError(f"there is no constant {name}")
        return getattr(sympy, _CONSTANTS[name])

    def group(self, node: Group) -> Any:
        return tuple(map(self.value, node.segments[0]))

    def _operation(self, node: Operation) -> Any:
        """Evaluate an operation.

        A product is built at once: step by step, SymPy would spread a number over a sum.
        """
        if node.operators[0] not in "*/":
            return super()._operation(node)
        return bounded(sympy.Mul(*self._factors(node, 1)))

    def _factors(self, node: Node, power: int) -> Iterator[Any]:
        if isinstance(node, Prefix) and node.operator == "-":
            yield from (-1, *self._factors(node.operand, power))
        elif isinstance(node, Operation) and node.operators[0] in "*/":
            for sign, operand in zip(("*", *node.operators), node.operands, strict=True):
                yield from self._factors(operand, -power if sign == "/" else power)
        else:
            yield public(self.scalar(node)) ** power

    def compare(self, left: Any, relation: str, right: Any) -> Any:
        return sympy.Rel(public(left), public(right), relation, evaluate=False)

    def call(self, node: Call) -> Any:
        if node.name not in _FUNCTIONS:
            return super().call(node)
        arguments = [public(self.value(argument)) for argument in node.arguments]
        if node.name in ("gamma", "beta"):  # these grow as powers do
            for argument in arguments:
                check_exponent(argument)
        is_kept = node.name in _KEPT_AS_WRITTEN and not all(x.is_Rational for x in arguments)
        value = getattr(sympy, node.name)(*arguments, **({"evaluate": False} if is_kept else {}))
        return rational(value) if value.is_Rational else value
