"""The one way to ask for a proof. `Argument` chooses among the methods, and shares out the time."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager
from functools import partial
from typing import TYPE_CHECKING, Any

import sympy

from exactif import watch
from exactif.exact.formulas import (
    FALSE,
    AnyOf,
    Formula,
    Relation,
    all_of,
    conjuncts,
    negation,
    relation,
    sides,
    to_sympy,
)
from exactif.verify.prover import algebra, boxes, norms
from exactif.verify.prover.algebra import Elimination, OnPoint
from exactif.verify.prover.identities import with_gammas_aligned
from exactif.verify.prover.steps import Open, Step, Tool, together

if TYPE_CHECKING:
    from exactif.verify.prover.analysis.cases import Cases

_Method = Callable[[Formula, Formula], Step | None]

_ROUNDS = (1.0, 4.0, 16.0, 64.0, math.inf)
"""The seconds that each method gets in turn; which one suits a formula is not known."""
_MOST_BOXES = 3_000
_ANALYTIC = (sympy.exp, sympy.log, sympy.sinh, sympy.cosh, sympy.tanh, sympy.erf)


def share_of_time(share: float, most: float | None = None) -> AbstractContextManager[None]:
    """Limit the enclosed work to a share of the time that is left, and to `most` seconds."""
    left = watch.seconds_left()
    return watch.time_limit(most if left is None else min(left * share, most or left))


class Argument:
    """Looks for proofs. Each is a tree of steps; None means that none was found, and no more.

    `on_point` hears of points that may be counterexamples. `on_doubt` is called once the likeliest
    method has not succeeded, so that the caller can look harder for one. After a failure, or a
    `TimeLimitError`, `tried` holds the kinds of argument tried, and `open` an unproved subgoal.

    >>> x = sympy.Symbol("x")
    >>> proof = Argument().prove(relation(x, ">"), relation(sympy.sin(x), "<", x))
    >>> Tool.DERIVATIVE in proof.tools()
    True
    """

    def __init__(
        self, on_point: OnPoint = lambda _: None, on_doubt: Callable[[], None] = lambda: None
    ) -> None:
        self.tried: set[Tool] = set()
        self.open: Open | None = None
        self._on_point = on_point
        self._on_doubt: Callable[[], None] | None = on_doubt

    def prove(self, given: Formula, claim: Formula) -> Step | None:
        """A proof that the claim holds wherever `given` does and each side in it is defined."""
        return self.excludes(given, negation(claim))

    def excludes(self, given: Formula, goal: Formula) -> Step | None:
        """A proof that `given` and `goal` hold together nowhere."""
        if isinstance(goal, AnyOf) and goal != FALSE:
            return self._each(given, goal.parts)
        choices = [part for part in conjuncts(goal) if isinstance(part, AnyOf) and part.parts]
        if choices and all(map(_is_inequation, choices[-1].parts)):  # one identity at a time
            rest = [part for part in conjuncts(goal) if part is not choices[-1]]
            return self._each(given, (all_of((*rest, x)) for x in choices[-1].parts))
        self.tried.add(Tool.NORMAL_FORM)
        denied = conjuncts(goal)[-1:]
        self.open = Open(partial(to_sympy, negation(*denied))) if denied else None
        if proof := algebra.by_normal_form(FALSE if given == FALSE else goal):
            return proof
        if proof := self._by_norms(given, goal):
            return proof
        return self._in_turn(self._methods(all_of((given, goal))), given, goal)

    def _each(self, given: Formula, goals: Iterable[Formula]) -> Step | None:
        """A proof that excludes each goal.

        All are tried even after one fails, since a later one may have a counterexample.
        """
        proofs, first_open = [], None
        for goal in goals:
            proofs.append(proof := self.excludes(given, goal))
            first_open = first_open or (None if proof else self.open)
        self.open = first_open
        return together(x for x in proofs if x) if all(proofs) else None

    def _methods(self, whole: Formula) -> dict[_Method, int]:
        """The methods of proof in the order to try them, each with its share of the time."""
        algebraic: list[_Method] = [self._case_by_case, self._at_once]
        if algebra.is_piecewise_linear(whole):
            algebraic.reverse()
        if any(_is_analytic(x) for side in sides(whole) for x in sympy.preorder_traversal(side)):
            return {self._by_analysis: 8, self._in_boxes: 1, **dict.fromkeys(algebraic, 1)}
        return {algebraic[0]: 1, self._by_analysis: 3, algebraic[1]: 1, self._in_boxes: 1}

    def _in_turn(self, methods: dict[_Method, int], given: Formula, goal: Formula) -> Step | None:
        """Try the methods in rounds.

        A method that runs out of time gets more in the next round. One that fails drops out.
        """
        for seconds in _ROUNDS:
            for method, share in list(methods.items()):
                try:
                    with watch.time_limit(seconds * share if len(methods) > 1 else None):
                        if proof := method(given, goal):
                            return proof
                        watch.checkpoint()  # if z3 only ran out of time, the method goes again
                    del methods[method]
                except watch.TimeLimitError:
                    watch.checkpoint()
                if on_doubt := self._on_doubt:
                    self._on_doubt = None
                    on_doubt()
        return None

    def _at_once(self, given: Formula, goal: Formula) -> Step | None:
        self.tried.add(Tool.Z3)
        return algebra.at_once(given, goal, self._on_point)

    def _case_by_case(self, given: Formula, goal: Formula) -> Step | None:
        self.tried.add(Tool.Z3)
        return algebra.case_by_case(given, goal, self._on_point)

    def _by_analysis(self, given: Formula, goal: Formula) -> Step | None:
        cases = _cases(self._on_point)
        try:
            return cases.excludes(with_gammas_aligned(given), with_gammas_aligned(goal))
        finally:
            self.tried |= cases.tried
            self.open = cases.open or self.open

    def _by_norms(self, given: Formula, goal: Formula) -> Step | None:
        denied = (conjuncts(goal) or (goal,))[-1]
        if not (facts := norms.triangles(given, denied)):
            return None
        self.tried.add(Tool.NORMS)
        lengths = dict.fromkeys(
            x for each in facts for x in (each.left, *sympy.Add.make_args(each.right))
        )
        sizes = all_of((given, *(relation(each, ">=") for each in lengths)))
        for used in (*([each] for each in facts), list(facts)):  # mostly one is enough
            cases = _cases(lambda _: None, list(lengths))
            if proof := cases.excludes(all_of((sizes, *used)), denied):
                is_same = [negation(denied)] == used
                return together([*(facts[each] for each in used), *([] if is_same else [proof])])
        return None

    def _in_boxes(self, given: Formula, goal: Formula) -> Step | None:
        self.tried.add(Tool.BALLS)
        rest = Elimination(given, goal, self._on_point)
        formula = all_of((rest.given, rest.goal))
        allowance = boxes.Allowance(_MOST_BOXES)
        return rest.completed(boxes.exclusion(formula, allowance, on_point=rest.on_point))


class ArgumentForAReader(Argument):
    """Finds fewer proofs, but none in which z3 alone vouches for a polynomial inequality."""

    def _methods(self, whole: Formula) -> dict[_Method, int]:
        return {_cases(self._on_point, is_for_a_reader=True).excludes: 1}


def _cases(on_point: OnPoint, unknowns: Sequence[Any] = (), is_for_a_reader: bool = False) -> Cases:
    from exactif.verify.prover.analysis.cases import Cases  # most statements need no analysis

    return Cases(on_point, unknowns, is_for_a_reader=is_for_a_reader)


def _is_analytic(term: Any) -> bool:
    """Whether z3 has no means to reason about the term."""
    if term.is_Pow:
        return not (term.exp.is_Rational and term.exp.q <= 2)
    return isinstance(term, _ANALYTIC)


def _is_inequation(formula: Formula) -> bool:
    return isinstance(formula, Relation) and formula.sign == "!="
