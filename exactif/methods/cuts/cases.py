"""The crisp models, with r as their parameter, that give the best and the worst optimum in a cut.

docs/methods/cuts.md has the argument for each.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator, Mapping
from itertools import pairwise, product
from typing import NamedTuple

from flint import fmpq

from exactif.exact.rationals import ONE, ZERO
from exactif.exact.scalars import LEVEL, Scalar, public, scalar, symbol
from exactif.exact.values import Values, changed
from exactif.model.model import Model, fresh_name
from exactif.model.parts import (
    NON_NEGATIVE,
    Coefficient,
    Constraint,
    Domain,
    Objective,
    Parameter,
    Relation,
    has_fuzzy_data,
    is_fuzzy,
)
from exactif.numbers.levels import flanks_of
from exactif.numbers.polygonal import levels_of

_TIGHTENS = {Relation.AT_MOST: (1,), Relation.AT_LEAST: (-1,), Relation.EQUAL: (1, -1)}
"""The directions, up (1) or down (-1), in which a row's left side makes it harder to meet."""


class Case(NamedTuple):
    """One bound to find: the best or the worst optimum, over the cuts of μ or of 1 − ν."""

    membership: bool
    """Whether the cuts are those of μ, or else those of 1 − ν."""
    best: bool
    low: fmpq = ZERO
    high: fmpq = ONE
    """With `low`, a range of levels in which no side of the data bends."""

    @property
    def levels(self) -> Parameter:
        """The range of r, open at a low end above 0: at a jump, the range below has the cut."""
        return Parameter(LEVEL, self.low, self.high, (self.low == 0, True))

    def stretches(self, model: Model) -> list[Case]:
        """The case for each range of levels on which all of the model's sides are straight."""
        bends = levels_of(x for row in model.rows() for x in row.coefficients())
        ranges = pairwise((ZERO, *bends, ONE))
        return [self._replace(low=low, high=high) for low, high in ranges if low != high]

    def end(self, value: Coefficient, side: int) -> Scalar:
        """The upper (1) or lower (-1) end of the value's cut. r = 1 is the core at any height."""
        if not is_fuzzy(value):
            return value
        flank = flanks_of(value.points)[2 * (not self.membership) + (side > 0)]
        heights = (ZERO, *value.exact_levels, ONE)
        k = bisect_left(heights, self.high)
        rate = (flank[k] - flank[k - 1]) / (heights[k] - heights[k - 1])
        start = flank[k - 1] - rate * heights[k - 1]
        return scalar(start) if rate == 0 else public(start) + public(rate) * symbol(LEVEL)


CASES = tuple(Case(of_mu, best) for of_mu, best in product((True, False), repeat=2))


def fuzzy_equalities(model: Model) -> list[Constraint]:
    return [
        row for row in model.constraints if row.relation is Relation.EQUAL and has_fuzzy_data(row)
    ]


def either_sign(model: Model) -> list[str]:
    """The variables that may take both signs and have a fuzzy coefficient."""
    fuzzy = {name for row in model.rows() for name, x in row.terms.exact.items() if is_fuzzy(x)}
    return [name for name, x in model.variables.items() if name in fuzzy and not _sign(x)]


def crisp_models(model: Model, case: Case) -> Iterator[Model]:
    """The crisp models whose best, or worst, optimum is the case's bound.

    The worst case splits each variable of `either_sign`; the negative parts are its last columns.
    """
    return (_best_models if case.best else _worst_models)(model, case)


def _best_models(model: Model, case: Case) -> Iterator[Model]:
    """A model for each orthant, with every row at its loosest and the most favourable costs."""
    straddling = either_sign(model)
    for choice in product((1, -1), repeat=len(straddling)):
        domains = dict(model.variables)
        for name, sign in zip(straddling, choice, strict=True):
            domains[name] = changed(domains[name], **{"lower" if sign > 0 else "upper": ZERO})
        data = _Data(case, domains, {})
        rows = [
            changed(data.row(row, -side), relation=Relation("<=" if side > 0 else ">="))
            if has_fuzzy_data(row)
            else row
            for row in model.constraints
            for side in _TIGHTENS[row.relation][: 1 + has_fuzzy_data(row)]
        ]
        yield Model((data.objective(model.objectives[0]),), tuple(rows), domains, None, case.levels)


def _worst_models(model: Model, case: Case) -> Iterator[Model]:
    """A model for each way to tighten the fuzzy equalities, with the least favourable costs."""
    taken = {*model.variables, LEVEL}
    negatives = {name: fresh_name(f"{name}'", taken) for name in either_sign(model)}
    split = Model(variables={name: model.variables[name] for name in negatives})
    rows = [*model.constraints, *split.bound_rows()]
    domains = {**model.variables, **dict.fromkeys([*negatives, *negatives.values()], NON_NEGATIVE)}
    data = _Data(case, domains, negatives)
    objective = data.objective(model.objectives[0])
    ways = [
        [data.row(row, side) for side in _TIGHTENS[row.relation][: 1 + has_fuzzy_data(row)]]
        for row in rows
    ]
    for choice in product(*ways):
        yield Model((objective,), choice, domains, None, case.levels)


class _Data(NamedTuple):
    """Picks ends of the cuts, where each variable with a fuzzy coefficient has a known sign."""

    case: Case
    domains: Mapping[str, Domain]
    negatives: Mapping[str, str]
    """The name of the negative part of each variable that is split."""

    def objective(self, objective: Objective) -> Objective:
        side = 1 if objective.maximize == self.case.best else -1
        constant = self.case.end(objective.exact_constant, side)
        return changed(objective, terms=self._terms(objective.terms, side), constant=constant)

    def row(self, row: Constraint, side: int) -> Constraint:
        """The row with its left less its right at its largest (1) or smallest (-1)."""
        rhs = self.case.end(row.exact_rhs, -side)
        return changed(row, terms=self._terms(row.terms, side), rhs=rhs)

    def _terms(self, terms: Values, side: int) -> Values:
        ends = {}
        for name, value in terms.exact.items():
            ends[name] = self.case.end(value, side * _sign(self.domains[name]))
            if name in self.negatives:
                ends[self.negatives[name]] = -self.case.end(value, -side)
        return Values(ends)


def _sign(domain: Domain) -> int:
    """1 or -1 if the variable keeps that sign, else 0."""
    upper = domain.exact_bounds[1]
    return 1 if domain.is_non_negative else -1 if upper is not None and upper <= 0 else 0
