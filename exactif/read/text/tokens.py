"""Text into tokens, with one spelling for each name and operator."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import suppress
from enum import Enum, auto
from itertools import accumulate

from exactif.errors import InputError, Place
from exactif.exact.names import GREEK
from exactif.exact.rationals import abridged, rational
from exactif.lazy import dataclass, regex
from exactif.read.text import latex

DOTS = "…"
QUANTIFIERS = frozenset(("for", "∀"))
CLOSERS = {"(": ")", "[": "]", "{": "}", "⟨": "⟩", "<": ">"}
BRACKETS = {**dict.fromkeys("([{⟨", 1), **dict.fromkeys(")]}⟩", -1)}
"""How each changes the depth. `<` and `>` are left out, since they may be relations."""


class Kind(Enum):
    NUMBER = auto()
    NAME = auto()
    QUOTED = auto()
    OPERATOR = auto()
    BREAK = auto()
    END = auto()


class Token:
    """A piece of text. Compare its `word` with keywords and operators; a quoted name is neither."""

    __slots__ = ("end", "kind", "start", "text", "word")

    def __init__(self, kind: Kind, text: str, start: int, end: int) -> None:
        self.kind, self.text, self.start, self.end = kind, text, start, end
        self.word = "" if kind is Kind.QUOTED else text.lower()

    def __str__(self) -> str:
        return "the end of the line" if self.kind is Kind.END else f"'{abridged(self.text)}'"


@dataclass
class Source:
    """A text and its name, to turn offsets into places."""

    text: str
    name: str = ""
    _counted: tuple[int, int, int] = (0, 1, -1)
    """The last offset asked for, its line, and the offset of the line break before it."""

    def place(self, offset: int) -> Place:
        # Counting on from the last answer keeps a pass over the whole text linear.
        known, line, last_break = self._counted
        if offset >= known:
            line += self.text.count("\n", known, offset)
            last_break = max(last_break, self.text.rfind("\n", known, offset))
        elif offset <= last_break:
            line -= self.text.count("\n", offset, known)
            last_break = self.text.rfind("\n", 0, offset)
        self._counted = (offset, line, last_break)
        return Place(self.name, line, offset - last_break)

    def error(self, offset: int, rule: str) -> InputError:
        return InputError(rule, self.place(offset))

    def is_quoted(self, offset: int) -> bool:
        """Whether the name that starts here is in quotes, and so means nothing but itself."""
        return self.text.startswith(('"', "“"), offset)


_OPERATORS = {
    **dict.fromkeys(("≤", "⩽", "≦", "≲", "⪯", "≼", "=<"), "<="),
    **dict.fromkeys(("≥", "⩾", "≧", "≳", "⪰", "≽", "=>"), ">="),
    **dict.fromkeys("−–—‐‑‒－⊖", "-"),
    **dict.fromkeys("×·⋅∗⊗", "*"),
    **dict.fromkeys("⟨〈〈‹", "⟨"),
    **dict.fromkeys("⟩〉〉›", "⟩"),
    **dict.fromkeys(("==", "≈", "≅"), "="),
    **dict.fromkeys(("…", "⋯", "....", "...", "..", ". . .", "· · ·"), DOTS),
    "**": "^",
    "≠": "!=",
    "÷": "/",
    "⁄": "/",
    "∕": "/",
    "⊕": "+",
    "＋": "+",
    "（": "(",
    "）": ")",
    "，": ",",
    "；": ";",
    "&": "and",
    "∧": "and",
    "∨": "or",
    "¬": "not",
    "∈": "in",
    **{text: text for text in ("<=", ">=", "!=", "\\frac", *"+-*/^()[]{}<>=,;:|.")},
}
SAME_MARKS = {"⟨": "<", "⟩": ">", ":": ";"}
_BIG_SIGNS = {"∏": "∏", "\\prod": "∏", "∫": "∫", "\\int": "∫"}
_FRACTIONS = {"½": "1/2", "⅓": "1/3", "⅔": "2/3", "¼": "1/4", "¾": "3/4"}
_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_PLAIN = str.maketrans(
    "₀₁₂₃₄₅₆₇₈₉" + _SUPERSCRIPTS + "′’−", "0123456789" * 2 + "''-", "\u0303\u2060"
)
_THOUSANDS = regex(r"[1-9][0-9]{0,2},[0-9]{3}")
_MATH_LETTER = regex("[\U0001d400-\U0001d7cbℎ]")  # the italic and bold letters of a PDF
_LETTER = rf"[^\W\d{_SUPERSCRIPTS}{''.join(_FRACTIONS)}]"

_TOKEN = regex(
    rf"""
    [ ]*(?:[^\S\n{latex.ROW_END}]|[\u200b\u2060\ufeff⎧⎨⎩⎪⎫⎬⎭]|\\[ \t]*\n)*
    (?:
      (?P<number>(?:[0-9]+(?:\.\u2060*[0-9]+|\.(?![.a-zA-Z]))?|\.[0-9]+)(?:[eE][-+−]?[0-9]+)?)
    | (?P<big>(?:\\(?:sum|prod|int)(?![a-zA-Z])|[∑∏∫]|Σ(?=_)|sum(?=_\{{[^{{}}]*=))(?:[ ]*_)?)
    | (?P<subject_to>[sS]\.[ ]?[tT]\b\.?|(?i:sub\.?[ ]to\b))
    | (?P<name>(?<=[)\]⟩>])_\{{[\w -]{{1,50}}\}}  # a bracket's tag ends with its brace
        |{_LETTER}(?:{_LETTER}|[0-9\u0300-\u036f]|(?<=_)\{{[\w ,]{{1,50}}\}})*['′’]*|[∞√])
    | (?P<operator>{"|".join(map(re.escape, sorted(_OPERATORS, key=len, reverse=True)))})
    | (?P<line_end>[\n{latex.ROW_END}])
    | (?P<comment>\#.*|(?<![^\n])%.*)
    | (?P<quoted>"(?:[^"\n]|"")*"|“[^“”\n]*”)
    | (?P<power>[{_SUPERSCRIPTS}]+)
    | (?P<fraction>[{"".join(_FRACTIONS)}])
    | (?P<stray>\\[A-Za-z]+|.)
    | \Z
    )
    """,
    re.VERBOSE,
)


def tokenize(source: Source, plain: str | None = None) -> Iterator[Token]:
    """The tokens, without comments. A stray character is an operator, for the parser to name.

    `plain` is the text without its LaTeX markup, where the caller has that already.
    """
    for match in _TOKEN.finditer(plain or latex.plain(source.text)):
        group = match.lastgroup
        if group is None or group == "comment":
            continue
        text, (start, end) = match[group], match.span(group)
        if group == "number":
            digits = text if text.isascii() else _plain_number(source, text, start)
            yield Token(Kind.NUMBER, digits, start, end)
        elif group == "operator" or group == "stray":
            yield Token(Kind.OPERATOR, _OPERATORS.get(text) or text, start, end)
        elif group == "name":
            yield Token(Kind.NAME, plain_name(text), start, end)
        elif group == "line_end":
            yield Token(Kind.BREAK, "\n", start, end)
        elif group == "quoted":
            yield Token(Kind.QUOTED, text[1:-1].replace('""', '"'), start, end)
        elif group == "subject_to":
            yield Token(Kind.OPERATOR, "s.t.", start, end)
        elif group == "big":  # with the underscore of its limits, which is no part of a name
            sign = _BIG_SIGNS.get(text.rstrip("_ "), "∑")
            yield Token(Kind.OPERATOR, sign + "_" * text.endswith("_"), start, end)
        elif group == "fraction":
            yield Token(Kind.NUMBER, _FRACTIONS[text], start, end)
        else:
            yield Token(Kind.OPERATOR, "^", start, start)
            yield Token(Kind.NUMBER, text.translate(_PLAIN), start, end)


def formula_tokens(source: Source, shift: int = 0) -> list[Token]:
    """The tokens without line breaks. `shift` is where the text stands in a longer one."""
    tokens = [token for token in tokenize(source) if token.kind is not Kind.BREAK]
    for token in tokens:
        token.start, token.end = token.start + shift, token.end + shift
    return tokens


def implied(operator: str, at: int) -> Token:
    """An operator that is not in the text, and so takes no room there."""
    return Token(Kind.OPERATOR, operator, at, at)


def word_at(tokens: Sequence[Token], position: int) -> str:
    """The `word` of the token at this position; empty past the end."""
    return tokens[position].word if position < len(tokens) else ""


def outside_brackets(tokens: Sequence[Token], *words: str) -> Iterator[int]:
    """The positions at which these words stand in no bracket."""
    depths = accumulate(BRACKETS.get(token.word, 0) for token in tokens)
    return (at for at, depth in enumerate(depths) if not depth and tokens[at].word in words)


def _plain_number(source: Source, text: str, start: int) -> str:
    if latex.DECIMAL_COMMA in text:
        return with_decimal_point(source, text.replace(latex.DECIMAL_COMMA, ","), start)
    return text.translate(_PLAIN)


def with_decimal_point(source: Source, text: str, start: int) -> str:
    """A number that holds a comma, unless the comma may part thousands."""
    if _THOUSANDS.fullmatch(text):
        raise source.error(
            start,
            f"the comma in {text} may be a decimal comma or part thousands; "
            f"write {text.replace(',', '.')} or {text.replace(',', '')}",
        )
    return text.replace(",", ".").translate(_PLAIN)


def is_a_letter(name: str) -> bool:
    """Whether it is one letter, or the name of a Greek one."""
    return (len(name) == 1 and name.isalpha()) or name in GREEK.values()


def plain_name(text: str) -> str:
    """The one spelling in which a name is kept.

    >>> [plain_name(name) for name in ("x_1", "x_{1}", "x₁", "x_{1,2}", "λ", "unit_1")]
    ['x1', 'x1', 'x1', 'x1_2', 'lambda', 'unit_1']
    """
    if text.isascii() and "_" not in text:
        return text
    text = _MATH_LETTER.sub(lambda match: unicodedata.normalize("NFKC", match[0]), text)
    text = re.sub("[{} ]", "", text.translate(_PLAIN))
    text = re.sub(r"^([^\W\d_])_(?=[0-9]+(?:,[0-9,]+)?'*$)", r"\1", text).replace(",", "_")
    if text[0] in GREEK and not text[1:2].isalpha():
        return GREEK[text[0]] + text[1:]
    return {"∞": "oo", "√": "sqrt"}.get(text, text)


def mark(token: Token) -> str:
    """The spelling by which a pattern compares this bracket, separator or tag."""
    if token.kind is Kind.NUMBER:
        with suppress(InputError):  # over a limit, which is said where its value is needed
            return str(rational(token.text))
    if token.kind is Kind.NAME:
        return "_" + token.word.lstrip("_").replace("-", "")
    return SAME_MARKS.get(token.word, token.word)


def is_tag(token: Token) -> bool:
    """Whether the token, after a bracket, says what kind of number that is."""
    return token.word[:1] == "_" or token.word == "lr"
