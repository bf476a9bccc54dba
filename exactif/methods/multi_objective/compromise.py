"""From the ideals to the compromise: aggregate, solve, and judge the point."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from exactif import lp, watch
from exactif.exact.values import NO_VALUES, Values, changed
from exactif.methods.crisp import solution_of
from exactif.methods.engine import Engine
from exactif.methods.multi_objective.aggregations import AGGREGATIONS, Aggregator, Preferences
from exactif.methods.multi_objective.decomposition import Decomposition
from exactif.methods.multi_objective.ideals import find_ideals, table_steps
from exactif.methods.multi_objective.options import Options
from exactif.methods.multi_objective.runs import FIRST_LEVEL, other_runs
from exactif.methods.objectives import Region, dominating_point
from exactif.model.model import Model
from exactif.results.blocks import Block, Fact, Heading, Listing, Name, Paragraph
from exactif.results.compromise import Compromise, Criterion
from exactif.results.optima import LastStage
from exactif.results.reduction import Quantity, Reduction, Stage
from exactif.results.solution import Solution

_OUT_OF_REACH = "no feasible point is as good as the nis in every objective at once"
_TIE_BREAKS = (
    "Among its optima, the greatest least membership",
    "Among those, the greatest sum of memberships",
)
_MEASURES = ("the aggregate", "the least membership", "the sum of the memberships")

_Stages = Sequence[Stage[lp.LinearResult]]


class Negotiation:
    """A model's objectives with their ideals, ready to be aggregated under any preferences."""

    def __init__(
        self,
        decomposition: Decomposition,
        options: Options,
        engine: Engine,
        earlier: Sequence[Stage[lp.LinearResult]] = (),
    ) -> None:
        """`earlier` holds the stages, if any, that gave the PIS and NIS in `options`."""
        self._decomposition = decomposition
        self._region = Region(decomposition.model, engine)
        self._region.stages += earlier
        self._ideals, self._payoff = find_ideals(
            self._region, options.pis, options.nis, options.worst_nadir
        )
        self._earlier = tuple(self._region.stages)
        self._aggregator = Aggregator(decomposition.model, self._ideals)
        self._name = options.aggregation.name
        # With nothing to trade, every aggregation gives the same points, and their level is 1.
        agreed = all(ideal.is_held for ideal in self._ideals)
        self._aggregation = AGGREGATIONS["max-min"] if agreed else options.aggregation

    def programme(self, preferences: Preferences) -> Model:
        """The aggregation's crisp model; for `hybrid`, its first stage."""
        return self._aggregator.programme(self._aggregation, preferences)

    def compromise(self, preferences: Preferences, steps: bool = False) -> Solution:
        stages = self._stages(preferences)
        outcome, working = stages[-1].outcome, tuple(self._shown(stages)) if steps else ()
        if outcome.objective is None:
            nothing = changed(solution_of(outcome), reason=_OUT_OF_REACH, steps=working)
            return nothing.with_reduction(self.reduction(stages))
        found = changed(self._described(stages, preferences), steps=working)
        found = found.with_reduction(self.reduction(stages, Values(self._quantities(found))))
        return self._with_verdict(found, outcome) if self._region.engine.follows_up else found

    def reduction(self, stages: Sequence[Stage[Any]], quantities: Values = NO_VALUES) -> Reduction:
        """The reduction with the stages that gave the ideals, followed by `stages`."""
        measure = "the aggregate of the last stage"
        priorities = tuple(zip(_MEASURES, (stage.model for stage in stages), strict=False))
        return Reduction(
            (*self._earlier, *stages),
            quantities,
            measure,
            other_runs=other_runs if quantities else None,
            optima=LastStage(priorities=priorities if len(stages) > 1 else ()),
        )

    def ideal_steps(self) -> list[Block]:
        labels = (("best ", Name(ideal.objective.name)) for ideal in self._ideals)
        return table_steps(self._ideals, list(zip(labels, self._payoff, strict=False)))

    def _stages(self, preferences: Preferences) -> _Stages:
        solved = self._region.engine.linear
        stages = [solved(self.programme(preferences))]
        for narrowed in self._aggregator.fairest, self._aggregator.fullest:
            last = stages[-1].outcome
            if self._aggregation.breaks_ties and last.objective is not None:
                stages.append(solved(narrowed(stages[-1].model, last.objective), start=last.basis))
        return stages

    def _quantities(self, found: Compromise) -> Iterator[tuple[str, Quantity]]:
        level = self._aggregator.level
        yield from self._decomposition.quantities(found).items()
        least = Quantity.fixed(found.degrees.exact["lambda0"])
        yield "lambda0", least if self._aggregation.breaks_ties else Quantity.column(level)
        if self._aggregation.breaks_ties:
            yield FIRST_LEVEL, Quantity.column(level)

    def _described(self, stages: _Stages, preferences: Preferences) -> Compromise:
        outcome = stages[-1].outcome
        point = self._decomposition.soft.lifted(outcome.point)
        values = self._region.values(list(point.values()))
        memberships = [ideal.membership(values[ideal.objective.name]) for ideal in self._ideals]
        own_level = self._aggregation.has_surplus and not self._aggregation.breaks_ties
        level = point[self._aggregator.level] if own_level else min(memberships)
        return self._decomposition.compromise(
            point,
            degrees=Values({"lambda0": level}),
            aggregate=self._name,
            aggregate_value=stages[0].outcome.objective,
            criteria=tuple(
                Criterion(
                    name=ideal.objective.name,
                    maximize=ideal.objective.maximize,
                    pis=ideal.best,
                    nis=ideal.worst,
                    weight=weight,
                    value=values[ideal.objective.name],
                    membership=membership,
                )
                for ideal, weight, membership in zip(
                    self._ideals, preferences.weights, memberships, strict=True
                )
            ),
            payoff=self._payoff,
        )

    def _with_verdict(self, answer: Compromise, outcome: lp.LinearResult) -> Solution:
        """The answer with the result of testing its point for Pareto optimality."""
        found = list(self._decomposition.soft.lifted(outcome.point).values())
        spans = [abs(ideal.best - ideal.worst) for ideal in self._ideals]
        try:
            better = dominating_point(self._region, spans, found, outcome.basis)
        except watch.STOPS as stop:
            note = f"Pareto optimality was not settled: {watch.stop_reason(stop)}."
            return changed(answer, notes=(note,), stopped=True)
        finding = f"the point is {'' if better is None else 'not '}Pareto optimal"
        tested = changed(answer.reduction, follow_ups=self._region.stages[-1:], finding=finding)
        answer = changed(answer, pareto_optimal=better is None, reduction=tested)
        if better is None:
            return answer
        point = dict(zip(self._region.program.column_names, better, strict=True))
        return changed(
            answer,
            dominating=self._decomposition.variables(point),
            dominating_criteria=Values(self._region.values(better)),
        )

    def _shown(self, stages: _Stages) -> Iterator[Block]:
        """The steps: the first programme in full, and the new rows of each tie-break."""
        known = 0
        titles = (f"The {self._aggregation.name} programme", *_TIE_BREAKS)
        for title, stage in zip(titles, stages, strict=False):
            model = stage.model
            yield Heading(title)
            if known:
                yield Paragraph("All the constraints above hold too.")
            yield Listing(Model(model.objectives, model.constraints[known:]) if known else model)
            if stage.outcome.objective is not None:
                yield Fact("Optimum", stage.outcome.objective)
            known = len(model.constraints)
