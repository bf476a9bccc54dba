"""What to branch on, so that the tree is small and, above all, finite."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

from flint import fmpq, fmpq_mat, fmpz_mat

from exactif import watch
from exactif.exact.rationals import ONE, ZERO
from exactif.lp.auxiliary import best_direction
from exactif.lp.certificate import Sparse
from exactif.lp.continuous import ContinuousSearch
from exactif.lp.integer.incumbent import Point, completed
from exactif.lp.integer.lattice import Shape
from exactif.lp.program import LinearProgram
from exactif.lp.vectors import content, dot, integer_multiple, sparse

_TOTALS = 10


class Splits(ABC):
    """What a tree may branch on: columns, and `forms`, which are integer combinations of them.

    The forms are numbered after the columns.
    """

    forms: Sequence[Sparse]

    @abstractmethod
    def fractional(self, values: Sequence[fmpq]) -> list[int]:
        """The variables worth branching on at this solution of a node."""

    def integer_point(self, point: Point) -> Point:
        """For a node with nothing to branch on: an integer point that is as good as `point`."""
        return point


class ColumnSplits(Splits):
    """Branches on integer columns; but first on an all-integer row at a bound it cannot equal.

    The row 2x − 2y = 1 is refuted at once by a branch on x − y, and by none on x or y.
    """

    def __init__(self, program: LinearProgram) -> None:
        self.forms: list[Sparse] = []
        self._columns = sorted(program.integers)
        self._impossible: dict[int, list[fmpq]] = {}
        first = len(program.costs)
        for row, *bounds in zip(program.rows, program.row_lower, program.row_upper, strict=True):
            if len(row) > 1 and row.keys() <= program.integers and (unit := content(row.values())):
                levels = [bound / unit for bound in bounds if bound and (bound / unit).q != 1]
                if levels:
                    self._impossible[first + len(self.forms)] = levels
                    self.forms.append({j: a / unit for j, a in row.items()})

    def fractional(self, values: Sequence[fmpq]) -> list[int]:
        rows = [k for k, levels in self._impossible.items() if values[k] in levels]
        return rows or [j for j in self._columns if values[j].q != 1]


@dataclass(frozen=True)
class ThinSplits(Splits):
    """Branches on the first fractional form of a reduced basis, and failing that on columns."""

    forms: Sequence[Sparse]
    columns: Sequence[int]

    def fractional(self, values: Sequence[fmpq]) -> list[int]:
        return _fractional_forms(self.forms, values)[:1] or [
            j for j in self.columns if values[j].q != 1
        ]


@dataclass(frozen=True)
class BoundedSplits(Splits):
    """Branches on the integer forms that are constant along every unbounded direction.

    The directions are those that keep a point feasible and no worse. The forms are bounded, so
    their tree is finite. Where all are integral, an integer point lies far enough along `inward`,
    because the cone of directions widens until rounding stays inside it.
    """

    program: LinearProgram
    forms: Sequence[Sparse]
    coordinates: fmpq_mat
    """A unimodular matrix whose last rows span the same lattice as the forms."""
    inward: Point
    warm_start: bool
    is_thinnest_first: bool

    def fractional(self, values: Sequence[fmpq]) -> list[int]:
        return _fractional_forms(self.forms, values)[: 1 if self.is_thinnest_first else None]

    def integer_point(self, point: Point) -> Point:
        columns, costs = sorted(self.program.integers), sparse(self.program.costs)
        distance = ZERO
        while True:
            watch.checkpoint()
            moved = fmpq_mat([[point[j] + distance * self.inward[j]] for j in columns])
            rounded = fmpq_mat(
                [[(x + ONE / 2).floor()] for x in (self.coordinates * moved).entries()]
            )
            found = completed(
                self.program, self.coordinates.solve(rounded).entries(), self.warm_start
            )
            if found and dot(costs, found) == dot(costs, point):
                return found
            distance = 2 * distance + 1


def lattice_splits(program: LinearProgram, shape: Shape, warm_start: bool) -> Splits | None:
    """Forms to branch on; None if there is no reason to expect more of them than of the columns."""
    if has_unbounded_integers(program) and (splits := _bounded_splits(program, shape, warm_start)):
        return splits
    forms = shape.reduced([{j: ONE} for j in sorted(shape.columns() & program.integers)])
    return ThinSplits(forms, sorted(program.integers)) if forms else None


def totals(program: LinearProgram) -> list[Sparse]:
    """The sums of general integers that cost the same.

    Such columns often stand in for each other, so that a branch on one merely moves the fraction to
    the next. A branch on their sum does not.
    """
    groups: dict[fmpq, list[int]] = {}
    for j in general_integers(program):
        if program.costs[j]:
            groups.setdefault(program.costs[j], []).append(j)
    largest = sorted(groups.values(), key=len, reverse=True)[:_TOTALS]
    return [dict.fromkeys(group, ONE) for group in largest if len(group) > 2]


def general_integers(program: LinearProgram) -> list[int]:
    """The integer columns whose bounds allow more than two values."""
    ranges = ((j, program.lower[j], program.upper[j]) for j in sorted(program.integers))
    return [j for j, low, high in ranges if low is None or high is None or high - low > 1]


def has_unbounded_integers(program: LinearProgram) -> bool:
    return any(program.lower[j] is None or program.upper[j] is None for j in program.integers)


def _fractional_forms(forms: Sequence[Sparse], values: Sequence[fmpq]) -> list[int]:
    return [k for k in range(len(values) - len(forms), len(values)) if values[k].q != 1]


def _bounded_splits(program: LinearProgram, shape: Shape, warm_start: bool) -> BoundedSplits | None:
    """The programme's `BoundedSplits`; None if no unbounded direction moves an integer column."""
    inward, fixed = _inward(program, warm_start)
    width, columns = len(program.costs), sorted(program.integers)
    equations = fmpz_mat(len(fixed) + 1, width)
    for i, row in enumerate(fixed):
        for j, entry in zip(row, integer_multiple(row.values())[0], strict=True):
            equations[i, j] = entry
    directions, count = equations.nullspace()
    moves = fmpz_mat(len(columns), count, [directions[j, k] for j in columns for k in range(count)])
    if not count or not (rank := moves.rank()):
        return None
    rows = moves.hnf(True)[1].tolist()
    if rank < len(columns):
        rows[rank:] = fmpz_mat(rows[rank:]).lll().tolist()
    forms = [{j: fmpq(a) for j, a in zip(columns, row, strict=True) if a} for row in rows[rank:]]
    thin = shape.reduced(forms)
    return BoundedSplits(program, thin or forms, fmpq_mat(rows), inward, warm_start, bool(thin))


