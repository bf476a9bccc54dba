"""The evidence for the bound on the score: the trials that it needs, and hints about them.

Solving writes these down. `check` reads them back and runs no search. It trusts no hint: a point
is put into the rows, and a bound is worked out again from the checked multipliers of a trial.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from flint import fmpq, fmpq_mat

from exactif import lp
from exactif.exact.rationals import ZERO
from exactif.lp.certificate import CertificateError
from exactif.methods.engine import Engine
from exactif.methods.tanaka_asai.search import Limit, Search, Strip
from exactif.methods.tanaka_asai.system import System, Witness
from exactif.methods.tanaka_asai.trial import Trial, try_levels, units_at
from exactif.results.reduction import Hint, Stage

_MISFIT = "the hints do not prove the bound on the score"


class Evidence:
    def __init__(self, system: System, engine: Engine) -> None:
        self.stages: list[Stage[lp.LinearResult]] = []
        self.hints: list[Hint] = []
        self._system, self._engine = system, engine

    def narrow(self, search: Search, gaps: Iterable[fmpq]) -> None:
        """Narrow the search to each gap in turn; or under `check`, give it what the hints show."""
        if self._engine.is_checking:
            search.best, search.strips = self._read_search()
            return
        for gap in gaps:
            search.narrow(gap)
        left, right = zip(*(strip.limits for strip in search.strips), strict=True)
        number = {limit: k for k, limit in enumerate(dict.fromkeys(left + right))}
        self.hints.append(
            {
                "point": search.best.point,
                "splits": [limit.split for limit in number],
                "ends": [strip.end for strip in search.strips],
                "left": [number[limit] for limit in left],
                "right": [number[limit] for limit in right],
            }
        )
        for limit in number:
            self._write(limit.trial)

    def trial(self, score: fmpq, split: fmpq, guide: Witness, start: lp.Basis | None) -> Trial:
        """A trial at these levels; or under `check`, the next one that was written down."""
        if not self._engine.is_checking:
            units = units_at(self._system, guide)
            self._write(trial := try_levels(self._system, self._engine, score, split, units, start))
            return trial
        if (stored := self._read_trial()) is None:
            raise CertificateError(_MISFIT)
        return stored

    def _write(self, trial: Trial | None) -> None:
        self.stages += [trial.stage] if trial else []
        self.hints.append(
            {
                "trial": (trial.score, trial.split, *trial.units) if trial else (),
                "columns": sorted(trial.basis.columns) if trial else (),
                "rows": sorted(trial.basis.tight_rows) if trial else (),
            }
        )

    def _read_trial(self) -> Trial | None:
        numbers, columns, rows = self._engine.hint("trial", "columns", "rows")
        if not numbers:
            return None
        fuzzy_rows = sum(bool(row.spread) for row in self._system.rows)
        _require(len(numbers) == 2 + fuzzy_rows and min(numbers[2:]) > 0)
        trial = try_levels(self._system, self._engine, numbers[0], numbers[1], numbers[2:])
        self.stages.append(trial.stage)
        program = trial.stage.outcome.program
        basis = lp.Basis(
            frozenset(_positions(columns, len(program.costs))),
            frozenset(_positions(rows, len(program.rows))),
        )
        _require(
            len(basis.columns) == len(basis.tight_rows) and self._system.constant in basis.columns
        )
        square = [[program.rows[i].get(j, ZERO) for j in basis.columns] for i in basis.tight_rows]
        _require(fmpq_mat(square).det() != 0)
        return trial._replace(basis=basis)

    def _read_search(self) -> tuple[Witness, list[Strip]]:
        point, splits, ends, left, right = self._engine.hint(
            "point", "splits", "ends", "left", "right"
        )
        _require(len(point) == self._system.constant and min(point, default=ZERO) >= 0)
        _require(len(ends) == len(left) == len(right) and ends[-1:] == [1])
        best, strips = self._system.witness(point), []
        limits = [Limit.of(self._system, split, self._read_trial()) for split in splits]
        sides = (_positions(each, len(limits)) for each in (left, right))
        for start, end, i, j in zip([ZERO, *ends], ends, *sides, strict=False):
            first, second = limits[i], limits[j]
            if not (first and second and first.split <= start < end <= second.split):
                raise CertificateError(_MISFIT)
            strips.append(Strip.between(first, second)._replace(start=start, end=end))
        if best is None:
            raise CertificateError(_MISFIT)
        return best, strips


def _positions(numbers: Sequence[fmpq], size: int) -> list[int]:
    _require(all(x.q == 1 and 0 <= x < size for x in numbers))
    return [int(x.p) for x in numbers]


def _require(holds: bool) -> None:
    if not holds:
        raise CertificateError(_MISFIT)
