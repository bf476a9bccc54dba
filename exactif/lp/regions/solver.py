"""Solves a programme in several parameters. No region is returned before the checker accepts it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from math import gcd

from exactif import watch
from exactif.errors import InternalError
from exactif.lp.certificate import CertificateError
from exactif.lp.regions.carving import ByVariable, Carving, carve
from exactif.lp.regions.checker import Checker
from exactif.lp.regions.conditions import describe
from exactif.lp.regions.cone import Cone, dot, ends, is_positive, primitive
from exactif.lp.regions.program import (
    BoxProgram,
    Cell,
    Condition,
    Formulas,
    Partition,
    Region,
    Vector,
)
from exactif.lp.regions.tableau import Scales, Tableau
from exactif.lp.regions.walk import Visit, Walk
from exactif.status import Status

Observer = Callable[[Visit, Cell], None]


@dataclass(frozen=True)
class BoxResult:
    partition: Partition
    """The optimal regions, then the unbounded, then the infeasible. After a stop, only some."""
    reason: str = ""
    """Why the work stopped early."""


def solve(program: BoxProgram, observe: Observer | None = None) -> BoxResult:
    """The checked regions of the whole box, or those proved by a time limit or Ctrl-C.

    `observe` is shown each optimal basis, once its cell is proved.
    """
    search = _Search(program)
    try:
        return BoxResult(search.run(observe))
    except CertificateError as error:
        raise InternalError(f"the solver's answer failed its check: {error}") from error
    except watch.STOPS as stop:
        return BoxResult(search.so_far(), watch.stop_reason(stop))


class _Search:
    def __init__(self, program: BoxProgram) -> None:
        self._program, self._width = program, len(program.costs)
        self._scales = Scales.of(program)
        self._open_ends = [form for form, is_closed in ends(program.box) if not is_closed]
        self._without_optimum: list[Region] = []
        self._cells: dict[Cell, tuple[Vector, ...]] = {}
        """Each proved cell, with its corners."""

    def run(self, observe: Observer | None) -> Partition:
        checker = Checker(self._program)
        first, box = Tableau.of(self._program, self._scales), Cone.of_box(self._program.box)
        carving = carve(box, first)
        self._exclude(checker, carving, Status.INFEASIBLE, self._by_row)
        points: tuple[Vector, ...] = ()
        if not carving.rest.is_empty(self._open_ends):
            feasible, carving = carving, carve(carving.rest, first.dual)
            if carving.cuts:
                points = self._feasible_points(feasible)
                checker.check_feasible(points)
                self._exclude(checker, carving, Status.UNBOUNDED, self._by_column)
        optimal: list[Region] = []
        if not carving.rest.is_empty(self._open_ends):
            walk = Walk(box, carving.rest)
            for visit in walk.visits(first):
                checker.check_cell(cell := self._cell(walk, visit))
                self._cells[cell] = tuple(visit.cone.rays)
                if observe:
                    observe(visit, cell)
                watch.checkpoint(f"{len(self._cells):,} bases proved")
            optimal = self._merged(walk)
        checker.check_cover(optimal)
        return self._partition(optimal, points)

    def so_far(self) -> Partition:
        """The partition after a stop, with a region for each proved cell.

        Cells are not merged, because only all of a region's cells together make a convex set.
        """
        return self._partition(Region(Status.OPTIMAL, x.conditions, (x,)) for x in self._cells)

    def _partition(self, optimal: Iterable[Region], points: tuple[Vector, ...] = ()) -> Partition:
        others = sorted(self._without_optimum, key=lambda x: x.status is Status.INFEASIBLE)
        return Partition((*optimal, *others), points)

    def _exclude(
        self,
        checker: Checker,
        carving: Carving,
        status: Status,
        witness: Callable[[ByVariable], Vector],
    ) -> None:
        for conditions, equations in carving.pieces(self._open_ends):
            witnesses = tuple(primitive(witness(equation)) for equation in equations)
            checker.exclude(region := Region(status, conditions, witnesses=witnesses))
            self._without_optimum.append(region)

    def _by_column(self, entries: ByVariable) -> Vector:
        return tuple(entries.get(j, 0) for j in range(self._width))

    def _by_row(self, entries: ByVariable) -> Vector:
        """The slacks' entries, as multipliers of the programme's own, unscaled rows."""
        scales = enumerate(self._scales.rows, self._width)
        return tuple(entries.get(slack, 0) * scale for slack, scale in scales)

    def _feasible_points(self, feasible: Carving) -> tuple[Vector, ...]:
        points = []
        for ray in feasible.rest.rays:
            values, denominator = feasible.points[ray]
            corner = [denominator * x for x in ray[: feasible.rest.size]]
            points.append(primitive([*corner, *self._by_column(values)]))
        return tuple(points)

    def _cell(self, walk: Walk, visit: Visit) -> Cell:
        tableau, width, reduced = visit.tableau, self._width, walk.hull.reduced
        values = {
            variable: reduced(form)
            for variable, form in zip(tableau.basic, tableau.values, strict=True)
            if variable < width
        }
        multipliers = {
            slack - width: tuple([x * self._scales.rows[slack - width] for x in reduced(form)])
            for slack, form in zip(tableau.nonbasic, tableau.dual.values, strict=True)
            if slack >= width
        }
        denominator = tableau.denominator * walk.hull.scale
        return Cell(
            self._owned(walk, visit.cone),
            _lowest_terms(values, denominator),
            _lowest_terms(multipliers, denominator * abs(self._scales.costs)),
        )

    def _owned(self, walk: Walk, cone: Cone) -> tuple[Condition, ...]:
        """The cone's conditions. It includes a facet only if the walk starts on its side of it."""
        ceded = [form for form in cone.facets if not is_positive(form, walk.start)]
        return describe(cone, [*ceded, *self._open_ends], walk.hull)

    def _merged(self, walk: Walk) -> list[Region]:
        """One region for each set of formulas. A degenerate optimum has several bases."""
        groups: dict[object, list[Cell]] = {}
        for cell in self._cells:
            numerators, denominator = cell.values
            groups.setdefault((*numerators.items(), denominator), []).append(cell)
        return [Region(Status.OPTIMAL, self._union(walk, x), tuple(x)) for x in groups.values()]

    def _union(self, walk: Walk, cells: Sequence[Cell]) -> tuple[Condition, ...]:
        """The conditions that describe the union of the cells.

        The union is convex, because ties between optima are broken by one linear objective.
        """
        if len(cells) == 1:
            return cells[0].conditions
        watch.checkpoint()
        corners = {ray for cell in cells for ray in self._cells[cell]}
        forms = dict.fromkeys(form for cell in cells for form, _ in cell.conditions)
        outer = (form for form in forms if all(dot(form, ray) >= 0 for ray in corners))
        return self._owned(walk, walk.flat.within(outer))


def _lowest_terms(numerators: Mapping[int, Vector], denominator: int) -> Formulas:
    divisor = gcd(denominator, *chain.from_iterable(numerators.values()))
    kept = sorted(item for item in numerators.items() if any(item[1]))
    return Formulas(
        {k: tuple([x // divisor for x in form]) for k, form in kept}, denominator // divisor
    )
