"""A tableau entry's fuzziness, kept as its sources: the model's numbers that it came from.

Every operation takes the maximum of its operands' fuzziness, so an entry's fuzziness is the maximum
over the data that it was computed from. That set is held as the bits of an integer: pivoting costs
one `|` per entry, whatever the shapes and symbols, and functions are worked out only when shown.
"""

from __future__ import annotations

import operator
from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple

from flint import fmpq

from exactif.exact.assumptions import NO_ASSUMPTIONS, Assumptions
from exactif.exact.rationals import ONE, ZERO
from exactif.exact.scalars import Scalar, scalar
from exactif.lazy import cached_property
from exactif.lp.vectors import integer_multiple
from exactif.model.parts import Coefficient
from exactif.numbers.arithmetic import joint_heights
from exactif.numbers.fuzziness import NO_LINE, Fuzziness, Line
from exactif.numbers.if_number import IFNumber
from exactif.numbers.location_form import LocationForm
from exactif.numbers.rules import Parameters, assumed


class Entry(NamedTuple):
    location: fmpq
    sources: int = 0

    @property
    def is_crisp_zero(self) -> bool:
        return not self.sources and not self.location

    def negated(self) -> Entry:
        return Entry(-self.location, self.sources)

    def plus(self, other: Entry) -> Entry:
        return Entry(self.location + other.location, self.sources | other.sources)


CRISP_ZERO = Entry(ZERO)
CRISP_ONE = Entry(ONE)


class Sources:
    """The model's fuzzy numbers, one bit each. Pass them all to `entry` before calling `form`."""

    def __init__(self) -> None:
        self._numbers: list[Parameters] = []
        self._locations: list[fmpq] = []
        self._forms: dict[int, tuple[tuple[Fuzziness, ...], Scalar, Scalar]] = {}

    def entry(self, value: Coefficient) -> Entry:
        if not isinstance(value, IFNumber):
            return Entry(value)
        self._numbers.append(value.exact)
        self._locations.append(value.exact.location)
        return Entry(self._locations[-1], 1 << (len(self._numbers) - 1))

    def form(self, entry: Entry) -> LocationForm:
        sources = entry.sources
        if not sources:
            return LocationForm(entry.location)
        if sources not in self._forms:
            heights = [pair for index, pair in self._low_heights if sources >> index & 1]
            fuzziness = tuple(side.maximum(sources, self.assumptions) for side in self._sides)
            w, u = joint_heights(heights) if heights else (ONE, ZERO)
            self._forms[sources] = fuzziness, w, u
        return LocationForm(entry.location, *self._forms[sources])

    @cached_property
    def assumptions(self) -> Assumptions:
        """What the order of the numbers' points says about their symbols."""
        return reduce(
            operator.or_, (assumed(self._numbers[i]) for i in self._symbolic), NO_ASSUMPTIONS
        )

    @cached_property
    def _symbolic(self) -> list[int]:
        return [i for i, x in enumerate(self._numbers) if not x.is_rational]

    @cached_property
    def _sides(self) -> list[_Side]:
        a1, a2, a3, a4, b1, b2, b3, b4, _, _ = zip(*self._numbers, strict=True)

        def gaps(highs: Sequence[Scalar], lows: Sequence[Scalar]) -> list[Scalar]:
            differences = list(map(operator.sub, highs, lows))
            for i in self._symbolic:
                differences[i] = scalar(differences[i])
            return differences

        middle = self._locations
        return [
            _Side(gaps(middle, a1), gaps(middle, a2)),
            _Side(gaps(a4, middle), gaps(a3, middle)),
            _Side(gaps(middle, b1), gaps(middle, b2)),
            _Side(gaps(b4, middle), gaps(b3, middle)),
        ]

    @cached_property
    def _low_heights(self) -> list[tuple[int, tuple[fmpq, fmpq]]]:
        return [(i, (x.w, x.u)) for i, x in enumerate(self._numbers) if x.w != ONE or x.u != ZERO]


class _Side:
    """One of the four fuzziness functions, for all the numbers."""

    def __init__(self, supports: list[Scalar], cores: list[Scalar]) -> None:
        self._supports, self._cores = supports, cores
        rational = [i for i, x in enumerate(supports) if type(x) is type(cores[i]) is fmpq]
        self._symbolic = set(range(len(supports))).difference(rational)
        sizes, _ = integer_multiple([supports[i] for i in rational])  # integers sort faster
        size = dict(zip(rational, map(int, sizes), strict=True))
        self._widest_first = sorted(size, key=size.__getitem__, reverse=True)
        self._widest_core = max([cores[i] for i in rational if cores[i]], default=ZERO)

    def maximum(self, sources: int, given: Assumptions) -> Fuzziness:
        found = [i for i in self._symbolic if sources >> i & 1]
        for i in self._widest_first:
            if sources >> i & 1:
                found.append(i)
                if self._cores[i] == self._widest_core:
                    break  # no narrower line can rise above this one; triangles stop at once
        lines = [NO_LINE, *(Line(self._supports[i], self._cores[i]) for i in found)]
        return Fuzziness.maximum(lines, given)
