"""Models in matrix form, such as `max c^T x`, `Ax <= b`, `x >= 0`, as sums and families.

A name is a vector of variables only if a table multiplies it, which no scalar reading allows.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Container, Mapping
from dataclasses import replace
from typing import NamedTuple

from exactif.exact.scalars import symbol_name
from exactif.lazy import regex
from exactif.read.models.declarations import ConstraintLine, Declarations
from exactif.read.models.indexed.table_marks import TRANSPOSED
from exactif.read.text.syntax import (
    Call,
    Group,
    Held,
    Name,
    Node,
    Number,
    Operation,
    Prefix,
    Range,
    Ranges,
    children,
    dotted_list,
    names,
    with_children,
)
from exactif.read.text.tokens import Source, is_a_letter
from exactif.read.values.glossary import Definition, Phrase, names_of_parameter
from exactif.read.values.subscripts import Table, counted, numbered_stems

_ROW, _COLUMN = "the row", "the column"
"""No text can spell these indices, so they hide none of the model's names."""
_FLAT_LIST = regex(r"\([^;()]*\)(?!\()")


class _Product(NamedTuple):
    table: Name
    is_transposed: bool
    vector: Name
    factors: tuple[Node, ...] = ()
    """Those that stand before the table."""


class _Vector(NamedTuple):
    size: int
    entry: Node
    """In terms of the index of the row."""


def with_matrix_form(
    lines: Declarations, tables: Mapping[str, Table], source: Source
) -> Declarations:
    """The declarations with subscripts on every vector and matrix that a product shows."""
    # A table of one cell is a scalar, whose T may be an exponent.
    is_marked = TRANSPOSED in lines.uses
    arrays = {name: table for name, table in tables.items() if len(table.cells) > 1 or is_marked}
    if not any(name in lines.uses for name in arrays):
        return lines
    reader = _MatrixReader(lines, arrays, {*tables, *lines.lets}, source)
    return reader.declarations() if reader.sizes or is_marked else lines


