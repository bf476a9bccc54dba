"""The value of a statement: where it holds and where it fails. Elsewhere it is undefined."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, ClassVar, NamedTuple

from exactif.errors import InputError
from exactif.exact.formulas import FALSE, Formula, all_of, any_of, negation, relation
from exactif.exact.scalars import is_scalar
from exactif.lazy import dataclass
from exactif.numbers.if_value import IFValue
from exactif.read.values import fuzzy
from exactif.read.values.scopes import Parts


@dataclass(frozen=True)
class Comparison:
    """Two sides, kept so that a counterexample can show their values."""

    left: Any
    sign: str
    right: Any
    derived: Any = None
    """The side that an index or an integral gave, if just one of them did."""


class Case(NamedTuple):
    """A part of a statement that is claimed under a premise. A proof must not find it empty."""

    occurs: Formula
    """Where the premise holds and the part is defined."""
    is_void: Formula
    """Where the premise is plainly false."""
    is_explicit: bool
    """Whether `implies` wrote the premise; else it is that the other sides of an `or` fail."""


@dataclass(frozen=True)
class Truth:
    """A part that is undefined matters only if the others leave the outcome open (Kleene)."""

    is_Boolean: ClassVar[bool] = True  # as on SymPy's conditions, which `Evaluator` knows by this

    holds: Formula
    fails: Formula
    for_it: tuple[tuple[Formula, Comparison], ...] = ()
    against_it: tuple[tuple[Formula, Comparison], ...] = ()
    """Each comparison, with the formula under which it counts against the statement."""
    cases: tuple[Case, ...] = ()

    @classmethod
    def of(cls, test: Formula, defined: Formula, comparison: Comparison) -> Truth:
        holds, fails = all_of((defined, test)), all_of((defined, negation(test)))
        return cls(holds, fails, ((holds, comparison),), ((fails, comparison),))

    def within(self, defined: Formula) -> Truth:
        holds, fails = (all_of((defined, each)) for each in (self.holds, self.fails))
        return replace(self, holds=holds, fails=fails)

    def cases_under(self, premise: Truth, is_explicit: bool) -> tuple[Case, ...]:
        whole = Case(any_of((self.holds, self.fails)), FALSE, is_explicit)
        return tuple(
            Case(all_of((premise.holds, occurs)), any_of((premise.fails, is_void)), explicit)
            for occurs, is_void, explicit in (whole, *self.cases)
        )

    def __invert__(self) -> Truth:
        return Truth(self.fails, self.holds, self.against_it, self.for_it)


def conjunction(parts: Sequence[Truth]) -> Truth:
    return Truth(
        all_of(part.holds for part in parts),
        any_of(part.fails for part in parts),
        tuple(each for part in parts for each in part.for_it),
        tuple(each for part in parts for each in part.against_it),
        tuple(each for part in parts for each in part.cases),
    )


def disjunction(parts: Sequence[Truth]) -> Truth:
    denied = [~part for part in parts]
    cases = (
        part.cases_under(conjunction([*denied[:n], *denied[n + 1 :]]), is_explicit=False)
        for n, part in enumerate(parts)
    )
    return replace(~conjunction(denied), cases=tuple(x for each in cases for x in each))


def conditional(premise: Truth, conclusion: Truth) -> Truth:
    whole = ~conjunction([premise, ~conclusion])
    return replace(whole, cases=conclusion.cases_under(premise, is_explicit=True))


def compared(x: Any, sign: str, y: Any) -> Formula:
    """What it means to compare numbers, IF numbers, or values of an index with several parts."""
    if is_scalar(x) and is_scalar(y):
        return relation(x, sign, y)
    if sign == "!=":
        return negation(compared(x, "=", y))
    if isinstance(x, IFValue) or isinstance(y, IFValue):
        return _equal_values(x, sign, y)
    if isinstance(x, Parts):
        if len(x) != len(y):
            raise InputError(f"one side has {len(x)} parts, and the other {len(y)}")
        rest = (Parts(z[1:]) if len(z) > 2 else z[1] for z in (x, y))
        tied = all_of((relation(x[0], "=", y[0]), compared(next(rest), sign, next(rest))))
        return tied if sign == "=" else any_of((relation(x[0], sign[0], y[0]), tied))
    if sign != "=":
        raise InputError("IF numbers have no order of their own; apply an index, such as yager(A)")
    return fuzzy.equality(x, y)


def _equal_values(x: Any, sign: str, y: Any) -> Formula:
    if not (isinstance(x, IFValue) and isinstance(y, IFValue)):
        raise InputError("an IF value compares only with another; for a number, write score(P)")
    if sign != "=":
        raise InputError(
            f"IF values have two usual orders; write score_accuracy(P) {sign} score_accuracy(Q), "
            "or compare their degrees, membership(P) and non_membership(P)"
        )
    return all_of(relation(a, "=", b) for a, b in zip(x.exact, y.exact, strict=True))
