"""One case of a proof, and how its assumptions become conditions of its region."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from typing import Any, NamedTuple

from exactif.exact.formulas import (
    FALSE,
    TRUE,
    AllOf,
    AnyOf,
    Formula,
    Relation,
    all_of,
    any_of,
    conjuncts,
    relation,
    symbols_of,
)
from exactif.verify.prover.analysis.laws import CasesError, UndefinedError
from exactif.verify.prover.analysis.reading import Reader
from exactif.verify.prover.analysis.region import NO_TERM, Region
from exactif.verify.prover.analysis.signs import NONZERO, OF_RELATION, ZERO, Signs
from exactif.verify.prover.analysis.terms import Term, TooLargeError


class Branch(NamedTuple):
    """The points of `region` that meet all that is `waiting`. None of them is to meet `target`."""

    region: Region
    waiting: tuple[Formula, ...]
    target: Formula
    unknowns: Collection[Any] = ()
    """The expressions that are not looked into, but treated as symbols."""
    whole: frozenset[Any] = frozenset()
    """The expressions that are known to be integers."""
    path: tuple[Any, ...] = ()
    """The conditions of the case, as words."""
    blocked: tuple[tuple[Formula, CasesError], ...] = ()
    """The waiting relations that can be read only by cases, with those cases."""

    def reader(self) -> Reader:
        return Reader(self.region, self.region.values, self.whole, self.unknowns)

    def absorbed(self, thorough: bool) -> Branch | None:
        """The branch with all that can be read made part of its region; None if that is empty.

        Most disjunctions only say where the statement is defined, and no proof needs them. So
        unless it is `thorough`, their parts are judged by what the region states outright.
        """
        branch, is_changed = self, True
        while is_changed:
            start, reader = branch, branch.reader()
            left, blocked, is_changed = list[Formula](), [], False
            for each in branch.waiting:
                if not isinstance(each, Relation):
                    if (simpler := _simplified(branch.region, reader, each, thorough)) == FALSE:
                        return None
                    left += conjuncts(simpler)
                    is_changed |= not isinstance(simpler, AnyOf) and simpler != TRUE
                elif each.says_integer:
                    branch = branch._replace(whole=branch.whole | {each.right})
                    gap = relation(each.right, "<="), relation(each.right, ">=", 1)
                    left += conjuncts(any_of(gap))
                else:
                    try:
                        term = reader.difference(each)
                        region = _assuming(branch.region, term, OF_RELATION[each.sign])
                    except CasesError as cases:
                        blocked.append((each, cases))
                        left.append(each)
                    except (UndefinedError, TooLargeError):
                        pass  # to leave out an assumption is always safe
                    else:
                        if region is None:
                            return None
                        if region is not branch.region:
                            branch = branch._replace(region=region)
                            reader = branch.reader()
            is_changed = bool(left) and (is_changed or branch is not start)
            branch = branch._replace(waiting=tuple(left), blocked=tuple(blocked))
        return branch

    def cases_for(self, term: Term | None) -> list[CasesError]:
        """The cases of the blocked relations that bear on the term; with None, of them all."""
        return [cases for each, cases in self.blocked if self._bears_on(each, term)]

    def choices_for(self, term: Term | None) -> list[AnyOf]:
        """The waiting disjunctions that bear on the term, or all."""
        return [x for x in self.waiting if isinstance(x, AnyOf) and self._bears_on(x, term)]

    def _bears_on(self, formula: Formula, term: Term | None) -> bool:
        tower, values = self.region.tower, self.region.values

        def named(indices: Iterable[int]) -> set[Any]:
            return {x for index in indices for x in tower.atoms[index].argument.free_symbols}

        if term is None or not (symbols := tower.symbols(term)):
            return True
        solved = [index for index, value in values.items() if tower.symbols(value) & symbols]
        return bool(symbols_of(formula) & named((*symbols, *solved)))


def _assuming(region: Region, term: Term, signs: Signs) -> Region | None:
    """As `Region.assuming`, but a product that is zero is taken one factor at a time."""
    if signs == ZERO and len(region.signs(term)) > 1:
        factors = region.tower.factors(region.simplest(term))[1]
        if len(open_factors := [x for x, _ in factors if 0 in region.signs(x)]) > 1:
            raise CasesError(open_factors[0], (ZERO, NONZERO))
    return region.assuming(term, signs)


def _simplified(region: Region, reader: Reader, formula: Formula, thorough: bool) -> Formula:
    """The formula without the relations that the region decides. It holds wherever that did."""
    if not isinstance(formula, Relation):
        join, parts = all_of if isinstance(formula, AllOf) else any_of, []
        for part in formula.parts:
            parts.append(_simplified(region, reader, part, thorough))
            if parts[-1] == (FALSE if join is all_of else TRUE):
                break
        return join(parts)
    try:
        signs = region.find(reader.difference(formula), thorough).signs
    except NO_TERM:
        return formula
    wanted = OF_RELATION[formula.sign]
    return TRUE if signs <= wanted else formula if signs & wanted else FALSE
