"""Values as a paper prints them, which may be rounded: `28.57`, or `x1=0.34, x2=0.6, Z=7.4`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from decimal import Decimal
from itertools import pairwise
from typing import Any

from exactif.errors import InputError, UndecidedError, without_warnings
from exactif.exact.rationals import ONE, ZERO, abridged
from exactif.exact.scalars import (
    LEVEL,
    Scalar,
    is_expression,
    is_scalar,
    public,
    scalar,
    substitute,
    symbol,
    symbol_names,
)
from exactif.numbers.fuzzy_number import FuzzyNumber, PointNumber
from exactif.numbers.location_form import LocationForm
from exactif.read.expressions.evaluate import Evaluator
from exactif.read.expressions.rounding import RoundedFormula, Window
from exactif.read.expressions.spellings import fuzzy_number, with_decimal_commas
from exactif.read.text.parser import Level, Parser
from exactif.read.text.syntax import (
    Call,
    Group,
    Node,
    Number,
    Operation,
    Prefix,
    children,
    descendants,
)
from exactif.read.text.tokens import Kind, Source, Token, tokenize, word_at


@dataclass(frozen=True)
class Printed:
    value: Any
    """A scalar, or an IF number in the form in which it is printed."""
    text: str
    numerals: Mapping[Scalar, Window] = field(default_factory=dict)
    """What each scalar in it that is written as a numeral may stand for."""
    formulas: Mapping[Scalar, RoundedFormula] = field(default_factory=dict)
    """Each scalar in it that is written as a formula with decimals."""
    points: Sequence[RoundedFormula] = ()
    """If it is printed in another notation, such as by its spreads: each point in its numerals."""

    def window(self, part: Scalar) -> Window:
        """What one of the value's scalars may stand for. A fraction stands for itself alone."""
        if part in self.numerals:
            return self.numerals[part]
        return (part in self.formulas and self.formulas[part].window()) or Window(part, part)

    def windows(self, value: Any) -> list[Window]:
        """A window for each scalar of the printed value, in the given one of its forms.

        The heights 1 and 0 are exact, printed or not, and a spread has only its own digits.
        """
        if is_scalar(value):
            return [self.window(value)]
        *parts, w, u = value.scalars
        heights = [Window(x, x) if x == usual else self.window(x) for x, usual in ((w, 1), (u, 0))]
        if not isinstance(value, LocationForm):
            own = [_window_of(x) or Window(p, p) for x, p in zip(self.points, parts, strict=False)]
            return [*own, *map(self.window, parts[len(own) :]), *heights]
        ends = (
            (substitute(spread, {LEVEL: r}), formula.at({LEVEL: r}))
            for spread, formula in self.formulas.items()
            if LEVEL in symbol_names(spread)
            for r in (ZERO, ONE)
        )
        spreads = Printed(None, "", formulas={end: formula for end, formula in ends if end != 0})
        return [self.window(parts[0]), *map(spreads.window, parts[1:]), *heights]

    def gaps(self) -> Iterator[tuple[int, Window]]:
        """What the distance from each point to the next may be, where it has digits of its own."""
        for k, (left, right) in enumerate(pairwise(self.points)):
            gap = left._replace(template=scalar(public(right.template - left.template).expand()))
            if symbol_names(gap.template) and (window := _window_of(gap)):
                yield k, window

    def at(self, point: Mapping[str, Scalar]) -> Printed:
        """The printed value with the symbols of `point` put in. Its text stays as it is."""
        value = substitute(self.value, point) if is_scalar(self.value) else self.value.subs(point)
        formulas = {substitute(key, point): x.at(point) for key, x in self.formulas.items()}
        return replace(
            self, value=value, formulas=formulas, points=[x.at(point) for x in self.points]
        )


