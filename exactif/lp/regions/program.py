"""A programme in several parameters, and its answer, as plain data.

The box is the product of the parameters' ranges. A form is a linear function of the parameters,
written as its coefficients with the constant first. A point is whole numbers over a common
denominator, which comes first too: (2, 1, 3) is (1/2, 3/2), and with the denominator 0 it is a
direction. So a form's sign at a point is that of a dot product.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from flint import fmpq

from exactif.lp.parametric.program import Sense
from exactif.status import Status

Vector = tuple[int, ...]
Affine = tuple[fmpq, ...]


class Range(NamedTuple):
    """The values of one parameter. None is an infinite end."""

    low: fmpq | None
    high: fmpq | None
    closed: tuple[bool, bool] = (True, True)


class Row(NamedTuple):
    terms: Mapping[int, fmpq]
    sense: Sense
    rhs: Affine


@dataclass(frozen=True, kw_only=True)
class BoxProgram:
    """Optimise `costs·x` subject to the rows, at each point of the box."""

    maximize: bool
    costs: Sequence[Affine]
    rows: Sequence[Row]
    free: frozenset[int]
    """The variables that may be negative."""
    box: Sequence[Range]


class Condition(NamedTuple):
    """A linear function of the parameters, compared with zero."""

    form: Vector
    relation: Literal[">=", ">", "="]


class Formulas(NamedTuple):
    """Linear functions of the parameters by position, over one denominator. Zeros are left out."""

    numerators: Mapping[int, Vector]
    denominator: int


@dataclass(frozen=True, eq=False)
class Cell:
    """A part of the box on which one basis is optimal."""

    conditions: tuple[Condition, ...]
    values: Formulas
    multipliers: Formulas
    """The rows' duals. They bound the objective from above, or its negative if it is minimised."""


@dataclass(frozen=True)
class Region:
    """The points that meet all the conditions, with the proof of their status."""

    status: Status
    conditions: tuple[Condition, ...]
    cells: tuple[Cell, ...] = ()
    """If optimal: cells with the same values, which fill the region."""
    witnesses: tuple[Vector, ...] = ()
    """If infeasible, Farkas multipliers of the rows; if unbounded, rays of the variables."""


@dataclass(frozen=True)
class Partition:
    """Regions that hold each point of the box once."""

    regions: tuple[Region, ...]
    feasible: tuple[Vector, ...] = ()
    """Only with unbounded regions: each corner of the set of parameters at which the model is
    feasible, followed by feasible values of the variables there, over the same denominator."""
