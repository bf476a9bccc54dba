"""From values to an order with exact ties; for symbols, to the conditions for each outcome."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cmp_to_key
from itertools import combinations, groupby
from typing import Any, NamedTuple, TypeAlias

import sympy
from flint import fmpq

from exactif import watch
from exactif.errors import UndecidedError
from exactif.exact.assumptions import Assumptions
from exactif.exact.choices import built
from exactif.exact.constants import known_sign
from exactif.exact.polynomials import RationalForm
from exactif.exact.scalars import Scalar, public, symbol_names
from exactif.indices.signs import is_positive
from exactif.results.origin import DIGITS

Order: TypeAlias = tuple[tuple[int, ...], ...]
"""Positions from 0, the lowest first, with ties together."""
Key: TypeAlias = Sequence[Scalar]

_SCALE = 2**20


class Outcomes(NamedTuple):
    """The SymPy conditions under which one number ranks below, with and above another."""

    below: Any
    tied: Any
    above: Any

    @property
    def sign(self) -> int | None:
        return self.index(sympy.true) - 1 if sympy.true in self else None


def has_symbols(columns: Sequence[Sequence[Scalar]]) -> bool:
    return not _are_rational(columns) and any(symbol_names(x) for each in columns for x in each)


def order_of_constants(columns: Sequence[Sequence[Scalar]]) -> Order:
    """The order of the rows by their first column, with ties broken by the next.

    >>> order_of_constants([[fmpq(3, 2), sympy.sqrt(2), fmpq(3, 2)]])
    ((1,), (0, 2))
    """
    if _are_rational(columns):
        return _rational_order(columns)
    keys = list(zip(*columns, strict=True))
    return order_by(len(keys), lambda i, j: _compare_constants(keys[i], keys[j]))


def order_by(count: int, sign: Callable[[int, int], int]) -> Order:
    groups: list[list[int]] = []
    for position in sorted(range(count), key=cmp_to_key(sign)):
        if groups and sign(groups[-1][0], position) == 0:
            groups[-1].append(position)
        else:
            groups.append([position])
    return tuple(map(tuple, groups))


def _are_rational(columns: Sequence[Sequence[Scalar]]) -> bool:
    return all(set(map(type, column)) <= {fmpq} for column in columns)


def _rational_order(columns: Sequence[Sequence[fmpq]]) -> Order:
    """Integers sort faster than rationals, so only values that round alike are compared exactly."""
    steps = [int((value * _SCALE).floor()) for value in columns[0]]
    near: dict[int, list[int]] = {}
    for position, step in enumerate(steps):
        near.setdefault(step, []).append(position)
    order: list[tuple[int, ...]] = []
    for step in sorted(near):
        positions = near[step]
        if len(positions) == 1:
            order.append(tuple(positions))
        else:
            order += _exactly(positions, columns)
    return tuple(order)


def _exactly(positions: list[int], columns: Sequence[Sequence[fmpq]]) -> list[tuple[int, ...]]:
    if not columns or len(positions) == 1:
        return [tuple(positions)]
    value = columns[0].__getitem__
    positions.sort(key=value)
    if value(positions[0]) == value(positions[-1]):
        return _exactly(positions, columns[1:])
    return [x for _, run in groupby(positions, value) for x in _exactly(list(run), columns[1:])]


def _compare_constants(first: Key, second: Key) -> int:
    watch.checkpoint()
    for x, y in zip(map(public, first), map(public, second), strict=True):
        if x.is_Float or y.is_Float:
            gap = (x - y).evalf(2 * DIGITS)
            sign = 0 if abs(gap) * 10**DIGITS <= max(abs(x), abs(y)) else int(sympy.sign(gap))
        else:
            sign = known_sign(x - y)
        if sign:
            return sign
    return 0


def pairwise_outcomes(
    columns: Sequence[Sequence[Scalar]], given: Assumptions
) -> dict[tuple[int, int], Outcomes]:
    keys = list(zip(*columns, strict=True))
    return {
        (i, j): _outcomes(keys[i], keys[j], given) for i, j in combinations(range(len(keys)), 2)
    }


def settled_order(count: int, outcomes: dict[tuple[int, int], Outcomes]) -> Order | None:
    """The order, if every comparison has one outcome."""
    signs = {pair: each.sign for pair, each in outcomes.items() if each.sign is not None}
    if len(signs) < len(outcomes):
        return None
    return order_by(count, lambda i, j: signs[i, j] if i < j else -signs[j, i])


def _outcomes(first: Key, second: Key, given: Assumptions) -> Outcomes:
    watch.checkpoint()
    if not any(map(symbol_names, (*first, *second))):
        sign = _compare_constants(first, second)
        return Outcomes(*(sympy.S(sign == each) for each in (-1, 0, 1)))
    if any(public(x).is_Float for x in (*first, *second)):
        raise UndecidedError("a numerical value cannot be compared with a symbolic one")
    below, tied, above = sympy.false, sympy.true, sympy.false
    for x, y in zip(first, second, strict=True):
        left, right = _sides(public(x) - public(y), given)
        known = given | Assumptions((tied,))
        less, equal, more = (
            _decided(built(relation, left, right), known)
            for relation in (sympy.Lt, sympy.Eq, sympy.Gt)
        )
        below, tied, above = below | (tied & less), tied & equal, above | (tied & more)
        if tied is sympy.false:
            break
    return Outcomes(*(_decided(each, given) for each in (below, tied, above)))


def _decided(condition: Any, given: Assumptions) -> Any:
    if given.implies(~condition):
        return sympy.false
    return sympy.true if given.implies(condition) else condition


def _sides(gap: Any, given: Assumptions) -> tuple[Any, Any]:
    """Two sums of positive terms whose difference has the sign of the gap."""
    form = RationalForm.of(gap)
    above, below = form.expression(form.above), form.expression(form.below)
    sign = next((s for s in (1, -1) if is_positive(s * below, given)), None)
    if sign is None:
        return above / below, sympy.S.Zero
    terms = sympy.Add.make_args((sign * above).as_content_primitive()[1])
    falling, rising = sympy.sift(terms, lambda term: term.could_extract_minus_sign(), binary=True)
    return sympy.Add(*rising), -sympy.Add(*falling)
