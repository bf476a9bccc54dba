"""A set of points given by conditions, and the signs that terms take on it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from functools import partial
from math import gcd, lcm
from typing import NamedTuple

from flint import fmpq

from exactif import watch
from exactif.exact.constants import constant_sign
from exactif.exact.rationals import sign_of
from exactif.lazy import cached_property
from exactif.verify.prover.analysis import facts, laws, samples
from exactif.verify.prover.analysis.calculus import Substitution
from exactif.verify.prover.analysis.display import claim, shown, unevaluated
from exactif.verify.prover.analysis.laws import CasesError, UndefinedError
from exactif.verify.prover.analysis.signs import (
    ANY,
    NEGATIVE,
    NONNEGATIVE,
    NONPOSITIVE,
    NONZERO,
    POSITIVE,
    ZERO,
    Signs,
    of_product,
    of_sum,
    turned,
)
from exactif.verify.prover.analysis.slacks import Slacks
from exactif.verify.prover.analysis.terms import Term, TooLargeError, Tower
from exactif.verify.prover.steps import Step, Tool, listed, step, together

QUICK = 30_000
"""z3's allowance, in its own units of work, for a side question."""
NO_TERM = (CasesError, UndefinedError, TooLargeError)
"""What is raised when a term cannot be built in a region as it stands."""
_HIGHEST_POWER_OF_A_BASE = 4
_BY_SLACKS = (
    "{}: written in the slacks of the linear assumptions, such as b - a for a <= b, "
    "all its terms have one sign.{}"
)


class Finding(NamedTuple):
    """The signs that a term may take, a simpler term that always has its sign, and why."""

    signs: Signs
    simplest: Term
    why: Step | None = None


