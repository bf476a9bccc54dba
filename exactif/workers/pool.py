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
    """The call or its result has no pickle, or this platform has no processes."""


class Pool:
    """Workers for any number of threads: each call takes an idle one, or starts another."""

    def __init__(self) -> None:
        self._idle: list[Child] = []
        self._busy: set[Child] = set()

    def reserve(self, count: int) -> None:
        """Start workers now, before the threads that would rule out a fork."""
        while _can_fork() and len(self._idle) < count:
            self._idle.append(_started())

    def call(self, function: Callable[..., Any], *arguments: Any, seconds: float) -> Any:
        """`function(*arguments)`, or its error, or `TimeLimitError` after so many seconds."""
        with suppress(CannotTravelError):
            return self.run(Call(function, arguments, {}, seconds, grace=0))
        with turns.turn(), watch.time_limit(seconds):
            return function(*arguments)

    def run(self, call: Call) -> Any:
        """The call's value or error. If it is stopped, its last interim answer stands in."""
        value, error, warned = self.reply(call)
        for message in warned:
            warn(message)
        if error:
            raise error
        return value

    def reply(self, call: Call, listener: Listener | None = None) -> Reply:
        """As `run`, with the error and the warnings returned. `listener` follows the work."""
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
    """The final reply; but in place of a stop, the last interim answer if there is one."""
    if outcome.final == b"":
        raise CannotTravelError("the call or its result has no pickle")
    reply = pickle.loads(outcome.final) if outcome.final else Reply(None, outcome.stop, [])
    if outcome.interim and type(reply.error) in watch.STOPS:
        answers, _, warned = pickle.loads(outcome.interim)
        return Reply(answers[type(reply.error)], None, warned)
    return reply


class _Pickler(pickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        """A function travels as its name, and a worker may know an older one by that name."""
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
    """A forked child must not hold its parent's pipes open."""
    while _WORKERS:
        _WORKERS.pop().disown()


_WORKERS: set[Child] = set()
SHARED = Pool()

atexit.register(lambda: list(map(_end, list(_WORKERS))))
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget_workers)
