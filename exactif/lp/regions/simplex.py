"""The lexicographic dual simplex method. On the dual's tableau, it is the primal method."""

from __future__ import annotations

from typing import NamedTuple

from exactif.errors import InternalError
from exactif.lp.regions.cone import Nudged, dot
from exactif.lp.regions.tableau import Tableau


class Obstacle(NamedTuple):
    """A row that proves infeasibility: its value times `sign` is negative, and cannot be raised."""

    row: int
    sign: int


def make_feasible(
    tableau: Tableau, point: Nudged, costs: Nudged
) -> tuple[Tableau, Obstacle | None]:
    """Pivot until the values are feasible at `point`, or a row shows that they cannot be.

    The basis must be optimal for the costs at `costs`, and stays so. With no vectors in `costs`,
    only the infinitesimals count, and for those the first tableau is optimal.
    """
    for r in tableau.rows.pinned:
        if value := _leading(tableau, r, point):
            return tableau, Obstacle(r, -1 if value > 0 else 1)
    while (leaving := _leaving(tableau, point)) is not None:
        if (entering := _entering(tableau, leaving, costs)) is None:
            return tableau, Obstacle(leaving, 1)
        tableau = tableau.pivoted(leaving, entering)
    return tableau, None


def optimize(tableau: Tableau, point: Nudged, known: Nudged) -> Tableau:
    """The optimal tableau at `point`, which must have one, from one dual feasible at `known`."""
    tableau, infeasible = make_feasible(tableau, point, known)
    dual, unbounded = make_feasible(tableau.dual, point, point)
    if infeasible or unbounded:
        raise InternalError("a point between points with an optimum has none")
    return tableau if dual is tableau.dual else dual.dual


def _leading(tableau: Tableau, r: int, point: Nudged) -> int:
    return next(filter(None, tableau.terms(r, point)), 0)


def _leaving(tableau: Tableau, point: Nudged) -> int | None:
    values = {r: dot(tableau.values[r], point[0]) for r in tableau.rows.signed}
    if min(values.values(), default=0) < 0:
        return min(values, key=values.__getitem__)
    return next((r for r, x in values.items() if not x and _leading(tableau, r, point) < 0), None)


def _entering(tableau: Tableau, r: int, costs: Nudged) -> int | None:
    """The ratio test. Each further term of the reduced costs is read only to break a tie."""
    rates = {j: -int(x) for j in tableau.columns.signed if (x := tableau.matrix[r, j]) < 0}
    tied = {j: tableau.dual.terms(j, costs) for j in rates}
    while len(tied) > 1:
        losses = {j: next(terms) for j, terms in tied.items()}
        best = next(iter(tied))
        for j, loss in losses.items():
            if loss * rates[best] < losses[best] * rates[j]:
                best = j
        least, rate = losses[best], rates[best]
        tied = {j: terms for j, terms in tied.items() if losses[j] * rate == least * rates[j]}
    return next(iter(tied), None)
