"""Answers that are piecewise functions of one parameter."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from exactif.errors import InputError
from exactif.exact.algebraic import Real, from_sympy
from exactif.exact.rational_functions import RationalFunction
from exactif.exact.rationals import ONE, ZERO, abridged
from exactif.exact.scalars import (
    LEVEL,
    Scalar,
    is_expression,
    named_point,
    public,
    symbol,
    symbol_names,
)
from exactif.exact.values import NO_VALUES, Values, changed, stored
from exactif.lazy import sympy
from exactif.model.parts import Parameter
from exactif.results.blocks import Cell, Interval, Name, Operator
from exactif.results.ranged import RangedAnswer, as_piecewise, plain_solution
from exactif.results.solution import (
    MOST_SUMMARIES,
    Result,
    Solution,
    Summary,
    Value,
    value_at,
)
from exactif.results.stretch import Stretch
from exactif.status import Status


@dataclass(frozen=True, kw_only=True)
class Piece(Stretch, Solution):
    """The solution on an interval, as formulas in the parameter; on a single point, as numbers."""

    def where(self, parameter: str, names: Mapping[Scalar, Cell] | None = None) -> Cell:
        """The piece's range for a report, such as `t in [0, 1]`. `names` replaces some ends."""
        return symbol(parameter), Operator("=" if self.is_point else "in"), self.cell(names)


@dataclass(frozen=True, kw_only=True)
class PiecewiseSolution(RangedAnswer):
    """Pieces that cover the parameter's range exactly once, in order.

    >>> from exactif import Model, solve
    >>> answer = solve(Model.parse("parameter t in [0, 3]\\n max x\\n s.t. x <= t\\n t x <= 2"))
    >>> [(piece.interval, piece.objective) for piece in answer.pieces]
    [((0, sqrt(2)), t), ((sqrt(2), 3), 2/t)]
    >>> answer.at(t="5/2").objective
    4/5
    """

    parameter: str
    pieces: tuple[Piece, ...]
    given: Values = NO_VALUES
    """The values at which the model's other symbols were held."""

    @property
    def varying(self) -> tuple[str, ...]:
        return (self.parameter,)

    def at(self, point: Mapping[Any, object] | None = None, /, **values: object) -> Solution:
        """The solution at one rational or algebraic value of the parameter."""
        value = self._whole(named_point(point, values))[self.parameter]
        piece = self._piece_at(from_sympy(value), value)
        return plain_solution(_evaluated(piece, self.parameter, value))

    def curves(self) -> Mapping[str, Sequence[PiecewiseSolution]]:
        return {"": (self,)}

    def summaries(self) -> Iterator[Summary]:
        pieces = self.pieces
        for piece in pieces if len(pieces) <= MOST_SUMMARIES else (pieces[0], pieces[-1]):
            where = piece.where(self.parameter)
            yield from (row._replace(where=where) for row in piece.summaries())

    def remarks(self) -> Iterator[Cell]:
        yield from (remark for piece in self.pieces for remark in piece.remarks())
        if len(self.pieces) > MOST_SUMMARIES:
            yield f"The table shows the first and the last of {len(self.pieces)} pieces."

    def to_sympy(self, name: object = None) -> Scalar:
        """The objective, or the named variable or degree, as a SymPy `Piecewise`.

        It is `nan` where there is no optimum, and outside the range.
        """
        parameter = symbol(self.parameter)
        return as_piecewise(((piece, piece.condition(parameter)) for piece in self.pieces), name)

    def renamed(self, names: Mapping[str, str]) -> PiecewiseSolution:
        """The answer with some variables called by the new `names`."""
        pieces = (changed(x, variables=x.variables.renamed(names)) for x in self.pieces)
        return changed(self, pieces=tuple(pieces))

    def mapped(self, function: Callable[[Piece], Piece]) -> PiecewiseSolution:
        """The answer with each piece changed, its formulas simplified and equal pieces merged."""
        pieces = (_simplified(function(piece), self.parameter) for piece in self.pieces)
        return changed(self, pieces=_merged(pieces, self.parameter))

    def _piece_at(self, x: Real, spelling: Scalar) -> Piece:
        def is_reached(piece: Piece) -> bool:
            return _admits(piece.interval[1], piece.closed[1], x, from_below=True)

        first, last = self.pieces[0], self.pieces[-1]
        if not is_reached(last) or not _admits(first.interval[0], first.closed[0], x, False):
            opening, closing = "(["[first.closed[0]], ")]"[last.closed[1]]
            raise InputError(
                f"{self.parameter} = {abridged(str(spelling))} is outside the range "
                f"{opening}{first.interval[0]}, {last.interval[1]}{closing}"
            )
        return self.pieces[bisect_left(self.pieces, True, key=is_reached)]


def throughout(parameter: Parameter, answer: Solution) -> PiecewiseSolution:
    """An infeasible, unbounded or undecided answer, as one piece over the parameter's range."""
    low, high = parameter.low, parameter.high
    whole = Piece(
        status=answer.status,
        reason=answer.reason,
        interval=(-sympy.oo if low is None else low, sympy.oo if high is None else high),
        closed=parameter.closed,
    )
    result = PiecewiseSolution(parameter=parameter.name, pieces=(whole,), stopped=answer.stopped)
    return result.with_reduction(answer.reduction) if answer.reduction else result


