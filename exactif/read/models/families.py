"""The variables that `x_j` or `x1, ..., xn` or a vector `x` stands for, where no range says."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import filterfalse
from math import inf

from exactif.lazy import cached_property, regex
from exactif.read.text.tokens import DOTS, Token

_NUMBERED = regex(r"(\D+?)_?([0-9][0-9_]{0,17})")


class Families:
    """A model's numbered names, such as x1 and x2, by their stem.

    `uses` counts the names in the text. `made` gives the stem of each name that an index produced.
    """

    def __init__(self, uses: Counter[str], made: Mapping[str, str]) -> None:
        self._uses, self._made = uses, made

    @cached_property
    def _by_stem(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for name, family in self._made.items():
            found.setdefault(family, []).append(name)
        for name in filterfalse(self._made.__contains__, self._uses):
            found.setdefault(stem(name), []).append(name)
        return found

    def covered(self, lists: Sequence[Sequence[Token]]) -> Iterator[str]:
        """The model's names that these lists cover without writing them out."""
        return (name for listed in lists for name in self._members(listed))

    def _members(self, listed: Sequence[Token]) -> Iterator[str]:
        items = [x.text for x in listed if x.word not in (",", "and")]
        for position, name in enumerate(items):
            if name == DOTS:
                first, _, last = [*items[position - 1 : position + 2], ""][:3]
                yield from self._between(first, last)
            elif not index_letters(name):
                yield from self.of_vector(name)
            elif self._uses[name] == 1 or "_" in name:  # else a variable of its own, such as `km`
                yield from self._by_stem.get(name[0], ())

    def of_vector(self, name: str) -> list[str]:
        """The variables x1, x2 and so on for which `x` stands; none if `x` is used elsewhere."""
        return self._by_stem.get(name, []) if self._uses[name] == 1 else []

    def _between(self, first: str, last: str) -> Iterator[str]:
        low, high = _subscript(first), _subscript(last)
        for name in self._by_stem.get(stem(first), ()) if low else ():
            own = _subscript(name)
            if not (own + low).isdigit() or int(low) <= int(own) <= (
                int(high) if high.isdigit() else inf
            ):
                yield name


def stem(name: str) -> str:
    """The x of x1; empty if the name has no number."""
    match = _NUMBERED.fullmatch(name)
    return match[1] if match else ""


def _subscript(name: str) -> str:
    match = _NUMBERED.fullmatch(name)
    return match[2] if match else ""


def index_letters(name: str) -> str:
    """The letters in a name's subscript, if it is made of digits and the usual indices.

    >>> [index_letters(name) for name in ("x_j", "xij", "x_1j", "x1", "milk")]
    ['j', 'ij', 'j', '', '']
    """
    match = re.fullmatch(r"[^\W\d_](?:_([0-9i-nt_]{1,5})|([0-9]?[i-k]{1,3}[0-9]?|[mn]))", name)
    return re.sub("[0-9_]", "", match[1] or match[2]) if match else ""
