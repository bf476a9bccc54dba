"""The standard streams: results on output; warnings, errors and progress on error."""

from __future__ import annotations

import errno
import io
import os
import sys
import time
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from exactif import watch
from exactif.errors import ExactifWarning, InputError

_USUAL_WIDTH = 80
_PIPE_WIDTH = 80
_QUIET_SECONDS = 1.0
_REFRESH_SECONDS = 0.2


class _ProgressLine:
    def __init__(self) -> None:
        self._shown = 0

    def show(self, line: str) -> None:
        _remark("\r" + line.ljust(self._shown))
        self._shown = len(line)

    def wipe(self) -> None:
        if self._shown:
            self.show("")
            _remark("\r")


_PROGRESS = _ProgressLine()


def prepare_streams() -> None:
    """Make the streams behave alike on every system, and usable even if they were closed."""
    for number, name in enumerate(("stdin", "stdout", "stderr")):
        stream = getattr(sys, name)
        if stream is None:  # a file that is opened later must not take its number
            _point_at_nothing(number)
            setattr(sys, name, os.fdopen(number, "w" if number else "r", closefd=False))
        elif number and isinstance(stream, io.TextIOWrapper) and _has_default_code_page(stream):
            stream.reconfigure(encoding="utf-8")


def _has_default_code_page(stream: io.TextIOWrapper) -> bool:
    """Whether the stream has a code page that the user did not choose.

    Windows gives a redirected stream a code page, which lacks most letters of the world.
    """
    is_utf_8 = stream.encoding.lower().replace("-", "") == "utf8"
    return not (is_utf_8 or stream.isatty() or os.environ.get("PYTHONIOENCODING"))


def _point_at_nothing(descriptor: int) -> None:
    if (nothing := os.open(os.devnull, os.O_RDWR)) != descriptor:
        os.dup2(nothing, descriptor)
        os.close(nothing)
    os.set_inheritable(descriptor, True)


def columns() -> int:
    """The terminal's width, as `shutil` gives it. That module loads three compression libraries."""
    with suppress(KeyError, ValueError):
        if (given := int(os.environ["COLUMNS"])) > 0:
            return given
    with suppress(OSError):
        return os.get_terminal_size().columns or _USUAL_WIDTH
    return _USUAL_WIDTH


def width() -> int:
    return max(40, columns()) if sys.stdout.isatty() else _PIPE_WIDTH


def show(text: str) -> None:
    try:
        _write(text + "\n", sys.stdout)
    except OSError as error:
        # The reader, such as `head`, has what it wanted. Windows says so with EINVAL.
        if error.errno not in (errno.EPIPE, errno.EINVAL):
            raise InputError(f"cannot write the output: {error.strerror}") from None


def complain(kind: str, message: object) -> None:
    _PROGRESS.wipe()
    printable = "".join(c if c.isprintable() or c == "\n" else repr(c)[1:-1] for c in str(message))
    _remark(f"{kind}: {printable}\n")


def wipe_line() -> None:
    """Clear the line of progress that another process may have left."""
    if sys.stderr.isatty():
        _remark("\r" + " " * (columns() - 1) + "\r")


def _remark(text: str) -> None:
    with suppress(OSError):  # a remark that is lost changes neither the answer nor the exit code
        _write(text, sys.stderr)


def _write(text: str, stream: Any) -> None:
    encoding = getattr(stream, "encoding", None) or "utf-8"
    try:
        stream.write(text.encode(encoding, "backslashreplace").decode(encoding))
        stream.flush()
    except OSError:
        with suppress(OSError):  # or Python would try again, and fail, as it exits
            _point_at_nothing(stream.fileno())
        raise


@contextmanager
def plain_warnings() -> Iterator[None]:
    """Meanwhile, show each of exactif's warnings as one line, once."""
    said: set[str] = set()

    def say(message: object, category: type, *_: Any) -> None:
        if issubclass(category, ExactifWarning) and str(message) not in said:
            said.add(str(message))
            complain("warning", message)

    with warnings.catch_warnings():
        warnings.simplefilter("always", ExactifWarning)
        warnings.showwarning = say  # type: ignore[assignment]
        yield


@contextmanager
def progress_line() -> Iterator[None]:
    """On a terminal, a line that follows a long solve and is wiped at its end."""
    if not sys.stderr.isatty():
        yield
        return
    start = time.monotonic()
    due = start + _QUIET_SECONDS

    def update(progress: str) -> None:
        nonlocal due
        if (now := time.monotonic()) >= due:
            line = f"{now - start:.0f} s: {progress}"[: columns() - 1]
            _PROGRESS.show(line)
            due = now + _REFRESH_SECONDS

    try:
        with watch.reporting_progress(update):
            yield
    finally:
        _PROGRESS.wipe()
