"""Descriptions of all the optima of a solved model. A claim is right if it is any optimum.

A reduction's `optima` is one of these kinds. `verify/claimed/solutions.py` has a judge for each.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

from flint import fmpq

from exactif.model.model import Model
from exactif.model.parts import Objective
from exactif.numbers.fuzzy_number import PointNumber


class LastStage(NamedTuple):
    """The optima are those of the last stage, read through the reduction's quantities."""

    is_stricter: bool = False
    """Whether the last stage may reject a non-optimal point that the method itself allows."""
    priorities: Sequence[tuple[str, Model]] = ()
    """For objectives optimised in turn: each one's name in words, and its model.

    Each model is confined to the optima of the one before. The verdict on a claimed point that is
    not optimal names the first objective in which it falls short.
    """


class Locations(NamedTuple):
    """For `if-simplex`: the last stage gives the optima's locations, its runs their spreads."""

    remark: Callable[[Any, Mapping[str, Any]], str]
    """Gives, for the answer and a wrongly claimed IF point, a sentence on its feasibility."""


class Restriction(NamedTuple):
    """The method optimises no linear function, so optima are found by solving with added rows."""

    model: Model
    """The crisp model, with its goals as the method set them, and with positive denominators."""
    solve: Callable[[Model], Any]
    """Solves `model` again, after constraints have been added to it."""
    objectives: Mapping[str, Objective]
    """The objectives, by the names that the answer shows."""
    measure: str
    """The name of the value that is optimised."""
    maximize: bool = True


class Frontier:
    """The optima are the points whose degrees give the best score; they form no polytope.

    The reduction's `measure` names the score. The method's subclass says what points can reach.
    """

    def degrees_at(self, point: Mapping[str, fmpq]) -> Mapping[str, fmpq] | None:
        """The degrees at a point that gives every variable a value; None outside `loosest`."""
        raise NotImplementedError

    def margins(self, point: Mapping[str, Any]) -> Iterable[tuple[str, PointNumber]]:
        """For the goal and then each row: its name, and the number that must be almost positive."""
        raise NotImplementedError

    def loosest(self) -> Model:
        """The crisp model whose feasible points are all those at which the degrees are defined."""
        raise NotImplementedError

    def excludes(self, within: Model, least: fmpq, ranges: Mapping[str, tuple[fmpq, fmpq]]) -> bool:
        """Whether it is proved that no point with a score of `least` has degrees in `ranges`."""
        raise NotImplementedError


class NonDominated:
    """The optima are the model's feasible points that no other point dominates."""


class FuzzyVariables(NamedTuple):
    """The variables are fuzzy numbers, and optima are found by `fully-fuzzy`'s case analysis."""

    search: Callable[[Any], Any]
    """Gives the `FuzzyOptima` of a `FullyFuzzySolution`."""


class Plans(NamedTuple):
    """The optima are transport plans: those of the last stage, if the answer is proved."""

    search: Any = None
    """For an unproved answer, the `PlanSearch` that looks for a plan better than a claimed one."""


Optima: TypeAlias = (
    LastStage | Locations | Restriction | Frontier | NonDominated | FuzzyVariables | Plans
)
