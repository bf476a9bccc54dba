"""Whether the r in a bracket is the level of a location form, or a point as in `(l, m, r)`."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from exactif.errors import InputError, without_warnings
from exactif.exact.scalars import LEVEL, is_expression
from exactif.lazy import sympy
from exactif.numbers.fuzzy_number import FuzzyNumber
from exactif.read.expressions.spellings import Segments, fuzzy_number
from exactif.read.text.explicit import explicit
from exactif.read.text.parser import parse
from exactif.read.text.syntax import (
    Call,
    Group,
    Name,
    Node,
    Operation,
    children,
    descendants,
    names,
)
from exactif.read.text.tokens import Source


def uses_r_as_a_point(trees: Iterable[Node]) -> bool:
    """Whether some bracket has an r that no location form could have."""
    groups = (node for tree in trees for node in descendants(tree) if isinstance(node, Group))
    return any(map(_holds_r_as_a_point, groups))


def has_r_as_a_point(text: str) -> bool:
    """Whether `uses_r_as_a_point` holds of a text; False if it cannot be parsed."""
    with suppress(InputError), without_warnings():
        return LEVEL in text and uses_r_as_a_point([parse(Source(text))])
    return False


def repeats_a_location(group: Group) -> bool:
    """Whether the bracket is a location form in full, such as `(5, 1-r, 1-r; 5, 1-r, 2-2r)`."""
    inner = (node for node in descendants(group) if isinstance(node, Group))
    runs = [run for each in inner for run in each.segments if len(run) > 2]
    has_one_location = len(runs) == 2 and explicit(runs[0][0]) == explicit(runs[1][0])
    return has_one_location and not any(map(_is_run_of_points, runs))


def shows_r(node: Node) -> bool:
    """Whether r stands in a bracket, outside any function, which may have an r of its own."""
    if isinstance(node, Name):
        return node.name == LEVEL
    return not isinstance(node, Call) and any(map(shows_r, children(node)))


def number_of_points(segments: Segments, lenient: bool) -> FuzzyNumber:
    """The number that a bracket spells, where r is a symbol like any other."""
    hiding: dict[Any, Any] = {}

    def hidden(item: Any) -> Any:
        if isinstance(item, list):
            return list(map(hidden, item))
        if not is_expression(item):
            return item
        for each in item.free_symbols:
            if each.name == LEVEL:
                hiding.setdefault(each, sympy.Dummy(f"{LEVEL} "))
        return item.xreplace(hiding)

    number = fuzzy_number(list(map(hidden, segments)), lenient)
    shown = {new: old for old, new in hiding.items()}
    return number.mapped(lambda x: x.xreplace(shown) if is_expression(x) else x)


def _holds_r_as_a_point(group: Group) -> bool:
    if group.is_interval:  # a formula in r at either end is rather a cut, which is refused
        return any(isinstance(end, Name) and end.name == LEVEL for end in group.segments[0])
    return any(map(_is_run_of_points, group.segments))


def _is_run_of_points(run: tuple[Node, ...]) -> bool:
    """Whether these items must be points, and cannot be a location with its spreads.

    A location is free of r, and its two fuzziness functions fall as r rises.
    """
    if len(run) < 3 or any(isinstance(item, Group) for item in run):
        return False
    free_of_r = run if len(run) == 4 else run[:1]
    has_r = any(each.name == LEVEL for item in free_of_r for each in names(item))
    return has_r or any(map(_rises_with_r, run))


def _rises_with_r(node: Node) -> bool:
    match node:
        case Name(name=name) | Operation(operands=(Name(), Name(name=name)), operators=("+",)):
            return name == LEVEL
    return False
