"""CPLEX LP files, read exactly. docs/exact-lp.md lists the conventions."""

from __future__ import annotations

import re
from itertools import islice

from flint import fmpq

from exactif.errors import InputError
from exactif.exact.rationals import ONE, ZERO, abridged
from exactif.lp.program import Bound, LinearProgram
from exactif.read.solver_files.cplex_sections import (
    NAME,
    NAME_CHARACTER,
    NAME_REST,
    Kind,
    Section,
    doubt_about,
    place,
    sections,
    without_comments,
)
from exactif.read.solver_files.draft import Draft, Limits, Terms, row_names
from exactif.read.text.decimals import Decimals

_NUMBER = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?(?:/[0-9]+)?"
_VALUE = rf"((?:[+-]\s*)?(?:{_NUMBER}|(?i:inf(?:inity)?)(?!{NAME_CHARACTER})))"
_RELATION = r"(<=?|>=?|=[<>=]?)"

_IS_NAME = re.compile(NAME).fullmatch
_LABEL = re.compile(rf"\s*((?={NAME_CHARACTER}){NAME_REST})\s*:")
_TERM = re.compile(rf"([\s+-]*(?:{_NUMBER}\s*)?)([A-Za-z][A-Za-z0-9_]*(?![^ ])|{NAME}|[^+-]?)")
"""The first kind of name is the usual case of `NAME`, and quicker to match."""
_EXPRESSION = re.compile("[^<>=]*")
_LEFT_SIDE = re.compile(rf"\s*{_VALUE}\s*{_RELATION}")
_RIGHT_SIDE = re.compile(rf"\s*{_RELATION}\s*{_VALUE}")
_LINE_END = re.compile(rf"[^\S\n]*(?:\n|$)|(?=\s+{NAME}\s*:)")
_VARIABLE = re.compile(rf"\s*({NAME})")
_FREE = re.compile(rf"\s+(?i:free)(?!{NAME_CHARACTER})")
_BLANK = re.compile(r"\s*$")
_EXPONENT = re.compile(rf"(?<!{NAME_CHARACTER})[0-9.]+([eE][0-9]{NAME_CHARACTER}*)")
_COLON = re.compile(r"[ \t]*:")

_GLPK_CONSTANT = re.compile(rf"^\\\* constant term = (-?{_NUMBER}) \*\\", re.MULTILINE)
"""GLPK's format has no constant in the objective, so GLPK writes it in a comment."""

_MIRROR = str.maketrans("<>", "><")


def parse_cplex(text: str, source: str) -> LinearProgram:
    """The programme in a CPLEX LP file.

    >>> program = parse_cplex("Maximize\\n 0.1 x\\nSubject To\\n c: 3 x <= 1\\nEnd", "small.lp")
    >>> program.costs, program.rows, program.row_upper
    ([1/10], [{0: 3}], [1])
    """
    plain = without_comments(text)
    reader = _Reader(plain, source)
    try:
        if "constant term" in text and (constant := _GLPK_CONSTANT.search(text)):
            reader.draft.constant = reader.draft.numbers[constant[1]]
        return reader.read(sections(plain, source))
    except InputError as error:
        raise error.at(place(plain, reader.at, source)) from None


class _Coefficients(dict[str, fmpq]):
    """The values of the texts that stand before variables, such as "- 2.5 " and " + "."""

    def __init__(self, numbers: Decimals) -> None:
        self._numbers = numbers

    def __missing__(self, text: str) -> fmpq:
        signed = "".join(text.split())
        digits = signed.lstrip("+-")
        if digits == signed:
            raise InputError("expected +, - or a relation such as <=")
        value = self._numbers[digits] if digits else ONE
        self[text] = -value if signed.count("-", 0, len(signed) - len(digits)) % 2 else value
        return self[text]


