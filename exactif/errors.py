"""The errors a user can meet. "Invalid", "unknown" and "could not compute" stay apart."""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass


@dataclass(frozen=True)
class Place:
    """Where something stands in the input. Lines and columns count from 1."""

    source: str = ""
    line: int | None = None
    column: int | None = None

    def __str__(self) -> str:
        parts = [self.source] if self.source else []
        if self.line is not None:
            parts.append(f"line {self.line}")
        if self.column is not None:
            parts.append(f"column {self.column}")
        return ", ".join(parts)


class ExactifError(Exception):
    """The base of every error that exactif raises on purpose."""


class InputError(ExactifError, ValueError):
    """The input breaks the `rule`, at `place` if that is known. The command exits with 2."""

    def __init__(self, rule: str, place: Place | None = None) -> None:
        super().__init__(rule, place)
        self.rule = rule
        self.place = place

    def __str__(self) -> str:
        where = str(self.place or "")
        return f"{where}: {self.rule}" if where else self.rule

    def at(self, place: Place | None) -> InputError:
        """This error, with `place` filled in unless it has one."""
        return self if self.place else type(self)(self.rule, place)


class UndecidedError(ExactifError):
    """The input is valid, but the question could not be settled. The command exits with 3."""


class InternalError(ExactifError):
    """An answer failed exactif's own check and was withheld. This is a fault in exactif."""


class ExactifWarning(UserWarning):
    """Something doubtful in the input that does not stop the work."""


_reading_at: ContextVar[Place | None] = ContextVar("reading_at", default=None)
_is_muted: ContextVar[bool] = ContextVar("is_muted", default=False)


def warn(message: str, place: Place | None = None) -> None:
    where = place or _reading_at.get()
    if not _is_muted.get():
        warnings.warn(f"{where}: {message}" if where else message, ExactifWarning, stacklevel=3)


@contextmanager
def without_warnings() -> Iterator[None]:
    """Mutes `warn` in this thread alone, which `warnings.catch_warnings` cannot do."""
    token = _is_muted.set(True)
    try:
        yield
    finally:
        _is_muted.reset(token)


@contextmanager
def reading_at(place: Place) -> Iterator[Place]:
    """Attach `place` to errors and warnings of the enclosed work that have no place yet."""
    token = _reading_at.set(place)
    try:
        yield place
    except InputError as error:
        raise error.at(place) from None
    finally:
        _reading_at.reset(token)
