"""SymPy's printers, adapted: correct rounding, no limit on digits, and safe names."""

from __future__ import annotations

import builtins
import keyword
import re
from typing import Any

import sympy
from sympy.core.function import AppliedUndef
from sympy.printing.latex import LatexPrinter
from sympy.printing.precedence import PRECEDENCE
from sympy.printing.printer import Printer
from sympy.printing.str import StrPrinter

from exactif.exact.decimals import is_constant, rounded
from exactif.exact.definite import is_opaque, written_out
from exactif.exact.rationals import finite_decimal, rational
from exactif.exact.scalars import written_name
from exactif.report import long_formulas
from exactif.report.latex_text import math_decimal, math_name, math_rational

_MISREAD = frozenset((*sympy.__all__, *dir(builtins), *keyword.kwlist))
_NEEDLESS_STAR = re.compile(r"(?<![\w^.])([0-9.]+)\*(?![eE][0-9])(?=[A-Za-z(])|(\))\*(?=\()")


class _Rounding(Printer):
    """A printer that, with `places`, rounds each constant as a whole.

    Integers and exponents stay as they are.

    Without them, `decimals` writes a fraction as a decimal wherever that is exact.
    """

    TIMES = "*"

    def __init__(self, places: int | None, decimals: bool = False) -> None:
        super().__init__()
        self._places = places
        self._decimals = decimals and places is None

    def _print(self, value: Any, **options: Any) -> str:
        if isinstance(value, AppliedUndef) and is_opaque(value):
            value = written_out(value)
        if self._decimals and not options and (written := self._with_decimals(value)):
            return written
        if self._places is None or not isinstance(value, sympy.Expr) or value.is_Integer:
            return super()._print(value, **options)
        if is_constant(value) and not options:
            return rounded(value, self._places)
        if value.is_Mul:
            factor, rest = value.as_independent(*value.free_symbols, as_Add=False)
            if is_constant(factor) and not factor.is_Integer:
                product = self.parenthesize(rest, PRECEDENCE["Mul"], strict=True)
                return self._factor(factor, self._places) + self.TIMES + product
        return self._root(value) or super()._print(value, **options)

    def _with_decimals(self, value: Any) -> str | None:
        """A fraction, or a product that starts with one, if that has a decimal that ends."""
        if not isinstance(value, sympy.Expr):
            return None
        factor, rest = value.as_coeff_Mul(rational=True)
        decimal = factor.is_Rational and factor.q != 1 and finite_decimal(rational(factor))
        if not decimal:
            return self._root(value)
        above, below = sympy.fraction(rest, exact=True)
        sign, product = "-" * (factor.p < 0), self._decimal(decimal.lstrip("-"))
        if above != 1:
            product += self.TIMES + self.parenthesize(above, PRECEDENCE["Mul"], strict=True)
        return sign + (product if below == 1 else self._quotient(product, below))

    def _root(self, value: Any) -> str | None:
        """A power such as x^(2/3), with its exponent kept as a fraction; None for other values."""
        if value.is_Pow and value.exp.is_Rational and value.exp.q > 1 and abs(2 * value.exp) != 1:
            return self._power(self.parenthesize(value.base, PRECEDENCE["Pow"]), value.exp)
        return None

    def _decimal(self, decimal: str) -> str:
        return decimal

    def _quotient(self, above: str, below: Any) -> str:
        return f"{above}/{self.parenthesize(below, PRECEDENCE['Mul'])}"

    def _factor(self, constant: Any, places: int) -> str:
        return rounded(constant, places)

    def _power(self, base: str, exponent: Any) -> str:
        return f"{base}**({exponent})"


class _PositiveFirst(Printer):
    """Writes `a2 - a1` for `-a1 + a2`. A polynomial in one symbol keeps the order of its powers."""

    def _as_ordered_terms(self, total: Any, order: Any = None) -> list[Any]:
        terms = super()._as_ordered_terms(total, order)
        if terms[0].could_extract_minus_sign() and (len(terms) == 2 or len(total.free_symbols) > 1):
            terms.sort(key=lambda term: term.could_extract_minus_sign())
        return terms


