"""Shows that formulas hold together nowhere, dividing the region where the normal form needs it."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable
from contextlib import suppress
from fractions import Fraction
from functools import partial
from typing import Any

import sympy

from exactif import watch
from exactif.exact.formulas import (
    TRUE,
    AllOf,
    AnyOf,
    Formula,
    Relation,
    all_of,
    conjuncts,
    negation,
    sides,
    symbols_of,
    to_sympy,
)
from exactif.exact.functions import facts_about
from exactif.results.blocks import Operator
from exactif.verify.prover.analysis.branches import Branch
from exactif.verify.prover.analysis.display import claim, expression, shown
from exactif.verify.prover.analysis.inequalities import Inequalities
from exactif.verify.prover.analysis.laws import CasesError, UndefinedError
from exactif.verify.prover.analysis.region import NO_TERM, QUICK, Region
from exactif.verify.prover.analysis.signs import (
    ANY,
    NEGATIVE,
    NONZERO,
    OF_RELATION,
    POSITIVE,
    ZERO,
    Signs,
)
from exactif.verify.prover.analysis.terms import Term, TooLargeError, Tower
from exactif.verify.prover.steps import Open, Step, Tool, by_cases, claimed, listed, step, together

_MOST_CASES = 1_500
_DEEPEST_CASE = 60
_MOST_TARGETS = 3
_NO_POINT = step(None, "The assumptions leave no such point.")


class Cases:
    """Proves by dividing into cases.

    `on_point` hears of points at which the formulas appear to hold.

    The expressions in `unknowns` are not looked into, but treated as symbols.
    """

    def __init__(
        self,
        on_point: Callable[[dict[Any, Any]], None],
        unknowns: Collection[Any] = (),
        is_for_a_reader: bool = False,
    ) -> None:
        self.open: Open | None = None
        """The subgoal that was being worked on when the proof failed or was stopped."""
        self.tried: set[Tool] = {Tool.LAWS}
        self._on_point, self._unknowns = on_point, unknowns
        self._is_for_a_reader = is_for_a_reader
        self._cases_left = _MOST_CASES

    def excludes(self, given: Formula, goal: Formula) -> Step | None:
        """A proof that the two hold together nowhere."""
        whole = all_of((given, goal))
        gammas = {x for side in sides(whole) for x in side.atoms(sympy.gamma, sympy.CRootOf)}
        facts = [
            x for each in sorted(gammas, key=sympy.default_sort_key) for x in facts_about(each)
        ]
        parts = [*conjuncts(all_of((given, *facts))), *conjuncts(goal)]
        # The denied claim comes last. In an implication the hard part may be the premise.
        hard = [x for x in reversed(parts[:-1]) if x in conjuncts(goal) and _is_hard(x)]
        hard = [x for x in hard if _is_equation(x) or not _is_hard(parts[-1])]
        hard += [x for x in conjuncts(given) if _is_hard(x) and (goal == TRUE or _is_equation(x))]
        first_open = None
        targets = list(dict.fromkeys(parts[-1:] + hard))[:_MOST_TARGETS]
        for target in sorted(targets, key=_count_of_cases):
            symbols = sorted(symbols_of(whole), key=sympy.default_sort_key)
            tower = Tower(len(symbols), self._is_for_a_reader)
            for symbol in symbols:
                tower.symbol(symbol)
            rest = sorted((x for x in parts if x != target), key=_is_hard)
            branch = Branch(Region(tower, {}, {}), tuple(rest), target, self._unknowns)
            with suppress(TooLargeError):
                if proof := self._aimed(branch):
                    return proof
            first_open = first_open or self.open
        self.open = first_open
        return None

    def _aimed(self, branch: Branch) -> Step | None:
        """A proof as by `_closed`, for a new target, which the proof then names."""
        proof = self._closed(branch)
        if proof and proof is not _NO_POINT and isinstance(branch.target, Relation):
            return claimed(to_sympy(negation(branch.target)), proof)
        return proof

    def _closed(self, branch: Branch, thorough: bool = False) -> Step | None:
        """A proof that no point of the branch meets its target."""
        watch.checkpoint()
        self._cases_left -= 1
        if self._cases_left < 0 or len(branch.path) > _DEEPEST_CASE:
            return None
        if (absorbed := branch.absorbed(thorough)) is None:
            return _NO_POINT
        proof = self._read(absorbed, thorough)
        region, tower = absorbed.region, absorbed.region.tower
        if not proof or branch.path or not (solved := region.values.keys() - branch.region.values):
            return proof
        equations = listed(
            (shown(tower, tower.generators[x]), Operator("="), shown(tower, region.values[x]))
            for x in sorted(solved)
        )
        return step(None, "The assumptions give {}.", equations, since=[proof])

    def _read(self, branch: Branch, thorough: bool) -> Step | None:
        """Read the target in the region, or divide the region where that needs it."""
        if not isinstance(target := branch.target, Relation):
            return self._in_parts(branch, target)
        try:
            term = branch.reader().difference(target)
        except UndefinedError:  # the conditions of definition will exclude the case
            return self._unblocked(branch, None, thorough)
        except CasesError as cases:
            # Whether the base of a power is positive may rest on an assumption not yet read.
            is_plain = branch.region.tower.is_algebraic
            others = [] if is_plain(cases.term) else branch.cases_for(cases.term)
            return self._divided(branch, min([*others, cases], key=lambda x: not is_plain(x.term)))
        wanted = ANY - OF_RELATION[target.sign]
        stated, normal = to_sympy(negation(target)), claim(branch.region.tower, term, wanted)
        self.open = Open(normal if term.atoms else stated, branch.path)
        if not branch.region.signs(term) <= wanted:
            if branch.cases_for(term) or branch.choices_for(term):
                return self._unblocked(branch, term, thorough)
            if helpful := _helpful_cases(branch.region, term):
                return self._divided(branch, helpful)
        return self._settled(branch, target, term, wanted)

    def _divided(self, branch: Branch, cases: CasesError) -> Step | None:
        proof = self._in_each(
            (claim(part.tower, cases.term, signs), branch._replace(region=part))
            for signs in cases.cases
            if (part := branch.region.assuming(cases.term, signs)) and not part.is_empty()
        )
        self.tried |= {Tool.CASES} if proof else set()
        return proof

    def _in_each(self, cases: Iterable[tuple[Any, Branch]]) -> Step | None:
        """A proof for each branch, which comes with its condition as a word."""
        proofs = []
        for condition, branch in cases:
            if not (proof := self._closed(branch._replace(path=(*branch.path, condition)))):
                return None
            proofs += [] if proof is _NO_POINT else [(condition, proof)]
        return by_cases(proofs) if proofs else _NO_POINT

    def _in_parts(self, branch: Branch, formula: Formula) -> Step | None:
        """Prove a target that is not one relation, part by part."""
        if formula == TRUE:
            return _NO_POINT if branch.region.is_empty() else None
        if isinstance(formula, AllOf):
            *rest, last = formula.parts
            return self._aimed(branch._replace(waiting=(*branch.waiting, *rest), target=last))
        assert isinstance(formula, AnyOf)
        proofs = []
        for part in formula.parts:
            if not (proof := self._aimed(branch._replace(target=part))):
                return None
            proofs.append(proof)
        return together(proofs)

    def _unblocked(self, branch: Branch, term: Term | None, thorough: bool) -> Step | None:
        """A proof by the cases of an unread assumption that bears on the term; with None, any."""
        if not thorough:
            return self._closed(branch, thorough=True)
        for cases in branch.cases_for(term):
            return self._divided(branch, cases)
        for choice in branch.choices_for(term):
            rest = [x for x in branch.waiting if x is not choice]
            return self._in_each(
                (to_sympy(x), branch._replace(waiting=(*conjuncts(x), *rest))) for x in choice.parts
            )
        return None

    def _settled(self, branch: Branch, target: Relation, term: Term, wanted: Signs) -> Step | None:
        """A proof that the target's difference, which is read as `term`, has a wanted sign."""
        region, tower, stated = branch.region, branch.region.tower, to_sympy(negation(target))
        if not term and 0 in wanted:
            value = shown(tower, branch.reader().term(target.right))
            return step(Tool.LAWS, "In normal form, both sides are {}.", value)
        if against := [x for x in region.samples if x.sign(term) not in wanted | {0}]:
            self._report(region, against[0].values)
            return None
        proof = self._signed(region, term, wanted)
        if proof is None:
            return _NO_POINT if region.is_empty() else None
        if term.rational is not None:
            return step(Tool.LAWS, "In normal form, the sides differ by {}.", shown(tower, term))
        restated = partial(_restated, stated, claim(tower, term, wanted))
        return step(Tool.LAWS, "{}", restated, since=[proof])

    def _signed(self, region: Region, term: Term, wanted: Signs) -> Step | None:
        search = Inequalities()
        try:
            if wanted == NONZERO and (signs := region.signs(term)) in (POSITIVE, NEGATIVE):
                wanted = signs
            if wanted == NONZERO:
                if proof := region.excludes({region.simplest(term): ZERO}, QUICK):
                    words = claim(region.tower, term, wanted), proof.words
                    return step(Tool.Z3, "{}, {}.", *words, since=[region.find(term).why])
                if len(region.seen(term)) > 1:
                    return None
                return search.search(region, term, True) or search.search(region, -term, True)
            proofs = []
            for way in (way for way in (1, -1) if -way not in wanted):
                if not (proof := search.search(region, term.scaled(way), 0 not in wanted)):
                    return None
                proofs.append(proof)
            return together(proofs)
        finally:
            self.tried |= search.tried

    def _report(self, region: Region, values: dict[int, float]) -> None:
        """Offer roundings of a sample as counterexamples."""
        tower = region.tower
        if not all(map(tower.is_algebraic, region.values.values())):
            return
        for largest in (10, 100, 10**4, 10**8):
            point = {
                tower.atoms[index].argument: sympy.Rational(Fraction(x).limit_denominator(largest))
                for index, x in values.items()
                if index not in region.values
            }
            with suppress(*NO_TERM):
                solved = {
                    x: expression(tower, region.here(tower.generators[x])) for x in region.values
                }
                point |= {
                    x: sympy.S.Zero for y in solved.values() for x in y.free_symbols - {*point}
                }
                point |= {tower.atoms[x].argument: y.xreplace(point) for x, y in solved.items()}
                if all(value.is_real for value in point.values()):
                    self._on_point(point)


