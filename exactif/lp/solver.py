"""Solves a linear or integer programme. No answer is returned before the checker accepts it."""

from __future__ import annotations

from typing import TYPE_CHECKING

from exactif import watch
from exactif.errors import InternalError
from exactif.lp.basis import Basis
from exactif.lp.certificate import CertificateError
from exactif.lp.checker import check, checked_objective
from exactif.lp.continuous import ContinuousSearch
from exactif.lp.program import LinearProgram
from exactif.lp.result import LinearResult
from exactif.status import Status

if TYPE_CHECKING:
    from exactif.lp.integer.search import IntegerSearch

    _Search = ContinuousSearch | IntegerSearch


def solve(
    program: LinearProgram, *, start: Basis | None = None, warm_start: bool = True
) -> LinearResult:
    """The exact answer with its certificate, or what is known at a time limit or Ctrl-C.

    `start` may be any basis. With `warm_start=False`, HiGHS is never asked for a hint.

    >>> from flint import fmpq
    >>> program = LinearProgram(
    ...     maximize=True, costs=[fmpq(1)], rows=[{0: fmpq(2, 3)}],
    ...     row_lower=[None], row_upper=[fmpq(1, 2)], lower=[fmpq(0)], upper=[None],
    ... )
    >>> outcome = solve(program)
    >>> print(outcome.status, outcome.objective, outcome.values, outcome.duals)
    optimal 3/4 (3/4,) (3/2,)
    """
    search = _search(program, start, warm_start)
    try:
        return _finish(program, search)
    except watch.STOPS as stop:
        return _so_far(program, search, watch.stop_reason(stop))


def solve_fully(
    program: LinearProgram, *, start: Basis | None = None, warm_start: bool = True
) -> LinearResult:
    """As `solve`, but a time limit or Ctrl-C raises, so the status is always a proved one."""
    return _finish(program, _search(program, start, warm_start))


def _search(program: LinearProgram, start: Basis | None, warm_start: bool) -> _Search:
    if program.integers:
        from exactif.lp.integer.search import IntegerSearch

        return IntegerSearch(program, start, warm_start)
    return ContinuousSearch(program, start, warm_start)


def _finish(program: LinearProgram, search: _Search) -> LinearResult:
    watch.checkpoint()
    certificate = search.run()
    if certificate is not search.checked:
        try:
            check(program, certificate)
        except CertificateError as error:
            raise InternalError(f"the solver's answer failed its check: {error}") from error
    return LinearResult.of(program, certificate, search.basis)


def _so_far(program: LinearProgram, search: _Search, reason: str) -> LinearResult:
    values, bound = search.known()
    try:
        objective = checked_objective(program, values)
    except CertificateError:
        values, objective = (), None
    return LinearResult(
        program=program,
        status=Status.UNDECIDED if objective is None or bound is None else Status.BOUNDED,
        objective=objective,
        values=values,
        basis=search.basis,
        bound=bound,
        reason=reason,
    )
