"""Optimises over one `Case`, without trying every combination of its lexicographic rows.

A lexicographic row (a `Condition` with tie-breaks) holds strictly in its first part, or ties there
and passes to the next. The points that meet it are a convex set, so one programme finds the rows
that tie at every point of a case; those pass to their next part. Once all other rows are strict at
one point, the case is dense in the polyhedron of its rows, and so has the same supremum. Repeating
the test on the optimal face says whether the supremum is reached.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq, fmpq_mat

from exactif import lp
from exactif.exact.rationals import ONE, ZERO
from exactif.methods.fully_fuzzy.programmes import Programmes
from exactif.model.conditions import (
    UNIT,
    Case,
    Condition,
    Form,
    Point,
    admits,
    combination,
    constant,
    difference,
    value,
)
from exactif.status import Status


class Goal(NamedTuple):
    """What is optimised: the parts of the objective's rank, in order. A system has none."""

    parts: Sequence[Form] = ()
    maximize: bool = True


NO_GOAL = Goal()


class Best(NamedTuple):
    """The result of optimising over a case: an optimum, an unattained bound, or unboundedness."""

    status: Status
    values: tuple[fmpq, ...]
    """The optima of the parts in turn. If `unattained`, the last is only approached."""
    path: tuple[Point, ...]
    """The optimal point alone; or else the limit point or the ray, and then a feasible point."""
    deciding: int
    """The position in `Programmes.log` of the programme for the last part that was optimised."""


class _Inside(NamedTuple):
    case: Case
    """An equivalent case, in which each row that always ties has passed to its deciding part."""
    point: Point
    """A point of the case at which no row needs its tie-breaks."""


def best(programmes: Programmes, case: Case, goal: Goal) -> Best | None:
    """The lexicographic optimum or supremum; None if the case has no point."""
    values: tuple[fmpq, ...] = ()
    for number, part in enumerate(goal.parts or [{}], 1):
        found = _best_of_part(programmes, case, part, goal, number)
        if found is None:
            return None
        result, case = found
        values += result.values if goal.parts else ()
        if result.status is not Status.OPTIMAL:
            break
    return result._replace(values=values)


def reaching(part: Form, optimum: fmpq, number: int) -> Condition:
    """The condition that `part`, the rank's part with this `number`, equals its optimum."""
    return Condition(f"rank{number}", difference(part, constant(optimum)), is_equation=True)


def another(programmes: Programmes, case: Case, known: Point) -> Best | None:
    """A point of the case other than `known`, if there is one."""
    if not admits(case, known):
        return best(programmes, case, NO_GOAL)
    inside = _inside(programmes, case, "") if _is_open(case) else _Inside(case, known)
    assert inside is not None
    point = inside.point
    if point == known:
        way = _way_out(programmes, inside.case, known)
        step = difference(way, constant(value(way, known) + 1))
        outcome = programmes.optimise("another point", (*inside.case, Condition("step", step)), way)
        if outcome.objective == value(way, known):
            return None
        point = programmes.point(outcome.values)
        if not admits(case, point):  # it ties in a row that must be strict, as at `known`
            point = {column: (x + known[column]) / 2 for column, x in point.items()}
    return Best(Status.OPTIMAL, (), (point,), len(programmes.log) - 1)


def _best_of_part(
    programmes: Programmes, case: Case, part: Form, goal: Goal, number: int
) -> tuple[Best, Case] | None:
    """Optimise one part of the rank within the case; None if the case has no point.

    With the result comes the narrower case in which the next part is to be optimised.
    """
    question = f"the best of part {number}" if len(goal.parts) > 1 else "the best rank"
    outcome = programmes.optimise(question if goal.parts else "a point", case, part, goal.maximize)
    if outcome.status is Status.INFEASIBLE:
        return None
    deciding, corner = len(programmes.log) - 1, programmes.point(outcome.values)
    optimum = outcome.objective
    if optimum is not None:
        face = (*case, reaching(part, optimum, number))
        is_reached = admits((each for each in case if each.tie_breaks), corner)
        top = _Inside(face, corner) if is_reached else _inside(programmes, face, " at that value")
        if top:
            return Best(Status.OPTIMAL, (optimum,), (top.point,), deciding), top.case
        if not part:
            return None
    inside = _inside(programmes, case, "") if _is_open(case) else _Inside(case, corner)
    if inside is None:
        return None
    if inside.case != case:
        return _best_of_part(programmes, inside.case, part, goal, number)
    if optimum is None:
        return Best(Status.UNBOUNDED, (), (_ray(programmes, outcome), inside.point), deciding), case
    return Best(Status.UNATTAINED, (optimum,), (corner, inside.point), deciding), case


def _inside(programmes: Programmes, case: Case, where: str) -> _Inside | None:
    """Settle the rows that always tie, and find a point where all others are strict, if any."""
    while point := programmes.strictest_point(f"how many rows can be strict{where}", case):
        ties = {x: x.tied() for x in case if x.tie_breaks and not value(x.form, point)}
        if not ties:
            return _Inside(case, point)
        # Each row keeps its place, so that the last basis still suits the next programme.
        case = (*(ties[x][0] if x in ties else x for x in case), *(x for _, x in ties.values()))
    return None


def _is_open(case: Case) -> bool:
    return any(condition.tie_breaks for condition in case)


def _ray(programmes: Programmes, outcome: lp.LinearResult) -> Point:
    assert outcome.certificate is not None
    return programmes.point(outcome.certificate.ray, unit=ZERO)


def _way_out(programmes: Programmes, case: Case, point: Point) -> Form:
    """A form that is greater at some other point of the case than at `point`, if there is one.

    It is a direction that keeps every tight row tight. If there is no such direction, each other
    point has slack in some tight row, and the form is the sum of those slacks.
    """
    columns = programmes.columns
    signs = (Condition(x, {x: -ONE}) for x, domain in columns.items() if domain.is_non_negative)
    tight = [each for each in (*case, *signs) if not value(each.form, point)]
    entries = [each.form.get(column, ZERO) for each in tight for column in columns]
    kernel, nullity = fmpq_mat(len(tight), len(columns), entries).numer_denom()[0].nullspace()
    if nullity:
        return {x: fmpq(kernel[j, 0]) for j, x in enumerate(columns) if kernel[j, 0]}
    slack = combination((-ONE, each.form) for each in tight if not each.is_equation)
    return {column: a for column, a in slack.items() if column != UNIT}
