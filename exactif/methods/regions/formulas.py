"""The region solver's vectors of integers, written as SymPy formulas and conditions."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cmp_to_key
from itertools import product
from math import gcd
from typing import Any

from flint import fmpq, fmpq_mat, fmpz_mat

from exactif.exact.rationals import ZERO
from exactif.exact.scalars import Scalar, public, scalar, substitute, symbol
from exactif.lazy import sympy
from exactif.lp.regions.program import BoxProgram, Cell, Condition, Formulas, Region, Vector
from exactif.model.model import Model
from exactif.status import Status

_LARGEST_WHOLE_COEFFICIENT = 9999
"""Above this a condition is scaled to begin with 1, so that `--digits` can shorten it."""


class Speller:
    def __init__(self, model: Model, program: BoxProgram) -> None:
        self._factors = (sympy.S.One, *(symbol(each.name) for each in model.parameters))
        self._variables = tuple(model.variables)
        self._costs = program.costs
        self._constant = model.objectives[0].exact_constant

    def linear(self, form: Sequence[Any], denominator: int = 1) -> Scalar:
        return _total(zip(form, self._factors, strict=True), denominator)

    def variables(self, values: Formulas) -> dict[str, Scalar]:
        formulas = dict.fromkeys(self._variables, ZERO)
        for j, form in values.numerators.items():
            formulas[self._variables[j]] = self.linear(form, values.denominator)
        return formulas

    def objective(self, region: Region) -> Scalar:
        """The region's optimum, as a formula without the parameters that its equations fix."""
        (numerators, denominator), factors = region.cells[0].values, self._factors
        shape = len(numerators), len(factors)
        costs = fmpq_mat(*shape, [x for j in numerators for x in self._costs[j]])
        values = fmpz_mat(*shape, [x for form in numerators.values() for x in form])
        products: dict[Scalar, fmpq] = defaultdict(fmpq)
        entries = (costs.transpose() * fmpq_mat(values)).entries()
        for (first, second), entry in zip(product(factors, repeat=2), entries, strict=True):
            products[first * second] += entry
        total = _total(((x, monomial) for monomial, x in products.items()), denominator)
        given = dict(self._solved(form) for form, relation in region.conditions if relation == "=")
        if not given and type(self._constant) is fmpq:
            return total + self._constant if self._constant else total
        return scalar(sympy.expand(public(substitute(scalar(total + self._constant), given))))

    def whole(self, cell: Cell) -> object:
        """All the formulas of a cell."""
        objective = self.objective(Region(Status.OPTIMAL, cell.conditions, (cell,)))
        return self.conditions(cell.conditions), objective, self.variables(cell.values)

    def conditions(self, conditions: Iterable[Condition]) -> tuple[Any, ...]:
        return tuple(map(self.condition, conditions))

    def condition(self, condition: Condition) -> Any:
        """The condition as a paper would write it: `2a + 3b <= 7`, `a < 1/2`, `b = 1 - a`."""
        form, relation = condition
        if relation == "=":
            name, formula = self._solved(form)
            return sympy.Eq(symbol(name), public(formula), evaluate=False)
        first, unit = next(filter(None, form[1:])), gcd(*form[1:])
        if max(map(abs, form[1:])) > unit * _LARGEST_WHOLE_COEFFICIENT:
            unit = abs(first)
        unit *= 1 if first > 0 else -1
        sign = relation if first > 0 else relation.replace(">", "<")
        left, right = self.linear((0, *form[1:]), unit), public(fmpq(-form[0], unit))
        return sympy.Rel(left, right, sign, evaluate=False)

    def _solved(self, form: Vector) -> tuple[str, Scalar]:
        """The last parameter of an equation, and its value in the earlier ones."""
        last = max(k for k, x in enumerate(form) if x)
        others = [0 if k == last else x for k, x in enumerate(form)]
        return self._factors[last].name, self.linear(others, -form[last])


def _total(terms: Iterable[tuple[Any, Scalar]], denominator: int) -> Scalar:
    """A sum of distinct monomials, put straight into SymPy's canonical form.

    SymPy's own arithmetic would look for like terms, and take ten times as long.
    """
    constant, parts = ZERO, []
    for numerator, monomial in terms:
        coefficient = fmpq(numerator) / denominator
        if monomial is sympy.S.One:
            constant = coefficient
        elif coefficient == 1:
            parts.append(monomial)
        elif coefficient:
            factors = public(coefficient), *sympy.Mul.make_args(monomial)
            parts.append(sympy.Mul._from_args(factors, is_commutative=True))
    if not parts:
        return constant
    parts.sort(key=cmp_to_key(sympy.Basic.compare))
    return sympy.Add._from_args([public(constant)] * bool(constant) + parts, is_commutative=True)
