"""The checker's own polyhedra: their corners, and whether some of them tile another.

A wall is one of the conditions that define a polyhedron, and a flat is an affine subspace.
`program.py` explains how forms and points are written.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence
from itertools import combinations
from math import gcd
from operator import mul

from exactif import watch
from exactif.lp.regions.program import Condition, Range, Vector

Face = frozenset[Vector]
"""A face of a polyhedron, as its corners."""


def value(form: Vector, corner: Vector) -> int:
    return sum(map(mul, form, corner))


def shortest(vector: Sequence[int], sign: int = 1) -> Vector:
    """The least whole numbers in the same direction, or with the sign -1, in the opposite one."""
    common = sign * gcd(*vector) or 1
    return tuple([number // common for number in vector])


class Polyhedron:
    """The points of the box that meet some conditions.

    Its corners are those of its closure; one with the denominator 0 is an unbounded direction.
    """

    def __init__(self, corners: dict[Vector, frozenset[int]], walls: Sequence[Condition]) -> None:
        self.corners = corners
        """Each corner, with the positions of the walls on which it lies."""
        self.walls = walls

    @staticmethod
    def box(ranges: Sequence[Range]) -> Polyhedron:
        """The box as a polyhedron.

        A parameter with no bound is written as the difference of two non-negative ones, of which
        the second is an extra coordinate.
        """
        length = 1 + len(ranges) + sum(x.low is None and x.high is None for x in ranges)

        def vector(entries: dict[int, int]) -> Vector:
            return tuple(entries.get(k, 0) for k in range(length))

        origin, extra = vector({0: 1}), iter(range(1 + len(ranges), length))
        pairs: list[tuple[Vector, Vector]] = []  # a wall, and the direction that leaves only it
        bounds: list[Condition] = []
        for k, (low, high, closed) in enumerate(ranges, 1):
            own = [
                Condition(vector({0: -s * int(end.p), k: s * int(end.q)}), ">=" if shut else ">")
                for s, end, shut in ((1, low, closed[0]), (-1, high, closed[1]))
                if end is not None
            ]
            bounds += own
            if own:
                wall = own[0].form
                step = vector({k: 1 if wall[k] > 0 else -1})
                pairs.append((wall, step))
                origin = _between(wall, step, origin)
            else:
                s = next(extra)
                pairs += (
                    (vector({k: 1, s: 1}), vector({k: 1})),
                    (vector({s: 1}), vector({k: -1, s: 1})),
                )
        walls = [Condition(vector({0: 1}), ">"), *(Condition(wall, ">=") for wall, _ in pairs)]
        corners = [origin, *(step for _, step in pairs)]
        every = frozenset(range(length))
        return Polyhedron({x: every - {k} for k, x in enumerate(corners)}, walls).meeting(bounds)

    def meeting(self, conditions: Iterable[Condition]) -> Polyhedron:
        result = self
        for condition in conditions:
            result = result._halved(condition)
            if condition.relation == "=":
                result = result._halved(Condition(tuple(-x for x in condition.form), ">="))
        return result

    def _halved(self, wall: Condition) -> Polyhedron:
        """The part on the wall's non-negative side. Each crossing edge gives a new corner."""
        old, new = self.corners, frozenset([len(self.walls)])
        heights = {corner: value(wall.form, corner) for corner in old}
        corners = {
            x: old[x] if height else old[x] | new for x, height in heights.items() if height >= 0
        }
        above = [(x, old[x]) for x, height in heights.items() if height > 0]
        for outer in (x for x, height in heights.items() if height < 0):
            outer_walls, needed = old[outer], len(outer) - 2
            for inner, inner_walls in above:
                common = outer_walls & inner_walls
                if len(common) >= needed and sum(map(common.issubset, old.values())) == 2:
                    corners[_between(wall.form, inner, outer)] = common | new
        return Polyhedron(corners, [*self.walls, wall])

    def faces(self) -> Iterator[tuple[Condition, Face]]:
        """Each wall, with the corners on it."""
        for k, wall in enumerate(self.walls):
            yield wall, frozenset([x for x, on in self.corners.items() if k in on])

    def lacks(self, face: Iterable[Vector]) -> bool:
        """Whether a strict condition leaves out the whole of this face."""
        walls = frozenset(range(len(self.walls))).intersection(*map(self.corners.__getitem__, face))
        return any(self.walls[k].relation == ">" for k in walls)

    @property
    def is_empty(self) -> bool:
        return self.lacks(self.corners)

    def equals(self, other: Polyhedron) -> bool:
        return self.corners.keys() == other.corners.keys() and all(
            second.lacks(face)
            for first, second in ((self, other), (other, self))
            for wall, face in first.faces()
            if wall.relation == ">"
        )


