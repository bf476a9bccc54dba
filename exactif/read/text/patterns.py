"""A paper's own notation: which brackets have the form of a `number` pattern, and their values."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import AbstractContextManager, suppress
from contextvars import ContextVar
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

from exactif import watch
from exactif.errors import InputError, Place
from exactif.exact.rationals import rational
from exactif.read.text.syntax import Call, Group, Name, Node, Operation, Prefix
from exactif.read.text.tokens import CLOSERS, Kind, Source, Token

_SAME_MARKS = {"⟨": "<", "⟩": ">", ":": ";"}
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
        """`tokens` ends with the END token, which matches nothing."""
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


ACTIVE: ContextVar[tuple[Pattern, ...]] = ContextVar("patterns", default=())
"""The patterns by which text is being read."""


def suspended() -> AbstractContextManager[None]:
    """For text that holds brackets but no numbers, such as an index's definition."""
    return watch.setting(ACTIVE, ())


def mark(token: Token) -> str:
    """One spelling for each bracket, separator and tag."""
    if token.kind is Kind.NUMBER:
        with suppress(InputError):  # over a limit, which is said where its value is needed
            return str(rational(token.text))
    if token.kind is Kind.NAME:
        return "_" + token.word.lstrip("_").replace("-", "")
    return _SAME_MARKS.get(token.word, token.word)


def is_tag(token: Token) -> bool:
    """Whether the token, after a bracket, says what kind of number that is."""
    return token.word[:1] == "_" or token.word == "lr"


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
    """Between slashes only a signed number or name can stand: more would be arithmetic."""
    return len(tokens) == 1 + (tokens[0].word == "-")


def filled(node: Node, values: Mapping[str, Node], start: int) -> Node:
    """A pattern's value with trees for its names. Its own parts stand where the bracket does."""

    def each(nodes: Sequence[Node]) -> tuple[Node, ...]:
        return tuple(filled(part, values, start) for part in nodes)

    match node:
        case Name(name=name) if name in values:
            return values[name]
        case Operation():
            return node._replace(start=start, operands=each(node.operands))
        case Prefix():
            return node._replace(start=start, operand=filled(node.operand, values, start))
        case Call():
            return node._replace(start=start, arguments=each(node.arguments))
        case Group():
            return node._replace(start=start, segments=tuple(map(each, node.segments)))
    return node._replace(start=start)


def how_to_define(bracket: Node, tag: str = "") -> str:
    """The advice that ends the refusal of an unknown bracket.

    >>> from exactif.read.text.syntax import Number
    >>> print(how_to_define(Group(0, ((Number(1, "5"),), (Number(3, "1"),)), "<"), "_T"))
    to say what the paper means by it, write the line 'number <a; b>_{T} = VALUE' in the model, \
or give it as --number, where VALUE is a number or a crisp score in those names
    """
    names = (x + str(n or "") for n in count() for x in "abcdefghijklmnopqrstuvwxyz")

    def form(node: Node) -> str:
        if not isinstance(node, Group):
            return next(names)
        if not node.opener:
            return "".join(map(form, node.segments[0]))
        inside = "; ".join(", ".join(map(form, segment)) for segment in node.segments)
        opener = _SAME_MARKS.get(node.opener, node.opener)
        return opener + inside + CLOSERS[opener]

    written = form(bracket) if isinstance(bracket, Group) else "(a)"
    written += f"_{{{tag.lstrip('_')}}}" if tag else ""
    return (
        f"to say what the paper means by it, write the line 'number {written} = VALUE' in the "
        "model, or give it as --number, where VALUE is a number or a crisp score in those names"
    )
