"""Fuzziness functions: how far a side lies from the location, at each level r in [0, 1]."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from itertools import pairwise
from typing import NamedTuple

from flint import fmpq

from exactif.errors import InputError, UndecidedError
from exactif.exact.assumptions import NO_ASSUMPTIONS, Assumptions, unbeaten
from exactif.exact.choices import compare
from exactif.exact.constants import known_sign
from exactif.exact.rationals import ONE, ZERO, abridged
from exactif.exact.scalars import LEVEL, Scalar, public, scalar, substitute, symbol, symbol_names
from exactif.lazy import dataclass, sympy


class Line(NamedTuple):
    """A straight function of r, by its values at r = 0 and r = 1."""

    support: Scalar
    core: Scalar

    @property
    def is_rational(self) -> bool:
        return type(self.support) is fmpq and type(self.core) is fmpq

    def at(self, r: Scalar) -> Scalar:
        if self.is_rational:
            return self.support + (self.core - self.support) * r
        return self.core + (self.support - self.core) * (1 - r)

    def crossing(self, other: Line) -> Scalar:
        ahead_at_support, behind_at_core = self.support - other.support, other.core - self.core
        return ahead_at_support / (ahead_at_support + behind_at_core)


@dataclass(frozen=True)
class Fuzziness:
    """The pointwise maximum of lines. If rational, they are listed as they lead from r = 0 to 1.

    >>> Fuzziness.maximum([Line(fmpq(4), ZERO), Line(fmpq(2), ONE)]).expression()
    Piecewise((4 - 4*r, r <= 2/3), (2 - r, True))
    """

    lines: tuple[Line, ...]

    @classmethod
    def maximum(cls, lines: Iterable[Line], given: Assumptions = NO_ASSUMPTIONS) -> Fuzziness:
        listed = list(lines)
        if all(line.is_rational for line in listed):
            return cls(_upper_envelope(listed))
        return cls(_undominated(listed, given | _assumed(listed)))

    @classmethod
    def parse(cls, value: object) -> Fuzziness:
        """From an expression in r: a line, or a `Max` or convex `Piecewise` of lines."""
        expression = public(scalar(value))
        expression = expression.xreplace(
            {s: symbol(LEVEL) for s in expression.free_symbols if s.name == LEVEL}
        )
        if expression.is_Piecewise:
            fuzziness = cls.maximum(_line(piece) for piece, _ in expression.args)
            if fuzziness.expression() != expression:
                raise InputError("write a piecewise fuzziness function as the max of its lines")
            return fuzziness
        bends = expression.func is sympy.Max and LEVEL in symbol_names(expression)
        return cls.maximum(map(_line, expression.args if bends else (expression,)))

    def __or__(self, other: Fuzziness) -> Fuzziness:
        return self.maximum(self.lines + other.lines)

    @property
    def is_rational(self) -> bool:
        return all(line.is_rational for line in self.lines)

    def at(self, r: Scalar) -> Scalar:
        values = [scalar(line.at(r)) for line in self.lines]
        return values[0] if len(values) == 1 else _assumed(self.lines).maximum(values)

    def expression(self) -> Scalar:
        r = symbol(LEVEL)
        if not self.is_rational:
            return self.as_maximum()
        pieces = [(line.at(r), r <= line.crossing(after)) for line, after in pairwise(self.lines)]
        return sympy.Piecewise(*pieces, (self.lines[-1].at(r), True))

    def as_maximum(self) -> Scalar:
        """The function as a `Max` of its lines, which is shorter than the `Piecewise`."""
        return sympy.Max(*(line.at(symbol(LEVEL)) for line in self.lines), evaluate=False)

    def levels(self) -> list[Scalar]:
        """0, each level at which the next line takes over, and 1."""
        if len(self.lines) > 1 and not self.is_rational:
            raise UndecidedError(f"no assumption says which is largest in {self.as_maximum()}")
        return [ZERO, *(line.crossing(after) for line, after in pairwise(self.lines)), ONE]

    def subs(self, point: Mapping[str, Scalar]) -> Fuzziness:
        lines = [Line(*(substitute(end, point) for end in line)) for line in self.lines]
        return self.maximum(map(_checked, lines))


NO_LINE = Line(ZERO, ZERO)
NO_FUZZINESS = Fuzziness((NO_LINE,))


def _line(expression: Scalar) -> Line:
    r = symbol(LEVEL)
    if not expression.is_polynomial(r) or expression.diff(r, 2).expand() != 0:
        raise InputError(f"the fuzziness function {abridged(str(expression))} is not linear in r")
    return _checked(Line(scalar(expression.subs(r, 0)), scalar(expression.subs(r, 1))))


def _checked(line: Line) -> Line:
    fall = scalar(line.support - line.core)
    if not symbol_names(fall) and known_sign(fall) < 0:
        raise InputError(
            f"a fuzziness function cannot grow with r, as {line.at(symbol(LEVEL))} does"
        )
    return line


def _upper_envelope(lines: list[Line]) -> tuple[Line, ...]:
    envelope: list[Line] = []
    for line in sorted(lines, reverse=True):
        if envelope and line.core <= envelope[-1].core:
            continue
        while len(envelope) > 1 and envelope[-2].crossing(line) <= envelope[-2].crossing(
            envelope[-1]
        ):
            envelope.pop()
        envelope.append(line)
    return tuple(envelope)


def _undominated(lines: list[Line], given: Assumptions) -> tuple[Line, ...]:
    supports: dict[Scalar, list[Scalar]] = {}
    for line in lines:
        supports.setdefault(line.core, []).append(line.support)

    def covers(upper: Line, lower: Line) -> bool:
        return given.at_most(lower.support, upper.support) and given.at_most(lower.core, upper.core)

    cores = sorted(supports, key=lambda core: sympy.default_sort_key(public(core)))
    kept = unbeaten((Line(given.maximum(supports[core]), core) for core in cores), covers)
    return _upper_envelope(kept) if all(line.is_rational for line in kept) else tuple(kept)


def _assumed(lines: Iterable[Line]) -> Assumptions:
    """The facts that each symbolic line is non-increasing in r and non-negative.

    They hold because such a line comes from a number's points, which are in order.
    """
    facts = [
        fact
        for line in lines
        if not line.is_rational
        for fact in (compare(line.support - line.core, ">="), compare(line.core, ">="))
        if fact.is_Relational
    ]
    return Assumptions(tuple(dict.fromkeys(facts))) if facts else NO_ASSUMPTIONS
