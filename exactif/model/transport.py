"""Transport tables."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, TypeAlias

from flint import fmpq

from exactif import seam
from exactif.errors import InputError
from exactif.exact.arrays import as_array
from exactif.exact.rationals import ONE, ZERO, abridged
from exactif.exact.values import Values, scalar_field, stored
from exactif.lazy import cached_property, dataclass
from exactif.model.model import Model
from exactif.model.parts import (
    NON_NEGATIVE,
    Coefficient,
    Constraint,
    Domain,
    Objective,
    Relation,
    coefficient,
    is_fuzzy,
)
from exactif.numbers.if_number import IFNumber

Grid: TypeAlias = tuple[tuple[Any, ...], ...]
"""One row for each source, with one entry for each destination."""
Labels: TypeAlias = tuple[str, ...]

FORBIDDEN = frozenset(("-", "--", "–", "—", "−", "M", "m", "inf", "Inf", "∞"))
"""The texts that forbid a route."""


@dataclass(frozen=True)
class TransportTable(seam.Displayable):
    """The unit cost of each route, with what the sources supply and the destinations demand.

    `costs` has a row for each of the `supplies` and a column for each of the `demands`. An entry is
    a rational or an IF number, its text, or a tuple of its points. None, `"-"` or `"M"` forbids a
    route. With `maximize`, the entries are profits. `sources` and `destinations` are names. The
    lists are copied. They may be numpy arrays or pandas objects, whose labels serve as names.

    >>> table = TransportTable([[4, "(1,2,3)"], [None, 5]], supplies=[10, 20], demands=[5, 20])
    >>> print(table.to_model())
    minimize 4 x11 + (1, 2, 3; 1, 2, 3) x12 + 5 x22
    subject to
      supply1: x11 + x12 <= 10
      supply2: x22 <= 20
      demand1: x11 = 5
      demand2: x12 + x22 = 20
    """

    costs: Grid = scalar_field()
    supplies: tuple[Coefficient, ...] = scalar_field()
    demands: tuple[Coefficient, ...] = scalar_field()
    sources: tuple[str, ...] = ()
    destinations: tuple[str, ...] = ()
    maximize: bool = False

    def __post_init__(self) -> None:
        _, rows, columns = as_array(self.exact_costs) or ([], (), ())
        supplies, rows = _aligned(self.exact_supplies, rows, "the supplies")
        demands, columns = _aligned(self.exact_demands, columns, "the demands")
        if not supplies or not demands:
            raise InputError("a transport table needs at least one source and one destination")
        sources = _names(self.sources, rows, len(supplies), "S", "source")
        destinations = _names(self.destinations, columns, len(demands), "D", "destination")
        vars(self).update(
            costs=tuple(_cost_rows(self.exact_costs, sources, destinations)),
            supplies=tuple(_amounts(supplies, sources, "supply")),
            demands=tuple(_amounts(demands, destinations, "demand")),
            sources=sources,
            destinations=destinations,
        )

    @property
    def exact_costs(self) -> Grid:
        return stored(self, "costs")

    @property
    def exact_supplies(self) -> tuple[Coefficient, ...]:
        return stored(self, "supplies")

    @property
    def exact_demands(self) -> tuple[Coefficient, ...]:
        return stored(self, "demands")

    def variable(self, source: int, destination: int) -> str:
        """The name of the route from `source` to `destination`, which count from 0.

        It is like `x12`, or `x1_2` in a table with ten lines or more.
        """
        joint = "_" if max(len(self.sources), len(self.destinations)) > 9 else ""
        return f"x{source + 1}{joint}{destination + 1}"

    @cached_property
    def routes(self) -> dict[str, tuple[int, int]]:
        """The source and the destination of each allowed route, by its name."""
        return {
            self.variable(i, j): (i, j)
            for i, row in enumerate(self.exact_costs)
            for j, cost in enumerate(row)
            if cost is not None
        }

    def amounts(self, flows: Mapping[tuple[int, int], fmpq]) -> dict[str, fmpq]:
        """The amount on each allowed route by its name, from `flows` by (source, destination)."""
        return {name: flows.get(route, ZERO) for name, route in self.routes.items()}

    def to_model(self) -> Model:
        """The same problem with one variable for each allowed route.

        In an unbalanced table the larger side is an upper bound, as with a dummy line. With IF
        amounts, supplies are upper and demands lower bounds, as in Aggarwal and Gupta (2014).
        """
        return TableModel(self).replacing()


class TableModel(Model):
    """A transport table as a model. Its rows and variables are built on first use."""

    table: TransportTable

    def __init__(self, table: TransportTable) -> None:
        vars(self).update(table=table, goal=None, parameter=None)

    def __eq__(self, other: object) -> bool:
        return self.replacing() == other

    __hash__ = Model.__hash__

    @cached_property
    def objectives(self) -> tuple[Objective, ...]:
        costs = self.table.exact_costs
        terms = Values((name, costs[i][j]) for name, (i, j) in self.table.routes.items())
        return (Objective(self.table.maximize, terms),)

    @cached_property
    def constraints(self) -> tuple[Constraint, ...]:
        sides = supplies, demands = self.table.exact_supplies, self.table.exact_demands
        relations = [Relation.AT_MOST, Relation.AT_LEAST]
        if not any(map(is_fuzzy, supplies + demands)):
            excess = sum(supplies, ZERO) - sum(demands, ZERO)
            relations = [Relation.AT_MOST if x > 0 else Relation.EQUAL for x in (excess, -excess)]
        rows, columns = lines = [[dict[str, fmpq]() for _ in side] for side in sides]
        for name, (i, j) in self.table.routes.items():
            rows[i][name] = columns[j][name] = ONE
        return tuple(
            Constraint(Values(terms), relations[k], sides[k][n], f"{word}{n + 1}")
            for k, word in enumerate(("supply", "demand"))
            for n, terms in enumerate(lines[k])
        )

    @cached_property
    def variables(self) -> dict[str, Domain]:
        return dict.fromkeys(self.table.routes, NON_NEGATIVE)


def assignment_table(costs: Any) -> TransportTable:
    """An assignment problem as a transport table: every supply and every demand is 1."""
    rows = _listed(costs, "an assignment's costs")
    columns = _listed(rows[0], "a row of costs") if rows else ()
    labelled: Any = costs if as_array(costs) else rows
    return TransportTable(labelled, (1,) * len(rows), (1,) * len(columns))


def checked_table(
    costs: Iterable[Iterable[Coefficient | None]],
    supplies: Iterable[Coefficient],
    demands: Iterable[Coefficient],
    sources: Iterable[str],
    destinations: Iterable[str],
) -> TransportTable:
    """Build a table without validation, from cells that have passed `entry` or `amount`."""
    table = object.__new__(TransportTable)
    vars(table).update(
        costs=tuple(map(tuple, costs)),
        supplies=tuple(supplies),
        demands=tuple(demands),
        sources=tuple(sources),
        destinations=tuple(destinations),
        maximize=False,
    )
    return table


def entry(value: object) -> Coefficient:
    """The value as a table's cell: a rational, or an IF number with rational points."""
    number = coefficient(IFNumber(value) if isinstance(value, (tuple, list)) else value)
    if type(number) is fmpq or (is_fuzzy(number) and number.is_rational):
        return number
    raise InputError(
        "a table takes rational and IF numbers, with no symbols, units or irrational values"
    )


