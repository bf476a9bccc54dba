"""The methods and their options. `solve`, `check`, `compare` and all help read this table.

A method is one entry here and the module of its name; CONTRIBUTING.md walks through adding one.

- `TAKES` is the set of `Feature`s that it can use.
- `solve(model, request)` returns an `Answer` with its `Reduction`.
- `check_fit(model)`, if it has one, raises `InputError` when the model lacks what it needs.
- `check_need(model)`, if it has one, raises it when the model is another method's. `compare` and
  advice then leave the method out, but it still runs when it is named.
"""

from __future__ import annotations

from dataclasses import replace
from functools import cache
from importlib import import_module
from typing import Any

from flint import fmpq

from exactif.errors import InputError
from exactif.exact.rationals import abridged
from exactif.exact.settings import INDEX_SETTINGS, Setting, Settings
from exactif.exact.values import changed
from exactif.lazy import dataclass
from exactif.methods.request import Request
from exactif.model.crisp import ProgramModel
from exactif.model.features import Feature, features
from exactif.model.model import Model
from exactif.results.solution import Answer


@dataclass(frozen=True)
class Method:
    name: str
    summary: str
    options: tuple[Setting, ...] = ()
    levels: tuple[str, ...] = ()
    """The symbols that the method itself puts into its answers, such as r or alpha."""
    true_range: str = ""
    """If its objective implies a range at each level: the method that a plot checks it against."""

    @property
    def keys(self) -> tuple[str, ...]:
        return tuple(option.name for option in self.options)

    @property
    def sweeps(self) -> tuple[str, ...]:
        return tuple(option.name for option in self.options if option.sweeps)

    @property
    def module(self) -> Any:
        return _module(self.name)

    def objection(self, model: Model, is_named: bool = False) -> InputError | None:
        """Why the method does not fit the model, or None if it does."""
        for feature, place in features(model).items():
            if feature not in self.module.TAKES:
                return InputError(f"{self.name} cannot use {feature.value}", place)
        try:
            if hasattr(self.module, "check_fit"):
                self.module.check_fit(model)
            if not is_named and hasattr(self.module, "check_need"):
                self.module.check_need(model)
        except InputError as error:
            return error
        return None

    def request(self, settings: Settings, sweep: str | None = None, **details: Any) -> Request:
        """A request with these options, which must be the method's. `details` fill other fields."""
        declared = {each.name: each for each in self.options}
        own_keys = getattr(settings.given.get("index"), "keys", ())  # of a user's own index
        settings.allow_only(declared | dict.fromkeys(own_keys), self.name)
        if sweep and sweep not in self.sweeps:
            known = (
                f"it can sweep {' or '.join(self.sweeps)}" if self.sweeps else "it has no sweeps"
            )
            raise InputError(f"{self.name} cannot sweep {sweep}; {known}")
        if sweep and sweep in settings:
            raise InputError(f"{sweep} is swept, so it cannot be set too")
        return Request(declared, settings, sweep, **details)

    def solve(self, model: Model, request: Request) -> Answer:
        return self.signed(model, request, self.module.solve(model, request))

    def signed(self, model: Model, request: Request, answer: Answer) -> Answer:
        """The answer with the method's name, the model and the request filled in."""
        derived = None if answer.crisp_model is model else answer.crisp_model
        return changed(answer, method=self.name, model=model, request=request, crisp_model=derived)


@cache
def _module(method: str) -> Any:
    return import_module(f"exactif.methods.{method.replace('-', '_')}")


