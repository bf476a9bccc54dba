"""Puts a verdict and its evidence into a `Proof`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

import sympy
from sympy.core.function import AppliedUndef

from exactif import watch
from exactif.errors import InputError
from exactif.exact.definite import is_opaque, written_out
from exactif.exact.formulas import (
    FALSE,
    Formula,
    Relation,
    all_of,
    conjuncts,
    symbols_of,
    to_sympy,
)
from exactif.exact.rationals import abridged
from exactif.exact.scalars import Scalar, is_scalar, public, scalar
from exactif.exact.values import Values
from exactif.indices.vocabulary import undummied
from exactif.numbers.fuzzy_number import FuzzyNumber
from exactif.numbers.if_value import IFValue
from exactif.read.statements.reading import Reading
from exactif.read.statements.statement import Statement
from exactif.read.statements.truth import Comparison
from exactif.read.values import fuzzy
from exactif.read.values.scopes import Parts
from exactif.results.blocks import Cell, Heading
from exactif.verify.prover import hints
from exactif.verify.prover.algebra import settled
from exactif.verify.prover.argument import Argument, share_of_time
from exactif.verify.prover.normal_form import factored, size
from exactif.verify.prover.points import Point, UndefinedError, UnknownError, holds, value_at
from exactif.verify.prover.steps import Step, Tool, cell, listed, paragraphs, step
from exactif.verify.verdicts import Proof, Verdict, spelled

_LARGEST_TO_SHOW = 400
_LARGEST_IN_CASES = 50
_LARGEST_TO_EXPAND = 60
_SECONDS_TO_TIDY = 3
EMPTY_CASE = (
    "no point was found that meets a premise and at which its conclusion is defined, "
    "so that part may be empty"
)


def proved(
    statement: Statement, reading: Reading, argument: Step, conditions: list[Formula]
) -> Proof:
    tools = argument.tools()
    used = [tool.value for tool in Tool if tool in tools] if reading.truth.fails != FALSE else []
    if not reading.symbols and set(tools) <= {Tool.NORMAL_FORM}:
        used = ["exact evaluation of both sides"]
    reason = f"by {_joined(used or ['cancelling like terms'])}"
    needed = shown(conditions)
    return _proof(Verdict.PROVED, reason + provided(needed), statement, reading, conditions=needed)


def provided(conditions: tuple[Cell, ...]) -> str:
    return ", provided that " + " and ".join(map(_bracketed, conditions)) if conditions else ""


def working(reading: Reading) -> Iterator[Step]:
    """What the argument starts from: the closed form of each integral."""
    plain = (tuple(undummied(public(x)) for x in each) for each in reading.integrals)
    for integrand, x, low, high, value in dict.fromkeys(plain):
        if not any(map(is_opaque, value.atoms(sympy.Function))):
            text = "The integral of {} over {} from {} to {} is {}."
            yield step(None, text, integrand, x, low, high, value)


def with_steps(proof: Proof, argument: Step) -> Proof:
    try:
        return replace(proof, steps=(Heading("Proof"), *paragraphs(argument)))
    except watch.TimeLimitError:
        note = "The time limit was reached before the steps were written out."
        return replace(proof, notes=(*proof.notes, note))


def undecided(statement: Statement, reading: Reading | None, reason: str) -> Proof:
    if reading is None:
        return Proof(
            verdict=Verdict.UNDECIDED,
            reason=reason,
            statement=statement.text,
            read_as=statement.claim.as_read,
        )
    return _proof(Verdict.UNDECIDED, reason, statement, reading)


def out_of_reach(reading: Reading, argument: Argument, is_stopped: bool) -> str:
    """What was tried, and which subgoal stayed open."""
    reason = "neither a proof nor a counterexample was found"
    if is_stopped:
        reason = "the time limit was reached"
    with watch.overtime():
        if argument.open:
            reason += f"; it remains to show that {_said(argument.open.claim)}"
            reason += f" where {_said(listed(argument.open.case))}" if argument.open.case else ""
    if argument.tried:
        reason += f"; tried were {_joined([x.value for x in Tool if x in argument.tried])}"
    if bases := dict.fromkeys(f"{spelled(x)} >= 0" for x, _ in reading.signed_powers):
        reason += (
            "; a power of a negative number has a value at whole exponents, "
            f"so assume {_joined(list(bases))} if that is meant"
        )
    return reason


def _said(word: Any) -> str:
    if isinstance(word := cell(word), tuple):
        return "".join(map(_said, word))
    return word if isinstance(word, str) else abridged(spelled(word), _LARGEST_TO_SHOW)


def _joined(words: list[str]) -> str:
    *first, last = words
    return f"{', '.join(first)} and {last}" if first else last


def refuted(statement: Statement, reading: Reading, point: Point) -> Proof:
    values = Values((symbol.name, point[symbol]) for symbol in reading.symbols)
    where = ", ".join(f"{spelled(x)} = {spelled(point[x])}" for x in reading.symbols)
    reason = f"it is false at {where}" if where else "it is false"
    details = _evidence(reading, point)
    if "left" in details:
        part = f" of {details['failing']}" if "failing" in details else ""
        left, right = spelled(details["left"]), spelled(details["right"])
        reason += f": the left side{part} is {left} and the right side is {right}"
    return _proof(Verdict.REFUTED, reason, statement, reading, counterexample=values, **details)


def _evidence(reading: Reading, point: Point) -> dict[str, Any]:
    """The sides of the last comparison that goes against the statement at the point."""
    against = [each for where, each in reading.truth.against_it if holds(where, point)]
    if not against:
        return {}
    failed, details = against[-1], dict[str, Any]()
    with suppress(UndefinedError, UnknownError):
        left, right = (_showable(_at(side, point)) for side in (failed.left, failed.right))
        details |= {"left": left, "right": right}
    if len(reading.truth.against_it) > 1:
        text = f"{spelled(failed.left)} {failed.sign} {spelled(failed.right)}"
        details["failing"] = abridged(text, 120)
    if failed.sign == "=" and reading.symbols:
        defined = reading.conditions if len(reading.truth.against_it) == 1 else ()
        details |= _closed_forms(failed, all_of((reading.given, *defined)))
    return details


def _closed_forms(failed: Comparison, given: Formula) -> dict[str, Any]:
    forms: dict[str, Any] = {}
    with suppress(watch.TimeLimitError, InputError), share_of_time(1 / 2, _SECONDS_TO_TIDY):
        if is_scalar(failed.left) and is_scalar(failed.right):
            if failed.derived is not None:
                forms["derived"] = _tidied(failed.derived, given)
            forms["difference"] = _tidied(failed.left - failed.right, given)
        elif isinstance(failed.derived, Parts):
            pair = tuple(_tidied(each, given) for each in failed.derived)
            forms["derived"] = None if None in pair else pair
    return forms


def _tidied(value: Scalar, given: Formula) -> Scalar | None:
    plain = settled(public(value), given)
    best = min(factored(plain), plain, key=size)
    largest = _LARGEST_IN_CASES if best.has(sympy.Piecewise) else _LARGEST_TO_SHOW
    if size(best) > largest or best.has(AppliedUndef):
        return None
    return best


def _at(value: Any, point: Point) -> Any:
    def at(part: Scalar) -> Scalar:
        found = public(value_at(part, point))
        if not found.is_Rational and size(found) < _LARGEST_TO_EXPAND:
            found = min(found, sympy.expand(found), key=size)
        return written_out(found) if found.has(AppliedUndef) else scalar(found)

    if isinstance(value, (FuzzyNumber, IFValue)):
        return value.mapped(at)
    return public(tuple(map(at, value)) if isinstance(value, Parts) else at(value))


def _showable(value: Any) -> Any:
    """The value, or its text if its points are out of order, as a claimed result's may be."""
    if isinstance(value, FuzzyNumber) and not holds(fuzzy.orderliness(value), {}):
        return spelled(value)
    return value


def _proof(
    verdict: Verdict, reason: str, statement: Statement, reading: Reading, **details: Any
) -> Proof:
    return Proof(
        verdict=verdict,
        reason=reason,
        statement=statement.text,
        read_as=statement.claim.as_read,
        definitions=reading.definitions,
        assumptions=assumptions(reading),
        notes=(*reading.notes, *hints.notes(statement, reading, verdict)),
        **details,
    )


def assumptions(reading: Reading) -> tuple[Cell, ...]:
    return shown(conjuncts(reading.given))


def shown(formulas: Iterable[Formula]) -> tuple[Cell, ...]:
    return tuple(dict.fromkeys(_shown(x) for x in formulas if symbols_of(x) or not holds(x, {})))


def _shown(formula: Formula) -> Cell:
    if isinstance(formula, Relation) and formula.says_integer:
        return f"{spelled(formula.right)} is an integer"
    condition = to_sympy(formula)
    return spelled(condition) if condition.has(AppliedUndef) else condition


def _bracketed(condition: Cell) -> str:
    return f"({spelled(condition)})" if isinstance(condition, sympy.Or) else spelled(condition)
