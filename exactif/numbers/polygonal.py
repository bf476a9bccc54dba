"""Pentagons, hexagons, octagons and every other polygonal IF number."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING

from flint import fmpq

from exactif import limits, seam
from exactif.errors import InputError
from exactif.exact.assumptions import NO_ASSUMPTIONS, Assumptions
from exactif.exact.rationals import ONE, ZERO
from exactif.exact.scalars import Scalar, is_scalar, scalar
from exactif.numbers import arithmetic, rules
from exactif.numbers.arithmetic import Points
from exactif.numbers.fuzzy_number import Origin, PointNumber, Spelling
from exactif.numbers.if_number import IFNumber, if_number, origin_of, point_number
from exactif.numbers.levels import (
    Levels,
    at_levels,
    evenly_spaced,
    flanks_of,
    joint_levels,
    needed,
    points_of,
    refined,
)
from exactif.numbers.rules import Parameters, Rule

if TYPE_CHECKING:
    from exactif.numbers.graph import Graph

_LEVEL = "the level of an inner point lies above 0 and below 1"


class PolygonalNumber(PointNumber):
    """An IF number whose sides are broken lines: a pentagon, a hexagon, an octagon or any other.

    The operators are the standard arithmetic, also with an `IFNumber` or a polygon of other levels.
    Two numbers are equal if their graphs are. Values are given as for `IFNumber`.

    - `mu`: Five or more membership points, from left to right. With an odd count, the middle one
      is the peak; with an even count, the middle two are the core.
    - `nu`: The non-membership points. Those of `mu` if left out.
    - `levels`: The levels of a side's inner points from the foot upward, as shares of the height.
      They are evenly spaced if left out. Equal levels make a step.
    - `w`: The greatest membership, above 0 and at most 1.
    - `u`: The least non-membership. 1 − w if left out.
    - `nu_levels`: The levels of the inner points of 1 − ν, if they are not `levels`.
    - `lenient`: Warn, instead of raising `InputError`, where μ + ν exceeds 1.

    >>> pentagon = PolygonalNumber((1, 2, 4, 7, 11), levels="1/2")
    >>> pentagon.mu_cut("3/4")
    (3, 11/2)
    >>> print(pentagon + IFNumber((0, 2, 3)))
    polygon((1, 3, 6, 19/2, 14; 1, 3, 6, 19/2, 14), 1/2)
    """

    _points: tuple[Scalar, ...]
    _levels: Levels
    _heights: tuple[Scalar, ...]
    _origin: Origin | None

    def __init__(
        self,
        mu: Iterable[object],
        nu: Iterable[object] | None = None,
        levels: object = None,
        w: object = ONE,
        u: object = None,
        *,
        nu_levels: object = None,
        lenient: bool = False,
    ) -> None:
        members = _half(mu, levels)
        others = _half(members[0] if nu is None else nu, levels if nu_levels is None else nu_levels)
        if not members[1] + others[1]:
            raise InputError("a polygon has five or more points; IFNumber takes three or four")
        order = [rule for _, own in (members, others) for rule in level_rules(own)]
        rules.enforce(order, lenient)
        joint = joint_levels((members[1], others[1]), rules.undecided(order))
        flanks = (
            refined(flank, own, joint)
            for points, own in (members, others)
            for flank in flanks_of(points * 2)[:2]
        )
        height = scalar(w)
        heights = height, scalar(1 - height if u is None else u)
        vars(self).update(vars(_unchecked(points_of(flanks), joint, heights)))
        self.check(lenient)

    @classmethod
    def parse(cls, text: str, *, lenient: bool = False) -> PolygonalNumber:
        """Read `text`, such as `polygon((1,2,4,7,11), 1/2)`. `lenient` is as for the class."""
        number = seam.read_number(text, lenient)
        if not isinstance(number, PolygonalNumber):
            raise InputError("this is not a polygon, such as polygon((1,2,4,7,11), 1/2)")
        return number

    @property
    def points(self) -> Sequence[Scalar]:
        return self._points

    @property
    def exact_levels(self) -> Levels:
        return self._levels

    @property
    def exact_heights(self) -> tuple[Scalar, ...]:
        return self._heights

    @property
    def parameters(self) -> Parameters:
        ends = points_of((flank[0], flank[-1]) for flank in flanks_of(self.points))
        return Parameters._make((*ends, *self.exact_heights))

    @property
    def scalars(self) -> Sequence[Scalar]:
        return (*self.points, *self.exact_levels, *self.exact_heights)

    @property
    def graphs(self) -> tuple[Graph, Graph]:
        from exactif.numbers.graph import broken_line, graphs_of

        heights = (ZERO, *self.exact_levels, ONE)
        return graphs_of(self.parameters, [broken_line(x, heights) for x in flanks_of(self.points)])

    @property
    def is_nested(self) -> bool:
        return not any(rule.is_broken for rule in _nesting_rules(flanks_of(self.points)))

    def validity_rules(self) -> Iterator[Rule]:
        yield from level_rules(self.exact_levels)
        yield from rules.of_order(*self._halves)
        yield from rules.of_heights(*self.exact_heights)
        flanks, (w, u) = flanks_of(self.points), self.exact_heights
        if self.is_rational and w < 1 - u:
            flanks = _at_equal_degrees(flanks, self.exact_levels, w / (1 - u))
        yield from _nesting_rules(flanks)

    def mapped(self, change: Callable[[Scalar], Scalar]) -> PolygonalNumber:
        points, levels = map(change, self._points), map(change, self._levels)
        return _unchecked(points, levels, map(change, self._heights))

    def with_points(self, points: Iterable[Scalar]) -> PolygonalNumber:
        return _unchecked(map(scalar, points), self.exact_levels, self.exact_heights)

    def simplified(self) -> PointNumber:
        """The same graph with the fewest points: an `IFNumber` if no side bends."""
        flanks = flanks_of(self.points)
        kept = needed(flanks, self.exact_levels)
        levels = tuple(self.exact_levels[k - 1] for k in kept[1:-1])
        return shaped(points_of([x[k] for k in kept] for x in flanks), levels, self.exact_heights)

    def spelling(self, by_location: bool | None = None) -> Spelling:
        x, (mu, nu) = self.parameters, map(list, self._halves)
        if x.a2 == x.a3 and x.b2 == x.b3:
            del mu[len(mu) // 2], nu[len(nu) // 2]
        return Spelling(mu, nu, "polygon", self.exact_levels)

    def _operand(self, other: object) -> PointNumber | None:
        if isinstance(other, (IFNumber, PolygonalNumber)):
            return other
        return IFNumber.crisp(other) if is_scalar(other) else None

    def _combined(self, x: PointNumber, sign: str, y: PointNumber) -> PolygonalNumber:
        given = Assumptions(x.assumptions) | Assumptions(y.assumptions)
        levels = joint_levels((x.exact_levels, y.exact_levels), given)
        points = arithmetic.ON_POINTS[sign](points_at(x, levels), points_at(y, levels), given)
        heights = arithmetic.joint_heights([x.exact_heights, y.exact_heights], given)
        return _unchecked(map(scalar, points), levels, heights, origin_of(x, sign, y))

    def __neg__(self) -> PolygonalNumber:
        points = (-x for x in arithmetic.mirrored(self.points))
        origin = origin_of(IFNumber.crisp(-1), "*", self)
        return _unchecked(points, self.exact_levels, self.exact_heights, origin)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, (IFNumber, PolygonalNumber)):
            return NotImplemented
        return tuple(self.simplified().scalars) == tuple(other.simplified().scalars)

    def __hash__(self) -> int:
        return hash(tuple(self.simplified().scalars))


def shaped(points: Iterable[Scalar], levels: Levels, heights: Sequence[Scalar]) -> PointNumber:
    """The number with these points, known to be in order: an `IFNumber` if there is no level."""
    if levels:
        return _unchecked(points, levels, heights)
    return if_number(Parameters._make((*points, *heights)))


def points_at(value: object, levels: Levels) -> Sequence[Scalar]:
    """The points of a crisp or IF value at `levels`, which must include the value's own."""
    if not levels and type(value) is IFNumber:  # nearly every coefficient of a large model
        return value.exact[:8]
    number = point_number(value)
    return at_levels(number.points, number.exact_levels, levels)


