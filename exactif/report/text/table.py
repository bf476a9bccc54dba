"""Tables as aligned text. A star marks a cell."""

from __future__ import annotations

from itertools import zip_longest

from exactif.numbers.fuzzy_number import FuzzyNumber
from exactif.report import inline
from exactif.report.layout import bands, grid_of
from exactif.report.style import Style
from exactif.report.text.wrapping import columns, spelled, wrapped
from exactif.results.blocks import Cell, Table

_GAP = 2
_NARROWEST_WRAP = 22

_Grid = list[list[list[str]]]
"""The lines of each cell, row by row, the header first."""


def table_lines(table: Table, style: Style) -> list[str]:
    grid = _fitted(table, style)
    widths = _widths(grid)
    lines: list[str] = []
    for band in bands([width + _GAP for width in widths], table.stub_columns, style.width + _GAP):
        rule = (" " * _GAP).join("-" * widths[j] for j in band)
        if lines:
            lines.append("")
        for i, row in enumerate(grid):
            if i == 1 or i == len(grid) - table.footer_rows:
                lines.append(rule)
            for parts in zip_longest(*(row[j] for j in band), fillvalue=""):
                padded = (
                    x + " " * (widths[j] - columns(x)) for x, j in zip(parts, band, strict=True)
                )
                lines.append((" " * _GAP).join(padded).rstrip())
    return lines


def _fitted(table: Table, style: Style) -> _Grid:
    """Each cell's lines: one if the table then fits the width, and otherwise wrapped text."""
    cells = grid_of(table, style)
    whole = [[[spelled(cell, style)] for cell in row] for row in cells]
    for i, j in table.marked:
        whole[i + 1][j] = _starred(whole[i + 1][j])
    widths = _widths(whole)
    if sum(widths) + _GAP * (len(widths) - 1) <= style.width:
        return whole
    width = _wrap_width(widths, style.width)

    def narrowed(cell: Cell, lines: list[str]) -> list[str]:
        stays = len(lines[0]) <= width and not isinstance(cell, FuzzyNumber)
        return lines if stays else _folded(cell, style, width)

    grid = [list(map(narrowed, *row)) for row in zip(cells, whole, strict=True)]
    for i, j in table.marked:
        grid[i + 1][j] = _starred(_folded(cells[i + 1][j], style, width))
    return grid


def _wrap_width(widths: list[int], room: int) -> int:
    """The greatest column width at which the table fits; half the room if none does."""
    for cap in range(room, _NARROWEST_WRAP - 1, -1):
        if sum(min(width, cap) + _GAP for width in widths) - _GAP <= room:
            return cap
    return room // 2


def _widths(grid: _Grid) -> list[int]:
    return [
        max((columns(x) for cell in column for x in cell), default=0)
        for column in zip(*grid, strict=True)
    ]


def _starred(lines: list[str]) -> list[str]:
    return ["*" + lines[0], *(" " + line for line in lines[1:])] if lines else ["*"]


def _folded(cell: Cell, style: Style, width: int) -> list[str]:
    if isinstance(cell, FuzzyNumber):
        first, *rest = (half.strip() for half in inline.text_parts(cell, style))
        return [first, *(half if half.startswith("(") else " " + half for half in rest)]
    return wrapped(cell, style, width)
