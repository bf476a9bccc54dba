"""Cuts an integral where `min`, `max`, `abs` or a piecewise function changes its formula."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

from exactif.exact.choices import built, compare, replaced
from exactif.indices.closed_forms import NoValueError
from exactif.indices.integration.span import Span, UnsettledError
from exactif.indices.integration.zeros import change_of_sign, sign_inside
from exactif.indices.signs import is_positive
from exactif.lazy import sympy


class Kink(NamedTuple):
    """A part of the integrand that depends on the sign of `switch`."""

    node: Any
    switch: Any
    below: Any
    at_zero: Any | None
    """None where the part is continuous, so that either side will do."""
    above: Any

    def resolved(self, integrand: Any, sign: int) -> Any:
        return replaced(integrand, {self.node: (self.below, self.at_zero, self.above)[sign + 1]})


class Case(NamedTuple):
    """Where the condition holds, the integral is the sum of these: integrand, low, high."""

    condition: Any
    pieces: list[tuple[Any, Any, Any]]


def kinks(integrand: Any, variable: Any) -> Iterator[Kink]:
    """The kinks of the integrand, the innermost first."""
    for node in sympy.postorder_traversal(integrand):
        if node.func in (sympy.Max, sympy.Min) and node.has(variable):
            first, second, *rest = sorted(node.args, key=lambda x: not x.has(variable))
            switch = first - second if node.func is sympy.Max else second - first
            below, above = (built(node.func, each, *rest) for each in (second, first))
            yield Kink(node, switch, below, None, above)
        elif node.func is sympy.Abs and node.has(variable):
            yield Kink(node, node.args[0], -node.args[0], None, node.args[0])
        elif node.func is sympy.sign and node.has(variable):
            yield Kink(node, node.args[0], *map(sympy.Integer, (-1, 0, 1)))
        elif node.is_Relational and node.has(variable):
            yield Kink(node, node.lhs - node.rhs, *(node.func(sign, 0) for sign in (-1, 0, 1)))


def cases(integrand: Any, kink: Kink, span: Span) -> list[Case] | None:
    """Cases that cover every value of the symbols, of which the first that holds applies.

    None if the places where the switch changes sign cannot be found exactly.
    """
    switch = kink.switch.expand()
    if span.is_finite and (slope := span.slope(switch)) is not None:
        return _linear_cases(integrand, kink._replace(switch=switch), slope, span)
    for sign in (1, -1):
        if is_positive(sign * switch, span.inside, or_zero=kink.at_zero is None):
            return [Case(sympy.true, [(kink.resolved(integrand, sign), span.low, span.high)])]
    return _between_zeros(integrand, kink, span)


def _linear_cases(integrand: Any, kink: Kink, slope: Any, span: Span) -> list[Case]:
    start, end = span.ends(kink.switch)
    low, high = span.low, span.high
    below, above = kink.resolved(integrand, -1), kink.resolved(integrand, 1)

    def signs(at_start: str, at_end: str) -> Any:
        return compare(start, at_start) & compare(end, at_end)

    found = []
    if kink.at_zero is not None:
        flat = signs("==", "==")
        found.append(Case(flat, [(kink.resolved(integrand, 0), low, high)]))
    found.append(Case(signs(">=", ">="), [(above, low, high)]))
    found.append(Case(signs("<=", "<="), [(below, low, high)]))
    if slope != 0:
        root = sympy.cancel(low - start / slope)
        found.append(Case(signs("<", ">"), [(below, low, root), (above, root, high)]))
        found.append(Case(signs(">", "<"), [(above, low, root), (below, root, high)]))
    return found


def _between_zeros(integrand: Any, kink: Kink, span: Span) -> list[Case] | None:
    """Cut at one place where the switch may change its sign; the pieces are cut in their turn."""
    try:
        point = change_of_sign(kink.switch, span)
        if point is None:
            side = sign_inside(kink.switch, span)  # 0 only in a case that cannot occur
            whole = side and [(kink.resolved(integrand, side), span.low, span.high)]
            return [Case(sympy.true, whole)] if whole else None
    except (UnsettledError, NoValueError):  # the switch may matter only on a part of the span
        return None
    return [Case(sympy.true, [(integrand, span.low, point), (integrand, point, span.high)])]
