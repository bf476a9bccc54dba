"""Branch and bound: halves a box until ball arithmetic shows that a formula fails in each part."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator, Mapping
from itertools import product
from typing import Any, TypeAlias

import sympy
from flint import arb, ctx, fmpq

from exactif import watch
from exactif.exact import smt
from exactif.exact.enclosures import bounds
from exactif.exact.formulas import Formula, Relation, all_of, conjuncts, relation, symbols_of
from exactif.exact.rationals import rational, sign_of
from exactif.exact.scalars import public
from exactif.lazy import dataclass
from exactif.results.blocks import Interval, Operator
from exactif.turns import turn
from exactif.verify.prover.balls import BITS, Enclosures
from exactif.verify.prover.normal_form import CASE_TERMS
from exactif.verify.prover.steps import Step, Tool, listed, step

Box: TypeAlias = Mapping[Any, tuple[fmpq, fmpq]]
"""The closed range of each symbol."""

MOST_SYMBOLS = 4
"""With more, a search is seldom worth its time."""
_REACH = 64
"""How far the search for a counterexample goes where the assumptions set no bound."""
_EXACT_AT = (2, 4, 7, 11)
"""After how many halvings of each side a box with a point of equality is treated exactly."""
_FINEST_TO_PROVE = 24
_FINEST_TO_SEARCH = 70


@dataclass
class Allowance:
    """How many more boxes may be examined. Several searches may share one."""

    boxes: int


def exclusion(
    formula: Formula,
    allowance: Allowance,
    exactly: Callable[[Box], Step | None] | None = None,
    on_point: Callable[[dict[Any, Any]], None] | None = None,
) -> Step | None:
    """A proof that the formula holds nowhere, if its conjuncts bound every symbol.

    Where its last relation is an equality, no ball decides it, so `exactly` is asked for a proof
    in a box around such a point. `on_point` hears of points at which the formula appears to hold.
    """
    ranges = _ranges(formula)
    is_provable = all(None not in ends for ends in ranges.values())
    if not ranges or not (is_provable or on_point):
        return None
    if not is_provable or len(ranges) > MOST_SYMBOLS:
        allowance.boxes //= 8
    whole = {symbol: _clipped(*ends) for symbol, ends in ranges.items()}
    symbols, finest = list(whole), _FINEST_TO_SEARCH if on_point else _FINEST_TO_PROVE
    waiting, count, exact_parts = deque([(whole, 0)]), 0, []
    while waiting:
        watch.checkpoint()
        allowance.boxes -= 1
        if allowance.boxes < 0:
            return None
        box, halvings = waiting.popleft()
        centre = {symbol: (low + high) / 2 for symbol, (low, high) in box.items()}
        at_centre, everywhere = _truths(formula, box, centre)
        if everywhere is False:
            count += 1
            continue
        if at_centre:
            if on_point:
                on_point({x: public(at) for x, at in _simplest_near(formula, box, centre).items()})
            return None
        level, side = divmod(halvings, len(symbols))
        if exactly and not side and level in _EXACT_AT:
            is_tight = level == _EXACT_AT[-1] or _is_tight(formula, box)
            if is_tight and (proof := exactly(box)):
                exact_parts.append(step(None, "Where {}:", _spoken(box), since=[proof]))
                continue
        if level >= finest:
            return None
        (low, high), symbol = box[symbols[side]], symbols[side]
        for ends in ((low, centre[symbol]), (centre[symbol], high)):
            waiting.append(({**box, symbol: ends}, halvings + 1))
    if not is_provable:
        return None
    text = (
        "The assumptions give {}. In each of {} parts of this range, ball arithmetic shows that "
        "the claim holds or an assumption fails."
    )
    text += " The others hold a point of equality, and are treated exactly." if exact_parts else ""
    return step(Tool.BALLS, text, _spoken(whole), f"{count:,}", since=exact_parts)


@turn(unbroken=True)
def _truths(formula: Formula, box: Box, centre: Mapping[Any, fmpq]) -> tuple[bool | None, ...]:
    """The formula's truth at the centre, and in the whole box."""
    with ctx.workprec(BITS):
        point = Enclosures({symbol: arb(x) for symbol, x in centre.items()})
        balls = {symbol: arb(low).union(arb(high)) for symbol, (low, high) in box.items()}
        everywhere = Enclosures(balls, point).truth(formula)
        return everywhere is not False and point.truth(formula), everywhere


