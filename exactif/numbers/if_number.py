"""The intuitionistic fuzzy number."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any

from exactif import seam
from exactif.errors import InputError
from exactif.exact.rationals import ONE, ZERO
from exactif.exact.scalars import Scalar, is_scalar, scalar
from exactif.numbers import arithmetic, rules
from exactif.numbers.fuzzy_number import Origin, PointNumber, Spelling  # old pickles name Origin
from exactif.numbers.rules import Parameters

if TYPE_CHECKING:
    import exactif
    from exactif.numbers.graph import Graph

_LONGEST_ORIGIN = 60


def origin_of(left: PointNumber, sign: str, right: PointNumber) -> Origin | None:
    if left.is_rational and right.is_rational:
        return None
    steps = 1 + sum(each.origin.steps for each in (left, right) if each.origin)
    return Origin(left, sign, right, steps) if steps <= _LONGEST_ORIGIN else None


class IFNumber(PointNumber):
    """A triangular or trapezoidal IF number, with rational or symbolic points and heights.

    The operators are the standard arithmetic; `location_form()` leads to the other one. A value may
    be a Python or SymPy number, a SymPy expression or text, and a float means its shortest decimal.

    - `mu`: The three or four membership points, from left to right.
    - `nu`: The non-membership points. Those of `mu` if left out.
    - `w`: The greatest membership, above 0 and at most 1.
    - `u`: The least non-membership. 1 − w if left out, so that `mu` alone gives ν = 1 − μ.
    - `lenient`: Warn, instead of raising `InputError`, where μ + ν exceeds 1.

    >>> cost = IFNumber((4, 5, 6), (4, 5, 6.1))
    >>> print(cost - 2 * cost)
    (-8, -5, -2; -41/5, -5, -19/10)
    >>> cost.mu_cut()
    (r + 4, 6 - r)
    """

    __slots__ = ("_origin", "exact")
    exact: Parameters

    def __init__(
        self,
        mu: Iterable[object],
        nu: Iterable[object] | None = None,
        w: object = ONE,
        u: object = None,
        *,
        lenient: bool = False,
    ) -> None:
        members = _points(mu)
        others = members if nu is None else _points(nu)
        if len(members) == len(others) == 3 and members[1] != others[1]:
            raise InputError(
                f"the two triangles must have the same peak, not {members[1]} and {others[1]}"
            )
        height = scalar(w)
        floor = scalar(1 - height if u is None else u)
        parameters = Parameters._make((*_four(members), *_four(others), height, floor))
        rules.check(parameters, lenient)
        object.__setattr__(self, "exact", parameters)

    @classmethod
    def crisp(cls, value: object) -> IFNumber:
        """The number with every point at `value`."""
        return cls._unchecked(Parameters._make((scalar(value),) * 8 + (ONE, ZERO)))

    @classmethod
    def parse(cls, text: str, *, lenient: bool = False) -> IFNumber:
        """Read `text`, such as `(4,5,6; 4,5,6.1)` or `<(4,5,6); 0.7, 0.2>`.

        With `lenient`, μ + ν above 1 is only warned of.
        """
        return if_number(seam.read_number(text, lenient))

    @classmethod
    def _unchecked(cls, parameters: Parameters, origin: Origin | None = None) -> IFNumber:
        """A number from parameters that are known to be valid. Stored pickles name this method."""
        number = object.__new__(cls)
        object.__setattr__(number, "exact", parameters)
        if origin:
            object.__setattr__(number, "_origin", origin)
        return number

    @property
    def is_triangular(self) -> bool:
        """Whether μ and ν have one and the same peak."""
        return bool(self.exact.a2 == self.exact.a3 == self.exact.b2 == self.exact.b3)

    @property
    def is_rational(self) -> bool:
        return self.exact.is_rational

    @property
    def parameters(self) -> Parameters:
        return self.exact

    @property
    def exact_heights(self) -> tuple[Scalar, ...]:
        return self.exact[8:]

    @property
    def scalars(self) -> Sequence[Scalar]:
        return self.exact

    @property
    def points(self) -> Sequence[Scalar]:
        return self.exact[:8]

    @property
    def graphs(self) -> tuple[Graph, Graph]:
        from exactif.numbers.graph import trapezoid_graphs

        return trapezoid_graphs(self.exact)

    def mapped(self, change: Callable[[Scalar], Scalar]) -> IFNumber:
        return self._unchecked(Parameters._make(map(change, self.exact)))

    def with_points(self, points: Iterable[Scalar]) -> IFNumber:
        return self._unchecked(Parameters._make((*map(scalar, points), *self.exact[8:])))

    def spelling(self, by_location: bool | None = None) -> Spelling:
        x = self.exact
        # A location form is known by its r, which does not show when every side is vertical.
        if by_location and any(foot != shoulder for foot, shoulder in x.flanks):
            return self.location_form().spelling()
        if self.is_triangular:
            return Spelling((x.a1, x.a2, x.a4), (x.b1, x.b2, x.b4))
        return Spelling(x[:4], x[4:8])

    def location_form(self) -> exactif.LocationForm:
        """The same number as a location and four fuzziness functions of r."""
        return seam.location_form(self)

    def _operand(self, other: object) -> PointNumber | None:
        if isinstance(other, IFNumber):
            return other
        return IFNumber.crisp(other) if is_scalar(other) else None

    def _combined(self, x: IFNumber, sign: str, y: IFNumber) -> IFNumber:
        left, right = x.exact, y.exact
        given = rules.assumed(left) | rules.assumed(right)
        points = map(scalar, arithmetic.ON_POINTS[sign](left[:8], right[:8], given))
        heights = arithmetic.joint_heights([left[8:], right[8:]], given)
        return IFNumber._unchecked(Parameters._make((*points, *heights)), origin_of(x, sign, y))

    def __neg__(self) -> IFNumber:
        return self._unchecked(arithmetic.negate(self.exact), origin_of(self.crisp(-1), "*", self))

    def __eq__(self, other: object) -> bool:
        return self.exact == other.exact if isinstance(other, IFNumber) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.exact)

    def __reduce__(self) -> tuple[Any, ...]:
        return self._unchecked, (self.exact, self.origin)


def if_number(value: object) -> IFNumber:
    """An IF number from one, its location form, its text, its `Parameters` or a crisp value."""
    if type(value) is Parameters:
        return IFNumber._unchecked(value)
    if isinstance(value, IFNumber):
        return value
    if isinstance(value, str):
        return IFNumber.parse(value)
    if getattr(value, "exact_levels", None):
        raise InputError("this takes a triangle or a trapezoid, not a polygon")
    to_number = getattr(value, "to_number", None)
    return to_number() if to_number else IFNumber.crisp(value)


def point_number(value: object) -> PointNumber:
    """As `if_number`, but a number with other sides or more points stays as it is."""
    if isinstance(value, PointNumber):
        return value
    if isinstance(value, str):
        return point_number(seam.read_number(value, False))
    return if_number(value)


def _points(values: Iterable[object]) -> tuple[Scalar, ...]:
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise InputError("give the points as a sequence, or read text with IFNumber.parse")
    points = tuple(map(scalar, values))
    if len(points) not in (3, 4):
        raise InputError(f"a triangle has 3 points and a trapezoid 4, not {len(points)}")
    return points


def _four(points: tuple[Scalar, ...]) -> tuple[Scalar, ...]:
    return points if len(points) == 4 else points[:2] + points[1:]
