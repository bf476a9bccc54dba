"""lp_solve's LP files, read exactly. docs/exact-lp.md lists the conventions."""

from __future__ import annotations

import re
from typing import NamedTuple

from flint import fmpq

from exactif import watch
from exactif.errors import InputError
from exactif.exact.rationals import ONE, ZERO, abridged
from exactif.lp.program import Bound, LinearProgram
from exactif.read.solver_files.cplex_sections import doubt_about, place, without_comments
from exactif.read.solver_files.draft import Draft, Terms, row_names

_NAME = r"[^\W\d](?:[\w\[\]{}.&#$%~'@^/])*"
_NUMBER = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
_COMMENT = re.compile(r"/\*.*?(?:\*/|(\Z))|//[^\n]*", re.DOTALL)
_LABEL = re.compile(rf"\s*({_NAME})\s*:")
_SENSE = re.compile(r"(?:max|min)(?:imi[sz]e)?", re.IGNORECASE)
_DECLARATION = re.compile(r"\s*(int|bin|free|sec|sin|sos[12]?)\s+(?=[^\s<>=+*:-])", re.IGNORECASE)
_LISTED = re.compile(rf"[\s,]*({_NAME})")
_TERM = re.compile(rf"([\s+-]*)(?:({_NUMBER})(?:\s*\*(?=\s*[^\W\d]))?\s*)?({_NAME})?")
_RELATION = re.compile(r"\s*(<=?|>=?|=[<>]?)")
_END = re.compile(r"\s*;")
_BLANK = re.compile(r"\s*\Z")
_MIRRORED = {"<": ">", ">": "<", "": ""}
_DECLARED_BOUNDS: dict[str, dict[str, Bound]] = {
    "int": {},
    "bin": {">": ZERO, "<": ONE},
    "free": {">": None, "<": None},
}
_INFINITY = fmpq(10**30)


class _Side(NamedTuple):
    terms: list[tuple[str, fmpq]]
    """As they are written, since a repeated variable makes a constraint of a bound."""
    constant: fmpq
    is_empty: bool


def is_lp_solve(text: str) -> bool:
    """Whether an `.lp` file is lp_solve's.

    A CPLEX file closes with End, and lp_solve's statements close with semicolons.
    """
    if ";" not in text:
        return False
    plain = without_comments(text)
    return ";" in plain and plain.rsplit(maxsplit=1)[-1].lower() != "end"


def parse_lp_solve(text: str, source: str) -> LinearProgram:
    """The programme in a file of lp_solve's own format.

    >>> program = parse_lp_solve("max: 0.1 x; c: 3 x <= 1; x <= 5; int x;", "small.lp")
    >>> program.costs, program.rows, program.upper
    ([1/10], [{0: 3}], [5])
    """

    def blank(comment: re.Match[str]) -> str:
        if comment[1] is not None:
            raise InputError("this comment is never closed", place(text, comment.start(), source))
        return re.sub(".", " ", comment[0])

    reader = _Reader(_COMMENT.sub(blank, text), source)
    try:
        return reader.read()
    except InputError as error:
        raise error.at(place(reader.text, reader.at, source)) from None


