"""Solving a programme without integers: check a basis that HiGHS proposes, or pivot exactly."""

from __future__ import annotations

from contextlib import suppress
from typing import TYPE_CHECKING

from flint import fmpq

from exactif.lp.basis import Basis
from exactif.lp.certificate import Certificate, CertificateError
from exactif.lp.checker import check, checked_bound
from exactif.lp.program import LinearProgram
from exactif.lp.simplex.engine import Simplex
from exactif.lp.simplex.termination import Termination
from exactif.lp.vectors import all_bounds
from exactif.status import Status

if TYPE_CHECKING:
    from exactif.lp.hints.highs import Hint

SMALL = 625
"""Up to this many rows times columns, pivoting is quicker than importing HiGHS."""

_REFINEMENTS = 20


class ContinuousSearch:
    """One solve of a programme without integers. After a stop, `known` gives its progress."""

    def __init__(self, program: LinearProgram, start: Basis | None, warm_start: bool) -> None:
        self.program = program
        self.basis = start
        self.checked: Certificate | None = None
        """A certificate that the checker has already accepted on the way."""
        self._wants_hints = warm_start and max(1, len(program.rows)) * len(program.costs) > SMALL
        self._guess: Termination | None = None
        self._simplex: Simplex | None = None

    def run(self) -> Certificate:
        end = self.termination()
        self.basis = end.basis
        return self.checked or end.certificate(self.program)

    def termination(self, *, has_optimum: bool = False, may_scale: bool = True) -> Termination:
        """The answer, which the checker may not have seen yet.

        `has_optimum` spares the search for a proof that there is none. With `may_scale`, data
        beyond the range of floats is scaled for HiGHS.
        """
        if self._wants_hints and (found := self._from_hints(has_optimum, may_scale)):
            return found
        self._simplex = Simplex(self.program)
        return self._simplex.solve(*all_bounds(self.program), self.basis or Basis())

    def known(self) -> tuple[tuple[fmpq, ...], fmpq | None]:
        """A point that may be feasible, and a proved bound."""
        if self._simplex is not None:
            point, duals = self._simplex.glimpse()
        elif self._guess is not None:
            point, duals = self._guess.values, self._guess.multipliers
        else:
            return (), None
        with suppress(CertificateError):
            return point, checked_bound(self.program, duals)
        return point, None

    def _from_hints(self, has_optimum: bool, may_scale: bool) -> Termination | None:
        """Solve from bases that HiGHS proposes. If None, `self.basis` is the best start found."""
        from exactif.lp.simplex.revised import basic_solution

        hint = self._first_hint(has_optimum, may_scale)
        if hint and hint.gave_up:
            start = self.basis
            if end := self._without_optimum():
                return end
            self.basis = start
            return self._from_hints(True, may_scale)
        refiner, tried = None, set()
        while hint and hint.seems_optimal and hint.basis and hint.basis not in tried:
            tried.add(hint.basis)
            self.basis = hint.basis
            self._guess = guess = basic_solution(self.program, hint.basis)
            with suppress(CertificateError):
                check(self.program, certificate := guess.certificate(self.program))
                self.checked = certificate
                return guess
            if len(tried) > _REFINEMENTS:
                return None
            from exactif.lp.hints.refinement import Refiner

            refiner = refiner or Refiner(self.program)
            hint = refiner.improve(guess)
        if hint is None or hint.seems_optimal:
            return None
        self.basis = self.basis if tried else hint.basis
        return None if has_optimum else self._without_optimum()

    def _first_hint(self, has_optimum: bool, may_scale: bool) -> Hint | None:
        try:
            from exactif.lp.hints import highs
        except ImportError:
            return None
        try:
            return highs.propose_basis(
                self.program, self.basis, strict=may_scale, patient=has_optimum
            )
        except highs.OutOfRangeError:
            from exactif.lp.hints.scaling import equilibrated

            scaled = ContinuousSearch(equilibrated(self.program), self.basis, True)
            end = scaled.termination(has_optimum=has_optimum, may_scale=False)
            return highs.Hint(end.status is Status.OPTIMAL, end.basis)

    def _without_optimum(self) -> Termination | None:
        """Prove infeasibility or unboundedness through two programmes that do have optima."""
        from exactif.lp import auxiliary

        program, width = self.program, len(self.program.costs)
        elastic = auxiliary.least_violation(program)
        nearest = ContinuousSearch(elastic, None, True).termination(has_optimum=True)
        basis = auxiliary.without_violations(elastic, nearest.basis, width)
        if nearest.status is Status.INFEASIBLE:  # only crossed bounds can cause this
            return nearest._replace(basis=basis)
        if nearest.cost:
            return Termination(Status.INFEASIBLE, basis, multipliers=nearest.multipliers)
        directions = ContinuousSearch(auxiliary.best_direction(program), None, True)
        if (best := directions.termination(has_optimum=True)).cost:
            return Termination(Status.UNBOUNDED, basis, nearest.values[:width], ray=best.values)
        self.basis = self.basis or basis
        return None
