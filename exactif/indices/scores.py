"""Indices of IF values. Each is a formula in the two degrees, which it holds as w and u."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any, NoReturn

import sympy

from exactif.errors import InputError
from exactif.exact.choices import replaced
from exactif.exact.constants import known_sign
from exactif.exact.domains import domain
from exactif.exact.formulas import (
    FALSE,
    Formula,
    Relation,
    all_of,
    conjuncts,
    mapped,
    relation,
    to_sympy,
)
from exactif.exact.rationals import abridged
from exactif.exact.scalars import Scalar, public, scalar, symbol
from exactif.indices.index import Index
from exactif.indices.registry import as_listed
from exactif.indices.valuation import Valuation
from exactif.indices.vocabulary import GENERIC
from exactif.numbers.if_value import IFValue
from exactif.results.blocks import Block, Fact, Operator
from exactif.turns import turn

MU, NU = GENERIC.w, GENERIC.u
_DEFINITIONS = {
    "score": (MU - NU,),
    "accuracy": (MU + NU,),
    "score-accuracy": (MU - NU, MU + NU),
    "yager": (MU + symbol("lambda") * (1 - MU - NU),),
}
NAMES = tuple(_DEFINITIONS)
ORDERS = ("score-accuracy", "yager")
"""Those that `rank` shows unless it is told which."""


class Score(Index):
    """An index of IF values. Call it on one for its exact value.

    >>> named("yager").with_options({"lambda": "1/4"})(IFValue(0.41, 0.38))
    37/80
    """

    @property
    def as_written(self) -> tuple[Any, ...]:
        """The formula of each part, in mu and nu."""
        return tuple(x.xreplace({MU: symbol("mu"), NU: symbol("nu")}) for x in self.definitions)

    def at(self, value: IFValue) -> tuple[Scalar, ...]:
        """Every part."""
        return tuple(scalar(replaced(x, self._values(value))) for x in self.definitions)

    def _values(self, value: IFValue) -> dict[Any, Any]:
        if not isinstance(value, IFValue):
            self._refuse()
        options = {symbol(key): public(self.option(key)) for key in self.keys}
        return {MU: value.mu, NU: value.nu, **options}

    def domain_at(self, value: IFValue) -> Formula:
        """The condition that the index is defined at the value, before SymPy cancels anything."""
        values = self._values(value)

        def there(each: Relation) -> Formula:
            gap = each.difference.xreplace(values)
            if gap.has(sympy.zoo, sympy.nan, sympy.I):
                return FALSE
            return relation(known_sign(gap) if gap.is_number else gap, each.sign)

        return mapped(all_of(map(domain, self.definitions)), there)

    @turn()
    def __call__(self, number: object) -> Any:
        if not isinstance(number, IFValue):
            self._refuse()
        self.check_complete()
        parts = [column[0] for column in valuation(self, [number]).columns]
        return public(tuple(parts) if len(parts) > 1 else parts[0])

    @property
    def formulas(self) -> NoReturn:
        self._refuse()

    def in_symbols(self) -> NoReturn:
        self._refuse()

    def closed_form(self, *_arguments: Any, **_options: Any) -> NoReturn:
        self._refuse()

    def _refuse(self) -> NoReturn:
        raise InputError(
            f"the index {self.name} is for IF values such as <0.5, 0.3>; for an IF number, "
            "mu and nu stand inside an integral, as in integral(mu, x, -oo, oo)"
        )


def is_named(name: str) -> bool:
    return as_listed(name) in NAMES


def named(index: str | Index) -> Score:
    """The index of IF values that has this name, or that was defined for them."""
    if isinstance(index, Score):
        return index
    name = as_listed(index.name if isinstance(index, Index) else str(index))
    if name not in NAMES:
        raise InputError(
            f"{abridged(name)} is no index of IF values; those are {', '.join(NAMES)}, "
            "and definitions such as mu - nu*(1 - mu - nu)"
        )
    return _made(name).with_options(index.chosen.exact) if isinstance(index, Index) else _made(name)


@cache
def _made(name: str) -> Score:
    parts = tuple(name.split("-"))
    score = Score(name, _DEFINITIONS[name], parts)
    return score.with_defaults({"lambda": "1/2"} if score.keys else {})


def valuation(score: Score, values: Sequence[IFValue]) -> Valuation:
    found = Valuation()
    for value in values:
        defined = score.domain_at(value)
        if defined == FALSE:
            raise InputError(f"the index {score.name} has no value at {value}")
        found.conditions |= dict.fromkeys(map(to_sympy, conjuncts(defined)))
    found.columns = [list(column) for column in zip(*map(score.at, values), strict=True)]
    return found


def steps(score: Score, value: IFValue) -> Iterator[Block]:
    yield Fact("Value", value)
    for part, formula, result in zip(score.parts, score.as_written, score.at(value), strict=True):
        yield Fact(part, (formula, Operator("="), result))
