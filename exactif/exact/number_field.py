"""Exact arithmetic and signs in Q(θ), for one real algebraic number θ."""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from itertools import accumulate

from flint import fmpq_mat, fmpq_poly

from exactif.exact.algebraic import Algebraic, Real, root_within, sign_at, to_sympy
from exactif.exact.rationals import ZERO
from exactif.exact.scalars import Scalar

Element = fmpq_poly
"""A polynomial in θ of lower degree than the field. Sums and rational multiples need no field."""


class NumberField:
    """The numbers that are polynomials in θ.

    >>> from exactif.exact.algebraic import real_roots
    >>> (root,) = real_roots(fmpq_poly([-2, 0, 1]), low=ZERO)
    >>> field = NumberField(root)
    >>> field.inverse(field.generator + 1), field.sign(2 * field.generator - 3)
    (x + (-1), -1)
    """

    def __init__(self, root: Real = ZERO) -> None:
        # A copy is narrowed, so that the ends of the caller's interval stay short.
        self._root = copy(root) if isinstance(root, Algebraic) else root
        self._modulus = fmpq_poly(root.polynomial if isinstance(root, Algebraic) else [-root, 1])
        self.degree: int = self._modulus.degree()
        self.generator = self.reduced(fmpq_poly([0, 1]))

    def reduced(self, polynomial: fmpq_poly) -> Element:
        return polynomial % self._modulus

    def product(self, x: Element, y: Element) -> Element:
        return x * y % self._modulus

    def inverse(self, x: Element) -> Element:
        """1/x, by a linear system: with long coefficients that is far quicker than `xgcd`."""
        times_x = self._matrix(self._orbit(x, self.generator, self.degree))
        return fmpq_poly(times_x.solve(self._matrix([fmpq_poly([1])])).entries())

    def sign(self, x: Element) -> int:
        return sign_at(x, self._root)

    def real(self, x: Element) -> Real:
        """The element as a root of its own minimal polynomial."""
        if x.degree() < 1 or not isinstance(self._root, Algebraic):
            return x[0]
        return root_within(self._annihilator(x), self._root.images(x))

    def scalar(self, x: Element) -> Scalar:
        value = self.real(x)
        return to_sympy(value) if isinstance(value, Algebraic) else value

    def only_root(self, polynomial: Sequence[Element]) -> Element | None:
        """The root of a polynomial over the field, if it has just one, of any multiplicity."""
        degree = len(polynomial) - 1
        if degree < 1:
            return None
        root = -self.product(polynomial[-2], self.inverse(polynomial[-1])) / degree
        for _ in range(degree):
            polynomial, remainder = self._divided(polynomial, root)
            if not remainder.is_zero():
                return None
        return root

    def gcd(self, f: Sequence[Element], g: Sequence[Element]) -> list[Element]:
        """A greatest common divisor of two polynomials, each listed from its constant up."""
        first, second = trimmed(f), trimmed(g)
        while second:
            scale = self.inverse(second[-1])
            second = [self.product(c, scale) for c in second]
            while (shift := len(first) - len(second)) >= 0:
                lead = first[-1]
                for i, c in enumerate(second):
                    first[shift + i] -= self.product(lead, c)
                first = trimmed(first)
            first, second = second, first
        return first

    def _annihilator(self, x: Element) -> fmpq_poly:
        """A polynomial with the root x, from the linear relation between its powers."""
        *powers, highest = self._orbit(fmpq_poly([1]), x, self.degree + 1)
        try:
            relation = self._matrix(powers).solve(self._matrix([-highest]))
        except ZeroDivisionError:  # x lies in a smaller field
            return self._matrix(self._orbit(x, self.generator, self.degree)).charpoly()
        return fmpq_poly([*relation.entries(), 1])

    def _orbit(self, first: Element, factor: Element, length: int) -> list[Element]:
        return list(accumulate([factor] * (length - 1), self.product, initial=first))

    def _matrix(self, columns: Sequence[Element]) -> fmpq_mat:
        return fmpq_mat([[each[i] for each in columns] for i in range(self.degree)])

    def _divided(self, f: Sequence[Element], root: Element) -> tuple[list[Element], Element]:
        """The quotient and the remainder by y − root."""
        partial = [f[-1]]
        for c in reversed(f[:-1]):
            partial.append(c + self.product(partial[-1], root))
        return partial[-2::-1], partial[-1]


def trimmed(coefficients: Sequence[Element]) -> list[Element]:
    """The coefficients without zeros in the highest places."""
    kept = list(coefficients)
    while kept and kept[-1].is_zero():
        kept.pop()
    return kept