def _admits(end: Scalar, is_closed: bool, x: Real, from_below: bool) -> bool:
    """Whether x is on the inner side of this end of an interval."""
    if end.is_infinite:
        return True
    edge = from_sympy(end)
    return is_closed if edge == x else (x < edge) == from_below


def _with_values(piece: Piece, function: Callable[[Value], Value]) -> Piece:
    objective, bound = piece.exact_objective, stored(piece, "bound")
    return changed(
        piece,
        objective=None if objective is None else function(objective),
        bound=None if bound is None else function(bound),
        variables=piece.variables.mapped(function),
        degrees=piece.degrees.mapped(function),
    )


def _function_of(value: Value, name: str) -> RationalFunction | None:
    with suppress(InputError):
        if is_expression(value) and symbol_names(value):
            return RationalFunction.from_sympy(value, name)
    return None


def _evaluated(piece: Piece, name: str, point: Scalar) -> Piece:
    x = from_sympy(point)

    def evaluate(value: Value) -> Value:
        function = _function_of(value, name)
        return value_at(value, {name: point}) if function is None else function.at(x, public(point))

    return _with_values(piece, evaluate)


def _simplified(piece: Piece, name: str) -> Piece:
    def simplify(value: Value) -> Value:
        function = _function_of(value, name)
        return value if function is None else function.to_sympy(symbol(name))

    if piece.is_point:
        return _evaluated(piece, name, piece.interval[0])
    return _with_values(piece, simplify)


def _merged(pieces: Iterable[Piece], name: str) -> tuple[Piece, ...]:
    kept: list[Piece] = []
    for piece in pieces:
        while kept and (shared := _shared_answer(kept[-1], piece, name)):
            left = kept.pop()
            piece = changed(
                shared,
                interval=(left.interval[0], piece.interval[1]),
                closed=(left.closed[0], piece.closed[1]),
            )
        kept.append(piece)
    return tuple(kept)


def _shared_answer(left: Piece, right: Piece, name: str) -> Piece | None:
    """Whichever of two adjacent pieces has formulas that hold on both; None if neither has."""
    wide, other = (right, left) if left.is_point else (left, right)
    candidate = changed(wide, interval=other.interval, closed=other.closed)
    try:
        if other.is_point:
            candidate = _evaluated(candidate, name, other.interval[0])
    except InputError:  # a formula has a pole there
        return None
    return wide if candidate == other else None


@dataclass(frozen=True)
class Bounds:
    """The lowest and the highest optimum, as functions of r."""

    lower: PiecewiseSolution
    upper: PiecewiseSolution


@dataclass(frozen=True)
class Extremes:
    """The lowest and the highest optimum at one level."""

    lower: Solution
    upper: Solution

    def summary(self, where: Cell) -> Summary:
        ends = self.lower, self.upper
        low, high = (
            x.status.value if x.exact_objective is None else x.exact_objective for x in ends
        )
        if others := [end.status for end in ends if end.status is not Status.OPTIMAL]:
            return Summary(where, others[0], (low, " to ", high))
        return Summary(where, Status.OPTIMAL, Interval(low, high))


@dataclass(frozen=True, kw_only=True)
class Cut(Result):
    """The ranges of the optimum at one level r, for the membership and for 1 − ν."""

    point: Values
    mu: Extremes
    nu: Extremes


@dataclass(frozen=True, kw_only=True)
class CutsSolution(RangedAnswer):
    """The lowest and highest optimum over all data inside the r-cuts.

    >>> from exactif import example, solve
    >>> widest = solve(example("prabakaran-1"), "cuts").at(r=0).mu
    >>> widest.lower.objective, widest.upper.objective
    (440/41, 156/7)
    """

    mu: Bounds
    nu: Bounds
    given: Values = NO_VALUES
    """The values at which the model's symbols were held."""
    evaluations: tuple[Cut, ...] = field(default=(), metadata={"json": "at"})  # type: ignore[assignment]

    @property
    def varying(self) -> tuple[str, ...]:
        return (LEVEL,)

    def at(self, point: Mapping[Any, object] | None = None, /, **values: object) -> Cut:  # type: ignore[override]
        """The range of the optimum at one level r, for the membership and for 1 − ν."""
        level = self._whole(named_point(point, values))
        mu, nu = (
            Extremes(side.lower.at(level), side.upper.at(level)) for side in (self.mu, self.nu)
        )
        return Cut(point=Values(level), mu=mu, nu=nu)

    def evaluation(self, point: Mapping[str, Scalar]) -> Cut | None:  # type: ignore[override]
        return self.at(point) if self._varied(point) else None

    def curves(self) -> Mapping[str, Sequence[PiecewiseSolution]]:
        sides = {"membership": self.mu, "non-membership": self.nu}
        return {title: (side.lower, side.upper) for title, side in sides.items()}

    def summaries(self) -> Iterator[Summary]:
        for level in ZERO, ONE:
            cut = self.at({LEVEL: level})
            sides = {"": cut.mu} if cut.mu == cut.nu else {"mu": cut.mu, "nu": cut.nu}
            for side, extremes in sides.items():
                named = (", ", Name(side)) if side else None
                yield extremes.summary((symbol(LEVEL), Operator("="), level, named))

    def remarks(self) -> Iterator[Cell]:
        ends = (end for pair in self.curves().values() for end in pair)
        yield from dict.fromkeys(x.reason for end in ends for x in end.pieces if x.reason)
