"""What a final tableau proves, and the sign conditions on which the proof rests."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from flint import fmpq, fmpz_poly

from exactif.exact.algebraic import Real, enclosure, roots_with_multiplicity, sign_at
from exactif.exact.rational_functions import RationalFunction
from exactif.exact.spans import Span
from exactif.lp.parametric.segment import Segment, Vector
from exactif.lp.parametric.simplex import FinalPivot
from exactif.lp.parametric.tableau import Tableau
from exactif.status import Status

_HALVINGS = 12


class Proof(NamedTuple):
    tableau: Tableau
    verdict: FinalPivot

    def end(self, start: Real | None, limit: Real | None) -> Real | None:
        """How far the proof holds to the right of `start`, up to `limit`."""
        keeping_sign = [x for x in self._keeping_sign() if x.degree() > 0]
        limit = _past_a_sign_change(keeping_sign, start, limit)
        for polynomial in self._never_zero():
            roots = roots_with_multiplicity(polynomial, start, limit)
            limit = min((root for root, _ in roots), default=limit)
        for polynomial in keeping_sign:
            roots = roots_with_multiplicity(polynomial, start, limit)
            limit = min((root for root, times in roots if times % 2), default=limit)
        return limit

    def reaches(self, end: Real) -> bool:
        """Whether the proof also holds at this end of its interval, which must not be a pole."""
        return all(sign_at(polynomial, end) for polynomial in self._never_zero())

    def segment(self, span: Span) -> Segment:
        tableau, (status, line, direction) = self
        if status is Status.INFEASIBLE:
            entries = zip(tableau.nonbasic, tableau.row(line), strict=True)
            combination = [*entries, (tableau.basic[line], tableau.determinant)]
            farkas = Vector.of(self._by_row(combination), direction * tableau.determinant)
            return Segment(span, status, multipliers=farkas)
        basic = zip(tableau.basic, tableau.values, strict=True)
        values = Vector.of(self._by_column(basic), tableau.determinant)
        if status is Status.UNBOUNDED:
            entries = zip(tableau.basic, tableau.column(line), strict=True)
            changes = [*entries, (tableau.nonbasic[line], -tableau.determinant)]
            ray = Vector.of(self._by_column(changes), -direction * tableau.determinant)
            return Segment(span, status, values=values, ray=ray)
        scale = tableau.determinant * tableau.scales[-1]
        objective = RationalFunction.of(tableau.entry(tableau.height, tableau.width), scale)
        losses = zip(tableau.nonbasic, tableau.losses, strict=True)
        return Segment(span, status, objective, values, Vector.of(self._by_row(losses), scale))

    def _never_zero(self) -> Iterator[fmpz_poly]:
        """The polynomials at whose roots the proof fails."""
        tableau, (status, line, _) = self
        yield tableau.determinant
        if status is not Status.OPTIMAL:
            yield (tableau.values if status is Status.INFEASIBLE else tableau.losses)[line]

    def _keeping_sign(self) -> Iterator[fmpz_poly]:
        """The polynomials that must not change sign for the proof to hold. They may touch zero."""
        tableau, (status, line, _) = self
        columns, rows = [tableau.values], [tableau.losses]
        if status is Status.INFEASIBLE:
            columns, rows = [], [tableau.row(line)]
        elif status is Status.UNBOUNDED:
            columns, rows = [tableau.values, tableau.column(line)], []
        for column in columns:
            yield from (column[i] for i, v in enumerate(tableau.basic) if not tableau.is_free(v))
        for row in rows:
            yield from (row[j] for j, v in enumerate(tableau.nonbasic) if not tableau.is_fixed(v))

    def _by_column(self, entries: Iterable[tuple[int, fmpz_poly]]) -> dict[int, fmpz_poly]:
        return {variable: x for variable, x in entries if variable < self.tableau.width}

    def _by_row(self, entries: Iterable[tuple[int, fmpz_poly]]) -> dict[int, fmpz_poly]:
        """The slacks' entries, as multipliers of the programme's own, unscaled rows."""
        width, scales = self.tableau.width, self.tableau.scales
        return {v - width: x * scales[v - width] for v, x in entries if v >= width}


def _past_a_sign_change(
    polynomials: list[fmpz_poly], start: Real | None, limit: Real | None
) -> Real | None:
    """A rational just past a sign change of some polynomial, if bisection finds one; or `limit`.

    Roots beyond it need not be isolated, which spares factoring nearly all of the polynomials.
    """
    if start is None or limit is None:
        return limit
    low, high = enclosure(start)[1], enclosure(limit)[0]
    signs = [(p, sign) for p in polynomials if p.degree() > 1 and (sign := sign_at(p, low))]
    if low >= high or all(sign_at(p, high) == sign for p, sign in signs):
        return limit
    for _ in range(_HALVINGS):
        middle = _short_near_middle(low, high)
        if changed := [(p, sign) for p, sign in signs if sign_at(p, middle) == -sign]:
            signs, limit, high = changed, middle, middle
        else:
            low = middle
    return limit


def _short_near_middle(low: fmpq, high: fmpq) -> fmpq:
    grid = 1 << (4 / (high - low)).ceil().bit_length()
    return fmpq(((low + high) / 2 * grid).floor(), grid)
