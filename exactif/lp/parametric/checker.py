"""Checks segments against a parametric programme. It shares no code with the solver.

Each status is proved as for a crisp programme, by weak duality, Farkas' lemma or a ray. Each
inequality of that proof must hold at every point of the segment's span.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence

from flint import fmpz_mat, fmpz_poly

from exactif.exact.algebraic import Real
from exactif.exact.spans import Span
from exactif.lp.certificate import CertificateError
from exactif.lp.parametric.program import ParametricProgram
from exactif.lp.parametric.segment import Segment, Vector
from exactif.lp.parametric.signs import End, Region
from exactif.status import Status

_ZERO = fmpz_poly()


def check(program: ParametricProgram, segments: Sequence[Segment]) -> None:
    """Raise `CertificateError` unless the segments cover the range once, each with its proof."""
    checker = Checker(program)
    for number, segment in enumerate(segments, 1):
        try:
            checker.check(segment)
        except CertificateError as error:
            raise CertificateError(f"piece {number}: {error}") from None
    checker.check_cover([segment.span for segment in segments])


class Checker:
    """Checks segments of one programme.

    It holds the matrix `[A b; c −constant]` times one common denominator, as an integer matrix (a
    layer) for each power of the parameter.
    """

    def __init__(self, program: ParametricProgram) -> None:
        self._program = program
        self._sense = 1 if program.maximize else -1
        self._height, self._width = len(program.rows), program.width
        lines = [(row.terms, row.rhs) for row in program.rows]
        lines.append((program.costs, -program.constant))
        entries = [
            (i, j, entry)
            for i, (terms, last) in enumerate(lines)
            for j, entry in (*terms.items(), (self._width, last))
        ]
        self._scale = scale = _common_multiple(entry.denominator for _, _, entry in entries)
        self._layers: dict[int, fmpz_mat] = {}
        for i, j, entry in entries:
            for power, c in enumerate((entry.numerator * (scale // entry.denominator)).coeffs()):
                if c:
                    if power not in self._layers:
                        self._layers[power] = fmpz_mat(self._height + 1, self._width + 1)
                    self._layers[power][i, j] = c
        self._transposed = {power: layer.transpose() for power, layer in self._layers.items()}
        self._divisor = _common_multiple([scale, *(each.numerator for each in program.divisors)])
        self._ends: dict[int, tuple[Real, End]] = {}

    def check_cover(self, spans: Sequence[Span]) -> None:
        whole = self._program.span
        if not spans:
            raise CertificateError("there are no pieces")
        reached, is_covered = whole.low, not whole.closed[0]
        for number, span in enumerate(spans, 1):
            is_past_the_end = number > 1 and reached is None
            if is_past_the_end or not self._same(reached, span.low) or span.closed[0] == is_covered:
                raise CertificateError(f"there is a gap or an overlap before piece {number}")
            reached, is_covered = span.high, span.closed[1]
        if not self._same(reached, whole.high) or is_covered != whole.closed[1]:
            raise CertificateError("the pieces do not end where the range does")

    def check(self, segment: Segment) -> None:
        span, status = segment.span, segment.status
        region = Region(self._end(span.low), self._end(span.high), span.closed)
        is_defined = 0 not in region.signs(self._divisor)
        if (segment.objective is None) == (status is Status.OPTIMAL):
            raise CertificateError("there is an objective exactly where the status is optimal")
        if status is Status.UNDEFINED:
            if is_defined or not region.point:
                raise CertificateError("the model is defined here")
        elif not is_defined:
            raise CertificateError("a coefficient has a pole here")
        elif status is Status.OPTIMAL:
            self._check_optimal(segment, region)
        elif status is Status.INFEASIBLE:
            bound = self._bound(segment.multipliers, region, 1, with_costs=False)
            _require(region, bound, self._orientation(segment.multipliers, region), {-1}, _FARKAS)
        elif status is Status.UNBOUNDED:
            self._value(segment.values, region, with_sides=True)
            gain = self._sense * self._value(segment.ray, region, with_sides=False)
            _require(region, gain, self._orientation(segment.ray, region), {1}, _RAY)
        else:
            raise CertificateError(f"nothing proves the status {status}")

    def _check_optimal(self, segment: Segment, region: Region) -> None:
        assert segment.objective is not None
        top, bottom = segment.objective.numerator, segment.objective.denominator
        _require(region, bottom, 1, {-1, 1}, "the objective has a pole")
        value = self._value(segment.values, region, with_sides=True)
        bound = self._bound(segment.multipliers, region, self._sense, with_costs=True)
        for total, vector in (value, segment.values), (bound, segment.multipliers):
            gap = total * bottom - top * vector.denominator * self._scale
            _require(region, gap, 1, {0}, "the objective is not both reached and a bound")

    def _value(self, point: Vector, region: Region, with_sides: bool) -> fmpz_poly:
        """Check that a point, or without `with_sides` a ray, is feasible. Give its scaled cost."""
        own, scaled = _sign_of(point, region), self._orientation(point, region)
        for j, numerator in _positions(point, self._width):
            if j not in self._program.free:
                _require(region, numerator, own, {0, 1}, f"variable {j + 1} is negative")
        vector = {**point.numerators, self._width: -point.denominator * with_sides}
        *excesses, value = _product(self._layers, vector, self._height + 1)
        for i, row in enumerate(self._program.rows):
            _require(region, -excesses[i], scaled, {0, row.sense}, f"row {i + 1} is broken")
        return value

    def _bound(self, duals: Vector, region: Region, sense: int, with_costs: bool) -> fmpz_poly:
        """Check that the multipliers are dual feasible, and return their scaled bound.

        Without `with_costs`, the costs count as zero, as for a Farkas vector.
        """
        own, scaled = sense * _sign_of(duals, region), sense * self._orientation(duals, region)
        for i, numerator in _positions(duals, self._height):
            if row_sense := self._program.rows[i].sense:
                fault = f"the multiplier of row {i + 1} has the wrong sign"
                _require(region, numerator, own, {0, row_sense}, fault)
        vector = {**duals.numerators, self._height: -duals.denominator * with_costs}
        *excesses, bound = _product(self._transposed, vector, self._width + 1)
        for j in range(self._width):
            allowed = {0} if j in self._program.free else {0, 1}
            fault = f"the multipliers do not bound variable {j + 1}"
            _require(region, excesses[j], scaled, allowed, fault)
        return bound

    def _orientation(self, vector: Vector, region: Region) -> int:
        """The sign of the denominator that `_product` leaves out: the matrix's and the vector's."""
        (sign,) = region.signs(self._scale)
        return sign * _sign_of(vector, region)

    def _end(self, number: Real | None) -> End | None:
        if number is None:
            return None
        if id(number) not in self._ends:
            self._ends[id(number)] = number, End(number)
        return self._ends[id(number)][1]

    def _same(self, first: Real | None, second: Real | None) -> bool:
        a, b = self._end(first), self._end(second)
        return a.equals(b) if a and b else a is b


_FARKAS = "the multipliers give no contradiction"
_RAY = "the ray does not improve the objective"


def _require(
    region: Region, polynomial: fmpz_poly, times: int, allowed: Collection[int], fault: str
) -> None:
    """Raise `fault` unless `times` the polynomial's sign is `allowed` throughout the region."""
    for sign in region.signs(polynomial):
        if times * sign not in allowed:
            raise CertificateError(f"{fault} somewhere in the interval")


