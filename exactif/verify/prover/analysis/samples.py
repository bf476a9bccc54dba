"""Points of a region in floating point. They steer the search for a proof, and prove nothing."""

from __future__ import annotations

import math
import random
from collections.abc import Mapping, Sequence

from exactif.verify.prover.analysis.signs import Signs
from exactif.verify.prover.analysis.terms import Term, Tower

_WANTED = 14
_MOVES_TO_ENTER = 300
_NOISE = 1e-9
"""A value this small beside the terms that add up to it may be zero."""


class Sample:
    def __init__(self, tower: Tower, values: Mapping[int, float]) -> None:
        self._tower = tower
        self.values = dict(values)
        """By the index of the symbol."""
        self._atoms: dict[int, float] = {}

    def sign(self, term: Term) -> int:
        """0 also where floating point cannot tell."""
        try:
            (above, size), (below, scale) = self._sum(term.above), self._sum(term.below)
        except (ArithmeticError, ValueError):
            return 0
        if not (abs(above) > _NOISE * size and abs(below) > _NOISE * scale):
            return 0
        return 1 if (above > 0) == (below > 0) else -1

    def value(self, term: Term) -> float:
        """The term's value at the sample.

        Raises `ArithmeticError` or `ValueError` where there is none.
        """
        return self._sum(term.above)[0] / self._sum(term.below)[0]

    def _sum(self, polynomial: Term) -> tuple[float, float]:
        total = size = 0.0
        atoms = self._atoms
        for value, powers in polynomial.rounded:
            for index, count in powers:
                value *= (atoms[index] if index in atoms else self._atom(index)) ** count
            total, size = total + value, size + abs(value)
        return total, size

    def _atom(self, index: int) -> float:
        kind, argument, degree = self._tower.atoms[index]
        if kind == "symbol":
            value = self.values.setdefault(index, self._tower.random.uniform(-1, 2))
        elif kind == "root":
            value = math.pow(self.value(argument), 1 / degree)
        else:
            value = math.pi if kind == "pi" else getattr(math, kind)(self.value(argument))
        self._atoms[index] = value
        return value

    def moved(self, symbol: int, chance: random.Random) -> Sample:
        values, draw = self.values, chance.random()
        if draw < 0.3:
            value = chance.random()
        else:
            start = (
                values[chance.choice(list(values))]
                if draw < 0.45 and values
                else values.get(symbol, 0)
            )
            value = start + chance.gauss(0, 10 ** chance.uniform(-1.7, 0.5))
        return Sample(self._tower, {**values, symbol: value})


def drawn(tower: Tower, conditions: Mapping[Term, Signs], near: Sequence[Sample]) -> list[Sample]:
    """Points strictly inside the conditions: those of `near` that are, and then a random walk.

    There are none if an equation is among the conditions, or if the walk finds no way in.
    """
    if any(signs <= {0} for signs in conditions.values()):
        return []

    def unmet(sample: Sample, terms: Sequence[Term]) -> list[Term]:
        return [term for term in terms if (sample.sign(term) or None) not in conditions[term]]

    chance, terms = tower.random, list(conditions)
    found = [sample for sample in near if not unmet(sample, terms)]
    concerning: dict[int, list[Term]] = {}
    for term in terms:
        for symbol in tower.symbols(term):
            concerning.setdefault(symbol, []).append(term)
    if not found:
        sample = chance.choice(near) if near else Sample(tower, {})
        failing = unmet(sample, terms)
        for _ in range(_MOVES_TO_ENTER):
            if not failing or not (symbols := sorted(tower.symbols(chance.choice(failing)))):
                break
            moved = sample.moved(chance.choice(symbols), chance)
            if len(now := unmet(moved, terms)) <= len(failing) or chance.random() < 0.03:
                sample, failing = moved, now
        if failing:
            return []
        found = [sample]
    while len(found) < _WANTED:
        sample = chance.choice(found[-2:])
        for symbol in 2 * list({**sample.values, **concerning}):
            moved = sample.moved(symbol, chance)
            if not unmet(moved, concerning.get(symbol, ())):
                sample = moved
        found.append(Sample(tower, sample.values))
    return found
