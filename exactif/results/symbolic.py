"""A solution in several symbols, with the conditions under which it holds."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

from exactif.errors import InputError
from exactif.exact.algebraic import from_sympy
from exactif.exact.rationals import ZERO, abridged
from exactif.exact.scalars import Scalar, named_point, public, substitute, symbol_names
from exactif.exact.values import NO_VALUES, Values, changed
from exactif.lazy import sympy
from exactif.results.solution import Solution
from exactif.status import Status


@dataclass(frozen=True, kw_only=True)
class SymbolicSolution(Solution):
    """A solution as formulas in the symbols, proved wherever all its `conditions` hold.

    >>> from exactif import Model, solve
    >>> answer = solve(Model.parse("symbols a, b\\n max x\\n s.t. a x <= b"), at="a=2,b=3")
    >>> answer.objective, answer.conditions
    (b/a, (a > 0, b >= 0))
    >>> print(answer.at(a=4, b=1).objective, answer.at(a=-1, b=1).status)
    1/4 undecided
    """

    ALWAYS_IN_JSON: ClassVar[tuple[str, ...]] = (*Solution.ALWAYS_IN_JSON, "conditions")

    conditions: tuple[Any, ...] = ()
    """SymPy relations between polynomials."""
    reference: Values = NO_VALUES
    """The point at which the model was solved."""

    @property
    def covers_range(self) -> bool:
        return bool(self.reference)

    def at(self, point: Mapping[Any, object] | None = None, /, **values: object) -> Solution:
        """The answer with values for some of its symbols; `undecided` where a condition fails."""
        given = named_point(point, values)
        known = {*self.reference}.union(*map(symbol_names, (*self.conditions, *self._formulas())))
        if unknown := given.keys() - known:
            raise InputError(f"the answer does not depend on {abridged(min(unknown))}")
        remaining = []
        for condition in self.conditions:
            if (there := _substituted(condition, given)) is sympy.false:
                reason = f"the condition {condition} fails here; solve with this reference point"
                return Solution(status=Status.UNDECIDED, reason=reason)
            remaining += [] if there is sympy.true else [there]
        return changed(super().at(given), conditions=tuple(remaining), reference=NO_VALUES)

    def _formulas(self) -> list[Scalar]:
        return [self.exact_objective, *self.variables.exact.values(), *self.duals.exact.values()]


def _substituted(condition: Any, point: Mapping[str, Scalar]) -> Any:
    left, right = (public(substitute(side, point)) for side in condition.args)
    difference = sympy.expand(left - right)
    if difference.free_symbols:
        return condition.func(left, right)
    number = from_sympy(difference)
    return condition.func((number > ZERO) - (number < ZERO), 0)
