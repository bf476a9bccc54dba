"""The closing lines of a printed model, such as `x_j >= 0, j = 1, ..., n` or `x, y in {0, 1}`."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import accumulate, dropwhile

from exactif.lazy import regex
from exactif.read.models.families import index_letters
from exactif.read.models.labels_and_remarks import DOMAIN_WORDS
from exactif.read.models.lines import RELATIONS, Keyword, Statement
from exactif.read.text.parser import RESERVED
from exactif.read.text.tokens import BRACKETS, DOTS, QUANTIFIERS, Kind, Source, Token, implied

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
_SAID = {f"phrase{number}": said for number, said in enumerate(_PHRASES)}
_ANY_PHRASE = "|".join(f"(?P<{group}>{_PHRASES[said]})" for group, said in _SAID.items())
_PREDICATE = regex(rf"(?:, )?(?:and )?(?:is |are )?(\( )?(?:{_ANY_PHRASE})(?(1)\) )")
_CLUES = frozenset((*DOMAIN_WORDS, "in", "or", "for", "∀", DOTS))
"""Without one of these words, a line that is not wholly a closing line has no such part."""
_NAME = rf"(?!(?:{'|'.join(RESERVED)}) )[^\W\d][^ ]* "
_NAMES = regex(rf"(?:, )?(?:and )?({_NAME}(?:(?:, and |, |and ){_NAME}|(?:, )?{DOTS} )*)")
_VALUE = r"(?:- )?[0-9.]+ (?:/ [0-9]+ )?"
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
        for token in dropwhile(lambda token: token.word not in RELATIONS, tokens):
            if token.word in QUANTIFIERS:
                raise source.error(token.start, WRITE_IT_OUT)
        yield Statement(None, tokens[0].start, tokens)


class _Words:
    """Matches patterns against the words of tokens. `at` is the position of the next token."""

    def __init__(self, tokens: list[Token]) -> None:
        words = [f"{token.word or 'quoted'} " for token in tokens]
        self._tokens, self._text, self.at = tokens, "".join(words), 0
        self._offsets = [0, *accumulate(map(len, words))]

    @property
    def are_used_up(self) -> bool:
        return self.at == len(self._tokens)

    @property
    def are_between_clauses(self) -> bool:
        return self.are_used_up or self._tokens[self.at].word in _SEPARATORS

    def match(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        """Moves past the match, if there is one."""
        if match := pattern.match(self._text, self._offsets[self.at]):
            self.at += match[0].count(" ")
        return match

    def take(self, pattern: re.Pattern[str]) -> list[Token]:
        first = self.at
        return self._tokens[first : self.at] if self.match(pattern) else []

    def take_clause(self) -> list[Token]:
        """The words up to the first separator that follows a relation, outside brackets."""
        first, depth, is_whole = self.at, 0, False
        while not (self.are_used_up or (is_whole and not depth and self.are_between_clauses)):
            word = self._tokens[self.at].word
            depth += BRACKETS.get(word, 0)
            is_whole |= word in RELATIONS or word == "in"
            self.at += 1
        return self._tokens[first : self.at]


def _take_closing(words: _Words, source: Source) -> list[Statement]:
    """The plain statements of one clause such as `x, y >= 0 and integer`, if one comes next."""
    start = words.at
    listed = words.take(_NAMES)
    names = [x for x in listed if x.kind is not Kind.OPERATOR and x.word != "and"]
    said = _predicates(words) if names else []
    if not (said and words.are_between_clauses):
        words.at = start
        return []
    if any(said) and any(token.word == DOTS for token in listed):
        raise source.error(names[0].start, WRITE_IT_OUT)
    found = [_statement(keyword, names) for keyword in said]
    return [*found, Statement(Keyword.COVERED, names[0].start, listed)] if None in said else found


def _take_bound_with_domain(words: _Words) -> list[Statement]:
    """A bound and a declaration, if a clause such as `0 <= n <= 9, integer` comes next."""
    start = words.at
    bound = list(dropwhile(lambda token: token.word in _SEPARATORS, words.take(_BOUND)))
    said = _predicates(words) if any(token.kind is Kind.NUMBER for token in bound) else []
    if not (any(said) and words.are_between_clauses):
        words.at = start
        return []
    names = [x for x in bound if x.kind in (Kind.NAME, Kind.QUOTED) and x.word != "in"]
    return [Statement(None, bound[0].start, bound), *(_statement(x, names) for x in said)]


def _predicates(words: _Words) -> list[Keyword | None]:
    """What is said of the names; None is their sign."""
    said: list[Keyword | None] = []
    while match := words.match(_PREDICATE):
        said += _SAID[str(match.lastgroup)]
    return said


def _statement(keyword: Keyword | None, names: list[Token]) -> Statement:
    end = names[-1].end
    tokens = [token for name in names for token in (implied(",", end), name)][1:]
    if keyword is None:
        tokens += [implied(">=", end), Token(Kind.NUMBER, "0", end, end)]
    return Statement(keyword, names[0].start, tokens)
