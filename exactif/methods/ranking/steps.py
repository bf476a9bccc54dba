"""The derivation that `steps` shows for a ranked model."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from exactif.exact.rationals import ONE, ZERO
from exactif.exact.scalars import symbol
from exactif.methods.ranking.rows import Ranker, SumRanker, Weights
from exactif.model.model import Model
from exactif.model.parts import Coefficient, has_fuzzy_data
from exactif.numbers.if_number import point_number
from exactif.numbers.polygonal import levels_of
from exactif.numbers.sums import side_by_side
from exactif.results.blocks import Block, Cell, Fact, Heading, Listing, Name, Paragraph, Table

if TYPE_CHECKING:
    from exactif.indices.index import Index


def derivation(ranker: Ranker, crisp: Model) -> Iterator[Block]:
    yield Heading("Ranking")
    yield Fact("Index", index_label(ranker.index))
    if isinstance(ranker, SumRanker):
        yield from _formula(ranker.index, ranker.model)
        yield from _heights(ranker.model)
    yield Heading("Crisp model")
    yield Listing(crisp)


def index_label(index: Index) -> str:
    """The index's name with its options, except one that is swept."""
    options = [f"{key} = {x}" for key, x in index.options.items() if x != symbol(key)]
    return f"{index.name} ({', '.join(options)})" if options else index.name


def _formula(index: Index, model: Model) -> Iterator[Block]:
    data = [point_number(x) for row in model.rows() for x in row.coefficients()]
    levels = levels_of(data)
    is_normal = levels and all(x.is_normal for x in data)
    form = Weights(index, (ONE, ZERO) if is_normal else (symbol("w"), symbol("u")), levels)
    yield Paragraph("A rank is a weighted sum of the points a (membership) and b (non-membership).")
    if levels:
        yield Fact("Levels of the inner points", tuple(x for h in levels for x in (", ", h))[1:])
    names = [f"{letter}{k + 1}" for letter in "ab" for k in range(2 * len(levels) + 4)]
    rows: list[tuple[Cell, Cell]] = [
        (tuple((", " * bool(i), Name(names[k])) for i, k in enumerate(places)), weight)
        for weight, places in form.positions.items()
    ]
    if form.constant != 0:
        rows.append(("constant", form.constant))
    yield Table(("Points", "Weight"), tuple(rows))


def _heights(model: Model) -> Iterator[Block]:
    objective = model.objectives[0]
    sums: list[tuple[Cell, list[Coefficient]]] = []
    if has_fuzzy_data(objective):
        sums.append(("objective", objective.coefficients()))
    for name, row in zip(model.constraint_names, model.constraints, strict=True):
        left, right = row.sides
        if right.terms and has_fuzzy_data(row):
            sums.append(((Name(name), ", left"), left.coefficients()))
            sums.append(((Name(name), ", right"), right.coefficients()))
        elif left.terms and has_fuzzy_data(row):
            sums.append((Name(name), left.coefficients()))
    if sums:
        yield Paragraph("Each sum has the least w and the greatest u of its coefficients.")
        rows = ((label, *side_by_side(values).heights) for label, values in sums)
        yield Table(("Row", Name("w"), Name("u")), tuple(rows))