def corners_at(value: object, levels: Levels) -> list[Scalar]:
    """As `points_at`, less those in the middle of a step, which do not show in the graph."""
    heights = (ZERO, *levels, ONE)
    hidden = {k + 1 for k in range(len(levels)) if heights[k] == heights[k + 2]}
    flanks = flanks_of(points_at(value, levels))
    return [x for flank in flanks for k, x in enumerate(flank) if k not in hidden]


def levels_of(values: Iterable[object], given: Assumptions = NO_ASSUMPTIONS) -> Levels:
    """The joint levels of the polygons among the values."""
    return joint_levels((x.exact_levels for x in values if type(x) is PolygonalNumber), given)


def _unchecked(
    points: Iterable[Scalar],
    levels: Iterable[Scalar],
    heights: Iterable[Scalar],
    origin: Origin | None = None,
) -> PolygonalNumber:
    number = object.__new__(PolygonalNumber)
    vars(number).update(
        _points=tuple(points), _levels=tuple(levels), _heights=tuple(heights), _origin=origin
    )
    return number


def _half(values: Iterable[object], levels: object) -> tuple[tuple[Scalar, ...], Levels]:
    """The points of μ or of ν, with a peak given twice, and the levels of the inner points."""
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise InputError("give the points as a sequence, or read text with PolygonalNumber.parse")
    points = tuple(map(scalar, values))
    count, size = len(points), (len(points) + 1) // 2
    if not 3 <= count <= limits.POLYGON_POINTS:
        raise InputError(f"a polygon has from 5 to {limits.POLYGON_POINTS} points, not {count}")
    if isinstance(levels, Iterable) and not isinstance(levels, str):
        inner = tuple(map(scalar, levels))
    else:
        inner = evenly_spaced(size - 2) if levels is None else (scalar(levels),)
    if len(inner) != size - 2:
        raise InputError(
            f"{count} points take {size - 2} level{'s' * (size != 3)}, not {len(inner)}: "
            "one for each inner point of a side, and the same one twice for a step"
        )
    return points[:size] + points[-size:], inner


