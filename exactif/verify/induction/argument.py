"""A proof for every n: the signs of the sums term by term, then induction, then the claim.

A hypothesis of the step may not rest on n or on a sum, since what holds of n + 1 terms need not
hold of the first n. Such assumptions are used only at the end.
"""

from __future__ import annotations

import time
from collections.abc import Iterable
from contextlib import suppress
from functools import partial
from itertools import permutations
from typing import Any

import sympy

from exactif import watch
from exactif.errors import UndecidedError
from exactif.exact import smt
from exactif.exact.formulas import (
    FALSE,
    TRUE,
    AnyOf,
    Formula,
    all_of,
    bearing_on,
    conjuncts,
    implication,
    is_integer,
    negation,
    relation,
    sides,
    symbols_of,
    to_sympy,
)
from exactif.exact.rationals import abridged
from exactif.read.statements.any_size import Aggregate, AnySize, Written
from exactif.results.blocks import Cell, Operator
from exactif.verify.induction.invariants import Guess, guesses, in_shares
from exactif.verify.induction.recurrence import Recurrence, plain, replaced, with_plain_members
from exactif.verify.prover.argument import Argument
from exactif.verify.prover.points import holds, may_hold
from exactif.verify.prover.search import Search
from exactif.verify.prover.steps import Step, listed, step, together
from exactif.verify.verdicts import spelled

_SECONDS_FOR_A_LEMMA = 1.5
_SECONDS_FOR_A_STEP = 6
_TRIALS = 16
_MOST_SLOWDOWN = 10


class _FalseError(Exception):
    """A guess fails at a point, so no more time is spent on it."""


