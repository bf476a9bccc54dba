"""Sparse rational vectors, as dictionaries that hold no zeros."""

from __future__ import annotations

from collections.abc import Collection, Container, Iterable, Mapping, Sequence
from itertools import compress, repeat
from math import lcm
from typing import TypeVar

from flint import fmpq, fmpz

from exactif.exact.rationals import ZERO
from exactif.lp.program import Bound, LinearProgram

Vector = dict[int, fmpq]
Entry = TypeVar("Entry")


def add_multiple(target: Vector, factor: fmpq, source: Mapping[int, fmpq]) -> None:
    """`target += factor * source`, for a factor that is not 0."""
    for key, value in source.items():
        if key not in target:
            target[key] = factor * value
        elif total := target[key] + factor * value:
            target[key] = total
        else:
            del target[key]


def dot(terms: Mapping[int, fmpq], point: Sequence[fmpq]) -> fmpq:
    total = ZERO
    for key, coefficient in terms.items():
        if value := point[key]:
            total += coefficient * value
    return total


def sparse(values: Iterable[fmpq]) -> Vector:
    return {key: value for key, value in enumerate(values) if value}


def dense(vector: Mapping[int, fmpq], length: int) -> tuple[fmpq, ...]:
    return tuple(map(vector.get, range(length), repeat(ZERO)))


def columns_of(rows: Iterable[Mapping[int, Entry]], width: int) -> list[dict[int, Entry]]:
    """The transpose of a sparse matrix."""
    columns: list[dict[int, Entry]] = [{} for _ in range(width)]
    for i, row in enumerate(rows):
        for j, entry in row.items():
            columns[j][i] = entry
    return columns


def integer_multiple(values: Iterable[fmpq]) -> tuple[list[fmpz], fmpz]:
    """The numerators over the least common denominator, and that denominator."""
    values = list(values)
    denominator = fmpz(1)
    divisors = list(map(fmpq.denom, values))
    if divisors.count(denominator) == len(divisors):
        return list(map(fmpq.numer, values)), denominator
    for divisor in compress(divisors, values):
        if denominator % divisor:
            denominator = denominator.lcm(divisor)
    pairs = zip(map(fmpq.numer, values), divisors, strict=True)
    return [p and p * (denominator // q) for p, q in pairs], denominator


def whole_numbers(values: Collection[fmpq]) -> tuple[list[int], int]:
    """As `integer_multiple`, but in Python's `int`, which is faster for small numbers."""
    numerators = list(map(int, map(fmpq.numer, values)))
    divisors = list(map(int, map(fmpq.denom, values)))
    if (denominator := lcm(*divisors)) == 1:
        return numerators, 1
    return [p * (denominator // q) for p, q in zip(numerators, divisors, strict=True)], denominator


def activities(rows: Iterable[Mapping[int, fmpq]], point: Sequence[fmpq]) -> list[fmpq]:
    """Each row's value at the point. Summing over a common denominator saves a gcd per term."""
    numerators, scale = integer_multiple(point)
    scaled = [fmpq(numerator) for numerator in numerators]
    return [dot(row, scaled) / scale for row in rows]


def reduced_costs(
    program: LinearProgram, duals: Sequence[fmpq], basic: Container[int]
) -> tuple[fmpq, ...]:
    """`costs - duals·rows`. The `basic` columns are not computed, since theirs is 0."""
    numerators, scale = integer_multiple(duals)
    reduced = [ZERO if j in basic else cost * scale for j, cost in enumerate(program.costs)]
    for dual, row in zip(map(fmpq, numerators), program.rows, strict=True):
        if dual:
            for j, coefficient in row.items():
                if j not in basic:
                    reduced[j] -= dual * coefficient
    return tuple([value and value / scale for value in reduced])


def content(values: Iterable[fmpq]) -> fmpq:
    """The greatest rational of which every value is a whole multiple."""
    divisor = ZERO
    for value in values:
        divisor = divisor.gcd(value)
    return divisor


def estimate(value: fmpq) -> float:
    """The value as a float, infinite if it is too large. For heuristics, never for a verdict."""
    try:
        return float(value)
    except OverflowError:
        return float("inf") if value > 0 else float("-inf")


def all_bounds(program: LinearProgram) -> tuple[list[Bound], list[Bound]]:
    """The lower and the upper bounds: of the columns, and then of the rows."""
    return [*program.lower, *program.row_lower], [*program.upper, *program.row_upper]