def _window_of(formula: RoundedFormula) -> Window | None:
    """The range of true values that could have been printed so.

    For a lone numeral it is half-open; for a formula it is taken as closed.
    """
    if is_expression(formula.template) and formula.template.is_Symbol:
        return formula.windows.get(formula.template.name)
    window = formula.window()
    return window and window._replace(closed=(True, True))


def printed(value: object, source: str = "the printed value") -> Printed:
    """The value with its printed digits.

    Text, `int`, float and `Decimal` have some; others none.
    """
    if isinstance(value, FuzzyNumber):
        return Printed(value, str(value))
    if not isinstance(value, (str, int, float, Decimal)):
        return Printed(scalar(value), str(value))
    reader = _Reader(Source(str(value), source))
    parser = Parser(reader.source, _tokens(reader.source))
    found = reader.printed(parser)
    parser.finish()
    return found


def claimed_values(claimed: str | Mapping[Any, Any]) -> dict[str, Printed]:
    """The values by name. A star after a name, as in `x1* = 2`, is ignored.

    >>> {name: x.value for name, x in claimed_values("x_1^* = 0.34, x2 = x3 = 1/3").items()}
    {'x1': 17/50, 'x2': 1/3, 'x3': 1/3}
    """
    if isinstance(claimed, str):
        pairs = list(_assignments(Source(claimed, "the claimed answer")))
    elif isinstance(claimed, Mapping):
        names = (str(getattr(key, "name", key)) for key in claimed)
        values = zip(names, claimed.values(), strict=True)
        pairs = [(name, printed(x, f"the claimed {abridged(name)}")) for name, x in values]
    else:
        raise InputError('a claimed answer is text, such as "x1=0.34, x2=0.6", or a mapping')
    found: dict[str, Printed] = {}
    for name, value in pairs:
        if found.setdefault(name, value) is not value:
            raise InputError(f"the claimed answer gives {abridged(name)} twice")
    if not found:
        raise InputError("the claimed answer is empty")
    return found


def _assignments(source: Source) -> Iterator[tuple[str, Printed]]:
    tokens = _without_stars(_tokens(source))
    parser, reader = Parser(source, tokens), _Reader(source)
    following = {token.start: after.word for token, after in pairwise(tokens)}
    while parser.next.kind is not Kind.END:
        names: list[str] = []
        while not names or (
            parser.next.kind is not Kind.NUMBER and following.get(parser.next.start) == "="
        ):
            names.append(parser.name().name)
            parser.expect("=")
        value = reader.printed(parser)
        yield from ((name, value) for name in names)
        if not parser.accept(",", ";", "and", "."):
            parser.finish()
        parser.accept("and")


def _tokens(source: Source) -> list[Token]:
    tokens = [part for token in tokenize(source) for part in _parted(token, source)]
    kept: list[Token] = []
    for position, token in enumerate(tokens):
        if token.kind is not Kind.BREAK:
            kept.append(token)
        elif kept and kept[-1].word not in ",;" and _opens_assignment(tokens, position + 1):
            kept.append(Token(Kind.OPERATOR, ",", token.start, token.end))
    return kept


def _parted(token: Token, source: Source) -> list[Token]:
    """Split the token `=<`, as in `Z=<(1,2,3); 0.6, 0.2>`, since a claim has no such relation."""
    if source.text[token.start : token.end] != "=<":
        return [token]
    return [Token(Kind.OPERATOR, x, k, k + 1) for k, x in enumerate("=<", token.start)]


def _opens_assignment(tokens: list[Token], at: int) -> bool:
    return word_at(_without_stars(tokens[at : at + 6]), 1) == "="


def _without_stars(tokens: list[Token]) -> list[Token]:
    kept: list[Token] = []
    for token in tokens:
        for star in (["^", "{", "*", "}"], ["^", "*"], ["*"]) if token.word == "=" else ():
            if [each.word for each in kept[-len(star) :]] == star:
                del kept[-len(star) :]
                break
        kept.append(token)
    return kept


