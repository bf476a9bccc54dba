"""Derivatives of terms, their values at other points, and their limits at the end of a range."""

from __future__ import annotations

from collections.abc import Mapping

from flint import fmpq

from exactif.verify.prover.analysis import laws
from exactif.verify.prover.analysis.laws import Known, UndefinedError
from exactif.verify.prover.analysis.terms import Term


def derivative(region: Known, term: Term, symbol: int) -> Term:
    tower = region.tower
    above, below = term.parts
    total = tower.zero
    for index in term.atoms:
        if symbol in tower.symbols_of_atom[index]:
            top = Term.times(above.derivative(index), below)
            top -= Term.times(above, below.derivative(index))
            total += Term.of(top) * _derivative_of_atom(region, index, symbol)
    return tower.reduced(total / term.below**2)


def _derivative_of_atom(region: Known, index: int, symbol: int) -> Term:
    tower = region.tower
    (kind, x, degree), atom, one = tower.atoms[index], tower.generators[index], tower.one
    match kind:
        case "symbol":
            return one
        case "exp":
            outer = atom
        case "log":
            outer = one / x
        case "root":
            outer = atom / x.scaled(degree)
        case "sin" | "cos":
            outer = laws.sine(region, x, 1 if kind == "sin" else 2)
        case "atan":
            outer = one / (one + x * x)
        case "asin":
            outer = one / laws.applied(region, "root", one - x * x, 2)
        case _:  # erf
            outer = laws.exp(region, -x * x).scaled(2) / tower.root(tower.pi, 2)
    return outer * derivative(region, x, symbol)


class Substitution:
    """Builds terms again in a region, with values for some symbols.

    The laws prove anew that each atom is defined, so this also carries a term into a wider region.
    """

    def __init__(self, region: Known, values: Mapping[int, Term]) -> None:
        self._region, self._tower, self._values = region, region.tower, values
        self._atoms: dict[int, Term] = {}

    def __call__(self, term: Term) -> Term:
        above, below = self._polynomial(term.above), self._polynomial(term.below)
        return laws.quotient(self._region, above, below)

    def _polynomial(self, polynomial: Term) -> Term:
        tower = self._tower
        changed = [x for x in polynomial.atoms if self._atom(x) != tower.generators[x]]
        if not changed:
            return polynomial
        return tower.total(
            coefficient * tower.product(self._atom(index) ** count for index, count in powers)
            for powers, coefficient in tower.collected(polynomial, changed).items()
        )

    def _atom(self, index: int) -> Term:
        if index not in self._atoms:
            kind, argument, degree = self._tower.atoms[index]
            if kind != "symbol":
                self._atoms[index] = laws.applied(self._region, kind, self(argument), degree)
            elif index in self._values:
                self._atoms[index] = self(self._values[index])
            else:
                self._atoms[index] = self._tower.generators[index]
        return self._atoms[index]


class Limit(Substitution):
    """The limit of a term as a symbol nears a value through points at which the term is defined.

    Beyond continuity it knows one thing: as b falls to 0, so does b^t·log(b)^n, if t is positive.
    """

    def __call__(self, term: Term) -> Term:
        tower = self._tower
        orders = {x: found for x in term.atoms if (found := self._vanishing(x))}
        bases = {base for base, _ in orders.values()}
        if not bases:
            return super().__call__(term)
        if len(bases) > 1:
            raise UndefinedError
        (base,) = bases
        shift, divisor = tower.zero, tower.one
        constant, factors = tower.factors(term.below)
        for factor, count in factors:
            order = orders[factor.atoms[0]][1] if factor.lone_atom in orders else None
            if order:
                shift += order.scaled(count)
            elif factor in (base, -base):
                shift, divisor = shift + tower.number(count), divisor * (factor / base) ** count
            elif factor.lone_atom in orders:
                raise UndefinedError
            else:
                divisor *= self(factor) ** count
        total = tower.zero
        for powers, coefficient in tower.collected(term.above, orders).items():
            order = tower.total(orders[index][1].scaled(count) for index, count in powers) - shift
            while (lower := coefficient / base).denominator.is_one() and base.atoms:
                coefficient, order = lower, order + tower.one
            rest = self(coefficient)
            if not order and all(orders[index][1] for index, _ in powers):
                total += rest
            elif laws.sign(self._region, self(order)) <= 0:
                raise UndefinedError
        return laws.quotient(self._region, total, divisor.scaled(constant))

    def _vanishing(self, index: int) -> tuple[Term, Term] | None:
        """The b and t of an atom b^t whose b tends to 0; of the logarithm of such a b, b and 0."""
        tower = self._tower
        kind, base, degree = tower.atoms[index]
        if found := tower.as_power(index):
            base, order = found
        elif kind in ("log", "root"):
            order = tower.zero if kind == "log" else tower.number(fmpq(1, degree))
        else:
            return None
        if kind == "root" and base.lone_atom is not None:  # such as x^(t/2)
            inner = self._vanishing(base.lone_atom)
            if inner and inner[1]:
                return inner[0], inner[1] * order
        return (base, order) if laws.sign(self._region, self(base)) == 0 else None
