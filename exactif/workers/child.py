"""A child process that can be ended at any moment, and the messages between it and its parent.

The child is a fork where that is safe, which is quick, and otherwise a new interpreter.
"""

from __future__ import annotations

import math
import os
import select
import signal
import sys
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any, NamedTuple, NoReturn

from exactif import watch
from exactif.errors import InternalError
from exactif.workers.alarm import LONGEST_SECONDS

LIMIT, PROGRESS, INTERIM, FINAL = b"L", b"P", b"I", b"F"
"""A child's messages: the seconds it may take, what it is doing, an answer so far, the answer."""

Listener = Callable[[str], None]
"""Called with a child's progress, or "" if there is none new. It may raise `KeyboardInterrupt`."""

PROGRESS_SECONDS = 0.1
_POLL_SECONDS = 0.005
_BOOT = (
    "import sys; sys.path[:] = {path!r}; from exactif.workers.child import linked; "
    "from {work.__module__} import {work.__name__} as work; work(linked(*{pipes}))"
)


class ChildDiedError(InternalError):
    def __init__(self, code: int) -> None:
        cause = f"signal {-code}" if code < 0 else f"exit code {code}"
        super().__init__(f"the process ended abruptly ({cause})")


class Link(NamedTuple):
    """One end of a connection: the file descriptors of a pipe each way."""

    incoming: int
    outgoing: int

    def send(self, kind: bytes, content: bytes = b"") -> None:
        rest = memoryview(kind + len(content).to_bytes(8, "big") + content)
        while rest:
            rest = rest[os.write(self.outgoing, rest) :]

    def receive(self) -> tuple[bytes, bytes]:
        """The next message's kind and content, or `EOFError` once the other end has gone."""
        head = self._read(9)
        return head[:1], self._read(int.from_bytes(head[1:], "big"))

    def is_readable(self, seconds: float) -> bool:
        """Wait up to so long for a message, or for the other end to close."""
        if sys.platform == "win32":  # which cannot wait on a pipe, but can look into one
            import _winapi
            import msvcrt

            deadline = time.monotonic() + seconds
            with suppress(BrokenPipeError):
                while not _winapi.PeekNamedPipe(msvcrt.get_osfhandle(self.incoming))[0]:
                    if time.monotonic() >= deadline:
                        return False
                    time.sleep(_POLL_SECONDS)
            return True
        (waiting := select.poll()).register(self.incoming, select.POLLIN)
        return bool(waiting.poll(1000 * max(0, seconds) if seconds < LONGEST_SECONDS else None))

    def _read(self, size: int) -> bytes:
        data = bytearray()
        while len(data) < size:
            if not (chunk := os.read(self.incoming, min(size - len(data), 2**20))):
                raise EOFError
            data += chunk
        return bytes(data)


class Outcome(NamedTuple):
    final: bytes | None
    """The child's answer; None if it had to be ended first."""
    interim: bytes
    stop: BaseException
    """Why the child was ended, if `final` is None: the time limit or Ctrl-C."""
    is_late: bool
    """Whether the child was still at work after its limit or Ctrl-C."""


