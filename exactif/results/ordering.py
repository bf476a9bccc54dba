"""The results of ranking fuzzy numbers: by one index, by several, or over an option's range."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import combinations
from typing import Any, ClassVar

from flint import fmpq

from exactif.exact.scalars import Scalar, public, scalar
from exactif.exact.values import NO_VALUES, Values
from exactif.lazy import cached_property, sympy
from exactif.numbers.curved import CurvedNumber
from exactif.numbers.fuzzy_number import PointNumber
from exactif.numbers.if_value import IFValue
from exactif.results.origin import DIGITS, Origin
from exactif.results.solution import Result
from exactif.results.stretch import Stretch


@dataclass(frozen=True, kw_only=True)
class Valued(Result):
    """Numbers, and the value of one index on each."""

    index: str
    exact_values: tuple[Any, ...] = field(metadata={"json": "values"}, repr=False)
    numbers: tuple[PointNumber | IFValue, ...] = field(repr=False)
    options: Values = NO_VALUES
    parts: tuple[str, ...] = ()
    """The names of the parts of each value, where there are several."""
    labels: tuple[str, ...] = field(default=(), repr=False)
    """The numbers' names; empty unless the user gave some."""
    sides: tuple[tuple[Scalar, ...], ...] = field(default=(), repr=False)
    """The side functions of each number, none for straight sides; empty if all are straight."""
    origin: Origin = Origin.RULE
    """The least certain way in which a value was found."""
    numerical: tuple[tuple[int, int], ...] = ()
    """The position and part of each value that comes from quadrature: a `Float` of 15 digits."""
    conditions: tuple[Any, ...] = ()
    """What the symbols must meet for the values to be right."""

    def __post_init__(self) -> None:
        if self.numerical or not _is_rational(self.exact_values[0]):
            inexact = set(self.numerical)
            rows = self.exact_values if self.parts else zip(self.exact_values)
            kept = [
                tuple(_kept(x, (i, part) in inexact) for part, x in enumerate(row))
                for i, row in enumerate(rows)
            ]
            object.__setattr__(self, "exact_values", tuple(x if self.parts else x[0] for x in kept))

    @cached_property
    def values(self) -> tuple[Any, ...]:
        """The index's SymPy value for each number in turn. The centroid's are pairs (x0, y0)."""
        return public(self.exact_values)

    def label(self, position: int) -> str:
        return (self.labels and self.labels[position]) or f"A{position + 1}"

    def by_label(self) -> dict[str, PointNumber | IFValue]:
        """The numbers by their labels; one with side functions comes as a `CurvedNumber`."""
        sides = self.sides or [()] * len(self.numbers)
        return {
            self.label(i): CurvedNumber(number, sides[i], lenient=True) if sides[i] else number
            for i, number in enumerate(self.numbers)
        }


def _is_rational(value: Any) -> bool:
    return type(value[0] if type(value) is tuple else value) is fmpq


def _kept(value: Any, numerical: bool) -> Any:
    """The value in the form that is stored, whether just computed or read back from JSON."""
    return sympy.Float(str(public(value).evalf(DIGITS)), DIGITS) if numerical else scalar(value)


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """The conditions under which the first of two numbers ranks below, with and above the other."""

    pair: tuple[int, int]
    below: Any
    tied: Any
    above: Any


@dataclass(frozen=True, kw_only=True)
class Ranking(Valued):
    order: tuple[tuple[int, ...], ...] | None
    """Positions from 0, the lowest first, ties together. None if it depends on the symbols."""
    comparisons: tuple[Comparison, ...] = ()
    """The comparison of every pair of numbers, if the order depends on the symbols."""

    @cached_property
    def places(self) -> tuple[int, ...]:
        """The place of each number, from 1 for the lowest. Ties share the first of their places."""
        places, place = [0] * len(self.numbers), 1
        for group in self.order or ():
            for position in group:
                places[position] = place
            place += len(group)
        return tuple(places) if self.order else ()


@dataclass(frozen=True, kw_only=True)
class Rankings(Result):
    """The same numbers under several indices. `rankings["yager"]` is one of them."""

    rankings: tuple[Ranking, ...]
    agree: bool | None
    """Whether all give one order; None if some order depends on the symbols."""

    def __getitem__(self, index: str) -> Ranking:
        return {ranking.index: ranking for ranking in self.rankings}[index]

    def disagreements(self) -> Iterator[tuple[int, int]]:
        """Each pair of positions that two of the indices compare differently."""
        places = {ranking.places for ranking in self.rankings if ranking.order}
        if len(places) > 1:
            for i, j in combinations(range(len(self.rankings[0].numbers)), 2):
                if len({(x[i] > x[j]) - (x[i] < x[j]) for x in places}) > 1:
                    yield i, j


@dataclass(frozen=True, kw_only=True)
class OrderPiece(Stretch):
    order: tuple[tuple[int, ...], ...] | None
    """The order on this interval; None where a formula fails, as where its integral diverges."""


@dataclass(frozen=True, kw_only=True)
class RankingSweep(Valued):
    """The values as functions of one option, and pieces that cover its range once, in order."""

    ALWAYS_IN_JSON: ClassVar[tuple[str, ...]] = ("breakpoints",)

    parameter: str
    pieces: tuple[OrderPiece, ...]
    breakpoints: tuple[Scalar, ...] = ()
    """The values of the option at which the order changes."""
