"""Fuzzy variables as crisp columns, and each point of a sum of products as a linear form."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from flint import fmpq

from exactif.errors import InputError
from exactif.exact.rationals import ONE, ZERO, abridged
from exactif.methods.fully_fuzzy.shape import NORMAL, Heights, Shape
from exactif.model.conditions import (
    Condition,
    Form,
    combination,
    constant,
    difference,
)
from exactif.model.model import fresh_name
from exactif.model.parts import FREE, NON_NEGATIVE, Coefficient, Domain, Sum, is_fuzzy
from exactif.numbers.arithmetic import joint_heights

_Terms = tuple[tuple[str, fmpq], ...]


class FuzzyForm(NamedTuple):
    """A fuzzy number whose points depend on the columns."""

    points: Mapping[int, Form]
    """A linear form for each position in `Shape.own`."""
    heights: Heights = NORMAL
    is_crisp: bool = False
    """Whether it is made of crisp data and crisp variables alone."""


class PositivePart(NamedTuple):
    """A column that stands for max(form, 0)."""

    column: str
    form: Form

    @property
    def excess(self) -> Form:
        """The column less the form. Where the column is exact, that is max(−form, 0)."""
        return difference({self.column: ONE}, self.form)

    def cases(self) -> list[tuple[str, Condition]]:
        """The form's two signs, in words and as the condition that makes the column exact."""
        terms = (column if a == 1 else f"{a} {column}" for column, a in self.form.items())
        words = " + ".join(terms)
        whole = Condition(f"{self.column}_whole", self.excess, is_equation=True)
        none = Condition(f"{self.column}_none", {self.column: ONE}, is_equation=True)
        return [(f"{words} >= 0", whole), (f"{words} <= 0", none)]


