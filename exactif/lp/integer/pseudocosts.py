"""The choice of a branch by pseudocosts (Bénichou and others 1971). It affects only the speed."""

from __future__ import annotations

from typing import NamedTuple

_LEAST = 1e-6


class Rounding(NamedTuple):
    """How one side of a branch moves a variable from its value at the parent."""

    variable: int
    up: bool
    distance: float


class Pseudocosts:
    """What rounding each variable down or up has cost so far, per unit."""

    def __init__(self) -> None:
        # For each direction, a mean and a count: by variable, and over them all under None.
        self._down: dict[int | None, tuple[float, int]] = {None: (1.0, 0)}
        self._up: dict[int | None, tuple[float, int]] = {None: (1.0, 0)}

    def record(self, rounding: Rounding, loss: float) -> None:
        seen = self._up if rounding.up else self._down
        rate = min(max(loss, 0.0) / max(rounding.distance, _LEAST), 1e150)
        for key in rounding.variable, None:
            mean, count = seen.get(key, (0.0, 0))
            seen[key] = mean + (rate - mean) / (count + 1), count + 1

    def observations(self, k: int) -> int:
        """How often the variable has been rounded in its rarer direction."""
        return min(self._down.get(k, (0, 0))[1], self._up.get(k, (0, 0))[1])

    def score(self, k: int, part: float) -> float:
        """The expected merit of branching on a variable whose value has this fractional part."""
        down, up = self._down.get(k) or self._down[None], self._up.get(k) or self._up[None]
        return part * (1 - part) * merit(down[0], up[0])


def merit(down: float, up: float) -> float:
    """The score of a branch whose sides raise the cost by this much: their product."""
    return max(down, _LEAST) * max(up, _LEAST)
