"""The weights of the objectives, divided among the points that are best for them.

Every objective is maximised here. The best weighted sum is a convex function of the weights w.
The points found so far give a lower estimate of it: the least z with z ≥ w·y for each point y.
The pairs (w, z) on or above that estimate form a cone, which is kept by its corners (the double
description method). Once a linear programme has confirmed the estimate at every corner, convexity
makes it exact everywhere, so no point is missing.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from flint import fmpq

from exactif.exact.rationals import ONE, ZERO
from exactif.lp.regions.cone import Cone
from exactif.lp.vectors import whole_numbers

Weights = tuple[fmpq, ...]
Corner = tuple[int, ...]
"""The weights and then z, scaled to whole numbers."""


def weights_at(corner: Corner) -> Weights:
    """The corner's weights, scaled to sum to 1."""
    total = sum(corner[:-1])
    return tuple(fmpq(w, total) for w in corner[:-1])


class WeightSpace:
    """The cone of pairs (w, z), as its inequalities ("cuts") and its corners.

    Cuts are numbered as they come: first w ≥ 0 for each weight, then one for each point or
    direction.
    """

    def __init__(self, first: Sequence[fmpq]) -> None:
        size = len(first)
        units = [[ONE if j == k else ZERO for j in range(size)] for k in range(size)]
        every = (1 << size + 1) - 1
        self.corners = {_whole([*units[k], y]): every ^ (1 << k) for k, y in enumerate(first)}
        """For each corner, a bit for every cut that holds there with equality."""
        self.cuts = (*(_whole([*unit, ZERO]) for unit in units), _above(first, ONE))
        self._upwards, self._on_upwards = (*[0] * size, 1), every ^ (1 << size)

    def add(self, values: Sequence[fmpq], is_direction: bool = False) -> None:
        """Cut with z ≥ w·y for a point y, or with w·d ≤ 0 for a direction d that has no end."""
        rays = {**self.corners, self._upwards: self._on_upwards}
        cone = Cone(len(self._upwards), self.cuts, rays)
        cone = cone.cut(_above(values, ZERO if is_direction else ONE))
        self.cuts, self.corners = cone.forms, cone.rays
        self._on_upwards = self.corners.pop(self._upwards)

    def regions(self, cuts: Sequence[int]) -> dict[int, list[Weights]]:
        """The weights at the corners of each of `cuts`, unless another of `cuts` covers them."""
        on_cut: dict[int, set[Corner]] = {cut: set() for cut in cuts}
        for corner, tight in self.corners.items():
            for cut in filter(on_cut.__contains__, set_bits(tight)):
                on_cut[cut].add(corner)

        def is_needed(cut: int, own: set[Corner]) -> bool:
            rivals = filter(on_cut.__contains__, set_bits(self.corners[next(iter(own))]))
            return not any(own < on_cut[k] or (own == on_cut[k] and k < cut) for k in rivals)

        return {
            cut: sorted(map(weights_at, own), reverse=True)
            for cut, own in on_cut.items()
            if own and is_needed(cut, own)
        }


def weighs_all(corners: Sequence[Weights]) -> bool:
    """Whether the convex hull of these corners has a point at which every weight is above 0."""
    return bool(corners) and all(map(any, zip(*corners, strict=True)))


def set_bits(bits: int) -> Iterator[int]:
    while bits:
        yield (top := bits.bit_length() - 1)
        bits ^= 1 << top


def _whole(values: Sequence[fmpq]) -> tuple[int, ...]:
    return tuple(whole_numbers(values)[0])


def _above(values: Sequence[fmpq], height: fmpq) -> tuple[int, ...]:
    """The cut `height`·z ≥ w·`values`."""
    return _whole([*(-y for y in values), height])
