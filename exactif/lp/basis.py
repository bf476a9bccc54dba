"""A simplex basis, in a form that survives changes to the programme."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from typing import NamedTuple

from flint import fmpq

from exactif.exact.rationals import ZERO
from exactif.lp.program import Bound


class Basis(NamedTuple):
    """The basic columns, and as many rows that are held at a bound to determine them.

    Every other column rests at a bound, or at 0 if it has none. The empty basis is the slack basis.
    Any basis may start any programme: what is out of range or singular is dropped, so rows and
    columns can be appended between solves.
    """

    columns: frozenset[int] = frozenset()
    tight_rows: frozenset[int] = frozenset()
    columns_at_upper: frozenset[int] = frozenset()
    rows_at_upper: frozenset[int] = frozenset()

    @classmethod
    def of_variables(
        cls, width: int, basic: Iterable[int], nonbasic: Iterable[int], at_upper: Collection[int]
    ) -> Basis:
        """The basis from variable numbers: j for column j, and `width + i` for row i."""
        return cls(
            frozenset([k for k in basic if k < width]),
            frozenset([k - width for k in nonbasic if k >= width]),
            frozenset([k for k in at_upper if k < width]),
            frozenset([k - width for k in at_upper if k >= width]),
        )


def resting_value(low: Bound, high: Bound, prefers_upper: bool) -> fmpq:
    """The value of a non-basic variable: one of its bounds, or 0 if it has none."""
    if high is not None and (prefers_upper or low is None):
        return high
    return ZERO if low is None else low
