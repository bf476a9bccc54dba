"""SymPy's general integrator, believed only where quadrature agrees with it."""

from __future__ import annotations

import random
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice
from typing import Any, TypeAlias

import sympy

from exactif import watch
from exactif.errors import UndecidedError
from exactif.exact.enclosures import FUNCTIONS
from exactif.exact.work_limit import attempt
from exactif.indices.closed_forms import ClosedForm, DivergenceError, NoValueError
from exactif.indices.integration import quadrature
from exactif.indices.integration.span import Span
from exactif.indices.integration.validity import closed_form_within, integrand_conditions
from exactif.numbers.sides import Inverse
from exactif.results.origin import Origin

Point: TypeAlias = tuple[tuple[Any, Any], ...]
"""Symbols with their values."""

_SAMPLES = 3
_MOST_SAMPLES = 10
_TRIES = 600
_READABLE = frozenset((*FUNCTIONS, "asinh", "acosh", "atanh", "Abs", "Max", "Min"))
"""The functions that count as a closed form. A stored result can hold each of them."""


@lru_cache(maxsize=256)
def checked(integrand: Any, span: Span) -> ClosedForm:
    """SymPy's closed form if quadrature confirms it, or else the integral as it stands."""
    integral = sympy.Integral(integrand, span.limits)
    unsolved = ClosedForm(integral, origin=Origin.NUMERICAL)
    needed = integrand_conditions(integrand, span) if integral.free_symbols else ()
    if needed is None:
        return unsolved
    span = span.assuming(*needed)
    points = _points(integral, span)
    estimates, doubts = _estimates(integral, points)
    value = None if integrand.has(Inverse) else attempt(lambda: _by_sympy(integral))
    if points and len(doubts) == len(points):
        if value is not None and _is_infinite(value):
            raise DivergenceError("it diverges")
        raise doubts[0]
    form = _tried_branches(value, list(estimates)) if value is not None and estimates else None
    if form is None or not _is_closed(form.value):
        return unsolved
    if integral.free_symbols:
        form = closed_form_within(form._replace(conditions=(*needed, *form.conditions)), span)
        if form is None:
            return unsolved
        # SymPy's formula may be right for some signs of the symbols only.
        points = _of_each_sign(integral, span.assuming(*form.conditions))
        estimates, _ = _estimates(integral, points)
    agrees = all(quadrature.agrees(form.value.subs(point), x) for point, x in estimates.items())
    return form if agrees and estimates else unsolved


def _by_sympy(integral: Any) -> Any:
    real = {x: sympy.Dummy(x.name, real=True) for x in integral.atoms(sympy.Symbol)}
    value = integral.xreplace(real).doit()
    return value.xreplace({dummy: x for x, dummy in real.items()})


def _estimates(integral: Any, points: list[Point]) -> tuple[dict[Point, Any], list[Exception]]:
    """The value at each point that has one, and why quadrature did not settle at others."""
    estimates = {}
    doubts: list[Exception] = []
    for point in points:
        try:
            estimates[point] = quadrature.estimate(integral.subs(point))
        except UndecidedError as doubt:
            watch.checkpoint()
            doubts.append(doubt)
        except NoValueError:
            if not point:
                raise
    return estimates, doubts


def _tried_branches(value: Any, points: list[Point]) -> ClosedForm | None:
    """The value without its cases that no point reaches: nothing checks them, and SymPy errs."""
    conditions = []
    while cases := next((x for x in sympy.preorder_traversal(value) if x.is_Piecewise), None):
        for branch, condition in cases.args:
            truths = {condition.subs(point) for point in points}
            if truths == {sympy.true}:
                value = value.xreplace({cases: branch})
                conditions += [] if condition is sympy.true else [condition]
                break
            if truths != {sympy.false}:
                return None
            conditions.append(~condition)
        else:
            return None
    return ClosedForm(value, tuple(conditions), Origin.GENERAL, is_sampled=True)


def _is_infinite(value: Any) -> bool:
    return not value.has(sympy.Integral) and value.has(sympy.oo, -sympy.oo, sympy.zoo, sympy.nan)


def _is_closed(value: Any) -> bool:
    if value.has(sympy.Integral, sympy.I, sympy.RootSum) or _is_infinite(value):
        return False
    if value.atoms(sympy.NumberSymbol) - {sympy.pi, sympy.E}:
        return False
    return all(type(each).__name__ in _READABLE for each in value.atoms(sympy.Function))


def _points(integral: Any, span: Span) -> list[Point]:
    symbols = sorted(integral.free_symbols, key=str)
    return list(islice(_admissible(symbols, span), _SAMPLES)) if symbols else [()]


def _of_each_sign(integral: Any, span: Span) -> list[Point]:
    """The usual points, and one for each further pattern of signs that the facts allow."""
    points = _admissible(sorted(integral.free_symbols, key=str), span)
    usual = list(islice(points, _SAMPLES))
    by_signs = {
        tuple(bool(x > 0) for _, x in point): point
        for point in [*islice(points, _TRIES // 6), *usual]
    }
    return list(dict.fromkeys([*usual, *by_signs.values()]))[:_MOST_SAMPLES]


def _admissible(symbols: list[Any], span: Span) -> Iterator[Point]:
    """Seeded values of the symbols that meet every fact about them alone."""
    facts = [fact for fact in span.given.facts if fact.free_symbols <= set(symbols)]
    rng = random.Random(0)
    for _ in range(_TRIES):
        point = {x: sympy.Rational(rng.randint(-30, 96), rng.choice((29, 97))) for x in symbols}
        if all(fact.xreplace(point) is sympy.true for fact in facts):
            yield tuple(point.items())
