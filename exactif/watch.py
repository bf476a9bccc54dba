"""Time limits, progress and interim answers for long computations.

Whoever starts the work sets the limit or a listener around it, so nothing is passed down through
every call. Work is stopped in three ways, each for when the one before has not come in time:

1. A solver calls `checkpoint` once per pivot or node, which raises once the time is up.
2. `workers/alarm.py` raises the same error in the middle of any Python code, such as SymPy's.
3. Another process ends this one, which stops even one long call of FLINT or z3. The answer is then
   the last one that was given to `keep`.
"""

from __future__ import annotations

import time
from collections.abc import Callable
from contextlib import AbstractContextManager
from contextvars import ContextVar
from typing import Any, Generic, TypeVar

from exactif import turns
from exactif.errors import InputError, UndecidedError

Kept = TypeVar("Kept")
Interim = Callable[[BaseException], Any]
"""Takes the exception that stopped the work (one of `STOPS`), and returns the answer to give."""
Keeper = Callable[[Interim], None]

GRACE_SECONDS = 1.5
"""How long work may take to answer, after its limit or Ctrl-C, before its process is ended."""


class TimeLimitError(UndecidedError):
    """The time limit was reached."""

    def __init__(self, message: str = "the time limit was reached") -> None:
        super().__init__(message)


STOPS = (TimeLimitError, KeyboardInterrupt)
"""What a solver catches in order to return what it knows so far."""


class _Limit:
    def __init__(self, deadline: float) -> None:
        self.deadline = deadline
        self.was_raised = False


_limit: ContextVar[_Limit | None] = ContextVar("limit", default=None)
_listener: ContextVar[Callable[[str], None] | None] = ContextVar("listener", default=None)
_keeper: ContextVar[Keeper | None] = ContextVar("keeper", default=None)
_is_supervised: ContextVar[bool] = ContextVar("is_supervised", default=False)


class _Setting(Generic[Kept]):
    """The context manager of `setting`. A class is three times as fast as `@contextmanager`."""

    def __init__(self, variable: ContextVar[Kept], value: Kept) -> None:
        self._variable, self._value = variable, value

    def __enter__(self) -> None:
        self._token = self._variable.set(self._value)

    def __exit__(self, *_: object) -> None:
        self._variable.reset(self._token)


def setting(variable: ContextVar[Kept], value: Kept) -> AbstractContextManager[None]:
    """Give a context variable a value for the enclosed work."""
    return _Setting(variable, value)


def stop_reason(stop: BaseException) -> str:
    return "interrupted" if isinstance(stop, KeyboardInterrupt) else str(stop)


def time_limit(seconds: float | None) -> AbstractContextManager[None]:
    """Limit the enclosed work. An inner limit never extends an outer one."""
    limit = _limit.get()
    if seconds is not None:
        if isinstance(seconds, str) or not seconds >= 0:
            raise InputError(f"a time limit is a number of seconds, 0 or more, not {seconds!r}")
        deadline = time.monotonic() + float(seconds)
        if limit is None or deadline < limit.deadline:
            limit = _Limit(deadline)
    return setting(_limit, limit)


def overtime() -> AbstractContextManager[None]:
    """Lift the time limit while an answer is written up. `GRACE_SECONDS` still applies."""
    return setting(_limit, None)


def seconds_left() -> float | None:
    """The time that remains, for a library that keeps its own clock; None without a limit."""
    limit = _limit.get()
    return None if limit is None else max(0.0, limit.deadline - time.monotonic())


def checkpoint(progress: str = "", reserve: float = 0) -> None:
    """Report progress, let other threads work, and raise `TimeLimitError` once the time is up.

    `reserve` is the seconds that writing up the answer will need, and so how much earlier to stop.
    """
    if progress and (listener := _listener.get()):
        listener(progress)
    turns.lend()
    if (limit := _limit.get()) and time.monotonic() + reserve >= limit.deadline:
        limit.was_raised = True
        raise TimeLimitError


def stop_if_unheeded() -> None:
    """Raise `TimeLimitError` if the time is up, unless it was raised for this limit already."""
    if (limit := _limit.get()) and not limit.was_raised and seconds_left() == 0:
        limit.was_raised = True
        raise TimeLimitError


def reporting_progress(listener: Callable[[str], None]) -> AbstractContextManager[None]:
    return setting(_listener, listener)


def supervised() -> AbstractContextManager[None]:
    """Declare that another process will end this one if it overruns its time limit."""
    return setting(_is_supervised, True)


def is_supervised() -> bool:
    return _is_supervised.get()


def keep(interim: Interim) -> None:
    """Leave an answer with the supervising process, before work that may have to be ended.

    Without a supervisor, `interim` is never called.
    """
    if keeper := _keeper.get():
        with overtime(), keeping(None):
            keeper(interim)


def keeping(keeper: Keeper | None) -> AbstractContextManager[None]:
    """Send the enclosed work's interim answers to `keeper`, or with None, nowhere."""
    return setting(_keeper, keeper)


def completing(complete: Callable[[Any], Any]) -> AbstractContextManager[None]:
    """Pass the enclosed work's interim answers through `complete`, as its final one will be."""
    outer = _keeper.get()
    return keeping(outer and (lambda interim: outer(lambda stop: complete(interim(stop)))))
