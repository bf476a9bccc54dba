"""Sums that are printed with dots, as `a_{i1} x_1 + a_{i2} x_2 + ... + a_{in} x_n` is.

The terms on either side of the dots must be alike but for one subscript, which rises by 1.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from exactif.exact.names import without_sign
from exactif.lazy import regex
from exactif.read.models.lines import RELATIONS
from exactif.read.text.tokens import BRACKETS, DOTS, Kind, Source, Token, implied, word_at

_SIGNS = ("+", "-")
_ENDS_A_TERM = frozenset((*_SIGNS, *RELATIONS, ",", ";", ":", "and", "with"))
_SUBSCRIPTED = regex(r"([^\W\d_]+(?:\^[^\W_]+(?=_))?)(?:_|(?=[0-9]))([0-9a-zA-Z_]{1,9})")
_INDEX = "the subscript"
"""No text can spell this name, so it hides none of the model's."""
_MOST_TERMS = 100_000
_ADVICE = "write it as a sum with limits, such as \\sum_{j=1}^{5} c_j x_j"


class _Member(NamedTuple):
    """A name whose subscript at `place` is the one that rises."""

    stem: str
    subscripts: list[str]
    place: int
    is_parted: bool
    """Whether commas part its subscripts."""
    has_underscore: bool

    def name(self, value: int) -> str:
        at = [*self.subscripts[: self.place], str(value), *self.subscripts[self.place + 1 :]]
        stem, sign = without_sign(self.stem)
        subscripts = ("_" * (self.is_parted or value > 9)).join(at)
        return f"{stem}{'_' * self.has_underscore}{subscripts}{sign}"


class _Run(NamedTuple):
    """What two terms share, and the subscripts in which they differ."""

    members: dict[int, _Member]
    """By their positions in the term."""
    low: str
    high: str


def has_dotted_sum(tokens: Sequence[Token]) -> bool:
    return _first_dots(tokens) is not None


def with_dotted_sums(tokens: list[Token], source: Source) -> list[Token]:
    """The tokens with each dotted sum written out or, if it ends at a letter, as a `sum` call."""
    room = _MOST_TERMS
    while (dots := _first_dots(tokens)) is not None:
        at, sign = tokens[dots].start, tokens[dots - 1].word
        first, end = _term_before(tokens, dots - 1), _term_end(tokens, dots + 2)
        term = tokens[first : dots - 1]
        run = _run(term, tokens[dots + 2 : end])
        if not (run and run.low.isdigit()):
            rule = "the terms beside these dots must be alike but for one subscript"
            raise source.error(at, f"{rule}; {_ADVICE}")
        start, low = _start_of_run(tokens, first, term, int(run.low))
        if not _is_even(tokens, start, dots, end) or _has_a_gap(tokens, start, first, end):
            rule = "these terms do not show one sign and a subscript that rises by 1"
            raise source.error(at, f"{rule}; {_ADVICE}")
        if _may_be_two_subscripts(run, low):
            rule = "these dots may run through one subscript or through two"
            raise source.error(at, f"{rule}; {_ADVICE}")
        if run.high.isdigit():
            room -= int(run.high) - low
            if int(run.high) <= int(run.low) or room < 0:
                rule = f"dots stand for at most {_MOST_TERMS:,} terms, with a rising subscript"
                raise source.error(at, f"{rule}; {_ADVICE}")
            new = list(_written_out(term, run, implied(sign, at)))
            tokens = [*tokens[: dots - 1], *new, *tokens[dots + 1 :]]
        else:
            tokens = [*tokens[:start], *_as_a_sum(term, run, low), *tokens[end:]]
    return tokens


def _first_dots(tokens: Sequence[Token]) -> int | None:
    inner = (at for at in range(1, len(tokens) - 1) if tokens[at].word == DOTS)
    return next((x for x in inner if {tokens[x - 1].word, tokens[x + 1].word} <= {*_SIGNS}), None)


def _term_before(tokens: Sequence[Token], end: int) -> int:
    depth = 0
    for at in reversed(range(end)):
        depth -= BRACKETS.get(tokens[at].word, 0)
        if depth < 0 or (not depth and tokens[at].word in _ENDS_A_TERM):
            return at + 1
    return 0


def _term_end(tokens: Sequence[Token], start: int) -> int:
    depth = 0
    for at in range(start, len(tokens)):
        depth += BRACKETS.get(tokens[at].word, 0)
        if depth < 0 or (not depth and tokens[at].word in _ENDS_A_TERM):
            return at
    return len(tokens)


def _sign_before(tokens: Sequence[Token], start: int) -> str:
    return "-" if start and tokens[start - 1].word == "-" else "+"


def _earlier_term(tokens: Sequence[Token], start: int) -> tuple[int, Sequence[Token]]:
    """The term before that which starts here, and its own start. It is empty if there is none."""
    if not start or tokens[start - 1].word not in _SIGNS:
        return start, ()
    first = _term_before(tokens, start - 1)
    return first, tokens[first : start - 1]


