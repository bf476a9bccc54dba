"""Cells as plain text and as LaTeX mathematics."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from enum import Enum
from functools import partial
from itertools import groupby
from typing import Any

from flint import fmpq

from exactif.exact.decimals import is_constant, rounded, significant
from exactif.exact.rationals import finite_decimal
from exactif.exact.scalars import Scalar
from exactif.lazy import dataclass
from exactif.numbers.fuzzy_number import FuzzyNumber
from exactif.numbers.if_value import IFValue
from exactif.report.latex_text import escape, is_math_name, math_decimal, math_name, math_rational
from exactif.report.notation import halves
from exactif.report.style import Notation, Style
from exactif.results.blocks import Cell, Interval, Name, Operator

_LONG_FRACTION = 40
"""In bits: about twelve digits."""
_LATEX_OPERATORS = {
    **{sign: sign for sign in "+-=<>"},
    "<=": r"\le",
    ">=": r"\ge",
    "!=": r"\ne",
    "~": r"\approx",
    "in": r"\in",
    "->": r"\to",
}
_LATEX_PUNCTUATION = str.maketrans(
    {"<": r"\langle ", ">": r"\rangle", "{": r"\{", "}": r"\}", " ": r"\,"}
)


@dataclass(frozen=True)
class Approximation:
    """The decimal that stands beside a long or irrational constant."""

    value: Scalar


@dataclass(frozen=True)
class Mark:
    """Punctuation inside mathematics. It is trusted, so it never comes from a stored result."""

    text: str
    latex: str


class Typed(str):
    """A formula as the user typed it. LaTeX sets it in typewriter letters, where `^` is legible."""


def atoms(cell: Cell) -> Iterator[Any]:
    """The cell's parts in order, without tuples or None."""
    if isinstance(cell, tuple):
        for part in cell:
            yield from atoms(part)
    elif isinstance(cell, Enum):
        yield str(cell.value)
    elif isinstance(cell, int):
        yield fmpq(cell)
    elif cell is not None:
        yield cell


def is_prose(atom: Any) -> bool:
    """Whether the atom is set as text rather than as mathematics."""
    return isinstance(atom, str) or (isinstance(atom, Name) and not is_math_name(atom.name))


def with_decimal(cell: Cell, style: Style) -> Cell:
    """The cell, followed by its decimal if it is a constant that is hard to size up."""
    if style.digits is None:
        needs_one = partial(is_long, decimals=style.decimals)
        if needs_one(cell):
            return (cell, Operator("~"), Approximation(cell))
        if isinstance(cell, Interval) and any(map(needs_one, ends := (cell.low, cell.high))):
            low, high = (Approximation(end) if needs_one(end) else end for end in ends)
            return (cell, Operator("~"), Interval(low, high, cell.closed))
    return cell


def is_long(value: Any, bits: int = _LONG_FRACTION, decimals: bool = False) -> bool:
    """Whether it is, or holds, an irrational constant or a fraction of more than so many bits.

    With `decimals`, a fraction that is written as a decimal does not count.
    """
    if isinstance(value, FuzzyNumber):
        return not value.free_symbols and any(is_long(x, bits, decimals) for x in value.scalars)
    if not is_constant(value) or getattr(value, "is_Float", False):
        return False
    if type(value) is not fmpq and not value.is_Rational:
        return True
    if decimals and finite_decimal(fmpq(value.p, value.q)):
        return False
    return value.q != 1 and value.p.bit_length() + value.q.bit_length() > bits


def spell_scalar(value: Scalar, style: Style, printer: str) -> str:
    """The scalar by one of the printers. Rationals do without SymPy."""
    if type(value) is not fmpq:
        from exactif.report import printers

        return getattr(printers, printer)(style.digits, style.decimals).doprint(value)
    if style.digits is not None and value.q != 1:
        return rounded(value, style.digits)
    if style.decimals and value.q != 1 and (decimal := finite_decimal(value)):
        return math_decimal(decimal) if printer == "Latex" else decimal
    return math_rational(value) if printer == "Latex" else str(value)


def text(cell: Cell, style: Style) -> str:
    if type(cell) is fmpq:  # most of a large table
        return spell_scalar(cell, style, "Text")
    return "".join("".join(text_parts(atom, style)) for atom in atoms(cell))


def math(cell: Cell, style: Style) -> str:
    """The cell in LaTeX's math mode."""
    return " ".join("".join(math_parts(atom, style)) for atom in atoms(cell))


def _parts(atom: Any, style: Style, latex: bool) -> tuple[str, ...]:
    """The atom as text or as LaTeX; in two halves for an IF number, where a table may fold it."""
    spell, punctuate = partial(math if latex else text, style=style), _in_latex if latex else str
    match atom:
        case str():
            return (rf"\text{{{escape(atom)}}}" if latex else atom,)
        case Name():
            return (math_name(atom.name) if latex else atom.name,)
        case Mark():
            return (atom.latex if latex else atom.text,)
        case Operator(sign):
            return (_LATEX_OPERATORS.get(sign) or spell(sign) if latex else f" {sign} ",)
        case Approximation(FuzzyNumber() as number):
            decimal = partial(_decimal, figures=6, places=style.digits, latex=latex)
            return halves(number, Notation.SEMICOLON, decimal, punctuate)
        case Approximation(value):
            return (_decimal(value, 12, style.digits, latex),)
        case Interval(low, high, closed):
            infinity = r"\infty" if latex else "oo"
            start = f"(-{infinity}" if low is None else "(["[closed[0]] + spell(low)
            end = f"{infinity})" if high is None else spell(high) + ")]"[closed[1]]
            return (f"{start}, {end}",)
        case FuzzyNumber():
            return halves(atom, style.notation, spell, punctuate)
        case IFValue(exact=degrees):
            return (punctuate("<") + punctuate(", ").join(map(spell, degrees)) + punctuate(">"),)
    return (spell_scalar(atom, style, "Latex" if latex else "Text"),)


text_parts = partial(_parts, latex=False)
math_parts = partial(_parts, latex=True)


def _decimal(value: Scalar, figures: int, places: int | None, latex: bool) -> str:
    if not is_constant(value):  # the name and the sides of a curved number
        return (math if latex else text)(value, Style())
    decimal = significant(value, figures) if places is None else rounded(value, places)
    digits, _, exponent = decimal.partition("e")
    return rf"{digits} \times 10^{{{exponent}}}" if latex and exponent else decimal


def _in_latex(marks: str) -> str:
    return marks.translate(_LATEX_PUNCTUATION)


def mixed(
    cell: Cell, style: Style, prose: Callable[[str], str], formula: Callable[[str], str]
) -> str:
    """The cell with its runs of text and of mathematics each wrapped by its own function."""
    return "".join(
        prose(text(tuple(run), style)) if as_text else formula(_spaced(tuple(run), style))
        for as_text, run in groupby(atoms(cell), is_prose)
    )


def _spaced(run: tuple[Any, ...], style: Style) -> str:
    """The run as mathematics. An operator beside text gets an empty operand for its spacing."""
    before, after = ("{}" if isinstance(end, Operator) else "" for end in (run[0], run[-1]))
    return before + math(run, style) + after
