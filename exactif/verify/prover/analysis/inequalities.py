"""The search for a proof that a term is positive, or never negative, in a region."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

import sympy

from exactif import watch
from exactif.exact.formulas import Relation, all_of
from exactif.exact.rationals import sign_of
from exactif.verify.prover import boxes
from exactif.verify.prover.analysis import convexity, monotonicity, ranges, squares
from exactif.verify.prover.analysis.display import claim, unevaluated
from exactif.verify.prover.analysis.goals import Goal
from exactif.verify.prover.analysis.region import NO_TERM, QUICK, Region
from exactif.verify.prover.analysis.signs import (
    ANY,
    NEGATIVE,
    NONNEGATIVE,
    NONPOSITIVE,
    POSITIVE,
    RELATION_OF,
    above_zero,
)
from exactif.verify.prover.analysis.terms import Term
from exactif.verify.prover.steps import Step, Tool, listed, step, together, worded

_ROUNDS = ((0, False), (1, False), (2, False), (2, True), (3, True), (6, True))
"""The depth of each round of the search, and whether it may use boxes."""
_MOST_GOALS = 400
_MOST_BOXES = 4_000
_RULES = (
    (Tool.CONVEXITY, convexity.by_means),
    (Tool.SQUARES, squares.by_squaring),
    (Tool.SQUARES, squares.by_discriminant),
    (Tool.DERIVATIVE, monotonicity.by_derivative),
    (Tool.CONVEXITY, convexity.by_concavity),
)


class Inequalities:
    """One search. Its work is counted, not timed, so a slow machine finds the same proofs."""

    def __init__(self) -> None:
        self.tried: set[Tool] = {Tool.SIGNS, Tool.COMPOSITION, Tool.Z3}
        self._goals_left = _MOST_GOALS
        self._allowance = boxes.Allowance(_MOST_BOXES)
        self._proved: dict[Any, Step] = {}
        self._failed: dict[Any, int] = {}
        self._uses_boxes = False

    def search(self, region: Region, term: Term, is_strict: bool) -> Step | None:
        """Short proofs are looked for first, and those that a person can check before boxes."""
        for depth, self._uses_boxes in _ROUNDS:
            if depth == 2:  # it is tried twice, so failures at that depth are forgotten
                self._failed = dict.fromkeys(self._failed, 0)
            if proof := self.prove(Goal(region, term, is_strict, depth)):
                return proof
        return None

    def prove(self, goal: Goal) -> Step | None:
        key = (frozenset(goal.region.conditions.items()), goal.term, goal.is_strict)
        if key not in self._proved and self._failed.get(key, -1) < goal.depth:
            watch.checkpoint()
            is_new, self._failed[key] = key not in self._failed, goal.depth
            if -1 in goal.region.seen(goal.term) or self._goals_left <= 0:
                return None
            self._goals_left -= 1
            with suppress(*NO_TERM):
                if proof := (is_new and _directly(goal)) or self._by_rules(goal):
                    self._proved[key] = proof
        return self._proved.get(key)

    def _by_rules(self, goal: Goal) -> Step | None:
        if goal.depth <= 0:
            return None
        tower = goal.region.tower
        if wider := ranges.about(goal.region, tower.symbols(goal.term)):
            with suppress(*NO_TERM):
                goal = goal._replace(region=wider, term=wider.here(goal.term))
        forms = dict(_forms(goal))
        for tool, rule in _RULES:
            self.tried.add(tool)
            for term, why in forms.items():
                with suppress(*NO_TERM):
                    if proof := rule(self.prove, goal.of(term)):
                        if term == goal.term:
                            return proof
                        text = "To show {}, it is enough that {}."
                        words = goal.stated, goal.of(term).stated
                        return step(None, text, *words, since=[why, proof])
        return self._in_boxes(goal) if self._uses_boxes else None

    def _in_boxes(self, goal: Goal) -> Step | None:
        region, tower = goal.region, goal.region.tower
        symbols = tower.symbols(goal.term)
        if not 0 < len(symbols) <= boxes.MOST_SYMBOLS:
            return None
        conditions = [x for x in region.conditions.items() if tower.symbols(x[0]) <= symbols]
        conditions.append((goal.term, ANY - above_zero(goal.is_strict)))
        zero = sympy.S.Zero
        doubt = all_of(Relation(unevaluated(tower, x), RELATION_OF[s], zero) for x, s in conditions)
        named = {unevaluated(tower, x): x for x in (tower.generators[each] for each in symbols)}

        def exactly(box: Mapping[Any, tuple[Any, Any]]) -> Step | None:
            inside: Region | None = region
            for symbol, (low, high) in box.items():
                for gap in (named[symbol] - tower.number(low), tower.number(high) - named[symbol]):
                    inside = inside and inside.assuming(inside.here(gap), NONNEGATIVE)
            if inside is None:
                return step(None, "The assumptions leave no point.")
            there = goal._replace(region=inside, term=inside.here(goal.term))
            return _directly(there) or monotonicity.by_derivative(self.prove, there)

        self.tried.add(Tool.BALLS)
        proof = boxes.exclusion(doubt, self._allowance, exactly)
        text = "To show {}, divide its range. {}"
        return proof and step(Tool.BALLS, text, goal.stated, proof.words, since=proof.parts)


def _directly(goal: Goal) -> Step | None:
    """A proof by the signs of the factors, or by z3."""
    region, wanted = goal.region, above_zero(goal.is_strict)
    tower, found = region.tower, region.find(goal.term)
    if found.signs <= wanted:
        factors = [x for x, _ in tower.factors(goal.term)[1] if not tower.is_positive_atom(x)]
        if goal.term.rational is not None or (len(factors) == 1 and found.why):
            return found.why or together(())
        if len(factors) < 2:
            return step(None, "{}, by the assumptions.", goal.stated)
        signs = listed(claim(tower, x, region.signs(x)) for x in factors if region.signs(x) != ANY)
        words = goal.stated, (": ", signs) if signs else ""
        return step(Tool.SIGNS, "{}, by the signs of its factors{}.", *words, since=[found.why])
    for term in dict.fromkeys((_essential(goal), goal.term)):
        if proof := region.excludes({term: ANY - wanted}, 4 * QUICK):
            enough = worded(" follows from {}, which holds", goal.of(term).stated)
            link = "," if term == goal.term else enough
            return step(Tool.Z3, "{}{} {}.", goal.stated, link, proof.words, since=[found.why])
    return None


def _essential(goal: Goal) -> Term:
    """A simpler term for which the goal is enough: without the factors whose sign is known."""
    region, tower = goal.region, goal.region.tower
    constant, factors = tower.factors(region.simplest(goal.term))
    result = tower.number(sign_of(constant))
    for factor, count in factors:
        signs = NONNEGATIVE if count % 2 == 0 else region.signs(factor)
        if goal.is_strict or not (signs <= NONNEGATIVE or signs <= NONPOSITIVE):
            result *= factor**count
        elif not signs <= NONNEGATIVE:
            result = -result
    return result


def _forms(goal: Goal) -> Iterator[tuple[Term, Step | None]]:
    """Terms for which the goal is enough, and why. Each has other derivatives."""
    region, tower = goal.region, goal.region.tower
    essential, why = _essential(goal), region.find(goal.term).why
    if not tower.is_algebraic(goal.term):
        yield goal.term, None
    yield essential, why
    yield goal.term, None
    whole = goal.term * goal.term.below if region.signs(goal.term.below) == POSITIVE else None
    for term in dict.fromkeys(x for x in (whole, essential) if x):
        # Dividing by the coefficient of a logarithm lets a derivative remove it.
        for kinds in (("exp", "root"), ("log", "atan", "asin")):
            groups = tower.collected(term, tower.of_kind(term, *kinds))
            for powers, coefficient in groups.items() if 1 < len(groups) <= 4 else ():
                signs, monomial = region.signs(coefficient), tower.monomial(powers)
                if kinds[0] == "log":
                    if powers and len(groups) == 2 and signs in (POSITIVE, NEGATIVE):
                        yield term / coefficient.scaled(min(signs)), why
                elif signs != NEGATIVE:
                    yield tower.reduced(term / monomial), why
                    if signs == POSITIVE:
                        yield tower.reduced(term / (monomial * coefficient)), why
