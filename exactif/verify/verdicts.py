"""Verdicts, and what `prove` gives."""

from __future__ import annotations

from typing import ClassVar

from exactif import seam
from exactif.exact.values import NO_VALUES, Values
from exactif.lazy import dataclass
from exactif.results.blocks import Cell
from exactif.results.solution import Result, Value
from exactif.status import Word


def spelled(value: object) -> str:
    """A value, or a tuple of them, for the sentences of a verdict."""
    return f"({', '.join(map(spelled, value))})" if isinstance(value, tuple) else seam.spell(value)


class Verdict(Word):
    """The verdict on a claim. `prove` gives the first three; an audit gives any."""

    PROVED = "proved"
    REFUTED = "refuted"
    UNDECIDED = "undecided"
    EXACT = "exact"
    ROUNDED = "rounded"
    """Right to its printed digits."""
    WRONG = "wrong"
    CONFIRMED = "confirmed"
    """A claim about one particular case, found true by exact computation."""
    CONSISTENT = "consistent"
    """A general claim that holds on the instances tried, which proves nothing."""
    UNREADABLE = "unreadable"
    ERROR = "error"
    """The check itself failed, which says nothing about the claim."""

    @property
    def stands(self) -> bool:
        """Whether the claim was checked and nothing speaks against it."""
        return self.value in ("proved", "exact", "rounded", "confirmed", "consistent")


@dataclass(frozen=True, kw_only=True)
class Proof(Result):
    """The verdict on a statement. It is true in an `if` only when the statement is proved."""

    ALWAYS_IN_JSON: ClassVar[tuple[str, ...]] = ("counterexample",)
    STEPS_COME_LAST: ClassVar[bool] = True

    verdict: Verdict
    reason: str
    """The argument, what happens at the counterexample, or why there is no verdict."""
    statement: str = ""
    read_as: str = ""
    """The statement with every product and bracket written out."""
    definitions: tuple[str, ...] = ()
    """The names and options that the statement uses, each as `name = meaning`."""
    assumptions: tuple[Cell, ...] = ()
    """All that was assumed: what was given, the order of symbolic points, ranges of options."""
    conditions: tuple[Cell, ...] = ()
    """What a proof also needs for the statement to be defined, such as a non-zero denominator."""
    counterexample: Values = NO_VALUES
    failing: str = ""
    """The comparison that decides against a statement which has several."""
    left: Value | None = None
    """The two sides at the counterexample."""
    right: Value | None = None
    derived: Value | None = None
    """For a refuted equation: the closed form of the side that holds an index or an integral."""
    difference: Value | None = None
    """For a refuted equation: the left side less the right."""

    def __bool__(self) -> bool:
        return self.verdict is Verdict.PROVED

    @property
    def exit_code(self) -> int:
        return {Verdict.PROVED: 0, Verdict.REFUTED: 1}.get(self.verdict, 3)
