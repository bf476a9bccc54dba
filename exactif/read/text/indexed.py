"""A parser that also reads summation signs, integral signs and subscripts that are formulas.

All become calls: `\\sum_{j=1}^{n} f` is `sum(f, j, 1, n)`, and `x_{i+1}` is `x_(i + 1)`.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from exactif.lazy import regex
from exactif.read.text.parser import COMPARISONS, RESERVED, Level, Parser
from exactif.read.text.ranges import read_list, read_ranges
from exactif.read.text.syntax import (
    Call,
    Group,
    Name,
    Node,
    Number,
    Operation,
    Range,
    Ranges,
    descendants,
    last_division,
    names,
)
from exactif.read.text.tokens import BRACKETS, DOTS, Kind, Token, is_a_letter, plain_name

BIG_OPERATORS = {"∑": "sum", "∏": "product"}
_WITH_OR_WITHOUT_LIMITS = frozenset((*BIG_OPERATORS, *(f"{sign}_" for sign in BIG_OPERATORS)))
_INTEGRAL_SIGNS = ("∫", "∫_")
_BIG_SIGNS = _WITH_OR_WITHOUT_LIMITS.union(_INTEGRAL_SIGNS)
_ENDS_AN_INTEGRAND = frozenset((*COMPARISONS, *RESERVED, *_INTEGRAL_SIGNS))
_HOW_TO_INTEGRATE = "write \\int_{low}^{high} f \\, dr, or integral(f, r, low, high)"
_USUAL_INDICES = regex("ijk?|ik|jk")
_LIMIT_AND_TERM = regex(r"[^\W\d_]{2}_.*")


class IndexedParser(Parser):
    def parsed(self, tokens: Sequence[Token]) -> Node:
        """The tree of some other tokens of the same text, which are one expression."""
        parser = IndexedParser(self.source, tokens, self._functions)
        parser._depth = self._depth
        return parser.whole()

    @staticmethod
    def _starts_factor(token: Token) -> bool:
        return Parser._starts_factor(token) or token.word in _BIG_SIGNS

    def _atom(self) -> Node:
        token = self.next
        if token.word in _WITH_OR_WITHOUT_LIMITS:
            return self._big_operator()
        if token.word in _INTEGRAL_SIGNS:
            return self._integral()
        if token.word == "{" and self._opens_a_list():
            return read_list(
                [token, *self._group(), self._tokens[self._position - 1]], self.parsed, self.source
            )
        if token.kind is Kind.NAME and token.text[1:].endswith("_"):
            following = self._tokens[self._position + 1]
            if following.word == "{" and following.start == token.end:
                return self._subscripted()
        return super()._atom()

    def _opens_a_list(self) -> bool:
        """Whether the next brace holds dots, as `{1, ..., n}` does."""
        following = (self._tokens[at].word for at in range(self._position + 1, len(self._tokens)))
        return next((word for word in following if word in ("{", "}", DOTS)), "") == DOTS

    def _subscripted(self) -> Node:
        head = self.take()
        subscripts = [self.parsed(tokens) for tokens in _parted(self._group())]
        for node in (node for each in subscripts for node in descendants(each)):
            if isinstance(node, Operation) and self._may_be_two_subscripts(node):
                rule = "this may be a product or two subscripts; write * or a comma"
                raise self.source.error(node.start, rule)
        return Call(head.start, head.text, tuple(subscripts))

    def _may_be_two_subscripts(self, node: Operation) -> bool:
        """Whether it is a product without a sign, and no multiple such as 2i."""
        first, second = node.operands[:2]
        if node.operators[0] != "*" or (isinstance(first, Number) and isinstance(second, Name)):
            return False
        return not re.search(r"[*×·⋅]|\\cdot|\\times", self.source.text[first.start : second.start])

    def _big_operator(self) -> Node:
        """A ∑ or ∏. Its term is the product that follows, so it ends at the next plus or minus."""
        sign = self.take()
        under = self._group() if sign.word.endswith("_") else []
        high = self._upper_limit() if self.accept("^") else None
        if not under and self.accept("_"):
            under = self._group()
        under = _with_conditions_apart(_with_indices_apart(under))
        ranges, taken = read_ranges(under, _is_a_name, self.parsed, self.source)
        lacks_its_end = high is None and _is_a_lower_limit(under[:taken], ranges)
        if not ranges.loops or taken < len(under) or lacks_its_end:
            rule = "a sum names its index and its limits, as in \\sum_{j=1}^{3}"
            raise self.source.error(sign.start, rule)
        node, divisor = _without_a_divisor(self.expression(Level.PRODUCT), ranges)
        conditions = ranges.conditions
        for index, *limits in reversed(self._limits(ranges, high)):
            node = Call(
                sign.start, BIG_OPERATORS[sign.word[0]], (node, index, *limits, *conditions)
            )
            conditions = ()
        return Operation(node.start, (node, divisor), ("/",)) if divisor else node

    def _integral(self) -> Node:
        """An ∫. Its integrand is all that stands between the limits and the differential."""
        sign = self.take()
        low = self._end_of_integral() if sign.word == "∫_" else None
        if low is None or not self.accept("^"):
            raise self.source.error(sign.start, f"an integral needs limits; {_HOW_TO_INTEGRATE}")
        high = self._end_of_integral()
        found = list(_differentials(self._tokens, self._position))
        if len(found) != 1 or found[0][0] == self._position:
            rule = "this does not show one integrand and one differential"
            raise self.source.error(sign.start, f"{rule}; {_HOW_TO_INTEGRATE}")
        first, end, variable = found[0]
        integrand = self.parsed(self._tokens[self._position : first])
        self._position, self.next = end, self._tokens[end]
        if self.next.word == "^":
            rule = "this may be a power of the variable or of the integral; add brackets"
            raise self.source.error(self.next.start, rule)
        return Call(sign.start, "integral", (integrand, variable, low, high))

    def _end_of_integral(self) -> Node:
        token = self.next
        if token.kind is Kind.NAME and not (is_a_letter(token.text) or token.text == "oo"):
            raise self.source.error(token.start, "put this limit in braces, to show its end")
        return self._upper_limit()

    def _limits(self, ranges: Ranges, high: Node | None) -> list[tuple[Node, ...]]:
        """For each index, the arguments of `sum` that name it and give its values."""

        def arguments(loop: Range) -> tuple[Node, ...]:
            if high is None:
                return (loop.name, loop.over) if loop.over else (loop.name,)
            match loop.over, high:
                case Group(segments=((low,),)) | (Name() as low), Operation(
                    _, (Name(_, loop.name.name), last), ("=",)
                ):
                    return loop.name, low, last  # as in ^{j=n}
                case Group(segments=((low,),)) | (Name() as low), _:
                    return loop.name, low, high
            rule = f"an upper limit needs one lower limit, as in {loop.name.name} = 1"
            raise self.source.error(loop.name.start, rule)

        return list(map(arguments, ranges.loops))

    def _upper_limit(self) -> Node:
        token = self.next
        if token.kind is Kind.NAME and _LIMIT_AND_TERM.fullmatch(token.text):  # as in ^nx_j
            rest = Token(Kind.NAME, token.text[1:], token.start + 1, token.end)
            self.next = self._tokens[self._position] = rest
            return Name(token.start, token.text[0])
        if token.kind is Kind.NUMBER and len(token.text) > 1:  # LaTeX raises one digit of ^23x
            following = self._tokens[self._position + 1]
            if following.start == token.end:
                raise self.source.error(token.start, "put this limit in braces, to show its end")
        return self.parsed(self._group())

    def _group(self) -> list[Token]:
        """The tokens in the braces that come next, or else the next token alone."""
        opener = self.next
        if opener.kind in (Kind.NAME, Kind.NUMBER):
            return [self.take()]
        self.expect("{")
        inside: list[Token] = []
        depth = 1
        while depth := depth + (self.next.word == "{") - (self.next.word == "}"):
            if self.next.kind is Kind.END:
                raise self.source.error(opener.start, "this '{' is never closed")
            inside.append(self.take())
        if not inside:
            raise self.unexpected("a subscript or a limit")
        self.take()
        return inside


def _is_a_name(token: Token) -> bool:
    return token.kind is Kind.NAME


def _differentials(tokens: Sequence[Token], start: int) -> Iterator[tuple[int, int, Name]]:
    """Where each `dr` or `d r` that may close an integral starts and ends, and its variable."""
    depth = 0
    for at in range(start, len(tokens) - 1):
        token, following = tokens[at], tokens[at + 1]
        depth += BRACKETS.get(token.word, 0)
        if depth < 0 or (not depth and token.word in _ENDS_AN_INTEGRAND):
            return
        if depth or token.kind is not Kind.NAME or token.text[0] != "d":
            continue
        if is_a_letter(token.text[1:]):
            yield at, at + 1, Name(token.start, plain_name(token.text[1:]))
        elif token.text == "d" and following.kind is Kind.NAME and is_a_letter(following.text):
            yield at, at + 2, Name(following.start, following.text)


def _with_indices_apart(under: list[Token]) -> list[Token]:
    """The `ij` under a summation sign as `i, j`."""
    if len(under) != 1 or not _USUAL_INDICES.fullmatch(under[0].text):
        return under
    start, end = under[0].start, under[0].end
    letters = ",".join(under[0].text)
    return [Token(Kind.OPERATOR if x == "," else Kind.NAME, x, start, end) for x in letters]


def _with_conditions_apart(under: list[Token]) -> list[Token]:
    """Respell `j : d_ij > 0` as `j if d_ij > 0`, and `s <= t` as `s if s <= t`."""
    words = [token.word for token in under]
    signs = [at for at, word in enumerate(words) if word in COMPARISONS]
    marks = [at for at in range(max(signs, default=0)) if words[at] in (":", "|", "\\mid")]
    if marks and not {",", DOTS}.intersection(words[marks[0] : signs[-1]]):
        index, condition = under[: marks[0]], under[marks[0] + 1 :]
    elif signs == [1] and words[1] in ("<=", ">="):
        index, condition = under[:1], under
    else:
        return under
    return [*index, Token(Kind.NAME, "if", condition[0].start, condition[0].start), *condition]


def _is_a_lower_limit(under: Sequence[Token], ranges: Ranges) -> bool:
    """Whether it is like `j = 1`, which without an upper limit would give one term."""
    match [token.word for token in under[1:2]], ranges.loops:
        case ["="], [Range(_, Group(segments=((_,),))), *_]:
            return True
    return False


def _without_a_divisor(term: Node, ranges: Ranges) -> tuple[Node, Node | None]:
    """A sum's term, and apart from it a divisor of the whole sum, as in `\\sum_j f / \\sum_j g`.

    It stays in the term if one of the first sum's indices may change it.
    """
    match last_division(term):
        case rest, Call(_, "sum", (_, own, *_)) as divisor:
            others = {loop.name.name for loop in ranges.loops} - {x.name for x in names(own)}
            if not any(index in use.name for use in names(divisor) for index in others):
                return rest, divisor
    return term, None


def _parted(tokens: list[Token]) -> list[list[Token]]:
    """The runs between commas outside brackets. A stray comma is kept, for the parser to refuse."""
    runs: list[list[Token]] = [[]]
    depth = 0
    for token in tokens:
        depth += BRACKETS.get(token.word, 0)
        if token.word == "," and not depth and runs[-1] and token is not tokens[-1]:
            runs.append([])
        else:
            runs[-1].append(token)
    return runs
