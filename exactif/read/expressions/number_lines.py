"""Reads `number PATTERN = VALUE`, from a model's lines or from `--number`."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, pairwise

from exactif.errors import InputError
from exactif.lazy import regex
from exactif.read.text.matching import Pattern, Slot
from exactif.read.text.parser import Level, Parser
from exactif.read.text.tokens import CLOSERS, Kind, Source, Token, formula_tokens, mark

_LINE = regex(r"^[ \t$&]*(?:\\\w+\{ *)?number\b.*", re.MULTILINE | re.IGNORECASE)
_EXAMPLE = "as in (m, a, b) = (m - a, m, m + b)"
_DEPTHS = {**dict.fromkeys(CLOSERS, 1), **dict.fromkeys(CLOSERS.values(), -1)}
_SEPARATORS = frozenset((*",;:|/±", "\\pm", "\\mid"))


def read_patterns(texts: str | Iterable[str]) -> list[Pattern]:
    """The patterns of `--number`.

    >>> read_patterns("<m; a, b>_{T} = (m - a, m, m + b)")[0].form
    ('<', Slot(name='m'), ';', Slot(name='a'), ',', Slot(name='b'), '>', '_t')
    """
    listed = [texts] if isinstance(texts, str) or not isinstance(texts, Iterable) else list(texts)
    if not all(isinstance(text, str) for text in listed):
        raise InputError(f"number takes text or a list of texts, PATTERN = VALUE, {_EXAMPLE}")
    patterns = []
    for k, text in enumerate(dict.fromkeys(listed), 1):
        source = Source(text, "--number" + f" {k}" * (len(listed) > 1))
        tokens = _tokens(source, 0, len(text))
        patterns.append(_pattern(source, tokens[[x.word for x in tokens[:1]] == ["number"] :]))
    return patterns


def cut_out(source: Source) -> list[Pattern]:
    """The patterns of a model's `number` lines, which are blanked out of its text."""
    patterns, text = [], source.text
    for line in _LINE.finditer(source.text):
        keyword, *tokens = _first_statement(_tokens(source, *line.span()))
        if keyword.word == "number" and _is_a_definition(keyword, tokens):
            patterns.append(_pattern(source, tokens))
            start, end = line.start(), tokens[-1].end
            text = text[:start] + " " * (end - start) + text[end:]
    source.text = text
    return patterns


def _tokens(source: Source, start: int, end: int) -> list[Token]:
    """The tokens of a part of the source, less the punctuation at its end."""
    tokens = formula_tokens(Source(source.text[start:end], source.name), start)
    while tokens and tokens[-1].word in (",", ";", "."):
        tokens.pop()
    return tokens


def _first_statement(tokens: list[Token]) -> list[Token]:
    """The tokens before the first semicolon outside brackets. Here `<` and `>` are brackets."""
    depths = enumerate(accumulate(_DEPTHS.get(token.word, 0) for token in tokens))
    return tokens[: next((k for k, depth in depths if not depth and tokens[k].word == ";"), None)]


def _sides(tokens: list[Token]) -> tuple[list[Token], list[Token]]:
    """The pattern and the value. In `<a,b>=<c,d,e>`, the `>=` is a bracket and the sign."""
    for position, token in enumerate(tokens):
        if token.word in ("=", ">=", "<="):
            closer = [Token(token.kind, ">", token.start, token.start + 1)] * (token.word == ">=")
            opener = [Token(token.kind, "<", token.end - 1, token.end)] * (token.word == "<=")
            return tokens[:position] + closer, opener + tokens[position + 1 :]
    return tokens, []


def _is_a_definition(keyword: Token, tokens: list[Token]) -> bool:
    """Whether a line that starts with `number` defines a pattern.

    `number <= 4`, `number [x + y] = 4` and `number[i,j] = 1` use the word as a name.
    """
    form, value = _sides(tokens)
    if not value:
        return False  # a title, perhaps
    if not any(token.kind is Kind.NAME for token in form) or form[0].word not in CLOSERS:
        return False
    has_separator = any(token.word in _SEPARATORS - {"/"} for token in form)
    return form[0].word != "[" or (has_separator and keyword.end < form[0].start)


def _pattern(source: Source, tokens: list[Token]) -> Pattern:
    written, value = _sides(tokens)
    start = tokens[0].start if tokens else 0
    if not value or not written or written[0].word not in CLOSERS:
        raise source.error(start, f"write a bracket of names, = and its value, {_EXAMPLE}")
    form = tuple(_form(source, written))
    names = {part.name for part in form if isinstance(part, Slot)}
    if len(form) == 3 and form[0] != "<":
        rule = "this pattern would match any formula in brackets; it needs a separator or a tag"
        raise source.error(start, rule)
    parser = Parser(source, value)
    parser.patterns = ()
    parser.whole(Level.SUM)
    if names.isdisjoint(token.text for token in value):
        raise source.error(value[0].start, "the value uses none of the pattern's names")
    text, definition = (_as_written(source, each) for each in (written, tokens))
    return Pattern(text, definition, form, value, source, source.place(start))


def _form(source: Source, tokens: list[Token]) -> Iterator[Slot | str]:
    """A pattern's slots and marks. A name in brackets is a slot; one after them is a tag."""
    expected: list[str] = []
    for before, token in pairwise([tokens[0], *tokens]):
        is_value = token.kind is not Kind.OPERATOR
        if token.word in CLOSERS:
            expected.append(CLOSERS[token.word].replace("⟩", ">"))
        elif token.word in CLOSERS.values():
            if not expected or expected.pop() != mark(token):
                raise source.error(token.start, f"this '{token.text}' closes no bracket")
        elif not expected or (is_value and before.word in CLOSERS.values()):
            pass
        elif not (before.kind is Kind.OPERATOR if is_value else token.word in _SEPARATORS):
            rule = "each place in a pattern holds one name or number, parted by , ; : | or /"
            raise source.error(token.start, rule)
        elif token.kind is Kind.NAME:
            yield Slot(token.text)
            continue
        yield mark(token)
    if expected:
        raise source.error(tokens[0].start, f"this '{tokens[0].text}' is never closed")


def _as_written(source: Source, tokens: Sequence[Token]) -> str:
    """The text of these tokens, with the whole of a LaTeX command that they start with."""
    start = tokens[0].start
    if command := re.search(r"\\[A-Za-z]*$", source.text[max(start - 9, 0) : start]):
        start -= len(command[0])
    return source.text[start : tokens[-1].end]
