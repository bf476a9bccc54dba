"""Stops a long search early enough for its pieces or regions to be written within the limit."""

from __future__ import annotations

import time
from collections.abc import Callable
from typing import Any

from exactif import watch

_SAMPLED = 8
"""One piece or region in this many is converted, to time the conversion."""
_WITH_RENDERING = 3
"""Rendering a piece takes up to twice as long again as converting it to SymPy."""
_SPARE_SECONDS = watch.GRACE_SECONDS / 3
"""This many seconds of the writing may come after the time limit."""


class Pace:
    """Times `convert` on a sample of the parts, to foresee how long all of them will take."""

    def __init__(self, convert: Callable[[Any], object]) -> None:
        self.count = 0
        self._convert = convert
        self._samples: list[float] = []

    def add(self, part: Any) -> None:
        self.count += 1
        if watch.seconds_left() is None:
            return
        if self.count % _SAMPLED == 1:
            start = time.monotonic()
            self._convert(part)
            self._samples.append(time.monotonic() - start)
        if samples := self._samples[1:]:  # the first includes imports
            needed = _WITH_RENDERING * self.count * sum(samples) / len(samples)
            watch.checkpoint(reserve=max(0, needed - _SPARE_SECONDS))
