"""Answers in several parameters: the box of their ranges, cut into regions with own formulas."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from math import lcm
from typing import Any, ClassVar

from flint import fmpq

from exactif.errors import InputError
from exactif.exact.constants import known_sign
from exactif.exact.rationals import ZERO
from exactif.exact.scalars import Scalar, named_point, public, scalar, symbol
from exactif.exact.values import NO_VALUES, Later, Values, changed, scalar_field
from exactif.lazy import sympy
from exactif.lp.regions.cone import Cone, negated
from exactif.lp.regions.program import Range, Vector
from exactif.model.parts import Parameter
from exactif.results.blocks import Cell, Operator
from exactif.results.ranged import RangedAnswer, as_piecewise, plain_solution
from exactif.results.solution import MOST_SUMMARIES, Solution, Summary
from exactif.status import Status

_SIGNS = {"<": {-1}, "<=": {-1, 0}, "==": {0}, "!=": {-1, 1}, ">=": {0, 1}, ">": {1}}


@dataclass(frozen=True, kw_only=True)
class Region(Solution):
    """The solution wherever all the conditions hold, as formulas in the parameters."""

    ALWAYS_IN_JSON: ClassVar[tuple[str, ...]] = (*Solution.ALWAYS_IN_JSON, "conditions")

    conditions: tuple[Any, ...] = scalar_field(())
    """Linear SymPy relations that define the region. None follows from the others.

    The last, `undecided` region of a stopped answer has the box's bounds, and then for each other
    region an `Or`, which says that one of that region's conditions fails.
    """

    def holds(self, point: Mapping[str, Scalar]) -> bool:
        """Whether the region contains `point`, which maps each parameter's name to a constant."""
        return all(_holds(condition, point) for condition in self.conditions)

    def closure(self, box: Sequence[Parameter]) -> Cone:
        """The region with its boundary, inside the ranges of the parameters in `box`.

        An `undecided` region need not be convex, so it gives the whole box.
        """
        conditions = () if self.status is Status.UNDECIDED else self.conditions
        forms = (form for condition in conditions for form in _forms(condition, box))
        return Cone.of_box(ranges(box)).within(forms)

    @property
    def where(self) -> Cell:
        """The conditions for a reader, with two bounds on one expression as `0 <= a < 1`."""
        if self.status is Status.UNDECIDED:
            return "the rest of the box"
        parts: list[Cell] = []
        for before, condition in zip((None, *self.conditions), self.conditions, strict=False):
            if before is not None and before.lhs == condition.lhs:
                low, high = (Operator(x.rel_op.replace(">", "<")) for x in (before, condition))
                parts[-1] = (before.rhs, low, condition.lhs, high, condition.rhs)
            else:
                parts.append(condition)
        return tuple((", " if k else "", part) for k, part in enumerate(parts)) or "everywhere"


