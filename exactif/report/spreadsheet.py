"""CSV: facts and equations as name and value, tables as they are, with blank rows between."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Sequence

from exactif.report.layout import name_and_value, with_gaps
from exactif.report.style import Style
from exactif.report.text import model_lines
from exactif.report.text.wrapping import spelled
from exactif.results.blocks import Block, Cell, Equation, Fact, Heading, Listing, Paragraph

_FORMULA = re.compile(r"\s*[-=+@]")
_NEGATIVE_NUMBER = re.compile(r"-[0-9]*[./]?[0-9]*")


def render(blocks: Sequence[Block], style: Style) -> str:
    output = io.StringIO()
    writer = csv.writer(output, lineterminator="\n")
    for block in with_gaps(blocks):
        rows = _rows(block, style) if block else [()]
        writer.writerows([_inert(spelled(x, style)) for x in row] for row in rows)
    return output.getvalue().removesuffix("\n")


def _rows(block: Block, style: Style) -> Sequence[Sequence[Cell]]:
    match block:
        case Heading() | Paragraph():
            return [(block.text,)]
        case Fact() | Equation():
            return [name_and_value(block)]
        case Listing():
            return [(line,) for line in model_lines(block.model, style)]
    return [block.header, *block.rows]


def _inert(text: str) -> str:
    """An apostrophe keeps a spreadsheet from running the text as a formula."""
    return "'" + text if _FORMULA.match(text) and not _NEGATIVE_NUMBER.fullmatch(text) else text
