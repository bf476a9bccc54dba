"""Piecewise answers: a table of the pieces, or a list where their formulas are too long for one."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import partial
from itertools import islice

from exactif.errors import InputError
from exactif.exact.algebraic import from_sympy, sign_at
from exactif.exact.decimals import significant
from exactif.exact.rational_functions import RationalFunction
from exactif.exact.scalars import Scalar, is_expression, scalar, symbol, written_name
from exactif.exact.values import Values, stored
from exactif.lazy import sympy
from exactif.model.model import fresh_name
from exactif.report.deferred import Deferred
from exactif.report.inline import Approximation
from exactif.report.present.solution import claim_blocks, extras, summary_table
from exactif.results.blocks import (
    Block,
    Cell,
    Equation,
    Fact,
    Heading,
    Name,
    Operator,
    Paragraph,
    Table,
    listed,
)
from exactif.results.piecewise import Cut, CutsSolution, Piece, PiecewiseSolution
from exactif.results.solution import Solution, Value, objective_name

_MOST_NODES_IN_A_CELL = 40
_MOST_BITS_IN_A_CELL = 150


def present(answer: PiecewiseSolution) -> Iterator[Block | Deferred]:
    yield from held(answer.given)
    yield from _pieces(answer)
    yield from extras(answer)


def present_cuts(answer: CutsSolution) -> Iterator[Block | Deferred]:
    yield from held(answer.given)
    sides = {"Membership": answer.mu, "Non-membership": answer.nu}
    if answer.mu == answer.nu:
        sides = {"Membership and non-membership": answer.mu}
    for title, bounds in sides.items():
        for end, function in ("lowest", bounds.lower), ("highest", bounds.upper):
            yield Heading(f"{title}: the {end} optimum")
            yield from _pieces(function, minor=True)
    if answer.evaluations:
        yield Heading("The range of the optimum")
        yield _ranges(answer.evaluations)
    yield from claim_blocks(answer.claim)


def present_cut(cut: Cut) -> Iterator[Block]:
    yield _ranges([cut])


def _ranges(cuts: Sequence[Cut]) -> Table:
    def end(solution: Solution) -> Cell:
        return solution.status.value if solution.objective is None else solution.exact_objective

    rows = (
        (*cut.point.exact.values(), title, end(side.lower), end(side.upper))
        for cut in cuts
        for title, side in (("membership", cut.mu), ("non-membership", cut.nu))
    )
    return Table((*map(Name, cuts[0].point), "Cut of", "Lowest", "Highest"), tuple(rows))


def point_cell(point: Values) -> Cell:
    """The point as a cell, such as `a = 2, b = 3`."""
    return listed((symbol(name), Operator("="), value) for name, value in point.exact.items())


def held(given: Values) -> Iterator[Block]:
    if given:
        yield Fact("Given", point_cell(given))


def _pieces(answer: PiecewiseSolution, minor: bool = False) -> Iterator[Block | Deferred]:
    """The pieces as a table, or else each under a heading: a subheading if `minor` is true."""
    breakpoints = _breakpoint_names(answer)
    if fits_a_table(answer.pieces):
        yield _table(answer, breakpoints)
    else:
        for piece in answer.pieces:
            yield Heading(
                (piece.where(answer.parameter, breakpoints), ": ", piece.status.value), minor
            )
            yield Deferred(partial(formulas, piece), partial(_course, piece, answer.parameter))
    yield from (Equation(name, value) for value, name in breakpoints.items())
    for piece in answer.pieces:
        if (bound := stored(piece, "bound")) is not None:
            yield Fact("Bound", (bound, " for ", piece.where(answer.parameter, breakpoints)))
    for reason in dict.fromkeys(piece.reason for piece in answer.pieces if piece.reason):
        yield Fact("Reason", reason)


def _breakpoint_names(answer: PiecewiseSolution) -> dict[Scalar, Name]:
    """A name for each irrational or long breakpoint, which is spelled out under the pieces."""
    stem = written_name(answer.parameter)
    stem += "_" if stem[-1].isdigit() else ""
    # All pieces with a point have the same names, and reading them builds a piece's formulas.
    taken = next(({*x.variables, *x.degrees} for x in answer.pieces if x.variables), set())
    ends = dict.fromkeys(piece.interval[1] for piece in answer.pieces[:-1])
    long = (end for end in ends if not (end.is_Rational and _bits(end) <= 40))
    return {end: Name(fresh_name(f"{stem}{k}", taken)) for k, end in enumerate(long, 1)}


def _table(answer: PiecewiseSolution, breakpoints: Mapping[Scalar, Name]) -> Table:
    rows = [
        row._replace(where=(piece.cell(breakpoints),))
        for piece in answer.pieces
        for row in piece.summaries()
    ]
    factored = partial(_factored, parameter=answer.parameter)
    return summary_table([symbol(answer.parameter)], rows, factored)


def _course(piece: Piece, parameter: str) -> Iterator[Block]:
    """The objective at the two ends of a piece, if it is a function with values at both."""
    formula: Scalar = piece.exact_objective
    is_stretch = not piece.is_point and not any(x.is_infinite for x in piece.interval)
    if is_stretch and is_expression(formula):
        with suppress(InputError):  # not a quotient of polynomials
            function = RationalFunction.from_sympy(formula, parameter)
            if all(sign_at(function.denominator, from_sympy(end)) for end in piece.interval):
                first, last = (Approximation(function.at(_near(end))) for end in piece.interval)
                yield Fact("Objective at the ends", ("about ", first, " and ", last))


def _near(end: Scalar) -> Scalar:
    """A rational end, or 60 digits of another: far cheaper to substitute, and ample for 12."""
    return scalar(end if end.is_Rational else Fraction(significant(end, 60)))


def formulas(piece: Solution) -> Iterator[Block]:
    if piece.exact_objective is not None:
        yield Equation(Name(objective_name(piece.variables)), piece.exact_objective)
    shown = {name: value for name, value in piece.variables.exact.items() if value != 0}
    for name, value in (*piece.degrees.exact.items(), *shown.items()):
        yield Equation(Name(name), value)
    if len(shown) < len(piece.variables):
        yield Paragraph("The other variables are 0." if shown else "All the variables are 0.")


def fits_a_table(pieces: Sequence[Solution]) -> bool:
    return all(_is_short(value) for piece in pieces for value in piece.named_values().values())


def _is_short(value: Value) -> bool:
    if not is_expression(value):
        return True
    nodes = list(islice(sympy.preorder_traversal(value), _MOST_NODES_IN_A_CELL + 1))
    bits = sum(_bits(node) for node in nodes if getattr(node, "is_Rational", False))
    return len(nodes) <= _MOST_NODES_IN_A_CELL and bits <= _MOST_BITS_IN_A_CELL


def _bits(number: Scalar) -> int:
    return number.p.bit_length() + number.q.bit_length()


def _factored(value: Value, parameter: str) -> Value:
    if is_expression(value):
        with suppress(InputError):  # an irrational constant, or what a method put in its place
            return RationalFunction.from_sympy(value, parameter).factored(symbol(parameter))
    return value
