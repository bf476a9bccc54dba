"""The degree of belief that one IF number is at least another."""

from __future__ import annotations

from dataclasses import dataclass, field

from exactif.exact.scalars import Scalar
from exactif.exact.values import scalar_field
from exactif.numbers.if_number import IFNumber
from exactif.results.solution import Result


@dataclass(frozen=True, kw_only=True)
class Belief(Result):
    """The degrees of a statement, after Aggarwal, Mehra, Chandra and Khan (2017)."""

    belief: Scalar = scalar_field()
    """The paper's h1."""
    disbelief: Scalar = scalar_field()
    """The paper's 1 − h2."""
    score: Scalar = scalar_field()
    """Belief less disbelief."""
    difference: IFNumber | None = field(default=None, compare=False)
    """The first number less the second, which the statement calls almost positive."""
