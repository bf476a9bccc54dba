"""Where a formula may vanish, or cease to be smooth, strictly inside a span.

Each search gives one such point, or None after a proof that there is none. The caller cuts the span
there and asks again, so points that hold symbols never have to be sorted.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from exactif import watch
from exactif.exact.choices import built, compare, replaced
from exactif.exact.definite import has_no_zero
from exactif.indices.closed_forms import NoValueError
from exactif.indices.integration.span import Span, UnsettledError
from exactif.indices.vocabulary import undummied
from exactif.lazy import sympy

_ZERO_AT_ZERO_ONLY = ("sinh", "tanh", "asinh", "atanh", "asin", "atan", "erf")
_SMOOTH_EVERYWHERE = ("exp", "sin", "cos", "sinh", "cosh", "tanh", "asinh", "atan", "erf")
_MOST_PERIODS = 32


def requirements(value: Any, variable: Any) -> Iterator[tuple[Any, bool]]:
    """Formulas that must not vanish if the value is to be smooth, the innermost first.

    Each comes with whether it must be positive too. Parts without the variable count as constants.
    """
    if value == variable or not value.has(variable):
        return
    for part in value.args:
        yield from requirements(part, variable)
    name, inner = value.func.__name__, value.args[0]
    if value.is_Pow:
        if not (value.exp.is_Integer and value.exp > 0):
            yield inner, not value.exp.is_Integer
    elif name in ("log", "acosh"):
        yield inner if name == "log" else inner - 1, True
    elif name in ("asin", "acos", "atanh"):
        yield from ((1 - inner, True), (1 + inner, True))
    elif name in ("tan", "Abs"):
        yield sympy.cos(inner) if name == "tan" else inner, False
    elif not (value.is_Add or value.is_Mul or name in _SMOOTH_EVERYWHERE):
        raise UnsettledError


def next_break(value: Any, span: Span) -> Any | None:
    """A point at which the value is not smooth, or None. A `NoValueError` if it is not real."""
    for gap, is_positive in dict.fromkeys(requirements(value, span.variable)):
        if (point := _zero(gap, span)) is not None:
            return point
        if is_positive or not gap.has(span.variable):
            side = sign_inside(gap, span)
            if side < 0 and is_positive and not _is_base_of_symbolic_power(gap, value):
                raise NoValueError(f"it is not real where {undummied(gap)} is negative")
            if side == 0 or (side < 0 and is_positive):
                raise UnsettledError
    return None


def smooth_pieces(value: Any, span: Span) -> Iterator[Span]:
    """The span, cut wherever the value is not smooth."""
    if (point := next_break(value, span)) is None:
        yield span
    else:
        yield from (each for half in span.halves(point) for each in smooth_pieces(value, half))


def _is_base_of_symbolic_power(base: Any, value: Any) -> bool:
    """Whether the value raises `base` to a symbolic power.

    Such a power has a value at a negative base too, where its exponent is whole.
    """
    return any(x.base == base and x.exp.free_symbols for x in value.atoms(sympy.Pow))


def change_of_sign(value: Any, span: Span) -> Any | None:
    """A point at which the value is zero or not smooth; None if there is none."""
    point = next_break(value, span)
    return _zero(value, span) if point is None else point


def sign_inside(value: Any, span: Span) -> int:
    """The sign of a value that is known not to change sign inside the span."""
    for side in (1, -1) if value.free_symbols - {span.variable} else ():
        if _holds_inside(compare(side * value, ">"), span):
            return side
    return span.sign(replaced(value, {span.variable: span.middle}))


def _holds_inside(claim: Any, span: Span) -> bool:
    from exactif.exact import smt  # z3 loads only when asked

    return smt.contradictory((*span.inside.facts, ~claim), smt.QUICK)


def _zero(value: Any, span: Span) -> Any | None:
    """A zero of a smooth value inside the span, or None. Constant factors are not looked at."""
    watch.checkpoint()
    name = value.func.__name__
    if not value.has(span.variable) or name in ("exp", "cosh"):
        return None
    if value.is_Mul:
        if span.sign(value.as_independent(span.variable)[0]) == 0:
            raise UnsettledError
        return _first(_zero(factor, span) for factor in value.args)
    if value.is_Pow or name in (*_ZERO_AT_ZERO_ONLY, "Abs"):
        return _zero(value.args[0], span)
    if name in ("log", "acos", "acosh"):
        return _zero(value.args[0] - 1, span)
    if name == "tan":
        return _zero(sympy.sin(*value.args), span)
    if _holds_inside(compare(value, "!="), span):
        return None
    try:
        return _solved(value, span)
    except UnsettledError:
        if has_no_zero(value, *span.limits):
            return None
        raise


def _solved(value: Any, span: Span) -> Any | None:
    x = span.variable
    if value.is_polynomial(x):
        return _first(root for root in _roots(value, span) if span.surrounds(root))
    constant, rest = value.as_independent(x, as_Add=True)
    factor, part = rest.as_independent(x, as_Add=False)
    if not (part.is_Add or part.is_Mul):
        if span.sign(factor) == 0:
            raise UnsettledError
        return _reaching(part, -constant / factor, span)
    factored = sympy.factor(sympy.together(value).as_numer_denom()[0])
    if factored.is_polynomial(x) or len([f for f in sympy.Mul.make_args(factored) if f.has(x)]) > 1:
        return _zero(factored, span)
    match sympy.Add.make_args(value):
        case (first, second) if (ratio := _tangent_form(first, second)) is not None:
            return _periodic(*ratio, sympy.pi, span)
    raise UnsettledError


def _tangent_form(first: Any, second: Any) -> tuple[Any, list[Any]] | None:
    """For p sin(t) + q cos(t) with rational p and q: t, and a value of t at which it vanishes."""
    parts = {part.func: (c, part) for c, part in (first.as_coeff_Mul(), second.as_coeff_Mul())}
    if parts.keys() != {sympy.sin, sympy.cos}:
        return None
    (p, sine), (q, cosine) = parts[sympy.sin], parts[sympy.cos]
    return (sine.args[0], [sympy.atan(-q / p)]) if sine.args == cosine.args else None


def _roots(value: Any, span: Span) -> Iterator[Any]:
    """Every real root of a polynomial."""
    polynomial = sympy.Poly(value, span.variable)
    if polynomial.domain.is_ZZ or polynomial.domain.is_QQ:
        if polynomial.is_zero:
            raise UnsettledError
        yield from polynomial.sqf_part().real_roots()
        return
    leading, *rest = polynomial.all_coeffs()
    if span.sign(leading) == 0:
        raise UnsettledError
    factors = [f for f, _ in sympy.factor_list(value, span.variable)[1] if f.has(span.variable)]
    if len(rest) == 1:
        yield -rest[0] / leading
    elif len(factors) != 1 or sympy.degree(factors[0], span.variable) < len(rest):
        yield from (root for factor in factors for root in _roots(factor, span))
    elif len(rest) != 2:
        raise UnsettledError
    elif span.sign(discriminant := sympy.expand(rest[0] ** 2 - 4 * leading * rest[1])) >= 0:
        yield from ((way * sympy.sqrt(discriminant) - rest[0]) / (2 * leading) for way in (1, -1))


def _reaching(part: Any, level: Any, span: Span) -> Any | None:
    """Where one function of a formula takes the value `level`, by undoing that function."""
    inner = part.args[0]
    if part.func is sympy.log:
        return _zero(inner - sympy.exp(level), span)
    if part.func is sympy.exp:
        return _zero(inner - sympy.log(level), span) if span.sign(level) > 0 else None
    if part.func in (sympy.sin, sympy.cos):
        if span.sign(1 - level**2) < 0:
            return None
        if part.func is sympy.cos:
            angles = [sympy.acos(level), -sympy.acos(level)]
        else:
            angles = [sympy.asin(level), sympy.pi - sympy.asin(level)]
        return _periodic(inner, angles, 2 * sympy.pi, span)
    if part.is_Pow and not part.exp.is_Integer:  # so its base is positive
        if span.sign(level) <= 0:
            return None
        if part.exp.has(span.variable):
            if inner.has(span.variable):
                raise UnsettledError
            return _zero(part.exp * sympy.log(inner) - sympy.log(level), span)
        if span.sign(part.exp) != 0:
            return _zero(inner - level ** (1 / part.exp), span)
    if part.is_Pow and part.exp == 2:
        if span.sign(level) < 0:
            return None
        return _first(_zero(inner + way * sympy.sqrt(level), span) for way in (1, -1))
    raise UnsettledError


def _periodic(line: Any, angles: list[Any], period: Any, span: Span) -> Any | None:
    """Where a line takes one of the angles, give or take whole periods."""
    slope = span.slope(line)
    if slope is None or not span.is_finite:
        raise UnsettledError
    for angle in angles:
        turns = [sympy.cancel((end - angle) / period) for end in span.ends(line)]
        if not all(each.is_number for each in turns):
            if any(_stays_between(turns, whole, span) for whole in (-1, 0)):
                continue
            raise UnsettledError
        least, most = built(sympy.Min, *turns), built(sympy.Max, *turns)
        if least == most or span.sign(most - least - _MOST_PERIODS) > 0:
            raise UnsettledError
        whole = built(sympy.floor, least) + 1
        if span.sign(most - whole) > 0:
            return sympy.expand(span.low + (whole - turns[0]) * period / slope)
    return None


def _stays_between(ends: list[Any], whole: int, span: Span) -> bool:
    """Whether a line with these ends lies strictly between `whole` and the next whole number."""
    start, end = (each - whole for each in ends)
    return span.positive_between(start, end) and span.positive_between(1 - start, 1 - end)


def _first(points: Iterable[Any | None]) -> Any | None:
    return next((point for point in points if point is not None), None)
