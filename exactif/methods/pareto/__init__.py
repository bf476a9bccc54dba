"""Every non-dominated extreme point of several crisp objectives, with its weights."""

from __future__ import annotations

from collections.abc import Iterator

from exactif import watch
from exactif.errors import InputError
from exactif.exact.values import changed
from exactif.methods.crisp import named_objectives, own_quantities
from exactif.methods.objectives import Region
from exactif.methods.pareto.search import Search
from exactif.methods.request import Request
from exactif.model.features import Feature, features
from exactif.model.model import Model
from exactif.results.blocks import Block, Heading, Name, Paragraph, Table
from exactif.results.optima import NonDominated
from exactif.results.pareto import ParetoSet
from exactif.results.reduction import Quantity, Reduction
from exactif.status import Status

TAKES = frozenset({Feature.SEVERAL_OBJECTIVES, Feature.INTEGERS})

_REASONS = {
    Status.INFEASIBLE: "no point meets the constraints",
    Status.UNBOUNDED: (
        "every feasible point is dominated: some direction improves an objective without limit "
        "and worsens none"
    ),
}
_WHOLE_NUMBERS = (
    "With integer variables, other non-dominated points may lie between these, where no weights "
    "reach them."
)
_LINE = (
    "The front holds a whole line, so no point of it is extreme. Each point listed stands for its "
    "line."
)


def check_fit(model: Model) -> None:
    if Feature.SEVERAL_OBJECTIVES not in features(model):
        raise InputError("pareto needs several objectives")


def solve(model: Model, request: Request) -> ParetoSet:
    """List the non-dominated extreme points. For Zimmermann's two objectives:

    >>> import exactif
    >>> answer = exactif.solve(exactif.example("zimmermann-1978"), "pareto")
    >>> [point.objectives for point in answer.points]
    [(14, 7), (13, 14), (8, 19), (-3, 21)]
    """
    objectives = named_objectives(model)
    region = Region(model.replacing(objectives=objectives.values()), request.engine)
    search = Search(region)
    answer = ParetoSet(
        status=Status.UNDECIDED,
        names=tuple(objectives),
        maximize=tuple(each.maximize for each in objectives.values()),
    )
    try:
        status = search.run()
    except watch.STOPS as stop:
        note = "The points listed are non-dominated, but need not be extreme, and some are missing."
        found, reason = tuple(search.proved_so_far()), watch.stop_reason(stop)
        return changed(answer, points=found, reason=reason, stopped=True, notes=(note,))
    answer = changed(answer, status=status, reason=_REASONS.get(status, ""))
    if status is Status.OPTIMAL:
        answer = changed(
            answer,
            points=tuple(search.points()),
            directions=tuple(search.directions()),
            notes=(_WHOLE_NUMBERS,) * bool(region.program.integers)
            + (_LINE,) * search.holds_a_line,
        )
    quantities = {name: Quantity.objective(each) for name, each in objectives.items()}
    reduction = Reduction(
        tuple(region.stages),
        own_quantities(model, others=quantities),
        optima=NonDominated(),
        has_crisp_model=False,
        conclusion=answer.reason or f"the non-dominated extreme points number {len(answer.points)}",
    )
    steps = tuple(_steps(search, answer)) if request.steps and search.trials else ()
    return changed(answer, steps=steps).with_reduction(reduction)


def _steps(search: Search, answer: ParetoSet) -> Iterator[Block]:
    yield Heading("Weighted sums")
    yield Paragraph(
        "The points found so far divide the weights into regions. Each corner of a region is "
        "tried, and a better point found there joins them. The best weighted sum is convex in the "
        "weights, so when no corner gives a better point, none is missing."
    )
    count = len(answer.names)
    header = (*(Name(f"w{k + 1}") for k in range(count)), *map(Name, answer.names))
    rows = (
        (*x.weights, *(("unbounded", *[None] * (count - 1)) if x.is_direction else x.objectives))
        for x in search.trials
    )
    yield Table(header, tuple(rows), stub_columns=count)
    yield Heading("Answer")
