"""Formulas and SymPy terms in the language of z3."""

from __future__ import annotations

import operator
from collections.abc import Iterable
from functools import cache, lru_cache, reduce
from typing import Any

import z3
from flint import fmpq

from exactif.exact.formulas import TESTS, TRUE, AllOf, Formula, Relation
from exactif.exact.functions import facts_about, facts_between, is_root
from exactif.exact.rationals import rational
from exactif.exact.scalars import Scalar
from exactif.lazy import sympy

_SIGNS = {
    "is_positive": operator.gt,
    "is_nonnegative": operator.ge,
    "is_negative": operator.lt,
    "is_nonpositive": operator.le,
    "is_nonzero": operator.ne,
}
_HIGHEST_POWER = 256

CONTEXT = z3.Context()
"""A z3 context apart from any in the user's program. Use it only within `turn(unbroken=True)`."""
z3.Z3_enable_concurrent_dec_ref(CONTEXT.ref())  # any thread may collect a term as garbage


class Translation:
    """SymPy into z3. A term that z3 lacks becomes an unknown, which keeps "unsat" a proof.

    Where a term is undefined, as 1/x is at 0, it may take any value.
    """

    def __init__(self) -> None:
        self.has_integers = False
        self.is_linear = True
        self._facts: dict[int, Any] = {}
        self._terms: dict[Any, Any] = {}
        self._opaque: list[Any] = []

    @property
    def facts(self) -> Iterable[Any]:
        """Constraints on the unknowns made for roots, quotients and functions. Assert these too."""
        return self._facts.values()

    def solver(self, cells: bool = False) -> Any:
        """A z3 solver that suits what was translated. `cells` picks nlsat for nonlinear terms.

        Setting up z3's general solver takes far longer than a linear question does.
        """
        if self.has_integers:
            return z3.Solver(ctx=CONTEXT)
        if self.is_linear:
            return z3.SimpleSolver(CONTEXT)
        return z3.Tactic("qfnra-nlsat", CONTEXT).solver() if cells else z3.Solver(ctx=CONTEXT)

    def formula(self, formula: Formula) -> Any:
        if isinstance(formula, Relation):
            return self._relation(formula.left, formula.sign, formula.right)
        join = z3.Z3_mk_and if isinstance(formula, AllOf) else z3.Z3_mk_or
        parts = list(map(self.formula, formula.parts))
        if not parts:
            return z3.BoolVal(formula == TRUE, CONTEXT)
        return z3.BoolRef(join(CONTEXT.ref(), len(parts), _array(parts)), CONTEXT)

    def condition(self, claim: Any) -> Any:
        if claim.is_Relational:
            return self._relation(claim.lhs, claim.rel_op.replace("==", "="), claim.rhs)
        if claim in (sympy.true, sympy.false):
            return z3.BoolVal(bool(claim), CONTEXT)
        connectives = {sympy.And: z3.And, sympy.Or: z3.Or, sympy.Not: z3.Not, sympy.ITE: z3.If}
        if connective := connectives.get(claim.func):
            return connective(*map(self.condition, claim.args))
        return z3.FreshBool(ctx=CONTEXT)

    def _relation(self, left: Any, sign: str, right: Any) -> Any:
        if all(map(_is_polynomial, (left, right))):  # the same few recur in question after question
            stated, own = _polynomial_relation(left, sign, right)
            self._facts |= own._facts
            self._terms |= own._terms
            self.is_linear &= own.is_linear
            return stated
        return TESTS[sign](self.term(left), self.term(right))

    def _know(self, fact: Any) -> None:
        self._facts[fact.get_id()] = fact

    def term(self, value: Any) -> Any:
        if value not in self._terms:
            self._terms[value] = self._translated(value)
        return self._terms[value]

    def point(self, model: Any) -> dict[Any, Scalar]:
        """The symbols' values in a z3 model: rational, or real algebraic."""
        return {
            value: _number(model.eval(term, model_completion=True))
            for value, term in self._terms.items()
            if value.is_Symbol
        }

    def _translated(self, value: Any) -> Any:
        if value.is_Rational:
            return z3.RealVal(str(rational(value)), CONTEXT)
        if value.is_Add:
            return z3.Sum(*map(self.term, value.args))
        if value.is_Mul:
            self.is_linear &= sum(not part.is_Rational for part in value.args) < 2
            return z3.Product(*map(self.term, value.args))
        if value.is_Pow and value.exp.is_Rational and abs(value.exp.p) <= _HIGHEST_POWER:
            if value.exp.is_Integer or is_root(value):
                return self._power(value.base, value.exp)
        elif value.func in (sympy.Max, sympy.Min):
            better = operator.ge if value.func is sympy.Max else operator.le
            return reduce(lambda a, b: z3.If(better(a, b), a, b), map(self.term, value.args))
        elif value.func is sympy.Abs:
            return z3.Abs(self.term(value.args[0]))
        elif value.func in (sympy.floor, sympy.ceiling):
            self.has_integers = True
            way = 1 if value.func is sympy.floor else -1
            return way * z3.ToReal(z3.ToInt(way * self.term(value.args[0])))
        elif value.is_Piecewise:
            result = z3.FreshReal(ctx=CONTEXT)
            for piece, condition in reversed(value.args):
                result = z3.If(self.condition(condition), self.term(piece), result)
            return result
        return self._unknown(value)

    def _power(self, base: Any, exponent: Any) -> Any:
        self.is_linear = False
        root = self.term(base) if exponent.q == 1 else self._root(base, exponent.q)
        if exponent.p == 0:
            return z3.RealVal(1, CONTEXT)
        return z3.Product(*[root if exponent.p > 0 else self._inverse(root)] * abs(exponent.p))

    def _root(self, base: Any, degree: int) -> Any:
        key = sympy.Tuple(base, degree)
        if key not in self._terms:
            root, radicand = z3.FreshReal(ctx=CONTEXT), self.term(base)
            meaning = z3.And(root >= 0, z3.Product(*[root] * degree) == radicand)
            self._know(z3.Implies(radicand >= 0, meaning))
            self._terms[key] = root
        return self._terms[key]

    def _inverse(self, divisor: Any) -> Any:
        key = sympy.Tuple(divisor.get_id())
        if key not in self._terms:
            inverse = self._terms[key] = z3.FreshReal(ctx=CONTEXT)
            self._know(z3.Or(divisor == 0, inverse * divisor == 1))
        return self._terms[key]

    def _unknown(self, value: Any) -> Any:
        unknown = self._terms[value] = (
            _variable(value) if value.is_Symbol else z3.FreshReal(ctx=CONTEXT)
        )
        if value.free_symbols:  # SymPy finds the sign of a constant by floating point
            for query, test in _SIGNS.items():
                if getattr(value, query):
                    self._know(test(unknown, 0))
        if not value.is_Symbol:
            between = [fact for other in self._opaque for fact in facts_between(value, other)]
            self._opaque.append(value)
            for fact in (*facts_about(value), *between):
                self._know(self.formula(fact))
        return unknown


@cache
def _variable(symbol: Any) -> Any:
    return z3.FreshReal(ctx=CONTEXT)


@lru_cache(4096)
def _is_polynomial(value: Any) -> bool:
    if value.is_Pow and value.exp.is_Integer and 0 < value.exp <= _HIGHEST_POWER:
        return _is_polynomial(value.base)
    if value.is_Add or value.is_Mul:
        return all(map(_is_polynomial, value.args))
    return bool(value.is_Symbol or value.is_Rational)


@lru_cache(4096)
def _polynomial_relation(left: Any, sign: str, right: Any) -> tuple[Any, Translation]:
    own = Translation()
    return TESTS[sign](own.term(left), own.term(right)), own


def _array(parts: list[Any]) -> Any:
    return (z3.Ast * len(parts))(*(part.ast for part in parts))


def _number(value: Any) -> Scalar:
    if not z3.is_algebraic_value(value):
        return rational(value.as_string())
    coefficients = [sympy.Rational(c.as_string()) for c in reversed(value.poly())]
    root = sympy.Poly(coefficients, sympy.Symbol("x")).real_roots(multiple=False)[value.index() - 1]
    return fmpq(root[0].p, root[0].q) if root[0].is_Rational else root[0]
