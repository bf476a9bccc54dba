"""Keeps a finished answer when a time limit or Ctrl-C stops later work, such as its steps."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

from exactif import watch
from exactif.exact.values import changed

Found = TypeVar("Found")


def lacking(result: Any, missing: str, stop: BaseException) -> Any:
    """The result with a note of what is `missing`, such as "the steps", and why."""
    note = f"This lacks {missing}: {watch.stop_reason(stop)}."
    result = changed(result, notes=(*result.notes, note))
    return changed(result, stopped=True) if hasattr(result, "stopped") else result


def extended(result: Found, addition: str, extend: Callable[[Found], Found]) -> Found:
    """`extend(result)`; or if that is stopped, the result with a note that it lacks `addition`."""
    interim = partial(lacking, result, addition)
    try:
        watch.keep(interim)
        return extend(result)
    except watch.STOPS as stop:
        return interim(stop)


def followed_by(result: Found, addition: str, act: Callable[..., object], *arguments: Any) -> Found:
    """Call `act(result, *arguments)` and return the result; if stopped, with `extended`'s note."""
    return extended(result, addition, lambda same: (act(same, *arguments), same)[1])
