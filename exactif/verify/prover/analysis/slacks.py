"""Signs of polynomials in ordered points: with b = a + d for a <= b, all terms may be positive."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import islice, product
from typing import Any

import sympy

from exactif.exact.scalars import public
from exactif.verify.prover.analysis.display import expression
from exactif.verify.prover.analysis.signs import ANY, NONNEGATIVE, POSITIVE, Signs, turned
from exactif.verify.prover.analysis.terms import Term, TooLargeError, Tower
from exactif.verify.prover.steps import listed

_MOST_CHOICES = 2_000
_LONGEST_TO_SHOW = 12


class Slacks:
    """A linear change of symbols, after which some stand for slacks of the linear conditions."""

    def __init__(self, tower: Tower, conditions: Mapping[Term, Signs]) -> None:
        self._tower = tower
        self._conditions = {x: signs for x, signs in conditions.items() if tower.is_algebraic(x)}
        self._changes: list[tuple[int, Term]] = []
        self._slacks: dict[int, Term] = {}
        """What each symbol that is a slack stands for."""
        for term, signs in self._conditions.items():
            for way in (1, -1):
                if term.degree == 1 and turned(signs, way) <= NONNEGATIVE:
                    self._take(term.scaled(way))
                    break

    def _take(self, condition: Term) -> None:
        """Make the slack a symbol, in place of a free one or of a slack at least as large."""
        slack = self._changed(condition)
        slopes = {powers[0][0]: c for c, powers in slack.monomials if powers}
        free = [index for index in slopes if index not in self._slacks]
        rising = [powers for c, powers in slack.monomials if c > 0]
        if free or (len(rising) == 1 and rising[0]):
            index = free[0] if free else rising[0][0][0]
            symbol = self._tower.generators[index]
            rest = slack - symbol.scaled(slopes[index])
            self._changes.append((index, (symbol - rest).scaled(1 / slopes[index])))
            self._slacks[index] = condition

    def _changed(self, polynomial: Term) -> Term:
        tower = self._tower
        for index, value in self._changes:
            if index in polynomial.atoms and value != tower.generators[index]:
                groups = tower.collected(polynomial, [index]).items()
                polynomial = tower.total(x * value ** dict(key).get(index, 0) for key, x in groups)
        return polynomial

    def signs(self, polynomial: Term) -> Signs:
        try:
            found = self._one_signed(polynomial)
            if found is None:
                return ANY
            way, supports = found
            choices = list(islice(product(*self._positive_supports()), _MOST_CHOICES + 1))
        except TooLargeError:
            return ANY
        is_strict = len(choices) <= _MOST_CHOICES and all(
            any(support <= frozenset[int]().union(*choice) for support in supports)
            for choice in choices
        )
        return turned(POSITIVE if is_strict else NONNEGATIVE, way)

    def expansion(self, polynomial: Term) -> Any:
        """Words for the polynomial in the slacks; none if that is too long to read."""
        tower, terms = self._tower, self._changed(polynomial).monomials
        if len(terms) > _LONGEST_TO_SHOW:
            return ""
        products = []
        for coefficient, powers in terms:
            factors = [
                expression(tower, self._slacks.get(x, tower.generators[x])) ** n for x, n in powers
            ]
            number = [] if coefficient == 1 else [public(coefficient)]
            products.append(sympy.Mul(*number, *factors, evaluate=False))
        return " ", expression(tower, polynomial), " is the sum of ", listed(products), "."

    def _one_signed(self, polynomial: Term) -> tuple[int, set[frozenset[int]]] | None:
        """The sign that all terms share if none is zero, and the symbols of each term."""
        terms = self._changed(polynomial).monomials
        is_signed = all(x in self._slacks or n % 2 == 0 for _, powers in terms for x, n in powers)
        if not is_signed or len({c > 0 for c, _ in terms}) != 1:
            return None
        supports = {frozenset(x for x, _ in powers) for _, powers in terms}
        return 1 if terms[0][0] > 0 else -1, supports

    def _positive_supports(self) -> Iterator[set[frozenset[int]]]:
        """The symbols of each term, for each condition that is not zero and has terms of one sign.

        At every point, some term of such a condition has no symbol that is zero.
        """
        for term, signs in self._conditions.items():
            if 0 not in signs and (found := self._one_signed(term)):
                yield found[1]
