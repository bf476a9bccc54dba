"""For the checker: every sign that a polynomial takes on a span, by Descartes and Sturm.

Nothing here comes from the solver, whose algebraic numbers are read only as data and validated.
"""

from __future__ import annotations

from operator import ne
from typing import Any

from flint import fmpq, fmpq_poly, fmpz_poly

from exactif.exact.algebraic import Real
from exactif.exact.rationals import sign_of
from exactif.lp.certificate import CertificateError
from exactif.watch import checkpoint


def _changes(values: list[Any]) -> int:
    signs = [value > 0 for value in values if value]
    return sum(map(ne, signs, signs[1:]))


def _bernstein_changes(polynomial: fmpz_poly, low: fmpq, high: fmpq) -> int:
    """Descartes' bound on the number of roots in (low, high). It is exact if it is 0 or 1."""
    moved = fmpq_poly(polynomial)(fmpq_poly([low, high - low])).numer()
    return _changes(fmpz_poly(moved.coeffs()[::-1])(fmpz_poly([1, 1])).coeffs())


def _roots(irreducible: fmpz_poly, low: fmpq | None, high: fmpq | None) -> int:
    """The number of roots in (low, high]. The long Sturm chain is built only if it is needed."""
    if low is not None and high is not None:
        if low >= high:
            return 0
        if (changes := _bernstein_changes(irreducible, low, high)) < 2:
            return changes + (irreducible(high) == 0)
    return _Chain(irreducible).roots(low, high)


class _Chain:
    """The Sturm chain of an irreducible polynomial."""

    def __init__(self, polynomial: fmpz_poly) -> None:
        self._members = members = [polynomial, polynomial.derivative()]
        while members[-1].degree() > 0:
            checkpoint()
            remainder = -(fmpq_poly(members[-2]) % members[-1]).numer()
            members.append(remainder // remainder.content())

    def roots(self, low: fmpq | None, high: fmpq | None) -> int:
        """The number of roots in (low, high]."""
        return self._changes_at(low, -1) - self._changes_at(high, 1)

    def _changes_at(self, point: fmpq | None, side: int) -> int:
        if point is None:
            return _changes([p.leading_coefficient() * side ** p.degree() for p in self._members])
        return _changes([p(point) for p in self._members])


class End:
    """A finite end of a span: a rational, or the only root of `polynomial` in (low, high)."""

    def __init__(self, number: Real) -> None:
        if isinstance(number, fmpq):
            self.polynomial = fmpz_poly([-number.p, number.q])
            self.low = self.high = number
        else:
            self.polynomial, self.low, self.high = number.polynomial, number.low, number.high
            if not self.is_irrational or self.polynomial.factor()[1] != [(self.polynomial, 1)]:
                raise CertificateError("the polynomial of a breakpoint is not a minimal one")
        if self.is_irrational and _roots(self.polynomial, self.low, self.high) != 1:
            raise CertificateError("the bounds of a breakpoint do not isolate one root")

    @property
    def is_irrational(self) -> bool:
        return self.polynomial.degree() > 1

    def equals(self, other: End) -> bool:
        if self.polynomial != other.polynomial:
            return False
        low, high = max(self.low, other.low), min(self.high, other.high)
        return not self.is_irrational or _roots(self.polynomial, low, high) == 1

    def precedes(self, other: End) -> bool:
        """Whether this end is below the other. If so, their intervals are made disjoint."""
        if self.equals(other):
            return False
        while self.high >= other.low and other.high >= self.low:
            self._halve()
            other._halve()
        return self.high < other.low

    def sign(self, polynomial: fmpz_poly) -> int:
        """The polynomial's sign at this end. Unless 0, the interval is narrowed to hold no root."""
        if self.is_irrational:
            if polynomial.gcd(self.polynomial).degree() > 0:
                return 0
            while not (
                polynomial(self.low)
                and polynomial(self.high)
                and not _bernstein_changes(polynomial, self.low, self.high)
            ):
                self._halve()
        return sign_of(polynomial(self.low))

    def _halve(self) -> None:
        checkpoint()
        middle = (self.low + self.high) / 2
        if sign_of(self.polynomial(middle)) == sign_of(self.polynomial(self.low)):
            self.low = middle
        else:
            self.high = middle


class Region:
    """A span that is not empty. None is an infinite end."""

    def __init__(self, low: End | None, high: End | None, closed: tuple[bool, bool]) -> None:
        self._low, self._high = low, high
        self._closed_ends = [end for end, is_in in zip((low, high), closed, strict=True) if is_in]
        self.point = low if low and high and all(closed) and low.equals(high) else None
        if None in self._closed_ends or (low and high and not (self.point or low.precedes(high))):
            raise CertificateError("an interval is empty, or closed at infinity")

    def signs(self, polynomial: fmpz_poly) -> set[int]:
        if polynomial.degree() < 1:
            return {sign_of(polynomial[0])}
        if self.point:
            return {self.point.sign(polynomial)}
        low, high = self._low, self._high
        if low and high and (sign := self._sign_throughout(polynomial, low.low, high.high)):
            return {sign}
        return self._inner_signs(polynomial) | {
            end.sign(polynomial) for end in self._closed_ends if end
        }

    @staticmethod
    def _sign_throughout(polynomial: fmpz_poly, low: fmpq, high: fmpq) -> int:
        """The one sign on all of [low, high], if that is quick to see; else 0."""
        sign = sign_of(polynomial(low))
        is_kept = sign == sign_of(polynomial(high)) and (
            polynomial.degree() == 1 or not _bernstein_changes(polynomial, low, high)
        )
        return sign if is_kept else 0

    def _inner_signs(self, polynomial: fmpz_poly) -> set[int]:
        constant, factors = polynomial.factor()
        signs = {sign_of(constant)}
        for factor, times in factors:
            signs = {a * b**times for a in signs for b in self._inner_signs_of_factor(factor)}
        return signs

    def _inner_signs_of_factor(self, irreducible: fmpz_poly) -> set[int]:
        """The signs that an irreducible factor takes inside. It changes sign at each root."""
        low, high = self._low, self._high
        for end in filter(None, (low, high)):
            end.sign(irreducible)  # leaves no root within the end's interval but the end itself
        first, last = low.high if low else None, high.low if high else None
        if _roots(irreducible, first, last) > (last is not None and irreducible(last) == 0):
            return {-1, 0, 1}
        if first is None or last is None:
            inside = first + 1 if first is not None else (last or fmpq(0)) - 1
        else:
            inside = (first + last) / 2
        return {sign_of(irreducible(inside))}
