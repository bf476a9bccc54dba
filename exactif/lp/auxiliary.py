"""Auxiliary programmes, whose optima prove that another programme is infeasible or unbounded."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from flint import fmpq

from exactif.exact.rationals import ONE, ZERO
from exactif.lp.basis import Basis
from exactif.lp.program import Bound, LinearProgram


def least_violation(program: LinearProgram) -> LinearProgram:
    """Minimise the rows' total violation. If that is positive, the duals are a Farkas vector."""
    width = count = len(program.costs)
    rows = [dict(row) for row in program.rows]
    for row, low, high in zip(rows, program.row_lower, program.row_upper, strict=True):
        for bound, direction in (low, ONE), (high, -ONE):
            if bound is not None:
                row[count] = direction
                count += 1
    aimless = replace(program, maximize=False, costs=[ZERO] * width, constant=ZERO, rows=rows)
    return aimless.with_columns([ONE] * (count - width), ZERO, None)


def without_violations(elastic: LinearProgram, basis: Basis, width: int) -> Basis:
    """Convert a basis of `elastic`, from `least_violation`, to one of the original programme."""
    added = {j for j in basis.columns if j >= width}
    return basis._replace(
        columns=basis.columns - added,
        tight_rows=frozenset(i for i in basis.tight_rows if added.isdisjoint(elastic.rows[i])),
    )


def best_direction(program: LinearProgram) -> LinearProgram:
    """Optimise over the recession cone, cut to a unit box. A non-zero optimum gives a ray."""
    return replace(
        program,
        constant=ZERO,
        row_lower=_homogeneous(program.row_lower, None),
        row_upper=_homogeneous(program.row_upper, None),
        lower=_homogeneous(program.lower, -ONE),
        upper=_homogeneous(program.upper, ONE),
    )


def _homogeneous(bounds: Sequence[Bound], missing: fmpq | None) -> list[Bound]:
    return [missing if bound is None else ZERO for bound in bounds]
