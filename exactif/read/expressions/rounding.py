"""What printed digits may stand for: a numeral, or a formula with decimals in it."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import product
from typing import NamedTuple

from flint import fmpq

from exactif.errors import InputError, UndecidedError
from exactif.exact.enclosures import bounds
from exactif.exact.rationals import rational
from exactif.exact.scalars import Scalar, public, substitute, symbol, symbol_names
from exactif.lazy import sympy

_FLOAT_DIGITS = (16, 17)
"""A binary float is printed with so many digits, of which the last ones are noise."""
_FLOAT_NOISE = fmpq(1, 2**50)
_MOST_DECIMALS = 12
_SECONDS = 30


class Window(NamedTuple):
    """The values that print alike, by rounding or by truncation."""

    low: Scalar
    high: Scalar
    closed: tuple[bool, bool] = (True, True)

    @classmethod
    def of(cls, numeral: str, negative: bool = False) -> Window:
        """The values that this numeral may stand for.

        A whole number of one digit is never a truncation: 0 does not stand for 0.9.

        >>> Window.of("28.57")
        Window(low=5713/200, high=1429/50, closed=(True, False))
        """
        digits, _, exponent = numeral.lower().partition("e")
        value = -rational(numeral) if negative else rational(numeral)
        unit = fmpq(10) ** (int(exponent or 0) - len(digits.partition(".")[2]))
        if len(digits.replace(".", "").lstrip("0")) in _FLOAT_DIGITS and "." in digits:
            unit = max(unit, abs(value) * _FLOAT_NOISE)
        if len(digits.rstrip(".").lstrip("0")) <= 1 and not digits.partition(".")[2]:
            return cls(value - unit / 2, value + unit / 2, (value > 0, value < 0))
        below, above = (unit if value <= 0 else unit / 2), (unit if value >= 0 else unit / 2)
        return cls(value - below, value + above, (value > 0, value < 0))


class RoundedFormula(NamedTuple):
    """A formula with an unknown in the place of each decimal, and each unknown's window."""

    template: Scalar
    windows: Mapping[str, Window]

    def at(self, point: Mapping[str, Scalar]) -> RoundedFormula:
        return self._replace(template=substitute(self.template, point))

    def window(self) -> Window | None:
        """All that it may come to; None while it has other symbols.

        Each unknown stands in one place, so the extremes are at the ends of the windows.
        """
        names = sorted(symbol_names(self.template))
        if not self.windows.keys() >= {*names}:
            return None
        if len(names) > _MOST_DECIMALS:
            raise UndecidedError(f"a formula with over {_MOST_DECIMALS} decimals cannot be judged")
        corners = product(*(self.windows[name][:2] for name in names))
        try:
            values = [substitute(self.template, dict(zip(names, x, strict=True))) for x in corners]
        except InputError:  # a pole
            return None
        ends = [end for x in values for end in ((x,) if type(x) is fmpq else bounds(x, 128) or ())]
        return Window(min(ends), max(ends), (len(set(ends)) == 1,) * 2) if ends else None

    def may_be(self, true: Scalar) -> bool:
        """Whether some values within the windows make it the same function as `true`."""
        from exactif.exact.formulas import from_sympy
        from exactif.exact.smt import ask

        numerator = sympy.numer(sympy.together(public(self.template) - public(true)))
        unknowns = [symbol(name) for name in self.windows]
        # The coefficient of each product of the other symbols must vanish.
        coefficients: dict[Scalar, Scalar] = {}
        for term in sympy.Add.make_args(sympy.expand(numerator)):
            own, rest = term.as_independent(*(term.free_symbols - {*unknowns}), as_Add=False)
            coefficients[rest] = coefficients.get(rest, 0) + own
        facts = [sympy.Eq(each, 0) for each in coefficients.values()]
        for x, (low, high, closed) in zip(unknowns, self.windows.values(), strict=True):
            facts.append(x >= public(low) if closed[0] else x > public(low))
            facts.append(x <= public(high) if closed[1] else x < public(high))
        reply = ask(from_sympy(sympy.And(*facts)), _SECONDS)
        if not reply.impossible and reply.point is None:
            raise UndecidedError("whether the formula is right to its printed digits is undecided")
        return not reply.impossible
