"""One printed value against the true one."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from itertools import starmap

from flint import fmpq

from exactif.errors import UndecidedError
from exactif.exact.constants import known_sign
from exactif.exact.decimals import is_constant, significant
from exactif.exact.rationals import finite_decimal
from exactif.exact.scalars import Scalar, is_scalar, public, scalar, symbol_names
from exactif.numbers.fuzzy_number import PointNumber
from exactif.numbers.if_number import if_number, point_number
from exactif.numbers.levels import holds_all
from exactif.numbers.location_form import LocationForm
from exactif.numbers.polygonal import points_at, shaped
from exactif.read.expressions.printed import Printed
from exactif.read.expressions.rounding import RoundedFormula, Window
from exactif.results.solution import ClaimVerdict, Value
from exactif.verify.verdicts import spelled

_ORDER = list(ClaimVerdict)
_LONGEST_EXACT = 24


def worst(verdicts: Iterable[ClaimVerdict]) -> ClaimVerdict:
    return max(verdicts, key=_ORDER.index, default=ClaimVerdict.EXACT)


def agreement(claimed: Printed, true: Value) -> ClaimVerdict:
    """Whether the printed value is the true one, or is it to the printed digits."""
    if any(isinstance(x, PointNumber) and x.sides for x in (claimed.value, true)):
        return _curved_agreement(claimed, true)
    pairs = _paired(claimed.value, true)
    if pairs is None:
        return ClaimVerdict.WRONG
    is_widened = is_scalar(claimed.value) and not is_scalar(true)
    windows = claimed.windows(if_number(claimed.value) if is_widened else claimed.value)
    verdict = worst(
        _scalar_agreement(x, y, window, claimed.formulas.get(x))
        for (x, y), window in zip(pairs, windows, strict=True)
    )
    gaps = ((window, pairs[k + 1][1] - pairs[k][1]) for k, window in claimed.gaps())
    if verdict is ClaimVerdict.ROUNDED and not all(starmap(is_inside, gaps)):
        return ClaimVerdict.WRONG
    return verdict


def _curved_agreement(claimed: Printed, true: Value) -> ClaimVerdict:
    """The points are judged as those of straight numbers, and the sides must be the same."""
    from exactif.exact.formulas import FALSE, TRUE
    from exactif.numbers.curved import curved
    from exactif.read.values.fuzzy import equality

    is_curved = isinstance(claimed.value, PointNumber) and claimed.value.sides
    is_truly_curved = isinstance(true, PointNumber) and true.sides
    verdict = agreement(
        replace(claimed, value=claimed.value.straightened) if is_curved else claimed,
        true.straightened if is_truly_curved else true,
    )
    if verdict is ClaimVerdict.WRONG:
        return verdict
    straight = if_number(point_number(true).straightened.simplified())
    same = equality(curved(straight, claimed.value.sides) if is_curved else straight, true)
    if same not in (TRUE, FALSE):
        raise UndecidedError(f"whether {claimed.text} has the sides of {true} rests on its symbols")
    return verdict if same == TRUE else ClaimVerdict.WRONG


def sign(value: Scalar) -> int:
    return known_sign(scalar(value))


def is_inside(window: Window, value: Scalar) -> bool:
    gaps = (sign(value - window.low), sign(window.high - value))
    return all(
        gap > 0 or (gap == 0 and shut) for gap, shut in zip(gaps, window.closed, strict=True)
    )


def sized(value: Value) -> str:
    """The value for a sentence, with its decimal where that helps."""
    if type(value) is fmpq and len(decimal := finite_decimal(value) or "." * 13) <= 12:
        return decimal
    if not is_constant(value):
        return spelled(value)
    exact, about = spelled(value), f"about {significant(value, 7)}"
    return about if len(exact) > _LONGEST_EXACT else f"{exact} ({about})"


def _scalar_agreement(
    x: Scalar, true: Scalar, window: Window, formula: RoundedFormula | None
) -> ClaimVerdict:
    if symbol_names(x) or symbol_names(true):
        from exactif.verify.prover.normal_form import factored

        if factored(public(x - true)) == 0 or _is_identity(x, true):
            return ClaimVerdict.EXACT
        return ClaimVerdict.ROUNDED if formula and formula.may_be(true) else ClaimVerdict.WRONG
    if sign(x - true) == 0:
        return ClaimVerdict.EXACT
    return ClaimVerdict.ROUNDED if is_inside(window, true) else ClaimVerdict.WRONG


def _is_identity(x: Scalar, y: Scalar) -> bool:
    from exactif.read.statements.statement import Statement

    statement = Statement.of((public(x), "=", public(y)))
    from exactif.verify.proving import prove

    proof = prove(statement, 30)
    if proof.exit_code == 3:
        raise UndecidedError(f"whether {spelled(x)} equals {spelled(y)} is undecided")
    return bool(proof)


def _paired(claimed: Value, true: Value) -> list[tuple[Scalar, Scalar]] | None:
    """The scalars of both values, in the form in which the first is printed."""
    if is_scalar(claimed) and is_scalar(true):
        return [(claimed, scalar(true))]
    if isinstance(claimed, LocationForm):
        true = LocationForm.of(true)
        shapes = [[len(side.lines) for side in form.fuzziness] for form in (claimed, true)]
        if shapes[0] != shapes[1]:
            return None
    elif isinstance(true, LocationForm) and not true.has_straight_sides:
        return None
    else:
        claimed, true = point_number(claimed), point_number(true)
        plain, levels = true.simplified(), claimed.exact_levels
        if holds_all(levels, plain.exact_levels):
            true = shaped(points_at(plain, levels), levels, true.exact_heights)
        elif len(levels) != len(true.exact_levels):  # as many may be the same ones, rounded
            return None
    return list(zip(claimed.scalars, true.scalars, strict=True))
