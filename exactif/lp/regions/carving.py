"""The part of the box on which a programme is feasible. For the dual, that is where it is bounded.

That part is convex. So the programme is solved at a corner of the box; if it is infeasible there,
the proof cuts off a half-space, and this goes on until every corner of what is left is feasible.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from exactif import watch
from exactif.lp.regions.conditions import describe
from exactif.lp.regions.cone import Cone, Hull, dot, negated, primitive
from exactif.lp.regions.program import Condition, Vector
from exactif.lp.regions.simplex import make_feasible
from exactif.lp.regions.tableau import Tableau

ByVariable = dict[int, int]


@dataclass(frozen=True)
class Carving:
    whole: Cone
    rest: Cone
    """Where the programme is feasible."""
    cuts: dict[Vector, ByVariable]
    """For each cut's form, the tableau row that proves infeasibility where the form is negative."""
    points: dict[Vector, tuple[ByVariable, int]]
    """At each corner of `rest`: feasible values of the variables, and their denominator."""

    def pieces(
        self, open_ends: Sequence[Vector]
    ) -> Iterator[tuple[tuple[Condition, ...], list[ByVariable]]]:
        """What was cut off, as disjoint convex pieces, each with the equations that prove it."""
        if self.rest.is_empty(open_ends):
            yield describe(self.whole, open_ends, Hull(self.whole)), list(self.cuts.values())
            return
        flattening = [form for form in self.cuts if self.rest.is_empty([form])]
        bounding = [form for form in self.cuts if form in self.rest.facets]
        left = self.whole
        for form in (*flattening, *sorted(bounding, key=lambda form: -form[1:].count(0))):
            watch.checkpoint()
            if (smaller := left.cut(form)) is not left:
                piece = left.cut(negated(form))
                yield describe(piece, [negated(form), *open_ends], Hull(piece)), [self.cuts[form]]
                left = smaller


def carve(whole: Cone, tableau: Tableau) -> Carving:
    """Cut from the cone all that is infeasible. `tableau` is the first one, or its dual."""
    rest = whole
    cuts: dict[Vector, ByVariable] = {}
    points: dict[Vector, tuple[ByVariable, int]] = {}
    while not rest.is_empty() and (ray := next((x for x in rest.rays if x not in points), None)):
        watch.checkpoint(f"{len(points):,} corners tried")
        tableau, obstacle = make_feasible(tableau, [ray], ())
        if obstacle:
            r, sign = obstacle
            form = primitive([sign * x for x in tableau.values[r]])
            cuts[form] = {variable: sign * x for variable, x in tableau.row(r).items()}
            rest = rest.cut(form)
        else:
            basic = zip(tableau.basic, tableau.values, strict=True)
            points[ray] = {v: dot(value, ray) for v, value in basic}, tableau.denominator
    return Carving(whole, rest, cuts, points)
