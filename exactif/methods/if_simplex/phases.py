"""The two phases of the simplex method."""

from __future__ import annotations

from enum import Enum

from exactif.methods.if_simplex.rules import Pivot, Rule, by_location
from exactif.methods.if_simplex.sources import CRISP_ONE, CRISP_ZERO, Entry
from exactif.methods.if_simplex.standard_form import StandardForm
from exactif.watch import checkpoint


class End(Enum):
    """How the pivoting ended. This is only what the pivot rule found; it proves no status."""

    STOPPED = "No column improves the objective."
    UNLIMITED = "No row limits the entering column."
    NO_START = "The artificial variables cannot all reach zero."
    CYCLE = "This tableau has come before, so the rule cycles."


class Observer:
    """Receives each pivot, each redundant row and the end of each phase. This base does nothing."""

    def before_pivot(self, phase: int, pivot: Pivot) -> None: ...

    def redundant(self, row: int) -> None: ...

    def finished(self, phase: int, end: End) -> None: ...


def run(form: StandardForm, rule: Rule, observer: Observer) -> End:
    """Run both phases. The paper has no phase 1, so that always pivots by locations."""
    if form.artificials and not _find_start(form, observer):
        return End.NO_START
    form.tableau.price(form.costs, form.constant)
    return _optimise(form, 2, rule, observer)


def first_costs(form: StandardForm) -> tuple[list[Entry], Entry]:
    """The objective of phase 1, with its constant: the sum of the artificial variables."""
    columns = range(len(form.names))
    return [CRISP_ONE if j in form.artificials else CRISP_ZERO for j in columns], CRISP_ZERO


def _find_start(form: StandardForm, observer: Observer) -> bool:
    tableau = form.tableau
    tableau.price(*first_costs(form))
    _optimise(form, 1, by_location, observer)
    if tableau.objective:
        return False
    for column in [column for column in tableau.basis if column in form.artificials]:
        _drive_out(form, tableau.basis.index(column), observer)
    tableau.drop_columns(form.artificials)
    return True


def _drive_out(form: StandardForm, row: int, observer: Observer) -> None:
    """Remove an artificial variable that is basic at zero."""
    tableau = form.tableau
    for column, position in sorted((column, j) for j, column in enumerate(tableau.nonbasic)):
        if column not in form.artificials and tableau.locations.entry(row, position):
            observer.before_pivot(1, Pivot(position, row))
            tableau.pivot(row, position)
            return
    observer.redundant(row)
    tableau.drop_row(row)


def _optimise(form: StandardForm, phase: int, rule: Rule, observer: Observer) -> End:
    tableau, seen, end = form.tableau, set(), End.STOPPED
    while pivot := rule(tableau, phase == 2 and form.maximize):
        checkpoint(f"phase {phase}")
        if rule is not by_location:
            if (state := tableau.state()) in seen:
                end = End.CYCLE
                break
            seen.add(state)
        observer.before_pivot(phase, pivot)
        if pivot.row is None:
            return End.UNLIMITED
        tableau.pivot(pivot.row, pivot.position)
    observer.finished(phase, End.NO_START if phase == 1 and tableau.objective else end)
    return end
