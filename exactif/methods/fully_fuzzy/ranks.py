"""The parts of an index as weights on a shape's points."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from flint import fmpq

from exactif.errors import InputError
from exactif.exact.rationals import ONE, ZERO
from exactif.exact.scalars import are_rational
from exactif.exact.settings import Settings
from exactif.indices.registry import lookup
from exactif.lazy import cached_property
from exactif.methods.fully_fuzzy.arithmetic import FuzzyForm
from exactif.methods.fully_fuzzy.shape import Heights, Shape
from exactif.methods.request import Request
from exactif.model.conditions import UNIT, Form, combination

if TYPE_CHECKING:
    from exactif.indices.index import Index

_RULES = ("rows", "product")
"""The method's options that are not the index's."""


class _Weights(NamedTuple):
    of_points: dict[int, fmpq]
    constant: fmpq


class Ranks:
    """The request's index, which is looked up only if something is ranked."""

    def __init__(self, shape: Shape, request: Request) -> None:
        self._shape = shape
        self._request = request
        self._weights: dict[Heights, list[_Weights]] = {}
        self._options = {k: x for k, x in request.settings.given.items() if k not in _RULES}
        if self._options:  # a wrong one is refused even where nothing is ranked
            self.index.check_complete()

    @cached_property
    def index(self) -> Index:
        return lookup(self._request.option("index"), Settings(self._options))

    def of(self, quantity: FuzzyForm) -> list[Form]:
        """Each part of the quantity's rank, as a linear form in the columns."""
        if (heights := quantity.heights) not in self._weights:
            parts = range(len(self.index.parts))
            self._weights[heights] = [self._part(part, heights) for part in parts]
        return [
            combination(
                [*((x, quantity.points[k]) for k, x in weights.items()), (number, {UNIT: ONE})]
            )
            for weights, number in self._weights[heights]
        ]

    def _part(self, part: int, heights: Heights) -> _Weights:
        from exactif.indices.index_formula import polygon_form

        shape, index = self._shape, self.index
        if shape.levels:
            form = polygon_form(index.filled[part], index.assumptions, shape.levels, heights)
        else:
            form = index.formulas[part].linear_form(*heights)
        if form is None:
            raise InputError(
                f"fully-fuzzy cannot use the index {index.name}, which is not linear in a number's "
                "points; --definition takes any linear one, with several parts if need be"
            )
        if not are_rational((*form.weights, form.constant)):
            raise InputError(f"fully-fuzzy needs rational weights, which the index {index} lacks")
        totals = dict.fromkeys(shape.own, ZERO)
        for k, weight in zip(shape.stand_ins, form.weights, strict=True):
            totals[k] += weight
        return _Weights(totals, form.constant)
