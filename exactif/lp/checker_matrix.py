"""The checker's two matrix products. The solver does not use them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import repeat
from typing import TypeVar

from flint import fmpq, fmpq_mat, fmpz

from exactif.lp.certificate import Sparse

_ZERO = fmpq(0)
_ONE = fmpq(1)

Scaled = TypeVar("Scaled", fmpq, fmpq | None)


class Matrix:
    """Rows, to be multiplied by a point or by multipliers.

    A vector of long fractions is first multiplied by their common denominator, so that its sums
    need no gcds. Each product is therefore returned with that positive scale.
    """

    def __init__(self, rows: Sequence[Sparse], width: int) -> None:
        self._rows, self._width = rows, width
        self._dense = None
        if 2 * sum(map(len, rows)) > len(rows) * width > 30:
            entries = [list(map(row.get, range(width), repeat(_ZERO))) for row in rows]
            self._dense = fmpq_mat(entries)

    def times(self, point: Sequence[fmpq]) -> tuple[list[fmpq], fmpq]:
        """The value of each row, and the scale."""
        scale = _common_denominator(point)
        point = scaled(point, scale)
        if self._dense is not None:
            return (self._dense * fmpq_mat(self._width, 1, point)).entries(), scale
        used = [value or None for value in point]
        products = []
        for row in self._rows:
            total = _ZERO
            for j in row:
                if (value := used[j]) is not None:
                    total = row[j] * value if total is _ZERO else total + row[j] * value
            products.append(total)
        return products, scale

    def subtracted(self, costs: Sequence[fmpq], multipliers: Sparse) -> tuple[list[fmpq], fmpq]:
        """For multipliers y: the list `costs − y·rows` followed by y, and the scale."""
        scale = _common_denominator(multipliers.values())
        rest = scaled(costs, scale)
        weights = [_ZERO] * len(self._rows)
        for i, multiplier in multipliers.items():
            weights[i] = multiplier if scale is _ONE else multiplier * scale
        if self._dense is not None:
            taken = fmpq_mat(1, len(weights), weights) * self._dense
            return (fmpq_mat(1, self._width, rest) - taken).entries() + weights, scale
        for i in multipliers:
            weight = weights[i]
            for j, coefficient in self._rows[i].items():
                rest[j] -= coefficient * weight
        return rest + weights, scale


def scaled(values: Iterable[Scaled], scale: fmpq) -> list[Scaled]:
    return list(values) if scale is _ONE else [value and value * scale for value in values]


def _common_denominator(values: Iterable[fmpq]) -> fmpq:
    """The values' common denominator, or 1 if it would not pay. Any positive scale is sound."""
    values = list(filter(None, values))
    longest = max(map(fmpq.height_bits, values), default=0)
    if longest < 60:
        return _ONE
    scale = fmpz(1)
    for denominator in map(fmpq.denom, values):
        if scale % denominator:
            scale = scale.lcm(denominator)
            if scale.bit_length() > 32 * longest:
                return _ONE
    return fmpq(scale)
