"""Terms: rational functions of the symbols and of atoms such as exp(x), log(x) and √x."""

from __future__ import annotations

import random
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from typing import Any, NamedTuple, TypeAlias, TypeVar, cast

import sympy
from flint import fmpq, fmpq_mpoly_ctx

from exactif import watch
from exactif.exact.quotients import Quotient
from exactif.lazy import cached_property

_MOST_ATOMS = 96
_MOST_MONOMIALS = 4_000
_HIGHEST_DEGREE = 400
HIGHEST_DEGREE_OF_A_MONOMIAL = 10_000
"""A weight with four decimals is a power of a root of this degree."""

Found = TypeVar("Found")
Powers: TypeAlias = tuple[tuple[int, int], ...]
"""A monomial: the index and exponent of each of its atoms."""


class TooLargeError(Exception):
    """A term has grown past what can be worked with."""


class Term(Quotient[Any]):
    """A quotient of polynomials, in lowest terms and with a monic denominator."""

    @staticmethod
    def times(x: Any, y: Any) -> Any:
        if len(x) * len(y) > 50 * _MOST_MONOMIALS or len(product := x * y) > _MOST_MONOMIALS:
            raise TooLargeError
        return product

    @classmethod
    def of(cls, numerator: Any, denominator: Any = None) -> Term:
        if denominator is None or denominator.is_one():
            return cls(numerator, numerator.context().constant(1))
        if denominator.is_zero():
            raise ZeroDivisionError
        common = numerator.gcd(denominator)
        common *= denominator.leading_coefficient() / common.leading_coefficient()
        return cls(numerator / common, denominator / common)

    def __pow__(self, exponent: int) -> Term:
        is_monomial = len(self.numerator) <= 1 == len(self.denominator)
        highest = HIGHEST_DEGREE_OF_A_MONOMIAL if is_monomial else _HIGHEST_DEGREE
        if abs(exponent) > 1 and abs(exponent) * max(1, self.degree) > highest:
            raise TooLargeError
        if is_monomial:
            return self.of(*(x ** abs(exponent) for x in self.parts[:: 1 if exponent >= 0 else -1]))
        above = below = self.numerator.context().constant(1)
        for _ in range(abs(exponent)):
            above, below = self.times(above, self.numerator), self.times(below, self.denominator)
        return self.of(above, below) if exponent >= 0 else self.of(below, above)

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        return hash((str(self.numerator), str(self.denominator)))

    def scaled(self, factor: fmpq | int) -> Term:
        return self.of(self.numerator * factor, self.denominator)

    @cached_property
    def above(self) -> Term:
        return self if self.denominator.is_one() else self.of(self.numerator)

    @cached_property
    def below(self) -> Term:
        return self.of(self.denominator)

    @cached_property
    def rational(self) -> fmpq | None:
        """The value of a term that has no atoms."""
        if not (self.numerator.is_constant() and self.denominator.is_one()):
            return None
        return fmpq(self.numerator.leading_coefficient()) if self else fmpq(0)

    @cached_property
    def atoms(self) -> tuple[int, ...]:
        """The indices of the atoms that stand in the term, outside any other atom."""
        degrees = zip(self.numerator.degrees(), self.denominator.degrees(), strict=True)
        return tuple(index for index, (x, y) in enumerate(degrees) if x > 0 or y > 0)

    @cached_property
    def monomials(self) -> list[tuple[fmpq, Powers]]:
        """The numerator's monomials, each with its coefficient."""
        return [
            (coefficient, tuple((i, int(powers[i])) for i in self.atoms if powers[i]))
            for powers, coefficient in self.numerator.terms()
        ]

    @cached_property
    def rounded(self) -> list[tuple[float, Powers]]:
        """The monomials in floating point, for samples."""
        return [(int(c.p) / int(c.q), powers) for c, powers in self.monomials]

    @cached_property
    def lone_atom(self) -> int | None:
        """The index of the atom that the whole term is."""
        if len(self.numerator) != 1 or not self.denominator.is_one() or self.degree != 1:
            return None
        return self.atoms[0] if self.numerator.leading_coefficient() == 1 else None

    def degree_in(self, index: int) -> int:
        return int(self.numerator.degrees()[index])