class _Reader(Evaluator):
    def __init__(self, source: Source) -> None:
        super().__init__(source, lenient=True)

    def printed(self, parser: Parser) -> Printed:
        start = parser.next.start
        node = parser.expression(Level.SUM)
        end = parser.next.start if parser.next.kind is not Kind.END else len(self.source.text)
        with without_warnings():  # rounding can break the rules of an IF number
            value = self.value(node)
        if not (is_scalar(value) or isinstance(value, FuzzyNumber)):
            raise self.source.error(start, "a number is needed here, not a condition")
        numerals: dict[Scalar, Window] = {}
        formulas: dict[Scalar, RoundedFormula] = {}
        for item in _items(node):
            part, literal = self.value(item), item.operand if isinstance(item, Prefix) else item
            if isinstance(literal, Number) and "/" not in literal.text:
                window = Window.of(literal.text, negative=literal is not item)
                numerals[part] = min(window, numerals.get(part, window), key=_width)
            elif is_scalar(part) and (
                formula := _Template(self.source, item, _decimals(item)).formula()
            ):
                formulas[part] = formula
        text = " ".join(self.source.text[start:end].split())
        return Printed(value, text, numerals, formulas, self._points(node, value))

    def _points(self, node: Node, value: Any) -> list[RoundedFormula]:
        """For a number printed by spreads or by a pattern, each point as a formula in its numerals.

        The nodes that such a notation adds are known by starting where the bracket does.
        """
        parts = [x for item in _items(node) for x in descendants(item)]
        is_rewritten = isinstance(node, (Group, Call)) and any(x.start == node.start for x in parts)
        if not (is_rewritten and isinstance(value, PointNumber)):
            return []
        numerals = (x for x in parts if isinstance(x, Number) and x.start != node.start)
        template = _Template(self.source, node, (x for x in numerals if "/" not in x.text))
        with suppress(InputError, UndecidedError), without_warnings():
            if whole := template.formula():
                return [whole._replace(template=x) for x in whole.template.points]
        return []

    def group(self, node: Group) -> Any:
        return fuzzy_number(self._segments(node), self.lenient, lambda: self.shows_level(node))


class _Template(Evaluator):
    """Reads a formula with an unknown for each of the numerals that may be rounded."""

    def __init__(self, source: Source, node: Node, numerals: Iterable[Number]) -> None:
        super().__init__(source, lenient=True)
        self._node = node
        self._names = {each: f"decimal {each.start}" for each in numerals}

    def formula(self) -> RoundedFormula | None:
        windows = {name: Window.of(each.text) for each, name in self._names.items()}
        return RoundedFormula(self.value(self._node), windows) if windows else None

    def value(self, node: Node) -> Any:
        if isinstance(node, Number) and node in self._names:
            return symbol(self._names[node])
        return super().value(node)


def _items(node: Node) -> Iterator[Node]:
    """The scalars of an IF number as they are written, or else the node itself."""
    if isinstance(node, Group):
        for item in children(with_decimal_commas(node)):
            yield from _items(item)
    elif isinstance(node, Call) and node.name.lower() == "polygon":
        for argument in node.arguments:
            yield from _items(argument)
    else:
        yield node


def _decimals(node: Node) -> Iterator[Number]:
    """The numerals in a formula that may have been rounded.

    In a formula, exponents are exact, and so are whole numbers, except as in `33 × 10^2`.
    """
    match node:
        case Operation(_, (Number() as digits, Operation(_, (Number(_, "10"), _), ("^",))), ("*",)):
            yield from [digits] if digits.text.isdigit() else []
    if isinstance(node, Number) and "." in node.text and "/" not in node.text:
        yield node
    is_power = isinstance(node, Operation) and "^" in node.operators
    for child in children(node)[: 1 if is_power else None]:
        yield from _decimals(child)


def _width(window: Window) -> Scalar:
    return window.high - window.low