def _between(form: Vector, inner: Vector, outer: Vector) -> Vector:
    """Where the form is zero, on the line through a point at which it is positive and another."""
    up, down = value(form, inner), value(form, outer)
    return shortest([up * y - down * x for x, y in zip(inner, outer, strict=True)])


_Sides = list[tuple[Vector, Face]]
_Sum = dict[Face, tuple[int, _Sides]]
"""A weighted sum of polyhedra of equal dimension in one flat: by corners, the weight and faces."""


def tiles(parts: Sequence[Polyhedron], whole: Polyhedron) -> bool:
    """Whether the parts' closures fill that of the whole, and meet only on their boundaries.

    Count each part once and the whole minus once. If the parts lie in the whole, that count is
    zero outside it. So it is zero almost everywhere if it jumps neither at one facet of the whole
    nor at any hyperplane through it. The jump at a hyperplane is the same kind of count, of the
    facets in it, with one dimension less.
    """
    length = len(whole.walls[0].form)
    flat = _equations(whole, length)
    corners = {corner for part in parts for corner in part.corners}
    if any(value(wall.form, corner) < 0 for wall in whole.walls for corner in corners):
        return False
    if any(_equations(part, length) != flat for part in parts):
        return False

    def sides(polyhedron: Polyhedron) -> _Sides:
        return [(_padded(wall.form, length), face) for wall, face in polyhedron.faces()]

    total: _Sum = {}
    for weight, polyhedron in ((-1, whole), *((1, part) for part in parts)):
        _add(total, frozenset(polyhedron.corners), weight, sides(polyhedron))
    if len(whole.corners) == 1:
        return not total
    _, *others = _facets(frozenset(whole.corners), sides(whole), flat)
    return _vanishes(total, flat, {shortest(form, _first_sign(form)) for form, _ in others})


def _vanishes(total: _Sum, equations: Sequence[Vector], ignored: Container[Vector] = ()) -> bool:
    """Whether the count jumps at no hyperplane of the flat of `equations`, but the `ignored`."""
    if all(len(corners) == 2 for corners in total):
        return _ends_cancel(total)
    watch.checkpoint()
    jumps: dict[Vector, _Sum] = defaultdict(dict)
    for corners, (weight, sides) in total.items():
        facets = _facets(corners, sides, equations)
        for form, facet in facets:
            sign = _first_sign(form)
            if (plane := shortest(form, sign)) not in ignored:
                _add(jumps[plane], facet, sign * weight, facets)
    return all(_vanishes(jump, [plane]) for plane, jump in jumps.items())


def _ends_cancel(edges: _Sum) -> bool:
    """Whether weighted edges on one line sum to zero: their jumps cancel at every end point."""
    jumps: dict[Vector, int] = defaultdict(int)
    for (a, b), (weight, _) in edges.items():
        turns = (a[i] * b[j] - a[j] * b[i] for i, j in combinations(range(len(a)), 2))
        forwards = weight * _first_sign(turns)
        jumps[a] += forwards
        jumps[b] -= forwards
    return not any(jumps.values())


def _first_sign(numbers: Iterable[int]) -> int:
    return 1 if next(filter(None, numbers)) > 0 else -1


def _add(total: _Sum, face: Face, weight: int, sides: _Sides) -> None:
    if weight := weight + total.pop(face, (0,))[0]:
        total[face] = weight, sides


def _facets(corners: Face, sides: _Sides, equations: Sequence[Vector]) -> _Sides:
    """The largest proper faces that the sides cut from a face, on which the equations hold."""
    faces = {face & corners: form for form, face in sides if not corners <= face}
    facets = [(form, face) for face, form in faces.items() if not any(map(face.__lt__, faces))]
    for equation in equations:
        facets = [(_without(equation, form), face) for form, face in facets]
    return facets


def _without(equation: Vector, form: Vector) -> Vector:
    """The form with the equation's first coordinate eliminated. Its sign on the flat is kept."""
    k = equation.index(next(filter(None, equation)))
    own, other = (equation[k], form[k]) if equation[k] > 0 else (-equation[k], -form[k])
    return tuple([own * x - other * y for x, y in zip(form, equation, strict=True)])


def _equations(polyhedron: Polyhedron, length: int) -> list[Vector]:
    """The equations of the least flat that holds it, in reduced echelon form."""
    found: list[Vector] = []
    for wall, face in polyhedron.faces():
        if len(face) == len(polyhedron.corners):
            form = _padded(wall.form, length)
            for equation in found:
                form = _without(equation, form)
            if any(form):
                form = shortest(form, _first_sign(form))
                found = [*(shortest(_without(form, equation)) for equation in found), form]
    return sorted(found)


def _padded(form: Vector, length: int) -> Vector:
    return form + (0,) * (length - len(form))
