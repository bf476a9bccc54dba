"""Tables without Supply and Demand: a block of numbers alone, and an assignment's cost matrix."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import dropwhile

from exactif.errors import InputError, Place
from exactif.model.transport import FORBIDDEN
from exactif.read.tables.cells import is_number
from exactif.read.tables.frame import LAYOUT, Frame, first_filled, has_header, is_decoration
from exactif.read.tables.sheet import Row, Sheet


def bare_frame(sheet: Sheet) -> Frame | None:
    """Costs with the supplies beside and the demands below; None if any cell is a word.

    Only the empty corner shows that the last row and column are no costs.
    """
    rows = _rows(sheet)
    if len(rows) < 2 or any(_is_word(cell) for row in rows for cell in row.cells):
        return None
    first, last = first_filled(rows[0]), len(rows[0].cells) - 1
    if len(rows[-1].cells) != last or first == last:
        raise sheet.error(
            rows[-1],
            len(rows[-1].cells) - 1,
            "these numbers may be costs alone, or end in supplies and demands; for costs alone "
            f"use --assignment, and otherwise leave the last corner empty, or note that {LAYOUT}",
        )
    return Frame(rows[:-1], None, dict.fromkeys(range(first, last), ""), last, rows[-1])


def assignment_frame(sheet: Sheet) -> Frame:
    """Costs alone, with or without names above and before them."""
    if has_header(sheet):
        raise InputError("this table has supplies, and an assignment has none", Place(sheet.source))
    if not (rows := _rows(sheet)):
        raise InputError("the file holds no costs", Place(sheet.source))
    first, top = min(map(first_filled, rows)), rows[0]
    is_open = not top.cells[first]
    has_names_above = is_open or _are_names(top.cells[first + 1 :])
    body = rows[has_names_above:]
    if not body:
        raise sheet.error(top, first, "no row of costs follows the header")
    column = [row.cell(first) for row in body]
    lacks_corner = has_names_above and len(top.cells) + 1 == len(body[0].cells)  # as R writes it
    has_names_before = is_open or lacks_corner or _are_names(column)
    counted = top.cells[first + 1 :] if has_names_before else column
    if has_names_above != has_names_before and _counts(counted):
        raise sheet.error(
            top,
            first,
            "1, 2, ... may be names or costs; leave this corner empty for names, "
            "or name both the rows and the columns in words",
        )
    columns = range(first + has_names_before, len(top.cells) + lacks_corner)
    names = {j: top.cells[j - lacks_corner] if has_names_above else "" for j in columns}
    return Frame(body, first if has_names_before else None, names)


def _rows(sheet: Sheet) -> list[Row]:
    """The rows after any titles."""
    rows = (row for row in sheet.rows if not is_decoration(row))
    return list(dropwhile(lambda x: sum(map(bool, x.cells)) == 1 and _is_word(x.cells[-1]), rows))


def _is_word(cell: str) -> bool:
    return bool(cell) and cell not in FORBIDDEN and not is_number(cell)


def _are_names(cells: Sequence[str]) -> bool:
    """Whether the cells are headings: some words, and no number.

    One word among numbers is a mistyped cost. M may be a name or forbid a route.
    """
    return any(map(_is_word, cells)) and not any(map(is_number, cells))


def _counts(cells: Sequence[str]) -> bool:
    return len(cells) > 1 and any(
        list(cells) == [str(k) for k in range(start, start + len(cells))] for start in (0, 1)
    )
