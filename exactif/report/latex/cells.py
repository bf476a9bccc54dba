"""Cells in LaTeX's text mode, and how wide they will be."""

from __future__ import annotations

import re
from itertools import groupby
from math import ceil
from typing import NamedTuple

from exactif.report import inline
from exactif.report.latex_text import escape
from exactif.report.style import Style
from exactif.results.blocks import Cell

_FRACTION = re.compile(r"(?<![0-9])([0-9]{1,50})/([0-9]{1,50})(?![0-9])")
_WIDEST_FORMULA = 60
PAGE = 69
"""The characters across an article's text."""


class Part(NamedTuple):
    """Finished LaTeX, such as a paragraph or a table."""

    latex: str
    height: float
    """About how many lines of text it takes."""
    is_heading: bool = False


def running(cell: Cell, style: Style) -> str:
    """Text and inline mathematics. A formula that no line can hold is scaled down to fit."""
    return "".join(
        rf"\texttt{{{escape(inline.text(tuple(run), style))}}}"
        if is_typed
        else inline.mixed(tuple(run), style, escape, _formula)
        for is_typed, run in groupby(inline.atoms(cell), lambda x: isinstance(x, inline.Typed))
    )


def _formula(math: str) -> str:
    # Sized brackets and commas make no break points of their own.
    breakable = math.replace(r"\left(", "(").replace(r"\right)", ")")
    if len(math) <= _WIDEST_FORMULA or r"\allowbreak" in math:
        return f"${breakable if len(math) > _WIDEST_FORMULA else math}$"
    if _longest_unbreakable(breakable) > _WIDEST_FORMULA:
        return shrunk(f"${math}$")
    return "${}$".format(re.sub(r"([,;])\\,", r"\1\\,\\allowbreak ", breakable))


def _longest_unbreakable(math: str) -> int:
    """The most characters inside any one pair of braces or environment."""
    if r"\begin" in math:
        return len(math)
    depth = longest = run = 0
    for character in re.sub(r"\\[A-Za-z]+|[ _^]", "", math):
        depth += (character == "{") - (character == "}")
        run = run + (character not in "{}") if depth else 0
        longest = max(longest, run)
    return longest


def shrunk(box: str, room: str = r"\linewidth") -> str:
    """The box, scaled down only if it is wider than the length `room`."""
    return rf"\resizebox{{\ifdim\width>{room}{room}\else\width\fi}}{{!}}{{{box}}}"


def size(cell: Cell, style: Style) -> int:
    """About how many digits wide the cell is when typeset."""
    text = inline.text(cell, style)
    stacked = _FRACTION.sub(lambda match: max(match[1], match[2], key=len), text)
    return ceil(sum(_width(character) for character in stacked))


def _width(character: str) -> float:
    if character in " ,;.()[]":
        return 0.55
    if not character.isascii():
        return 8 if escape(character).startswith("{[}") else 1.2
    return 1.5 if character.isupper() or character in "+-=<>&%#" else 1
