"""A feasible point at algebraic levels, by pivoting in their number field."""

from __future__ import annotations

from collections.abc import Mapping

from flint import fmpq_poly

from exactif import lp, watch
from exactif.exact.number_field import Element, NumberField
from exactif.methods.tanaka_asai.curves import Corner
from exactif.methods.tanaka_asai.system import Side, System

_Form = dict[int, Element]
"""An affine function of the non-basic quantities."""

_ONE = fmpq_poly([1])


def feasible_point(system: System, corner: Corner, hint: lp.Basis) -> list[Element] | None:
    """The columns' values at a point that meets the corner's levels; None if there is none.

    Every column and every row is a quantity that must not be negative. The first negative one is
    exchanged for the first non-basic one that can raise it: Bland's rule, which terminates. The
    columns and rows of the basis `hint` come first in the order.
    """
    field, constant = corner.field, system.constant
    levels = {side: side.level(corner.score, corner.split) for side in Side}
    quantities = {j: {j: _ONE} for j in range(constant)} | {
        constant + 1 + i: {j: fmpq_poly(a * _ONE) for j, a in row.at(levels[row.side]).items()}
        for i, row in enumerate(system.rows)
    }
    favoured = hint.columns | {constant + 1 + i for i in hint.tight_rows}
    order = sorted(quantities, key=lambda k: k not in favoured)
    columns: dict[int, _Form] = {j: {j: _ONE} for j in range(constant + 1)}
    while True:
        watch.checkpoint()
        point = {j: {constant: x[constant]} for j, x in columns.items() if constant in x}
        values = ((k, _composed(field, quantities[k], point).get(constant)) for k in order)
        broken = next((k for k, value in values if value and field.sign(value) < 0), None)
        if broken is None:
            return [columns[j].get(constant, fmpq_poly()) for j in range(constant)]
        form = _composed(field, quantities[broken], columns)
        entering = next((k for k in order if k in form and field.sign(form[k]) > 0), None)
        if entering is None:
            return None
        scale = field.inverse(form.pop(entering))
        solved = {k: -field.product(a, scale) for k, a in form.items()} | {broken: scale}
        for j, column in columns.items():
            if entering in column:
                unchanged = {k: {k: _ONE} for k in column}
                columns[j] = _composed(field, column, unchanged | {entering: solved})


def _composed(field: NumberField, outer: _Form, inner: Mapping[int, _Form]) -> _Form:
    """`outer`, with each of its arguments replaced. One that `inner` lacks is 0."""
    total: _Form = {}
    for j, factor in outer.items():
        for k, value in inner.get(j, {}).items():
            total[k] = total.get(k, 0) + factor * value
    reduced = {k: field.reduced(value) for k, value in total.items()}
    return {k: value for k, value in reduced.items() if not value.is_zero()}