def _sign_of(vector: Vector, region: Region) -> int:
    signs = region.signs(vector.denominator)
    if 0 in signs:
        raise CertificateError("a denominator is zero somewhere in the interval")
    return signs.pop()


def _positions(vector: Vector, count: int) -> Iterable[tuple[int, fmpz_poly]]:
    if any(position not in range(count) for position in vector.numerators):
        raise CertificateError("a vector has more entries than the model")
    return vector.numerators.items()


def _common_multiple(polynomials: Iterable[fmpz_poly]) -> fmpz_poly:
    product = fmpz_poly([1])
    for polynomial in polynomials:
        if not polynomial.is_one():
            product = product * polynomial // product.gcd(polynomial)
    return product


def _product(
    layers: Mapping[int, fmpz_mat], vector: Mapping[int, fmpz_poly], height: int
) -> list[fmpz_poly]:
    """A matrix of polynomials times a sparse vector of them."""
    totals = [_ZERO] * height
    length = max(map(len, vector.values()), default=0)
    if layers and length:
        coefficients = fmpz_mat(next(iter(layers.values())).ncols(), length)
        for j, polynomial in vector.items():
            for power, coefficient in enumerate(polynomial.coeffs()):
                coefficients[j, power] = coefficient
        for power, layer in layers.items():
            for i, line in enumerate((layer * coefficients).tolist()):
                totals[i] += fmpz_poly(line).left_shift(power)
    return totals
