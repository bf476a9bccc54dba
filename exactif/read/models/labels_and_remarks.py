"""Removes what a paper prints beside its formulas: equation numbers, remarks and list numbers.

Left in, they would multiply: `x <= 4  (2)` is not `x <= 8`.
"""

from __future__ import annotations

import re
from itertools import pairwise

from exactif.errors import warn
from exactif.lazy import regex
from exactif.read.text.functions import KNOWN
from exactif.read.text.tokens import CLOSERS, DOTS, Kind, Source, Token

Line = list[Token]

_INTEGER_WORDS = ("integer", "integers", "int", "integral", "binary", "binaries")
DOMAIN_WORDS = frozenset((*_INTEGER_WORDS, "free", "unrestricted", "urs", "nonpositive"))
_SENSES = ("max", "maximize", "maximise", "min", "minimize", "minimise")
_TAKE_A_VALUE = frozenset((*_SENSES, *KNOWN, "goal", "to", "in", "and", "with"))
_LEADERS = (",", ";", ".", DOTS)
_MEANINGFUL_TAG = regex(rf"\\tag\*?\{{[^}}\n]{{0,200}}?\b({'|'.join(DOMAIN_WORDS)})\b")
_ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii")
_LIST_NUMBER = regex(r"(?:\((\w+|\d+\.\d+)\)|(\w+)\)|(\d+)\.)[\s&]")
_TEXT_AT_THE_END = regex(
    r"""(?:(?<=[0-9}])(?P<gap>[ ,]*(?:&|\\q?quad\b)(?:[ &]|\\q?quad\b){0,20}))?
    \\(?:text(?:rm|it|bf)?|mbox)\s*\{(?P<words>[^{}$\\\n<>=≤≥]{1,200})\}
    (?=[ ,.$]{0,20}(?:\\\\|\\end\b|\\label\b|\\nonumber\b|\\\]|\n|\Z))""",
    re.VERBOSE,
)
_NO_REMARK = regex(
    rf"\b(?:{'|'.join((*DOMAIN_WORDS, *_SENSES))}|subject|such|s\.? ?t|(?:non.?)?negative)\b"
    r"|^\W*(?:and|or|for|if|where|with)\b",
    re.IGNORECASE,
)


def with_plain_remarks(text: str) -> str:
    r"""The text with each `\text{...}` that comments on a row as a tag of one word, in its place.

    >>> with_plain_remarks(r"x \le 4 \quad \text{(oak, in cubic-feet)}").split()[-1]
    '(oak_in_cubic_feet)'
    """

    def tag(match: re.Match[str]) -> str:
        words = match["words"].strip()
        is_set_apart = (words[:1], words[-1:]) == ("(", ")") or (
            match["gap"] and words[:1].isalpha()
        )
        if not is_set_apart or _NO_REMARK.search(words) or not re.search(r"[^\W\d]{3}", words):
            return match[0]
        name = "_".join(re.findall(r"\w+", words))
        return f"({'_' * name[0].isdigit()}{name})".rjust(len(match[0]))

    return _TEXT_AT_THE_END.sub(tag, text) if "\\" in text else text


def without_margins(lines: list[Line], source: Source) -> list[Line]:
    """The lines without tags or list numbers, from the objective on; above it is a title."""
    if "\\tag" in source.text and (tag := _MEANINGFUL_TAG.search(source.text)):
        warn(
            f"a \\tag is skipped, so its word '{tag[1]}' declares nothing",
            source.place(tag.start()),
        )
    top = next((i for i, line in enumerate(lines) if any(x.word in _SENSES for x in line)), 0)
    return lines[:top] + _without_list_numbers(_without_tags(lines[top:], source), source)


def _without_tags(lines: list[Line], source: Source) -> list[Line]:
    """Drops each tag: a bracket after a space at a line's end, with no name that the rows use."""
    ends = [_tag_start(line, above, source) for above, line in pairwise([[], *lines])]
    cut = [(line[:end], line[end:]) for line, end in zip(lines, ends, strict=True)]
    if not any(tag for _, tag in cut):
        return lines
    used = {token.text for body, _ in cut for token in body if token.kind is Kind.NAME}
    tags = [tag if _is_a_remark(tag, used, source) else [] for _, tag in cut]
    if first := next(filter(None, tags), None):
        warn(
            "brackets like this at the ends of lines are skipped as equation numbers or remarks; "
            "for a product, write *",
            source.place(next(token.start for token in first if token.text in "([")),
        )
    return [line[: len(line) - len(tag)] for line, tag in zip(lines, tags, strict=True)]


