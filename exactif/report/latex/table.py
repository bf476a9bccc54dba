"""Tables in booktabs style that fit the page: folded, scaled a little, and only then split."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import ceil
from typing import NamedTuple

from exactif.numbers.fuzzy_number import FuzzyNumber
from exactif.report import inline
from exactif.report.latex import formulas
from exactif.report.latex.cells import PAGE, Part, running, shrunk, size
from exactif.report.layout import bands, grid_of, packed
from exactif.report.style import Style
from exactif.results.blocks import Cell, Table

_SMALL_PRINT = 104
"""The most characters across a table whose type, scaled to the page, is about a footnote's."""
_SCALED_PAGE = 128
"""The most characters across a table that is still legible once scaled to the page."""
_GAP = 3
_SHORT_HALF = 12
_TALLEST_BOX = 30
"""In lines. A box cannot break across pages, so a taller table takes several."""
_PROSE = 36
"""A column wider than this is set as paragraphs, unless it holds IF numbers."""


class _Entry(NamedTuple):
    latex: str
    width: int
    height: float = 1
    is_number: bool = False
    """Whether it is an IF number, which is folded and never set as a paragraph."""


_Grid = list[list[_Entry]]


def table_parts(table: Table, style: Style) -> list[Part]:
    """The table as one or more boxes; or, outside a float, as a longtable if it is long."""
    grid = _folded(grid_of(table, style), style)
    for i, j in table.marked:
        grid[i + 1][j] = grid[i + 1][j]._replace(latex=rf"\fbox{{{grid[i + 1][j].latex}}}")
    widths = _widths(grid)
    fits = _total(widths) <= PAGE
    if rooms := [None] * len(widths) if fits else _paragraph_widths(grid):
        return list(_boxes(grid, rooms, table.footer_rows, may_break=not style.floats))
    spaced = [min(width, _SCALED_PAGE) + _GAP for width in widths]
    return [
        box
        for band in bands(spaced, table.stub_columns, _SCALED_PAGE)
        for box in _boxes(
            [[row[j] for j in band] for row in grid],
            [PAGE - 0.5 if widths[j] > _SCALED_PAGE else None for j in band],
            table.footer_rows,
            may_break=False,
        )
    ]


def _total(widths: Sequence[int]) -> int:
    return sum(widths) + _GAP * len(widths)


def _widths(grid: _Grid) -> list[int]:
    return [max(entry.width for entry in column) for column in zip(*grid, strict=True)]


def _folded(cells: list[list[Cell]], style: Style) -> _Grid:
    """The entries, with IF numbers on as few lines as keep the table whole and easy to read."""
    whole = [[_entry(cell, style) for cell in row] for row in cells]
    if _total(_widths(whole)) <= PAGE or not any(x.is_number for row in whole for x in row):
        return whole

    def folded(count: int) -> _Grid:
        return [
            [
                _stacked(x, style, count) if old.is_number else old
                for x, old in zip(*row, strict=True)
            ]
            for row in zip(cells, whole, strict=True)
        ]

    halved = folded(1)
    if _total(_widths(halved)) <= _SMALL_PRINT:
        return halved
    quartered = folded(2)
    return quartered if _total(_widths(quartered)) <= _SCALED_PAGE else halved


def _entry(cell: Cell, style: Style) -> _Entry:
    if isinstance(cell, FuzzyNumber):
        return _Entry(f"${inline.math(cell, style)}$", size(cell, style), is_number=True)
    if getattr(cell, "free_symbols", None):
        formula = inline.math(cell, style)
        if formulas.is_tall(formula) and (width := formulas.width(formula)) <= _PROSE:
            return _Entry(rf"$\displaystyle {formula}$", width, 2.2)
    return _Entry(running(cell, style), size(cell, style))


