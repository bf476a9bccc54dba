"""From the tolerances of a soft inequality to its degrees (Goli and Nehi 2016, Section 3.1).

Every degree is a function of the shortfall: how far the left side is from its target, on the wrong
side. That makes ≲ and ≳ the same case.
"""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from enum import Enum
from itertools import pairwise
from typing import NamedTuple

from flint import fmpq

from exactif.errors import InputError
from exactif.exact.rationals import ONE, ZERO, abridged

Tolerances = Mapping[str, fmpq]


class Ramp(NamedTuple):
    """A degree that is 1 up to the shortfall `start`, and falls in a line to 0 at `end`."""

    start: fmpq
    end: fmpq

    def at(self, shortfall: fmpq) -> fmpq:
        start, end = self
        if shortfall <= start:
            return ONE
        return ZERO if shortfall >= end else (end - shortfall) / (end - start)


class Approach(Enum):
    """How non-membership is read. Each value names the tolerances that it takes besides p."""

    ORDINARY = ""
    OPTIMISTIC = "q"
    PESSIMISTIC = "r"
    MIXED = "sw"

    def __str__(self) -> str:
        return self.name.lower()

    @property
    def keys(self) -> str:
        return "p" + self.value


_INTUITIONISTIC = {str(approach): approach for approach in Approach if approach.value}
_OWN_KEYS = [(approach, approach.value) for approach in _INTUITIONISTIC.values()]


class Degrees(NamedTuple):
    """The membership μ of a soft inequality, and 1 − ν, which is never below it."""

    approach: Approach
    mu: Ramp
    not_nu: Ramp

    def level(self, shortfall: fmpq, weight: fmpq) -> fmpq:
        """Yager's μ + λπ, where λ is the weight of the hesitancy π."""
        mu = self.mu.at(shortfall)
        return mu + weight * (self.not_nu.at(shortfall) - mu)


HARD = Degrees(Approach.ORDINARY, Ramp(ZERO, ZERO), Ramp(ZERO, ZERO))
"""The degrees with p = 0, in every approach: 1 where the inequality holds, and else 0."""


def is_hard(given: Tolerances) -> bool:
    return not given or given.get("p") == 0


def approach_named(name: str | None) -> Approach | None:
    """The IF approach of this name. No name gives None, which lets the tolerances imply it."""
    return _INTUITIONISTIC[name] if name else None


def require_some_approach(given: Tolerances) -> None:
    """Raise the last approach's error, unless the tolerances can be read in an IF approach."""
    if given.get("p") == 0:
        return
    *others, last = _offered_approaches(given)
    for approach in others:
        with suppress(InputError):
            degrees(given, approach)
            return
    degrees(given, last)


def _offered_approaches(given: Tolerances) -> list[Approach]:
    """The IF approaches that the tolerances point to; there must be one at least."""
    offered = [each for each, keys in _OWN_KEYS if not given.keys().isdisjoint(keys)]
    if not offered:
        wanted = "q (optimistic), r (pessimistic), or s and w (mixed)"
        opening = "has p alone, and needs" if "p" in given else "needs the tolerance p, and"
        raise InputError(f"{opening} {wanted}")
    return offered


def degrees(given: Tolerances, approach: Approach | None) -> Degrees:
    """The degrees in the approach, or in the one that the tolerances imply.

    An error's message starts with its verb; the caller puts the row's name in front.

    >>> degrees({"p": fmpq(3), "s": fmpq(2), "w": fmpq(3)}, None).not_nu
    Ramp(start=2, end=5)
    """
    if given.get("p") == 0:
        return HARD
    approach = approach or _implied(given)
    keys = approach.keys
    if missing := [key for key in keys if key not in given]:
        purpose = f" for the {approach} approach" if approach.value else ""
        noun = "tolerances" if len(missing) > 1 else "tolerance"
        raise InputError(f"needs the {noun} {' and '.join(missing)}{purpose}")
    for key in keys:
        if type(given[key]) is not fmpq:
            raise InputError(f"needs a rational tolerance {key}, without a parameter")
        _require(given[key] > ZERO, f"{key} > 0", given, key)
    return Degrees(approach, Ramp(ZERO, given["p"]), _not_rejected(given, approach))


def _implied(given: Tolerances) -> Approach:
    first, *others = offered = _offered_approaches(given)
    if others:
        names = " or ".join(map(str, offered))
        raise InputError(f"has the tolerances of several approaches; set approach to {names}")
    return first


def _not_rejected(given: Tolerances, approach: Approach) -> Ramp:
    p = given["p"]
    if approach is Approach.OPTIMISTIC:
        return Ramp(ZERO, p + given["q"])
    if approach is Approach.PESSIMISTIC:
        _require(given["r"] < p, "0 < r < p", given, "pr")
        return Ramp(p - given["r"], p)
    if approach is Approach.MIXED:
        s, w = given["s"], given["w"]
        _require(s < w < s + p, "s < w < s + p", given, "psw")
        return Ramp(p + s - w, p + s)
    return Ramp(ZERO, p)


def _require(holds: bool, rule: str, given: Tolerances, keys: str) -> None:
    if not holds:
        values = ", ".join(f"{key}={abridged(str(given[key]))}" for key in keys)
        raise InputError(f"needs {rule}, but has {values}")


class Line(NamedTuple):
    """From the level `start` on, the shortfall may be `most − rate × level`."""

    start: fmpq
    most: fmpq
    rate: fmpq


class Curve:
    """The shortfall that a soft inequality may have at each level: the inverse of μ + λπ.

    It is a falling chain of lines. Where the rate grows, it is the least of them, which linear rows
    can say. Where the rate drops it has a bend, and no one linear programme holds on both sides.
    """

    def __init__(self, degrees: Degrees, weight: fmpq) -> None:
        self.lines: list[Line] = []
        for (low, far), (high, near) in pairwise(_corners(degrees, weight)):
            if low == high:  # a repeated corner, or a flat part, which only 0 and 1 can have
                continue
            rate = (far - near) / (high - low)
            if not self.lines or rate != self.lines[-1].rate:
                self.lines.append(Line(low, far + rate * low, rate))
        self.bends = [b.start for a, b in pairwise(self.lines) if b.rate < a.rate]

    @property
    def reach(self) -> fmpq:
        """The shortfall at which the level falls to 0."""
        return self.lines[0].most

    def between(self, low: fmpq, high: fmpq) -> list[Line]:
        """The lines from the last bend up to `high`, for two levels with no bend between them.

        The least of them is the curve from that bend on, and below the curve before it.
        """
        bend = max((level for level in self.bends if level <= low), default=ZERO)
        return [line for line in self.lines if bend <= line.start < high]


def _corners(degrees: Degrees, weight: fmpq) -> list[tuple[fmpq, fmpq]]:
    """The (level, shortfall) of each corner. Every approach has them in this order."""
    _, mu, not_nu = degrees
    inner = [(degrees.level(shortfall, weight), shortfall) for shortfall in (mu.end, not_nu.start)]
    return [(ZERO, not_nu.end), *inner, (ONE, mu.start)]