class SympySyntax(_Rounding, StrPrinter):
    """The printer for JSON: `sympify` reads its text back as the same expression."""

    def _print(self, value: Any, **options: Any) -> str:
        in_fractions = self._places is None and not self._decimals
        is_exact_formula = in_fractions and isinstance(value, (sympy.Add, sympy.Mul))
        quickly = is_exact_formula and long_formulas.spelled(value, self._print)
        return quickly or super()._print(value, **options)

    def _factor(self, constant: Any, places: int) -> str:
        """A constant factor, rounded.

        One that would round to zero stays exact: a divisor or a logarithm may depend on it.
        """
        decimal = rounded(constant, places)
        return decimal if decimal.strip("0.") else f"({SympySyntax(None).doprint(constant)})"

    def _print_Rational(self, value: Any) -> str:
        return str(rational(value))  # Python's own integers refuse to print 4,300 digits

    _print_Integer = _print_Rational

    def _print_Symbol(self, symbol: Any) -> str:
        is_plain = symbol.name.isidentifier() and symbol.name.isascii()
        return (
            symbol.name if is_plain and symbol.name not in _MISREAD else f"Symbol({symbol.name!r})"
        )


class Text(_PositiveFirst, SympySyntax):
    """Prints as a paper would, and as exactif reads it: `2 - 2r`, `Max(1, d)(1 - r)`."""

    _factor = _Rounding._factor

    def doprint(self, value: Any) -> str:
        return _NEEDLESS_STAR.sub(r"\1\2", self._print(value).replace("**", "^"))

    def _print_Symbol(self, symbol: Any) -> str:
        return written_name(symbol.name)

    def _print_Mul(self, product: Any) -> str:
        if extreme := _extreme_times_sum(product):
            return "{}*({})".format(*map(self._print, extreme))
        return super()._print_Mul(product)

    def _print_Integral(self, integral: Any) -> str:
        text = self._print(integral.function)
        for limits in integral.limits:
            text = f"integral({text}, {self.stringify(limits, ', ')})"
        return text

    def _print_Relational(self, relation: Any) -> str:
        sign = "=" if relation.rel_op == "==" else relation.rel_op
        return f"{self._print(relation.lhs)} {sign} {self._print(relation.rhs)}"

    def _print_And(self, both: Any) -> str:
        return self.stringify(both.args, " and ", PRECEDENCE["Or"])

    def _print_Or(self, either: Any) -> str:
        return self.stringify(either.args, " or ", PRECEDENCE["And"])

    def _print_Not(self, opposite: Any) -> str:
        return f"not ({self._print(opposite.args[0])})"


class Latex(_PositiveFirst, _Rounding, LatexPrinter):
    TIMES = " "

    def _decimal(self, decimal: str) -> str:
        return math_decimal(decimal)

    def _quotient(self, above: str, below: Any) -> str:
        return rf"\frac{{{above}}}{{{self._print(below)}}}"

    def _power(self, base: str, exponent: Any) -> str:
        return f"{base}^{{{exponent}}}"

    def _print_Rational(self, value: Any) -> str:
        return math_rational(rational(value))

    _print_Integer = _print_Rational

    def _print_Symbol(self, symbol: Any, style: str = "plain") -> str:
        return math_name(written_name(symbol.name))

    def _print_Mul(self, product: Any) -> str:
        if extreme := _extreme_times_sum(product):
            return r"{} \left({}\right)".format(*map(self._print, extreme))
        return super()._print_Mul(product)


def _extreme_times_sum(product: Any) -> tuple[Any, Any] | None:
    if len(product.args) == 2:
        for first, second in (product.args, product.args[::-1]):
            if first.func in (sympy.Max, sympy.Min) and second.is_Add:
                return first, second
    return None
