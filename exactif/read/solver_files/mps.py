"""MPS files, fixed and free, read exactly. docs/exact-lp.md lists the conventions."""

from __future__ import annotations

import re
from collections.abc import Iterator
from operator import length_hint

from exactif.errors import InputError, Place
from exactif.exact.rationals import abridged
from exactif.lp.program import LinearProgram
from exactif.read.solver_files.mps_cards import Section, fixed_fields, sections
from exactif.read.solver_files.mps_data import MpsData

_SENSES = {"MAX": True, "MAXIMIZE": True, "MAXIMISE": True}
_SENSES |= {"MIN": False, "MINIMIZE": False, "MINIMISE": False}
_SENSE_COMMENT = re.compile(r"^\* ?SENSE: ?(M\w+)", re.MULTILINE | re.IGNORECASE)
"""Where PuLP states the sense."""
_BOUND_FIELDS = {"UP": 4, "LO": 4, "FX": 4, "UI": 4, "LI": 4, "FR": 3, "MI": 3, "PL": 3, "BV": 3}
"""The fields that each type of bound needs: its type, a vector, a column and perhaps a number."""


def parse_mps(text: str, source: str) -> LinearProgram:
    """The programme in an MPS file. Fixed format is tried if free format does not read it.

    >>> text = "ROWS\\n N cost\\n G need\\nCOLUMNS\\n x cost 0.1 need 3\\nRHS\\n b need 1\\nENDATA"
    >>> program = parse_mps(text, "small.mps")
    >>> program.costs, program.rows, program.row_lower
    ([1/10], [{0: 3}], [1])
    """
    parts = sections(text, source)
    comment = _SENSE_COMMENT.search(text.partition("\nCOLUMNS")[0])
    sense = _SENSES.get(comment[1].upper()) if comment else None
    failures = []
    for fixed in False, True:
        reader = _Reader(source, fixed, "$" in text, sense)
        try:
            return reader.read(parts)
        except InputError as error:
            failures.append((reader.line, error))
    # The format that got further is the one the file was meant to be in.
    line, failure = max(failures, key=lambda failure: failure[0])
    raise failure.at(Place(source, line))