def _start_of_run(
    tokens: Sequence[Token], start: int, term: Sequence[Token], low: int
) -> tuple[int, int]:
    """The position and the subscript of the first of the terms that lead up to this one."""
    while True:
        first, earlier = _earlier_term(tokens, start)
        run = _run(earlier, term)
        is_next = run and (run.low, run.high) == (str(low - 1), str(low))
        if not is_next or _sign_before(tokens, first) != _sign_before(tokens, start):
            return start, low
        start, term, low = first, earlier, low - 1


def _is_even(tokens: Sequence[Token], start: int, dots: int, end: int) -> bool:
    """Whether the run has one sign throughout, and that sign is no factor's or exponent's."""
    is_whole = start < 2 or tokens[start - 2].word not in ("*", "/", "^")
    is_whole = is_whole and tokens[end - 1].word not in ("*", "/", "^")
    return (
        is_whole and _sign_before(tokens, start) == tokens[dots - 1].word == tokens[dots + 1].word
    )


def _has_a_gap(tokens: Sequence[Token], start: int, first: int, end: int) -> bool:
    """Whether a like term beside the run hints at other steps, as in `x1 + x3 + ... + x9`."""
    if _run(_earlier_term(tokens, start)[1], tokens[start : _term_end(tokens, start)]):
        return True
    if start < first or word_at(tokens, end) not in _SIGNS:
        return False
    last = tokens[_term_before(tokens, end) : end]
    run = _run(last, tokens[end + 1 : _term_end(tokens, end + 1)])
    return bool(run and (run.low + run.high).isdigit() and int(run.high) != int(run.low) + 1)


def _may_be_two_subscripts(run: _Run, start: int) -> bool:
    """Whether it is like `x11 + ... + x31`, which may be 21 terms or 3. It starts at `start`.

    So too `x11 + ... + x110` may end at x_{1,10}, and `x01` is no spelling of x1.
    """
    low, high = run.low, run.high
    if len(low) == 1 or all(len(member.subscripts) > 1 for member in run.members.values()):
        return False
    shares_an_end = len(high) > 2 and "0" not in low and (low[0] == high[0] or low[-1] == high[-1])
    return low[0] == "0" or (start > 9 and (len(low) == len(high) or shares_an_end))


def _run(first: Sequence[Token], second: Sequence[Token]) -> _Run | None:
    if len(first) != len(second):
        return None
    members, ends = {}, set()
    for at, (one, other) in enumerate(zip(first, second, strict=True)):
        if (one.kind, one.text) == (other.kind, other.text):
            continue
        are_names = one.kind is other.kind is Kind.NAME
        if not are_names or not (found := _difference(one.text, other.text)):
            return None
        members[at] = found[0]
        ends.add((found[0].subscripts[found[0].place], found[1]))
    return _Run(members, *ends.pop()) if len(ends) == 1 else None


def _difference(first: str, second: str) -> tuple[_Member, str] | None:
    """The first name as a member, and what the second has for its rising subscript."""
    (first, sign), (second, other_sign) = without_sign(first), without_sign(second)
    one = _SUBSCRIPTED.fullmatch(first)
    if one and second[:-1] == one[1]:  # the xn of `x1 + ... + xn`
        second = f"{one[1]}_{second[-1]}"
    other = _SUBSCRIPTED.fullmatch(second)
    if not (one and other) or (one[1], sign) != (other[1], other_sign):
        return None
    lows, highs = one[2].split("_"), other[2].split("_")
    is_one_number = (one[2] + other[2]).isdigit() and one[2][:-1] != other[2][:-1]
    if not is_one_number and (len(lows), len(highs), len(other[2])) != (1, 1, 1):
        lows, highs = (x if x[1:] else list(x[0]) for x in (lows, highs))
    places = [at for at, (x, y) in enumerate(zip(lows, highs, strict=False)) if x != y]
    if len(lows) != len(highs) or len(places) != 1 or "" in (*lows, *highs):
        return None
    has_underscore = first[len(one[1])] == "_"
    member = _Member(one[1] + sign, lows, places[0], "_" in one[2], has_underscore)
    return member, highs[places[0]]


def _written_out(term: Sequence[Token], run: _Run, sign: Token) -> Iterator[Token]:
    """The terms that the dots stand for, each after its sign."""
    for value in range(int(run.low) + 1, int(run.high)):
        yield sign
        for at, token in enumerate(term):
            member = run.members.get(at)
            yield Token(Kind.NAME, member.name(value), token.start, token.end) if member else token


def _as_a_sum(term: Sequence[Token], run: _Run, low: int) -> Iterator[Token]:
    yield from _spelled(("sum", "("), term[0].start)
    for at, token in enumerate(term):
        if member := run.members.get(at):
            subscripts = [
                _INDEX if k == member.place else x for k, x in enumerate(member.subscripts)
            ]
            listed = [word for each in subscripts for word in (",", each)][1:]
            yield from _spelled((f"{member.stem}_", "{", *listed, "}"), token.start)
        else:
            yield token
    yield from _spelled((",", _INDEX, ",", str(low), ",", run.high, ")"), term[-1].end)


def _spelled(words: Sequence[str], at: int) -> Iterator[Token]:
    for word in words:
        kind = Kind.NUMBER if word.isdigit() else Kind.NAME if word[0].isalnum() else Kind.OPERATOR
        yield Token(kind, word, at, at)
