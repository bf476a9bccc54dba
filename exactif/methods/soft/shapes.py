"""Curved degrees: a side function applied to each straight ramp (Goli and Nehi's h1 to h4)."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from flint import fmpq

from exactif import seam
from exactif.errors import InputError, UndecidedError
from exactif.exact.constants import constant_sign
from exactif.exact.enclosures import bounds
from exactif.exact.scalars import Scalar, public, scalar
from exactif.methods.request import Request
from exactif.methods.soft.problem import Side
from exactif.numbers import sides as functions
from exactif.numbers.curved import four_sides
from exactif.results.blocks import Block, Cell, Heading, Name, Paragraph, Table

_POINTS_TESTED = 32


class Shapes:
    """The functions of `--set sides`. A ≥ inequality takes the left ones, and a ≤ the right."""

    def __init__(self, request: Request, sides: Iterable[Side]) -> None:
        given = request.option("sides")
        self._four = four_sides(seam.read_sides(given) if isinstance(given, str) else given)
        for each in dict.fromkeys(self._four):
            if each.symbols:
                raise InputError(f"the side {each} must be a function of t alone")
            if any(functions.unproved_sides([each])):
                raise InputError(f"the side {each} is not proved to increase, as a level must")
        self.sides = [side for side in sides if side.degrees.mu.end]
        """The soft inequalities whose tolerance p is above 0."""
        for side in self.sides:
            self._check_hesitancy(side)

    def of(self, side: Side) -> tuple[functions.Side, functions.Side]:
        """The functions that curve this inequality's μ and its 1 − ν."""
        return self._four[side.sign > 0], self._four[2 + (side.sign > 0)]

    def shared(self, of_mu: bool) -> functions.Side | None:
        """The function of every side's μ, or of its 1 − ν, if they all have the same."""
        used = {self.of(side)[not of_mu] for side in self.sides} or {functions.STRAIGHT}
        return used.pop() if len(used) == 1 else None

    def degrees(self, side: Side, shortfall: fmpq) -> tuple[Scalar, Scalar]:
        """The inequality's curved μ and 1 − ν at this shortfall."""
        (mu, not_nu), ramps = self.of(side), side.degrees
        return height(mu, ramps.mu.at(shortfall)), height(not_nu, ramps.not_nu.at(shortfall))

    def level(self, side: Side, shortfall: fmpq, weight: fmpq) -> Scalar:
        mu, not_nu = self.degrees(side, shortfall)
        return scalar((1 - weight) * mu + weight * not_nu)

    def ceiling(self, side: Side, shortfall: fmpq, weight: fmpq, bits: int) -> fmpq:
        """A rational just above the level."""
        mu, not_nu = (enclosed(degree, bits)[1] for degree in self.degrees(side, shortfall))
        return (1 - weight) * mu + weight * not_nu

    def shown(self, is_ordinary: bool) -> list[Block]:
        header: tuple[Cell, ...] = ("Row", Name("mu"), ("1 - ", Name("nu")))
        width = 2 if is_ordinary else 3
        rows = ((Name(x.name), *(each.function for each in self.of(x)))[:width] for x in self.sides)
        return [
            Heading("Curved degrees"),
            Paragraph("In each function, t is the degree that a straight side would give."),
            Table(header[:width], tuple(rows)),
        ]

    def _check_hesitancy(self, side: Side) -> None:
        """Refuse two functions that give μ > 1 − ν on a grid. One function for both cannot."""
        for k in range(1, _POINTS_TESTED) if len(set(self.of(side))) > 1 else ():
            mu, not_nu = self.degrees(side, side.degrees.mu.end * k / _POINTS_TESTED)
            if constant_sign(scalar(mu - not_nu), proves_zero=None) == 1:
                raise InputError(f"with these sides, mu + nu exceeds 1 for {side.name}")


@lru_cache(maxsize=4096)
def height(function: functions.Side, t: fmpq) -> Scalar:
    """The function's exact value; at its ends, plainly 0 or 1."""
    return t if t in (0, 1) else scalar(function.at(public(t)))


@lru_cache(maxsize=4096, typed=True)
def enclosed(value: Any, bits: int) -> tuple[fmpq, fmpq]:
    """Rationals below and above an exact constant."""
    if type(value) is fmpq:
        return value, value
    if not (ends := bounds(value, bits)):
        raise UndecidedError("a side function could not be evaluated")
    return ends


def wanted_gap(request: Request) -> fmpq:
    if not (gap := request.option("gap")):
        raise InputError("with curved sides, gap must be above 0")
    return gap


def bits_for(gap: fmpq) -> int:
    """A working precision that is well below the gap."""
    return 64 + 2 * int((1 / gap).ceil()).bit_length()
