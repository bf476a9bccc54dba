"""Cuts such as x ≤ 7y, from a row that limits x more tightly at one value of a binary column y."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy

from exactif.exact.rationals import ONE, ZERO
from exactif.lp.certificate import Cut
from exactif.lp.hints.relaxation import Array
from exactif.lp.integer.arrays import Arrays
from exactif.lp.integer.cuts.separation import Candidate
from exactif.lp.integer.formulation import Formulation

_MOST = 200
_SHALLOW = 1e-4


def implied_bounds(
    model: Formulation, data: Arrays, values: Array, is_usable: Array
) -> Iterator[Candidate]:
    """The deepest such cuts. In each row, y is the fractional binary with the largest coefficient.

    A row is read as Σ size·t ≤ room, where t is a column's distance from the bound that helps the
    row most. With y's t at 1, any other t is at most (room − y's size) / size.
    """
    rows, columns, width = data.rows, data.columns, data.width
    lower, upper, sizes = data.lower[columns], data.upper[columns], abs(data.entries)
    spans = upper - lower
    is_binary = (
        data.is_integral[columns] & (spans == 1) & (abs(values - values.round()) > 1e-6)[columns]
    )
    binaries = (is_binary & is_usable[rows]).nonzero()[0]
    binaries = binaries[numpy.argsort(sizes[binaries], kind="stable")]
    largest = numpy.full(len(data.numbers), -1)
    largest[rows[binaries]] = binaries
    y = largest[rows]
    for sign, limits in (1, data.upper[width:]), (-1, data.lower[width:]):
        origins = numpy.where(sign * data.entries > 0, lower, upper)
        rooms = sign * (limits - numpy.bincount(rows, data.entries * origins, len(limits)))
        t, reaches = abs(values[columns] - origins), (rooms[rows] - sizes[y]) / sizes
        savings = spans - numpy.where(
            data.is_integral[columns], numpy.floor(reaches + 1e-9), reaches
        )
        depths = (t + savings * t[y] - spans) / numpy.hypot(1, savings)
        is_cut = (y >= 0) & (y != numpy.arange(len(y))) & (reaches >= 0) & (savings > 0)
        found = (is_cut & (depths > _SHALLOW)).nonzero()[0]
        for entry in found[numpy.argsort(-depths[found], kind="stable")][:_MOST].tolist():
            pair, normal = [entry, y[entry]], numpy.zeros(width)
            normal[columns[pair]] = numpy.sign(sign * data.entries[pair]) * [1, savings[entry]]
            i, (j, binary) = int(data.numbers[rows[entry]]), columns[pair].tolist()
            derive = partial(_implied_bound, model, i, sign, j, binary)
            yield Candidate(depths[entry], normal / numpy.hypot(1, savings[entry]), derive)


def _implied_bound(model: Formulation, i: int, sign: int, j: int, binary: int) -> Cut | None:
    """Derive exactly the cut on column j that row i implies through the `binary` column.

    At one value of the binary, the cut is column j's own bound. At the other, it follows from the
    row.
    """
    row = {k: sign * a for k, a in model.rows[i].items()}
    least, unlimited = model.least(row)
    limit = (model.upper if sign > 0 else model.lower)[model.width + i]
    low, high = model.lower[j], model.upper[j]
    if unlimited or limit is None or low is None or high is None:
        return None
    reach = (sign * limit - least - abs(row[binary])) / abs(row[j])
    saving = high - low - (reach.floor() if j in model.integral else reach)
    if saving <= 0:
        return None
    dx, dy = (ONE if row[k] > 0 else -ONE for k in (j, binary))
    at = dy * ((model.lower if dy > 0 else model.upper)[binary] or ZERO)
    side = -dx * (high if dx > 0 else low) - saving * at
    own, scale = len(model.rows), 1 / abs(row[j])
    above = {i: -sign * scale, own: abs(row[binary]) * scale - saving}
    if above[own] < 0:  # y's other bound serves instead
        del above[own]
    return Cut({j: -dx, binary: -dy * saving}, side, {binary: dy}, at, {own: -saving}, above)
