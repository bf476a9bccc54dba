"""The parametric simplex method's steps: for each interval, its pivots and its final tableau."""

from __future__ import annotations

from collections.abc import Iterator

from flint import fmpz_poly

from exactif.exact.algebraic import sign_at, to_sympy
from exactif.exact.rational_functions import UNIT, RationalFunction
from exactif.exact.scalars import Scalar, symbol
from exactif.exact.spans import Span
from exactif.lp.parametric.proof import Proof
from exactif.lp.parametric.sweep import Reached
from exactif.lp.parametric.tableau import Tableau
from exactif.model.model import Model, fresh_name
from exactif.results.blocks import Block, Cell, Heading, Interval, Name, Operator, Paragraph, Table
from exactif.status import Status

_MOST_TABLEAU_ENTRIES = 150
_MOST_PIVOTS_LISTED = 12


class Trace:
    def __init__(self, model: Model, parameter: str) -> None:
        self._symbol = symbol(parameter)
        taken = {*model.variables, parameter}
        height = len(model.constraints) + len(list(model.bound_rows()))
        slacks = (fresh_name(f"s{i + 1}", taken) for i in range(height))
        self._names = [Name(name) for name in (*model.variables, *slacks)]
        self.blocks: list[Block] = []

    def add(self, reached: Reached) -> None:
        self.blocks += self._blocks(reached)

    def _blocks(self, reached: Reached) -> Iterator[Block]:
        span, proof = reached.segment.span, reached.proof
        yield Heading(self._where(span))
        if proof is None:
            yield Paragraph("A coefficient divides by zero here, so there is no model to solve.")
            return
        if reached.pivots:
            yield Paragraph(self._pivots(reached.pivots))
        tableau = proof.tableau
        if tableau.height * tableau.width <= _MOST_TABLEAU_ENTRIES:
            yield self._table(tableau, span)
        else:
            yield Paragraph(("The basis is ", self._listed(tableau.basic), "."))
        yield Paragraph((self._finding(proof), self._ending(proof, span)))

    def _where(self, span: Span) -> Cell:
        low, high = (None if end is None else to_sympy(end) for end in (span.low, span.high))
        if span.point is not None:
            return ("At ", self._symbol, Operator("="), low)
        return ("For ", self._symbol, Operator("in"), Interval(low, high, span.closed))

    def _pivots(self, pivots: tuple[tuple[int, int], ...]) -> Cell:
        if len(pivots) > _MOST_PIVOTS_LISTED:
            return f"{len(pivots)} pivots lead to this basis."
        names = self._names
        return tuple(
            (" " if k else "", names[entering], " enters and ", names[leaving], " leaves.")
            for k, (entering, leaving) in enumerate(pivots)
        )

    def _table(self, tableau: Tableau, span: Span) -> Table:
        """The tableau in the model's own units, without the solver's integer scaling."""

        def scale(variable: int) -> fmpz_poly:
            if variable < tableau.width:
                return UNIT
            sense = tableau.program.rows[variable - tableau.width].sense
            return tableau.scales[variable - tableau.width] * int(sense or 1)

        columns = sorted(range(tableau.width), key=tableau.nonbasic.__getitem__)
        scaled = [(tableau.width, UNIT), *((j, scale(tableau.nonbasic[j])) for j in columns)]

        def line(i: int, own: fmpz_poly) -> Iterator[Scalar]:
            for j, factor in scaled:
                entry = RationalFunction.of(tableau.entry(i, j) * factor, tableau.determinant * own)
                yield entry.to_sympy(self._symbol) if span.point is None else entry.at(span.point)

        rows: list[tuple[Cell, ...]] = [
            (self._names[variable], *line(i, scale(variable)))
            for i, variable in enumerate(tableau.basic)
        ]
        label = (Name("z_j"), Operator("-"), Name("c_j"))
        rows.append((label, *line(tableau.height, tableau.scales[-1])))
        header = ("Basis", Name("x_B"), *(self._names[tableau.nonbasic[j]] for j in columns))
        return Table(header, tuple(rows), footer_rows=1)

    def _finding(self, proof: Proof) -> Cell:
        tableau, (status, line, _) = proof
        if status is Status.INFEASIBLE:
            name = self._names[tableau.basic[line]]
            return ("Nothing can bring ", name, " within its bounds, so the model is infeasible.")
        if status is Status.UNBOUNDED:
            name = self._names[tableau.nonbasic[line]]
            return (name, " improves the objective and nothing stops it: the model is unbounded.")
        return "This basis is optimal."

    def _ending(self, proof: Proof, span: Span) -> Cell:
        """What reaches zero at the right end of an optimal basis's interval."""
        tableau, end = proof.tableau, span.high
        if end is None or span.point is not None or end == tableau.program.span.high:
            return None
        if not sign_at(tableau.determinant, end):
            return " At the right end the basis is singular."
        if proof.verdict.status is not Status.OPTIMAL:
            return None

        def vanishing(variables: list[int], entries: list[fmpz_poly]) -> list[int]:
            pairs = zip(variables, entries, strict=True)
            return [variable for variable, entry in pairs if entry and not sign_at(entry, end)]

        if falling := vanishing(tableau.basic, tableau.values):
            return (" At the right end the value of ", self._listed(falling), " reaches 0.")
        if rising := vanishing(tableau.nonbasic, tableau.losses):
            return (" At the right end the reduced cost of ", self._listed(rising), " reaches 0.")
        return None

    def _listed(self, variables: list[int]) -> Cell:
        return tuple((", " if k else "", self._names[v]) for k, v in enumerate(sorted(variables)))
