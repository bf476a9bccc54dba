"""A tree as text again, with every product and bracket written out, to show how it was read."""

from __future__ import annotations

from collections.abc import Callable

from exactif.read.text.parser import LEVELS, Level
from exactif.read.text.syntax import Call, Group, Name, Node, Number, Operation, Prefix, is_option

_TAKING_CONDITIONS = ("implies", "iff", "piecewise", "every")
_SPELLINGS = {"=": "==", "|": "or"}


def explicit(tree: Node, spell_name: Callable[[Name], str] = lambda node: node.name) -> str:
    """
    >>> from exactif.read.text.parser import parse
    >>> from exactif.read.text.tokens import Source
    >>> explicit(parse(Source(r"-x^2 + 1/2 y = \\sin^2 2x")))
    '-(x^2) + (1/2)*y == sin(2*x)^2'
    """

    def text(node: Node) -> str:
        match node:
            case Number():
                return node.text
            case Name():
                return spell_name(node)
            case Call():
                show = text if node.name in _TAKING_CONDITIONS else argument
                return f"{node.name}({', '.join(map(show, node.arguments))})"
            case Group(segments=((Group() as first, Group() as second),), opener=""):
                return text(first) + text(second)
            case Group(is_interval=True):
                return f"[{', '.join(map(text, node.segments[0]))}]"
            case Group(opener="<" | "⟨", segments=((mu, nu),)) if not isinstance(mu, Group):
                return f"<{text(mu)}, {text(nu)}>"
            case Group():
                return f"({'; '.join(', '.join(map(text, part)) for part in node.segments)})"
            case Prefix():
                return ("-" if node.operator == "-" else "not ") + part(node.operand, Level.POWER)
            case Operation():
                return operation(node)

    def argument(node: Node) -> str:
        return text(node).replace(" == ", "=", is_option(node))

    def operation(node: Operation) -> str:
        level = level_of(node)
        gap = " " if level <= Level.SUM else ""
        tightest_to_bracket = Level.AND if level is Level.OR else level
        first, *rest = node.operands
        is_leading_sign = isinstance(first, Prefix) and Level.NOT < level < Level.POWER
        is_leading_sign = is_leading_sign and level_of(first) is Level.SUM
        written = text(first) if is_leading_sign else part(first, tightest_to_bracket)
        for previous, sign, operand in zip(
            ("", *node.operators), node.operators, rest, strict=False
        ):
            before = f"({written})" if previous == "/" else written
            spelled = _SPELLINGS.get(sign, sign)
            written = f"{before}{gap}{spelled}{gap}{part(operand, tightest_to_bracket)}"
        return written

    def part(node: Node, level: int) -> str:
        return f"({text(node)})" if level_of(node) <= level else text(node)

    return text(tree)


def level_of(node: Node) -> int:
    """How tightly the node binds."""
    if isinstance(node, Operation):
        return LEVELS.get(node.operators[0], Level.POWER)
    if isinstance(node, Prefix):
        return Level.SUM if node.operator == "-" else Level.NOT
    return Level.SUM if isinstance(node, Number) and "/" in node.text else Level.POWER + 1
