"""Asks z3 whether conditions on real symbols can all hold."""

from __future__ import annotations

import math
import signal
import time
from collections.abc import Callable, Hashable, Iterable
from typing import Any, NamedTuple

import z3

from exactif.exact.formulas import FALSE, TRUE, Formula, all_of, conjuncts, negation
from exactif.exact.scalars import Scalar
from exactif.exact.translation import CONTEXT, Translation
from exactif.turns import turn
from exactif.watch import seconds_left

QUICK = 1.0
"""The time limit, in seconds, for a question whose answer is helpful but not needed."""

_MEGABYTES = 2048
_LEAST_WORK_A_SECOND = 50_000
_MOST_PATIENCE = 10
"""How many times longer z3 may take where it has only a share of a processor."""
_MOST_REMEMBERED = 20_000
_settled: dict[Hashable, bool] = {}

# Up to 4.15.3, nlsat reads a solver's `max_memory` as bytes and gives up at once.
_SOLVER_LIMITS = {"max_memory": _MEGABYTES} if z3.get_version() >= (4, 15, 4) else {}
if not _SOLVER_LIMITS and z3.get_param("memory_max_size") == "0":
    z3.set_param("memory_max_size", _MEGABYTES)


def contradictory(conditions: Iterable[Any], seconds: float = 5) -> bool:
    """True only if z3 proves that no real point meets all the SymPy conditions."""
    stated = tuple(conditions)
    return _is_unsatisfiable(stated, lambda into: list(map(into.condition, stated)), seconds)


def follows(given: Formula, claim: Formula) -> bool:
    """True only if z3 quickly proves the claim, wherever it is defined and `given` holds."""
    if claim == TRUE or claim in conjuncts(given):
        return True
    doubt = all_of((given, negation(claim)))
    return claim != FALSE and _is_unsatisfiable(doubt, lambda into: [into.formula(doubt)], QUICK)


class Reply(NamedTuple):
    """What z3 found. `impossible` is a proof that the formula holds nowhere.

    A `point` is only a candidate, since z3 takes functions such as exp for unknowns.
    """

    impossible: bool
    point: dict[Any, Scalar] | None = None


@turn(unbroken=True)
def ask(formula: Formula, seconds: float, *, cells: bool = False) -> Reply:
    """Whether the formula can hold. `cells` goes straight to z3's cylindrical decomposition."""
    translation = Translation()
    stated = translation.formula(formula)
    solver = translation.solver(cells)
    answer = _check(solver, [stated, *translation.facts], seconds)
    if answer != z3.sat:
        return Reply(answer == z3.unsat)
    return Reply(False, translation.point(solver.model()))


@turn(unbroken=True)
def is_contradictory_script(script: str, effort: int, *, is_linear: bool) -> bool | None:
    """Whether assertions on reals, in SMT-LIB, contradict each other. None if z3 gave up.

    `effort` is in z3's own units of work, so that a slow machine gives up no sooner.
    """
    solver = z3.SimpleSolver(CONTEXT) if is_linear else _solver_of_polynomials()
    solver.set(rlimit=effort)
    solver.from_string(script)
    answer = _check(solver, [], effort / _LEAST_WORK_A_SECOND)
    return None if answer == z3.unknown else bool(answer == z3.unsat)


def _solver_of_polynomials() -> Any:
    """z3's qfnra-nlsat without its step `factor`, which corrupts the memory of z3 5.5 at times."""
    simplify = z3.With("simplify", elim_and=True, blast_distinct=True, ctx=CONTEXT)
    steps = simplify, "propagate-values", "solve-eqs", "tseitin-cnf", simplify, "nlsat"
    return z3.Then(*steps, ctx=CONTEXT).solver()


@turn(unbroken=True)
def _is_unsatisfiable(
    question: Hashable, translate: Callable[[Translation], list[Any]], seconds: float
) -> bool:
    """Whether z3 proves the translated conditions unsatisfiable. Timeouts are not cached."""
    if question in _settled:
        return _settled[question]
    translation = Translation()
    stated = translate(translation)
    answer = _check(translation.solver(cells=True), [*stated, *translation.facts], seconds / 4)
    if answer == z3.unknown:
        answer = _check(z3.Solver(ctx=CONTEXT), [*stated, *translation.facts], seconds * 3 / 4)
    if answer != z3.unknown:
        if len(_settled) >= _MOST_REMEMBERED:
            _settled.clear()
        _settled[question] = answer == z3.unsat
    return answer == z3.unsat


def _check(solver: Any, conditions: list[Any], seconds: float) -> Any:
    """Assert the conditions and return z3's answer: sat, unsat or unknown.

    A run that timed out with little CPU time is repeated for longer, so that a busy machine finds
    the same answers.
    """
    for condition in conditions:  # `solver.add` spends longer on checking its arguments
        z3.Z3_solver_assert(solver.ctx.ref(), solver.solver, condition.ast)
    start, start_of_work = time.monotonic(), time.thread_time()
    answer = _check_within(solver, seconds)
    waited, worked = time.monotonic() - start, time.thread_time() - start_of_work
    if answer == z3.unknown and worked < seconds / 2 and waited >= seconds:
        return _check_within(solver, seconds * waited / max(worked, waited / _MOST_PATIENCE))
    return answer


def _check_within(solver: Any, seconds: float) -> Any:
    left = seconds_left()
    milliseconds = min(1000 * (seconds if left is None else min(seconds, left)), 2**31)
    solver.set(timeout=max(1, math.ceil(milliseconds)), **_SOLVER_LIMITS)
    try:
        answer = solver.check()
    except z3.Z3Exception:  # out of memory, or cancelled
        return z3.unknown
    if answer == z3.unknown and solver.reason_unknown() == "interrupted from keyboard":
        signal.raise_signal(signal.SIGINT)  # z3 took the Ctrl-C that was meant for Python
    return answer
