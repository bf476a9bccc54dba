"""Figures, their labels and their files."""

from __future__ import annotations

import io
import math
import os
import re
import warnings
from functools import partial
from pathlib import PurePath
from typing import Any

from exactif.errors import InputError, Place
from exactif.exact.decimals import significant
from exactif.exact.names import GREEK
from exactif.exact.scalars import Scalar, scalar
from exactif.files import FilePath, check_writable, write_atomically
from exactif.lazy import extra
from exactif.report import inline
from exactif.report.style import Style
from exactif.turns import turn

LIGHT, MIDDLE, DARK = "0.88", "0.68", "0.4"

_UNDATED = {"pdf": {"CreationDate": None}, "svg": {"Date": None}, "png": {}, "eps": {}}
"""The formats, each with the metadata that makes the same figure the same file."""
_SAVING = {"pdf.fonttype": 42, "ps.fonttype": 42, "svg.hashsalt": "exactif"}
"""TrueType fonts, since publishers refuse Type 3; and names inside an SVG that are not random."""
_EPS_DATE = re.compile(rb"^%%CreationDate: .*\n", re.MULTILINE)
_LETTERS = {name: letter for letter, name in GREEK.items()} | {"lam": "λ"}
_LONGEST_EXACT = 9
_LARGEST = 1e150


def check_path(path: FilePath) -> str:
    """The file's format. Anything that would keep the figure from being written is raised now."""
    format = PurePath(path).suffix.lower().removeprefix(".")
    if format not in _UNDATED:
        raise InputError(
            "a plot's file name ends in .pdf, .svg, .eps or .png", Place(os.fspath(path))
        )
    check_writable(path)
    _figures()
    return format


def _figures() -> Any:
    return extra("matplotlib.figure", "plot", "a plot")


def panels(count: int, columns: int = 2) -> tuple[Any, list[Any]]:
    """A figure as wide as an article's text, and its axes."""
    columns = min(count, columns)
    rows = -(-count // columns)
    size = (5.2 if columns == 1 else 7.2, 3.7 if rows == 1 else 2.4 * rows)
    figure = _figures().Figure(figsize=size, layout="constrained")
    axes = [figure.add_subplot(rows, columns, i + 1) for i in range(count)]
    for each in axes:
        each.spines[["top", "right"]].set_visible(False)
    return figure, axes


def finish(figure: Any) -> None:
    """Adds one legend for all panels, and keeps names as text rather than `$...$` mathematics."""
    entries = {
        label: handle
        for axes in figure.axes
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    if entries:
        columns = len(entries) if len(entries) <= 3 else 2
        figure.legend(
            entries.values(), entries, loc="outside lower center", ncols=columns, frameon=False
        )
    for text in figure.findobj(lambda artist: hasattr(artist, "set_parse_math")):
        text.set_parse_math(False)
    figure._repr_png_ = partial(
        _content, figure, "png", dots=100
    )  # shows in Jupyter without pyplot


def save(figure: Any, path: FilePath) -> None:
    write_atomically(path, _content(figure, check_path(path), dots=200))


def _content(figure: Any, format: str, dots: int) -> bytes:
    content = io.BytesIO()
    settings = extra("matplotlib", "plot", "a plot").rc_context(_SAVING)
    with turn(unbroken=True), settings, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(content, format=format, dpi=dots, metadata=_UNDATED[format])
    return _EPS_DATE.sub(b"", content.getvalue(), 1) if format == "eps" else content.getvalue()


def name_label(name: str) -> str:
    return _LETTERS.get(name, name)


def value_label(value: Scalar) -> str:
    """The exact value if it is short, and otherwise its decimal."""
    exact = inline.text(scalar(value), Style())
    return exact if len(exact) <= _LONGEST_EXACT else "≈" + significant(scalar(value), 4)


def ink(value: Scalar) -> float:
    """The float at which to draw an exact constant."""
    if getattr(value, "free_symbols", None):
        raise InputError(f"a plot needs numbers, not {value}; give its symbols values first")
    try:
        position = float(value)
    except OverflowError:
        position = math.inf
    if not abs(position) < _LARGEST:
        raise InputError("a value is too large to draw; scale the data")
    return position
