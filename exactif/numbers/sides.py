"""Side functions: how a side climbs from its foot, at t = 0, to its shoulder, at t = 1."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import pairwise
from typing import Any

import sympy
from flint import fmpq

from exactif.errors import InputError
from exactif.exact.choices import compare, replaced
from exactif.exact.constants import constant_sign
from exactif.exact.rationals import ONE, ZERO, abridged
from exactif.exact.scalars import public, scalar
from exactif.lazy import cached_property, dataclass
from exactif.numbers.monotone import direction, ends_lie_in, is_rational_function

T = sympy.Symbol("t")

_GRID = 67
"""The steps of the grid on which a side is sampled. A prime, so as not to match a sine's period."""
_QUARTER = sympy.pi / 2
_UNDOING = {
    sympy.exp: (sympy.log, None, None),
    sympy.log: (sympy.exp, None, None),
    sympy.asin: (sympy.sin, None, None),
    sympy.acos: (sympy.cos, None, None),
    sympy.atan: (sympy.tan, None, None),
    sympy.sin: (sympy.asin, -_QUARTER, _QUARTER),
    sympy.cos: (sympy.acos, 0, sympy.pi),
    sympy.tan: (sympy.atan, -_QUARTER, _QUARTER),
}
"""Each function's inverse, and the range of arguments that it gives back. None is no bound."""


class Inverse(sympy.Function):
    """`Inverse(side, y)` is the t in [0, 1] at which a side with no closed inverse reaches y."""

    is_real = True
    is_commutative = True

    @classmethod
    def eval(cls, side: Any, level: Any) -> Any:
        if level in (0, 1):
            return level
        if level.is_Rational and 0 < level < 1 and is_rational_function(side(T), T):
            roots = sympy.Poly(sympy.numer(sympy.together(side(T) - level)), T).real_roots()
            return next(root for root in roots if compare(root, ">") and compare(root, "<", 1))
        return None

    @property
    def is_number(self) -> bool:
        return not self.free_symbols

    def bounds(self, bits: int) -> tuple[fmpq, fmpq] | None:
        """Rational bounds on the value, by bisection for as long as each sign can be proved."""
        (side, level), low, high = self.args, ZERO, ONE
        if self.free_symbols:
            return None
        while (high - low) * 2**bits > high:
            middle = (low + high) / 2
            sign = constant_sign(replaced(side.expr, {T: public(middle)}) - level)
            if not sign:
                return (low, high) if sign is None else (middle, middle)
            low, high = (middle, high) if sign < 0 else (low, middle)
        return low, high

    def _eval_evalf(self, precision: int) -> Any:
        ends = self.bounds(precision + 2)
        return ends and sympy.Float(public(ends[1]), precision=precision)


@dataclass(frozen=True)
class Side:
    """A strictly increasing function of t, from 0 to 1. Symbols in its exponents are positive.

    >>> Side.of("1 - (1 - t)^2").reaching(sympy.Symbol("r"))
    1 - sqrt(1 - r)
    """

    function: Any = T

    @classmethod
    def of(cls, value: object) -> Side:
        """From a formula in t or x. A number p means t^p; a falling function is read backwards."""
        if isinstance(value, Side):
            return value
        function = public(scalar(value))
        plain = {x: sympy.Symbol(x.name) for x in function.free_symbols}
        if T not in plain.values():
            plain = {x: T if x.name == "x" else same for x, same in plain.items()}
        function = function.xreplace(plain).xreplace({sympy.Symbol("pi"): sympy.pi})
        side = cls(function if function.has(T) else T**function)
        if side._ends() == (1, 0):
            side = cls(side.at(1 - T))
        side._check()
        return side

    @property
    def is_power(self) -> bool:
        """Whether it is t^p, the only side that can be continued above its height."""
        base, exponent = self.function.as_base_exp()
        return bool(base == T and not exponent.has(T))

    @property
    def symbols(self) -> frozenset[Any]:
        return frozenset(self.function.free_symbols - {T})

    def at(self, t: Any) -> Any:
        return replaced(self.function, {T: sympy.S(t)})

    def reaching(self, level: Any) -> Any:
        """The t at which the function has this value."""
        if level in (0, 1) or self.function == T:
            return level
        if self._inverse is None:
            return Inverse(sympy.Lambda(T, self.function), level)
        return self._inverse.xreplace({T: level})

    @cached_property
    def _inverse(self) -> Any | None:
        if self.is_power:
            return T ** (1 / self.function.as_base_exp()[1])
        return _solution(self.function, T)

    def _typical(self, value: Any) -> Any:
        return value.xreplace(dict.fromkeys(self.symbols, sympy.Rational(7, 5)))

    @cached_property
    def _with_positive_symbols(self) -> Any:
        return _with_positive_symbols(self.function)

    def _ends(self) -> tuple[Any, ...]:
        ends = (self._with_positive_symbols.subs(T, end) for end in (0, 1))
        return tuple(end if end.is_Rational else sympy.simplify(end) for end in ends)

    def __str__(self) -> str:
        return abridged(str(self.function).replace("**", "^"))

    def _check(self) -> None:
        fixed = self.function.replace(
            lambda x: x.is_Pow and x.base.has(T) and not x.exp.has(T), lambda x: x.base + T
        )
        if self.symbols and (fixed.free_symbols - {T} or self.function.count(T) > 1):
            raise InputError(
                f"the side {self} is to be a function of t; other symbols may only be exponents, "
                "as in t^p or 1 - (1 - t)^p"
            )
        exponents = (power.exp for power in self._with_positive_symbols.atoms(sympy.Pow))
        if not all(x.is_positive for x in exponents if x.free_symbols - {T}):
            raise InputError(
                f"in the side {self}, an exponent with a symbol must be positive whenever the "
                "symbol is, as in t^p or t^(1/p)"
            )
        if self._ends() != (0, 1):
            raise InputError(f"the side {self} must rise from 0 at t = 0 to 1 at t = 1")
        if not (_is_proved_to_rise(self) or self._seems_to_rise()):
            raise InputError(f"the side {self} must be strictly increasing from t = 0 to t = 1")

    def _seems_to_rise(self) -> bool:
        """Whether it rises along a grid. Rational functions are decided, and need no grid."""
        if is_rational_function(self.function, T):
            return False
        grid = (sympy.Rational(n, _GRID) for n in range(_GRID + 1))
        heights = [self._typical(self.at(t)) for t in grid]
        return all(constant_sign(y - x) == 1 for x, y in pairwise(heights))


