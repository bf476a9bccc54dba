r"""Superscripts on tables that are no powers: the label of `c_j^L`, the transpose `c^\top`."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from exactif.lazy import regex
from exactif.read.text.tokens import Kind, Source, Token, implied, plain_name

TRANSPOSED = "⊤"
_TRANSPOSES = ("\\top", "\\intercal", TRANSPOSED)
_STEM_AND_SUBSCRIPTS = regex(r"([^\W\d_]+)_?(\w*)")


def labelled_name(tokens: Sequence[Token], at: int) -> tuple[str, str, str, int] | None:
    """The stem, the label and the subscripts of `c_j^L` or `c^{L}_j`, and where it ends."""
    name, (label, end) = _STEM_AND_SUBSCRIPTS.fullmatch(tokens[at].text), _raised(tokens, at)
    if not (name and label) or tokens[at].kind is not Kind.NAME or label.kind is not Kind.NAME:
        return None
    text, _, after = label.text.partition("_")
    if tokens[end - 1] is label:
        if len(text) > 1 and text[1:].isdigit():  # c^L_1 comes as c ^ L1
            text, after = text[0], text[1:] + f"_{after}" * bool(after)
    elif after:
        return None
    elif end < len(tokens) and tokens[end].kind is Kind.NAME and tokens[end].text[0] == "_":
        after, end = tokens[end].text[1:], end + 1
    return None if name[2] and after else (name[1], text, name[2] or after, end)


def with_table_marks(tokens: list[Token], tables: Collection[str], source: Source) -> list[Token]:
    """The tokens with one name for each labelled table, as `c^L_j`, and for each transpose sign."""
    tokens = [each for token in tokens for each in _without_a_raised_t(token, tables)]
    stems = {name.partition("^")[0] for name in tables if "^" in name}
    only_labelled = stems.difference(tables)
    for at in reversed([at for at, token in enumerate(tokens[1:]) if token.word == "^"]):
        mark, end = _raised(tokens, at)
        if mark and mark.word in _TRANSPOSES:
            if any(token.text in tables for token in (tokens[at], *tokens[end : end + 1])):
                tokens[at + 2 : end] = [Token(Kind.NAME, TRANSPOSED, mark.start, mark.end)]
        elif (found := labelled_name(tokens, at)) and found[0] in stems:
            stem, label, subscripts, end = found
            start, name = tokens[at].start, f"{stem}^{label}"
            if name not in tables:
                rule = (
                    f"no table is named {name}; put a label in braces, and a power after brackets"
                )
                raise source.error(start, rule)
            text = f"{name}_{subscripts}" if subscripts else name
            tokens[at:end] = [Token(Kind.NAME, text, start, tokens[end - 1].end)]
        elif (base := _STEM_AND_SUBSCRIPTS.fullmatch(tokens[at].text)) and base[1] in only_labelled:
            rule = (
                f"this shows no label of {base[1]}; put the label alone in braces, as in c_j^{{L}}"
            )
            raise source.error(tokens[at + 1].start, rule)
    return tokens


def _without_a_raised_t(token: Token, tables: Collection[str]) -> list[Token]:
    """Split Unicode's `cᵀx`, which comes as one name, into `c^T x`."""
    left, mark, right = token.text.partition("ᵀ")
    if token.kind is not Kind.NAME or not (left and mark) or token.text in tables:
        return [token]
    at = token.end - len(right) - 1
    return [
        Token(Kind.NAME, plain_name(left), token.start, at),
        implied("^", at),
        Token(Kind.NAME, "T", at, at + 1),
        *([Token(Kind.NAME, plain_name(right), at + 1, token.end)] if right else []),
    ]


def _raised(tokens: Sequence[Token], at: int) -> tuple[Token | None, int]:
    """The one token that is the superscript of this one, and the position after it."""
    words = [token.word for token in tokens[at + 1 : at + 5]]
    if words[:2] == ["^", "{"]:
        return (tokens[at + 3], at + 5) if words[3:] == ["}"] else (None, at)
    return (tokens[at + 2], at + 3) if words[:1] == ["^"] and words[1:] else (None, at)
