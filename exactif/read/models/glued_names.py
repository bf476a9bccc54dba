"""Names that may be two names without a space between them, as `tx1` is for t times x1."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Iterator

from exactif.errors import warn
from exactif.exact.names import GREEK
from exactif.lazy import regex
from exactif.read.models.families import index_letters
from exactif.read.models.lines import Keyword, Statement
from exactif.read.text.functions import COMMON
from exactif.read.text.parser import RESERVED
from exactif.read.text.tokens import Kind, Source, Token, implied, plain_name

_FACTOR_AND_REST = regex(r"([^\W\d_](?:_?[0-9]+)?)([^\W\d_](?:_?[0-9]+|_[ijkt]{1,3})?)")
_VALUE_AND_REST = regex(r"([^\W\d_])([0-9]*)([^\W\d_])([0-9]*|_\w{1,5})")
_TRANSPOSE = regex(r"\^ (?:\{ )?[T⊤]")
_WORDS = frozenset((*RESERVED, *COMMON, "oo", "inf"))
_LAMBDA = ("lambda", "lam")
_DECLARES_VARIABLES = (
    Keyword.FREE,
    Keyword.UNSIGNED,
    Keyword.INTEGER,
    Keyword.BINARY,
    Keyword.CRISP,
)
_DECLARES_SYMBOLS = (Keyword.SYMBOLS, Keyword.PARAMETER)


def both_spellings(symbols: Iterable[str]) -> set[str]:
    """The symbols' names, with both `lambda` and `lam` if either is among them."""
    return {x for name in symbols for x in (_LAMBDA if name in _LAMBDA else (name,))}


def halves(name: str, symbols: Collection[str], others: Collection[str]) -> tuple[str, str] | None:
    """The symbol and the other name that make up `name`, in either order.

    >>> halves("tx_1", {"t"}, {"x1"}), halves("tax", {"t"}, {"x"})
    (('t', 'x1'), None)
    """
    for cut in range(1, len(name)):
        if name[cut].isalpha():
            pair = plain_name(name[:cut]), plain_name(name[cut:])
            for symbol, other in pair, pair[::-1]:
                if symbol in symbols and other in others and other not in symbols:
                    return symbol, other
    return None


def separate_glued_names(
    statements: list[Statement], uses: Counter[str], tables: Collection[str], source: Source
) -> None:
    """Splits each glued name in place, where its alphabets or an idle symbol show that it is two.

    `uses` counts each name's occurrences. A name that is quoted or declared is never split.
    """
    symbols = both_spellings(name for each in statements for name in _symbols(each))
    lets = {each.tokens[0].text for each in statements if each.keyword is Keyword.LET}
    whole = symbols | lets | {name for each in statements for name in _variables(each)}
    whole |= {name for name in uses if name.partition("_")[0] in tables and name[1:2].isalpha()}
    names = {name for name in uses if name.lower() not in _WORDS}
    suspects = {
        name: pair
        for name in names - whole
        if (pair := (symbols and _after_symbol(name, symbols, names)) or _looks_glued(name, uses))
    }
    doubtful = [name for name in uses if name in suspects and suspects[name][0] not in symbols]
    for name in doubtful if tables else ():  # the Ax and c^Tx of the matrix form have their reader
        if name[0] in (*tables, "T") and name[1:].isalpha() and _has_a_transpose(statements):
            del suspects[name]
    doubtful = [name for name in doubtful if name in suspects]
    for name in doubtful[1:]:  # one warning makes the point
        del suspects[name]
    valued = {
        name: pair
        for name, pair in _after_values(names, lets, tables)
        if name not in whole and pair[0] not in symbols
    }
    suspects |= valued
    for statement in statements if suspects else ():
        statement.tokens = list(_separated(statement, suspects, symbols, valued, uses, source))


