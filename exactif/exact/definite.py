"""Proved bounds on definite integrals that have no closed form, by FLINT's ball arithmetic."""

from __future__ import annotations

import operator
from collections.abc import Callable
from functools import lru_cache, reduce
from typing import Any, TypeAlias

from flint import acb, arb, ctx, fmpq

from exactif import watch
from exactif.exact.enclosures import bounds
from exactif.lazy import sympy
from exactif.turns import turn

_Function: TypeAlias = Callable[[Any, bool], Any]
"""An integrand for FLINT: `f(ball, analytic)`. With `analytic`, it is NaN where not analytic."""

_BITS = 96
_MOST_EVALUATIONS = 20_000
_MOST_INTERVALS = 2_000
_MEROMORPHIC = ("exp", "sin", "cos", "tan", "sinh", "cosh", "tanh", "erf", "gamma", "sinc")
_WITH_BRANCHES = ("log", "atan", "asin", "acos", "asinh")
_OPERATIONS = {"Add": operator.add, "Mul": operator.mul}


class _NoBallError(Exception):
    """The formula has a function or constant that ball arithmetic cannot evaluate."""


def opaque(integral: Any, ends: tuple[fmpq, fmpq] | None = None) -> Any:
    """A SymPy `Integral` as an unknown function of its symbols, which can be enclosed at a point.

    Nothing that rewrites formulas can then reach the variable of integration. `ends` are its
    bounds, if it has no symbols and they are known.
    """
    ((variable, low, high),) = integral.limits
    symbols = tuple(sorted(integral.free_symbols, key=sympy.default_sort_key))
    named = sympy.Symbol(variable.name)
    while named in symbols:
        named = sympy.Symbol(named.name + "'")
    plain = sympy.Integral(integral.function.xreplace({variable: named}), (named, low, high))
    meaning = sympy.Lambda(symbols, plain)
    name = f"integral({plain.function}, {named}, {low}, {high})"
    return sympy.Function(name, meaning=meaning, ends=ends, bounds=_bounds)(*symbols)


def is_opaque(value: Any) -> bool:
    return hasattr(value.func, "meaning")


def written_out(value: Any) -> Any:
    """The formula with each function that `opaque` made turned back into its `Integral`."""
    return value.replace(is_opaque, lambda each: each.func.meaning(*each.args))


def _bounds(hidden: Any, _bits: int) -> tuple[fmpq, fmpq] | None:
    if hidden.func.ends:
        return hidden.func.ends[0], hidden.func.ends[1]
    meaning = hidden.func.meaning
    values = dict(zip(meaning.variables, hidden.args, strict=True))
    if hidden.free_symbols:
        return None
    ((variable, low, high),) = meaning.expr.limits
    parts = (x.xreplace(values) for x in (meaning.expr.function, low, high))
    return enclosure(next(parts), variable, *parts)


@lru_cache(maxsize=256)
def enclosure(integrand: Any, variable: Any, low: Any, high: Any) -> tuple[fmpq, fmpq] | None:
    """Rationals below and above the integral of a function that is real almost everywhere.

    Bounds also prove that the integral exists. None if none are found, as when the function or the
    range is unbounded.

    >>> x = sympy.Symbol("x")
    >>> below, above = enclosure(sympy.exp(-(x**3)), x, sympy.S.Zero, sympy.S.One)
    >>> fmpq(80751, 10**5) < below < above < fmpq(80752, 10**5)
    True
    """
    with turn(unbroken=True), ctx.workprec(_BITS):
        try:
            function = _compiled(_without_removable_poles(integrand, variable), variable)
            start, end = acb(_constant(low)), acb(_constant(high))
        except _NoBallError:
            return None
        total = acb.integral(function, start, end, eval_limit=_MOST_EVALUATIONS)
        watch.checkpoint()
        if not (total.is_finite() and total.imag.contains(0)) or abs(total.real) > 2**_BITS:
            return None
        centre, radius = total.real.mid().fmpq(), (total.real.rad() + arb(2) ** -_BITS).upper()
        return centre - radius.fmpq(), centre + radius.fmpq()


def has_no_zero(value: Any, variable: Any, low: Any, high: Any) -> bool:
    """True only if a formula without other symbols is nowhere zero on the closed range."""
    with turn(unbroken=True), ctx.workprec(_BITS):
        try:
            function = _compiled(value, variable)
            whole = _constant(low).union(_constant(high))
        except _NoBallError:
            return False
        waiting = [(whole.lower(), whole.upper())]
        for _ in range(_MOST_INTERVALS):
            start, end = waiting.pop()
            height = function(acb(start.union(end)), False)
            if not height.is_finite() or height.contains(0):
                middle = ((start + end) / 2).mid()
                waiting += [(start, middle), (middle, end)]
            if not waiting:
                return True
    return False


