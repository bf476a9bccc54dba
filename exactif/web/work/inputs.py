"""A form's texts and uploads as models, tables, numbers and indices. No disk is read."""

from __future__ import annotations

import io
import re
from collections.abc import Callable
from contextlib import AbstractContextManager, suppress
from functools import partial
from typing import Any

import exactif
from exactif import lazy
from exactif.errors import InputError, without_warnings
from exactif.files import InMemory, read_bytes
from exactif.indices.index import Index
from exactif.indices.registry import unset
from exactif.model.model import Model
from exactif.model.transport import TransportTable
from exactif.read.expressions.notation import in_force, patterns_of
from exactif.read.formats import file_type
from exactif.read.tables.sheet import Sheet, sheets_in
from exactif.web.forms import Form
from exactif.web.tasks import Task

_FILE_NAME = re.compile(r'(?i)"?[^\n=<>#]+\.(?:iflp|lp|mps|gz|tex|txt|[ct]sv|json|xlsx?)"?')
_SIGNS = {".lp": rb"(?im)^\s*(bounds|end)\s*$", ".mps": rb"(?m)^ROWS", ".csv": rb"(?i)supply"}


def opened(name: str, content: bytes) -> dict[str, Any]:
    """An uploaded file's text and suffix; or for a workbook, the names of its sheets."""
    content = read_bytes(InMemory("the file", content))
    texts: list[str] = []

    def kept_as_text(text: str, source: str) -> Sheet:
        texts.append(text)
        return Sheet(source, ())

    sheets_in(content, "the file", None, kept_as_text, None)
    if texts:
        return {"text": texts[0], "suffix": file_type(name).replace(".tsv", ".csv")}
    openpyxl = lazy.extra("openpyxl", "xlsx", "reading a workbook")
    return {"sheets": openpyxl.load_workbook(io.BytesIO(content), read_only=True).sheetnames}


def notation(form: Form) -> AbstractContextManager[object]:
    """Puts the paper's own notation in force."""
    return in_force(patterns_of(form.lines("number")))


def source(form: Form) -> InMemory:
    if form.source is None:
        raise InputError(f"write or paste the {form.task.stem}, or choose an example")
    if _FILE_NAME.fullmatch(form.fields.get("source", "").strip()):
        raise InputError("this is the name of a file; choose the file with “Open a file…”")
    return form.source


def model(form: Form) -> Model:
    """The form's model.

    A paste has no name to show its format, so an error says which other format reads it.
    """
    given, lenient = source(form), form.is_on("lenient")
    load = partial(exactif.load_model, lenient=lenient, sheet=form.sheet, files=form.files)
    try:
        return load(given)
    except InputError as error:
        if label := _format_that_reads(given, form.task, load):
            advice = f"the text can be read as “{label}”, which is in the list above it"
            raise InputError(f"{error.rule}; {advice}", error.place) from None
        raise


def _format_that_reads(given: InMemory, task: Task, load: Callable[[InMemory], Model]) -> str:
    """The label of another format in which the text loads; empty if there is none.

    Its own words must be in the text, since a slip may mean something in another format.
    """
    for suffix, label in task.suffixes:
        other = InMemory(task.stem + suffix, given.content)
        if other.name != given.name and re.search(_SIGNS.get(suffix, rb"(?!)"), given.content):
            with suppress(InputError), without_warnings():
                load(other)
                return label
    return ""


def table(form: Form) -> TransportTable:
    return exactif.load_table(
        source(form),
        lenient=form.is_on("lenient"),
        sheet=form.sheet,
        assignment=form.is_on("assignment"),
    )


def indices(form: Form) -> list[str | Index]:
    """The name of the index that was chosen and the index that was written, if any."""
    name, definition = form.text("index"), form.text("definition")
    chosen: list[str | Index] = [name] if name else []
    return [*chosen, exactif.define_index(definition)] if definition else chosen


def one_index(form: Form) -> Index | None:
    given = indices(form)
    if len(given) > 1:
        raise InputError("choose an index or write your own (--definition), not both")
    return unset(given[0]) if given else None


def definitions(form: Form) -> dict[str, Any]:
    """What the names in a statement stand for."""
    index = one_index(form)
    found: dict[str, Any] = {"I": index} if index else {}
    for line in form.lines("let"):
        name, equals, value = (part.strip() for part in line.partition("="))
        if not equals:
            raise InputError(f"--let takes NAME = VALUE, not {line}")
        if found.setdefault(name, value) != value:
            raise InputError(f"{name} is defined twice")
    return found
