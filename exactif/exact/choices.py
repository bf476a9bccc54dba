"""Builds SymPy expressions that choose between cases, with each choice between constants proved.

Left to itself, SymPy finds that log(1 + 10^-130) > 0 is false, and floor(cos(10^-130)) is 1.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from exactif.errors import UndecidedError
from exactif.exact.rationals import abridged
from exactif.exact.scalars import public
from exactif.lazy import sympy


def compare(left: Any, sign: str, right: Any = 0) -> Any:
    """The SymPy condition `left sign right`: `true` or `false` if the sides differ by a constant.

    >>> compare(sympy.log(1 + sympy.Rational(1, 10**130)), ">")
    True
    """
    sides = (sympy.Integer(x) if type(x) is int else public(x) for x in (left, right))
    return built(sympy.Rel.ValidRelationOperator[sign], *sides)


def built(function: Any, *arguments: Any) -> Any:
    """`function(*arguments)`, with any comparison of constants proved; else `UndecidedError`."""
    if issubclass(function, sympy.Rel) and all(isinstance(x, sympy.Expr) for x in arguments):
        sign = _sign(arguments[0] - arguments[1])
        return function(*arguments) if sign is None else function(sign, 0)
    if function in (sympy.Max, sympy.Min):
        return _extreme(function, arguments)
    if function is sympy.Piecewise:
        return function(*((value, _steady(condition)) for value, condition in arguments))
    if function in (sympy.Abs, sympy.sign) and (sign := _sign(*arguments)) is not None:
        return sign * (arguments[0] if function is sympy.Abs else sympy.S.One)
    if function in (sympy.floor, sympy.ceiling) and _is_exact_constant(*arguments):
        from exactif.exact.constants import known_floor

        way = 1 if function is sympy.floor else -1
        return public(way * known_floor(way * arguments[0]))
    return function(*arguments)


def replaced(value: Any, values: Mapping[Any, Any]) -> Any:
    """As `xreplace`, but parts are rebuilt by `built`. Cases that cannot apply are skipped."""
    if value in values or not value.args or isinstance(value, sympy.CRootOf):
        return values.get(value, value)
    if value.is_Piecewise:
        return first_cases(value, lambda part: replaced(part, values))
    if bound := getattr(value, "bound_symbols", None):
        values = {x: each for x, each in values.items() if x not in bound}
    parts = tuple(replaced(part, values) for part in value.args)
    return value if parts == value.args else built(value.func, *parts)


def first_cases(piecewise: Any, change: Callable[[Any], Any]) -> Any:
    """The `Piecewise` with `change` applied to its cases, less those that cannot then apply."""
    cases = []
    for value, condition in piecewise.args:
        if (holds := change(condition)) is not sympy.false:
            cases.append((change(value), holds))
        if holds is sympy.true:
            break
    return built(sympy.Piecewise, *cases) if cases else sympy.nan


def _is_exact_constant(value: Any) -> bool:
    """Whether it is a constant with no float, integral, i or infinity in it.

    Quadrature's floats and integrals are left to SymPy; results label them as numerical.
    """
    inexact = (sympy.Float, sympy.Integral, sympy.I, sympy.nan, sympy.zoo, sympy.oo, -sympy.oo)
    return bool(value.is_number) and not value.has(*inexact)


def _sign(value: Any) -> int | None:
    from exactif.exact.constants import known_sign

    return known_sign(value) if _is_exact_constant(value) else None


def _extreme(function: Any, values: tuple[Any, ...]) -> Any:
    """`Max` or `Min` of the values. Those that differ by a constant are compared exactly first."""
    way, best = 1 if function is sympy.Max else -1, dict[Any, Any]()
    for value in (x for each in values for x in (each.args if each.func is function else [each])):
        key = sympy.Add(*(x for x in sympy.Add.make_args(value) if not _is_exact_constant(x)))
        if key not in best or way * (_sign(value - best[key]) or 0) > 0:
            best[key] = value
    if len(best) == 1:
        return best.popitem()[1]
    if (constant := best.get(sympy.S.Zero)) is not None and not constant.is_comparable:
        raise UndecidedError(
            f"{abridged(str(constant))} is too close to zero to compare with symbols"
        )
    return function(*best.values())


def _steady(condition: Any) -> Any:
    """The condition, with 0 on the right of each relation whose canonical form is unstable.

    `Piecewise` flips a relation until it stops changing, which r - b > a - r never does.
    """
    if not isinstance(condition, sympy.Basic):
        return condition
    turning = (x for x in condition.atoms(sympy.Rel) if x.canonical.canonical != x.canonical)
    return condition.xreplace({x: x.func(x.lhs - x.rhs, 0) for x in turning})
