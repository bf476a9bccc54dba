"""Tokens into an expression tree, by precedence climbing.

The parser is written by hand because brackets and `<` mean different things by context, because
each error must name its rule, and because building a grammar would cost more than a small solve.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from copy import copy
from enum import IntEnum
from itertools import count
from typing import TYPE_CHECKING

from exactif import limits
from exactif.errors import InputError, warn
from exactif.exact.names import GREEK
from exactif.exact.rationals import abridged
from exactif.read.text.functions import COMMON, LOGARITHM_TO_A_BASE, OPERATOR_LIKE, TRIGONOMETRIC
from exactif.read.text.patterns import ACTIVE
from exactif.read.text.spreads import by_points
from exactif.read.text.syntax import (
    Call,
    Group,
    Name,
    Node,
    Number,
    Operation,
    Prefix,
    infinite_sign,
    moved,
    names,
)
from exactif.read.text.tokens import (
    CLOSERS,
    SAME_MARKS,
    Kind,
    Source,
    Token,
    formula_tokens,
    is_tag,
    mark,
    plain_name,
)

if TYPE_CHECKING:
    from exactif.read.text.matching import Match, Pattern


class Level(IntEnum):
    OR = 1
    AND = 2
    NOT = 3
    COMPARISON = 4
    SUM = 5
    PRODUCT = 6
    POWER = 7


COMPARISONS = ("<=", ">=", "=", "<", ">", "!=")
LEVELS = {
    **dict.fromkeys(("or", "|"), Level.OR),
    "and": Level.AND,
    **dict.fromkeys((*COMPARISONS, "in"), Level.COMPARISON),
    **dict.fromkeys("+-", Level.SUM),
    **dict.fromkeys("*/", Level.PRODUCT),
}
RESERVED = frozenset(("and", "or", "not", "with", "in"))
_MULTIPLYING_NAMES = frozenset((*GREEK.values(), "lam"))
_LEAVES = (Kind.NUMBER, Kind.NAME)
_AFTER_A_HEAD = frozenset("^({[")
"""Without one of these after it, a number or a name is a whole operand, as nearly all are."""
_NO_LEAVES = RESERVED | OPERATOR_LIKE
_SIGNS_OF_A_CONDITION = frozenset(
    (*COMPARISONS, *RESERVED, "eq", "ne", "integer", "implies", "iff")
)
_FACTOR_OPENERS = frozenset(("(", "[", "{", "⟨", "\\frac"))
_SIGNS = frozenset("+-")
_is_numbered = re.compile(r"(?!log)[a-z]+[0-9][0-9_]*").fullmatch


class ReadyToken(Token):
    """A number, up to the offset `end`, whose tree is known already."""

    __slots__ = ("node",)

    def __init__(self, text: str, end: int, node: Node) -> None:
        self.kind, self.start, self.end, self.node = Kind.NUMBER, node.start, end, node
        self.text = self.word = text


def parse(source: Source, functions: Collection[str] = ()) -> Node:
    """The tree of one expression. `functions` adds short names that call rather than multiply."""
    return Parser(source, formula_tokens(source), functions).whole()


class Parser:
    def __init__(
        self, source: Source, tokens: Sequence[Token], functions: Collection[str] = ()
    ) -> None:
        end = tokens[-1].end if tokens else 0
        self.source = source
        self._tokens = [*tokens, Token(Kind.END, "", end, end)]
        self._position = 0
        self._depth = 0
        self._is_between_bars = False
        self._functions = functions
        self.patterns = ACTIVE.get()
        self._is_in_a_pattern = False
        self.next = self._tokens[0]

    def take(self) -> Token:
        token = self.next
        if token.kind is not Kind.END:
            self._position += 1
            self.next = self._tokens[self._position]
        return token

    def accept(self, *words: str) -> bool:
        return self.next.word in words and bool(self.take())

    def expect(self, *words: str) -> Token:
        if self.next.word not in words:
            raise self.unexpected(" or ".join(f"'{word}'" for word in words))
        return self.take()

    def name(self) -> Name:
        if self.next.kind not in (Kind.NAME, Kind.QUOTED) or self.next.word in RESERVED:
            raise self.unexpected("a name")
        return Name(self.next.start, self.take().text)

    def finish(self) -> None:
        if self.next.kind is not Kind.END:
            raise self.unexpected("an operator or the end of the line")

    def whole(self, lowest: int = Level.OR) -> Node:
        """All the remaining tokens, as one expression."""
        node = self.expression(lowest)
        self.finish()
        return node

    def unexpected(self, wanted: str) -> InputError:
        is_command = self.next.word[:1] == "\\" and self.next.word[1:].isalpha()
        why = ", a LaTeX command that has no meaning here" if is_command else ""
        return self.source.error(self.next.start, f"expected {wanted}, found {self.next}{why}")

    def expression(self, lowest: int = Level.OR) -> Node:
        """An expression whose operators bind at least as tightly as `lowest`."""
        if lowest == Level.SUM and (side := self._plain_sum()):
            return side
        start = self.next.start
        node = self._operand()
        operator, level = self._operator()
        while level >= lowest:
            if operator == "in":
                node = self._membership(node)
                operator, level = self._operator()
                continue
            operands, operators, current = [node], list[str](), level
            while level == current and operator != "in":
                if operator:
                    self.take()
                elif self.next.text == "\\frac":
                    self._refuse_mixed_number()
                elif is_tag(self.next):
                    self._refuse_marked_bracket(operands[-1])
                if not operator and operators and operators[-1] == "/":
                    self._check_factor_after_divisor(*operands[-2:])
                before = self._tokens[self._position - 1]
                operand = self.expression(current + 1)
                if isinstance(operand, Group) and operand.is_interval:
                    self._refuse_subscripts(before, operand)
                if not operator and isinstance(operand, Group) and isinstance(operands[-1], Group):
                    # Touching groups are one IF number: (4,5,6)(4,5,6.1).
                    operands[-1] = Group(operands[-1].start, ((operands[-1], operand),), "")
                else:
                    operands.append(operand)
                    operators.append(operator or "*")
                operator, level = self._operator()
            node = Operation(start, tuple(operands), tuple(operators)) if operators else operands[0]
        return node

    def _plain_sum(self) -> Node | None:
        """A whole side such as `3 x1 - 2 x2`, as most are, at a third of the general cost."""
        tokens, at, new = self._tokens, self._position, tuple.__new__
        terms, signs = list[Node](), list[str]()
        while (factor := tokens[at]).kind is Kind.NUMBER:
            at += 2 if tokens[at + 1].word == "*" else 1
            if (name := tokens[at]).kind is not Kind.NAME or not _is_numbered(name.word):
                break
            start, following = factor.start, tokens[at + 1]
            first = factor.node if type(factor) is ReadyToken else new(Number, (start, factor.text))
            pair = first, new(Name, (name.start, name.text))
            terms.append(new(Operation, (start, pair, ("*",))))
            if following.word in _SIGNS:
                signs.append(following.word)
                at += 2
            elif following.kind is Kind.END or following.word in COMPARISONS:
                self._position, self.next = at + 1, following
                return Operation(terms[0].start, tuple(terms), tuple(signs)) if signs else terms[0]
            else:
                break
        return None

    def _membership(self, value: Node) -> Node:
        """Parse `x in (0, 1]` as `0 < x <= 1`, and `n in ℤ` as `integer(n)`."""
        self.take()
        if self.accept("ℤ"):
            return Call(value.start, "integer", (value,))
        opener = self.expect("[", "(").word
        low = self.expression(Level.SUM)
        self.expect(",")
        high = self.expression(Level.SUM)
        ends = (opener, self.expect("]", ")").word)
        operands, signs = (low, value, high), tuple("<=" if x in "[]" else "<" for x in ends)
        if infinite_sign(high) > 0:
            return Operation(value.start, operands[:2], signs[:1])
        if infinite_sign(low) < 0:
            return Operation(value.start, operands[1:], signs[1:])
        return Operation(value.start, operands, signs)

    def _refuse_marked_bracket(self, bracket: Node) -> None:
        """The mark of `(2,3,4)_{LR}` says what the values mean; it is no factor."""
        is_closed = self._tokens[self._position - 1].text in CLOSERS.values()
        is_subscript = self.next.word[0] == "_" and is_closed and self._touches_previous()
        if is_subscript or (isinstance(bracket, Group) and self.next.word == "lr"):
            rule = "this mark on a bracket is not a notation that exactif knows"
            if mark(self.next) == "_lr":
                rule = "an LR number is (m, a, b) or (m, n, a, b): a peak or core, then two spreads"
            advice = how_to_define(bracket, self.next.text)
            raise self.source.error(self.next.start, f"{rule}; {advice}")

    def _refuse_subscripts(self, before: Token, interval: Group) -> None:
        if before.kind is Kind.NAME and before.end == interval.start:
            name = abridged(before.text)
            rule = f"this is a subscript or an interval; write {name}_{{i,j}} or {name}*[a,b]"
            raise self.source.error(interval.start, rule)

    def _refuse_mixed_number(self) -> None:
        whole, *rest = self._tokens[self._position - 1 : self._position + 7]
        if whole.text.isdigit() and sum(token.text.isdigit() for token in rest[2::3]) == 2:
            rule = "a whole number before a fraction may be added or multiply it; write + or *"
            raise self.source.error(whole.start, rule)

    def _check_factor_after_divisor(self, dividend: Node, divisor: Node) -> None:
        """Warn of `b/2a`, which may well mean b/(2a). In `3/4x` the fraction is a coefficient."""
        if self._touches_previous() and any(names(dividend)):
            rule = "only the first factor after / divides; write a/(b c) or (a/b) c to say which"
            warn(rule, self.source.place(divisor.start))

    def _touches_previous(self) -> bool:
        return self._tokens[self._position - 1].end == self.next.start

    def _operator(self) -> tuple[str, int]:
        """The next operator and its level; an empty one is a product by juxtaposition."""
        word = self.next.word
        if word in LEVELS and not (word == "|" and self._opens_bars()):
            return word, LEVELS[word]
        return "", Level.PRODUCT if word == "|" or self._starts_factor(self.next) else 0

    @staticmethod
    def _starts_factor(token: Token) -> bool:
        is_name = token.kind in (Kind.NAME, Kind.QUOTED) and token.word not in RESERVED
        return is_name or token.word in _FACTOR_OPENERS

    def _opens_bars(self) -> bool:
        """Whether the next `|` starts an absolute value, as in `2|x|`, and is no `or`."""
        for position in (
            () if self._is_between_bars else range(self._position + 1, len(self._tokens))
        ):
            word = self._tokens[position].word
            if word == "|" or word in _SIGNS_OF_A_CONDITION:
                return word == "|"
        return False

    def _operand(self) -> Node:
        token, start = self.next, self.next.start
        if type(token) is ReadyToken:
            self.take()
            return token.node
        if token.kind in _LEAVES and self._tokens[self._position + 1].word not in _AFTER_A_HEAD:
            if token.kind is Kind.NUMBER:
                return Number(start, self.take().text)
            if token.word not in _NO_LEAVES and token.word[:4] != "log_":
                return Name(start, self.take().text)
        self._depth += 1
        if self._depth > limits.NESTING + 1:
            raise self.source.error(start, f"nesting is over the limit of {limits.NESTING} levels")
        node: Node
        if self.accept("-"):
            node = Prefix(start, "-", self._operand())
        elif self.accept("+"):
            node = self._operand()
        elif self.accept("not"):
            node = Prefix(start, "not", self.expression(Level.NOT))
        else:
            node = self._atom()
            if self.accept("^"):
                node = Operation(start, (node, self._operand()), ("^",))
        self._depth -= 1
        return node

    def _atom(self) -> Node:
        token = self.next
        if token.kind is Kind.NUMBER:
            self.take()
            return Number(token.start, token.text)
        if token.word in CLOSERS:
            return (self.patterns and self._rewritten()) or self._bracket()
        if self.accept("\\frac"):
            return Operation(token.start, (self._braced(), self._braced()), ("/",))
        if self.accept("|"):
            outer, self._is_between_bars = self._is_between_bars, True
            inside = self.expression(Level.SUM)
            self._is_between_bars = outer
            self.expect("|")
            return Call(token.start, "abs", (inside,))
        if token.kind is Kind.OPERATOR or token.kind is Kind.END or token.word in RESERVED:
            raise self.unexpected("a number, a name or an opening bracket")
        self.take()
        return (
            self._application(token) if token.kind is Kind.NAME else Name(token.start, token.text)
        )

    def _bracket(self) -> Node:
        opener, segments = self.next, self._bracketed()
        if len(segments) == len(segments[0]) == 1:
            return segments[0][0]
        group = Group(opener.start, segments, opener.text)
        if is_tag(self.next) and mark(self.next) == "_lr" and (points := by_points(group)):
            self.take()
            return points
        return group

    def _matches(self) -> list[Match]:
        """The patterns that reach furthest from the next bracket."""
        found = [x for each in self.patterns if (x := each.match(self._tokens, self._position))]
        return [x for x in found if x.end == max(each.end for each in found)]

    def _rewritten(self) -> Node | None:
        """The value that a `number` line gives the next bracket, if one has its form."""
        if not (matches := self._matches()):
            return None
        start, match, pattern = self.next.start, matches[0], matches[0].pattern
        if self._is_in_a_pattern:  # each level would multiply the size of the tree
            raise self.source.error(start, "a pattern's bracket cannot stand in a place of another")
        if len(matches) > 1:
            both = f"{pattern.text} and {matches[1].pattern.text}"
            raise self.source.error(start, f"two patterns match this bracket: {both}")
        values: dict[str, Node] = {}
        written: dict[str, list[str]] = {}
        for name, first, end in match.slots:
            part = [mark(x) if x.kind is Kind.NUMBER else x.text for x in self._tokens[first:end]]
            if written.setdefault(name, part) != part:
                rule = f"the pattern {pattern.text} has {name} twice, but here the two differ"
                raise self.source.error(self._tokens[first].start, rule)
            values[name] = self._part(self.source, self._tokens[first:end], self.patterns)
        pattern.is_used, self._position = True, match.end
        self.next = self._tokens[match.end]
        value = moved(self._part(pattern.source, pattern.value, ()), start, values)
        if not isinstance(value, Group) and self._touches_previous() and self._matches():
            rule = "these two brackets may be one number; give a pattern for the pair, or write *"
            raise self.source.error(start, rule)
        return value

    def _part(self, source: Source, tokens: Sequence[Token], patterns: tuple[Pattern, ...]) -> Node:
        """The tree of some other tokens, by the rules of this parser."""
        inner = copy(self)
        Parser.__init__(inner, source, tokens, self._functions)
        inner.patterns, inner._depth, inner._is_in_a_pattern = patterns, self._depth, True
        return inner.whole(Level.SUM)

    def _application(self, head: Token) -> Node:
        """A name with its arguments, if it is a function's: `f(x)`, `sin^2 x`, `\\sqrt[3]{x}`."""
        exponent = None
        if head.word in COMMON and self.next.word == "^":
            exponent = self._exponent_of_function(head)
        fits_a_pattern = bool(self.patterns and self._matches())
        if self._calls(head):
            arguments = self._arguments(head)
        elif _needs_no_brackets(head) and (exponent or self._starts_argument()):
            arguments = (self._bare_argument(head),)
        elif exponent:
            raise self.unexpected("an opening bracket")
        else:
            return Name(head.start, head.text)
        call = self._call(head, arguments)
        if fits_a_pattern and isinstance(call, Call):
            call = call._replace(fits_a_pattern=True)
        return Operation(head.start, (call, exponent), ("^",)) if exponent else call

    def _calls(self, head: Token) -> bool:
        """Whether it calls the next bracket. A word does; a letter or Greek name multiplies."""
        if head.word in COMMON or head.text in self._functions or _needs_no_brackets(head):
            return self.next.word in ("(", "{", "[")
        stem = head.text.rstrip("0123456789'")
        is_word = len(stem) > 2 and stem[1] != "_" and stem not in _MULTIPLYING_NAMES
        return is_word and self.next.word in ("(", "{")

    def _arguments(self, head: Token) -> tuple[Node, ...]:
        patterns = self.patterns
        if head.word == "polygon":  # its brackets hold points, whatever they mean elsewhere
            self.patterns = ()
        elif any(";" in x.pattern.form for x in self._matches()) and (number := self._rewritten()):
            return (number,)
        segments, self.patterns = self._bracketed(), patterns
        # With semicolons the brackets are the argument's own: yager(4,5,6; 4,5,7).
        return segments[0] if len(segments) == 1 else (Group(head.start, segments),)

    def _call(self, head: Token, arguments: tuple[Node, ...]) -> Node:
        start = head.start
        is_square = self._tokens[self._position - 1].word == "]"
        if head.word == "sqrt" and is_square and self._starts_argument():
            if self.next.word != "{":
                raise self.source.error(start, "write a root as \\sqrt[n]{x}, or a product with *")
            return Call(start, "root", (self._braced(), *arguments))
        if match := LOGARITHM_TO_A_BASE.fullmatch(head.word):
            written = head.text[match.start(match.lastindex or 0) :]
            base = Number(start, written) if match[1] else Name(start, plain_name(written))
            return Operation(
                start, (Call(start, "log", arguments), Call(start, "log", (base,))), ("/",)
            )
        return Call(start, head.text, arguments)

    def _exponent_of_function(self, head: Token) -> Node:
        """The 2 of `sin^2 x`. Any other exponent may mean an inverse or an iterate."""
        self.take()
        exponent = self._braced() if self.next.word == "{" else None
        if exponent is None and self.next.kind is Kind.NUMBER:
            exponent = Number(self.next.start, self.take().text)
        is_usual = head.word in TRIGONOMETRIC or head.word in ("ln", "log")
        if is_usual and isinstance(exponent, Number) and exponent.text.isdigit():
            return exponent
        name = head.text
        rule = f"{name}^n may be a power, an iterate or an inverse; for a power, write {name}(x)^n"
        raise self.source.error(head.start, rule)

    def _starts_argument(self) -> bool:
        opens_bars = self.next.word == "|" and self._opens_bars()
        return opens_bars or self.next.kind is Kind.NUMBER or self._starts_factor(self.next)

    def _bare_argument(self, head: Token) -> Node:
        """The x of `ln x`, or the 2x of `sin 2x`. It ends at a sign or at the next function."""
        node = self._operand()
        is_multiple = head.word != "sqrt" and isinstance(node, Number) and self._touches_previous()
        if is_multiple and self.next.kind is Kind.NAME and not self._is_function(self.next):
            node = Operation(node.start, (node, self._operand()), ("*",))
        operator, level = self._operator()
        following = self._tokens[self._position + 1] if operator else self.next
        if level == Level.PRODUCT and not self._is_function(following):
            rule = f"it is not clear where the argument of {head.text} ends; put it in brackets"
            raise self.source.error(head.start, rule)
        return node

    def _is_function(self, token: Token) -> bool:
        return token.word in COMMON or token.text in self._functions or _needs_no_brackets(token)

    def _braced(self) -> Node:
        self.expect("{")
        node = self.expression()
        self.expect("}")
        return node

    def _bracketed(self) -> tuple[tuple[Node, ...], ...]:
        opener = self.take()
        closer = CLOSERS[opener.text]
        lowest = Level.SUM if opener.text in "<⟨" else Level.OR
        outer, self._is_between_bars = self._is_between_bars, False
        segments = [[self.expression(lowest)]]
        while not self.accept(closer):
            if self.accept(";", ":"):
                segments.append([])
            elif not self.accept(","):
                if self.next.kind is Kind.END:
                    raise self.source.error(opener.start, f"this '{opener.text}' is never closed")
                raise self.unexpected(f"an operator, ',' or '{closer}'")
            segments[-1].append(self.expression(lowest))
        self._is_between_bars = outer
        return tuple(map(tuple, segments))


