"""Formulas in the short form that a paper would print."""

from __future__ import annotations

from functools import lru_cache, reduce
from typing import Any, TypeAlias

from flint import fmpq

from exactif.exact.choices import built
from exactif.exact.polynomials import RationalForm
from exactif.exact.scalars import public
from exactif.lazy import sympy

_MOST_TERMS = 40
"""A polynomial with more terms than this is no improvement on the form it came from."""
_TYPICAL = {"w": fmpq(3, 5), "u": fmpq(1, 5)}

Points: TypeAlias = tuple[Any, ...]
"""The symbols of a number's points, from left to right."""


@lru_cache(maxsize=1024)
def compact(value: Any, points: Points = ()) -> Any:
    """The shortest of several equal forms. Terms in the `points` that share a weight stay together.

    >>> a, b, w = sympy.symbols("a b w")
    >>> compact(a / 2 + (b - a) / (4 * w) + b / 2, (a, b))
    (a + b)/2 + (-a + b)/(4*w)
    """
    if value.is_Piecewise:
        cases = [(compact(part, points), condition) for part, condition in value.args]
        return sympy.Piecewise(*cases, evaluate=False)
    if not (value.is_Add or value.is_Mul or value.is_Pow) or value.has(sympy.Integral):
        return value
    if value.is_number:
        return min(value, value.expand(), _factored(value, ()) or value, key=size)

    def cost(form: Any) -> int:
        return size(form) + 4 * _tangles(form, points) + _negated_sums(form)

    candidates = (way(value, points) for way in (_factored, _by_weight, _by_part))
    best = min((each for each in candidates if each is not None), key=cost, default=value)
    return min(best, _untangled(best, points), key=cost)


def ordinary(value: Any) -> Any:
    """The value as SymPy itself would hold it, so that it equals the same formula typed in.

    A compact form keeps `(a + b)/2` from becoming `a/2 + b/2`, which neither `==` nor pickling
    respects. Results therefore store this form, and their presenters make it compact again.
    """
    if not value.args or isinstance(value, sympy.CRootOf):
        return value
    return built(value.func, *map(ordinary, value.args))


def _tangles(value: Any, points: Points) -> int:
    """How many terms are a bare point times other symbols, which a paper would have grouped."""
    return sum(
        term.is_Mul and any(x in points for x in term.args) and bool(term.free_symbols - {*points})
        for total in value.atoms(sympy.Add)
        for term in total.args
    )


def _negated_sums(value: Any) -> int:
    """How many sums have no positive term, where a paper would take the sign out."""
    return sum(all(x.could_extract_minus_sign() for x in s.args) for s in value.atoms(sympy.Add))


@lru_cache(maxsize=4096)
def size(value: Any) -> int:
    """About how many marks it takes to print."""
    if value.is_Rational:
        return int(abs(value.p) != 1) + 2 * (value.q != 1)
    if value.is_Pow and value.exp == -1:
        return size(value.base)
    return sum(map(size, value.args)) + value.is_Add if value.args else 2


def product(*factors: Any) -> Any:
    """The product, without the spreading of a number over a sum that SymPy would do."""
    parts = [factor.as_coeff_Mul() for factor in factors]
    number, rest = sympy.Mul(*(x for x, _ in parts)), sympy.Mul(*(x for _, x in parts))
    if rest.is_Add and abs(number) not in (0, 1):
        return sympy.Mul(number, rest, evaluate=False)
    return number * rest


def _factored(value: Any, points: Points) -> Any | None:
    factors = _factors(value, points)
    return None if factors is None else product(*factors)


@lru_cache(maxsize=1024)
def _factors(value: Any, points: Points) -> tuple[Any, Any] | None:
    """A rational, and a product of irreducible factors that are positive for a typical number."""
    form = RationalForm.of(value)
    if max(len(form.above), len(form.below)) > _MOST_TERMS:
        return None
    typical = [_typical(x, points) for x in form.unknowns]
    (number, irreducibles), factors = form.factors(), []
    for factor, power in irreducibles:
        if factor(*typical) < 0:
            factor, number = -factor, -number if power % 2 else number
        factors.append(form.expression(factor) ** power)
    return public(number), sympy.Mul(*factors)