class Induction:
    """Proves a claim for each size from `start` on, at which every sum must have a term."""

    def __init__(self, reading: AnySize, start: int) -> None:
        self._reading, self._size = reading, reading.size
        self._recurrence = Recurrence(reading, start)
        self._start = start
        self._began = time.monotonic(), time.thread_time()
        is_steady = self._recurrence.is_steady
        self._steady = [x for x in conjuncts(reading.given) if is_steady(x)]
        """The assumptions that speak of neither the size nor a sum."""
        self._facts = [x for x in conjuncts(reading.facts) if is_steady(x)]
        """Those of that kind which are made for each index."""
        self._provisos: list[Formula] = []
        """The conditions of definition that were not proved, and that the verdict names."""
        self._doubts: dict[Written, Formula] = {}
        """What each sum needs for a value and is not known. Its lemmas hold only under that."""
        self._lemmas: dict[Formula, Step] = {}
        """Each holds at every size."""
        self._stable: list[Formula] = []
        """The lemmas that have a value whatever the other sums are, and so may serve in a step."""

    def proof(self) -> Step:
        reading = self._reading
        for condition in filter(self._recurrence.is_steady, reading.conditions):
            self._require(condition)
        self._check_ranges()
        for each in reading.written:
            self._define(each)
            self._bound(each)
        self._compare()
        if conclusion := self._conclusion(_SECONDS_FOR_A_LEMMA):
            return self._whole(conclusion)
        for guess in () if reading.is_about_a_member else guesses(reading):
            if self._by_induction(guess) and (conclusion := self._conclusion(_SECONDS_FOR_A_LEMMA)):
                return self._whole(conclusion)
        claims = () if reading.is_about_a_member else conjuncts(reading.truth.holds)
        moving = (x for x in claims if not self._recurrence.is_steady(x))
        parts = [x for x in moving if not self._by_induction(Guess(x))]
        if len(parts) > 1 and self._by_induction(Guess(all_of(parts))):
            parts = []
        if conclusion := self._conclusion(_SECONDS_FOR_A_STEP):
            return self._whole(conclusion)
        claim = abridged(spelled(self._in_full(parts[0] if parts else reading.truth.holds)), 200)
        raise UndecidedError(
            f"the step from {self._size} to {self._size} + 1 stayed open for {claim}"
        )

    def shown_assumptions(self) -> tuple[Cell, ...]:
        return self._shown(conjuncts(all_of((self._reading.given, self._reading.facts))))

    def shown_provisos(self) -> tuple[Cell, ...]:
        return self._shown(self._provisos)

    def _shown(self, formulas: Iterable[Formula]) -> tuple[Cell, ...]:
        index = self._reading.index
        return tuple(
            ("({})" if isinstance(x, AnyOf) else "{}").format(spelled(self._in_full(x)))
            + (f" for every {index}" if index in symbols_of(x) else "")
            for x in formulas
        )

    def _in_full(self, formula: Formula) -> Any:
        """The formula in SymPy, with each unknown named as the sum that it stands for."""
        names: dict[Any, Any] = {}
        for name, each in self._reading.unknowns.items():
            names[name] = sympy.Symbol(self._spelled(each._replace(term=each.term.xreplace(names))))
        return to_sympy(plain(formula)).xreplace(names)

    def _spelled(self, each: Aggregate) -> str:
        arguments = with_plain_members(each.term), self._reading.index, each.low, each.high
        return ("product" if each.is_product else "sum") + spelled(arguments)

    def _of_a_term(self, *terms: Any, low: Any, high: Any) -> list[Formula]:
        """What is known at an index in this range. Lemmas serve only terms that hold other sums."""
        is_nested = not all(self._recurrence.moving.isdisjoint(x.free_symbols) for x in terms)
        index = self._reading.index
        ends = [relation(low, "<=", index), relation(index, "<=", high)]
        return [*self._always(), *ends, *self._facts, *(self._lemmas if is_nested else ())]

    def _always(self) -> list[Formula]:
        """What is known at every size."""
        return [*self._steady, relation(self._size, ">=", self._start)]

    def _facts_at(self, positions: Iterable[Any]) -> list[Formula]:
        return [replaced(x, {self._reading.index: at}) for at in positions for x in self._facts]

    def _range(self) -> tuple[Any, Any]:
        """The limits over which the facts hold. With several ranges there are no facts."""
        return min(self._reading.ranges, key=str)

    def _require(self, condition: Formula, of_a_term: Iterable[Formula] = ()) -> bool:
        """Prove a condition of definition, or make it a proviso. True if proofs may use it."""
        is_of_a_term = self._reading.index in symbols_of(condition)
        known = [*self._always(), *self._facts, *of_a_term]
        # As a proviso, a condition such as 5 - j >= 0 would limit the size.
        is_of_the_index = symbols_of(plain(condition)) == {self._reading.index}
        known += [is_integer(self._reading.index)] if is_of_the_index else []
        if self._follows(known, condition, _SECONDS_FOR_A_LEMMA):
            return True
        if is_of_the_index or not self._recurrence.is_steady(condition):
            raise self._undefined(condition)
        self._provide(condition)
        # In `a > 0 and log(a) <= a`, to assume that a > 0 would prove a false statement.
        if is_harmless := self._reading.is_false_only_if(condition):
            (self._facts if is_of_a_term else self._steady).append(condition)
        return is_harmless

    def _undefined(self, condition: Formula) -> UndecidedError:
        needs = spelled(self._in_full(condition))
        return UndecidedError(f"a term is not known to be defined: it needs {needs}")

    def _provide(self, condition: Formula) -> None:
        """Add a proviso, unless it would settle the point at issue or leave the statement empty."""
        reading, needs = self._reading, spelled(self._in_full(condition))
        if condition in reading.orders:
            raise UndecidedError(
                f"the points of an IF number are in order only if {needs}; "
                "assume this if you mean it"
            )
        self._provisos += [] if condition in self._provisos else [condition]
        known = (*self._always(), reading.given, reading.facts, *self._lemmas, *self._provisos)
        if smt.ask(plain(all_of(known)), smt.QUICK).impossible:
            raise UndecidedError(f"it is defined only if {needs}, which the assumptions exclude")

    def _define(self, written: Written) -> None:
        _, _, low, high = written.aggregate
        for condition in conjuncts(written.defined):
            if not self._require(condition, self._of_a_term(*sides(condition), low=low, high=high)):
                raise self._undefined(condition)
        self._check_ranges()
        known = self._of_a_term(*sides(written.needs), low=low, high=high)
        self._doubts[written] = all_of(
            x
            for x in conjuncts(written.needs)
            if x not in known and not self._follows(known, x, _SECONDS_FOR_A_LEMMA)
        )

    def _check_ranges(self) -> None:
        if self._facts and len(self._reading.ranges) > 1:
            raise UndecidedError("induction does not reach assumptions on sums of different ranges")

    def _bound(self, written: Written) -> None:
        """The sign of a sum, and the place of a product beside 0 and 1, from those of each term."""
        (is_product, term, _, _), value = written.aggregate, written.value

        def learned(sign: str, level: int) -> bool:
            lemma, premise = (relation(x, sign, level) for x in (value, term))
            return self._by_terms(lemma, premise, written)

        if value.is_number:
            return
        if learned(">", 0) or learned(">=", 0):
            if is_product and not learned("<=", 1):
                learned(">=", 1)
            elif self._reading.is_about_a_member and len(self._reading.ranges) == 1:
                lemma = relation(value, "<=" if is_product else ">=", term)
                why = step(None, "So it is on that side of any one of its terms.")
                self._lemmas[implication(self._doubts[written], lemma)] = why
        elif not is_product and not learned("<", 0):
            learned("<=", 0)

    def _compare(self) -> None:
        """Two sums, or two products of terms that are not negative, term by term."""
        in_claim = symbols_of(self._reading.truth.fails)
        written = [x for x in self._reading.written if x.value.free_symbols & in_claim]
        for small, large in permutations(written[:6], 2):
            first, second = small.aggregate, large.aggregate
            if first._replace(term=second.term) == second:
                floor = relation(first.term, ">=") if first.is_product else TRUE
                premise = all_of((floor, relation(first.term, "<=", second.term)))
                self._by_terms(relation(small.value, "<=", large.value), premise, small, large)

    def _by_terms(self, lemma: Formula, premise: Formula, *sums: Written) -> bool:
        """Whether each term meets the premise. The lemma, which then follows, is kept."""
        terms, (_, _, low, high) = [each.aggregate.term for each in sums], sums[0].aggregate
        defined = all_of(self._doubts[each] for each in sums)
        known = [*self._of_a_term(*terms, low=low, high=high), defined]
        if not (proof := self._follows(known, premise, _SECONDS_FOR_A_LEMMA)):
            return False
        why = step(None, "{}, since each term has {}.", _said(lemma), _said(premise), since=[proof])
        lemma = implication(defined, lemma)
        self._lemmas[lemma] = why
        if all(self._recurrence.moving.isdisjoint(term.free_symbols) for term in terms):
            self._stable.append(lemma)
        return True

    def _by_induction(self, guess: Guess) -> bool:
        """Whether the guess is proved, for every size; it is then among the lemmas."""
        claim = guess.claim
        doubts = all_of(self._doubts.values())
        if claim not in self._lemmas and self._recurrence.follows_a_recurrence(claim, doubts):
            parts = [*self._recurrence.definedness(claim), claim]
            with suppress(UndecidedError):  # a guess may have no value at the first size
                if (base := self._base(parts)) and (following := self._step(parts, guess)):
                    words = "By induction on {}: {}.", self._size, _said(claim)
                    self._lemmas[claim] = step(None, *words, since=[base, following])
                    self._stable.append(claim)
            watch.checkpoint()
        return claim in self._lemmas

    def _base(self, parts: list[Formula]) -> Step | None:
        facts = self._facts_at(self._recurrence.first_positions(*self._range()))
        wanted = list(map(self._recurrence.at_first, parts))
        proof = self._each([*self._steady, *facts], wanted)
        at = self._size, Operator("="), self._start
        says = ("says ", _said(wanted[-1])) if wanted[-1] != TRUE else "is plainly true"
        return proof and step(None, "At {} it {}.", at, says, since=[proof])

    def _step(self, parts: list[Formula], guess: Guess) -> Step | None:
        low, high = self._range()
        known = [*self._always(), *self._facts_at((low, high, high + 1)), *self._stable, *parts]
        wanted = list(map(self._recurrence.at_next, parts))
        text = "Suppose it for {}. With one term more it says {}."
        words = [self._size, _said(wanted[-1])]
        if guess.positive and all(relation(x, ">") in self._stable for x in guess.positive):
            values, ranges = in_shares(guess, self._reading)
            known = [*(replaced(plain(x), values) for x in known), ranges]
            wanted = [replaced(plain(x), values) for x in wanted]
            text += " Write {}."
            words.append(listed((x, " for ", name) for name, x in values.items()))
        proof = self._each(known, wanted)
        return proof and step(None, text, *words, since=[proof])

    def _each(self, known: list[Formula], claims: Iterable[Formula]) -> Step | None:
        """The proof of the last claim. Those before it say where it is defined, and go first."""
        proof: Step | None = together([])
        for claim in claims:
            if (proof := self._follows(known, claim, _SECONDS_FOR_A_STEP)) is None:
                return None
            known = [*known, claim]
        return proof

    def _conclusion(self, seconds: float) -> Step | None:
        reading, (low, high) = self._reading, self._range()
        known = [*self._always(), reading.given, *self._lemmas, *self._facts_at((low, high))]
        if reading.is_about_a_member:
            known += [*self._of_a_term(low=low, high=high), reading.facts]
            if len(reading.ranges) > 1:
                return None
        if not (proof := self._follows(known, negation(reading.truth.fails), seconds)):
            return None
        for condition in (x for x in reading.conditions if x not in self._provisos):
            if not self._follows(known, condition, _SECONDS_FOR_A_LEMMA):
                self._provide(condition)
        return proof

    def _whole(self, conclusion: Step) -> Step:
        names = listed(
            (name, " for ", self._spelled(x)) for name, x in self._reading.unknowns.items()
        )
        opening = [step(None, "Write {}.", names)] if names else []
        closing = step(None, "The statement follows, for every {}.", self._size, since=[conclusion])
        return together([*opening, *self._lemmas.values(), closing])

    def _follows(self, known: Iterable[Formula], claim: Formula, seconds: float) -> Step | None:
        if claim == TRUE:
            return together([])
        goal = plain(negation(claim))
        parts = conjuncts(plain(all_of((*known, *self._whole_numbers(claim)))))
        given = all_of(bearing_on(symbols_of(goal), parts, symbols_of))
        search = Search(given, sorted(symbols_of(all_of((given, goal))), key=str))

        def refute(point: Any) -> None:
            if holds(all_of((given, goal)), search.completed(point)):
                raise _FalseError

        seconds *= self._slowdown()
        with suppress(_FalseError, watch.TimeLimitError), watch.time_limit(seconds):
            found = smt.ask(given, smt.QUICK / 4).point if claim != FALSE else None
            if found is not None and holds(given, start := search.completed(found)):
                for point in search.walk(start, _TRIALS):
                    if may_hold(goal, point):
                        refute(point)
            return Argument(refute).excludes(given, goal)
        watch.checkpoint()
        return None

    def _slowdown(self) -> float:
        """How much longer work takes on a busy machine, where the same lemmas should be found."""
        waited, worked = time.monotonic() - self._began[0], time.thread_time() - self._began[1]
        return min(max(1, waited / worked), _MOST_SLOWDOWN) if worked else 1

    def _whole_numbers(self, claim: Formula) -> list[Formula]:
        """The facts that n and the index are whole, if the claim may need them.

        z3 is far slower with integers, so it hears of them only where they may matter.
        """
        kinds = sympy.floor, sympy.ceiling, sympy.Pow
        parts = {x for side in sides(claim) for x in side.atoms(*kinds)}
        telling = [x for x in parts if not x.is_Pow or (x.base.is_number and x.base.is_negative)]
        counters = self._size, self._reading.index
        return [is_integer(n) for n in counters if any(x.has(n) for x in telling)]


def _said(formula: Formula) -> Any:
    return partial(to_sympy, plain(formula))
