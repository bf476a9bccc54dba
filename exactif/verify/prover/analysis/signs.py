"""Sets of signs that a term may take, and their arithmetic."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TypeAlias

Signs: TypeAlias = frozenset[int]

ANY = frozenset((-1, 0, 1))
NEGATIVE, ZERO, POSITIVE = (frozenset((sign,)) for sign in (-1, 0, 1))
NONNEGATIVE, NONZERO, NONPOSITIVE = ANY - NEGATIVE, ANY - ZERO, ANY - POSITIVE
OF_RELATION = {
    "<": NEGATIVE,
    "<=": NONPOSITIVE,
    "=": ZERO,
    "!=": NONZERO,
    ">=": NONNEGATIVE,
    ">": POSITIVE,
}
RELATION_OF = {signs: relation for relation, signs in OF_RELATION.items()}


def above_zero(strictly: bool) -> Signs:
    return POSITIVE if strictly else NONNEGATIVE


def turned(signs: Signs, way: int) -> Signs:
    """The signs after multiplying by 1 or -1."""
    return frozenset(way * sign for sign in signs)


def of_product(factors: Iterable[tuple[Signs, int]]) -> Signs:
    """The signs of a product of powers. A factor with a negative exponent is known not to be 0."""
    result = POSITIVE
    for signs, count in factors:
        own = {sign ** abs(count) for sign in signs if sign or count > 0}
        result = frozenset(x * y for x in result for y in own)
    return result


def of_sum(terms: Iterable[Signs]) -> Signs:
    result = ZERO
    for signs in terms:
        if any(x * y < 0 for x in result for y in signs):
            return ANY
        result = frozenset(x or y for x in result for y in signs)
    return result
