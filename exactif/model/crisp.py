"""Conversion between a crisp `Model` and the solver's `LinearProgram`."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain
from typing import Any

from flint import fmpq

from exactif.errors import InputError, warn
from exactif.exact.rationals import ZERO, abridged
from exactif.exact.scalars import are_rational
from exactif.exact.values import Values
from exactif.lazy import cached_property
from exactif.lp.program import LinearProgram
from exactif.lp.vectors import all_bounds
from exactif.model.model import Model
from exactif.model.parts import Constraint, Domain, Objective, Relation

_HUGE = fmpq(10**20)
"""CPLEX, Gurobi, HiGHS and SCIP take a bound of this size or more as infinite."""


class ProgramModel(Model):
    """A `LinearProgram`, as from an MPS or LP file, as a model. Its rows are built on first use."""

    program: LinearProgram
    symbols = frozenset()

    def __init__(self, program: LinearProgram) -> None:
        vars(self).update(program=program, goal=None, parameter=None)

    @cached_property
    def objectives(self) -> tuple[Objective, ...]:
        program = self.program
        terms = Values(
            (n, c) for n, c in zip(program.column_names, program.costs, strict=True) if c
        )
        return (Objective(program.maximize, terms, program.constant),)

    @cached_property
    def constraints(self) -> tuple[Constraint, ...]:
        """A ranged row gives two constraints, and a row without bounds none."""
        program, constraints = self.program, []
        rows = zip(
            program.row_names, program.rows, program.row_lower, program.row_upper, strict=True
        )
        for name, row, low, high in rows:
            terms = Values((program.column_names[j], value) for j, value in row.items())
            ranged = {Relation.AT_LEAST: low, Relation.AT_MOST: high}
            sides = {Relation.EQUAL: low} if low == high else ranged
            constraints += [
                Constraint(terms, relation, rhs, name)
                for relation, rhs in sides.items()
                if rhs is not None
            ]
        return tuple(constraints)

    @cached_property
    def variables(self) -> dict[str, Domain]:
        program = self.program
        return {
            name: Domain(program.lower[j], program.upper[j], j in program.integers)
            for j, name in enumerate(program.column_names)
        }

    def warn_of_huge_bounds(self, point: Sequence[fmpq]) -> None:
        """Warn if the optimum at this point rests on a bound that probably stands for none."""
        program = self.program
        limits = filter(None, chain(*all_bounds(program)))
        if max(map(fmpq.height_bits, limits), default=0) < _HUGE.height_bits():
            return  # comparing each bound would add a twentieth to a solve
        columns = zip(program.column_names, point, program.lower, program.upper, strict=True)
        rows = zip(program.row_names, program.row_lower, program.row_upper, strict=True)
        active = [name for name, x, *bounds in columns if abs(x) >= _HUGE and x in bounds]
        active += [
            name
            for (name, *sides), row in zip(rows, program.rows, strict=True)
            if (huge := [x for x in sides if x and abs(x) >= _HUGE])
            and sum((a * point[j] for j, a in row.items()), ZERO) in huge
        ]
        if active:
            warn(
                f"a bound of 1e20 or more is active, on {abridged(', '.join(active))}; most "
                "solvers take it as no bound, and without it the model may be unbounded"
            )


def to_program(model: Model) -> LinearProgram:
    """The linear programme of a model with rational data. Its first objective is the one used."""
    if isinstance(model, ProgramModel):
        return model.program
    for part in model.rows():
        if not are_rational(part.coefficients()):
            raise InputError(
                "only rational data is allowed here, not fuzzy or symbolic", part.place
            )
    position = {name: j for j, name in enumerate(model.variables)}
    objective, rows, domains = model.objectives[0], model.constraints, model.variables.values()
    if objective.denominator:
        raise InputError("only a linear objective is allowed here, not a quotient", objective.place)
    costs = objective.terms.exact

    def sides(unbounded: Relation) -> list[Any]:
        return [None if row.relation is unbounded else row.exact_rhs for row in rows]

    return LinearProgram(
        maximize=objective.maximize,
        costs=[costs.get(name, ZERO) for name in position],
        constant=objective.exact_constant,
        rows=[{position[name]: a for name, a in row.terms.exact.items() if a} for row in rows],
        row_lower=sides(Relation.AT_MOST),
        row_upper=sides(Relation.AT_LEAST),
        lower=[domain.exact_bounds[0] for domain in domains],
        upper=[domain.exact_bounds[1] for domain in domains],
        integers=frozenset(j for j, domain in enumerate(domains) if domain.integer),
        column_names=tuple(position),
        row_names=model.constraint_names,
    )
