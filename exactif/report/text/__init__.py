"""Plain text that fits the width. It adds only ASCII, so any console or pipe can take it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import partial

from exactif.model.model import Model
from exactif.report.deferred import Deferred, built
from exactif.report.layout import packed, sentence, with_gaps
from exactif.report.style import Style
from exactif.report.text.table import table_lines
from exactif.report.text.wrapping import spelled, wrapped
from exactif.results.blocks import Block, Equation, Fact, Heading, Listing, Paragraph

_LONGEST_WHOLE = 40_000
"""In characters, not counting spaces: some fifteen printed pages."""


def render(blocks: Iterable[Block], style: Style) -> str:
    return "\n".join(_all_lines(blocks, style))


def for_reading(outline: Sequence[Block | Deferred], style: Style) -> str:
    """The whole text if it is short enough to read, and otherwise a summary."""
    lines, length = [], 0
    for line in _all_lines(built(outline), style):
        lines.append(line)
        length += len(line) - line.count(" ")
        if length > _LONGEST_WHOLE:
            from exactif.report.text.summary import summary

            return render(summary(outline), style)
    return "\n".join(lines)


def _all_lines(blocks: Iterable[Block], style: Style) -> Iterator[str]:
    for block in with_gaps(blocks):
        yield from _lines(block, style) if block else [""]


def model_lines(model: Model, style: Style) -> Iterator[str]:
    """The model as an `.iflp` file states it."""
    from exactif.report import listing  # it loads the reader of models, which few answers need

    spell = partial(spelled, style=style)
    for statement in listing.statements(model, listing.quoted):
        opening = f"{statement.keyword or ' '} "
        for line in packed(statement.pieces, style.width - len(opening), lambda x: len(spell(x))):
            yield (opening + spell(tuple(line)).lstrip()).rstrip()
            opening = "    "


def _lines(block: Block, style: Style) -> list[str]:
    match block:
        case Heading() | Paragraph():
            return wrapped(block.text, style, style.width)
        case Fact() | Equation():
            indent = "  " if isinstance(block, Fact) else "    "
            return wrapped(sentence(block, style, " = "), style, style.width, indent)
        case Listing():
            return list(model_lines(block.model, style))
    return table_lines(block, style)
