"""Tokens for a model, in which an IF number in a common spelling is one token, not a dozen."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import cache
from operator import attrgetter

from exactif.lazy import regex
from exactif.read.text import latex
from exactif.read.text.parser import ReadyToken
from exactif.read.text.syntax import Held
from exactif.read.text.tokens import Source, Token, tokenize

_START = attrgetter("start")
_VALUES = r"[-0-9./,; ]{5,200}"
_NUMBER = rf"\({_VALUES}\)(?:\({_VALUES}\))?|<[(\[][-0-9./,; ()\[\]]{{5,400}}>"
_NAME = r"[ *]*(?![lL][rR]\b)[^\W\d_]"
_WHOLE_OPERAND = regex(
    rf"""
      "[^"\n]*" | “[^”\n]*” | [\#%].*
    | (?:[-+:]|^)[ ]*(?P<coefficient>{_NUMBER})(?={_NAME})
    | [=≤≥][ ]*(?P<side>{_NUMBER})(?=[ ]*(?:[\n{latex.ROW_END}](?!\s*[(\[<])|\Z)|{_NAME})
    """,
    re.VERBOSE | re.MULTILINE,
)
"""Where a bracket is no call's, no part of a longer number and has no mark that could change it."""
_DOTS_IN_A_SUM = regex(r"\.(?<![0-9]\.)\s*[-+]")
_ASCII_DOTS = str.maketrans({"…": "...", "⋯": "...", "·": "...", "−": "-"})


def model_tokens(source: Source) -> Iterable[Token]:
    """The model's tokens, with each common IF number as one.

    As `tokenize` gives them. Whatever needs an error or a warning is left to the parser.
    """
    plain = latex.plain(source.text)
    has_numbers = "(" in plain or "<[" in plain
    # The terms beside dots are compared token by token, so their numbers must be read alike.
    if not has_numbers or _DOTS_IN_A_SUM.search(plain.translate(_ASCII_DOTS)):
        return list(tokenize(source, plain))
    from exactif.read.expressions.common_numbers import QuickReader

    read = cache(QuickReader(lenient=False).if_number)
    ready: list[Token] = []

    def set_aside(match: re.Match[str]) -> str:
        group = match.lastgroup
        if not group or (number := read(text := match[group])) is None:
            return match[0]
        start, end = match.span(group)
        ready.append(ReadyToken(text.replace(" ", ""), end, Held.of(number, start)))
        return match[0][: -len(text)] + " " * len(text)

    rest = _WHOLE_OPERAND.sub(set_aside, plain)
    # Sorting merges the two runs, which are in order, many times as fast as a loop would.
    return sorted([*ready, *tokenize(source, rest)], key=_START)