class _Reader:
    def __init__(self, text: str, source: str) -> None:
        self.at = self._end = 0
        self.draft = Draft(lambda: place(text, self.at, source))
        self._text = text
        self._coefficients = _Coefficients(self.draft.numbers)
        self._binaries: set[int] = set()
        self._unused: dict[str, int] = {}
        """Where each variable is declared that no term has named before."""
        self._rows: list[Terms] = []
        self._limits: list[Limits] = []
        self._labels: dict[str, int] = {}

    def read(self, parts: list[Section]) -> LinearProgram:
        self._open(parts[0])
        self.draft.maximize = parts[0].kind is Kind.MAXIMIZE
        self._objective()
        for section in parts[1:]:
            self._open(section)
            while not _BLANK.match(self._text, self.at, self._end):
                self._statement(section)
            if section.kind in (Kind.MAXIMIZE, Kind.MINIMIZE) or (
                section.kind is Kind.END and section is not parts[-1]
            ):
                self._statement(section)
        if parts[-1].kind is not Kind.END:
            self.at = self._end
            raise InputError("the file ends without End")
        return self._program()

    def _open(self, section: Section) -> None:
        self.at, self._end = section.start, section.end
        self._take(_COLON)

    def _take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if match := pattern.match(self._text, self.at, self._end):
            self.at = match.end()
        return match

    def _statement(self, section: Section) -> None:
        if section.kind is Kind.CONSTRAINTS:
            self._constraint()
        elif section.kind is Kind.BOUNDS:
            self._bound()
        elif section.kind in (Kind.INTEGERS, Kind.BINARIES):
            self.draft.integers.add(j := self.draft.columns[self._variable()])
            if section.kind is Kind.BINARIES:
                self._binaries.add(j)
        elif section.kind is Kind.END:
            raise InputError("nothing may follow End")
        else:
            self.at = section.start - len(section.keyword)
            if section.kind is not Kind.REFUSED:
                raise InputError("an LP file has one objective")
            word = " ".join(section.keyword.split())
            meaning = " (SOS: special ordered sets)" if word.lower().startswith("sos") else ""
            raise InputError(f"exactif does not solve models with the section {word}{meaning}")

    def _objective(self) -> None:
        if self._text[self.at : self._end].lstrip().lower().startswith("multi-objectives"):
            raise InputError("exactif does not read multi-objectives from an LP file")
        self._take(_LABEL)
        self.draft.costs, constant = self._expression()
        self.draft.constant += constant
        if self.at < self._end:
            raise InputError("the objective has no relation: constraints follow Subject To")

    def _constraint(self) -> None:
        start = self.at
        if label := self._take(_LABEL):
            if label[1] in self._labels:
                self.at = start
                raise InputError(f"two constraints are called {abridged(label[1])!r}")
            self._labels[label[1]] = len(self._rows)
        left = _LEFT_SIDE.match(self._text, self.at, self._end)
        if left and self._is_last_side(left.start(2)):
            left = None
        self.at = left.end() if left else self.at
        row, constant = self._expression()
        if not (right := self._take(_RIGHT_SIDE)):
            self.at = start if self.at == self._end else self.at
            raise InputError("a constraint ends with <=, >= or =, and then a number")
        sides = self._sides(left, right)
        low, high = sides.get(">"), sides.get("<")
        if not self._take(_LINE_END):
            if self._text[self.at : self._end].lstrip().startswith(("->", "<->")):
                raise InputError("exactif does not solve models with indicator constraints")
            raise InputError(
                "a right-hand side is one number, and the next constraint starts a line"
            )
        if constant:
            low, high = (None if side is None else side - constant for side in (low, high))
        self._rows.append(row)
        self._limits.append((low, high))

    def _is_last_side(self, at: int) -> bool:
        side = _RIGHT_SIDE.match(self._text, at, self._end)
        return bool(side and _LINE_END.match(self._text, side.end(), self._end))

    def _expression(self) -> tuple[Terms, fmpq]:
        """The terms up to the next relation, and their constant."""
        start = self.at
        match = self._take(_EXPRESSION)
        text = match[0].strip() if match else ""
        terms = _TERM.findall("+" + text)[:-1] if text else []
        coefficients, columns = self._coefficients, self.draft.columns
        row: Terms = {}
        constant = ZERO
        remaining = iter(terms)
        try:
            for coefficient, name in remaining:
                if (j := columns.get(name)) is None:
                    if not name:
                        constant += self._constant(coefficient)
                        continue
                    j = self._new_column(name)
                value = coefficients[coefficient]
                row[j] = row[j] + value if j in row else value
        except InputError:
            self._point_at_term(start, text, len(terms) - len(list(remaining)) - 1)
            raise
        return row if all(row.values()) else {j: a for j, a in row.items() if a}, constant

    def _point_at_term(self, start: int, text: str, number: int) -> None:
        term = next(islice(_TERM.finditer("+" + text), number, None))
        is_stray = term[2] and not _IS_NAME(term[2])
        self.at = self._text.index(text, start) + max(0, term.start(2 if is_stray else 1) - 1)

    def _constant(self, text: str) -> fmpq:
        if text.rstrip().endswith(("+", "-")):
            raise InputError("a sign is followed by a number or a variable")
        return self._coefficients[text]

    def _new_column(self, name: str) -> int:
        if name.isidentifier() and name.isascii():  # as nearly all are
            return self.draft.columns.setdefault(name, len(self.draft.columns))
        if name in ("[", "^"):
            raise InputError("exactif does not solve models with quadratic terms")
        if name == "*":
            raise InputError("a term is written 2 x, without *; quadratic terms are not solved")
        if name == ":":
            raise InputError("a label begins a constraint: is Subject To or a relation missing?")
        if not _IS_NAME(name):
            raise InputError(f"unexpected {name!r}")
        if doubt := doubt_about(name):
            at = self.at
            if doubt not in self.draft.doubts:  # only the first of a kind needs its place
                self.at = self._text.rfind(name, 0, at)
            self.draft.doubt(doubt, name)
            self.at = at
        return self.draft.columns.setdefault(name, len(self.draft.columns))

    def _variable(self) -> str:
        if not (match := self._take(_VARIABLE)):
            raise InputError("expected a variable")
        if match[1] not in self.draft.columns:
            self._unused[match[1]] = match.start(1)
            self._new_column(match[1])
        return match[1]

    def _bound(self) -> None:
        left = self._take(_LEFT_SIDE)
        start = self.at
        name = self._variable()
        is_free = not left and self._take(_FREE)
        sides = dict.fromkeys("<>") if is_free else self._sides(left, self._take(_RIGHT_SIDE))
        end, self.at = self.at, start
        if not sides:
            raise InputError("a bound is written 1 <= x <= 2, x >= 1, x = 1 or x free")
        for direction, value in sides.items():
            self.draft.set_bound(name, value, upper=direction == "<")
        self.at = end

    def _sides(self, left: re.Match[str] | None, right: re.Match[str] | None) -> dict[str, Bound]:
        """The bounds, under < and >, that `value relation` and `relation value` state."""
        stated = [(left[1], left[2].translate(_MIRROR), left.start())] if left else []
        stated += [(right[2], right[1], right.start())] if right else []
        end, numbers, sides = self.at, self.draft.numbers, dict[str, Bound]()
        for text, relation, self.at in stated:
            text, direction = "".join(text.split()), relation.strip("=")
            if sides and (not direction or direction in sides):
                raise InputError("the two relations of a range are both <= or both >=")
            if direction:
                sides[direction] = numbers.bound(text, upper=direction == "<")
            else:
                sides = dict.fromkeys("<>", numbers[text])
        self.at = end
        return sides

    def _program(self) -> LinearProgram:
        draft = self.draft
        for j in self._binaries:
            draft.lower[j] = max(draft.lower.get(j) or ZERO, ZERO)
            draft.upper[j] = ONE if (high := draft.upper.get(j)) is None else min(high, ONE)
        used = set(draft.costs).union(*self._rows) if self._unused else set()
        for name, at in self._unused.items():
            if draft.columns[name] not in used:
                self.at = at
                draft.doubt_unused(name)
        for match in _EXPONENT.finditer(self._text) if self._has_exponent_names() else ():
            if match[1] in draft.columns:
                self.at = match.start()
                draft.doubt("{} is read as a number, not as a term; a space makes it one", match[0])
        return draft.program(
            row_names(self._labels, len(self._rows), "c"), self._rows, self._limits
        )

    def _has_exponent_names(self) -> bool:
        return any(name[0] in "eE" and name[1:2].isdigit() for name in self.draft.columns)
