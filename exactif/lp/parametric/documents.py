"""Segments as JSON data. A polynomial is its integer coefficients, the constant first.

Data of any other shape raises `CertificateError`, `ValueError`, `TypeError` or `LookupError`.
"""

from __future__ import annotations

from typing import Any

from flint import fmpz_poly

from exactif.exact.algebraic import Algebraic, Real
from exactif.exact.rational_functions import RationalFunction
from exactif.exact.spans import Span
from exactif.lp.certificate import fraction, position, spaced, unspaced
from exactif.lp.parametric.segment import Segment, Vector
from exactif.status import Status

_VECTORS = {
    Status.OPTIMAL: ("values", "multipliers"),
    Status.INFEASIBLE: ("multipliers",),
    Status.UNBOUNDED: ("values", "ray"),
    Status.UNDEFINED: (),
}
_INFINITIES = ("-oo", "oo")


def written(segment: Segment) -> dict[str, Any]:
    span = segment.span
    data = {
        "interval": list(map(_end_data, (span.low, span.high), _INFINITIES)),
        "closed": list(span.closed),
        "status": segment.status.value,
    }
    if (objective := segment.objective) is not None:
        data["objective"] = [_text(objective.numerator), _text(objective.denominator)]
    return data | {name: _vector_data(getattr(segment, name)) for name in _VECTORS[segment.status]}


def _end_data(end: Real | None, infinity: str) -> Any:
    if isinstance(end, Algebraic):
        return {"root": _text(end.polynomial), "between": [str(end.low), str(end.high)]}
    return infinity if end is None else str(end)


def _vector_data(vector: Vector) -> dict[str, Any]:
    numerators = {str(j): _text(numerator) for j, numerator in vector.numerators.items()}
    return {"numerators": numerators, "denominator": _text(vector.denominator)}


def _text(polynomial: fmpz_poly) -> str:
    return spaced(polynomial.coeffs()) or "0"


def segment(data: Any) -> Segment:
    status = Status(data["status"])
    objective = ["objective"] if status is Status.OPTIMAL else []
    if data.keys() != {"interval", "closed", "status", *objective, *_VECTORS[status]}:
        raise ValueError(f"a piece has the wrong keys for the status {status}")
    (low, high), (holds_low, holds_high) = data["interval"], data["closed"]
    if {type(holds_low), type(holds_high)} != {bool}:
        raise ValueError('"closed" is two booleans')
    return Segment(
        Span(_end(low, _INFINITIES[0]), _end(high, _INFINITIES[1]), (holds_low, holds_high)),
        status,
        RationalFunction(*map(_polynomial, data["objective"])) if objective else None,
        **{name: _vector(data[name]) for name in _VECTORS[status]},
    )


def _end(data: Any, infinity: str) -> Real | None:
    if isinstance(data, dict):
        return Algebraic(_polynomial(data["root"]), *map(fraction, data["between"]))
    return None if data == infinity else fraction(data)


def _vector(data: Any) -> Vector:
    numerators = {position(j): _polynomial(text) for j, text in data["numerators"].items()}
    return Vector(numerators, _polynomial(data["denominator"]))


def _polynomial(text: str) -> fmpz_poly:
    return fmpz_poly(unspaced(text))
