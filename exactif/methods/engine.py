"""Where a method's crisp models become stages: by solving them, or by checking stored proofs."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from flint import fmpq

from exactif import lp
from exactif.exact.values import NO_VALUES, Values
from exactif.lp.certificate import CertificateError
from exactif.lp.checker import check
from exactif.model.crisp import to_program
from exactif.model.model import Model
from exactif.results.reduction import Stage

if TYPE_CHECKING:
    from exactif.exact.scalars import Scalar
    from exactif.lp.parametric.solver import ParametricResult
    from exactif.lp.regions.program import BoxProgram
    from exactif.lp.regions.solver import BoxResult, Observer
    from exactif.results.symbolic import SymbolicSolution


class Engine:
    """Solves each crisp model. `check` passes a subclass that reads stored proofs instead."""

    is_checking = False
    """If true, only the reduction is wanted, so a method may skip the rest of its answer."""
    follows_up = True
    """Whether to go on to `Reduction.follow_ups`. False for a certificate that holds none."""
    has_skipped = False
    """Whether `rules_out_ties` let a method skip tie-breaks, which a certificate would need."""

    def rules_out_ties(self, outcome: lp.LinearResult, *, thoroughly: bool = False) -> bool:
        """Whether the solver's basis shows that no other point is optimal: no tie needs breaking.

        `thoroughly` also settles a degenerate vertex, which may cost a solve. A certificate holds
        no basis, so under `check` the ties are always broken.
        """
        if self.is_checking or outcome.program.integers:
            return False
        if lp.has_other_optima(outcome.program, outcome) if thoroughly else outcome.free_to_move():
            return False
        self.has_skipped = True
        return True

    def hint(self, *keys: str) -> list[list[fmpq]]:
        """Under `check`, the numbers under these keys in the next of `Reduction.hints`."""
        raise NotImplementedError

    def linear(
        self,
        crisp: Model,
        *,
        start: lp.Basis | None = None,
        warm_start: bool = True,
        may_stop: bool = False,
    ) -> Stage[lp.LinearResult]:
        """Solve a rational model. A time limit raises, or with `may_stop` gives a bound."""
        solve = lp.solve if may_stop else lp.solve_fully
        outcome = solve(to_program(crisp), start=start, warm_start=warm_start)
        return Stage(crisp, outcome.certificate, outcome)

    def at_basis(self, crisp: Model, basis: lp.Basis) -> Stage[lp.LinearResult]:
        """Prove that the method's own `basis` is optimal; if it is not, solve the model from it."""
        from exactif.lp.simplex.revised import basic_solution

        program = to_program(crisp)
        with suppress(CertificateError):
            found = basic_solution(program, basis)
            check(program, proof := found.certificate(program))
            return Stage(crisp, proof, lp.LinearResult.of(program, proof, found.basis))
        return self.linear(crisp, start=basis)

    def parametric(
        self,
        crisp: Model,
        given: Values = NO_VALUES,
        *,
        observe: Callable[[Any], None] | None = None,
        warm_start: bool = True,
    ) -> Stage[ParametricResult]:
        """Solve a model over the range of its parameter, with its other symbols held at `given`."""
        from exactif.lp.parametric import solver
        from exactif.methods.parametric.certificates import PiecewiseCertificate
        from exactif.methods.parametric.translation import to_parametric_program

        outcome = solver.solve(to_parametric_program(crisp, given), observe, warm_start=warm_start)
        proof = None if outcome.reason else PiecewiseCertificate(crisp, given, outcome.segments)
        return Stage(crisp, proof, outcome)

    def regions(
        self, crisp: Model, given: Values, program: BoxProgram, observe: Observer | None = None
    ) -> Stage[BoxResult]:
        """Solve a model over the box of its parameters. `program` is the model at `given`."""
        from exactif.lp.regions import solver
        from exactif.methods.regions.certificates import RegionsCertificate

        outcome = solver.solve(program, observe)
        proof = None if outcome.reason else RegionsCertificate(crisp, given, outcome.partition)
        return Stage(crisp, proof, outcome)

    def symbolic(
        self, crisp: Model, reference: Mapping[str, Scalar], warm_start: bool
    ) -> Stage[SymbolicSolution]:
        """Solve a model with symbols at the `reference` point, and find where that proof holds."""
        from exactif.methods.symbolic.certificates import solved

        proof = solved(crisp, reference, warm_start)
        return Stage(crisp, proof, proof.solution)
