"""What the answers over a range of parameters share."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from exactif.errors import InputError
from exactif.exact.rationals import abridged
from exactif.exact.scalars import Scalar, is_expression
from exactif.exact.values import Values, stored
from exactif.lazy import sympy
from exactif.results.solution import Answer, Evaluation, Solution


class RangedAnswer(Answer):
    """An answer for all values of the names in `varying`. Other symbols are held at `given`."""

    given: Values

    def evaluation(self, point: Mapping[str, Scalar]) -> Evaluation | None:
        return super().evaluation(point) if self._varied(point) else None

    def _whole(self, point: Mapping[str, Scalar]) -> dict[str, Scalar]:
        """The point's values for the names in `varying`; an error if one is missing."""
        varied = self._varied(point)
        if missing := [name for name in self.varying if name not in varied]:
            raise InputError(f"give a value for {', '.join(missing)}")
        return varied

    def _varied(self, point: Mapping[str, Scalar]) -> dict[str, Scalar]:
        """The point's values for names in `varying`. Other names must match `given`."""
        given, varying = self.given, self.varying
        for name, value in point.items():
            if name in given and value != given.exact[name]:
                raise InputError(f"this answer holds {name} at {given[name]}; solve for each value")
            if name not in varying and name not in given:
                names = ", ".join(varying)
                raise InputError(f"the answer depends on {names}, not on {abridged(name)}")
        return {name: point[name] for name in varying if name in point}


def plain_solution(part: Solution) -> Solution:
    """An evaluated piece or region as a plain `Solution`, without its interval or conditions."""
    return Solution(
        status=part.status,
        objective=part.exact_objective,
        variables=part.variables,
        degrees=part.degrees,
        reason=part.reason,
        bound=stored(part, "bound"),
    )


def as_piecewise(cases: Iterable[tuple[Solution, Any]], name: object) -> Scalar:
    """The objective, or the value `name`, as a `Piecewise` of (solution, condition) pairs."""
    wanted, branches = None if name is None else str(getattr(name, "name", name)), []
    for solution, condition in cases:
        named = {None: solution.objective, **solution.degrees, **solution.variables}
        if solution.variables and wanted not in named:
            raise InputError(f"the answer has no variable {abridged(str(wanted))}")
        if (formula := named.get(wanted)) is not None:
            if not is_expression(formula):
                raise InputError("a fuzzy value cannot stand in a SymPy Piecewise")
            branches.append((formula, condition))
    return sympy.Piecewise(*branches) if branches else sympy.nan
