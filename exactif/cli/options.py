"""Options that several commands share, and what is done with their values."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Annotated, Any

import exactif
from exactif.cli import terminal
from exactif.cli.arguments import Option
from exactif.errors import InputError

Set = Annotated[
    list[str] | None,
    Option("--set", metavar="KEY=VALUE", help="An option of the method or index; repeatable."),
]
Sweep = Annotated[
    str | None, Option(metavar="KEY", help="Give the answer for every value of this option.")
]
Steps = Annotated[bool, Option(help="Show the working.")]
Lenient = Annotated[
    bool,
    Option(help="Only warn of w + u > 1, or of a non-membership support too narrow."),
]
Number = Annotated[
    list[str] | None,
    Option(
        metavar="PATTERN=VALUE",
        help='The paper\'s notation, such as "(m,a,b) = (m-a, m, m+b)"; repeatable.',
    ),
]
Sheet = Annotated[str | None, Option(metavar="NAME", help="The sheet of a workbook to read.")]
Encoding = Annotated[
    str | None,
    Option(metavar="NAME", help="The file's code page, such as cp1251, if it is not Unicode."),
]
Definition = Annotated[
    str | None,
    Option(metavar="EXPRESSION", help='Your own index, such as "integral((L + R)/2, r, 0, 1)".'),
]
Claimed = Annotated[
    str | None, Option(metavar="ANSWER", help='Judge a printed answer, such as "x1=0.34, x2=0.6".')
]
Plot = Annotated[
    str | None, Option(metavar="FILE", help="Draw the answer, as PDF, SVG, EPS or PNG.")
]
TimeLimit = Annotated[
    float | None, Option(metavar="SECONDS", help="Stop then, with what is known so far.")
]
"""A limit on the whole command, from reading to rendering, which `reporting.run` enforces."""
Certificate = Annotated[
    str | None, Option(metavar="FILE", help="Write the proof, for exactif check.")
]
WriteModel = Annotated[
    str | None, Option(metavar="FILE", help="Write the crisp model: .iflp, .mps, .lp or .json.")
]


def pairs(
    assignments: list[str] | None, usage: str = "--set takes KEY=VALUE"
) -> Iterator[tuple[str, str]]:
    """The two sides of each assignment. `usage` opens the error for one that has no key."""
    for assignment in assignments or ():
        key, equals, value = assignment.partition("=")
        if not equals or not key.strip():
            raise InputError(f"{usage}, not {assignment}")
        yield key, value


def settings(assignments: list[str] | None) -> dict[str, str]:
    """The `--set` options as a mapping."""
    return dict(pairs(assignments))


def save(answer: Any, model_path: str | None, proof_path: str | None, given: Any = None) -> None:
    """Write the files that are asked for. `given` is the model to write if no other was derived."""
    model = model_path and (answer.crisp_model or given)
    if model_path and model:
        exactif.save_model(model, model_path)
    elif model_path:
        terminal.complain("warning", f"this answer has no crisp model; {model_path} is not written")
    if proof_path and answer.certificate:
        exactif.save_certificate(answer, proof_path, written=model_path if model else None)
    elif proof_path:
        terminal.complain("warning", f"this answer has no certificate; {proof_path} is not written")
