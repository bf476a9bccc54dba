"""What the rules for inequalities work on."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

from exactif.verify.prover.analysis.display import claim, shown
from exactif.verify.prover.analysis.region import Region
from exactif.verify.prover.analysis.signs import above_zero
from exactif.verify.prover.analysis.terms import Term
from exactif.verify.prover.steps import Step, worded


class Goal(NamedTuple):
    """To show: the term is positive throughout the region, or unless `is_strict`, not negative."""

    region: Region
    term: Term
    is_strict: bool
    depth: int
    """How many more derivatives or bounds a proof may take, one within another."""

    def of(self, term: Term, is_strict: bool | None = None) -> Goal:
        return self._replace(
            term=term, is_strict=self.is_strict if is_strict is None else is_strict
        )

    def deeper(self, region: Region, term: Term, is_strict: bool) -> Goal:
        return Goal(region, term, is_strict, self.depth - 1)

    @property
    def stated(self) -> Callable[[], Any]:
        """The goal as a word of a step."""
        return claim(self.region.tower, self.term, above_zero(self.is_strict))

    def as_function_of(self, symbol: Term) -> tuple[Any, ...]:
        """The sentence that opens a step."""
        wanted = "positive" if self.is_strict else "not negative"
        text = "To show that {} is {}, take it as a function of {}."
        return worded(text, self.shown(self.term), wanted, self.shown(symbol))

    def shown(self, term: Term) -> Callable[[], Any]:
        return shown(self.region.tower, term)


Prove: TypeAlias = Callable[[Goal], Step | None]
"""What a rule calls on its subgoals. It gives a proof, or None if it finds none."""
