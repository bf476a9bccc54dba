"""How a method reduced a model to crisp ones, and the way back to the user's names.

Claims, certificates, written models and plots read this record, so they need no method's name.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import field
from typing import Any, Generic, NamedTuple, TypeVar

from flint import fmpq

from exactif.exact.rationals import ONE, ZERO
from exactif.exact.values import NO_VALUES, Later
from exactif.lazy import dataclass
from exactif.model.model import Model
from exactif.model.parts import Objective, has_fuzzy_data
from exactif.numbers.fuzzy_number import PointNumber
from exactif.numbers.levels import Levels
from exactif.numbers.polygonal import levels_of, points_at, shaped
from exactif.results.optima import LastStage, Optima

Outcome = TypeVar("Outcome")
Hint = Mapping[str, Sequence[fmpq | int]]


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
    """If only non-zero terms count for the heights: each term's (w, u), the constant's under ""."""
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
        """The quantity of an objective. Each fuzzy coefficient's column must be non-negative.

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
    """The proof of its status, of any kind; None if the work stopped before one."""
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


@dataclass(frozen=True)
class Reduction:
    """The crisp models behind an answer, and the user's quantities in terms of the last one."""

    stages: Sequence[Stage[Any]]
    """The crisp models solved. The last decides the answer, and may use the others' optima.

    A transport plan that is not proved optimal has none.
    """
    quantities: Mapping[str, Quantity] = NO_VALUES
    """The variables, the objective and the degrees, by the names that the answer shows."""
    measure: str = "the objective"
    """What the last stage optimises, in words for a sentence."""
    optima: Optima = LastStage()
    """Where the other optima are, which says how a claim is judged."""
    proves_status: bool = True
    """False where the status rests on more than the stages' certificates."""
    other_runs: Callable[[Any], Iterable[Any]] | None = None
    """Gives, for the answer, the solutions of the runs that break the method's ties otherwise.

    It raises `UndecidedError` if there are too many to list. With `LastStage`, the first
    stage must hold the points of all of them.
    """
    conclusion: str = ""
    """What the stages prove together, where that is more than the last one's status."""
    follow_ups: Sequence[Stage[Any]] = ()
    """The stages after the deciding one, which choose among its optima or test the one chosen."""
    finding: str = ""
    """What the follow-ups prove."""
    hints: Sequence[Hint] = ()
    """Numbers that a search found. `Engine.hint` gives them to `check`, which must test them."""
    has_crisp_model: bool = True
    """False where no one stage stands for the answer, as when it is put together from several."""

    @property
    def crisp_model(self) -> Model | None:
        """The one crisp model that stands for the answer, if there is one."""
        return self.stages[-1].model if self.has_crisp_model else None

    @property
    def certificate(self) -> Any:
        """The last stage's certificate, if the stages prove the status."""
        return self.stages[-1].certificate if self.is_certified else None

    @property
    def is_certified(self) -> bool:
        """Whether the stages' certificates prove the answer's status."""
        return self.proves_status and all(stage.certificate for stage in self.stages)
