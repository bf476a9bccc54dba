"""Proved signs of formulas: from the bounds on their symbols, and only then by z3."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

from exactif.exact.assumptions import Assumptions
from exactif.exact.choices import compare
from exactif.exact.constants import constant_sign


def is_zero(value: Any) -> bool:
    """Whether the value is identically zero."""
    if value.is_Rational or value.is_Symbol:
        return bool(value == 0)
    return constant_sign(value) == 0 if value.is_number else bool(value.expand() == 0)


def is_positive(value: Any, given: Assumptions, *, or_zero: bool = False) -> bool:
    """Whether `value > 0`, or `value >= 0`, is proved."""
    if plainly_positive(value, given, or_zero=or_zero):
        return True
    return not value.is_number and given.implies(compare(value, ">=" if or_zero else ">"))


def plainly_positive(value: Any, given: Assumptions, *, or_zero: bool = False) -> bool:
    """Whether the sign follows from the bounds on single symbols, which spares starting z3."""
    if value.is_number:
        return constant_sign(value) in ((0, 1) if or_zero else (1,))
    limits = _limits(given)
    least, strict = 0, False
    for term, factor in value.as_coefficients_dict().items():
        bound = (1, False) if term == 1 else limits.get((term, bool(factor > 0)))
        if bound is None:
            return False
        least, strict = least + factor * bound[0], strict or bound[1]
    return bool(least > 0 or (least == 0 and (strict or or_zero)))


def plainly_nonzero(value: Any, given: Assumptions) -> bool:
    if value.is_Mul or (value.is_Pow and value.exp.is_Integer):
        return all(plainly_nonzero(factor, given) for factor in value.args)
    return plainly_positive(value, given) or plainly_positive(-value, given)


@lru_cache(maxsize=256)
def _limits(given: Assumptions) -> dict[tuple[Any, bool], tuple[Any, bool]]:
    """Each rational bound and whether it is strict, by its symbol and whether it is the lower."""
    limits = {}
    for fact in given.facts:
        if getattr(fact, "rel_op", "") in ("<", "<=", ">", ">="):
            strict = "=" not in fact.rel_op
            if fact.lts.is_Rational and fact.gts.is_Symbol:
                limits[fact.gts, True] = (fact.lts, strict)
            elif fact.lts.is_Symbol and fact.gts.is_Rational:
                limits[fact.lts, False] = (fact.gts, strict)
    return limits
