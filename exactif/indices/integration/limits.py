"""The limit of a smooth formula at an end of a span, from the orders of growth of its parts.

The variable is written so that u → ∞. SymPy's own `limit` guesses the signs of symbols; here each
sign is proved, or is asked of the caller by an `OpenSignError`.
"""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from functools import cmp_to_key
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias

import sympy

from exactif import watch
from exactif.exact.choices import replaced
from exactif.indices.integration.span import Span, UnsettledError
from exactif.indices.signs import is_zero

_Order: TypeAlias = tuple[Any, Any, Any]
"""The exponents of u, of log u and of log log u."""
_Sum: TypeAlias = dict[_Order, Any]
"""A coefficient for each order."""

_U = sympy.Dummy("u", positive=True)
_ZERO, _ONE = sympy.S.Zero, sympy.S.One
_CONSTANT, _LOG, _LOG_LOG = (_ZERO, _ZERO, _ZERO), (_ZERO, _ONE, _ZERO), (_ZERO, _ZERO, _ONE)
_AT_INFINITY = {sympy.atan: sympy.pi / 2, sympy.erf: _ONE, sympy.tanh: _ONE}
_WAVES = (sympy.sin, sympy.cos)
_IN_OTHER_TERMS = {
    sympy.tan: lambda x: sympy.sin(x) / sympy.cos(x),
    sympy.cot: lambda x: sympy.cos(x) / sympy.sin(x),
    sympy.sinh: lambda x: (sympy.exp(x) - sympy.exp(-x)) / 2,
    sympy.cosh: lambda x: (sympy.exp(x) + sympy.exp(-x)) / 2,
    sympy.asinh: lambda x: sympy.log(x + sympy.sqrt(x**2 + 1)),
    sympy.acosh: lambda x: sympy.log(x + sympy.sqrt(x**2 - 1)),
    sympy.atanh: lambda x: (sympy.log(1 + x) - sympy.log(1 - x)) / 2,
}


class _Lead(NamedTuple):
    """A value that is (coefficient + o(1))·exp(scale). A coefficient of None is only bounded."""

    coefficient: Any | None
    scale: _Sum


def limit(value: Any, span: Span, is_high: bool) -> Any:
    """The limit at one end, from inside the span, where the value must be smooth.

    It may be infinite.

    >>> from exactif.exact.assumptions import NO_ASSUMPTIONS
    >>> x = sympy.Symbol("x")
    >>> span = Span(x, sympy.S.Zero, sympy.oo, NO_ASSUMPTIONS)
    >>> limit(x * sympy.log(x), span, False), limit(sympy.log(2 * x) - sympy.log(x + 1), span, True)
    (0, log(2))
    """
    end, way = (span.high, 1) if is_high else (span.low, -1)
    near = way * _U if end.is_infinite else end - way / _U
    return _Growth(span).limit(replaced(value, {span.variable: near}))


def _combined(parts: Iterable[tuple[Any, _Sum]]) -> _Sum:
    """The sums, each times its factor."""
    total: _Sum = {}
    for factor, each in parts:
        for order, coefficient in each.items():
            total[order] = total.get(order, _ZERO) + factor * coefficient
    return {order: x for order, x in total.items() if not is_zero(x)}


