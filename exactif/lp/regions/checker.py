"""Checks regions against a programme in several parameters. It shares no code with the solver.

Infeasible regions, and then unbounded ones, are taken off the box one at a time, each by a
half-space on which its witness is a proof. The optimal regions must tile what is left. Each
inequality of a proof is linear in the parameters, so a region's corners decide it.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import lcm

from flint import fmpq, fmpq_mat, fmpz_mat

from exactif import watch
from exactif.lp.certificate import CertificateError
from exactif.lp.regions.checker_geometry import Polyhedron, shortest, tiles, value
from exactif.lp.regions.program import (
    BoxProgram,
    Cell,
    Condition,
    Formulas,
    Partition,
    Region,
    Vector,
)
from exactif.status import Status


def check(program: BoxProgram, partition: Partition) -> None:
    """Raise `CertificateError` unless the regions hold each point once, each with its proof."""
    checker = Checker(program)
    if partition.feasible:
        checker.check_feasible(partition.feasible)
    order = {Status.INFEASIBLE: 0, Status.UNBOUNDED: 1}
    numbered = enumerate(partition.regions, 1)
    for number, region in sorted(numbered, key=lambda each: order.get(each[1].status, 2)):
        try:
            if region.status is Status.OPTIMAL:
                for cell in region.cells:
                    checker.check_cell(cell)
            else:
                checker.exclude(region)
        except CertificateError as error:
            raise CertificateError(f"region {number}: {error}") from None
    checker.check_cover([x for x in partition.regions if x.status is Status.OPTIMAL])


class Checker:
    """Checks the regions of one programme, and keeps track of the part of the box that is left.

    Its matrices act on a vector that is a point of the parameters, followed by values of the
    variables or by multipliers of the rows.
    """

    def __init__(self, program: BoxProgram) -> None:
        self._size = size = len(program.box) + 1
        self._box = self._rest = Polyhedron.box(program.box)
        self._feasible: set[Vector] = set()
        self._is_rest_feasible = False
        self._proved: dict[Cell, Polyhedron] = {}
        rows, columns = program.rows, range(len(program.costs))
        gains = [[x if program.maximize else -x for x in cost] for cost in program.costs]
        scale = lcm(*(int(x.q) for line in (*gains, *(row.rhs for row in rows)) for x in line))
        self._gains = _whole([[x * scale for x in gain] for gain in gains], size).transpose()
        self._sides = _whole([[x * scale for x in row.rhs] for row in rows], size).transpose()
        slacks = [([*x.rhs, *(-x.terms.get(j, 0) for j in columns)], int(x.sense)) for x in rows]
        signs = [int(j not in program.free) for j in columns]
        losses = [
            ([*(-x for x in gains[j]), *(row.terms.get(j, 0) for row in rows)], signs[j])
            for j in columns
        ]
        self._primal = _inequalities(slacks, signs, size)
        self._dual = _inequalities(losses, [int(row.sense) for row in rows], size)

    def check_feasible(self, points: Iterable[Vector]) -> None:
        """Check and record feasible points: the parameters' values, followed by the variables'."""
        for point in points:
            _require(self._primal, point, "a point that should be feasible is not")
            self._feasible.add(shortest(point[: self._size]))

    def exclude(self, region: Region) -> None:
        """Check an infeasible or unbounded region, and take it off what is left of the box."""
        watch.checkpoint()
        if region.status is Status.UNBOUNDED:
            self._check_rest_feasible()
        elif region.status is not Status.INFEASIBLE:
            raise CertificateError(f"nothing proves the status {region.status}")
        forms = [self._refuted_below(region.status, witness) for witness in region.witnesses]
        proved = self._rest
        self._rest = proved.meeting(Condition(form, ">=") for form in forms)
        if not self._rest.is_empty:
            if len(forms) != 1:
                raise CertificateError("it needs one witness, unless it is all that is left")
            proved = proved.meeting([Condition(tuple(-x for x in forms[0]), ">")])
        if not self._polyhedron(region.conditions).equals(proved):
            raise CertificateError("its conditions are not those under which its proof holds")

    def _refuted_below(self, status: Status, witness: Vector) -> Vector:
        """The form that is negative where the witness proves the status."""
        padded = (0,) * self._size + witness
        if status is Status.INFEASIBLE:
            _require(self._dual, padded, "the multipliers give no contradiction")
        else:
            _require(self._primal, padded, "a row or a sign stops the ray")
        data = self._sides if status is Status.INFEASIBLE else -self._gains
        return tuple(map(int, (data * fmpz_mat(len(witness), 1, list(witness))).entries()))

    def _check_rest_feasible(self) -> None:
        """Raise unless the programme is feasible on all that is left of the box.

        The parameters at which it is feasible form a convex set, so only the corners are tested.
        """
        if not self._is_rest_feasible:
            corners = (shortest(corner[: self._size]) for corner in self._rest.corners)
            if any(any(corner) and corner not in self._feasible for corner in corners):
                raise CertificateError("a corner has no feasible point")
            self._is_rest_feasible = True

    def check_cell(self, cell: Cell) -> None:
        """Raise unless the cell's values and multipliers are feasible, with equal objectives."""
        watch.checkpoint()
        polyhedron = self._polyhedron(cell.conditions)
        corners = fmpz_mat([list(x[: self._size]) for x in polyhedron.corners]).transpose()
        totals = []
        for formulas, inequalities, data, name in (
            (cell.values, self._primal, self._gains, "values"),
            (cell.multipliers, self._dual, self._sides, "multipliers"),
        ):
            stacked, own = self._matrices(formulas, data.ncols())
            if min((inequalities * stacked * corners).entries(), default=0) < 0:
                raise CertificateError(f"the {name} are not feasible at a corner")
            totals.append(data * own)
        gap = totals[0] * cell.multipliers.denominator - totals[1] * cell.values.denominator
        gap += gap.transpose()
        if not gap.is_zero() and not (corners.transpose() * gap * corners).is_zero():
            raise CertificateError("the multipliers do not give the objective of the values")
        self._proved[cell] = polyhedron

    def _matrices(self, formulas: Formulas, count: int) -> tuple[fmpz_mat, fmpz_mat]:
        """The numerators as a matrix: below the denominator times the identity, and alone."""
        (numerators, denominator), size = formulas, self._size
        if denominator <= 0 or any(
            k not in range(count) or len(form) != size for k, form in numerators.items()
        ):
            raise CertificateError("a formula does not fit the model")
        top = [denominator * (i == j) for i in range(size) for j in range(size)]
        zero = (0,) * size
        entries = [x for k in range(count) for x in numerators.get(k, zero)]
        return fmpz_mat(size + count, size, top + entries), fmpz_mat(count, size, entries)

    def check_cover(self, optimal: Sequence[Region]) -> None:
        """Raise unless the optimal regions, with cells checked, hold each remaining point once."""
        if self._rest.is_empty and not optimal:
            return
        parts = list(map(self._filled, optimal))
        if not tiles(parts, self._rest):
            raise CertificateError("the regions leave a gap, or overlap")
        corners = sorted(self._rest.corners, key=_lowest_first)
        for part in parts:
            self._check_boundary(part, corners)

    def _filled(self, region: Region) -> Polyhedron:
        cells = region.cells
        if len(cells) == 1 and cells[0].conditions == region.conditions:
            return self._proved[cells[0]]
        whole = self._polyhedron(region.conditions)
        if any(cell.values != cells[0].values for cell in cells):
            raise CertificateError("the cells of a region have different values")
        if not tiles([self._proved[cell] for cell in cells], whole):
            raise CertificateError("the cells of a region do not fill it")
        return whole

    def _check_boundary(self, part: Polyhedron, corners: Sequence[Vector]) -> None:
        """Raise unless the region holds just the boundary points that this rule gives it.

        A point belongs to the region that a small step towards one fixed target leads into. The
        target is the first of `corners`, moved a little towards the second, far less towards the
        third, and so on. It is on no boundary, so each step leads into exactly one region.
        """
        watch.checkpoint()
        ruled = list(self._box.walls)
        for form, relation in part.walls[len(ruled) :]:
            side = next(filter(None, (value(form, corner) for corner in corners)), 0)
            ruled.append(Condition(form, ">" if side < 0 else "=" if relation == "=" else ">="))
        if ruled != part.walls and not part.equals(Polyhedron(part.corners, ruled)):
            raise CertificateError("a boundary belongs to two regions, or to none")

    def _polyhedron(self, conditions: Sequence[Condition]) -> Polyhedron:
        if any(len(condition.form) != self._size for condition in conditions):
            raise CertificateError("a condition does not fit the parameters")
        polyhedron = self._box.meeting(conditions)
        if polyhedron.is_empty:
            raise CertificateError("no point meets its conditions")
        return polyhedron


