"""Rational functions of a model's symbols, and linear systems over them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TypeAlias

from flint import fmpq, fmpz_mpoly, fmpz_mpoly_ctx

from exactif.exact.polynomials import sympy_terms
from exactif.exact.quotients import Quotient, read_quotient
from exactif.exact.rationals import ZERO
from exactif.exact.scalars import Scalar, public, scalar, symbol
from exactif.lazy import sympy
from exactif.watch import checkpoint

Formula: TypeAlias = Quotient[fmpz_mpoly]


class Field:
    def __init__(self, names: Sequence[str]) -> None:
        self.ring = fmpz_mpoly_ctx.get(("v", len(names)), "deglex")
        self.symbols = [symbol(name) for name in names]
        one = self.ring.constant(1)
        self._by_name = {n: Quotient(x, one) for n, x in zip(names, self.ring.gens(), strict=True)}
        self.zero = self.constant(ZERO)

    def constant(self, value: fmpq) -> Formula:
        return Quotient(self.ring.constant(value.p), self.ring.constant(value.q))

    def read(self, value: Scalar) -> Formula:
        return read_quotient(value, self.constant, self._by_name)

    def dot(self, left: Iterable[Formula], right: Iterable[Formula]) -> Formula:
        checkpoint()
        return sum((a * b for a, b in zip(left, right, strict=True) if a and b), self.zero)

    def solve(self, rows: list[list[Formula]]) -> list[Formula]:
        """The solution of a square, regular system, whose rows end in their right-hand sides."""
        for k in range(len(rows)):
            # The shortest pivot keeps the formulas small.
            usable = (i for i in range(k, len(rows)) if rows[i][k])
            best = min(usable, key=lambda i: len(rows[i][k].numerator) + rows[i][k].degree)
            rows[k], rows[best] = rows[best], rows[k]
            rows[k] = [entry / rows[k][k] for entry in rows[k]]
            for i, row in enumerate(rows):
                if i != k and row[k]:
                    checkpoint()
                    rows[i] = [
                        a - row[k] * b if b else a for a, b in zip(row, rows[k], strict=True)
                    ]
        return [row[-1] for row in rows]

    def terms(self, polynomial: fmpz_mpoly) -> list[Scalar]:
        """The polynomial's terms in SymPy."""
        return sympy_terms(polynomial, self.symbols)

    def to_sympy(self, formula: Formula) -> Scalar:
        top, bottom = formula.numerator, formula.denominator
        if bottom.is_constant():
            share = public(fmpq(1, bottom.leading_coefficient()))
            return scalar(sympy.Add(*(share * term for term in self.terms(top))))
        if all(c < 0 for c in top.coeffs()) and any(c < 0 for c in bottom.coeffs()):
            top, bottom = -top, -bottom
        return sympy.Add(*self.terms(top)) / sympy.Add(*self.terms(bottom))
