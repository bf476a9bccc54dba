"""The numbers of MPS and CPLEX LP files, where the same few spellings come many times."""

from __future__ import annotations

from flint import fmpq

from exactif.errors import InputError
from exactif.exact.rationals import abridged, rational
from exactif.lp.program import Bound

_UNITS = [fmpq(1, 10**places) for places in range(20)]
_CONVENTIONAL_INFINITY = fmpq(10**30)


class Decimals(dict[str, fmpq]):
    """Exact values by their spelling, each worked out when it is first asked for."""

    def __missing__(self, text: str) -> fmpq:
        whole, _, fraction = text.partition(".")
        digits = whole.removeprefix("-") + fraction
        if len(digits) < len(_UNITS) and digits.isdigit() and digits.isascii():
            value = _UNITS[len(fraction)] * int(whole + fraction)
        else:
            value = _unusual(text)
        self[text] = value
        return value

    def bound(self, text: str, *, upper: bool) -> Bound:
        """A bound's value; None for an infinity on the open side, also if written 1e30."""
        if not text.strip("-.0123456789"):  # plain, as nearly all are
            return self[text]
        is_open_side = text.startswith("-") != upper
        if text.lstrip("+-").lower() in ("inf", "infinity"):
            if not is_open_side:
                raise InputError(f"{'an upper' if upper else 'a lower'} bound cannot be {text}")
            return None
        value = self[text]
        is_custom = is_open_side and "e" in text.lower() and abs(value) == _CONVENTIONAL_INFINITY
        return None if is_custom else value


def _unusual(text: str) -> fmpq:
    if text.strip("0123456789+-./eEdD"):
        raise InputError(f"{abridged(text)!r} is not a number")
    return rational(text.replace("D", "E").replace("d", "e"))  # Fortran's 1.5D+02
