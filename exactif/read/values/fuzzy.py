"""What IF numbers in a statement assume, and what it means for two to be equal."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import permutations, takewhile
from typing import Any

from flint import fmpq

from exactif.errors import UndecidedError
from exactif.exact.constants import constant_sign
from exactif.exact.domains import domain
from exactif.exact.formulas import FALSE, Formula, all_of, any_of, from_sympy, relation
from exactif.exact.scalars import Scalar, public
from exactif.numbers.arithmetic import mirrored
from exactif.numbers.curved import curved
from exactif.numbers.fuzziness import Fuzziness, Line
from exactif.numbers.fuzzy_number import FuzzyNumber, PointNumber
from exactif.numbers.if_number import if_number, point_number
from exactif.numbers.location_form import LocationForm
from exactif.numbers.polygonal import corners_at, levels_of

_PROBE = public(fmpq(2, 7))
"""Where two side functions are compared. If they differ there, they are not the same."""


@lru_cache(256)
def validity(number: FuzzyNumber) -> Formula:
    """The order of the points and the range of the heights, as far as they involve symbols."""
    facts = [from_sympy(fact) for fact in number.assumptions]
    if isinstance(number, LocationForm):
        for line in (line for side in number.fuzziness for line in side.lines):
            if not line.is_rational:
                facts += [relation(line.support, ">=", line.core), relation(line.core, ">=")]
    return all_of(facts)


def orderliness(number: FuzzyNumber) -> Formula:
    """The rules that not even lenient data may break."""
    strict = takewhile(lambda rule: not rule.lenient, number.validity_rules())
    return all_of(relation(x.small, "<" if x.strict else "<=", x.large) for x in strict)


def definedness(number: FuzzyNumber) -> Formula:
    return all_of(map(domain, number.scalars))


@lru_cache(256)
def is_irregular(number: FuzzyNumber) -> bool:
    """Whether it breaks a rule that is assumed of symbolic numbers, so that a sum may too."""
    return not number.is_nested or number.needs_lenience


def equality(x: Any, y: Any) -> Formula:
    """Equal points, heights and sides; for location forms, the same functions of r."""
    if not isinstance(x, LocationForm) and not isinstance(y, LocationForm):
        numbers = list(map(point_number, (x, y)))
        levels = levels_of(numbers)
        corners = _all_equal(*((*corners_at(z, levels), *z.exact_heights) for z in numbers))
        if corners == FALSE or numbers[0].sides == numbers[1].sides:
            return corners
        if levels:
            raise UndecidedError("a curved number is not compared with a polygon")
        return all_of((corners, *_same_sides(*numbers)))
    f, g = LocationForm.of(x), LocationForm.of(y)
    peaks = _all_equal((f.exact_location, *f.exact_heights), (g.exact_location, *g.exact_heights))
    return all_of((peaks, *map(_same_function, f.fuzziness, g.fuzziness)))


def _same_sides(x: PointNumber, y: PointNumber) -> Iterator[Formula]:
    """The conditions for equal sides, of numbers with equal points. A vertical side needs none."""
    from exactif.numbers.sides import Side, T

    shapes = (map(Side, each.sides or (T,) * 4) for each in (x, y))
    for (foot, shoulder), f, g in zip(x.parameters.flanks, *shapes, strict=True):
        if f == g or foot == shoulder:
            continue
        alike: Formula = FALSE
        if f.is_power and g.is_power:
            alike = relation(f.function.as_base_exp()[1], "=", g.function.as_base_exp()[1])
        elif f.symbols or g.symbols or not constant_sign(f.at(_PROBE) - g.at(_PROBE)):
            raise UndecidedError(f"the sides {f.function} and {g.function} may be one function")
        yield any_of((relation(foot, "=", shoulder), alike))


def reflected(number: PointNumber, change: Callable[[Scalar], Scalar]) -> PointNumber:
    """The number under a falling function, which exchanges its left and right sides."""
    moved = number.with_points(map(change, mirrored(number.points)))
    if not number.sides:
        return moved
    left, right, outer_left, outer_right = number.sides
    return curved(if_number(moved.straightened), (right, left, outer_right, outer_left))


def _all_equal(first: Sequence[Scalar], second: Sequence[Scalar]) -> Formula:
    return all_of(relation(x, "=", y) for x, y in zip(first, second, strict=True))


def _same_function(f: Fuzziness, g: Fuzziness) -> Formula:
    if len(f.lines) == len(g.lines) == 1:
        return _all_equal(*f.lines, *g.lines)
    return all_of(_lies_under(line, y) for x, y in ((f, g), (g, f)) for line in x.lines)


def _lies_under(line: Line, function: Fuzziness) -> Formula:
    """The condition that the line lies nowhere above the function.

    On an interval, lines that together cover another have two that do (Helly's theorem).
    """
    gaps = [Line(x.support - line.support, x.core - line.core) for x in function.lines]
    alone = (all_of(relation(end, ">=") for end in gap) for gap in gaps)
    in_turn = (
        all_of(
            (
                relation(first.support, ">="),
                relation(second.core, ">="),
                relation(first.support * second.core, ">=", first.core * second.support),
                relation(first.core, "<"),
                relation(second.support, "<"),
            )
        )
        for first, second in permutations(gaps, 2)
    )
    return any_of((*alone, *in_turn))
