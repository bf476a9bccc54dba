"""Signs of real constants, proved. SymPy's own come from floats, and some of them are wrong."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache

from flint import fmpq

from exactif.errors import UndecidedError
from exactif.exact.enclosures import PRECISIONS, bounds
from exactif.exact.rationals import abridged, sign_of
from exactif.exact.scalars import Scalar
from exactif.exact.work_limit import attempt
from exactif.lazy import sympy


@lru_cache(maxsize=256)
def _proves_zero(constant: Scalar) -> bool:
    is_safe = not has_misjudged_constant(constant)  # SymPy's rewriting trusts its own signs
    if is_safe and attempt(lambda: sympy.expand_func(constant).expand() == 0):
        return True
    if attempt(lambda: constant.is_algebraic):
        from exactif.exact.smt import contradictory

        return contradictory([sympy.Ne(constant, 0, evaluate=False)])
    return is_safe and bool(attempt(lambda: sympy.simplify(sympy.expand_func(constant)) == 0))


def constant_sign(
    constant: Scalar, proves_zero: Callable[[Scalar], bool] | None = _proves_zero
) -> int | None:
    """The sign, or None if unproved. Bounds cannot show a zero, so `proves_zero` is asked then.

    >>> constant_sign(sympy.pi - sympy.Rational(355, 113))
    -1
    """
    if type(constant) is fmpq:
        return sign_of(constant)
    if constant.is_Rational or constant in (sympy.oo, -sympy.oo):
        return int(sympy.sign(constant))
    ends = None
    for bits in PRECISIONS:
        if (ends := bounds(constant, bits)) and (ends[0] > 0 or ends[1] < 0):
            return 1 if ends[0] > 0 else -1
    return 0 if ends and proves_zero and proves_zero(constant) else None


def known_sign(constant: Scalar) -> int:
    """As `constant_sign`, with an `UndecidedError` in place of None."""
    if (sign := constant_sign(constant)) is None:
        raise UndecidedError(f"the sign of {abridged(str(constant), 60)} could not be proved")
    return sign


def known_floor(constant: Scalar) -> fmpq:
    """The greatest integer that is at most the constant, or an `UndecidedError`."""
    for bits in PRECISIONS:
        if (ends := bounds(constant, bits)) and ends[1] - ends[0] < 1:
            whole = fmpq(ends[1].floor())
            return whole if known_sign(constant - whole) >= 0 else whole - 1
    raise UndecidedError(f"the whole part of {abridged(str(constant))} could not be found")


@lru_cache(maxsize=4096)
def has_misjudged_constant(value: Scalar) -> bool:
    """Whether the value holds a constant whose sign SymPy may have wrong.

    SymPy finds signs in floating point, where log(1 + 10^-130) is zero.
    """
    if value.is_Atom or isinstance(value, sympy.CRootOf):
        return False
    if any(map(has_misjudged_constant, value.args)):
        return True
    if not getattr(value, "is_number", False) or not bounds(value, PRECISIONS[1]):
        return False
    beliefs = {1: value.is_positive, -1: value.is_negative, 0: value.is_zero}
    side = constant_sign(value, proves_zero=None)
    if side is None:  # it is zero, or nearer to zero than bounds can tell
        return value.is_Function and any(each is not None for each in beliefs.values())
    return any(each not in (None, sign == side) for sign, each in beliefs.items())


@lru_cache(maxsize=1024)
def is_unreal(value: Scalar) -> bool:
    """Whether it contains i, or a function of a constant proved to be outside its real domain.

    >>> is_unreal(sympy.asin(1 + sympy.exp(-300))), is_unreal(sympy.asin(1 - sympy.exp(-300)))
    (True, False)
    """
    if isinstance(value, sympy.CRootOf):
        return not value.is_real
    if value is sympy.I or any(map(is_unreal, value.args)):
        return True
    limits = _not_negative_where_real(value)
    return any(x.is_number and constant_sign(x, proves_zero=None) == -1 for x in limits)


def _not_negative_where_real(value: Scalar) -> tuple[Scalar, ...]:
    """The expressions that must be at least 0 for the outermost function to have a real value."""
    if value.is_Pow and value.exp.is_number and not value.exp.is_Integer:
        return (value.base,)
    if value.func is sympy.log:
        return (value.args[0],)
    if value.func in (sympy.asin, sympy.acos, sympy.atanh):
        return 1 - value.args[0], 1 + value.args[0]
    return (value.args[0] - 1,) if value.func is sympy.acosh else ()
