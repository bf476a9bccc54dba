"""A task's form as the user has filled it, and the command that does the same."""

from __future__ import annotations

import math
import os
import re
import shlex
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from exactif.errors import InputError
from exactif.exact.rationals import abridged
from exactif.files import InMemory
from exactif.report.style import Notation, Style
from exactif.web.requests import Request
from exactif.web.tasks import DEFAULT_SECONDS, TASKS, Task


@dataclass(frozen=True)
class Form:
    task: Task
    fields: Mapping[str, str]
    """Those that are filled. A switch that is on holds any text."""
    settings: Mapping[str, str]
    source: InMemory | None
    """The model, table or list. Its name is the task's own, never one from the request."""
    sheet: str | None
    files: Mapping[str, bytes]
    """The uploads, which are all that a line `data ... from` can see."""

    @classmethod
    def of(cls, request: Request) -> Form:
        task = TASKS[request.choice("task", TASKS)]
        given = request.texts("fields")
        fields = {x.name: given[x.name] for x in task.fields if given.get(x.name, "").strip()}
        settings = {key: x.strip() for key, x in request.texts("settings").items() if x.strip()}
        source, sheet = None, None
        if task.stem and request.text("workbook"):
            source = InMemory(f"{task.stem}.xlsx", request.content("workbook"))
            sheet = request.text("sheet") or None
        elif "source" in fields:
            suffixes = [suffix for suffix, _ in task.suffixes]
            suffix = request.choice("suffix", suffixes) if request.text("suffix") else suffixes[0]
            source = InMemory(task.stem + suffix, fields["source"].encode())
        return cls(task, fields, settings, source, sheet, request.contents("files"))

    def text(self, name: str) -> str | None:
        return self.fields.get(name)

    def is_on(self, name: str) -> bool:
        return name in self.fields

    def lines(self, name: str) -> list[str]:
        return [line for line in self.fields.get(name, "").split("\n") if line.strip()]

    @property
    def seconds(self) -> float:
        given = self.fields.get("time_limit", str(DEFAULT_SECONDS))
        seconds = float(given) if re.fullmatch(r"\s*[0-9]*\.?[0-9]+\s*", given) else math.nan
        if not 0 < seconds < math.inf:
            raise InputError(f"--time-limit is a number of seconds above 0, not {abridged(given)}")
        return seconds

    def located(self, error: InputError) -> dict[str, Any]:
        """The field in which an error stands, with its line and column where those are known."""
        if (place := error.place) is None:
            return {}
        if self.source and place.source.startswith(self.source.name):
            counts_cells = self.source.name.endswith((".csv", ".txt"))
            unit = "cell" if counts_cells else "column"
            return {"field": "source", "line": place.line, unit: place.column}
        for field in self.task.fields:
            if place.source.startswith(field.places) and field.name in self.fields:
                # Each line is read alone, so the place does not say which of several is meant.
                is_placed = field.kind != "lines" or (
                    field.name != "let" and "\n" not in self.fields[field.name].rstrip()
                )
                spot = {"line": place.line or 1, "column": place.column} if is_placed else {}
                return {"field": field.name, **spot}
        return {}

    def command(self, style: Style) -> str:
        """What to type in a terminal for the same answer."""
        words = ["exactif", self.task.command, *self._arguments()]
        words += ["--sheet", self.sheet] if self.sheet else []
        words += [] if style.digits is None else ["--digits", str(style.digits)]
        words += ["--decimals"] if style.decimals else []
        words += [] if style.notation is Notation.AUTO else ["--notation", style.notation.value]
        words += ["--caption", style.caption] if style.caption else []
        words += ["--label", style.label] if style.label else []
        return " ".join(map(_for_windows if os.name == "nt" else shlex.quote, words))

    def _arguments(self) -> Iterator[str]:
        for field in self.task.fields:
            values = [self.fields[field.name].strip()] if field.name in self.fields else []
            if field.name == "source":
                values = [self.source.name] if self.source else []
            elif field.kind == "options":
                values = [f"{key}={value}" for key, value in self.settings.items()]
            elif field.kind == "lines":
                values = [line.strip() for line in self.lines(field.name)]
            elif field.name == "steps" and self.asks_for_properties:
                values = []
            for value in values:
                yield from filter(None, (field.flag, "" if field.kind == "switch" else value))

    @property
    def asks_for_properties(self) -> bool:
        return self.task.command == "prove" and "statement" not in self.fields


def _for_windows(word: str) -> str:
    """Double quotes, which both the Command Prompt and PowerShell take."""
    if re.fullmatch(r"[\w./=-]+", word):
        return word
    return '"' + " ".join(word.splitlines()).replace('"', '""') + '"'
