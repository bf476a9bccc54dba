"""A fraction-free simplex tableau with a column of values and a row of costs for each parameter.

The variables are the programme's own, then a slack for each row. Ties are broken as if each
variable and each reduced cost might fall below zero by an infinitesimal of its own. Then no basis
is degenerate, and exactly one is optimal at any point, which is why cells never overlap.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from math import lcm
from typing import NamedTuple

from flint import fmpq, fmpz_mat

from exactif import watch
from exactif.lazy import cached_property
from exactif.lp.regions.cone import Nudged, dot
from exactif.lp.regions.program import BoxProgram, Vector


class Scales(NamedTuple):
    """Factors that make the data whole, each row a `<=` or `=` row, and the goal a maximum."""

    rows: tuple[int, ...]
    costs: int

    @staticmethod
    def of(program: BoxProgram) -> Scales:
        def clearing(values: Iterable[fmpq]) -> int:
            return lcm(*(int(value.q) for value in values))

        rows = (
            clearing([*row.terms.values(), *row.rhs]) * (row.sense or 1) for row in program.rows
        )
        costs = clearing(x for cost in program.costs for x in cost)
        return Scales(tuple(rows), costs if program.maximize else -costs)


class Roles(NamedTuple):
    """The constraints on the values in a tableau's rows. The search's pivots never change them."""

    signed: tuple[int, ...] = ()
    """The rows whose value may not be negative."""
    pinned: tuple[int, ...] = ()
    """The rows whose value must be zero, and which no variable can change."""
    relaxed: tuple[int, ...] = ()
    """The variables that are perturbed to break ties, the largest perturbation first."""


@dataclass(frozen=True)
class Tableau:
    """Row i says: denominator · basic[i] + Σ matrix[i, j] · nonbasic[j] = value(i)."""

    matrix: fmpz_mat
    denominator: int
    basic: tuple[int, ...]
    nonbasic: tuple[int, ...]
    rows: Roles
    columns: Roles

    @staticmethod
    def of(program: BoxProgram, scales: Scales) -> Tableau:
        """The first tableau. Where possible, free variables are basic and equations' slacks not."""
        width, height, size = len(program.costs), len(program.rows), len(program.box) + 1
        matrix = fmpz_mat(height + size, width + size)
        for i, (row, scale) in enumerate(zip(program.rows, scales.rows, strict=True)):
            for j, entry in (*row.terms.items(), *enumerate(row.rhs, width)):
                matrix[i, j] = (entry * scale).p
        for j, cost in enumerate(program.costs):
            for i, entry in enumerate(cost, height):
                matrix[i, j] = (entry * scales.costs).p
        slacks = tuple(range(width, width + height))
        tableau = Tableau(matrix, 1, slacks, tuple(range(width)), Roles(), Roles())
        fixed = {width + i for i, row in enumerate(program.rows) if not row.sense}
        return tableau._settled(program.free, frozenset(fixed))

    def _settled(self, free: frozenset[int], fixed: frozenset[int]) -> Tableau:
        tableau, rows, columns = self, range(len(self.basic)), range(len(self.nonbasic))
        for s in sorted(free):
            usable = [i for i in rows if tableau.basic[i] not in free and tableau.matrix[i, s]]
            if usable:
                tableau = tableau.pivoted(max(usable, key=lambda i: tableau.basic[i] in fixed), s)
        for r in rows:
            usable = [j for j in columns if tableau.nonbasic[j] not in fixed]
            usable = [j for j in usable if tableau.matrix[r, j]]
            if usable and tableau.basic[r] in fixed:
                tableau = tableau.pivoted(r, usable[0])

        def roles(variables: Sequence[int], pinned: frozenset[int]) -> Roles:
            signed = {k: v for k, v in enumerate(variables) if v not in free and v not in fixed}
            stuck = (k for k, v in enumerate(variables) if v in pinned)
            return Roles(tuple(signed), tuple(stuck), tuple(signed.values()))

        return replace(
            tableau, rows=roles(tableau.basic, fixed), columns=roles(tableau.nonbasic, free)
        )

    @cached_property
    def dual(self) -> Tableau:
        """The same basis in the dual programme. Its values are the reduced costs."""
        matrix = -self.matrix.transpose()
        return Tableau(matrix, self.denominator, self.nonbasic, self.basic, self.columns, self.rows)

    @cached_property
    def values(self) -> list[Vector]:
        """The numerator of each row's value, as a form in the parameters."""
        matrix = self.matrix
        last = range(len(self.nonbasic), matrix.ncols())
        return [tuple([int(matrix[i, j]) for j in last]) for i in range(len(self.basic))]

    def row(self, r: int) -> dict[int, int]:
        """The coefficient of each variable in a row's equation."""
        entries = {variable: int(self.matrix[r, j]) for j, variable in enumerate(self.nonbasic)}
        return entries | {self.basic[r]: self.denominator}

    def terms(self, r: int, point: Nudged) -> Iterator[int]:
        """A row's value at the point, as its coefficients of ever smaller infinitesimals."""
        for vector in point:
            yield dot(self.values[r], vector)
        for variable in self.rows.relaxed:
            if (j := self._column_of.get(variable)) is not None:
                yield int(self.matrix[r, j])
            else:
                yield self.denominator if variable == self.basic[r] else 0

    @cached_property
    def _column_of(self) -> dict[int, int]:
        return {variable: j for j, variable in enumerate(self.nonbasic)}

    def pivoted(self, r: int, s: int) -> Tableau:
        watch.checkpoint()
        matrix, old = self.matrix, self.denominator
        pivot = int(matrix[r, s])
        column = fmpz_mat(matrix.nrows(), 1, [matrix[i, s] for i in range(matrix.nrows())])
        row = fmpz_mat(1, matrix.ncols(), [matrix[r, j] for j in range(matrix.ncols())])
        # With these two entries, the one update also gives the pivot's own row and column.
        column[r, 0], row[0, s] = pivot - old, pivot + old
        updated = (matrix * pivot - column * row) / (old if pivot > 0 else -old)
        basic, nonbasic = list(self.basic), list(self.nonbasic)
        basic[r], nonbasic[s] = nonbasic[s], basic[r]
        return Tableau(updated, abs(pivot), tuple(basic), tuple(nonbasic), self.rows, self.columns)
