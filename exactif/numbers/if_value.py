"""An IF value: one degree of membership and one of non-membership."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from flint import fmpq

from exactif import seam
from exactif.errors import InputError, warn
from exactif.exact import radicals
from exactif.exact.assumptions import Assumptions
from exactif.exact.scalars import Scalar, is_scalar, named_point, public, scalar, substitute
from exactif.lazy import sympy

Power = Callable[[Scalar, Scalar], Scalar]

_NO_DIFFERENCE = "IF values have no negative, difference or quotient that papers agree on"


def _power(base: Scalar, exponent: Scalar) -> Scalar:
    return scalar(radicals.raised(base, exponent))


class IFValue(seam.Displayable):
    """The IF value ⟨μ, ν⟩, with the algebraic sum, product, multiple and power.

    - `mu`, `nu`: the two degrees, as numbers, text or SymPy. They may hold symbols.
    - `lenient`: only warn if a degree is negative, or the two add up to more than 1.

    >>> p = IFValue(0.5, 0.3)
    >>> print(p + p, p**2, p.score)
    <3/4, 9/100> <1/4, 51/100> 1/5
    """

    __slots__ = ("exact",)

    exact: tuple[Scalar, Scalar]
    sides = ()

    def __init__(self, mu: object, nu: object, *, lenient: bool = False) -> None:
        object.__setattr__(self, "exact", (scalar(mu), scalar(nu)))
        self.check(lenient)

    @classmethod
    def unchecked(cls, mu: Scalar, nu: Scalar) -> IFValue:
        """⟨`mu`, `nu`⟩ without the validity check, for a computed value that may be invalid."""
        value = object.__new__(cls)
        object.__setattr__(value, "exact", (scalar(mu), scalar(nu)))
        return value

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("an IF value cannot be changed")

    def __reduce__(self) -> tuple[Any, ...]:
        return IFValue.unchecked, public(self.exact)

    @property
    def mu(self) -> Scalar:
        """The degree of membership."""
        return public(self.exact[0])

    @property
    def nu(self) -> Scalar:
        """The degree of non-membership."""
        return public(self.exact[1])

    @property
    def hesitancy(self) -> Scalar:
        """1 − μ − ν."""
        return 1 - self.mu - self.nu

    @property
    def score(self) -> Scalar:
        """μ − ν."""
        return self.mu - self.nu

    @property
    def accuracy(self) -> Scalar:
        """μ + ν."""
        return self.mu + self.nu

    @property
    def complement(self) -> IFValue:
        """⟨ν, μ⟩."""
        return self.unchecked(*reversed(self.exact))

    @property
    def free_symbols(self) -> frozenset[Any]:
        """The SymPy symbols in its degrees."""
        return frozenset(self.mu.free_symbols | self.nu.free_symbols)

    @property
    def shares(self) -> tuple[Scalar, Scalar, Scalar]:
        """μ, ν and the hesitancy. It is valid if none is negative."""
        mu, nu = self.exact
        return mu, nu, scalar(1 - mu - nu)

    @property
    def assumptions(self) -> tuple[Any, ...]:
        """The conditions on the symbols that make it valid."""
        return tuple(sympy.Ge(x, 0, evaluate=False) for x in public(self.shares) if x.free_symbols)

    def check(self, lenient: bool = False) -> None:
        """Raise if it is seen not to be valid; `lenient` only warns."""
        if any(map(_is_negative, self.shares)):
            rule = f"{self} is no IF value: its degrees are at least 0, and add up to at most 1"
            if not lenient:
                raise InputError(rule)
            warn(rule)

    def mapped(self, change: Callable[[Scalar], Scalar]) -> IFValue:
        """The value with `change` applied to each degree. It is not checked."""
        return self.unchecked(*map(change, self.exact))

    def subs(self, point: Mapping[Any, object] | None = None, /, **values: object) -> IFValue:
        """The IF value with symbols set, by the mapping `point` or the keywords `values`."""
        given = named_point(point, values)
        return IFValue(*(substitute(degree, given) for degree in self.exact))

    def times(self, factor: Scalar, power: Power = _power) -> IFValue:
        """⟨1 − (1 − μ)^t, ν^t⟩ for the `factor` t ≥ 0. `power(base, t)` works out each power."""
        if _is_negative(factor):
            raise InputError("the factor or exponent of an IF value cannot be negative")
        mu, nu = self.exact
        return self.unchecked(1 - power(scalar(1 - mu), factor), power(nu, factor))

    def raised(self, exponent: Scalar, power: Power = _power) -> IFValue:
        """⟨μ^t, 1 − (1 − ν)^t⟩ for the `exponent` t ≥ 0. `power(base, t)` works out each power."""
        return self.complement.times(exponent, power).complement

    def __add__(self, other: object) -> IFValue:
        if not isinstance(other, IFValue):
            raise InputError("an IF value can be added only to another")
        (m, n), (p, q) = self.exact, other.exact
        return self.unchecked(1 - (1 - m) * (1 - p), n * q)

    def __radd__(self, other: object) -> IFValue:
        return self if type(other) is int and other == 0 else self + other  # as `sum` starts

    def __mul__(self, other: object) -> IFValue:
        if isinstance(other, IFValue):
            return (self.complement + other.complement).complement
        if not is_scalar(other):
            raise InputError("an IF value can be multiplied only by another, or by a crisp number")
        return self.times(scalar(other))

    __rmul__ = __mul__

    def __pow__(self, exponent: object) -> IFValue:
        return self.raised(scalar(exponent))

    def __neg__(self) -> IFValue:
        raise InputError(_NO_DIFFERENCE)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, IFValue) and public(self.exact) == public(other.exact)

    def __hash__(self) -> int:
        return hash(public(self.exact))

    def __repr__(self) -> str:
        return f"IFValue({str(self.mu)!r}, {str(self.nu)!r})"


def _is_negative(value: Scalar) -> bool:
    is_constant = type(value) is fmpq or not value.free_symbols
    return is_constant and Assumptions().sign(value) < 0
