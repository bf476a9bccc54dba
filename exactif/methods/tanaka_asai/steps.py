"""The working: the non-linear programme, the search, and the equations of the optimum."""

from __future__ import annotations

from collections.abc import Iterator

from flint import fmpq_mpoly

from exactif.exact.decimals import rounded
from exactif.exact.rationals import ZERO
from exactif.exact.scalars import Scalar, public, symbol
from exactif.exact.values import NO_VALUES
from exactif.lazy import sympy
from exactif.methods.tanaka_asai.programmes import Programmes
from exactif.methods.tanaka_asai.proof import Point
from exactif.methods.tanaka_asai.search import Search
from exactif.model.model import Model, fresh_name
from exactif.model.parts import Objective
from exactif.results.blocks import Block, Equation, Heading, Listing, Name, Paragraph, Table

_PLACES = 8


def programme_steps(model: Model, programmes: Programmes) -> Iterator[Block]:
    h1, h2 = _levels(model)
    score = Objective(True, NO_VALUES, h1 + h2 - 1)
    yield Heading("The non-linear programme")
    yield Listing(programmes.at(h1, h2).replacing(objectives=(score,)))
    yield Paragraph(("The levels also obey ", h1 >= h2, ", ", h1 + h2 >= 1, " and ", h1 <= 1, "."))


def search_steps(model: Model, search: Search) -> Iterator[Block]:
    h1, h2 = _levels(model)
    onward = [*(rounded(strip.bound, _PLACES) for strip in search.strips), None]
    rows = tuple(
        (probe.split, rounded(probe.low, _PLACES), rounded(probe.high, _PLACES), bound)
        for probe, bound in zip(search.probes, onward, strict=True)
    )
    yield Heading("The search")
    yield Paragraph(
        f"Bounds on the best score, rounded for display, from {search.trials} linear programmes."
    )
    yield Table((h1 - h2, "At least", "At most", "At most, up to the next row"), rows)


def optimum_steps(model: Model, point: Point) -> Iterator[Block]:
    if point.curves:
        yield Heading("The equations of the optimum")
        for curve in point.curves:
            yield Equation(_in_levels(curve, *_levels(model)), ZERO)


def crisp_steps(crisp: Model, h1: Scalar, h2: Scalar) -> Iterator[Block]:
    yield Heading("The crisp model")
    yield Equation(Name("h1"), h1)
    yield Equation(Name("h2"), h2)
    yield Listing(crisp)


def _levels(model: Model) -> tuple[Scalar, Scalar]:
    taken = set(model.variables)
    return symbol(fresh_name("h1", taken)), symbol(fresh_name("h2", taken))


def _in_levels(curve: fmpq_mpoly, h1: Scalar, h2: Scalar) -> Scalar:
    terms = (
        public(c) * (h1 + h2 - 1) ** int(i) * (h1 - h2) ** int(j) for (i, j), c in curve.terms()
    )
    whole = sympy.Poly(sum(terms), h1, h2).clear_denoms(convert=True)[1].primitive()[1]
    return (whole if whole.LC() > 0 else -whole).as_expr()
