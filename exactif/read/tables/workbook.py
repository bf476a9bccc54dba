"""An .xlsx workbook as rows of text. Whatever is not a number becomes text that says so."""

from __future__ import annotations

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from exactif import lazy, limits
from exactif.errors import InputError, Place
from exactif.turns import turn

Rows = dict[int, list[str]]
"""The cells of a sheet, by the number of their row."""

_MOST_ROWS = 2**20
"""As in Excel."""
_MOST_CELLS = limits.FILE_BYTES // 16
"""Blank ones count too: one far cell in each row costs the file next to nothing."""
_LARGEST_DENOMINATOR = 10_000
_CALCULATE_ON_LOAD = re.compile(rb"""fullCalcOnLoad\s*=\s*["'](?:1|true)""")


def read_workbook(content: bytes, source: str, title: str | None) -> dict[str, Rows]:
    """The rows of each visible sheet by its title, or only of the sheet `title`."""
    try:
        is_calculated = _check_archive(content)
        # openpyxl warns of styles and extensions that it skips.
        with turn(unbroken=True), warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return _sheets(content, is_calculated, title)
    except InputError as error:
        raise error.at(Place(source)) from None
    except Exception as error:  # openpyxl lets every kind of error out of a damaged file
        raise InputError(f"this is not a readable .xlsx file: {error}", Place(source)) from None


def _check_archive(content: bytes) -> bool:
    """Refuse what is no workbook, and say whether its formulas have been calculated."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        # zipfile never hands out more of a member than the size that it declares.
        if sum(member.file_size for member in archive.infolist()) > limits.FILE_BYTES:
            raise InputError(f"the content is over the limit of {limits.FILE_BYTES >> 20} MB")
        if "[Content_Types].xml" not in archive.namelist():
            raise InputError("this archive is not an .xlsx workbook; save it as .xlsx or as CSV")
        # openpyxl reports this flag as set when the file leaves it out.
        books = [name for name in archive.namelist() if name.lower().endswith("workbook.xml")]
        return not any(_CALCULATE_ON_LOAD.search(archive.read(name)) for name in books)


def _sheets(content: bytes, is_calculated: bool, title: str | None) -> dict[str, Rows]:
    openpyxl = lazy.extra("openpyxl", "xlsx", "reading a workbook")
    # openpyxl shows either formulas or their stored values, so the book is opened once for each.
    written, computed = (
        openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=values)
        for values in (False, True)
    )
    chosen = [
        sheet.title
        for sheet in written.worksheets
        if (sheet.title.lower() == title.lower() if title else sheet.sheet_state == "visible")
    ]
    if title and not chosen:
        raise InputError(f"there is no sheet {title!r}; it has {', '.join(written.sheetnames)}")
    return {name: _rows(written[name], computed[name], is_calculated) for name in chosen}


def _rows(written: Any, computed: Any, is_calculated: bool) -> Rows:
    """The sheet's rows as text.

    A formula without a stored value stays as written. Writers that cannot calculate store 0.
    """
    missing = ("",) if is_calculated else ("", "0")
    rows = dict(_texts(written))
    if any(text.startswith("=") for texts in rows.values() for text in texts):
        for line, values in _texts(computed):
            rows[line] = [
                text if value in missing else value
                for value, text in zip(values, rows[line], strict=True)
            ]
    return rows


def _texts(sheet: Any) -> Iterator[tuple[int, list[str]]]:
    sheet.reset_dimensions()  # some writers declare the wrong ones
    count = 0
    for line, cells in enumerate(sheet.iter_rows(), 1):
        count += len(cells)
        if line > _MOST_ROWS or count > _MOST_CELLS:
            raise InputError(f"a sheet has at most {_MOST_ROWS:,} rows and {_MOST_CELLS:,} cells")
        if cells:
            yield line, ["" if cell.value is None else _text(cell) for cell in cells]


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, float):
        return _fraction(value) if "?/" in cell.number_format else _decimal(value)
    if isinstance(value, datetime.date):
        return value.isoformat()[:10]
    if cell.data_type == "f" and not isinstance(value, str):
        return "=an array formula"
    return str(value)


def _decimal(value: float) -> str:
    """The 15 digits that a spreadsheet shows. 1.234 gets a zero, lest it pass for thousands."""
    text = f"{value:.15g}"
    return text + "0" if text[-4:-3] == "." and text[-3:].isdigit() else text


def _fraction(value: float) -> str:
    """The fraction that a cell shows.

    A cell shown as a fraction holds the nearest float, to 15 digits or more.
    """
    fraction = Fraction(value).limit_denominator(_LARGEST_DENOMINATOR)
    return str(fraction) if f"{float(fraction):.15g}" == f"{value:.15g}" else _decimal(value)