class _Reader:
    def __init__(self, source: str, fixed: bool, has_comments: bool, sense: bool | None) -> None:
        self._unread: Iterator[str] = iter(())
        self._last_line = 1
        self._fixed, self._has_comments = fixed, has_comments
        self._commented_sense = sense
        self._vectors: dict[str, list[str]] = {}
        self._data = MpsData(lambda: Place(source, self.line))
        self._data.maximize = bool(sense)

    @property
    def line(self) -> int:
        """The number of the line being read. Working it out afterwards keeps the loops short."""
        return max(1, self._last_line - length_hint(self._unread))

    def read(self, parts: list[Section]) -> LinearProgram:
        readers = {
            "OBJSENSE": self._read_sense,
            "OBJNAME": self._read_objective_name,
            "ROWS": self._read_rows,
            "COLUMNS": self._read_columns,
            "RHS": self._read_pairs,
            "RANGES": self._read_pairs,
            "BOUNDS": self._read_bounds,
        }
        seen = set()
        for section in parts:
            self._last_line = section.line
            if section.name in seen:
                raise InputError(f"the section {section.name} comes twice")
            seen.add(section.name)
            readers.get(section.name, self._read_title)(section)
        if missing := {"ROWS", "COLUMNS"} - seen:
            raise InputError(f"the section {max(missing)} is missing")
        return self._data.finished()

    def _records(self, section: Section) -> Iterator[list[str]]:
        """The fields of each line that has any."""
        self._unread, self._last_line = iter(section.lines), section.line + len(section.lines) - 1
        if self._fixed or self._has_comments:
            return filter(None, (self._fields(text, section.name) for text in self._unread))
        return filter(None, map(str.split, self._unread))

    def _fields(self, text: str, section: str) -> list[str]:
        if self._fixed and section not in ("", "NAME", "OBJSENSE", "OBJNAME"):
            return fixed_fields(text, section)
        fields = text.split()
        name_at = {"ROWS": 1, "COLUMNS": 0}.get(section) if len(fields) > 1 else None
        for position, field in enumerate(fields):
            is_name = position == name_at or field in self._data.rows or field in self._data.columns
            if field.startswith("$") and not is_name:
                return fields[:position]
        return fields

    def _read_title(self, section: Section) -> None:
        for _ in self._records(section):
            if self.line > section.line:
                raise InputError("expected the section ROWS")

    def _read_sense(self, section: Section) -> None:
        words = [word.upper() for fields in self._records(section) for word in fields]
        if len(words) != 1 or words[0] not in _SENSES:
            raise InputError("OBJSENSE is either MAX or MIN")
        self._data.maximize = _SENSES[words[0]]
        if self._commented_sense not in (None, self._data.maximize):
            raise InputError("OBJSENSE contradicts the comment *SENSE; remove one of them")

    def _read_objective_name(self, section: Section) -> None:
        self._data.objective = " ".join(
            word for fields in self._records(section) for word in fields
        )

    def _read_rows(self, section: Section) -> None:
        kinds = self._data.kinds
        for fields in self._records(section):
            if len(fields) != 2 or (kind := fields[0].upper()) not in {"N", "L", "G", "E"}:
                raise InputError("a row is a type (N, L, G or E) and a name")
            if fields[1] in kinds:
                raise InputError(f"the row {abridged(fields[1])!r} is declared twice")
            kinds[fields[1]] = kind
        self._data.rows = {name: {} for name in kinds}

    def _read_columns(self, section: Section) -> None:
        find_row, numbers, columns = self._data.rows.get, self._data.numbers, self._data.columns
        latest, j, is_integer = None, -1, False
        for fields in self._records(section):
            if len(fields) == 5:
                name, first, value, second, other = fields
            elif len(fields) == 3:
                (name, first, value), other = fields, ""
            else:
                raise InputError("expected a column, then one or two pairs of a row and a number")
            if (row := find_row(first)) is None:
                is_integer = _marker(fields)
                continue
            if name != latest and (name or latest is None):
                if not name:
                    raise InputError("the first column has no name")
                latest, j = name, columns.setdefault(name, len(columns))
                if is_integer:
                    self._data.integers.add(j)
            if j in row:
                raise _repeated(first)
            row[j] = numbers[value]
            if other:
                if (row := find_row(second)) is None or j in row:
                    raise _repeated(second) if row else _unknown_row(second)
                row[j] = numbers[other]

    def _read_pairs(self, section: Section) -> None:
        """RHS or RANGES, whose vector's name may be left out."""
        data = self._data
        store = data.set_side if section.name == "RHS" else data.set_range
        seen = set()
        for fields in self._records(section):
            vector = fields.pop(0) if len(fields) % 2 else ""
            if len(fields) not in (2, 4):
                raise InputError("expected a name, then one or two pairs of a row and a number")
            is_used = self._is_first_vector(section, vector)
            for at in range(0, len(fields), 2):
                if (name := fields[at]) not in data.rows:
                    raise _unknown_row(name)
                if is_used:
                    if name in seen:
                        raise _repeated(name)
                    seen.add(name)
                    store(name, fields[at + 1])

    def _is_first_vector(self, section: Section, name: str) -> bool:
        """Whether a line is of its section's first vector.

        One without a name continues the latest.
        """
        vectors = self._vectors.setdefault(section.name, [name])
        if name and name != vectors[-1]:
            vectors.append(name)
            self._data.doubt(f"only the first vector of {section.name} is used")
        return vectors[-1] == vectors[0]

    def _read_bounds(self, section: Section) -> None:
        data = self._data
        for fields in self._records(section):
            if len(fields) != _BOUND_FIELDS.get(fields[0]):
                fields = self._completed_bound(fields)
            if fields[2] not in data.columns:
                fields = self._completed_bound(fields)
            if self._is_first_vector(section, fields[1]):
                data.apply_bound(fields[0], fields[2], fields[-1])

    def _completed_bound(self, fields: list[str]) -> list[str]:
        """A line of BOUNDS with its type in capitals and its vector, if that was left out."""
        kind, rest, columns = fields[0].upper(), fields[1:], self._data.columns
        if kind in ("SC", "SI"):
            raise InputError(f"{kind} marks a semi-continuous column, which exactif does not solve")
        if kind not in _BOUND_FIELDS:
            raise InputError(f"{abridged(kind)!r} is not a type of bound")
        is_valued = _BOUND_FIELDS[kind] == 4
        starts_with_column = len(rest) == 2 and not self._fixed and rest[0] in columns
        if len(rest) == 1 or (starts_with_column and (is_valued or rest[1] not in columns)):
            rest = ["", *rest]
        if not 2 + is_valued <= len(rest) <= 3:
            raise InputError(f"{kind} takes a name, a column{' and a number' * is_valued}")
        if rest[1] not in columns:
            raise InputError(f"the column {abridged(rest[1])!r} is not in COLUMNS")
        return [kind, *rest]


def _marker(fields: list[str]) -> bool:
    """Whether the columns after this line, which names no row, are integers."""
    words = [field.strip("'\"").upper() for field in fields]
    if "MARKER" not in words[1:]:
        raise _unknown_row(fields[1])
    if "SOSORG" in words or "SOSEND" in words:
        raise InputError(
            "the marker opens a special ordered set (SOS), which exactif does not solve"
        )
    if words[1:] not in (["MARKER", "INTORG"], ["MARKER", "INTEND"]):
        raise InputError("a marker is either 'INTORG' or 'INTEND'")
    return words[2] == "INTORG"


def _unknown_row(name: str) -> InputError:
    return InputError(f"the row {abridged(name)!r} is not in ROWS")


def _repeated(name: str) -> InputError:
    return InputError(f"a second value is given for the row {abridged(name)!r}")
