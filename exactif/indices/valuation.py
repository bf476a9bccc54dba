"""The values of one index on many numbers, with what it took to find them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import chain
from operator import attrgetter
from typing import Any

from flint import fmpq

from exactif import watch
from exactif.errors import UndecidedError
from exactif.exact.assumptions import Assumptions
from exactif.exact.scalars import Scalar, scalar
from exactif.indices.closed_forms import NoValueError
from exactif.indices.index import Index
from exactif.numbers.fuzzy_number import PointNumber
from exactif.numbers.if_number import IFNumber
from exactif.results.origin import Origin

_BATCH = 10_000


@dataclass
class Valuation:
    columns: list[list[Scalar]] = field(default_factory=list)
    """For each part of the index, its value on each number. A numerical one is a `Float`."""
    conditions: dict[Any, None] = field(default_factory=dict)
    """What the symbols must meet for every value to be right, in order."""
    origins: set[Origin] = field(default_factory=set)
    numerical: set[tuple[int, int]] = field(default_factory=set)
    """The position of the number, and the part, of each numerical value."""


def valuation(index: Index, numbers: Sequence[PointNumber], given: Assumptions) -> Valuation:
    found = Valuation()
    rows: list[Any] = [getattr(number, "exact", None) for number in numbers]
    if not are_rational(numbers):
        rows = [row if row and row.is_rational else None for row in rows]
    for part, formula in enumerate(index.formulas):
        column: list[Scalar] = []
        for start in range(0, len(rows), _BATCH):
            watch.checkpoint(f"{index.name}: {start:,} of {len(rows):,} numbers")
            column += formula.rational_values(rows[start : start + _BATCH])
        missing = [i for i, value in enumerate(column) if value is None]
        if len(missing) < len(column):
            found.origins.add(formula.origin)
        for i in missing:
            watch.checkpoint(f"{index.name}: number {i + 1:,} of {len(rows):,}")
            column[i] = _derived(index, part, numbers, i, given, found)
        found.columns.append(column)
    return found


def are_rational(numbers: Sequence[PointNumber]) -> bool:
    """Whether all have rational points and straight sides."""
    if set(map(type, numbers)) != {IFNumber}:
        return False
    return set(map(type, chain.from_iterable(map(attrgetter("exact"), numbers)))) == {fmpq}


def _derived(
    index: Index,
    part: int,
    numbers: Sequence[PointNumber],
    i: int,
    given: Assumptions,
    found: Valuation,
) -> Scalar:
    if compiled := index.of_polygon(numbers[i], part):
        found.origins.add(compiled[1])
        return compiled[0]
    form = index.closed_form(numbers[i], given, part=part)
    found.conditions.update(dict.fromkeys(form.conditions))
    found.origins.add(form.origin)
    if form.origin is not Origin.NUMERICAL:
        return scalar(form.value)
    about = f"{index.name} of {numbers[i]}"
    if form.value.free_symbols:
        raise UndecidedError(f"{about} has no closed form, and quadrature needs values for symbols")
    found.numerical.add((i, part))
    try:
        from exactif.indices.integration.quadrature import approximated

        return approximated(form.value)
    except (NoValueError, UndecidedError) as error:
        raise type(error)(f"{about}: {error}") from None
