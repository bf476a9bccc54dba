"""Subscripts in Unicode's lowered letters, as in `∑ⱼ aᵢⱼxⱼ`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise

from exactif.lazy import regex
from exactif.read.models.families import stem
from exactif.read.models.lines import (
    LOWERED_LETTERS,
    SIGNS_OF_INDICES,
    USUAL_INDICES,
    Keyword,
    Statement,
    words_in,
)
from exactif.read.text.indexed import BIG_OPERATORS
from exactif.read.text.tokens import Kind, Token, plain_name

_SIGNS_OF_A_RANGE = ("=", "in", "<=", "<")
_PLAIN = str.maketrans(LOWERED_LETTERS, "ijklmnt")
_SUBSCRIPTS = rf"(?!ₘᵢₙ)[0-9{LOWERED_LETTERS}]{{1,3}}"
_FACTOR = regex(rf"([^\W\d_{LOWERED_LETTERS}]?)({_SUBSCRIPTS})")
_FACTORS = regex(rf"(?:{_SUBSCRIPTS})?(?:[^\W\d_{LOWERED_LETTERS}]{_SUBSCRIPTS})*")


def respell_lowered_letters(lines: Sequence[Statement], text: str, has_tables: bool) -> None:
    """Spells `xᵢⱼ` as `x_ij`, in place. In a model that shows no index, it is a name like any."""
    if text.isascii() or not any(letter in text for letter in LOWERED_LETTERS):
        return
    if has_tables or (SIGNS_OF_INDICES - {"product"}) & words_in(lines) or _shows_an_index(lines):
        for line in lines:
            line.tokens = _with_underscores(line.tokens)


def _shows_an_index(lines: Sequence[Statement]) -> bool:
    """Whether a name like `xⱼ` stands beside a range of j, or beside an x1."""
    words = words_in(lines)
    rows = (line.tokens for line in lines if line.keyword is not Keyword.PARAMETER)
    ranged = {x.word for row in rows for x, sign in pairwise(row) if sign.word in _SIGNS_OF_A_RANGE}
    stems = set(map(stem, words))
    factors = (x for word in words if _FACTORS.fullmatch(word) for x in _FACTOR.findall(word))
    return any(
        index in ranged or (letter and letter in stems and index in USUAL_INDICES)
        for letter, subscripts in factors
        for index in filter(str.isalpha, subscripts.translate(_PLAIN))
    )


def _with_underscores(tokens: Sequence[Token]) -> list[Token]:
    found: list[Token] = []
    for token in tokens:
        is_lowered = token.kind is Kind.NAME and not set(LOWERED_LETTERS).isdisjoint(token.text)
        is_lowered = is_lowered and bool(_FACTORS.fullmatch(token.text))
        if is_lowered and token.text[0] in LOWERED_LETTERS:
            is_lowered = bool(found) and found[-1].word in BIG_OPERATORS
            if is_lowered:
                sign = found.pop()
                found.append(Token(sign.kind, f"{sign.text}_", sign.start, sign.end))
        found += _factors(token) if is_lowered else [token]
    return found


def _factors(token: Token) -> Iterator[Token]:
    for match in _FACTOR.finditer(token.text):
        name = f"{match[1]}_{match[2].translate(_PLAIN)}".lstrip("_")
        yield Token(Kind.NAME, plain_name(name), *(token.start + x for x in match.span()))
