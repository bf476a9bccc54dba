"""Where an answer's other optima are. A claim is right if it is any of them.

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
    """They are the optimal points of the last stage, read through the reduction's quantities."""

    is_stricter: bool = False
    """Whether, away from its optima, that stage may ask more of a point than the method does."""
    priorities: Sequence[tuple[str, Model]] = ()
    """Where each model holds only the optima of the one before: its measure in words, and itself.

    A claimed point that is not optimal is told the first measure in which it falls short.
    """


class Locations(NamedTuple):
    """The last stage has their locations. Their spreads are those that the method's runs give."""

    remark: Callable[[Any, Mapping[str, Any]], str]
    """Gives, for the answer and a wrongly claimed IF point, a sentence on its feasibility."""


class Restriction(NamedTuple):
    """The measure is not linear, so they are found by solving again with more hard constraints."""

    model: Model
    """Crisp, with its goals as the method set them, and with positive denominators."""
    solve: Callable[[Model], Any]
    """Gives the `Solution` for `model` with more constraints."""
    objectives: Mapping[str, Objective]
    """By the names that the answer shows."""
    measure: str
    """The name of the value that is optimised."""
    maximize: bool = True


class Frontier:
    """They are the points whose degrees give the best score, and these form no polytope.

    The reduction's `measure` names the score. The method's subclass says what points can reach.
    """

    def degrees_at(self, point: Mapping[str, fmpq]) -> Mapping[str, fmpq] | None:
        """The degrees at a value for every variable; None outside `loosest`."""
        raise NotImplementedError

    def margins(self, point: Mapping[str, Any]) -> Iterable[tuple[str, PointNumber]]:
        """The numbers that give those degrees by being almost positive, by name: the goal first."""
        raise NotImplementedError

    def loosest(self) -> Model:
        """The crisp model of all the points that have any degrees."""
        raise NotImplementedError

    def excludes(self, within: Model, least: fmpq, ranges: Mapping[str, tuple[fmpq, fmpq]]) -> bool:
        """Whether it is proved that no point with a score of `least` has degrees in `ranges`."""
        raise NotImplementedError


class NonDominated:
    """They are the model's feasible points that no other point dominates."""


class FuzzyVariables(NamedTuple):
    """The variables are fuzzy numbers, so they are found by the method's analysis of cases."""

    search: Callable[[Any], Any]
    """Gives the `FuzzyOptima` of a `FullyFuzzySolution`."""


class Plans(NamedTuple):
    """They are plans for a transport table: those of the last stage, if the answer is proved."""

    search: Any = None
    """Otherwise, the `PlanSearch` by which a claimed plan may be beaten."""


Optima: TypeAlias = (
    LastStage | Locations | Restriction | Frontier | NonDominated | FuzzyVariables | Plans
)
