"""The checker's walk through the tree of an integer programme.

At each step it keeps bounds on the columns and rows. They hold for every feasible point of that
part of the tree which is better than the claimed optimum, so a leaf has to show that there is none.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence, Set
from math import lcm
from typing import NamedTuple

from flint import fmpq

from exactif import watch
from exactif.lp.certificate import (
    Bounds,
    Branch,
    Certificate,
    CertificateError,
    Cut,
    Duals,
    Farkas,
    Packed,
    Sparse,
)
from exactif.lp.program import Bound, LinearProgram

# Python's integers are several times as quick as fractions, so they are used wherever they can be.
Number = int | fmpq
Row = list[tuple[int, int]]


class _Sum(NamedTuple):
    """A linear function, written as a weighted sum of columns and rows, and times `scale`."""

    weights: dict[int, int]
    scale: int
    least: Number
    """The least value of the terms that have one."""
    unlimited: list[int]
    """The other terms, whose variables lack the bound that their weight calls for."""


def check_tree(program: LinearProgram, claim: Certificate) -> None:
    """Raise `CertificateError` unless the tree leaves no point better than the claimed one."""
    if any(not _is_integer_form(form, program.integers) for form in claim.forms):
        raise CertificateError("a form is not an integer combination of integer columns")
    walk, is_open = _Walk(program, claim), True
    for count, step in enumerate(claim.tree):
        if not is_open:
            raise CertificateError("the tree goes on after its last leaf")
        if count % 256 == 255:
            watch.checkpoint(f"checking step {count + 1:,} of {len(claim.tree):,}")
        if isinstance(step, Bounds):
            walk.tighten(step)
        elif isinstance(step, Branch):
            walk.branch(step)
        elif isinstance(step, Cut):
            walk.cut(step)
        else:
            walk.close(step)
            is_open = walk.backtrack()
    if is_open:
        raise CertificateError("the tree ends before every branch has both its sides")


class _Walk:
    """The bounds and rows in force at the current node of the tree.

    Variables are numbered columns first, then rows. Each of the certificate's forms adds an integer
    column z and a row `form·x − z = 0`. Cuts are the last rows.
    """

    def __init__(self, program: LinearProgram, claim: Certificate) -> None:
        own, forms = len(program.costs), claim.forms
        self._width = own + len(forms)
        self._integers = program.integers.union(range(own, self._width))
        self._sense = -1 if program.maximize else 1
        costs = {j: self._sense * cost for j, cost in enumerate(program.costs) if cost}
        rows = [*program.rows, *({**form, own + k: fmpq(-1)} for k, form in enumerate(forms))]
        cuts = [step.row for step in claim.tree if isinstance(step, Cut)]
        self._scale = lcm(*{int(a.q) for row in (costs, *rows, *cuts) for a in row.values()})
        self._rows = [self._scaled(row) for row in rows]
        self._costs = self._scaled(costs)
        self._spacing = _spacing(costs, self._integers)
        self._target: Number | None = None
        """The most that a better point can cost, with the objective written as a minimisation."""
        if claim.objective is not None:
            best = self._sense * (claim.objective - program.constant)
            self._target = _plain(best - self._spacing)
        free, zeros = [None] * len(forms), [fmpq(0)] * len(forms)
        self._lower = _plain_bounds([*program.lower, *free, *program.row_lower, *zeros])
        self._upper = _plain_bounds([*program.upper, *free, *program.row_upper, *zeros])
        for j in program.integers:
            low, high = program.lower[j], program.upper[j]
            self._lower[j] = None if low is None else int(low.ceil())
            self._upper[j] = None if high is None else int(high.floor())
        self._trail: list[tuple[list[Number | None], int, Number | None]] = []
        """Each change of a bound, with the value that it replaced."""
        self._pending: list[tuple[int, int, int]] = []
        """For each upper branch not yet visited: the trail's length, the variable and its bound."""

    def branch(self, step: Branch) -> None:
        """Go to the branch's lower side."""
        if (k := step.variable) not in self._integers:
            raise CertificateError("the tree branches on something that need not be an integer")
        if step.at.q != 1:
            raise CertificateError("the tree branches at a value that is not an integer")
        at = int(step.at.p)
        self._pending.append((len(self._trail), k, at + 1))
        self._restrict(k, -1, at)

    def backtrack(self) -> bool:
        """Go from a leaf to the next upper side. False if there is none."""
        if not self._pending:
            return False
        length, k, low = self._pending.pop()
        while len(self._trail) > length:
            side, changed, former = self._trail.pop()
            side[changed] = former
        self._restrict(k, 1, low)
        return True

    def close(self, leaf: Duals | Farkas) -> None:
        """Raise unless the leaf shows that this node has no point better than the claimed one."""
        total, limit, may_tie = self._argument(leaf)
        if not total.unlimited and (total.least > limit or (may_tie and total.least == limit)):
            return
        pairs = zip(self._lower, self._upper, strict=True)
        if any(low is not None and high is not None and low > high for low, high in pairs):
            return
        self._require_bounds(total.unlimited)
        if isinstance(leaf, Farkas):
            raise CertificateError("a Farkas vector leads to no contradiction")
        raise CertificateError("the duals leave room for a better point")

    def tighten(self, step: Bounds) -> None:
        """Impose the step's bounds, if its reason rules out every better point beyond each one."""
        total, limit, may_tie = self._argument(step.reason)
        accepted = []
        for sign, claims, opposite in (1, step.lower, self._upper), (-1, step.upper, self._lower):
            for j, bound in _plain_items(claims):
                weight = total.weights.get(j, 0)
                if not 0 <= j < self._width or sign * weight >= 0:
                    raise CertificateError("a tightened bound does not follow from its reason")
                self._require_bounds([k for k in total.unlimited if k != j])
                rest = total.least - weight * (opposite[j] or 0)
                if j not in self._integers:
                    follows = rest + weight * bound >= limit
                else:
                    beyond = rest + weight * (bound - sign)
                    follows = isinstance(bound, int) and (
                        beyond > limit or (may_tie and beyond == limit)
                    )
                if not follows:
                    raise CertificateError("a tightened bound does not follow from its reason")
                accepted.append((j, sign, bound))
        for j, sign, bound in accepted:
            self._restrict(j, sign, bound)

    def cut(self, step: Cut) -> None:
        """Add the cut's row, if its multipliers prove it on both sides of its split.

        During that check, the split stands in the place of the new row.
        """
        if not all(0 <= j < self._width for j in step.row):
            raise CertificateError("a cut has a coefficient that belongs to no column")
        if not _is_integer_form(step.split, self._integers) or step.at.q != 1:
            raise CertificateError("a cut splits on something that need not be an integer")
        row, at, k = self._scaled(step.row), int(step.at.p), len(self._lower)
        spacing = _spacing(step.row, self._integers)
        self._rows.append(self._scaled(step.split))
        for multipliers, low, high in (step.below, None, at), (step.above, at + 1, None):
            self._lower[k:], self._upper[k:] = [low], [high]
            total = self._sum(row, multipliers, 1)
            self._require_bounds(total.unlimited)
            least = fmpq(total.least) / total.scale
            if ((least / spacing).ceil() * spacing if spacing else least) < step.at_least:
                raise CertificateError("a cut does not follow from its multipliers")
        self._rows[-1], self._lower[k], self._upper[k] = row, None, None
        self._restrict(k, 1, _plain(step.at_least))

    def _argument(self, reason: Duals | Farkas) -> tuple[_Sum, Number, bool]:
        """The reason's sum, a limit that no better point exceeds, and whether none reaches it."""
        if isinstance(reason, Farkas):
            return self._sum([], reason.multipliers, 1), 0, False
        if self._target is None:
            raise CertificateError("a proof of infeasibility needs a Farkas vector at every leaf")
        total = self._sum(self._costs, reason.multipliers, self._sense)
        return total, self._target * total.scale, not self._spacing

    def _sum(self, function: Row, multipliers: Sparse, sign: int) -> _Sum:
        """Bound the function f from below by the identity f·x = y·(Ax) + (f − yA)·x.

        Here y is `sign` times the multipliers.
        """
        numerators, denominator = _over_one_denominator(multipliers)
        weights = {j: a * denominator for j, a in function}
        rows, weight_of = self._rows, weights.get
        for i, y in zip(multipliers, numerators, strict=True):
            if not 0 <= i < len(rows):
                raise CertificateError("a multiplier belongs to no row")
            y *= sign
            weights[self._width + i] = weight_of(self._width + i, 0) + y * self._scale
            for j, a in rows[i]:
                weights[j] = weight_of(j, 0) - a * y
        whole, fractional, unlimited = 0, [], []
        lower, upper = self._lower, self._upper
        for k, weight in weights.items():
            if weight:
                bound = lower[k] if weight > 0 else upper[k]
                if isinstance(bound, int):
                    whole += weight * bound
                elif bound is None:
                    unlimited.append(k)
                else:
                    fractional.append(bound * weight)
        return _Sum(weights, denominator * self._scale, sum(fractional, whole), unlimited)

    def _restrict(self, k: int, sign: int, bound: Number) -> None:
        """Impose a lower bound if the sign is 1, and an upper bound if it is −1."""
        side = self._lower if sign > 0 else self._upper
        former = side[k]
        if former is None or (bound > former if sign > 0 else bound < former):
            self._trail.append((side, k, former))
            side[k] = bound

    def _require_bounds(self, unlimited: Sequence[int]) -> None:
        if unlimited:
            k = unlimited[0]
            name = f"column {k}" if k < self._width else f"row {k - self._width}"
            raise CertificateError(f"the multipliers give {name} the wrong sign")

    def _scaled(self, row: Sparse) -> Row:
        return [(j, int((a * self._scale).p)) for j, a in row.items()]


