"""A model as equations in non-negative columns, with a starting basis."""

from __future__ import annotations

from collections.abc import Container, Iterator
from typing import NamedTuple

from exactif.exact.values import Values, changed
from exactif.lp.basis import Basis
from exactif.methods.if_simplex.sources import CRISP_ONE, CRISP_ZERO, Entry, Sources
from exactif.methods.if_simplex.tableau import VALUE, Tableau
from exactif.model.model import Model, fresh_name
from exactif.model.parts import Constraint, Relation, Sum
from exactif.results.solution import Solution
from exactif.watch import checkpoint


class _Part(NamedTuple):
    """A column of a variable. A variable that may be negative is the difference of two columns."""

    variable: str
    negative: bool


class StandardForm:
    """A model and its tableau. The variables' columns come first, then slacks, then artificials."""

    def __init__(self, model: Model, turned: Container[int] = ()) -> None:
        """`turned` holds rows with the right-hand side 0 that are to be multiplied by −1."""
        self._turned = turned
        self.sources = Sources()
        self.names: list[str] = []
        self._model = model
        self._taken = set(model.variables)
        self._parts = list(self._variable_parts())
        objective = model.objectives[0]
        self.maximize = objective.maximize
        self.constant = self.sources.entry(objective.exact_constant)
        self.costs = self._entries(objective.sum, Sum())
        self.artificials: set[int] = set()
        self._row_of: dict[int, int] = {}
        """The row of each slack and artificial column."""
        self.tableau = self._first_tableau([*model.constraints, *self._model.bound_rows()])
        self.costs += [CRISP_ZERO] * (len(self.names) - len(self.costs))

    def point(self) -> dict[str, Entry]:
        """The variables' values in the tableau as it stands."""
        point = dict.fromkeys(self._model.variables, CRISP_ZERO)
        for row, column in enumerate(self.tableau.basis):
            if column < len(self._parts):
                part, value = self._parts[column], self.tableau.entry(row, VALUE)
                point[part.variable] = value.negated() if part.negative else value
        return point

    def shown(self, solution: Solution) -> Solution:
        """The solution with the objective and the variables of the tableau as it stands."""
        return changed(
            solution,
            objective=self.sources.form(self.tableau.reduced_entry(VALUE)),
            variables=Values({name: self.sources.form(x) for name, x in self.point().items()}),
        )

    def basis(self) -> Basis:
        """The tableau's basis for the crisp solver, in which a variable's bound is not a row."""
        position = {name: j for j, name in enumerate(self._model.variables)}
        basic = {
            position[self._parts[k].variable] for k in self.tableau.basis if k < len(self._parts)
        }
        loose = {self._row_of.get(column) for column in self.tableau.basis}
        height, at_upper = len(self._model.constraints), set()
        for i, bound in enumerate(self._model.bound_rows(), height):
            if i not in loose:
                held = {position[name] for name in bound.terms}
                basic -= held
                at_upper |= held if bound.relation is Relation.AT_MOST else set()
        tight = (i for i in range(height) if i not in loose)
        return Basis(frozenset(basic), frozenset(tight), frozenset(at_upper))

    def _variable_parts(self) -> Iterator[_Part]:
        for name, domain in self._model.variables.items():
            if domain.is_non_negative:
                self.names.append(name)
                yield _Part(name, negative=False)
            else:
                for mark, negative in (("+", False), ("-", True)):
                    self._new_column(name + mark)
                    yield _Part(name, negative)

    def _entries(self, left: Sum, right: Sum) -> list[Entry]:
        """The terms of `left` less those of `right`, combined in the tableau's own arithmetic."""
        given: dict[str, Entry] = {}
        for name, value in (*left.summands(), *((x, -a) for x, a in right.summands())):
            entry = self.sources.entry(value)
            given[name] = given[name].plus(entry) if name in given else entry
        entries = (given.get(part.variable, CRISP_ZERO) for part in self._parts)
        return [
            x.negated() if part.negative else x
            for x, part in zip(entries, self._parts, strict=True)
        ]

    def _equation(self, number: int, constraint: Constraint) -> tuple[list[Entry], Relation]:
        """The row's entries and relation, negated if its right-hand side is negative."""
        checkpoint()
        left, right = constraint.sides
        row = [*self._entries(left, right), self.sources.entry(right.exact_constant)]
        row[VALUE] = row[VALUE].plus(self.sources.entry(-left.exact_constant))
        if row[VALUE].location < 0 or number in self._turned:
            return [entry.negated() for entry in row], constraint.relation.flipped
        return row, constraint.relation

    def _first_tableau(self, constraints: list[Constraint]) -> Tableau:
        equations = [self._equation(i, row) for i, row in enumerate(constraints)]
        basis: dict[int, int] = {}
        surplus: dict[int, int] = {}
        for i, (_, relation) in enumerate(equations):
            if relation is not Relation.EQUAL:
                columns = basis if relation is Relation.AT_MOST else surplus
                columns[i] = self._new_column(f"s{i + 1}")
        for i in range(len(equations)):
            if i not in basis:
                basis[i] = self._new_column(f"A{i + 1}")
                self.artificials.add(basis[i])
        self._row_of = {column: i for each in (basis, surplus) for i, column in each.items()}
        minus_one = CRISP_ONE.negated()
        rows = [
            [*row[:VALUE], *(minus_one if i == k else CRISP_ZERO for k in surplus), row[VALUE]]
            for i, (row, _) in enumerate(equations)
        ]
        nonbasic = [*range(len(self._parts)), *surplus.values()]
        return Tableau(rows, [basis[i] for i in range(len(rows))], nonbasic)

    def _new_column(self, name: str) -> int:
        self.names.append(fresh_name(name, self._taken))
        return len(self.names) - 1
