"""The closing lines of a printed model, such as `x_j >= 0, j = 1, ..., n` or `x, y in {0, 1}`."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import dropwhile

from exactif.lazy import regex
from exactif.read.models.families import index_letters
from exactif.read.models.labels_and_remarks import DOMAIN_WORDS
from exactif.read.models.lines import RELATIONS, Keyword, Statement
from exactif.read.text.parser import RESERVED
from exactif.read.text.tokens import BRACKETS, DOTS, Kind, Source, Token

WRITE_IT_OUT = (
    "write this out for each variable, or give an index with its range, as in 'j = 1, ..., 3'"
)

_DIMENSION = r"(?:\^ (?:\w+ |\{ \w+ \} ))?"
_PLUS = rf"_? {_DIMENSION}(?:_ |\^ )?(?:\+ |\{{ (?:\+|>= 0) \}} ){_DIMENSION}"
_PHRASES = {  # over the words of a statement, each followed by a space; None stands for `>= 0`
    (None, Keyword.INTEGER): rf"in (?:[ℤz]{_PLUS}|ℕ(?:_?0)? {_DIMENSION})",
    (None,): rf">= 0\.? |non ?(?:- )?negative |in [ℝr]{_PLUS}",
    (Keyword.UNSIGNED, Keyword.INTEGER): rf"in [ℤz] {_DIMENSION}",
    (Keyword.UNSIGNED,): rf"in [ℝr] {_DIMENSION}",
    (Keyword.FREE,): r"(?:free|unrestricted|urs) (?:in sign )?",
    (Keyword.INTEGER,): r"(?:integers?|integral) ",
    (Keyword.BINARY,): rf"binary |in \{{ 0 , 1 \}} {_DIMENSION}|= 0 or 1 ",
}
_PREDICATES = {
    said: regex(rf"(?:, )?(?:and )?(?:is |are )?(\( )?(?:{phrase})(?(1)\) )")
    for said, phrase in _PHRASES.items()
}
_CLUES = frozenset((*DOMAIN_WORDS, "in", "or", "for", "∀", DOTS))
"""Without one of these words, a line that is not wholly a closing line has no such part."""
_NAME = rf"(?!(?:{'|'.join(RESERVED)}) )[^\W\d][^ ]* "
_NAMES = regex(rf"(?:, )?(?:and )?({_NAME}(?:(?:, and |, |and ){_NAME}|(?:, )?{DOTS} )*)")
_VALUE = r"(?:- )?[0-9.]+ (?:/ [0-9]+ )?"
_WORD = regex("[^ ]+ ")
_SEPARATORS = (",", "and")
_BOUND = regex(
    rf"(?:, )?(?:and )?(?:{_VALUE}(?:<=|>=) )?{_NAME}(?:, {_NAME})*"
    rf"(?:(?:<=|>=) {_VALUE}|in \[ {_VALUE}, {_VALUE}\] )?"
)


def with_plain_closings(statements: Iterable[Statement], source: Source) -> Iterator[Statement]:
    """The statements, with each closing line as `x, y >= 0` or `integer x, y`."""
    for statement in statements:
        for part in [statement] if statement.keyword else _clauses(statement, source):
            part.ranges = statement.ranges
            yield part


def _clauses(statement: Statement, source: Source) -> Iterator[Statement]:
    """A line's declarations, and the constraints between them, as in `u free, v <= 0`."""
    tokens = statement.tokens
    if tokens[0].kind in (Kind.NAME, Kind.QUOTED):
        words, whole = _Words(tokens), list[Statement]()
        while found := _take_closing(words, source):
            whole += found
        if words.are_used_up:
            yield from whole
            return
    if _CLUES.isdisjoint([token.word for token in tokens]) and not index_letters(tokens[0].text):
        yield statement
        return
    words, rows = _Words(tokens), list[Token]()
    while not words.are_used_up:
        if found := _take_closing(words, source) or _take_bound_with_domain(words):
            yield from _constraints(rows, source)
            yield from found
            rows = []
        else:
            rows += words.take_clause()
    yield from _constraints(rows, source)


