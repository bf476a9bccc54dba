"""Sign requirements on rational functions, as a short list of conditions with the same solutions.

Each requirement is factored. A factor whose sign follows from bounds on single symbols, or from
another condition, is taken out. What is left is polynomial, so it has a truth value at any point.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from math import prod
from typing import Any, NamedTuple

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpz_mpoly

from exactif.exact.scalars import public
from exactif.lazy import sympy
from exactif.methods.symbolic.checker import Requirement
from exactif.methods.symbolic.field import Field
from exactif.watch import checkpoint

_Factor = int
"""The position of an irreducible polynomial in the list of those met so far."""


class _Product(NamedTuple):
    """`sign · Π factor^power ≥ 0`; or, if `sign` is 0, the product is zero."""

    sign: int
    powers: tuple[tuple[_Factor, int], ...]

    @property
    def only_factor(self) -> _Factor | None:
        return self.powers[0][0] if [power for _, power in self.powers] == [1] else None


class _Bound(NamedTuple):
    """`side · symbol ≥ edge`. Of two on the same side, the greater tuple is the tighter."""

    edge: fmpq
    is_strict: bool


def conditions(requirements: Iterable[Requirement], field: Field) -> tuple[Any, ...]:
    """SymPy conditions that hold exactly where all the requirements do."""
    system = _System(field)
    for requirement in requirements:
        system.add(requirement)
    while system.simplify():
        checkpoint()
    return tuple(system.in_sympy())


class _System:
    def __init__(self, field: Field) -> None:
        self._field = field
        self._factors: list[fmpz_mpoly] = []
        self._products: list[_Product] = []
        self._nonzero: set[_Factor] = set()
        self._strict: dict[_Factor, int] = {}
        self._bounds: dict[tuple[int, int], _Bound] = {}
        """The tightest bounds, by the symbol's position and the side: 1 lower, -1 upper."""

    def add(self, requirement: Requirement) -> None:
        checkpoint()
        formula, sign = requirement
        below = self._factored(formula.denominator)[1]
        self._nonzero.update(factor for factor, _ in below)
        if formula and sign is not None:
            constant_sign, above = self._factored(formula.numerator)
            self._products.append(_Product(sign * constant_sign, tuple(sorted(above + below))))

    def simplify(self) -> bool:
        """Simplify each product once. True if a sign or bound was learnt: then run it again."""
        known = len(self._strict), dict(self._bounds)
        products, self._products = self._products, []
        for product in dict.fromkeys(map(self._reduced, products)):
            if not (self._learn(product) or self._is_implied(product)):
                self._products.append(product)
        return known != (len(self._strict), self._bounds)

    def in_sympy(self) -> Iterator[Any]:
        for (k, side), (edge, is_strict) in sorted(self._bounds.items(), key=_lower_first):
            yield _relation(self._field.symbols[k], side, is_strict, public(side * edge))
        for factor, sign in self._strict.items():
            if self._sign_in_bounds(factor) != (sign, True):
                left, right = self._sides(factor)
                yield _relation(left, sign, True, right)
        for product in self._products:
            if product.only_factor is None:
                left, right = sympy.Mul(*(self._whole(f) ** k for f, k in product.powers)), 0
            else:
                left, right = self._sides(product.only_factor)
            yield _relation(left, product.sign, False, right)
        for factor in sorted(self._nonzero):
            if not self._strict_sign(factor):
                yield sympy.Ne(*self._sides(factor))

    def _factored(self, polynomial: fmpz_mpoly) -> tuple[int, list[tuple[_Factor, int]]]:
        constant, factors = polynomial.factor()
        self._factors += [factor for factor, _ in factors if factor not in self._factors]
        return (1 if constant > 0 else -1), [(self._factors.index(f), int(k)) for f, k in factors]

    def _reduced(self, product: _Product) -> _Product:
        sign, kept = product.sign, []
        for factor, power in product.powers:
            if known := self._strict_sign(factor):
                sign *= known**power
            elif factor not in self._nonzero:
                kept.append((factor, 2 - power % 2 if sign else 1))
            elif sign and power % 2:
                kept.append((factor, 1))
        return _Product(sign, tuple(kept))

    def _learn(self, product: _Product) -> bool:
        """Record `sign · factor ≥ 0` if it bounds one symbol or is strict."""
        sign, factor = product.sign, product.only_factor
        if not sign or factor is None:
            return False
        polynomial, is_strict = self._factors[factor], factor in self._nonzero
        used = [k for k, degree in enumerate(polynomial.degrees()) if degree]
        if len(used) == 1 and polynomial.total_degree() == 1:
            slope, *constant = polynomial.coeffs()
            bound = _Bound(-sign * fmpq(sum(constant), slope), is_strict)
            self._bounds[used[0], sign] = max(bound, self._bounds.get((used[0], sign), bound))
            return True
        return is_strict and self._strict.setdefault(factor, sign) == sign

    def _is_implied(self, product: _Product) -> bool:
        signs = (self._sign_in_bounds(f)[0] if k % 2 else 1 for f, k in product.powers)
        return product.sign * prod(signs) > 0

    def _strict_sign(self, factor: _Factor) -> int:
        sign, is_strict = self._sign_in_bounds(factor)
        return sign if is_strict else self._strict.get(factor, 0)

    def _sign_in_bounds(self, factor: _Factor) -> tuple[int, bool]:
        """The factor's sign within the symbols' bounds (0 if not found), and whether it is strict.

        A sign is found if all terms share it once each symbol is measured from one of its bounds.
        """
        found = (self._sign_from_corner(self._factors[factor], side) for side in (1, -1))
        return max(found, key=lambda each: (each[1], abs(each[0])))

    def _sign_from_corner(self, polynomial: fmpz_mpoly, preferred: int) -> tuple[int, bool]:
        ring = fmpq_mpoly_ctx.from_context(self._field.ring)
        moved, corner = list(ring.gens()), {}
        for (k, side), bound in self._bounds.items():
            if side == preferred or (k, preferred) not in self._bounds:
                moved[k], corner[k] = side * (moved[k] + bound.edge), bound
        terms = list(fmpq_mpoly(polynomial, ring).compose(*moved).terms())
        signs = {1 if c > 0 else -1 for _, c in terms}
        powers = [[(k, e) for k, e in enumerate(exponents) if e] for exponents, _ in terms]
        if len(signs) > 1 or any(e % 2 and k not in corner for term in powers for k, e in term):
            return 0, False
        return signs.pop(), any(all(k in corner and corner[k][1] for k, _ in t) for t in powers)

    def _whole(self, factor: _Factor) -> Any:
        return sympy.Add(*self._field.terms(self._factors[factor]))

    def _sides(self, factor: _Factor) -> tuple[Any, Any]:
        """Two sides whose difference is the factor, without minus signs on the left."""
        terms = self._field.terms(self._factors[factor])
        left = sympy.Add(*(t for t in terms if not (t.is_number or t.could_extract_minus_sign())))
        return left, left - sympy.Add(*terms)


def _lower_first(item: tuple[tuple[int, int], _Bound]) -> tuple[int, int]:
    (position, side), _ = item
    return position, -side


def _relation(left: Any, sign: int, is_strict: bool, right: Any) -> Any:
    name = {1: ">", -1: "<", 0: "="}[sign] + ("" if is_strict else "=")
    return sympy.Rel(left, right, name)
