"""Stronger claims that induction may reach where the claim itself is too weak.

Weights that add up to 1 do not do so without the last of them. So a claim under Σw = 1 is restated
for weights of any total W. These are only guesses: each must be proved before it is used.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import sympy
from sympy.core.function import AppliedUndef

from exactif.exact.formulas import (
    Formula,
    Relation,
    all_of,
    conjuncts,
    negation,
    relation,
    relations,
    symbols_of,
)
from exactif.exact.work_limit import attempt
from exactif.model.model import fresh_name
from exactif.read.statements.any_size import AnySize, is_member
from exactif.verify.induction.recurrence import replaced, with_plain_members


class Guess(NamedTuple):
    claim: Formula
    total: Any = None
    """W, if the claim is about means."""
    weighted: tuple[Any, ...] = ()
    """The unknowns that stand in it as means."""
    positive: tuple[Any, ...] = ()
    """Those that must be positive if `in_shares` is to lose no point."""


def in_shares(guess: Guess, reading: AnySize) -> tuple[dict[Any, Any], Formula]:
    """A change of unknowns that makes the step a claim about two means, and its new ranges.

    The old weights come to (1 − t) T and the new one is t T. Each unknown becomes its own mean.
    """
    weights = reading.unknowns[guess.total]
    newest = with_plain_members(weights.term.xreplace({reading.index: weights.high + 1}))
    t, whole = (sympy.Symbol(fresh_name(name, set(reading.names))) for name in "tT")
    old = (1 - t) * whole
    values = {x: x**old if reading.unknowns[x].is_product else x * old for x in guess.weighted}
    ranges = (relation(x, ">") for x in (t, 1 - t, whole, *guess.positive[1:]))
    return {guess.total: old, newest: t * whole, **values}, all_of(ranges)


def guesses(reading: AnySize) -> Iterator[Guess]:
    denied = dict.fromkeys(relations(reading.truth.fails))
    wanted = [negation(x) for x in denied if {x, negation(x)}.isdisjoint(reading.conditions)]
    yield from _closed_forms(reading)
    for total in _totals(reading):
        for each in wanted:
            assert isinstance(each, Relation)
            yield from _against_a_constant(each, total, reading)
        for each in wanted:
            yield from _between_means(each, total, reading)


def _closed_forms(reading: AnySize) -> Iterator[Guess]:
    """What SymPy suggests for each sum or product whose terms are known."""
    for name, each in reading.unknowns.items():
        if not each.term.has(AppliedUndef):
            limits = (reading.index, each.low, each.high)
            whole = (sympy.Product if each.is_product else sympy.Sum)(each.term, limits)
            value = attempt(whole.doit)
            if value is not None and not value.atoms(sympy.Function, sympy.Sum, sympy.Product):
                yield Guess(relation(name, "=", value))


def _totals(reading: AnySize) -> Iterator[Any]:
    """The sums of weights that are assumed to be 1."""
    sums = [
        x for x, each in reading.unknowns.items() if is_member(each.term) and not each.is_product
    ]
    for fact in conjuncts(reading.given):
        if isinstance(fact, Relation) and fact.sign == "=":
            yield from (x for x in sums if fact.difference in (x - 1, 1 - x))


def _against_a_constant(claim: Relation, total: Any, reading: AnySize) -> Iterator[Guess]:
    """Σ w_j x_j <= b as Σ w_j x_j <= b W, and Π x_j^w_j <= b as Π x_j^w_j <= b^W."""
    gap = claim.difference.expand(power_exp=False, power_base=False, log=False)
    constant, rest = gap.as_independent(*reading.unknowns, as_Add=True)
    factor, part = rest.as_coeff_Mul()
    if constant == 0 or rest == 0:
        return
    if part in reading.unknowns and reading.unknowns[part].is_product:
        bound = sympy.Pow(-constant / factor, total)
        left, right = (part, bound) if factor > 0 else (bound, part)
        yield Guess(relation(left, claim.sign, right))
    elif not any(reading.unknowns[x].is_product for x in rest.free_symbols & {*reading.unknowns}):
        yield Guess(relation(rest, claim.sign, -constant * total))


def _between_means(claim: Formula, total: Any, reading: AnySize) -> Iterator[Guess]:
    """The claim with each weighted sum S as the mean S/W, and each product P as P^(1/W)."""
    weight = reading.unknowns[total].term
    means = {}
    for name in sorted(symbols_of(claim) & {*reading.unknowns} - {total}, key=str):
        each = reading.unknowns[name]
        if each.term.has(weight):
            means[name] = name ** (1 / total) if each.is_product else name / total
    if means:
        products = (name for name in means if reading.unknowns[name].is_product)
        yield Guess(replaced(claim, means), total, tuple(means), (total, *products))
