"""Every optimal tableau that the method can reach, whichever way its ties are broken.

Spreads depend on the path of pivots, and the path on the order of the rows and the terms. A paper
that took another path is not wrong.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import chain, combinations

from exactif.errors import UndecidedError
from exactif.methods.if_simplex import rules
from exactif.methods.if_simplex.magnitude import Weight
from exactif.methods.if_simplex.phases import first_costs
from exactif.methods.if_simplex.rules import ByMagnitude, Choices, Pivot
from exactif.methods.if_simplex.standard_form import StandardForm
from exactif.methods.if_simplex.tableau import VALUE, Tableau
from exactif.results.solution import Solution
from exactif.status import Status
from exactif.watch import checkpoint

MOST_TABLEAUX = 5000

_Moves = Callable[[Tableau], Iterator[Tableau]]


def other_runs(answer: Solution) -> Iterator[Solution]:
    """Every optimum that either pivot rule reaches. A row with a 0 side is also tried negated."""
    model, reduction = answer.model, answer.reduction
    assert model is not None and reduction is not None
    last = reduction.stages[-1]
    level = [i for i, row in enumerate(last.model.constraints) if row.exact_rhs == 0]
    search, weight = _Search(), Weight.of(answer.request.settings)
    for turned in chain.from_iterable(combinations(level, k) for k in range(len(level) + 1)):
        form = StandardForm(model, turned)
        choices: list[Choices] = [rules.location_choices]
        if not model.symbols or answer.request.option("pivot") == "magnitude":
            choices.append(ByMagnitude(form.sources, weight).choices)
        for tableau in search.ends(form, choices):
            form.tableau = tableau
            values = tableau.locations.column_numerators(VALUE)[:-1]
            if tableau.objective == last.outcome.objective and min(values, default=0) >= 0:
                yield form.shown(Solution(status=Status.OPTIMAL))


class _Search:
    def __init__(self) -> None:
        self._count = 0

    def ends(self, form: StandardForm, choices: list[Choices]) -> Iterator[Tableau]:
        """The tableaux at which a rule stops, and the other optimal bases that follow them."""
        form.tableau.price(*first_costs(form))
        starts = []
        for tableau in self._reached([form.tableau], lambda each: _first_phase(each, form)):
            if not tableau.objective and not form.artificials.intersection(tableau.basis):
                starts.append(tableau.copy())
                starts[-1].drop_columns(form.artificials)
                starts[-1].price(form.costs, form.constant)
        for choose in choices:

            def moves(tableau: Tableau, choose: Choices = choose) -> Iterator[Tableau]:
                return _after(
                    tableau, choose(tableau, form.maximize) or rules.level_choices(tableau)
                )

            yield from (x for x in self._reached(starts, moves) if not choose(x, form.maximize))

    def _reached(self, starts: list[Tableau], moves: _Moves) -> Iterator[Tableau]:
        waiting, seen = list(starts), set()
        while waiting:
            tableau = waiting.pop()
            if (state := tableau.state()) in seen:
                continue
            seen.add(state)
            self._count += 1
            checkpoint(f"{self._count:,} tableaux of other runs")
            if self._count > MOST_TABLEAUX:
                raise UndecidedError(
                    "the locations are optimal, but the spreads may come from another path of "
                    "pivots, and there are too many to try"
                )
            yield tableau
            waiting += moves(tableau)


def _first_phase(tableau: Tableau, form: StandardForm) -> Iterator[Tableau]:
    """Every tableau that can follow this one in phase 1, under any textbook's variant.

    A textbook may drop an artificial column once it leaves, and may stop at the value 0.
    """
    yield from _after(tableau, rules.location_choices(tableau, False))
    yield from _after(tableau, rules.location_choices(tableau, False, barred=form.artificials))
    own = [j for j, column in enumerate(tableau.nonbasic) if column not in form.artificials]
    for row, column in enumerate(() if tableau.objective else tableau.basis):
        if column in form.artificials:
            pivots = [Pivot(j, row) for j in own if tableau.locations.entry(row, j)]
            yield from _after(tableau, pivots)
            if not pivots:
                redundant = tableau.copy()
                redundant.drop_row(row)
                yield redundant


def _after(tableau: Tableau, pivots: list[Pivot]) -> Iterator[Tableau]:
    for position, row in pivots:
        if row is not None:
            following = tableau.copy()
            following.pivot(row, position)
            yield following
