"""A statement's tree as LaTeX. Nothing is evaluated or reordered, so it shows how text was read."""

from __future__ import annotations

from collections.abc import Sequence

from exactif.read.text.explicit import level_of
from exactif.read.text.parser import Level
from exactif.read.text.syntax import Call, Group, Name, Node, Number, Operation, Prefix
from exactif.read.values.glossary import Phrase
from exactif.report.inline import Mark
from exactif.report.latex_text import escape, math_name

_SIGNS = {
    "<=": r"\le",
    ">=": r"\ge",
    "!=": r"\ne",
    "in": r"\in",
    "*": r"\cdot",
    "and": r"\wedge",
    "or": r"\vee",
    "|": r"\vee",
}
_NAMES = {"oo": r"\infty", "lam": r"\lambda"}
_CLOSED = {"[": ("[", "]"), "<": (r"\langle", r"\rangle"), "⟨": (r"\langle", r"\rangle")}
_RUNNING = {"sum": r"\sum", "product": r"\prod"}


def as_cell(phrase: Phrase) -> Mark:
    return Mark(phrase.as_read, _latex(phrase.tree))


def _latex(node: Node) -> str:
    match node:
        case Number():
            top, slash, bottom = node.text.partition("/")
            is_plain = node.text.replace(".", "").replace("/", "").isdecimal()
            if not is_plain:  # such as 1e-3, whose minus is no subtraction
                return rf"\text{{{escape(node.text)}}}"
            return rf"\frac{{{top}}}{{{bottom}}}" if slash else top
        case Name():
            return _NAMES.get(node.name) or math_name(node.name)
        case Prefix(operator="-"):
            return "-" + _operand(node.operand, Level.SUM)
        case Prefix():
            return r"\neg " + _operand(node.operand, Level.POWER)
        case Call():
            return _call(node.name, node.arguments)
        case Group(opener=""):
            return " ".join(map(_latex, node.segments[0]))
        case Group():
            inside = r";\,".join(map(_listed, node.segments))
            return _bracketed(inside, *_CLOSED.get(node.opener, "()"))
        case Operation():
            return _operation(node)


def _operation(node: Operation) -> str:
    level, (first, *rest) = level_of(node), node.operands
    if level == Level.POWER:
        base = _latex(first) if isinstance(first, Name) else _operand(first, level)
        base = _bracketed(base) if isinstance(first, Call) else base
        return "".join([f"{{{base}}}", *(f"^{{{_latex(each)}}}" for each in rest)])
    loosest = Level.AND if level == Level.OR else level
    leads_with_sign = isinstance(first, Prefix) and first.operator == "-"
    written = bare = _latex(first)
    if not leads_with_sign:
        written = _operand(first, loosest)
    for sign, operand in zip(node.operators, rest, strict=True):
        if sign == "/":
            written = bare = rf"\frac{{{bare}}}{{{_latex(operand)}}}"
        else:
            written = bare = f"{written} {_SIGNS.get(sign, sign)} {_operand(operand, loosest)}"
    return written


def _call(name: str, arguments: Sequence[Node]) -> str:
    parts = list(map(_latex, arguments))
    if name == "sqrt" and len(parts) == 1:
        return rf"\sqrt{{{parts[0]}}}"
    if name == "abs" and len(parts) == 1:
        return _bracketed(parts[0], "|", "|")
    if name in ("integral", *_RUNNING) and len(parts) == 4:
        body, (_, variable, low, high) = _operand(arguments[0], Level.SUM), parts
        if name == "integral":
            return rf"\int_{{{low}}}^{{{high}}} {body} \, d {variable}"
        return _bracketed(f"{_RUNNING[name]}_{{{variable} = {low}}}^{{{high}}} {body}")
    return math_name(name) + _bracketed(_listed(arguments))


def _operand(node: Node, level: int) -> str:
    """The node as LaTeX, in brackets unless it binds more tightly than the level."""
    return _bracketed(_latex(node)) if level_of(node) <= level else _latex(node)


def _listed(nodes: Sequence[Node]) -> str:
    return ", ".join(map(_latex, nodes))


def _bracketed(inside: str, opening: str = "(", closing: str = ")") -> str:
    return rf"\left{opening} {inside} \right{closing} "
