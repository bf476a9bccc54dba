"""How a method reduced a model to crisp ones, and the way back to the user's names.

Claims, certificates, written models and plots read this record, so they need no method's name.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import field
from enum import Enum, auto
from typing import Any, Generic, NamedTuple, Protocol, TypeVar

from flint import fmpq

from exactif.exact.rationals import ONE, ZERO
from exactif.exact.values import NO_VALUES, Later
from exactif.lazy import dataclass
from exactif.model.model import Model
from exactif.model.parts import Objective, has_fuzzy_data
from exactif.numbers.fuzzy_number import PointNumber
from exactif.numbers.levels import Levels
from exactif.numbers.polygonal import levels_of, points_at, shaped

Outcome = TypeVar("Outcome")


class Linear(NamedTuple):
    """A linear function of a crisp model's columns."""

    terms: Mapping[str, fmpq]
    constant: fmpq = ZERO

    def at(self, point: Mapping[str, fmpq]) -> fmpq:
        return sum((a * point[name] for name, a in self.terms.items()), self.constant)


@dataclass(frozen=True)
class Quantity:
    """One of the user's values, such as x1, Z or alpha, in the columns of the last stage."""

    plain: Linear
    """What a plain number under this name means: the value, or an IF value's location or rank."""
    points: tuple[Linear, ...] = ()
    """The points of an IF value: eight, and four more for each of its `levels`."""
    heights: tuple[fmpq, ...] = (ONE, ZERO)
    term_heights: Mapping[str, tuple[fmpq, fmpq]] = NO_VALUES
    """Where only the terms in use count: each variable's heights, and under "" the constant's."""
    levels: Levels = ()

    @classmethod
    def column(cls, name: str) -> Quantity:
        return cls(Linear({name: ONE}))

    @classmethod
    def fuzzy(
        cls, points: Sequence[Linear], heights: tuple[fmpq, ...] = (ONE, ZERO), levels: Levels = ()
    ) -> Quantity:
        """An IF value with these points. A plain number means the middle of its core."""
        left, right = points[len(levels) + 1 : len(levels) + 3]
        names = {**left.terms, **right.terms}
        terms = {x: (left.terms.get(x, ZERO) + right.terms.get(x, ZERO)) / 2 for x in names}
        middle = Linear(terms, (left.constant + right.constant) / 2)
        return cls(middle, tuple(points), heights, levels=levels)

    @classmethod
    def objective(cls, objective: Objective, value: object = None) -> Quantity:
        """An objective whose fuzzy coefficients stand on columns that are not negative.

        If `value` is an IF number, the quantity has its heights.
        """
        terms, constant = dict(objective.terms.exact), objective.exact_constant
        if not has_fuzzy_data(objective):
            return cls(Linear(terms, constant))
        levels = levels_of([*terms.values(), constant])
        numbers = {name: points_at(x, levels) for name, x in terms.items()}
        points = [
            Linear({name: x[k] for name, x in numbers.items()}, point)
            for k, point in enumerate(points_at(constant, levels))
        ]
        return cls.fuzzy(points, getattr(value, "exact_heights", (ONE, ZERO)), levels)

    @classmethod
    def fixed(cls, value: Any) -> Quantity:
        """A rational or an IF number that is the same at every optimum."""
        return cls.objective(Objective(True, NO_VALUES, value), value)

    def at(self, point: Mapping[str, fmpq]) -> fmpq | PointNumber:
        if not self.points:
            return self.plain.at(point)
        values = (function.at(point) for function in self.points)
        return shaped(values, self.levels, self.heights)


@dataclass(frozen=True)
class Stage(Generic[Outcome]):
    """One crisp model that a method solved."""

    model: Model
    certificate: Any = field(repr=False)
    """The proof of its status, linear or piecewise; None if the work stopped before one."""
    outcome: Outcome = field(repr=False)
    """The solver's whole result; None for a model that is only written down."""


class DeferredStage(Sequence[Stage[None]]):
    """A reduction's only stage, built when it is first needed: its model may be large."""

    def __init__(self, build: Callable[..., Stage[None]], *arguments: Any) -> None:
        self._stage = Later(build, *arguments)

    def __len__(self) -> int:
        return 1

    def __getitem__(self, position: Any) -> Any:
        return (self._stage.value,)[position]


