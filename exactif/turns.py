"""Threads take turns at exactif's work. A turn is the time for which a thread holds the one lock.

z3's context, the working precision of mpmath and FLINT, SymPy's caches, matplotlib and the warnings
filters all belong to the whole process. So a public call holds one lock while it computes. That
costs no speed, since Python runs one thread at a time anyway. A long call lends the lock to waiting
threads at its checkpoints, and for as long as it waits for another process.
"""

from __future__ import annotations

import os
import sys
import time
from _thread import RLock, _local  # `threading` would add to the start-up
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType

_TURN_SECONDS = 0.05
_HANDOVER_SECONDS = 0.001
"""The pause after lending the lock. Without it, the lender would take the lock back at once."""
_LOCKING = {("importlib._bootstrap", "_find_and_load"), ("functools", "__get__")}
"""The functions, by module and name, that hold a lock of their own.

They are an import, and up to Python 3.11 `functools.cached_property`.
"""


class _Thread(_local):
    depth = 0
    """How many times this thread holds the lock."""
    must_keep = False
    since = 0.0


_lock = RLock()
_thread = _Thread()
_waiting: list[None] = []


@contextmanager
def turn(*, unbroken: bool = False) -> Iterator[None]:
    """Hold the lock for the enclosed work. It may be lent at checkpoints, unless `unbroken`."""
    depth, must_keep = _thread.depth, _thread.must_keep
    try:
        _hold(depth + 1)
        _thread.must_keep = must_keep or unbroken
        yield
    finally:
        _thread.must_keep = must_keep
        _hold(depth)


@contextmanager
def standing_aside() -> Iterator[None]:
    """Release the lock for the enclosed wait, unless this is inside an unbroken turn."""
    depth = _thread.depth
    try:
        _hold(depth if _thread.must_keep else 0)
        yield
    finally:
        _hold(depth)


def lend() -> None:
    """Let a waiting thread work, if this one has held the lock for over `_TURN_SECONDS`."""
    if _waiting and _thread.depth and time.monotonic() > _thread.since + _TURN_SECONDS:
        _thread.since = time.monotonic()
        if not _holds_another_lock():
            with standing_aside():
                time.sleep(_HANDOVER_SECONDS)


def _holds_another_lock() -> bool:
    """Whether this thread is inside a `_LOCKING` function, where lending could deadlock."""
    frame: FrameType | None = sys._getframe()
    while frame and (frame.f_globals.get("__name__"), frame.f_code.co_name) not in _LOCKING:
        frame = frame.f_back
    return frame is not None


def _hold(depth: int) -> None:
    """Set this thread's nesting depth, and acquire or release the lock to match.

    Ownership is read from the lock itself, so Ctrl-C between any two lines leaves nothing locked.
    """
    is_owned = _lock._is_owned()  # type: ignore[attr-defined]
    if is_owned and not depth:
        _lock.release()
    elif depth and not is_owned:
        _waiting.append(None)
        try:
            _lock.acquire()
        finally:
            _waiting.pop()
        _thread.since = time.monotonic()
    _thread.depth = depth


def _after_fork() -> None:
    """Make a new lock in a forked child, where the thread that held the old one may not exist."""
    global _lock
    _lock = RLock()
    _waiting.clear()
    _hold(_thread.depth)


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)
