"""Finds weighted p-norms in a formula, and the triangle inequalities between them (Minkowski's)."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, product
from typing import Any, NamedTuple

import sympy

from exactif import watch
from exactif.exact import smt
from exactif.exact.formulas import TRUE, Formula, Relation, relation, sides, to_sympy
from exactif.exact.rewriting import build
from exactif.verify.prover.steps import Step, Tool, step

_MOST_NORMS = 8


class Norm(NamedTuple):
    """(w₁|u₁|^p + w₂|u₂|^p + ...)^(1/p), with no negative weight and with p at least 1."""

    written: Any
    order: Any
    parts: tuple[tuple[Any, Any], ...]
    """Each weight with its entry."""


def triangles(given: Formula, goal: Formula) -> dict[Relation, Step]:
    """Inequalities `a <= b + c` between the goal's norms, true where both formulas hold."""
    if not isinstance(goal, Relation) or any(x.has(sympy.Piecewise) for x in sides(goal)):
        return {}  # it might hold where one of its norms is not defined
    powers = {x for side in sides(goal) for x in side.atoms(sympy.Pow) if not x.exp.is_Integer}
    candidates = [x for x in powers if x.base.has(sympy.Add) and x.base.has(sympy.Pow)]
    if not 3 <= len(candidates) <= _MOST_NORMS:
        return {}
    norms = [
        x for each in sorted(candidates, key=sympy.default_sort_key) if (x := _norm(each, given))
    ]
    found = {}
    for whole in norms:
        others = [x for x in norms if x is not whole and x.order == whole.order]
        for first, second in combinations(others, 2):
            if _is_spanned(whole, first, second):
                fact = Relation(whole.written, "<=", first.written + second.written)
                text = (
                    "{}, by the triangle inequality (Minkowski's) for the order {}, which is at "
                    "least 1. No weight is negative, and each entry on the left is, in size, at "
                    "most the sum of two on the right with its weight."
                )
                found[fact] = step(Tool.NORMS, text, to_sympy(fact), whole.order)
    return found


def _norm(power: Any, given: Formula) -> Norm | None:
    order, parts = 1 / power.exp, []
    for weight, term in _summands(power.base, sympy.S.One):
        if not (term.is_Pow and term.exp == order):
            return None
        entry = term.base.args[0] if term.base.func is sympy.Abs else term.base
        is_size = entry is not term.base or (order.is_Integer and order % 2 == 0)
        if not (is_size or smt.follows(given, relation(entry, ">="))):
            return None
        parts.append((weight, entry))
    needed = relation(order, ">=", 1), *(relation(weight, ">=") for weight, _ in parts)
    return Norm(power, order, tuple(parts)) if all(smt.follows(given, x) for x in needed) else None


def _summands(value: Any, weight: Any) -> Iterator[tuple[Any, Any]]:
    """Products of a weight and one more factor, whose sum is `weight` times the value."""
    if value.is_Add:
        for part in value.args:
            yield from _summands(part, weight)
    elif value.is_Mul:
        main = max(value.args, key=lambda x: (x.has(sympy.Pow), len(x.free_symbols)))
        yield from _summands(main, weight * sympy.Mul(*(x for x in value.args if x is not main)))
    else:
        yield weight, value


def _is_spanned(whole: Norm, first: Norm, second: Norm) -> bool:
    """Whether each entry of `whole` is, in size, at most the sum of one from each of the others.

    The three have the same weight, and no entry serves twice.
    """
    left, right = list(first.parts), list(second.parts)
    for weight, entry in whole.parts:
        watch.checkpoint()
        pairs = [(x, y) for x, y in product(left, right) if x[0] == y[0] == weight]
        tests = product((_is_sum, _is_within_sum), pairs)
        pair = next(((x, y) for test, (x, y) in tests if test(entry, x[1], y[1])), None)
        if pair is None:
            return False
        left.remove(pair[0])
        right.remove(pair[1])
    return True


def _is_sum(entry: Any, x: Any, y: Any) -> bool:
    return any((entry + a * x + b * y).expand() == 0 for a, b in product((1, -1), repeat=2))


def _is_within_sum(entry: Any, x: Any, y: Any) -> bool:
    if not entry.has(sympy.Abs, sympy.Max, sympy.Min):
        return False
    size, first, second = (build(sympy.Abs, each) for each in (entry, x, y))
    return smt.follows(TRUE, relation(size, "<=", first + second))
