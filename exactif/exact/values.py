"""Containers that hold exact scalars and hand out SymPy objects.

They convert on access, so a crisp solve that is only printed never imports SymPy.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import MISSING
from functools import partial
from types import MappingProxyType
from typing import Any, TypeVar

from exactif.exact.scalars import public
from exactif.lazy import cached_property

Record = TypeVar("Record")


class Later:
    """A value that is worked out when it is first read. `Values` and `scalar_field` take one."""

    def __init__(self, work: Callable[..., Any], *arguments: Any, **keywords: Any) -> None:
        self._work = partial(work, *arguments, **keywords)

    @cached_property
    def value(self) -> Any:
        return self._work()


class Values(Mapping[str, Any]):
    """An immutable mapping from names to values. `exact` is the same with rationals as `fmpq`."""

    def __init__(self, values: Mapping[str, Any] | Iterable[tuple[str, Any]] | Later = ()) -> None:
        if isinstance(values, Later):
            self._later = values
        else:  # `isinstance` would take longer than the copy, as `Mapping` is abstract
            self._values = dict(values._values if type(values) is Values else values)

    @cached_property
    def _values(self) -> dict[str, Any]:
        return Values(self._later.value)._values

    @property
    def exact(self) -> Mapping[str, Any]:
        return MappingProxyType(self._values)

    def mapped(self, function: Callable[[Any], Any]) -> Values:
        """The same names, with `function` applied to each value as it is kept."""
        return Values({name: function(value) for name, value in self._values.items()})

    def renamed(self, names: Mapping[str, str]) -> Values:
        """The same values, with each key that is in `names` replaced by its entry there."""
        return Values((names.get(name, name), value) for name, value in self._values.items())

    def __getitem__(self, name: Any) -> Any:
        # A variable or a symbol stands for its name.
        return public(self._values[getattr(name, "name", name)])

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __hash__(self) -> int:
        return hash(frozenset(self.items()))

    def __repr__(self) -> str:
        return repr(dict(self))


NO_VALUES = Values()


class _ScalarField:
    def __init__(self, default: Any) -> None:
        self._default = default
        self._last: tuple[Any, Any] = (None, None)

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, record: object, owner: type) -> Any:
        if record is not None:
            # The last conversion is kept, or a loop over `plan[i][j]` would take quadratic time.
            kept, last = stored(record, self._name), self._last
            if last[0] is not kept:
                last = self._last = kept, public(kept)
            return last[1]
        if self._default is MISSING:
            raise AttributeError(self._name)  # how a dataclass learns that there is no default
        return self._default

    def __set__(self, record: object, value: Any) -> None:
        vars(record)[self._name] = value


def scalar_field(default: Any = MISSING) -> Any:
    """A dataclass field that keeps an `fmpq` as it is and reads as SymPy."""
    return _ScalarField(default)


def stored(record: object, name: str) -> Any:
    """A field's value as it is stored: a rational stays an `fmpq`, not a SymPy object."""
    kept = vars(record)
    value = kept[name] if name in kept else getattr(record, name)
    return value.value if type(value) is Later else value


def changed(record: Record, **changes: Any) -> Record:
    """Like `dataclasses.replace`, but it converts no field to SymPy and does not call `__init__`.

    If the record's `RESET_BY` maps field a to field b, changing a resets b to its default.
    """
    state = vars(record).copy()
    fields = record.__dataclass_fields__  # type: ignore[attr-defined]
    if not state.keys() <= fields.keys():  # anything else is a cache of the old fields
        state = {name: value for name, value in state.items() if name in fields}
    for name, reset in getattr(record, "RESET_BY", {}).items():
        if name in changes:
            state.pop(reset, None)
    state.update(changes)
    result = object.__new__(type(record))
    object.__setattr__(result, "__dict__", state)
    return result
