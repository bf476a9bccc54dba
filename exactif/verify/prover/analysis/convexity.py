"""Inequalities by convexity: weighted means, and concave functions, least at an end."""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

from exactif.verify.prover.analysis import laws, ranges
from exactif.verify.prover.analysis.calculus import derivative
from exactif.verify.prover.analysis.goals import Goal, Prove
from exactif.verify.prover.analysis.monotonicity import end_of
from exactif.verify.prover.analysis.region import NO_TERM, Region
from exactif.verify.prover.analysis.signs import NONNEGATIVE, NONPOSITIVE, POSITIVE
from exactif.verify.prover.analysis.terms import Term
from exactif.verify.prover.steps import Step, Tool, listed, step


def by_concavity(prove: Prove, goal: Goal) -> Step | None:
    """Finds a symbol in which the term is concave, and proves the goal at both its ends."""
    for symbol in sorted(goal.region.tower.symbols(goal.term), reverse=True):
        with suppress(*NO_TERM):
            if proof := _at_the_ends(prove, goal, symbol):
                return proof
    return None


def _at_the_ends(prove: Prove, goal: Goal, symbol: int) -> Step | None:
    region = goal.region
    bounds, x = ranges.bounds(region, symbol), region.tower.generators[symbol]
    if len({way for _, way in bounds}) < 2:
        return None
    bend = derivative(region, derivative(region, goal.term, symbol), symbol)
    if 1 in region.seen(bend):
        return None
    ends = {
        way: value
        for value, way in bounds
        if not any(ranges.obstacles(region, region, symbol, value, way))
    }
    if len(ends) < 2:
        return None
    is_inside = goal.is_strict and all(0 not in region.signs(x - end) for end in ends.values())
    for is_curved in (True, False) if is_inside else (False,):
        weaker = goal.of(goal.term, goal.is_strict and not is_curved)
        limits = [end_of(weaker, symbol, ends[way]) for way in (1, -1)]
        concave = prove(goal.deeper(region, -bend, is_curved))
        if concave and (low := prove(limits[0])) and (high := prove(limits[1])):
            text = (
                "{} Its second derivative is {}, so it is concave, and least at an end: "
                "at {} it is {}, and at {} it is {}."
            )
            terms = bend, ends[1], limits[0].term, ends[-1], limits[1].term
            words = goal.as_function_of(x), *map(goal.shown, terms)
            return step(Tool.CONVEXITY, text, *words, since=[concave if bend else None, low, high])
    return None


class _Mean(NamedTuple):
    """A product is `factor` times a geometric mean, and so at most `factor` times `arithmetic`."""

    factor: Term
    arithmetic: Term
    weights: list[Term]


def by_means(prove: Prove, goal: Goal) -> Step | None:
    """Replaces each weighted geometric mean that is subtracted by the arithmetic one."""
    region, tower = goal.region, goal.region.tower
    term, powers = goal.term, tower.of_kind(goal.term, "exp", "root")
    summands = [each / term.below for each in tower.summands(term.above, powers)]
    rest, bounds = term, []
    for summand in summands if any(tower.symbols_of_atom[x] for x in powers) else ():
        with suppress(*NO_TERM):
            if region.signs(-summand) == POSITIVE and (mean := _as_mean(region, -summand)):
                bound = mean.factor * mean.arithmetic
                rest = rest - summand - bound
                text = (
                    "{} is at most {}, by the inequality of the weighted geometric and arithmetic "
                    "means. The weights are {}: none is negative, and their sum is 1."
                )
                words = *map(goal.shown, (-summand, bound)), listed(map(goal.shown, mean.weights))
                bounds.append(step(Tool.CONVEXITY, text, *words))
    if not bounds or not (proof := prove(goal.deeper(region, rest, goal.is_strict))):
        return None
    text = "To show {}, replace each geometric mean by the arithmetic one, which leaves {}."
    left = goal.of(rest).stated if rest else "an identity"
    return step(Tool.CONVEXITY, text, goal.stated, left, since=[*bounds, proof])


def _as_mean(region: Region, product: Term) -> _Mean | None:
    tower = region.tower
    logarithm = laws.log(region, product)
    atoms = tower.of_kind(logarithm, "log")
    if set(atoms) & set(logarithm.below.atoms):
        return None
    factor, weighted = tower.one, []
    for powers, exponent in tower.collected(logarithm.above, atoms).items():
        if sum(count for _, count in powers) != 1:
            return None
        base, weight = tower.atoms[powers[0][0]].argument, exponent / logarithm.below
        if weight.rational is not None and weight.rational.q == 1:
            factor *= base ** int(weight.rational.p)
        elif tower.of_kind(base, "exp") and len(base.numerator) > 2:  # seldom close enough to help
            return None
        elif (signs := region.signs(weight)) <= NONNEGATIVE or signs <= NONPOSITIVE:
            weighted.append((weight, base) if signs <= NONNEGATIVE else (-weight, tower.one / base))
        else:
            return None
    merged: dict[Term, Term] = {}
    for weight, base in weighted:
        merged[weight] = merged.get(weight, tower.one) * base
    for parts in (weighted, list(merged.items())) if weighted else ():
        spare = tower.one - tower.total(weight for weight, _ in parts)  # the weight of a factor 1
        if region.signs(spare) <= NONNEGATIVE:
            arithmetic = tower.total(weight * base for weight, base in parts) + spare
            return _Mean(factor, arithmetic, [x for x, _ in parts] + ([spare] if spare else []))
    return None
