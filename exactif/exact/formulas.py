"""Conditions on real symbols, kept exactly as they are stated.

SymPy's own relations decide themselves as they are built, at times by floating point. These never
do. There is no "not": it is pushed into the relations, so making a relation true never makes a
formula false. A relation whose sides are undefined at a point is false there.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Iterator, Set
from typing import Any, TypeAlias, TypeVar

from exactif.exact.scalars import Scalar, public
from exactif.lazy import cached_property, dataclass, sympy

Item = TypeVar("Item")

TESTS: dict[str, Callable[[Any, Any], Any]] = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_OPPOSITES = {"=": "!=", "!=": "=", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}


@dataclass(frozen=True)
class Relation:
    left: Scalar
    sign: str
    right: Scalar

    @cached_property
    def difference(self) -> Scalar:
        return self.left - self.right

    @property
    def says_integer(self) -> bool:
        """Whether it has the form floor(x) = x, by which `is_integer` says that x is an integer."""
        is_floor = self.sign == "=" and self.left.func is sympy.floor
        return is_floor and self.left.args[0] == self.right


@dataclass(frozen=True)
class AllOf:
    parts: tuple[Formula, ...]


@dataclass(frozen=True)
class AnyOf:
    parts: tuple[Formula, ...]


Formula: TypeAlias = Relation | AllOf | AnyOf

TRUE = AllOf(())
FALSE = AnyOf(())


def relation(left: Any, sign: str, right: Any = 0) -> Formula:
    """`left sign right`, which is `TRUE` or `FALSE` at once between rationals."""
    left, right = (sympy.Integer(x) if type(x) is int else public(x) for x in (left, right))
    if left.is_Rational and right.is_Rational:
        return TRUE if TESTS[sign](left.p * right.q, right.p * left.q) else FALSE
    return Relation(left, sign, right)


def is_integer(value: Scalar) -> Formula:
    x = public(value)
    return relation(sympy.floor(x, evaluate=x.is_Rational), "=", x)


def all_of(parts: Iterable[Formula]) -> Formula:
    return _joined(AllOf, parts, FALSE)


def any_of(parts: Iterable[Formula]) -> Formula:
    return _joined(AnyOf, parts, TRUE)


def _joined(kind: type[AllOf | AnyOf], parts: Iterable[Formula], decisive: Formula) -> Formula:
    flat = dict.fromkeys(x for p in parts for x in (p.parts if isinstance(p, kind) else (p,)))
    if decisive in flat:
        return decisive
    return next(iter(flat)) if len(flat) == 1 else kind(tuple(flat))


def conjuncts(formula: Formula) -> tuple[Formula, ...]:
    return formula.parts if isinstance(formula, AllOf) else (formula,)


def negation(formula: Formula) -> Formula:
    """The opposite, wherever every relation is defined."""
    if isinstance(formula, Relation):
        return Relation(formula.left, _OPPOSITES[formula.sign], formula.right)
    return (any_of if isinstance(formula, AllOf) else all_of)(map(negation, formula.parts))


def implication(premise: Formula, conclusion: Formula) -> Formula:
    return any_of((negation(premise), conclusion))


def is_met(formula: Formula, test: Callable[[Relation], bool]) -> bool:
    """The formula's truth, where `test` gives that of each relation. It short-circuits."""
    if isinstance(formula, Relation):
        return test(formula)
    return (all if isinstance(formula, AllOf) else any)(is_met(x, test) for x in formula.parts)


def relations(formula: Formula) -> Iterator[Relation]:
    if isinstance(formula, Relation):
        yield formula
    else:
        for part in formula.parts:
            yield from relations(part)


def sides(formula: Formula) -> Iterator[Scalar]:
    return (side for each in relations(formula) for side in (each.left, each.right))


def symbols_of(formula: Formula) -> set[Any]:
    return {symbol for side in sides(formula) for symbol in side.free_symbols}


def bearing_on(
    symbols: set[Any], items: Iterable[Item], symbols_in: Callable[[Item], Set[Any]]
) -> list[Item]:
    """The items that share a symbol with `symbols`, directly or through a chain of other items."""
    used = {item: symbols_in(item) for item in items}
    while (reached := symbols.union(*(x for x in used.values() if x & symbols))) != symbols:
        symbols = reached
    return [item for item, own in used.items() if own & symbols]


def mapped(formula: Formula, change: Callable[[Relation], Formula]) -> Formula:
    if isinstance(formula, Relation):
        return change(formula)
    join = all_of if isinstance(formula, AllOf) else any_of
    return join(mapped(part, change) for part in formula.parts)


def solved_equation(formula: Formula) -> tuple[Any, Scalar] | None:
    """A symbol and its value, from the first conjunct that is an equation easily solved for one."""
    for part in conjuncts(formula):
        if isinstance(part, Relation) and part.sign == "=":
            for term in sympy.Add.make_args(part.difference):
                factor, symbol = term.as_coeff_Mul()
                rest = part.difference - term
                if symbol.is_Symbol and symbol not in rest.free_symbols:
                    return symbol, -rest / factor
    return None


def from_sympy(condition: Any) -> Formula:
    """A SymPy condition made of relations, such as one of a `Piecewise`."""
    if condition in (True, False):
        return TRUE if condition else FALSE
    if condition.is_Relational:
        return relation(condition.lhs, condition.rel_op.replace("==", "="), condition.rhs)
    if condition.func is sympy.Not:
        return negation(from_sympy(condition.args[0]))
    if condition.func not in (sympy.And, sympy.Or):
        return from_sympy(condition.to_nnf(simplify=False))
    return (all_of if condition.func is sympy.And else any_of)(map(from_sympy, condition.args))


def to_sympy(formula: Formula, build: Callable[[Any, Scalar, Scalar], Any] | None = None) -> Any:
    """A SymPy condition. Its relations are unevaluated, unless `build` makes them."""
    if isinstance(formula, Relation):
        kind = sympy.Rel.ValidRelationOperator["==" if formula.sign == "=" else formula.sign]
        left, right = formula.left, formula.right
        return build(kind, left, right) if build else kind(left, right, evaluate=False)
    join = sympy.And if isinstance(formula, AllOf) else sympy.Or
    return join(*(to_sympy(part, build) for part in formula.parts))
