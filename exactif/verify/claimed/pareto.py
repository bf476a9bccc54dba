"""A claim against a Pareto set. It is right if a non-dominated point has the printed values."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from flint import fmpq

from exactif.errors import UndecidedError
from exactif.exact.scalars import is_scalar
from exactif.exact.values import stored
from exactif.lp.program import Row
from exactif.lp.vectors import Vector, add_multiple, dot, sparse
from exactif.methods import objectives
from exactif.methods.crisp import named_objectives
from exactif.methods.engine import Engine
from exactif.model.crisp import to_program
from exactif.results.optima import NonDominated
from exactif.results.solution import ClaimCheck, ClaimVerdict
from exactif.status import Status
from exactif.verify.claimed import names
from exactif.verify.claimed.names import Claims
from exactif.verify.claimed.region import Point, Region, all_targets
from exactif.verify.claimed.values import sized

if TYPE_CHECKING:
    from exactif.results.pareto import ParetoPoint, ParetoSet

_Corners = frozenset[tuple[fmpq, ...]]
_BETWEEN = "it is non-dominated, though not among the extreme points listed"


def judge_non_dominated(answer: ParetoSet, _: NonDominated, claims: Claims) -> ClaimCheck:
    if answer.status is not Status.OPTIMAL:
        return ClaimCheck(ClaimVerdict.WRONG, f"{answer.reason}.")
    return _Judge(answer, claims).verdict()


class _Judge:
    def __init__(self, answer: ParetoSet, claims: Claims) -> None:
        model, reduction = answer.model, answer.reduction
        assert model is not None and reduction is not None
        self._answer, self._quantities = answer, reduction.quantities
        self._claims = names.of_model(model, claims, self._quantities)
        self._targets = all_targets(self._quantities, self._claims)
        self._feasible = Region(to_program(model))
        named = model.replacing(objectives=named_objectives(model).values())
        self._objectives = objectives.Region(named, Engine())

    def verdict(self) -> ClaimCheck:
        check = names.first_agreeing(self._claims, self._optima)
        return check or ClaimCheck(ClaimVerdict.WRONG, f"{self._fault()}.")

    def _optima(self, exactly: bool) -> names.Candidates:
        for number, listed in enumerate(self._answer.points, 1):
            yield f"it is point {number}", self._values(listed.variables.exact)
        if point := self._non_dominated(exactly):
            yield _BETWEEN, self._values(point)

    def _values(self, point: Point) -> dict[str, fmpq]:
        return {name: quantity.plain.at(point) for name, quantity in self._quantities.items()}

    def _matching(self, region: Region, exactly: bool) -> Point | None:
        if not exactly:
            return region.point_printing_as(self._targets)
        return region.exactly(self._targets).point or None

    def _better(self, point: Point) -> Sequence[fmpq] | None:
        units = [fmpq(1)] * len(self._objectives.objectives)
        return objectives.dominating_point(self._objectives, units, list(point.values()), None)

    def _non_dominated(self, exactly: bool) -> Point | None:
        point, program = self._matching(self._feasible, exactly), self._feasible.program
        if point is None or self._better(point) is None:
            return point
        faces = (Region(program.with_rows([row])) for row in self._faces())
        return next(filter(None, (self._matching(face, exactly) for face in faces)), None)

    def _faces(self) -> Iterator[Row]:
        """The faces of the front.

        Without integers, the non-dominated points are the feasible ones on one of these rows.
        """
        region, seen = self._objectives, set()
        for point in self._answer.points:
            for corners in _covers(stored(point, "weights"), frozenset()):
                if corners not in seen:
                    seen.add(corners)
                    yield _as_good(
                        region, point, [sum(w, fmpq()) for w in zip(*corners, strict=True)]
                    )

    def _fixes_the_objectives(self) -> bool:
        """Whether all points with the printed values are alike in every objective."""
        region = self._objectives
        for program in map(region.aimed, region.objectives):
            high, low = (Region(replace(program, maximize=way)) for way in (True, False))
            best = high.nearly(self._targets).objective
            if best is None or best != low.nearly(self._targets).objective:
                return False
        return True

    def _fault(self) -> str:
        claims, program = self._claims, self._feasible.program
        given = {x: claims[x].value for x in program.column_names if x in claims}
        given = {name: x for name, x in given.items() if is_scalar(x)}
        is_whole = len(given) == len(program.costs)
        point = self._matching(self._feasible, True) or self._matching(self._feasible, False)
        if point is None:
            if not self._feasible.admits(given):
                return self._feasible.breaches(given)
            if is_whole:
                return "there " + names.mismatches(claims, self._values(given))
            return "no feasible point has these values"
        if program.integers and not self._fixes_the_objectives():  # only faces were searched
            raise UndecidedError("one point with these values is dominated, but another may not be")
        better = self._better(point)
        assert better is not None
        there, own = map(self._objectives.values, (better, list(point.values())))
        return f"it is dominated: a feasible point has {_listed(there)}, against {_listed(own)}"


def _listed(values: Mapping[str, fmpq]) -> str:
    return ", ".join(f"{name} = {sized(x)}" for name, x in values.items())


def _covers(corners: Sequence[tuple[fmpq, ...]], chosen: _Corners) -> Iterator[_Corners]:
    """Sets of the corners that together give each objective a weight. Every least one is there."""
    lacking = [k for k in range(len(corners[0])) if not any(each[k] for each in chosen)]
    if not lacking:
        yield chosen
    for corner in corners if lacking else ():
        if corner[lacking[0]]:
            yield from _covers(corners, chosen | {corner})


def _as_good(region: objectives.Region, point: ParetoPoint, weights: Sequence[fmpq]) -> Row:
    """The row which says that the weighted sum is as high as at this point."""
    costs: Vector = {}
    for objective, weight in zip(region.objectives, weights, strict=True):
        factor = weight if objective.maximize else -weight
        add_multiple(costs, factor, sparse(region.aimed(objective).costs))
    return costs, dot(costs, list(point.variables.exact.values())), None
