"""What solving a model gives."""

from __future__ import annotations

from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import field
from typing import Any, ClassVar, NamedTuple, TypeAlias, TypeVar

from flint import fmpq

from exactif import seam
from exactif.exact.scalars import Scalar, is_expression, is_scalar, named_point, substitute
from exactif.exact.values import NO_VALUES, Values, changed, scalar_field, stored
from exactif.lazy import dataclass
from exactif.model.model import Model
from exactif.results.blocks import Block, Cell, Table
from exactif.results.reduction import Reduction
from exactif.status import Status, Word

Value: TypeAlias = Any
"""`Scalar | IFNumber | LocationForm`."""
_Answer = TypeVar("_Answer", bound="Answer")

MOST_SUMMARIES = 4
"""An answer with more parts than this shows only some of them beside other answers."""


@dataclass(frozen=True, kw_only=True)
class Result(seam.Displayable):
    """The base of every answer. Its JSON document holds its fields under their names.

    A field that is left out of comparisons is left out of the document too. So is one at its
    default, unless `ALWAYS_IN_JSON` names it.
    """

    ALWAYS_IN_JSON: ClassVar[tuple[str, ...]] = ()

    notes: tuple[str, ...] = ()
    steps: tuple[Block, ...] = field(default=(), repr=False)

    @property
    def tables(self) -> tuple[Table, ...]:
        """The tables among the steps, such as the tableaux: `header`, `rows` and `marked`."""
        return tuple(block for block in self.steps if isinstance(block, Table))

    @property
    def exit_code(self) -> int:
        """The command's exit code: 0 answered, 1 refuted or wrong, 3 undecided or stopped."""
        return 0


class ClaimVerdict(Word):
    EXACT = "exact"
    ROUNDED = "rounded"
    UNDECIDED = "undecided"
    """The claim beats the answer found, and neither is proved optimal."""
    WRONG = "wrong"


@dataclass(frozen=True)
class ClaimCheck:
    """The verdict on a printed answer."""

    verdict: ClaimVerdict
    reason: str

    @property
    def exit_code(self) -> int:
        return {ClaimVerdict.WRONG: 1, ClaimVerdict.UNDECIDED: 3}.get(self.verdict, 0)


@dataclass(frozen=True, kw_only=True)
class Evaluation:
    """An answer at one point of its symbols."""

    ALWAYS_IN_JSON: ClassVar[tuple[str, ...]] = ("objective", "variables")

    point: Values
    status: Status
    objective: Value | None = scalar_field(None)
    variables: Values = NO_VALUES
    degrees: Values = NO_VALUES


class Summary(NamedTuple):
    """An answer, or one piece or region of it, as a row in `compare`'s table."""

    where: Cell
    """The part of the parameter's range that the row is about; None for the whole answer."""
    status: Status
    objective: Cell
    degrees: Values = NO_VALUES
    variables: Values = NO_VALUES


@dataclass(frozen=True, kw_only=True)
class Answer(Result):
    """The base of what `solve` and `transport` return: one solution, or solutions over a range."""

    method: str = ""
    evaluations: tuple[Evaluation, ...] = field(default=(), metadata={"json": "at"})
    """The answer at each point asked for with `at`."""
    claim: ClaimCheck | None = None
    stopped: bool = False
    """Whether a time limit or an interruption cut the work short."""
    model: Model | None = field(default=None, compare=False, repr=False)
    request: Any = field(default=None, compare=False, repr=False)
    """The `Request` that the method ran with: its options, sweep and reference point."""
    reduction: Reduction | None = field(default=None, compare=False, repr=False)
    """Every crisp model solved, with its proof. An answer loaded from JSON has none."""
    crisp_model: Model | None = field(default=None, compare=False, repr=False)
    """The last stage's model, where the method derived one."""
    certificate: Any = field(default=None, compare=False, repr=False)
    """The last stage's certificate, where the stages prove the status."""

    def with_reduction(self: _Answer, reduction: Reduction) -> _Answer:
        """The answer with its `reduction`, and with `crisp_model` and `certificate` to match."""
        crisp, proof = reduction.crisp_model, reduction.certificate
        return changed(self, reduction=reduction, crisp_model=crisp, certificate=proof)

    def at(self, point: Mapping[Any, object] | None = None, /, **values: object) -> Solution:
        """The answer with symbols set by `point` or the keywords `values`, as in `at(r="1/4")`."""
        raise NotImplementedError

    @property
    def varying(self) -> tuple[str, ...]:
        """The names of the parameters over whose ranges the answer is given."""
        return ()

    def named_values(self) -> dict[str, Value]:
        """Every single value that the answer shows, under the name by which it can be claimed."""
        return {}

    @property
    def fuzzy_value(self) -> Value | None:
        """The objective as one IF number, in either form; None if it is crisp or there is none."""
        return None

    def curves(self) -> Mapping[str, Sequence[Any]]:
        """The piecewise answers to plot, by title: the optimum, or the lowest and the highest."""
        return {}

    def summaries(self) -> Iterator[Summary]:
        """The answer in a few rows, for `compare`."""
        raise NotImplementedError

    def remarks(self) -> Iterator[Cell]:
        """Sentences to print under the rows of `summaries`, such as a reason or a bound."""
        return iter(())

    def evaluation(self, point: Mapping[str, Scalar]) -> Evaluation | None:
        """One row of the table that `at` asks for; None if `point` only fixed symbols."""
        there = self.at(point)
        return Evaluation(
            point=Values(point),
            status=there.status,
            objective=there.exact_objective,
            variables=there.variables,
            degrees=there.degrees,
        )

    @property
    def exit_code(self) -> int:
        return (self.claim.exit_code if self.claim else 0) or (3 if self.stopped else 0)


