"""Sums and products in a statement, and the members of families, such as w_j, that they draw on.

An index is a name in the reader's scope, as a parameter is. So a definition, an option or a
condition means the same inside a sum as outside it, whether the limits have values or not.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property, reduce
from typing import Any

from flint import fmpq

from exactif.errors import InputError
from exactif.exact.names import member_name
from exactif.exact.scalars import Scalar, symbol_name, symbol_names, written_name
from exactif.read.statements.families import bound_by, subscripts_of
from exactif.read.statements.if_values import IFValueReader
from exactif.read.statements.statement import Statement
from exactif.read.text.syntax import Call, Group, Held, Name, Node, descendants, moved
from exactif.read.values.expansion import (
    REPEATED,
    parts_of_sum,
    refuse_a_lowered_index,
    without_range,
)
from exactif.read.values.loops import Index, Loops
from exactif.read.values.scopes import Binder
from exactif.read.values.subscripts import (
    Members,
    counted,
    lettered,
    numbered_stems,
    spelled,
    written_subscripts,
)

_LONGEST_GLUED = 4


class MemberReader(IFValueReader):
    def __init__(self, statement: Statement) -> None:
        phrases = (statement.claim, *statement.assumptions)
        super().__init__(statement, phrases, lenient=statement.lenient)
        self.statement = statement
        self._stems = statement.families.stems
        self._made: dict[str, str] = {}
        """The member that each name stands for, of those that an index has produced."""

    def repeated(self, node: Call) -> Any:
        """A sum or a product whose limits have values."""
        term, ((loop,), conditions) = parts_of_sum(node)
        loops = Loops(self.source, self.scalar, {}, Members())
        listed = loop.over and moved(self.glossary.resolved(loop.over), loop.over.start, {})
        index = Index(loop.name, (lambda: listed) if listed else None, loop.over)
        if isinstance(loop.over, Name) and loop.over.name in self.glossary.definitions:
            self.note_use(loop.over.name)
        self._check_letters(term, loop.name)
        terms = []
        for _ in loops.run(index, len(list(descendants(term)))):
            with self.within({symbol_name(loop.name.name): fmpq(index.value)}, by=Binder.INDEX):
                if all(map(loops.holds, conditions)):
                    terms.append(self.quantity(term))
        is_sum = node.name.lower() == "sum"
        if not terms:
            return fmpq(0 if is_sum else 1)
        return self.total(terms) if is_sum and len(terms) > 1 else reduce(self.multiply, terms)

    def _check_letters(self, term: Node, index: Name) -> None:
        for node in descendants(term):
            is_sum = isinstance(node, Call) and node.name.lower() in REPEATED
            if is_sum and bound_by(node) == index.name:
                rule = f"{index.name} is an index here already; give this one another letter"
                raise self.source.error(node.start, rule)

    def call(self, node: Call) -> Any:
        if not node.name.endswith("_"):
            return super().call(node)
        return self._indexed(node.name[:-1], list(map(self.scalar, node.arguments)))

    def whole_value(self, node: Node) -> Any:
        if not (isinstance(node, Name) and self.statement.families.indices):
            return super().whole_value(node)
        if isinstance(node, Held):
            self._check_held(node.value)
            return super().whole_value(node)
        try:
            return self._subscripted(node)
        except InputError as error:
            raise error.at(self.source.place(node.start)) from None

    def _check_held(self, value: Any) -> None:
        """Refuse a value from Python that has a subscripted symbol, which no index could reach."""
        for name in sorted(symbol_names(value)):
            if subscripts_of(name, self.statement.families.indices)[1]:
                raise InputError(f"write a value as text if it depends on {name}")

    def _subscripted(self, node: Name) -> Any:
        """The value of a name in a statement with sums, where it may have subscripts."""
        name = node.name
        if self._is_bound(name) or self.source.is_quoted(node.start):
            return self.name(name)
        if name in self.statement.free_indices:
            raise InputError(
                f"{name} is a symbol here, but elsewhere a subscript that takes every value; "
                f"use two letters, or write implies({name} > 1, ...) for some values of the index"
            )
        if numbered := self._numbered(name):
            return self.member(numbered[0], list(map(fmpq, numbered[1])))
        if found := self._lettered(name):
            stem, letters = found
            return self._indexed(stem, [fmpq(x) if x.isdigit() else self.name(x) for x in letters])
        return self.name(name)

    def _is_bound(self, name: str) -> bool:
        return symbol_name(name) in self.scope or symbol_name(name) in self.glossary.definitions

    def _numbered(self, name: str) -> tuple[str, tuple[int, ...]] | None:
        """The family and the subscripts of x12, x_{1,2} or lambda_1."""
        for stem in filter(self._stems.__contains__, numbered_stems(name)):
            for count in self._stems[stem]:
                if at := written_subscripts(name, stem, count):
                    return stem, at
            if definition := self.glossary.definitions.get(f"{stem}_"):
                takes = counted(len(definition.parameters), "subscript")
                raise InputError(f"{stem} takes {takes}, which {name} does not show")
        return None

    def _lettered(self, name: str) -> tuple[str, list[str]] | None:
        """The family and the subscripts of x_ij or x_n. None for a name such as x_min."""
        indices = {written_name(x) for x, by in self.binders.items() if by is Binder.INDEX}
        if "_" not in name:
            return self._glued(name, indices)
        known = {*map(written_name, self.scope), *self._valued}
        stem, letters = lettered(name, known, self._stems)
        if indices:  # inside a sum, a parameter is a subscript whatever its value
            indices |= {written_name(x) for x, by in self.binders.items() if by is Binder.PARAMETER}
        unknown = [x for x in letters if not x.isdigit() and x not in known]
        if indices.intersection(letters) or (letters and f"{stem}_" in self.glossary.definitions):
            if unknown:
                raise InputError(without_range(name, unknown[0]))
            return stem, letters
        if not letters or stem not in self._stems:
            return None
        if not unknown:
            return (stem, letters) if all(map(self._is_a_count, letters)) else None
        if self.statement.families.indices.issuperset(unknown):
            raise InputError(without_range(name, unknown[0]))
        if len(letters) == 1 and letters[0] in self._written:
            raise InputError(
                f"{name} may be one name, or the member of {stem} that {letters[0]} picks; "
                f"give {letters[0]} a value with --let, or use another name"
            )
        return None

    def _glued(self, name: str, indices: set[str]) -> tuple[str, list[str]] | None:
        """The `xij` of text that has lost its subscripts."""
        refuse_a_lowered_index(name, indices.__contains__)
        letters = [x for x in name[1:] if not x.isdigit()]
        if len(name) > _LONGEST_GLUED or not letters or not indices.issuperset(letters):
            return None
        if len(name) - 1 in self._stems.get(name[0], ()):
            return name[0], list(name[1:])
        raise InputError(
            f'{name} may be one name, or {name[0]} with a subscript; write "{name}" or '
            f"{spelled(name[0], name[1:])}"
        )

    @cached_property
    def _valued(self) -> set[str]:
        """The names outside the scope that may be subscripts."""
        plain = (name for name, each in self.glossary.definitions.items() if not each.parameters)
        return {*map(written_name, plain), *self.statement.sizes}

    @cached_property
    def _written(self) -> set[str]:
        return {name for each in self.phrases for name in self.glossary.names_in(each.tree)}

    @cached_property
    def _defined_members(self) -> dict[tuple[str, tuple[int, ...]], str]:
        return {at: name for name in self.glossary.definitions if (at := self._numbered(name))}

    def _is_a_count(self, letter: str) -> bool:
        if letter.isdigit():
            return True
        definition = self.glossary.definitions.get(symbol_name(letter))
        if definition and symbol_name(letter) not in self.scope:
            if isinstance(tree := definition.body.tree, Group):  # as the A of mu_A is
                return False
            if isinstance(tree, Held):
                return self.is_a_position(tree.value)
        with suppress(InputError), self.collecting():
            return self.is_a_position(self.name(letter))
        return False

    def is_a_position(self, value: Any) -> bool:
        return _is_digits(value)

    def _indexed(self, stem: str, subscripts: Sequence[Scalar]) -> Any:
        """A member whose subscripts were worked out."""
        definition = self.glossary.definitions.get(f"{stem}_")
        if definition and len(definition.parameters) != len(subscripts):
            takes = counted(len(definition.parameters), "subscript")
            raise InputError(f"{stem} takes {takes}, not {len(subscripts)}")
        if not definition and all(map(_is_digits, subscripts)):
            name, shown = member_name(stem, tuple(map(int, subscripts))), spelled(stem, subscripts)
            if self._made.setdefault(name, shown) != shown:
                raise InputError(f"{name} would name both {shown} and {self._made[name]}")
        return self.member(stem, subscripts)

    def member(self, stem: str, subscripts: Sequence[Scalar]) -> Any:
        """A definition of the member itself, as of x_3, comes before that of all the x_j."""
        if not all(type(x) is fmpq and x.q == 1 for x in subscripts):
            raise InputError(f"a subscript of {spelled(stem, subscripts)} is not a whole number")
        at = tuple(map(int, subscripts))
        if own := self._defined_members.get((stem, at)):
            return self.name(own)
        if f"{stem}_" in self.glossary.definitions:
            return self.expanded(f"{stem}_", subscripts)
        if min(at) < 0:
            raise InputError(f"{spelled(stem, at)} has a negative subscript")
        return self.name(member_name(stem, at))


def _is_digits(value: Any) -> bool:
    return type(value) is fmpq and value.q == 1 and value >= 0
