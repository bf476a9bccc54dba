"""HTML with its mathematics in MathML, so that notebooks and browsers need no script for it."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from html import escape

from exactif.report import inline, listing
from exactif.report.layout import grid_of, sentence
from exactif.report.mathml import typeset
from exactif.report.style import Style
from exactif.report.text import model_lines
from exactif.results.blocks import Block, Cell, Equation, Fact, Heading, Listing, Paragraph, Table

STYLESHEET = """\
.exactif math { font-family: "Latin Modern Math", "STIX Two Math", "Cambria Math",
  "DejaVu Math TeX Gyre", math; font-size: 1.14em; padding: 0.12em 0 }
.exactif mtd { text-align: left; text-align: -webkit-left }
.exactif p { margin: 0.45em 0; overflow-x: auto; overflow-y: hidden; padding: 0.1em 0 }
.exactif h4, .exactif h5 { margin: 1.3em 0 0.4em; font-size: 1.05em }
.exactif h5 { font-size: 1em; font-style: italic }
.exactif .wide { overflow-x: auto; margin: 0.8em 0 }
.exactif table { border-collapse: collapse; border-block: 1.5px solid }
.exactif th, .exactif td { padding: 0.25em 0.7em; text-align: left }
.exactif thead { border-bottom: 1px solid }
.exactif .marked { outline: 2px solid; outline-offset: -2px }
.exactif .listing { border: 0 }
.exactif .listing td { padding: 0.1em 0.8em 0.1em 0; vertical-align: baseline }
.exactif .listing td:first-child { white-space: nowrap }
"""
"""What a whole page needs for the markup that is written with `Style(standalone=True)`."""

_PAGE = """\
<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>exactif</title>
<style>
body {{ font: 1rem/1.5 Georgia, serif; max-width: 60rem; margin: 2rem auto; padding: 0 1rem }}
{stylesheet}</style>
</head>
<body>
{body}
</body>
</html>"""
# A notebook has no stylesheet of ours, and sets cells to the right.
_LEFT = ' style="text-align: left"'
_MARKED = ' style="text-align: left; outline: 2px solid; outline-offset: -2px"'


def render(blocks: Sequence[Block], style: Style) -> str:
    body = "\n".join(['<div class="exactif">', *(element(x, style) for x in blocks), "</div>"])
    return _PAGE.format(stylesheet=STYLESHEET, body=body) if style.standalone else body


def element(block: Block, style: Style) -> str:
    """One block as a heading, a paragraph or a table."""
    match block:
        case Heading():
            tag = "h5" if block.minor else "h4"
            return f"<{tag}>{_inline(block.text, style)}</{tag}>"
        case Paragraph() | Fact() | Equation():
            return f"<p>{_inline(sentence(block, style), style)}</p>"
        case Listing():
            rows = tuple(
                (line.keyword, tuple(line.pieces)) for line in listing.statements(block.model)
            )
            return _table(Table((), rows), style, is_listing=True)
    return _table(block, style)


def for_word_processor(blocks: Sequence[Block], style: Style) -> str:
    """Ruled tables whose values are plain text, since not every word processor pastes MathML."""

    def cell(content: Cell, is_bold: bool) -> str:
        text = escape(inline.text(content, style))
        return f"<td><b>{text}</b></td>" if is_bold else f"<td>{text}</td>"

    def plain(block: Block) -> str:
        match block:
            case Heading():
                return f"<p><b>{escape(inline.text(block.text, style))}</b></p>"
            case Paragraph() | Fact() | Equation():
                return f"<p>{escape(inline.text(sentence(block, style), style))}</p>"
            case Listing():
                return f"<p>{'<br>'.join(map(escape, model_lines(block.model, style)))}</p>"
        rows = (
            "".join(cell(x, i < 0 or (i, j) in block.marked) for j, x in enumerate(row))
            for i, row in enumerate(grid_of(block, style), -1)
        )
        body = "".join(f"<tr>{row}</tr>" for row in rows if row)
        return f'<table border="1" cellspacing="0" cellpadding="4">{body}</table>'

    return "\n".join(map(plain, blocks))


def _inline(cell: Cell, style: Style, may_break: bool = True) -> str:
    return inline.mixed(cell, style, _prose, partial(typeset, may_break=may_break))


def _prose(text: str) -> str:
    if "$" in text or "\\" in text:  # a notebook's MathJax would take these for mathematics
        return f'<span class="tex2jax_ignore mathjax_ignore">{escape(text)}</span>'
    return escape(text)


def _table(table: Table, style: Style, is_listing: bool = False) -> str:
    """The table as HTML.

    A wide table scrolls, since broken formulas in narrow columns cannot be read.
    """
    ordinary, marked = ("", ' class="marked"') if style.standalone else (_LEFT, _MARKED)

    def row(tag: str, cells: Sequence[Cell], i: int) -> str:
        texts = (_inline(inline.with_decimal(cell, style), style, is_listing) for cell in cells)
        marks = (marked if (i, j) in table.marked else ordinary for j in range(len(cells)))
        tagged = (f"<{tag}{mark}>{text}</{tag}>" for mark, text in zip(marks, texts, strict=True))
        return f"<tr>{''.join(tagged)}</tr>"

    head = [f"<thead>{row('th', table.header, -1)}</thead>"] if table.header else []
    body = (row("td", cells, i) for i, cells in enumerate(table.rows))
    opening = '<div class="wide"><table' + ' class="listing"' * is_listing + ">"
    return "\n".join([opening, *head, "<tbody>", *body, "</tbody>", "</table></div>"])
