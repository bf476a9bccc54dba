"""Dixon's (1982) p-adic lifting, for integer systems whose elimination would swell.

One factorisation modulo a prime gives the solution a digit at a time, so no long number is touched
until the fractions are reconstructed at the end.
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from operator import mul

from flint import fmpz, fmpz_poly, nmod, nmod_mat

from exactif import watch
from exactif.lp.linalg.elimination import (
    Elimination,
    substitute_back,
    substitute_forward,
    transposed,
)
from exactif.lp.vectors import columns_of

PRIME = 2**62 - 57

IntegerRows = Sequence[dict[int, fmpz]]

_MARGIN = 48
"""A reconstructed fraction is tried once it is this many bits shorter than a random one."""


class LiftedSystem:
    """A square system. `ZeroDivisionError` if it is singular modulo the prime."""

    def __init__(self, rows: IntegerRows) -> None:
        self._lines = [
            [(list(line), [int(entry) for entry in line.values()]) for line in lines]
            for lines in (rows, columns_of(rows, len(rows)))
        ]
        self._modular = _ModularSystem(rows)

    def solve(self, side: Sequence[fmpz], transpose: bool) -> tuple[list[fmpz], fmpz]:
        """The solution's numerators, and their denominator."""
        lines = self._lines[transpose]
        residual = [int(entry) for entry in side]
        digits: list[array[int]] = []
        checksums: list[int] = []
        weights = range(1, len(lines) + 1)
        attempt = 4
        while True:
            watch.checkpoint(f"solving exactly: {len(digits) * 9:,} digits")
            digit = self._modular.solve(residual, transpose)
            at = digit.__getitem__
            residual = [
                (rest - sum(map(mul, entries, map(at, keys)))) // PRIME
                for rest, (keys, entries) in zip(residual, lines, strict=True)
            ]
            digits.append(array("q", digit))
            checksums.append(sum(map(mul, weights, digit)))
            if len(digits) == attempt:
                attempt += 1 + attempt // 8
                found = _reconstruct_all(digits, checksums)
                if found and _satisfies(lines, side, *found):
                    return found


class _ModularSystem:
    """Sparse elimination modulo the prime, and a dense inverse of what has filled in."""

    def __init__(self, rows: IntegerRows) -> None:
        reduced = {
            i: {j: residue for j, entry in row.items() if (residue := nmod(entry, PRIME))}
            for i, row in enumerate(rows)
        }
        self._size = len(rows)
        left = Elimination(reduced, range(self._size))
        # An entry of the sparse factors costs about as much as a hundred dense ones.
        left.run(lambda across, down, _: 60 * (across + down) > len(left.rows))
        self._pivots = left.pivots, transposed(left.pivots)
        self._tail = list(left.rows), list(left.columns)
        position = {j: k for k, j in enumerate(left.columns)}
        tail = nmod_mat(len(position), len(position), PRIME)
        for k, row in enumerate(left.rows.values()):
            for j, entry in row.items():
                tail[k, position[j]] = entry
        self._inverse = tail.inv() if position else tail

    def solve(self, side: Sequence[int], transpose: bool) -> list[int]:
        pivots, zero = self._pivots[transpose], nmod(0, PRIME)
        rows, columns = self._tail[transpose], self._tail[not transpose]
        entries = {i: zero + entry % PRIME for i, entry in enumerate(side)}
        substitute_forward(pivots, entries)
        rest = [entries[i] for i in rows]
        if transpose:
            found = nmod_mat(1, len(rest), rest, PRIME) * self._inverse
        else:
            found = self._inverse * nmod_mat(len(rest), 1, rest, PRIME)
        solution = dict(zip(columns, found.entries(), strict=True))
        substitute_back(pivots, entries, solution)
        return [int(solution.get(j, 0)) for j in range(self._size)]


def _reconstruct_all(
    digits: Sequence[Sequence[int]], checksums: list[int]
) -> tuple[list[fmpz], fmpz] | None:
    """Numerators and a denominator from their digits in base `PRIME`; None if too few are known.

    `checksums` are the digits of one weighted sum of them all, which is tried first as it is cheap.
    """
    modulus = fmpz(PRIME) ** len(digits)
    denominator = _denominator(fmpz_poly(checksums)(PRIME) % modulus, modulus)
    if denominator is None:
        return None
    numerators: list[fmpz] = []
    half, longest = modulus // 2, modulus.bit_length() - _MARGIN
    for expansion in zip(*digits, strict=True):
        numerator = (fmpz_poly(list(expansion))(PRIME) * denominator + half) % modulus - half
        if numerator.bit_length() > longest:
            missing = _denominator(numerator % modulus, modulus)
            if missing is None:
                return None
            denominator *= missing
            numerators = [earlier * missing for earlier in numerators]
            numerator = (numerator * missing + half) % modulus - half
        numerators.append(numerator)
    return numerators, denominator


def _denominator(residue: fmpz, modulus: fmpz) -> fmpz | None:
    """The denominator q of a small p/q ≡ residue, or None.

    Such a fraction shows as a huge quotient in Euclid's algorithm.
    """
    previous, before, factor = modulus, fmpz(0), fmpz(1)
    while residue:
        quotient, rest = divmod(previous, residue)
        if quotient.bit_length() > _MARGIN:
            return abs(factor)
        previous, residue = residue, rest
        before, factor = factor, before - quotient * factor
    return factor if factor == 1 else None


def _satisfies(
    lines: Sequence[tuple[list[int], list[int]]],
    side: Sequence[fmpz],
    numerators: list[fmpz],
    denominator: fmpz,
) -> bool:
    return all(
        sum(map(mul, map(numerators.__getitem__, keys), entries)) == wanted * denominator
        for wanted, (keys, entries) in zip(side, lines, strict=True)
    )
