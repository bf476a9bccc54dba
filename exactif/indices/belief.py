"""The degrees of belief and disbelief that one number is at least another."""

from __future__ import annotations

from flint import fmpq

from exactif.errors import InputError
from exactif.exact.assumptions import Assumptions
from exactif.exact.rationals import ONE, ZERO
from exactif.exact.scalars import Scalar, public, scalar
from exactif.lazy import sympy
from exactif.numbers.if_number import IFNumber, if_number
from exactif.results.belief import Belief
from exactif.workers.calls import public_call

NOT_NORMAL = "heights other than w = 1 and u = 0"


@public_call
def belief(first: object, second: object = 0) -> Belief:
    """The degrees of "`first` is at least `second`" (Aggarwal, Mehra, Chandra and Khan 2017).

    Where the core of the difference is not negative, belief is 1 − μ(0) and disbelief is 1 − ν(0)
    on the side that faces zero. Otherwise they are 0 and 1. Points may be symbolic.

    >>> print(belief("<[175,180,185],[170,180,190]>", 178))
    Degree of belief: 2/5
    Degree of disbelief: 4/5
    Belief score: -2/5
    >>> belief("(a - 2, a, a + 2)", 1).belief
    Piecewise((1, a >= 3), (0, a <= 1), (a/2 - 1/2, True))
    """
    numbers = if_number(first), if_number(second)
    if not all(number.is_normal for number in numbers):
        raise InputError(f"the degree of belief is not defined for {NOT_NORMAL}")
    given = Assumptions(numbers[0].assumptions) | Assumptions(numbers[1].assumptions)
    difference = numbers[0] - numbers[1]
    h1, h2 = belief_levels(difference, given)
    disbelief, score = _folded(1 - h2), _folded(h1 + h2 - 1)
    return Belief(belief=h1, disbelief=disbelief, score=score, difference=difference)


def belief_levels(margin: IFNumber, given: Assumptions) -> tuple[Scalar, Scalar]:
    """The paper's h1 and h2 for the statement that the number is almost positive."""
    points = margin.exact
    return _level(points.a1, points.a2, given), _level(points.b1, points.b2, given)


def _level(foot: Scalar, shoulder: Scalar, given: Assumptions) -> Scalar:
    """The share of a side, from its shoulder down, that lies at or right of zero."""
    if type(foot) is fmpq and type(shoulder) is fmpq:
        return ONE if foot >= 0 else ZERO if shoulder <= 0 else shoulder / (shoulder - foot)
    foot, shoulder = public(foot).expand(), public(shoulder).expand()
    cases: list[tuple[Scalar, object]] = []
    for value, excess in (1, foot), (0, -shoulder):
        if given.implies(excess >= 0):
            return _piecewise([*cases, (value, True)])
        if not given.implies(excess < 0):
            cases.append((value, _balanced(excess)))
    if foot == shoulder:
        return _piecewise([*cases[:1], (0, True)])
    return _piecewise([*cases, ((shoulder / (shoulder - foot)).cancel(), True)])


def _balanced(excess: Scalar) -> Scalar:
    """The relation `excess >= 0`, with the constant on the right."""
    constant, rest = excess.as_coeff_Add()
    return -rest <= constant if rest.could_extract_minus_sign() else rest >= -constant


def _piecewise(cases: list[tuple[Scalar, object]]) -> Scalar:
    return scalar(sympy.Piecewise(*cases))


def _folded(value: Scalar) -> Scalar:
    """The value as one `Piecewise`, where that is no longer than the sum."""
    if type(value) is fmpq or len(value.atoms(sympy.Piecewise)) != 1:
        return scalar(value)
    return scalar(sympy.piecewise_fold(value))
