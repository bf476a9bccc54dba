"""Equations and models, aligned on lines of their own."""

from __future__ import annotations

from collections.abc import Sequence

from exactif.model.model import Model
from exactif.numbers.fuzzy_number import FuzzyNumber
from exactif.report import inline, listing
from exactif.report.latex import formulas
from exactif.report.latex.cells import PAGE, Part, shrunk, size
from exactif.report.layout import packed, sentence
from exactif.report.style import Style
from exactif.results.blocks import Block, Cell, Equation

LINE = 60
"""The characters of mathematics that fit across an article's text."""
_WIDEST_SCALED = 80
_MOST_ALIGNED = 16
"""An alignment cannot break across pages unless the document allows it, so they are kept short."""


def equation_rows(block: Block, style: Style) -> list[str]:
    """The rows of an alignment; none for a block that is better set as running text."""
    if not isinstance(block, Equation):
        return []
    whole = sentence(block, style)
    left, equals, right = (inline.math(part, style) for part in whole)
    if isinstance(block.right, FuzzyNumber):
        fits = size(whole, style) <= LINE
        return [rf"{left} &\textstyle {equals} {right}"] if fits else []
    if size(block.left, style) > LINE // 3:
        return [f"{left} &{equals} {right}"] if size(whole, style) <= LINE else []
    lines = _lines(right, LINE - size(block.left, style))
    return [rf"&\quad {x}" if k else f"{left} &{equals} {x}" for k, x in enumerate(lines)]


def formula_rows(value: Cell, style: Style) -> list[str]:
    """The rows for a formula that a line of text would cramp; none for any other value."""
    if isinstance(value, (str, tuple, FuzzyNumber)):
        return []
    formula = inline.math(inline.with_decimal(value, style), style)
    return [f"& {line}" for line in _lines(formula, LINE)] if formulas.is_tall(formula) else []


def _lines(formula: str, room: int) -> list[str]:
    """The formula in lines that fit `room`, broken before signs and shrunk a little if need be.

    The list is empty if it cannot be made to fit.
    """
    if r"\allowbreak" in formula:
        return []
    terms = []
    for term in formulas.terms(formula):
        is_too_wide = formulas.width(term) > _WIDEST_SCALED
        terms += formulas.terms(formulas.unstacked(term)) if is_too_wide else [term]
    lines = ["".join(line) for line in packed(terms, room, formulas.width) if line]
    widths = list(map(formulas.width, lines))
    if max(widths, default=0) > _WIDEST_SCALED:
        return []
    share = rf"{room / PAGE:.2f}\linewidth"
    return [
        line.strip() if width <= room else shrunk(rf"$\displaystyle {line.strip()}$", share)
        for line, width in zip(lines, widths, strict=True)
    ]


def model_rows(model: Model, style: Style) -> list[str]:
    rows, waiting = [], ""
    for statement in listing.statements(model):
        if not statement.pieces:
            waiting = statement.keyword  # "subject to" stands beside the first constraint
            continue
        keyword, waiting = statement.keyword or waiting, ""
        opening = rf"\text{{{keyword}}} \quad & " if keyword else "& "
        for line in packed(statement.pieces, LINE - 4, lambda cell: size(cell, style)):
            math = inline.math(tuple(line), style)
            rows.append(opening + (r"\textstyle " if r"\frac" in math else "") + math)
            opening = r"& \quad "
    return rows


def aligned(rows: Sequence[str], lead: str = "") -> list[Part]:
    r"""Alignments of the rows, after the words `lead`. `\noindent` avoids an empty line above."""
    parts = []
    for start in range(0, len(rows), _MOST_ALIGNED):
        group = rows[start : start + _MOST_ALIGNED]
        body = "".join(row + _row_end(row) for row in group[:-1]) + group[-1]
        height = 3 + sum(2.4 if r"\frac" in row else 1.3 for row in group)
        opening = rf"\noindent {'' if start else lead}".rstrip()
        parts.append(Part(f"{opening}\n\\begin{{align*}}\n{body}\n\\end{{align*}}", height))
    return parts


def _row_end(row: str) -> str:
    is_tall = r"\textstyle" not in row and formulas.is_tall(row)
    return " \\\\[4pt]\n" if is_tall else " \\\\\n"
