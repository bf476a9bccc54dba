"""Subscripts in Unicode's lowered letters, as in `∑ⱼ aᵢⱼxⱼ`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from exactif.lazy import regex
from exactif.read.models.lines import SIGNS_OF_INDICES, Statement, words_in
from exactif.read.text.indexed import BIG_OPERATORS
from exactif.read.text.tokens import Kind, Token, plain_name

_LETTERS = "ᵢⱼₖₗₘₙₜ"
_PLAIN = str.maketrans(_LETTERS, "ijklmnt")
_SUBSCRIPTS = rf"(?!ₘᵢₙ)[0-9{_LETTERS}]{{1,3}}"
_FACTOR = regex(rf"([^\W\d_{_LETTERS}]?)({_SUBSCRIPTS})")
_FACTORS = regex(rf"(?:{_SUBSCRIPTS})?(?:[^\W\d_{_LETTERS}]{_SUBSCRIPTS})*")


def respell_lowered_letters(lines: Sequence[Statement], text: str, has_tables: bool) -> None:
    """Spells `xᵢⱼ` as `x_ij`, in place. In a model that shows no index, it is a name like any."""
    if text.isascii() or not any(letter in text for letter in _LETTERS):
        return
    if has_tables or (SIGNS_OF_INDICES - {"product"}) & words_in(lines):
        for line in lines:
            line.tokens = _with_underscores(line.tokens)


def _with_underscores(tokens: Sequence[Token]) -> list[Token]:
    found: list[Token] = []
    for token in tokens:
        is_lowered = token.kind is Kind.NAME and not set(_LETTERS).isdisjoint(token.text)
        is_lowered = is_lowered and bool(_FACTORS.fullmatch(token.text))
        if is_lowered and token.text[0] in _LETTERS:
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
