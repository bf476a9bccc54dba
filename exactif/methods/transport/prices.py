"""When a crisp problem has the same best plans as the IF one, and with which prices.

The rank of a total is not in general the sum of its routes' ranks, so this is where the word
`optimal` is earned or given up.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from enum import Enum
from itertools import chain
from typing import TYPE_CHECKING, Any, NamedTuple

from flint import fmpq, fmpq_mat

from exactif import watch
from exactif.errors import InputError, UndecidedError
from exactif.exact.assumptions import Assumptions
from exactif.exact.rationals import ONE, ZERO
from exactif.exact.scalars import are_rational, symbol
from exactif.exact.values import changed
from exactif.methods.transport.basis import Flows
from exactif.methods.transport.problem import NOTHING, Problem, is_crisp
from exactif.model.model import Model
from exactif.model.parts import is_fuzzy
from exactif.model.transport import Grid
from exactif.numbers.fuzzy_number import PointNumber
from exactif.numbers.if_number import IFNumber
from exactif.numbers.levels import Levels
from exactif.numbers.polygonal import points_at
from exactif.results.origin import Origin

if TYPE_CHECKING:
    from exactif.indices.closed_forms import LinearForm
    from exactif.indices.index import Index

_Heights = tuple[fmpq, fmpq]

_MOST_HEIGHT_PAIRS = 400


class Prices(NamedTuple):
    """A crisp price for each cell. Σ price·amount orders the plans as their totals' ranks do."""

    grid: Grid
    constant: fmpq | None
    """A plan's rank less that sum; None if the sum only rises with the rank."""

    @classmethod
    def free(cls, problem: Problem) -> Prices:
        """Prices that are all zero, for asking only whether there is a plan."""
        return cls(problem.mapped(lambda _: ZERO), ZERO)

    def model(self, problem: Problem) -> Model:
        """The crisp model with these prices."""
        model = changed(problem.table, costs=problem.without_dummy(self.grid)).to_model()
        objective = changed(model.objectives[0], constant=self.constant or ZERO)
        return model.replacing(objectives=[objective])

    def total(self, flows: Flows) -> fmpq:
        return sum((self.grid[i][j] * amount for (i, j), amount in flows.items()), ZERO)


class Obstacle(Enum):
    """Why there are no prices."""

    NOT_ADDITIVE = "the index is not additive"
    HEIGHTS = "the heights differ, and a total's rank depends on them"
    INEXACT_WEIGHTS = "the index has no proved rational weights"


def find_prices(problem: Problem) -> Prices | Obstacle:
    if (index := problem.index) is None:
        return Prices(problem.costs, ZERO)
    found = _linear_prices(problem, index)
    if isinstance(found, Obstacle) and is_crisp(problem.costs):
        return _monotone_prices(problem, index) or found
    return found


def _linear_prices(problem: Problem, index: Index) -> Prices | Obstacle:
    """Prices from the index's linear form, if the same ones hold for every plan.

    A total takes its heights from the routes in use, and the index's weights depend on the heights.
    The prices are computed at the lowest heights. They serve if, at all other heights that a total
    can have, the routes that it can use get the same prices, and the constant is the same.
    """
    costs = list(_usable_costs(problem))
    ws, us = _heights(costs)
    form = _form(index, (min(ws), max(us)), problem.levels)
    if isinstance(form, Obstacle):
        return form
    if len(ws) * len(us) > _MOST_HEIGHT_PAIRS:
        return Obstacle.HEIGHTS
    for heights in ((w, u) for w in ws for u in us if (w, u) != (min(ws), max(us))):
        watch.checkpoint()
        other = _form(index, heights, problem.levels)
        if other != form and not _agree(form, other, _within(costs, heights), problem.levels):
            return Obstacle.HEIGHTS
    return Prices(tuple(_priced(row, form, problem.levels) for row in problem.costs), form.constant)


