"""The result of `feasible`: whether an IF point meets each constraint."""

from __future__ import annotations

from dataclasses import dataclass

from exactif.exact.scalars import Scalar
from exactif.exact.values import scalar_field
from exactif.model.parts import Relation
from exactif.results.solution import Result, Value


@dataclass(frozen=True)
class RowTest:
    """One constraint, evaluated at the point. A variable's bound is named after the variable."""

    name: str
    left: Value
    relation: Relation
    right: Value
    magnitudes: tuple[Scalar, Scalar] = scalar_field()
    """The magnitude of the left side, and that of the right."""
    holds: bool = scalar_field()


@dataclass(frozen=True, kw_only=True)
class Feasibility(Result):
    """The verdict on an IF point. It is true in an `if` only when the point is feasible."""

    feasible: bool
    rows: tuple[RowTest, ...]
    objective: Value
    """The objective at the point, by which two feasible points compare."""
    magnitude: Scalar = scalar_field()
    """The magnitude of the objective."""

    @property
    def broken(self) -> tuple[str, ...]:
        """The names of the rows that do not hold."""
        return tuple(row.name for row in self.rows if not row.holds)

    @property
    def exit_code(self) -> int:
        return 0 if self.feasible else 1

    def __bool__(self) -> bool:
        return self.feasible
