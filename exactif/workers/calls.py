"""What every public call that computes has in common: safety in threads, and a limit that holds."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from contextvars import ContextVar
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from exactif import watch
from exactif.turns import turn

Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned")

_is_nested: ContextVar[bool] = ContextVar("is_nested", default=False)


def public_call(function: Callable[Arguments, Returned]) -> Callable[Arguments, Returned]:
    """Decorate a call to hold the lock of `turns.py`. Nested calls leave no interim answers."""

    @wraps(function)
    def call(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Returned:
        with turn(), watch.keeping(None) if _is_nested.get() else watch.setting(_is_nested, True):
            return function(*arguments, **keywords)

    return call


def limited_call(function: Callable[Arguments, Returned]) -> Callable[Arguments, Returned]:
    """Like `public_call`, and the whole call is limited by its keyword `time_limit`.

    The decorated function only declares that keyword. The wrapper removes and enforces it.
    """
    in_turn = public_call(function)

    @wraps(function)
    def call(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Returned:
        seconds: Any = keywords.pop("time_limit", None)
        if seconds is None:
            return in_turn(*arguments, **keywords)
        return within(seconds, call, *arguments, **keywords)

    return call


def within(
    seconds: float | None, function: Callable[..., Returned], /, *arguments: Any, **keywords: Any
) -> Returned:
    """The function's result, or at the time limit its interim answer, or else `TimeLimitError`.

    It runs in a worker process, unless this one is supervised already. A call that cannot be sent
    there, such as one with a `lambda` for an argument, runs here and stops only at checkpoints.
    """
    reads_standard_input = any(isinstance(each, str) and each == "-" for each in arguments)
    if seconds is not None and not (watch.is_supervised() or reads_standard_input):
        from exactif.workers import pool, process

        with suppress(pool.CannotTravelError):
            return pool.SHARED.run(process.Call(function, arguments, keywords, seconds))
    with watch.time_limit(seconds):
        return function(*arguments, **keywords)