def _stacked(number: Cell, style: Style, count: int) -> _Entry:
    """The number with each of its halves on at most `count` lines."""
    lines = []
    for half in inline.math_parts(number, style):
        is_short = count == 1 or formulas.width(half) <= _SHORT_HALF
        first, *others = [half] if is_short else formulas.bisected(formulas.entries(half))
        lines += [first, *(rf"\enspace {line}" for line in others)]
    width = max(map(formulas.width, lines))
    if len(lines) == 1:
        return _Entry(f"${lines[0]}$", width, is_number=True)
    body = r" \\[2pt] ".join(lines)
    return _Entry(
        rf"$\begin{{array}}{{@{{}}l@{{}}}}{body}\end{{array}}$", width, 1.25 * len(lines), True
    )


def _paragraph_widths(grid: _Grid) -> list[float | None]:
    """Widths that share the page among the wide columns; empty if too little is left."""
    widths = _widths(grid)
    wide = [
        j
        for j, width in enumerate(widths)
        if width > _PROSE // 2 and not any(row[j].is_number or row[j].height > 1 for row in grid)
    ]
    left = PAGE - _total([0 if j in wide else width for j, width in enumerate(widths)])
    if not wide or max(widths) <= _PROSE or left < 15 * len(wide):
        return []
    weights = {j: min(widths[j], 2 * _PROSE) for j in wide}
    # Fixed widths throughout, or longtable would need a second run to align its head.
    return [
        left * weights[j] / sum(weights.values()) if j in wide else x for j, x in enumerate(widths)
    ]


def _boxes(
    grid: _Grid, rooms: Sequence[float | None], footer_rows: int, may_break: bool
) -> Iterator[Part]:
    """The grid as boxes that fit a page. `rooms` has each paragraph column's width, else None."""
    columns = ["l" if x is None else rf"p{{{(x + 0.5) / PAGE:.3f}\linewidth}}" for x in rooms]
    heights = [0.3 + max(map(_height, row, rooms)) for row in grid]
    if may_break and (sum(heights) > _TALLEST_BOX or any(rooms)):
        yield Part(_environment("longtable", columns, grid, footer_rows), sum(heights))
        return
    is_scaled = not any(rooms) and _total(_widths(grid)) > PAGE
    tight = "\\setlength{\\tabcolsep}{4pt}\n" if is_scaled else ""
    for rows in packed(range(1, len(grid)), _TALLEST_BOX, heights.__getitem__):
        footer = footer_rows if len(grid) - 1 in rows else 0
        tabular = _environment("tabular", columns, [grid[i] for i in (0, *rows)], footer)
        box = f"\\begin{{center}}\n{tight}" + shrunk(f"%\n{tabular}") + "\n\\end{center}"
        yield Part(box, 2.5 + heights[0] + sum(heights[i] for i in rows))


def _height(entry: _Entry, room: float | None) -> float:
    return max(entry.height, ceil(entry.width / room) if room else 1)


def _environment(name: str, columns: list[str], grid: _Grid, footer_rows: int) -> str:
    def line(row: list[_Entry]) -> str:
        cells = (
            x.latex if kind == "l" else rf"\raggedright {x.latex}"
            for x, kind in zip(row, columns, strict=True)
        )
        return " & ".join(cells) + (r" \\" if columns[-1] == "l" else r" \tabularnewline")

    header, *rows = map(line, grid)
    is_folded = any(x.is_number and x.height > 1 for row in grid for x in row)
    gap = rf"\addlinespace[{8 if is_folded else 3}pt]"
    body = []
    for i, row in enumerate(rows):
        if i:
            body.append(r"\midrule" if i == len(rows) - footer_rows else gap)
        body.append(row)
    head = [r"\toprule", header, r"\midrule", *([r"\endhead"] if name == "longtable" else [])]
    opening = rf"\begin{{{name}}}{{{''.join(columns)}}}"
    return "\n".join([opening, *head, *body, r"\bottomrule", rf"\end{{{name}}}"])
