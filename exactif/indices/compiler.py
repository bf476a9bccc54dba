"""Formulas into plain functions, as closures over the tree. No source text is made or run."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any, TypeAlias

from flint import fmpq

from exactif.exact.choices import built
from exactif.exact.formulas import TESTS
from exactif.exact.scalars import public, scalar
from exactif.lazy import sympy

Compiled: TypeAlias = Callable[[Sequence[Any]], Any]
"""A function of the inputs' values, in their order."""

_PLAIN_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "Max": max,
    "Min": min,
    "Abs": abs,
    "Not": operator.not_,
}


class Compiler:
    """Compiles for exact arithmetic on `fmpq`; a subclass may compute with other numbers.

    >>> a, b = sympy.symbols("a b")
    >>> Compiler([a, b]).compile((a + 2 * b) / (1 + a**2))([fmpq(1, 2), fmpq(3)])
    26/5
    """

    def __init__(self, inputs: Sequence[Any]) -> None:
        self.inputs = tuple(inputs)

    def constant(self, value: Any) -> Any:
        return scalar(value)

    def function(self, node: Any) -> Compiled:
        """Compile a node that has no Python operator, such as a root or a logarithm."""
        arguments = list(map(self.compile, node.args))
        return lambda x: scalar(built(node.func, *(public(argument(x)) for argument in arguments)))

    def compile(self, node: Any) -> Compiled:
        if node in self.inputs:
            return operator.itemgetter(self.inputs.index(node))
        if node in (sympy.true, sympy.false):
            return _always(bool(node))
        if node.is_Relational:
            holds = TESTS[node.rel_op.replace("==", "=")]
            left, right = map(self.compile, node.args)
            return lambda x: holds(left(x), right(x))
        if isinstance(node, sympy.Expr) and not node.has(*self.inputs):
            return _always(self.constant(node))
        if node.is_Add:
            return self._sum(node)
        if node.is_Mul or (node.is_Pow and node.exp.is_Integer):
            return self._product(node)
        if node.is_Piecewise:
            return _first_that_holds([tuple(map(self.compile, pair)) for pair in node.args])
        return self._call(node)

    def _call(self, node: Any) -> Compiled:
        name = type(node).__name__
        if name not in ("And", "Or", *_PLAIN_FUNCTIONS):
            return self.function(node)
        arguments = list(map(self.compile, node.args))
        if name in _PLAIN_FUNCTIONS:
            function = _PLAIN_FUNCTIONS[name]
            return lambda x: function(*[argument(x) for argument in arguments])
        joined = all if name == "And" else any
        return lambda x: joined(argument(x) for argument in arguments)

    def _sum(self, node: Any) -> Compiled:
        """Terms whose coefficients are of one size share one multiplication."""
        by_size: dict[Any, list[tuple[bool, Any]]] = {}
        for term in node.args:
            coefficient, rest = (sympy.S.One, term) if term.is_Number else term.as_coeff_Mul()
            by_size.setdefault(abs(coefficient), []).append((bool(coefficient < 0), rest))
        groups = []
        for size, terms in by_size.items():
            negative, total = _signed_sum([(sign, self.compile(rest)) for sign, rest in terms])
            groups.append((negative, total if size == 1 else _scaled(self.constant(size), total)))
        negative, total = _signed_sum(groups)
        return _scaled(self.constant(sympy.S.NegativeOne), total) if negative else total

    def _product(self, node: Any) -> Compiled:
        fixed, varying = node.as_independent(*self.inputs, as_Add=False)
        above: list[Compiled] = []
        below: list[Compiled] = []
        for factor in sympy.Mul.make_args(varying):
            if factor.is_Pow and factor.exp.is_Integer:
                power = _power(self.compile(factor.base), abs(int(factor.exp)))
                (above if factor.exp > 0 else below).append(power)
            else:
                above.append(self.compile(factor))
        if not above:
            return reduce(_divided, below, _always(self.constant(fixed)))
        quotient = reduce(_divided, below, reduce(_multiplied, above))
        return quotient if fixed == 1 else _scaled(self.constant(fixed), quotient)


def _signed_sum(terms: list[tuple[bool, Compiled]]) -> tuple[bool, Compiled]:
    """Whether the sum is to be negated, and the sum."""
    (negated, total), *rest = sorted(terms, key=operator.itemgetter(0))
    for negative, term in rest:
        total = _added(total, term) if negative == negated else _subtracted(total, term)
    return negated, total


def _always(value: Any) -> Compiled:
    return lambda _: value


def _added(left: Compiled, right: Compiled) -> Compiled:
    return lambda x: left(x) + right(x)


def _subtracted(left: Compiled, right: Compiled) -> Compiled:
    return lambda x: left(x) - right(x)


def _multiplied(left: Compiled, right: Compiled) -> Compiled:
    return lambda x: left(x) * right(x)


def _divided(left: Compiled, right: Compiled) -> Compiled:
    return lambda x: left(x) / right(x)


def _scaled(factor: fmpq, part: Compiled) -> Compiled:
    return lambda x: part(x) * factor


def _power(base: Compiled, exponent: int) -> Compiled:
    return base if exponent == 1 else lambda x: base(x) ** exponent


def _first_that_holds(cases: Sequence[tuple[Compiled, ...]]) -> Compiled:
    def choose(x: Sequence[Any]) -> Any:
        for value, holds in cases:
            if holds(x):
                return value(x)
        raise ZeroDivisionError("no case applies")

    return choose
