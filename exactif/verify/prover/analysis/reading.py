"""SymPy expressions as terms in a region."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import Any

import sympy

from exactif.exact.formulas import Relation, from_sympy, is_met
from exactif.exact.rationals import rational
from exactif.verify.prover.analysis import laws
from exactif.verify.prover.analysis.calculus import Substitution
from exactif.verify.prover.analysis.laws import CasesError, Known, UndefinedError
from exactif.verify.prover.analysis.signs import ANY, NONNEGATIVE, OF_RELATION
from exactif.verify.prover.analysis.terms import Term


class Reader:
    """A term has the value of its expression at every point of the region where that is defined.

    `values` are those of the symbols that equations have eliminated. `whole` are expressions known
    to be integers. What the laws do not know, such as Gamma(x), is read as one more symbol, and
    so is each of `unknowns`.
    """

    def __init__(
        self,
        region: Known,
        values: Mapping[int, Term],
        whole: Collection[Any],
        unknowns: Collection[Any],
    ) -> None:
        self._region, self._tower, self._whole = region, region.tower, whole
        self._eliminated = Substitution(region, values)
        self._read = {each: self._eliminated(self._tower.symbol(each)) for each in unknowns}

    def difference(self, each: Relation) -> Term:
        return self._tower.reduced(self.term(each.left) - self.term(each.right))

    def term(self, value: Any) -> Term:
        if value not in self._read:
            self._read[value] = self._tower.reduced(self._fresh(value))
        return self._read[value]

    def _fresh(self, value: Any) -> Term:
        region, tower = self._region, self._tower
        if value.is_Rational:
            return tower.number(rational(value))
        if value.is_Add:
            return tower.total(map(self.term, value.args))
        if value.is_Mul:
            return self._product(value.args)
        if value.is_Pow:
            return self._power(value.base, self.term(value.exp), value.exp)
        if value in (sympy.pi, sympy.E):
            return tower.pi if value is sympy.pi else laws.exp(region, tower.one)
        if value.func is sympy.Abs:
            inner = self.term(value.args[0])
            return inner if laws.is_at_least_zero(region, inner) else -inner
        if value.func in (sympy.Max, sympy.Min):
            best, *others = map(self.term, value.args)
            for other in others:
                gain = best - other if value.func is sympy.Max else other - best
                best = best if laws.is_at_least_zero(region, gain) else other
            return best
        if value.is_Piecewise:
            for piece, condition in value.args:
                if is_met(from_sympy(condition), self._holds):
                    return self.term(piece)
            raise UndefinedError
        name = value.func.__name__
        if name in laws.FUNCTIONS and value.func is getattr(sympy, name):
            return laws.applied(region, name, self.term(value.args[0]))
        return self._eliminated(tower.symbol(value))

    def _product(self, factors: tuple[Any, ...]) -> Term:
        """The product as a term. A factor that is zero spares the cases of the others."""
        product, waiting = self._tower.one, None
        for factor in factors:
            try:
                product *= self.term(factor)
            except CasesError as cases:
                waiting = waiting or cases
        if waiting and product:
            raise waiting
        return product

    def _power(self, base: Any, exponent: Term, written: Any) -> Term:
        """The power as a term. `written` is the exponent as an expression."""
        region = self._region
        if exponent.rational is None or exponent.rational.q != 1:
            if base.is_Pow and region.signs(self.term(base.base)) <= NONNEGATIVE:
                # (b^s)^t is b^(st) at b = 0 too, wherever it is defined, which spares that case.
                return self._power(base.base, self.term(base.exp) * exponent, base.exp * written)
            if exponent.rational is None and laws.sign(region, self.term(base)) < 0:
                return laws.power(region, -self.term(base), exponent).scaled(self._parity(written))
        return laws.power(region, self.term(base), exponent)

    def _parity(self, exponent: Any) -> int:
        """(-1)^exponent. The exponent is whole, since a negative base has no other powers."""
        result, unknown, rest = 1, [], sympy.S.Zero
        for part in sympy.Add.make_args(exponent.expand()):
            count, factor = part.as_coeff_Mul()
            bases = [
                x.base if x.is_Pow and x.exp.is_Integer and x.exp > 0 else x
                for x in sympy.Mul.make_args(factor)
            ]
            if not (count.is_Integer and all(x == 1 or x in self._whole for x in bases)):
                rest += part
            elif count % 2 and factor == 1:
                result = -result
            elif count % 2:
                unknown.append(factor)
        for each in (*unknown, *([rest] if rest != 0 else [])):
            parity = self._tower.symbol(sympy.Pow(-1, each, evaluate=False))
            result *= 1 if self._is_in(self._eliminated(parity), NONNEGATIVE) else -1
        return result

    def _holds(self, each: Relation) -> bool:
        return self._is_in(self.difference(each), OF_RELATION[each.sign])

    def _is_in(self, term: Term, wanted: frozenset[int]) -> bool:
        if (signs := self._region.signs(term)) <= wanted or not signs & wanted:
            return signs <= wanted
        raise CasesError(term, (wanted, ANY - wanted))