class _Growth:
    def __init__(self, span: Span) -> None:
        self._sign = span.sign

    def limit(self, value: Any) -> Any:
        with suppress(UnsettledError):
            main = self._main(value)
            way = self._direction({order: x for order, x in main.items() if order != _CONSTANT})
            return way * sympy.oo if way else main.get(_CONSTANT, _ZERO)
        coefficient, scale = self._lead(value)
        way = self._direction(scale)
        if way < 0:
            return _ZERO
        if coefficient is None or (way > 0 and self._sign(coefficient) == 0):
            raise UnsettledError
        return self._sign(coefficient) * sympy.oo if way else coefficient

    def _compared(self, first: _Order, second: _Order) -> int:
        signs = (self._sign(x - y) for x, y in zip(first, second, strict=True))
        return next(filter(None, signs), 0)

    def _greatest(self, terms: _Sum) -> _Order | None:
        """The highest order whose coefficient is not zero."""
        orders = sorted(terms, key=cmp_to_key(self._compared), reverse=True)
        if any(self._compared(x, y) == 0 for x, y in pairwise(orders)):
            raise UnsettledError
        return next((order for order in orders if self._sign(terms[order])), None)

    def _direction(self, terms: _Sum) -> int:
        """Whether a sum of unbounded terms tends to ∞ or to −∞; 0 if it is zero."""
        order = self._greatest(terms)
        return 0 if order is None else self._sign(terms[order])

    def _main(self, value: Any) -> _Sum:
        """The value, less a part that tends to zero."""
        watch.checkpoint()
        if not value.has(_U):
            return _combined([(value, {_CONSTANT: _ONE})])
        if value.is_Add:
            return _combined((_ONE, self._main(term)) for term in value.args)
        factor, part = value.as_independent(_U, as_Add=False)
        if factor != 1:
            return _combined([(factor, self._main(part))])
        if value.func is sympy.log:
            coefficient, scale = self._lead(value.args[0])
            if coefficient is None or self._sign(coefficient) <= 0:
                raise UnsettledError
            return _combined([(_ONE, scale), (sympy.log(coefficient), {_CONSTANT: _ONE})])
        coefficient, scale = self._lead(value)
        way = self._direction(scale)
        if way < 0 or (way == 0 and coefficient is not None):
            return {} if way < 0 else _combined([(coefficient, {_CONSTANT: _ONE})])
        order = (scale.get(_LOG, _ZERO), scale.get(_LOG_LOG, _ZERO), _ZERO)
        if value == _U ** order[0] * sympy.log(_U) ** order[1]:
            return {order: _ONE}
        if (expanded := value.expand(power_exp=False, log=False)) == value:
            raise UnsettledError
        return self._main(expanded)

    def _lead(self, value: Any) -> _Lead:
        if not value.has(_U):
            return _Lead(value, {})
        if value == _U:
            return _Lead(_ONE, {_LOG: _ONE})
        if value.is_Add:
            return self._of_sum(value)
        if value.is_Mul:
            coefficients, scales = zip(*map(self._lead, value.args), strict=True)
            product = None if None in coefficients else sympy.Mul(*coefficients)
            return _Lead(product, _combined((_ONE, scale) for scale in scales))
        if value.is_Pow and not value.exp.has(_U):
            return self._of_power(self._lead(value.base), value.exp)
        if value.is_Pow or value.func is sympy.exp:
            scale = self._main(value.exp * sympy.log(value.base))
            return _Lead(sympy.exp(scale.pop(_CONSTANT, _ZERO)), scale)
        if value.func is sympy.log:
            return self._of_main(value) or self._lead(value.args[0] - 1)
        if value.func in _IN_OTHER_TERMS:
            return self._lead(_IN_OTHER_TERMS[value.func](*value.args))
        return self._of_function(value.func, value.args[0])

    def _of_main(self, value: Any) -> _Lead | None:
        """The leading behaviour of the value; None if it tends to zero."""
        main = self._main(value)
        if (order := self._greatest(main)) is None:
            return None
        if order[2] != 0:
            raise UnsettledError
        return _Lead(main[order], _combined([(_ONE, {_LOG: order[0], _LOG_LOG: order[1]})]))

    def _of_sum(self, value: Any) -> _Lead:
        best, *others = map(self._lead, value.args)
        for other in others:
            way = self._direction(_combined([(_ONE, other.scale), (-_ONE, best.scale)]))
            if way == 0:
                both = (best.coefficient, other.coefficient)
                best = _Lead(None if None in both else sympy.Add(*both), best.scale)
            elif way > 0:
                best = other
        if best.coefficient is None or not is_zero(best.coefficient):
            return best
        if value.is_rational_function(_U):  # the leading terms have cancelled
            above, below = (sympy.Poly(x, _U) for x in sympy.together(value).as_numer_denom())
            if self._sign(below.LC()) and not above.is_zero:
                degree = sympy.Integer(above.degree() - below.degree())
                return _Lead(above.LC() / below.LC(), _combined([(degree, {_LOG: _ONE})]))
        return best

    def _of_power(self, base: _Lead, exponent: Any) -> _Lead:
        coefficient, scale = base.coefficient, _combined([(exponent, base.scale)])
        if exponent.is_Integer and exponent > 0:
            return _Lead(None if coefficient is None else coefficient**exponent, scale)
        side = 0 if coefficient is None else self._sign(coefficient)
        if side > 0 or (side < 0 and exponent.is_Integer):
            return _Lead(coefficient**exponent, scale)
        if side < 0 or self._sign(exponent) <= 0:
            raise UnsettledError
        return _Lead(None if coefficient is None else _ZERO, scale)

    def _of_function(self, function: Any, argument: Any) -> _Lead:
        if function is sympy.Abs:
            coefficient, scale = self._lead(argument)
            size = None if coefficient is None else coefficient * self._sign(coefficient)
            return _Lead(size, scale)
        if function not in (*_AT_INFINITY, *_WAVES, sympy.asin, sympy.acos):
            raise UnsettledError
        inner = self.limit(argument)
        if inner.is_infinite:
            if function in _WAVES:
                return _Lead(None, {})
            return _Lead(_AT_INFINITY[function] * self._sign(inner), {})
        if function(inner) != 0 or function is sympy.acos:
            return _Lead(function(inner), {})
        slope = function(_U).diff(_U).xreplace({_U: inner})  # at a simple zero it is like a line
        coefficient, scale = self._lead(argument - inner)
        return _Lead(None if coefficient is None else slope * coefficient, scale)