def _typical(unknown: Any, points: Points) -> fmpq:
    """Points that rise ever more slowly give `a3 - a1` and `2*a2 - a1 - a3` their signs."""
    if unknown in points:
        return 300 - 256 * fmpq(1, 3) ** points.index(unknown)
    return _TYPICAL.get(getattr(unknown, "name", ""), fmpq(1, 3))


def _by_part(value: Any, points: Points) -> Any | None:
    """The value with each part made compact by itself, which keeps the definition's shape."""
    if value.is_Add:
        return sympy.Add(*(compact(term, points) for term in value.args))
    if value.is_Mul:
        return product(*(compact(factor, points) for factor in value.args))
    base = compact(value.base, points)
    if not value.exp.is_Integer:
        return base**value.exp
    return product(*(factor**value.exp for factor in sympy.Mul.make_args(base)))


def _untangled(value: Any, points: Points) -> Any:
    """The product with each point once in a factor: `a1 + 2*a2*(k + 1)`, not `2*a2*k + 2*a2`."""

    def collected(factor: Any) -> Any:
        if not (factor.is_Add and _tangles(factor, points) and factor.is_polynomial(*points)):
            return factor
        return _by_weight(sympy.collect(factor, points), points) or factor

    return product(*map(collected, value.args)) if value.is_Mul else value


def _by_weight(value: Any, points: Points) -> Any | None:
    """A sum over the distinct weights, each times its formula in the points."""
    shares: dict[Any, list[Any]] = {}
    for weight, part in _weighted(value, points):
        number, weight = _factors(weight, points) or weight.as_coeff_Mul()
        shares.setdefault(weight, []).append(number * part)
    if len(shares) == 1 and not value.is_Add:
        return None
    terms = [product(weight, _plain(parts, points)) for weight, parts in shares.items()]
    shared = _shared_factor(terms)
    if len(terms) == 1 or shared.is_Rational:
        return sympy.Add(*terms)
    inverse = product(*(1 / factor for factor in sympy.Mul.make_args(shared)))
    return product(shared, sympy.Add(*(product(term, inverse) for term in terms)))


def _shared_factor(terms: list[Any]) -> Any:
    numbers, rests = zip(*(term.as_coeff_Mul() for term in terms), strict=True)
    first, *others = (rest.as_powers_dict() for rest in rests)
    factors = []
    for base, exponent in first.items():
        exponents = [exponent, *(other.get(base, 0) for other in others)]
        if all(sympy.S(x).is_Integer and x * exponent > 0 for x in exponents):
            factors.append(base ** min(exponents, key=abs))
    return product(reduce(sympy.Rational.gcd, numbers), *factors)


def _plain(parts: list[Any], points: Points) -> Any:
    """A sum as one fraction, unless it is shorter as it stands."""
    total = sympy.Add(*parts)
    cases, rest = sympy.sift(sympy.Add.make_args(total), lambda x: x.has(sympy.Piecewise), True)
    smooth = sympy.Add(*rest)
    factored = _factored(smooth, points)
    shortest = smooth if factored is None else min(factored, smooth, key=size)
    return sympy.Add(shortest, *cases)


def _weighted(value: Any, points: Points) -> list[tuple[Any, Any]]:
    """The terms, each as a factor without the points and a factor with them."""
    if not points or not value.has(*points):
        return [(value, sympy.S.One)]
    if value.is_Add:
        return [pair for term in value.args for pair in _weighted(term, points)]
    weight, part = value.as_independent(*points, as_Add=False)
    if part.is_Add:
        return [(weight * inner, rest) for inner, rest in _weighted(part, points)]
    return [(weight, part)]
