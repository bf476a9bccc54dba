"""Runs of HiGHS for a basis or a point. Whatever goes wrong there is merely a missing hint."""

from __future__ import annotations

import threading
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate, chain
from typing import Any

import highspy
import numpy
from flint import fmpq

from exactif import watch
from exactif.lp.basis import Basis
from exactif.lp.program import Bound, LinearProgram
from exactif.lp.vectors import estimate

_OPTIONS = {
    "primal_feasibility_tolerance": 1e-9,
    "dual_feasibility_tolerance": 1e-9,
    "presolve_rule_off": 1 << 10,  # the search for dependent equations: slow, and deaf to Ctrl-C
}

_BRIEF = 20_000
"""With fewer entries and rows than this, a run is over too soon to need interrupting."""

_LIGHT_ROWS = 1_000
_LIGHT = {"presolve": "off", "simplex_dual_edge_weight_strategy": 1, "simplex_scale_strategy": 4}
"""The options tried first below `_LIGHT_ROWS` rows, where presolve and steepest edge do not pay."""
_THOROUGH = {"presolve": "on", "simplex_dual_edge_weight_strategy": -1, "simplex_scale_strategy": 2}

_FIRST_TRY_PIVOTS = 5
"""The pivots per column in a first try. Few need more, and an ill-conditioned LP may stall."""

_INTEGER = {
    "mip_rel_gap": 0.0,
    "primal_feasibility_tolerance": 1e-7,
    "dual_feasibility_tolerance": 1e-7,
}

_Status = highspy.HighsBasisStatus
_Model = highspy.HighsModelStatus


class OutOfRangeError(Exception):
    """Some data is too large or too small for HiGHS."""


@dataclass(frozen=True)
class Hint:
    seems_optimal: bool
    basis: Basis | None
    gave_up: bool = False
    """Whether a first try ended without any verdict."""


class _Floats:
    """A programme's numbers, rounded. The bounds are the columns' and then the rows'."""

    def __init__(self, program: LinearProgram) -> None:
        self.entries = _floats(list(chain.from_iterable([row.values() for row in program.rows])))
        self.costs = _floats(program.costs)
        self.lower = _limits([*program.lower, *program.row_lower], -numpy.inf)
        self.upper = _limits([*program.upper, *program.row_upper], numpy.inf)

    def is_extreme(self) -> bool:
        sizes = abs(self.entries)
        if sizes.size and not 1e-11 < sizes.min() <= sizes.max() < 1e14:
            return True
        others = abs(numpy.concatenate([self.costs, self.lower, self.upper]))
        return bool(others[others < numpy.inf].max() > 1e18)


def propose_basis(
    program: LinearProgram, start: Basis | None, *, strict: bool, patient: bool = True
) -> Hint | None:
    """The basis at which HiGHS ends. If `strict`, extreme data raises `OutOfRangeError`.

    Unless `patient`, HiGHS gets one short try.
    """
    data = _Floats(program)
    if strict and data.is_extreme():
        raise OutOfRangeError
    if (highs := _loaded(program, data)) is None:
        return None
    height, width = len(program.rows), len(program.costs)
    pivots = 10_000 + 50 * (height + width) if patient else _FIRST_TRY_PIVOTS * max(width, 20)
    highs.setOptionValue("simplex_iteration_limit", pivots)
    if start is not None:
        highs.setBasis(to_highs_basis(start, width, height))
    for options in (_LIGHT, _THOROUGH) if height < _LIGHT_ROWS else (_THOROUGH, _LIGHT):
        _configure(highs, options)
        run(highs, brief=len(data.entries) + 10 * height < _BRIEF)
        status, basis = highs.getModelStatus(), from_highs_basis(highs.getBasis())
        if status in (_Model.kOptimal, _Model.kInfeasible, _Model.kUnbounded):
            return Hint(status == _Model.kOptimal, basis)
        if not patient:
            return Hint(False, None, gave_up=True)
        highs.clearSolver()
    return Hint(False, basis)


def propose_point(program: LinearProgram, nodes: int, seconds: float) -> tuple[list[float], bool]:
    """A good point of an integer programme, if a search within these limits finds one.

    If none is found, it is empty. The flag says that a longer search would find nothing better.
    """
    highs = _loaded(program, _Floats(program))
    if highs is None:
        return [], True
    for j in program.integers:
        highs.changeColIntegrality(j, highspy.HighsVarType.kInteger)
    _configure(highs, {**_INTEGER, "mip_max_nodes": min(nodes, 10**9)})
    run(highs, brief=False, seconds=min(seconds, (watch.seconds_left() or 2 * seconds) / 2))
    solution = highs.getSolution()
    found = solution.value_valid and numpy.isfinite(solution.col_value).all()
    is_final = highs.getModelStatus() not in (_Model.kSolutionLimit, _Model.kTimeLimit)
    return list(solution.col_value) if found else [], is_final


