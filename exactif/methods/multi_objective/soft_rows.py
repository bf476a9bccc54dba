"""Soft constraints as further criteria: each has a membership, to be kept high like the others."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from flint import fmpq

from exactif.exact.rationals import ONE, ZERO
from exactif.exact.values import NO_VALUES, Values, changed
from exactif.methods.soft.tolerances import is_hard
from exactif.model.model import Model, fresh_name
from exactif.model.parts import Constraint, Domain, Objective, Relation
from exactif.results.reduction import Linear

_SIGNS = {Relation.AT_MOST: (1,), Relation.AT_LEAST: (-1,), Relation.EQUAL: (1, -1)}


class SoftRows:
    """Gives each soft constraint a membership column, and an objective that maximises it.

    `groups` has the crisp rows of each of the user's constraints; those of one share a membership.
    """

    def __init__(self, crisp: Model, groups: Mapping[str, Sequence[Constraint]]) -> None:
        taken = {*crisp.variables, *(each.name for each in crisp.objectives)}
        self.criteria: list[Objective] = []
        self._rows: dict[str, list[Constraint]] = {}
        rows = []
        for name, group in groups.items():
            if is_hard(group[0].tolerances.exact):
                rows += [changed(row, tolerances=NO_VALUES) for row in group]
                continue
            column = fresh_name(f"mu_{name}", taken)
            self.criteria.append(
                Objective(True, Values({column: ONE}), name=fresh_name(name, taken))
            )
            self._rows[column] = [
                _at(row, x, column) for row in group for x in _SIGNS[row.relation]
            ]
            rows += self._rows[column]
        columns = {**crisp.variables, **dict.fromkeys(self._rows, Domain(ZERO, ONE))}
        self.model = Model((*crisp.objectives, *self.criteria), tuple(rows), columns)

    def lifted(self, point: Mapping[str, fmpq]) -> dict[str, fmpq]:
        """The point with each membership's column at its true value; the rows only bound it."""
        lifted = dict(point)
        for column, rows in self._rows.items():
            room = (
                (row.exact_rhs - Linear(row.terms.exact).at(point)) / row.terms.exact[column]
                for row in rows
            )
            lifted[column] = min(ONE, point[column] + min(room))
        return lifted


def _at(row: Constraint, sign: int, column: str) -> Constraint:
    """One side of the row, which may be missed by p times 1 less the membership."""
    p = sign * row.tolerances.exact["p"]
    relation = Relation.AT_MOST if sign > 0 else Relation.AT_LEAST
    return Constraint(Values({**row.terms.exact, column: p}), relation, row.exact_rhs + p, row.name)