class _Reader:
    def __init__(self, text: str, source: str) -> None:
        self.text, self.at, self._start = text, 0, 0
        self._draft = Draft(lambda: place(text, self._start, source))
        self._rows: list[Terms] = []
        self._limits: list[dict[str, Bound]] = []
        self._labels: dict[str, int] = {}
        self._used: set[str] = set()
        self._declared: dict[str, int] = {}
        """Where a bound or a declaration first names each variable."""

    def read(self) -> LinearProgram:
        self._objective()
        self._close()
        while not _BLANK.match(self.text, self.at):
            watch.checkpoint()
            self._start = self.at
            if declaration := self._take(_DECLARATION):
                self._declare(declaration[1].lower())
            else:
                self._relation()
            self._close()
        for name, start in self._declared.items():
            if name not in self._used:
                self._start = start
                self._draft.doubt_unused(name)
        limits = [(sides.get(">"), sides.get("<")) for sides in self._limits]
        return self._draft.program(row_names(self._labels, len(limits), "R"), self._rows, limits)

    def _take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if match := pattern.match(self.text, self.at):
            self.at = match.end()
        return match

    def _close(self) -> None:
        if not self._take(_END):
            raise InputError("expected +, -, a relation or the ; that ends a statement of lp_solve")

    def _objective(self) -> None:
        label = self._take(_LABEL)
        if not label:
            self._draft.doubt("without max: or min:, the objective is minimised, as in lp_solve 5")
        elif not _SENSE.fullmatch(label[1]):
            self.at = 0
            raise InputError("a file of lp_solve begins with its objective, after max: or min:")
        self._draft.maximize = bool(label and label[1].lower().startswith("max"))
        side = self._side()
        self._draft.costs, self._draft.constant = self._summed(side.terms), side.constant

    def _side(self) -> _Side:
        terms, constant, count = [], ZERO, 0
        while (term := _TERM.match(self.text, self.at)) and (term[2] or term[3]):
            if count and not term[1].strip():
                break
            self.at, count = term.end(), count + 1
            value = (self._draft.numbers[term[2]] if term[2] else ONE) * (-1) ** term[1].count("-")
            if not term[3]:
                constant += value
            elif term[3].lower() in ("inf", "infinity") and not term[2]:
                constant += value * _INFINITY
            else:
                terms.append((term[3], value))
        return _Side(terms, constant, not count)

    def _column(self, name: str) -> int:
        if name not in self._draft.columns and (doubt := doubt_about(name)):
            self._draft.doubt(doubt, name)
        return self._draft.columns.setdefault(name, len(self._draft.columns))

    def _summed(self, terms: list[tuple[str, fmpq]]) -> Terms:
        row: Terms = {}
        for name, value in terms:
            self._used.add(name)
            j = self._column(name)
            row[j] = row.get(j, ZERO) + value
        return {j: value for j, value in row.items() if value}

    def _relation(self) -> None:
        """A constraint, a second side for an earlier one, or a bound."""
        label = self._take(_LABEL)
        sides, directions = [self._side()], list[str]()
        while len(directions) < 2 and (relation := self._take(_RELATION)):
            directions.append(relation[1].strip("="))
            sides.append(self._side())
        known = self._labels.get(label[1]) if label else None
        is_addition = known is not None and len(sides) == 2 and not sides[1].terms
        if not directions or any(side.is_empty for side in sides[is_addition:]):
            raise InputError("a constraint has <=, >= or =, with something on either side")
        terms, limits = _moved(sides, directions)
        if known is not None:
            if not sides[0].is_empty or limits.keys() & self._limits[known].keys():
                self.at = self._start
                raise InputError("this label is taken; it may only add its row's other side")
            self._limits[known] |= limits
        elif not label and len(terms) == 1 and terms[0][1] and directions != [""]:
            self._bound(*terms[0], limits)
        else:
            if label:
                self._labels[label[1]] = len(self._rows)
            self._rows.append(self._summed(terms))
            self._limits.append(limits)

    def _bound(self, name: str, factor: fmpq, limits: dict[str, Bound]) -> None:
        self._column(name)
        self._declared.setdefault(name, self._start)
        for direction, value in limits.items():
            self._draft.set_bound(
                name, value and value / factor, upper=(direction == "<") == (factor > 0)
            )

    def _declare(self, kind: str) -> None:
        if kind not in _DECLARED_BOUNDS:
            self.at = self._start
            raise InputError(f"exactif does not solve models with the section {abridged(kind)}")
        while listed := self._take(_LISTED):
            self._bound(listed[1], ONE, _DECLARED_BOUNDS[kind])
            if kind != "free":
                self._draft.integers.add(self._column(listed[1]))


def _moved(
    sides: list[_Side], directions: list[str]
) -> tuple[list[tuple[str, fmpq]], dict[str, Bound]]:
    """The variables on one side, and their bounds under < and >. 1e30 on the open side is none."""
    if len(sides) == 3:
        left, middle, right = sides
        if left.terms or right.terms or directions not in (["<", "<"], [">", ">"]):
            raise InputError("a range has numbers outside, and both its relations point one way")
        stated = [(_MIRRORED[directions[0]], left.constant), (directions[1], right.constant)]
    elif sides[1].terms and not sides[0].terms:
        middle, stated = sides[1], [(_MIRRORED[directions[0]], sides[0].constant)]
    else:
        moved = [(name, -value) for name, value in sides[1].terms]
        middle = sides[0]._replace(terms=sides[0].terms + moved)
        stated = [(directions[0], sides[1].constant)]
    limits: dict[str, Bound] = {}
    for direction, value in stated:
        is_open = direction and (value if direction == "<" else -value) >= _INFINITY
        limits |= dict.fromkeys(direction or "<>", None if is_open else value - middle.constant)
    return middle.terms, limits
