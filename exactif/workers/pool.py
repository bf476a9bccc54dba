"""Runs a call in another process, which is the only way to stop FLINT or z3 for certain.

A worker serves one call after another, so its imports and caches are kept. It is replaced once it
overruns or dies.
"""

from __future__ import annotations

import atexit
import io
import os
import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
from types import FunctionType
from typing import Any

from exactif import turns, watch
from exactif.errors import InternalError, warn
from exactif.workers.alarm import LONGEST_SECONDS
from exactif.workers.child import FINAL, Child, ChildDiedError, Listener, Outcome
from exactif.workers.process import Call, Reply, serve


class CannotTravelError(InternalError):
    """The call or its result cannot be pickled, or no worker process can be started."""


class Pool:
    """Workers for any number of threads: each call takes an idle one, or starts another."""

    def __init__(self) -> None:
        self._idle: list[Child] = []
        self._busy: set[Child] = set()

    def reserve(self, count: int) -> None:
        """Fork `count` idle workers ahead of use, since forking is unsafe once threads run."""
        while _can_fork() and len(self._idle) < count:
            self._idle.append(_started())

    def call(self, function: Callable[..., Any], *arguments: Any, seconds: float) -> Any:
        """`function(*arguments)`, or its error, or `TimeLimitError` after so many seconds."""
        with suppress(CannotTravelError):
            return self.run(Call(function, arguments, {}, seconds, grace=0))
        with turns.turn(), watch.time_limit(seconds):
            return function(*arguments)

    def run(self, call: Call) -> Any:
        """Return the call's value or raise its error. If stopped, give its last interim answer."""
        value, error, warned = self.reply(call)
        for message in warned:
            warn(message)
        if error:
            raise error
        return value

    def reply(self, call: Call, listener: Listener | None = None) -> Reply:
        """As `run`, but errors and warnings come in the `Reply`. `listener` gets progress."""
        with watch.time_limit(call.seconds):  # which checks the number, and heeds an outer limit
            call = call._replace(seconds=min(watch.seconds_left() or 0, LONGEST_SECONDS))
        request = _pickled((call, _folder(), listener is not None))
        try:
            worker = self._take()
        except (OSError, NotImplementedError) as refusal:
            raise CannotTravelError(str(refusal)) from None
        self._busy.add(worker)
        is_reusable = False
        try:
            with turns.standing_aside():
                worker.link.send(FINAL, request)
                outcome = worker.outcome(call.grace, listener)
            is_reusable = not outcome.is_late  # a stop may have left a cache half changed
        except (EOFError, OSError):
            raise ChildDiedError(worker.end()) from None
        finally:
            self._busy.discard(worker)
            (self._idle.append if is_reusable else _end)(worker)
        return _reply(outcome)

    def close(self) -> None:
        for worker in list(self._busy):
            worker.kill()  # the thread that waits for it does the rest
        while self._idle:
            _end(self._idle.pop())

    def _take(self) -> Child:
        while True:
            try:
                worker = self._idle.pop()
            except IndexError:
                return _started()
            if worker in _WORKERS and not worker.link.is_readable(0):  # only a dead one is readable
                return worker
            _end(worker)


@turns.turn()  # loading a pickle imports and computes
def _reply(outcome: Outcome) -> Reply:
    """The worker's final reply; or its last interim answer, if it was stopped and left one."""
    if outcome.final == b"":
        raise CannotTravelError("the call or its result has no pickle")
    reply = pickle.loads(outcome.final) if outcome.final else Reply(None, outcome.stop, [])
    if outcome.interim and type(reply.error) in watch.STOPS:
        answers, _, warned = pickle.loads(outcome.interim)
        return Reply(answers[type(reply.error)], None, warned)
    return reply


class _Pickler(pickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        """Refuse functions and classes of `__main__`.

        They are pickled by name, and a worker may have an older definition under that name.
        """
        if isinstance(value, (FunctionType, type)) and value.__module__ == "__main__":
            raise pickle.PicklingError(f"{value.__name__} is defined by the main program")
        return NotImplemented


def _pickled(value: object) -> bytes:
    try:
        _Pickler(content := io.BytesIO()).dump(value)
    except Exception as error:  # pickle raises whatever the objects do
        raise CannotTravelError(str(error)) from None
    return content.getvalue()


def _can_fork() -> bool:
    """Whether forking is safe: on Linux, with one thread, counting those of compiled libraries."""
    with suppress(OSError):
        return sys.platform == "linux" and len(os.listdir("/proc/self/task")) == 1
    return False


def _folder() -> str:
    with suppress(OSError):  # it may have been removed
        return os.getcwd()
    return os.sep


def _started() -> Child:
    _WORKERS.add(worker := Child(serve, may_fork=_can_fork()))
    return worker


def _end(worker: Child) -> None:
    if worker in _WORKERS:
        _WORKERS.discard(worker)
        worker.end()


def _forget_workers() -> None:
    """In a forked child, close the pipes to the parent's workers, which it must not hold open."""
    while _WORKERS:
        _WORKERS.pop().disown()


_WORKERS: set[Child] = set()
SHARED = Pool()

atexit.register(lambda: list(map(_end, list(_WORKERS))))
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget_workers)
