"""Facts about functions that z3 lacks, such as exp and log, whose values are unknowns to it.

Each fact is conditional on the term's domain, so it excludes no point, defined or not.
"""

from __future__ import annotations

from collections.abc import Iterator

import sympy

from exactif.exact.enclosures import bounds
from exactif.exact.formulas import TRUE, Formula, all_of, any_of, implication, relation
from exactif.exact.scalars import Scalar

_BITS = 64
_HIGHEST_ROOT = 64


def facts_about(term: Scalar) -> Iterator[Formula]:
    if not term.free_symbols:
        yield from _constant_facts(term)
    if term.is_Pow:
        yield from _power_facts(term, *term.args)
    elif term.func is sympy.exp:
        yield from _power_facts(term, sympy.E, *term.args)
    elif term.func is sympy.log:
        (x,) = term.args
        below = all_of((relation(term, "<=", x - 1), relation(x * term, ">=", x - 1)))
        yield implication(relation(x, ">"), below)
    elif term.func in (sympy.sin, sympy.cos):
        yield relation(sympy.sin(*term.args) ** 2 + sympy.cos(*term.args) ** 2, "=", 1)
    elif term.func in (sympy.tanh, sympy.erf):
        yield relation(term**2, "<", 1)
        yield _ordered_alike(TRUE, term, *term.args)
    elif term.func in (sympy.gamma, sympy.beta):
        yield implication(_positive(*term.args), _positive(term))


def facts_between(first: Scalar, second: Scalar) -> Iterator[Formula]:
    """Facts that link two terms: log(x) and log(y) are in the same order as x and y."""
    if first.func is second.func is sympy.log:
        (x,), (y,) = first.args, second.args
        yield _ordered_alike(_positive(x, y), x - y, first - second)


def is_root(term: Scalar) -> bool:
    """Whether the term is a rational power that the translation for z3 states exactly."""
    return bool(term.is_Pow and term.exp.is_Rational and 1 < term.exp.q <= _HIGHEST_ROOT)


def _constant_facts(term: Scalar) -> Iterator[Formula]:
    if ends := bounds(term, _BITS):
        yield relation(term, ">=", ends[0])
        yield relation(term, "<=", ends[1])
        if isinstance(term, sympy.CRootOf):
            coefficients = reversed(term.poly.all_coeffs())
            yield relation(sum(c * term**n for n, c in enumerate(coefficients)), "=")


def _power_facts(term: Scalar, base: Scalar, exponent: Scalar) -> Iterator[Formula]:
    yield implication(relation(base, ">"), relation(term, ">"))
    if base == sympy.E:
        yield relation(term, ">=", 1 + exponent)
    for side, rising, falling in ((">", ">", "<"), ("<", "<", ">")):
        where = all_of((relation(base, ">"), relation(base, side, 1)))
        for sign, result in ((">", rising), ("<", falling), ("=", "=")):
            yield implication(all_of((where, relation(exponent, sign))), relation(term, result, 1))
    yield implication(relation(base, "=", 1), relation(term, "=", 1))
    if term.is_Pow:
        at_zero = all_of((relation(base, "="), relation(exponent, ">")))
        yield implication(at_zero, relation(term, "="))


def _ordered_alike(where: Formula, x: Scalar, y: Scalar) -> Formula:
    signs = (all_of((relation(x, sign), relation(y, sign))) for sign in "<=>")
    return implication(where, any_of(signs))


def _positive(*values: Scalar) -> Formula:
    return all_of(relation(each, ">") for each in values)
