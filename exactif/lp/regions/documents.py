"""Regions as JSON data. A vector is its whole numbers in one string, parted by spaces.

Data of any other shape raises `CertificateError`, `ValueError`, `TypeError`, `LookupError` or
`AttributeError`.
"""

from __future__ import annotations

from typing import Any

from exactif.lp.certificate import position, spaced, unspaced
from exactif.lp.regions.program import Cell, Condition, Formulas, Partition, Region, Vector
from exactif.status import Status

_PROOFS = {Status.OPTIMAL: "cells", Status.INFEASIBLE: "multipliers", Status.UNBOUNDED: "rays"}


def written(partition: Partition) -> dict[str, Any]:
    return {
        "regions": list(map(_region_data, partition.regions)),
        "feasible": list(map(spaced, partition.feasible)),
    }


def _region_data(region: Region) -> dict[str, Any]:
    return {
        "status": region.status.value,
        "conditions": _conditions_data(region.conditions),
        _PROOFS[region.status]: [*map(_cell_data, region.cells), *map(spaced, region.witnesses)],
    }


def _cell_data(cell: Cell) -> dict[str, Any]:
    return {
        "conditions": _conditions_data(cell.conditions),
        "values": _formulas_data(cell.values),
        "multipliers": _formulas_data(cell.multipliers),
    }


def _conditions_data(conditions: tuple[Condition, ...]) -> list[list[str]]:
    return [[spaced(form), relation] for form, relation in conditions]


def _formulas_data(formulas: Formulas) -> dict[str, Any]:
    numerators = {str(k): spaced(form) for k, form in formulas.numerators.items()}
    return {"numerators": numerators, "denominator": spaced((formulas.denominator,))}


def partition(data: Any) -> Partition:
    regions, feasible = _fields(data, "regions", "feasible")
    return Partition(tuple(map(_region, regions)), tuple(map(_vector, feasible)))


def _region(data: Any) -> Region:
    status = Status(data["status"])
    _, conditions, proof = _fields(data, "status", "conditions", _PROOFS[status])
    if status is Status.OPTIMAL:
        return Region(status, _conditions(conditions), cells=tuple(map(_cell, proof)))
    return Region(status, _conditions(conditions), witnesses=tuple(map(_vector, proof)))


def _cell(data: Any) -> Cell:
    conditions, values, multipliers = _fields(data, "conditions", "values", "multipliers")
    return Cell(_conditions(conditions), _formulas(values), _formulas(multipliers))


def _conditions(data: Any) -> tuple[Condition, ...]:
    if any(relation not in (">=", ">", "=") for _, relation in data):
        raise ValueError('a relation is ">=", ">" or "="')
    return tuple(Condition(_vector(text), relation) for text, relation in data)


def _formulas(data: Any) -> Formulas:
    numerators, text = _fields(data, "numerators", "denominator")
    (denominator,) = _vector(text)
    return Formulas({position(k): _vector(form) for k, form in numerators.items()}, denominator)


def _vector(text: str) -> Vector:
    return tuple(map(int, unspaced(text)))


def _fields(data: Any, *keys: str) -> list[Any]:
    if data.keys() != set(keys):
        raise ValueError(f"the keys {', '.join(keys)} are expected")
    return [data[key] for key in keys]
