"""What solving a transport table gives."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar, NamedTuple, Protocol

from exactif.errors import InputError
from exactif.exact.scalars import Scalar
from exactif.exact.values import NO_VALUES, Values, scalar_field, stored
from exactif.model.transport import Grid, TransportTable
from exactif.results.solution import Solution, Value


@dataclass(frozen=True, kw_only=True)
class RankedPlan:
    """A plan that the answer is compared with."""

    plan: Grid = scalar_field()
    objective: Value = scalar_field()
    rank: Scalar = scalar_field()


def _of_proof(name: str) -> Any:
    """An inherited field that is read from the reduction, so that the proof is built on demand."""

    def read(answer: Solution) -> Any:
        return answer.reduction and getattr(answer.reduction, name)

    return property(read, lambda _answer, _value: None)


@dataclass(frozen=True, kw_only=True)
class TransportSolution(Solution):
    """A status and, where there is one, the plan with its total and the total's rank."""

    ALWAYS_IN_JSON: ClassVar[tuple[str, ...]] = ("plan", "objective", "rank")

    plan: Grid = scalar_field(())
    """The amount on each route, without dummy lines."""
    variables: Values = field(default=NO_VALUES, compare=False, repr=False)
    """The plan by the routes' names, such as x12. An answer loaded from JSON has none."""
    rank: Scalar | None = scalar_field(None)
    """For an index with several components, the first: x0 for the centroid."""
    index: str = ""
    maximize: bool = False
    sources: tuple[str, ...] = ()
    destinations: tuple[str, ...] = ()
    unused: tuple[Scalar, ...] = scalar_field(())
    """What each source keeps, where supply exceeds demand."""
    unmet: tuple[Scalar, ...] = scalar_field(())
    """What each destination lacks, where demand exceeds supply."""
    start_method: str = ""
    start: RankedPlan | None = None
    pivots: int | None = None
    """How many loops of the modified distribution method led from `start` to `plan`."""
    neighbour: RankedPlan | None = None
    """The best plan one loop away, if it ranks better than `plan`."""
    table: TransportTable | None = field(default=None, compare=False, repr=False)
    ranker: Any = field(default=None, compare=False, repr=False)
    """The index with its options; None for a crisp table that needed none."""

    crisp_model = _of_proof("crisp_model")
    certificate = proof = _of_proof("certificate")

    @property
    def exact_plan(self) -> Grid:
        return stored(self, "plan")

    @property
    def exact_rank(self) -> Scalar | None:
        return stored(self, "rank")

    def named_values(self) -> dict[str, Value]:
        return {"rank": self.exact_rank, **super().named_values()} if self.exact_plan else {}

    def crisp_solution(self) -> Solution:
        """The crisp model that proves the status, solved, with its `model` and `certificate`."""
        if self.reduction is None or not self.reduction.stages:
            raise InputError("only a plan just proved optimal or infeasible has a crisp model")
        stage = self.reduction.stages[-1]
        return Solution(
            status=self.status,
            objective=stage.certificate.objective,
            variables=Values(zip(stage.model.variables, stage.certificate.values, strict=False)),
            model=stage.model,
            reduction=self.reduction,
            certificate=stage.certificate,
        )


class Plan(NamedTuple):
    """A feasible plan, in the form in which a claim is compared with it."""

    total: Any
    """Its total, which has a `rank` and sorts before worse totals."""
    values: Mapping[str, Value]
    """Z, the rank and the amount on each route, by name."""


class PlanSearch(Protocol):
    """Finds plans to compare with a claimed one, where no plan is proved optimal."""

    table: TransportTable
    """The table, with crisp supplies and demands."""

    def found(self) -> Sequence[Plan]:
        """The answer's own plan, then those that the method reaches from other starts."""

    def plan(self, amounts: Mapping[str, Scalar]) -> Plan:
        """The feasible plan with these amounts, and nothing on the other routes."""

    def better_neighbour(self, amounts: Mapping[str, Scalar]) -> Plan | None:
        """The best plan one loop away from the plan with these amounts, if it is better."""

    def ranked(self, total: Value) -> Any:
        """The IF number with its rank, so that it can be compared with a plan's `total`."""
