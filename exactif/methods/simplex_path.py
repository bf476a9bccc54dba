"""The points that the textbook simplex method visits on a crisp model, whichever method made it."""

from __future__ import annotations

from flint import fmpq

from exactif.methods.if_simplex import phases
from exactif.methods.if_simplex.rules import Pivot, by_location
from exactif.methods.if_simplex.standard_form import StandardForm
from exactif.model.model import Model


def simplex_path(model: Model) -> list[tuple[fmpq, ...]]:
    """The variables' locations at each tableau of both phases, under the default rule."""
    form = StandardForm(model)
    visits = _Visits(form)
    phases.run(form, by_location, visits)
    return visits.points


class _Visits(phases.Observer):
    def __init__(self, form: StandardForm) -> None:
        self.points: list[tuple[fmpq, ...]] = []
        self._form = form

    def before_pivot(self, phase: int, pivot: Pivot) -> None:
        self._visit()

    def finished(self, phase: int, end: phases.End) -> None:
        self._visit()

    def _visit(self) -> None:
        point = tuple(entry.location for entry in self._form.point().values())
        if point not in self.points[-1:]:
            self.points.append(point)
