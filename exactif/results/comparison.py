"""The answers of several methods to one model."""

from __future__ import annotations

from dataclasses import dataclass

from exactif.results.solution import Answer, ClaimVerdict, Result
from exactif.status import Word


class Outcome(Word):
    ANSWERED = "answered"
    UNFIT = "unfit"
    """The method cannot use the model."""
    REFUSED = "refused"
    """The method fits the model, but not with the options that it was given."""
    FAILED = "failed"
    """The method could not compute an answer."""


@dataclass(frozen=True, kw_only=True)
class Entry:
    """One run of one method."""

    method: str
    variant: str = ""
    """The varied options of this run, such as `aggregate=th`."""
    outcome: Outcome
    answer: Answer | None = None
    reason: str = ""
    """Why there is no answer; or if there is one, why the claim could not be judged against it."""

    @property
    def label(self) -> str:
        return f"{self.method}, {self.variant}" if self.variant else self.method


@dataclass(frozen=True, kw_only=True)
class Comparison(Result):
    """An entry for every method, or one for each of its variants."""

    entries: tuple[Entry, ...]
    has_claim: bool = False
    """Whether a printed answer was judged. Each answer's `claim` has its verdict."""

    @property
    def verdicts(self) -> dict[str, ClaimVerdict]:
        """The verdict on the claimed answer, by each method that could judge it."""
        return {label: x.claim.verdict for label, x in self.answers.items() if x.claim}

    @property
    def right_under(self) -> tuple[str, ...]:
        """The methods by which the printed answer is exact, or right to its printed digits."""
        right = ClaimVerdict.EXACT, ClaimVerdict.ROUNDED
        return tuple(label for label, verdict in self.verdicts.items() if verdict in right)

    @property
    def answers(self) -> dict[str, Answer]:
        """The answers by their method's name, with the variant if it has one."""
        return {entry.label: entry.answer for entry in self.entries if entry.answer is not None}

    @property
    def exit_code(self) -> int:
        outcomes = {entry.outcome for entry in self.entries}
        if Outcome.REFUSED in outcomes or outcomes == {Outcome.UNFIT}:
            return 2
        if self.right_under:
            return 0
        if Outcome.FAILED in outcomes or any(x.exit_code == 3 for x in self.answers.values()):
            return 3
        return 0 if not self.has_claim else 1 if self.verdicts else 2