@dataclass(frozen=True, kw_only=True)
class Solution(Answer):
    """What `solve` returns: the `status`, and with a point the `objective` and the `variables`.

    - `degrees`: the method's levels of satisfaction, such as alpha.
    - `reason`: why the status is what it is. `bound`: a proved bound, if no optimum was reached.
    - `duals`, `reduced_costs`: of a crisp continuous model, by row and by variable.
    - `cost_ranges`, `rhs_ranges`: with the option `ranging`, where the basis stays optimal.
    - `other_optima`: whether another point is optimal too; None if that was not looked into.
    - `claim`, `evaluations`, `steps`: what `claimed`, `at` and `steps` asked for.
    - `notes`: remarks for the reader. `stopped`: whether a time limit or Ctrl-C ended the work.
    - `model`, `method`, `request`: what was solved, by which method, and with which options.
    - `reduction`: every crisp model solved. `crisp_model`, `certificate`: the last, and its proof.
    """

    ALWAYS_IN_JSON: ClassVar[tuple[str, ...]] = ("objective", "variables")

    status: Status
    objective: Value | None = scalar_field(None)
    variables: Values = NO_VALUES
    degrees: Values = NO_VALUES
    """The method's levels of satisfaction, such as alpha."""
    reason: str = ""
    """Why the status is what it is, where that needs saying."""
    bound: Scalar | None = scalar_field(None)
    """A proved bound on what the method optimises, when the optimum was not reached."""
    duals: Values = NO_VALUES
    reduced_costs: Values = NO_VALUES
    other_optima: bool | None = scalar_field(None)
    """Whether another point is optimal too; None where that was not looked into."""
    cost_ranges: Values = NO_VALUES
    """For each variable, the (low, high) of its cost over which the basis stays optimal."""
    rhs_ranges: Values = NO_VALUES

    @property
    def covers_range(self) -> bool:
        """Whether the solution holds for a range of its symbols, not just at the point solved."""
        return False

    @property
    def exact_objective(self) -> Value | None:
        return stored(self, "objective")

    @property
    def exit_code(self) -> int:
        return super().exit_code or (3 if self.status is Status.UNDECIDED else 0)

    @property
    def fuzzy_value(self) -> Value | None:
        value = self.exact_objective
        return None if value is None or is_scalar(value) else value

    def named_values(self) -> dict[str, Value]:
        if not self.variables and self.exact_objective is None:
            return {}
        objective = {objective_name(self.variables): self.exact_objective}
        return {**self.degrees.exact, **objective, **self.variables.exact}

    def summaries(self) -> Iterator[Summary]:
        objective = self.exact_objective if self.fuzzy_value is None else self.fuzzy_value
        yield Summary(None, self.status, objective, self.degrees, self.variables)

    def remarks(self) -> Iterator[Cell]:
        if self.reason:
            yield self.reason
        if (bound := stored(self, "bound")) is not None:
            yield "The proved bound is ", bound, "."

    def at(self, point: Mapping[Any, object] | None = None, /, **values: object) -> Solution:
        given = named_point(point, values)
        groups = {
            name: getattr(self, name).mapped(lambda value: value_at(value, given))
            for name in ("variables", "degrees", "duals", "reduced_costs")
        }
        objective = value_at(self.exact_objective, given)
        return changed(self, objective=objective, **groups, steps=(), evaluations=())


def objective_name(variables: Container[str]) -> str:
    """The name under which an answer shows its objective."""
    return "Objective" if "Z" in variables else "Z"


def value_at(value: Value | None, point: Mapping[str, Scalar]) -> Value | None:
    if value is None or type(value) is fmpq:
        return value
    return substitute(value, point) if is_expression(value) else value.subs(point)
