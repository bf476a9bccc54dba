"""Printed values as conditions on a crisp model, and the search for a point that meets them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any, NamedTuple

from flint import fmpq

from exactif import lp
from exactif.errors import InputError
from exactif.exact.rationals import ONE, ZERO
from exactif.exact.scalars import is_scalar
from exactif.exact.values import NO_VALUES
from exactif.lp.program import LinearProgram, Row
from exactif.model.crisp import to_program
from exactif.model.model import Model
from exactif.model.parts import Objective, has_fuzzy_data
from exactif.numbers.if_number import point_number
from exactif.numbers.levels import Levels, at_levels, joint_levels
from exactif.read.expressions.printed import Printed
from exactif.read.expressions.rounding import Window
from exactif.results.reduction import Linear, Quantity
from exactif.results.solution import Value
from exactif.status import Status
from exactif.verify.claimed.names import Claims
from exactif.verify.claimed.values import is_inside, sized

Point = Mapping[str, fmpq]

_MOST_NAMED = 3
_DEAR = fmpq(10**6)


class Target(NamedTuple):
    """A condition on a point: that a linear function has a printed value."""

    function: Linear
    value: fmpq
    window: Window


def targets_of(quantity: Quantity, claimed: Printed) -> Iterator[Target]:
    """One target for a plain number; for an IF number, one for each point and height."""
    printed: Any = claimed.value if is_scalar(claimed.value) else point_number(claimed.value)
    values = [printed] if is_scalar(printed) else printed.scalars
    if any(type(value) is not fmpq for value in values):
        raise InputError(f"the claimed value {claimed.text} must be rational here")
    windows = claimed.windows(printed)
    if is_scalar(printed):
        return iter([Target(quantity.plain, printed, *windows)])
    own, count, levels = printed.exact_levels, len(printed.points), quantity.levels
    points: Sequence[Linear] = quantity.points or (quantity.plain,) * 8
    if len(own) != len(levels) or not all(map(is_inside, windows[count:], levels)):
        levels = joint_levels((own, levels))  # two shapes, not the same levels rounded
        points = _refined(points, quantity.levels, levels)
    if len(levels) != len(own):
        lows, highs = (at_levels([x[k] for x in windows[:count]], own, levels) for k in (0, 1))
        values = (*at_levels(printed.points, own, levels), *levels, *values[-2:])
        windows = [*map(Window, (*lows, *levels), (*highs, *levels)), *windows[-2:]]
    fixed = (Linear({}, x) for x in (*levels, *quantity.heights))
    gaps = (
        Target(_difference(points[k + 1], points[k]), values[k + 1] - values[k], window)
        for k, window in claimed.gaps()
        if len(points) == count
    )
    return chain(map(Target, (*points, *fixed), values, windows), gaps)


def all_targets(quantities: Mapping[str, Quantity], claims: Claims) -> list[Target]:
    return [target for name, x in claims.items() for target in targets_of(quantities[name], x)]


def values_at(quantities: Mapping[str, Quantity], claims: Claims, point: Point) -> dict[str, Value]:
    """What each claimed name is at the point. A plain number may mean a rank, not a location."""
    return {
        name: (quantities[name].plain if is_scalar(x.value) else quantities[name]).at(point)
        for name, x in claims.items()
    }


def _difference(x: Linear, y: Linear) -> Linear:
    names = {**x.terms, **y.terms}
    terms = {name: x.terms.get(name, ZERO) - y.terms.get(name, ZERO) for name in names}
    return Linear(terms, x.constant - y.constant)


def _refined(points: Sequence[Linear], own: Levels, levels: Levels) -> Sequence[Linear]:
    """The functions for the points at more levels. Each coefficient is refined as a point is."""
    if own == levels:
        return points
    names = dict.fromkeys(name for point in points for name in point.terms)
    columns = {x: at_levels([p.terms.get(x, ZERO) for p in points], own, levels) for x in names}
    constants = at_levels([point.constant for point in points], own, levels)
    return [Linear({x: each[k] for x, each in columns.items()}, c) for k, c in enumerate(constants)]


class Region:
    def __init__(self, program: LinearProgram) -> None:
        self.program = program
        self._position = {name: j for j, name in enumerate(program.column_names)}

    @classmethod
    def of_points(cls, model: Model) -> Region:
        """The feasible points of a model, whose objectives play no part and need not be crisp."""
        return cls(to_program(model.replacing(objectives=(Objective(True, NO_VALUES),))))

    def optimal_face(self, optimum: fmpq) -> Region:
        return Region(self.program.with_rows([self.program.reaching(optimum)]))

    def exactly(self, targets: Sequence[Target]) -> lp.LinearResult:
        """The programme's best with the values as printed."""
        rows = [self._row(x.function, x.value, x.value) for x in targets]
        return lp.solve_fully(self.program.with_rows(rows))

    def nearly(self, targets: Sequence[Target]) -> lp.LinearResult:
        """The same with any values in the closure of their windows."""
        rows = [self._row(x.function, *x.window[:2]) for x in targets]
        return lp.solve_fully(self.program.with_rows(rows))

    def point_printing_as(self, targets: Sequence[Target]) -> Point | None:
        """A point whose values print as the targets, or None.

        A window's open ends are kept by maximising a margin to them.
        """
        margin, rows = len(self.program.costs), []
        for function, _, (low, high, closed) in targets:
            halves = ((low, None), closed[0], -ONE), ((None, high), closed[1], ONE)
            for ends, is_closed, way in halves:
                terms, *sides = self._row(function, *ends)
                rows.append((terms if is_closed else {**terms, margin: way}, sides[0], sides[1]))
        program = _with_columns(self.program, [ONE], ONE, maximize=True)
        outcome = lp.solve_fully(program.with_rows(rows))
        point = dict(zip(self.program.column_names, outcome.values, strict=False))
        return point if outcome.objective else None

    def admits(self, given: Point) -> bool:
        """Whether some point has these values."""
        pins = [Target(Linear({name: ONE}), x, Window(x, x)) for name, x in given.items()]
        return self.exactly(pins).status is not Status.INFEASIBLE

    def breaches(self, given: Point) -> str:
        """Which rules the given values break and by how much, whatever the other variables are."""
        fixed = {self._position[name]: x for name, x in given.items()}
        if found := list(self._broken_domains(fixed)):
            return _joined(found)
        if found := list(self._broken_rows(fixed)):
            return "it breaks " + _joined(found)
        found = list(self._least_breaches(fixed))
        return f"no values of the other variables suit it; the nearest break {_joined(found)}"

    def _row(self, function: Linear, low: fmpq | None, high: fmpq | None) -> Row:
        terms = {self._position[name]: a for name, a in function.terms.items() if a}
        below, above = (None if x is None else x - function.constant for x in (low, high))
        return terms, below, above

    def _broken_domains(self, fixed: Mapping[int, fmpq]) -> Iterator[str]:
        program = self.program
        for j, x in fixed.items():
            name = program.column_names[j]
            if excess := _excess(x, program.lower[j], program.upper[j]):
                side = "below" if excess < 0 else "above"
                yield f"{name} is {sized(abs(excess))} {side} its bound {sized(x - excess)}"
            elif j in program.integers and x.q != 1:
                yield f"{name} must be an integer"

    def _broken_rows(self, fixed: Mapping[int, fmpq]) -> Iterator[str]:
        program = self.program
        for i, row in enumerate(program.rows):
            if row.keys() <= fixed.keys():
                value = sum((a * fixed[j] for j, a in row.items()), ZERO)
                if excess := _excess(value, program.row_lower[i], program.row_upper[i]):
                    sides = f"{sized(value)} against {sized(value - excess)}"
                    yield f"the constraint {program.row_names[i]} by {sized(abs(excess))} ({sides})"

    def _least_breaches(self, fixed: Mapping[int, fmpq]) -> Iterator[str]:
        """Rows give way as little as can be, and first those that the given values are in."""
        program, first = self.program, len(self.program.costs)
        prices = [ONE if row.keys() & fixed.keys() else _DEAR for row in program.rows for _ in "+-"]
        rows = [
            {**row, first + 2 * i: ONE, first + 2 * i + 1: -ONE}
            for i, row in enumerate(program.rows)
        ]
        elastic = replace(_with_columns(program, prices, None, maximize=False), rows=rows)
        pins: list[Row] = [({j: ONE}, x, x) for j, x in fixed.items()]
        outcome = lp.solve_fully(elastic.with_rows(pins))
        slack = outcome.values[first:] if outcome.status is Status.OPTIMAL else ()
        for name, up, down in zip(program.row_names, slack[::2], slack[1::2], strict=False):
            if up + down:
                yield f"{name} by {sized(up + down)}"


def hard_region(model: Model) -> Region:
    """The points of the constraints that are neither soft nor fuzzy."""
    rows = zip(model.constraint_names, model.constraints, strict=True)
    hard = [row.named(x) for x, row in rows if not (row.tolerances or has_fuzzy_data(row))]
    return Region.of_points(Model((), tuple(hard), model.variables))


def _excess(value: fmpq, low: fmpq | None, high: fmpq | None) -> fmpq:
    if low is not None and value < low:
        return value - low
    return value - high if high is not None and value > high else ZERO


def _joined(parts: Sequence[str]) -> str:
    more = len(parts) - _MOST_NAMED
    return " and ".join([*parts[:_MOST_NAMED], *([f"{more} more"] if more > 0 else [])])


def _with_columns(
    program: LinearProgram, costs: Sequence[fmpq], upper: fmpq | None, maximize: bool
) -> LinearProgram:
    """The programme with new variables from 0 up, which alone count in the objective."""
    return replace(
        program,
        maximize=maximize,
        costs=[*[ZERO] * len(program.costs), *costs],
        constant=ZERO,
        lower=[*program.lower, *[ZERO] * len(costs)],
        upper=[*program.upper, *[upper] * len(costs)],
        column_names=(),
    )