def greatest_size(value: Any, variable: Any, start: Any, end: Any) -> fmpq | None:
    """A bound on |value| from `start` to `end`, by one ball evaluation; None if that fails."""
    with turn(unbroken=True), ctx.workprec(_BITS):
        try:
            height = _compiled(value, variable)(acb(_constant(start).union(_constant(end))), False)
        except _NoBallError:
            return None
        size = (abs(height) + arb(2) ** -_BITS).upper()
        return size.fmpq() if size < 2**_BITS else None


def _without_removable_poles(value: Any, variable: Any) -> Any:
    """The formula with sin(t)/t written as sinc(t), which is bounded on a ball around zero."""
    if not any(power.exp.is_negative for power in value.atoms(sympy.Pow)):
        return value
    return value.replace(
        lambda x: x.func is sympy.sin and x.has(variable),
        lambda x: x.args[0] * sympy.sinc(x.args[0]),
    )


def _constant(value: Any) -> Any:
    if value.free_symbols or not (ends := bounds(value, 2 * _BITS)):
        raise _NoBallError
    return arb(ends[0]).union(arb(ends[1]))


def _compiled(value: Any, variable: Any) -> _Function:
    if value == variable:
        return lambda x, _: x
    if not value.has(variable):
        constant = acb(_constant(value))
        return lambda _x, _: constant
    if value.is_Piecewise:
        return _by_cases(value, variable)
    name = value.func.__name__
    if name not in (*_OPERATIONS, *_MEROMORPHIC, *_WITH_BRANCHES, "Pow", "Abs", "Max", "Min"):
        raise _NoBallError
    parts = [_compiled(part, variable) for part in value.args]
    if value.is_Pow and value.exp.is_Integer:
        return lambda x, analytic: _whole_power(parts[0](x, analytic), int(value.exp))
    return lambda x, analytic: _applied(name, [part(x, analytic) for part in parts], analytic)


def _whole_power(base: Any, exponent: int) -> Any:
    return base**exponent if base.is_finite() else acb(arb.nan())


def _applied(name: str, values: list[Any], analytic: bool) -> Any:
    first = values[0]
    if not all(each.is_finite() for each in values):  # sin of a pole is not bounded off the axis
        return acb(arb.nan())
    if name in _OPERATIONS:
        return reduce(_OPERATIONS[name], values)
    if name in ("Max", "Min"):
        pick = acb.real_max if name == "Max" else acb.real_min
        return reduce(lambda x, y: pick(x, y, analytic=analytic), values)
    if name == "Abs":
        return first.real_abs(analytic=analytic)
    if name == "Pow":
        return _power(first, values[1], analytic)
    if analytic and name in _WITH_BRANCHES and not _avoids_branch_cuts(name, first):
        return acb(arb.nan())
    return getattr(first, name)()


def _avoids_branch_cuts(name: str, x: Any) -> bool:
    if name == "log":
        return bool(x.real > 0)
    along, across = (x.real, x.imag) if name in ("asin", "acos") else (x.imag, x.real)
    return bool(abs(along) < 1 or not across.contains(0))


def _power(base: Any, exponent: Any, analytic: bool) -> Any:
    """`base**exponent` for balls. With a positive exponent, it is bounded near a zero base too."""
    if base.real > 0:
        return base**exponent
    if analytic or not (exponent.real > 0 and base.imag.is_zero() and exponent.imag.is_zero()):
        return acb(arb.nan())
    largest = abs(base.real).upper()
    size = largest**exponent.real if largest > 0 else largest
    return acb(size.union(-size))


def _by_cases(value: Any, variable: Any) -> _Function:
    """Compile a `Piecewise`. On a ball that spans several cases, it unites their values."""
    cases = [(_compiled(piece, variable), _test(test, variable)) for piece, test in value.args]

    def at(x: Any, analytic: bool) -> Any:
        found = None
        for piece, test in cases:
            holds = test(x, analytic)
            if holds is None and analytic:
                break
            if holds is not False:
                found = piece(x, analytic) if found is None else found.union(piece(x, analytic))
            if holds:
                return found
        return acb(arb.nan())

    return at


def _test(condition: Any, variable: Any) -> Callable[[Any, bool], bool | None]:
    """Compile a condition: True or False if it is so on the whole ball, and otherwise None."""
    if condition is sympy.true:
        return lambda _x, _: True
    if condition.func in (sympy.And, sympy.Or):
        parts, decisive = [_test(x, variable) for x in condition.args], condition.func is sympy.Or

        def joined(x: Any, analytic: bool) -> bool | None:
            truths = [part(x, analytic) for part in parts]
            return decisive if decisive in truths else None if None in truths else not decisive

        return joined
    if not hasattr(condition, "gts"):
        raise _NoBallError
    gap = _compiled(condition.gts - condition.lts, variable)

    def compared(x: Any, analytic: bool) -> bool | None:
        height = gap(x, analytic).real
        return True if height > 0 else False if height < 0 else None

    return compared
