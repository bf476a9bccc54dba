"""Expands a LaTeX text's own macros, and common commands with arguments.

Each character remembers where it came from, so an error names a place in the text as written: the
character itself, or the use of the macro whose body holds it.
"""

from __future__ import annotations

import re
from array import array
from collections.abc import Sequence
from typing import NamedTuple

from exactif import limits
from exactif.errors import Place
from exactif.lazy import regex
from exactif.read.text.tokens import Source
from exactif.watch import checkpoint


class _Macro(NamedTuple):
    body: str
    arity: int = 0
    default: str | None = None
    """The value of an optional first argument."""


_BUILT_IN = {
    **dict.fromkeys(("st", "ST", "suchthat", "subjectto", "subto", "subjto"), _Macro("s.t. ")),
    **dict.fromkeys(("Max", "maximize", "maximise"), _Macro(r"\max")),
    **dict.fromkeys(("Min", "minimize", "minimise"), _Macro(r"\min")),
    **{name: _Macro(rf"\mathbb{{{name[0]}}}") for name in ("R", "RR", "Z", "ZZ", "N", "NN")},
    **dict.fromkeys(("phantom", "hphantom", "vphantom", "vspace", "color", "cline"), _Macro("", 1)),
    **dict.fromkeys(("ensuremath", "mathclap", "mathllap", "mathrlap", "boxed"), _Macro("#1", 1)),
    **dict.fromkeys(("hbox", "emph", "textsc", "texttt", "textup"), _Macro(r"\text{#1}", 1)),
    **dict.fromkeys(("toprule", "midrule", "bottomrule", "xspace", "relax"), _Macro("")),
    "multicolumn": _Macro(" #3 ", 3),
    "textcolor": _Macro("#2", 2),
    "setlength": _Macro("", 2),
    # The optidef package
    "begin{maxi}": _Macro(r"\max_{#1} #2", 4),
    "begin{mini}": _Macro(r"\min_{#1} #2", 4),
    "addConstraint": _Macro(r"\\ #1 #2", 2),
}
_DEFINERS = frozenset(
    ("newcommand", "renewcommand", "providecommand", "DeclareMathOperator", "def", "gdef")
)
_MAY_EXPAND = regex(
    rf"\\(?:(?:{'|'.join(map(re.escape, (*_BUILT_IN, *_DEFINERS)))})(?![A-Za-z])|begin\{{m..i)"
)
_COMMENT = r"(?<![0-9\\])%.*"
_COMMAND = regex(
    rf"""
      \\begin\{{(?P<optidef>m(?:ax|in)i)e?[!*]?\}}(?:\|\w\||\[\d\]|<\w>)*
    | \\(?P<name>[A-Za-z]+) | \\. | "(?:[^"\n]|"")*" | \#.* | {_COMMENT}
    """,
    re.VERBOSE,
)
_HEAD = regex(
    r"""\*?\s*(?:\{\s*\\(?P<braced>[A-Za-z]+)\s*\}|\\(?P<bare>[A-Za-z]+))\s*
    (?:\[(?P<arity>[0-9])\]\s*(?:\[(?P<default>[^]\n]{0,200})\]\s*)?|(?P<slots>(?:\#[1-9])*))(?=\{)
    """,
    re.VERBOSE,
)
_ARGUMENT = regex(rf"(?:\s|{_COMMENT}\n)*(\\[A-Za-z]+|\\.|[^}}\s])")
_OPTIONAL_ARGUMENT = regex(r"\s*\[([^]\n]{0,200})\]")
_BRACE = regex(rf"\\.|[{{}}]|{_COMMENT}")
_SENSE = regex(r"m(?:ax|in)(?:imi[sz]e)?", re.IGNORECASE)


class _Text(NamedTuple):
    """Characters, and for each its offset in the text as written."""

    characters: str
    origins: Sequence[int]

    def part(self, start: int, end: int) -> _Text:
        return _Text(self.characters[start:end], self.origins[start:end])

    @staticmethod
    def at(origin: int, characters: str) -> _Text:
        return _Text(characters, [origin] * len(characters))

    @staticmethod
    def joined(parts: Sequence[_Text]) -> _Text:
        """The parts in a row, with a space where two would run together into one name or number."""
        pieces, origins = [" "], array("q")
        for characters, places in parts:
            if pieces[-1][-1].isalnum() and characters[:1].isalnum():
                pieces.append(" ")
                origins.append(places[0])
            if characters:
                pieces.append(characters)
                origins.extend(places)
        return _Text("".join(pieces[1:]), origins)


class _ExpandedSource(Source):
    def __init__(self, expansion: _Text, written: Source) -> None:
        super().__init__(expansion.characters, written.name)
        self._origins, self._written = expansion.origins, written

    def place(self, offset: int) -> Place:
        is_inside = offset < len(self._origins)
        return self._written.place(self._origins[offset] if is_inside else len(self._written.text))


