"""Transport tables from CSV, TSV and .xlsx files."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from typing import Any

from flint import fmpq

from exactif.errors import InputError, Place
from exactif.exact.rationals import ONE, ZERO, abridged
from exactif.files import FilePath, read_bytes
from exactif.model.transport import FORBIDDEN, TransportTable, amount, checked_table, entry
from exactif.read.tables import bare, delimited, frame
from exactif.read.tables.cells import CellReader
from exactif.read.tables.sheet import Row, Sheet, as_name, sheets_in
from exactif.read.tables.totals import without_margins
from exactif.read.text.decode import unix_lines

_DELIMITER = re.compile(
    rf'(?:([,;\t|])[ \xa0]{{0,200}}| )"?[ \xa0]{{0,9}}{frame.SUPPLY.pattern}'
    r'"?(?:[,;\t| \xa0]{0,20000}$|(?(1) *\1|(?!)))',
    re.IGNORECASE | re.MULTILINE,
)


def read_table(
    path: FilePath,
    *,
    lenient: bool = False,
    encoding: str | None = None,
    sheet: str | None = None,
    assignment: bool = False,
) -> TransportTable:
    """The table in a file. Unless a `sheet` is named, a workbook has it on just one."""
    sheets = sheets_in(read_bytes(path), os.fspath(path), encoding, _split, sheet)
    holding = sheets if assignment else [x for x in sheets if frame.has_header(x)] or sheets
    if len(holding) > 1:
        raise InputError(
            f"this sheet may hold the table, and so may {holding[0].source}; choose with --sheet",
            Place(holding[1].source),
        )
    return _TableReader(holding[0], lenient, assignment).table()


def parse_table(text: str, *, lenient: bool = False, assignment: bool = False) -> TransportTable:
    r"""The table in the text of a CSV file.

    >>> parse_table(";A;B;Supply\nMill;(1,2,3);2,5;10\nDemand;4;6").costs[0][1]
    5/2
    """
    return _TableReader(_split(unix_lines(text), ""), lenient, assignment).table()


def _split(text: str, source: str) -> Sheet:
    """The text's rows and cells.

    The delimiter is what stands before Supply. A space counts last: a title may end so.
    """
    marks = (match[1] for match in _DELIMITER.finditer(text))
    delimiter = delimited.declared_delimiter(text) or next(filter(None, marks), None)
    if delimiter is None:
        spaced = _DELIMITER.search(text)
        delimiter = delimited.SPACES if spaced else delimited.likely_delimiter(text, tabular=True)
    return delimited.split(text, source, delimiter)


class _TableReader:
    def __init__(self, sheet: Sheet, lenient: bool, is_assignment: bool) -> None:
        self._sheet = sheet
        self._number = CellReader(sheet, lenient, entry).number
        if is_assignment:
            self._frame = bare.assignment_frame(sheet)
        else:
            unlabelled = None if frame.has_header(sheet) else bare.bare_frame(sheet)
            self._frame = unlabelled or frame.labelled_frame(sheet)
        headings = enumerate(self._frame.destinations.items(), 1)
        self._destinations = {j: as_name(name) or f"D{number}" for number, (j, name) in headings}
        columns = [*self._destinations, *filter(None, [self._frame.supply])]
        self._first, self._end = min(columns), max(columns) + 1

    def table(self) -> TransportTable:
        sources, costs, supplies = [], [], []
        body, names, _, supply, demand = self._frame
        for number, row in enumerate(body, 1):
            source = (names is not None and as_name(row.cell(names))) or f"S{number}"
            self._check_width(row, source)
            sources.append(source)
            costs.append(self._costs(row, source))
            supplies.append(self._amount(row, supply, f"the supply of {source}") if supply else ONE)
        demands = self._demands(demand, supplies) if demand else [ONE] * len(self._destinations)
        return self._without_totals(costs, supplies, demands, sources)

    def _without_totals(
        self, costs: list[Any], supplies: list[Any], demands: list[Any], sources: list[str]
    ) -> TransportTable:
        sheet, body, positions = self._sheet, self._frame.body, list(self._destinations)
        destinations = list(self._destinations.values())
        across, down = costs, list(zip(*costs, strict=True))
        if self._frame.supply:
            across = [(*line, x) for line, x in zip(across, supplies, strict=True)]
            down = [(*line, x) for line, x in zip(down, demands, strict=True)]
        rows = without_margins(sources, across, "source", lambda i: sheet.place(body[i], 0))
        columns = without_margins(
            destinations, down, "destination", lambda j: sheet.place(body[0], positions[j])
        )
        return checked_table(
            [[costs[i][j] for j in columns] for i in rows],
            [supplies[i] for i in rows],
            [demands[j] for j in columns],
            [sources[i] for i in rows],
            [destinations[j] for j in columns],
        )

    def _check_width(self, row: Row, source: str) -> None:
        if self._frame.names is None and any(row.cells[: self._first]):
            raise self._sheet.error(row, 0, "this row begins before the first row does")
        if len(row.cells) != self._end:
            raise self._sheet.error(
                row,
                min(len(row.cells), self._end),
                f"the row of {abridged(source)} has {max(0, len(row.cells) - self._first)} "
                f"entries, but the header asks for {self._end - self._first}: a cost for each "
                f"destination{', and the supply' * bool(self._frame.supply)}{self._cause(row)}",
            )

    def _cause(self, row: Row) -> str:
        """What probably gave the row too many or too few cells."""
        for cell in row.cells[self._first :]:
            if cell.count('"') % 2:
                return f"; a quote is never closed in {abridged(cell)!r}"
            if cell.count("(") != cell.count(")"):
                return f"; the brackets do not match in {abridged(cell)!r}"
        if self._sheet.delimiter == "," and len(row.cells) > self._end:
            return "; a number with a decimal comma needs quotes here"
        return ""

    def _costs(self, row: Row, source: str) -> list[Any]:
        number, costs = self._number, list[Any]()
        try:
            for text in map(row.cells.__getitem__, self._destinations):
                costs.append(None if text in FORBIDDEN else number(text))
        except InputError as error:
            column, destination = list(self._destinations.items())[len(costs)]
            route = f"the cost from {abridged(source)} to {destination}"
            advice = "" if row.cells[column] else "; write - or M to forbid the route"
            raise self._sheet.error(row, column, f"{route}: {error.rule}{advice}") from None
        return costs

    def _demands(self, row: Row, supplies: Sequence[Any]) -> list[Any]:
        demands = [
            self._amount(row, column, f"the demand of {name}")
            for column, name in self._destinations.items()
        ]
        extra = [
            x for j, x in enumerate(row.cells) if j >= self._first and j not in self._destinations
        ]
        if len(extra) > 1 or (extra and not self._is_total(extra[0], supplies, demands)):
            raise self._sheet.error(
                row,
                len(row.cells) - 1,
                f"the row Demand has more than the {len(demands)} entries that the header asks "
                f"for, and {abridged(extra[-1])!r} is not the total{self._cause(row)}",
            )
        return demands

    def _is_total(self, corner: str, *sides: Sequence[Any]) -> bool:
        """Whether the corner cell is in order: no number, a total, or both totals as in 95/90."""
        if not any(map(str.isdigit, corner)) or corner.startswith("="):
            return True
        totals = [sum(side, ZERO) for side in sides]
        if any(type(total) is not fmpq for total in totals):
            return True
        try:
            both = re.split(r" ?[/\\] ?", corner, maxsplit=1)
            return self._number(corner.replace("\\", "/")) in totals or all(
                self._number(part) in totals for part in both
            )
        except InputError:
            return False

    def _amount(self, row: Row, column: int, what: str) -> Any:
        try:
            return amount(self._number(row.cell(column)))
        except InputError as error:
            raise self._sheet.error(row, column, f"{what}: {error.rule}") from None
