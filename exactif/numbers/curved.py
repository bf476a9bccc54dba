"""IF numbers whose sides are not straight."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from flint import fmpq

from exactif.errors import InputError, warn
from exactif.exact.choices import compare
from exactif.exact.constants import constant_sign
from exactif.exact.scalars import Scalar, public
from exactif.lazy import dataclass
from exactif.numbers.fuzzy_number import PointNumber, Spelling
from exactif.numbers.if_number import IFNumber, if_number
from exactif.numbers.rules import Parameters

if TYPE_CHECKING:
    from exactif.numbers.graph import Graph
    from exactif.numbers.sides import Side

_GRID = 32


def four_sides(sides: object) -> tuple[Side, ...]:
    """The left and right sides of μ, then of 1 − ν, from one, two or four side functions."""
    given = sides if isinstance(sides, (list, tuple)) else [sides]
    if len(given) not in (1, 2, 4):
        raise InputError(
            f"give one side function, a left and a right, or all four; not {len(given)}"
        )
    from exactif.numbers.sides import Side

    return tuple(map(Side.of, given)) * (4 // len(given))


@dataclass(frozen=True, init=False, repr=False)
class CurvedNumber(PointNumber):
    """An IF number whose points are joined by side functions instead of straight lines.

    Where a side has no closed inverse, a cut holds `Inverse(side, r)`; `evalf` gives its digits.

    - `number`: The points and heights: an `IFNumber` or its text.
    - `sides`: Functions that rise from 0 at the foot, t = 0, to 1 at the shoulder, t = 1. One for
      all sides, a left and a right, or four: those of μ, then of 1 − ν. A number p means t^p.
    - `lenient`: Warn, instead of raising `InputError`, where μ + ν exceeds 1.

    >>> parabolic = CurvedNumber("(1, 2, 4)", "t^2")
    >>> parabolic.mu_cut()
    (sqrt(r) + 1, 4 - 2*sqrt(r))
    >>> parabolic.membership(3)
    1/4
    """

    number: IFNumber
    sides: tuple[Scalar, ...]

    def __init__(self, number: object, sides: object, *, lenient: bool = False) -> None:
        from exactif.numbers.sides import unproved_sides

        parsed = IFNumber.parse(number, lenient=lenient) if isinstance(number, str) else number
        shapes = four_sides(sides)
        vars(self).update(number=if_number(parsed), sides=tuple(x.function for x in shapes))
        self._check_hesitancy(lenient)
        for caveat in unproved_sides(shapes):
            warn(caveat)

    @property
    def parameters(self) -> Parameters:
        return self.number.exact

    @property
    def scalars(self) -> Sequence[Scalar]:
        return (*self.number.exact, *self._exponents)

    @property
    def points(self) -> Sequence[Scalar]:
        return self.number.points

    @property
    def straightened(self) -> IFNumber:
        return self.number

    @property
    def shapes(self) -> tuple[Side, ...]:
        from exactif.numbers.sides import Side

        return tuple(map(Side, self.sides))

    @property
    def graphs(self) -> tuple[Graph, Graph]:
        from exactif.numbers.graph import trapezoid_graphs

        return trapezoid_graphs(self.parameters, self.shapes)

    @property
    def assumptions(self) -> tuple[Any, ...]:
        return (*super().assumptions, *(x > 0 for x in self._exponents))

    def mapped(self, change: Callable[[Scalar], Scalar]) -> CurvedNumber:
        exponents = {x: public(change(x)) for x in self._exponents}
        sides = [side.xreplace(exponents) for side in self.sides]
        return curved(self.number.mapped(change), (x.function for x in four_sides(sides)))

    def subs(self, point: Mapping[Any, object] | None = None, /, **values: object) -> CurvedNumber:
        """With symbols set by `point` or the keywords `values`. It warns if μ + ν exceeds 1."""
        number = super().subs(point, **values)
        number._check_hesitancy(lenient=True)
        return number

    def with_points(self, points: Iterable[Scalar]) -> CurvedNumber:
        """The same sides and heights at other `points`, which are known to be in order."""
        return curved(self.number.with_points(points), self.sides)

    def spelling(self, by_location: bool | None = None) -> Spelling:
        return Spelling(*self.number.spelling()[:2], "curved", fewest_sides(self.sides))

    @property
    def _exponents(self) -> list[Any]:
        """The symbols in the sides, but for t."""
        return sorted({x for side in self.shapes for x in side.symbols}, key=str)

    def _check_hesitancy(self, lenient: bool) -> None:
        """Raise, or with `lenient` warn, if μ + ν exceeds 1 at a point of a grid along the sides.

        A symbolic number is not tested. Nor is one whose μ and ν have the same side functions and
        nested cores, since it is valid if its straight version is.
        """
        a1, a2, a3, a4, _, b2, b3, *_ = self.number.exact
        if self.free_symbols or (
            self.sides[:2] == self.sides[2:] and compare(b2, "<=", a2) and compare(a3, "<=", b3)
        ):
            return
        for foot, shoulder in ((a1, a2), (a4, a3)):
            for x in (foot + (shoulder - foot) * fmpq(n, _GRID) for n in range(1, _GRID + 1)):
                if constant_sign(self.hesitancy(x), proves_zero=None) == -1:
                    message = f"with these sides, membership plus non-membership exceeds 1 at {x}"
                    if not lenient:
                        raise InputError(f"{message}; --lenient accepts such data")
                    warn(message)
                    return

    def __repr__(self) -> str:
        sides = [str(side).replace("**", "^") for side in fewest_sides(self.sides)]
        return f"CurvedNumber({str(self.number)!r}, {sides})"


def curved(number: IFNumber, sides: Iterable[Scalar]) -> CurvedNumber:
    """The number with these four side functions, which the caller must have checked."""
    result = object.__new__(CurvedNumber)
    vars(result).update(number=number, sides=tuple(sides))
    return result


def fewest_sides(sides: Sequence[Scalar]) -> Sequence[Scalar]:
    """The shortest list that `four_sides` reads as these four."""
    return next(sides[:n] for n in (1, 2, 4) if list(sides[:n]) * (4 // n) == list(sides))
