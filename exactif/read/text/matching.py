"""A paper's own notation: which brackets have the form of a `number` pattern."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

from exactif.errors import Place
from exactif.read.text.tokens import CLOSERS, Kind, Source, Token, is_tag, mark

_SEPARATORS = frozenset(",;:")
_ENDS_OF_A_VALUE = frozenset((*_SEPARATORS, *CLOSERS.values(), "<", "=", "<=", ">=", "!="))


class Slot(NamedTuple):
    """A name in a pattern. Any crisp value may stand there."""

    name: str


class Match(NamedTuple):
    pattern: Pattern
    slots: list[tuple[str, int, int]]
    """Each name, with the positions of the first token of its value and of the one after it."""
    end: int


@dataclass(eq=False)
class Pattern:
    """One line `number PATTERN = VALUE`."""

    text: str
    """The pattern, as the user wrote it."""
    definition: str
    """The pattern with its value."""
    form: Sequence[Slot | str]
    """Its names and, as from `mark`, all else in it."""
    value: Sequence[Token]
    source: Source
    place: Place
    is_used: bool = False

    def match(self, tokens: Sequence[Token], position: int) -> Match | None:
        """The match that starts at `position`, if any. `tokens` must end with the END token."""
        slots = []
        for part, following in zip(self.form, (*self.form[1:], ""), strict=True):
            if isinstance(part, Slot):
                end = _end_of_value(tokens, position, following)
                if end == position or ("/" in self.form and not _is_simple(tokens[position:end])):
                    return None
                slots.append((part.name, position, end))
                position = end
            elif mark(tokens[position]) == part:
                position += 1
            else:
                return None
        return None if is_tag(tokens[position]) else Match(self, slots, position)


def _end_of_value(tokens: Sequence[Token], start: int, following: Slot | str) -> int:
    """Where the crisp value that begins here ends. If a fuzzy number begins here, `start`."""
    depth, is_bracket = 0, tokens[start].word in CLOSERS
    for position in count(start):
        token = tokens[position]
        if token.kind is Kind.END or (depth and is_bracket and token.word in _SEPARATORS):
            break
        if not depth and (token.word in _ENDS_OF_A_VALUE or token.word == following):
            return position
        depth += (token.word in ("(", "[", "{", "⟨")) - (token.word in (")", "]", "}", "⟩"))
    return start


def _is_simple(tokens: Sequence[Token]) -> bool:
    """Whether the tokens are one signed number or name.

    More between slashes would be arithmetic.
    """
    return len(tokens) == 1 + (tokens[0].word == "-")
