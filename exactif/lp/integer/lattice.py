"""Finds linear forms to branch on, along which the feasible set is thin, by LLL reduction.

An equation with large coefficients leaves its integer solutions far apart, so a branch on one
column makes no progress. A form is an integer combination of integer columns. In a reduced basis
of the forms, the first few take few values on the feasible set.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from flint import fmpq, fmpq_mat, fmpz_mat

from exactif.exact.rationals import ONE, ZERO
from exactif.lp.certificate import Sparse
from exactif.lp.continuous import ContinuousSearch
from exactif.lp.integer.formulation import Formulation
from exactif.lp.integer.incumbent import Incumbent
from exactif.lp.integer.presolve import propagate
from exactif.lp.program import Bound, LinearProgram
from exactif.lp.vectors import content, dense
from exactif.status import Status

_MOST = 60
"""Reduction is dense and cannot be interrupted, so it is kept to this many forms and rows."""
_LARGE = 20
_PRECISION = 2**40
_FLAT, _ENDLESS = fmpq(1, 2**20), fmpq(2**30)
"""The widths used for a range that is a single point, and for an unbounded one."""

_Key = tuple[tuple[int, fmpq], ...]


@dataclass(frozen=True)
class Shape:
    """An ellipsoid that approximates the feasible set, from the ranges of columns and some rows."""

    widths: Sequence[fmpq]
    slabs: Sequence[tuple[Sparse, fmpq]]
    """Rows, with the widths of their ranges."""

    @classmethod
    def as_written(cls, incumbent: Incumbent) -> Shape:
        """The shape from bounds, and two-sided rows with general integers or large entries."""
        model = Formulation(incumbent, [])
        propagate(model)
        widths = [_width(model.lower[j], model.upper[j]) for j in range(model.width)]
        general = {j for j in model.program.integers if widths[j] > 1}

        def is_awkward(row: Sparse) -> bool:
            is_large = row.keys() <= model.program.integers and max(map(abs, row.values())) > _LARGE
            return is_large or len(general & row.keys()) > 1

        return cls(widths, [slab for slab in _slabs(model.program) if is_awkward(slab[0])])

    @classmethod
    def measured(cls, incumbent: Incumbent) -> Shape:
        """The shape from each row's and column's true range over the points that may be better."""
        program, start = incumbent.program, None
        no_worse = program.with_rows([(incumbent.costs, None, incumbent.cost)])
        region = replace(no_worse, integers=frozenset())

        def width(row: Sparse) -> fmpq:
            nonlocal start
            ends = []
            for maximize in False, True:
                extreme = replace(region, maximize=maximize, costs=dense(row, len(program.costs)))
                end = ContinuousSearch(extreme, start, False).termination()
                start = end.basis
                ends.append(end.cost if end.status is Status.OPTIMAL else None)
            return _width(*ends)

        rows = [dict(_primitive(row)[0]) for row in region.rows if any(row.values())]
        slabs = [(row, span) for row in rows if (span := width(row)) != _ENDLESS]
        return cls([width({j: ONE}) for j in range(len(program.costs))], slabs)

    def columns(self) -> set[int]:
        return {j for row, _ in self.slabs for j in row}

    def reduced(self, forms: Sequence[Sparse]) -> list[Sparse] | None:
        """Another basis of these forms' lattice, the thinnest first. None if that cannot help."""
        if not (0 < len(self.slabs) <= _MOST and 0 < len(forms) <= _MOST):
            return None
        rows, widths = zip(*self.slabs, strict=True)
        columns = sorted({j for vector in (*rows, *forms) for j in vector})

        def stretched(vectors: Sequence[Sparse], extra: Sequence[fmpq]) -> fmpq_mat:
            return fmpq_mat(
                [
                    [vector.get(j, ZERO) * self.widths[j] for j in columns]
                    + [width if i == k else ZERO for k, width in enumerate(extra)]
                    for i, vector in enumerate(vectors)
                ]
            )

        # A form's width is the length of what is left when the best sum of rows is taken from it.
        spanned, vectors = stretched(rows, widths), stretched(forms, [ZERO] * len(rows))
        shares = (spanned * spanned.transpose()).solve(spanned * vectors.transpose())
        rests = (vectors - shares.transpose() * spanned) * _PRECISION
        count = len(forms)
        basis = [
            [entry.floor() for entry in rest] + [int(i == k) for k in range(count)]
            for i, rest in enumerate(rests.tolist())
        ]
        # The appended unit matrix keeps the rounded rows independent, and records the change.
        changes = [row[-count:] for row in fmpz_mat(basis).lll().tolist()]
        entries = fmpq_mat(changes) * fmpq_mat([[f.get(j, 0) for j in columns] for f in forms])
        return [{j: a for j, a in zip(columns, row, strict=True) if a} for row in entries.tolist()]


def _slabs(program: LinearProgram) -> list[tuple[Sparse, fmpq]]:
    """The rows that lie between two bounds, with the distance. Parallel rows count as one."""
    lows: dict[_Key, fmpq] = {}
    highs: dict[_Key, fmpq] = {}
    for row, *bounds in zip(program.rows, program.row_lower, program.row_upper, strict=True):
        if any(row.values()):
            key, unit = _primitive(row)
            low, high = bounds if unit > 0 else bounds[::-1]
            for side, bound, tighter in (lows, low, max), (highs, high, min):
                if bound is not None:
                    side[key] = tighter(side.get(key, bound / unit), bound / unit)
    return [(dict(key), _width(lows[key], highs[key])) for key in lows if key in highs]


def _primitive(row: Sparse) -> tuple[_Key, fmpq]:
    """The row in coprime integers of which the first is positive, and what it was divided by."""
    terms = sorted((j, a) for j, a in row.items() if a)
    unit = content(row.values()) * (1 if terms[0][1] > 0 else -1)
    return tuple((j, a / unit) for j, a in terms), unit


def _width(low: Bound, high: Bound) -> fmpq:
    return _ENDLESS if low is None or high is None else max(high - low, _FLAT)
