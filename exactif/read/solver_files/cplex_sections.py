"""The layout of a CPLEX LP file: its names, its keywords and the sections that they open."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass
from enum import Enum
from functools import cache, partial

from exactif.errors import InputError, Place, warn

_SEPARATORS = r"\s+\-<>=:*^\\\x00-\x1f"
NAME_CHARACTER = rf"[^{_SEPARATORS}]"
_SUBSCRIPT = "|".join(
    rf"\{left}[^\s\{left}\{right}]{{0,255}}\{right}" for left, right in ("[]", "()", "{}")
)
# A run is matched whole, so that a failed match cannot backtrack through every split of a name.
NAME_REST = (
    rf"[^{_SEPARATORS}\[({{]*(?:(?=[\[({{])(?:{_SUBSCRIPT}|(?!{_SUBSCRIPT})[\[({{])"
    rf"[^{_SEPARATORS}\[({{]*)*"
)
NAME = rf"[^{_SEPARATORS}0-9.\[\]]{NAME_REST}"
"""Modelling tools put any label in a subscript, as in y[north-east]."""

_SUBSCRIPTS = re.compile(rf"(?<=.)(?:{_SUBSCRIPT})")
_PLAIN = re.compile(r"[\w.#~@]+(?:\([\w,.'~]*\)|\[[\w,.'-]*\])?", re.ASCII)
_DOUBTS = {
    r"[()\[\]{}]": "{} is read as a variable's name; an LP file has no brackets around terms",
    r"/": "{} is read as a variable's name; an LP file has no division, so write 0.5 x for x/2",
    r"^[,;]|[,;]$": "{} is read as a variable's name, with its comma or semicolon",
    r"[²³¹⁰-⁹¼-¾]": "{} is read as a variable's name, not as a power or a fraction",
}


def doubt_about(name: str) -> str | None:
    """A warning, with {} for the name, if it looks like mistyped arithmetic or punctuation.

    The format allows nearly any character in a name, so a slip makes a new variable.
    """
    if _PLAIN.fullmatch(name):
        return None
    stem, count = name, 1
    while count:
        stem, count = _SUBSCRIPTS.subn("", stem)
    for character in stem:
        if not character.isascii() and unicodedata.category(character) in ("Sm", "Pd", "Cf"):
            called = unicodedata.name(character, "").lower()
            raise InputError(
                f"{character!r} ({called}) would become part of a name; "
                "an LP file's operators are + - <= >= and ="
            )
    if re.search(r"\([^()]*[-+*<>=]", name[1:]) and not re.search(r"[()]", stem):
        return "{} is read as one variable's name, with all that is in its brackets"
    return next((doubt for sign, doubt in _DOUBTS.items() if re.search(sign, stem)), None)


class Kind(Enum):
    """The sections, each with the keywords that open it."""

    MAXIMIZE = "max(?:imi[sz]e|imum)?"
    MINIMIZE = "min(?:imi[sz]e|imum)?"
    CONSTRAINTS = r"subject[ \t]+to|such[ \t]+that|s\.t\.?|st\.?"
    BOUNDS = "bounds?"
    REFUSED = (
        r"semi(?:s|-continuous|[ \t]+continuous)?|sos[12]?|lazy[ \t]+constraints|user[ \t]+cuts"
        r"|general[ \t]+constraints|genconstrs|pwl(?:obj)?"
    )
    INTEGERS = "gen(?:erals?)?|int(?:egers?)?"
    BINARIES = "bin(?:ary|aries)?"
    END = "end"


_KEYWORDS = "|".join(f"(?P<{kind.name}>{kind.value})" for kind in Kind)
_HEADING = re.compile(rf"^(?P<indent>[ \t]*)(?:{_KEYWORDS})(?![^\s:])(?P<rest>.*)", re.I | re.M)
_CONTINUES_A_NAME = re.compile(r"\s*(?:[:<>=+-]|free\s*$)", re.I)


@dataclass(frozen=True)
class Section:
    kind: Kind
    keyword: str
    start: int
    """Where the text after the keyword begins."""
    end: int


def without_comments(text: str) -> str:
    """The text with comments blanked out, so that every place in it stays where it was."""
    if "\\" not in text:
        return text
    return re.sub(r"\\\*[^\\]*\*\\|\\.*", lambda match: re.sub(".", " ", match[0]), text)


def place(text: str, offset: int, source: str) -> Place:
    """Where the first thing at or after this offset stands."""
    rest = text[offset:].lstrip()
    offset = len(text) - len(rest) if rest else len(text.rstrip())
    return Place(source, text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset))


def sections(text: str, source: str) -> list[Section]:
    """The sections in order, from the objective to End."""
    headings = _headings(text, source)
    preface = text[: headings[0][1].start()] if headings else text
    words = preface.split()
    if words and not (words[0].lower() in ("problem", "prob") and len(words) <= 2):
        headings = []
    if not headings or headings[0][0] not in (Kind.MAXIMIZE, Kind.MINIMIZE):
        raise InputError("an LP file begins with Minimize or Maximize", place(text, 0, source))
    ends = [match.start() for _, match in headings[1:]] + [len(text)]
    return [
        Section(kind, match[kind.name], match.end(kind.name), end)
        for (kind, match), end in zip(headings, ends, strict=True)
    ]


def _headings(text: str, source: str) -> list[tuple[Kind, re.Match[str]]]:
    """The lines that open sections.

    Keywords are not reserved: `bin` or `end` may as well be a variable that begins a line.
    """

    @cache
    def names() -> set[str]:
        return set(re.findall(NAME, _HEADING.sub(_without_keyword, text)))

    found: list[tuple[Kind, re.Match[str]]] = []
    line_starts = [0, *(newline.end() for newline in re.finditer("\n", text))]
    for match in filter(None, map(partial(_HEADING.match, text), line_starts)):
        kind = next(kind for kind in Kind if match[kind.name])
        word = match[kind.name]
        is_phrase = len(word.split()) > 1
        if found and not is_phrase:
            is_due = kind is Kind.CONSTRAINTS and len(found) == 1 and match["rest"].strip() != ""
            if _CONTINUES_A_NAME.match(match["rest"]) and (not is_due or word in names()):
                continue
            if len(match["indent"]) > len(found[0][1]["indent"]) and word in names():
                continue
            is_listed = found[-1][0] in (Kind.INTEGERS, Kind.BINARIES) and text.count(word) > 1
            if is_listed and _may_go_on(text, kind, match) and word in names():
                _note_listed(word, kind, found, place(text, match.start(), source))
                continue
        found.append((kind, match))
    return found


def _may_go_on(text: str, kind: Kind, match: re.Match[str]) -> bool:
    """Whether the layout lets this line be one more of a list of variables."""
    before = text[: match.start()].rstrip().rpartition("\n")[2]
    is_last = kind is Kind.END and not text[match.end(kind.name) :].strip()
    return not is_last and len(before) - len(before.lstrip()) <= len(match["indent"])


def _note_listed(word: str, kind: Kind, found: list[tuple[Kind, re.Match[str]]], at: Place) -> None:
    """The word is a variable if no such section can begin here. Otherwise it has two readings."""
    if kind in {Kind.INTEGERS, Kind.BINARIES} - {opened for opened, _ in found}:
        raise InputError(
            f"{word} may be the variable or the heading of a section; "
            "indent the variable, or spell the heading differently",
            at,
        )
    warn(f"{word} is read as the variable of that name, not as a heading", at)


def _without_keyword(match: re.Match[str]) -> str:
    return match[0] if match["indent"] and _CONTINUES_A_NAME.match(match["rest"]) else match["rest"]
