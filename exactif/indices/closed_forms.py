"""What a derivation gives: a value, the conditions it needs, and how it was found."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

from exactif.errors import InputError
from exactif.exact.scalars import Scalar
from exactif.results.origin import Origin


class ClosedForm(NamedTuple):
    """A SymPy value, which is right wherever the assumptions and the `conditions` all hold."""

    value: Any
    conditions: tuple[Any, ...] = ()
    origin: Origin = Origin.RULE
    is_sampled: bool = False
    """Whether some part of it is `GENERAL`. The origin does not say, if another is `NUMERICAL`."""

    @classmethod
    def built_from(cls, value: Any, parts: Iterable[ClosedForm]) -> ClosedForm:
        """The value, with every condition of its parts and their weakest origin."""
        used = list(parts)
        conditions = dict.fromkeys(each for part in used for each in part.conditions)
        origin = Origin.weakest(part.origin for part in used)
        return cls(value, tuple(conditions), origin, any(part.is_sampled for part in used))


class LinearForm(NamedTuple):
    """An index as `constant + Σ weight × point`, over μ's points and then ν's, at fixed heights."""

    weights: tuple[Scalar, ...]
    constant: Scalar
    origin: Origin = Origin.RULE


class NoValueError(InputError):
    """The integral or the index does not exist for this input."""


class DivergenceError(NoValueError):
    """An integral is infinite."""
