"""Signs and comparisons of scalars under assumptions on their symbols."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from flint import fmpq

from exactif.errors import UndecidedError
from exactif.exact.choices import built, compare
from exactif.exact.rationals import sign_of
from exactif.exact.scalars import Scalar, are_rational, public, scalar
from exactif.lazy import dataclass, sympy

Item = TypeVar("Item")


@dataclass(frozen=True)
class Assumptions:
    """SymPy conditions that are taken to hold.

    >>> d = scalar("d")
    >>> Assumptions((d >= 0,)).maximum([d, 2 * d, scalar(1)])
    Max(1, 2*d)
    """

    facts: tuple[Any, ...] = ()

    def __or__(self, other: Assumptions) -> Assumptions:
        if not other.facts:
            return self
        return Assumptions(tuple(dict.fromkeys(self.facts + other.facts)))

    def contradictory(self) -> bool:
        """True only when the facts provably cannot all hold."""
        return bool(self.facts) and _contradictory(self.facts)

    def implies(self, claim: Any) -> bool:
        """True only when the claim provably follows. False does not refute it."""
        if claim in (True, False):
            return bool(claim)
        return claim in self.facts or _contradictory((*self.facts, sympy.Not(claim)))

    def at_most(self, small: Scalar, large: Scalar) -> bool:
        """Whether `small <= large` is proved."""
        if type(small) is fmpq and type(large) is fmpq:
            return small <= large
        return self.implies(compare(large - small, ">="))

    def sign(self, value: Scalar) -> int:
        """-1, 0 or 1; or an `UndecidedError` that names the missing assumption."""
        if type(value) is fmpq:
            return sign_of(value)
        for sign, relation in ((1, ">"), (-1, "<"), (0, "==")):
            if self.implies(compare(value, relation)):
                return sign
        raise UndecidedError(
            f"the sign of {value} is needed, and no assumption says whether {value} > 0"
        )

    def maximum(self, values: Iterable[Scalar]) -> Scalar:
        """The largest value; those that cannot be compared stay under `Max`."""
        return self._extreme(list(values), largest=True)

    def minimum(self, values: Iterable[Scalar]) -> Scalar:
        return self._extreme(list(values), largest=False)

    def settled(self, value: Scalar) -> Scalar:
        """The value with each `Max`, `Min` and `Abs` simplified as far as the facts decide it."""

        def decided(part: Any) -> Any:
            values = [part.args[0], -part.args[0]] if part.func is sympy.Abs else part.args
            best = self._extreme(list(map(scalar, values)), largest=part.func is not sympy.Min)
            is_open = part.func is sympy.Abs and getattr(best, "func", None) is sympy.Max
            return part if is_open else public(best)

        choices = (sympy.Max, sympy.Min, sympy.Abs)
        return scalar(public(value).replace(lambda part: part.func in choices, decided))

    def _extreme(self, values: list[Scalar], largest: bool) -> Scalar:
        if are_rational(values):
            return max(values) if largest else min(values)
        function, way = (sympy.Max, -1) if largest else (sympy.Min, 1)
        candidates = {
            part
            for value in map(public, values)
            for part in (value.args if value.func is function else (value,))
        }
        ordered = sorted(candidates, key=sympy.default_sort_key)
        return scalar(built(function, *unbeaten(ordered, lambda *pair: self.at_most(*pair[::way]))))


NO_ASSUMPTIONS = Assumptions()


def unbeaten(items: Iterable[Item], beats: Callable[[Item, Item], bool]) -> list[Item]:
    """The items that no other one beats. Of those that beat each other, the first is kept."""
    kept: list[Item] = []
    for item in items:
        if not any(beats(other, item) for other in kept):
            kept = [other for other in kept if not beats(item, other)] + [item]
    return kept


def _contradictory(conditions: tuple[Any, ...]) -> bool:
    from exactif.exact.smt import contradictory

    return contradictory(conditions)  # z3 loads only when asked
