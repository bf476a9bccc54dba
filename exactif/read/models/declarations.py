"""Each statement of a model file as a record of parsed expressions, not yet evaluated."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import field, replace
from typing import TYPE_CHECKING, NamedTuple

from exactif.lazy import dataclass, regex
from exactif.model.parts import Relation
from exactif.read.models.domain_lines import with_plain_closings
from exactif.read.models.families import Families
from exactif.read.models.glued_names import separate_glued_names
from exactif.read.models.lines import (
    OBJECTIVES,
    RELATIONS,
    Keyword,
    Statement,
    name_counts,
)
from exactif.read.text.parser import Level, Parser
from exactif.read.text.syntax import NO_RANGES, Name, Node, Ranges, infinite_sign
from exactif.read.text.tokens import Kind, Source, Token, plain_name

if TYPE_CHECKING:
    from exactif.read.values.glossary import Definition

_SIGNS_UNDER_THE_SENSE = regex(r"[_t]\{((?:[\w ,]|_\{\w{1,9}\}){1,100})\\geq?\s*0\}")
"""As in `\\max_{x, y \\ge 0}`."""
_STRICT = "a strict inequality has no optimum on its edge"
_AFTER_OBJECTIVE_NAME = regex(r"(?:\^ )?\*|\^ \{ \* \}|\( [\w ,…]+ \)")


_Link = tuple[Node, Relation, Node]


class ObjectiveLine(NamedTuple):
    start: int
    maximize: bool
    name: str
    expression: Node
    ranges: Ranges = NO_RANGES
    where: str = ""
    """For one of a family, the values of the indices."""
    denominator: Node | None = None
    """Set apart from a quotient once the lines are written out."""

    @property
    def trees(self) -> Sequence[Node]:
        return [self.expression, self.denominator] if self.denominator else [self.expression]

    def with_trees(self, trees: Sequence[Node], name: str, where: str) -> ObjectiveLine:
        return ObjectiveLine(self.start, self.maximize, name, trees[0], NO_RANGES, where)


class ConstraintLine(NamedTuple):
    start: int
    name: str
    left: Node
    relation: Relation
    right: Node
    tolerances: dict[str, Node]
    line: int
    """Where the statement starts; it may hold several constraints."""
    ranges: Ranges = NO_RANGES
    where: str = ""
    """For one of a family, the values of the indices."""

    @property
    def trees(self) -> Sequence[Node]:
        return [self.left, self.right, *self.tolerances.values()]

    def with_trees(self, trees: Sequence[Node], name: str, where: str) -> ConstraintLine:
        left, right, *rest = trees
        soft = dict(zip(self.tolerances, rest, strict=True))
        link = left, self.relation, right
        return ConstraintLine(self.start, name, *link, soft, self.line, NO_RANGES, where)


class NameLine(NamedTuple):
    """One name on a line such as `free x, y` or `symbols c`."""

    keyword: Keyword
    name: Name
    ranges: Ranges = NO_RANGES


class GoalLine(NamedTuple):
    start: int
    value: Node
    tolerances: dict[str, Node]


class ParameterLine(NamedTuple):
    start: int
    name: str
    low: Node | None
    high: Node | None
    closed: tuple[bool, bool]


@dataclass
class Declarations:
    objectives: list[ObjectiveLine] = field(default_factory=list)
    constraints: list[ConstraintLine] = field(default_factory=list)
    names: list[NameLine] = field(default_factory=list)
    listed: list[list[Token]] = field(default_factory=list)
    """The lists, such as `x1, ..., xn`, that are said to be non-negative."""
    covered: set[str] = field(default_factory=set)
    """The names that a line such as `x_j >= 0` covers."""
    lets: dict[str, Definition] = field(default_factory=dict)
    functions: Collection[str] = ()
    """The names of the definitions that take arguments, as they are written."""
    uses: Counter[str] = field(default_factory=Counter)
    """How often each name is written."""
    has_indices: bool = False
    members: Collection[str] = ()
    """The names that indices have produced, once the families are written out."""
    goals: list[GoalLine] = field(default_factory=list)
    parameters: list[ParameterLine] = field(default_factory=list)

    @property
    def symbols(self) -> list[Name]:
        """The declared symbols, the parameters included."""
        listed = [each.name for each in self.names if each.keyword is Keyword.SYMBOLS]
        return [*(Name(*line[:2]) for line in self.parameters), *listed]


def declarations(
    lines: list[Statement],
    source: Source,
    parser: Callable[[Source, list[Token]], Parser] = Parser,
    tables: Collection[str] = (),
) -> Declarations:
    """All lines but those of `let`. `tables` are the names of the `data` blocks."""
    found = Declarations(uses=name_counts(lines))
    for match in _SIGNS_UNDER_THE_SENSE.finditer(source.text) if "\\ge" in source.text else ():
        found.covered.update(
            plain_name(name.strip()) for name in match[1].split(",") if name.strip()
        )
    lines = list(with_plain_closings(lines, source))
    separate_glued_names(lines, found.uses, tables, source)
    for statement in lines:
        if statement.keyword is not Keyword.LET:
            _add(found, statement, parser(source, statement.tokens))
    return found


def with_vectors(lines: Declarations) -> Declarations:
    """In a model without indices, apply `integer x` and `x >= 0` to x1, x2 and so on."""
    families = Families(lines.uses, {})
    names = []
    for line in lines.names:
        start, name = line.name
        members = [] if line.keyword is Keyword.SYMBOLS else families.of_vector(name)
        names += [line._replace(name=Name(start, each)) for each in members or [name]]
    return replace(lines, names=names, covered={*lines.covered, *families.covered(lines.listed)})


def _add(found: Declarations, statement: Statement, parser: Parser) -> None:
    keyword, start, ranges = statement.keyword, statement.start, statement.ranges
    if keyword in (Keyword.SUBJECT_TO, Keyword.END) and not statement.tokens:
        return
    if not statement.tokens:
        raise parser.source.error(start, "nothing follows this keyword")
    if keyword is None:
        first = len(found.names)
        found.constraints += _constraints(parser, _label(parser, statement, ":"), ranges, found)
        found.names[first:] = [each._replace(ranges=ranges) for each in found.names[first:]]
    elif keyword in OBJECTIVES:
        name = _objective_name(parser, statement)
        expression = parser.expression(Level.SUM)
        maximize = keyword is Keyword.MAXIMIZE
        found.objectives.append(ObjectiveLine(start, maximize, name, expression, ranges))
    elif keyword is Keyword.COVERED:
        found.listed += [] if ranges.loops else [statement.tokens]
        return
    elif keyword is Keyword.GOAL:
        found.goals.append(GoalLine(start, parser.expression(Level.SUM), _tolerances(parser)))
    elif keyword is Keyword.PARAMETER:
        found.parameters.append(_parameter(parser, start))
    else:
        while parser.next.kind is not Kind.END:
            found.names.append(NameLine(keyword, parser.name(), ranges))
            parser.accept(",")
    parser.finish()


def _objective_name(parser: Parser, statement: Statement) -> str:
    """The z of `z:` and `z =`, also as `z* =` and `z(x1, x2) =`."""
    words = [token.word for token in statement.tokens]
    if "=" in words and _AFTER_OBJECTIVE_NAME.fullmatch(" ".join(words[1 : words.index("=")])):
        while parser.take().word != "=":
            continue
        return statement.tokens[0].text
    return _label(parser, statement, ":", "=")


def _label(parser: Parser, statement: Statement, *marks: str) -> str:
    """The name before a mark. A constraint's label may be any words: `machine time 2:`."""
    for count, token in enumerate(statement.tokens):
        if token.kind is Kind.OPERATOR:
            if not count or token.word not in marks:
                break
            words = [parser.take() for _ in range(count + 1)][:-1]
            if count == 1:
                return words[0].text
            return parser.source.text[words[0].start : words[-1].end].strip()
    return ""


