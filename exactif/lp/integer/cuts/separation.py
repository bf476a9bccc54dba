"""The search, in floating point, for combinations of rows whose rounding cuts off a solution."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy

from exactif import watch
from exactif.lp.certificate import Cut, Sparse
from exactif.lp.hints.relaxation import Array, Relaxation
from exactif.lp.integer.arrays import Arrays
from exactif.lp.integer.cuts.rounding import rounding_cut
from exactif.lp.integer.cuts.row_sums import RowSum, RowSums, coefficient
from exactif.lp.integer.formulation import Formulation
from exactif.lp.integer.multipliers import near_multipliers

_AWAY = 0.01
"""A value nearer than this to an integer gives a weak or unstable cut."""
_TINY = 1e-6
_SHALLOW = 1e-5
_TABLEAU_ROWS = 50
_STARTS = 150
_FACTORS = (1, 2, 4, 8)
_MOST_DIVISORS = 8
_MOST_FLIPS = 12


class Candidate(NamedTuple):
    """A cut that has been found in floating point."""

    depth: float
    """The solution's distance from it."""
    normal: Array
    derive: Callable[[], Cut | None]
    """Makes it exactly, with its proof, as the formulation's next row."""


class _Divisor(NamedTuple):
    """A number to divide an equation by: (|coefficient of `term`| + `addend`) / `factor`."""

    term: int
    addend: int
    factor: int


class _Equation(NamedTuple):
    """Σ g·t = level, where each t is a variable's distance from a bound, at the solution."""

    g: Array
    t: Array
    level: float
    spans: Array
    is_integer: Array

    def inside(self) -> Array:
        """The integer terms that are away from their bounds."""
        return (self.is_integer & (self.t > _TINY) & (abs(self.g) > _TINY)).nonzero()[0]

    def best_divisor(self) -> tuple[_Divisor, float, float]:
        """The divisor after which rounding cuts deepest, its value, and that depth."""
        sizes = abs(self.g * self.is_integer).tolist()
        terms = [*{sizes[k]: k for k in self.inside().tolist()}.values()][:_MOST_DIVISORS]
        bases = [*((k, 0) for k in terms), (sizes.index(max(sizes)), 1)]
        values = numpy.array([[(sizes[k] + addend) / f] for k, addend in bases for f in _FACTORS])
        depths = _depths(self.g / values, self.t, self.level / values, self.is_integer)
        base, factor = divmod(best := int(depths.argmax()), len(_FACTORS))
        return _Divisor(*bases[base], _FACTORS[factor]), values[best, 0], depths[best]

    def best_flips(self, divisor: float, depth: float) -> tuple[list[int], float]:
        """The terms to measure from their far bounds, chosen greedily, and the depth then."""
        g, t, level, spans = self.g / divisor, self.t, self.level / divisor, self.spans
        terms, flipped = self.inside(), []
        terms = terms[spans[terms] < numpy.inf][:_MOST_FLIPS]
        while terms.size:
            flips = numpy.arange(len(g)) == terms[:, None]
            gs, ts = numpy.where(flips, -g, g), numpy.where(flips, spans - t, t)
            levels = (level - g[terms] * spans[terms])[:, None]
            depths = _depths(gs, ts, levels, self.is_integer)
            if not depths[best := depths.argmax()] > depth + _TINY:
                break
            depth, g, t, level = depths[best], gs[best], ts[best], levels[best, 0]
            flipped.append(terms[best])
            terms = terms[terms != terms[best]]
        return flipped, depth


