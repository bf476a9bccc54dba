"""Asks z3 about terms. To z3 an atom is an unknown, of which it is told some true facts."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from itertools import combinations, permutations
from typing import Any, NamedTuple

from flint import fmpq

from exactif.exact import smt
from exactif.exact.enclosures import bounds
from exactif.exact.formulas import bearing_on
from exactif.exact.rationals import sign_of
from exactif.verify.prover.analysis.display import claim, shown, unevaluated
from exactif.verify.prover.analysis.signs import (
    ANY,
    NONNEGATIVE,
    POSITIVE,
    RELATION_OF,
    ZERO,
    Signs,
)
from exactif.verify.prover.analysis.terms import Term, Tower
from exactif.verify.prover.steps import Step, Tool, listed, step

_BITS = 40
_HIGHEST_ROOT = 6
_HIGHEST_DEGREE = 60
_MOST_FACTS = 120
_MOST_TANGENTS = 2


class Fact(NamedTuple):
    """`term` has one of `signs`, or the sign of `like`, wherever all of `where` are positive."""

    term: Term
    signs: Signs = ANY
    like: Term | None = None
    where: tuple[Term, ...] = ()
    or_zero: bool = False
    """Whether the terms of `where` may also be zero."""

    @property
    def terms(self) -> tuple[Term, ...]:
        return (self.term, *self.where, *([] if self.like is None else [self.like]))


def exclusion(
    tower: Tower,
    given: Mapping[Term, Signs],
    doubt: Mapping[Term, Signs],
    is_promising: Callable[[Term], bool],
    effort: int,
) -> Step | None:
    """A proof that no point meets both sets of conditions. Every atom must be defined there.

    A fact that compares two atoms is used only if their difference `is_promising`.
    """
    if tower.is_for_a_reader and any(tower.is_algebraic(x) and x.degree > 1 for x in doubt):
        return None
    symbols = {x for term in doubt for x in tower.symbols(term)}
    kept = bearing_on(symbols, given, tower.symbols) if doubt else given
    conditions = [*(Fact(x, given[x]) for x in kept), *(Fact(*x) for x in doubt.items())]
    atoms = tower.within(each.term for each in conditions)
    basic = [fact for index in atoms for fact in _defining(tower, index)]
    finer = [fact for index in atoms for fact in _bounding(tower, index)]
    varying = [index for index in atoms if tower.symbols_of_atom[index]]
    logarithms = [index for index in varying if tower.atoms[index].kind == "log"]
    if len(logarithms) <= _MOST_TANGENTS:
        finer += [_tangent(tower, *pair) for pair in permutations(logarithms, 2)]
    pairs = (fact for pair in combinations(atoms, 2) for fact in _comparing(tower, *pair))
    orders = [fact for index in atoms for fact in _ordering(tower, index)]
    orders += [fact for fact in pairs if is_promising(fact.term)]
    attempts = [basic + orders, *([basic + orders + finer] if finer else [])]
    for facts in attempts:
        answer = len(facts) <= _MOST_FACTS and _ask(tower, conditions + facts, effort)
        if answer:
            used = _needed(tower, conditions, facts, effort)
            return step(Tool.Z3, "by z3, from the assumptions{}", used)
        if answer is None:
            break
    return None


def _needed(
    tower: Tower, conditions: list[Fact], facts: list[Fact], effort: int
) -> Callable[[], Any]:
    """A word of a step: the facts that z3 cannot do without."""

    def words() -> Any:
        kept = facts
        for fact in reversed(facts):
            fewer = [each for each in kept if each is not fact]
            kept = fewer if _ask(tower, conditions + fewer, effort) else kept
        said = listed((_spoken(tower, x) for x in kept), "; ")
        return (" and these facts: ", said) if kept else ""

    return words


def _spoken(tower: Tower, fact: Fact) -> Any:
    where = [claim(tower, x, NONNEGATIVE if fact.or_zero else POSITIVE) for x in fact.where]
    proviso = (" if ", listed(where, " and ")) if where else ""
    if fact.like is None:
        return claim(tower, fact.term, fact.signs), proviso
    if fact.like.rational is not None:
        return claim(tower, fact.term, frozenset((sign_of(fact.like.rational),))), proviso
    return shown(tower, fact.term), " has the sign of ", shown(tower, fact.like), proviso


def _defining(tower: Tower, index: int) -> Iterator[Fact]:
    """The range of an atom, and the equation of one that has one."""
    (kind, x, degree), atom, one = tower.atoms[index], tower.generators[index], tower.one
    if kind != "symbol" and not tower.symbols(atom):
        ends = tower.remembered(("ends", index), lambda: bounds(unevaluated(tower, atom), _BITS))
        if ends:
            yield Fact(atom - tower.number(ends[0]), NONNEGATIVE)
            yield Fact(tower.number(ends[1]) - atom, NONNEGATIVE)
    if kind in ("exp", "root"):
        yield Fact(atom, POSITIVE)
    if kind == "root" and degree <= _HIGHEST_ROOT:
        yield Fact(atom**degree - x, ZERO)
    if kind in ("sin", "cos", "erf"):
        for way in (1, -1):
            yield Fact(one + atom.scaled(way), POSITIVE if kind == "erf" else NONNEGATIVE)
    if kind in ("atan", "asin"):
        for way in (2, -2):
            yield Fact(tower.pi + atom.scaled(way), POSITIVE)


def _ordering(tower: Tower, index: int) -> Iterator[Fact]:
    """How an atom compares with 0, with 1, or with its base."""
    (kind, x, degree), atom, one = tower.atoms[index], tower.generators[index], tower.one
    if found := tower.as_power(index):
        base, exponent = found
        yield Fact(atom - one, like=exponent * (base - one))
        yield Fact(atom - base, like=(exponent - one) * (base - one))
    elif kind == "exp":
        yield Fact(atom - one, like=x)
    elif kind == "root" and degree > _HIGHEST_ROOT:
        yield Fact(atom - one, like=x - one)
    elif kind == "log":
        yield Fact(atom, like=x - one)
    elif kind in ("atan", "asin", "erf"):
        yield Fact(atom, like=x)
    elif kind == "sin":
        pi, x = _angles(tower, x)
        yield Fact(atom, like=x * (pi - x) * (pi + x), where=(pi.scaled(2) - x, pi.scaled(2) + x))
    elif kind == "cos":
        pi, x = _angles(tower, x)
        half, far = pi.scaled(fmpq(1, 2)), pi.scaled(fmpq(3, 2))
        yield Fact(atom, like=(half - x) * (half + x), where=(far - x, far + x))
        yield Fact(one - atom, like=x * x, where=(far - x, far + x))


def _angles(tower: Tower, *angles: Term) -> list[Term]:
    """π and the angles, all divided by π if that removes it."""
    shares = [angle / tower.pi for angle in (tower.pi, *angles)]
    return [tower.pi, *angles] if any(tower.of_kind(x, "pi") for x in shares) else shares


def _bounding(tower: Tower, index: int) -> Iterator[Fact]:
    """The tangents of exp and log."""
    (kind, x, _), atom, one = tower.atoms[index], tower.generators[index], tower.one
    if kind == "exp" and not tower.as_power(index) and tower.symbols(x):
        yield Fact(atom - one - x, like=x * x)
        yield Fact(one - atom * (one - x), like=x * x)
    elif kind == "log" and tower.symbols(x):
        yield Fact(x - one - atom, like=(x - one) ** 2)
        yield Fact(x * atom - x + one, like=(x - one) ** 2)


def _tangent(tower: Tower, first: int, second: int) -> Fact:
    """The fact that one logarithm lies under the tangent at the argument of the other."""
    x, y = tower.atoms[first].argument, tower.atoms[second].argument
    return Fact(x - y - y * (tower.generators[first] - tower.generators[second]), like=(x - y) ** 2)


def _comparing(tower: Tower, first: int, second: int) -> Iterator[Fact]:
    """Facts about two atoms: that each function is monotone, and that sin² + cos² is 1."""
    (kind, x, degree), (other, y, other_degree) = tower.atoms[first], tower.atoms[second]
    f, g = tower.generators[first], tower.generators[second]
    if {kind, other} == {"sin", "cos"} and x == y:
        yield Fact(f * f + g * g - tower.one, ZERO)
        pi, angle = _angles(tower, x)
        past = angle - pi.scaled(fmpq(1, 4))
        yield Fact(f - g if kind == "sin" else g - f, like=past, where=(pi - past, pi + past))
    if kind != other or kind == "symbol" or degree != other_degree:
        return
    powers = tower.as_power(first), tower.as_power(second)
    if powers[0] and powers[1]:
        (a, s), (b, t) = powers[0], powers[1]
        if s == t or a == b:
            yield Fact(f - g, like=s * (a - b) if s == t else (s - t) * (a - tower.one))
    elif kind == "sin":
        pi, x, y = _angles(tower, x, y)
        half = pi.scaled(fmpq(1, 2))
        yield Fact(f - g, like=x - y, where=(half - x, half + x, half - y, half + y), or_zero=True)
    elif kind == "cos":
        pi, x, y = _angles(tower, x, y)
        ranges = pi - x, pi + x, pi - y, pi + y
        yield Fact(f - g, like=(y - x) * (y + x), where=ranges, or_zero=True)
    elif not any(powers) and (kind != "root" or degree > _HIGHEST_ROOT):
        yield Fact(f - g, like=x - y)


def _ask(tower: Tower, facts: Sequence[Fact], effort: int) -> bool | None:
    """True if the facts contradict each other, False if z3 can meet them, None if it gave up."""
    terms = [term for fact in facts for term in fact.terms]
    if any(term.degree > _HIGHEST_DEGREE for term in terms):
        return None
    atoms = {index for term in terms for index in term.atoms}
    if (pi := tower.pi.atoms[0]) in atoms:
        facts = [*facts, *_defining(tower, pi)]
    script = [f"(declare-const v{index} Real)" for index in sorted(atoms)]
    script += (f"(assert {_stated(tower, fact)})" for fact in dict.fromkeys(facts))
    is_linear = all(term.degree <= 1 and term.denominator.is_one() for term in terms)
    ask = partial(smt.is_contradictory_script, "\n".join(script), effort, is_linear=is_linear)
    return tower.remembered(ask.args, ask)


def _stated(tower: Tower, fact: Fact) -> str:
    value = _signed(tower, fact.term)
    if fact.like is None:
        stated = f"({RELATION_OF[fact.signs].replace('!=', 'distinct')} {value} 0)"
    else:
        like = _signed(tower, fact.like)
        stated = f"(and (= (> {value} 0) (> {like} 0)) (= (< {value} 0) (< {like} 0)))"
    for term in fact.where:
        stated = f"(=> ({'>=' if fact.or_zero else '>'} {_signed(tower, term)} 0) {stated})"
    return stated


def _signed(tower: Tower, term: Term) -> str:
    """A polynomial with the sign of the term, in SMT-LIB."""

    def polynomial(each: Term) -> str:
        products = (
            f"(* {_number(c)} {' '.join(f'v{i}' for i, n in powers for _ in range(n)) or 1})"
            for c, powers in each.monomials
        )
        return f"(+ 0 0 {' '.join(products)})"

    def compute() -> str:
        above = polynomial(term.above)
        return above if term.denominator.is_one() else f"(* {above} {polynomial(term.below)})"

    return tower.remembered(("script", term), compute)


def _number(value: fmpq) -> str:
    size = f"(/ {abs(value.p)} {value.q})"
    return f"(- {size})" if value < 0 else size