def _constraints(tokens: list[Token], source: Source) -> Iterator[Statement]:
    if tokens := list(dropwhile(lambda token: token.word in _SEPARATORS, tokens)):
        statement = Statement(None, tokens[0].start, tokens)
        _refuse_quantifiers(statement, source)
        yield statement


class _Words:
    """Matches patterns against the words of tokens, from left to right."""

    def __init__(self, tokens: list[Token]) -> None:
        self._tokens = tokens
        self._text = "".join([f"{token.word or 'quoted'} " for token in tokens])
        self._offset = self._count = 0

    @property
    def are_used_up(self) -> bool:
        return self._count == len(self._tokens)

    def take(self, pattern: re.Pattern[str]) -> list[Token]:
        if not (match := pattern.match(self._text, self._offset)):
            return []
        first, self._offset = self._count, match.end()
        self._count += match[0].count(" ")
        return self._tokens[first : self._count]

    @property
    def are_between_clauses(self) -> bool:
        return self.are_used_up or self._tokens[self._count].word in _SEPARATORS

    def mark(self) -> tuple[int, int]:
        return self._offset, self._count

    def go_back(self, mark: tuple[int, int]) -> None:
        self._offset, self._count = mark

    def take_clause(self) -> list[Token]:
        """The words up to the first separator that follows a relation, outside brackets."""
        first, depth, is_whole = self._count, 0, False
        while not (self.are_used_up or (is_whole and not depth and self.are_between_clauses)):
            word = self.take(_WORD)[0].word
            depth += BRACKETS.get(word, 0)
            is_whole |= word in RELATIONS or word == "in"
        return self._tokens[first : self._count]


def _take_closing(words: _Words, source: Source) -> list[Statement]:
    """The plain statements of one clause such as `x, y >= 0 and integer`, if one comes next."""
    start = words.mark()
    listed = words.take(_NAMES)
    names = [x for x in listed if x.kind is not Kind.OPERATOR and x.word != "and"]
    said = _predicates(words) if names else []
    if not (said and words.are_between_clauses):
        words.go_back(start)
        return []
    if any(said) and any(token.word == DOTS for token in listed):
        raise source.error(names[0].start, WRITE_IT_OUT)
    found = [_statement(keyword, names) for keyword in said]
    return [*found, Statement(Keyword.COVERED, names[0].start, listed)] if None in said else found


def _take_bound_with_domain(words: _Words) -> list[Statement]:
    """A bound and a declaration, if a clause such as `0 <= n <= 9, integer` comes next."""
    start = words.mark()
    bound = list(dropwhile(lambda token: token.word in _SEPARATORS, words.take(_BOUND)))
    said = _predicates(words) if any(token.kind is Kind.NUMBER for token in bound) else []
    if not (any(said) and words.are_between_clauses):
        words.go_back(start)
        return []
    names = [x for x in bound if x.kind in (Kind.NAME, Kind.QUOTED) and x.word != "in"]
    return [Statement(None, bound[0].start, bound), *(_statement(x, names) for x in said)]


def _predicates(words: _Words) -> list[Keyword | None]:
    """What is said of the names; None is their sign."""
    said: list[Keyword | None] = []
    while found := next((x for x, pattern in _PREDICATES.items() if words.take(pattern)), ()):
        said += found
    return said


def _statement(keyword: Keyword | None, names: list[Token]) -> Statement:
    end = names[-1].end
    comma = Token(Kind.OPERATOR, ",", end, end)
    tokens = [token for name in names for token in (comma, name)][1:]
    if keyword is None:
        tokens += [Token(Kind.OPERATOR, ">=", end, end), Token(Kind.NUMBER, "0", end, end)]
    return Statement(keyword, names[0].start, tokens)


def _refuse_quantifiers(statement: Statement, source: Source) -> None:
    for token in dropwhile(lambda token: token.word not in RELATIONS, statement.tokens):
        if token.word in ("for", "∀"):
            raise source.error(token.start, WRITE_IT_OUT)