class Separator:
    """Finds rounding cuts that one solution violates.

    Variable j is column j, and variable `width + i` is the value of active row i.
    """

    def __init__(self, model: Formulation, data: Arrays, values: Array) -> None:
        self._model, self._data, self._width = model, data, data.width
        self._rows = [model.rows[i] for i in model.active]
        self._values = point = numpy.concatenate([values, data.activities(values)])
        self._from_upper = data.upper - point < point - data.lower
        self._origins, self._signs = self._measure(self._from_upper)
        self._is_free = numpy.isinf(data.lower) & numpy.isinf(data.upper)
        self._distances = self._signs * (point - self._origins)
        self._spans = data.upper - data.lower
        self._is_fractional = data.is_integral & (abs(point - point.round()) > _TINY)

    def from_tableau(self, relaxation: Relaxation) -> Iterator[Candidate]:
        """Gomory's mixed-integer cuts, for the most fractional basic variables."""
        basic = relaxation.basic_columns()
        basic = numpy.where(basic < 0, self._width - 1 - basic, basic)
        away = (abs(self._values - self._values.round()) * self._is_fractional)[basic]
        for position in numpy.argsort(-away, kind="stable")[:_TABLEAU_ROWS].tolist():
            if away[position] < _AWAY:
                return
            watch.checkpoint()
            multipliers = relaxation.tableau_multipliers(position)
            multipliers[~(abs(multipliers) > 1e-11)] = 0.0
            exact = partial(near_multipliers, self._data.numbers, multipliers)
            yield from self._candidate(multipliers, self._from_upper, exact)

    def from_rows(self, is_usable: Array, turn: int) -> Iterator[Candidate]:
        """Cuts from sums of the usable rows. `turn` rotates the starting rows, if many."""
        data, width = self._data, self._width
        distances = numpy.where(self._is_free, numpy.inf, self._distances)
        is_inside = numpy.where(data.is_integral, self._is_fractional, distances > _TINY)
        is_tight = distances[width + data.rows] < abs(data.entries)
        starts = numpy.unique(data.rows[is_inside[data.columns] & is_tight & is_usable[data.rows]])
        sums = RowSums(data, is_usable, distances, self._signs)
        for i in numpy.roll(starts, -turn * _STARTS)[:_STARTS].tolist():
            watch.checkpoint()
            for sign in (1, -1) if self._spans[width + i] == 0 else (int(self._signs[width + i]),):
                for row_sum in sums.starting_at(i, sign):
                    if found := list(self._best_rounding(row_sum)):
                        yield from found
                        break

    def _best_rounding(self, row_sum: RowSum) -> Iterator[Candidate]:
        """Choose what to divide the sum by, and which columns to measure from their far bound."""
        variables = numpy.fromiter(row_sum.weights, int, len(row_sum.weights))
        if not self._is_fractional[variables].any() or self._is_free[variables].any():
            return
        weights = numpy.fromiter(row_sum.weights.values(), float, len(variables))
        spans, is_row = self._spans[variables], variables >= self._width
        equation = _Equation(
            weights * self._signs[variables] * (spans > 0),
            self._distances[variables],
            -weights @ self._origins[variables],
            spans,
            self._data.is_integral[variables] & ~is_row,
        )
        if not equation.inside().size:
            return
        divisor, size, depth = equation.best_divisor()
        flipped, depth = equation.best_flips(size, depth)
        if depth > _SHALLOW:
            multipliers = numpy.zeros(len(self._data.numbers))
            multipliers[variables[is_row] - self._width] = weights[is_row] / size
            from_upper = self._from_upper.copy()
            from_upper[variables[flipped]] ^= True
            exact = partial(self._divided, row_sum, int(variables[divisor.term]), divisor)
            yield from self._candidate(multipliers, from_upper, exact)

    def _divided(self, row_sum: RowSum, column: int, divisor: _Divisor) -> Sparse:
        """The exact multipliers of the divided sum."""
        found = row_sum.multipliers(self._rows)
        if not (size := abs(coefficient(self._rows, found, column)) + divisor.addend):
            return {}
        return {int(self._data.numbers[i]): y * divisor.factor / size for i, y in found.items()}

    def _candidate(
        self, multipliers: Array, from_upper: Array, exact: Callable[[], Sparse]
    ) -> Iterator[Candidate]:
        """The rounding of this combination of rows, if it cuts the solution off."""
        data, width = self._data, self._width
        weights = numpy.concatenate([-data.combination(multipliers), multipliers])
        origins, signs = self._measure(from_upper)
        whole, part = divmod(-weights @ origins, 1)
        cut = _rounded(weights * signs, part, data.is_integral) * signs * (self._spans > 0)
        excess = cut @ (self._values - origins) - (1 - part) * whole
        normal = (cut[:width] + data.combination(cut[width:])) * (self._spans[:width] > 0)
        length = numpy.sqrt(normal @ normal)
        if length > _TINY and excess > _SHALLOW * length:
            derive = partial(self._derive, exact, from_upper)
            yield Candidate(excess / length, normal / length, derive)

    def _derive(self, exact: Callable[[], Sparse], from_upper: Array) -> Cut | None:
        variables = numpy.concatenate([numpy.arange(self._width), self._width + self._data.numbers])
        return rounding_cut(self._model, exact(), set(variables[from_upper].tolist()))

    def _measure(self, from_upper: Array) -> tuple[Array, Array]:
        """The bound from which each variable is measured, and the direction."""
        origins = numpy.where(from_upper, self._data.upper, self._data.lower)
        return numpy.where(numpy.isinf(origins), 0.0, origins), numpy.where(from_upper, -1.0, 1.0)


def _rounded(g: Array, part: Array, is_integer: Array) -> Array:
    """The coefficients that `rounding_cut` would give."""
    p = numpy.ceil(g - part - 1e-9) * is_integer
    return numpy.minimum((1 - part) * p, g - part * p)


def _depths(g: Array, t: Array, levels: Array, is_integer: Array) -> Array:
    """For each row of g, the distance of t from the rounding of the equation g·t = level."""
    wholes, parts = divmod(levels, 1)
    cuts = _rounded(g, parts, is_integer)
    excess = (cuts * t).sum(axis=1) - ((1 - parts) * wholes)[:, 0]
    lengths = numpy.sqrt((cuts * cuts).sum(axis=1)) + _TINY
    return numpy.where(abs(parts[:, 0] - 0.5) < 0.5 - _AWAY, excess / lengths, -1.0)