def _helpful_cases(region: Region, term: Term) -> CasesError | None:
    """Cases that the normal form does not need, but in which the rules reach further.

    The parts of a^t + (g - 1)·b^t compare once the sign of g - 1 is known. And no symbol can move
    freely while x != y cuts its range in two.
    """
    tower = region.tower
    for factor, _ in tower.factors(term)[1]:
        groups = tower.collected(factor, tower.of_kind(factor, "exp"))
        if len(groups) == 2 and len(region.signs(factor)) > 1:
            for part, _ in (x for each in groups.values() for x in tower.factors(each)[1]):
                is_simple = part.degree == 1 == len(part.atoms) and tower.is_algebraic(part)
                if is_simple and len(region.seen(part)) > 1:
                    return CasesError(part)
    for each in region.conditions:
        is_own = each.degree == 1 and tower.symbols(each) <= tower.symbols(term)
        if is_own and region.signs(each) == NONZERO:
            return CasesError(each, (POSITIVE, NEGATIVE))
    return None


def _restated(stated: Any, normal: Callable[[], Any]) -> Any:
    """Words that give a claim in normal form, unless it already is."""
    is_same = normal() in (stated, stated.reversed)
    return "It is in normal form." if is_same else ("In normal form, this is ", normal, ".")


def _is_equation(formula: Formula) -> bool:
    return isinstance(formula, Relation) and formula.sign == "=" and not formula.says_integer


def _count_of_cases(formula: Formula) -> int:
    return len({x for side in sides(formula) for x in side.atoms(sympy.Piecewise)})


def _is_hard(formula: Formula) -> bool:
    return not all(side.is_rational_function() for side in sides(formula))
