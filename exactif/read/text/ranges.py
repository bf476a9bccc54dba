"""The ranges of indices, as they stand after a row or under a summation sign."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence
from typing import NamedTuple

from exactif.exact.rationals import rational
from exactif.read.text.parser import COMPARISONS
from exactif.read.text.syntax import Group, Name, Node, Number, Range, Ranges
from exactif.read.text.tokens import (
    BRACKETS,
    DOTS,
    QUANTIFIERS,
    Kind,
    Source,
    Token,
    implied,
    outside_brackets,
    word_at,
)

_FILLERS = frozenset((*QUANTIFIERS, "all", "each", "every", "if", "where"))
_SEPARATORS = frozenset((",", ";", "and"))
_RELATIONS = frozenset((*COMPARISONS, "in"))
_RISING = {"<", "<="}
_NEVER_IN_A_ROW = frozenset(("<", ">", "!="))

_NO_LISTS = frozenset("[(ℤℕℝzr")
_ONE_VALUE = "a condition compares with one value; for several, write as in i != 2, i != 3"

_Parse = Callable[[Sequence[Token]], Node]


class _Clause(NamedTuple):
    first: int
    """The position of its first token, counting the words that lead up to it."""
    lead: str
    """The word that led up to it, such as `for` or `if`."""
    tokens: list[Token]


def read_ranges(
    tokens: Sequence[Token], is_index: Callable[[Token], bool], parse: _Parse, source: Source
) -> tuple[Ranges, int]:
    """The ranges that the tokens start with, and how many tokens they take.

    They read `i = 1, ..., m`, `for all i, j`, `j in {1, 3}`, `1 <= i < j <= n` and `i != j`.
    """
    loops: list[tuple[list[Token], list[Token]]] = []  # indices, and the list that they share
    conditions: list[Node] = []
    taken, follows_a_condition = len(tokens), False
    for first, lead, clause in _clauses(tokens, is_index):
        head, words = clause[0], [token.word for token in clause]
        known = {index.text for indices, _ in loops for index in indices}
        subject = next((token.text for token in clause if token.kind is Kind.NAME), "")
        listed = loops[-1][1] if loops else []
        is_new = head.kind is Kind.NAME and head.text not in known
        is_new = is_new and (lead in QUANTIFIERS or is_index(head))
        is_item = bool(listed) and not lead and _RELATIONS.isdisjoint(words)
        is_a_value = head.kind is Kind.NUMBER or words[1:2] in ([], ["+"], ["-"])
        if is_item and is_a_value and follows_a_condition and not is_new:
            raise source.error(head.start, _ONE_VALUE)
        follows_a_condition = False
        if is_item and listed[-1].word != "}" and _continues_a_list(listed[-1], head):
            listed += [implied(",", head.start), *clause]
        elif is_new and words[1:2] in ([], ["="], ["in"]) and len(clause) != 2:
            waiting = loops.pop()[0] if loops and not listed and not lead else []
            loops.append(([*waiting, head], clause[2:]))
        elif (between := _between_limits(clause, known)) and is_index(between[0]):
            last = 2 * len(between) + 2
            loops.append((between, [head, implied(DOTS, head.start), *clause[last:]]))
            conditions.append(parse(clause))
        elif lead or subject in known or not _NEVER_IN_A_ROW.isdisjoint(words):
            conditions.append(parse(clause))
            follows_a_condition = True
            if is_new and (lead in QUANTIFIERS or not loops):  # as in `for all j != i`
                loops.append(([head], []))
                known.add(head.text)
            if subject in known and _has_a_decimal_comma(clause[-1], source):
                raise source.error(clause[-1].start, _ONE_VALUE)
        elif is_item and is_a_value and head.kind is Kind.NAME:
            listed += [implied(",", head.start), *clause]
        else:
            taken = first
            break
    ranges = (
        Range(Name(index.start, index.text), read_list(listed, parse, source) if listed else None)
        for indices, listed in loops
        for index in indices
    )
    return Ranges(tuple(ranges), tuple(conditions)), taken


def _between_limits(clause: Sequence[Token], known: Collection[str]) -> list[Token]:
    """The new indices of a chain such as `1 <= i < j <= n`."""
    found: list[Token] = []
    for before, name, after in zip(clause[1::2], clause[2::2], clause[3::2], strict=False):
        if {before.word, after.word} - _RISING or name.kind is not Kind.NAME or name.text in known:
            break
        found.append(name)
    return found if len(clause) > 2 * len(found) + 2 else []


def _continues_a_list(last: Token, head: Token) -> bool:
    return DOTS in (last.word, head.word) or head.kind is Kind.NUMBER


def _clauses(tokens: Sequence[Token], is_index: Callable[[Token], bool]) -> Iterator[_Clause]:
    """Each range, list item or condition. A comma ends one, and so does the start of a range."""
    clause, depth, is_enclosed = _Clause(0, "", []), 0, False
    for position, token in enumerate(tokens):
        word = token.word
        opens = word == "(" and not depth and _encloses_ranges(tokens, position, is_index)
        is_dropped = opens or word in _SEPARATORS or word in _FILLERS
        is_dropped = is_dropped or (word == ")" and is_enclosed)
        runs_on = word_at(tokens, position + 1) in ("=", "in") and is_index(token)
        runs_on = runs_on and all(token.text != each.text for each in tokens[:position])
        runs_on = runs_on and tokens[position - 1].word not in (*_RELATIONS, *"+-*/^")
        if not depth and (is_dropped or runs_on or word == "with") and clause.tokens:
            yield clause
            clause = _Clause(position + (word == ")"), "", [])
        if depth or not is_dropped:
            clause.tokens.append(token)
            depth += BRACKETS.get(word, 0)
        elif word in _FILLERS:
            clause = clause._replace(lead=clause.lead or word)
        elif word in "()":
            is_enclosed = opens
    if clause.tokens:
        yield clause


def _encloses_ranges(tokens: Sequence[Token], at: int, is_index: Callable[[Token], bool]) -> bool:
    """Whether the bracket is that of `(i = 1, 2)` or of `for all (i, j)`."""
    words = [token.word for token in tokens[at + 1 : at + 8]]
    inside = words[: words.index(")")] if ")" in words else []
    is_a_tuple = set(inside[1::2]) == {","} and all(map(str.isalpha, inside[::2]))
    is_whole = word_at(tokens, at + len(inside) + 2) in ("", *_SEPARATORS, *_FILLERS)
    is_led = not at or tokens[at - 1].word in _FILLERS
    return (is_a_tuple and is_whole and is_led) or opens_a_range(tokens, at + 1, is_index)


def opens_a_range(tokens: Sequence[Token], at: int, is_index: Callable[[Token], bool]) -> bool:
    """Whether `for`, `i = 1, 2`, `i, j in I` or `1 <= i <= m` starts at this position."""
    words = [token.word for token in tokens[at : at + 4]]
    if not words or words[0] in QUANTIFIERS:
        return bool(words)
    if len(words) == 4 and _RISING.issuperset(words[1::2]):
        return is_index(tokens[at + 2])
    while word_at(tokens, at + 1) == "," and is_index(tokens[at]):
        at += 2
    sign, first = word_at(tokens, at + 1), word_at(tokens, at + 2)
    is_a_count = first == "[" and word_at(tokens, at + 4) == "]"
    is_a_list = sign == "=" or (sign == "in" and (is_a_count or first not in _NO_LISTS))
    return is_a_list and is_index(tokens[at])


def read_list(tokens: Sequence[Token], parse: _Parse, source: Source) -> Node:
    """A list such as `1, ..., n`, `[n]` or `{1, 3}`, with the dots as a name; or a list's name."""
    if len(tokens) == 1 and tokens[0].kind is Kind.NAME:
        return Name(tokens[0].start, tokens[0].text)
    if tokens[0].word == "\\overline" and tokens[1:]:  # \overline{1,n} is 1, ..., n
        tokens = [implied(DOTS, x.start) if x.word == "," else x for x in tokens[1:]]
    if len(colons := list(outside_brackets(tokens, ":"))) > 1:
        rule = "this may be a step or a limit; write the values as in 1, 3, ..., 9"
        raise source.error(tokens[colons[0]].end, rule)
    items: list[list[Token]] = [[]]
    depth, ends = 0, tokens[0].word + tokens[-1].word
    for token in _without_decimal_commas(tokens[1:-1] if ends in ("{}", "[]") else tokens, source):
        depth += BRACKETS.get(token.word, 0)
        if not depth and token.word in (DOTS, "to", ":"):
            items += [[implied(DOTS, token.start)], []]
        elif not depth and token.word == ",":
            items.append([])
        else:
            items[-1].append(token)
    nodes = [Name(x[0].start, DOTS) if x[0].word == DOTS else parse(x) for x in items if x]
    _refuse_a_falling_list(nodes, source)
    start = tokens[0].start
    values = _bracketed(nodes, start, source) if ends == "[]" else (*nodes,)
    return Group(start, (values,), "{" if ends == "{}" else "(")


