"""Text into the definition of an index, a number with curved sides, or an assumption."""

from __future__ import annotations

import re
from functools import partial
from typing import Any

import sympy

from exactif.errors import InputError, warn
from exactif.exact.scalars import Scalar, public, symbol
from exactif.indices import registry
from exactif.indices.vocabulary import DEGREES, SIDES, applied, check_name
from exactif.numbers.curved import CurvedNumber
from exactif.numbers.fuzzy_number import PointNumber
from exactif.numbers.if_number import point_number
from exactif.read.expressions.evaluate import Evaluator, is_condition, parse_number
from exactif.read.text.formulas import FormulaParser
from exactif.read.text.functions import function_in
from exactif.read.text.parser import Level, parse
from exactif.read.text.patterns import suspended
from exactif.read.text.syntax import Call, Group, Name
from exactif.read.text.tokens import Source

_CURVED = "curved"
_LIKE_THE_GAMMA_FUNCTION = re.compile(r"(?<![A-Za-z_])gamma(?:\\left)?\(")


class DefinitionReader(Evaluator):
    """Reads a formula in the sides, with `integral`, and built-in indices by name.

    >>> DefinitionReader("integral(r (L + R(1)), r, 0, w)").definition()
    Integral(r*(L + R(1)), (r, 0, w))
    """

    def __init__(self, text: str, source: str = "") -> None:
        calls = {name: partial(_applied, name) for name in SIDES + DEGREES}
        super().__init__(Source(text, source), names={"pi": sympy.pi}, functions=calls)
        self.defaults: dict[str, Scalar] = {}
        """Of the options of the built-in indices that were named."""
        self._bound: list[str] = []

    def definition(self) -> Any:
        """The whole text as one formula, or as a tuple of formulas for `(first, second)`."""
        with suspended():
            node = FormulaParser(self.source, self.functions).whole()
        if call := _LIKE_THE_GAMMA_FUNCTION.search(self.source.text):
            rule = "gamma(...) is read as the option gamma times the bracket, since a definition "
            rule += "has no gamma function; write gamma*(...) to confirm that"
            warn(rule, self.source.place(call.start()))
        if isinstance(node, Group) and len(node.segments) == 1:
            return tuple(public(self.scalar(part)) for part in node.segments[0])
        return public(self.scalar(node))

    def name(self, name: str) -> Any:
        if name in self.names:
            return self.names[name]
        if name not in self._bound and registry.built_in(name):
            return self._built_in(name)
        if not function_in(name):
            check_name(symbol(name).name, tuple(map(symbol, self._bound)))
        return super().name(name)

    def group(self, node: Group) -> Any:
        raise InputError("a definition holds no fuzzy number; it speaks of L, R, NL and NR")

    def call(self, node: Call) -> Any:
        if node.name.lower() != "integral":
            return super().call(node)
        match node.arguments:
            case (integrand, Name(name=variable), low, high):
                limits = (symbol(variable), self.limit(low), self.limit(high))
                self._bound.append(variable)
                body = public(self.scalar(integrand))
                self._bound.pop()
                return sympy.Integral(body, limits)
        raise InputError("write integral(f, r, low, high), with the name of the variable second")

    def _built_in(self, name: str) -> Any:
        index = registry.unset(name)
        if len(index.definitions) > 1:
            raise InputError(f"{name} has several parts, so it cannot stand in a formula")
        self.defaults.update(index.defaults.exact)
        return index.definitions[0]


def _applied(name: str, *arguments: Any) -> Any:
    if len(arguments) != 1 or not isinstance(public(arguments[0]), sympy.Expr):
        raise InputError(f"{name} takes one crisp argument, as in {name}(r)")
    return applied(name, arguments[0])


class _SideReader(Evaluator):
    """An evaluator that also knows tanh, in which hyperbolic memberships are printed."""

    def call(self, node: Call) -> Any:
        if node.name.lower() != "tanh":
            return super().call(node)
        return 1 - 2 / (public(super().call(node._replace(name="exp"))) ** 2 + 1)


def parse_sides(text: str, source: str = "") -> list[Scalar]:
    """Side functions parted by commas.

    >>> parse_sides("t^2, sin(pi t/2)")
    [t**2, sin(pi*t/2)]
    """
    reader = _SideReader(Source(text, source))
    parser = FormulaParser(reader.source)
    sides: list[Scalar] = []
    while not sides or parser.accept(",", ";"):
        sides.append(reader.scalar(parser.expression(Level.SUM)))
    parser.finish()
    return sides


def parse_ranked(
    text: str, source: str = "", *, lenient: bool = False, r_is_a_point: bool = False
) -> PointNumber:
    """Any number, or `curved(NUMBER, SIDE, ...)`.

    >>> parse_ranked("curved((1,2,4), t^2, t)")
    CurvedNumber('(1, 2, 4; 1, 2, 4)', ['t^2', 't'])
    """
    if not text.lstrip().lower().startswith(_CURVED):
        return point_number(parse_number(text, source, lenient=lenient, r_is_a_point=r_is_a_point))
    reader = Evaluator(Source(text, source), lenient=lenient)
    match parse(reader.source):
        case Call(arguments=(outline, *sides)) if sides:
            try:
                number, functions = reader.value(outline), list(map(reader.scalar, sides))
                return CurvedNumber(number, functions, lenient=lenient)
            except InputError as error:
                raise error.at(reader.source.place(sides[0].start)) from None
    raise reader.source.error(0, "write curved(NUMBER, SIDE), as in curved((1,2,4), t^2)")


def parse_condition(text: str, source: str = "") -> Any:
    """
    >>> parse_condition("0 < a <= 2b")
    (0 < a) & (a <= 2*b)
    """
    reader = Evaluator(Source(text, source))
    conditions = list(map(reader.value, FormulaParser(reader.source).conditions()))
    if not all(map(is_condition, conditions)):
        raise reader.source.error(0, "an assumption is a condition, such as a < b")
    return sympy.And(*conditions)
