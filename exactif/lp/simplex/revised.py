"""The tableau of the revised simplex method: never stored, but solved for from sparse factors."""

from __future__ import annotations

from collections.abc import Collection, Mapping

from flint import fmpq

from exactif.exact.rationals import ONE, ZERO
from exactif.lp.basis import Basis, resting_value
from exactif.lp.linalg.factor import Factor, unscaled
from exactif.lp.program import LinearProgram
from exactif.lp.simplex.termination import Termination
from exactif.lp.vectors import Vector, add_multiple, columns_of, dot, sparse
from exactif.status import Status


def factorize(
    program: LinearProgram, columns: Collection[int], tight_rows: Collection[int]
) -> Factor:
    """The factors of a basis. Only its tight rows need them; the others follow by substitution."""
    rows = program.rows
    matrix = {i: {j: a for j, a in rows[i].items() if j in columns and a} for i in tight_rows}
    return Factor(matrix, columns)


def basic_solution(program: LinearProgram, basis: Basis) -> Termination:
    """The point and the duals of a basis, as a claim of optimality for the checker to judge."""
    factor = factorize(program, basis.columns, basis.tight_rows)
    if not len(factor.rows) == len(basis.columns) == len(basis.tight_rows):
        basis = basis._replace(columns=frozenset(factor.columns), tight_rows=frozenset(factor.rows))
    values = [
        ZERO if j in basis.columns else resting_value(low, high, j in basis.columns_at_upper)
        for j, (low, high) in enumerate(zip(program.lower, program.upper, strict=True))
    ]
    side = {
        i: resting_value(program.row_lower[i], program.row_upper[i], i in basis.rows_at_upper)
        for i in factor.rows
    }
    cost = ZERO
    if resting := sparse(values):
        cost = dot(resting, program.costs)
        for i in side:
            for j in (row := program.rows[i]).keys() & resting.keys():
                side[i] -= row[j] * resting[j]
    solution, scale = factor.solve(side)
    cost += dot(solution, program.costs) / scale
    for j, value in unscaled(solution, scale).items():
        values[j] = value
    costs = {j: c for j in factor.columns if (c := program.costs[j])}
    duals = unscaled(*factor.solve(costs, transpose=True))
    return Termination(Status.OPTIMAL, basis, tuple(values), duals, cost)


class RevisedTableau:
    """The basic variables as linear functions of the others.

    It holds the factors of an earlier basis, and the pivots since then in product form.
    """

    def __init__(self, program: LinearProgram) -> None:
        self._program = program
        self._width = len(program.costs)
        nonzero = ({j: a for j, a in row.items() if a} for row in program.rows)
        self._columns = columns_of(nonzero, self._width)
        self.install((), ())

    def install(self, columns: Collection[int], tight_rows: Collection[int]) -> None:
        """Change to this basis, or to as much of it as is not singular."""
        self._factor = factorize(self._program, columns, tight_rows)
        self._tight = tight = set(self._factor.rows)
        self._loose = {
            j: {i: a for i, a in self._columns[j].items() if i not in tight}
            for j in self._factor.columns
        }
        """Each basic column's entries in the rows that are not tight."""
        self.basic = set(self._factor.columns)
        self.basic.update(self._width + i for i in range(len(self._program.rows)) if i not in tight)
        self._pivots: list[tuple[int, int, fmpq, Vector]] = []
        # Past pivots hold longer numbers than fresh factors do, so few of them are worth keeping.
        self._room = 4 * len(tight) + 100 if self._factor.is_eliminated else 0

    def response(self, moves: Mapping[int, fmpq]) -> Vector:
        """The change of each basic variable when the non-basic ones change by `moves`."""
        excess: Vector = {}
        for k, move in moves.items():
            add_multiple(excess, move, self._columns[k] if k < self._width else self._unit(k))
        changes, scale = self._factor.solve({i: -e for i, e in excess.items() if i in self._tight})
        loose = {i: e * scale for i, e in excess.items() if i not in self._tight}
        for j, change in changes.items():
            add_multiple(loose, change, self._loose[j])
        changes.update((self._width + i, change) for i, change in loose.items())
        for leaving, entering, pivot, column in self._pivots:
            if leaving in changes:
                changes[entering] = step = -changes.pop(leaving) / pivot
                add_multiple(changes, step, column)
        return unscaled(changes, scale)

    def prices(self, weights: Mapping[int, fmpq]) -> Vector:
        """The rate at which a weighted sum of variables changes with each non-basic one."""
        duals, scale = self._duals({k: w for k, w in weights.items() if k in self.basic})
        basic, width = self.basic, self._width
        prices = {k: weight * scale for k, weight in weights.items() if k not in basic}
        for i, dual in duals.items():
            if width + i not in basic:
                prices[width + i] = prices.get(width + i, ZERO) + dual
            for j, coefficient in self._program.rows[i].items():
                if j not in basic:
                    prices[j] = prices.get(j, ZERO) - dual * coefficient
        return unscaled({k: price for k, price in prices.items() if price}, scale)

    def column(self, entering: int) -> Vector:
        return self.response({entering: ONE})

    def row(self, leaving: int) -> Vector:
        return self.prices({leaving: ONE})

    def exchange(self, leaving: int, entering: int, column: Vector) -> None:
        """Pivot. `column` is that of the entering variable."""
        self.basic.remove(leaving)
        self.basic.add(entering)
        self._room -= len(column) + 5
        if self._room > 0:
            rest = dict(column)
            self._pivots.append((leaving, entering, rest.pop(leaving), rest))
            return
        rows = range(len(self._program.rows))
        self.install(
            {k for k in self.basic if k < self._width},
            [i for i in rows if self._width + i not in self.basic],
        )

    def _unit(self, k: int) -> Vector:
        return {k - self._width: -ONE}

    def _duals(self, weights: Vector) -> tuple[Vector, fmpq]:
        """Solve `y·B = weights` for the basis matrix B: a multiple of y, and its divisor."""
        for leaving, entering, pivot, column in reversed(self._pivots):
            total = weights.pop(entering, ZERO)
            for k in column.keys() & weights.keys():
                total += column[k] * weights[k]
            if total:
                weights[leaving] = -total / pivot
        loose = {k - self._width: w for k, w in weights.items() if k >= self._width}
        side = {k: w for k, w in weights.items() if k < self._width}
        for i, weight in loose.items():
            row = self._program.rows[i]
            add_multiple(side, weight, {j: row[j] for j in row if j in self._loose})
        duals, scale = self._factor.solve(side, transpose=True)
        duals.update((i, -weight * scale) for i, weight in loose.items())
        return duals, scale