def expanded(source: Source) -> Source:
    r"""The source without its macros' definitions, and with their uses written out.

    >>> expanded(Source(r"\newcommand{\half}[1]{#1/2} x \le \half{y}")).text
    ' x \\le y/2'
    """
    if not _MAY_EXPAND.search(source.text):
        return source
    text = _Text(source.text, range(len(source.text)))
    start = source.text.find(r"\begin{document}") if r"\documentclass" in source.text else -1
    expander = _Expander(source)
    if start > 0:
        expander.learn_preamble(text.part(0, start))
    return _ExpandedSource(expander.expand(text.part(max(start, 0), len(source.text))), source)


class _Expander:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._macros = dict(_BUILT_IN)
        self._room = limits.MACRO_CHARACTERS

    def learn_preamble(self, text: _Text) -> None:
        """Takes in the definitions that have a known form. The rest may be any TeX."""
        position = 0
        while match := _COMMAND.search(text.characters, position):
            position = match.end()
            if match["name"] in _DEFINERS and _HEAD.match(text.characters, position):
                position = self._define(text, match)

    def expand(self, text: _Text, depth: int = 0) -> _Text:
        parts, copied, position = [], 0, 0
        while match := _COMMAND.search(text.characters, position):
            position = match.end()
            name = f"begin{{{match['optidef']}}}" if match["optidef"] else match["name"]
            if name in _DEFINERS or name in self._macros:
                parts.append(text.part(copied, match.start()))
                if name in _DEFINERS:
                    position = self._define(text, match)
                else:
                    body, position = self._applied(name, text, match)
                    self._count(name, body, text.origins[match.start()], depth)
                    parts.append(self.expand(body, depth + 1))
                copied = position
        return _Text.joined([*parts, text.part(copied, len(text.characters))])

    def _count(self, name: str, body: _Text, origin: int, depth: int) -> None:
        checkpoint()
        self._room -= len(body.characters) + 10  # so that empty macros count too
        if depth >= limits.NESTING:
            rule = f"\\{name} uses itself, or macros nest over the limit of {limits.NESTING} levels"
            raise self._source.error(origin, rule)
        if self._room < 0:
            rule = f"the macros expand to over the limit of {limits.MACRO_CHARACTERS:,} characters"
            raise self._source.error(origin, rule)

    def _define(self, text: _Text, definer: re.Match[str]) -> int:
        """Takes in the definition that starts here, and gives its end."""
        origin = text.origins[definer.start()]
        if not (head := _HEAD.match(text.characters, definer.end())):
            rule = r"a definition must look like \newcommand{\name}[2]{...} or \def\name#1#2{...}"
            raise self._source.error(origin, rule)
        written, end = self._argument(text, head.end(), definer["name"], origin)
        name, body = head["braced"] or head["bare"], written.characters
        if definer["name"] == "DeclareMathOperator":
            body = rf"\{body[:3].lower()}" if _SENSE.fullmatch(body) else rf"\text{{{body}}}"
        if definer["name"] != "providecommand" or self._macros.get(name) is _BUILT_IN.get(name):
            arity = int(head["arity"] or len(head["slots"]) // 2)
            self._macros[name] = _Macro(body, arity, head["default"])
        return end

    def _applied(self, name: str, text: _Text, use: re.Match[str]) -> tuple[_Text, int]:
        """The macro's body with its arguments put in, and the end of those arguments."""
        macro, origin, end = self._macros[name], text.origins[use.start()], use.end()
        arguments = []
        if macro.default is not None:
            given = _OPTIONAL_ARGUMENT.match(text.characters, end)
            arguments.append(
                text.part(*given.span(1)) if given else _Text.at(origin, macro.default)
            )
            end = given.end() if given else end
        while len(arguments) < macro.arity:
            argument, end = self._argument(text, end, name, origin)
            arguments.append(argument)
        slots = {f"#{number}": argument for number, argument in enumerate(arguments, 1)}
        pieces = re.split("(#[0-9]?)", macro.body)
        if unknown := [x for x in pieces[1::2] if x not in slots]:
            raise self._source.error(origin, f"\\{name} has no argument {unknown[0]}")
        return _Text.joined([slots.get(x) or _Text.at(origin, x) for x in pieces]), end

    def _argument(self, text: _Text, start: int, name: str, origin: int) -> tuple[_Text, int]:
        """A macro's argument, on one line and without comments, and the offset at which it ends."""
        first = _ARGUMENT.match(text.characters, start)
        if first and first[1] != "{":
            return text.part(*first.span(1)), first.end()
        depth = 0
        for brace in _BRACE.finditer(text.characters, first.start(1)) if first else ():
            depth += (brace[0] == "{") - (brace[0] == "}")
            if first and not depth:
                inside, origins = text.part(first.end(), brace.start())
                flat = re.sub(rf"{_COMMENT}|\n", lambda match: " " * len(match[0]), inside)
                return _Text(flat, origins), brace.end()
        raise self._source.error(origin, f"\\{name} lacks an argument, or its closing brace")
