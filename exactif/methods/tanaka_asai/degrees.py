"""What a model demands, and the degrees to which a point meets all of it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from exactif.exact.assumptions import NO_ASSUMPTIONS
from exactif.exact.rationals import ZERO
from exactif.exact.scalars import Scalar, scalar
from exactif.indices.belief import belief_levels
from exactif.model.model import Model
from exactif.model.parts import Coefficient, Relation
from exactif.numbers.if_number import IFNumber


class Degrees(NamedTuple):
    h1: Scalar
    h2: Scalar
    score: Scalar


class Demand(NamedTuple):
    """That `sign` times (`terms` less `rhs`) be almost positive."""

    name: str
    terms: Mapping[str, Coefficient]
    rhs: Coefficient
    sign: int


def degrees_at(model: Model, point: Mapping[str, Scalar]) -> Degrees | None:
    """The greatest h1 and h2 ≤ h1 that the point reaches, with their score, which may be < 0.

    None if the point breaks a bound or a crisp row, or puts a fuzzy row's core on the wrong side.
    """
    at_most = NO_ASSUMPTIONS.at_most
    for name, domain in model.variables.items():
        low, high = domain.exact_bounds
        x = point[name]
        if (low is not None and not at_most(low, x)) or (high is not None and not at_most(x, high)):
            return None
    levels = []
    for _, margin in margins(model, point):
        if not (at_most(ZERO, margin.exact.a2) and at_most(ZERO, margin.exact.b2)):
            return None
        levels.append(belief_levels(margin, NO_ASSUMPTIONS))
    h1 = NO_ASSUMPTIONS.minimum(each[0] for each in levels)
    h2 = NO_ASSUMPTIONS.minimum([h1, *(each[1] for each in levels)])
    return Degrees(h1, h2, scalar(h1 + h2 - 1))


def margins(model: Model, point: Mapping[str, Scalar]) -> Iterator[tuple[str, IFNumber]]:
    """Each demand's name, and the number that should be almost positive at this point."""
    for demand in demands(model):
        total = sum((a * point[name] for name, a in demand.terms.items()), IFNumber.crisp(0))
        yield demand.name, (total - demand.rhs) * demand.sign


def demands(model: Model) -> Iterator[Demand]:
    """The goal first, then the constraints. An equation makes two demands."""
    assert model.goal is not None
    goal = model.objectives[0].reaching(model.goal.exact_value)
    rows = zip(("goal", *model.constraint_names), (goal, *model.constraints), strict=True)
    for name, row in rows:
        for sign, opposite in (1, Relation.AT_MOST), (-1, Relation.AT_LEAST):
            if row.relation is not opposite:
                yield Demand(name, row.terms.exact, row.exact_rhs, sign)