def _is_integer_form(form: Sparse, integers: Set[int]) -> bool:
    return all(j in integers and a.q == 1 for j, a in form.items())


def _spacing(function: Sparse, integers: Set[int]) -> fmpq:
    """The function's values at integer points are multiples of this; 0 if nothing is known."""
    spacing = fmpq(0)
    if function.keys() <= integers:
        for coefficient in function.values():
            spacing = spacing.gcd(coefficient)
    return spacing


def _over_one_denominator(vector: Sparse) -> tuple[Iterable[int], int]:
    if isinstance(vector, Packed):
        return vector.numerators, vector.denominator
    fractions = [(int(value.p), int(value.q)) for value in vector.values()]
    denominator = lcm(*{q for _, q in fractions})
    return [p * (denominator // q) for p, q in fractions], denominator


def _plain(value: fmpq) -> Number:
    return int(value.p) if value.q == 1 else value


def _plain_items(vector: Sparse) -> Iterable[tuple[int, Number]]:
    if isinstance(vector, Packed) and vector.denominator == 1:
        return zip(vector.positions, vector.numerators, strict=True)
    return [(j, _plain(value)) for j, value in vector.items()]


def _plain_bounds(bounds: Iterable[Bound]) -> list[Number | None]:
    return [None if bound is None else _plain(bound) for bound in bounds]
