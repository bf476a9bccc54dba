"""The answer of the method `fully-fuzzy`."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import ClassVar, Protocol

from exactif.exact.scalars import Scalar
from exactif.exact.values import NO_VALUES, Values, scalar_field, stored
from exactif.model.conditions import Case, Form, Point
from exactif.results.blocks import Cell, listed
from exactif.results.reduction import Quantity
from exactif.results.solution import Solution, Value


@dataclass(frozen=True, kw_only=True)
class FullyFuzzySolution(Solution):
    """A solution whose `objective` and `variables` are IF numbers. A system has no objective.

    With the status `unattained`, `bound` is the supremum or infimum of the first part of the rank
    that has no optimum, and `rank` holds the optima of the parts before it.
    """

    ALWAYS_IN_JSON: ClassVar[tuple[str, ...]] = ("objective", "variables", "rank")

    rank: tuple[Scalar, ...] = scalar_field(())
    """The objective's value under each part of the index."""
    unique: bool | None = None
    """For a system that has a solution: whether it has no other."""
    another: Values = NO_VALUES
    """A second solution of a system, if it has several."""

    @property
    def exact_rank(self) -> tuple[Scalar, ...]:
        return stored(self, "rank")

    @property
    def rank_cell(self) -> Cell:
        """The parts of the rank, separated by commas."""
        return listed(self.exact_rank)

    def named_values(self) -> dict[str, Value]:
        return {name: x for name, x in super().named_values().items() if x is not None}

    def remarks(self) -> Iterator[Cell]:
        yield from super().remarks()
        if self.exact_objective is not None:
            yield "The rank of the objective is ", self.rank_cell, "."
        if self.unique is not None:
            yield f"The system has {'no other solution' if self.unique else 'other solutions'}."


class FuzzyOptima(Protocol):
    """Searches the crisp formulation behind a `FullyFuzzySolution`, to judge a claimed answer."""

    quantities: Mapping[str, Quantity]
    """Each variable, the objective and each part of its rank, by name."""

    def found(self) -> Point:
        """The answer's own point."""

    def optimum(self, case: Case) -> Point | None:
        """An optimal point that also meets the conditions in `case`; None if there is none."""

    def best_rank(self, case: Case) -> Sequence[Scalar] | None:
        """The best rank of the feasible points that meet these conditions; None without any."""

    def breaches(self, fixed: Sequence[tuple[Form, Scalar]], spell: Callable[..., str]) -> str:
        """In words, the sign rules and rows that fail when each form in `fixed` has its value.

        Empty if those values alone decide no failure. `spell` writes a number as text.
        """
