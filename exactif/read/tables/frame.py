"""Where a transport table stands on its sheet, among titles, rules, notes and remarks."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from exactif.errors import InputError, Place
from exactif.read.tables.sheet import Row, Sheet, is_rule, trimmed_row

_AFTER_KEYWORD = r" ?(?:[(\[][^\n()\[\]]{0,30}[)\]]|[abds]_?[ij])? ?:?"  # Supply (t), Demand b_j
SUPPLY = re.compile(
    rf"(?:supply|supplies|availability|available|capacity){_AFTER_KEYWORD}", re.IGNORECASE
)
_DEMAND = re.compile(rf"(?:demands?|requirements?|required){_AFTER_KEYWORD}", re.IGNORECASE)
_NUMERIC = re.compile(r"[-(<{⟨\[ $]*[0-9][^a-zA-Z]*")
_TOTAL = re.compile(r"\b(?:totals?|sums?|shipped|sent|used|unused)\b", re.IGNORECASE)
LAYOUT = (
    "a table has a header of destinations ending in Supply, a row for each source with its name "
    "first, and a last row named Demand"
)


class Frame(NamedTuple):
    """Which cells hold what. Columns count from 0."""

    body: Sequence[Row]
    """One row for each source."""
    names: int | None
    """The column of the sources' names."""
    destinations: Mapping[int, str]
    """The columns of the costs, with their headings."""
    supply: int | None = None
    demand: Row | None = None
    """None, like `supply`, in an assignment."""


def has_header(sheet: Sheet) -> bool:
    return any(map(_supply_column, sheet.rows))


def first_filled(row: Row) -> int:
    return next(column for column, cell in enumerate(row.cells) if cell)


def labelled_frame(sheet: Sheet) -> Frame:
    """The table whose header names Supply, and whose last row is named Demand."""
    header, *body, demand = _table_rows(sheet)
    first, supply = first_filled(demand) + 1, _supply_column(header)
    # R, and a table of aligned text, leave out the corner cell.
    is_short = first == 1 and header.cells[0] and len(demand.cells) >= len(header.cells)
    if is_short and _ends_in_supply(header):
        shift = all(len(row.cells) == len(header.cells) + 1 for row in body)
        header, supply = header._replace(cells=[""] * shift + header.cells), supply + shift
    columns = [*range(first, supply), *_later_destinations(header, demand, first, supply)]
    if not columns:
        raise sheet.error(header, 0, f"there is no destination; {LAYOUT}")
    if (end := max(supply, *columns) + 1) < len(header.cells):
        *body, demand = (_without_remarks(sheet, row, end) for row in (*body, demand))
    return Frame(body, first - 1, {j: header.cells[j] for j in columns}, supply, demand)


def _later_destinations(header: Row, demand: Row, first: int, supply: int) -> range:
    """The columns after Supply that have a demand. A line of totals across them has one too."""
    end = supply + 1
    if supply == first or not demand.cell(supply):
        for name, cell in zip(header.cells[end:], demand.cells[end:], strict=False):
            if not name or _TOTAL.search(name) or not _NUMERIC.fullmatch(cell):
                break
            end += 1
    return range(supply + 1, end)


def _table_rows(sheet: Sheet) -> list[Row]:
    """The rows from the header to Demand. No row of numbers is dropped below the header."""
    rows = [row for row in sheet.rows if not is_decoration(row)]
    top = _header_position(sheet, rows)
    bottom = next((k for k in range(len(rows) - 1, top, -1) if _is_demand(rows[k])), None)
    if bottom is None:
        raise sheet.error(rows[-1], 0, f"there is no row named Demand; {LAYOUT}")
    for row in rows[top + 1 : bottom]:
        if _is_demand(row) or _ends_in_supply(row):
            raise sheet.error(row, 0, "a file holds one table, with one header and one Demand")
    for row in rows[bottom + 1 :]:
        if sum(1 for cell in row.cells if _NUMERIC.fullmatch(cell)) > 1:
            raise sheet.error(row, 0, "this row of numbers stands after Demand, the last row")
    if bottom == top + 1:
        raise sheet.error(rows[bottom], 0, f"there is no source; {LAYOUT}")
    return rows[top : bottom + 1]


def _header_position(sheet: Sheet, rows: Sequence[Row]) -> int:
    """The position of the header among the rows.

    A title may name Supply too, so of several such rows together the last is the header.
    """
    for is_header in (_ends_in_supply, _supply_column):
        top = next((k for k, row in enumerate(rows) if is_header(row)), None)
        if top is not None:
            while top + 1 < len(rows) and is_header(rows[top + 1]):
                top += 1
            return top
    place = sheet.place(rows[0], len(rows[0].cells) - 1) if rows else Place(sheet.source)
    raise InputError(f"no row ends in Supply; {LAYOUT}", place)


def _without_remarks(sheet: Sheet, row: Row, end: int) -> Row:
    """The row up to column `end`. A number beyond it could be a shifted supply, so is refused."""
    for column, cell in enumerate(row.cells[end:], end):
        if _NUMERIC.fullmatch(cell):
            raise sheet.error(row, column, "this number stands after Supply, under no destination")
    return trimmed_row(row.line, row.cells[:end]) or row


def _supply_column(row: Row) -> int:
    """The last column headed Supply. 0 means none, since the first column holds names."""
    return max((k for k, cell in enumerate(row.cells) if SUPPLY.fullmatch(cell)), default=0)


def _ends_in_supply(row: Row) -> bool:
    return len(row.cells) > 1 and bool(SUPPLY.fullmatch(row.cells[-1]))


def _is_demand(row: Row) -> bool:
    return bool(_DEMAND.fullmatch(row.cells[first_filled(row)]))


def is_decoration(row: Row) -> bool:
    """A comment or a rule."""
    filled = list(filter(None, row.cells))
    return (len(filled) == 1 and filled[0].startswith("#")) or is_rule(row)
