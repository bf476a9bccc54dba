"""The independent checker. It shares no code with the solver, and trusts nothing it is given.

All it knows is weak duality, and that an integer is either at most k or at least k + 1.
"""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq

from exactif.lp.certificate import (
    ANOTHER_MODEL,
    Certificate,
    CertificateError,
    Duals,
    Farkas,
    Sparse,
    digest,
)
from exactif.lp.checker_matrix import Matrix, scaled
from exactif.lp.program import Bound, LinearProgram
from exactif.status import Status

_ZERO, _ONE = fmpq(0), fmpq(1)


def check(program: LinearProgram, certificate: Certificate) -> None:
    """Raise `CertificateError` unless the certificate proves its claim about this programme."""
    claim = certificate
    if claim.model is not program and digest(claim.model) != digest(program):
        raise CertificateError(ANOTHER_MODEL)
    _check_parts(claim)
    region = _Region(program)
    objective = None if claim.status is Status.INFEASIBLE else region.objective_at(claim.values)
    if claim.status is Status.UNBOUNDED:
        _check_ray(region, claim.ray)
    elif objective != claim.objective:
        raise CertificateError("the point does not have the claimed objective value")
    elif program.integers:
        from exactif.lp.checker_tree import check_tree

        check_tree(program, claim)
    else:
        _check_leaf(region, claim)


def checked_objective(program: LinearProgram, values: Sequence[fmpq]) -> fmpq:
    """The objective at a point. `CertificateError` if the point is not feasible."""
    return _Region(program).objective_at(values)


def checked_bound(program: LinearProgram, duals: Sparse) -> fmpq:
    """The bound that these duals prove on the objective, by weak duality."""
    return _Region(program).bound(Duals(duals)) + program.constant


def _check_parts(claim: Certificate) -> None:
    has_objective = claim.objective is not None
    fits = {
        Status.OPTIMAL: has_objective and not claim.ray,
        Status.INFEASIBLE: not (has_objective or claim.values or claim.ray),
        Status.UNBOUNDED: not (has_objective or claim.tree or claim.forms),
    }
    if not fits.get(claim.status):
        raise CertificateError(f"the certificate's parts do not fit the status {claim.status}")


def _check_ray(region: _Region, ray: Sequence[fmpq]) -> None:
    """Raise unless the ray crosses no bound and improves the objective.

    A rational ray has a multiple that is integral, so this serves integer programmes too.
    """
    program = region.program
    if len(ray) != region.width:
        raise CertificateError(f"the ray has {len(ray)} values, not {region.width}")
    (*rates, gain), _ = region.matrix.times(ray)
    for k, rate in enumerate([*ray, *rates]):
        if rate and (region.upper if rate > 0 else region.lower)[k] is not None:
            raise CertificateError(f"the ray crosses a bound of {region.name(k)}")
    if not (gain > 0 if program.maximize else gain < 0):
        raise CertificateError("the objective does not improve along the ray")


def _check_leaf(region: _Region, claim: Certificate) -> None:
    """Check the proof of a programme without integer columns: one leaf, of duals or Farkas."""
    if claim.forms or len(claim.tree) != 1 or not isinstance(leaf := claim.tree[0], Duals | Farkas):
        raise CertificateError("without integer columns, the proof must be a single leaf")
    try:
        if isinstance(leaf, Farkas):
            if region.bound(leaf) <= 0:
                raise CertificateError("a Farkas vector leads to no contradiction")
        elif claim.objective is None:
            raise CertificateError("a proof of infeasibility needs a Farkas vector at every leaf")
        elif region.bound(leaf) + region.program.constant != claim.objective:
            raise CertificateError("the duals leave room for a better point")
    except CertificateError:
        if not region.has_crossed_bounds():
            raise


class _Region:
    """The programme's bounds, of the columns and then the rows, and its matrix."""

    def __init__(self, program: LinearProgram) -> None:
        self.program = program
        self.width = len(program.costs)
        self.matrix = Matrix([*program.rows, dict(enumerate(program.costs))], self.width)
        self.lower = [*program.lower, *program.row_lower]
        self.upper = [*program.upper, *program.row_upper]

    def objective_at(self, point: Sequence[fmpq]) -> fmpq:
        width = self.width
        if len(point) != width:
            raise CertificateError(f"the point has {len(point)} values, not {width}")
        for j in self.program.integers:
            if point[j].q != 1:
                raise CertificateError(f"the value of {self.name(j)} is not an integer")
        (*levels, objective), scale = self.matrix.times(point)
        lower, upper = self.lower, self.upper
        if scale != _ONE:
            lower, upper = (side[:width] + scaled(side[width:], scale) for side in (lower, upper))
        if (k := _first_outside([*point, *levels], lower, upper)) is not None:
            raise CertificateError(f"the point breaks a bound of {self.name(k)}")
        return objective / scale + self.program.constant

    def has_crossed_bounds(self) -> bool:
        """Whether a lower bound exceeds its upper bound, which proves infeasibility by itself."""
        pairs = zip(self.lower, self.upper, strict=True)
        return any(low is not None and high is not None and low > high for low, high in pairs)

    def bound(self, leaf: Duals | Farkas) -> fmpq:
        """The leaf's bound on `costs·x`. For a Farkas vector, its lower bound on 0·x.

        For any y, c·x = y·(Ax) + (c − yA)·x, and each term on the right is limited by a bound.
        """
        multipliers, costs, maximize = leaf.multipliers, self.program.costs, self.program.maximize
        if not all(0 <= i < len(self.lower) - self.width for i in multipliers):
            raise CertificateError("a multiplier belongs to no row")
        if isinstance(leaf, Farkas):
            costs, maximize = [_ZERO] * self.width, False
        weights, scale = self.matrix.subtracted(costs, multipliers)
        positive, negative = (self.upper, self.lower) if maximize else (self.lower, self.upper)
        total = _ZERO
        for k, weight in enumerate(weights):
            if weight:
                limit = positive[k]
                if limit is not negative[k] and weight.p < 0:
                    limit = negative[k]
                if limit is None:
                    raise CertificateError(f"the multipliers give {self.name(k)} the wrong sign")
                if limit:
                    total += weight * limit
        return total / scale

    def name(self, k: int) -> str:
        word, names = "column", self.program.column_names
        if k >= self.width:
            word, names, k = "row", self.program.row_names, k - self.width
        return f"{word} {names[k]!r}" if k < len(names) and names[k] else f"{word} {k}"


def _first_outside(
    values: Sequence[fmpq], lower: Sequence[Bound], upper: Sequence[Bound]
) -> int | None:
    """The position of the first value outside its bounds, or None.

    Comparing fractions is slow, so the usual cases have short cuts: a value at a bound, and a bound
    of 0.
    """
    for k, (value, low, high) in enumerate(zip(values, lower, upper, strict=True)):
        if low is not None and value is not low:
            if (gap := value - low if low else value) and gap.p < 0:
                return k
            if high is low and not gap:
                continue
        if high is not None and (gap := value - high if high else value) and gap.p > 0:
            return k
    return None
