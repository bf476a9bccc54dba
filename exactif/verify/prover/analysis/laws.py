"""The normal form of powers, logarithms and other functions.

A power b^t is exp(t·log b). A logarithm is a sum over the irreducible factors of its argument, and
an exponential is a product over the partial fractions of its own, so equal terms look alike.

Every term that is built here is defined and smooth at every point of its region: each divisor is
proved not to be zero, and each argument of a logarithm or a root to be positive. Where the region
leaves that open, `CasesError` asks the caller to divide it.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, Protocol

import sympy
from flint import fmpq

from exactif.exact.rationals import rational, sign_of
from exactif.verify.prover.analysis.signs import (
    NEGATIVE,
    NONNEGATIVE,
    NONPOSITIVE,
    POSITIVE,
    ZERO,
    Signs,
)
from exactif.verify.prover.analysis.terms import (
    HIGHEST_DEGREE_OF_A_MONOMIAL,
    Term,
    TooLargeError,
    Tower,
)

_LARGEST_TO_FACTOR = 10**18
_FINEST_ANGLE = 12


class Known(Protocol):
    """What the laws need of a region."""

    tower: Tower

    def signs(self, term: Term) -> Signs: ...

    def simplest(self, term: Term) -> Term: ...


class UndefinedError(Exception):
    """The term has no value in the region."""


class CasesError(Exception):
    """Asks for a division into these cases for the sign of `term`, which cover the region."""

    def __init__(self, term: Term, cases: Sequence[Signs] = (POSITIVE, NEGATIVE, ZERO)) -> None:
        self.term, self.cases = term, cases


def sign(region: Known, term: Term) -> int:
    """The one sign that the term has throughout the region."""
    if len(signs := region.signs(term)) == 1:
        return min(signs)
    factors = region.tower.factors(region.simplest(term))[1]
    raise CasesError(next((x for x, _ in factors if len(region.signs(x)) > 1), term))


def is_at_least_zero(region: Known, term: Term) -> bool:
    """True if the term is never negative in the region, and False if it is never positive."""
    if (signs := region.signs(term)) <= NONNEGATIVE or signs <= NONPOSITIVE:
        return signs <= NONNEGATIVE
    raise CasesError(term, (NONNEGATIVE, NEGATIVE))


def quotient(region: Known, dividend: Term, divisor: Term) -> Term:
    if 0 in region.signs(divisor) and sign(region, divisor) == 0:
        raise UndefinedError
    return region.tower.reduced(dividend / divisor)


def power(region: Known, base: Term, exponent: Term) -> Term:
    """A base that is not negative, or any base to a whole rational. 0^t is 0 where defined."""
    tower = region.tower
    if (count := exponent.rational) is not None and count.q == 1:
        whole = tower.reduced(base ** abs(int(count.p)))
        return whole if count >= 0 else quotient(region, tower.one, whole)
    if sign(region, base) == 0:
        return tower.zero
    return exp(region, exponent * log(region, base))


def log(region: Known, argument: Term) -> Term:
    tower = region.tower
    if sign(region, argument) <= 0:
        raise UndefinedError
    constant, factors = tower.factors(tower.reduced(argument))
    total = tower.zero
    for whole, way in ((abs(int(constant.p)), 1), (int(constant.q), -1)):
        primes = sympy.factorint(whole) if whole < _LARGEST_TO_FACTOR else {whole: 1}
        for prime, count in primes.items():
            total += tower.atom("log", tower.number(int(prime))).scaled(way * int(count))
    for factor, count in factors:
        if (way := sign(region, factor)) == 0:  # only in a region that is empty
            raise UndefinedError
        total += _log_of_factor(region, factor.scaled(way)).scaled(count)
    return total


def _log_of_factor(region: Known, factor: Term) -> Term:
    if factor.lone_atom is not None:
        kind, argument, degree = region.tower.atoms[factor.lone_atom]
        if kind == "exp":
            return argument
        if kind == "root":
            return _log_of_factor(region, argument).scaled(fmpq(1, degree))
    return region.tower.atom("log", factor)


def exp(region: Known, argument: Term) -> Term:
    tower = region.tower
    multiples: dict[Term, fmpq] = {}
    for count, part in _partial_fractions(tower, tower.reduced(argument)):
        multiples[part] = multiples.get(part, fmpq(0)) + count
    result = tower.one
    for part, count in multiples.items():
        is_log = part.lone_atom is not None and tower.atoms[part.lone_atom].kind == "log"
        base = tower.atoms[part.atoms[0]].argument if is_log else tower.atom("exp", part)
        if count.q > HIGHEST_DEGREE_OF_A_MONOMIAL:
            raise TooLargeError
        whole, rest = divmod(abs(int(count.p)), int(count.q))
        size = base**whole * (tower.root(base, int(count.q)) ** rest if rest else tower.one)
        result = result * size if count > 0 else result / size
    return tower.reduced(result)


def _partial_fractions(tower: Tower, term: Term) -> Iterator[tuple[fmpq, Term]]:
    """Rational multiples of monomials over divisors of the denominator, whose sum is the term."""
    rest = term.numerator
    for factor, _ in tower.factors(term.below)[1]:
        whole, rest = divmod(rest, factor.numerator)
        if not whole.is_zero():
            divisible = Term.of(whole * factor.numerator, term.denominator)
            yield from _partial_fractions(tower, divisible)
    for coefficient, powers in Term.of(rest).monomials:
        yield coefficient, tower.monomial(powers) / term.below


def sine(region: Known, angle: Term, quarter_turns: int = 0) -> Term:
    """sin(angle + quarter_turns·π/2), so that 1 gives the cosine."""
    tower = region.tower
    (pi,) = tower.pi.atoms
    way = -1 if _leads_with_minus(angle, ((pi, 1),)) else 1
    angle, turns = angle.scaled(way), way * quarter_turns
    offset = next((c for c, powers in angle.monomials if powers == ((pi, 1),)), fmpq(0))
    if angle.denominator.is_one():
        whole = int((2 * offset).floor())
        angle, turns = angle - tower.pi.scaled(fmpq(whole, 2)), turns + whole
    way *= -1 if turns % 4 > 1 else 1
    function = sympy.cos if turns % 2 else sympy.sin
    share = (angle / tower.pi).rational
    if share is not None and _FINEST_ANGLE % share.q == 0:
        return _surd(region, function(sympy.pi * int(share.p) / int(share.q))).scaled(way)
    return tower.atom(function.__name__, angle).scaled(way)


def _leads_with_minus(term: Term, apart_from: Any = None) -> bool:
    return next((c < 0 for c, powers in term.monomials if powers != apart_from), False)


def _surd(region: Known, value: Any) -> Term:
    """A sum of rational multiples of square roots of whole numbers."""
    tower, total = region.tower, region.tower.zero
    for part in sympy.Add.make_args(value.expand()):
        coefficient, root = part.as_coeff_Mul()
        size = power(region, tower.number(rational(root**2)), tower.number(fmpq(1, 2)))
        total += size.scaled(rational(coefficient))
    return total


def odd_function(region: Known, name: str, argument: Term) -> Term:
    """atan, asin or erf."""
    tower = region.tower
    if not argument:
        return argument
    if name == "asin" and (side := sign(region, tower.one - argument * argument)) <= 0:
        if side < 0:
            raise UndefinedError
        return argument * tower.pi.scaled(fmpq(1, 2))
    way = -1 if _leads_with_minus(argument) else 1
    if (value := argument.rational) is not None:
        share = {("atan", 1): 4, ("asin", fmpq(1, 2)): 6}.get((name, abs(value)))
        if share:
            return tower.pi.scaled(fmpq(sign_of(value), share))
    return tower.atom(name, argument.scaled(way)).scaled(way)


def applied(region: Known, name: str, argument: Term, degree: int = 1) -> Term:
    """The function of this name, which may be the kind of an atom."""
    tower = region.tower
    match name:
        case "pi":
            return tower.pi
        case "exp":
            return exp(region, argument)
        case "log":
            return log(region, argument)
        case "root":
            return exp(region, log(region, argument).scaled(fmpq(1, degree)))
        case "sin" | "cos":
            return sine(region, argument, int(name == "cos"))
        case "tan":
            return quotient(region, sine(region, argument), sine(region, argument, 1))
        case "acos":
            return tower.pi.scaled(fmpq(1, 2)) - odd_function(region, "asin", argument)
        case "sinh" | "cosh":
            rising, falling = exp(region, argument), exp(region, -argument)
            return (rising + falling if name == "cosh" else rising - falling).scaled(fmpq(1, 2))
        case "tanh":
            square = exp(region, argument.scaled(2))
            return (square - tower.one) / (square + tower.one)
    return odd_function(region, name, argument)


FUNCTIONS = frozenset(
    ("exp", "log", "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh", "erf")
)
"""The functions of SymPy that `applied` knows."""
