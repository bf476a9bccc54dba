"""A programme restated so that a file of decimal numbers and plain names can hold it exactly."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple, TypeVar

from flint import fmpq, fmpz

from exactif.exact.rationals import ONE, ZERO, finite_decimal
from exactif.lp.program import Bound, LinearProgram
from exactif.lp.vectors import sparse

OBJECTIVE = "obj"
"""The objective's name, which no row is given."""


class Row(NamedTuple):
    name: str
    terms: Mapping[int, fmpq]
    low: Bound
    high: Bound

    @property
    def kind(self) -> str:
        """The row's type in MPS: L for at most, E for equal, G for at least or for a range."""
        return "L" if self.low is None else "E" if self.low == self.high else "G"

    @property
    def side(self) -> fmpq:
        return (self.high if self.low is None else self.low) or ZERO


class Column(NamedTuple):
    name: str
    cost: fmpq
    low: Bound
    high: Bound
    is_integer: bool = False


Named = TypeVar("Named", Row, Column)


def decimal(value: Bound) -> str:
    """The value as a finite decimal; empty for no bound."""
    text = "" if value is None else finite_decimal(value)
    assert text is not None, "only the numbers of a decimal form are written"
    return text


def decimal_form(
    program: LinearProgram, legal: Callable[[str], str], *, ranges: bool
) -> tuple[list[Column], list[Row]]:
    """The same optimum at the same points, with decimal data and legal, distinct names.

    A row is scaled. A bound such as x ≤ 1/3 becomes the row 3x ≤ 1. The objective cannot be scaled
    without changing the optimum, so it moves into a row that defines one more column. Its constant
    becomes a fixed column, since solvers refuse it, ignore it or disagree on its sign.
    """
    costs, constant, columns = program.costs, program.constant, []
    labels = _padded(program.row_names, len(program.rows), "c")
    rows = list(map(Row, labels, program.rows, program.row_lower, program.row_upper))
    is_moved = _scale([*costs, constant]) != 1 or not costs
    for j, name in enumerate(_padded(program.column_names, len(costs), "x")):
        low, high, is_integer = program.lower[j], program.upper[j], j in program.integers
        # GLPK refuses crossed bounds, and an integer column's fractional ones.
        is_crossed = low is not None and high is not None and low > high
        is_fractional = is_integer and any(x and x.q != 1 for x in (low, high))
        if is_crossed or is_fractional or _scale([low, high]) != 1:
            rows.append(Row(f"{name}_bounds", {j: ONE}, low, high))
            low, high = (
                low and fmpq(low.floor()),
                None if is_crossed else high and fmpq(high.ceil()),
            )
        columns.append(Column(name, ZERO if is_moved else costs[j], low, high, is_integer))
    if is_moved:
        rows.append(Row("objective", {**sparse(costs), len(costs): -ONE}, -constant, -constant))
        columns.append(Column("objective", ONE, None, None))
    elif constant:
        columns.append(Column("constant", constant, ONE, ONE))
    rows = [_scaled(part) for row in rows for part in _parts(row, ranges)]
    rows = rows or [Row("empty", {}, ZERO, None)]  # GLPK needs a row
    return _renamed(columns, legal, set()), _renamed(rows, legal, {OBJECTIVE})


def _padded(names: Sequence[str], count: int, letter: str) -> list[str]:
    return [names[k] if k < len(names) and names[k] else f"{letter}{k + 1}" for k in range(count)]


def _parts(row: Row, ranges: bool) -> list[Row]:
    """The row as the format can state it. One without bounds says nothing, and is left out."""
    if row.low is None or row.high is None:
        return [] if row.low is row.high else [row]
    if row.low == row.high or (ranges and row.low < row.high):
        return [row]
    return [row._replace(high=None), row._replace(name=f"{row.name}_upper", low=None)]


def _scale(values: Iterable[Bound]) -> fmpz:
    """The least positive integer that makes every value a finite decimal."""
    scale = fmpz(1)
    for value in values:
        if value:
            scale = scale.lcm(value.q)
    return scale // scale.gcd(fmpz(10) ** scale.bit_length())


def _scaled(row: Row) -> Row:
    scale = _scale([*row.terms.values(), row.low, row.high])
    terms = {j: a * scale for j, a in row.terms.items()}
    return Row(row.name, terms, row.low and row.low * scale, row.high and row.high * scale)


def _renamed(items: list[Named], legal: Callable[[str], str], used: set[str]) -> list[Named]:
    """Names that are already legal stay as they are, if they are the first of their spelling."""
    reserved = {item.name for item in items if legal(item.name) == item.name}
    result, counter = [], 1
    for item in items:
        stem = chosen = legal(item.name)
        while chosen in used or (chosen != item.name and chosen in reserved):
            counter += 1
            chosen = f"{stem[:200]}_{counter}"
        used.add(chosen)
        result.append(item._replace(name=chosen))
    return result
