"""The tables that a model's `data` blocks give, from their own cells or from files."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Sequence
from itertools import dropwhile, product
from typing import NamedTuple

from exactif import watch
from exactif.errors import InputError, Place, reading_at, warn
from exactif.exact.rationals import abridged
from exactif.exact.scalars import LEVEL, symbol_name, symbol_names
from exactif.files import Lookup
from exactif.lazy import regex
from exactif.model.parts import coefficient
from exactif.read.expressions.common_numbers import QuickReader
from exactif.read.models.indexed.data_blocks import Cell, DataBlock
from exactif.read.text.functions import function_in
from exactif.read.text.indexed import IndexedParser
from exactif.read.text.parser import Level
from exactif.read.text.syntax import Call, Held, Node, Number, descendants, names
from exactif.read.text.tokens import Kind, Source, Token, formula_tokens, is_a_letter, plain_name
from exactif.read.values.subscripts import Subscripts, Table, counted, numbered_stems, spelled

_HEAD_WITH_INDICES = regex(r"(.+?)_((?=[0-9_]*[ijkt])[0-9ijkt_]{1,9})")
_PLAIN_NUMBER = regex(r"-?[0-9]{1,18}(?:\.[0-9]{1,18})?")
_WORDS = regex(r"""["“$]?(?:\\text\w*\{)?([^\W\d][\w .&'{}-]*)[}"”$]*""")
_TITLE = regex(r"([^\W\d]{2,}):? +\w")
_TOTAL = regex(r"(?i)(?:grand )?totals?|sum")
_FIRST_OF_A_COUNT = regex(r"1|(?:19|20)[0-9]{2}")
_TWO_VALUES = regex(r"[0-9§](?:\s+[-−+]?[0-9.§]|\s*[,;])|^-?[0-9.]+§")
"""Over a cell with a § for each bracket."""
_IN_BRACKETS = regex(r"[(\[{<⟨][^(\[{<⟨)\]}>⟩]*[)\]}>⟩]")


class _Grid(NamedTuple):
    """Rows of cells. The two functions take the position of a row, and one of its cells."""

    rows: Sequence[Sequence[Cell]]
    place: Callable[[int, Cell], Place]
    node: Callable[[int, Cell], Node]


def table_name(block: DataBlock) -> str:
    match = _HEAD_WITH_INDICES.fullmatch(block.head)
    return match[1] if match else block.head


class TableReader:
    """Makes tables of `data` blocks.

    `declared` holds the names that a cell may use; `functions` are those that take arguments.
    """

    def __init__(
        self,
        source: Source,
        declared: Collection[str],
        functions: Collection[str],
        lookup: Lookup,
        encoding: str | None,
        lenient: bool,
    ) -> None:
        self._source, self._lenient = source, lenient
        self._lookup, self._encoding = lookup, encoding
        self._declared, self._functions = {*map(symbol_name, declared)}, functions
        self._quick = QuickReader(lenient)

    def tables(self, blocks: Sequence[DataBlock]) -> dict[str, Table]:
        """The blocks' tables, by name.

        Blocks such as `c_ij1` and `c_ij2` are the layers of one table.
        """
        self._declared |= set(map(table_name, blocks))
        layers: dict[str, dict[Subscripts, Node]] = {}
        for block in blocks:
            with reading_at(self._source.place(block.start)):
                name, cells = table_name(block), self._cells(block)
                known = layers.setdefault(name, {})
                has_another_rank = len(min(known or cells)) != len(min(cells))
                if has_another_rank or not known.keys().isdisjoint(cells):
                    raise InputError(f"the table {name} is given twice")
                known |= cells
        starts = {table_name(block): block.start for block in blocks}
        return {name: self._whole(name, cells, starts[name]) for name, cells in layers.items()}

    def _whole(self, name: str, cells: dict[Subscripts, Node], start: int) -> Table:
        shape = tuple(map(max, zip(*cells, strict=True)))
        for at in product(*(range(1, size + 1) for size in shape)):
            if at not in cells:
                rule = f"the layers of {name} leave out {spelled(name, at)}"
                raise self._source.error(start, rule)
        return Table(shape, cells, start)

    def _cells(self, block: DataBlock) -> dict[Subscripts, Node]:
        grid = self._from_file(block) if block.file else self._in_place(block)
        body = self._without_headings(grid)
        if not body or not body[min(body)]:
            raise InputError(f"the table {block.head} holds no numbers")
        width = len(body[min(body)])
        rows = []
        for at, row in body.items():
            watch.checkpoint()
            if len(row) != width:
                rule = f"this row has {counted(len(row), 'cell')}, but the first one has {width}"
                raise InputError(rule, grid.place(at, grid.rows[at][-1]))
            rows.append([grid.node(at, cell) for cell in row])
        return _subscripted(block.head, rows)

    def _without_headings(self, grid: _Grid) -> dict[int, Sequence[Cell]]:
        """The rows by their position, less a first row and a first column that are words."""
        if not grid.rows:
            return {}
        top, rows = grid.rows[0], dict(enumerate(grid.rows))
        has_corner = not top[0].text and len(top) > 1 and len(rows) > 1
        if len(rows) > 1 and all(self._is_heading(cell) for cell in top[has_corner:]):
            headings = list(rows.pop(0))
            if len(top) > max(map(len, rows.values())):
                rule = f"no values stand under the heading {abridged(top[-1].text)}"
                raise InputError(rule, grid.place(0, top[-1]))
        elif has_corner:
            raise InputError(
                "this empty corner may be a missing value, or start a row of headings; "
                "fill it, or head the columns with words",
                grid.place(0, top[0]),
            )
        else:
            headings = []
        column = [row[0] for row in rows.values()]
        if has_corner or all(map(self._is_heading, column)):
            headings += column
            rows = {at: row[1:] for at, row in rows.items()}
            if 0 in rows and len(rows) > 1:
                _warn_of_numbered_headings(rows[0])
        elif headings and len(rows[1]) > 1:
            _warn_of_numbered_headings(column)
        if total := next((x.text for x in headings if _TOTAL.fullmatch(x.text)), None):
            warn(f"the values headed {total} are read as data; delete them if they are sums")
        if headings and not has_corner and all(_may_be_a_value(x.text) for x in headings):
            warn(
                f"{_listed(headings)}: skipped as headings; a line 'symbols ...' makes them symbols"
            )
        return rows

    def _is_heading(self, cell: Cell) -> bool:
        words = _WORDS.fullmatch(cell.text)
        return bool(words and not any(self._is_declared(plain_name(x)) for x in words[1].split()))

    def _is_title(self, cells: Sequence[str]) -> bool:
        """Whether a row is one cell that starts with a word and has another after it."""
        text, *others = filter(None, cells)
        first = _TITLE.match(text)
        return bool(first and not others and not self._is_declared(plain_name(first[1])))

    def _is_declared(self, name: str) -> bool:
        return not self._declared.isdisjoint((symbol_name(name), *numbered_stems(name)))

    def _refuse_undeclared(self, used: Collection[str], text: str, place: Place) -> None:
        for name in sorted(used):
            if not self._is_declared(name) and (name != LEVEL or "," not in text):
                advice = f"if {name} is a symbol, declare it on a line 'symbols {name}'"
                raise InputError(f"{abridged(text)} is not a number; {advice}", place)

    def _in_place(self, block: DataBlock) -> _Grid:
        return _Grid(block.rows, lambda _, cell: self._source.place(cell.at), self._parsed)

    def _parsed(self, _: int, cell: Cell) -> Node:
        text, at = cell
        if _PLAIN_NUMBER.fullmatch(text):
            return tuple.__new__(Number, (at, text))
        if (number := self._quick.if_number(text)) is not None:
            return Held.of(number, at)
        if not text:
            raise self._source.error(at, "the cell is empty")
        outside = text
        for _ in range(4):  # as deep as a spelling nests
            outside = _IN_BRACKETS.sub("§", outside)
        if "\\" not in text and _TWO_VALUES.search(outside.replace("§ §", "§")):
            rule = f"{abridged(text)} looks like several values; part cells by |, & or tabs"
            raise self._source.error(at, f"{rule}, and write * for a product")
        tokens = formula_tokens(Source(text), at) or [Token(Kind.END, "", at, at)]
        tree = IndexedParser(self._source, tokens, self._functions).whole(Level.SUM)
        if not any(isinstance(node, Call) for node in descendants(tree)):
            self._refuse_undeclared([x.name for x in names(tree)], text, self._source.place(at))
        return tree

    def _from_file(self, block: DataBlock) -> _Grid:
        from exactif.read.tables import delimited
        from exactif.read.tables.cells import CellReader
        from exactif.read.tables.sheet import Sheet, is_rule, sheets_in

        def split(text: str, name: str) -> Sheet:
            mark = delimited.declared_delimiter(text) or delimited.likely_delimiter(text)
            return delimited.split(text, name, "|" if mark == "," and "|" in text else mark)

        try:
            content, name = self._lookup(block.file)
        except InputError as error:
            raise InputError(f"{abridged(block.file)}: {error.rule}") from None
        sheet, *others = sheets_in(content, name, self._encoding, split, block.sheet)
        if others:
            raise InputError(f'{block.file} has several sheets; add sheet "TITLE" to this line')
        rows = [x for x in sheet.rows if not (is_rule(x) or x.cells[0].startswith(("# ", "```")))]
        rows = list(dropwhile(lambda row: self._is_title(row.cells), rows))
        first = min((next(j for j, x in enumerate(row.cells) if x) for row in rows), default=0)
        reader = CellReader(sheet, self._lenient, coefficient)

        def node(at: int, cell: Cell) -> Node:
            with reading_at(sheet.place(rows[at], cell.at)) as place:
                value = reader.number(cell.text)
            self._refuse_undeclared(symbol_names(value), cell.text, place)
            return Held.of(value, block.start)

        cells = [[Cell(text, j) for j, text in enumerate(row.cells)][first:] for row in rows]
        return _Grid(cells, lambda at, cell: sheet.place(rows[at], cell.at), node)


def _may_be_a_value(heading: str) -> bool:
    """Whether it is like `M`, `alpha`, `t - 1`, `pi` or `sqrt 2`."""
    first, *rest = heading.replace("-", " - ").split()
    if is_a_letter(plain_name(first)):
        return not rest or " - " in heading
    return first in ("oo", "inf") or bool(function_in(first) and (rest or first[-1].isdigit()))


def _warn_of_numbered_headings(cells: Sequence[Cell]) -> None:
    """Warn where 1, 2, 3 or a run of years is read as data, though it may be headings."""
    if len(cells) > 1 and _FIRST_OF_A_COUNT.fullmatch(cells[0].text):
        numbers = enumerate(cells, int(cells[0].text))
        if all(cell.text == str(number) for number, cell in numbers):
            warn(
                f"{_listed(cells)}: read as data; if they are headings, write words in their place"
            )


def _listed(cells: Sequence[Cell]) -> str:
    return abridged(", ".join(cell.text for cell in cells))


def _subscripted(head: str, rows: list[list[Node]]) -> dict[Subscripts, Node]:
    """The cells by their subscripts.

    In a head such as `c_ij2`, the letters count the rows and columns, and a number stays.
    """
    match = _HEAD_WITH_INDICES.fullmatch(head)
    is_vector = 1 in (len(rows), len(rows[0]))
    pattern = re.findall("[0-9]+|[a-z]", match[2] if match else "j" if is_vector else "ij")
    letters = sum(map(str.isalpha, pattern))
    if letters > 2:
        raise InputError("a table has two directions; give each layer its own block, as in c_ij1")
    if letters == 1 and not is_vector:
        raise InputError(f"{head} has one index, so its values stand in one row or one column")
    if any(not mark.strip("0") for mark in pattern):
        raise InputError("subscripts count from 1")
    cells: dict[Subscripts, Node]
    if letters == 1:
        cells = {(j,): x for j, x in enumerate((x for row in rows for x in row), 1)}
    else:
        cells = {(i, j): x for i, row in enumerate(rows, 1) for j, x in enumerate(row, 1)}
    if letters == len(pattern):
        return cells

    def in_layer(at: Subscripts) -> Subscripts:
        free = iter(at)
        return tuple(next(free) if mark.isalpha() else int(mark) for mark in pattern)

    return {in_layer(at): cell for at, cell in cells.items()}