@turn(unbroken=True)
def _simplest_near(formula: Formula, box: Box, centre: Mapping[Any, fmpq]) -> Mapping[Any, fmpq]:
    """A point with small denominators at which the formula holds, as it does at the centre."""
    with ctx.workprec(BITS):
        for halvings in range(_FINEST_TO_PROVE):
            reach = {x: (high - low) / 2**halvings for x, (low, high) in box.items()}
            point = {x: simplest_between(at - reach[x], at + reach[x]) for x, at in centre.items()}
            if Enclosures({symbol: arb(x) for symbol, x in point.items()}).truth(formula):
                return point
    return centre


@turn(unbroken=True)
def _is_tight(formula: Formula, box: Box) -> bool:
    """Whether the last relation's sides may be equal, or undefined, at the box's simplest point."""
    last = conjuncts(formula)[-1]
    with ctx.workprec(BITS):
        point = Enclosures({symbol: arb(simplest_between(*ends)) for symbol, ends in box.items()})
        return point.truth(last) is None or (
            isinstance(last, Relation) and point.difference(last).is_zero()
        )


def simplest_between(low: fmpq, high: fmpq) -> fmpq:
    """The rational with the least denominator in a closed range.

    >>> simplest_between(fmpq(5, 16), fmpq(3, 8))
    1/3
    """
    if low.ceil() <= high:
        return fmpq(min(max(0, int(low.ceil())), int(high.floor())))
    whole = low.floor()
    return whole + 1 / simplest_between(1 / (high - whole), 1 / (low - whole))


def _spoken(box: Box) -> tuple[Any, ...]:
    ranges = ((x, Operator("in"), Interval(*map(public, ends))) for x, ends in box.items())
    return listed(ranges)


def _clipped(low: fmpq | None, high: fmpq | None) -> tuple[fmpq, fmpq]:
    if low is None:
        low = (fmpq(0) if high is None else min(high, fmpq(0))) - _REACH
    return low, max(low, fmpq(0)) + _REACH if high is None else max(low, high)


def _ranges(formula: Formula) -> dict[Any, list[fmpq | None]]:
    """Bounds that the conjuncts prove for each symbol, with None where they give none."""
    symbols = sorted(symbols_of(formula), key=sympy.default_sort_key)
    most: dict[tuple[Any, int], fmpq] = {}  # upper bounds on each symbol times 1 or -1
    linear = [each for part in conjuncts(formula) for each in _linear(part)]
    for _, (slopes, constant) in product(symbols, linear):
        for symbol, slope in slopes.items():
            others = {(x, sign_of(c)): abs(c) for x, c in slopes.items() if x != symbol}
            if others.keys() <= most.keys():
                bound = sum((c * most[key] for key, c in others.items()), constant) / abs(slope)
                key = symbol, -sign_of(slope)
                most[key] = min(bound, most.get(key, bound))
    inequalities = (x for x in conjuncts(formula)[:-1] if isinstance(x, Relation))
    plain = all_of(x for x in inequalities if x.difference.is_polynomial())
    for symbol, way, size in product(symbols, (1, -1), (1, _REACH)):
        if (symbol, way) not in most and smt.follows(plain, relation(way * symbol, "<=", size)):
            most[symbol, way] = fmpq(size)
    return {x: [w * most[x, w] if (x, w) in most else None for w in (-1, 1)] for x in symbols}


def _linear(part: Formula) -> Iterator[tuple[dict[Any, fmpq], fmpq]]:
    """The slopes and constant of each linear form that the relation shows to be at least 0.

    An irrational constant is rounded up.
    """
    if not isinstance(part, Relation) or part.sign == "!=" or part.difference.has(*CASE_TERMS):
        return
    for way in {"<": (-1,), ">": (1,), "=": (1, -1)}[part.sign[0]]:
        slopes, constant = dict[Any, fmpq](), sympy.S.Zero
        for term in sympy.Add.make_args(way * part.difference.doit()):
            factor, rest = term.as_coeff_Mul()
            if rest.is_Symbol:
                slopes[rest] = slopes.get(rest, 0) + rational(factor)
            else:
                constant += term
        if not constant.free_symbols and (ends := bounds(constant, 20)):
            yield slopes, rational(constant) if constant.is_Rational else ends[1]
