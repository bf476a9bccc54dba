"""Runs a command, which is a function that returns a result, with the options for output."""

from __future__ import annotations

import inspect
import marshal
import os
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from functools import partial
from typing import Annotated, Any, NamedTuple

from exactif import watch
from exactif.cli import options, terminal
from exactif.cli.arguments import Option, Parser
from exactif.cli.supervisor import Output
from exactif.errors import InputError, Place
from exactif.files import check_writable, is_same_file
from exactif.report.style import Format, Notation, Style
from exactif.workers import alarm
from exactif.workers.child import FINAL, INTERIM, LIMIT, Link

_INPUTS = ("model", "table", "file", "proof")
_OUTPUTS = ("output", "certificate", "write_model", "plot")
"""The names that the commands give to their parameters for files."""
_SUFFIXES = {
    ".txt": Format.TEXT,
    ".json": Format.JSON,
    ".tex": Format.LATEX,
    ".md": Format.MARKDOWN,
    ".csv": Format.CSV,
    ".html": Format.HTML,
}


def _rendered(
    result: Any,
    *,
    format: Annotated[
        Format | None,
        Option(
            metavar="NAME",
            help="text, json, latex, markdown, csv or html. By default text, or what the name of "
            "--output shows.",
        ),
    ] = None,
    digits: Annotated[int | None, Option(metavar="N", help="Round to N decimal places.")] = None,
    decimals: Annotated[
        bool, Option(help="Write a fraction as a decimal wherever that is exact.")
    ] = False,
    notation: Annotated[
        Notation,
        Option(metavar="NAME", help="For IF numbers: semicolon, pair, angle, braces or location."),
    ] = Notation.AUTO,
    standalone: Annotated[bool, Option(help="Write a whole LaTeX document or HTML page.")] = False,
    caption: Annotated[
        str | None, Option(metavar="TEXT", help="Write a floating LaTeX table with this caption.")
    ] = None,
    label: Annotated[
        str | None, Option(metavar="NAME", help="The table's label, such as tab:cost.")
    ] = None,
    full: Annotated[bool, Option(help="Print a long answer whole, instead of a summary.")] = False,
    output: Annotated[str | None, Option(metavar="FILE", help="Write here.")] = None,
) -> Output:
    implied = _SUFFIXES.get(os.path.splitext(output or "")[1].lower())
    if standalone and implied is not Format.HTML:
        implied = Format.LATEX
    floats = caption is not None or label is not None
    chosen = format or implied or (Format.LATEX if floats else Format.TEXT)
    is_as_written = chosen is Format.TEXT and digits is None and not (decimals or floats)
    if isinstance(result, Verbatim) and is_as_written:
        text = result.text
    else:
        value = result.value() if isinstance(result, Verbatim) else result
        from exactif.report.render import render

        text = render(
            value,
            chosen,
            digits=digits,
            notation=notation,
            standalone=standalone or chosen is implied is Format.HTML,  # for a browser to open
            width=Style.width if output else terminal.width(),
            decimals=decimals,
            caption=caption,
            label=label,
            full=full or bool(output),
        )
    return Output(text, output, getattr(result, "exit_code", 0))


def _check_before_the_work(given: dict[str, Any]) -> None:
    """Refuse bad options for output.

    A slip in an option should not cost a long solve, nor overwrite the input.
    """
    Style(given["digits"], label=given["label"])
    if given.get("plot"):
        from exactif.report.plots.canvas import check_path

        check_path(given["plot"])
    elif given.get("figure"):
        raise InputError("--figure says what --plot draws; give --plot FILE too")
    taken = [given[key] for key in _INPUTS if given.get(key)]
    for path in filter(None, map(given.get, _OUTPUTS)):
        check_writable(path)
        if any(is_same_file(path, other) for other in taken):
            raise InputError("the command already reads or writes this file", Place(path))
        taken.append(path)


class Verbatim(NamedTuple):
    """Text to print as it is, and the value that other formats show instead."""

    text: str
    value: Callable[[], object]


def run(
    command: Callable[..., Any], words: Sequence[str], epilog: str | None, parent: Link | None
) -> int:
    """Read the arguments, call the command and show its result. Returns the exit code.

    `parent` is the connection to the supervising process, if there is one.
    """
    _, *shared = inspect.signature(_rendered, eval_str=True).parameters.values()
    parser = Parser(command, epilog)
    parser.declare(shared, "output")
    arguments = parser.read(words)
    _check_before_the_work(arguments)
    output = {parameter.name: arguments.pop(parameter.name) for parameter in shared}
    limit = parser.parameters.get("time_limit")
    seconds = arguments["time_limit"] if limit and limit.annotation == options.TimeLimit else None
    with terminal.plain_warnings():
        outcome = _outcome(
            partial(command, **arguments), partial(_rendered, **output), seconds, parent
        )
    if parent:
        parent.send(FINAL)
    return outcome.deliver()


def _outcome(
    work: Callable[[], Any],
    rendered: Callable[[Any], Output],
    seconds: float | None,
    parent: Link | None,
) -> Output:
    """The work's output within the time limit; or if it is stopped, its last interim output."""
    kept: list[Output] = []

    def keeper(parent: Link, interim: watch.Interim) -> None:
        likely = KeyboardInterrupt() if seconds is None else watch.TimeLimitError()
        output = rendered(interim(likely))
        kept[:] = [output._replace(code=output.code or 3)]
        parent.send(INTERIM, marshal.dumps(tuple(kept[0])))

    try:
        with terminal.progress_line(), ExitStack() as scope:
            if parent:
                scope.enter_context(watch.keeping(partial(keeper, parent)))
                if seconds is not None:
                    scope.enter_context(alarm.time_limit(seconds))
                    parent.send(LIMIT, str(seconds).encode())
            result = work()
            if getattr(result, "steps", ()):  # they can take far longer to write than to find
                watch.keep(partial(_without_steps, result))
        return rendered(result)
    except watch.STOPS:
        if not kept:
            raise
        return kept[0]


def _without_steps(result: Any, stop: BaseException) -> Any:
    from exactif.exact.values import changed
    from exactif.results.interim import lacking

    return lacking(changed(result, steps=()), "the steps", stop)