class Child:
    """A process that runs `work(link)`, which must exit. Unless forked, its argv has `words`."""

    def __init__(self, work: Callable[[Link], NoReturn], *words: str, may_fork: bool) -> None:
        (their_input, outgoing), (incoming, their_output) = os.pipe(), os.pipe()
        lifeline, held = os.pipe()  # nothing is written to it; its closing ends the child
        theirs, self._ours = (their_input, their_output, lifeline), [incoming, outgoing, held]
        self.link = Link(incoming, outgoing)
        self._process = None
        self._code: int | None = None
        try:
            if not may_fork:
                self._process = _spawned(work, theirs, words)
            self._pid = self._process.pid if self._process else _forked()
        except OSError:
            self._ours += theirs
            self.disown()
            raise
        if self._pid == 0:
            self.disown()
            work(linked(*theirs))
        for descriptor in theirs:
            os.close(descriptor)

    def outcome(self, grace: float, listener: Listener | None = None) -> Outcome:
        """Wait for the answer. After the child's limit or Ctrl-C, it has `grace` seconds more."""
        deadline, interim = math.inf, b""
        stop: BaseException = watch.TimeLimitError()
        progress = ""
        while True:
            try:
                while listener and time.monotonic() < deadline:
                    listener(progress)
                    progress = ""
                    if self.link.is_readable(PROGRESS_SECONDS):
                        break
                if not self.link.is_readable(deadline + grace - time.monotonic()):
                    self.end()
                    return Outcome(None, interim, stop, True)
            except KeyboardInterrupt as raised:
                is_starting = listener and deadline == math.inf  # it would print a traceback
                deadline, stop = min(deadline, time.monotonic()), raised
                if os.name == "posix" and not is_starting:  # Windows has only a console's signal
                    os.kill(self._pid, signal.SIGINT)
                continue
            kind, content = self.link.receive()
            if kind == FINAL:
                return Outcome(content, interim, stop, time.monotonic() > deadline)
            if kind == LIMIT:
                deadline = min(deadline, time.monotonic() + float(content))
            elif kind == PROGRESS:
                progress = content.decode()
            else:
                interim = content

    def wait(self) -> int:
        """The exit code, once the process has ended; negative for a signal."""
        if self._process:
            return self._process.wait()
        if self._code is None:
            self._code = 0
            with suppress(ChildProcessError):
                self._code = os.waitstatus_to_exitcode(os.waitpid(self._pid, 0)[1])
        return self._code

    def kill(self) -> None:
        if self._process:
            self._process.kill()
        elif self._code is None:
            with suppress(ProcessLookupError):
                os.kill(self._pid, signal.SIGKILL)

    def end(self) -> int:
        self.kill()
        self.disown()
        return self.wait()

    def disown(self) -> None:
        """Close this process's ends of the pipes to the child."""
        while self._ours:
            os.close(self._ours.pop())


def linked(*pipes: int) -> Link:
    """In the child: open its `Link`, and arrange for it to end when its parent does."""
    if sys.platform == "win32":
        import msvcrt

        pipes = tuple(msvcrt.open_osfhandle(handle, 0) for handle in pipes)
    for descriptor in pipes:
        os.set_inheritable(descriptor, False)
    incoming, outgoing, lifeline = pipes
    if sys.platform == "linux":  # SIGIO is fatal even in the middle of compiled code
        import fcntl

        signal.signal(signal.SIGIO, signal.SIG_DFL)
        fcntl.fcntl(lifeline, fcntl.F_SETOWN, os.getpid())
        fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)
    else:
        import _thread

        _thread.start_new_thread(lambda: os.read(lifeline, 1) or os._exit(3), ())
    return Link(incoming, outgoing)


def _forked() -> int:
    for stream in (sys.stdout, sys.stderr):
        with suppress(AttributeError, OSError, ValueError):
            stream.flush()  # or the child would write it a second time
    return os.fork()


def _spawned(work: Callable[[Link], NoReturn], pipes: tuple[int, ...], words: Iterable[str]) -> Any:
    import subprocess

    passing: dict[str, Any] = {"pass_fds": pipes}
    if sys.platform == "win32":
        import msvcrt

        for descriptor in pipes:
            os.set_inheritable(descriptor, True)
        pipes = tuple(map(msvcrt.get_osfhandle, pipes))
        passing = {"startupinfo": subprocess.STARTUPINFO(lpAttributeList={"handle_list": [*pipes]})}
        for number, name in enumerate(("stdin", "stdout", "stderr")):  # pythonw has none
            passing[name] = number if getattr(sys, f"__{name}__") else subprocess.DEVNULL
    boot = _BOOT.format(path=list(map(str, sys.path)), work=work, pipes=pipes)
    return subprocess.Popen([sys.executable, "-c", boot, *words], **passing)
