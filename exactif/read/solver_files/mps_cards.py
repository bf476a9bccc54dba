"""The layout of an MPS file: its sections, and the fields of a line in fixed and free format."""

from __future__ import annotations

import re
from dataclasses import dataclass

from exactif.errors import InputError, Place
from exactif.exact.rationals import abridged

_SECTIONS = {"NAME", "OBJSENSE", "OBJNAME", "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA"}
_ALIASES = {"OBJSENS": "OBJSENSE", "OBJSENCE": "OBJSENSE"}

_REFUSED = {
    "QUADOBJ": "a quadratic objective",
    "QUADS": "a quadratic objective",
    "QMATRIX": "a quadratic objective",
    "QSECTION": "quadratic terms",
    "QCMATRIX": "a quadratic constraint",
    "CSECTION": "a cone",
    "SOS": "special ordered sets",
    "SETS": "special ordered sets",
    "INDICATORS": "indicator constraints",
    "LAZYCONS": "lazy constraints",
    "USERCUTS": "user cuts",
    "GENCONS": "general constraints",
    "PWLOBJ": "a piecewise linear objective",
}

_COMMENT = re.compile(r"\n\*.*")
_UNINDENTED = re.compile(r"\n(\S.*)")
_CARD = re.compile(r" (..) (.{8})  (.{8})  (.{12})   (.{8})  (.{12}) *")
_CARD_WIDTH = 72
"""Later columns of a fixed-format line hold a sequence number."""


@dataclass(frozen=True)
class Section:
    name: str
    line: int
    """The number of the heading's line, whose rest is the first of `lines`."""
    lines: list[str]


def sections(text: str, source: str) -> list[Section]:
    """The sections before ENDATA, after a nameless one for whatever precedes the first."""
    text = "\n" + text
    if "*" in text:
        text = _COMMENT.sub("\n", text)
    found: list[Section] = []
    name, line, start, ended = "", 0, 0, False
    for match in _UNINDENTED.finditer(text):
        first, *arguments = match[1].split()
        word = _ALIASES.get(first.upper(), first.upper())
        is_refused = word in _REFUSED and (len(arguments) < 2 or word == "CSECTION")
        if not is_refused and (ended or not _is_heading(word, arguments, name)):
            continue
        lines = text[start : match.start()].split("\n")
        found.append(Section(name, line, lines))
        name, line, start = word, line + len(lines), match.start(1) + len(first)
        if is_refused:
            rule = f"the section {word} holds {_REFUSED[word]}, which exactif does not solve"
            raise InputError(rule, Place(source, line))
        if word not in _SECTIONS:
            raise InputError(f"{abridged(first)!r} is not a section of MPS", Place(source, line))
        ended = word == "ENDATA"
    if not ended:
        last = max(1, text.rstrip().count("\n"))
        raise InputError("the file ends without ENDATA", Place(source, last))
    return found


def _is_heading(word: str, arguments: list[str], section: str) -> bool:
    """Whether a line opens a section.

    Some writers of free format indent nothing, and call their right-hand side RHS.
    """
    if not arguments or arguments[0].startswith("$"):
        return word in _SECTIONS or (not arguments and section not in ("OBJSENSE", "OBJNAME"))
    if word == "NAME":
        return section in ("", "OBJSENSE")
    return word in ("OBJSENSE", "OBJNAME") and len(arguments) == 1


def fixed_fields(line: str, section: str) -> list[str]:
    """The fields of a fixed-format line. A name that is left blank is kept, as an empty field."""
    card = line[:_CARD_WIDTH].rstrip()
    for comment in 14, 39:
        if card[comment : comment + 1] == "$":
            card = card[:comment].rstrip()
    if not card:
        return []
    match = _CARD.fullmatch(card.ljust(_CARD_WIDTH))
    has_code = section in ("ROWS", "BOUNDS")
    if not match or bool(match[1].strip()) != has_code:
        raise InputError("the line does not fit the columns of fixed MPS")
    fields = [field.strip() for field in match.groups()]
    fields[3], fields[5] = fields[3].replace(" ", ""), fields[5].replace(" ", "")
    if fields[2] == "'MARKER'" and not fields[3]:
        del fields[3]
    while not fields[-1]:
        fields.pop()
    return fields if has_code else fields[1:]