def level_rules(levels: Levels) -> Iterator[Rule]:
    for low, high in pairwise(levels):
        yield Rule(low, high, "the levels go from the foot upward, so they cannot fall")
    if levels:
        yield Rule(ZERO, levels[0], _LEVEL, strict=True)
        yield Rule(levels[-1], ONE, _LEVEL, strict=True)


def _nesting_rules(flanks: Sequence[Points]) -> Iterator[Rule]:
    for k, (left, right, outer_left, outer_right) in enumerate(zip(*flanks, strict=True)):
        breach = "membership plus non-membership exceeds 1 at a corner" if k else rules.SUPPORT
        yield Rule(outer_left, left, breach, lenient=True)
        yield Rule(right, outer_right, breach, lenient=True)


def _at_equal_degrees(flanks: Sequence[Points], levels: Levels, reach: fmpq) -> list[Points]:
    """The flanks' points at common degrees up to w, so that μ and 1 − ν can be compared.

    The degrees are those at which any flank bends. `reach` is w / (1 − u), which is below 1.
    """
    lowered = tuple(level * reach for level in (*levels, ONE))
    joint = joint_levels((lowered, levels))
    end = joint.index(reach) + 2
    inner = [refined([*flank, flank[-1]], lowered, joint) for flank in flanks[:2]]
    return [flank[:end] for flank in (*inner, *(refined(x, levels, joint) for x in flanks[2:]))]
