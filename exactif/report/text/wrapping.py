"""Cells as lines of a given width."""

from __future__ import annotations

import re
import textwrap
import unicodedata

from exactif.lazy import regex
from exactif.report import inline
from exactif.report.style import Style
from exactif.results.blocks import Cell

_GLUE = "\0"  # a space at which a line must not break
_SHORT_BRACKET = regex(r"\([^()]{0,20}\)")
_CONTROLS = regex(r"[\x00-\x1f\x7f-\x9f]")


def spelled(cell: Cell, style: Style) -> str:
    return _CONTROLS.sub(" ", inline.text(cell, style))  # a name cannot steer the terminal


def wrapped(cell: Cell, style: Style, width: int, indent: str = "") -> list[str]:
    """Breaks fall between words, then between an IF number's halves, then inside formulas."""
    text = ""
    for atom in inline.atoms(cell):
        parts = [_CONTROLS.sub(" ", part) for part in inline.text_parts(atom, style)]
        if isinstance(atom, str):
            text += parts[0]
        elif len(whole := "".join(parts)) <= width - len(indent):
            text += whole[:1] + whole[1:].replace(" ", _GLUE)  # a break may precede an operator
        else:
            text += " ".join(_glued(part.strip(), width - len(indent)) for part in parts)
    if len(text) <= width:
        return [text.replace(_GLUE, " ")]
    lines = textwrap.wrap(
        text, width, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )
    return [line.replace(_GLUE, " ") for line in lines]


def _glued(formula: str, room: int) -> str:
    """The formula with glue for the spaces at which no line may break.

    A formula too long for a line may break before a sign or a comma, outside short brackets.
    """
    if len(formula) <= room:
        return formula.replace(" ", _GLUE)
    formula = _SHORT_BRACKET.sub(lambda match: match[0].replace(" ", _GLUE), formula)
    return re.sub(r"(?<=[-+]) ", _GLUE, formula)


def columns(text: str) -> int:
    """The terminal columns that the text takes."""
    if text.isascii():
        return len(text)
    return sum(
        0 if unicodedata.combining(c) else 1 + (unicodedata.east_asian_width(c) in "WF")
        for c in text
    )
