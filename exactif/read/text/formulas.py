"""The parser of statements, assumptions and definitions, which refuses text with two readings.

A model is linear, and that settles much: there `3/4x` can only mean (3/4)x. A formula has no such
help, and a verdict on the wrong reading would be cited as a verdict on the paper.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection, Iterable, Iterator
from itertools import pairwise

from exactif.exact.names import GREEK
from exactif.lazy import regex
from exactif.read.text.functions import OPERATOR_LIKE
from exactif.read.text.indexed import IndexedParser
from exactif.read.text.parser import COMPARISONS, LEVELS, Level
from exactif.read.text.syntax import Call, Name, Node, Number, Operation, names
from exactif.read.text.tokens import (
    CLOSERS,
    Kind,
    Source,
    Token,
    formula_tokens,
    is_tag,
    plain_name,
    tokenize,
)

_EXPONENT = regex(r"([0-9.]+)([eE])([-+]?)([0-9]+)")
_THOUSANDS = regex(r"[0-9],0[0-9]{2}")
_GREEK_WITH_SUBSCRIPT = regex(rf"({'|'.join(GREEK.values())})_([0-9]+'*)")
_GLUED_TO_A_LETTER = regex(rf"(?!cost)({'|'.join(OPERATOR_LIKE)})([a-z])")
_INEXACT_RELATION = regex(r"\\(?:approx|simeq|cong|(?:less|gtr)sim|prec|succ)|[≈≅≲≳⪯≼⪰≽]")
_SEPARATOR = regex(r"&|\\q?quad")
_PROSE = frozenset(
    "if then else otherwise for all forall any where when whenever provided such that mod".split()  # noqa: SIM905
)


def names_in(texts: Iterable[str]) -> set[str]:
    return {x.text for text in texts for x in tokenize(Source(text)) if x.kind is Kind.NAME}


class FormulaParser(IndexedParser):
    """Parses one formula.

    `written` holds the names of the texts that belong with this one, such as its assumptions.
    """

    def __init__(
        self, source: Source, functions: Collection[str] = (), written: Collection[str] = ()
    ) -> None:
        self.source = source
        self._written = {*written, *names_in([source.text])}
        tokens = formula_tokens(source)
        self._check_relations(tokens)
        tags = {y for x, y in pairwise(tokens) if x.text in CLOSERS.values() and is_tag(y)}
        meant = ([token] if token in tags else self._meant(token) for token in tokens)
        super().__init__(source, [x for each in meant for x in each], functions)

    def conditions(self) -> Iterator[Node]:
        """Each condition in a list such as `x, y >= 0, t in (0, 1]`."""
        items = [self.expression()]
        while self.accept(",", ";"):
            items.append(self.expression())
        self.finish()
        for first, second in pairwise(items):
            if self._is_parted_by_comma(first, second) and _may_be_one_chain(first, second):
                rule = (
                    "this comma has two meanings, as in 0 < a, b < 1; join whole conditions by and"
                )
                raise self.source.error(second.start, rule)
        for position, item in enumerate(items):
            following = next((x for x in items[position:] if not isinstance(x, Name)), item)
            yield item if following is item else self._likewise(item, following)

    def _is_parted_by_comma(self, first: Node, second: Node) -> bool:
        """Whether a comma parts the two conditions, and neither is as whole as `x in [0, 1]` is."""
        tokens = [x.word for x in self._tokens if first.start <= x.start < second.start]
        after = (x.word for x in self._tokens if x.start >= second.start)
        relation = next((word for word in after if LEVELS.get(word) is Level.COMPARISON), None)
        return "in" not in (*tokens, relation) and tokens[-1:] != [";"]

    def _likewise(self, name: Node, condition: Node) -> Node:
        """The condition on y put on x, for `x, y >= 0` or `x, y in [0, 1]`."""
        match condition:
            case Call(name="integer", arguments=(Name(start=start),)) if start == condition.start:
                return condition._replace(arguments=(name,))
            case Operation(operands=operands, operators=(sign, *_)) if sign in COMPARISONS:
                for position, operand in enumerate(operands):
                    if operand.start == condition.start and isinstance(operand, Name):
                        changed = (*operands[:position], name, *operands[position + 1 :])
                        return condition._replace(operands=changed)
        raise self.source.error(name.start, "an assumption is a condition, such as a < b")

    def _check_factor_after_divisor(self, dividend: Node, divisor: Node) -> None:
        is_fraction = isinstance(dividend, Number) and isinstance(divisor, Number)
        if not is_fraction or self._touches_previous():
            rule = "a/b c has two meanings; write a/(b c) or (a/b) c"
            raise self.source.error(divisor.start, rule)

    def _check_relations(self, tokens: list[Token]) -> None:
        """Refuse an arrow, a relation that is not exact, and conditions that run together."""
        text = self.source.text
        signs = [token for token in tokens if token.word in COMPARISONS]
        spans = {after.start: text[before.end : after.end] for before, after in pairwise(tokens)}
        for sign in signs:
            if inexact := _INEXACT_RELATION.search(spans.get(sign.start, "")):
                rule = f"{inexact[0]} is no exact relation; write ==, <= or >="
                raise self.source.error(sign.start, rule)
            if len(signs) > 1 and text[sign.start : sign.end] == "=>":
                raise self.source.error(
                    sign.start, "=> has two meanings; write >= or implies(p, q)"
                )
        for before, after in pairwise(tokens if len(signs) > 1 else ()):
            gap = text[before.end : after.start]
            is_value = before.kind is not Kind.OPERATOR or before.word in ")]}"
            is_parted = _SEPARATOR.search(gap) or "\n" in gap or "\\\\" in gap
            is_parted = is_parted or (before.text == "0" and gap != "")  # as in x > 0 y > 0
            if is_parted and is_value and before.word not in LEVELS and self._starts_factor(after):
                rule = "a product or a new condition may start here; write * or and"
                raise self.source.error(after.start, rule)

    def _meant(self, token: Token) -> list[Token]:
        if token.kind is Kind.NUMBER:
            return self._number(token)
        if token.kind is not Kind.NAME:
            return [token]
        if token.text in _PROSE:
            rule = f"'{token.text}' is no symbol; write a premise as implies(p, q), or assume it"
            raise self.source.error(token.start, rule)
        self._check_letters(token)
        glued = None if token.text in OPERATOR_LIKE else _GLUED_TO_A_LETTER.fullmatch(token.text)
        if glued and (glued[2] == "x" or glued[2] in self._written):
            raise self.source.error(token.start, f"write {glued[1]}({glued[2]}), or another name")
        greek = _GREEK_WITH_SUBSCRIPT.fullmatch(token.text)
        if greek and greek[1] + greek[2] in self._written:  # mu_1 beside \mu_1
            return [Token(Kind.NAME, greek[1] + greek[2], token.start, token.end)]
        return [token]

    def _check_letters(self, token: Token) -> None:
        """Refuse a name that holds a power, a loose subscript, or a twin of another's letter."""
        name = token.text
        opens_a_subscript = self.source.text[token.end :].lstrip()[:1] == "{"
        if name.strip("_") != (name.removesuffix("_") if opens_a_subscript else name):
            rule = "a subscript follows its letter at once, as in a_1^2, a_1' and \\mu_{\\alpha}"
            raise self.source.error(token.start, rule)
        if name.isascii():
            return
        if any(unicodedata.category(letter) == "Lm" for letter in name):
            rule = "a raised or lowered letter is not read; write x^n or x_i"
            raise self.source.error(token.start, rule)
        usual = plain_name(unicodedata.normalize("NFKC", name))
        if usual != name and usual in self._written:
            rule = f"{name} and {usual} may be one symbol or two; write it alike each time"
            raise self.source.error(token.start, rule)

    def _number(self, token: Token) -> list[Token]:
        """The tokens of a numeral whose exponent may be a symbol.

        Where e2 is a symbol, 2e2 is twice e2. Where e is one, 2e+2d is refused, not read as 200d.
        """
        if _THOUSANDS.match(self.source.text, max(0, token.start - 2)) and token.start > 1:
            raise self.source.error(token.start, "write a number without a comma between thousands")
        match = _EXPONENT.fullmatch(token.text)
        if not match:
            return [token]
        factor, letter, sign, digits = match.groups()
        if not sign and letter + digits in self._written and factor != "1":
            middle = token.start + len(factor)
            return [
                Token(Kind.NUMBER, factor, token.start, middle),
                Token(Kind.NAME, letter + digits, middle, token.end),
            ]
        kin = re.compile(letter if sign else f"{letter}[0-9]+")
        if any(map(kin.fullmatch, self._written)) and not (sign and factor == "1"):
            ways = f"{factor}*{letter}{sign}{digits} or {factor}*10^({int(sign + digits)})"
            raise self.source.error(
                token.start, f"{token.text} has two meanings here; write {ways}"
            )
        return [token]


def _may_be_one_chain(first: Node, second: Node) -> bool:
    """Whether `p <= x, y <= q` may put both x and y between p and q."""
    if not isinstance(first, Operation) or first.operators[-1] not in COMPARISONS:
        return False
    if isinstance(second, Name):
        return bool(_names(first.operands[-1]))
    if not isinstance(second, Operation):
        return False
    if {first.operators[-1][0], second.operators[0][0]} not in ({"<"}, {">"}):
        return False
    *_, low, x = map(_names, first.operands)
    y, high, *_ = map(_names, second.operands)
    if not x or not y or set(x) <= set(y) or set(y) <= set(x):
        return False
    if not all(map(_names, (first.operands[0], second.operands[-1]))):
        return True
    if not (isinstance(first.operands[-1], Name) and isinstance(second.operands[0], Name)):
        return False
    if not all(name[-1].isdigit() for name in (*low, *x, *y, *high)):
        return True
    # In l1 <= x1, x2 <= u1 the inner names count upwards. In m1 <= m2, m3 <= m4 all four do.
    return x < y and not (low < x and y < high)


def _names(node: Node) -> list[str]:
    return [each.name for each in names(node)]
