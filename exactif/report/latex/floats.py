"""A result as one floating table, which is continued under its number if a page cannot hold it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby

from exactif.numbers.fuzzy_number import FuzzyNumber
from exactif.report.latex.cells import PAGE, Part, size
from exactif.report.latex.display import formula_rows
from exactif.report.latex_text import escape
from exactif.report.layout import name_and_value
from exactif.report.style import Style
from exactif.results.blocks import Block, Equation, Fact, Table

_PAGE_LINES = 42
_MOST_WAITING = 12
"""LaTeX stops when too many floats wait for a page, so they are flushed at this count."""


def tabulated(blocks: Sequence[Block], style: Style) -> Iterator[Block]:
    """The blocks, with each run of short named values as a table of two columns."""

    def is_row(block: Block) -> bool:
        if not isinstance(block, (Fact, Equation)):
            return False
        value = name_and_value(block)[1]
        is_short = size(value, style) <= PAGE and not formula_rows(value, style)
        return is_short or isinstance(value, FuzzyNumber)

    for are_rows, run in groupby(blocks, is_row):
        members = list(run)
        if are_rows and len(members) > 1:
            rows = (name_and_value(x) for x in members if isinstance(x, (Fact, Equation)))
            yield Table(("Quantity", "Value"), tuple(rows))
        else:
            yield from members


def floated(parts: Sequence[Part], style: Style) -> str:
    caption = escape(" ".join((style.caption or "").split()))
    label = f"\n\\label{{{style.label}}}" if style.label else ""
    floats = []
    for count, page in enumerate(_pages(parts, _PAGE_LINES - len(caption) // PAGE)):
        if count:
            head = f"\\addtocounter{{table}}{{-1}}\n\\caption[]{{{caption} (continued)}}"
        else:
            head = f"\\caption{{{caption}}}{label}"
        if count and count % _MOST_WAITING == 0:
            floats.append(r"\clearpage")
        body = "\n\n".join(part.latex for part in page)
        floats.append(f"\\begin{{table}}[htbp]\n{head}\n\\smallskip\n{body}\n\\end{{table}}")
    return "\n\n".join(floats)


def _pages(parts: Sequence[Part], room: float) -> Iterator[list[Part]]:
    """The parts in pages of at most this height, none of which ends with a heading."""
    page: list[Part] = []
    for part in parts:
        if sum(each.height for each in page) + part.height > room:
            end = max((k for k, each in enumerate(page, 1) if not each.is_heading), default=0)
            if end:
                yield page[:end]
                page = page[end:]
        page.append(part)
    yield page
