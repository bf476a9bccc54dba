"""The best value of a quotient with rational data, and the sign of its denominator."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from flint import fmpq

from exactif import lp
from exactif.errors import InputError
from exactif.exact.values import NO_VALUES
from exactif.methods.crisp import value_at
from exactif.methods.engine import Engine
from exactif.methods.ratios import programmes
from exactif.model.model import Model
from exactif.model.parts import Objective
from exactif.results.blocks import Block, Fact, Heading, Listing
from exactif.results.reduction import Stage
from exactif.status import Status

Point = Mapping[str, fmpq]


class Best(NamedTuple):
    status: Status
    value: fmpq | None = None
    """The optimum, or the bound that is not attained."""
    point: Point = NO_VALUES


class Quotients:
    """Optimises quotients by linear programmes, and keeps each as a stage with a title."""

    def __init__(self, engine: Engine) -> None:
        self.stages: list[Stage[lp.LinearResult]] = []
        self._titles: list[str] = []
        self._engine = engine

    def positive(self, region: Model, objective: Objective) -> Objective:
        """The same quotient, with a denominator above 0 at every point of the region.

        It is refused if the denominator can be 0, or has both signs.
        """
        if objective.denominator is None:
            return objective
        ends = []
        for word, sign in ("lowest", 1), ("highest", -1):
            extreme = programmes.extreme_denominator(region, objective, maximize=sign < 0)
            outcome = self._solved(f"The {word} denominator", extreme)
            if outcome.status is Status.INFEASIBLE:
                return objective
            if outcome.objective is not None and sign * outcome.objective > 0:
                return objective if sign > 0 else programmes.with_signs_reversed(objective)
            ends.append(f"{'-' * (sign > 0)}oo" if outcome.objective is None else outcome.objective)
        fault = "can be 0" if 0 in ends else "changes sign"
        raise InputError(
            f"the denominator {fault}: over the feasible points it runs from {ends[0]} to "
            f"{ends[1]}; add a constraint that keeps it on one side of 0",
            objective.place,
        )

    def best(self, model: Model) -> Best:
        """The optimum of the model's one objective, whose denominator must be positive.

        The last stage that this adds is the one that decides the status.
        """
        objective = model.objectives[0]
        if objective.denominator is None:
            found = self._solved(f"The best {objective.name or 'objective'}", model)
            return Best(found.status, found.objective, found.point)
        sign = 1 if objective.maximize else -1
        is_whole = any(domain.integer for domain in model.variables.values())
        scaled = programmes.homogeneous(model, only_directions=is_whole)
        limit = self._solved("Each variable times t, which is 1 over the denominator", scaled)
        value = limit.objective
        if value is None:
            anywhere = model.replacing(objectives=(Objective(True, NO_VALUES),))
            start = self._solved("A feasible point", anywhere)
            if start.objective is None or limit.status is Status.UNBOUNDED:
                return Best(start.status if start.objective is None else Status.UNBOUNDED)
            value = value_at(objective, start.point)
        # Without integers one round is enough. No direction beats `value` by a finite quotient,
        # so one that makes this programme unbounded leaves the denominator as it is.
        while True:
            found = self._solved(f"The points against {value}", programmes.against(model, value))
            if found.objective is None:
                return Best(found.status)
            if found.objective == value:
                return Best(Status.OPTIMAL, value, found.point)
            if sign * (found.objective - value) < 0:
                return Best(Status.UNATTAINED, value)
            value = value_at(objective, found.point)

    def in_order(self, region: Model, objectives: Sequence[Objective]) -> tuple[Objective, Best]:
        """Optimise each objective among the optima of those before it.

        Returns the last objective with its result, or the first that has no optimum.
        """
        for objective in objectives:
            best = self.best(region.replacing(objectives=(objective,)))
            if best.status is not Status.OPTIMAL:
                break
            region = region.subject_to(objective.reaching(best.value, f"best_{objective.name}"))
        return objective, best

    def shown(self) -> list[Block]:
        blocks: list[Block] = []
        for title, stage in zip(self._titles, self.stages, strict=True):
            found = stage.outcome.objective
            result = Fact("Optimum", stage.outcome.status.value if found is None else found)
            blocks += [Heading(title), Listing(stage.model), result]
        return blocks

    def _solved(self, title: str, crisp: Model) -> lp.LinearResult:
        self.stages.append(self._engine.linear(crisp))
        self._titles.append(title)
        return self.stages[-1].outcome
