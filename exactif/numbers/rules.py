"""The rules that the points and heights of an IF number obey."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from flint import fmpq

from exactif.errors import InputError, warn
from exactif.exact.assumptions import NO_ASSUMPTIONS, Assumptions
from exactif.exact.choices import compare
from exactif.exact.rationals import ONE, ZERO, abridged
from exactif.exact.scalars import Scalar, are_rational, public, scalar


class Parameters(NamedTuple):
    """A trapezoid as exact scalars: points a of μ and b of ν, the greatest μ and the least ν."""

    a1: Scalar
    a2: Scalar
    a3: Scalar
    a4: Scalar
    b1: Scalar
    b2: Scalar
    b3: Scalar
    b4: Scalar
    w: Scalar
    u: Scalar

    @property
    def is_rational(self) -> bool:
        return are_rational(self)

    @property
    def location(self) -> Scalar:
        """The middle of the membership core."""
        return self.a2 if self.a2 is self.a3 else scalar((self.a2 + self.a3) / 2)

    @property
    def flanks(self) -> tuple[tuple[Scalar, Scalar], ...]:
        """The foot and shoulder of each side: left and right of μ, then of 1 − ν."""
        return (self.a1, self.a2), (self.a4, self.a3), (self.b1, self.b2), (self.b4, self.b3)


class Rule(NamedTuple):
    """The rule `small <= large`, or with `strict` `<`. `breach` is the message if it fails."""

    small: Scalar
    large: Scalar
    breach: str
    strict: bool = False
    lenient: bool = False
    """Whether lenient reading turns a breach into a warning, as some published data needs."""

    def condition(self) -> Any:
        small, large = self.small, self.large
        if type(small) is fmpq and type(large) is fmpq:
            return small < large if self.strict else small <= large
        gap = public(large - small).expand()
        sides = (0, gap) if gap.is_number else (small, large)
        return compare(sides[0], "<" if self.strict else "<=", sides[1])

    @property
    def is_broken(self) -> bool:
        return _truth(self.condition()) is False


def _truth(condition: Any) -> bool | None:
    return bool(condition) if condition in (True, False) else None


_HEIGHT = "the height w must be above 0 and at most 1"
_FLOOR = "the lowest non-membership u must be at least 0 and below 1"
SUPPORT = "the non-membership support does not contain the membership support"
_CORE = "membership plus non-membership exceeds 1 at an end of the membership core"


def of_order(mu: Sequence[Scalar], nu: Sequence[Scalar]) -> Iterator[Rule]:
    for name, points in (("membership", mu), ("non-membership", nu)):
        for small, large in pairwise(points):
            yield Rule(small, large, f"the {name} points are out of order")


def of_heights(w: Scalar, u: Scalar) -> Iterator[Rule]:
    yield Rule(ZERO, w, _HEIGHT, strict=True)
    yield Rule(w, ONE, _HEIGHT)
    yield Rule(ZERO, u, _FLOOR)
    yield Rule(u, ONE, _FLOOR, strict=True)
    yield Rule(w + u, ONE, "w + u exceeds 1", lenient=True)


def of_trapezoid(parameters: Parameters) -> Iterator[Rule]:
    a1, a2, a3, a4, b1, b2, b3, b4, w, u = parameters
    yield from of_order(parameters[:4], parameters[4:8])
    yield from of_heights(w, u)
    yield Rule(b1, a1, SUPPORT, lenient=True)
    yield Rule(a4, b4, SUPPORT, lenient=True)
    if parameters.is_rational:
        # Where 1 - ν reaches w. That is enough, and lets a low number have the narrower ν core.
        reach = min(ONE, w / (1 - u))
        b2, b3 = b1 + (b2 - b1) * reach, b4 - (b4 - b3) * reach
    yield Rule(b2, a2, _CORE, lenient=True)
    yield Rule(a3, b3, _CORE, lenient=True)


def _plainly_valid(parameters: Parameters) -> bool:
    """A fast test for tables of 100,000 numbers. True means valid; False needs the full rules."""
    a1, a2, a3, a4, b1, b2, b3, b4, w, u = parameters
    return (
        parameters.is_rational
        and b1 <= a1 <= a2 <= a3 <= a4 <= b4
        and b1 <= b2 <= a2
        and a3 <= b3 <= b4
        and ZERO < w <= ONE - u <= ONE
    )


def check(parameters: Parameters, lenient: bool) -> None:
    if not _plainly_valid(parameters):
        enforce(of_trapezoid(parameters), lenient)


def enforce(rules: Iterable[Rule], lenient: bool) -> None:
    """Raise for a broken rule, or warn where `lenient` allows it."""
    forgiven: dict[str, str] = {}
    seen = []
    for rule in rules:
        seen.append(rule)
        if not rule.is_broken:
            continue
        small, large = abridged(str(rule.small)), abridged(str(rule.large))
        message = rule.breach if rule.strict else f"{rule.breach} ({small} > {large})"
        if not rule.lenient:
            raise InputError(message)
        if not lenient:
            raise InputError(f"{message}; --lenient accepts such data")
        forgiven.setdefault(rule.breach, message)
    if undecided(seen).contradictory():
        raise InputError("no values of the symbols put these points in order with valid heights")
    for message in forgiven.values():
        warn(message)


def assumed(parameters: Parameters) -> Assumptions:
    """The conditions on the symbols that put the points in order and make the heights valid."""
    return NO_ASSUMPTIONS if parameters.is_rational else undecided(of_trapezoid(parameters))


def undecided(rules: Iterable[Rule]) -> Assumptions:
    """The rules whose truth depends on symbols."""
    conditions = (rule.condition() for rule in rules)
    return Assumptions(tuple(dict.fromkeys(c for c in conditions if _truth(c) is None)))
