"""Building and changing SymPy expressions, so that no float and no complex reading decides."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import sympy

from exactif.errors import UndecidedError
from exactif.exact.choices import built
from exactif.exact.constants import has_misjudged_constant
from exactif.exact.formulas import TRUE, Formula, Relation, mapped, relation, to_sympy
from exactif.exact.scalars import Scalar, public

_BY_CASES = (sympy.Min, sympy.Max, sympy.Abs)
_ROUNDINGS = (sympy.floor, sympy.ceiling)
_NO_VALUE = (sympy.zoo, sympy.nan, sympy.oo, -sympy.oo)


def build(function: Any, *arguments: Any) -> Any:
    """`function(*arguments)`, without the steps that SymPy would decide in floating point.

    Unlike `choices.built`, it leaves `Min`, `Max` and `Abs` as they are written: SymPy is slow to
    evaluate the first two, and takes the symbols in `Abs` to be complex.
    """
    if all(x.is_Rational for x in arguments):
        return function(*arguments)
    if function in _BY_CASES:
        return function(*dict.fromkeys(arguments), evaluate=False)
    if function in _ROUNDINGS and not arguments[0].is_number:
        return function(*arguments, evaluate=False)
    if function in _ROUNDINGS or function is sympy.Piecewise:
        return built(function, *arguments)
    if issubclass(function, sympy.Rel) and (arguments[0] - arguments[1]).is_number:
        is_complex = any(x.has(sympy.I) for x in arguments)
        return function(*arguments) if is_complex else built(function, *arguments)
    if issubclass(function, (sympy.Pow, sympy.Function, sympy.Rel)):
        check_constants(*arguments)
    return function(*arguments)


def check_constants(*arguments: Any) -> None:
    """Raise if SymPy, in simplifying a function of these, could rely on a wrong sign."""
    if any(map(has_misjudged_constant, arguments)):
        raise UndecidedError("a constant is too close to zero to be simplified safely")


def by_cases(cases: Iterable[tuple[Scalar, Formula]], otherwise: Scalar) -> Scalar:
    """The first value whose formula holds, as a `Piecewise`."""
    pieces = ((public(value), to_sympy(formula, build)) for value, formula in cases)
    return built(sympy.Piecewise, *pieces, (public(otherwise), sympy.true))


def rewritten(value: Scalar, change: Callable[[Any], Any]) -> Scalar:
    """The expression with `change` applied to each part, innermost first."""
    done: dict[Any, Any] = {}

    def visit(part: Any) -> Any:
        if part not in done:
            inner = () if isinstance(part, sympy.CRootOf) else part.args
            parts = tuple(map(visit, inner))
            done[part] = change(part if parts == inner else build(part.func, *parts))
        return done[part]

    return visit(value)


def relaxed(formula: Formula, change: Callable[[Any], Any]) -> Formula:
    """The formula with `change` applied to each term. It holds wherever the formula did.

    A relation that loses its value, as 1/(a - b) > 0 does when b becomes a, turns into `TRUE`.
    """

    def one(each: Relation) -> Formula:
        try:
            left, right = rewritten(each.left, change), rewritten(each.right, change)
        except (TypeError, ValueError):  # SymPy met a comparison with something not real
            return TRUE
        if left is each.left and right is each.right:
            return each
        if left.has(*_NO_VALUE) or right.has(*_NO_VALUE):
            return TRUE
        return relation(left, each.sign, right)

    return mapped(formula, one)


def substituted(formula: Formula, values: Mapping[Any, Any]) -> Formula:
    return relaxed(formula, lambda part: values.get(part, part))
