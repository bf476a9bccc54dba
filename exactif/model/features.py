"""What a model uses beyond a crisp LP, so that a method can refuse by name what it cannot take."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from enum import Enum

from flint import fmpq

from exactif.errors import Place
from exactif.exact.scalars import Scalar, are_rational, symbol_names
from exactif.model.crisp import ProgramModel
from exactif.model.model import Model
from exactif.model.parts import Coefficient
from exactif.numbers.fuzzy_number import FuzzyNumber
from exactif.numbers.polygonal import PolygonalNumber


class Feature(Enum):
    """Each value is the phrase that names the feature in a message."""

    FUZZY_COSTS = "fuzzy coefficients in the objective"
    FUZZY_CONSTRAINTS = "fuzzy data in a constraint"
    POLYGONS = "polygonal numbers"
    SEVERAL_OBJECTIVES = "several objectives"
    NO_OBJECTIVE = "a model with no objective"
    QUOTIENT = "a quotient as an objective"
    GOAL = "a goal"
    TOLERANCES = "tolerances"
    INTEGERS = "integer variables"
    PARAMETER = "a parameter"
    SYMBOLS = "symbolic data"
    IRRATIONALS = "irrational data"

    __hash__ = object.__hash__  # an Enum's own is written in Python, and each solve needs dozens


def features(model: Model) -> Mapping[Feature, Place | None]:
    """The model's features, each with the first place that uses it."""
    kept = vars(model)  # models are immutable, so this is worked out once, as `symbols` is
    if "features" not in kept:
        found: dict[Feature, Place | None] = {}
        for feature, place in _uses(model):
            found.setdefault(feature, place)
        kept["features"] = found
    return kept["features"]


def _uses(model: Model) -> Iterator[tuple[Feature, Place | None]]:
    if isinstance(model, ProgramModel):
        if model.program.integers:
            yield Feature.INTEGERS, None
        return

    def data(
        values: Collection[Coefficient], fuzzy: Feature, place: Place | None
    ) -> Iterator[tuple[Feature, Place | None]]:
        if are_rational(values):
            return
        scalars: list[Scalar] = []
        for value in values:
            scalars += value.scalars if isinstance(value, FuzzyNumber) else [value]
        if len(scalars) > len(values):
            yield fuzzy, place
        if PolygonalNumber in map(type, values):
            yield Feature.POLYGONS, place
        for value in () if are_rational(scalars) else scalars:
            if names := symbol_names(value):
                if not names.issubset(model.parameter_names):
                    yield Feature.SYMBOLS, place
            elif type(value) is not fmpq:
                yield Feature.IRRATIONALS, place

    if model.parameter:
        yield Feature.PARAMETER, model.parameter.place
    if not model.objectives:
        yield Feature.NO_OBJECTIVE, None
    for number, objective in enumerate(model.objectives):
        if number:
            yield Feature.SEVERAL_OBJECTIVES, objective.place
        if objective.denominator:
            yield Feature.QUOTIENT, objective.place
        yield from data(objective.coefficients(), Feature.FUZZY_COSTS, objective.place)
    for goal in model.goals:
        yield Feature.GOAL, goal.place
        yield from data(
            [goal.exact_value, *goal.tolerances.exact.values()], Feature.GOAL, goal.place
        )
    for row in model.constraints:
        if row.tolerances:
            yield Feature.TOLERANCES, row.place
        values = [*row.coefficients(), *row.tolerances.exact.values()]
        yield from data(values, Feature.FUZZY_CONSTRAINTS, row.place)
    if any(domain.integer for domain in model.variables.values()):
        yield Feature.INTEGERS, None
