"""The derivation that `steps` shows for a model with soft constraints."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from flint import fmpq

from exactif import lp
from exactif.methods.soft.problem import Point, Side, SoftProblem
from exactif.methods.soft.tolerances import HARD
from exactif.results.blocks import (
    Block,
    Cell,
    Heading,
    Interval,
    Listing,
    Name,
    Operator,
    Paragraph,
    Table,
)
from exactif.results.reduction import Stage
from exactif.results.solution import Solution

_MU, _NU, _PI, _LAMBDA = map(Name, ("mu", "nu", "pi", "lambda"))


class Trial(NamedTuple):
    """A segment of the levels, and its crisp model."""

    low: fmpq
    high: fmpq
    stage: Stage[lp.LinearResult]


def derivation(
    problem: SoftProblem,
    solution: Solution,
    weight: fmpq | None = None,
    trials: Sequence[Trial] = (),
) -> tuple[Block, ...]:
    """The degrees, the segments tried, the crisp model, and the degrees at the point found."""
    assert solution.crisp_model is not None
    is_ordinary = problem.is_ordinary
    blocks = inequalities(problem, weight)
    if trials and trials[0].high - trials[0].low < 1:
        blocks += _segments(trials)
    blocks += [Heading("Crisp model"), Listing(solution.crisp_model)]
    if point := solution.variables.exact:
        blocks += [Heading("Degrees at the point"), _at(point, problem.sides, weight, is_ordinary)]
    return (*blocks, Heading("Answer"))


def inequalities(problem: SoftProblem, weight: fmpq | None = None) -> list[Block]:
    """A table of the range over which each degree falls, and the definition of a level."""
    blocks: list[Block] = [Heading("Soft inequalities"), _ramps(problem.sides, problem.is_ordinary)]
    if weight is not None and not problem.is_ordinary:
        level = (_MU, Operator("+"), _LAMBDA, " ", _PI)
        blocks.append(
            Paragraph(("A level is ", level, " with ", _LAMBDA, Operator("="), weight, "."))
        )
    return blocks


def _ramps(sides: Sequence[Side], is_ordinary: bool) -> Table:
    def row(side: Side) -> tuple[Cell, ...]:
        approach, ramps = side.degrees.approach, (side.degrees.mu, side.degrees.not_nu)
        spans = ((side.limit(start), Operator("->"), side.limit(end)) for start, end in ramps)
        return Name(side.name), *spans, "hard" if side.degrees is HARD else str(approach)

    header = ("Row", (_MU, " falls from 1 to 0"), (_NU, " rises from 0 to 1"), "Approach")
    return _first_columns(2 if is_ordinary else 4, header, list(map(row, sides)))


def _segments(trials: Sequence[Trial]) -> Iterator[Block]:
    yield Heading("Segments")
    yield Paragraph(
        "On each segment of the levels, one crisp model is exact. An optimum inside its segment, "
        "or at 1, is the highest level of all."
    )
    rows = ((Interval(trial.low, trial.high), _finding(trial)) for trial in trials)
    yield Table(("Levels", "Highest level"), tuple(rows))


def _finding(trial: Trial) -> Cell:
    level = trial.stage.outcome.objective
    if trial.stage.outcome.certificate is None:
        return trial.stage.outcome.reason
    if level is None or level < trial.low:
        return "none is reached"
    return (level, " or more") if level == trial.high < 1 else level


def _at(point: Point, sides: Sequence[Side], weight: fmpq | None, is_ordinary: bool) -> Table:
    def row(side: Side) -> tuple[Cell, ...]:
        value, shortfall = side.value(point), side.shortfall(point)
        mu, not_nu = side.degrees.mu.at(shortfall), side.degrees.not_nu.at(shortfall)
        level = None if weight is None else side.degrees.level(shortfall, weight)
        return Name(side.name), value, mu, 1 - not_nu, not_nu - mu, level

    width = 3 if is_ordinary else 5 if weight is None else 6
    return _first_columns(width, ("Row", "Value", _MU, _NU, _PI, "Level"), list(map(row, sides)))


def _first_columns(width: int, header: tuple[Cell, ...], rows: Sequence[tuple[Cell, ...]]) -> Table:
    return Table(header[:width], tuple(row[:width] for row in rows))
