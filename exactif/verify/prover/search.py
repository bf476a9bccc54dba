"""Looks for points, the smaller the better. Nothing found here is trusted until it is evaluated."""

from __future__ import annotations

import math
import random
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice
from typing import Any

import sympy
from flint import fmpq

from exactif import watch
from exactif.exact import smt
from exactif.exact.enclosures import bounds
from exactif.exact.formulas import Formula, Relation, all_of, conjuncts, relation, symbols_of
from exactif.exact.rationals import ZERO, rational
from exactif.exact.scalars import Scalar, public
from exactif.verify.prover.argument import share_of_time
from exactif.verify.prover.points import Point, holds

_TIDYING_SECONDS = 3
_NEIGHBOURS = 12


def _size(value: Scalar) -> tuple[Any, ...]:
    if type(value) is not fmpq:
        return (math.inf,)
    height = int(max(abs(value.p), value.q))
    return height + (value < 0) + (value.q > 1), value.q, value < 0


_SMALL = sorted({fmpq(p, q) for p in range(-6, 7) for q in range(1, 6)}, key=_size)


class Search:
    """Points that meet `given`, with a value for each of the symbols."""

    def __init__(self, given: Formula, symbols: Sequence[Any]) -> None:
        self._given = given
        self._symbols = symbols
        self._random = random.Random(0)
        parts = [(part, symbols_of(part)) for part in conjuncts(given)]
        self._concerning = {x: all_of(p for p, used in parts if x in used) for x in symbols}

    def completed(self, values: Point) -> dict[Any, Scalar]:
        given = {x: public(values.get(x, ZERO)) for x in self._symbols}
        return {x: rational(value) if value.is_Rational else value for x, value in given.items()}

    def guesses(self, count: int) -> Iterator[Point]:
        """Points drawn without regard to `given`."""
        yield from (dict.fromkeys(self._symbols, value) for value in _SMALL[:3])
        for _ in range(count):
            yield {x: self._random.choice(_SMALL) for x in self._symbols}

    def near(self, found: Point) -> Iterator[Point]:
        """A point of z3's, then its neighbours: z3 may have made up the value of a power."""
        yield (point := self.completed(found))
        for symbol in self._symbols:
            for value in _SMALL[:_NEIGHBOURS]:
                yield {**point, symbol: value}

    def ends(self, point: Point) -> Iterator[Point]:
        """The point with one symbol at an end of its range, where a claim is likeliest to fail."""
        for part in conjuncts(self._given):
            if isinstance(part, Relation) and part.sign in ("<=", ">="):
                for symbol, end in ((part.left, part.right), (part.right, part.left)):
                    if symbol in point and end.is_number:
                        yield self.completed({**point, symbol: end})

    def walk(self, start: Point, count: int) -> Iterator[Point]:
        """Points reached by moving one symbol at a time, so that orders of points are kept."""
        point = dict(start)
        yield start
        for _ in range(count if self._symbols else 0):
            watch.checkpoint()
            for symbol in (*self._symbols, *reversed(self._symbols)):
                step = self._random.choice(_SMALL)
                is_near = self._random.random() < 0.5 and type(point[symbol]) is fmpq
                moved = {**point, symbol: point[symbol] + step if is_near else step}
                if holds(self._concerning[symbol], moved):
                    point = moved
            yield point

    def smallest(self, point: Point, wanted: Formula) -> Point:
        """A simpler point at which `given` and `wanted` still hold."""
        best = [point]
        with suppress(watch.TimeLimitError), share_of_time(1 / 2, _TIDYING_SECONDS):
            for tidy in (self._shrunk, self._made_rational, self._shrunk):
                best.extend(tidy(best[-1], wanted))
        return best[-1]

    def _shrunk(self, point: Point, wanted: Formula) -> Iterator[Point]:
        before = None
        while point is not before:
            before = point
            for symbol in self._symbols:
                for moved, affected in self._moves(point, symbol):
                    watch.checkpoint()
                    if holds(affected, moved) and holds(wanted, moved):
                        yield (point := moved)
                        break

    def _moves(self, point: Point, symbol: Any) -> Iterator[tuple[Point, Formula]]:
        """The symbol alone; then, since ordered points block each other, several at once."""
        old = point[symbol]
        for value in _simpler_than(old):
            yield {**point, symbol: value}, self._concerning[symbol]
        if set(map(type, point.values())) == {fmpq} and old != 0:
            together = [{x: new if y == old else y for x, y in point.items()} for new in _SMALL[:3]]
            for moved in (*together, {x: y - old for x, y in point.items()}):
                if _total(moved) < _total(point):
                    yield moved, self._given

    def _made_rational(self, point: Point, wanted: Formula) -> Iterator[Point]:
        """Ever simpler points, each with one symbol fixed.

        Where equations tie the symbols together, z3 moves the others along.
        """
        both = all_of((self._given, wanted))
        for symbol in self._symbols:
            for value in _simpler_than(point[symbol]) if _worst(point) > _size(_SMALL[-1]) else ():
                watch.checkpoint()
                found = smt.ask(all_of((both, relation(symbol, "=", value))), smt.QUICK).point
                moved = None if found is None else self.completed(found)
                if moved and _worst(moved) < _worst(point) and holds(both, moved):
                    yield (point := moved)
                    break


def _total(point: Point) -> Any:
    return sum(_size(value)[0] + (value != 0) for value in point.values())


def _worst(point: Point) -> tuple[Any, ...]:
    return max(map(_size, point.values()))


def _simpler_than(value: Scalar) -> list[fmpq]:
    """Small rationals, then the value's convergents."""
    ends = (value,) if type(value) is fmpq else bounds(value, 64) or (ZERO,)
    terms = sympy.continued_fraction_iterator(public(ends[0]))
    near = map(rational, sympy.continued_fraction_convergents(terms))
    candidates = dict.fromkeys((*_SMALL, *islice(near, 12)))
    return [x for x in candidates if _size(x) < _size(value)]