def _after_values(
    names: Collection[str], lets: Collection[str], tables: Collection[str]
) -> Iterator[tuple[str, tuple[str, str]]]:
    """The halves of each name like `My_j`, `c1x1` or `jx_j`, where M, c1 or j has a value.

    The `Ax` of a table A is left to the reader of the matrix form.
    """
    defined = {name.partition("_")[0] for name in (*lets, *tables)}
    matches = list(filter(None, map(_VALUE_AND_REST.fullmatch, names)))
    stems = {name[0] for name in names if not name[1:2].isalpha()} if matches else ()
    for match in matches:
        name, letter, number, stem, subscripts = match.group(0, 1, 2, 3, 4)
        if not defined.isdisjoint((stem, name.removesuffix(subscripts))):
            continue
        has_a_value = (letter in "ijkt" and letter in subscripts) or letter + number in lets
        has_a_value |= letter in tables and bool(subscripts or number)
        if has_a_value and ((number and letter in tables) or stem in stems):
            yield name, (plain_name(letter + number), plain_name(stem + subscripts))


def _has_a_transpose(statements: list[Statement]) -> bool:
    texts = (" ".join(token.text for token in each.tokens) for each in statements)
    return any(map(_TRANSPOSE.search, texts))


def _separated(
    statement: Statement,
    suspects: dict[str, tuple[str, str]],
    symbols: Collection[str],
    valued: Collection[str],
    uses: Counter[str],
    source: Source,
) -> Iterator[Token]:
    words = [token.word for token in statement.tokens]
    labels = words.index(":") if ":" in words else 0
    integral = next((at for at, word in enumerate(words) if word in ("∫", "∫_")), len(words))
    for position, token in enumerate(statement.tokens):
        is_whole = position < labels or (position > integral and token.text[:-1] == "d")
        if token.kind is not Kind.NAME or token.text not in suspects or is_whole:
            yield token
            continue
        factor, rest = suspects[token.text]
        choice = f"write '{factor} {rest}' for a product, or add the line '{token.text} >= 0'"
        if factor not in symbols and token.text not in valued:
            rule = f"{token.text} is read as one name, found only here; {choice} for a variable"
            warn(rule, source.place(token.start))
            yield token
        elif token.text in valued or (uses[factor] > 1 and not _is_greek_then_latin(token.text)):
            rule = (
                f"{token.text} may be one name, or {factor} times {rest}; {choice} for a variable"
            )
            raise source.error(token.start, rule)
        else:
            yield Token(Kind.NAME, factor, token.start, token.start + 1)
            yield implied("*", token.start + 1)
            yield Token(Kind.NAME, rest, token.start + 1, token.end)


def _after_symbol(
    name: str, symbols: Collection[str], others: Collection[str]
) -> tuple[str, str] | None:
    """The symbol and the rest of a name, as by `halves`; after a Greek one, any rest: `αE1(a)`."""
    if _is_greek_then_latin(name) and GREEK[name[0]] in symbols:
        return GREEK[name[0]], plain_name(name[1:])
    return halves(name, symbols, others)


def _is_greek_then_latin(name: str) -> bool:
    return name[0] in GREEK and name[1:2].isascii() and name[1:2].isalpha()


def _looks_glued(name: str, uses: Counter[str]) -> tuple[str, str] | None:
    """The halves of a name such as `c1x1` that occurs once, while x1 occurs by itself."""
    if uses[name] == 1 and (match := _FACTOR_AND_REST.fullmatch(name)):
        factor, rest = map(plain_name, match.groups())
        if (rest in uses and not index_letters(name)) or name.count("_") == 2:
            return factor, rest
    return None


def _symbols(statement: Statement) -> list[str]:
    if statement.keyword not in _DECLARES_SYMBOLS:
        return []
    names = [token.text for token in statement.tokens if token.kind is Kind.NAME]
    return names[:1] if statement.keyword is Keyword.PARAMETER else names


def _variables(statement: Statement) -> list[str]:
    """The names on a line such as `integer x, y` or `x, y >= 0`."""
    tokens = statement.tokens
    if statement.keyword in _DECLARES_VARIABLES or (
        [token.word for token in tokens[-2:]] == [">=", "0"]
        and all(token.word == "," for token in tokens[1:-2:2])
    ):
        return [token.text for token in tokens]
    return []
