"""What the settings of `transport` ask for: the index, crisp amounts, and how to search."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from flint import fmpq

from exactif.errors import InputError
from exactif.exact.rationals import abridged
from exactif.exact.scalars import symbol_names
from exactif.exact.settings import Setting, Settings
from exactif.exact.values import changed
from exactif.indices.registry import lookup, unset
from exactif.methods.transport.problem import Problem, is_crisp
from exactif.methods.transport.starts import STARTS
from exactif.model.parts import is_fuzzy
from exactif.model.transport import TransportTable
from exactif.numbers.if_number import point_number

if TYPE_CHECKING:
    from exactif.indices.index import Index

SETTINGS = {
    each.name: each
    for each in (
        Setting("start", "the rule for the first plan", "max-min", tuple(STARTS)),
        Setting("improve", "go on to better plans where the rule stops", False, (True, False)),
        Setting("anchor", "the potential that is set first, such as v1"),
        Setting("delta", "half the width of that potential", fmpq(1), ends=(0, None)),
        Setting("amounts", "rank replaces IF amounts by their ranks", "crisp", ("crisp", "rank")),
    )
}


def posed(table: TransportTable, settings: Settings) -> Problem:
    """The table and its index as a `Problem`. IF amounts are ranked only with amounts=rank."""
    index = _index(table, settings)
    wants_ranks = SETTINGS["amounts"].read(settings) == "rank"
    names = [f"the supply of {name}" for name in table.sources]
    names += [f"the demand of {name}" for name in table.destinations]
    amounts = table.exact_supplies + table.exact_demands
    fuzzy = [name for name, amount in zip(names, amounts, strict=True) if is_fuzzy(amount)]
    if not fuzzy or index is None:
        return Problem(table, index)
    if not wants_ranks:
        raise InputError(
            f"{fuzzy[0]} is an IF number, and transport needs crisp supplies and demands; "
            "--set amounts=rank replaces each by its rank, and "
            "exactif solve --method fully-fuzzy finds a plan of fuzzy amounts"
        )
    ranks, count = tuple(index.leading(point_number(x)) for x in amounts), len(table.sources)
    for name, rank in zip(names, ranks, strict=True):
        if type(rank) is not fmpq or rank < 0:
            rule = "an amount is rational and not negative"
            raise InputError(f"{name} has the rank {rank}, but {rule}")
    return Problem(changed(table, supplies=ranks[:count], demands=ranks[count:]), index)


def _index(table: TransportTable, settings: Settings) -> Index | None:
    """The index in the settings, by default the centroid; None for a crisp table without one."""
    own = Settings(settings.given)
    named = own.given.pop("index", None)
    if named is None and is_crisp((*table.exact_costs, table.exact_supplies, table.exact_demands)):
        own.allow_only(SETTINGS, "transport")
        return None
    plain = unset("centroid" if named is None else named)
    own.allow_only((*SETTINGS, *plain.keys), f"transport with the index {plain.name}")
    chosen = lookup(plain, Settings({key: own.given.get(key) for key in plain.keys}))
    for key, value in chosen.options.exact.items():
        if symbol_names(value) - ({"r"} if key == "f" else set()):
            raise InputError(f"transport needs a number for {key}, not {value}")
    return chosen


def anchor_line(given: object, problem: Problem) -> int | None:
    """The position of a potential such as u2 or v1, counting the rows and then the columns."""
    if given is None:
        return None
    rows, columns = problem.shape
    match = re.fullmatch(r"([uv])_?([1-9][0-9]{0,8})", str(given).strip().lower())
    if not match or int(match[2]) > (rows if match[1] == "u" else columns):
        raise InputError(
            f"anchor is one of u1 to u{rows} and v1 to v{columns}, not {abridged(str(given))}"
        )
    return int(match[2]) - 1 + (0 if match[1] == "u" else rows)
