"""Arithmetic that remembers where it is defined, since SymPy forgets: to it, x/x is 1."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from exactif.errors import InputError
from exactif.exact import smt
from exactif.exact.assumptions import Assumptions
from exactif.exact.domains import is_whole, power_domain
from exactif.exact.formulas import (
    Formula,
    all_of,
    any_of,
    conjuncts,
    is_integer,
    relation,
    to_sympy,
)
from exactif.exact.scalars import Scalar, is_expression, is_scalar, public, scalar
from exactif.numbers.fuzzy_number import FuzzyNumber, PointNumber
from exactif.numbers.location_form import LocationForm
from exactif.numbers.polygonal import PolygonalNumber, levels_of, points_at, shaped
from exactif.read.expressions.evaluate import Evaluator
from exactif.read.text.syntax import Call
from exactif.read.text.tokens import Source
from exactif.read.values import fuzzy

_LOCATION_NOTE = (
    "Numbers in location form combine by the location and fuzziness arithmetic of Prabakaran and "
    "Ganesan, and others by the standard arithmetic."
)


class CarefulEvaluator(Evaluator):
    """Evaluates, and records the conditions.

    `assumed` gathers what holds throughout, and `needed` where the values so far are defined.
    """

    def __init__(self, source: Source, *, lenient: bool) -> None:
        super().__init__(source, lenient=lenient)
        self.assumed: list[Formula] = []
        self.needed: list[Formula] = []
        self.notes: list[str] = []
        self.signed_powers: list[tuple[Scalar, Scalar]] = []
        """The base and exponent of each power whose base may be negative at whole exponents."""
        self._supposed: list[Formula] = []
        self._has_irregular_number = False

    @contextmanager
    def collecting(self) -> Iterator[list[Formula]]:
        """Keep the conditions that arise inside apart from those outside."""
        outer, self.needed = self.needed, []
        try:
            yield self.needed
        finally:
            self.needed = outer

    @contextmanager
    def supposing(self, premise: Formula) -> Iterator[None]:
        """Suppose the premise meanwhile, for values that matter only where it holds."""
        self._supposed.append(premise)
        try:
            yield
        finally:
            self._supposed.pop()

    @property
    def known(self) -> Formula:
        return all_of((*self.assumed, *self._supposed))

    @property
    def facts(self) -> Assumptions:
        """What is `known`, in SymPy."""
        return Assumptions(tuple(map(to_sympy, conjuncts(self.known))))

    def is_known(self, claim: Formula) -> bool:
        return smt.follows(self.known, claim)

    def admit(self, number: FuzzyNumber) -> FuzzyNumber:
        """A number that is written out."""
        self.take_order(number)
        self.needed.append(fuzzy.definedness(number))
        self._has_irregular_number |= fuzzy.is_irregular(number)
        return number

    def polygon(self, node: Call) -> Any:
        return self.admit(super().polygon(node))

    def aligned(self, values: Sequence[Any]) -> Sequence[Any]:
        """The values, with all polygons at the same levels, ordered by the assumptions."""
        polygons = [x for x in values if isinstance(x, PolygonalNumber)]
        if len({x.exact_levels for x in polygons}) < 2:
            return values
        levels = levels_of(polygons, self.facts)
        return [
            shaped(points_at(x, levels), levels, x.exact_heights)
            if isinstance(x, PolygonalNumber)
            else x
            for x in values
        ]

    def take_order(self, number: FuzzyNumber) -> None:
        self.assumed.append(fuzzy.validity(number))

    def operand(self, value: Any) -> Any:
        """IF arithmetic relies on the rules of its operands, which lenient data can break."""
        if self._has_irregular_number and isinstance(value, FuzzyNumber):
            self.needed.append(fuzzy.validity(value))
        return value

    def negated(self, value: Any) -> Any:
        _refuse_curved(value)
        return super().negated(value)

    def total(self, terms: Sequence[Any]) -> Any:
        _refuse_curved(*terms)
        self._check_arithmetic(terms)
        return super().total(self.aligned(terms))

    def multiply(self, left: Any, right: Any) -> Any:
        self._check_arithmetic((left, right))
        number, factor = (right, left) if is_scalar(left) else (left, right)
        if isinstance(number, PointNumber) and is_scalar(factor):
            if self.is_known(relation(factor, ">=")):
                return number.with_points(x * factor for x in number.points)
            if self.is_known(relation(factor, "<=")):
                return fuzzy.reflected(number, lambda x: x * factor)
        _refuse_curved(left, right)
        return super().multiply(*self.aligned((left, right)))

    def divide(self, dividend: Any, divisor: Any) -> Any:
        self._check_arithmetic((dividend, divisor))
        if isinstance(divisor, PointNumber):
            return self.multiply(dividend, self._reciprocal(divisor))
        location = divisor.exact_location if isinstance(divisor, LocationForm) else divisor
        self.needed.append(relation(location, "!="))
        if isinstance(dividend, PointNumber):
            return self.multiply(dividend, super().divide(scalar(1), divisor))
        return super().divide(dividend, divisor)

    def power(self, base: Any, exponent: Any) -> Scalar:
        if is_scalar(base) and is_scalar(exponent):
            self.needed.append(self._power_domain(base, public(exponent)))
        return super().power(base, exponent)

    def root(self, radicand: Scalar, degree: Scalar) -> Scalar:
        """The real root. A symbolic degree may be odd, and then a negative number has a root."""
        if not is_expression(degree) or self.is_known(is_nonnegative := relation(radicand, ">=")):
            return super().root(radicand, degree)
        self.needed.append(any_of((is_nonnegative, is_integer((degree - 1) / 2))))
        return self.signed_root(radicand, self.divide(scalar(1), degree))

    def _power_domain(self, base: Scalar, exponent: Scalar) -> Formula:
        whole = exponent.is_Integer or is_whole(exponent, self.known)
        defined = power_domain(base, exponent, whole)
        if whole or exponent.is_Rational or self.is_known(relation(base, ">=")):
            return defined
        self.signed_powers.append((public(base), exponent))
        return any_of((defined, all_of((relation(base, "<"), is_integer(exponent)))))

    def _reciprocal(self, number: Any) -> Any:
        _refuse_curved(number)
        x = number.parameters
        if number.is_rational:
            return 1 / number
        sides = (
            all_of(relation(point, sign) for point in ends)
            for sign, ends in ((">", (x.a1, x.b1)), ("<", (x.a4, x.b4)))
        )
        self.needed.append(any_of(sides))
        if 0 in number.points:
            raise InputError("the divisor's support contains zero")
        return fuzzy.reflected(number, lambda point: 1 / point)

    def _check_arithmetic(self, operands: Sequence[Any]) -> None:
        kinds = {type(self.operand(each)) for each in operands}
        if LocationForm in kinds and any(issubclass(kind, PointNumber) for kind in kinds):
            raise InputError("the two arithmetics do not mix; write location_form(...) for each")
        if LocationForm in kinds:
            self.notes.append(_LOCATION_NOTE)


def _refuse_curved(*operands: Any) -> None:
    if any(isinstance(each, PointNumber) and each.sides for each in operands):
        raise InputError(
            "a curved number has no arithmetic but for a crisp factor of known sign, as in (-1)*C"
        )