def _lowest_first(corner: Vector) -> tuple[bool, list[fmpq]]:
    return corner[0] == 0, [fmpq(x, max(corner[0], 1)) for x in corner]


def _whole(lines: Sequence[Sequence[fmpq | int]], width: int) -> fmpz_mat:
    """The lines as a matrix, times the least number that clears its denominators."""
    return fmpq_mat(len(lines), width, [x for line in lines for x in line]).numer_denom()[0]


def _inequalities(
    lines: Iterable[tuple[Sequence[fmpq | int], int]], signs: Sequence[int], size: int
) -> fmpz_mat:
    """The matrix whose product with a feasible vector has no negative entry.

    Each line comes with the sign that it may have, 0 for an equation. `signs` are those of the
    vector's entries after the first `size`, 0 for a free one.
    """
    width = size + len(signs)
    rows = [[s * x for x in line] for line, sign in lines for s in ([sign] if sign else [1, -1])]
    rows += [[sign * (j == k) for j in range(width)] for k, sign in enumerate(signs, size) if sign]
    return _whole(rows, width)


def _require(inequalities: fmpz_mat, vector: Vector, fault: str) -> None:
    if len(vector) != inequalities.ncols():
        raise CertificateError("a vector does not fit the model")
    if min((inequalities * fmpz_mat(len(vector), 1, list(vector))).entries(), default=0) < 0:
        raise CertificateError(fault)
