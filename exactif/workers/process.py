"""A worker process: it answers calls until its input ends. `pool.py` is the caller's side."""

from __future__ import annotations

import faulthandler
import os
import pickle
import signal
import sys
import time
import traceback
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, nullcontext, suppress
from contextvars import Context
from typing import Any, NamedTuple, NoReturn

from exactif import watch
from exactif.errors import ExactifError, ExactifWarning, InternalError
from exactif.workers import alarm
from exactif.workers.child import FINAL, INTERIM, LIMIT, PROGRESS, PROGRESS_SECONDS, Link

_ORPHAN_SECONDS = 2.0


class Call(NamedTuple):
    function: Callable[..., Any]
    arguments: tuple[Any, ...]
    keywords: Mapping[str, Any]
    seconds: float
    grace: float = watch.GRACE_SECONDS
    """The seconds that the caller waits beyond the limit, for the work's partial answer."""


class Reply(NamedTuple):
    """A call's value or error, and its warnings.

    In an interim reply, `value` maps each class in `watch.STOPS` to the answer to give after it.
    """

    value: Any
    error: BaseException | None
    warned: list[str]


def serve(caller: Link) -> NoReturn:
    try:
        _detach()
        while True:
            Context().run(_answer, caller.receive()[1], caller)
    finally:
        os._exit(0)


def _detach() -> None:
    """Ignore Ctrl-C, read no standard input, and print only to standard error."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    with suppress(OSError):  # the caller may have no standard error, as under pythonw
        os.dup2(2, 1)
        sys.stdout = sys.stderr = os.fdopen(2, "w", 1, errors="backslashreplace", closefd=False)
    if hasattr(sys, "set_int_max_str_digits"):
        sys.set_int_max_str_digits(0)


def _answer(request: bytes, caller: Link) -> None:
    """Run one pickled call and send the reply. Its time limit starts once it is unpickled.

    The reply is empty if the call cannot be unpickled, or its result cannot be pickled.
    """

    def reply(kind: bytes, value: Any, error: BaseException | None = None) -> None:
        warned = [str(each.message) for each in caught if each.category is ExactifWarning]
        try:
            content = pickle.dumps(Reply(value, error, list(dict.fromkeys(warned))))
        except Exception:  # pickle raises whatever the objects do
            content = b""
        caller.send(kind, content)

    try:
        call, folder, is_followed = pickle.loads(request)
        os.chdir(folder)
    except Exception:
        return caller.send(FINAL)
    caller.send(LIMIT, str(call.seconds).encode())
    keeper = watch.keeping(
        lambda made: reply(INTERIM, {stop: made(stop()) for stop in watch.STOPS})
    )
    reporting = watch.reporting_progress(_reporter(caller)) if is_followed else nullcontext()
    with warnings.catch_warnings(record=True) as caught, keeper, reporting:
        warnings.simplefilter("always")
        value, error = None, None
        try:
            with _stoppable(call):
                value = call.function(*call.arguments, **call.keywords)
        except (ExactifError, KeyboardInterrupt) as raised:
            error = raised
        except Exception as raised:
            error = InternalError(traceback.format_exception_only(raised)[-1].strip())
        return reply(FINAL, value, error)


def _reporter(caller: Link) -> Callable[[str], None]:
    """A listener that sends progress to the caller, at most once in `PROGRESS_SECONDS`."""
    due = time.monotonic() + PROGRESS_SECONDS

    def report(progress: str) -> None:
        nonlocal due
        if (now := time.monotonic()) >= due:
            due = now + PROGRESS_SECONDS
            caller.send(PROGRESS, progress[:200].encode())  # one write, which no stop can cut

    return report


@contextmanager
def _stoppable(call: Call) -> Iterator[None]:
    """Apply the call's time limit and Ctrl-C handling to the enclosed work.

    Only on Linux is a worker sure to end with its caller, so elsewhere a timer also ends it.
    """
    if sys.platform != "linux":
        seconds = call.seconds + call.grace + _ORPHAN_SECONDS
        faulthandler.dump_traceback_later(seconds, exit=True, file=2)
    try:
        if call.grace:
            alarm.interrupt_once()
            with alarm.time_limit(call.seconds):
                yield
        else:  # the work's own limit is a little earlier, so that it can say how far it got
            with watch.supervised(), watch.time_limit(call.seconds - min(0.5, call.seconds / 10)):
                yield
    finally:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        if sys.platform != "linux":
            faulthandler.cancel_dump_traceback_later()
