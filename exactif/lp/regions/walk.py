"""The search for every optimal basis, from cell to cell across their facets.

A line from the starting point to any other cell leaves each cell on its way through a facet that
faces away from the start. So only those facets are crossed, but each of them everywhere: where
both costs and right-hand sides vary, one facet borders on several cells.
"""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from exactif import watch
from exactif.lp.regions.cone import Cone, Hull, Nudged, dot, is_positive, negated, primitive
from exactif.lp.regions.program import Vector
from exactif.lp.regions.simplex import optimize
from exactif.lp.regions.tableau import Tableau


class Crossing(NamedTuple):
    """How a cell was reached: from the cell of this basis, where this form turns negative."""

    basic: tuple[int, ...]
    wall: Vector


class Visit(NamedTuple):
    tableau: Tableau
    cone: Cone
    """Where the tableau's basis is optimal."""
    walls: dict[Vector, Cone]
    """The cone's facets."""
    crossing: Crossing | None


class Walk:
    """Visits the cells of `solvable`, the part of the box that has an optimum.

    That part may have a lower dimension than the box. `flat` is the box within its affine hull.
    """

    def __init__(self, box: Cone, solvable: Cone) -> None:
        self.hull = hull = Hull(solvable)
        self.start = solvable.near_lowest_corner()
        equations = hull.equations.values()
        self.flat = box.within([*equations, *map(negated, equations)])
        self._border = set(map(hull.wall, solvable.facets))
        self._cells_at: dict[Vector, list[tuple[Vector, ...]]] = defaultdict(list)

    def visits(self, first: Tableau) -> Iterator[Visit]:
        """Each cell that has the dimension of the solvable part, once."""
        waiting = deque([self._visit(optimize(first, self.start, ()), self.start[0], None)])
        yield waiting[0]
        while waiting:
            visit = waiting.popleft()
            for wall in visit.walls:
                if wall not in self._border and is_positive(wall, self.start):
                    for found in self._beyond(visit, wall):
                        yield found
                        # A copy has no cached dual, which would double the memory of the queue.
                        waiting.append(found._replace(tableau=replace(found.tableau)))

    def _beyond(self, visit: Visit, wall: Vector) -> Iterator[Visit]:
        """The new cells among those that touch a facet from the other side."""
        inward = visit.cone.middle()
        known, uncovered = self._cells_at[negated(wall)], [visit.walls[wall]]
        while uncovered:
            watch.checkpoint()
            piece = uncovered.pop()
            on_it = [piece.middle(), *piece.rays]
            past = [*on_it, negated(inward)]
            walls = next((cell for cell in known if _holds(cell, past)), None)
            if walls is None:
                tableau = optimize(visit.tableau, past, [*on_it, inward])
                found = self._visit(tableau, on_it[0], Crossing(visit.tableau.basic, wall))
                yield found
                walls = tuple(found.walls)
            for form in walls:
                if (covered := piece.cut(form)) is not piece:
                    uncovered.append(piece.cut(negated(form)))
                    piece = covered

    def _visit(self, tableau: Tableau, near: Vector, crossing: Crossing | None) -> Visit:
        def distance(form: Vector) -> int:
            return dot(form, near) * 2**20 // sum(map(abs, form[1:]))

        sides = tableau, tableau.dual
        forms = [side.values[r] for side in sides for r in side.rows.signed]
        # Once the nearest forms have cut the box down, most of the others miss what is left.
        nearest_first = sorted((form for form in forms if any(form[1:])), key=distance)
        cone = self.flat.within(map(primitive, nearest_first))
        walls = {self.hull.wall(form): facet for form, facet in cone.facets.items()}
        for wall in walls:
            if not is_positive(wall, self.start):
                self._cells_at[wall].append(tuple(walls))
        return Visit(tableau, cone, walls, crossing)


def _holds(walls: tuple[Vector, ...], point: Nudged) -> bool:
    return all(is_positive(wall, point) for wall in walls)
