"""Poses each question of the case analysis as a crisp model, and keeps its proof."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from flint import fmpq

from exactif import lp, watch
from exactif.exact.rationals import ONE, ZERO
from exactif.exact.values import Values, changed
from exactif.lp.certificate import digest
from exactif.methods.engine import Engine
from exactif.model.conditions import UNIT, Case, Form, Point, split
from exactif.model.model import Model, fresh_name
from exactif.model.parts import Constraint, Domain, Objective
from exactif.results.reduction import Stage

_KEPT_WHOLE = 50
"""After this many stages, each keeps its proof but not the solver's result, to save memory."""


class Entry(NamedTuple):
    """One crisp model that was solved."""

    case: str
    question: str
    stage: Stage[lp.LinearResult | None]


class Programmes:
    """Solves crisp models in the given columns. `log` holds them all, in order."""

    def __init__(self, columns: Mapping[str, Domain], engine: Engine) -> None:
        self.columns = columns
        self.log: list[Entry] = []
        self.case = ""
        """The name in the log of the case that is being examined."""
        self._engine = engine
        self._start: lp.Basis | None = None

    def optimise(
        self, question: str, case: Case, goal: Form, maximize: bool = True
    ) -> lp.LinearResult:
        """The optimum of `goal` under the case's conditions, without their tie-breaks."""
        objective = Objective(maximize, *split(goal))
        crisp = Model((objective,), tuple(each.row for each in case), self.columns)
        outcome = self._solved(question, crisp, self._start)
        self._start = outcome.basis
        return outcome

    def strictest_point(self, question: str, case: Case) -> Point | None:
        """A point at which each row with tie-breaks is strict, unless no point makes it so.

        The constants are multiplied by a variable scale of at least 1. The sum of two solutions
        is then a solution, so one optimum gives the full margin 1 to every row that can have any.
        None if the rows have no point even without their tie-breaks.
        """
        taken = set(self.columns)
        scale = fresh_name("scale", taken)
        margins: list[str] = []
        rows = []
        for condition in case:
            terms = {column or scale: a for column, a in condition.form.items()}
            if condition.tie_breaks:
                margins.append(fresh_name(f"margin{len(margins) + 1}", taken))
                terms[margins[-1]] = ONE
            rows.append(Constraint(Values(terms), condition.row.relation, ZERO, condition.name))
        columns = {**self.columns, scale: Domain(ONE), **dict.fromkeys(margins, Domain(ZERO, ONE))}
        objective = Objective(True, Values(dict.fromkeys(margins, ONE)))
        point = self._solved(question, Model((objective,), tuple(rows), columns), None).point
        return self.point(point[x] / point[scale] for x in self.columns) if point else None

    def point(self, values: Iterable[fmpq], unit: fmpq = ONE) -> Point:
        """The values by their columns. With the unit 0 they are a direction."""
        return {UNIT: unit, **dict(zip(self.columns, values, strict=True))}

    def _solved(self, question: str, crisp: Model, start: lp.Basis | None) -> lp.LinearResult:
        watch.checkpoint(f"crisp model {len(self.log) + 1:,} of the case analysis")
        stage = self._engine.linear(crisp, start=start)
        outcome, proof = stage.outcome, stage.certificate
        if len(self.log) < _KEPT_WHOLE:
            self.log.append(Entry(self.case, question, Stage(crisp, proof, outcome)))
        else:
            light = changed(proof, model=digest(proof.model))
            self.log.append(Entry(self.case, question, Stage(crisp, light, None)))
        return outcome
