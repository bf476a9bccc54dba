"""The options of `multi-objective`, checked against the crisp objectives."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

from flint import fmpq

from exactif.errors import InputError
from exactif.exact.rationals import ONE, abridged
from exactif.exact.settings import Settings
from exactif.methods.multi_objective.aggregations import AGGREGATIONS, Aggregation, Preferences
from exactif.methods.request import Request
from exactif.model.model import Model

_BLANKS = ("", "auto", "none", "-")


@dataclass(frozen=True)
class Options:
    aggregation: Aggregation
    preferences: Preferences
    worst_nadir: bool
    pis: Mapping[str, fmpq]
    """The user's own ideals, by the objective's name."""
    nis: Mapping[str, fmpq]
    notes: tuple[str, ...]


def read_options(request: Request, names: Sequence[str], aggregate: str = "") -> Options:
    """The request's options, for the objectives of these `names`. `aggregate` overrides its own."""
    aggregation, settings = AGGREGATIONS[aggregate or request.option("aggregate")], request.settings
    return Options(
        aggregation,
        Preferences(request.option("gamma"), request.option("delta"), _weights(settings, names)),
        worst_nadir=request.option("nadir") == "worst",
        pis=_by_objective(settings, "pis", names),
        nis=_by_objective(settings, "nis", names),
        notes=idle(settings, {"gamma", "delta", "weights"} - {*aggregation.keys}, aggregation.name),
    )


def idle(settings: Settings, keys: Collection[str], aggregate: str) -> tuple[str, ...]:
    """For each of `keys` that the user set, a note that it has no effect on this aggregate."""
    given = (key for key in settings.given if key in keys)
    return tuple(f"The option {key} plays no part in {aggregate}." for key in given)


def with_goals(options: Options, model: Model, names: Mapping[int, str]) -> Options:
    """The options with each goal as a PIS, and its tolerance's end as the NIS, unless set."""
    pis, nis = {}, {}
    for goal in model.goals:
        if goal.objective not in names:
            raise InputError("multi-objective cannot use a goal with variables=fuzzy", goal.place)
        name, p = names[goal.objective], goal.tolerances.exact["p"]
        pis[name] = goal.exact_value
        nis[name] = goal.exact_value + (-p if model.objectives[goal.objective].maximize else p)
    return replace(options, pis={**pis, **options.pis}, nis={**nis, **options.nis})


def _weights(settings: Settings, names: Sequence[str]) -> tuple[fmpq, ...]:
    """The objectives' weights, scaled to sum to 1; equal unless the user gave some."""
    given = dict.fromkeys(names, ONE)
    if "weights" in settings:
        given = _by_objective(settings, "weights", names)
    if missing := [name for name in names if name not in given]:
        raise InputError(f"weights needs a value for every objective; {missing[0]} has none")
    total = sum(given.values())
    if min(given.values()) < 0 or total == 0:
        raise InputError("weights cannot be negative, or all 0")
    return tuple(given[name] / total for name in names)


def _by_objective(settings: Settings, key: str, names: Sequence[str]) -> dict[str, fmpq]:
    """Values given in order, as `10,,3`, or by name, as `Z1=10,Z3=3`."""
    given = settings.given.get(key, {})
    if isinstance(given, str):
        given = _items(given)
    if not isinstance(given, Mapping):
        values = list(given) if isinstance(given, Collection) else [given]
        if len(values) != len(names):
            raise InputError(
                f"{key} needs one value for each of {', '.join(names)}, not {len(values)}; "
                f"or name them, as {key}={names[0]}=1"
            )
        given = dict(zip(names, values, strict=True))
    for name in given:
        if name not in names:
            known = ", ".join(names)
            raise InputError(f"{key} names {abridged(str(name))}, but the objectives are {known}")
    return {
        name: Settings({key: value}).rational(key)
        for name, value in given.items()
        if not (value is None or (isinstance(value, str) and value.strip().lower() in _BLANKS))
    }


def _items(text: str) -> Sequence[str] | Mapping[str, str]:
    items = text.strip("[] ").split(",")
    if text.strip().startswith("(") and text.strip().endswith(")"):
        items = text.strip()[1:-1].split(",")
    pairs = [re.split("[=:]", item, maxsplit=1) for item in items]
    if all(len(pair) == 2 for pair in pairs):
        return {name.strip(): value for name, value in pairs}
    return items
