"""Where a real expression is defined."""

from __future__ import annotations

from collections.abc import Iterator

from exactif.exact.formulas import (
    TRUE,
    Formula,
    all_of,
    any_of,
    conjuncts,
    from_sympy,
    implication,
    is_integer,
    negation,
    relation,
)
from exactif.exact.scalars import Scalar, public
from exactif.lazy import sympy


def power_domain(base: Scalar, exponent: Scalar, whole: bool = False) -> Formula:
    """Where the power is defined: a negative base needs a whole exponent, and 0 a positive one."""
    exponent = public(exponent)
    positive = relation(exponent, ">")
    if whole or exponent.is_Integer:
        return any_of((relation(base, "!="), positive))
    if exponent.is_Rational:
        return relation(base, ">=" if positive == TRUE else ">")
    return any_of((relation(base, ">"), all_of((relation(base, "="), positive))))


def is_whole(value: Scalar, known: Formula) -> bool:
    """Whether it is built by sums and products from integers, and terms that `known` says are."""
    if value.is_Add or value.is_Mul:
        return all(is_whole(part, known) for part in value.args)
    return bool(value.is_Integer) or is_integer(value) in conjuncts(known)


def function_domain(name: str, *arguments: Scalar) -> Formula:
    """The domain of the SymPy function with this name."""
    x = public(arguments[0])
    match name:
        case "log" | "gamma" | "beta":
            return all_of(relation(each, ">") for each in arguments)
        case "tan":
            return relation(sympy.cos(x), "!=")
        case "asin" | "acos":
            return all_of((relation(x, ">=", -1), relation(x, "<=", 1)))
    return TRUE


def domain(value: Scalar) -> Formula:
    """The condition under which a SymPy expression is defined, after what SymPy has cancelled.

    >>> from exactif.exact.formulas import to_sympy
    >>> from exactif.exact.scalars import scalar
    >>> to_sympy(domain(scalar("sqrt(x)/y")))
    (x >= 0) & Ne(y, 0)
    """
    return all_of(_conditions(public(value)))


def _conditions(value: Scalar) -> Iterator[Formula]:
    if value.is_Piecewise:
        yield from _piecewise_conditions(value)
    elif isinstance(value, sympy.Expr) and not isinstance(value, sympy.CRootOf):
        for part in value.args:
            yield from _conditions(part)
        if value.is_Pow:
            yield power_domain(*value.args)
        elif value.is_Function and value.args:
            yield function_domain(value.func.__name__, *value.args)


def _piecewise_conditions(value: Scalar) -> Iterator[Formula]:
    reached: Formula = TRUE
    for piece, condition in value.args:
        for test in condition.atoms(sympy.Rel):
            yield implication(reached, all_of(map(domain, test.args)))
        guard = from_sympy(condition)
        yield implication(all_of((reached, guard)), domain(piece))
        reached = all_of((reached, negation(guard)))
    yield negation(reached)
