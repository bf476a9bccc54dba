"""The number in a cell, allowing for what spreadsheets and their locales do to numbers."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any

from exactif.errors import InputError
from exactif.exact.rationals import abridged, rational
from exactif.lazy import cached_property
from exactif.read.expressions.common_numbers import QuickReader
from exactif.read.expressions.evaluate import parse_number
from exactif.read.tables.sheet import Sheet
from exactif.read.text.patterns import ACTIVE

_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}"
_DATE = re.compile(
    rf"""
      \d{{1,4}}([-/.])\d{{1,2}}\1\d{{1,4}}(?:[ T].*)?       # 03/04/2024, 2024-03-04 00:00
    | \d{{1,2}}\.\d{{1,2}}\. | 0\d/\d\d? | \d\d?/0\d        # 3.4., 03/04
    | \d{{1,4}}-\d{{1,4}}                                   # 3-4
    | \d{{1,2}}(?:[-/.]\ ?)[^\W\d_]{{3,9}}\.?(?:[-/. ]\d{{2,4}})?   # 3-Apr, 03. Mai
    | \d{{1,2}}\ ?{_MONTH}\.?(?:[-/. ]\d{{2,4}})?           # 3 April 2024
    | {_MONTH}[-/. ]\ ?\d{{1,4}}(?:,\ \d{{4}})?             # Apr-03
    | (?:\d{{4}}年)?\d{{1,2}}月\d{{1,2}}日
    """,
    re.VERBOSE | re.IGNORECASE,
)
_SIGN = "[-+−]?"
_LEAD = "[1-9][0-9]{0,2}"
_THOUSANDS_OR_DECIMALS = re.compile(rf"{_SIGN}{_LEAD}([.,])[0-9]{{3}}")
_DECIMALS = re.compile(rf"{_SIGN}[0-9]+([.,])[0-9]+(?:[eE][-+]?[0-9]+)?")
_GROUPED = re.compile(
    rf"{_SIGN}{_LEAD}(?P<gap>[.,'’ \xa0\u202f\u2009])[0-9]{{3}}(?:(?P=gap)[0-9]{{3}})*"
    r"(?:(?!(?P=gap))(?P<mark>[.,])[0-9]+)?"
)
_MIXED_FRACTION = re.compile(r"(-?)([0-9]+) +([0-9]+/[0-9]+)")
_RANGE = re.compile(r"[0-9.,]+ ?[-–—−] ?[0-9.,]+")
_ACCOUNTING = re.compile(r"\(\s*[0-9.]+\s*\)")
_JUXTAPOSED = re.compile(r"[-−]?[0-9][0-9./]* *[(\[{<⟨]")
_FULL_WIDTH = str.maketrans("０１２３４５６７８９．／", "0123456789./")
OPENER = r"[(\[{<⟨〈〈‹（]"
_BRACKETED = re.compile(
    rf"[-−$ ]*(?:(?:{OPENER}|\\|polygon ?\()(?:[^,;，]*[,;，]){{2}}|\[[-−+ ]*[0-9.][^,]*,.*\]\$?$)"
)
_OWN_NOTATION = re.compile(rf"[-−$ ]*(?:{OPENER}|\\)[^0-9]*[0-9]")
_CRISP = re.compile(
    r"[-+−$ ]*(?:[0-9.(½⅓⅔¼¾](?:[^a-zA-Z]*|[0-9.,]*[eE][-+]?[0-9]+)|(?:\\[dt]?frac|\\?sqrt)\W.*)"
)
_POINT = r"[-+]?[0-9.]+(?:[eE][-+]?[0-9]+|/[0-9]+)?"
_MATLAB = re.compile(rf"\[ *({_POINT}(?: +{_POINT}){{2,3}}) *\];?")
"""The parameters of trimf and trapmf."""
_IF_VALUE = re.compile(rf"[<⟨] *{_POINT} *, *{_POINT} *[>⟩]")
_COMMA_IN_HEIGHT = re.compile(r"(;\s*0),(?=[0-9]+\s*\))")


class CellReader:
    """Reads the cells of one sheet, whose other cells may settle what `1,234` means.

    A rational, or an IF number with rational points, is always taken. `accept` gives the value for
    whatever else the parser finds, or raises `InputError`.
    """

    def __init__(self, sheet: Sheet, lenient: bool, accept: Callable[[Any], Any]) -> None:
        self._sheet = sheet
        self._lenient = lenient
        self._accept = accept
        self.r_is_a_point = False
        self._quick = QuickReader(lenient)
        self._known: dict[str, Any] = {}

    def number(self, text: str) -> Any:
        """The value of a cell. Its errors have no place, which the caller adds."""
        number = self._known.get(text)
        if number is None:
            number = self._known[text] = self._quick.if_number(text) or self._other(text)
        return number

    def _other(self, text: str) -> Any:
        plain = self._plain(text)
        if (number := self._quick.if_number(plain) or self._quick.crisp(plain)) is not None:
            return number
        try:
            value = parse_number(plain, lenient=self._lenient, r_is_a_point=self.r_is_a_point)
            return self._accept(value)
        except InputError as error:
            raise InputError(f"cannot read {abridged(text)!r}: {error.rule}") from None

    def _plain(self, text: str) -> str:
        text = text.translate(_FULL_WIDTH)
        if text.isdigit():
            return text
        _refuse_non_numbers(text)
        if spaced := _MATLAB.fullmatch(text):
            return ("[{}]" if ACTIVE.get() else "({})").format(", ".join(spaced[1].split()))
        if doubtful := _THOUSANDS_OR_DECIMALS.fullmatch(text):
            return self._settled(text, doubtful[1])
        if _DECIMALS.fullmatch(text):
            return text.replace(",", ".")
        # 100,200,300 could be a triangle that lost its brackets.
        if (grouped := _GROUPED.fullmatch(text)) and (grouped["mark"] or grouped["gap"] != ","):
            return text.replace(grouped["gap"], "").replace(",", ".")
        if mixed := _MIXED_FRACTION.fullmatch(text):
            return f"{mixed[1]}{rational(mixed[2]) + rational(mixed[3])}"
        if ACTIVE.get():  # what follows a semicolon need not be a height
            return text
        return _COMMA_IN_HEIGHT.sub(r"\1.", text)  # a height is never 0, so 0,6 is one value

    def _settled(self, text: str, mark: str) -> str:
        as_decimal, as_thousands = text.replace(",", "."), text.replace(mark, "")
        if self._decimal_marks == {mark} or (mark == "." and "," not in self._decimal_marks):
            return as_decimal
        if mark == "," and self._decimal_marks == {"."}:
            return as_thousands
        cause = "" if mark == "," else ", since other cells have decimal commas"
        raise InputError(
            f"{text} may be a decimal or a number of thousands{cause}; "
            f"write {text}0 or {as_thousands}"
        )

    @cached_property
    def _decimal_marks(self) -> set[str]:
        """The marks of those cells that can only be decimals."""
        marks = set()
        for row in self._sheet.rows:
            for text in row.cells:
                if decimal := _DECIMALS.fullmatch(text):
                    if not _THOUSANDS_OR_DECIMALS.fullmatch(text):
                        marks.add(decimal[1])
                elif (grouped := _GROUPED.fullmatch(text)) and grouped["mark"]:
                    marks.add(grouped["mark"])
        # A workbook's own numbers always have points, whatever its author types.
        return marks if self._sheet.delimiter else marks - {"."}


def is_number(text: str) -> bool:
    """Whether the cell is meant as a number, valid or not."""
    return is_bracketed(text) or bool(_CRISP.fullmatch(text)) or _is_date(text)


def is_bracketed(text: str) -> bool:
    if ACTIVE.get() and _OWN_NOTATION.match(text):
        return True
    return bool(_BRACKETED.match(text) or _MATLAB.fullmatch(text) or _IF_VALUE.fullmatch(text))


def _is_date(text: str) -> bool:
    return bool(_DATE.fullmatch(text)) and not _GROUPED.fullmatch(text)


def _refuse_non_numbers(text: str) -> None:
    shown = abridged(text)
    if not text:
        raise InputError("the cell is empty")
    if _is_date(text):
        raise InputError(
            f"{shown} looks like a date, which is what a spreadsheet makes of a fraction such as "
            "3/4; format the cell as text and type the number again"
        )
    if text.startswith("="):
        raise InputError(
            f"the formula {shown} has no stored value; open the file in a spreadsheet program "
            "and save it again"
        )
    if text.startswith("#"):
        raise InputError(f"{shown} is a spreadsheet's error, not a number")
    if _RANGE.fullmatch(text):
        raise InputError(f"{shown} looks like a range; write a fuzzy number such as (2,3,4)")
    if _ACCOUNTING.fullmatch(text):
        raise InputError(f"{shown} is negative in accounts; write it with a sign or no brackets")
    if _JUXTAPOSED.match(text):  # papers print a route's amount beside its cost
        raise InputError(f"{shown} looks like two values; keep one, or write * for their product")
    if text.startswith("- "):
        raise InputError(
            f"the dash in {shown} may be a bullet or a minus sign; remove it, or the space after it"
        )
