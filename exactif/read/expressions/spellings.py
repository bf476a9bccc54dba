"""The literature's spellings of an IF number."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import takewhile
from typing import TYPE_CHECKING, Any

from flint import fmpq

from exactif.errors import InputError
from exactif.exact.scalars import LEVEL, Scalar, symbol_names
from exactif.numbers.fuzzy_number import PointNumber
from exactif.numbers.if_number import IFNumber
from exactif.read.text.syntax import Call, Group, Node, Number, Prefix

if TYPE_CHECKING:
    from exactif.numbers.location_form import LocationForm

Segments = Sequence[Sequence[Any]]
"""A bracket's scalars between semicolons; an inner bracket is a nested list."""
_Parts = tuple[list[Scalar], list[Scalar], list[Scalar]]
"""Membership points, non-membership points, and w and u as far as they are given."""

_FIVE_VALUES = (
    "five bare values have several meanings in the literature; write "
    "(a1,a2,a3; b1,a2,b3) for a triangular IF number, "
    "(a1,a2,a3,a4; w) for a trapezoid of height w, "
    "<(a1,a2,a3); w, u> for a triangle with both heights, or "
    "polygon((a1,a2,a3,a4,a5), 1/2) for a pentagon"
)
_MANY_VALUES = (
    "{} bare values have several meanings in the literature; part membership from "
    "non-membership points by a semicolon, or write polygon((a1,...,a{}), LEVELS) for a polygon"
)
_POLYGON = (
    "write polygon((1,2,4,7,11), 1/2): the points, and then the levels of the inner ones. "
    "Non-membership points follow a semicolon: polygon((1,2,4,7,11; 0,2,4,7,12), 1/2)"
)
_SHAPES = (
    "this is not a fuzzy number; write [2,5], (2,3,4) or (2,3,4,6), with non-membership points "
    "as (4,5,6; 4,5,7), and with heights as (4,5,6; 0.7)(4,5,7; 0.2) or <(4,5,6); 0.7, 0.2>"
    ". In rank and prove, <0.5, 0.3> is an IF value"
)


class UnknownBracketError(InputError):
    """The values in a bracket spell no number, or several."""


def fuzzy_number(
    segments: Segments, lenient: bool, shows_r: Callable[[], bool] = lambda: False
) -> IFNumber | LocationForm:
    """The number that a bracket spells. A symbol r marks the location and fuzziness form.

    `shows_r` says whether its text has an r, which spreads such as 0*(1 - r) lose as values.
    """
    _refuse_degrees(segments)
    mu, nu, heights = _parts(_runs(segments))
    has_r = any(LEVEL in symbol_names(value) for value in (*mu, *nu))
    if not has_r and len(mu) == 3 and mu[1] == 0 == mu[2]:
        has_r = shows_r() and not any(LEVEL in symbol_names(height) for height in heights)
    if not has_r:
        return IFNumber(mu, nu, *heights, lenient=lenient)
    if len(mu) != 3 or len(nu) != 3 or mu[0] != nu[0] or LEVEL in symbol_names(mu[0]):
        raise InputError(
            "r is the level, so this must be a location with two fuzziness functions, twice: "
            "(5, 1-r, 1-r; 5, 1-r, 2-2r)"
        )
    from exactif.numbers.location_form import LocationForm

    if len(heights) == 1:
        heights = [heights[0], 1 - heights[0]]
    form = LocationForm.from_spreads(mu[0], (*mu[1:], *nu[1:]), *heights)
    form.check(lenient)
    return form


def polygon(points: Segments, levels: Sequence[Sequence[Scalar]], lenient: bool) -> PointNumber:
    """The number with these points: a polygon, or a trapezoid if they are few.

    `levels` holds those of both functions, or those of μ and of ν. Any may be empty.
    """
    from exactif.numbers.polygonal import PolygonalNumber

    runs = _runs(points)
    parts = _arranged(runs, [min(len(run), 3) for run in runs])
    if parts is None:
        raise InputError(_POLYGON)
    mu, nu, heights = parts
    if max(len(mu), len(nu)) < 5 and not any(levels):
        return IFNumber(mu, nu, *heights, lenient=lenient)
    own, other, *_ = [*filter(None, levels), None, None]
    return PolygonalNumber(mu, nu, own, *heights, nu_levels=other, lenient=lenient)


