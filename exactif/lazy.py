"""Imports and attributes that wait until they are needed, which keeps the start-up short."""

from __future__ import annotations

import dataclasses
import re
import sys
from collections.abc import Callable
from functools import partial
from importlib import import_module
from operator import attrgetter
from reprlib import recursive_repr
from types import ModuleType
from typing import TYPE_CHECKING, Any

from exactif.errors import InputError
from exactif.turns import turn


@turn()  # two threads that enter SymPy's imports at different modules can break them
def resolve(reference: str) -> Any:
    """The object that `"package.module:name"` refers to."""
    module, _, name = reference.partition(":")
    return getattr(import_module(module), name)


def extra(module: str, name: str, purpose: str) -> ModuleType:
    """A module from the optional extra `name`, or an error with the command that installs it."""
    try:
        return import_module(module)
    except ImportError:
        package = module.partition(".")[0]
        raise InputError(
            f"{purpose} needs {package}, from exactif's '{name}' extra: pip install {package}"
        ) from None


def sympy_loaded() -> bool:
    """Whether SymPy is imported. If not, no value is a SymPy object, so type tests can skip it."""
    return "sympy" in sys.modules


def _to_rational(value: Any) -> Any:
    return sympy.Rational.from_coprime_ints(int(value.p), int(value.q))


class _DeferredSympy:
    """Stands in for the `sympy` module, and imports it when an attribute is first used."""

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        from flint import fmpq

        module = import_module("sympy")
        # SymPy knows fmpq only when FLINT is its ground type; otherwise it would take a float.
        import_module("sympy.core.sympify").converter[fmpq] = _to_rational
        vars(self).update(vars(module))
        return getattr(module, name)


class _CachedProperty:
    """`functools.cached_property`, without the lock that it has in Python 3.10 and 3.11.

    That lock can deadlock with the one in `turns.py`: two threads may each hold one of them and
    wait for the other.
    """

    def __init__(self, work: Callable[[Any], Any]) -> None:
        self._work, self.__doc__ = work, work.__doc__

    def __get__(self, record: object, owner: type) -> Any:
        if record is None:
            return self
        return vars(record).setdefault(self._work.__name__, self._work(record))


class _DeferredRegex:
    """Like `re.compile`, but the pattern is compiled only when it is first used.

    Most patterns are for notation that a given file does not have. Call this object's methods: the
    functions of `re` do not accept it.
    """

    def __init__(self, pattern: str, flags: int = 0) -> None:
        self.pattern, self._flags = pattern, flags

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return vars(self).setdefault(name, getattr(re.compile(self.pattern, self._flags), name))


def _dataclass(cls: Any = None, /, *, eq: bool = True, repr: bool = True, **options: bool) -> Any:
    """`dataclasses.dataclass` in half the time, for the modules that every command imports.

    The standard one compiles `__repr__`, `__eq__` and `__hash__` from text for each class.
    """
    if cls is None:
        return partial(_dataclass, eq=eq, repr=repr, **options)
    own = {name for name, value in vars(cls).items() if value is not None}
    cls.__doc__ = cls.__doc__ or cls.__name__  # or one would be made from its signature, slowly
    cls = dataclasses.dataclass(cls, eq=False, repr=False, **options)
    fields = dataclasses.fields(cls)
    shown = [x.name for x in fields if x.repr]
    compared = _reader([x.name for x in fields if x.compare])
    hashed = _reader([x.name for x in fields if (x.compare if x.hash is None else x.hash)])

    def __repr__(self: Any) -> str:
        parts = ", ".join(f"{name}={getattr(self, name)!r}" for name in shown)
        return f"{type(self).__qualname__}({parts})"

    def __eq__(self: Any, other: Any) -> Any:
        return compared(self) == compared(other) if type(other) is type(self) else NotImplemented

    def __hash__(self: Any) -> int:
        return hash(hashed(self))

    methods: dict[str, Any] = {"__repr__": recursive_repr()(__repr__)} if repr else {}
    if eq:
        methods |= {"__eq__": __eq__, "__hash__": __hash__ if options.get("frozen") else None}
    for name in methods.keys() - own:
        setattr(cls, name, methods[name])
    return cls


def _reader(names: list[str]) -> Callable[[Any], tuple[Any, ...]]:
    """An `attrgetter` that returns a tuple, even for fewer than two names."""
    if len(names) > 1:
        return attrgetter(*names)
    return lambda record: tuple(getattr(record, name) for name in names)


if TYPE_CHECKING:
    from dataclasses import dataclass as dataclass
    from functools import cached_property as cached_property

    import sympy as sympy

    regex = re.compile
else:
    cached_property = _CachedProperty
    dataclass = _dataclass
    regex = _DeferredRegex
    sympy = _DeferredSympy()