STRAIGHT = Side()


def unproved_sides(sides: Iterable[Side]) -> Iterator[str]:
    """A warning for each side that is not proved to increase."""
    for side in dict.fromkeys(sides):
        if not _is_proved_to_rise(side):
            yield (
                f"The side {side} increases at the {_GRID + 1} points tried, but is not proved to. "
                "The cuts and values hold only if it does."
            )


@lru_cache(maxsize=256)
def _is_proved_to_rise(side: Side) -> bool:
    if side.is_power:
        return True  # its ends show that the exponent is positive
    return direction(side._with_positive_symbols, T) == 1


def _with_positive_symbols(formula: Any) -> Any:
    return formula.xreplace({x: sympy.Dummy(positive=True) for x in formula.free_symbols - {T}})


def _solution(function: Any, level: Any) -> Any | None:
    """A formula for t, given that `function` equals `level`, by undoing one operation at a time.

    Every inner part of a strictly monotone formula is monotone too. So its values at t = 0 and 1
    bound it, and their proved signs choose the branch of each inverse.
    """
    if function == T:
        return level
    if function.count(T) > 1:
        return _low_degree_solution(function, level)
    if function.is_Add or function.is_Mul:
        fixed, rest = function.as_independent(T, as_Add=function.is_Add)
        return _solution(rest, level - fixed if function.is_Add else level / fixed)
    if function.is_Pow and function.exp.has(T):
        return _solution(function.exp, sympy.log(level) / sympy.log(function.base))
    if function.is_Pow:
        base, root = function.base, 1 / function.exp
        if _stays_in(base, 0, None):
            return _solution(base, level**root)
        if function.exp.is_Integer and _stays_in(base, None, 0):
            return _solution(base, -((level if function.exp.is_even else -level) ** root))
    elif function.func in _UNDOING:
        inverse, low, high = _UNDOING[function.func]
        if _stays_in(function.args[0], low, high):
            return _solution(function.args[0], inverse(level))
    return None


def _stays_in(part: Any, low: Any, high: Any) -> bool:
    return ends_lie_in(_with_positive_symbols(part), T, low, high)


def _low_degree_solution(function: Any, level: Any) -> Any | None:
    """The t at which a quadratic, or a quotient of two lines, reaches the level; else None."""
    if not is_rational_function(function, T):
        return None
    y, half = sympy.Dummy(), sympy.S.Half
    match sympy.Poly(sympy.numer(sympy.together(function - y)), T).all_coeffs():
        case [b, c]:
            return (-c / b).xreplace({y: level})
        case [a, b, c] if a.is_number:
            # The two roots meet only where the function turns, so one of them serves throughout.
            vertex = -b / (2 * a)
            way = constant_sign(half - vertex.xreplace({y: function.xreplace({T: half})}))
            root = sympy.sqrt(sympy.expand((b**2 - 4 * a * c) / (4 * a**2)))
            return (vertex + way * root).xreplace({y: level}) if way else None
    return None
