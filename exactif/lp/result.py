"""What a solve returns."""

from __future__ import annotations

from dataclasses import field

from flint import fmpq

from exactif.lazy import cached_property, dataclass
from exactif.lp.basis import Basis
from exactif.lp.certificate import Certificate, Duals
from exactif.lp.program import LinearProgram
from exactif.lp.vectors import all_bounds, dense, reduced_costs
from exactif.status import Status


@dataclass(frozen=True, kw_only=True)
class LinearResult:
    """A checked answer, or what was known at a stop. Signs follow the programme's max or min."""

    program: LinearProgram = field(repr=False)
    status: Status
    objective: fmpq | None = None
    """The value at `values`, with the constant. None if unbounded, or without a point."""
    values: tuple[fmpq, ...] = ()
    """A feasible point, if one is known. If unbounded, the start of the certificate's ray."""
    duals: tuple[fmpq, ...] = ()
    """The rate of change of the optimum with each row's active bound. Empty with integers."""
    basis: Basis | None = None
    """A start for a similar programme. With integers, the basis of the relaxation."""
    certificate: Certificate | None = field(default=None, repr=False)
    bound: fmpq | None = None
    """No feasible point is better than this."""
    reason: str = ""
    """Why the work stopped early."""

    @classmethod
    def of(
        cls, program: LinearProgram, certificate: Certificate, basis: Basis | None = None
    ) -> LinearResult:
        """The result that a certificate proves. The checker must have accepted it."""
        leaf = certificate.tree[0] if certificate.tree and not program.integers else None
        return cls(
            program=program,
            status=certificate.status,
            objective=certificate.objective,
            values=certificate.values,
            duals=dense(leaf.multipliers, len(program.rows)) if isinstance(leaf, Duals) else (),
            basis=basis,
            certificate=certificate,
            bound=certificate.objective,
        )

    @property
    def point(self) -> dict[str, fmpq]:
        """The values by the columns' names."""
        return dict(zip(self.program.column_names, self.values, strict=False))

    @cached_property
    def reduced_costs(self) -> tuple[fmpq, ...]:
        """The rate of change of the optimum with each column's active bound."""
        program = self.program
        if self.status is not Status.OPTIMAL or program.integers:
            return ()
        return reduced_costs(program, self.duals, self.basis.columns if self.basis else ())

    def free_to_move(self) -> list[int]:
        """The non-basic variables that are not fixed, and whose reduced cost or dual is zero.

        Rows are numbered after the columns. A continuous optimum without any is the only one.
        """
        basis, width = self.basis or Basis(), len(self.program.costs)
        lower, upper = all_bounds(self.program)
        loose = [width + i for i in basis.tight_rows if not self.duals[i]]
        loose += [j for j, d in enumerate(self.reduced_costs) if not d and j not in basis.columns]
        return [k for k in sorted(loose) if lower[k] is None or lower[k] != upper[k]]
