"""Exact, symbolic intuitionistic fuzzy optimisation.

Each public name is imported when it is first used, since start-up is most of the time of a small
problem. Type checkers read the same names from `__init__.pyi`.
"""

from typing import Any

from exactif.lazy import resolve

__version__ = "0.1.0"

_MODULES = {
    "api.certifying": ("save_certificate",),
    "api.checking": ("check",),
    "api.comparing": ("compare",),
    "api.feasibility": ("feasible",),
    "api.loading": ("load_model", "load_result", "load_table", "save_model"),
    "api.plotting": ("plot",),
    "api.proving": ("audit", "index_properties", "prove"),
    "api.ordering": ("define_index", "derive", "index", "rank"),
    "api.solving": ("solve",),
    "api.transporting": ("transport",),
    "errors": ("ExactifError", "ExactifWarning", "InputError", "UndecidedError"),
    "indices.belief": ("belief",),
    "model.linear": ("Variable", "variables"),
    "model.model": ("Model", "maximize", "minimize"),
    "results.solution": ("Solution",),
    "model.transport": ("TransportTable",),
    "numbers.curved": ("CurvedNumber",),
    "numbers.if_number": ("IFNumber",),
    "numbers.if_value": ("IFValue",),
    "numbers.location_form": ("LocationForm",),
    "numbers.polygonal": ("PolygonalNumber",),
    "read.examples": ("example",),
    "report.render": ("render",),
    "status": ("Status",),
    "verify.audit.paper": ("Paper",),
    "verify.verdicts": ("Verdict",),
}
_HOMES = {name: module for module, names in _MODULES.items() for name in names}

__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'exactif' has no attribute {name!r}")
    value = globals()[name] = resolve(f"exactif.{_HOMES[name]}:{name}")
    return value


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
