"""IF values in a statement: which of them are assumed valid, and their functions.

Writing <m, n> declares that it is valid. A value that is computed, or that only pairs the symbols
of other values anew, declares nothing: its validity is often the very claim.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import sympy
from flint import fmpq
from sympy.core.function import AppliedUndef

from exactif.errors import InputError
from exactif.exact.domains import domain
from exactif.exact.formulas import Formula, all_of, relation
from exactif.exact.rewriting import build
from exactif.exact.scalars import Scalar, public, symbol, symbol_name
from exactif.numbers.if_value import IFValue
from exactif.read.expressions.evaluate import arguments_of
from exactif.read.expressions.if_values import IFValueArithmetic, is_if_value
from exactif.read.statements.patterns import DEGREES
from exactif.read.text.syntax import Call, Group, Held, Name, Node, Number, children
from exactif.read.values.functions import ValueReader
from exactif.read.values.glossary import Glossary, Phrase
from exactif.read.values.scopes import Binder

_OF_ONE_VALUE = {"membership": "mu", "non_membership": "nu", "hesitancy": "hesitancy"}


def validity(value: IFValue) -> Formula:
    mu, nu = value.exact
    return all_of((relation(mu, ">="), relation(nu, ">="), relation(mu + nu, "<=", 1)))


class IFValueReader(IFValueArithmetic, ValueReader):
    def __init__(self, glossary: Glossary, phrases: Sequence[Phrase], *, lenient: bool) -> None:
        super().__init__(glossary, phrases, lenient=lenient)
        self.is_in_question = False
        """Whether the validity of what is being read is claimed, so that it may well be false."""
        used = {name for each in phrases for name in glossary.names_in(each.tree)}
        named = (x for name, x in glossary.definitions.items() if name in used and not x.parameters)
        self._declared = [
            tuple(symbol(x.name) for x in children(tree) if isinstance(x, Name))
            for tree in (each.body.tree for each in named)
            if is_if_value(tree)
        ]
        """The symbols of each value that is assumed valid. Values with names come first."""

    def if_value(self, node: Group) -> IFValue:
        parts = children(node)
        value = IFValue.unchecked(*map(self.scalar, parts))
        if all(map(self._is_written_out, parts)):
            self._declare(value)
        return value

    def whole_value(self, node: Node) -> Any:
        if not (isinstance(node, Held) and isinstance(node.value, IFValue)):
            return super().whole_value(node)
        value = node.value
        bound = {*self.glossary.definitions, *self.scope}
        if defined := {each.name for each in value.free_symbols} & bound:
            raise InputError(f"write a value as text if it depends on the name {min(defined)}")
        self.symbols |= value.free_symbols
        self.needed += map(domain, value.exact)
        self._declare(value)
        return value

    def _is_written_out(self, node: Node) -> bool:
        """Whether the node is given literally, and not computed.

        A parameter or a defined name may stand for anything, so it counts as computed.
        """
        if isinstance(node, Name):
            name = symbol_name(node.name)
            if name in self.scope:
                return self.binders[name] is Binder.INDEX and type(self.scope[name]) is fmpq
            return name not in self.glossary.definitions
        if isinstance(node, Call):
            return node.name.endswith("_")
        return isinstance(node, Number) or all(map(self._is_written_out, children(node)))

    def _declare(self, value: IFValue) -> None:
        symbols = tuple(self.identity_of(x) for x in (value.mu, value.nu) if not x.is_number)
        if not symbols:
            if not self.is_in_question:
                value.check(self.lenient)
        elif all(x.is_Symbol or isinstance(x, AppliedUndef) for x in symbols):
            if not {x for each in self._declared for x in each}.issuperset(symbols):
                self._declared.append(symbols)
            if symbols in self._declared:
                self.assumed.append(validity(value))
            else:
                self.notes.append(
                    f"{value} is not assumed valid, since other values have its symbols; "
                    "assume valid(...) of it if that is meant."
                )

    def identity_of(self, degree: Any) -> Any:
        """The degree as it is compared with those declared before. Inside a sum, that differs."""
        return degree

    def weight(self, value: Any) -> Scalar:
        self.needed.append(relation(super().weight(value), ">="))
        return value

    def the_if_value(self, node: Node, function: str) -> IFValue:
        if not isinstance(value := self.value(node), IFValue):
            raise InputError(f"{function} needs an IF value here, such as <m, n>")
        return value

    def call(self, node: Call) -> Any:
        name = node.name.lower()
        is_of_one = name in _OF_ONE_VALUE and len(node.arguments) == 1
        if is_of_one and symbol_name(node.name) not in self.glossary.definitions:
            if not isinstance(value := self.value(node.arguments[0]), IFValue):
                raise InputError(f"write {name}(A, x), or {name}(P) for an IF value")
            return getattr(value, _OF_ONE_VALUE[name])
        return super().call(node)


def _complement(reader: IFValueReader, node: Call) -> IFValue:
    return reader.the_if_value(arguments_of(node, 1)[0], node.name).complement


def _extreme(of_mu: Any, of_nu: Any, reader: IFValueReader, node: Call) -> IFValue:
    values = (reader.the_if_value(each, node.name) for each in node.arguments)
    mus, nus = zip(*(public(each.exact) for each in values), strict=True)
    return IFValue.unchecked(build(of_mu, *mus), build(of_nu, *nus))


def _degree(place: int, reader: IFValueReader, node: Call) -> Scalar:
    return reader.the_if_value(node.arguments[0], "a pattern").exact[place]


FUNCTIONS: Mapping[str, Callable[[Any, Call], Any]] = {
    "complement": _complement,
    "union": partial(_extreme, sympy.Max, sympy.Min),
    "intersection": partial(_extreme, sympy.Min, sympy.Max),
    **{name: partial(_degree, place) for place, name in enumerate(DEGREES)},
}
