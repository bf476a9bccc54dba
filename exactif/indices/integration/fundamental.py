"""An integral from an antiderivative, which is believed only after three checks.

Its derivative is the integrand. It is smooth inside the span, or the span is cut where it is not.
Its values at the ends are one-sided limits, so an improper integral is treated as any other.
"""

from __future__ import annotations

from contextlib import suppress
from functools import cache
from typing import Any

import sympy

from exactif.exact import smt
from exactif.exact.choices import compare, replaced
from exactif.exact.domains import domain
from exactif.exact.formulas import TESTS, Relation, is_met
from exactif.exact.work_limit import attempt
from exactif.indices.closed_forms import DivergenceError, NoValueError
from exactif.indices.integration.candidates import candidates
from exactif.indices.integration.limits import limit
from exactif.indices.integration.span import Span, UnsettledError
from exactif.indices.integration.zeros import change_of_sign, next_break, requirements, sign_inside
from exactif.indices.vocabulary import undummied

_WAVES = (sympy.sin, sympy.cos, sympy.tan, sympy.sinh, sympy.cosh, sympy.tanh)


def by_antiderivative(integrand: Any, span: Span) -> Any:
    """The integral, from an antiderivative that passes its check; else an `UnsettledError`.

    The integrand must be smooth inside the span.
    """
    if not _has_real_constants(integrand, span):
        raise UnsettledError
    factor, part = sympy.factor_terms(integrand).as_independent(span.variable, as_Add=False)
    signed = _with_signs(part, span)
    plain = {dummy.as_coeff_Mul()[1]: dummy.as_coeff_Mul()[0] * x for x, dummy in signed.items()}
    for candidate in candidates(part.xreplace(signed), signed[span.variable]):
        with suppress(UnsettledError):
            try:
                return factor * rise(candidate.xreplace(plain), part, span)
            except DivergenceError:
                if span.sign(factor) == 0:
                    return sympy.S.Zero
                raise
    raise UnsettledError


def rise(candidate: Any, integrand: Any, span: Span) -> Any:
    """The integral, if the candidate passes the checks; an `UnsettledError` otherwise."""
    gaps = [gap for each in (integrand, candidate) for gap, _ in requirements(each, span.variable)]
    if gaps and span.is_finite and span.sign(span.high - span.low) == 0:
        return sympy.S.Zero
    try:
        real, point = _made_real(candidate, span)
    except NoValueError:
        raise UnsettledError from None
    if point is not None:
        return sympy.Add(*(rise(candidate, integrand, half) for half in span.halves(point)))
    if not _has_real_constants(real, span):
        raise UnsettledError
    if not _vanishes(real.diff(span.variable) - integrand, span):
        raise UnsettledError
    return _at_end(real, span, is_high=True) - _at_end(real, span, is_high=False)


def _made_real(candidate: Any, span: Span) -> tuple[Any, Any | None]:
    """The candidate with log|u| for each log u, and any point at which it is not smooth."""
    x = span.variable
    if not candidate.args or not candidate.has(x):
        return candidate, None
    parts = []
    for each in candidate.args:
        part, point = _made_real(each, span)
        if point is not None:
            return candidate, point
        parts.append(part)
    if candidate.func in (sympy.log, sympy.Abs):
        if (point := change_of_sign(parts[0], span)) is not None:
            return candidate, point
        parts[0] *= sign_inside(parts[0], span)
    whole = parts[0] if candidate.func is sympy.Abs else candidate.func(*parts)
    return whole, None if whole.is_Add else next_break(whole, span)


def _has_real_constants(value: Any, span: Span) -> bool:
    """Whether each part without the variable has a value."""
    if value.has(span.variable):
        return all(_has_real_constants(part, span) for part in value.args)

    def holds(each: Relation) -> bool:
        gap, sign = each.difference, each.sign
        is_implied = span.given.implies(compare(gap, "==" if sign == "=" else sign))
        return is_implied or TESTS[sign](span.sign(gap), 0)

    return not value.has(sympy.I, sympy.zoo, sympy.nan) and is_met(domain(value), holds)


def _with_signs(value: Any, span: Span) -> dict[Any, Any]:
    """Maps each symbol to a stand-in that tells SymPy what is proved of its sign."""

    def signed(symbol: Any, place: int) -> Any:
        if symbol == span.variable:
            is_positive = not span.low.is_infinite and span.nonnegative(span.low)
            return _stand_in(place, is_positive)
        way = next((way for way in (1, -1) if span.positive(way * symbol)), None)
        return (way or 1) * _stand_in(place, bool(way))

    symbols = sorted(value.free_symbols | {span.variable}, key=str)
    return {symbol: signed(symbol, place) for place, symbol in enumerate(symbols)}


@cache
def _stand_in(place: int, is_positive: bool) -> Any:
    return sympy.Dummy(f"s{place}", **{"positive" if is_positive else "real": True})


def _vanishes(value: Any, span: Span) -> bool:
    """Whether the value is shown to be 0 throughout the span.

    It must be smooth there, so that none of its divisors is zero.
    """

    def is_cancelled(each: Any) -> bool:
        return bool(sympy.together(each.expand()).as_numer_denom()[0].expand() == 0)

    def in_exponentials(each: Any) -> Any:
        each = each.replace(
            lambda x: x.is_Pow and not x.exp.is_Rational and x.has(signed[span.variable]),
            lambda x: sympy.exp(sympy.expand(x.exp * sympy.log(x.base))),
        )
        return each.rewrite(list(_WAVES), sympy.exp) if each.has(*_WAVES) else each

    signed = _with_signs(value, span)
    known = value.xreplace(signed)
    if attempt(lambda: is_cancelled(known) or is_cancelled(in_exponentials(known))):
        return True
    return smt.contradictory((*span.inside.facts, sympy.Ne(value, 0, evaluate=False)), smt.QUICK)


def _at_end(primitive: Any, span: Span, is_high: bool) -> Any:
    end = span.high if is_high else span.low
    at_end = {span.variable: end}
    gaps = (gap for gap, _ in requirements(primitive, span.variable))
    if not end.is_infinite and all(span.sign(replaced(gap, at_end)) for gap in gaps):
        return replaced(primitive, at_end)
    value = limit(primitive, span, is_high)
    if value.is_infinite:
        raise DivergenceError(f"it diverges at {span.variable.name} = {undummied(end)}")
    return value
