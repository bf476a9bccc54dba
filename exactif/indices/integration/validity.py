"""The values of the symbols for which a closed form from SymPy's integrator can be believed."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import sympy

from exactif.exact.choices import compare, replaced
from exactif.exact.domains import domain
from exactif.exact.formulas import FALSE, AnyOf, Formula, Relation, conjuncts
from exactif.exact.polynomials import RationalForm
from exactif.indices.closed_forms import ClosedForm
from exactif.indices.integration.span import Span


def integrand_conditions(integrand: Any, span: Span) -> tuple[Any, ...] | None:
    """Conditions for a real integrand without a pole inside the span; None if none are found."""
    found = []
    for gap, sign in _needs(domain(integrand)):
        if not gap.has(span.variable):
            found.append(compare(gap, sign))
        elif not span.inside.implies(compare(gap, sign)):
            found += _keeping_sign(gap, sign, span)
    for power in integrand.atoms(sympy.Pow):
        has_symbol = power.exp.free_symbols and not power.exp.has(span.variable)
        if has_symbol and span.is_finite and 0 in span.ends(power.base):
            found.append(compare(power.exp + 1, ">"))
    return _open(found, span)


def closed_form_within(form: ClosedForm, span: Span) -> ClosedForm | None:
    """The form with the conditions under which it is real and finite; None if it never is.

    SymPy lets the imaginary parts of logarithms cancel, so each is taken of its argument's size.
    """
    known = span.assuming(*form.conditions)

    def of_size(x: Any) -> Any:
        way = next((way for way in (1, -1) if known.nonnegative(way * x)), None)
        return sympy.log(way * x if way else sympy.Abs(x, evaluate=False))

    value = form.value.replace(sympy.log, of_size)
    needs = (x for gap, sign in _needs(domain(value)) for x in _simply(gap, sign))
    more = _open(list(needs), known)
    return None if more is None else form._replace(value=value, conditions=form.conditions + more)


def _needs(formula: Formula) -> Iterator[tuple[Any, str]]:
    """Formulas, with their relations to zero, that are enough for the formula to hold."""
    for part in conjuncts(formula):
        if isinstance(part, Relation):
            yield part.difference, "==" if part.sign == "=" else part.sign
        elif isinstance(part, AnyOf):
            yield from [(sympy.S.Zero, "!=")] if part == FALSE else _needs(part.parts[0])


def _simply(gap: Any, sign: str) -> list[Any]:
    if gap.func is sympy.Abs and sign == ">":
        gap, sign = gap.args[0], "!="
    return [compare(x, sign) for x in (_factors(gap) if sign == "!=" else [gap])]


def _keeping_sign(gap: Any, sign: str, span: Span) -> Iterator[Any]:
    """Conditions that keep each factor's sign inside the span, and make the sign right."""
    if not span.is_finite:
        yield sympy.false
        return
    if sign != "!=" and span.slope(gap) is not None:
        yield from (compare(end, sign) for end in span.ends(gap) if end != 0)
        return
    for factor in _factors(gap):
        if span.slope(factor) is not None:
            start, end = span.ends(factor)
            yield compare(start + end, "!=") if 0 in (start, end) else compare(start * end, ">")
        elif not span.inside.implies(compare(factor, "!=")):
            yield sympy.false
    if sign != "!=":
        yield compare(replaced(gap, {span.variable: (span.low + span.high) / 2}).expand(), sign)


def _factors(value: Any) -> list[Any]:
    form = RationalForm.of(value)
    return [form.expression(x) for x, _ in form.factors()[1]] if form.above else [sympy.S.Zero]


def _open(conditions: list[Any], span: Span) -> tuple[Any, ...] | None:
    """The conditions that do not follow from the facts or each other; None if they conflict."""
    kept: list[Any] = []
    for each in conditions:
        if not span.assuming(*kept).given.implies(each):
            kept.append(each)
    conflict = sympy.false in kept or (kept and span.assuming(*kept).given.contradictory())
    return None if conflict else tuple(kept)
