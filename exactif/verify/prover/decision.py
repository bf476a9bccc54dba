"""From a statement to its verdict."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace

from exactif import watch
from exactif.errors import InputError, UndecidedError
from exactif.exact import smt
from exactif.exact.formulas import TRUE, Formula, all_of, any_of, conjuncts
from exactif.read.statements.reading import Reading, read
from exactif.read.statements.statement import Statement
from exactif.read.values.glossary import Definition
from exactif.verify.prover import hints, wording
from exactif.verify.prover.argument import Argument, ArgumentForAReader, share_of_time
from exactif.verify.prover.points import Point, holds, may_hold
from exactif.verify.prover.search import Search
from exactif.verify.prover.steps import Step, Tool, together
from exactif.verify.verdicts import Proof, Verdict, spelled

_GUESSES = 200
_FIRST_STEPS = 24
_SECONDS_FOR_ANOTHER_READING = 5
_SECONDS_TO_SIMPLIFY = 5
_STEPS_IN_DOUBT = 150
_MORE_STEPS = 400
_STEPS_BETWEEN_ENDS = 12
_UNREAD = (
    "the time limit was reached before any proof was tried, while the sides of the statement, "
    "with their integrals and indices, were being worked out"
)
_CONTRADICTION = "the assumptions contradict each other, so they would prove anything"


class ContradictionError(InputError):
    """No point meets the assumptions."""


class _FoundError(Exception):
    """Ends the work as soon as there is a counterexample."""

    def __init__(self, point: Point) -> None:
        self.point = point


def decide(statement: Statement, steps: bool = False) -> Proof:
    """The verdict, within the current time limit as far as SymPy and z3 heed it."""
    reading = None
    try:
        reading = read(statement)
        hints.check_products(statement, reading)
        proof = _Decision(statement, reading).run(steps)
        if proof.verdict is Verdict.REFUTED:
            _check_other_reading(statement, reading)
        return proof
    except UndecidedError as error:
        is_unread = reading is None and isinstance(error, watch.TimeLimitError)
        return wording.undecided(statement, reading, _UNREAD if is_unread else str(error))


def _check_other_reading(statement: Statement, reading: Reading) -> None:
    """Raise if a refuted statement may be true in another reading, as with `ab` for a*b."""
    meanings = hints.other_meanings(statement, reading)
    if not meanings:
        return
    added = {name: Definition((), meaning) for name, meaning in meanings.items()}
    other = replace(statement, definitions={**statement.definitions, **added})
    with suppress(UndecidedError), watch.time_limit(_SECONDS_FOR_ANOTHER_READING):
        try:
            if _Decision(other, read(other)).run().verdict is Verdict.REFUTED:
                return
        except InputError:  # that reading makes no sense
            return
    written = " and ".join(f"{name} = {meaning.as_read}" for name, meaning in meanings.items())
    raise UndecidedError(
        f"it has two readings: it is false for a free {' and '.join(meanings)}, but was not "
        f"refuted for {written}; write that out or give it with --let, or use another name"
    )


class _Decision:
    def __init__(self, statement: Statement, reading: Reading) -> None:
        self._statement = statement
        self._reading = reading
        self._given, self._truth = reading.given, reading.truth
        self._search = Search(reading.given, reading.symbols)
        self._defined = any_of((all_of(reading.conditions), reading.truth.holds))
        self._is_defined_somewhere = False

    def run(self, steps: bool = False) -> Proof:
        try:
            return self._proof(steps)
        except _FoundError as found:
            return self._refutation(found.point)

    def _refutation(self, found: Point) -> Proof:
        point = self._search.smallest(found, self._truth.fails)
        if not holds(all_of((self._given, self._truth.fails)), point):
            raise UndecidedError("a counterexample was found, but it failed its check")
        return wording.refuted(self._statement, self._reading, point)

    def _proof(self, steps: bool) -> Proof:
        start = self._point_of(self._given)
        if start is None and Argument().excludes(self._given, TRUE):
            stated = "; ".join(map(spelled, wording.assumptions(self._reading)))
            raise ContradictionError(_CONTRADICTION + (f": {stated}" if stated else ""))
        self._walk(start, _FIRST_STEPS)
        argument = Argument(self._try_near, lambda: self._walk(start, _STEPS_IN_DOUBT))
        try:
            if not (proof := argument.excludes(self._given, self._truth.fails)):
                self._walk(start, _MORE_STEPS)
                self._try(self._points_under_premises())
                self._check_defined()
                raise UndecidedError(wording.out_of_reach(self._reading, argument, False))
        except watch.TimeLimitError:
            raise UndecidedError(wording.out_of_reach(self._reading, argument, True)) from None
        self._check_defined()
        if not self._is_defined_somewhere:
            raise UndecidedError(
                "the statement follows from the assumptions, but no point was found that meets "
                "them and at which it is defined, so it may be empty"
            )
        conditions = self._conditions()
        self._check_cases(has_provisos=bool(conditions))
        if steps and Tool.Z3 in proof.tools():
            proof = self._plainer() or proof
        found = wording.proved(self._statement, self._reading, proof, conditions)
        if not steps:
            return found
        return wording.with_steps(found, together([*wording.working(self._reading), proof]))

    def _plainer(self) -> Step | None:
        """A proof that a person can follow, if one is found quickly."""
        with suppress(watch.TimeLimitError), share_of_time(1 / 3, _SECONDS_TO_SIMPLIFY):
            return ArgumentForAReader().excludes(self._given, self._truth.fails)
        return None

    def _points_under_premises(self) -> Iterator[Point]:
        for case in self._truth.cases:
            there = all_of((self._given, case.occurs))
            if case.is_explicit and (start := self._point_of(there)) is not None:
                yield from Search(there, self._reading.symbols).walk(start, _FIRST_STEPS * 4)

    def _check_cases(self, has_provisos: bool) -> None:
        """Raise if a part that is claimed under a premise may hold only because it has no point.

        That is allowed where the assumptions themselves make the premise false.
        """
        for case in self._truth.cases:
            if not (case.is_explicit or has_provisos):
                continue
            if self._point_of(all_of((self._given, case.occurs))) is not None:
                continue
            assumed = self._reading.stated if case.is_explicit else self._given
            if not smt.follows(assumed, case.is_void):
                raise UndecidedError(wording.EMPTY_CASE)

    def _walk(self, start: Point | None, steps: int) -> None:
        if start is not None:
            self._try([start])
            for count, point in enumerate(self._search.walk(start, steps)):
                ends = self._search.ends(point) if count % _STEPS_BETWEEN_ENDS == 0 else ()
                self._try(x for x in (point, *ends) if may_hold(self._truth.fails, x))

    def _try_near(self, found: Point) -> None:
        first, *others = self._search.near(found)
        self._try((first, *(x for x in others if may_hold(self._truth.fails, x))))

    def _try(self, points: Iterable[Point]) -> None:
        for point in points:
            if holds(self._given, point):
                if holds(self._truth.fails, point):
                    raise _FoundError(point)
                if not self._is_defined_somewhere:
                    self._is_defined_somewhere = holds(self._defined, point)

    def _point_of(self, formula: Formula) -> Point | None:
        def first(points: Iterable[Point]) -> Point | None:
            return next((point for point in points if holds(formula, point)), None)

        if (point := first(self._search.guesses(0))) is not None:
            return point
        reply = smt.ask(formula, 2 * smt.QUICK)
        if reply.impossible:
            return None
        point = None if reply.point is None else first(self._search.near(reply.point))
        return first(self._search.guesses(_GUESSES)) if point is None else point

    def _check_defined(self) -> None:
        """Look for a point where the statement has a value, and raise if there is none."""
        if self._is_defined_somewhere:
            return
        defined = all_of(self._reading.conditions)
        somewhere = any_of((self._truth.holds, self._truth.fails))
        for formula in (defined, somewhere):
            if (point := self._point_of(all_of((self._given, formula)))) is not None:
                self._try([point])
                # No exact value is needed: it was shown not to fail where it is defined.
                self._is_defined_somewhere = True
                return
        if smt.ask(all_of((self._given, somewhere)), math.inf).impossible:
            needs = "; ".join(map(spelled, wording.shown(self._reading.conditions)))
            raise UndecidedError(
                "the statement is defined at no point that meets the assumptions"
                + (f": it needs {needs}" if needs else "")
            )

    def _conditions(self) -> list[Formula]:
        """The conditions of definition that the assumptions do not already give."""
        needed: list[Formula] = []
        for condition in self._reading.conditions:
            if not self._implied(all_of((self._given, *needed)), condition):
                needed.append(condition)
        for order in self._reading.doubts if needed else ():
            if open_parts := [x for x in conjuncts(order) if not self._implied(self._given, x)]:
                stated = " and ".join(map(spelled, wording.shown(open_parts)))
                raise UndecidedError(
                    f"it holds if {stated}, which puts the points of an IF number in order but "
                    "restricts the other symbols; assume this if you mean it"
                )
        if not needed or len(self._truth.for_it) < 2:
            return needed
        if smt.follows(self._given, self._truth.holds):  # its other parts always decide it
            return []
        if self._point_of(all_of((self._given, *needed))) is None:
            raise UndecidedError(
                "no point was found at which all parts of the statement are defined"
            )
        return needed

    def _implied(self, given: Formula, condition: Formula) -> bool:
        with suppress(watch.TimeLimitError), watch.time_limit(2 * smt.QUICK):
            return smt.follows(given, condition) or bool(Argument().prove(given, condition))
        return False
