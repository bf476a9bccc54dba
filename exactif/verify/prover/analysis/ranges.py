"""The range over which one symbol may move, while the others stay, without leaving a region."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import product

from exactif.verify.prover.analysis.calculus import Limit, derivative
from exactif.verify.prover.analysis.region import NO_TERM, Region
from exactif.verify.prover.analysis.signs import (
    ANY,
    NEGATIVE,
    NONNEGATIVE,
    NONPOSITIVE,
    NONZERO,
    POSITIVE,
    Signs,
    above_zero,
    turned,
)
from exactif.verify.prover.analysis.terms import Term


def _conditions_on(region: Region, symbol: int) -> list[tuple[Term, Signs]]:
    """The conditions that hold the symbol, with each inequality as "> 0" or ">= 0"."""
    tower = region.tower
    return [
        (-term, turned(signs, -1)) if signs <= NONPOSITIVE else (term, signs)
        for term, signs in region.conditions.items()
        if symbol in tower.symbols(term)
    ]


def bounds(region: Region, symbol: int) -> list[tuple[Term, int]]:
    """The values at which a linear condition is tight, each with 1 for a lower bound, or -1."""
    found = []
    for term, signs in _conditions_on(region, symbol):
        if signs <= NONNEGATIVE and (linear := region.tower.linear_in(term, symbol)):
            slope, rest = linear
            if (way := region.signs(slope)) in (POSITIVE, NEGATIVE):
                found.append((-rest / slope, min(way)))
    return found


def obstacles(region: Region, side: Region, symbol: int, value: Term, way: int) -> Iterator[Term]:
    """The conditions that may fail as the symbol moves from a point of `side` to near the value.

    `side` is the part of the region in which the symbol is above the value, if `way` is 1, or
    below it. A linear condition holds all along if it holds, or just fails, at the far end. Any
    other must only gain by the move. The atoms stay defined as long as the conditions hold.
    """
    for term, signs in _conditions_on(region, symbol):
        if linear := region.tower.linear_in(term, symbol):
            there = side.signs(linear[0] * value + linear[1])
            own = side.signs(term) if signs == NONZERO else signs
            if there != {0} and not (len(own - {0}) == 1 and there <= own | {0}):
                yield term
        else:
            gain = side.signs(derivative(region, term, symbol).scaled(-way))
            if not (signs in (POSITIVE, NONNEGATIVE) and gain <= above_zero(strictly=0 in signs)):
                yield term


def at(region: Region, symbol: int, value: Term) -> Region | None:
    """A wider region, without the symbol, for the limit of a term as the symbol nears the value.

    It keeps the conditions on the other symbols, and what is known of the limits of the rest.
    """
    tower, conditions = region.tower, []
    for term, signs in region.conditions.items():
        if symbol not in tower.symbols(term):
            conditions.append((term, signs))
            continue
        with suppress(*NO_TERM):
            there = Limit(region, {symbol: value})(term)
            if (found := region.signs(there)) != ANY:
                conditions.append((there, found))
    return region.rebuilt(conditions, {})


def about(region: Region, symbols: frozenset[int]) -> Region | None:
    """A wider region, without those symbols not in `symbols` that are easy to eliminate.

    Otherwise m + n <= 1 would stop m short of 1 in a goal that has no n.
    """
    tower, conditions = region.tower, dict(region.conditions)
    for symbol in sorted(frozenset[int]().union(*map(tower.symbols, conditions)) - symbols):
        own = _conditions_on(Region(tower, conditions, {}), symbol)
        slopes = [(x := tower.linear_in(term, symbol)) and x[0].rational for term, _ in own]
        if not all(slopes) or not all(signs in (POSITIVE, NONNEGATIVE) for _, signs in own):
            continue
        sides: dict[bool, list[tuple[Term, Signs]]] = {True: [], False: []}
        for (term, signs), slope in zip(own, slopes, strict=True):
            assert slope
            sides[slope > 0].append((term.scaled(1 / abs(slope)), signs))
        if len(sides[True]) * len(sides[False]) > len(own) + 2:
            continue
        conditions = {x: signs for x, signs in conditions.items() if symbol not in tower.symbols(x)}
        for (low, first), (high, second) in product(sides[True], sides[False]):
            conditions[low + high] = first & second & conditions.get(low + high, ANY)
    if conditions == region.conditions:
        return region
    return region.rebuilt(conditions.items(), {})
