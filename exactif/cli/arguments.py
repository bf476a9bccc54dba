"""A command's arguments, declared by its signature and read with argparse.

The standard library does this in a few milliseconds. The usual frameworks take as long to start as
a 130 × 130 programme takes to solve.
"""

from __future__ import annotations

import argparse
import inspect
import textwrap
import typing
from collections.abc import Callable, Iterable, Sequence
from enum import Enum
from typing import Any, NoReturn

from exactif.cli import terminal
from exactif.errors import InputError

_SHIELD = "\0"  # no real argument can hold it


class Argument:
    """A command's argument that is given by its position."""

    def __init__(self, *, metavar: str, help: str) -> None:
        self.metavar, self.help = metavar, help


class Option:
    """A command's option. Without `flags`, its flag is the parameter's name."""

    def __init__(self, *flags: str, metavar: str | None = None, help: str) -> None:
        self.flags, self.metavar, self.help = flags, metavar, help


class _Paragraphs(argparse.HelpFormatter):
    def __init__(self, prog: str) -> None:
        super().__init__(prog, width=terminal.columns() - 2)

    def _fill_text(self, text: str, width: int, indent: str) -> str:
        """Paragraphs stay apart, and a line of a list hangs under its name."""
        return "\n".join(
            textwrap.fill(line, width, subsequent_indent="    " * line.startswith(" "))
            for line in text.split("\n")
        )


class Parser(argparse.ArgumentParser):
    """Reads the arguments of one command, whose docstring and parameters make its help."""

    def __init__(self, command: Callable[..., Any], epilog: str | None = None) -> None:
        paragraphs = (" ".join(part.split()) for part in (command.__doc__ or "").split("\n\n"))
        super().__init__(
            f"exactif {command.__name__}",
            description="\n\n".join(paragraphs),
            epilog=epilog,
            formatter_class=_Paragraphs,
            allow_abbrev=False,  # a new option must not change what a short one meant
        )
        self.parameters = inspect.signature(command, eval_str=True).parameters
        self.declare(self.parameters.values())

    def declare(self, parameters: Iterable[inspect.Parameter], group: str | None = None) -> None:
        target = self.add_argument_group(group) if group else self
        for parameter in parameters:
            hint, declared = typing.get_args(parameter.annotation)
            kind = typing.get_args(hint)[0] if type(None) in typing.get_args(hint) else hint
            is_list = typing.get_origin(kind) is list
            details: dict[str, Any] = {"help": declared.help.replace("%", "%%")}
            if kind is not bool:
                details |= {"metavar": declared.metavar, "type": _reader(str if is_list else kind)}
            if isinstance(declared, Option):
                flags = declared.flags or ["--" + parameter.name.replace("_", "-")]
                action = "store_true" if kind is bool else "append" if is_list else "store"
                details |= {"dest": parameter.name, "action": action, "default": parameter.default}
                target.add_argument(*flags, **details)
            else:
                is_needed = parameter.default is parameter.empty
                count = ("+" if is_needed else "*") if is_list else None if is_needed else "?"
                target.add_argument(parameter.name, nargs=count, **details)

    def read(self, words: Sequence[str]) -> dict[str, Any]:
        """Parse the words. Options start with two hyphens, so `-3` and `-x <= 1` are values."""
        shielded = [_SHIELD + word if _looks_short(word) else word for word in words]
        return vars(self.parse_intermixed_args(shielded))

    def print_help(self, file: Any = None) -> None:
        terminal.show(self.format_help().rstrip("\n"))

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message.replace(_SHIELD, '')}; see {self.prog} --help")


def _looks_short(word: str) -> bool:
    return word.startswith("-") and not word.startswith("--") and word != "-h"


def _reader(kind: Any) -> Any:
    def read(word: str) -> Any:
        word = word.removeprefix(_SHIELD)
        try:
            return kind(word.lower() if issubclass(kind, Enum) else word)
        except ValueError:
            choices = ", ".join(each.value for each in kind) if issubclass(kind, Enum) else ""
            wanted = (
                f"one of {choices}" if choices else "a whole number" if kind is int else "a number"
            )
            raise argparse.ArgumentTypeError(f"expected {wanted}, not {word}") from None

    return read