def _constraints(
    parser: Parser, name: str, ranges: Ranges, found: Declarations
) -> Iterator[ConstraintLine]:
    """The constraints of one line: a chain, `1 <= x <= 3`, or a list, such as `x, y >= 0`."""
    line = parser.next.start
    while True:
        start = parser.next.start
        lefts = [parser.expression(Level.SUM)]
        while isinstance(lefts[-1], Name) and parser.accept(","):
            lefts.append(parser.expression(Level.SUM))
        links: list[_Link] = []
        listed = [left for left in lefts if isinstance(left, Name)]
        if listed == lefts and parser.accept("in"):
            found.names += [NameLine(Keyword.UNSIGNED, left) for left in listed]
            links += _interval(parser, listed)
        else:
            links += _chain(parser, lefts, found)
        tolerances = _tolerances(parser)
        yield from (ConstraintLine(start, name, *link, tolerances, line, ranges) for link in links)
        if not parser.accept(",", "and"):
            return
        parser.accept("and")


def _chain(parser: Parser, lefts: list[Node], found: Declarations) -> Iterator[_Link]:
    """The links of `a <= b <= c`. One to infinity is no constraint, but -oo lifts a sign."""
    while True:
        sign = parser.take() if parser.next.word in ("<", ">") else parser.expect("<=", ">=", "=")
        right = parser.expression(Level.SUM)
        for left in lefts:
            small, large = (right, left) if sign.word[0] == ">" else (left, right)
            if sign.word != "=" and infinite_sign(small) < 0 and isinstance(large, Name):
                found.names.append(NameLine(Keyword.UNSIGNED, large))
            elif sign.word != "=" and infinite_sign(large) > 0 and isinstance(small, Name):
                continue
            elif sign.word in RELATIONS:
                yield left, Relation(sign.word), right
            else:
                raise parser.source.error(sign.start, f"{_STRICT}; write {sign.word}=")
        if parser.next.word not in (*RELATIONS, "<", ">"):
            return
        lefts = [right]


