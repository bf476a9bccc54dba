"""Parts a row from the ranges of its indices, and gives subscripted names one spelling."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import pairwise, takewhile

from exactif.lazy import regex
from exactif.read.models.families import index_letters
from exactif.read.models.indexed.dotted_sums import has_dotted_sum, with_dotted_sums
from exactif.read.models.labels_and_remarks import DOMAIN_WORDS
from exactif.read.models.lines import (
    OBJECTIVES,
    RELATIONS,
    SIGNS_OF_INDICES,
    SUMS,
    USUAL_INDICES,
    Keyword,
    Statement,
    may_have_indices,
    name_counts,
    words_in,
)
from exactif.read.text import latex
from exactif.read.text.functions import COMMON
from exactif.read.text.indexed import IndexedParser
from exactif.read.text.parser import RESERVED
from exactif.read.text.ranges import opens_a_range, read_ranges
from exactif.read.text.syntax import Group
from exactif.read.text.tokens import (
    BRACKETS,
    DOTS,
    QUANTIFIERS,
    Kind,
    Source,
    Token,
    implied,
    plain_name,
    word_at,
)

_ENDS_A_SUBJECT = frozenset((*RELATIONS, *DOMAIN_WORDS, "in", "negative", "nonnegative"))
_MAY_HAVE_RANGES = (None, *OBJECTIVES, Keyword.FREE, Keyword.INTEGER, Keyword.BINARY, Keyword.CRISP)
_SEPARATORS = (",", ";", "and")
_INDEXED = regex(r"(.+?)_(?=[0-9_]*[ijkt])[0-9ijkt_]+")
_FACTOR = regex(
    r"[^\W\d_]+_(?:\{[^{}]*\}|[0-9ijk]{1,3}|([mn])(?=[^\W\d_]_\1))(?=[^\W\d_](?:_|$))"
    r"|[^\W\d_₀-₉]\u0303?[₀-₉]+(?=[^\W\d_₀-₉]\u0303?[₀-₉])"
)
"""The first of two subscripted names that touch, as in `a_{ij}x_j`, `c_nx_n` and `c₁x₁`."""


def with_ranges(
    statements: list[Statement], tables: Collection[str], functions: Collection[str], source: Source
) -> list[Statement] | None:
    """The statements, each with its ranges apart from its tokens; None if there is no index."""
    words, names = words_in(statements), name_counts(statements)
    if not (tables or functions or may_have_indices(words, names)):
        return None
    bracketed = _bracketed_stems(statements, names, tables) if "[" in words else ()
    has_dots = DOTS in words and any(has_dotted_sum(each.tokens) for each in statements)
    has_sums = has_dots or not SUMS.isdisjoint(words)
    plain = latex.plain(source.text) if tables or has_sums else ""
    joined: list[Statement] = []
    for statement in statements:
        tokens = _with_underscores(statement.tokens, bracketed) if bracketed else statement.tokens
        statement.tokens = (
            [x for token in tokens for x in _apart(token, plain)] if plain else tokens
        )
        if joined and _is_range_of(joined[-1], statement):
            joined[-1].tokens += [implied(",", statement.tokens[0].start), *statement.tokens]
        else:
            joined.append(statement)
    parser = IndexedParser(source, (), functions)
    parts = [part for statement in joined for part in _parted(statement, parser)]
    for part in parts if has_dots else ():
        part.tokens = with_dotted_sums(part.tokens, source)
    has_formulas = bracketed or has_sums or any(name.endswith("_") for name in names)
    is_indexed = has_formulas or tables or any(part.ranges.loops for part in parts)
    return parts if is_indexed or len(parts) != len(statements) else None


def _parted(statement: Statement, parser: IndexedParser) -> Iterator[Statement]:
    """The rows of one line, each with its own ranges."""
    if statement.keyword not in _MAY_HAVE_RANGES or not statement.tokens:
        yield statement
        return
    tokens, keyword, start = _with_ranges_last(statement.tokens), statement.keyword, statement.start
    is_index = _index_test(tokens)
    first, depth, has_subject = 0, 0, keyword is not None
    for at, token in enumerate(tokens):
        if at > first and has_subject and not depth and _starts_ranges(tokens, at, is_index):
            ranges, taken = read_ranges(tokens[at:], is_index, parser.parsed, parser.source)
            match ranges.loops:
                case [(_, Group(segments=((_,),)))] if tokens[at + 1].word == "=":
                    pass  # `k = 3` is an equation
                case [_, *_]:
                    row, first = _trimmed(tokens[first:at]), at + taken
                    if word_at(tokens, first) == "with":
                        row, first = row + tokens[first:], len(tokens)
                    yield Statement(
                        keyword, row[0].start if keyword is None else start, row, ranges
                    )
                    has_subject, keyword = False, None
        depth += BRACKETS.get(token.word, 0)
        has_subject |= at >= first and not depth and token.word in _ENDS_A_SUBJECT
    if rest := _trimmed(tokens[first:]) if first else tokens:
        yield Statement(keyword, rest[0].start if first else start, rest)


def _starts_ranges(tokens: Sequence[Token], at: int, is_index: Callable[[Token], bool]) -> bool:
    before = tokens[at - 1]
    if before.kind is Kind.OPERATOR and before.word not in (*_SEPARATORS, *")]}⟩>"):
        return False
    is_set_apart = before.word in _SEPARATORS or tokens[at].start - before.end > 1
    if not is_set_apart and is_index(tokens[at]) and word_at(tokens, at + 1) == ",":
        return False  # the j of `<= 2 j, i = 1, 2` is a factor
    return opens_a_range(tokens, at + (tokens[at].word == "("), is_index)


def _with_ranges_last(tokens: list[Token]) -> list[Token]:
    """Respell `for all i: ROW` as `ROW, for all i`."""
    words = [token.word for token in tokens] if tokens[0].word in QUANTIFIERS else []
    if ":" not in words[:-1]:
        return tokens
    colon = words.index(":")
    return [*tokens[colon + 1 :], implied(",", tokens[0].start), *tokens[:colon]]


def _is_range_of(above: Statement, statement: Statement) -> bool:
    """Whether the statement is a range, such as `j = 1, 2`, that belongs to the row above."""
    tokens = statement.tokens
    if statement.keyword or above.keyword not in _MAY_HAVE_RANGES or len(tokens) > 200:
        return False
    words = [token.word for token in tokens]
    is_list = not {",", DOTS, "in", *QUANTIFIERS}.isdisjoint(words) or "." in words[-1]
    if not is_list or (":" in words and words[0] in QUANTIFIERS):
        return False
    return opens_a_range(tokens, words[0] == "(", _index_test(above.tokens + tokens))


def _index_test(tokens: Sequence[Token]) -> Callable[[Token], bool]:
    """Whether a name in the row is one of its indices, where no `for all` says so.

    One of the usual letters is, if it is a subscript or in brackets. Any other name needs more:
    a list that could be no variable's domain or, if it is no subscript, a list with dots.
    """
    usual, subscripts, bracketed = set[str](), set[str](), set[str]()
    openers: list[Token] = []
    for before, token in pairwise([implied(",", tokens[0].start), *tokens]):
        if (step := BRACKETS.get(token.word, 0)) > 0:
            openers.append(before)
        elif step:
            del openers[-1:]
        elif token.kind is Kind.NAME:
            usual.update(index_letters(token.text))
            subscripts.update(_subscripts(token.text))
            if any(each.text.endswith("_") for each in openers):
                subscripts.add(token.text)
            elif openers:
                bracketed.add(token.text)
    usual |= USUAL_INDICES & (subscripts | bracketed)

    def is_index(token: Token) -> bool:
        if token.kind is not Kind.NAME or token.text in usual:
            return token.text in usual
        if token.text not in subscripts and (token.text not in bracketed or "_" in token.text):
            return False
        at = tokens.index(token)
        following = [each.word for each in tokens[at + 1 : at + 9]]
        if token.text not in subscripts:
            return DOTS in following and following[0] in ("=", "in")
        is_a_decimal = (
            following[:1] == ["="] and "," not in following[2:3] and DOTS not in following
        )
        return not is_a_decimal and following[:6] != ["in", "{", "0", ",", "1", "}"]

    return is_index


def _subscripts(name: str) -> list[str]:
    """Whatever may be an index in the name."""
    pieces = [piece for piece in name.split("_")[1:] if not piece.isdigit()]
    letters = (letter for piece in pieces if len(piece) < 5 for letter in piece)
    return [*filter(None, map(plain_name, (*pieces, *letters))), *index_letters(name)]


def _bracketed_stems(
    statements: Sequence[Statement], names: Collection[str], tables: Collection[str]
) -> set[str]:
    """The names whose square brackets hold subscripts: `x[i,j]` shows that `x[1,2]` is x12."""
    stems = {*tables, *(match[1] for match in map(_INDEXED.fullmatch, names) if match)}
    for tokens in (statement.tokens for statement in statements):
        heads = (at for at, token in enumerate(tokens[:-2]) if token.kind is Kind.NAME)
        opened = [at for at in heads if _touches_a_bracket(tokens, at)]
        has_indices = bool(opened) and not SIGNS_OF_INDICES.isdisjoint(x.word for x in tokens)
        for at in opened:
            inside = takewhile(lambda token: token.word != "]", tokens[at + 2 : at + 40])
            if any(
                x.text in USUAL_INDICES or (has_indices and x.kind is Kind.NAME) for x in inside
            ):
                stems.add(tokens[at].text)
    return {stem for stem in stems if stem in tables or stem not in (*COMMON, *RESERVED)}


def _touches_a_bracket(tokens: Sequence[Token], at: int) -> bool:
    return word_at(tokens, at + 1) == "[" and tokens[at].end == tokens[at + 1].start


def _with_underscores(tokens: list[Token], stems: Collection[str]) -> list[Token]:
    """Respell `a[i,j]` and `a[i][j]` as `a_{i,j}`: one name, unless a subscript is a formula."""
    tokens = list(tokens)
    for at in reversed(range(len(tokens) - 1)):
        name, inside, end, depth = tokens[at], list[Token](), at + 1, 0
        if not (name.kind is Kind.NAME and name.text in stems and _touches_a_bracket(tokens, at)):
            continue
        for end in range(at + 1, len(tokens)):
            token, step = tokens[end], BRACKETS.get(tokens[end].word, 0)
            depth += step
            if not depth and not _touches_a_bracket(tokens, end):
                break
            if depth > (step > 0):
                inside.append(token)
            elif not depth:
                inside.append(implied(",", token.start))
        if depth:
            continue
        last = tokens[end].end
        is_simple = all(x.word == "," for x in inside[1::2]) and len(inside) % 2
        if is_simple and all(x.text.isalnum() for x in inside[::2]):
            text = "_".join([name.text, *(x.text for x in inside[::2])])
            tokens[at : end + 1] = [Token(Kind.NAME, text, name.start, last)]
        else:
            tokens[at : end + 1] = [
                Token(Kind.NAME, f"{name.text}_", name.start, name.end),
                Token(Kind.OPERATOR, "{", name.end, name.end + 1),
                *inside,
                Token(Kind.OPERATOR, "}", last - 1, last),
            ]
    return tokens


def _apart(token: Token, plain: str) -> Iterator[Token]:
    """LaTeX needs no space in `a_{ij}x_j`. `plain` is the model's text without markup."""
    start = token.start
    while token.kind is Kind.NAME and (factor := _FACTOR.match(plain, start, token.end)):
        if factor.end() + 1 == token.end and plain[factor.end() - 1] != "}":
            break
        yield Token(Kind.NAME, plain_name(factor[0]), start, factor.end())
        start = factor.end()
    rest = plain_name(plain[start : token.end]) if start > token.start else ""
    yield Token(Kind.NAME, rest, start, token.end) if rest else token


def _trimmed(tokens: list[Token]) -> list[Token]:
    kept = [at for at, token in enumerate(tokens) if token.word not in _SEPARATORS]
    return tokens[kept[0] : kept[-1] + 1] if kept else []
