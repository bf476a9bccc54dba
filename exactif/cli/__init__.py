"""The command: arguments in, one library call, rendered output out."""

from __future__ import annotations

import atexit
import gc
import os
import signal
import sys
from collections.abc import Callable, Sequence
from functools import partial
from importlib import import_module
from typing import NoReturn

import exactif
from exactif.cli import terminal
from exactif.cli.supervisor import supervise
from exactif.errors import ExactifError, InputError
from exactif.workers import alarm
from exactif.workers.child import Link

_COMMANDS = {  # each command is the function of its name in this module of the package
    "solve": "solve",
    "transport": "transport",
    "compare": "compare",
    "rank": "rank",
    "derive": "rank",
    "prove": "prove",
    "audit": "prove",
    "check": "solve",
    "feasible": "solve",
    "example": "example",
    "serve": "serve",
}
_HELP = """\
usage: exactif COMMAND [-h] ...

Exact, symbolic intuitionistic fuzzy optimisation.

commands:
{commands}

options:
  -h, --help  Show this, or after a command, its options.
  --version   Show the version.

Exit codes: 0 answered, 1 refuted or wrong, 2 bad input, 3 undecided or stopped."""


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    """Run the command and exit. Without `arguments`, this process is the command."""
    if arguments is not None:
        sys.exit(_exit_code(partial(_dispatch, None, *arguments)))
    _prepare_process()
    sys.exit(_exit_code(_supervised))


def _prepare_process() -> None:
    terminal.prepare_streams()
    gc.set_threshold(200_000)  # importing SymPy makes over half as many objects, and no garbage
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:  # a background job ignores it
        alarm.interrupt_once()


def _supervised() -> int:
    words = sys.argv[1:]
    computes = words and words[0] in _COMMANDS and words[0] != "serve"
    is_supervised = computes and sys.stdout is sys.__stdout__
    return (is_supervised and supervise(_as_child)) or _dispatch(None, *words)


def _as_child(parent: Link) -> NoReturn:
    _prepare_process()
    code = _exit_code(partial(_dispatch, parent, *sys.argv[1:]))
    atexit._run_exitfuncs()
    os._exit(code)  # the output is flushed, and taking every module apart would only cost time


def _exit_code(work: Callable[[], int]) -> int:
    """The work's code; or the code for its error, which is told in one line."""
    if hasattr(sys, "set_int_max_str_digits"):
        sys.set_int_max_str_digits(0)  # the readers have limits of their own
    try:
        return work()
    except InputError as error:
        terminal.complain("error", error)
        return 2
    except (ExactifError, KeyboardInterrupt) as error:
        terminal.complain("undecided", str(error) or "interrupted")
        return 3
    except Exception as error:  # Python's own exit code, 1, would say "refuted"
        if os.environ.get("EXACTIF_TRACEBACK"):
            raise
        fault = f"{type(error).__name__}: {error}"
        terminal.complain("undecided", f"exactif failed ({fault}); EXACTIF_TRACEBACK=1 shows where")
        return 3


def _dispatch(parent: Link | None, name: str = "--help", *words: str) -> int:
    if name == "serve":  # the one command that has no result to show
        from exactif.cli import serve

        return serve.run(words)
    if name in _COMMANDS:
        from exactif.cli import reporting

        module = import_module(f"exactif.cli.{_COMMANDS[name]}")
        epilog = getattr(module, "EPILOGS", {}).get(name)
        return reporting.run(getattr(module, name), words, epilog, parent)
    if name == "--version":
        terminal.show(f"exactif {exactif.__version__}")
    elif name in ("--help", "-h", "help"):
        terminal.show(_HELP.format(commands="\n".join(map(_summary, _COMMANDS))))
    else:
        raise InputError(f"there is no command {name}; they are {', '.join(_COMMANDS)}")
    return 0


def _summary(name: str) -> str:
    command = getattr(import_module(f"exactif.cli.{_COMMANDS[name]}"), name)
    first_sentence = command.__doc__.split(".")[0]
    return f"  {name:<11} {first_sentence}."
