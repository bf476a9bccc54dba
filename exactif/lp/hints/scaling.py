"""Exact scaling by powers of two, which brings data into a float's range and keeps every basis."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

from flint import fmpq

from exactif.exact.rationals import binary_exponent
from exactif.lp.program import Bound, LinearProgram
from exactif.lp.vectors import columns_of

_PASSES = 12


def equilibrated(program: LinearProgram) -> LinearProgram:
    """The programme scaled so that the median entry, cost and bound each have a size near 1."""
    rows = [{j: binary_exponent(a) for j, a in row.items() if a} for row in program.rows]
    columns = columns_of(rows, len(program.costs))
    across = [0] * len(columns)
    for _ in range(_PASSES):
        down = [-_median(e + across[j] for j, e in row.items()) for row in rows]
        across = [-_median(e + down[i] for i, e in column.items()) for column in columns]
    units = [-shift for shift in across]
    sides = program.lower, program.upper, program.row_lower, program.row_upper
    level = _median(
        binary_exponent(bound) + shift
        for side, shifts in zip(sides, (units, units, down, down), strict=True)
        for bound, shift in zip(side, shifts, strict=True)
        if bound
    )
    worth = _median(binary_exponent(c) + s for c, s in zip(program.costs, across, strict=True) if c)
    return replace(
        program,
        costs=[_shifted(c, s - worth) for c, s in zip(program.costs, across, strict=True)],
        rows=[
            {j: _shifted(a, shift + across[j]) for j, a in row.items()}
            for row, shift in zip(program.rows, down, strict=True)
        ],
        lower=_bounds(program.lower, units, level),
        upper=_bounds(program.upper, units, level),
        row_lower=_bounds(program.row_lower, down, level),
        row_upper=_bounds(program.row_upper, down, level),
    )


def _median(exponents: Iterable[int]) -> int:
    ordered = sorted(exponents)
    return (ordered[len(ordered) // 2] + ordered[(len(ordered) - 1) // 2]) // 2 if ordered else 0


def _shifted(value: fmpq, exponent: int) -> fmpq:
    return value * fmpq(2) ** exponent


def _bounds(bounds: Sequence[Bound], shifts: list[int], level: int) -> list[Bound]:
    return [b and _shifted(b, shift - level) for b, shift in zip(bounds, shifts, strict=True)]
