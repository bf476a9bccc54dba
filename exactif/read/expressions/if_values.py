"""Text with IF values, such as `2*<0.5, 0.3>`, and definitions of their indices."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from flint import fmpq

from exactif.errors import InputError
from exactif.exact.scalars import Scalar, is_scalar, public, scalar
from exactif.numbers.if_value import IFValue
from exactif.read.expressions.evaluate import Evaluator
from exactif.read.text.formulas import FormulaParser, names_in
from exactif.read.text.parser import parse
from exactif.read.text.patterns import ACTIVE, suspended
from exactif.read.text.syntax import Group, Node, children
from exactif.read.text.tokens import Source

if TYPE_CHECKING:
    from exactif.indices.scores import Score


def is_if_value(node: Node) -> bool:
    """Whether the node is two crisp values in angle brackets."""
    if not isinstance(node, Group) or node.opener not in ("<", "⟨") or len(node.segments) > 1:
        return False
    return len(node.segments[0]) == 2 and not any(isinstance(x, Group) for x in node.segments[0])


class IFValueArithmetic(Evaluator):
    """Sums, products, multiples and powers of IF values, by the powers of the evaluator itself."""

    def group(self, node: Group) -> Any:
        return self.if_value(node) if is_if_value(node) else super().group(node)

    def if_value(self, node: Group) -> IFValue:
        return IFValue(*map(self.scalar, children(node)), lenient=self.lenient)

    def weight(self, value: Any) -> Scalar:
        """The factor or the exponent of an IF value."""
        if not is_scalar(value):
            raise InputError("the factor or exponent of an IF value is a crisp number")
        return value

    def total(self, terms: Sequence[Any]) -> Any:
        values = [term for term in terms if isinstance(term, IFValue)]
        if values and len(values) < len(terms):
            raise InputError("an IF value can be added only to another")
        return sum(values[1:], values[0]) if values else super().total(terms)

    def multiply(self, left: Any, right: Any) -> Any:
        value, other = (left, right) if isinstance(left, IFValue) else (right, left)
        if not isinstance(value, IFValue):
            return super().multiply(left, right)
        if isinstance(other, IFValue):
            return value * other
        return value.times(self.weight(other), self.power)

    def divide(self, dividend: Any, divisor: Any) -> Any:
        if isinstance(divisor, IFValue):
            raise InputError("nothing can be divided by an IF value")
        if isinstance(dividend, IFValue):
            return self.multiply(dividend, self.divide(fmpq(1), divisor))
        return super().divide(dividend, divisor)

    def power(self, base: Any, exponent: Any) -> Any:
        if isinstance(base, IFValue):
            return base.raised(self.weight(exponent), self.power)
        return super().power(base, exponent)


def parse_if_value(text: str, source: str = "", *, lenient: bool = False) -> IFValue | None:
    """The IF value that the text gives; None if it holds none.

    >>> print(parse_if_value("2*<0.5, 0.3>"), parse_if_value("<(1,2,3); 0.5, 0.3>"))
    <3/4, 9/100> None
    """
    if not ACTIVE.get() and not any(mark in text for mark in ("<", "⟨", "〈", "langle")):
        return None
    reader = IFValueArithmetic(Source(text, source), lenient=lenient)
    tree = parse(reader.source)
    value = reader.value(tree) if _holds_if_value(tree) else None
    return value if isinstance(value, IFValue) else None


def _holds_if_value(node: Node) -> bool:
    """Whether the tree has an IF value outside any IF number, whose heights may look like one."""
    return (
        is_if_value(node) if isinstance(node, Group) else any(map(_holds_if_value, children(node)))
    )


def parse_score(text: str, name: str) -> Score | None:
    """An index of IF values, if the definition speaks of mu and nu and of no integral."""
    from exactif.indices.scores import MU, NU, Score
    from exactif.indices.vocabulary import GENERIC, SIDES

    written = names_in([text])
    if written.isdisjoint(("mu", "nu")) or written & {"integral", *SIDES, *GENERIC._fields}:
        return None
    if "pi" in written:
        raise InputError("pi may be the hesitancy or the constant; write (1 - mu - nu) or acos(-1)")
    reader = Evaluator(Source(text, "definition"), names={"mu": MU, "nu": NU})
    with suspended():
        node = FormulaParser(reader.source).whole()
    parts = children(node) if isinstance(node, Group) else (node,)
    return Score.define([public(scalar(reader.scalar(part))) for part in parts], name)
