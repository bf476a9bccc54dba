"""Where a basis proves levels infeasible, as polynomials in the score and the split h1 − h2."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

from exactif import lp, watch
from exactif.exact.algebraic import Real, enclosure, real_roots
from exactif.exact.number_field import Element, NumberField, trimmed
from exactif.methods.tanaka_asai.system import System

_RING = fmpq_mpoly_ctx.get(("score", "split"), "lex")
SCORE, SPLIT = _RING.gens()
_NOTHING = _RING.constant(0)

Range = tuple[fmpq, fmpq]


class Exclusion:
    """A basis's Farkas multipliers, and the row that they add up to, as polynomials."""

    def __init__(self, system: System, basis: lp.Basis) -> None:
        tight = [system.rows[i] for i in sorted(basis.tight_rows)]
        rows = [row.at(row.side.level(SCORE, SPLIT)) for row in tight]
        basic = sorted(basis.columns - {system.constant})
        multipliers = _null_vector([[_NOTHING + row.get(j, 0) for row in rows] for j in basic])
        entries = [_NOTHING] * (system.constant + 1)
        for times, row in zip(multipliers, rows, strict=True):
            for j, value in row.items():
                entries[j] = entries[j] - times * value
        self.edge = entries[-1]
        """The summed row's constant, which is 0 where the basis bounds the feasible levels."""
        self.conditions = [each for each in (*multipliers, *entries) if not each.is_zero()]

    def holds(self, score: fmpq, split: fmpq) -> bool:
        """Whether the multipliers, or their negatives, prove these levels infeasible."""
        edge = self.edge(score, split)
        return bool(edge) and all(each(score, split) * edge >= 0 for each in self.conditions)


def _null_vector(matrix: list[list[fmpq_mpoly]]) -> list[fmpq_mpoly]:
    """A null vector of k independent rows of k + 1 entries, by fraction-free elimination."""
    free = set(range(len(matrix) + 1))
    pivots, last = [], _RING.constant(1)
    for i in range(len(matrix)):
        watch.checkpoint()
        source = matrix[i]
        j = min((j for j in free if not source[j].is_zero()), key=lambda j: (len(source[j]), j))
        free.remove(j)
        for row in matrix:
            if row is not source:
                for k in free:
                    row[k] = (source[j] * row[k] - row[j] * source[k]) / last
        pivots.append(j)
        last = source[j]
    (spare,) = free
    vector = {spare: last} | {j: -row[spare] for j, row in zip(pivots, matrix, strict=True)}
    common = last
    for entry in vector.values():
        common = common.gcd(entry)
    return [vector[j] / common for j in sorted(vector)]


def may_vanish(polynomial: fmpq_mpoly, scores: Range, splits: Range) -> bool:
    """False only if the polynomial has no zero in the closed box."""
    box = ((*scores, SCORE), (*splits, SPLIT))
    centred = polynomial.compose(*((a + b) / 2 + (b - a) / 2 * unit for a, b, unit in box))
    return 2 * abs(centred(fmpq(0), fmpq(0))) <= sum(map(abs, centred.coeffs()))


def factors(polynomial: fmpq_mpoly) -> list[fmpq_mpoly]:
    """The irreducible factors, scaled so that equal curves have equal polynomials."""
    return [each / each.leading_coefficient() for each, _ in polynomial.factor()[1]]


def along_split(polynomial: fmpq_mpoly, score: fmpq) -> fmpq_poly:
    return fmpq_poly([each(score) for each in _by_split(polynomial)])


def meeting_scores(first: fmpq_mpoly, second: fmpq_mpoly) -> fmpq_poly:
    """A polynomial that is zero at the score of every point on both curves."""
    watch.checkpoint()
    parts = _by_split(first.resultant(second, "split"))
    return parts[0] if parts else fmpq_poly()


class Corner(NamedTuple):
    field: NumberField
    score: Element
    split: Element


def corners(first: fmpq_mpoly, second: fmpq_mpoly, score: Real, splits: Range) -> list[Corner]:
    """Where two curves with no common factor meet, at this score and within these splits.

    Each lies in the field of θ = score + shear·split, for the first shear that tells them apart.
    Where the curves meet only at infinity, a point that is not on them may be listed too.
    """
    for shear in count():
        sheared = [each.compose(SCORE - shear * SPLIT, SPLIT) for each in (first, second)]
        linear, found = _linear_remainder(*map(_by_split, sheared)), []
        for root in _thetas(sheared, score, splits, shear):
            field = NumberField(root)
            shared = list(map(field.reduced, linear))
            if len(shared) != 2 or shared[1].is_zero():
                shared = field.gcd(*(list(map(field.reduced, _by_split(x))) for x in sheared))
            if (split := field.only_root(shared)) is not None:
                found.append(Corner(field, field.generator - shear * split, split))
            elif len(shared) != 1:
                break
        else:
            return [each for each in found if _is_at(each, score, splits)]
    raise AssertionError("all but finitely many shears succeed")


def _linear_remainder(f: list[fmpq_poly], g: list[fmpq_poly]) -> list[fmpq_poly]:
    """The first member of degree under 2 in Collins's reduced remainder sequence.

    It vanishes wherever both curves do, and its coefficients stay short, unlike those of Euclid's
    algorithm in the number field.
    """
    f, g = sorted((f, g), key=len, reverse=True)
    divisor = fmpq_poly([1])
    while len(g) > 2:
        watch.checkpoint()
        rounds = len(f) - len(g) + 1
        for shift in reversed(range(rounds)):
            *rest, lead = f
            f = [c * g[-1] - (lead * g[i - shift] if i >= shift else 0) for i, c in enumerate(rest)]
        f, g, divisor = g, trimmed([c / divisor for c in f]), g[-1] ** rounds
    return g


def _thetas(curves: Sequence[fmpq_mpoly], score: Real, splits: Range, shear: int) -> Iterator[Real]:
    if not shear:
        yield score
        return
    low, high = (end + shear * split for end, split in zip(enclosure(score), splits, strict=True))
    yield from (x for x in real_roots(meeting_scores(*curves)) if not x < low and not x > high)


def _is_at(corner: Corner, score: Real, splits: Range) -> bool:
    field, split = corner.field, corner.split
    is_within = field.sign(split - splits[0]) >= 0 >= field.sign(split - splits[1])
    return is_within and field.real(corner.score) == score


def _by_split(polynomial: fmpq_mpoly) -> list[fmpq_poly]:
    """The coefficients of the powers of the split, as polynomials in the score."""
    parts = [fmpq_poly() for _ in range(polynomial.degrees()[1] + 1)]
    for (i, j), value in polynomial.terms():
        parts[j][int(i)] = value
    return parts
