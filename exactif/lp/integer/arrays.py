"""A formulation's active rows, rounded to floats."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy
from flint import fmpq

from exactif.lp.hints.relaxation import Array, Relaxation, Rows
from exactif.lp.integer.formulation import Formulation
from exactif.lp.integer.tree import BeyondFloatsError
from exactif.lp.program import Bound
from exactif.lp.vectors import estimate

LARGEST = 1e15
"""Floats hold every integer up to this. A larger bound is treated as absent, which is safe."""
_SMALLEST = 1e-11


class Arrays:
    """A `Formulation`'s active rows, bounds and costs as numpy arrays, each rounded once.

    Rows are numbered by their position in `model.active`.
    """

    def __init__(self, model: Formulation, earlier: Arrays | None = None) -> None:
        """Reuse the `earlier` arrays if given. Only the set of active rows may have changed."""
        self.width = width = model.width
        self.numbers = numpy.array(model.active, numpy.intc)
        """Each row's number in the formulation."""
        self._rounded: dict[int, tuple[Array, Array]] = earlier._rounded if earlier else {}
        for i in model.active:
            if i not in self._rounded:
                row = model.rows[i]
                self._rounded[i] = numpy.fromiter(row, int, len(row)), _coefficients(row.values())
        rows = [self._rounded[i] for i in model.active]
        lengths = numpy.array([len(columns) for columns, _ in rows], int)
        self.starts = numpy.concatenate([[0], lengths.cumsum()])
        self.rows = numpy.repeat(numpy.arange(len(rows)), lengths)
        self.columns = numpy.concatenate([numpy.zeros(0, int), *(row[0] for row in rows)])
        self.entries = numpy.concatenate([numpy.zeros(0), *(row[1] for row in rows)])
        self.costs: Array = earlier.costs if earlier else _costs(model)
        variables = [*([] if earlier else range(width)), *(width + i for i in model.active)]
        self.lower = _limits([model.lower[k] for k in variables], -numpy.inf)
        self.upper = _limits([model.upper[k] for k in variables], numpy.inf)
        self.is_integral = numpy.array([k in model.integral for k in variables], bool)
        """This array, `lower` and `upper` list the columns and then the rows."""
        if earlier:
            self.lower = numpy.concatenate([earlier.lower[:width], self.lower])
            self.upper = numpy.concatenate([earlier.upper[:width], self.upper])
            self.is_integral = numpy.concatenate([earlier.is_integral[:width], self.is_integral])

    def combination(self, multipliers: Array) -> Array:
        """The sum of these multiples of the rows."""
        return numpy.bincount(self.columns, self.entries * multipliers[self.rows], self.width)

    def activities(self, values: Array) -> Array:
        return numpy.bincount(self.rows, self.entries * values[self.columns], len(self.numbers))

    def rows_from(self, first: int) -> Rows:
        start, k = self.starts[first], self.width + first
        return Rows(
            (self.starts[first:] - start).astype(numpy.int32),
            self.columns[start:].astype(numpy.int32),
            self.entries[start:],
            self.lower[k:],
            self.upper[k:],
        )

    def relaxation(self) -> Relaxation:
        width = self.width
        return Relaxation(self.costs, self.lower[:width], self.upper[:width], self.rows_from(0))


def _costs(model: Formulation) -> Array:
    costs = numpy.zeros(model.width)
    costs[list(model.incumbent.costs)] = _coefficients(model.incumbent.costs.values())
    return costs


def _limits(bounds: Sequence[Bound], missing: float) -> Array:
    rounded = numpy.array([missing if bound is None else estimate(bound) for bound in bounds])
    rounded[abs(rounded) > LARGEST] = missing
    if any(bounds[k] for k in numpy.flatnonzero(abs(rounded) < 1e-100)):
        raise BeyondFloatsError  # underflow would escape the bounds on rounding errors
    return rounded


def _coefficients(values: Iterable[fmpq]) -> Array:
    rounded = numpy.fromiter(map(estimate, values), float)
    if not ((abs(rounded) > _SMALLEST) & (abs(rounded) < LARGEST)).all():
        raise BeyondFloatsError
    return rounded
