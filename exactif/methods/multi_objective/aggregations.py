"""The six ways to turn the objectives' memberships into one crisp programme."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from flint import fmpq

from exactif.exact.rationals import ONE, ZERO
from exactif.exact.scalars import Scalar, scalar
from exactif.exact.values import Values, changed
from exactif.methods.multi_objective.ideals import Ideal
from exactif.model.model import Model, fresh_name
from exactif.model.parts import Constraint, Domain, Objective, Relation

_UNIT = Domain(ZERO, ONE)


class Preferences(NamedTuple):
    gamma: Scalar
    delta: fmpq
    weights: tuple[fmpq, ...]


@dataclass(frozen=True)
class Aggregation:
    """Maximise a λ0 + b Σ θr yr, where `shares` gives (a, b).

    λ0 is the common level, μr the membership of objective r, and θr its weight. `keys` names the
    options that the aggregation uses.

    Without `has_surplus`, yr is μr and λ0 ≤ μr. With it, yr is λr and λ0 + λr ≤ μr, or
    θr λ0 + λr ≤ μr if `weighs_level`.
    """

    name: str
    keys: tuple[str, ...]
    shares: Callable[[Preferences], tuple[Scalar, Scalar]]
    has_surplus: bool = False
    weighs_level: bool = False
    breaks_ties: bool = False
    """Among the optima, take the greatest least μr, and then the greatest Σμr."""


def _convex(given: Preferences) -> tuple[Scalar, Scalar]:
    return given.gamma, 1 - given.gamma


def _augmented(given: Preferences) -> tuple[Scalar, Scalar]:
    return ONE, given.delta


_ALL = (
    Aggregation("hybrid", ("gamma", "weights"), _convex, has_surplus=True, breaks_ties=True),
    Aggregation("max-min", (), lambda _: (ONE, ZERO)),
    Aggregation("lh", ("delta", "weights"), _augmented),
    Aggregation("th", ("gamma", "weights"), _convex),
    Aggregation("so", ("gamma", "weights"), _convex, has_surplus=True),
    Aggregation("abs", ("delta", "weights"), _augmented, has_surplus=True, weighs_level=True),
)
AGGREGATIONS = {aggregation.name: aggregation for aggregation in _ALL}


class Aggregator:
    """Builds an aggregation's programmes. Their new columns have names that the model lacks."""

    def __init__(self, model: Model, ideals: Sequence[Ideal]) -> None:
        self._model = model
        self._ideals = ideals
        taken = {*model.variables, *(each.name for each in model.objectives)}
        numbers = range(1, len(ideals) + 1)
        self.level = fresh_name("lambda0", taken)
        self._memberships = [fresh_name(f"mu{r}", taken) for r in numbers]
        self._surpluses = [fresh_name(f"lambda{r}", taken) for r in numbers]
        self._least = fresh_name("mu0", taken)

    def programme(self, aggregation: Aggregation, preferences: Preferences) -> Model:
        level_share, sum_share = aggregation.shares(preferences)
        summed = self._surpluses if aggregation.has_surplus else self._memberships
        costs = {self.level: level_share} | {
            name: scalar(sum_share * weight)
            for name, weight in zip(summed, preferences.weights, strict=True)
        }
        rows = [*self._membership_rows(), *self._level_rows(aggregation, preferences.weights)]
        added = dict.fromkeys([self.level, *self._memberships, *summed], _UNIT)
        return _extended(self._model, costs, rows, added)

    def fairest(self, first: Model, optimum: fmpq) -> Model:
        """The programme that maximises the least membership among the optima of `first`."""
        rows = [_at_most({self._least: ONE, name: -ONE}) for name in self._memberships]
        rows.append(first.objectives[0].reaching(optimum))
        return _extended(first, {self._least: ONE}, rows, {self._least: _UNIT})

    def fullest(self, second: Model, optimum: fmpq) -> Model:
        """The programme that maximises the sum of memberships among the optima of `second`."""
        costs = dict.fromkeys(self._memberships, ONE)
        return _extended(second, costs, [second.objectives[0].reaching(optimum)], {})

    def _membership_rows(self) -> Iterator[Constraint]:
        """The rows μ ≤ (Z − NIS)/(PIS − NIS), multiplied out. If PIS = NIS, Z must reach it."""
        for ideal, name in zip(self._ideals, self._memberships, strict=True):
            objective, terms = ideal.objective, dict(ideal.objective.terms.exact)
            if not ideal.is_held:
                terms[name] = ideal.worst - ideal.best
            if terms or ideal.worst != objective.exact_constant:
                yield changed(objective, terms=Values(terms)).reaching(ideal.worst, objective.name)

    def _level_rows(
        self, aggregation: Aggregation, weights: Sequence[fmpq]
    ) -> Iterator[Constraint]:
        for name, surplus, weight in zip(self._memberships, self._surpluses, weights, strict=True):
            terms = {self.level: weight if aggregation.weighs_level else ONE}
            if aggregation.has_surplus:
                terms[surplus] = ONE
            yield _at_most(terms | {name: -ONE})


def _at_most(terms: Mapping[str, fmpq]) -> Constraint:
    return Constraint(Values(terms), Relation.AT_MOST, ZERO)


def _extended(
    model: Model,
    costs: Mapping[str, Scalar],
    rows: Sequence[Constraint],
    columns: Mapping[str, Domain],
) -> Model:
    objective = Objective(True, Values({name: cost for name, cost in costs.items() if cost != 0}))
    return Model((objective,), (*model.constraints, *rows), {**model.variables, **columns})
