"""The JSON that the page sends, with the type of each value checked as it is taken."""

from __future__ import annotations

import base64
import json
from collections.abc import Collection
from dataclasses import replace

from exactif.errors import InputError
from exactif.report.style import Notation, Style


class Request:
    """A JSON object. A key that is left out has the empty value of its type."""

    def __init__(self, values: object) -> None:
        if not isinstance(values, dict):
            raise InputError("the request needs a JSON object here")
        self._values = values

    @classmethod
    def parse(cls, body: bytes) -> Request:
        try:
            values = json.loads(body)
            json.dumps(values, ensure_ascii=False).encode()  # JSON can spell half a character
        except (ValueError, RecursionError):
            raise InputError("the request is not JSON in valid Unicode") from None
        return cls(values)

    def _part(self, key: str) -> Request:
        return Request(self._values.get(key, {}))

    def text(self, key: str) -> str:
        if not isinstance(value := self._values.get(key, ""), str):
            raise InputError(f"the request needs text for {key}")
        return value

    def texts(self, key: str) -> dict[str, str]:
        part = self._part(key)
        return {name: part.text(name) for name in part._values}

    def choice(self, key: str, choices: Collection[str]) -> str:
        if (value := self.text(key)) not in choices:
            raise InputError(f"{key} is one of {', '.join(choices)}")
        return value

    def content(self, key: str) -> bytes:
        """An uploaded file, which travels as base 64."""
        try:
            return base64.b64decode(self.text(key), validate=True)
        except ValueError:
            raise InputError(f"the upload {key} is damaged") from None

    def contents(self, key: str) -> dict[str, bytes]:
        part = self._part(key)
        return {name: part.content(name) for name in part._values}

    def style(self, standalone: bool = False) -> Style:
        """How the user wants numbers written."""
        digits, notation = self.text("digits").strip(), Notation.AUTO
        if digits and not (digits.isdecimal() and len(digits) < 9):
            raise InputError("the number of decimal places is a whole number")
        if self.text("notation"):
            notation = Notation(self.choice("notation", [each.value for each in Notation]))
        decimals = bool(self.text("decimals")) and not digits
        return Style(int(digits) if digits else None, notation, standalone, decimals=decimals)

    def export_style(self) -> Style:
        """The same, with the caption and the label that copies and downloads carry."""
        caption, label = (self.text(key).strip() or None for key in ("caption", "label"))
        return replace(self.style(), caption=caption, label=label)
