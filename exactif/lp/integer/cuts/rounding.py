"""Mixed-integer rounding, in exact arithmetic and with its proof.

Take an equation Σ g·t = b in variables t ≥ 0, and let f be the fractional part of b. Round each
integer variable's g to p: down if its fractional part is at most f, and up otherwise. Then Σ p·t
is at most ⌊b⌋ or at least ⌊b⌋ + 1, and in both cases

    Σ min((1 − f)·p, g − f·p)·t ≤ (1 − f)·⌊b⌋,

where p is 0 for a continuous variable. Applied to a row of the tableau, this is Gomory's cut.
"""

from __future__ import annotations

from collections.abc import Container
from math import ceil, floor

from flint import fmpq

from exactif.exact.rationals import ZERO, binary_exponent
from exactif.lp.certificate import Cut, Farkas, Sparse
from exactif.lp.integer.formulation import Formulation
from exactif.lp.vectors import Vector, content

_HALF = fmpq(1, 2)
_SHORT = 2**50
"""A cut keeps its exact coefficients if they are in the ratios of integers up to this size."""
_GRID = 2**30
"""Other cuts get coefficients that are multiples of 1 / _GRID, of which the largest is near 1."""
_NEGLIGIBLE = 2**7
"""Coefficients below this many steps of 1 / _GRID are avoided: they upset HiGHS."""


def rounding_cut(model: Formulation, multipliers: Sparse, from_upper: Container[int]) -> Cut | None:
    """The cut from a combination of rows; None if it yields none.

    A variable's t is its distance from its upper bound if it is in `from_upper`, and otherwise
    from its lower bound.
    """
    equation = model.weights(Farkas(multipliers))
    origins, level = {}, ZERO
    for k, weight in equation.items():
        origin = (model.upper if k in from_upper else model.lower)[k]
        if origin is None and (k not in model.integral or weight.q != 1):
            return None
        origins[k] = origin = origin or ZERO
        if origin:
            level -= weight * origin
    at = fmpq(floor(level))
    if not (part := level - at):
        return None
    rest, side = 1 - part, (part - 1) * at
    cut: Vector = {}
    split: Vector = {}
    for k, weight in equation.items():
        if k in model.fixed:
            continue
        g = -weight if k in from_upper else weight
        if k in model.integral and (p := (g - part).ceil()):
            coefficient = -min(rest * p, g - part * p)
            split[k] = fmpq(-p if k in from_upper else p)
            at += split[k] * origins[k]
        elif g.p < 0:
            coefficient = -g
        else:
            continue
        cut[k] = -coefficient if k in from_upper else coefficient
        side += cut[k] * origins[k]
    if not (tidied := _tidied(model, model.combination(cut.items()), side)):
        return None
    row, side, scale = tidied
    own = len(model.rows)
    below, above = {own: -rest}, {own: part}
    for i in multipliers:
        k = model.width + i
        in_cut, in_split = cut.get(k, ZERO), split.get(k, ZERO)
        below[i] = in_cut + rest * in_split
        above[i] = in_cut - part * in_split + equation.get(k, ZERO)
    below, above = ({i: scale * y for i, y in proof.items() if y} for proof in (below, above))
    return Cut(row, side, model.combination(split.items()), at, below, above)


def _tidied(model: Formulation, row: Vector, side: fmpq) -> tuple[Vector, fmpq, fmpq] | None:
    """A consequence of `row ≥ side` with short numbers, and the factor that it was scaled by."""
    for j in model.fixed.intersection(row):
        side -= row.pop(j) * (model.lower[j] or ZERO)
    if not row:
        return None
    sizes = list(map(abs, row.values()))
    largest, unit = max(sizes), content(sizes)
    if largest <= _SHORT * unit and largest * _NEGLIGIBLE <= _GRID * min(sizes):
        scale = 1 / unit
        side *= scale
        if row.keys() <= model.program.integers:
            side = fmpq(ceil(side))
        if largest > 100 * unit:
            shrink = _near_inverse(largest * scale)
            scale, side = scale * shrink, side * shrink
        return {j: a * scale for j, a in row.items()}, _shortened(side), scale
    scale = _near_inverse(largest)
    steps, side, factor = {}, side * scale * _GRID, scale * _GRID
    for j, a in row.items():
        a *= factor
        low, high = model.lower[j], model.upper[j]
        is_tiny = abs(a) < _NEGLIGIBLE
        rounded = 0 if is_tiny else int((a + _HALF).floor())
        if (low if rounded > a else high) is None:
            step = _NEGLIGIBLE if is_tiny else 1
            rounded += -step if rounded > a else step
        if change := rounded - a:
            if (bound := low if change.p > 0 else high) is None:
                return None
            side += change * bound
        if rounded:
            steps[j] = fmpq(rounded, _GRID)
    return (steps, fmpq(floor(side), _GRID), scale) if steps else None


def _near_inverse(value: fmpq) -> fmpq:
    """A power of two that brings a positive value near 1."""
    return fmpq(2) ** -binary_exponent(value)


def _shortened(side: fmpq) -> fmpq:
    return side if side.q <= _GRID**2 else fmpq(floor(side * _GRID), _GRID)
