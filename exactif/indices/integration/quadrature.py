"""Numerical integrals, with mpmath. They check closed forms, or stand in for one under a label."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from typing import Any

import mpmath
import sympy

from exactif import watch
from exactif.errors import UndecidedError
from exactif.indices.closed_forms import NoValueError
from exactif.indices.compiler import Compiled, Compiler
from exactif.indices.integration.kinks import kinks
from exactif.numbers.sides import Inverse
from exactif.results.origin import DIGITS
from exactif.turns import turn

_MP = mpmath.mp.clone()  # the user's own precision stays as it is
_MP.dps = 45
_TOLERANCE = _MP.mpf(10) ** -(DIGITS + 3)
_SCAN = 257
"""How many points are looked at for the places where `min`, `max` or `abs` bends."""
_OFF_CENTRE = _MP.mpf(37) / 83
"""A cut here keeps the two sides of a pole at the centre from cancelling."""


class _Numerical(Compiler):
    def constant(self, value: Any) -> Any:
        if value.is_infinite:
            return _MP.inf if value > 0 else -_MP.inf
        number = value.evalf(_MP.dps)
        if not number.is_Number or not number.is_finite:
            raise NoValueError("it is not real over the whole range")
        return _MP.mpf(sympy.Float(number, _MP.dps)._mpf_)

    def function(self, node: Any) -> Compiled:
        if isinstance(node, Inverse):
            side, level = node.args
            forward, wanted = _Numerical(side.variables).compile(side.expr), self.compile(level)
            return lambda x: _crossing(forward, wanted(x), _MP.zero, _MP.one)
        function = _MP.power if node.is_Pow else getattr(_MP, type(node).__name__, None)
        if function is None:
            raise UndecidedError(f"quadrature cannot evaluate {type(node).__name__} here")
        arguments = list(map(self.compile, node.args))
        return lambda x: function(*(argument(x) for argument in arguments))


def approximated(value: Any) -> Any:
    """A constant that holds integrals, as a `Float` of more than `DIGITS` digits."""
    estimates = {x: sympy.Float(estimate(x), _MP.dps) for x in value.atoms(sympy.Integral)}
    number = value.xreplace(estimates).evalf(_MP.dps)
    if not number.is_Number or not number.is_finite:
        raise NoValueError("the value is not a real number")
    return sympy.Float(number, _MP.dps)


def agrees(value: Any, estimated: Any) -> bool:
    try:
        exact = _Numerical(()).constant(value)
    except NoValueError:
        return False
    return bool(abs(exact - estimated) <= 100 * _TOLERANCE * max(abs(estimated), _TOLERANCE))


@lru_cache(maxsize=1024)
@turn(unbroken=True)  # it changes the precision that every thread shares
def estimate(integral: Any) -> Any:
    """The value of an integral without symbols, unless quadrature fails to settle on one."""
    if len(integral.limits) > 1 or integral.function.has(sympy.Integral):
        raise UndecidedError("an integral inside another has no closed form")
    ((variable, *ends),) = integral.limits
    compiler = _Numerical([variable])
    function = compiler.compile(integral.function)
    low, high = map(compiler.constant, ends)
    cuts = [low, high]
    if _MP.isfinite(high - low):
        switches = (compiler.compile(each.switch) for each in kinks(integral.function, variable))
        bends = (x for switch in switches for x in _zeros(switch, low, high))
        cuts = sorted({low, low + (high - low) * _OFF_CENTRE, high, *bends}, reverse=high < low)
    largest = _MP.zero

    def height(x: Any) -> Any:
        nonlocal largest
        watch.checkpoint()
        try:
            y = function([x])
        except ZeroDivisionError:
            return _MP.zero  # one point does not count; a true pole keeps the sums from settling
        if abs(_MP.im(y)) > _TOLERANCE:
            raise NoValueError("it is not real over the whole range")
        largest = max(largest, min(abs(y), 1))
        return _MP.re(y) if _MP.isfinite(y) else _MP.zero

    # Two rules of different fineness must agree, since mpmath's own estimate can be fooled.
    fine = _MP.quad(height, cuts, maxdegree=7)
    with _MP.workdps(_MP.dps - 5):
        coarse = _MP.quad(height, cuts, maxdegree=6)
    if not abs(fine - coarse) <= _TOLERANCE * max(abs(fine), largest):
        raise UndecidedError("quadrature does not settle on a value, so the integral may diverge")
    return fine


def _zeros(function: Compiled, low: Any, high: Any) -> Iterator[Any]:
    grid = [low + (high - low) * (i + _OFF_CENTRE / 99) / _SCAN for i in range(_SCAN)]
    grid.append(high - (high - low) * _TOLERANCE)
    signs = [_MP.re(function([x])) > 0 for x in grid]
    for (left, right), (before, after) in zip(pairwise(grid), pairwise(signs), strict=True):
        if before != after:
            yield _crossing(function, 0, *((left, right) if after else (right, left)))


def _crossing(function: Compiled, level: Any, under: Any, over: Any) -> Any:
    """Where the function crosses the level, found by bisection, which needs no smoothness."""
    for _ in range(100):
        middle = (under + over) / 2
        under, over = (middle, over) if _MP.re(function([middle])) < level else (under, middle)
    return (under + over) / 2