class Fidelity(Enum):
    """How much of the method's own problem the last stage holds."""

    WHOLE = auto()
    """The same feasible points and the same objective."""
    OPTIMA = auto()
    """The same optimal points. Away from them it may ask more than the method does."""
    LOCATIONS = auto()
    """The locations of the IF values, but not their spreads."""
    ONE_POINT = auto()
    """The point found. Other optima are found by running the method again; see `Frontier`."""
    CASE = auto()
    """The case, of those that the method told apart, in which the answer was found."""
    PART = auto()
    """One of several stages of equal standing, from which the answer is put together."""


class Frontier(Protocol):
    """What a method whose optima form no polytope knows about the degrees that points reach."""

    def degrees_at(self, point: Mapping[str, fmpq]) -> Mapping[str, fmpq] | None:
        """The degrees at a value for every variable; None outside `loosest`."""

    def loosest(self) -> Model:
        """The crisp model of all the points that have any degrees."""

    def excludes(self, within: Model, least: fmpq, ranges: Mapping[str, tuple[fmpq, fmpq]]) -> bool:
        """Whether it is proved that no point with a measure of `least` has degrees in `ranges`."""


class Restriction(NamedTuple):
    """How a problem whose measure is not linear is solved again, with more hard constraints."""

    model: Model
    """Crisp, with its goals as the method set them, and with positive denominators."""
    solve: Callable[[Model], Any]
    """Gives the `Solution` for `model` with more constraints."""
    objectives: Mapping[str, Objective]
    """By the names that the answer shows."""
    measure: str
    """The name of the value that is optimised."""
    maximize: bool = True


@dataclass(frozen=True)
class Reduction:
    """The crisp models behind an answer, and the user's quantities in terms of the last one."""

    stages: Sequence[Stage[Any]]
    """The last one decides the answer. It may be built from the others' optima."""
    quantities: Mapping[str, Quantity] = NO_VALUES
    """By the names that the answer shows: the variables, the objective and the degrees."""
    measure: str = "the objective"
    """What the last stage optimises, in words for a sentence."""
    fidelity: Fidelity = Fidelity.WHOLE
    proves_status: bool = True
    """False where the status rests on more than the stages' certificates."""
    frontier: Frontier | None = None
    """Needed with `Fidelity.ONE_POINT`, where `measure` names the degree that is maximised."""
    other_runs: Callable[[Any], Iterable[Any]] | None = None
    """Gives, for the answer, the solutions of the runs that break the method's ties otherwise.

    It raises `UndecidedError` if there are too many to list. With `Fidelity.WHOLE`, the first
    stage must hold the points of all of them.
    """
    conclusion: str = ""
    """What the stages prove together, where that is more than the last one's status."""
    follow_ups: Sequence[Stage[Any]] = ()
    """The stages after the deciding one, which choose among its optima or test the one chosen."""
    finding: str = ""
    """What the follow-ups prove."""
    restriction: Restriction | None = None
    """If given, claims are judged by it, and not by `quantities`."""
    priorities: Sequence[tuple[str, Model]] = ()
    """Where each model holds only the optima of the one before: its measure in words, and itself.

    A claimed point that is not optimal is told the first measure in which it falls short.
    """
    point_remark: Callable[[Any, Mapping[str, Any]], str] | None = None
    """With `Fidelity.LOCATIONS`: a sentence, for the answer, on a wrongly claimed IF point."""
    fuzzy_optima: Callable[[Any], Any] | None = None
    """Where the variables are fuzzy numbers: gives the answer's `FuzzyOptima`."""

    @property
    def crisp_model(self) -> Model | None:
        """The one crisp model that stands for the answer, if there is one."""
        return None if self.fidelity is Fidelity.PART else self.stages[-1].model

    @property
    def is_certified(self) -> bool:
        """Whether the stages' certificates prove the answer's status."""
        return self.proves_status and all(stage.certificate for stage in self.stages)
