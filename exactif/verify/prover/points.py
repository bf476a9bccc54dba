"""Exact values of expressions and formulas at a point.

This is the check on every counterexample. It shares nothing with the translation for z3, except
when it must show that an irrational constant is exactly zero.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any, TypeAlias

import sympy
from flint import arb, ctx, fmpq

from exactif import watch
from exactif.exact.constants import constant_sign, has_misjudged_constant
from exactif.exact.definite import is_opaque
from exactif.exact.domains import function_domain
from exactif.exact.enclosures import FUNCTIONS, PRECISIONS, bounds
from exactif.exact.formulas import TESTS, TRUE, AllOf, Formula, Relation, from_sympy, sides
from exactif.exact.radicals import goes_by_primes, raised
from exactif.exact.rationals import rational
from exactif.exact.scalars import Scalar, public
from exactif.turns import turn
from exactif.verify.prover.argument import Argument
from exactif.verify.prover.balls import BITS, Enclosures

Point: TypeAlias = Mapping[Any, Scalar]
"""Values by SymPy symbol."""

_LARGEST_EXPONENT = 2_000
_MOST_BITS = 10**6
_MOST_BITS_UNDER_A_ROOT = 10**4
"""SymPy writes (p/q)^(1/n) with q^(n - 1) under the root."""


class UndefinedError(Exception):
    """The expression has no real value at the point."""


class UnknownError(Exception):
    """The value, or its sign, could not be found."""


def value_at(value: Scalar, point: Point) -> Scalar:
    """An `fmpq`, or a SymPy constant where the value is not seen to be rational."""
    return _compiled(public(value))(point)


def holds(formula: Formula, point: Point) -> bool:
    """True only if the formula certainly holds at the point."""
    try:
        return _test(formula, is_exact=False)(point)
    except UnknownError:
        return False


def may_hold(formula: Formula, point: Point) -> bool:
    """A quick guess, for where `holds` is slow. It takes numbers that are very close as equal."""
    if _is_rational(formula) or any(type(x) is not fmpq for x in point.values()):
        return True
    with turn(unbroken=True), ctx.workprec(BITS):
        balls = Enclosures({symbol: arb(x) for symbol, x in point.items()})
        return balls.truth(formula, is_guess=True) is not False


@lru_cache(256)
def _is_rational(formula: Formula) -> bool:
    terms = (x for side in sides(formula) for x in side.atoms(sympy.Pow, sympy.Function))
    return all(x.exp.is_Integer if x.is_Pow else x.func.__name__ not in FUNCTIONS for x in terms)


def sign(constant: Scalar) -> int:
    if (side := constant_sign(constant, _is_zero)) is None:
        raise UnknownError
    return side


@lru_cache(256)
def _is_zero(constant: Scalar) -> bool:
    try:
        with watch.time_limit(2):
            return bool(Argument().prove(TRUE, Relation(constant, "=", sympy.S.Zero)))
    except watch.TimeLimitError:
        watch.checkpoint()
        return False


@lru_cache(4096)
def _test(formula: Formula, is_exact: bool = True) -> Callable[[Point], bool]:
    """A function that tells whether the formula holds at a point.

    Unless `is_exact`, False may also mean "too close to tell", which spares proving a zero.
    """
    if not isinstance(formula, Relation):
        parts = [_test(part, is_exact) for part in formula.parts]
        join = all if isinstance(formula, AllOf) else any
        return lambda point: join(part(point) for part in parts)
    left, right, test = _compiled(formula.left), _compiled(formula.right), TESTS[formula.sign]

    def at(point: Point) -> bool:
        try:
            gap = _exact(left(point) - right(point))
            return test(sign(gap) if is_exact or test(0, 0) else constant_sign(gap, None) or 0, 0)
        except UndefinedError:
            return False

    return at


@lru_cache(16384)
def _compiled(value: Scalar) -> Callable[[Point], Scalar]:
    if value.is_Symbol:
        return lambda point: point[value]
    if value.is_Rational or value.is_NumberSymbol or isinstance(value, sympy.CRootOf):
        constant = _exact(value)
        return lambda _: constant
    if value.is_Piecewise:
        return _piecewise(value)
    if is_opaque(value):  # an integral, which has bounds once its symbols have values
        arguments = list(map(_compiled, value.args))
        return lambda point: value.func(*(public(each(point)) for each in arguments))
    is_known = value.func in _OPERATIONS or value.func.__name__ in FUNCTIONS
    parts = list(map(_compiled, value.args)) if is_known else []
    apply = _OPERATIONS.get(value.func) or (lambda values: _function(value.func, values))
    return lambda point: _exact(apply([part(point) for part in parts]))


def _piecewise(value: Scalar) -> Callable[[Point], Scalar]:
    pieces = [(_test(from_sympy(test)), _compiled(piece)) for piece, test in value.args]

    def at(point: Point) -> Scalar:
        for test, piece in pieces:
            if test(point):
                return piece(point)
        raise UndefinedError

    return at


def _exact(value: Scalar) -> Scalar:
    return rational(value) if type(value) is not fmpq and value.is_Rational else value


def _power(values: list[Scalar]) -> Scalar:
    base, exponent = values
    side = sign(base)
    if any(type(x) is not fmpq and has_misjudged_constant(x) for x in values):
        raise UnknownError
    if side == 0:
        if sign(exponent) <= 0:
            raise UndefinedError
        return fmpq(0)
    is_whole = type(exponent) is fmpq and exponent.q == 1
    if side < 0 and not is_whole:
        raise UndefinedError if type(exponent) is fmpq else UnknownError
    if type(exponent) is fmpq:
        size = base.height_bits() if type(base) is fmpq else 1
        if abs(exponent) > _LARGEST_EXPONENT or abs(exponent) * size > _MOST_BITS:
            raise UnknownError
        if exponent.q * size > _MOST_BITS_UNDER_A_ROOT and not goes_by_primes(base, exponent):
            raise UnknownError
    return base**exponent.p if is_whole and type(base) is fmpq else raised(base, exponent)


def _extreme(way: int) -> Callable[[list[Scalar]], Scalar]:
    def pick(values: list[Scalar]) -> Scalar:
        best = values[0]
        for value in values[1:]:
            if way * sign(_exact(value - best)) > 0:
                best = value
        return best

    return pick


def _floor(value: Scalar) -> Scalar:
    if type(value) is fmpq:
        return fmpq(value.floor())
    if not (ends := bounds(value, PRECISIONS[-1])) or ends[1] - ends[0] >= 1:
        raise UnknownError
    upper = fmpq(ends[1].floor())
    return upper if sign(_exact(value - upper)) >= 0 else upper - 1


def _function(function: Any, values: list[Scalar]) -> Scalar:
    is_large = any(type(x) is fmpq and abs(x) > _LARGEST_EXPONENT for x in values)
    if function.__name__ not in FUNCTIONS or (is_large and function in (sympy.gamma, sympy.beta)):
        raise UnknownError
    if any(map(has_misjudged_constant, map(public, values))):
        raise UnknownError
    if not _test(function_domain(function.__name__, *values))({}):
        raise UndefinedError
    if function is sympy.beta:
        x, y = map(public, values)
        return sympy.gamma(x) * sympy.gamma(y) / sympy.gamma(x + y)
    return function(*map(public, values))


_OPERATIONS: dict[Any, Callable[[list[Scalar]], Scalar]] = {
    sympy.Add: lambda values: sum(values[1:], values[0]),
    sympy.Mul: lambda values: math.prod(values[1:], start=values[0]),
    sympy.Pow: _power,
    sympy.Max: _extreme(1),
    sympy.Min: _extreme(-1),
    sympy.Abs: lambda values: sign(values[0]) * values[0],
    sympy.floor: lambda values: _floor(values[0]),
    sympy.ceiling: lambda values: -_floor(-values[0]),
}
