"""Tells a model's variables from its symbols.

In a term the last name is the variable and the others are symbols: `a x`, `(1 + t) x`. A name that
only ever stands on a right-hand side is a symbol too. Declarations come first.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager

from exactif.read.text.functions import COMMON
from exactif.read.text.syntax import (
    Call,
    Held,
    Name,
    Node,
    Number,
    Operation,
    Prefix,
    children,
    is_option,
    names,
)
from exactif.read.text.tokens import Source

_NUMBERS = (Number, Held)
_OF_NUMBERS_ALONE = frozenset((*COMMON, "root", "polygon", "gamma", "beta"))
"""Any other function, such as an index, may be applied to a linear expression."""
_ONLY_WHOLE_QUOTIENTS = " (only a whole objective may be a quotient, written as (...)/(...))"


class Roles:
    """Finds the variables in a model's rows.

    `symbols` and `variables` are the declared ones, and `functions` the model's own.
    """

    def __init__(
        self,
        source: Source,
        symbols: Iterable[str],
        variables: Iterable[str],
        functions: Collection[str],
    ) -> None:
        self._source, self._functions = source, functions
        self._symbols = {*symbols, ""}  # a table's cell may be a value without a name
        self._declared = set(variables)
        self._factors: dict[str, Name] = {}
        self._divisors: set[str] = set()
        self._variables: dict[str, None] = {}

    def see(self, node: Node) -> None:
        """Take in an objective or the side of a constraint that holds its variables."""
        match node:
            case Name():
                if node.name not in self._symbols:
                    self._variables[node.name] = None
            case Prefix():
                self.see(node.operand)
            case Operation() if node.operators[0] in "+-":
                self._see_sum(node)
            case Operation() if node.operators[0] in "*/":
                self._see_product(node)
            case Call():
                with self._inside(node) as arguments:
                    for argument in arguments:
                        self.see(argument)
                if not arguments:
                    self._see_coefficient(node)
            case _:
                self._see_coefficient(node)

    def see_constraints(self, sides: Sequence[tuple[Node, Node]]) -> None:
        """Take in constraints, after the objectives. `3 >= x` has its variables on the right."""
        for left, right in sides:
            if not self._may_hold_variables(left):
                left, right = right, left
            self.see(left)
            for name in names(right):
                if name.name in self._declared:
                    self._variables[name.name] = None

    def variables(self) -> list[str]:
        """The variables, in the order of their first use."""
        for name, use in self._factors.items():
            if name in self._variables:
                hint = _ONLY_WHOLE_QUOTIENTS if name in self._divisors else ""
                raise self._source.error(
                    use.start,
                    f"{name} is a variable, so this term is not linear{hint}; "
                    f"if {name} is a symbol, declare it on a line 'symbols {name}'",
                )
        return list(self._variables)

    def _see_sum(self, node: Operation) -> None:
        for term in node.operands:
            if (
                type(term) is Operation
                and term.operators == ("*",)
                and type(term.operands[0]) in _NUMBERS
            ):
                term = term.operands[1]
            if type(term) is not Name:
                self.see(term)
            elif term.name not in self._symbols:
                self._variables[term.name] = None

    def _see_product(self, node: Operation) -> None:
        signs = ("*", *node.operators)
        factors = [x for sign, x in zip(signs, node.operands, strict=True) if sign == "*"]
        declared = [x for x in factors if isinstance(x, Name) and x.name in self._declared]
        head = next(filter(self._may_hold_variables, reversed(declared or factors)), None)
        for sign, operand in zip(signs, node.operands, strict=True):
            if operand is head:
                self.see(operand)
            else:
                self._see_coefficient(operand)
            if sign == "/":
                self._divisors.update(each.name for each in names(operand))

    def _may_hold_variables(self, node: Node) -> bool:
        match node:
            case Name():
                return node.name not in self._symbols
            case Call():
                with self._inside(node) as arguments:
                    return any(map(self._may_hold_variables, arguments))
            case Prefix() | Operation(operators=("+" | "-" | "*" | "/", *_)):
                return any(self._free_names(node))
        return False

    def _free_names(self, node: Node) -> Iterator[Name]:
        """The names that are no symbols.

        Inside an index or an integral, only those of its subject.
        """
        if isinstance(node, Name) and node.name not in self._symbols:
            yield node
        if isinstance(node, Call) and node.name.lower() not in _OF_NUMBERS_ALONE:
            with self._inside(node) as arguments:
                found = [
                    x
                    for each in arguments
                    if self._may_hold_variables(each)
                    for x in self._free_names(each)
                ]
            yield from found
        else:
            for child in children(node):
                yield from self._free_names(child)

    @contextmanager
    def _inside(self, call: Call) -> Iterator[Sequence[Node]]:
        """The arguments that may hold variables. Meanwhile, an integral's own is a symbol."""
        outer = self._symbols
        given = [x for x in call.arguments if not is_option(x)]
        if call.name == "integral":
            self._symbols = outer | {x.name for x in given[1:2] if isinstance(x, Name)}
        elif call.name.lower() in _OF_NUMBERS_ALONE or len(given) > 2:  # as in yager(a, b, c)
            given = given if call.name in self._functions else []
        try:
            yield given if call.name in self._functions else given[:1]
        finally:
            self._symbols = outer

    def _see_coefficient(self, node: Node) -> None:
        for name in self._free_names(node):
            self._factors.setdefault(name.name, name)
