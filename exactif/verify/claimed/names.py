"""Which of an answer's values each claimed name means, and how the two compare."""

from __future__ import annotations

from collections.abc import Callable, Collection, Container, Iterator, Mapping
from typing import TypeAlias

from exactif.errors import InputError
from exactif.exact.rationals import abridged
from exactif.exact.scalars import is_scalar
from exactif.model.model import Model
from exactif.read.expressions.printed import Printed
from exactif.read.text.tokens import plain_name
from exactif.results.solution import ClaimCheck, ClaimVerdict, Solution, Value, objective_name
from exactif.verify.claimed.values import agreement, sized, worst

Claims: TypeAlias = Mapping[str, Printed]
Candidates: TypeAlias = Iterator[tuple[str, Mapping[str, Value]]]
"""Optima to compare with a claim: what to say of each, and its values."""

_OBJECTIVE_WORDS = ("z", "objective", "total", "cost", "max", "min")
_MOST_LISTED = 8


def resolved(claims: Claims, known: Collection[str], objective: str, own: str = "") -> Claims:
    """The claims under the answer's own names. `own` is the model's name for its objective."""
    spellings = {plain_name(name): name for name in known}
    found: dict[str, Printed] = {}
    for name, value in claims.items():
        meant = name if name in known else spellings.get(plain_name(name))
        if meant is None and (name.lower() in _OBJECTIVE_WORDS or name == own):
            meant = objective
        if meant is None:
            names = list(dict.fromkeys((objective, *known)))
            listed = ", ".join(names[:_MOST_LISTED]) + ", ..." * (len(names) > _MOST_LISTED)
            raise InputError(f"the answer has nothing named {abridged(name)}; it has {listed}")
        if found.setdefault(meant, value) is not value:
            raise InputError(f"the claimed answer gives {meant} twice")
    return found


def of_model(model: Model, claims: Claims, known: Collection[str]) -> Claims:
    """The claims under the answer's names, given the model's name for its objective."""
    own = model.objectives[0].name if model.objectives else ""
    return resolved(claims, known, objective_name(model.variables), own)


def of_solution(answer: Solution, claims: Claims) -> Claims:
    """The claims under the names that the solution shows or its reduction knows."""
    model, reduction, shown = answer.model, answer.reduction, answer.named_values()
    assert model is not None and reduction is not None
    if not (shown or reduction.quantities):  # it shows no degrees, so any name may be one
        return claims
    return of_model(model, claims, dict.fromkeys([*model.variables, *reduction.quantities, *shown]))


def own_values(answer: Solution, claims: Claims) -> dict[str, Value]:
    """An IF number that is claimed for the objective is its fuzzy value, not its rank."""
    own, name = answer.named_values(), objective_name(answer.variables)
    if name in claims and not is_scalar(claims[name].value) and answer.fuzzy_value is not None:
        own[name] = answer.fuzzy_value
    return own


def among(claims: Claims, known: Container[str]) -> Claims:
    """The part of the claims that is about these names."""
    return {name: x for name, x in claims.items() if name in known}


def location(value: Value) -> Value:
    return value if is_scalar(value) else value.exact_location


def comparable(claimed: Printed, true: Value) -> Value:
    """A crisp number that is printed for an IF one stands for its location."""
    return location(true) if is_scalar(claimed.value) else true


def agreement_with(claims: Claims, values: Mapping[str, Value]) -> ClaimVerdict:
    return worst(
        agreement(x, comparable(x, values[name])) if name in values else ClaimVerdict.WRONG
        for name, x in claims.items()
    )


def agreeing(claims: Claims, values: Mapping[str, Value], what: str) -> ClaimCheck:
    """The verdict against these values. If it is not `wrong`, the reason says `what` they are."""
    verdict, note = agreement_with(claims, values), locations_note(claims, values)
    if verdict is ClaimVerdict.ROUNDED:
        what = f"to its printed digits {what}, {listed(claims, values)}"
    return ClaimCheck(verdict, f"{what}.{note}")


def first_agreeing(claims: Claims, optima: Callable[[bool], Candidates]) -> ClaimCheck | None:
    """The verdict by an optimum that has the claimed values, or else by one that prints as them.

    `optima(exactly)` gives those to try for each in turn. None means that none of them agrees.
    """
    for exactly in True, False:
        for what, values in optima(exactly):
            verdict = agreement_with(claims, values)
            if verdict is ClaimVerdict.EXACT or (verdict is ClaimVerdict.ROUNDED and not exactly):
                return agreeing(claims, values, what)
    return None


def mismatches(claims: Claims, values: Mapping[str, Value]) -> str:
    """The wrong claims in words, such as "Z is 7.4, not 7"."""
    return "; ".join(
        f"{name} is {sized(comparable(x, values[name]))}, not {x.text}"
        for name, x in claims.items()
        if name in values and agreement_with({name: x}, values) is ClaimVerdict.WRONG
    )


def listed(claims: Claims, values: Mapping[str, Value]) -> str:
    """The true values under the claimed names."""
    names = [name for name in claims if name in values]
    shown = (f"{x} = {sized(comparable(claims[x], values[x]))}" for x in names[:_MOST_LISTED])
    return ", ".join(shown) + ", ..." * (len(names) > _MOST_LISTED)


def locations_note(claims: Claims, values: Mapping[str, Value]) -> str:
    def is_location(name: str) -> bool:
        is_fuzzy = not is_scalar(values[name]) and not values[name].is_crisp
        return is_fuzzy and is_scalar(claims[name].value)

    names = [name for name in claims if name in values and is_location(name)]
    return f" Only the location of {', '.join(names)} is claimed." if names else ""