@dataclass(frozen=True, kw_only=True)
class RegionsSolution(RangedAnswer):
    """Regions that hold each point of the parameters' box exactly once.

    After a stop, a last `undecided` region holds all the points that no other one holds.

    >>> from exactif import Model, solve
    >>> lines = "parameter a in [0, 2]", "parameter b in [0, 1]", "max x", "s.t. x <= a", "x <= b"
    >>> answer = solve(Model.parse("\\n".join(lines)))
    >>> [(region.conditions, region.objective) for region in answer.regions]
    [((a >= 0, b <= 1, a - b <= 0), a), ((a <= 2, b >= 0, b <= 1, a - b > 0), b)]
    >>> answer.at(a=1, b="1/3").objective
    1/3
    """

    parameters: tuple[Parameter, ...]
    regions: tuple[Region, ...]
    given: Values = NO_VALUES
    """The values at which the model's other symbols and parameters were held."""

    @property
    def varying(self) -> tuple[str, ...]:
        return tuple(parameter.name for parameter in self.parameters)

    def region_at(self, point: Mapping[Any, object] | None = None, /, **values: object) -> Region:
        """The region that holds a point, given as a mapping `point` or as keywords `values`."""
        given = self._whole(named_point(point, values))
        for parameter in self.parameters:
            parameter.check_value(given[parameter.name])
        for region in self.regions:
            if region.holds(given):
                return region
        raise InputError("no region holds this point; were the conditions rounded?")

    def at(self, point: Mapping[Any, object] | None = None, /, **values: object) -> Solution:
        """The solution at one point, given as a mapping `point` or as keywords `values`."""
        return plain_solution(self.region_at(point, **values).at(point, **values))

    def summaries(self) -> Iterator[Summary]:
        for region in self.regions[:MOST_SUMMARIES]:
            yield from (row._replace(where=region.where) for row in region.summaries())

    def remarks(self) -> Iterator[Cell]:
        yield from self.regions[-1].remarks()
        if len(self.regions) > MOST_SUMMARIES:
            yield f"The table shows {MOST_SUMMARIES} of {len(self.regions):,} regions."

    def to_sympy(self, name: object = None) -> Scalar:
        """The objective, or the variable `name`, as a SymPy `Piecewise`.

        It is `nan` where there is no optimum, and outside the box.
        """
        decided = (x for x in self.regions if x.status is not Status.UNDECIDED)
        return as_piecewise(((x, sympy.And(*x.conditions)) for x in decided), name)

    def renamed(self, names: Mapping[str, str]) -> RegionsSolution:
        """The answer with some variables called by the new `names`."""
        regions = (changed(x, variables=x.variables.renamed(names)) for x in self.regions)
        return changed(self, regions=tuple(regions))


def ranges(box: Iterable[Parameter]) -> list[Range]:
    return [Range(*parameter.exact_ends, parameter.closed) for parameter in box]


def undecided_rest(box: Sequence[Parameter], reason: str, proved: Sequence[Region] = ()) -> Region:
    """The last region of an answer that was stopped: the box without the `proved` regions."""
    conditions = Later(_outside, box, proved)
    return Region(status=Status.UNDECIDED, reason=reason, conditions=conditions)  # type: ignore[arg-type]


def _outside(box: Sequence[Parameter], proved: Sequence[Region]) -> tuple[Any, ...]:
    bounds = [
        sympy.Rel(symbol(each.name), public(end), sign + "=" * is_closed)
        for each in box
        for end, sign, is_closed in zip(each.exact_ends, "><", each.closed, strict=True)
        if end is not None
    ]
    own = ([x for x in region.conditions if x not in bounds] for region in proved)
    return (*bounds, *map(_one_fails, own))


def _one_fails(conditions: Sequence[Any]) -> Any:
    """The `Or` of the negated conditions. SymPy's own constructor could overrun the time limit."""
    opposites = [x.negated for x in conditions]
    if len(opposites) < 2:
        return sympy.Or(*opposites)
    either = sympy.Basic.__new__(sympy.Or, *sympy.ordered(opposites))
    either._argset = frozenset(opposites)
    return either


def _holds(condition: Any, point: Mapping[str, Scalar]) -> bool:
    if not condition.is_Relational:
        return any(_holds(part, point) for part in condition.args)
    gap = sum((a * point[name] if name else a for name, a in _terms(condition).items()), ZERO)
    return known_sign(scalar(gap)) in _SIGNS[condition.rel_op]


def _terms(condition: Any) -> dict[str, fmpq]:
    """The relation's left side less its right, by parameter. The constant is under ""."""
    terms: dict[str, fmpq] = {}
    for side, sign in (condition.lhs, 1), (condition.rhs, -1):
        for term, factor in side.as_coefficients_dict().items():
            name = "" if term == 1 else term.name
            terms[name] = terms.get(name, ZERO) + sign * scalar(factor)
    return terms


def _forms(condition: Any, box: Sequence[Parameter]) -> Iterator[Vector]:
    terms = _terms(condition)
    scale = lcm(*(int(x.q) for x in terms.values()))
    form = tuple(int(terms.get(name, ZERO) * scale) for name in ("", *(x.name for x in box)))
    if -1 not in _SIGNS[condition.rel_op]:
        yield form
    if 1 not in _SIGNS[condition.rel_op]:
        yield negated(form)
