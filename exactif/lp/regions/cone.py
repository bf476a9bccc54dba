"""Convex sets of parameters, kept both as inequalities and as corners (double description).

With the denominator as a coordinate, a polyhedron is a cone, and its corners and its unbounded
directions are alike: they are the cone's extreme rays.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from math import gcd, lcm
from operator import mul, neg
from typing import TYPE_CHECKING

from flint import fmpq, fmpq_mat, fmpz_mat

from exactif.lazy import cached_property, dataclass

if TYPE_CHECKING:
    from exactif.lp.regions.program import Range, Vector

Nudged = Sequence[tuple[int, ...]]
"""The point v₀ + εv₁ + ε²v₂ + …, for an infinitesimal ε > 0, as its vectors. It breaks ties."""


def dot(form: Vector, point: Vector) -> int:
    return sum(map(mul, form, point))


def negated(vector: Vector) -> Vector:
    return tuple(map(neg, vector))


def primitive(vector: Sequence[int]) -> Vector:
    divisor = gcd(*vector)
    return tuple([x // divisor for x in vector] if divisor > 1 else vector)


def is_positive(form: Vector, point: Nudged) -> bool:
    for vector in point:
        if value := dot(form, vector):
            return value > 0
    return False


def ends(box: Sequence[Range]) -> Iterator[tuple[Vector, bool]]:
    """For each finite end: the form that is positive inside it, and whether it is closed."""
    for k, (*both, closed) in enumerate(box, 1):
        for end, sign, is_closed in zip(both, (1, -1), closed, strict=True):
            if end is not None:
                form = [-sign * int(end.p), *[0] * len(box)]
                form[k] = sign * int(end.q)
                yield tuple(form), is_closed


@dataclass(frozen=True)
class Cone:
    """The closed set on which no form is negative.

    A cone that held a whole line would have no corners. So a parameter t without any end brings
    a further coordinate s, with s ≥ 0 and s + t ≥ 0, that the programme's forms do not reach.
    """

    size: int
    """The length of a form: the number of parameters, plus one."""
    forms: tuple[Vector, ...]
    rays: dict[Vector, int]
    """Each extreme ray, with a bit set for each of the forms that is zero on it."""

    @staticmethod
    def of_box(box: Sequence[Range]) -> Cone:
        size = len(box) + 1
        endless = [k for k, (low, high, _) in enumerate(box, 1) if low is None and high is None]
        length = size + len(endless)

        def ones(*positions: int) -> Vector:
            return tuple(int(k in positions) for k in range(length))

        walls = [form for form, _ in ends(box)]
        one_each = {tuple(map(bool, form[1:])): form for form in walls}
        forms = [ones(0), *one_each.values()]
        for s, t in enumerate(endless, size):
            forms += ones(s), ones(s, t)
        square = fmpq_mat([[*form, *[0] * (length - len(form))] for form in forms])
        inverse, _ = square.transpose().inv().numer_denom()
        rays = {
            primitive(list(map(int, ray))): (1 << length) - 1 - (1 << k)
            for k, ray in enumerate(inverse.tolist())
        }
        return Cone(size, tuple(forms), rays).within(walls)

    def within(self, forms: Iterable[Vector]) -> Cone:
        cone = self
        for form in forms:
            cone = cone.cut(form)
        return cone

    def cut(self, form: Vector) -> Cone:
        """The part on which the form is not negative; the same object if that is all of it."""
        values = [sum(map(mul, form, ray)) for ray in self.rays]
        if min(values, default=0) >= 0:
            return self
        bit = 1 << len(self.forms)
        rated = list(zip(self.rays, self.rays.values(), values, strict=True))
        rays = {ray: mask if value else mask | bit for ray, mask, value in rated if value >= 0}
        on_an_edge = len(rated[0][0]) - 2
        for lost, lost_mask, below in rated:
            if below >= 0:
                continue
            # Two rays share an edge when no third lies on all the forms that they share. None can,
            # if one of the two lies on no more forms than it takes to fix it.
            near = [x for x in rated if (x[1] & lost_mask).bit_count() >= on_an_edge]
            is_simple = lost_mask.bit_count() == on_an_edge + 1
            for kept, kept_mask, above in near:
                shared = lost_mask & kept_mask
                if above > 0 and (is_simple or [x[1] & shared for x in near].count(shared) == 2):
                    crossing = [above * a - below * b for a, b in zip(lost, kept, strict=True)]
                    rays[primitive(crossing)] = shared | bit
        return Cone(self.size, (*self.forms, form), rays)

    def zeros(self, form: Vector) -> frozenset[Vector]:
        return frozenset(ray for ray in self.rays if not dot(form, ray))

    def is_empty(self, strict: Iterable[Vector] = ()) -> bool:
        """Whether it has no finite point at which all the `strict` forms are positive.

        None of those forms may be negative anywhere on the cone.
        """
        return any(not any(dot(form, ray) for ray in self.rays) for form in ((1,), *strict))

    def middle(self) -> Vector:
        return tuple(map(sum, zip(*self.rays, strict=True)))

    def near_lowest_corner(self) -> Nudged:
        """An interior point next to the lowest corner, on no hyperplane that cuts the cone."""
        return sorted(self.rays, key=lambda ray: (not ray[0], [fmpq(x, ray[0] or 1) for x in ray]))

    @cached_property
    def facets(self) -> dict[Vector, Cone]:
        """The facets that have finite points, each keyed by one form that is zero on it."""
        rays = list(self.rays.items())
        faces: dict[int, int] = {}
        for k in range(len(self.forms)):
            members = sum([1 << i for i, (_, mask) in enumerate(rays) if mask >> k & 1])
            if members.bit_count() < len(rays):
                faces.setdefault(members, k)
        facets = {}
        for members, k in faces.items():
            if len(self.forms[k]) == self.size and [x & members for x in faces].count(members) == 1:
                face = {ray: mask for ray, mask in rays if mask >> k & 1}
                if any(ray[0] for ray in face):
                    facets[self.forms[k]] = Cone(self.size, self.forms, face)
        return facets


class Hull:
    """The equations that hold on a cone. Each gives one parameter in terms of earlier ones."""

    def __init__(self, cone: Cone) -> None:
        basis, count = fmpz_mat([list(ray[: cone.size]) for ray in cone.rays]).nullspace()
        self.equations: dict[int, Vector] = {}
        for line in basis.transpose().tolist()[:count]:
            form = primitive(list(map(int, line)))
            given = max(k for k, x in enumerate(form) if x)
            self.equations[given] = form if form[given] > 0 else negated(form)
        self.scale = lcm(*(form[given] for given, form in self.equations.items()))

    def reduced(self, form: Vector) -> Vector:
        """`scale` times the form, written without the parameters that the equations give."""
        if not self.equations:
            return form
        result = [self.scale * x for x in form]
        for given, equation in self.equations.items():
            times = result[given] // equation[given]
            result = [x - times * y for x, y in zip(result, equation, strict=True)]
        return tuple(result)

    def wall(self, form: Vector) -> Vector:
        """The form's canonical spelling, shared by all forms that cut the hull in the same way."""
        return primitive(self.reduced(form))
