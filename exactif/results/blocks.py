"""The format-free pieces of a report. Methods keep their steps in these; renderers draw them."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Annotated, Any, TypeAlias

from exactif.exact.scalars import Scalar
from exactif.lazy import dataclass
from exactif.model.model import Model

Cell: TypeAlias = Annotated[Any, "cell"]
"""Inline content: text (a `str`, always escaped), a scalar, an IF number in either form, a SymPy
condition, a `Name`, `Operator` or `Interval`, None for nothing, or a tuple of cells in a row."""


@dataclass(frozen=True)
class Name:
    """The name of a variable or quantity, typeset as mathematics when it looks like it: x1, c_B."""

    name: str

    def __str__(self) -> str:
        return self.name


@dataclass(frozen=True)
class Operator:
    """One of `+ - = < > <= >= != ~ in ->`, with the spacing of mathematics. `~` is "about"."""

    operator: str


@dataclass(frozen=True)
class Interval:
    """An interval of numbers. An infinite end is None or SymPy's `oo`."""

    low: Scalar | None
    high: Scalar | None
    closed: tuple[bool, bool] = (True, True)


@dataclass(frozen=True)
class Heading:
    text: Cell
    minor: bool = False
    """Whether this is a subheading."""


@dataclass(frozen=True)
class Paragraph:
    text: Cell


@dataclass(frozen=True)
class Fact:
    """A labelled line, such as "Status: optimal"."""

    label: str
    value: Cell


@dataclass(frozen=True)
class Equation:
    """A displayed equation. A decimal is shown beside a long or irrational constant."""

    left: Cell
    right: Cell


@dataclass(frozen=True)
class Table:
    header: tuple[Cell, ...]
    rows: tuple[tuple[Cell, ...], ...]
    marked: tuple[tuple[int, int], ...] = ()
    """The (row, column) of each cell to mark, such as a pivot."""
    footer_rows: int = 0
    """How many rows at the bottom are set off by a horizontal line."""
    stub_columns: int = 1
    """How many columns at the left are repeated when a wide table is split."""


@dataclass(frozen=True)
class Listing:
    model: Model


Block: TypeAlias = Heading | Paragraph | Fact | Equation | Table | Listing


def listed(cells: Iterable[Cell], separator: Cell = ", ") -> tuple[Cell, ...]:
    """The cells joined into one cell, with the separator between them."""
    return tuple(part for cell in cells for part in (separator, cell))[1:]