def quiet_highs(options: Mapping[str, object]) -> Any:
    """An empty solver with these options."""
    highs = highspy._core._Highs()
    _configure(highs, {"output_flag": False, "small_matrix_value": 1e-12, **options})
    return highs


def _configure(highs: Any, options: Mapping[str, object]) -> None:
    for name, value in options.items():
        highs.setOptionValue(name, value)


def _loaded(program: LinearProgram, data: _Floats) -> Any:
    rows, width = program.rows, len(program.costs)
    highs = quiet_highs(_OPTIONS)
    status = highs.passModel(
        width,
        len(rows),
        len(data.entries),
        int(highspy.MatrixFormat.kRowwise),
        -1 if program.maximize else 1,
        0.0,
        data.costs,
        data.lower[:width],
        data.upper[:width],
        data.lower[width:],
        data.upper[width:],
        numpy.fromiter(accumulate(map(len, rows), initial=0), numpy.int32, len(rows) + 1),
        numpy.fromiter(chain.from_iterable(rows), numpy.int32, len(data.entries)),
        data.entries,
        numpy.zeros(width, numpy.int32),
    )
    return None if status == highspy.HighsStatus.kError else highs


def _floats(values: Sequence[fmpq]) -> Any:
    try:
        return numpy.fromiter(map(float, values), float, len(values))
    except OverflowError:
        return numpy.fromiter(map(estimate, values), float).clip(-1e300, 1e300)


def _limits(bounds: Iterable[Bound], missing: float) -> Any:
    try:
        return numpy.array(
            [missing if bound is None else float(bound) if bound else 0.0 for bound in bounds]
        )
    except OverflowError:
        return _limits(
            [b and min(max(b, fmpq(-(10**300))), fmpq(10**300)) for b in bounds], missing
        )


def run(highs: Any, *, brief: bool, seconds: float | None = None) -> None:
    """Solve within the time limit. Unless the run is `brief`, Ctrl-C can end it."""
    seconds = watch.seconds_left() if seconds is None else seconds
    if seconds is not None:
        highs.setOptionValue("time_limit", highs.getRunTime() + seconds)
    if brief:
        _run_quietly(highs)
    else:
        _run_interruptibly(highs)
    watch.checkpoint()


def _run_quietly(highs: Any) -> None:
    try:
        highs.run()
    except (RuntimeError, ValueError, IndexError, MemoryError):  # the C++ exceptions
        highs.clearSolver()


def _run_interruptibly(highs: Any) -> None:
    """Run HiGHS in another thread, so that this one can handle Ctrl-C and report progress."""
    stopping, done = threading.Event(), threading.Event()

    def poll(_kind: Any, _message: Any, _output: Any, reply: Any, _data: Any) -> None:
        reply.user_interrupt = stopping.is_set()

    def work() -> None:
        try:
            _run_quietly(highs)
        finally:
            done.set()

    kinds = highspy.cb.HighsCallbackType
    highs.setCallback(poll, None)
    highs.startCallback(kinds.kCallbackSimplexInterrupt)
    highs.startCallback(kinds.kCallbackMipInterrupt)
    threading.Thread(target=work).start()
    try:
        while not done.wait(0.1):
            watch.checkpoint("looking for a start in floating point")
    finally:
        stopping.set()
        done.wait(1)


def from_highs_basis(found: Any) -> Basis | None:
    # getBasicVariables is quicker, but it crashes the process if the matrix has no entries.
    if not found.valid:
        return None
    basic, upper = int(_Status.kBasic), int(_Status.kUpper)
    columns, rows = ([x.value for x in side] for side in (found.col_status, found.row_status))
    return Basis(
        frozenset([j for j, status in enumerate(columns) if status == basic]),
        frozenset([i for i, status in enumerate(rows) if status != basic]),
        frozenset([j for j, status in enumerate(columns) if status == upper]),
        frozenset([i for i, status in enumerate(rows) if status == upper]),
    )


def to_highs_basis(start: Basis, width: int, height: int) -> Any:
    def status(is_basic: bool, at_upper: bool) -> Any:
        return _Status.kBasic if is_basic else _Status.kUpper if at_upper else _Status.kLower

    basis = highspy.HighsBasis()
    basis.col_status = [
        status(j in start.columns, j in start.columns_at_upper) for j in range(width)
    ]
    basis.row_status = [
        status(i not in start.tight_rows, i in start.rows_at_upper) for i in range(height)
    ]
    return basis
