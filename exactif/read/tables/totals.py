"""A row or column named Total, which may be a margin of sums or a real source or destination."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import Any

from exactif.errors import Place, warn

_NAME = re.compile(r"(?:\w+ )?(?:(?:sub-?)?totals?|sums?|[Σ∑])(?: .*)?[:.]?", re.IGNORECASE)


def without_margins(
    names: Sequence[str], lines: Sequence[Sequence[Any]], role: str, place: Callable[[int], Place]
) -> list[int]:
    """The positions of the lines that are data. Every line with such a name gets a warning."""
    named = [k for k, name in enumerate(names) if _NAME.fullmatch(name)]
    kept = list(range(len(names)))
    for k in named:
        others = [line for j, line in enumerate(lines) if j not in named]
        if len(others) > 1 and all(map(_is_sum, lines[k], zip(*others, strict=True))):
            warn(f"{names[k]} holds the sums of the other {role}s, so it is left out", place(k))
            kept.remove(k)
        else:
            warn(f"{names[k]} is read as a {role}; delete it if it holds totals", place(k))
    return kept


def _is_sum(total: Any, parts: Sequence[Any]) -> bool:
    """Whether `total` is the sum of the parts. A forbidden route is None, and is passed over."""
    return bool(total == sum(x for x in parts if x is not None))
