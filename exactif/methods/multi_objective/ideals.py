"""What the objectives can reach: their best and worst values."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from flint import fmpq

from exactif import lp, watch
from exactif.errors import InputError
from exactif.exact.rationals import ZERO
from exactif.exact.values import Values
from exactif.methods.objectives import Region
from exactif.model.parts import Objective
from exactif.results.blocks import Block, Cell, Heading, Name, Table
from exactif.results.reduction import Stage
from exactif.status import Status


@dataclass(frozen=True)
class Ideal:
    """An objective with the two values between which its membership rises from 0 to 1."""

    objective: Objective
    best: fmpq
    worst: fmpq

    def __post_init__(self) -> None:
        if self.best != self.worst and (self.best > self.worst) != self.objective.maximize:
            sense = "maximised" if self.objective.maximize else "minimised"
            raise InputError(
                f"{self.objective.name} is {sense}, so its pis {self.best} "
                f"is worse than its nis {self.worst}"
            )

    @property
    def is_held(self) -> bool:
        """Whether the best and worst values are equal, so that the objective must reach them."""
        return self.best == self.worst

    def membership(self, value: fmpq) -> fmpq:
        """The membership of a value, which must be no worse than `worst`."""
        if self.is_held:
            return fmpq(1)
        return min(fmpq(1), (value - self.worst) / (self.best - self.worst))


class NoOptimumError(Exception):
    """The constraints are infeasible, or the objective is unbounded."""

    def __init__(self, objective: Objective, stages: Sequence[Stage[lp.LinearResult]]) -> None:
        super().__init__(objective.name)
        self.objective = objective
        self.stages = stages
        """The stages solved so far. The last is the one that has no optimum."""


def find_ideals(
    region: Region, pis: Mapping[str, fmpq], nis: Mapping[str, fmpq], worst_nadir: bool
) -> tuple[list[Ideal], tuple[Values, ...]]:
    """Each objective's ideals, with the lexicographic payoff table if one was needed."""
    optima = [_optimum(region, objective, pis) for objective in region.objectives]
    table = []
    if not worst_nadir and len(nis) < len(optima):
        table = [_payoff_row(region, r, first, pis) for r, first in enumerate(optima)]
    ideals = []
    for objective, optimum in zip(region.objectives, optima, strict=True):
        name = objective.name
        if name in nis:
            worst = nis[name]
        elif worst_nadir:
            worst = _worst(region, objective)
        else:
            worst = (min if objective.maximize else max)(row[name] for row in table)
        best = pis.get(name, optimum.objective)
        assert best is not None
        ideals.append(Ideal(objective, best, worst))
    return ideals, tuple(map(Values, table))


def table_steps(ideals: Sequence[Ideal], payoff: Sequence[tuple[Cell, Values]]) -> list[Block]:
    """The labelled rows of the payoff table, if there is one, above the ideals."""
    rows: list[tuple[Cell, ...]] = [(label, *values.exact.values()) for label, values in payoff]
    rows += ("PIS", *(x.best for x in ideals)), ("NIS", *(x.worst for x in ideals))
    header = (None, *(Name(ideal.objective.name) for ideal in ideals))
    title = "The payoff table" if payoff else "The best and worst values"
    return [Heading(title), Table(header, tuple(rows), footer_rows=2 if payoff else 0)]


def no_worst_value(name: str) -> InputError:
    advice = f"give one with nis={name}=VALUE, or use nadir=payoff"
    return InputError(f"{name} has no worst feasible value; {advice}")


def _optimum(region: Region, objective: Objective, pis: Mapping[str, fmpq]) -> lp.LinearResult:
    watch.checkpoint(f"the best value of {objective.name}")
    outcome = region.solved(region.aimed(objective))
    has_own_limit = outcome.status is Status.UNBOUNDED and objective.name in pis
    if outcome.status is not Status.OPTIMAL and not has_own_limit:
        raise NoOptimumError(objective, region.stages)
    return outcome


def _worst(region: Region, objective: Objective) -> fmpq:
    outcome = region.solved(replace(region.aimed(objective), maximize=not objective.maximize))
    if outcome.objective is None:
        raise no_worst_value(objective.name)
    return outcome.objective


def _payoff_row(
    region: Region, first: int, outcome: lp.LinearResult, pis: Mapping[str, fmpq]
) -> dict[str, fmpq]:
    """The values where one objective is best, with ties broken by the others in their order.

    An unbounded objective counts as best once it reaches the user's PIS.
    """
    objective = region.objectives[first]
    for following in (*region.objectives[:first], *region.objectives[first + 1 :], None):
        if outcome.objective is None:
            face = region.reaching(objective, pis[objective.name], outcome.program)
        elif following is None or region.engine.rules_out_ties(outcome):
            break
        elif outcome.program.integers:
            face = region.reaching(objective, outcome.objective, outcome.program)
        else:
            face = _optimal_face(outcome)
        if following is None:  # only a point is wanted: the one that stops at the PIS
            outcome = region.solved(replace(face, maximize=not face.maximize))
        else:
            objective = following
            outcome = region.solved(region.aimed(objective, face), start=outcome.basis)
    return region.values(outcome.values)


def _optimal_face(outcome: lp.LinearResult) -> lp.LinearProgram:
    """The programme restricted to its optima: what has a non-zero dual stays at its bound."""
    program = outcome.program
    lower, upper = list(program.lower), list(program.upper)
    row_lower, row_upper = list(program.row_lower), list(program.row_upper)
    for j, price in enumerate(outcome.reduced_costs):
        if price:
            lower[j] = upper[j] = outcome.values[j]
    for i, price in enumerate(outcome.duals):
        if price:
            at_upper = (price > ZERO) == program.maximize
            row_lower[i] = row_upper[i] = row_upper[i] if at_upper else row_lower[i]
    return replace(program, lower=lower, upper=upper, row_lower=row_lower, row_upper=row_upper)
