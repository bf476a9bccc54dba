"""An integer tableau over one denominator (Edmonds 1967), each row packed into a single integer.

A pivot is linear in the rows and its divisions are exact, so it can work on the packed integers:
a row costs four calls to GMP, however many entries it has. Only results need to fit their slots.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from math import prod
from operator import mul
from typing import Any

from flint import fmpz

_SHORT_ROW = 128
"""Up to this many bytes in a row, Python's own integers are quicker than GMP's."""


def slot_bytes(rows: Sequence[Sequence[int]], width: int) -> int:
    """The bytes that an entry, or a column's sum, can ever need: Hadamard's bound on the minors."""
    squares = sorted([sum(map(mul, row, row)) or 1 for row in rows], reverse=True)
    return ((prod(squares[:width]) * len(rows) ** 2).bit_length() + 1) // 16 + 1


class PackedMatrix:
    """The numerators of a tableau. The denominator is always positive."""

    def __init__(self, rows: Sequence[Sequence[int]], width: int, size: int) -> None:
        self.denominator = 1
        self._size, self._width = size, width
        self._integer: Callable[[int], Any] = int if size * width <= _SHORT_ROW else fmpz
        self._half = 1 << (8 * size - 1)
        # With half added to every slot, none is negative, and so none borrows from the next.
        self._bias = self._biased([0] * width)
        self._rows = [self._biased(row) - self._bias for row in rows]

    def column(self, s: int) -> list[int]:
        half, mask = self._half, 2 * self._half - 1
        if s == 0:
            window = self._integer(mask)
            return [(int(row & window) + half & mask) - half for row in self._rows]
        # The bit below the slot tells whether the slots before it have borrowed from it.
        shift, window, offset = 8 * self._size * s - 1, self._integer(2 * mask + 1), 2 * half + 1
        return [(int(row >> shift & window) + offset >> 1 & mask) - half for row in self._rows]

    def row(self, r: int) -> list[int]:
        return self._unpacked(self._rows[r])

    def signed_sum(self, signs: Iterable[tuple[int, int]]) -> list[int]:
        """The sum of some rows, each times 1 or −1."""
        return self._unpacked(sum([self._rows[r] * sign for r, sign in signs]))

    def pivot(self, r: int, s: int, column: Sequence[int]) -> None:
        pivot, old = column[r], self._integer(self.denominator)
        sign, new = (1 if pivot > 0 else -1), self._integer(abs(pivot))
        unit = self._integer(1) << 8 * self._size * s
        # With this in its slot s, the same update also gives the pivot's own column.
        across = (self._rows[r] - old * unit) * sign
        self._rows = [
            (row * new - across * entry if entry else row * new) // old
            for row, entry in zip(self._rows, column, strict=True)
        ]
        self._rows[r] = new * unit - across
        self.denominator = abs(pivot)

    def _biased(self, entries: Sequence[int]) -> Any:
        size, half = self._size, self._half
        data = b"".join([(half + x).to_bytes(size, "little") for x in entries])
        return self._integer(int.from_bytes(data, "little"))

    def _unpacked(self, row: Any) -> list[int]:
        size, half, read = self._size, self._half, int.from_bytes
        data = int(row + self._bias).to_bytes(size * self._width, "little")
        return [read(data[at : at + size], "little") - half for at in range(0, len(data), size)]
