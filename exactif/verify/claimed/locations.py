"""A claim where the last stage has only the locations, and the spreads are functions of r."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from exactif.errors import InputError
from exactif.exact.scalars import LEVEL, is_scalar
from exactif.exact.values import changed
from exactif.read.expressions.printed import Printed
from exactif.read.text.tokens import plain_name
from exactif.results.optima import Locations
from exactif.results.solution import ClaimCheck, ClaimVerdict, Solution, Value
from exactif.verify.claimed import names
from exactif.verify.claimed.last_stage import by_spreads, without_optimum
from exactif.verify.claimed.names import Claims
from exactif.verify.claimed.values import sized


def judge_locations(answer: Solution, optima: Locations, claims: Claims) -> ClaimCheck:
    """Judge a claim at the level that it gives; else at that of `at`, or at every level."""
    assert answer.model is not None
    variables, reference = answer.model.variables, answer.request.reference
    if LEVEL in claims.keys() - variables.keys():
        if not (rest := {name: x for name, x in claims.items() if name != LEVEL}):
            raise InputError("the claimed answer gives no value but that of the level")
        return _judged(_at_level(answer, claims[LEVEL].value), rest)
    check = _judged(answer, claims)
    if check.verdict is not ClaimVerdict.WRONG:
        return check
    if LEVEL in reference:
        there = _judged(_at_level(answer, reference[LEVEL]), claims)
        if there.verdict is not ClaimVerdict.WRONG:
            return there
    # An IF point that is not the method's answer may still be feasible in the paper's sense.
    spelled = {plain_name(name): x.value for name, x in claims.items()}
    point = {name: spelled[plain_name(name)] for name in variables if plain_name(name) in spelled}
    remark = "" if all(map(is_scalar, point.values())) else optima.remark(answer, point)
    return replace(check, reason=f"{check.reason} {remark}") if remark else check


def _judged(answer: Solution, claims: Claims) -> ClaimCheck:
    claims = names.of_solution(answer, claims)
    located = {name: _located(x) for name, x in claims.items()}
    return without_optimum(answer, claims) or by_spreads(
        answer, claims, located, "the locations are right, but"
    )


def _at_level(answer: Solution, level: Value) -> Solution:
    """The answer as its table of levels shows it, with each of its other runs likewise."""
    assert answer.reduction is not None
    runs, point = answer.reduction.other_runs, {LEVEL: level}

    def runs_there(_: Solution) -> Iterator[Solution]:
        return (run.at(point) for run in (runs(answer) if runs else ()))

    return changed(answer.at(point), reduction=replace(answer.reduction, other_runs=runs_there))


def _located(claimed: Printed) -> Printed:
    if is_scalar(claimed.value):
        return claimed
    return replace(
        claimed, value=claimed.value.exact_location, text=sized(claimed.value.exact_location)
    )