def _needs_no_brackets(token: Token) -> bool:
    has_base = LOGARITHM_TO_A_BASE.fullmatch(token.text)
    return token.word in OPERATOR_LIKE or bool(has_base and (has_base[1] or len(has_base[2]) == 1))


def how_to_define(bracket: Node, tag: str = "") -> str:
    """The advice that ends the refusal of an unknown bracket.

    >>> print(how_to_define(Group(0, ((Number(1, "5"),), (Number(3, "1"),)), "<"), "_T"))
    to say what the paper means by it, write the line 'number <a; b>_{T} = VALUE' in the model, \
or give it as --number, where VALUE is a number or a crisp score in those names
    """
    letters = (x + str(n or "") for n in count() for x in "abcdefghijklmnopqrstuvwxyz")

    def form(node: Node) -> str:
        if not isinstance(node, Group):
            return next(letters)
        if not node.opener:
            return "".join(map(form, node.segments[0]))
        inside = "; ".join(", ".join(map(form, segment)) for segment in node.segments)
        opener = SAME_MARKS.get(node.opener, node.opener)
        return opener + inside + CLOSERS[opener]

    written = form(bracket) if isinstance(bracket, Group) else "(a)"
    written += f"_{{{tag.lstrip('_')}}}" if tag else ""
    return (
        f"to say what the paper means by it, write the line 'number {written} = VALUE' in the "
        "model, or give it as --number, where VALUE is a number or a crisp score in those names"
    )
