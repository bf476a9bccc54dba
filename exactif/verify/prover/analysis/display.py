"""Terms as SymPy expressions, for a person to read and for ball arithmetic."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any

import sympy

from exactif.exact.formulas import Relation, to_sympy
from exactif.exact.scalars import public
from exactif.verify.prover.analysis.signs import ANY, RELATION_OF, Signs, turned
from exactif.verify.prover.analysis.terms import Powers, Term, Tower

_LONGEST_TO_ARRANGE = 200


def _atom(tower: Tower, index: int, is_evaluated: bool) -> Any:
    kind, argument, degree = tower.atoms[index]
    spell = partial(expression if is_evaluated else unevaluated, tower)
    if kind == "symbol":
        return argument if is_evaluated or argument.is_Symbol else sympy.Dummy()
    if power := tower.as_power(index):
        return sympy.Pow(*map(spell, power), evaluate=is_evaluated)
    if kind == "root":
        return sympy.Pow(spell(argument), sympy.Rational(1, degree), evaluate=is_evaluated)
    if kind == "pi":
        return sympy.pi
    return getattr(sympy, kind)(spell(argument), evaluate=is_evaluated and kind == "exp")


def _powers(tower: Tower, powers: Powers, is_evaluated: bool) -> Iterator[tuple[Any, int]]:
    """Each atom of a monomial in SymPy, with its exponent."""
    for index, count in powers:
        atom = partial(_atom, tower, index, is_evaluated)
        yield tower.remembered(("in SymPy", index, is_evaluated), atom), count


def unevaluated(tower: Tower, term: Term) -> Any:
    """The term with nothing simplified by SymPy, and with a symbol for each unknown."""

    def product(constant: Any, factors: Iterable[tuple[Any, int]]) -> Any:
        powers = [x if n == 1 else sympy.Pow(x, n, evaluate=False) for x, n in factors]
        return sympy.Mul(*([] if constant == 1 else [public(constant)]), *powers, evaluate=False)

    def polynomial(each: Term) -> Any:
        terms = (product(c, _powers(tower, powers, False)) for c, powers in each.monomials)
        return sympy.Add(*terms, evaluate=False)

    constant, factors = tower.factors(term)
    return product(constant, ((polynomial(x), n) for x, n in factors))


def expression(tower: Tower, term: Term) -> Any:
    """The term as a person would write it."""

    def monomial(powers: Powers) -> Any:
        return sympy.Mul(*(atom**count for atom, count in _powers(tower, powers, True)))

    def expanded(polynomial: Term) -> Any:
        return sympy.Add(*(public(c) * monomial(powers) for c, powers in polynomial.monomials))

    def factored(each: Term, spell: Callable[[Term], Any]) -> Any:
        constant, factors = tower.factors(each)
        parts = []
        for factor, count in factors:
            way = -1 if _reads_better_negated(tower, factor) else 1
            constant *= way ** abs(count)
            parts.append(spell(factor.scaled(way)) ** count)
        return sympy.Mul(*parts) * public(constant)

    def collected(polynomial: Term) -> Any:
        functions = set(polynomial.atoms) - set(tower.of_kind(polynomial, "symbol", "pi"))
        if not functions or len(polynomial.numerator) > _LONGEST_TO_ARRANGE:
            return expanded(polynomial)
        groups = tower.collected(polynomial, functions).items()
        return sympy.Add(*(factored(x, expanded) * monomial(powers) for powers, x in groups))

    # x·y^w/x^w reads better as x^(1 - w)·y^w, so each summand is divided on its own.
    groups = tower.collected(term.above, tower.of_kind(term, "exp", "root", "log")).items()
    summands = (factored(x / term.below, collected) * monomial(powers) for powers, x in groups)
    forms = sympy.Add(*map(_merged, summands)), _merged(factored(term, collected))
    return min(forms, key=lambda form: len(str(form)))


def _merged(product: Any) -> Any:
    """The product with the powers of each base brought together."""
    exponents: dict[Any, Any] = {}
    for factor in sympy.Mul.make_args(product):
        base, exponent = (factor, sympy.S.One) if factor.is_Rational else factor.as_base_exp()
        exponents[base] = exponents.get(base, 0) + exponent
    return sympy.Mul(*(base**exponent for base, exponent in exponents.items()))


def _reads_better_negated(tower: Tower, factor: Term) -> bool:
    """1 - x rather than x - 1, unless the proof has taken the logarithm of x - 1."""
    bases = {atom.argument for atom in tower.atoms if atom.kind in ("log", "root")}
    if factor in bases or -factor in bases:
        return factor not in bases
    return any(c < 0 and not powers for c, powers in factor.monomials)


def shown(tower: Tower, term: Term) -> Callable[[], Any]:
    """The term as a word of a step."""
    return lambda: expression(tower, term)


def claim(tower: Tower, term: Term, signs: Signs) -> Callable[[], Any]:
    """A word of a step: that the term has one of the signs, with subtracted parts on the right."""

    def relation() -> Any:
        if signs not in RELATION_OF:
            return (expression(tower, term), " has any sign" if signs == ANY else " has no value")
        parts = sympy.Add.make_args(expression(tower, term))
        left = sympy.Add(*(x for x in parts if not x.as_coeff_Mul()[0].is_negative))
        right = sympy.Add(*(-x for x in parts if x.as_coeff_Mul()[0].is_negative))
        if left.is_number and not right.is_number:
            return to_sympy(Relation(right, RELATION_OF[turned(signs, -1)], left))
        return to_sympy(Relation(left, RELATION_OF[signs], right))

    return relation
