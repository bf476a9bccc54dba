"""Certificates of answers in symbols: bases, whose formulas are checked by substitution.

docs/parametric.md describes the format.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from exactif import lp
from exactif.errors import InputError, InternalError
from exactif.exact.scalars import Scalar
from exactif.exact.values import Values, changed
from exactif.lazy import sympy
from exactif.lp.certificate import CertificateError, opened, position, sealed
from exactif.methods.parametric.certificates import given_in, reading, subject
from exactif.methods.parametric.translation import held_symbols
from exactif.methods.symbolic import checker
from exactif.methods.symbolic.checker import Programme
from exactif.methods.symbolic.conditions import conditions
from exactif.methods.symbolic.field import Field, Formula
from exactif.model.crisp import to_program
from exactif.model.features import Feature, features
from exactif.model.model import Model
from exactif.results.symbolic import SymbolicSolution
from exactif.status import Status

KIND = "symbolic"


class Basis(NamedTuple):
    """The basic columns, and as many tight rows that determine them. Other columns are 0."""

    columns: Sequence[int]
    rows: Sequence[int]

    def point(self, data: Programme) -> list[Formula]:
        system = [[*(data.matrix[i][j] for j in self.columns), data.sides[i]] for i in self.rows]
        return _solution(data.field, system, self.columns, len(data.costs))

    def duals(self, data: Programme) -> list[Formula]:
        system = [[*(data.matrix[i][j] for i in self.rows), data.costs[j]] for j in self.columns]
        return _solution(data.field, system, self.rows, len(data.sides))


@dataclass(frozen=True)
class SymbolicCertificate:
    model: Model
    bases: Sequence[Basis]
    """A basis for each model that `checker.needing_points` lists."""
    solution: SymbolicSolution
    """The answer that the bases prove."""

    def to_document(self) -> dict[str, Any]:
        """The certificate as JSON data."""
        bases = [{key: list(map(str, x)) for key, x in b._asdict().items()} for b in self.bases]
        about = subject(self.model, self.solution.reference)
        return sealed(KIND, **about, status=self.solution.status.value, bases=bases)

    def __str__(self) -> str:
        """What the certificate proves, in words."""
        where = " and ".join(f"{x.lhs} {x.rel_op} {x.rhs}" for x in self.solution.conditions)
        opening = f"wherever {where}" if where else "for all values of the symbols"
        if self.solution.status is Status.OPTIMAL:
            return f"{opening}, the optimum is {self.solution.objective}"
        return f"{opening}, the model is {self.solution.status}"


def solved(model: Model, reference: Mapping[str, Scalar], warm_start: bool) -> SymbolicCertificate:
    """The bases that the solver finds at the reference point, with what they prove."""
    proof = _Proof(model)
    given = held_symbols(model, (), reference)

    def outcome(each: Model) -> lp.LinearResult:
        return lp.solve_fully(to_program(each.subs(given.exact)), warm_start=warm_start)

    first = outcome(proof.plain)
    models = checker.needing_points(proof.plain, first.status)
    found = ((first if each is proof.plain else outcome(each)).basis for each in models)
    bases = [Basis(sorted(x.columns), sorted(x.tight_rows)) for x in found if x]
    try:
        return SymbolicCertificate(model, bases, proof.solution(given, first.status, bases))
    except CertificateError as error:
        raise InternalError(f"the solver's basis failed its check: {error}") from error


def checked(model: Model, document: Any) -> SymbolicCertificate:
    """The certificate in the document; a `CertificateError` if it does not hold for the model."""
    fields = opened(document, KIND, {"model", "given", "status", "bases"})
    given = given_in(model, fields)
    if features(model).keys() != {Feature.SYMBOLS}:
        raise CertificateError("the model is not a linear programme with symbols")
    if fields["status"] not in ("optimal", "infeasible", "unbounded"):
        raise CertificateError("the status is not optimal, infeasible or unbounded")
    with reading():
        bases = [
            Basis(*([*map(position, x[key])] for key in Basis._fields)) for x in fields["bases"]
        ]
    try:
        solution = _Proof(model).solution(given, Status(fields["status"]), bases)
    except InputError as error:
        raise CertificateError(f"the model has no answer in symbols: {error}") from None
    return SymbolicCertificate(model, bases, solution)


class _Proof:
    """Works out the formulas of any bases, and the conditions that the checker puts on them."""

    def __init__(self, model: Model) -> None:
        self._model, self._field = model, Field(sorted(model.symbols))
        self._defined = list(checker.where_defined(model, self._field))
        self.plain = checker.with_bounds_as_rows(model)

    def solution(self, given: Values, status: Status, bases: Sequence[Basis]) -> SymbolicSolution:
        field, required = self._field, list(self._defined)
        solution = SymbolicSolution(status=status, reference=given)
        programmes = [Programme(x, field) for x in checker.needing_points(self.plain, status)]
        with reading():
            points = [basis.point(x) for basis, x in zip(bases, programmes, strict=True)]
            duals = bases[0].duals(programmes[0]) if status is Status.OPTIMAL else []
        for programme, point in zip(programmes, points, strict=True):
            required += programme.feasibility(point)
        if status is Status.OPTIMAL:
            required += programme.optimality(duals)
            solution = changed(
                solution,
                objective=field.to_sympy(programme.optimum(point, duals)),
                variables=self._named(list(self._model.variables), point),
                duals=self._named(self._model.constraint_names, duals),
            )
        solution = changed(solution, conditions=conditions(required, field))
        if sympy.false in solution.conditions or solution.at(given.exact).status is not status:
            raise CertificateError("the conditions fail at their own reference point")
        return solution

    def _named(self, names: Sequence[str], formulas: Sequence[Formula]) -> Values:
        """The formulas in SymPy, by name. The duals of bounds have no names, and are left out."""
        return Values(zip(names, map(self._field.to_sympy, formulas), strict=False))


def _solution(
    field: Field, system: list[list[Formula]], places: Sequence[int], size: int
) -> list[Formula]:
    """The system's solution at these places of a vector, and zeros elsewhere."""
    found = dict(zip(places, field.solve(system), strict=True))
    return [found.get(k, field.zero) for k in range(size)]