_FLAG = (True, False)
_APPROACH = Setting(
    "approach",
    "how non-membership is read, if the tolerances leave that open",
    choices=("optimistic", "pessimistic", "mixed"),
)
_EXACT = (
    Setting("warm_start", "let HiGHS suggest a basis, which is then proved", True, _FLAG),
    Setting("ranging", "give the ranges over which the basis stays optimal", False, _FLAG),
    Setting("other_optima", "look for other optima, which small models do anyway", None, _FLAG),
)
_IF_SIMPLEX = (
    Setting("pivot", "what the pivot rule compares", "location", ("location", "magnitude")),
    Setting("f", "the magnitude's weight, as a function of r; r itself if left out"),
)
_RANKING = (
    Setting("index", "the ranking index", "goli-nehi"),
    *INDEX_SETTINGS,
    Setting("coefficientwise", "rank each coefficient alone, not each row", False, _FLAG),
)
_FULLY_FUZZY = (
    Setting("rows", "how an inequality is read", "points", ("points", "slack", "index")),
    Setting("product", "how two fuzzy numbers multiply", "standard", ("standard", "lr")),
    Setting("index", "the ranking index, whose parts count in their order", "expected-value"),
    *(changed(option, sweeps=False) for option in INDEX_SETTINGS),
)
_HESITANCY = Setting("lambda", "the weight of the hesitancy", fmpq(1, 2), ends=(0, 1))
_GAP = Setting(
    "gap", "how near the bound must come; 0 insists on a proof", fmpq(1, 10**6), ends=(0, 1)
)
_SIDES = Setting("sides", "curved degrees, as a function of t that rises from 0 to 1, such as t^2")
_CURVED = (
    _SIDES,
    Setting("gap", "with sides, how near a bound must come", fmpq(1, 10**6), ends=(0, 1)),
)
_INDEXED = (
    Setting("index", "the linear index that ranks rows with fuzzy coefficients"),
    *(
        replace(each, name=each.name.replace("lambda", "index_lambda"), sweeps=False)
        for each in INDEX_SETTINGS
    ),
)
_SOFT = (*_CURVED, *_INDEXED)
_AGGREGATIONS = ("hybrid", "max-min", "lh", "th", "so", "abs", "lexicographic")
_COMPROMISE = (
    Setting("aggregate", "how the memberships are combined", "hybrid", _AGGREGATIONS),
    Setting("gamma", "the share of the least membership", fmpq(2, 5), ends=(0, 1), sweeps=True),
    Setting("delta", "the weight of the sum in lh and abs", fmpq(1, 100), ends=(0, None)),
    Setting("weights", "the objectives' weights, such as 2,1; equal if left out"),
    Setting("nadir", "where the worst values come from", "payoff", ("payoff", "worst")),
    Setting("variables", "the kind of the variables", "crisp", ("crisp", "fuzzy")),
    Setting("pis", "your own best values, such as Z1=10"),
    Setting("nis", "your own worst values, such as Z1=2"),
    *_CURVED,
)

_METHODS = (
    Method("exact", "crisp, integer, parametric and symbolic linear programmes", _EXACT),
    Method("if-simplex", "the simplex in r of Prabakaran and Ganesan", _IF_SIMPLEX, ("r",), "cuts"),
    Method("cuts", "the true lowest and highest optimum at each level r", levels=("r",)),
    Method("ranking", "each row ranked by a linear index (Goli and Nehi)", _RANKING),
    Method("fully-fuzzy", "variables that are fuzzy numbers; also systems", _FULLY_FUZZY),
    Method(
        "flexible",
        "soft constraints with hesitancy (Goli and Nehi)",
        (_APPROACH, _HESITANCY, *_SOFT),
    ),
    Method("angelov", "acceptance less rejection of soft constraints", (_APPROACH, *_SOFT)),
    Method("zimmermann", "the best common level of goals and soft constraints", _SOFT),
    Method("werners", "the same, with the goal taken from the two extreme optima", _SOFT),
    Method(
        "verdegay",
        "the optimum as a function of the level alpha",
        (_SIDES, *_INDEXED),
        levels=("alpha",),
    ),
    Method("tanaka-asai", "the best belief score (Aggarwal, Mehra, Chandra and Khan)", (_GAP,)),
    Method(
        "multi-objective",
        "a compromise between several objectives, or the five of an IF objective",
        _COMPROMISE,
    ),
    Method("pareto", "every non-dominated extreme point of several objectives"),
)
METHODS = {method.name: method for method in _METHODS}


def described() -> str:
    """Help text: a line for each method, and under it an indented one for each of its options."""
    return "\n".join(
        "\n    ".join([f"  {method.name}: {method.summary}.", *map(str, method.options)])
        for method in METHODS.values()
    )


def fitting(model: Model) -> list[Method]:
    return [method for method in METHODS.values() if not method.objection(model)]


def choose(model: Model, name: str | None) -> Method:
    """The named method, or the default for the model's data, if it fits."""
    if not isinstance(model, ProgramModel) and not (model.objectives or model.constraints):
        raise InputError("the model has no objective")
    if name is None:
        name = _default(model)
    method = METHODS.get(name.strip().lower().replace("_", "-"))
    if method is None:
        raise _with_advice(InputError(f"there is no method {abridged(name)}"), model)
    if objection := method.objection(model, is_named=True):
        raise _with_advice(objection, model)
    return method


def _default(model: Model) -> str:
    used = features(model)
    if Feature.NO_OBJECTIVE in used:
        return "fully-fuzzy"
    if used.keys().isdisjoint((Feature.FUZZY_COSTS, Feature.FUZZY_CONSTRAINTS)):
        return "exact"
    return "fully-fuzzy" if any(x.crisp for x in model.variables.values()) else "if-simplex"


def _with_advice(objection: InputError, model: Model) -> InputError:
    names = ", ".join(method.name for method in fitting(model))
    advice = f"methods that fit this model: {names}" if names else "no method fits this model"
    if objection.rule.endswith(Feature.SYMBOLS.value):
        name = abridged(min(model.symbols.difference(model.parameter_names)))
        advice += f". {name} is read as a symbol; if it is a variable, add '{name} >= 0'"
    elif not names and Feature.NO_OBJECTIVE in features(model):
        advice += ", which has no objective; start a line with maximize or minimize"
    return InputError(f"{objection.rule}; {advice}", objection.place)
