"""Bounds the work of SymPy's open-ended algorithms, which have no time limit of their own."""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import TypeVar

from exactif import watch
from exactif.errors import ExactifError

Found = TypeVar("Found")

_MOST_EVENTS = 4_000_000
"""The budget, in calls and returns: a few seconds' worth, but the same on a slow machine."""
_BETWEEN_CHECKPOINTS = 50_000


class _Exhausted(BaseException):
    """The budget is spent. This is no `Exception`, since SymPy would catch that and carry on."""


def attempt(work: Callable[[], Found]) -> Found | None:
    """What the work returns; None if it takes too long, or SymPy fails at it."""
    events, due = 0, _BETWEEN_CHECKPOINTS

    def count(_frame: object, event: str, _argument: object) -> None:
        nonlocal events, due
        events += 1
        # At other events a generator may be closing, and Python would discard the exception.
        if events >= due and event == "c_call":
            due += _BETWEEN_CHECKPOINTS
            if events >= _MOST_EVENTS or watch.seconds_left() == 0:
                raise _Exhausted

    previous = sys.getprofile()
    sys.setprofile(count)
    try:
        return work()
    except ExactifError:
        raise
    except (_Exhausted, Exception):  # SymPy gives up by raising errors of every kind
        return None
    finally:
        sys.setprofile(previous if callable(previous) else None)
        watch.checkpoint()