class _MatrixReader:
    def __init__(
        self, lines: Declarations, tables: Mapping[str, Table], defined: set[str], source: Source
    ) -> None:
        self._lines, self._tables, self._source = lines, tables, source
        self._defined = defined | {symbol_name(each.name) for each in lines.symbols}
        self.sizes: dict[str, int] = {}
        """How many variables each vector has."""
        self._trees = [
            *(tree for line in lines.objectives for tree in line.trees),
            *(tree for line in lines.constraints for tree in line.trees),
            *(each.body.tree for each in lines.lets.values() if not each.parameters),
        ]
        for tree in self._trees:
            self._find_vectors(tree)

    def declarations(self) -> Declarations:
        lines = self._lines
        objectives = [x._replace(expression=self._scalar(x.expression)) for x in lines.objectives]
        constraints = list(map(self._row, lines.constraints))
        lets = {name: self._definition(each) for name, each in lines.lets.items()}
        for name in lines.uses:
            self._refuse_outside_a_vector(name)
        # A name that is written once stands for its whole family on a line such as `integer x`.
        uses = Counter({**lines.uses, **dict.fromkeys(self.sizes, 1)})
        return replace(lines, objectives=objectives, constraints=constraints, lets=lets, uses=uses)

    def _definition(self, given: Definition) -> Definition:
        own = {name for each in given.parameters for name in names_of_parameter(each)}
        if not own.isdisjoint((*self.sizes, *self._tables)):
            return given
        return Definition(given.parameters, Phrase(self._source, self._scalar(given.body.tree)))

    def _find_vectors(self, node: Node) -> None:
        if not (product := self._product(node)):
            for child in children(node):
                self._find_vectors(child)
            return
        table, vector = product.table, product.vector
        size = self._tables[table.name].shape[0 if product.is_transposed else -1]
        if self.sizes.setdefault(vector.name, size) != size:
            entries = counted(self.sizes[vector.name], "variable")
            rule = f"{table.name} {self._tables[table.name].size}, but {vector.name} has {entries}"
            raise self._source.error(table.start, rule)

    def _product(self, node: Node) -> _Product | None:
        """The parts of `c^T x`, `x^T c`, `A x`, `A^T y` or, where x is known as a vector, `Ax`."""
        found = None
        match _factors(node):
            case (*rest, Operation(_, (Name() as left, Name(_, mark)), ("^",)), Name() as right):
                if mark == TRANSPOSED or (mark == "T" and mark not in self._defined):
                    is_swapped = self._rank(right.name) == 1
                    table, vector = (right, left) if is_swapped else (left, right)
                    found = _Product(table, True, vector, (*rest,))
            case (*rest, Operation(_, (Name() as table, Name(start, glued)), ("^",))):
                if glued[:1] == "T" and self._defined.isdisjoint(("T", glued)):
                    found = _Product(table, True, Name(start, glued[1:]), (*rest,))
            case (*rest, Name(start, glued)) if self._is_glued(glued, start):
                found = _Product(Name(start, glued[0]), False, Name(start, glued[1:]), (*rest,))
            case (*rest, Name() as table, Name() as vector) if self._rank(table.name) == 2:
                found = _Product(table, False, vector, (*rest,))
        if not found or self._rank(found.table.name) not in (1, 2):
            return None
        name = found.vector.name
        is_free = self._defined.isdisjoint((name, symbol_name(name)))
        return found if is_a_letter(name) and is_free else None

    def _factor(self, node: Node) -> Node:
        """A scalar factor of a matrix product.

        It must be declared: the y of `y A x` may be a vector.
        """
        for use in names(node):
            if use.name and symbol_name(use.name) not in self._defined:
                rule = f"{use.name} may be a vector or a symbol; declare it, or write subscripts"
                raise self._source.error(use.start, rule)
        return self._scalar(node)

    def _rank(self, name: str) -> int:
        return len(self._tables[name].shape) if name in self._tables else 0

    def _is_glued(self, name: str, start: int) -> bool:
        return (
            self._may_be_glued(name, start) and self._rank(name[0]) == 2 and name[1:] in self.sizes
        )

    def _may_be_glued(self, name: str, start: int) -> bool:
        is_whole = name in self._defined or self._source.is_quoted(start)
        return len(name) == 2 and name.isalpha() and name[0] in self._tables and not is_whole

    def _sum(self, product: _Product) -> Node:
        """The product, or its entry in one row."""
        table, is_transposed, vector, factors = product
        start = table.start
        row, column = Name(start, _ROW), Name(start, _COLUMN)
        at = [column, row] if is_transposed else [row, column]
        cell = Call(start, f"{table.name}_", (*at[: self._rank(table.name)],))
        term = Operation(start, (cell, Call(vector.start, f"{vector.name}_", (column,))), ("*",))
        total = Call(start, "sum", (term, column, _up_to(self.sizes[vector.name], start)))
        operands = (*map(self._factor, factors), total)
        return Operation(start, operands, ("*",) * len(factors)) if factors else total

    def _scalar(self, node: Node) -> Node:
        product = self._product(node)
        if product and self._rank(product.table.name) == 1:
            return self._sum(product)
        if product or (isinstance(node, Name) and node.name in self.sizes):
            rule = "this is a vector, where one value is needed; a scalar product is written c^T x"
            raise self._source.error(node.start, rule)
        if isinstance(node, Name) and node.name == TRANSPOSED:
            raise self._source.error(node.start, "write a transpose as in c^T x or A^T y")
        if isinstance(node, Name) and self._may_be_glued(node.name, node.start):
            rule = (
                f"{node.name} may be one name or a product; write c^T x, A x, or a name in quotes"
            )
            raise self._source.error(node.start, rule)
        return with_children(node, list(map(self._scalar, children(node))))

    def _vector(self, node: Node) -> _Vector | None:
        """The node as a vector, with its size and the tree of one entry; None for a scalar."""
        if product := self._product(node):
            shape = self._tables[product.table.name].shape
            is_scalar = len(shape) == 1
            return None if is_scalar else _Vector(shape[product.is_transposed], self._sum(product))
        match node:
            case Name(start, name) if name in self.sizes or self._rank(name) == 1:
                size = self.sizes.get(name) or self._tables[name].shape[0]
                return _Vector(size, Call(start, f"{name}_", (Name(start, _ROW),)))
            case Prefix(operator="-") | Operation(operators=("+" | "-", *_)):
                return self._joined(node, self._refuse_a_scalar)
            case Operation(_, (*factors, last), signs) if set(signs) == {"*"}:
                if vector := self._vector(last):
                    operands = (*map(self._factor, factors), vector.entry)
                    return _Vector(vector.size, node._replace(operands=operands))
        return None

    def _joined(self, node: Node, of_scalar: Callable[[Node], Node]) -> _Vector | None:
        """The node over the entries of its children, if any of them is a vector."""
        parts = children(node)
        vectors = list(map(self._vector, parts))
        sizes = sorted({each.size for each in vectors if each})
        if len(sizes) > 1:
            rule = f"one vector here has {counted(sizes[0], 'value')}, and another has {sizes[1]}"
            raise self._source.error(node.start, rule)
        if not sizes:
            return None
        entries = [
            x.entry if x else of_scalar(part) for x, part in zip(vectors, parts, strict=True)
        ]
        return _Vector(sizes[0], with_children(node, entries))

    def _refuse_a_scalar(self, node: Node) -> Node:
        rule = "beside a vector, this may be one value or a vector; write the row with subscripts"
        raise self._source.error(node.start, rule)

    def _bound(self, node: Node) -> Node:
        """A plain number bounds every entry."""
        is_plain = not any(use.name for use in names(node)) and not isinstance(node, Group)
        return node if is_plain else self._refuse_a_scalar(node)

    def _row(self, line: ConstraintLine) -> ConstraintLine:
        sides = Operation(line.start, (line.left, line.right), ("=",))
        if not (vector := self._joined(sides, self._bound)):
            return line._replace(left=self._scalar(line.left), right=self._scalar(line.right))
        self._refuse_a_list(sides, {vector.size, *self.sizes.values()})
        if line.ranges.loops:
            raise self._source.error(line.start, "a row of vectors takes no range")
        left, right = children(vector.entry)
        rows = Range(Name(line.start, _ROW), _up_to(vector.size, line.start))
        return line._replace(left=left, right=right, ranges=Ranges((rows,)))

    def _refuse_a_list(self, node: Node, sizes: Container[int]) -> None:
        """Refuse (1,2,3) beside a vector of three entries, and `1 x`: either may be a vector."""
        match node:
            case Group(segments=(values,)) if len(values) > 1 and len(values) in sizes:
                if not any(isinstance(each, Group) for each in values):
                    self._refuse_a_scalar(node)
            case Held() if listed := _FLAT_LIST.match(self._source.text, node.start):
                if listed[0].count(",") + 1 in sizes:
                    self._refuse_a_scalar(node)
            case Operation(_, (Number(_, "1"), Name(_, name)), ("*",)) if name in self.sizes:
                self._refuse_a_scalar(node)
            case Operation() | Prefix():
                for child in children(node):
                    self._refuse_a_list(child, sizes)

    def _refuse_outside_a_vector(self, name: str) -> None:
        for stem in filter(self.sizes.__contains__, numbered_stems(name)):
            number = name.removeprefix(stem)
            if not (number.isdigit() and 1 <= int(number) <= self.sizes[stem]):
                rule = f"{name} is out of range: {stem} has {counted(self.sizes[stem], 'variable')}"
                uses = (use for tree in self._trees for use in names(tree))
                start = next((use.start for use in uses if use.name == name), 0)
                raise self._source.error(start, rule)


def _factors(node: Node) -> tuple[Node, ...]:
    """The factors of a product, with a leading minus or fraction as a factor of its own."""
    if not isinstance(node, Operation) or node.operators[-1] != "*":
        return (node,)
    start, (first, *rest), signs = node
    if "/" in signs:
        end = len(signs) - signs[::-1].index("/")
        return Operation(start, (first, *rest[:end]), signs[:end]), *rest[end:]
    if isinstance(first, Prefix) and first.operator == "-":
        return Number(start, "-1"), first.operand, *rest
    return first, *rest


def _up_to(size: int, start: int) -> Group:
    return dotted_list(Number(start, "1"), Number(start, str(size)))
