"""The rules for a polynomial, alone or times one power of a line or a Beta kernel."""

from __future__ import annotations

from typing import Any, NamedTuple

from exactif.errors import UndecidedError
from exactif.exact.choices import built, compare
from exactif.indices.closed_forms import ClosedForm, DivergenceError, NoValueError
from exactif.indices.integration.kernels import Polynomial, shifted
from exactif.indices.integration.span import Span
from exactif.indices.signs import is_zero, plainly_nonzero
from exactif.indices.vocabulary import undummied
from exactif.lazy import sympy


class _Power(NamedTuple):
    line: Any
    slope: Any
    exponent: Any


def by_rule(kernel: Any, polynomial: Polynomial, span: Span) -> ClosedForm | None:
    """The integral of the polynomial times the kernel, or None if no rule applies."""
    if kernel == 1:
        low, high = span.low, span.high
        terms = (c * (high ** (n + 1) - low ** (n + 1)) / (n + 1) for n, c in polynomial.items())
        return ClosedForm(sympy.Add(*terms))
    match _powers(kernel, span):
        case [power]:
            return _one_power(power, polynomial, span)
        case [first, second]:
            return _beta(first, second, polynomial, span) or _beta(second, first, polynomial, span)
    return None


def primitive(kernel: Any, polynomial: Polynomial, span: Span) -> Any | None:
    """An antiderivative, where the rule goes through one."""
    match [_Power(span.variable, 1, sympy.S.Zero)] if kernel == 1 else _powers(kernel, span):
        case [power]:
            terms = _in_powers(power, polynomial, span).items()
            return sympy.Add(*(c * _antiderivative(power.line, e) for e, c in terms))
    return None


def _antiderivative(line: Any, e: Any) -> Any:
    """The antiderivative of line^e with respect to the line."""
    return sympy.log(built(sympy.Abs, line)) if e == -1 else line ** (e + 1) / (e + 1)


def _powers(kernel: Any, span: Span) -> list[_Power] | None:
    exponents: dict[Any, Any] = {}
    for factor in sympy.Mul.make_args(kernel):
        line, exponent = factor.as_base_exp()
        exponents[line] = exponents.get(line, 0) + exponent
    powers = [_Power(line, span.slope(line), exponent) for line, exponent in exponents.items()]
    applies = all(p.slope is not None and not p.exponent.has(span.variable) for p in powers)
    return powers if applies else None


def _in_powers(power: _Power, polynomial: Polynomial, span: Span) -> dict[Any, Any]:
    """The integrand after substituting s for the line: the coefficient of each power of s."""
    root = -power.line.xreplace({span.variable: sympy.S.Zero}) / power.slope
    in_line = shifted(polynomial, root, sympy.S.One / power.slope)
    return {power.exponent + n: c / power.slope for n, c in sorted(in_line.items())}


def _one_power(power: _Power, polynomial: Polynomial, span: Span) -> ClosedForm | None:
    if is_zero(power.slope):
        return None
    coefficients = _in_powers(power, polynomial, span)
    if not coefficients:
        return ClosedForm(sympy.S.Zero)
    start, end = span.ends(power.line)
    conditions = _domain(power.line, next(iter(coefficients)), span)
    # Where the line vanishes at an end, the domain has already kept every exponent above -1.
    divisors = [] if 0 in (start, end) else [e + 1 for e in coefficients if e != -1]
    conditions += [
        compare(x, "!=") for x in (power.slope, *divisors) if not plainly_nonzero(x, span.given)
    ]

    def rise(exponent: Any) -> Any:
        if exponent == 0:
            return sympy.log(end / start)
        before, after = (x if x == 0 else x**exponent for x in (start, end))
        return (after - before) / exponent

    value = sympy.Add(*(c * rise(e + 1) for e, c in coefficients.items()))
    return ClosedForm(value, tuple(conditions))


def _domain(line: Any, exponent: Any, span: Span) -> list[Any]:
    """What must hold for this power of the line to be real and to have a finite integral."""
    start, end = span.ends(line)
    if exponent.is_Integer:
        if exponent >= 0 or span.positive(start * end):
            return []
        if span.nonnegative(-start * end):
            raise DivergenceError(f"it diverges where {undummied(line)} = 0")
        return [compare(start * end, ">")]
    conditions = []
    for height in (start, end):
        if height == 0:
            conditions += _integrable(line, exponent, span)
        elif span.positive(-height):
            if exponent.free_symbols:
                raise UndecidedError(
                    f"no rule integrates a symbolic power of {undummied(line)} where that is "
                    "negative; give the exponent a whole value, or take abs of the base"
                )
            raise NoValueError(f"it is not real where {undummied(line)} is negative")
        elif not span.positive(height):
            may_vanish = span.positive(exponent + 1)
            if not (may_vanish and span.nonnegative(height)):
                conditions.append(compare(height, ">=" if may_vanish else ">"))
    return conditions


def _integrable(line: Any, exponent: Any, span: Span) -> list[Any]:
    if span.positive(exponent + 1):
        return []
    if span.nonnegative(-exponent - 1):
        raise DivergenceError(f"it diverges where {undummied(line)} = 0")
    return [compare(exponent + 1, ">")]


def _beta(rising: _Power, falling: _Power, polynomial: Polynomial, span: Span) -> ClosedForm | None:
    """The integral by the Beta function, if one line is 0 at the low end and one at the high."""
    (foot, top), (peak, base) = span.ends(rising.line), span.ends(falling.line)
    if foot != 0 or base != 0 or not (span.positive(top) and span.positive(peak)):
        return None
    width = span.high - span.low
    coefficients = shifted(polynomial, span.low, width)
    if not coefficients:
        return ClosedForm(sympy.S.Zero)
    a, b = rising.exponent, falling.exponent
    if is_zero(sympy.Add(*coefficients.values())) and span.nonnegative(-b - 1):
        return None  # the polynomial vanishes at the high end, which may tame the pole there
    conditions = _integrable(rising.line, a + min(coefficients), span)
    conditions += _integrable(falling.line, b, span)
    total = sympy.Add(*(c * _beta_function(a + n + 1, b + 1) for n, c in coefficients.items()))
    return ClosedForm(width * top**a * peak**b * total, tuple(conditions))


def _beta_function(a: Any, b: Any) -> Any:
    if a.is_Rational and b.is_Rational and max(a.q, b.q) <= 2:
        return sympy.gamma(a) * sympy.gamma(b) / sympy.gamma(a + b)
    for whole, other in ((a, b), (b, a)):
        if whole.is_Integer:
            return sympy.factorial(whole - 1) / sympy.Mul(*(other + i for i in range(whole)))
    return sympy.beta(a, b)
