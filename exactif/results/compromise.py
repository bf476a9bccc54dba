"""A compromise between several objectives."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar

from exactif.exact.scalars import Scalar
from exactif.exact.values import NO_VALUES, Values, scalar_field, stored
from exactif.results.blocks import Cell
from exactif.results.solution import Solution, Value


@dataclass(frozen=True, kw_only=True)
class Criterion:
    """One crisp objective at the compromise. Under `lexicographic`, `pis` and `nis` are None."""

    name: str
    maximize: bool
    pis: Scalar | None = scalar_field(None)
    """The positive ideal solution: the value at which the membership reaches 1."""
    nis: Scalar | None = scalar_field(None)
    """The negative ideal solution: the value at which the membership is 0."""
    weight: Scalar | None = scalar_field(None)
    value: Scalar = scalar_field()
    membership: Scalar | None = scalar_field(None)


@dataclass(frozen=True, kw_only=True)
class Compromise(Solution):
    """The point that an aggregation of the objectives' memberships chooses."""

    ALWAYS_IN_JSON: ClassVar[tuple[str, ...]] = (*Solution.ALWAYS_IN_JSON, "pareto_optimal")

    aggregate: str
    aggregate_value: Scalar = scalar_field()
    """The optimum of the aggregation; for `hybrid`, of its first stage."""
    criteria: tuple[Criterion, ...]
    payoff: tuple[Values, ...] = ()
    """The payoff table, if it gave an NIS: all criteria at the lexicographic optimum of each."""
    objectives: Values = NO_VALUES
    """The value of each of the model's own objectives, where it has several."""
    pareto_optimal: bool | None = None
    """Whether the point is Pareto optimal in the criteria; None if neither was proved.

    That happens after a stop, and may under max-min with quotients or curved memberships.
    """
    dominating: Values = NO_VALUES
    """A feasible point that is better in one criterion and worse in none."""
    dominating_criteria: Values = NO_VALUES

    def named_values(self) -> dict[str, Value]:
        criteria = {each.name: stored(each, "value") for each in self.criteria}
        return {**criteria, **self.objectives.exact, **super().named_values()}

    def remarks(self) -> Iterator[Cell]:
        yield from super().remarks()
        if self.pareto_optimal is False:
            yield "The point is not Pareto optimal."
