"""A fast way to read the common spellings, for files of 100,000 numbers.

`parse_number` is the reference: a text is given the value that it gives, or is left to it.
"""

from __future__ import annotations

import re
from operator import itemgetter
from typing import Any

from flint import fmpq

from exactif.errors import InputError
from exactif.exact.rationals import rational
from exactif.lazy import cached_property, regex
from exactif.numbers import rules
from exactif.numbers.if_number import IFNumber, if_number
from exactif.numbers.rules import Parameters
from exactif.read.text.decimals import Decimals
from exactif.read.text.patterns import ACTIVE

_VALUE = regex(r"-?[0-9]{1,18}(?:\.[0-9]{1,18}|/[1-9][0-9]{0,17})?")
_IN_VALUES = b"0123456789./- "
_SPELLINGS = (  # M and N are the points of the two functions
    "(M;N)",
    "(M)(N)",
    "<(M)(N)>",
    "<(M),(N)>",
    "<[M],[N]>",
    "(M;w)(N;u)",
    "<(M;w)(N;u)>",
    "<(M;w),(N;u)>",
    "<[M;w],[N;u]>",
    "{(M;w),(N;u)}",
    "<(M);w,u>",
    "(M)",
)
_UNIT = 10**18
"""Values are compared as multiples of its inverse: ints compare 30 times as fast as `fmpq`."""


class _Shape:
    """One spelling with three or four points: its pattern, and where each parameter stands."""

    def __init__(self, spelling: str, points: int) -> None:
        mu, nu = ",".join("abcd"[:points]), ",".join("efgh"[:points])
        template = spelling.replace("M", mu).replace("N", nu)
        written = list(filter(str.isalpha, template))
        wanted = "abcdefgh" if points == 4 else "abbceffg"
        if "N" not in spelling:
            wanted = wanted[:4] * 2
        self.marks = "".join(x for x in template if not x.isalpha()).encode()
        self.unwritten = () if "w" in written else ("1", "0")
        self.arrange = itemgetter(*map([*written, "w", "u"].index, wanted + "wu"))
        self.is_triangular = points == 3
        self._parts = ["([-0-9./]+)" if part.isalpha() else re.escape(part) for part in template]

    @cached_property
    def pattern(self) -> re.Pattern[str]:
        return re.compile(" ?".join(self._parts))


class _Sizes(dict[str, Any]):
    """Maps a plain decimal or fraction, as text, to its value times `_UNIT`.

    Other text has none.
    """

    def __missing__(self, text: str) -> int | fmpq:
        if not _VALUE.fullmatch(text):
            raise KeyError(text)
        whole, _, places = text.partition(".")
        size = rational(text) * _UNIT if "/" in text else int(whole + places.ljust(18, "0"))
        self[text] = size
        return size


class QuickReader:
    """Reads the common spellings of numbers. Each method gives None where the parser is needed.

    >>> print(QuickReader(lenient=False).if_number("(4, 5, 6; 4, 5, 6.1)"))
    (4, 5, 6; 4, 5, 61/10)
    """

    def __init__(self, lenient: bool) -> None:
        self._lenient = lenient
        self._has_patterns = bool(ACTIVE.get())
        self._values, self._sizes = Decimals(), _Sizes()
        self._shape = _SHAPES[b"(,,)"]

    def crisp(self, text: str) -> fmpq | None:
        return self._values[text] if _VALUE.fullmatch(text) else None

    def if_number(self, text: str) -> IFNumber | None:
        """The IF number that the text spells; None if it is crisp or needs the parser."""
        match = self._shape.pattern.fullmatch(text) or self._match_another_shape(text)
        if not match or self._has_patterns:
            return None
        texts = self._shape.arrange(match.groups() + self._shape.unwritten)
        try:
            a1, a2, a3, a4, b1, b2, b3, b4, w, u = map(self._sizes.__getitem__, texts)
            if b1 == b4 or (self._shape.is_triangular and a2 != b2):
                return None
            parameters = tuple.__new__(Parameters, map(self._values.__getitem__, texts))
            nested = b1 <= a1 <= a2 <= a3 <= a4 <= b4 and b1 <= b2 <= a2 and a3 <= b3 <= b4
            if not (nested and 0 < w <= _UNIT - u <= _UNIT):
                rules.check(parameters, self._lenient)
        except (KeyError, InputError):
            return None
        return if_number(parameters)

    def _match_another_shape(self, text: str) -> re.Match[str] | None:
        """Match the text by the spelling that its punctuation shows, which is then tried first."""
        shape = _SHAPES.get(text.encode("ascii", "replace").translate(None, _IN_VALUES))
        self._shape = shape or self._shape
        return shape.pattern.fullmatch(text) if shape else None


_SHAPES = {
    shape.marks: shape
    for shape in (_Shape(spelling, points) for spelling in _SPELLINGS for points in (3, 4))
}
