"""The working of a derivation: the sides, then each integral, then how they combine."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import sympy
from sympy.core.function import AppliedUndef

from exactif.exact.scalars import LEVEL, symbol
from exactif.indices.compact import ordinary
from exactif.indices.deriver import Deriver, Piece
from exactif.indices.generic_number import GenericNumber
from exactif.indices.index import Index
from exactif.indices.integration import antiderivative
from exactif.indices.stretches import ALONG
from exactif.indices.vocabulary import DEGREES, SIDES, as_written, undummied
from exactif.numbers.sides import Inverse, T
from exactif.results.blocks import (
    Block,
    Cell,
    Equation,
    Fact,
    Heading,
    Interval,
    Name,
    Operator,
    Paragraph,
)


def derivation_steps(index: Index, deriver: Deriver) -> Iterator[Block]:
    """The steps of a derivation, from a deriver that has been through the index's definitions."""
    used = {call.name for each in index.filled for call in each.atoms(AppliedUndef)}
    if used & set(SIDES):
        yield Heading("The x at which each side reaches the height r")
        yield from cuts(deriver.generic, [name for name in SIDES if name in used])
    if used & set(DEGREES):
        yield Paragraph(
            "Each power of mu and of 1 - nu is integrated one stretch at a time, as t runs from "
            "0 to 1 along the stretch. In a product with mu, 1 - nu is taken as its full height "
            "less what each side lacks of it."
        )
    names = {node: sympy.Symbol(f"I{n}") for n, node in enumerate(deriver.worked, 1)}
    for node, worked in deriver.worked.items():
        yield Heading(("The integral ", names[node]))
        yield Equation(names[node], as_written(node))
        for piece in worked.pieces:
            if len(worked.pieces) > 1 and not piece.stretch:
                yield Paragraph(("On ", Interval(*map(_shown, piece.span.limits[1:])), ":"))
            yield from _piece(piece, deriver)
        yield Equation(names[node], _shown(worked.value))
    yield Heading("Together")
    for part, definition in zip(index.parts, index.filled, strict=True):
        yield Equation(Name(part), as_written(definition.xreplace(names)))


def cuts(generic: GenericNumber, names: list[str]) -> Iterator[Block]:
    for name in names:
        flank = generic.flanks[name]
        cut = flank.reaching(symbol(LEVEL))
        if cut.has(Inverse):
            along = flank.foot + (flank.shoulder - flank.foot) * T
            height = (flank.top * flank.slopes[0].level_at(T), Operator("="), symbol(LEVEL))
            yield Fact(name, (along, ", at the t for which ", *height))
        else:
            yield Equation(Name(name), cut)


def _piece(piece: Piece, deriver: Deriver) -> Iterator[Block]:
    if stretch := piece.stretch:
        x = stretch.low + (stretch.high - stretch.low) * ALONG
        weight = deriver.tidy(stretch.weight)
        where = ("For ", stretch.term, " on ", Interval(stretch.low, stretch.high))
        substitution = (", with ", Name("x"), Operator("="), undummied(x))
        factor = (" and the factor ", _shown(weight)) if weight != 1 else ()
        yield Paragraph((*where, *substitution, *factor, ":"))
    smooth = not piece.integrand.has(sympy.Max, sympy.Min, sympy.Abs, sympy.Piecewise, Inverse)
    yield Fact("Integrand", _shown(deriver.tidy(piece.integrand) if smooth else piece.integrand))
    primitive = antiderivative(piece.integrand, *piece.span) if smooth else None
    if primitive is not None:
        yield Fact("Antiderivative", _shown(deriver.tidy(primitive)))
    if piece.stretch:
        yield Fact("Part", _shown(deriver.tidy(piece.value)))


def _shown(value: Any) -> Cell:
    """The value for a step. The inverse of a side has no formula, so it is named as in `cuts`."""
    return ordinary(undummied(value.xreplace(dict.fromkeys(value.atoms(Inverse), T))))
