"""The true range of the optimum: its lowest and highest value over all data inside the r-cuts.

At each level the data are intervals, and the extreme optima of an interval programme are optima of
crisp ones. Their data are linear in r, so each takes one parametric solve; for polygons, one
between every two levels at which a side bends.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from flint import fmpz_poly

from exactif.errors import InputError
from exactif.exact.scalars import LEVEL
from exactif.exact.spans import Span
from exactif.exact.values import NO_VALUES, changed
from exactif.lp.parametric.pieces import envelope, merged
from exactif.lp.parametric.segment import Segment, Vector
from exactif.methods.cuts import quotients
from exactif.methods.cuts.cases import CASES, Case, crisp_models, either_sign, fuzzy_equalities
from exactif.methods.parametric import piecewise
from exactif.methods.parametric.steps import Trace
from exactif.methods.parametric.translation import held_symbols
from exactif.methods.ratios.optimum import Quotients
from exactif.methods.ratios.parametric import Sweep
from exactif.methods.request import Request
from exactif.model.features import Feature, features
from exactif.model.model import Model
from exactif.model.parts import is_fuzzy
from exactif.results.blocks import Heading, Listing
from exactif.results.piecewise import Bounds, CutsSolution, PiecewiseSolution
from exactif.results.reduction import Reduction
from exactif.status import Status

TAKES = frozenset(
    {
        Feature.FUZZY_COSTS,
        Feature.FUZZY_CONSTRAINTS,
        Feature.POLYGONS,
        Feature.SYMBOLS,
        Feature.QUOTIENT,
    }
)

MOST_SIGNS = 10
"""The limit on fuzzy equalities, and on free variables with fuzzy data: each doubles the work."""


def check_fit(model: Model) -> None:
    if LEVEL in model.symbols:
        raise InputError("cuts needs the name r for the level; rename that symbol")
    if Feature.QUOTIENT in features(model):
        quotients.check_signs(model)
    equalities = fuzzy_equalities(model)
    for what, count, place in (
        (
            "equalities with fuzzy data",
            len(equalities),
            equalities[-1].place if equalities else None,
        ),
        ("free variables with fuzzy coefficients", len(either_sign(model)), None),
    ):
        if count > MOST_SIGNS:
            rule = f"cuts takes at most {MOST_SIGNS} {what}, as each doubles the work, not {count}"
            raise InputError(rule, place)


def solve(model: Model, request: Request) -> CutsSolution:
    given = held_symbols(model, [LEVEL], request.reference)
    work = _Work(model.subs(given.exact) if given else model, request)
    found = {case: work.bound(case) for case in CASES}
    maximize = model.objectives[0].maximize
    mu, nu = (
        Bounds(found[Case(membership, not maximize)], found[Case(membership, maximize)])
        for membership in (True, False)
    )
    return CutsSolution(
        mu=mu,
        nu=nu,
        given=given,
        notes=tuple(_notes(work.model, found)),
        steps=tuple(work.steps) if request.steps else (),
        stopped=bool(work.reason),
    ).with_reduction(Reduction((*work.signs.stages, *work.stages.values()), has_crisp_model=False))


def distinct_models(model: Model) -> list[Model]:
    """The distinct crisp models behind an answer, in the order of its certificate."""
    return list(dict.fromkeys(each for case in CASES for each in crisp_models(model, case)))


class _Work(Sweep):
    """Finds the four bounds of one answer, solving each distinct crisp model once."""

    def __init__(self, model: Model, request: Request) -> None:
        super().__init__(request.engine)
        self.signs, self._request = Quotients(request.engine), request
        is_quotient = model.objectives[0].denominator
        self.model = (
            quotients.with_positive_denominator(model, self.signs) if is_quotient else model
        )

    def bound(self, case: Case) -> PiecewiseSolution:
        found = (piece for each in case.stretches(self.model) for piece in self._extreme(each))
        pieces = merged(list(found))
        names = list(self.model.variables)
        if case.best:
            return piecewise(LEVEL, names, pieces, self.reason)
        return self._joined(pieces, names)

    def _extreme(self, case: Case) -> list[Segment]:
        if self.model.objectives[0].denominator:
            return list(quotients.extreme(self.model, case, self))
        maximize = self.model.objectives[0].maximize
        pieces: list[Segment] = []
        for crisp in crisp_models(self.model, case):
            if self.reason:
                return [Segment(Span(case.low, case.high, case.levels.closed), Status.UNDECIDED)]
            found = merged(self._solved(crisp, case))
            pieces = envelope(pieces, found, maximize=maximize, best=case.best) if pieces else found
        return pieces

    def _solved(self, crisp: Model, case: Case) -> tuple[Segment, ...]:
        if (stage := self.stages.get(crisp)) is None:
            trace = Trace(crisp, LEVEL)
            observe = trace.add if self._request.steps else None
            stage = self.stages[crisp] = self._request.engine.parametric(crisp, observe=observe)
            self.reason = stage.outcome.reason
            if observe:
                side = "membership" if case.membership else "non-membership"
                title = f"A model for the {'best' if case.best else 'worst'} optimum, {side}"
                self.steps += [Heading(title), Listing(crisp), *trace.blocks]
        return stage.outcome.segments

    def _joined(self, pieces: list[Segment], names: list[str]) -> PiecewiseSolution:
        """The answer in which each split variable is its positive less its negative part."""
        parts = {names.index(x): len(names) + k for k, x in enumerate(either_sign(self.model))}
        has_equalities = bool(fuzzy_equalities(self.model))

        def joined(piece: Segment) -> Segment:
            values = dict(piece.values.numerators)
            if has_equalities and any(j in values and k in values for j, k in parts.items()):
                return replace(piece, values=_NO_POINT)
            for j, k in parts.items():
                values[j] = values.get(j, fmpz_poly()) - values.pop(k, fmpz_poly())
            return replace(piece, values=Vector.of(values, piece.values.denominator))

        whole = merged(map(joined, pieces))
        answer = piecewise(LEVEL, names, whole, self.reason)
        shown = (
            changed(piece, variables=NO_VALUES) if segment.values == _NO_POINT else piece
            for piece, segment in zip(answer.pieces, whole, strict=True)
        )
        return changed(answer, pieces=tuple(shown))


_NO_POINT = Vector({-1: fmpz_poly([1])}, fmpz_poly([1]))
"""Marks a piece whose point is not shown.

If both parts of a split variable are non-zero, their difference need not meet a fuzzy equality.
"""


def _notes(model: Model, found: dict[Case, PiecewiseSolution]) -> Iterator[str]:
    if any(is_fuzzy(x) and not x.is_normal for row in model.rows() for x in row.coefficients()):
        yield "Each number is cut at r times its own height, so r = 1 is every core."
    seen = {(case.best, piece.status) for case, bound in found.items() for piece in bound.pieces}
    worst, best = ("lowest", "highest")[:: 1 if model.objectives[0].maximize else -1]
    if (False, Status.INFEASIBLE) in seen:
        yield f"Where the {worst} is infeasible, some data in the cut leave no feasible point."
    if (True, Status.INFEASIBLE) in seen:
        yield f"Where the {best} is infeasible, no data in the cut leave a feasible point."
    if (True, Status.UNBOUNDED) in seen:
        yield f"Where the {best} is unbounded, no number bounds the optima of the data in the cut."
    if (False, Status.UNBOUNDED) in seen:
        yield f"Where the {worst} is unbounded, all data in the cut give an unbounded model."