def _inward(program: LinearProgram, warm_start: bool) -> tuple[Point, list[Sparse]]:
    """A direction inside the cone of `BoundedSplits`, and the rows that vanish on that cone."""
    cone, width = best_direction(program), len(program.costs)
    limits = [
        *zip(cone.rows, cone.row_lower, cone.row_upper, strict=True),
        *(({j: ONE}, program.lower[j], program.upper[j]) for j in range(width)),
        (sparse(program.costs), ZERO, ZERO),
    ]
    limits = [(row, low, high) for row, low, high in limits if (low, high) != (None, None)]
    # Maximise the slacks, each capped at 1. In a cone, all that can be positive reach 1 together.
    rows = [
        {**row, width + i: ONE if low is None else -ONE} for i, (row, low, _) in enumerate(limits)
    ]
    margins = LinearProgram(
        maximize=True,
        costs=[ZERO] * width + [ONE] * len(limits),
        rows=rows,
        row_lower=[None if low is None else ZERO for _, low, _ in limits],
        row_upper=[None if high is None else ZERO for _, _, high in limits],
        lower=[*[None] * width, *[ZERO] * len(limits)],
        upper=[*[None] * width, *(ONE if None in (low, high) else ZERO for _, low, high in limits)],
    )
    values = ContinuousSearch(margins, None, warm_start).termination(has_optimum=True).values
    return values[:width], [limit[0] for i, limit in enumerate(limits) if not values[width + i]]
