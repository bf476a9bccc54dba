"""Several crisp objectives over one feasible set, and points that dominate another."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from flint import fmpq

from exactif import lp
from exactif.exact.rationals import ONE
from exactif.lp.vectors import (
    Vector,
    activities,
    add_multiple,
    dense,
    dot,
    integer_multiple,
    sparse,
)
from exactif.methods.engine import Engine
from exactif.model.crisp import ProgramModel, to_program
from exactif.model.model import Model
from exactif.model.parts import Objective
from exactif.results.reduction import Stage


class Region:
    """A crisp model's feasible set as one programme, on which any objective can be tried."""

    def __init__(self, model: Model, engine: Engine) -> None:
        self.engine = engine
        self.stages: list[Stage[lp.LinearResult]] = []
        self.objectives = model.objectives
        self.program = to_program(model)
        position = {name: j for j, name in enumerate(model.variables)}
        self._costs = {
            each.name: {position[x]: a for x, a in each.terms.exact.items()}
            for each in model.objectives
        }

    def solved(self, program: lp.LinearProgram, start: lp.Basis | None = None) -> lp.LinearResult:
        """Solve the programme, and append it to `stages`."""
        self.stages.append(self.engine.linear(ProgramModel(program), start=start))
        return self.stages[-1].outcome

    def aimed(
        self, objective: Objective, within: lp.LinearProgram | None = None
    ) -> lp.LinearProgram:
        """The programme that optimises `objective` over the region, or over `within`."""
        return replace(
            within or self.program,
            maximize=objective.maximize,
            costs=dense(self._costs[objective.name], len(self.program.costs)),
            constant=objective.exact_constant,
        )

    def reaching(
        self, objective: Objective, level: fmpq, within: lp.LinearProgram
    ) -> lp.LinearProgram:
        """The part of `within` where the objective is at least as good as `level`."""
        return within.with_rows([self.aimed(objective).reaching(level)])

    def values(self, point: Sequence[fmpq]) -> dict[str, fmpq]:
        """Every objective at the point. Columns past the model's own are ignored."""
        sums = activities(self._costs.values(), point)
        return {
            each.name: total + each.exact_constant
            for each, total in zip(self.objectives, sums, strict=True)
        }


def dominating_point(
    region: Region, spans: Sequence[fmpq], point: Sequence[fmpq], start: lp.Basis | None
) -> tuple[fmpq, ...] | None:
    """A feasible point that is better in one objective and worse in none, if there is one.

    This is Benson's test. The point is Pareto optimal, unless an objective improves without limit.
    `spans` gives each objective the unit in which its gain is counted; 0 stands for 1.
    """
    program, values = region.program, region.values(point)
    for objective in region.objectives:
        program = region.reaching(objective, values[objective.name], program)
    gain: Vector = {}
    for objective, span in zip(region.objectives, spans, strict=True):
        costs = sparse(region.aimed(objective).costs)
        direction = ONE if objective.maximize else -ONE
        add_multiple(gain, direction / (span or ONE), costs)
    costs_of_gain = dense(gain, len(program.costs))
    program = replace(program, maximize=True, costs=costs_of_gain, constant=-dot(gain, point))
    outcome = region.solved(program, start)
    if outcome.objective is None:
        assert outcome.certificate is not None
        return _along(outcome.values, outcome.certificate.ray, bool(program.integers))
    return outcome.values if outcome.objective > 0 else None


def _along(start: Sequence[fmpq], ray: Sequence[fmpq], whole: bool) -> tuple[fmpq, ...]:
    step = integer_multiple(ray)[1] if whole else 1
    return tuple(x + step * dx for x, dx in zip(start, ray, strict=True))
