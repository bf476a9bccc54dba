"""The built-in indices by name. A new one takes a function in `definitions.py` and a line here."""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING, NamedTuple

from flint import fmpq

from exactif.errors import InputError, warn
from exactif.exact.rationals import abridged
from exactif.exact.settings import Settings

if TYPE_CHECKING:
    from exactif.indices.index import Index


class Entry(NamedTuple):
    """What the command's help needs, without the cost of importing SymPy."""

    name: str
    summary: str
    keys: tuple[str, ...] = ()
    parts: tuple[str, ...] = ()
    """The names of the values, if there are several. They are compared in this order."""


_ENTRIES = (
    Entry("characteristic-mu", "characteristic value of the membership (Goli and Nehi)", ("k",)),
    Entry("characteristic-nu", "the same of the non-membership", ("k",)),
    Entry("goli-nehi", "the two characteristic values combined", ("k", "lambda")),
    Entry("centroid", "centroid of rho, by x0 and then y0 (Aggarwal and Gupta)", (), ("x0", "y0")),
    Entry("magnitude", "weighted mean of sides and location (Prabakaran and Ganesan)", ("f",)),
    Entry("abbasbandy-hajjari", "magnitude of the membership alone"),
    Entry("yager", "mean of the midpoints of the membership's cuts"),
    Entry("expected-value", "mean of all four sides; also called accuracy"),
    Entry("value", "Li's value index", ("lambda",)),
    Entry("ambiguity", "Li's ambiguity index", ("lambda",)),
    Entry("li-ratio", "value / (1 + ambiguity)", ("lambda",)),
)
INDICES = {entry.name: entry for entry in _ENTRIES}
_VALUE_ENTRIES = (
    Entry("score", "mu - nu"),
    Entry("accuracy", "mu + nu"),
    Entry("score-accuracy", "the score, and in a tie the accuracy", (), ("score", "accuracy")),
    Entry("yager", "mu, and the share lambda of the hesitancy", ("lambda",)),
)
VALUE_INDICES = {entry.name: entry for entry in _VALUE_ENTRIES}
"""Those of IF values, which `scores.py` defines."""
ALIASES = {"accuracy": "expected-value"}

_DEFAULTS = {"k": 0, "lambda": 0, "f": "r"}


def as_listed(name: str) -> str:
    """The tables' spelling of a name, which may have capitals or underscores."""
    return name.strip().lower().replace("_", "-")


def built_in(name: str) -> str | None:
    """The key in `INDICES` that a name stands for; None if there is none."""
    plain = ALIASES.get(as_listed(name), as_listed(name))
    return plain if plain in INDICES else None


def lookup(index: str | Index, settings: Settings | None = None) -> Index:
    """The index of that name, or the given one, with `settings` for its options.

    Values may be symbolic. A key that the index lacks is an `InputError`, except `index` itself,
    and so is an option that is left without a value.

    >>> from exactif import IFNumber
    >>> lookup("goli-nehi", Settings({"k": 1})).exact_value(IFNumber((4, 5, 7)))
    31/6
    """
    given = {key: x for key, x in (settings.given if settings else {}).items() if key != "index"}
    chosen = unset(index).with_options(given)
    chosen.check_complete()
    warn_of_reversal(chosen)
    return chosen


def unset(index: str | Index) -> Index:
    """The index as it stands: a name gives it with its options at their defaults."""
    from exactif.indices.index import Index

    if isinstance(index, Index):
        return index
    name = built_in(index) if isinstance(index, str) else None
    if name is None:
        raise InputError(
            f"there is no index {abridged(str(index))}; the indices are {', '.join(INDICES)}"
        )
    return _made(name)


def warn_of_reversal(index: Index) -> None:
    weight = index.option("lambda") if index.name == "goli-nehi" else None
    if type(weight) is fmpq and weight > fmpq(1, 2):
        warn("with lambda above 1/2, goli-nehi reverses the order of crisp numbers")


@cache
def _made(name: str) -> Index:
    from exactif.indices import definitions
    from exactif.indices.index import Index

    entry = INDICES[name]
    definition = getattr(definitions, name.replace("-", "_"))()
    defaults = {key: _DEFAULTS[key] for key in entry.keys}
    return Index.define(definition, name, entry.parts).with_defaults(defaults)
