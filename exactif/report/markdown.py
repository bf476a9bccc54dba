"""Markdown with pipe tables. Values are plain text, which every renderer shows."""

from __future__ import annotations

import re
from collections.abc import Sequence

from exactif.report.layout import grid_of, sentence, with_gaps
from exactif.report.style import Style
from exactif.report.text import model_lines
from exactif.report.text.wrapping import spelled
from exactif.results.blocks import Block, Cell, Equation, Fact, Heading, Listing, Paragraph, Table

_SPECIAL = re.compile(r"[\\`*_\[\]|$#~]|<(?![= ])|&")
_LIST_OR_QUOTE = re.compile(r"^(\s*[0-9]*)([-+>=]|(?<=[0-9])[.)](?= ))")


def render(blocks: Sequence[Block], style: Style) -> str:
    spaced = with_gaps(blocks, under_headings=True)
    return "\n".join(_block(block, style) if block else "" for block in spaced)


def escaped(cell: Cell, style: Style) -> str:
    return _SPECIAL.sub(
        lambda match: "&lt;" if match[0] == "<" else "\\" + match[0], spelled(cell, style)
    )


def _opening(cell: Cell, style: Style) -> str:
    """Escaped text for the start of a line, where Markdown would read `-` or `1.` as a list."""
    return _LIST_OR_QUOTE.sub(r"\1\\\2", escaped(cell, style).lstrip())


def _block(block: Block, style: Style) -> str:
    match block:
        case Heading():
            return ("### " if block.minor else "## ") + escaped(block.text, style)
        case Paragraph() | Fact() | Equation():
            bullet = "" if isinstance(block, Paragraph) else "- "
            return bullet + _opening(sentence(block, style), style)
        case Listing():
            code = "\n".join(model_lines(block.model, style))
            fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", code))])
            return f"{fence}\n{code}\n{fence}"
    return _table(block, style)


def _table(table: Table, style: Style) -> str:
    grid = [[escaped(cell, style) for cell in row] for row in grid_of(table, style)]
    for i, j in table.marked:
        grid[i + 1][j] = f"**{grid[i + 1][j].strip() or '&nbsp;'}**"
    grid.insert(1, ["---"] * len(table.header))
    return "\n".join(f"| {' | '.join(row)} |" for row in grid)
