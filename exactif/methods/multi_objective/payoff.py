"""Best and worst values where constraints are soft, or objectives are quotients.

Each objective is optimised with every tolerance used, and with none. Its best value comes from the
first, and its worst from all these optima. With one objective, that is Werners' model.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import product
from typing import TypeVar

from flint import fmpq

from exactif.errors import InputError, UndecidedError
from exactif.exact.values import NO_VALUES, Values, changed
from exactif.methods.crisp import named_objectives, value_at
from exactif.methods.engine import Engine
from exactif.methods.multi_objective.ideals import Ideal, no_worst_value, table_steps
from exactif.methods.ratios.optimum import Best, Quotients
from exactif.methods.request import Request
from exactif.methods.soft.answer import preceded
from exactif.methods.soft.problem import SoftProblem
from exactif.methods.soft.symmetric import best_level
from exactif.model.model import Model
from exactif.model.parts import Goal, Objective
from exactif.results.blocks import Block, Cell, Name
from exactif.results.reduction import Reduction
from exactif.results.solution import Answer, Solution
from exactif.status import Status

_Answer = TypeVar("_Answer", bound=Answer)
_TOLERANCES_NEEDED = (
    "No point exists without the tolerances, so the best and worst values all come from the "
    "optima with them."
)


class Payoff:
    """The payoff table of a crisp model, and the ideals that `fill` reads from it."""

    def __init__(self, model: Model, engine: Engine) -> None:
        self.ideals: list[Ideal] = []
        self.notes: tuple[str, ...] = ()
        self._model, self._work = model.aspiring(()), Quotients(engine)
        self.stages = self._work.stages
        self._rows: list[tuple[Cell, Values]] = []
        self._faces: list[Model] = []
        """For each row of the table, all the optima of its first objective."""
        problem = SoftProblem(self._model)
        self._loose = problem.loosest()
        self._strict = problem.strictest() if problem.sides else None
        self._objectives = [
            self._work.positive(self._loose, each) for each in named_objectives(model).values()
        ]

    @property
    def table(self) -> tuple[Values, ...]:
        return tuple(values for _, values in self._rows)

    def fill(
        self,
        pis: Mapping[str, fmpq] = NO_VALUES,
        nis: Mapping[str, fmpq] = NO_VALUES,
        worst_nadir: bool = False,
    ) -> Solution | None:
        """Find each objective's best and worst value, where `pis` and `nis` do not give them.

        Returns None; or if an objective has no optimum, the answer that says why.
        """
        try:
            if not worst_nadir and any(each.name not in nis for each in self._objectives):
                self._tabulate()
            for each in self._objectives:
                best = pis[each.name] if each.name in pis else self._extreme(each, is_best=True)
                worst = nis[each.name] if each.name in nis else self._extreme(each, is_best=False)
                self.ideals.append(Ideal(each, best, worst))
        except _NoOptimumError as error:
            status, reason = error.args
            return Solution(status=status, reason=reason).with_reduction(
                Reduction(tuple(self.stages), conclusion=reason)
            )
        return None

    def with_goals(self) -> Model:
        """The model whose goals are the best values, with tolerances that end at the worst."""
        goals = (
            Goal(each.best, Values({"p": abs(each.best - each.worst)}), objective=k)
            for k, each in enumerate(self.ideals)
        )
        return self._model.replacing(objectives=self._objectives).aspiring(goals)

    def common_level(self, request: Request) -> Solution:
        """The highest level common to the soft constraints and the goals of `with_goals`."""
        found = best_level(SoftProblem(self.with_goals()), request)
        return self.with_ties(preceded(found, self.stages, self.shown()))

    def with_ties(self, answer: _Answer) -> _Answer:
        """The answer, marked so that a differing claim is `undecided` if the table has ties."""
        assert answer.reduction is not None
        faces = list(zip(self._faces, self.table, strict=True))
        runs = partial(_other_runs, answer.reduction.other_runs, faces, self._objectives)
        return changed(answer, reduction=changed(answer.reduction, other_runs=runs))

    def shown(self) -> list[Block]:
        return table_steps(self.ideals, self._rows)

    def _tabulate(self) -> None:
        """Add a row for each objective's optimum, with ties broken by the others in order."""
        regions = {"": self._loose}
        if self._strict:
            regions = {", tolerances used": self._loose, ", none used": self._strict}
        for label, region in regions.items():
            for first in self._objectives:
                order = [first, *(each for each in self._objectives if each is not first)]
                last, best = self._work.in_order(region, order)
                if best.status is Status.INFEASIBLE and region is self._strict:
                    self.notes = (_TOLERANCES_NEEDED,)
                    return
                _require_optimum(last, best)
                values = {each.name: value_at(each, best.point) for each in self._objectives}
                self._rows.append((("best ", Name(first.name), label), Values(values)))
                self._faces.append(region.subject_to(first.reaching(values[first.name])))

    def _extreme(self, objective: Objective, *, is_best: bool) -> fmpq:
        """The objective's best or worst value: in the table, or without one, at any point."""
        maximize = objective.maximize == is_best
        if self._rows:
            return (max if maximize else min)(row.exact[objective.name] for row in self.table)
        aimed = changed(objective, maximize=maximize)
        found = self._work.best(self._loose.replacing(objectives=(aimed,)))
        if found.status is Status.UNBOUNDED and not is_best:
            raise no_worst_value(objective.name)
        if found.value is None:
            _require_optimum(objective, found)
        assert found.value is not None
        return found.value


def _other_runs(
    runs: Callable[[Answer], Iterable[Answer]] | None,
    faces: Sequence[tuple[Model, Values]],
    objectives: Sequence[Objective],
    answer: Answer,
) -> Iterator[Answer]:
    yield from runs(answer) if runs else ()
    for (face, row), objective, way in product(faces, objectives, (True, False)):
        extreme = face.replacing(objectives=(changed(objective, maximize=way),))
        if Quotients(Engine()).best(extreme).value != row.exact[objective.name]:
            raise UndecidedError(
                "it is not the point found, but the payoff table has ties, which a paper may "
                "have broken otherwise; state its best and worst values as goals, for zimmermann"
            )


class _NoOptimumError(Exception):
    """Its arguments are the status and the reason."""


def _require_optimum(objective: Objective, best: Best) -> None:
    advice = "bound the variables, or give each objective a goal and use zimmermann"
    if best.status is Status.INFEASIBLE:
        raise _NoOptimumError(best.status, "no point meets the constraints")
    if best.status is Status.UNBOUNDED:
        reason = f"{objective.name} improves without limit, so it has no best value; {advice}"
        raise _NoOptimumError(best.status, reason)
    if best.status is Status.UNATTAINED:
        rule = f"{objective.name} never reaches its bound {best.value}, so there is no payoff table"
        raise InputError(f"{rule}; {advice}", objective.place)
