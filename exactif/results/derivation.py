"""The result of deriving a ranking index's closed form from its definition."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, ClassVar

from exactif.exact.scalars import Scalar
from exactif.exact.settings import Settings
from exactif.exact.values import NO_VALUES, Values
from exactif.results.origin import Origin
from exactif.results.solution import Result
from exactif.status import Word


class Shape(Word):
    TRIANGULAR = "triangular"
    TRAPEZOIDAL = "trapezoidal"
    PENTAGONAL = "pentagonal"
    HEXAGONAL = "hexagonal"
    OCTAGONAL = "octagonal"

    @classmethod
    def named(cls, name: object) -> Shape:
        known = [each.value for each in cls]
        return cls(Settings({"shape": known[0]}, {"shape": name}).choice("shape", known))

    @property
    def has_peak(self) -> bool:
        return self in (Shape.TRIANGULAR, Shape.PENTAGONAL)

    @property
    def level_names(self) -> tuple[str, ...]:
        """The names of the levels at which a side of this shape bends."""
        if self is Shape.OCTAGONAL:
            return "h1", "h2"
        return ("h",) if self in (Shape.PENTAGONAL, Shape.HEXAGONAL) else ()


@dataclass(frozen=True, kw_only=True)
class Derivation(Result):
    """An index in closed form. Where it has several parts, each formula is a tuple of them."""

    ALWAYS_IN_JSON: ClassVar[tuple[str, ...]] = ("origin",)

    index: str
    formula: Any
    definition: Any
    shape: Shape
    generalized: bool
    """Whether the heights w and u are symbols, rather than 1 and 0."""
    linear: bool
    """Whether the formula is a constant plus a weighted sum of the points."""
    origin: Origin = Origin.RULE
    options: Values = NO_VALUES
    """The index's options that were given a value."""
    parts: tuple[str, ...] = ()
    sides: tuple[Scalar, ...] = ()
    """The four side functions of t, unless they are straight."""
    conditions: tuple[Any, ...] = ()
    """The conditions for the formula to hold, besides ordered points and non-zero denominators."""
    crisp: Any = None
    """The formula's limit at the crisp number a1, if the formula itself is 0/0 there."""
    levels: tuple[Scalar, ...] = ()
    """For a polygon, the membership levels at which its sides bend."""
