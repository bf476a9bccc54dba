"""What is shown of a run: every tableau, laid out as in the paper."""

from __future__ import annotations

from exactif.methods.if_simplex.phases import End, Observer
from exactif.methods.if_simplex.rules import Pivot
from exactif.methods.if_simplex.sources import CRISP_ZERO, Entry
from exactif.methods.if_simplex.standard_form import StandardForm
from exactif.methods.if_simplex.tableau import VALUE
from exactif.results.blocks import Block, Cell, Heading, Name, Operator, Paragraph, Table

_BEFORE_COLUMNS = (Name("c_B"), Name("x_B"))


class Trace(Observer):
    def __init__(self, form: StandardForm) -> None:
        self.blocks: list[Block] = []
        self._form = form
        self._count = 0

    def before_pivot(self, phase: int, pivot: Pivot) -> None:
        tableau = self._form.tableau
        entering = self._name(tableau.nonbasic[pivot.position])
        self._add_tableau(phase, pivot)
        if pivot.row is None:
            outcome: Cell = (entering, " can enter. ", End.UNLIMITED.value)
        else:
            outcome = (entering, " enters and ", self._name(tableau.basis[pivot.row]), " leaves.")
        self.blocks.append(Paragraph(outcome))

    def redundant(self, row: int) -> None:
        name = self._name(self._form.tableau.basis[row])
        self.blocks.append(Paragraph(("The row of ", name, " is redundant and is dropped.")))

    def finished(self, phase: int, end: End) -> None:
        self._add_tableau(phase, None)
        found_start = phase == 1 and end is End.STOPPED
        self.blocks.append(
            Paragraph("The artificial variables are zero." if found_start else end.value)
        )

    def _add_tableau(self, phase: int, pivot: Pivot | None) -> None:
        tableau = self._form.tableau
        columns = sorted(tableau.basis + tableau.nonbasic)
        header: list[Cell] = ["Basis", *_BEFORE_COLUMNS, *map(self._name, columns)]
        rows = [self._row(row, columns) for row in range(len(tableau.basis))]
        rows.append(self._objective_row(columns))
        marked = []
        if pivot and pivot.row is not None:
            entering = columns.index(tableau.nonbasic[pivot.position])
            marked.append((pivot.row, len(header) - len(columns) + entering))
            header.append(Name("theta"))
            for row, cells in enumerate(rows):
                cells.append(self._ratio(row, pivot))
        self._count += 1
        title = f"Tableau {self._count}" + (f", phase {phase}" if self._form.artificials else "")
        table = Table(tuple(header), tuple(map(tuple, rows)), tuple(marked), footer_rows=1)
        self.blocks += [Heading(title), table]

    def _row(self, row: int, columns: list[int]) -> list[Cell]:
        tableau = self._form.tableau
        basic = tableau.basis[row]
        entries = [tableau.costs[basic], tableau.entry(row, VALUE)]
        entries += [tableau.column_entry(row, column) for column in columns]
        return [self._name(basic), *map(self._cell, entries)]

    def _objective_row(self, columns: list[int]) -> list[Cell]:
        tableau = self._form.tableau
        reduced = {column: tableau.reduced_entry(j) for j, column in enumerate(tableau.nonbasic)}
        entries = [tableau.reduced_entry(VALUE), *(reduced.get(j, CRISP_ZERO) for j in columns)]
        return [(Name("z_j"), Operator("-"), Name("c_j")), None, *map(self._cell, entries)]

    def _ratio(self, row: int, pivot: Pivot) -> Cell:
        tableau = self._form.tableau
        if row == pivot.row or (
            row < len(tableau.basis) and tableau.locations.entry(row, pivot.position) > 0
        ):
            return self._cell(tableau.ratio(row, pivot.position))
        return None

    def _cell(self, entry: Entry) -> Cell:
        return self._form.sources.form(entry) if entry.sources else entry.location

    def _name(self, column: int) -> Name:
        return Name(self._form.names[column])
