"""Shows that a formula holds at no point: by normal form, by cases, and with z3."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from functools import lru_cache, partial
from typing import Any, NamedTuple

import sympy

from exactif import watch
from exactif.exact import smt
from exactif.exact.formulas import (
    FALSE,
    TRUE,
    Formula,
    Relation,
    all_of,
    conjuncts,
    mapped,
    negation,
    relations,
    sides,
    solved_equation,
    to_sympy,
)
from exactif.exact.rewriting import build, rewritten, substituted
from exactif.exact.scalars import Scalar
from exactif.verify.prover.identities import with_angles_expanded, with_gammas_aligned
from exactif.verify.prover.normal_form import CASE_TERMS, cleared, size
from exactif.verify.prover.steps import Step, Tool, by_cases, listed, step

OnPoint = Callable[[dict[Any, Scalar]], None]
"""Hears of points at which a formula may hold. It checks them itself."""

_cleared = lru_cache(4096)(cleared)


class _Split(NamedTuple):
    """Two cases: `term` is `then` where `test` holds, and `otherwise` elsewhere."""

    term: Scalar
    test: Relation
    then: Scalar
    otherwise: Scalar
    agree_on_ties: bool


class Elimination:
    """Two formulas without the symbols that their equations give."""

    def __init__(self, given: Formula, goal: Formula, on_point: OnPoint) -> None:
        self._on_point = on_point
        self._solved: list[tuple[Any, Scalar]] = []
        while found := solved_equation(all_of((given, goal))):
            self._solved.append(found)
            given, goal = (substituted(each, dict([found])) for each in (given, goal))
        self.given, self.goal = given, goal

    def on_point(self, point: dict[Any, Scalar]) -> None:
        """Pass a point on, with values for the eliminated symbols."""
        values = {symbol: sympy.S(x) for symbol, x in point.items()}
        for symbol, value in reversed(self._solved):
            values |= {x: sympy.S.Zero for x in value.free_symbols if x not in values}
            values[symbol] = value.xreplace(values)
        self._on_point(values)

    def completed(self, proof: Step | None) -> Step | None:
        """A proof about the new formulas as one about the old."""
        if not (proof and self._solved):
            return proof
        equations = listed(to_sympy(Relation(x, "=", value)) for x, value in self._solved)
        return step(None, "Substitute {}.", equations, since=[proof])


def by_normal_form(goal: Formula) -> Step | None:
    if mapped(goal, _cleared) != FALSE:
        return None
    if goal == FALSE:
        return step(Tool.NORMAL_FORM, "Like terms cancel.")
    is_identity = all(each.sign == "!=" for each in relations(conjuncts(goal)[-1]))
    outcome = "all terms cancel." if is_identity else "the sides differ by a constant."
    return step(Tool.NORMAL_FORM, "{}: over a common denominator, {}", _denied(goal), outcome)


def at_once(given: Formula, goal: Formula, on_point: OnPoint, cells: bool = False) -> Step | None:
    """A proof that z3 finds for the formulas as they stand. For `cells`, see `smt.ask`."""
    reply = smt.ask(all_of((given, goal)), math.inf, cells=cells)
    if reply.point is not None:
        on_point(reply.point)
    elif not reply.impossible and (watch.seconds_left() or 0) < 0.05:
        raise watch.TimeLimitError
    text = "{}: z3 shows that no real point meets the assumptions and breaks this."
    return step(Tool.Z3, text, _denied(goal)) if reply.impossible else None


def case_by_case(given: Formula, goal: Formula, on_point: OnPoint) -> Step | None:
    """A proof that excludes the goal in each case of each min, max, abs and piecewise term."""
    lawful = [with_angles_expanded(with_gammas_aligned(each)) for each in (given, goal)]
    rest = Elimination(lawful[0], lawful[1], on_point)
    proof = rest.completed(_in_cases(rest.given, rest.goal, TRUE, rest.on_point))
    if proof and lawful != [given, goal]:
        words = "Use the addition formulas of sine and cosine, and Gamma(x + 1) = x Gamma(x)."
        return step(Tool.LAWS, words, since=[proof])
    return proof


def _in_cases(given: Formula, goal: Formula, guards: Formula, on_point: OnPoint) -> Step | None:
    watch.checkpoint()
    if given == FALSE:
        return step(Tool.NORMAL_FORM, "The assumptions leave no such point.")
    if proof := by_normal_form(goal):
        return proof
    split = _next_split(goal) or _next_split(given)
    if split is None:
        known = all_of((mapped(given, _cleared), guards))
        return at_once(known, mapped(goal, _cleared), on_point, cells=True)
    proofs = []
    for guard, value in _branches(split, all_of((_simple_part(all_of((given, goal))), guards))):
        there = [substituted(each, {split.term: value}) for each in (given, goal)]
        if (found := solved_equation(guard)) and found[1].is_polynomial():
            there = [substituted(each, dict([found])) for each in there]
        if not (proof := _in_cases(there[0], there[1], all_of((guards, guard)), on_point)):
            return None
        if guard == TRUE:
            return step(Tool.CASES, "Here {} is {}.", split.term, value, since=[proof])
        proofs.append((partial(to_sympy, guard), proof))
    return by_cases(proofs)


def _denied(goal: Formula) -> Callable[[], Any]:
    """A word of a step: what is shown when the goal is excluded."""

    def words() -> Any:
        *premises, last = conjuncts(goal) or (TRUE,)
        if not isinstance(last, Relation):
            return "The claim"
        proviso = (" if ", listed(map(to_sympy, premises))) if premises else ()
        return to_sympy(negation(last)), proviso

    return words


def settled(value: Scalar, given: Formula) -> Scalar:
    """The expression without the cases that `given` rules out."""
    known = _simple_part(given)

    def settle(term: Any) -> Any:
        while isinstance(term, CASE_TERMS):
            branches = list(_branches(_split_of(term), known))
            if len(branches) != 1:
                break
            term = branches[0][1]
        return term

    return rewritten(value, settle)


def _branches(split: _Split, known: Formula) -> Iterator[tuple[Formula, Scalar]]:
    """The cases that may occur. Their two guards are opposites, so no point is lost."""
    test = _cleared(split.test)
    opposite = negation(test)
    reverse = opposite
    if split.agree_on_ties and isinstance(test, Relation):
        reverse = Relation(test.left, "<=", test.right)
    if test != FALSE and smt.follows(known, test):
        yield TRUE, split.then
    elif smt.follows(known, reverse):
        yield TRUE, split.otherwise
    else:
        yield test, split.then
        yield opposite, split.otherwise


def _next_split(formula: Formula) -> _Split | None:
    terms = {term for side in sides(formula) for term in side.atoms(*CASE_TERMS)}
    splits = map(_split_of, sorted(terms, key=sympy.default_sort_key))
    return next((each for each in splits if not each.test.difference.has(*CASE_TERMS)), None)


@lru_cache(4096)
def _split_of(term: Scalar) -> _Split:
    zero = sympy.S.Zero
    if term.func is sympy.Abs:
        return _Split(term, Relation(term.args[0], ">=", zero), term.args[0], -term.args[0], True)
    if term.is_Piecewise:
        test = min(term.args[0].cond.atoms(sympy.Rel), key=sympy.default_sort_key)
        then, otherwise = (term.xreplace({test: truth}) for truth in (sympy.true, sympy.false))
        sign = test.rel_op.replace("==", "=")
        return _Split(term, Relation(test.lhs, sign, test.rhs), then, otherwise, False)
    x, y, *rest = term.args
    test = Relation(x, ">=", y) if term.func is sympy.Max else Relation(y, ">=", x)
    return _Split(term, test, build(term.func, x, *rest), build(term.func, y, *rest), True)


def _simple_part(formula: Formula) -> Formula:
    """The conjuncts that are cheap to reason from."""
    return all_of(
        part
        for part in conjuncts(formula)
        if all(_is_short(each.difference) for each in relations(part))
    )


@lru_cache(4096)
def _is_short(value: Scalar) -> bool:
    return not value.has(*CASE_TERMS) and size(value) < 25


def is_piecewise_linear(formula: Formula) -> bool:
    """Whether it has min, max, abs or piecewise terms, and is linear in each of their cases."""

    def linear(part: Any) -> bool:
        if part.is_Mul and sum(bool(x.free_symbols) for x in part.args) > 1:
            return False
        return not part.is_Pow and all(map(linear, part.args))

    return all(map(linear, sides(formula))) and any(x.has(*CASE_TERMS) for x in sides(formula))