def _refuse_a_falling_list(items: Sequence[Node], source: Source) -> None:
    """Refuse `5, ..., 1` and `m, ..., 1`. They mean every value, but a list of indices rises."""
    match items:
        case [Number(_, first), Name(at, dots), Number(_, last)] if (first + last).isdigit():
            falls = rational(first) > rational(last) + 1
        case [_, Name(at, dots), Number(_, "0" | "1")]:
            falls = True
        case _:
            return
    if falls and dots == DOTS:
        raise source.error(at, "the values of an index must rise; put the least first")


def _bracketed(items: Sequence[Node], start: int, source: Source) -> tuple[Node, ...]:
    """The items of a list in square brackets: `[n]` and `[1, n]` are both 1, ..., n."""
    match items:
        case [Number(_, low), Number(_, high)] if not (low.isdigit() and high == str(int(low) + 1)):
            rule = f"[{low}, {high}] may be two values or all between them"
            raise source.error(start, f"{rule}; write {{{low}, {high}}} or {{{low}, ..., {high}}}")
        case [last]:
            return Number(start, "1"), Name(start, DOTS), last
        case [first, last] if Name(last.start, DOTS) != last:
            return first, Name(start, DOTS), last
    return tuple(items)


def _has_a_decimal_comma(token: Token, source: Source) -> bool:
    return token.kind is Kind.NUMBER and "," in source.text[token.start : token.end]


def _without_decimal_commas(tokens: Sequence[Token], source: Source) -> Iterator[Token]:
    """Among indices, the `1,2` that was taken for a decimal is two of them."""
    for token in tokens:
        if _has_a_decimal_comma(token, source):
            first, _, second = token.text.partition(".")
            yield Token(Kind.NUMBER, first, token.start, token.end)
            yield implied(",", token.start)
            yield Token(Kind.NUMBER, second, token.end - len(second), token.end)
        else:
            yield token
