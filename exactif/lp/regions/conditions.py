"""The shortest list of conditions that describes a convex set with some of its faces left out."""

from __future__ import annotations

from collections.abc import Iterable

from exactif.lp.regions.cone import Cone, Hull
from exactif.lp.regions.program import Condition, Vector


def describe(cone: Cone, strict: Iterable[Vector], hull: Hull) -> tuple[Condition, ...]:
    """Conditions for the part of the cone where each `strict` form is positive.

    No `strict` form may be negative anywhere on the cone.
    """
    conditions = [Condition(form, "=") for form in hull.equations.values()]
    left_out = {cone.zeros(form): form for form in strict}
    for form, facet in cone.facets.items():
        is_left_out = frozenset(facet.rays) in left_out
        conditions.append(Condition(hull.wall(form), ">" if is_left_out else ">="))
    # A form may also touch the set in a smaller face, as an open end does at one corner.
    for face, form in left_out.items():
        if any(ray[0] for ray in face) and not any(face < other for other in left_out):
            conditions.append(Condition(hull.wall(form), ">"))
    return tuple(sorted(set(conditions), key=_reading_order))


def _reading_order(condition: Condition) -> tuple[object, ...]:
    """Equations, then bounds on single parameters, then the rest; lower bounds before upper."""
    used = [k for k, x in enumerate(condition.form) if k and x]
    return condition.relation != "=", len(used), used, condition.form[used[0]] < 0, condition
