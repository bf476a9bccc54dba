"""The `number` patterns in force: a paper's own notation, which every reader of text follows."""

from __future__ import annotations

from contextlib import AbstractContextManager
from contextvars import ContextVar
from typing import TYPE_CHECKING

from exactif import watch

if TYPE_CHECKING:
    from exactif.read.text.matching import Pattern

ACTIVE: ContextVar[tuple[Pattern, ...]] = ContextVar("patterns", default=())
"""The patterns by which text is being read."""


def suspended() -> AbstractContextManager[None]:
    """Switch off the `number` patterns, for text with brackets but no numbers, as of an index."""
    return watch.setting(ACTIVE, ())
