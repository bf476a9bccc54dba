"""The location and fuzziness form of an IF number, and its arithmetic (Prabakaran and Ganesan)."""

from __future__ import annotations

import operator
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from exactif import seam
from exactif.errors import InputError
from exactif.exact.constants import known_sign
from exactif.exact.rationals import ONE, ZERO
from exactif.exact.scalars import (
    LEVEL,
    Scalar,
    is_scalar,
    named_point,
    scalar,
    substitute,
    symbol_names,
)
from exactif.exact.values import scalar_field, stored
from exactif.lazy import dataclass
from exactif.numbers.arithmetic import joint_heights
from exactif.numbers.fuzziness import NO_FUZZINESS, Fuzziness, Line
from exactif.numbers.fuzzy_number import FuzzyNumber, Spelling
from exactif.numbers.if_number import IFNumber, if_number
from exactif.numbers.rules import Parameters

if TYPE_CHECKING:
    from exactif.numbers.graph import Graph

_WAYS = (-1, 1, -1, 1)
"""Where each fuzziness function lies from the location: left or right."""
_ON_LOCATIONS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}


def _is_zero(value: Scalar) -> bool:
    return not symbol_names(value) and known_sign(value) == 0


@dataclass(frozen=True, repr=False)
class LocationForm(FuzzyNumber):
    """A location, and the left and right fuzziness functions of μ and of ν.

    Under the operators, locations use ordinary arithmetic and each fuzziness function is the
    pointwise maximum of the operands'. The level r runs from the support, at 0, to the core, at 1.
    Make one with `of`, `parse` or `from_spreads`.

    - `location`: The middle of the membership core.
    - `fuzziness`: How far each side lies from the location: left and right of μ, then of ν.
    - `w`: The greatest membership.
    - `u`: The least non-membership.

    >>> b, a = LocationForm.parse("(11,12,13; 11,12,14)"), LocationForm.parse("(3.5,4,4.1; 3,4,5)")
    >>> print(b / a)
    (3, 1 - r, 1 - r; 3, 1 - r, 2 - 2r)
    >>> print((b / a).at(0))
    (2, 3, 4; 2, 3, 5)
    """

    location: Scalar = scalar_field()
    fuzziness: tuple[Fuzziness, ...] = (NO_FUZZINESS,) * 4
    w: Scalar = scalar_field(ONE)
    u: Scalar = scalar_field(ZERO)

    @classmethod
    def of(cls, value: object) -> LocationForm:
        """The form of `value`: an IF number in either form, its text, or a crisp value."""
        if isinstance(value, LocationForm):
            return value
        x = if_number(value).exact
        middle = x.location
        lines = (
            Line(*(scalar(way * (end - middle)) for end in ends))
            for ends, way in zip(x.flanks, _WAYS, strict=True)
        )
        return cls(middle, tuple(Fuzziness((line,)) for line in lines), x.w, x.u)

    @classmethod
    def from_spreads(
        cls, location: object, spreads: Sequence[object], w: object = ONE, u: object = ZERO
    ) -> LocationForm:
        """The form at `location`, with `spreads` giving the four functions as expressions in r.

        `w` is the greatest membership, and `u` the least non-membership.
        """
        return cls(scalar(location), tuple(map(Fuzziness.parse, spreads)), scalar(w), scalar(u))

    @classmethod
    def parse(cls, text: str, *, lenient: bool = False) -> LocationForm:
        """Read `text` in any spelling. `lenient` only warns where μ + ν exceeds 1."""
        return cls.of(seam.read_number(text, lenient))

    @property
    def exact_location(self) -> Scalar:
        return stored(self, "location")

    @property
    def exact_heights(self) -> tuple[Scalar, Scalar]:
        return stored(self, "w"), stored(self, "u")

    @property
    def mu_spreads(self) -> tuple[Scalar, ...]:
        """The left and right fuzziness functions of the membership, as expressions in r."""
        return tuple(side.expression() for side in self.fuzziness[:2])

    @property
    def nu_spreads(self) -> tuple[Scalar, ...]:
        """The left and right fuzziness functions of the non-membership."""
        return tuple(side.expression() for side in self.fuzziness[2:])

    @property
    def is_crisp(self) -> bool:
        return self.fuzziness == (NO_FUZZINESS,) * 4 and self.exact_heights == (ONE, ZERO)

    @property
    def has_straight_sides(self) -> bool:
        """Whether no fuzziness function bends, so that `to_number` can convert it."""
        return all(len(side.lines) == 1 for side in self.fuzziness)

    @property
    def free_symbols(self) -> frozenset[Any]:
        """The SymPy symbols in it. They include the level r, unless every side is vertical."""
        return super().free_symbols.union(
            *(side.as_maximum().free_symbols for side in self.fuzziness)
        )

    @property
    def parameters(self) -> Parameters:
        return self.at(ZERO).exact

    @property
    def scalars(self) -> Sequence[Scalar]:
        ends = (scalar(end) for side in self.fuzziness for line in side.lines for end in line)
        return (self.exact_location, *ends, *self.exact_heights)

    @property
    def graphs(self) -> tuple[Graph, Graph]:
        from exactif.numbers.graph import Slope, broken_line, graphs_of

        def slopes(side: Fuzziness, way: int) -> list[Slope]:
            levels = side.levels()
            return broken_line([self.location + way * side.at(r) for r in levels], levels)

        return graphs_of(self.parameters, list(map(slopes, self.fuzziness, _WAYS)))

    def mapped(self, change: Callable[[Scalar], Scalar]) -> LocationForm:
        sides = (Fuzziness.maximum(Line(*map(change, x)) for x in f.lines) for f in self.fuzziness)
        heights = map(change, self.exact_heights)
        return LocationForm(change(self.exact_location), tuple(sides), *heights)

    def spelling(self, by_location: bool | None = None) -> Spelling:
        has_no_r = all(x.support == x.core for side in self.fuzziness for x in side.lines)
        if self.has_straight_sides and (by_location is False or has_no_r):
            return self.to_number().spelling()
        location, spreads = self.exact_location, [side.as_maximum() for side in self.fuzziness]
        return Spelling([location, *spreads[:2]], [location, *spreads[2:]])

    def json_fields(self) -> dict[str, Any]:
        w, u = self.exact_heights
        heights = {} if w == 1 and u == 0 else {"w": w, "u": u}
        spreads = {"mu_spreads": self.mu_spreads, "nu_spreads": self.nu_spreads}
        return {"location": self.exact_location, **spreads, **heights}

    def at(self, r: object) -> IFNumber:
        """The number whose supports are the cuts at the level `r`, as papers tabulate it."""
        level = scalar(r)
        if not symbol_names(level) and -1 in map(known_sign, (level, 1 - level)):
            raise InputError(f"the level r lies in [0, 1], not at {level}")
        middle, points = self.exact_location, []
        for left, right in (self.fuzziness[:2], self.fuzziness[2:]):
            points += [middle - left.at(level), middle - left.at(ONE)]
            points += [middle + right.at(ONE), middle + right.at(level)]
        return IFNumber._unchecked(Parameters._make((*map(scalar, points), *self.exact_heights)))

    def to_number(self) -> IFNumber:
        """The same number as a triangle or trapezoid, if no fuzziness function bends."""
        if not self.has_straight_sides:
            raise InputError(
                "a fuzziness function bends, so this is not a trapezoid; at(r) gives its cuts"
            )
        return self.at(ZERO)

    def subs(
        self, point: Mapping[Any, object] | None = None, /, **values: object
    ) -> LocationForm | IFNumber:
        """The form with symbols set, by the mapping `point` or the keywords `values`.

        With a value for r, the result is the number at that level.
        """
        given = named_point(point, values)
        location, w, u = (substitute(x, given) for x in (self.exact_location, *self.exact_heights))
        form = LocationForm(location, tuple(side.subs(given) for side in self.fuzziness), w, u)
        return form.at(given[LEVEL]) if LEVEL in given else form

    def _operand(self, other: object) -> LocationForm | None:
        if isinstance(other, IFNumber):
            raise TypeError(
                "the two arithmetics do not mix: convert with location_form() or to_number()"
            )
        is_taken = isinstance(other, LocationForm) or is_scalar(other)
        return LocationForm.of(other) if is_taken else None

    def _combined(self, x: LocationForm, sign: str, y: LocationForm) -> LocationForm:
        if sign == "/" and _is_zero(y.exact_location):
            raise InputError("the divisor's location is zero")
        return LocationForm(
            scalar(_ON_LOCATIONS[sign](x.exact_location, y.exact_location)),
            tuple(map(operator.or_, x.fuzziness, y.fuzziness)),
            *joint_heights([x.exact_heights, y.exact_heights]),
        )

    def __neg__(self) -> LocationForm:
        return 0 - self
