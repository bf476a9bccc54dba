"""The `--set KEY=VALUE` options of a method or an index, checked as they are read."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from flint import fmpq

from exactif.errors import InputError
from exactif.exact.rationals import abridged
from exactif.exact.scalars import Scalar, scalar
from exactif.lazy import dataclass

_FLAGS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


def setting_name(key: str) -> str:
    """One spelling for a key: `lam`, `lambda_` and `λ` all mean `lambda`."""
    name = key.strip().lower().replace("-", "_").removesuffix("_")
    return {"lam": "lambda", "λ": "lambda", "γ": "gamma", "δ": "delta"}.get(name, name)


class Settings:
    """The options that a user gave, as text or Python values. Later mappings override earlier."""

    def __init__(self, *given: Mapping[str, Any] | None) -> None:
        self.given = {
            setting_name(key): value
            for mapping in given
            for key, value in (mapping or {}).items()
            if value is not None
        }

    def __contains__(self, key: str) -> bool:
        return key in self.given

    def allow_only(self, keys: Collection[str], owner: str) -> None:
        for key in self.given:
            if key not in keys:
                known = f"its options are {', '.join(keys)}" if keys else "it has none"
                raise InputError(f"{owner} has no option {abridged(key)}; {known}")

    def choice(self, key: str, choices: Sequence[str]) -> str:
        value = str(self.given[key]).strip().lower().replace("_", "-")
        if value not in choices:
            raise InputError(f"{key} is one of {', '.join(choices)}, not {abridged(value)}")
        return value

    def flag(self, key: str) -> bool:
        value = str(self.given[key]).strip().lower()
        if value not in _FLAGS:
            raise InputError(f"{key} is true or false, not {abridged(value)}")
        return _FLAGS[value]

    def scalar(self, key: str) -> Scalar:
        """A rational or a formula."""
        try:
            return scalar(self.given[key])
        except InputError as error:
            raise InputError(f"the value of {key}: {error.rule}") from None

    def rational(self, key: str, low: int | None = None, high: int | None = None) -> fmpq:
        """A rational in the closed range from `low` to `high`."""
        if type(value := self.scalar(key)) is not fmpq:
            given = abridged(str(self.given[key]))
            raise InputError(f"{key} must be a rational number, not {given}")
        if (low is not None and value < low) or (high is not None and value > high):
            limits = [f"at {w} {x}" for w, x in (("least", low), ("most", high)) if x is not None]
            raise InputError(f"{key} must be {' and '.join(limits)}, not {abridged(str(value))}")
        return value


@dataclass(frozen=True)
class Setting:
    """The declaration of one option, from which its validation and its help text are derived."""

    name: str
    help: str
    default: Any = None
    """None where the default depends on the model or the index."""
    choices: tuple[Any, ...] = ()
    """The words that it may be; `(True, False)` for a switch."""
    ends: tuple[int | None, ...] = ()
    """For a number, its closed range. None is no limit."""
    sweeps: bool = False
    """Whether it can be swept: left as a parameter, and the model solved for all its values."""

    def read(self, settings: Settings) -> Any:
        if self.name not in settings:
            return self.default
        if self.choices == (True, False):
            return settings.flag(self.name)
        if self.choices:
            return settings.choice(self.name, self.choices)
        if self.ends:
            return settings.rational(self.name, *self.ends)
        return settings.given[self.name]

    def __str__(self) -> str:
        values = "|".join(map(str, self.choices)).lower()
        if self.ends:
            values = f"{self.ends[0]}..{'' if self.ends[1] is None else self.ends[1]}"
        default = "" if self.default is None else f"; by default {str(self.default).lower()}"
        sweeps = "; can be swept" if self.sweeps else ""
        return f"{self.name}={values or 'VALUE'}: {self.help}{default}{sweeps}"


INDEX_SETTINGS = (
    Setting("k", "the index's power of the level r", ends=(0, None), sweeps=True),
    Setting("lambda", "the index's balance of its two parts", ends=(0, 1), sweeps=True),
    Setting("f", "the index's weight, as a function of r"),
)
"""The options of the built-in indices. Each index has its own defaults."""
