"""The working: the columns, the crisp conditions, and each programme of the case analysis."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from exactif.methods.fully_fuzzy.arithmetic import FuzzyForm
from exactif.methods.fully_fuzzy.formulation import Formulation
from exactif.methods.fully_fuzzy.programmes import Entry
from exactif.model.conditions import Form, Point, split
from exactif.results.blocks import Block, Cell, Heading, Listing, Name, Operator, Paragraph, Table

_MOST_ENTRIES = 200


def working(formulation: Formulation, log: Sequence[Entry], point: Point | None) -> Iterator[Block]:
    """The blocks that `steps` shows. `point` is the optimum, if there is one."""
    shape, goal = formulation.shape, formulation.goal
    labels = [Name(shape.label(k)) for k in shape.own]

    def cells(name: str, quantity: FuzzyForm) -> tuple[Cell, ...]:
        return Name(name), *map(_spelled, quantity.points.values())

    yield Heading("The variables' points")
    yield Table(("Variable", *labels), tuple(cells(*x) for x in formulation.variables.items()))
    if parts := formulation.positive_parts:
        yield Paragraph("A product with a free variable needs these positive parts, max(h, 0).")
        yield Table(("Column", Name("h")), tuple((Name(x.column), _spelled(x.form)) for x in parts))
    if formulation.objective:
        yield Heading("The objective")
        rows = [*zip(labels, formulation.objective.points.values(), strict=True)]
        ranks = [(f"rank, part {k}", part) for k, part in enumerate(goal.parts, 1)]
        yield Table(("Point", "Value"), tuple((x, _spelled(form)) for x, form in (*rows, *ranks)))
    yield Heading("The first crisp model")
    yield Listing(log[0].stage.model)
    yield from _tie_breaks(formulation)
    if len(log) > 1:
        yield from _cases(log)
    if point and formulation.rows:
        yield Heading("The rows at the answer")
        number = formulation.number
        sides = tuple(
            (Name(name), number(left, point), Operator(relation.value), number(right, point))
            for name, left, relation, right, _ in formulation.rows
        )
        yield Table(("Row", "Left", "", "Right"), sides)
    yield Heading("Answer")


def _tie_breaks(formulation: Formulation) -> Iterator[Block]:
    rows = [(Name(x.name), _spelled(y)) for x in formulation.conditions for y in x.tie_breaks]
    if rows:
        yield Paragraph(
            "Where one of these rows holds with equality, the first of its tie-breaks that is "
            "not 0 must be negative."
        )
        yield Table(("Row", "Tie-break"), tuple(rows))


def _cases(log: Sequence[Entry]) -> Iterator[Block]:
    yield Heading("The crisp models solved")
    has_cases = any(entry.case for entry in log)

    def cells(number: int, entry: Entry) -> tuple[Cell, ...]:
        proof = entry.stage.certificate
        result = proof.status.value if proof.objective is None else proof.objective
        return str(number), *[entry.case or "all"] * has_cases, entry.question, result

    rows = tuple(cells(*each) for each in enumerate(log[:_MOST_ENTRIES], 1))
    yield Table(("Model", *["Signs"] * has_cases, "Asks for", "Result"), rows)
    if len(log) > _MOST_ENTRIES:
        yield Paragraph(
            f"{len(log) - _MOST_ENTRIES:,} more follow; the certificate holds them all."
        )


def _spelled(form: Form) -> Cell:
    terms, number = split(form)
    pieces: list[Cell] = []
    for name, a in (*terms.exact.items(), *([(None, number)] if number or not terms else [])):
        size = abs(a) if pieces else a
        pieces += [Operator("-" if a < 0 else "+")] if pieces else []
        factor = [] if size == 1 else ["-"] if size == -1 else [size, " "]
        pieces += [size] if name is None else [*factor, Name(name)]
    return tuple(pieces)
