"""Lists of numbers from text files and workbooks, with or without labels."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import Any, NamedTuple

from exactif.errors import InputError, Place
from exactif.exact.scalars import is_expression
from exactif.files import FilePath, read_bytes
from exactif.numbers.fuzzy_number import PointNumber
from exactif.numbers.if_number import point_number
from exactif.numbers.if_value import IFValue
from exactif.read.expressions.if_values import parse_if_value
from exactif.read.expressions.level import has_r_as_a_point
from exactif.read.tables import delimited
from exactif.read.tables.cells import OPENER, CellReader, is_bracketed, is_number
from exactif.read.tables.sheet import Row, Sheet, as_name, is_rule, sheets_in

_LABELLED = re.compile(r"([^=:(<⟨\[]{1,80}?) ?(?:([=:]) ?|(?=[(<⟨\[]|\bpolygon\())")
_ENUMERATED = re.compile(rf"([0-9]+)\.(?: +|(?={OPENER}))")
_MISSING = re.compile(r"[-–—?]+|n/?a|nan|null|none|#[A-Z/0]+[!?]|#N/A", re.IGNORECASE)
_MISTYPED = re.compile(r"[-+−]?[0-9]\S*")
_MARKDOWN_RULE = re.compile(r"^\| ?:?-{3}", re.MULTILINE)
_PAIR = re.compile(r"^[^,;]*,[^,;]*$")
_LAYOUT = "write one number in each row, with or without a label, or all numbers in one row"


class _Item(NamedTuple):
    row: Row
    column: int
    label: str
    text: str


def read_numbers(
    path: FilePath, *, lenient: bool = False, encoding: str | None = None, sheet: str | None = None
) -> list[tuple[str, PointNumber | IFValue]]:
    """Each number in the file, after its label, which is empty where there is none."""
    page = sheets_in(read_bytes(path), os.fspath(path), encoding, _split, sheet)[0]
    reader, items = CellReader(page, lenient, _accepted), list(_items(page))
    reader.r_is_a_point = any(has_r_as_a_point(item.text) for item in items)
    found = []
    for item in items:
        try:
            value = parse_if_value(item.text, lenient=lenient) if _PAIR.search(item.text) else None
            found.append((item.label, value or point_number(reader.number(item.text))))
        except InputError as error:
            raise page.error(item.row, item.column, error.rule) from None
    return found


def _accepted(value: Any) -> Any:
    """The value, unless it is a bare symbol, which is far more often a stray word."""
    if is_expression(value) and value.free_symbols:
        raise InputError("this is not a number")
    return value


def _split(text: str, source: str) -> Sheet:
    bar = "|" if _MARKDOWN_RULE.search(text) else None
    delimiter = delimited.declared_delimiter(text) or bar or delimited.likely_delimiter(text)
    sheet = delimited.split(text, source, delimiter)
    if delimiter == "," and _has_decimal_commas(sheet, text):
        return delimited.split(text, source, ";")
    return sheet


def _has_decimal_commas(sheet: Sheet, text: str) -> bool:
    """Whether rows such as `2,5` are numbers, as a one-column export has them, or numbered."""
    pairs = [row for row in sheet.rows if len(row.cells) == 2 and _is_integer(row.cells[1])]
    pairs = [row for row in pairs if _is_integer(row.cells[0])]
    if not pairs or delimited.declared_delimiter(text) or re.search(r"\d, \d+$", text, re.M):
        return False
    titles, rows = _titles_and_data(sheet)
    header = len(titles[-1].cells) if titles else None
    if header == 1 or any(len(row.cells) == 1 for row in rows):
        return all(len(row.cells) == 1 for row in rows if not _is_integer(row.cells[0]))
    if header is None and len(pairs) == len(rows):
        raise sheet.error(
            pairs[0],
            0,
            f"{','.join(pairs[0].cells)} may be one decimal or two values; "
            "begin the file with the line sep=; for decimals, or sep=, for values",
        )
    return False


def _is_integer(cell: str) -> bool:
    return cell.lstrip("-−").isdigit()


def _without_label(cell: str) -> tuple[str, str]:
    """The label, if any, and the number in a cell such as `A = (1,2,3)`, `A: 4` or `2. (1,2,3)`."""
    if (item := _ENUMERATED.match(cell)) and is_number(rest := cell[item.end() :]):
        return item[1], rest
    labelled = None if is_number(cell) else _LABELLED.match(cell)
    if labelled:
        rest = cell[labelled.end() :]
        if is_number(rest) if labelled[2] else is_bracketed(rest):
            return labelled[1], rest
    return "", cell


def _holds_number(cell: str) -> bool:
    return is_number(_without_label(cell)[1])


def _is_title(row: Row) -> bool:
    """Whether the first row is a title.

    A first row whose number is mistyped or missing is a fault, and must not be passed over.
    """
    last = row.cells[-1]
    is_faulty = len(row.cells) <= 2 and (_MISTYPED.fullmatch(last) or _MISSING.fullmatch(last))
    return not (is_faulty or any(map(_holds_number, row.cells)))


def _is_comment(row: Row) -> bool:
    """Whether the row is a comment. A label may begin with a hash too, as #1 does."""
    first = row.cells[0]
    is_remark = first[:1] == "#" and len(row.cells) == 1 and _is_title(row) and not first.isupper()
    return is_remark or first.startswith(("# ", "% ", "## ", "```", "~~~")) or is_rule(row)