def _form(index: Index, heights: _Heights, levels: Levels) -> LinearForm | Obstacle:
    try:
        form = index.linear_form(*heights, levels)
    except UndecidedError:
        return Obstacle.INEXACT_WEIGHTS
    except InputError:  # the weights have a pole at these heights
        return Obstacle.HEIGHTS
    if form is None:
        return Obstacle.NOT_ADDITIVE
    is_rational = are_rational((*form.weights, form.constant))
    return form if is_rational and form.origin is Origin.RULE else Obstacle.INEXACT_WEIGHTS


def _usable_costs(problem: Problem) -> Iterator[Any]:
    """The costs of the real routes that a plan may load."""
    table = problem.table
    wanted = [j for j, demand in enumerate(table.exact_demands) if demand]
    for row, supply in zip(table.exact_costs, table.exact_supplies, strict=True):
        if supply:
            yield from (row[j] for j in wanted if row[j] is not None)


def _heights(costs: Sequence[Any]) -> tuple[set[fmpq], set[fmpq]]:
    numbers = [x.parameters if isinstance(x, PointNumber) else NOTHING for x in costs] or [NOTHING]
    # Hashing a rational is slow, and a reader hands out one object for each spelling.
    ws, us = {id(x.w): x.w for x in numbers}, {id(x.u): x.u for x in numbers}
    return set(ws.values()), set(us.values())


def _within(costs: Sequence[Any], heights: _Heights) -> list[Any]:
    """The costs that a total with these heights can be made of; none if there is no such total."""
    w, u = heights
    pairs = ((cost, cost.parameters if is_fuzzy(cost) else NOTHING) for cost in costs)
    kept = [(cost, x) for cost, x in pairs if x.w >= w and x.u <= u]
    is_reached = any(x.w == w for _, x in kept) and any(x.u == u for _, x in kept)
    return [cost for cost, _ in kept] if is_reached else []


def _agree(
    form: LinearForm, other: LinearForm | Obstacle, costs: Sequence[Any], levels: Levels
) -> bool:
    if not costs or isinstance(other, Obstacle):
        return not costs
    prices, others = (_priced(costs, each, levels) for each in (form, other))
    return form.constant == other.constant and prices == others


def _priced(costs: Sequence[Any], form: LinearForm, levels: Levels) -> tuple[fmpq | None, ...]:
    """Each cost's weighted sum of points, as one matrix product for the IF numbers."""
    fuzzy: list[Any] = [x for x in costs if isinstance(x, PointNumber)]
    size = len(form.weights)
    rows = (points_at(x, levels) for x in fuzzy) if levels else (x.exact[:8] for x in fuzzy)
    points = fmpq_mat(len(fuzzy), size, list(chain.from_iterable(rows)))
    sums, slope = iter((points * fmpq_mat(size, 1, form.weights)).entries()), sum(form.weights)
    if len(fuzzy) == len(costs):
        return tuple(sums)
    return tuple(
        next(sums) if is_fuzzy(cost) else None if cost is None else cost * slope for cost in costs
    )


def _monotone_prices(problem: Problem, index: Index) -> Prices | None:
    """Crisp costs are their own prices if the index provably keeps or reverses crisp order."""
    never_negative = all(x >= 0 for row in problem.costs for x in row if x is not None)
    direction = _direction(index, never_negative)
    return None if direction is None else Prices(problem.mapped(direction.__mul__), None)


def _direction(index: Index, never_negative: bool) -> fmpq | None:
    """1 or -1 if the first part is strictly monotone in a crisp total, so no later part counts."""
    low, high = symbol("low"), symbol("high")
    given = Assumptions((low >= 0,) if never_negative else ())
    try:
        form = index.closed_form(IFNumber.crisp(low), given)
    except (InputError, UndecidedError):
        return None
    if form.conditions or form.origin is not Origin.RULE:
        return None
    slope = form.value.diff(low) if form.value.is_polynomial(low) else low
    if slope.is_Rational and slope != 0:
        return ONE if slope > 0 else -ONE
    rise, given = form.value.subs(low, high) - form.value, given | Assumptions((low < high,))
    return ONE if given.implies(rise > 0) else -ONE if given.implies(rise < 0) else None