def polygon_arguments(call: Call) -> tuple[Group, list[Sequence[Node]]]:
    """The bracket of the points of `polygon(...)`, and its lists of levels."""
    first, *rest = call.arguments
    if not isinstance(first, Group):
        return Group(call.start, (call.arguments,)), []
    is_calls_own = first.start == call.start and len(first.segments) > 1 and not rest
    if not (is_calls_own and isinstance(first.segments[0][0], Group)):
        brackets = tuple(takewhile(lambda node: isinstance(node, Group), call.arguments))
        return Group(call.start, (brackets,)), [call.arguments[len(brackets) :]]
    if not all(isinstance(segment[0], Group) for segment in first.segments):
        raise InputError(f"a value after this semicolon may be a level or a height; {_POLYGON}")
    points = Group(call.start, tuple(segment[:1] for segment in first.segments))
    return points, [segment[1:] for segment in first.segments]


def _refuse_degrees(segments: Segments) -> None:
    """Refuse `<(1,2,3); 0.5, 0.2, 0.1>`, whose last values may be neutrosophic degrees."""
    if isinstance(segments[0][0], list):
        bare = [x for segment in segments for x in segment if not isinstance(x, list)]
        if len(bare) == 3 and all(type(x) is fmpq and 0 <= x <= 1 for x in bare):
            raise UnknownBracketError(
                "the three values after the bracket may be degrees or non-membership points; "
                "points go in a bracket of their own"
            )


def _runs(segments: Segments) -> list[list[Scalar]]:
    """The runs of scalars in reading order; brackets and semicolons alike end a run."""
    runs: list[list[Scalar]] = []
    for segment in segments:
        runs.append([])
        for item in segment:
            if isinstance(item, list):
                runs += [*_runs(item), []]
            else:
                runs[-1].append(item)
    return [run for run in runs if run]


def _parts(runs: list[list[Scalar]]) -> _Parts:
    sizes = list(map(len, runs))
    if max(sizes) < 5 and (parts := _arranged(runs, sizes)):
        return parts
    if len(sizes) == 1 and (size := sizes[0]) >= 5:
        raise UnknownBracketError(_FIVE_VALUES if size == 5 else _MANY_VALUES.format(size, size))
    raise UnknownBracketError(_SHAPES)


def _arranged(runs: list[list[Scalar]], sizes: list[int]) -> _Parts | None:
    match sizes:
        case [3 | 4] | [3 | 4, 1 | 2] | [3 | 4, 1, 1]:
            return runs[0], runs[0], [height for run in runs[1:] for height in run]
        case [3 | 4, 3 | 4] | [3 | 4, 3 | 4, 2] | [3 | 4, 3 | 4, 1, 1]:
            return runs[0], runs[1], [height for run in runs[2:] for height in run]
        case [3 | 4, 1, 3 | 4, 1]:
            return runs[0], runs[2], runs[1] + runs[3]
    return None


def with_decimal_commas(group: Group) -> Group:
    """The group as usually written, if it parts its points by semicolons: `(2,5; 3; 3,5)`.

    No other spelling has three or more segments of at most two values, so this is never a guess.
    """
    values = list(map(_decimal, group.segments))
    points = tuple(value for value in values if value is not None)
    if len(points) < max(3, len(values)):
        return group
    half = len(points) // 2
    both_functions = len(points) in (6, 8)
    return Group(group.start, (points[:half], points[half:]) if both_functions else (points,))


def _decimal(segment: tuple[Node, ...]) -> Node | None:
    match segment:
        case [value] if not isinstance(value, Group):
            return value
        case [Number() as whole, Number() as fraction]:
            return _joined(whole, fraction)
        case [Prefix(operator="-", operand=Number() as whole) as sign, Number() as fraction]:
            size = _joined(whole, fraction)
            return size and sign._replace(operand=size)
    return None


def _joined(whole: Number, fraction: Number) -> Number | None:
    touching = fraction.start == whole.start + len(whole.text) + 1
    if touching and whole.text.isdigit() and fraction.text.isdigit():
        return Number(whole.start, f"{whole.text}.{fraction.text}")
    return None
