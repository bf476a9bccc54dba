"""The magnitude by which Prabakaran and Ganesan order IF numbers, for any weight f(r)."""

from __future__ import annotations

from itertools import pairwise
from typing import Any

from flint import fmpq

from exactif.errors import InputError, UndecidedError
from exactif.exact.constants import known_sign
from exactif.exact.rationals import ONE, ZERO
from exactif.exact.scalars import LEVEL, Scalar, public, scalar, substitute, symbol, symbol_names
from exactif.exact.settings import Settings
from exactif.lazy import sympy
from exactif.numbers.fuzziness import Fuzziness
from exactif.numbers.location_form import LocationForm

_SAMPLES = [fmpq(n, 32) for n in range(33)]
"""The levels r at which a user's weight is tested for being negative or falling."""


class Weight:
    """The paper's own weight, f(r) = r."""

    remark = ""
    """What a reader of the answer must be told about the weight."""

    @staticmethod
    def of(settings: Settings) -> Weight:
        """The weight that the option f gives."""
        return _ChosenWeight(settings.scalar("f")) if "f" in settings else Weight()

    def magnitude(self, form: LocationForm) -> Scalar:
        """½ ∫ (L + R + 2a₀ + NL + NR) f dr, where each side is a₀ less or plus its fuzziness."""
        mu_left, mu_right, nu_left, nu_right = map(self._weighted, form.fuzziness)
        of_location = 6 * form.exact_location * self.moments(ZERO, ONE)[0]
        return scalar((of_location - mu_left + mu_right - nu_left + nu_right) / 2)

    def moments(self, low: fmpq, high: fmpq) -> tuple[Scalar, Scalar]:
        """The integrals of f and of r f between two levels."""
        return (high**2 - low**2) / 2, (high**3 - low**3) / 3

    def _weighted(self, side: Fuzziness) -> Scalar:
        pieces = zip(side.lines, (self.moments(*x) for x in pairwise(side.levels())), strict=True)
        return sum(x.support * area + (x.core - x.support) * moment for x, (area, moment) in pieces)


class _ChosenWeight(Weight):
    """The weight f that the user set. If it breaks the paper's conditions, `remark` says so."""

    def __init__(self, formula: Scalar) -> None:
        formula = substitute(formula, {"pi": sympy.pi})
        if others := symbol_names(formula) - {LEVEL}:
            raise InputError(f"the weight f is a function of r alone, without {min(others)}")
        self._formula = formula
        self._moments: dict[tuple[fmpq, fmpq], tuple[Scalar, Scalar]] = {}
        values = [substitute(formula, {LEVEL: r}) for r in _SAMPLES]
        for r, value in zip(_SAMPLES, values, strict=True):
            if known_sign(value) < 0:
                raise InputError(f"the weight f cannot be negative, as it is at r = {r}")
        area = self.moments(ZERO, ONE)[0]
        if known_sign(area) <= 0:
            raise InputError(f"the integral of the weight f must be positive, not {area}")
        faults = {
            "f(0) = 0": known_sign(values[0]),
            "f(1) = 1": known_sign(scalar(values[-1] - 1)),
            "the integral 1/2": known_sign(scalar(2 * area - 1)),
            "an f that never falls": any(
                known_sign(scalar(y - x)) < 0 for x, y in pairwise(values)
            ),
        }
        self.remark = f"The magnitude has the weight f(r) = {str(formula).replace('**', '^')}."
        if unmet := [rule for rule, is_broken in faults.items() if is_broken]:
            self.remark += f" It departs from the paper, which asks for {' and '.join(unmet)}."

    def moments(self, low: fmpq, high: fmpq) -> tuple[Scalar, Scalar]:
        if (low, high) not in self._moments:
            r = symbol(LEVEL)
            f = public(self._formula)
            f = f.xreplace(dict.fromkeys(f.free_symbols, r))
            self._moments[low, high] = _integral(f, low, high), _integral(r * f, low, high)
        return self._moments[low, high]


def _integral(integrand: Any, low: fmpq, high: fmpq) -> Scalar:
    from exactif.indices.integration import integrate
    from exactif.results.origin import Origin

    form = integrate(integrand, symbol(LEVEL), public(low), public(high))
    if form.origin is Origin.NUMERICAL:
        raise UndecidedError(f"the integral of {integrand} has no closed form, so no exact sign")
    return scalar(form.value)
