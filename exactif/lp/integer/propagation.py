"""Tighter bounds on a node's integer columns. `safe_bounds.py` explains boxes and the margins."""

from __future__ import annotations

from array import array
from collections.abc import Iterable

import numpy
from flint import fmpq

from exactif.lp.certificate import Bounds, Duals, Farkas, Packed, Step
from exactif.lp.hints.relaxation import Array
from exactif.lp.integer.arrays import LARGEST, Arrays
from exactif.lp.integer.safe_bounds import ULP, DualBound

_WIDER = 1 + 8 * ULP
_ROUNDS = 6


class Propagator:
    """Tightens the bounds of integer columns, from single rows and from reduced costs."""

    def __init__(self, data: Arrays) -> None:
        self._width = width = data.width
        # Each finite side of a row is read as Σ a·x ≤ limit. Its least value is Σ |a|·box[near].
        limits = numpy.concatenate([data.upper[width:], -data.lower[width:]])
        sides = numpy.concatenate([data.rows, data.rows + len(data.numbers)])
        kept = limits[sides] < numpy.inf
        entries = numpy.concatenate([data.entries, -data.entries])[kept]
        columns = numpy.tile(data.columns, 2)[kept]
        self._sides, self._sizes = sides[kept], abs(entries)
        self._near = columns + width * (entries < 0)
        self._errors = (numpy.bincount(self._sides, minlength=len(limits)) + 8) * ULP
        self._limits = limits + self._errors * abs(limits)
        self._reasons = [Farkas({i: fmpq(y)}) for y in (-1, 1) for i in data.numbers.tolist()]
        self._is_integer = numpy.tile(data.is_integral[:width], 2)
        self._opposite = numpy.roll(numpy.arange(2 * width), width)
        self._known: dict[tuple[int, ...], Bounds] = {}
        """The same few steps recur all over a tree, so each is stored once."""

    def propagate(self, box: Array, steps: list[Step]) -> bool:
        """Tighten the box, and append the proof to `steps`. False if the node proves infeasible."""
        count = len(self._limits)
        for _ in range(_ROUNDS):
            terms = self._sizes * box[self._near]
            room = self._limits - numpy.bincount(self._sides, terms, count)
            room += self._errors * numpy.bincount(self._sides, abs(terms), count)
            if count and room[worst := room.argmin()] < 0:
                steps.append(self._reasons[worst])
                return False
            reaches = room[self._sides] / self._sizes * _WIDER
            found = (reaches < self._spans(box)[self._near]).nonzero()[0]
            if not found.size:
                break
            near = self._near[found]
            bounds = -box[near] - numpy.floor(reaches[found])
            steps += self._impose(box, self._sides[found], self._opposite[near], bounds)
            if (box[: self._width] + box[self._width :]).max() > 0:
                steps.append(Farkas({}))
                return False
        return True

    def fix(self, box: Array, found: DualBound, target: float, reason: Duals) -> Bounds | None:
        """Reduced-cost fixing: cut off values that cost more than `target`; return the step."""
        if found.value is None:
            return None
        reaches = max(target - float(found.value), 0.0) / found.rates * _WIDER
        near = ((found.rates > 0) & (reaches < self._spans(box))).nonzero()[0]
        bounds = -box[near] - numpy.floor(reaches[near])
        kept = abs(bounds) < LARGEST
        if not kept.any():
            return None
        positions, bounds = self._opposite[near[kept]], bounds[kept]
        box[positions] = bounds
        return self._step(reason, positions.tolist(), bounds.astype(int).tolist())

    def _impose(self, box: Array, sides: Array, positions: Array, bounds: Array) -> list[Bounds]:
        """Put the tighter of these bounds into the box. Return one step for each row side used."""
        by_side: dict[int, list[int]] = {}
        for side, k, bound in zip(sides.tolist(), positions.tolist(), bounds.tolist(), strict=True):
            if box[k] < bound and abs(bound) < LARGEST:
                box[k] = bound
                by_side.setdefault(side, []).extend((k, int(bound)))
        steps = []
        for side, changes in by_side.items():
            if (key := (side, *changes)) not in self._known:
                self._known[key] = self._step(self._reasons[side], changes[::2], changes[1::2])
            steps.append(self._known[key])
        return steps

    def _spans(self, box: Array) -> Array:
        """For each entry of the box its column's range, or 0 if the column is continuous."""
        return numpy.where(self._is_integer, -box - box[self._opposite], 0.0)

    def _step(
        self, reason: Duals | Farkas, positions: Iterable[int], bounds: Iterable[int]
    ) -> Bounds:
        lower, upper = (array("i"), array("q")), (array("i"), array("q"))
        for position, bound in zip(positions, bounds, strict=True):
            (columns, values), sign = (lower, 1) if position < self._width else (upper, -1)
            columns.append(position % self._width)
            values.append(sign * bound)
        return Bounds(reason, Packed(*lower, 1), Packed(*upper, 1))
