"""The steps behind the regions: each optimal basis with its tableau, and each other proof."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from flint import fmpq

from exactif.exact.rationals import ZERO
from exactif.exact.scalars import Scalar
from exactif.lp.regions import program as engine
from exactif.lp.regions.tableau import Scales, Tableau
from exactif.lp.regions.walk import Crossing, Visit
from exactif.methods.regions.formulas import Speller
from exactif.model.model import Model, fresh_name
from exactif.results.blocks import Block, Cell, Heading, Name, Operator, Paragraph, Table
from exactif.results.regions import Region
from exactif.status import Status

_MOST_TABLEAU_ENTRIES = 150


class Trace:
    def __init__(self, model: Model, program: engine.BoxProgram, speller: Speller) -> None:
        self._program, self._speller, self._scales = program, speller, Scales.of(program)
        taken = {*model.variables, *model.parameter_names}
        slacks = (fresh_name(f"s{i + 1}", taken) for i in range(len(program.rows)))
        self._names = [Name(name) for name in (*model.variables, *slacks)]
        self._of_cell: dict[engine.Cell, list[Block]] = {}

    def add(self, visit: Visit, cell: engine.Cell) -> None:
        tableau = visit.tableau
        how = visit.crossing and self._crossing(visit.crossing, tableau)
        blocks: list[Block] = [Paragraph((how, "The basis is ", self._listed(tableau.basic), "."))]
        if 0 < len(tableau.basic) * len(tableau.nonbasic) <= _MOST_TABLEAU_ENTRIES:
            blocks.append(self._table(tableau))
        where = self._where(cell.conditions)
        blocks.append(Paragraph(("It is feasible and optimal, and is used for ", where, ".")))
        self._of_cell[cell] = blocks

    def blocks(self, regions: Iterable[engine.Region]) -> Iterator[Block]:
        for number, region in enumerate(regions, 1):
            yield Heading(f"Region {number}")
            if len(region.cells) > 1:
                yield Paragraph(f"{len(region.cells)} bases give the same degenerate optimum.")
            for cell in region.cells:
                yield from self._of_cell[cell]
            explain = self._farkas if region.status is Status.INFEASIBLE else self._ray
            yield from map(explain, region.witnesses)
        yield Heading("Answer")

    def _where(self, conditions: Iterable[engine.Condition]) -> Cell:
        return Region(status=Status.OPTIMAL, conditions=self._speller.conditions(conditions)).where

    def _crossing(self, crossing: Crossing, tableau: Tableau) -> Cell:
        before, after = set(crossing.basic), set(tableau.basic)
        passed = self._speller.condition(engine.Condition(crossing.wall, ">="))
        ending = "s" * (len(after - before) == 1)
        return (
            ("From the basis ", self._listed(before), ", which needs ", passed, ": "),
            (self._listed(after - before), f" enter{ending} and "),
            (self._listed(before - after), f" leave{ending}. "),
        )

    def _table(self, tableau: Tableau) -> Table:
        """The tableau in the model's own units, without the solver's integer scaling."""
        units = [1] * len(self._program.costs) + list(map(abs, self._scales.rows))
        columns = sorted(enumerate(tableau.nonbasic), key=lambda column: column[1])
        rows: list[tuple[Cell, ...]] = []
        for i, basic in enumerate(tableau.basic):
            own = tableau.denominator * units[basic]
            entries = (fmpq(tableau.matrix[i, j] * units[v], own) for j, v in columns)
            rows.append(
                (self._names[basic], self._speller.linear(tableau.values[i], own), *entries)
            )
        own = tableau.denominator * self._scales.costs
        losses = (
            self._speller.linear([x * units[v] for x in tableau.dual.values[j]], own)
            for j, v in columns
        )
        rows.append(((Name("z_j"), Operator("-"), Name("c_j")), None, *losses))
        header = ("Basis", Name("x_B"), *(self._names[v] for _, v in columns))
        return Table(header, tuple(rows), footer_rows=1)

    def _farkas(self, multipliers: engine.Vector) -> Block:
        used = [(i, y) for i, y in enumerate(multipliers, 1) if y]
        return Paragraph(
            (
                "Add up " + ", ".join(f"row {i} times {fmpq(y)}" for i, y in used),
                ". This says that a sum which cannot be negative is at most ",
                self._combined(multipliers, [row.rhs for row in self._program.rows]),
                ". Where that is negative, the model is infeasible.",
            )
        )

    def _ray(self, ray: engine.Vector) -> Block:
        moves = ((self._names[j], " by ", fmpq(step), ", ") for j, step in enumerate(ray) if step)
        return Paragraph(
            (
                ("The model is feasible here. Nothing stops a change of ", *moves),
                ("which changes the objective by ", self._combined(ray, self._program.costs)),
                (". Where that is ", "positive" if self._program.maximize else "negative"),
                ", the model is unbounded.",
            )
        )

    def _combined(self, weights: engine.Vector, forms: Sequence[engine.Affine]) -> Scalar:
        columns = zip(*forms, strict=True)
        sums = [sum((w * x for w, x in zip(weights, xs, strict=True)), ZERO) for xs in columns]
        return self._speller.linear(sums)

    def _listed(self, variables: Iterable[int]) -> Cell:
        names = tuple((", " if k else "", self._names[v]) for k, v in enumerate(sorted(variables)))
        return names or "empty"
