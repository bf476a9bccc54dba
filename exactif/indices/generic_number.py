"""The number that an index is derived for: its points, heights and sides, in SymPy."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, pairwise
from typing import Any

import sympy

from exactif.exact.assumptions import Assumptions
from exactif.exact.rationals import ONE, ZERO
from exactif.exact.scalars import public
from exactif.indices.signs import is_positive, plainly_positive
from exactif.indices.vocabulary import GENERIC, SIDES
from exactif.lazy import cached_property
from exactif.numbers.fuzzy_number import PointNumber
from exactif.numbers.graph import Flank
from exactif.numbers.levels import Levels, flanks_of
from exactif.numbers.polygonal import level_rules, shaped
from exactif.numbers.rules import Parameters, undecided


@dataclass(frozen=True)
class GenericNumber:
    """A number of any shape, with all that is known of its symbols."""

    number: PointNumber
    given: Assumptions

    @classmethod
    def of(cls, number: PointNumber) -> GenericNumber:
        return cls(number, Assumptions(number.assumptions))

    @classmethod
    def generic(
        cls,
        triangular: bool = False,
        normal: bool = False,
        nested: bool = True,
        levels: Levels = (),
    ) -> GenericNumber:
        """The number with the points a1, a2, ... and b1, b2, ...; a polygon if given `levels`.

        `triangular` gives it one peak instead of a core. `nested` assumes that each cut of 1 − ν
        at a corner contains that of μ.
        """
        size = len(levels) + 2
        mu, nu = (list(sympy.symbols(f"{x}1:{2 * size + 1 - triangular}")) for x in "ab")
        if triangular:
            mu[size - 1 : size] = nu[size - 1 : size] = [mu[size - 1]] * 2
        pairs = [*pairwise(mu), *pairwise(nu), *(nesting((*mu, *nu)) if nested else ())]
        facts = [
            sympy.Le(*pair, evaluate=False) for pair in dict.fromkeys(pairs) if len({*pair}) > 1
        ]
        w, u = (ONE, ZERO) if normal else GENERIC[8:]
        if not normal:
            facts += [sympy.Gt(w, 0, evaluate=False), sympy.Le(w, 1, evaluate=False)]
            facts += [sympy.Ge(u, 0, evaluate=False), sympy.Lt(u, 1, evaluate=False)]
        given = Assumptions(tuple(facts)) | undecided(level_rules(levels))
        return cls(shaped((*mu, *nu), levels, (w, u)), given)

    def assuming(self, given: Assumptions) -> GenericNumber:
        return replace(self, given=self.given | given)

    def collapsed(self) -> GenericNumber:
        """The number with every point at a1."""
        points = [self.parameters.a1] * len(self.number.points)
        return replace(self, number=self.number.with_points(points))

    def widened(self, margin: Any) -> GenericNumber:
        """The number with every point pushed outward by the margin."""
        points = self.number.points
        ways = [way for way in (-1, 1, -1, 1) for _ in range(len(points) // 4)]
        wider = self.number.with_points(x + margin * n for x, n in zip(points, ways, strict=True))
        return GenericNumber(wider, self.given | Assumptions((margin > 0,)))

    @cached_property
    def parameters(self) -> Parameters:
        """The number's parameters as SymPy values."""
        return Parameters._make(map(public, self.number.parameters))

    @property
    def has_a_point_support(self) -> bool:
        x = self.parameters
        return bool(x.a1 == x.a4 or x.b1 == x.b4)

    @cached_property
    def point_symbols(self) -> tuple[Any, ...]:
        """The symbols in the points, in the points' usual order from left to right."""
        left, right, outer_left, outer_right = map(public, flanks_of(tuple(self.number.points)))
        rising = chain.from_iterable(zip(outer_left, left, strict=True))
        falling = [*chain.from_iterable(zip(outer_right, right, strict=True))]
        points = (*rising, *reversed(falling))
        return tuple(dict.fromkeys(s for p in points for s in sorted(p.free_symbols, key=str)))

    @cached_property
    def flanks(self) -> dict[str, Flank]:
        """The four flanks, by the names that an index's definition gives them."""
        mu, nu = self.number.graphs
        return dict(zip(SIDES, (*mu, *nu), strict=True))

    def at_most(self, small: Any, large: Any) -> bool:
        """Whether `small <= large` is proved. Between plain symbols, only chains of facts count."""
        if small == large or small == -sympy.oo or large == sympy.oo:
            return True
        if small == sympy.oo or large == -sympy.oo:
            return False
        if small.is_Symbol and large.is_Symbol:
            return large in self._above(small, {small})
        gap = large - small
        return not plainly_positive(-gap, self.given) and is_positive(gap, self.given, or_zero=True)

    def _above(self, point: Any, seen: set[Any]) -> Iterator[Any]:
        for fact in self.given.facts:
            if getattr(fact, "lts", None) == point and fact.gts not in seen:
                seen.add(fact.gts)
                yield fact.gts
                yield from self._above(fact.gts, seen)


def nesting(points: Sequence[Any]) -> list[tuple[Any, Any]]:
    """The pairs that are in order when the cuts of 1 − ν contain those of μ."""
    half = len(points) // 2
    pairs = enumerate(zip(points[:half], points[half:], strict=True))
    return [(b, a) if k < half // 2 else (a, b) for k, (a, b) in pairs]