def _is_a_remark(tag: Line, used: set[str], source: Source) -> bool:
    """Whether the tag can be dropped. `(integer)` cannot, and `(must be integer)` is refused."""
    words = [token for token in tag if token.kind is Kind.NAME]
    # A letter in square brackets is a factor; `[3]` and `[labour]` are tags.
    is_factor = bool(words) and tag[-1].word == "]" and len(words[-1].text) < 3
    is_a_range = len(words) > 1 and words[0].word == "for" and len(words[-1].text) == 1
    if (
        is_factor
        or is_a_range
        or not used.isdisjoint(token.text for token in words)
        or (words and all(token.word in (*DOMAIN_WORDS, "and", "in", "sign") for token in words))
    ):
        return False
    for token in words:
        if token.word in DOMAIN_WORDS and (token.word != "free" or token is words[-1]):
            raise source.error(
                token.start,
                f"this may be a remark, or say that variables are {token.text}; "
                "name them on a line such as 'integer x' or 'free x', or start a remark with #",
            )
    return True


def _tag_start(line: Line, above: Line, source: Source) -> int:
    """Where a line's equation tag begins, with any dots before it; without one, the line's end."""
    if not line or line[-1].word not in (")", "]"):
        return len(line)
    opener = len(line) - 2
    while opener >= 0 and line[opener].kind in (Kind.NUMBER, Kind.NAME):
        opener -= 1
    if (
        opener < 0
        or line[opener].word + line[-1].word not in ("()", "[]")
        or line[opener + 1].text[:1] in "0.)]"
    ):
        return len(line)
    start = opener
    is_ruled = [token.word for token in line[opener - 2 : opener]] == ["-", "-"]
    while start and (
        line[start - 1].word in _LEADERS or (is_ruled and line[start - 1].word == "-")
    ):
        start -= 1
    before = line[start - 1 : start] if start else above[-1:]
    if before and (
        not _ends_a_value(before[0])
        or source.text[before[0].end : line[opener].start] in ("", "\\left")
    ):
        return len(line)
    return start


def _ends_a_value(token: Token) -> bool:
    if token.kind is Kind.OPERATOR:
        return token.text in (*CLOSERS.values(), *_LEADERS)
    return token.word not in _TAKE_A_VALUE


def _without_list_numbers(lines: list[Line], source: Source) -> list[Line]:
    """The lines without their list numbers.

    `(2) x` and `2. x` may be twice x, so only a count that runs from line to line is removed.
    """
    marks = {
        index: mark
        for index, line in enumerate(lines)
        if line
        and (mark := _LIST_NUMBER.match(source.text, line[0].start))
        and not any(_is_lone_bracket(line, at) for at in range(1, len(line)))
    }
    labels = [mark[1] or mark[2] or mark[3] for mark in marks.values()]
    if len(labels) < 2 or not all(_follows(*pair) for pair in pairwise(labels)):
        return lines
    warn(
        "the numbers that start these lines are skipped; for a product, write *",
        source.place(marks[min(marks)].start()),
    )
    return [
        [token for token in line if token.end >= marks[index].end()] if index in marks else line
        for index, line in enumerate(lines)
    ]


def _is_lone_bracket(line: Line, at: int) -> bool:
    """Whether a bracket round one value, which may have a sign or be a fraction, opens here."""
    inside = [token.word for token in line[at + 1 : at + 6] if token.word != "-"]
    return line[at].word == "(" and (inside[1:2] == [")"] or inside[1:4:2] == ["/", ")"])


def _follows(label: str, later: str) -> bool:
    if (label, later) in pairwise(_ROMAN):
        return True
    if label.isalpha():
        return len(label) == 1 and later == chr(ord(label) + 1)
    stem = label.rstrip("0123456789")
    count = label[len(stem) :]
    return 0 < len(count) < 9 and later == f"{stem}{int(count) + 1}"
