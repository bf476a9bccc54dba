"""Decisions about layout that the formats share."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeVar

from exactif.report.inline import with_decimal
from exactif.report.style import Style
from exactif.results.blocks import Block, Cell, Equation, Fact, Heading, Operator, Paragraph, Table

Item = TypeVar("Item")

_EQUALS = Operator("=")


def with_gaps(blocks: Iterable[Block], under_headings: bool = False) -> Iterator[Block | None]:
    """The blocks, with None for each gap. Facts and equations run on, and follow a heading."""
    previous = None
    for block in blocks:
        in_a_run = isinstance(block, (Fact, Equation)) and isinstance(previous, (Fact, Equation))
        if previous and not in_a_run and (under_headings or not isinstance(previous, Heading)):
            yield None
        yield block
        previous = block


def name_and_value(block: Fact | Equation) -> tuple[Cell, Cell]:
    return (block.label, block.value) if isinstance(block, Fact) else (block.left, block.right)


def sentence(block: Paragraph | Fact | Equation, style: Style, equals: Cell = _EQUALS) -> Cell:
    """The block as one line of text, with a decimal beside a value that needs one."""
    if isinstance(block, Fact):
        return (block.label, ": ", with_decimal(block.value, style))
    if isinstance(block, Equation):
        return (block.left, equals, with_decimal(block.right, style))
    return block.text


def grid_of(table: Table, style: Style) -> list[list[Cell]]:
    """The header and then the rows, with a decimal beside each value that needs one."""
    return [[with_decimal(x, style) for x in row] for row in (table.header, *table.rows)]


def packed(items: Iterable[Item], room: float, size: Callable[[Item], float]) -> list[list[Item]]:
    """The items in order, in as few groups as hold them. One that is too large stands alone.

    There is always a group, though it may be empty.

    >>> packed(["a", "bc", "defg", "h"], 3, len)
    [['a', 'bc'], ['defg'], ['h']]
    """
    groups: list[list[Item]] = [[]]
    used = 0.0
    for item in items:
        needed = size(item)
        if groups[-1] and used + needed > room:
            groups.append([])
            used = 0.0
        groups[-1].append(item)
        used += needed
    return groups


def bands(widths: Sequence[int], stub: int, room: int) -> list[list[int]]:
    """Split a table that is wider than `room` into narrower ones, each a list of its columns.

    Every band repeats the first `stub` columns, which name the rows, and holds at least one more.

    >>> bands([2, 5, 5, 5], stub=1, room=12)
    [[0, 1, 2], [0, 3]]
    """
    columns = range(len(widths))
    groups = packed(columns[stub:], room - sum(widths[:stub]), widths.__getitem__)
    return [[*columns[:stub], *group] for group in groups]