def _titles_and_data(sheet: Sheet) -> tuple[list[Row], list[Row]]:
    rows = [row for row in sheet.rows if not _is_comment(row)]
    start = len(list(takewhile(_is_title, rows)))
    # Between a header and rows of its width, a row without a number is a fault, not a title.
    while 2 <= start < len(rows) and _is_block(rows[start - 2 : start + 1]):
        start -= 1
    return rows[:start], rows[start:]


def _is_block(rows: Sequence[Row]) -> bool:
    adjacent = rows[-1].line - rows[0].line == len(rows) - 1
    return adjacent and all(len(row.cells) == len(rows[0].cells) > 1 for row in rows)


def _items(sheet: Sheet) -> Iterator[_Item]:
    titles, rows = _titles_and_data(sheet)
    if not rows:
        raise InputError(f"the file holds no number; {_LAYOUT}", Place(sheet.source))
    if len(rows) == 1 and all(map(_holds_number, filter(None, rows[0].cells))):
        yield from _across(sheet, rows[0], titles[-1].cells if titles else ())
    else:
        yield from (_down(sheet, row) for row in rows)


def _across(sheet: Sheet, row: Row, header: Sequence[str]) -> Iterator[_Item]:
    labels = header if len(header) == len(row.cells) > 1 else [""] * len(row.cells)
    for column, (above, cell) in enumerate(zip(labels, row.cells, strict=True)):
        label, text = _without_label(cell)
        if cell:
            yield _Item(row, column, as_name(label or above), text)


def _down(sheet: Sheet, row: Row) -> _Item:
    first, last = row.cells[0], row.cells[-1]
    if last[0] in "(<{" and len(row.cells) == 1:  # the two common rows, decided quickly
        return _Item(row, 0, "", last)
    if last[0] in "(<{" and len(row.cells) == 2 and first.isalnum() and is_bracketed(last):
        return _Item(row, 1, first, last)
    filled = [column for column, cell in enumerate(row.cells) if cell]
    if len(filled) == 1:
        label, text = _without_label(row.cells[filled[0]])
        return _Item(row, filled[0], as_name(label), text)
    numbers = [column for column in filled if is_number(row.cells[column])]
    if len(numbers) > 1 and numbers[0] == filled[0] and _is_integer(row.cells[filled[0]]):
        del numbers[0]  # the rows are numbered
    if len(numbers) > 1:
        raise sheet.error(
            row, numbers[1], f"this row has several numbers; {_LAYOUT}, and points in brackets"
        )
    column = numbers[0] if numbers else filled[-1]
    label = next(row.cells[other] for other in filled if other != column)
    return _Item(row, column, as_name(label), row.cells[column])
