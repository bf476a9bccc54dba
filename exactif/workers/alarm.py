"""Stops Python code that has no checkpoints, such as SymPy's. Only for exactif's own processes."""

from __future__ import annotations

import signal
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType

from exactif import watch

DELAY_SECONDS = 0.2
"""How long the alarm waits after the limit, so that a checkpoint can stop the work first."""
LONGEST_SECONDS = 10.0**6
"""The cap on any wait, since a longer one overflows some systems' timers."""

_REPEAT_SECONDS = 0.05
_FRAGILE = ("importlib._bootstrap", "z3.")
"""Modules in which the alarm neither raises nor counts its delay.

An import that is cut short leaves broken modules, and z3 keeps the time itself.
"""


@contextmanager
def time_limit(seconds: float) -> Iterator[None]:
    """`watch.time_limit`, plus a signal that raises `TimeLimitError` if no checkpoint does."""
    with watch.supervised(), watch.time_limit(seconds):
        ringing = _ringing_by_timer if hasattr(signal, "setitimer") else _ringing_from_a_thread
        yield from ringing(min(seconds, LONGEST_SECONDS) + _REPEAT_SECONDS)


def interrupt_once() -> None:
    """Let the next Ctrl-C raise, and ignore later ones: the parent may forward the same one."""

    def interrupt(_signal: int, _frame: FrameType | None) -> None:
        signal.signal(signal.SIGINT, lambda _signal, _frame: None)
        raise KeyboardInterrupt

    signal.signal(signal.SIGINT, interrupt)


class _Ring:
    """The alarm's signal handler. It runs every `_REPEAT_SECONDS` once the limit has passed."""

    def __init__(self) -> None:
        self._waited = 0.0

    def __call__(self, _signal: int, frame: FrameType | None) -> None:
        while frame:
            if frame.f_globals.get("__name__", "").startswith(_FRAGILE):
                return
            frame = frame.f_back
        self._waited += _REPEAT_SECONDS
        if self._waited > DELAY_SECONDS:
            watch.stop_if_unheeded()


def _ringing_by_timer(seconds: float) -> Iterator[None]:
    signal.signal(signal.SIGALRM, _Ring())
    signal.setitimer(signal.ITIMER_REAL, seconds, _REPEAT_SECONDS)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)


def _ringing_from_a_thread(seconds: float) -> Iterator[None]:
    """The alarm for Windows, which has no timer signal: a thread triggers the handler instead."""
    import _thread
    import threading

    def ring(wait: float) -> None:
        while not done.wait(wait):
            _thread.interrupt_main(signal.SIGTERM)
            wait = _REPEAT_SECONDS

    done = threading.Event()
    signal.signal(signal.SIGTERM, _Ring())
    threading.Thread(target=ring, args=(seconds,), daemon=True).start()
    try:
        yield
    finally:
        done.set()
