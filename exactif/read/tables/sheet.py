"""The rows of text that a CSV file and a workbook both come down to."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from exactif.errors import InputError, Place
from exactif.read.text.decode import decode

_ZIP_MARK = b"PK\x03\x04"
_OLD_EXCEL_MARK = b"\xd0\xcf\x11\xe0"
_RULE = re.compile(r":?-{3,}:?")


class Row(NamedTuple):
    line: int
    cells: list[str]
    """Trimmed, and without empty ones at the end. There is at least one."""

    def cell(self, column: int) -> str:
        """The text in a column; empty past the end of the row."""
        return self.cells[column] if column < len(self.cells) else ""


@dataclass(frozen=True)
class Sheet:
    source: str
    rows: Sequence[Row]
    delimiter: str = ""
    """Empty for a workbook."""

    def place(self, row: Row, column: int) -> Place:
        """The place of a cell, whose column counts from 0."""
        if self.delimiter:
            return Place(self.source, row.line, column + 1)
        return Place(f"{self.source}, cell {_column_letters(column)}{row.line}")

    def error(self, row: Row, column: int, rule: str) -> InputError:
        return InputError(rule, self.place(row, column))


def sheets_in(
    content: bytes,
    source: str,
    encoding: str | None,
    split: Callable[[str, str], Sheet],
    title: str | None,
) -> Sequence[Sheet]:
    """A workbook's sheets that are not empty, or a text as `split(text, source)` parts it.

    With a `title`, only that sheet. The content shows which it is, since files are often renamed.
    """
    if content.startswith(_ZIP_MARK):
        from exactif.read.tables.workbook import read_workbook

        book = read_workbook(content, source, title)
        sheets = [
            Sheet(f"{source}, {name}" if title or len(book) > 1 else source, filled)
            for name, rows in book.items()
            if (filled := list(filter(None, map(trimmed_row, rows, rows.values()))))
        ]
        if not sheets:
            raise InputError(f"the {'sheet' if title else 'workbook'} is empty", Place(source))
        return sheets
    if content.startswith(_OLD_EXCEL_MARK):
        raise InputError(
            "this is an old .xls file or has a password; save it as a plain .xlsx or as CSV",
            Place(source),
        )
    if title is not None:
        raise InputError("only an .xlsx workbook has sheets to choose from", Place(source))
    return [split(decode(content, source, encoding), source)]


def trimmed_row(line: int, cells: list[str]) -> Row | None:
    """The row without spaces round its cells, or empty cells at its end; None if it is blank."""
    cells = list(map(str.strip, cells))
    while cells and not cells[-1]:
        cells.pop()
    return Row(line, cells) if cells else None


def is_rule(row: Row) -> bool:
    """Whether it is the line under the header of a Markdown or text table."""
    return all(map(_RULE.fullmatch, filter(None, row.cells)))


def as_name(cell: str) -> str:
    """A cell on one line, without the apostrophe that keeps a spreadsheet from running it."""
    return " ".join(cell[1 if cell[:2] in ("'=", "'+", "'-", "'@") else 0 :].split())


def _column_letters(column: int) -> str:
    before, last = divmod(column, 26)
    return (_column_letters(before - 1) if before else "") + chr(ord("A") + last)
