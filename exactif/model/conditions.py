"""Linear forms in the crisp columns, and the conditions that a fuzzy model puts on them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TypeAlias

from flint import fmpq

from exactif.exact.rationals import ONE, ZERO
from exactif.exact.values import Values
from exactif.lazy import cached_property, dataclass
from exactif.model.parts import Constraint, Relation

UNIT = ""
"""The key of a form's constant term. Its value is 1 in a point, and 0 in a direction."""

Form: TypeAlias = Mapping[str, fmpq]
"""The coefficients that are not zero, by column."""
Point: TypeAlias = Mapping[str, fmpq]
"""A value for each column, and for `UNIT`."""


def value(form: Form, point: Point) -> fmpq:
    return sum((a * point[column] for column, a in form.items()), ZERO)


def combination(terms: Iterable[tuple[fmpq, Form]]) -> Form:
    """The sum of factor times form."""
    total: dict[str, fmpq] = {}
    for factor, form in terms:
        for column, a in form.items():
            total[column] = total[column] + factor * a if column in total else factor * a
    return {column: a for column, a in total.items() if a}


def difference(left: Form, right: Form) -> Form:
    total = dict(left)
    for column, a in right.items():
        if rest := total.pop(column, ZERO) - a:
            total[column] = rest
    return total


def constant(number: fmpq) -> Form:
    return {UNIT: number} if number else {}


def split(form: Form) -> tuple[Values, fmpq]:
    """The form's terms in the columns, and its constant."""
    terms = dict(form)
    number = terms.pop(UNIT, ZERO)
    return Values(terms), number


@dataclass(frozen=True, eq=False)
class Condition:
    """That `form` is at most 0, or with `is_equation`, is 0.

    Where the form is 0, the first of `tie_breaks` that is not 0 must be negative. That is the
    lexicographic order; the one tie-break 1 makes it a strict inequality.
    """

    name: str
    form: Form
    is_equation: bool = False
    tie_breaks: tuple[Form, ...] = ()

    @classmethod
    def lexicographic(cls, name: str, parts: Iterable[Form]) -> Condition:
        """That the first of the parts which is not 0 is negative."""
        first, *rest = [part for part in parts if part] or [{}]
        return cls(name, first, tie_breaks=tuple(rest))

    @classmethod
    def strict(cls, name: str, form: Form) -> Condition:
        return cls(name, form, tie_breaks=({UNIT: ONE},))

    def holds(self, point: Point) -> bool:
        values = (value(form, point) for form in (self.form, *self.tie_breaks))
        deciding = next(filter(None, values), ZERO)
        return not deciding if self.is_equation else bool(deciding <= 0)

    def tied(self) -> tuple[Condition, Condition]:
        """The two conditions for a tie: that the form is 0, and that the tie-breaks then hold."""
        rest = Condition.lexicographic(f"{self.name}_next", self.tie_breaks)
        return Condition(self.name, self.form, is_equation=True), rest

    @cached_property
    def row(self) -> Constraint:
        """The condition without its tie-breaks, as a row of a crisp model."""
        terms, number = split(self.form)
        relation = Relation.EQUAL if self.is_equation else Relation.AT_MOST
        return Constraint(terms, relation, -number, self.name)


Case: TypeAlias = tuple[Condition, ...]
"""Conditions that must all hold. Their points are a convex set, which need not be closed."""


def admits(case: Iterable[Condition], point: Point) -> bool:
    return all(condition.holds(point) for condition in case)
