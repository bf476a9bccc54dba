"""Formulas in LaTeX's math mode: how wide they are, and where their lines may break."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from math import ceil

_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|.", re.DOTALL)
_OPENING = {"{", r"\left", r"\begin"}
_CLOSING = {"}", r"\right", r"\end"}
_SIGNS = {"+", "-", r"\approx", r"\le", r"\ge"}
_WIDTHS = {
    **dict.fromkeys((" ", "&", r"\left", r"\right", r"\text", r"\limits", r"\operatorname"), 0.0),
    **dict.fromkeys((r"\,", "(", ")", "[", "]", ",", ";", "."), 0.6),
    **dict.fromkeys((*_SIGNS, "=", "<", ">", r"\int", r"\sqrt"), 2.5),
    **dict.fromkeys((r"\max", r"\min", r"\log", r"\sum", r"\times"), 3.5),
}
"""In digits. A symbol that is not listed takes one."""
_SCRIPT = 0.85
_TALL = re.compile(r"\\(?:int|sum|prod|begin)(?![A-Za-z])|\\frac\{.* [-+] .*\}")


def width(formula: str) -> int:
    """About how many digits wide the formula is when displayed."""
    return ceil(_group_width(iter(_TOKEN.findall(formula))))


def _group_width(tokens: Iterator[str]) -> float:
    """Consumes the tokens up to the brace that closes the present group."""
    widest = line = 0.0
    scale = 1.0

    def argument() -> float:
        next(tokens, None)
        return _group_width(tokens)

    for token in tokens:
        if token == "}":
            break
        if token == r"\frac":
            line += max(argument(), argument()) + 0.5
        elif token in (r"\begin", r"\end"):
            argument()
        elif token == "\\\\":
            widest, line = max(widest, line + 4), 0.0
        elif token == "{":
            line += scale * _group_width(tokens)
        elif token not in "_^":
            line += _WIDTHS.get(token, 1.5 if token.isupper() else 1.05)
        scale = _SCRIPT if token in "_^" else 1.0
    return max(widest, line)


def is_tall(formula: str) -> bool:
    """Whether it would be too small to read inside a line of text."""
    return r"\allowbreak" not in formula and any(map(_TALL.search, terms(formula)))


def terms(formula: str) -> list[str]:
    """The formula cut before each sign that stands outside all braces and sized brackets."""
    return _cut(formula, _SIGNS, after=False)


def entries(number: str) -> list[str]:
    """A fuzzy number cut after the space that follows each of its commas."""
    return _cut(number, {r"\,"}, after=True)


def _cut(formula: str, marks: set[str], after: bool) -> list[str]:
    depth, places = 0, [0]
    for match in _TOKEN.finditer(formula):
        depth += (match[0] in _OPENING) - (match[0] in _CLOSING)
        if not depth and match[0] in marks:
            places.append(match.end() if after else match.start())
    parts = (formula[a:b] for a, b in zip(places, [*places[1:], None], strict=True))
    return [part for part in parts if part.strip()]


def bisected(parts: Sequence[str]) -> list[str]:
    """The parts on two lines that are as even as they can be."""
    cuts = (["".join(parts[:k]), "".join(parts[k:])] for k in range(len(parts) - 1, 0, -1))
    return min(cuts, key=lambda lines: max(map(width, lines)), default=list(parts))


def unstacked(term: str) -> str:
    r"""A fraction with a slash, so that lines may break inside it. Any other term is unchanged.

    >>> print(unstacked(r"- \frac{a + b}{c}"))
    - \bigl(a + b\bigr) \big/ \bigl(c\bigr)
    """
    sign, found, rest = term.strip().partition(r"\frac")
    if not found or sign.strip() not in ("", "+", "-"):
        return term
    groups = _cut(rest, {"}"}, after=True)
    if len(groups) != 2 or not rest.endswith("}"):
        return term
    top, bottom = (group[1:-1].replace(r"\left(", "(").replace(r"\right)", ")") for group in groups)
    return rf"{sign}\bigl({top}\bigr) \big/ \bigl({bottom}\bigr)"
