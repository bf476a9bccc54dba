"""The outcome of solving a programme without integers, before the checker has seen it."""

from __future__ import annotations

from types import MappingProxyType
from typing import NamedTuple

from flint import fmpq

from exactif.exact.rationals import ZERO
from exactif.lp.basis import Basis
from exactif.lp.certificate import Certificate, Duals, Farkas, Sparse
from exactif.lp.program import LinearProgram
from exactif.status import Status


class Termination(NamedTuple):
    status: Status
    basis: Basis
    values: tuple[fmpq, ...] = ()
    multipliers: Sparse = MappingProxyType({})
    """The duals if optimal, and a Farkas vector if infeasible."""
    cost: fmpq = ZERO
    """If optimal, `costs·values`."""
    ray: tuple[fmpq, ...] = ()

    def certificate(self, program: LinearProgram) -> Certificate:
        if self.status is Status.INFEASIBLE:
            return Certificate(model=program, status=self.status, tree=(Farkas(self.multipliers),))
        if self.status is Status.UNBOUNDED:
            return Certificate(model=program, status=self.status, values=self.values, ray=self.ray)
        return Certificate(
            model=program,
            status=self.status,
            objective=self.cost + program.constant,
            values=self.values,
            tree=(Duals(self.multipliers),),
        )