class Atom(NamedTuple):
    """An unknown of the polynomials."""

    kind: str
    """`symbol`, `pi`, `root`, or the name of a function."""
    argument: Any
    """A `Term`. For a symbol it is SymPy's, or any expression that is treated as an unknown."""
    degree: int = 1
    """Of a root."""


class Tower:
    """The atoms of one proof. The argument of each is a term in earlier ones.

    >>> tower = Tower(1)
    >>> x = tower.symbol(sympy.Symbol("x"))
    >>> root = tower.root(x, 2)
    >>> tower.reduced(root * root) == x
    True
    """

    def __init__(self, symbols: int, is_for_a_reader: bool = False) -> None:
        """A proof that `is_for_a_reader` leaves no polynomial inequality to z3."""
        self.is_for_a_reader = is_for_a_reader
        self._ring = fmpq_mpoly_ctx.get(("v", symbols + _MOST_ATOMS))
        self.atoms: list[Atom] = []
        self.generators: list[Term] = []
        self.zero, self.one = self.number(0), self.number(1)
        self.random = random.Random(0)
        self.symbols_of_atom: list[frozenset[int]] = []
        """For each atom, the indices of the symbols that it depends on."""
        self._indices: dict[Atom, int] = {}
        self._finest_roots: dict[Term, int] = {}
        self._remembered: dict[Hashable, Any] = {}

    def number(self, value: fmpq | int) -> Term:
        return Term.of(self._ring.constant(value))

    def symbol(self, expression: Any) -> Term:
        return self.atom("symbol", expression)

    @property
    def pi(self) -> Term:
        return self.atom("pi", self.zero)

    def atom(self, kind: str, argument: Any, degree: int = 1) -> Term:
        """The atom as a term, added if it is new.

        Only `laws` should ask for a function, since it proves that the function is defined.
        """
        if (atom := Atom(kind, argument, degree)) not in self._indices:
            if (index := len(self.atoms)) == self._ring.nvars():
                raise TooLargeError
            self._indices[atom] = index
            symbols = frozenset((index,)) if kind == "symbol" else self.symbols(argument)
            self.symbols_of_atom.append(symbols)
            self.generators.append(Term.of(self._ring.gen(index)))
            self.atoms.append(atom)
        return self.generators[self._indices[atom]]

    def root(self, radicand: Term, degree: int) -> Term:
        """A power of the finest root so far of this positive polynomial, so that roots combine."""
        finest = self._finest_roots.get(radicand, 1)
        finest = self._finest_roots[radicand] = int(sympy.ilcm(finest, degree))
        return self.atom("root", radicand, finest) ** (finest // degree)

    def symbols(self, term: Term) -> frozenset[int]:
        """The indices of the symbols that the term depends on, at any depth."""
        return frozenset[int]().union(*(self.symbols_of_atom[index] for index in term.atoms))

    def within(self, terms: Iterable[Term]) -> list[int]:
        """The indices of the atoms in the terms, at any depth."""
        found = {index for term in terms for index in term.atoms}
        for index in reversed(range(len(self.atoms))):
            if index in found and self.atoms[index].kind != "symbol":
                found.update(self.atoms[index].argument.atoms)
        return sorted(found)

    def of_kind(self, term: Term, *kinds: str) -> list[int]:
        return [index for index in term.atoms if self.atoms[index].kind in kinds]

    def is_positive_atom(self, term: Term) -> bool:
        return term.lone_atom is not None and bool(self.of_kind(term, "exp", "root", "pi"))

    def is_algebraic(self, term: Term) -> bool:
        """Whether the term is a rational function of the symbols alone."""
        return len(self.of_kind(term, "symbol")) == len(term.atoms)

    def remembered(self, key: Hashable, compute: Callable[[], Found]) -> Found:
        if key not in self._remembered:
            self._remembered[key] = compute()
        return cast(Found, self._remembered[key])

    def factors(self, term: Term) -> tuple[fmpq, list[tuple[Term, int]]]:
        """A rational, and each irreducible polynomial with its exponent, which may be negative."""

        def compute() -> tuple[fmpq, list[tuple[Term, int]]]:
            watch.checkpoint()
            (top, above), (bottom, below) = term.numerator.factor(), term.denominator.factor()
            counted = [(x, int(n)) for x, n in above] + [(x, -int(n)) for x, n in below]
            return top / bottom, [(Term.of(x), n) for x, n in counted]

        if term.rational is not None:
            return term.rational, []
        return self.remembered(("factors", term), compute)

    def monomial(self, powers: Powers) -> Term:
        return self.product(self.generators[index] ** count for index, count in powers)

    def product(self, terms: Iterable[Term]) -> Term:
        result = self.one
        for term in terms:
            result *= term
        return result

    def total(self, terms: Iterable[Term]) -> Term:
        return sum(terms, self.zero)

    def collected(self, polynomial: Term, indices: Iterable[int]) -> dict[Powers, Term]:
        """The coefficient of each monomial in these atoms."""
        chosen = sorted(indices)
        groups: dict[Powers, dict[Any, fmpq]] = defaultdict(dict)
        for powers, coefficient in polynomial.numerator.terms():
            rest = list(powers)
            for index in chosen:
                rest[index] = 0
            key = tuple((i, int(powers[i])) for i in chosen if powers[i])
            groups[key][tuple(rest)] = coefficient
        return {key: Term.of(self._ring.from_dict(terms)) for key, terms in groups.items()}

    def summands(self, polynomial: Term, indices: Iterable[int]) -> list[Term]:
        """The polynomial in parts, one for each monomial in these atoms."""
        return [x * self.monomial(key) for key, x in self.collected(polynomial, indices).items()]

    def linear_in(self, polynomial: Term, index: int) -> tuple[Term, Term] | None:
        """The slope and the rest, if the atom stands to the first degree and inside no other."""
        if polynomial.degree_in(index) != 1 or not polynomial.denominator.is_one():
            return None
        others = (self.generators[each] for each in polynomial.atoms if each != index)
        if index in self.within(others):
            return None
        slope = Term.of(polynomial.numerator.derivative(index))
        return slope, polynomial - slope * self.generators[index]

    def reduced(self, term: Term) -> Term:
        """The same value, with each root to a power below its degree."""
        for index in reversed(term.atoms):
            kind, radicand, degree = self.atoms[index]
            if kind == "root":
                is_stale = self._finest_roots[radicand] != degree
                if is_stale or any(x.degrees()[index] >= degree for x in term.parts):
                    above, below = (self._lowered(x, index) for x in (term.above, term.below))
                    return self.reduced(above / below) if below else term
        return term

    def _lowered(self, polynomial: Term, index: int) -> Term:
        _, radicand, degree = self.atoms[index]
        root, total = self.root(radicand, degree), self.zero
        for powers, coefficient in self.collected(polynomial, [index]).items():
            whole, rest = divmod(powers[0][1] if powers else 0, degree)
            total += coefficient * radicand**whole * root**rest
        return total

    def as_power(self, index: int) -> tuple[Term, Term] | None:
        """For an atom exp(t·log b), its base b and its exponent t."""
        kind, argument, _ = self.atoms[index]
        for logarithm in reversed(self.of_kind(argument.above, "log") if kind == "exp" else ()):
            if logarithm not in (exponent := argument / self.generators[logarithm]).atoms:
                return self.atoms[logarithm].argument, exponent
        return None
