"""Integrals over x of a polynomial in μ(x) and ν(x), one stretch of the line at a time."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from typing import Any, NamedTuple

import sympy

from exactif.errors import InputError
from exactif.exact.assumptions import unbeaten
from exactif.indices.closed_forms import DivergenceError
from exactif.indices.generic_number import GenericNumber
from exactif.indices.integration.kernels import terms
from exactif.indices.integration.span import Span
from exactif.indices.signs import is_zero
from exactif.indices.vocabulary import applied
from exactif.numbers.graph import Flank, Slope

ALONG = sympy.Dummy("t")
"""Runs from 0 to 1 along a stretch. In it a vertical side is never divided by."""


class Stretch(NamedTuple):
    """The integral from `low` to `high` is `weight` times that of `integrand` over `ALONG`."""

    term: Any
    """The power of μ times the power of 1 − ν that this is a part of."""
    low: Any
    high: Any
    weight: Any
    integrand: Any
    guarded: bool
    """Whether it counts only if `low < high`."""


class _Piece(NamedTuple):
    low: Any
    high: Any
    height: Callable[[Any, Any], Any]
    """At the point `start + width*ALONG`, given the start and the width."""


def stretches(integrand: Any, span: Span, generic: GenericNumber) -> Iterator[Stretch]:
    """The stretches whose integrals add up to that of the integrand over the span."""
    for (m, n), coefficient in _monomials(integrand, span).items():
        if m == n == 0 and not span.is_finite:
            raise DivergenceError(
                "the integral over the whole line diverges, since its integrand does not vanish "
                "outside the support, where mu = 0 and nu = 1"
            )
        flanks = generic.flanks
        families = [[_Piece(span.low, span.high, _flat)]]
        if m:
            families.append(_side_by_side(flanks["L"], flanks["R"], m))
        if n:
            families.append((_by_shortfall if m else _side_by_side)(flanks["NL"], flanks["NR"], n))
        fixed, varying = coefficient.as_independent(span.variable, as_Add=False)
        weight = fixed * flanks["L"].top ** m * flanks["NL"].top ** n
        term = sympy.Symbol("mu") ** m * (1 - sympy.Symbol("nu")) ** n
        for pieces in product(*families):
            low = _extreme([piece.low for piece in pieces], generic, largest=True)
            high = _extreme([piece.high for piece in pieces], generic, largest=False)
            if any(generic.at_most(y.high, x.low) for x in pieces for y in pieces):
                continue
            width = high - low
            height = sympy.Mul(*(piece.height(low, width) for piece in pieces))
            body = height * varying.xreplace({span.variable: low + width * ALONG})
            ordered = all(generic.at_most(x.low, y.high) for x in pieces for y in pieces)
            guarded = not ordered or _divides_by_a_symbol(height)
            yield Stretch(term, low, high, weight, body * width, guarded and not width.is_number)


def _monomials(integrand: Any, span: Span) -> dict[tuple[int, int], Any]:
    """The coefficient of each μ^m (1 − ν)^n."""
    mu, rest = sympy.Dummy(), sympy.Dummy()
    plain = integrand.xreplace(
        {applied("mu", span.variable): mu, applied("nu", span.variable): 1 - rest}
    )
    if not plain.is_polynomial(mu, rest):
        raise InputError("an integral over x must be a polynomial in mu and nu")

    def by_degree(value: Any, variable: Any) -> dict[int, Any]:
        return terms(value, span._replace(variable=variable))[sympy.S.One]

    return {
        (m, n): coefficient
        for m, part in by_degree(plain, mu).items()
        for n, coefficient in by_degree(part, rest).items()
        if (m or n or not is_zero(coefficient)) and coefficient != 0
    }


def _flat(_start: Any, _width: Any) -> Any:
    return sympy.S.One


def _climbs(flank: Flank, way: int, power: int) -> list[_Piece]:
    """A piece for each slope. `way` is 1 for the left flank and -1 for the right."""

    def height(slope: Slope, start: Any, width: Any) -> Any:
        run = way * (slope.shoulder - slope.foot)
        done = way * (start - slope.foot) / run + way * (width / run) * ALONG
        return slope.level_at(done) ** power

    ends = ((x, *(x.foot, x.shoulder)[::way]) for x in flank.slopes)
    return [_Piece(low, high, partial(height, x)) for x, low, high in ends]


def _side_by_side(left: Flank, right: Flank, power: int) -> list[_Piece]:
    core = _Piece(left.shoulder, right.shoulder, _flat)
    return [*_climbs(left, 1, power), core, *_climbs(right, -1, power)]


def _by_shortfall(left: Flank, right: Flank, power: int) -> list[_Piece]:
    """Pieces that add up to the graph: 1 over the whole support, and height − 1 over each side.

    In a product with μ this leaves one term that depends on how the sides overlap, not four cases.
    """

    def lacking(piece: _Piece) -> _Piece:
        return piece._replace(height=lambda start, width: piece.height(start, width) - 1)

    climbs = _climbs(left, 1, power) + _climbs(right, -1, power)
    return [_Piece(left.foot, right.foot, _flat), *map(lacking, climbs)]


def _extreme(points: list[Any], generic: GenericNumber, largest: bool) -> Any:
    function, way = (sympy.Max, -1) if largest else (sympy.Min, 1)
    kept = unbeaten(points, lambda *pair: generic.at_most(*pair[::way]))
    return kept[0] if len(kept) == 1 else function(*kept, evaluate=False)


def _divides_by_a_symbol(value: Any) -> bool:
    return any(
        power.exp.is_negative and not power.base.is_number for power in value.atoms(sympy.Pow)
    )
