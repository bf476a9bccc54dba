"""Integrals in a statement. One without a proved closed form is an unknown, with proved bounds."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

import sympy
from sympy.core.function import AppliedUndef

from exactif.errors import InputError, UndecidedError
from exactif.exact import smt
from exactif.exact.assumptions import Assumptions
from exactif.exact.decimals import significant
from exactif.exact.definite import opaque
from exactif.exact.domains import domain
from exactif.exact.formulas import (
    FALSE,
    TESTS,
    TRUE,
    AnyOf,
    Formula,
    Relation,
    all_of,
    any_of,
    conjuncts,
    from_sympy,
    implication,
    is_met,
    mapped,
    negation,
    relation,
    solved_equation,
    symbols_of,
    to_sympy,
)
from exactif.exact.rationals import abridged
from exactif.exact.rewriting import by_cases, rewritten
from exactif.exact.scalars import Scalar, public, scalar, symbol_name
from exactif.indices.closed_forms import ClosedForm, NoValueError
from exactif.indices.integration.span import OpenSignError, Span, UnsettledError
from exactif.read.text.syntax import Call, Name
from exactif.read.values.scopes import ScopedEvaluator
from exactif.results.origin import Origin

_Parts = tuple[Scalar, ...]
"""The integrand and the two limits."""


def integral(reader: ScopedEvaluator, node: Call) -> Scalar:
    if len(node.arguments) != 4 or not isinstance(name := node.arguments[1], Name):
        raise InputError("write integral(f, r, low, high)")
    low, high = map(reader.limit, node.arguments[2:])
    # A private variable: outside the integral, its name may mean something else.
    variable = sympy.Dummy(name.name)
    known = len(reader.assumed)
    with (
        reader.within({symbol_name(name.name): variable}),
        reader.supposing(_inside(low, variable, high)),
        reader.collecting() as needed,
    ):
        integrand = public(reader.scalar(node.arguments[0]))
    orders = conjuncts(all_of(reader.assumed[known:]))
    reader.assumed[known:] = [each for each in orders if variable not in symbols_of(each)]
    needed += [each for each in orders if variable in symbols_of(each)]
    for condition in conjuncts(all_of(needed)):
        reader.needed.append(almost_everywhere(reader, condition, variable, low, high))
    try:
        with reader.collecting() as derived:
            value = _integrated(reader, variable, (integrand, low, high), reader.facts)
    except NoValueError as error:
        raise UndecidedError(f"the statement is not defined: {error.rule}") from None
    reader.integrals.append((integrand, variable, low, high, public(value)))
    at_ends = (_at_end(all_of(needed), variable, end) for end in (low, high))
    return _with_gap(reader, value, all_of(derived), all_of(at_ends))


def _at_end(defined: Formula, variable: Any, end: Scalar) -> Formula:
    """The condition under which the integrand has a value at one of the limits."""
    if end.is_infinite:
        return FALSE

    def there(each: Relation) -> Formula:
        left, right = (side.xreplace({variable: end}) for side in (each.left, each.right))
        is_undefined = (left - right).has(sympy.zoo, sympy.nan, sympy.I)
        return FALSE if is_undefined else relation(left, each.sign, right)

    return mapped(defined, there)


def _with_gap(
    reader: ScopedEvaluator, value: Scalar, derived: Formula, is_proper: Formula
) -> Scalar:
    """The closed form where it is `derived`; elsewhere an unknown, if the integral `is_proper`.

    Such an integral has a value even where its closed form has none.
    """
    gap = all_of((negation(derived), is_proper))
    if reader.is_known(negation(gap)):
        reader.needed.append(derived)
        return scalar(value)
    symbols = sorted(value.free_symbols | symbols_of(gap), key=sympy.default_sort_key)
    unknown = sympy.Function(f"integral{reader.derivations}")(*symbols)
    reader.needed.append(any_of((derived, gap)))
    return by_cases([(unknown, gap)], value)


def _integrated(
    reader: ScopedEvaluator, variable: Any, parts: _Parts, facts: Assumptions
) -> Scalar:
    """The closed form, with the cases that it leaves out, such as k = -1 for r^k from 1 to 2."""
    integrand, low, high = parts
    from exactif.indices.integration import integrate

    form = integrate(integrand, variable, low, high, facts, sample=False, search=True)
    with reader.collecting() as needed:
        value = public(accepted(reader, form, f"the integral of {_plain(integrand)}"))
    defined = all_of(needed)
    for case in (negation(from_sympy(condition)) for condition in form.conditions):
        if not isinstance(case, Relation) or (solved := solved_equation(case)) is None:
            continue
        with suppress(NoValueError, UndecidedError), reader.collecting() as needed:
            special = _integrated(reader, variable, _with(parts, *solved), facts)
            value = by_cases([(special, case)], value)
            defined = all_of((implication(case, all_of(needed)), any_of((case, defined))))
    reader.needed.append(defined)
    return value


def _with(parts: _Parts, symbol: Any, value: Scalar) -> _Parts:
    """The integrand and the limits with a value for one symbol."""
    with suppress(TypeError, ValueError):  # SymPy met a comparison with something not real
        changed = tuple(rewritten(x, lambda part: value if part == symbol else part) for x in parts)
        if changed != parts and not any(x.has(sympy.zoo, sympy.nan, sympy.I) for x in changed):
            return changed
    raise UndecidedError("the integral has no value there")


def accepted(reader: ScopedEvaluator, form: ClosedForm, what: str) -> Scalar:
    """The derived value, with the conditions that it needs put on record."""
    if form.origin is Origin.GENERAL or form.is_sampled:
        raise UndecidedError(
            f"no exact rule gives {what}, and a general integrator proves nothing; "
            f"SymPy suggests {_plain(form.value)}"
        )
    unsolved = sorted(form.value.atoms(sympy.Integral), key=sympy.default_sort_key)
    value = form.value.xreplace({each: _unknown(reader, each, form, what) for each in unsolved})
    reader.derivations += 1
    reader.needed += [*map(from_sympy, form.conditions), domain(value)]
    return scalar(value)


def _unknown(reader: ScopedEvaluator, unsolved: Any, form: ClosedForm, what: str) -> Any:
    """An integral without a closed form. It must exist, unless it is only one of several cases."""
    if len(unsolved.limits) > 1 or unsolved.function.has(sympy.Integral):
        raise UndecidedError(f"no exact rule gives {what}")
    ((variable, low, high),) = unsolved.limits
    from exactif.indices.integration.tails import enclosure_with_tails

    is_constant = not unsolved.free_symbols
    ends = enclosure_with_tails(unsolved.function, variable, low, high) if is_constant else None
    if ends:
        alike = (n for n in (10, 7, 4, 2) if len({significant(end, n) for end in ends}) == 1)
        about = next((f"; it is about {significant(ends[0], n)}" for n in alike), "")
        reader.notes.append(
            f"Ball arithmetic encloses {what}, which has no closed form here{about}."
        )
    elif _is_proper(reader, unsolved.function, variable, low, high):
        reader.notes.append(f"No closed form was found for {what}; it can be enclosed at a point.")
    elif form.value.is_Piecewise and not all(x.has(sympy.Integral) for x, _ in form.value.args):
        reader.notes.append(f"For some values of the symbols, {what} is not known to exist.")
    else:
        raise UndecidedError(f"no exact rule gives {what}, and it is not known to exist")
    return opaque(unsolved, ends)


def _is_proper(reader: ScopedEvaluator, integrand: Any, x: Any, low: Scalar, high: Scalar) -> bool:
    """Whether the integrand is continuous on a closed and bounded range."""
    if low.is_infinite or high.is_infinite or integrand.has(sympy.Piecewise, AppliedUndef):
        return False
    on_range = any_of((_inside(low, x, high), relation(x, "=", low), relation(x, "=", high)))
    return reader.is_known(implication(on_range, domain(integrand)))


def almost_everywhere(
    reader: ScopedEvaluator, condition: Formula, variable: Any, low: Scalar, high: Scalar
) -> Formula:
    """What the other symbols must meet for the condition to fail at finitely many points."""
    if variable not in symbols_of(condition):
        return condition
    inside = _inside(low, variable, high)
    outside = (x for x in conjuncts(reader.known) if variable not in symbols_of(x))
    if smt.follows(all_of((*outside, inside)), condition):
        return TRUE
    if isinstance(condition, Relation) and condition.difference.is_polynomial(variable):
        polynomial = sympy.Poly(condition.difference, variable)
        is_not_zero = any_of(relation(each, "!=") for each in polynomial.coeffs())
        if condition.sign == "!=":
            return is_not_zero
        if polynomial.degree() == 1 and not (low.is_infinite or high.is_infinite):
            at_ends = (polynomial.as_expr().xreplace({variable: end}) for end in (low, high))
            sign = condition.sign[0] + "="
            if sign != "==":
                strict = [is_not_zero] if sign != condition.sign else []
                return all_of((*(relation(end, sign) for end in at_ends), *strict))
    span = Span(variable, low, high, reader.facts)
    if is_met(condition, lambda each: _holds_between_zeros(each, span)):
        return TRUE
    if isinstance(condition, AnyOf) and variable not in symbols_of(condition.parts[0]):
        return condition.parts[0]  # as a > 0 is enough for a^x
    raise UndecidedError(
        f"the integrand is not known to be defined: it needs {_plain(to_sympy(condition))}"
    )


def _holds_between_zeros(condition: Relation, span: Span) -> bool:
    """Whether a condition holds but for finitely many points, judged piece by piece."""
    from exactif.indices.integration.zeros import change_of_sign, sign_inside

    try:
        width = span.high - span.low
        if width is -sympy.oo or (span.is_finite and span.sign(width) < 0):
            span = span._replace(low=span.high, high=span.low)
        if (point := change_of_sign(condition.difference, span)) is None:
            return bool(TESTS[condition.sign](sign_inside(condition.difference, span), 0))
    except (UnsettledError, OpenSignError, NoValueError):
        return False
    return all(_holds_between_zeros(condition, half) for half in span.halves(point))


def _inside(low: Scalar, x: Any, high: Scalar) -> Formula:
    ways = [(low, high), (high, low)]
    if (high - low).is_Rational:
        ways = [ways[bool(high - low < 0)]]
    return any_of(_between(first, x, last) for first, last in ways)


def _between(low: Scalar, x: Any, high: Scalar) -> Formula:
    if low is sympy.oo or high is -sympy.oo:
        return FALSE
    pairs = ((low, x), (x, high))
    return all_of(relation(a, "<", b) for a, b in pairs if not (a.is_infinite or b.is_infinite))


def _plain(value: Any) -> str:
    from exactif.indices.vocabulary import undummied

    return abridged(str(undummied(value)), 80)
