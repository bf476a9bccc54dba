"""Text, names and rationals as LaTeX that compiles without font packages."""

from __future__ import annotations

import re
import unicodedata

from flint import fmpq

from exactif.exact.names import GREEK
from exactif.lazy import regex

_MATH = {
    **{letter: "\\" + name for letter, name in GREEK.items()},
    "≤": r"\le",
    "≥": r"\ge",
    "≠": r"\ne",
    "≈": r"\approx",
    "×": r"\times",
    "∞": r"\infty",
    "⊕": r"\oplus",
    "⊖": r"\ominus",
    "⊗": r"\otimes",
    "⪯": r"\preceq",
    "⪰": r"\succeq",
    "−": "-",
    "∫": r"\int",
    "∈": r"\in",
    "→": r"\to",
    "·": r"\cdot",
    "√": r"\surd",
    "′": "'",
    "<": "<",
    ">": ">",
    "|": "|",
    "\\": r"\backslash",
    "°": r"^\circ",
    "½": r"\frac{1}{2}",
    **{digit: f"_{n}" for n, digit in enumerate("₀₁₂₃₄₅₆₇₈₉")},
    **{digit: f"^{n}" for n, digit in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")},
}
_TEXT = {
    **{letter: rf"\ensuremath{{{math}}}" for letter, math in _MATH.items()},
    **{special: "\\" + special for special in "&%$#_{}"},
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    '"': "''",
    "`": "{`}",
    # A bracket or star after \\ or a rule would be taken as its argument.
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
    "\n": " ",
    "\t": " ",
    "\u00a0": "~",
    "–": "--",
    "—": "---",
    "‘": "`",
    "’": "'",
    "“": "``",
    "”": "''",
    "…": r"\dots{}",
    "ß": r"\ss{}",
    "ø": r"\o{}",
    "Ø": r"\O{}",
    "ł": r"\l{}",
    "Ł": r"\L{}",
    "ı": r"\i{}",
    "æ": r"\ae{}",
    "Æ": r"\AE{}",
    "œ": r"\oe{}",
    "Œ": r"\OE{}",
    "§": r"\S{}",
    "£": r"\pounds{}",
}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)
_MATH_NAME = regex(
    rf"({'|'.join(GREEK.values())}|[A-Za-z])(?:([0-9]+(?:_[0-9]+)*)|_([A-Za-z0-9]+))?('*)([+-]?)"
)
_LONGEST_UNBROKEN = 50


def escape(text: str) -> str:
    """The text, to be set as text whatever it holds."""
    escaped = "".join(map(_character, unicodedata.normalize("NFC", text)))
    return re.sub("-(?=-)", "-{}", escaped) if "--" in text else escaped


def _character(character: str) -> str:
    if character in _TEXT:
        return _TEXT[character]
    if " " <= character <= "~":
        return character
    letter, *marks = list(unicodedata.normalize("NFD", character))
    if letter.isascii() and len(marks) == 1 and marks[0] in _ACCENTS:
        return rf"\{_ACCENTS[marks[0]]}{{{letter}}}"
    return f"{{[}}U+{ord(character):04X}{{]}}"  # pdfLaTeX would stop at the character itself


def unescape(escaped: str) -> str:
    r"""The text that `escape` was given, but for its kinds of space and of quotation mark.

    >>> unescape(r"R\&D \ensuremath{\le} caf\'{e}")
    'R&D ≤ café'
    """
    characters = {latex: character for character, latex in _TEXT.items() if latex.strip()}
    characters = {k: x for k, x in characters.items() if k not in ("'", "`")} | {"-{}": "-"}
    marks = {command: mark for mark, command in _ACCENTS.items()}
    known = "|".join(map(re.escape, sorted(characters, key=len, reverse=True)))

    def character(match: re.Match[str]) -> str:
        if match["code"]:
            return chr(int(match["code"], 16))
        if match["accent"] in marks:
            return unicodedata.normalize("NFC", match["letter"] + marks[match["accent"]])
        return characters.get(match[0], match[0])

    code = r"\{\[\}U\+(?P<code>(?:10|[0-9A-F])?[0-9A-F]{4})\{\]\}"
    return re.sub(rf"{code}|{known}|\\(?P<accent>.)\{{(?P<letter>.)\}}", character, escaped)


def is_math_name(name: str) -> bool:
    return bool(_MATH_NAME.fullmatch(name))


def math_name(name: str) -> str:
    """A name in math mode.

    >>> print(math_name("x12"), math_name("c_B"), math_name("alpha"), math_name("R&D"))
    x_{12} c_{B} \\alpha \\text{R\\&D}
    """
    match = _MATH_NAME.fullmatch(name)
    if not match:
        return rf"\text{{{escape(name)}}}"
    stem, digits, letters, primes, part = match.groups("")
    subscript = digits.replace("_", ",") or letters
    text = ("\\" + stem if len(stem) > 1 else stem) + (f"_{{{subscript}}}" if subscript else "")
    return text + primes + (f"^{{{part}}}" if part else "")


def math_rational(value: fmpq) -> str:
    """A fraction too long for a line is written with a slash, and may break anywhere."""
    sign, top, bottom = "-" if value < 0 else "", str(abs(value.p)), str(value.q)
    if max(len(top), len(bottom)) > _LONGEST_UNBROKEN:
        return sign + math_decimal(str(abs(value)))
    return sign + (top if bottom == "1" else rf"\frac{{{top}}}{{{bottom}}}")


def math_decimal(decimal: str) -> str:
    """The decimal in math mode. One too long for a line may break after any five digits."""
    if len(decimal) <= _LONGEST_UNBROKEN:
        return decimal
    return r"\allowbreak ".join(decimal[k : k + 5] for k in range(0, len(decimal), 5))