class Arithmetic:
    """Makes the variables' columns, and writes sums of coefficient times variable in them.

    `is_lr` chooses the LR product for two fuzzy factors; otherwise the product is the standard one.
    """

    def __init__(self, shape: Shape, domains: Mapping[str, Domain], is_lr: bool) -> None:
        self.shape = shape
        self.columns: dict[str, Domain] = {}
        self.positive_parts: dict[_Terms, PositivePart] = {}
        self._domains = domains
        self._is_lr = is_lr
        self._taken = set(domains)
        self._columns_of = {name: self._new_variable(name) for name in domains}
        self._free = {name for name, domain in domains.items() if not domain.is_non_negative}
        self._ends = [(k, shape.opposite(k)) for k in shape.own]

    def is_crisp(self, name: str) -> bool:
        return self.shape.is_crisp or self._domains[name].crisp

    def variable(self, name: str) -> FuzzyForm:
        columns = self._columns_of[name]
        return FuzzyForm(
            {k: {columns[k]: ONE} for k in self.shape.own}, NORMAL, self.is_crisp(name)
        )

    def total(self, side: Sum) -> FuzzyForm:
        """One side of a row, or an objective, term by term as it is written."""
        shape, repeats = self.shape, side.repeats.exact
        plain = {
            name: factor
            for name, factor in side.terms.exact.items()
            if not (self._is_lr or name in self._free or name in repeats)
        }
        sums = self._plain_sum(plain)
        for name, factor in side.summands() if len(plain) < len(side.terms) else ():
            for k, column, a in () if name in plain else self._product(factor, name):
                if total := sums[k].pop(column, ZERO) + a:
                    sums[k][column] = total
        numbers = shape.points(side.exact_constant)
        for k, terms in sums.items():
            terms.update(constant(numbers[k]))
        heights = [x.exact_heights for x in side.coefficients() if type(x) is not fmpq]
        is_crisp = not heights and all(map(self.is_crisp, side.terms))
        return FuzzyForm(sums, joint_heights(heights or [NORMAL]), is_crisp)

    def conditions(self) -> Iterator[Condition]:
        """The conditions that order each variable's points, and that bound each positive part."""
        for columns in self._columns_of.values():
            for low, high in ((columns[i], columns[j]) for i, j in self.shape.order):
                if low != high:
                    yield Condition(f"{low}_order", {low: ONE, high: -ONE})
                    yield from self._tightening(low, high)
        for part in self.positive_parts.values():
            yield Condition(f"{part.column}_floor", difference({}, part.excess))
        yield from self._between_ends()

    def _new_variable(self, name: str) -> list[str]:
        """Add the columns of a variable, and return the column that stands at each position."""
        shape = self.shape
        own = dict.fromkeys(shape.own, name)
        if not self.is_crisp(name):
            own = {k: fresh_name(f"{name}_{shape.label(k)}", self._taken) for k in own}
        domain = NON_NEGATIVE if self._domains[name].is_non_negative else FREE
        self.columns.update(dict.fromkeys(own.values(), domain))
        return [own[k] for k in shape.stand_ins]

    def _plain_sum(self, factors: Mapping[str, Coefficient]) -> dict[int, dict[str, fmpq]]:
        """Each point of Σ factor·variable, for non-negative variables and the standard product.

        A negative point of the factor multiplies the other end of the variable's cut.
        """
        terms = [(self.shape.points(a), self._columns_of[name]) for name, a in factors.items()]
        return {
            k: {x[k if a[k] > ZERO else opposite]: a[k] for a, x in terms if a[k]}
            for k, opposite in self._ends
        }

    def _product(self, factor: Coefficient, name: str) -> Iterable[tuple[int, str, fmpq]]:
        """The terms of factor times variable: a position, a column and its coefficient."""
        if self._is_lr and is_fuzzy(factor) and not self.is_crisp(name):
            return self._lr_product(factor, name)
        if name in self._free:
            return self._signed_product(self.shape.points(factor), self._columns_of[name])
        points = self._plain_sum({name: factor})
        return [(k, *term) for k, terms in points.items() for term in terms.items()]

    def _lr_product(self, factor: Coefficient, name: str) -> Iterator[tuple[int, str, fmpq]]:
        """The LR product's terms: the cores multiply, and each scales the other factor's spread."""
        a, x = self.shape.points(factor), self._columns_of[name]
        if min(a) < 0 or name in self._free:
            culprit = f"the coefficient of {abridged(name)}" if min(a) < 0 else abridged(name)
            raise InputError(
                f"product=lr multiplies non-negative numbers only, and {culprit} may be negative; "
                "product=standard takes any signs"
            )
        for k in self.shape.own:
            core = self.shape.shoulder(k)
            yield k, x[k], a[core]
            yield k, x[core], a[k] - a[core]

    def _signed_product(
        self, factor: Sequence[fmpq], x: Sequence[str]
    ) -> Iterator[tuple[int, str, fmpq]]:
        """The terms of each cut [a, b] of the factor times that cut of a variable of any sign.

        Only two of the four corners can give an end: one with a and one with b. The greater is
        the first plus the positive part of their difference, and the lesser the second less it.
        """
        for k, opposite in self._ends:
            low, high = sorted((k, opposite))
            a, b = factor[low], factor[high]
            with_a, with_b = (x[k if end >= 0 else opposite] for end in (a, b))
            yield (k, with_b, b) if k == low else (k, with_a, a)
            if a != b:
                gap = combination([(b / (b - a), {with_b: ONE}), (-a / (b - a), {with_a: ONE})])
                part = self._positive_part({y: gap[y] for y in (x[low], x[high]) if y in gap})
                yield k, part, a - b if k == low else b - a

    def _positive_part(self, form: Form) -> str:
        """The name of the column for max(form, 0), which is added if it is new.

        The form is one column, or a weighted mean of the two ends of a cut, the left first.
        """
        key = tuple(form.items())
        if key not in self.positive_parts:
            suffix = "plus" if len(key) == 1 else f"mean{len(self.positive_parts) + 1}"
            column = fresh_name(f"{key[0][0]}_{suffix}", self._taken)
            self.columns[column] = NON_NEGATIVE
            self.positive_parts[key] = PositivePart(column, form)
        return self.positive_parts[key].column

    def _of_column(self, column: str) -> PositivePart | None:
        return self.positive_parts.get(((column, ONE),))

    def _tightening(self, low: str, high: str) -> Iterator[Condition]:
        if (lower := self._of_column(low)) and (higher := self._of_column(high)):
            yield from _in_order(lower, higher)

    def _between_ends(self) -> Iterator[Condition]:
        """Conditions that order the positive parts of the weighted means of one cut's two ends."""
        means: dict[tuple[str, ...], list[PositivePart]] = {}
        for part in self.positive_parts.values():
            if len(part.form) == 2:
                means.setdefault(tuple(part.form), []).append(part)
        for (low, high), parts in means.items():
            chain = [*parts, *filter(None, map(self._of_column, (low, high)))]
            for lower, higher in pairwise(sorted(chain, key=lambda x: x.form.get(high, ZERO))):
                yield from _in_order(lower, higher)


def _in_order(lower: PositivePart, higher: PositivePart) -> Iterator[Condition]:
    """Given lower.form ≤ higher.form: the positive part rises, and the negative part falls.

    Every solution meets these conditions anyway, but they spare the search most of its cases.
    """
    yield Condition(f"{lower.column}_rises", {lower.column: ONE, higher.column: -ONE})
    yield Condition(f"{lower.column}_falls", difference(higher.excess, lower.excess))
