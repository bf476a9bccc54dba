"""The one place where low layers reach up: reading text, and showing values.

`IFNumber.parse(text)` and `result.to_latex()` belong on the values, though the readers and
renderers sit above them. A function here imports its target by name when it is called, so that no
import circle forms. `location_form`, `is_unreal` and `replaced` avoid circles within one layer.
"""

from __future__ import annotations

from typing import Any

from exactif.lazy import resolve
from exactif.turns import turn


@turn()
def read_scalar(text: str) -> Any:
    return resolve("exactif.read.expressions.evaluate:parse_scalar")(text)


@turn()
def read_number(text: str, lenient: bool) -> Any:
    return resolve("exactif.read.expressions.evaluate:parse_number")(text, lenient=lenient)


@turn()
def read_sides(text: str) -> Any:
    return resolve("exactif.read.expressions.definitions:parse_sides")(text, "sides")


def location_form(number: object) -> Any:
    return resolve("exactif.numbers.location_form:LocationForm").of(number)


def is_unreal(expression: object) -> bool:
    """`constants.is_unreal`, for `exact/scalars.py`, which cannot import that module."""
    return bool(resolve("exactif.exact.constants:is_unreal")(expression))


def replaced(expression: object, values: object) -> Any:
    """`choices.replaced`, for `exact/scalars.py`, which cannot import that module."""
    return resolve("exactif.exact.choices:replaced")(expression, values)


@turn()
def read_model(text: str, lenient: bool) -> Any:
    return resolve("exactif.read.models.iflp:parse_model")(text, lenient=lenient)


def spell(value: object) -> str:
    """A value or condition as the text report spells it, for use in a sentence."""
    return resolve("exactif.report.inline:text")(value, resolve("exactif.report.style:Style")())


def _render(value: object, format: str, **style: Any) -> str:
    return resolve("exactif.report.render:render")(value, format, **style)


class Displayable:
    """Gives a number, model or result every output format, and typeset display in Jupyter."""

    __slots__ = ()

    def to_text(self, **style: Any) -> str:
        """As plain text. `style` takes the keywords of `exactif.render`, such as `digits`."""
        return _render(self, "text", **style)

    def to_latex(self, **style: Any) -> str:
        """As LaTeX. `style` takes the keywords of `exactif.render`, such as `digits`."""
        return _render(self, "latex", **style)

    def to_markdown(self, **style: Any) -> str:
        """As Markdown. `style` takes the keywords of `exactif.render`, such as `digits`."""
        return _render(self, "markdown", **style)

    def to_csv(self, **style: Any) -> str:
        """As CSV. `style` takes the keywords of `exactif.render`, such as `digits`."""
        return _render(self, "csv", **style)

    def to_json(self, **style: Any) -> str:
        """As JSON. `style` takes the keywords of `exactif.render`, such as `digits`."""
        return _render(self, "json", **style)

    def __str__(self) -> str:
        return self.to_text()

    def _repr_html_(self) -> str:
        return _render(self, "html")

    def _repr_latex_(self) -> str:
        return self.to_latex()
