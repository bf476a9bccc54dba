"""Inequalities by the sign of a derivative: what falls and then rises is least between."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from flint import fmpq

from exactif.verify.prover.analysis import laws, ranges
from exactif.verify.prover.analysis.calculus import Limit, Substitution, derivative
from exactif.verify.prover.analysis.display import claim
from exactif.verify.prover.analysis.goals import Goal, Prove
from exactif.verify.prover.analysis.region import NO_TERM, Region
from exactif.verify.prover.analysis.signs import POSITIVE
from exactif.verify.prover.analysis.terms import Term, Tower
from exactif.verify.prover.boxes import simplest_between
from exactif.verify.prover.steps import Step, Tool, step, together

_USUAL_TURNS = (fmpq(0), fmpq(1), fmpq(1, 2))


def by_derivative(prove: Prove, goal: Goal) -> Step | None:
    """Finds a symbol, and a value that it can move to without the term ever rising."""
    region, tower = goal.region, goal.region.tower
    slopes = {}
    for symbol in sorted(tower.symbols(goal.term), reverse=True):
        with suppress(*NO_TERM):
            slopes[symbol] = derivative(region, goal.term, symbol)
    for symbol, slope in sorted(slopes.items(), key=lambda each: _difficulty(tower, each[1])):
        with suppress(*NO_TERM):
            for value in dict.fromkeys(_turning_points(region, slope, symbol)):
                gap = tower.generators[symbol] - value
                if all(each.sign(gap) * each.sign(slope) >= 0 for each in region.samples):
                    may_widen = len(region.seen(slope)) != 1
                    with suppress(*NO_TERM):
                        if proof := _least_at(prove, goal, symbol, value, slope, may_widen):
                            return proof
    return None


def _difficulty(tower: Tower, slope: Term) -> int:
    """How many functions stand in the factor that has most of them, if it is more than one atom."""
    factors = (x for x, count in tower.factors(slope)[1] if count > 0 and len(x.numerator) > 1)
    return max((len(x.atoms) - len(tower.of_kind(x, "symbol")) for x in factors), default=0)


def _least_at(
    prove: Prove, goal: Goal, symbol: int, value: Term, slope: Term, may_widen: bool = False
) -> Step | None:
    """A proof that the term is least as the symbol nears the value, and meets the goal there."""
    region, tower = goal.region, goal.region.tower
    x = tower.generators[symbol]
    sides = [(way, region.assuming((x - value).scaled(way), POSITIVE)) for way in (1, -1)]
    occupied = [(way, side) for way, side in sides if side and not side.is_empty()]
    blocking = {
        x for way, side in occupied for x in ranges.obstacles(region, side, symbol, value, way)
    }
    if blocking and may_widen:  # the goal may hold without them, as if m + n <= 1 were not assumed
        kept = [(x, signs) for x, signs in region.conditions.items() if not {x, -x} & blocking]
        if not (wider := region.rebuilt(kept, {})) or wider.values:
            return None
        goal = goal._replace(region=wider, term=wider.here(goal.term))
        slope = derivative(wider, goal.term, symbol)
        return _least_at(prove, goal, symbol, wider.here(value), slope)
    if blocking or not occupied:
        return None
    is_apart = goal.is_strict and 0 not in region.signs(x - value)
    for is_steep in (True, False) if is_apart else (False,):
        end = end_of(goal.of(goal.term, goal.is_strict and not is_steep), symbol, value)
        if -1 in end.region.seen(end.term):
            return None
        slopes = []
        for way, side in occupied:
            gap = (x - value).scaled(way)
            if not (proof := _rising(prove, goal.deeper(side, slope.scaled(way), is_steep), gap)):
                break
            rising, falling = ("rises", "falls")[::way]
            trend = rising if is_steep else f"never {falling}"
            where = claim(tower, gap, POSITIVE)
            slopes.append(step(None, "It {} where {}.", trend, where, since=[proof]))
        else:
            if not (least := prove(end)):
                continue
            text = "{} Its derivative is {}, so it is least as {} nears {}, where it is {}."
            words = goal.as_function_of(x), *map(goal.shown, (slope, x, value, end.term))
            return step(Tool.DERIVATIVE, text, *words, since=[*slopes, least])
    return None


def _rising(prove: Prove, slope: Goal, gap: Term) -> Step | None:
    """A proof of the goal for a slope, on the side of a point where the `gap` to it is positive.

    For a strict goal it is enough that the slope is positive near the point, and never negative.
    """
    if (proof := prove(slope)) or not slope.is_strict:
        return proof
    near = slope.region.assuming(slope.region.tower.one - gap, POSITIVE)
    if near is None or near is slope.region or not (weak := prove(slope.of(slope.term, False))):
        return None
    strict = prove(slope._replace(region=near))
    within = claim(near.tower, near.tower.one - gap, POSITIVE)
    return strict and together([weak, step(None, "It is steep where {}.", within, since=[strict])])


def end_of(goal: Goal, symbol: int, value: Term) -> Goal:
    """The goal for the limit of its term as the symbol nears the value."""
    rest = ranges.at(goal.region, symbol, value)
    if rest is None:
        raise laws.UndefinedError
    return goal._replace(region=rest, term=Limit(rest, {**rest.values, symbol: value})(goal.term))


def _turning_points(region: Region, slope: Term, symbol: int) -> Iterator[Term]:
    """Values, free of the symbol, at which a function with this derivative may be least."""
    tower = region.tower
    ends = [value for value, _ in ranges.bounds(region, symbol)]
    yield from sorted(ends, key=lambda value: value.rational is not None)
    if len(region.seen(slope)) == 1 and ends:
        return
    for factor, _ in tower.factors(region.simplest(slope))[1]:
        with suppress(*NO_TERM):
            if (zero := _solved(region, factor, tower.zero, symbol)) is not None:
                yield zero
    numbers = sorted(value.rational for value in ends if value.rational is not None)
    inner = [simplest_between(numbers[0], numbers[-1])] if len(set(numbers)) > 1 else []
    others = [tower.generators[each] for each in sorted(tower.symbols(slope) - {symbol})]
    for guess in (*map(tower.number, (*_USUAL_TURNS, *inner)), *others):
        with suppress(*NO_TERM):
            if not Substitution(region, {symbol: guess})(slope):
                yield guess


def _solved(region: Region, term: Term, value: Term, symbol: int) -> Term | None:
    """A guess at where the term has the value, if the symbol stands in just one of its atoms."""
    tower = region.tower
    polynomial = (term - value).above
    holding = [x for x in polynomial.atoms if symbol in tower.symbols_of_atom[x]]
    if len(holding) != 1:
        return None
    groups = tower.collected(polynomial, holding)
    rest = groups.pop((), tower.zero)
    if len(groups) != 1:
        return None
    ((((_, count),), slope),) = groups.items()
    zero = laws.quotient(region, -rest, slope)
    zero = zero if count == 1 else laws.power(region, zero, tower.number(fmpq(1, count)))
    kind, argument, degree = tower.atoms[holding[0]]
    match kind:
        case "symbol":
            return zero
        case "log":
            return _solved(region, argument, laws.exp(region, zero), symbol)
        case "exp":
            return _solved(region, argument, laws.log(region, zero), symbol)
        case "root":
            return _solved(region, argument, zero**degree, symbol)
    return None
