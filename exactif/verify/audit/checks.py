"""The ways in which a claim is checked. Nothing is read or computed before `run`."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

from exactif.errors import InputError
from exactif.exact.scalars import is_scalar, scalar
from exactif.lazy import sympy
from exactif.read.expressions.printed import printed
from exactif.read.statements.objects import described
from exactif.read.statements.statement import Statement
from exactif.results.solution import Answer
from exactif.verify.claimed import judge
from exactif.verify.claimed.values import agreement, sized, worst
from exactif.verify.proving import decided
from exactif.verify.verdicts import Proof, Verdict


class Judgement(NamedTuple):
    verdict: Verdict
    reason: str
    proof: Proof | None = None


@dataclass(frozen=True)
class Check:
    """A stated claim. Subclasses add a way to judge it; with none, it is unreadable text."""

    VERDICTS: ClassVar[tuple[Verdict, ...]] = (Verdict.UNREADABLE,)  # the favourable one first

    stated: Any

    def __str__(self) -> str:
        return str(self.stated)

    def run(self) -> Judgement:
        return Judgement(Verdict.UNREADABLE, "it cannot be read in the copy that was audited")


@dataclass(frozen=True)
class Formula(Check):
    VERDICTS: ClassVar = (Verdict.PROVED, Verdict.REFUTED)

    assume: Any
    let: Mapping[str, Any]
    settings: Mapping[str, Any] | None
    lenient: bool

    def __str__(self) -> str:
        return described(self.stated)

    def statement(self) -> Statement:
        return Statement.of(self.stated, self.assume, self.let, self.settings, self.lenient)

    def run(self) -> Judgement:
        proof = decided(self.statement(), steps=False)
        return Judgement(proof.verdict, proof.reason, proof)


@dataclass(frozen=True)
class Computed(Check):
    """A claim that is judged against the result of a function in the audit file."""

    VERDICTS: ClassVar[tuple[Verdict, ...]] = (Verdict.EXACT, Verdict.ROUNDED, Verdict.WRONG)

    compute: Callable[[], Any]

    def __post_init__(self) -> None:
        if not callable(self.compute):
            raise InputError("give a function, such as lambda: ..., so that it has a time limit")


class PrintedValue(Computed):
    def __str__(self) -> str:
        return ", ".join(map(str, _flattened(self.stated)))

    def run(self) -> Judgement:
        claimed = [printed(each) for each in _flattened(self.stated)]
        true = [_exact(each) for each in _flattened(self.compute())]
        if len(claimed) != len(true):
            raise InputError(f"{len(claimed)} values are printed, but {len(true)} are computed")
        verdicts = list(map(agreement, claimed, true))
        verdict = worst(verdicts)
        if verdict.value == "exact" or len(true) == 1:
            reason = f"the computed value{'s are' if true[1:] else ' is'} "
            return Judgement(Verdict(verdict.value), reason + ", ".join(map(sized, true)))
        reasons = (
            f"for {x.text} the computed value is {sized(y)}"
            for x, y, each in zip(claimed, true, verdicts, strict=True)
            if each is verdict
        )
        return Judgement(Verdict(verdict.value), "; ".join(reasons))


class PrintedAnswer(Computed):
    def __str__(self) -> str:
        if isinstance(self.stated, Mapping):
            return ", ".join(f"{name} = {value}" for name, value in self.stated.items())
        return str(self.stated)

    def run(self) -> Judgement:
        answer = self.compute()
        if getattr(answer, "stopped", False):
            return Judgement(Verdict.UNDECIDED, "the solve was stopped before it had an answer")
        if not isinstance(answer, Answer):
            raise InputError("the function must return the result of solve or transport")
        check = judge(answer, self.stated)
        return Judgement(Verdict(check.verdict.value), check.reason)


class Fact(Computed):
    VERDICTS: ClassVar = (Verdict.CONFIRMED, Verdict.REFUTED)
    REASONS: ClassVar = ("exact computation confirms it", "exact computation contradicts it")

    def run(self) -> Judgement:
        found = self.compute()
        holds, detail = found if isinstance(found, tuple) and len(found) == 2 else (found, "")
        if isinstance(holds, Proof) and holds.verdict is Verdict.UNDECIDED:
            return Judgement(Verdict.UNDECIDED, holds.reason)
        if not isinstance(holds, (bool, Proof, sympy.logic.boolalg.BooleanAtom)):
            raise InputError(
                f"the test must return True or False, or that and a reason, not {found!r:.40}"
            )
        side = 0 if holds else 1
        reason = self.REASONS[side]
        return Judgement(self.VERDICTS[side], f"{reason}: {detail}" if detail else reason)


class Instance(Fact):
    VERDICTS: ClassVar = (Verdict.CONSISTENT, Verdict.REFUTED)
    REASONS: ClassVar = ("it holds on the instances tried, which is no proof", "an instance fails")


def _flattened(value: Any) -> list[Any]:
    if isinstance(value, Sequence) and not isinstance(value, str):
        return [each for part in value for each in _flattened(part)]
    return [value]


def _exact(value: Any) -> Any:
    if isinstance(value, float):
        raise InputError(f"the computed value {value} is a float; compute it exactly")
    if isinstance(value, str):
        return printed(value).value
    if not is_scalar(value) and not hasattr(value, "w"):
        raise InputError(f"the computed value must be a number, not {value!r:.40}")
    return scalar(value) if is_scalar(value) else value