class Region:
    """The points at which each polynomial of `conditions` has one of its signs.

    The atoms of each condition are defined wherever the conditions before it hold. `values` are
    those of the symbols that equations have eliminated.
    """

    def __init__(
        self,
        tower: Tower,
        conditions: Mapping[Term, Signs],
        values: Mapping[int, Term],
        origin: Region | None = None,
        is_inside: bool = False,
    ) -> None:
        """`origin` is a region like this one, and holds this one if `is_inside`."""
        self.tower, self.conditions, self.values = tower, conditions, values
        self._origin = origin
        self._parts: dict[tuple[Term, Signs], Region | None] = {}
        known = origin._found.items() if origin and is_inside else ()
        self._found: dict[Term, Finding] = {x: f for x, f in known if len(f.signs) == 1}

    @cached_property
    def samples(self) -> list[samples.Sample]:
        origin = self._origin
        while origin and not vars(origin).get("samples"):
            origin = origin._origin
        return samples.drawn(self.tower, self.conditions, origin.samples if origin else ())

    def seen(self, term: Term) -> set[int]:
        """The signs, other than 0, that the term appears to take."""
        return {sample.sign(term) for sample in self.samples} - {0}

    def is_empty(self) -> bool:
        return not self.samples and self.excludes({}, QUICK) is not None

    def excludes(self, doubt: Mapping[Term, Signs], effort: int) -> Step | None:
        """z3's proof that no point of the region meets these conditions too."""
        return facts.exclusion(
            self.tower, self.conditions, doubt, lambda x: len(self.seen(x)) < 2, effort
        )

    def assuming(self, term: Term, signs: Signs) -> Region | None:
        """The part of the region in which the term has one of the signs; None if there is none.

        An equation may eliminate a symbol, so other terms must be carried into the part by `here`.
        """
        if (term, signs) not in self._parts:
            self._parts[term, signs] = self._part(term, signs)
        return self._parts[term, signs]

    def _part(self, term: Term, signs: Signs) -> Region | None:
        is_bound = self.tower.is_algebraic(term) and term.degree <= 1 and signs != NONZERO
        found = self.find(term, thorough=not is_bound)  # one bound too many does no harm
        if found.signs <= signs and found.signs != ZERO:
            return self
        if not (signs := signs & found.signs):
            return None
        plain = found.simplest if found.signs != ZERO else self.tower.reduced(term).above
        if plain.rational is not None:
            return self
        constant, factors = self.tower.factors(plain)
        signs = turned(signs, sign_of(constant))
        if len(factors) == 1 and factors[0][1] % 2 == 0 and signs in (ZERO, POSITIVE):
            factors, signs = [(factors[0][0], 1)], ZERO if signs == ZERO else NONZERO
        plain = self.tower.product(x**n for x, n in factors)
        if signs == ZERO and (solved := self._solved(plain)):
            return self.rebuilt(self.conditions.items(), {**self.values, solved[0]: solved[1]})
        conditions = {**self.conditions, plain: signs & self.conditions.get(plain, ANY)}
        if not conditions[plain]:
            return None
        return Region(self.tower, conditions, self.values, self, is_inside=True)

    def _solved(self, polynomial: Term) -> tuple[int, Term] | None:
        """A symbol that the equation `polynomial = 0` can be solved for, and its value."""
        found = [
            (index, *parts)
            for index in reversed(self.tower.of_kind(polynomial, "symbol"))
            if (parts := self.tower.linear_in(polynomial, index))
        ]
        for index, slope, rest in sorted(found, key=lambda each: each[1].degree):
            if 0 not in self.signs(slope):
                return index, -rest / slope
        return None

    def rebuilt(
        self, conditions: Iterable[tuple[Term, Signs]], values: Mapping[int, Term]
    ) -> Region | None:
        """The region of these conditions, without any that cannot be shown to be defined."""
        region: Region | None = Region(self.tower, {}, values, self)
        waiting = list(conditions)
        for _ in range(2):  # a value may be defined only under a later condition
            failed = []
            for term, signs in waiting:
                if region is None:
                    return None
                try:
                    region = region.assuming(region.here(term), signs)
                except NO_TERM:
                    failed.append((term, signs))
            waiting = failed
        return region

    @cached_property
    def here(self) -> Substitution:
        """Carries a term of another region into this one."""
        return Substitution(self, self.values)

    def signs(self, term: Term) -> Signs:
        return self.find(term).signs

    def simplest(self, term: Term) -> Term:
        return self.find(term).simplest

    def find(self, term: Term, thorough: bool = True) -> Finding:
        """The term's signs. Unless `thorough`, only what the conditions state outright is used."""
        tower = self.tower
        if (value := term.rational) is not None:
            return Finding(frozenset((sign_of(value),)), tower.number(sign_of(value)))
        if term in self._found:
            return self._found[term]
        constant, factors = tower.factors(tower.reduced(term))
        way = sign_of(constant)
        own = [(self._of_factor(x) if thorough else self._stated(x), n) for x, n in factors]
        signs = turned(of_product((x.signs, n) for x, n in own), way)
        plain = tower.product(x.simplest ** (2 - n % 2) for x, n in own if n > 0 or n % 2)
        plain = plain.scaled(way)
        if len(signs) > 1 and len(own) > 1:
            # The simpler factors may cancel each other, or a condition may state their product.
            scale, parts = tower.factors(plain)
            each = ((self._found.get(x) or self._stated(x)).signs for x, _ in parts)
            again = of_product(zip(each, (n for _, n in parts), strict=True))
            stated = self.conditions.get(tower.product(x**n for x, n in parts), ANY)
            signs &= turned(again & stated, sign_of(scale))
        reasons = together(x.why for x, _ in own if x.why)
        found = self._finding(signs, plain, reasons if reasons.parts else None)
        if thorough:
            self._found[term] = found
        return found

    def _finding(self, signs: Signs, simplest: Term, why: Step | None) -> Finding:
        signs = signs or POSITIVE  # no sign is left only if the region is empty
        return Finding(signs, self.tower.number(min(signs)) if len(signs) == 1 else simplest, why)

    def _stated(self, factor: Term) -> Finding:
        if self.tower.is_positive_atom(factor):
            return Finding(POSITIVE, self.tower.one)
        return self._finding(self.conditions.get(factor, ANY), factor, None)

    def _of_factor(self, factor: Term) -> Finding:
        if factor not in self._found:
            watch.checkpoint()
            self._found[factor] = stated = self._stated(factor)  # also ends any circle
            if len(stated.signs) > 1:
                self._found[factor] = self._derived(factor, stated.signs)
        return self._found[factor]

    def _derived(self, factor: Term, signs: Signs) -> Finding:
        tower, plain, reasons = self.tower, factor, list[Step]()
        is_constant = not tower.symbols(factor)
        if is_constant and (side := constant_sign(unevaluated(tower, factor), proves_zero=None)):
            signs = frozenset((side,))
            why = step(Tool.BALLS, "{}, by ball arithmetic.", claim(tower, factor, signs))
            return self._finding(signs, factor, why if len(factor.numerator) > 1 else None)
        with suppress(*NO_TERM):
            if alike := self._without_powers(factor) or self._without_logarithms(factor):
                found = self.find(alike[0])
                signs, plain = signs & found.signs, found.simplest
                outcome = (" So ", claim(tower, factor, signs), ".") if signs != ANY else ""
                text = "{} has the sign of {}, since the {} rises.{}"
                words = shown(tower, factor), shown(tower, alike[0]), alike[1], outcome
                reasons.append(step(Tool.COMPOSITION, text, *words, since=[found.why]))
        if len(signs) > 1 and plain == factor and len(seen := self.seen(factor)) < 2:
            for narrower, reason in self._attempts(factor, seen):
                if signs - narrower:
                    signs &= narrower
                    reasons += [reason] if reason else []
                if len(signs) <= 1:
                    break
        return self._finding(signs, plain, together(reasons) if reasons else None)

    def _attempts(self, factor: Term, seen: set[int]) -> Iterator[tuple[Signs, Step | None]]:
        """Sets of signs that hold, by ever slower means. `seen` is the sign that samples have."""
        tower = self.tower
        is_plain = tower.is_algebraic(factor)
        is_evident = is_plain and factor.degree == 1
        for parts in self._summands(factor):
            found = [self.find(part) for part in parts]
            signs = of_sum(each.signs for each in found)
            each_sign = listed(claim(tower, x, f.signs) for x, f in zip(parts, found, strict=True))
            words = claim(tower, factor, signs), each_sign
            why = step(Tool.SIGNS, "{}, as the sum of {}.", *words, since=(x.why for x in found))
            yield signs, None if is_plain else why
        if is_plain:
            signs = self._slacks.signs(factor)
            said = claim(tower, factor, signs), partial(self._slacks.expansion, factor)
            yield signs, None if is_evident else step(Tool.SIGNS, _BY_SLACKS, *said)
        for way in seen or (1, -1):
            weak = self.excludes({factor.scaled(way): NEGATIVE}, QUICK)
            strict = weak and self.excludes({factor.scaled(way): NONPOSITIVE}, QUICK)
            if proof := strict or weak:
                signs = POSITIVE if strict else NONNEGATIVE
                why = step(Tool.Z3, "{}, {}.", claim(tower, factor.scaled(way), signs), proof.words)
                yield turned(signs, way), None if is_evident else why

    @cached_property
    def _slacks(self) -> Slacks:
        return Slacks(self.tower, self.conditions)

    def _summands(self, polynomial: Term) -> Iterator[list[Term]]:
        """Ways to write a polynomial as a sum whose parts each appear to have its sign."""
        tower = self.tower
        ways = []
        if tower.of_kind(polynomial, "log"):
            powers = (tower.as_power(x) for each in self.conditions for x in each.atoms)
            exponents = dict.fromkeys((tower.one, *(each[1] for each in powers if each)))
            ways += [self._by_weight(polynomial, exponent) for exponent in exponents]
        functions = set(polynomial.atoms) - set(tower.of_kind(polynomial, "symbol"))
        ways += [tower.summands(polynomial, atoms) for atoms in (functions, polynomial.atoms)]
        for parts in ways:
            if len(parts) > 1 and len(set().union(*map(self.seen, parts))) < 2:
                yield parts

    def _by_weight(self, polynomial: Term, exponent: Term) -> list[Term]:
        """Summands that keep w·log a and w·log b together, and w·exponent·log c with them."""
        tower, groups = self.tower, dict[Term, Term]()
        for powers, weight in tower.collected(polynomial, tower.of_kind(polynomial, "log")).items():
            key = rest if (rest := weight / exponent).denominator.is_one() else weight
            key = key.scaled(1 / key.monomials[0][0]) if powers else tower.zero
            groups[key] = groups.get(key, tower.zero) + weight * tower.monomial(powers)
        return list(groups.values())

    def _without_powers(self, polynomial: Term) -> tuple[Term, str] | None:
        """log a - log b in place of a - b, if a and b are positive and hold powers.

        The two have the same sign, since the function that is named with the result rises.
        """
        tower = self.tower
        if not (powers := tower.of_kind(polynomial, "exp", "root")):
            return None
        if len(tower.collected(polynomial, powers)) > 2:  # (1 - x^q)·(1 - x^q)^t is one product
            inner = tower.within(tower.atoms[index].argument for index in powers)
            powers = [index for index in powers if index not in inner]
        groups = tower.summands(polynomial, powers)
        if len(groups) != 2 or not any(tower.symbols_of_atom[index] for index in powers):
            return None
        a, b = groups if self.signs(groups[0]) == POSITIVE else groups[::-1]
        if (self.signs(a), self.signs(b)) != (POSITIVE, NEGATIVE):
            return None
        return laws.log(self, a) - laws.log(self, -b), "logarithm"

    def _without_logarithms(self, polynomial: Term) -> tuple[Term, str] | None:
        """The reverse of `_without_powers`. If a condition holds b^t, t·log b is its logarithm."""
        tower = self.tower
        logarithms = {
            tower.generators[x]: tower.atoms[x].argument for x in tower.of_kind(polynomial, "log")
        }
        terms = [(c, tower.monomial(powers)) for c, powers in polynomial.monomials if logarithms]
        if not any(term in logarithms for _, term in terms):
            return None
        powers = (x for each in self.conditions for x in tower.of_kind(each, "exp"))
        bases = logarithms | {tower.atoms[x].argument: tower.generators[x] for x in powers}
        if not all(term in bases for _, term in terms):
            return None
        unit = fmpq(gcd(*(int(c.p) for c, _ in terms)), lcm(*(int(c.q) for c, _ in terms)))
        sides = {True: tower.one, False: tower.one}
        for weight, term in terms:
            if (count := abs(weight / unit)) > _HIGHEST_POWER_OF_A_BASE and bases[term].atoms:
                return None
            sides[weight > 0] *= bases[term] ** int(count.p)
        gap = tower.reduced(sides[True] - sides[False])
        has_powers = not all(term in logarithms for _, term in terms)
        if has_powers and len(tower.collected(gap, tower.of_kind(gap, "exp"))) == 2:
            return None  # `_without_powers` would only turn it back
        return gap, "exponential"
