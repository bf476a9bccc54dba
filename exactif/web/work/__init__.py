"""What the page asks of its worker processes. The server itself never imports SymPy.

Each function here imports the module that does the work only when a worker calls it.
"""

from __future__ import annotations

from typing import Any

from exactif.web.forms import Form
from exactif.web.kept import Kept
from exactif.web.requests import Request

ACTIONS = ("show", "evaluate", "draw", "copy", "download")


def warm_up() -> None:
    """Do one of everything, so that the user's first click waits for no import."""
    from exactif.web.catalogue import examples_of
    from exactif.web.tasks import TASKS

    task = TASKS["solve"]
    form = Form.of(Request({"task": task.name, **examples_of(task)[0]}))
    read(form)
    about("show", Kept(form, answer(form), ()), Request({}))


def open_file(name: str, content: bytes) -> dict[str, Any]:
    from exactif.web.work import inputs

    return inputs.opened(name, content)


def read(form: Form) -> dict[str, Any]:
    from exactif.web.work import reading

    return reading.preview(form)


def answer(form: Form) -> bytes:
    from exactif.web.work import answering

    return answering.pickled_answer(form)


def about(action: str, kept: Kept, request: Request) -> dict[str, Any]:
    """Do one of `ACTIONS` with an answer."""
    from exactif.web.work import exports, showing, sliders

    return {
        "show": showing.view,
        "evaluate": sliders.at_point,
        "draw": exports.figure,
        "copy": exports.for_clipboard,
        "download": exports.download,
    }[action](kept, request)
