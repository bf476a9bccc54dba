"""The objectives in their order: each is optimised among the optima of those before it."""

from __future__ import annotations

from exactif.exact.values import Values, changed
from exactif.methods import ratios
from exactif.methods.crisp import conclusion, value_at
from exactif.methods.multi_objective.decomposition import Decomposition
from exactif.methods.ratios.optimum import Quotients
from exactif.methods.request import Request
from exactif.results.blocks import Heading
from exactif.results.compromise import Criterion
from exactif.results.optima import LastStage
from exactif.results.reduction import Reduction
from exactif.results.solution import Solution
from exactif.status import Status


def in_their_order(decomposition: Decomposition, request: Request) -> Solution:
    crisp, work = decomposition.model, Quotients(request.engine)
    objectives = [work.positive(crisp, each) for each in crisp.objectives]
    last, best = work.in_order(crisp, objectives)
    answer = ratios.described(best, last.name)
    if best.status is Status.UNBOUNDED:
        where = "" if last is objectives[0] else " among the optima of the objectives before it"
        answer = changed(answer, reason=f"{last.name} improves without limit{where}")
    quantities, priorities = {}, []
    if best.status is Status.OPTIMAL:
        values = {each.name: value_at(each, best.point) for each in objectives}
        answer = decomposition.compromise(
            best.point,
            aggregate="lexicographic",
            aggregate_value=values[objectives[0].name],
            criteria=tuple(
                Criterion(name=x.name, maximize=x.maximize, value=values[x.name])
                for x in objectives
            ),
            pareto_optimal=True,
        )
        quantities, region = decomposition.quantities(answer), crisp
        for each in objectives:
            priorities.append((each.name, region.replacing(objectives=(each,))))
            region = region.subject_to(each.reaching(values[each.name]))
    measure = f"the last stage, for {last.name},"
    found = conclusion(answer, f"in the objectives' order, the best {last.name}", best.value)
    reduction = Reduction(
        tuple(work.stages),
        Values(quantities),
        measure,
        conclusion=found,
        optima=LastStage(priorities=tuple(priorities)),
    )
    steps = (*work.shown(), Heading("Answer")) if request.steps else ()
    return changed(answer, steps=steps).with_reduction(reduction)
