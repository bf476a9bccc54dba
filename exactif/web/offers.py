"""The methods and the options that the page offers for a form, all from the registries."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from exactif.exact.settings import INDEX_SETTINGS, Setting
from exactif.indices.registry import INDICES, VALUE_INDICES, Entry
from exactif.methods.registry import METHODS
from exactif.web.forms import Form


class Found(NamedTuple):
    """What reading the form has shown."""

    objections: Mapping[str, str]
    """For a model: why each method does not fit it, or "" where one does."""
    default_method: str
    own_options: tuple[Setting, ...]
    """Those of the task itself."""
    own_keys: tuple[str, ...]
    """The options in the user's own index."""
    ranks_values: bool
    """Whether what is to be ranked are IF values, which have indices of their own."""


def offers(form: Form, found: Found | None) -> dict[str, Any]:
    """Nothing for a form that cannot be read, so that the page keeps what it offered last."""
    if found is None:
        return {}
    options, offered = list(found.own_options), {}
    if form.task.command == "solve":
        method = METHODS.get(form.text("method") or found.default_method)
        options += method.options if method else ()
        offered["method"] = _methods(found)
    else:
        options += _index_options(form, found.ranks_values)
    if found.ranks_values:
        indices = (_choice(x.name, f"{x.name}: {x.summary}") for x in VALUE_INDICES.values())
        offered["index"] = [_choice("", "The usual ones, side by side"), *indices]
    named = {option.name for option in options}
    own = (key for key in found.own_keys if key not in named)
    options += (
        Setting(key, "an option of your index", sweeps="method" not in offered) for key in own
    )
    has_index = chosen_index(form, found.ranks_values) or found.own_keys
    ranks_by_all = form.task.command == "rank" and not has_index
    sweeps = [] if ranks_by_all else [_choice(x.name) for x in options if x.sweeps]
    offered["sweep"] = [_choice("", "No option"), *sweeps]
    fitting = [name for name, objection in found.objections.items() if not objection]
    return {
        "offers": {"choices": offered, "options": list(map(_described, options))},
        "suggested": fitting[0] if fitting and not found.default_method else "",
    }


def _methods(found: Found) -> list[dict[str, Any]]:
    default = f"The default: {found.default_method}" if found.default_method else "Choose one"
    choices = [_choice("", default if found.objections else "Chosen from the data")]
    for name, method in METHODS.items():
        objection = found.objections.get(name, "")
        choices.append({**_choice(name, f"{name}: {method.summary}"), "objection": objection})
    return choices


def chosen_index(form: Form, ranks_values: bool) -> Entry | None:
    """The chosen index; None also if it is for the other kind of data, which the page unsets."""
    return (VALUE_INDICES if ranks_values else INDICES).get(form.text("index") or "")


def _index_options(form: Form, ranks_values: bool) -> Iterable[Setting]:
    in_use: Iterable[Entry] = ()
    if entry := chosen_index(form, ranks_values):
        in_use = [entry]
    elif form.task.command in ("rank", "prove") and not form.text("definition"):
        in_use = (VALUE_INDICES if ranks_values else INDICES).values()
    keys = {key for each in in_use for key in each.keys}
    return (option for option in INDEX_SETTINGS if option.name in keys)


def _choice(value: str, label: str = "") -> dict[str, Any]:
    return {"value": value, "label": label or value}


def _described(option: Setting) -> dict[str, Any]:
    choices = INDICES if option.name == "index" else option.choices
    low, high = option.ends or (None, None)
    limits = "" if low is None else f"{low} or more" if high is None else f"from {low} to {high}"
    return {
        "name": option.name,
        "help": ", ".join(filter(None, (option.help, limits))),
        "default": "" if option.default is None else str(option.default).lower(),
        "choices": [str(choice).lower() for choice in choices],
    }