def _interval(parser: Parser, names: list[Name]) -> Iterator[_Link]:
    """The bounds of `x, y in [0, 2]`."""
    start = parser.next.start
    low, high, closed = _range(parser)
    for end, is_closed, relation in zip((low, high), closed, (">=", "<="), strict=True):
        if end is not None and not is_closed:
            raise parser.source.error(start, f"{_STRICT}; write the range as [low, high]")
        yield from ((name, Relation(relation), end) for name in names if end is not None)


def _tolerances(parser: Parser) -> dict[str, Node]:
    given: dict[str, Node] = {}
    more = parser.accept("with")
    while more:
        name = parser.name()
        if name.name.lower() in given:
            raise parser.source.error(name.start, f"the tolerance {name.name} is given twice")
        parser.expect("=")
        given[name.name.lower()] = parser.expression(Level.SUM)
        more = parser.accept(",", "and")
    return given


def _parameter(parser: Parser, start: int) -> ParameterLine:
    name = parser.name().name
    parser.expect("in")
    return ParameterLine(start, name, *_range(parser))


def _range(parser: Parser) -> tuple[Node | None, Node | None, tuple[bool, bool]]:
    """An interval's ends, with None for an infinite one, and whether each is included."""
    opener = parser.expect("[", "(").text
    low = _range_end(parser, negative=True)
    parser.expect(",", ";")
    high = _range_end(parser, negative=False)
    return low, high, (opener == "[", parser.expect("]", ")").text == "]")


def _range_end(parser: Parser, negative: bool) -> Node | None:
    node = parser.expression(Level.SUM)
    if not (sign := infinite_sign(node)):
        return node
    if (sign < 0) != negative:
        raise parser.source.error(node.start, "the range is empty; write [low, high], low first")
    return None
