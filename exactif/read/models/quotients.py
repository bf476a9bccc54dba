"""Objectives that are a quotient of two linear expressions."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence

from exactif.read.models.declarations import ObjectiveLine
from exactif.read.text.syntax import Node, Prefix, last_division, names


def with_quotients(
    lines: Sequence[ObjectiveLine], variables: Callable[[Sequence[Node]], Collection[str]]
) -> list[ObjectiveLine]:
    """The lines, with a last divisor set apart as the denominator if it holds a variable.

    `variables` gives the names that are variables, if the objectives are only these numerators.
    So `x/a` stays a linear objective where `a` is a symbol.
    """
    parts = [_split(line.expression) for line in lines]
    if not any(below and next(names(below), None) for _, below in parts):
        return list(lines)
    known = variables([above for above, _ in parts])
    return [
        line._replace(expression=above, denominator=below)
        if below and any(each.name in known for each in names(below))
        else line
        for line, (above, below) in zip(lines, parts, strict=True)
    ]


def _split(node: Node) -> tuple[Node, Node | None]:
    """What is divided, and the last divisor, if the expression ends in a division."""
    if isinstance(node, Prefix) and node.operator == "-":
        above, below = _split(node.operand)
        return node._replace(operand=above), below
    return last_division(node)