def amount(value: object) -> Coefficient:
    """The value as a supply or a demand: an `entry` that is not negative."""
    number = entry(value)
    if (number.parameters.a1 if is_fuzzy(number) else number) < 0:
        raise InputError(f"{abridged(str(number))} is negative")
    return number


def _cost_rows(
    given: object, sources: Sequence[str], destinations: Sequence[str]
) -> Iterator[tuple[Any, ...]]:
    rows = _listed(given, "the costs")
    if len(rows) != len(sources):
        raise InputError(f"there are {len(rows)} rows of costs for {len(sources)} supplies")
    for source, row in zip(sources, rows, strict=True):
        costs = _listed(row, f"the costs of {source}")
        if len(costs) != len(destinations):
            raise InputError(f"{source} has {len(costs)} costs for {len(destinations)} demands")
        yield tuple(_cost(x, source, name) for x, name in zip(costs, destinations, strict=True))


def _cost(value: object, source: str, destination: str) -> Coefficient | None:
    is_infinite = isinstance(value, float) and value == float("inf")
    if value is None or is_infinite or (isinstance(value, str) and value.strip() in FORBIDDEN):
        return None
    try:
        return entry(value)
    except InputError as error:
        raise InputError(f"the cost from {source} to {destination}: {error.rule}") from None


def _amounts(values: Sequence[object], names: Sequence[str], word: str) -> Iterator[Coefficient]:
    for name, value in zip(names, values, strict=True):
        try:
            yield amount(value)
        except InputError as error:
            raise InputError(f"the {word} of {name}: {error.rule}") from None


def _aligned(values: object, labels: Labels, what: str) -> tuple[list[Any], Labels]:
    """The amounts and their labels, reordered to match the costs' `labels` if both are labelled."""
    items, own, _ = as_array(values) or (_listed(values, what), (), ())
    if not own or not labels or own == labels:
        return items, labels or own
    if sorted(own) != sorted(set(labels)):
        raise InputError(
            f"{what} are labelled {abridged(', '.join(own))}, "
            f"but the costs {abridged(', '.join(labels))}"
        )
    return list(map(dict(zip(own, items, strict=True)).get, labels)), labels


def _listed(values: object, what: str) -> list[Any]:
    if array := as_array(values):
        return array.items
    if isinstance(values, (str, bytes, Mapping, set)) or not isinstance(values, Iterable):
        raise InputError(f"{what} must be a list, not a {type(values).__name__}")
    return list(values)


def _names(given: object, labels: Labels, count: int, letter: str, word: str) -> Labels:
    names = _listed(given, f"the names of the {word}s") or labels or [""] * count
    if len(names) != count:
        raise InputError(f"there are {len(names)} names for {count} {word}s")
    return tuple(str(name) or f"{letter}{number}" for number, name in enumerate(names, 1))
