"""A linear model whose data may be crisp, symbolic or intuitionistic fuzzy."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import field
from itertools import chain, filterfalse
from typing import Any

from flint import fmpq

from exactif import seam
from exactif.errors import InputError
from exactif.exact.rationals import ONE
from exactif.exact.scalars import named_point, scalar, substitute, symbol_name, symbol_names
from exactif.exact.values import NO_VALUES, Values, changed
from exactif.lazy import cached_property, dataclass
from exactif.model.linear import LinearExpression, Quotient, finite_ends, merge_domains
from exactif.model.parts import (
    NON_NEGATIVE,
    Coefficient,
    Constraint,
    Domain,
    Goal,
    Objective,
    Parameter,
    Relation,
    coefficient,
    is_fuzzy,
    tolerances,
)


@dataclass(frozen=True)
class Model(seam.Displayable):
    """A linear model. It is immutable: every method that builds a model returns a new one.

    `objectives` and `constraints` are its rows. `variables` maps names to domains, in order; a
    variable that is used but not listed is non-negative. `goal` is an objective's aspiration
    level, and `parameter` a symbol with its range. Any further ones are in `other_goals` and
    `other_parameters`. `notation` holds the `number` definitions by which the model was read.
    Start from `maximize`, `minimize` or `parse`.

    >>> from exactif import IFNumber, maximize, variables
    >>> x, y = variables("x y")
    >>> print(maximize(IFNumber((4, 5, 6)) * x + 3 * y).subject_to(4 * x + 3 * y <= 12))
    maximize (4, 5, 6; 4, 5, 6) x + 3 y
    subject to
      4 x + 3 y <= 12
    """

    objectives: tuple[Objective, ...] = ()
    constraints: tuple[Constraint, ...] = ()
    variables: Mapping[str, Domain] = field(default_factory=dict, hash=False)
    goal: Goal | None = None
    """The first goal. `goals` lists every goal."""
    parameter: Parameter | None = None
    """The first parameter. `parameters` lists every parameter."""
    other_parameters: tuple[Parameter, ...] = ()
    notation: tuple[str, ...] = field(default=(), compare=False, repr=False)
    """The `number` patterns with which the model was read; a claimed answer is read with them."""
    other_goals: tuple[Goal, ...] = ()

    def __post_init__(self) -> None:
        for k, each in enumerate(self.parameters):
            if each.name in self.parameter_names[:k]:
                raise InputError(f"the parameter {each.name} has a range already", each.place)
        domains = dict(self.variables)
        for row in chain(self.rows(), filter(None, (x.denominator for x in self.objectives))):
            for name in filterfalse(domains.__contains__, row.terms):
                domains[name] = NON_NEGATIVE
        vars(self).update(
            objectives=tuple(self.objectives),
            constraints=tuple(self.constraints),
            variables=domains,
        )

    @staticmethod
    def parse(text: str, *, lenient: bool = False) -> Model:
        """The model that `text`, in the `.iflp` format, states. `lenient` is as for `IFNumber`."""
        return seam.read_model(text, lenient)

    def maximize(self, expression: object, name: str = "") -> Model:
        """The model with `expression` as one more objective to maximise, shown as `name`."""
        return self._with_objective(True, expression, name)

    def minimize(self, expression: object, name: str = "") -> Model:
        """The model with `expression` as one more objective to minimise, shown as `name`."""
        return self._with_objective(False, expression, name)

    def subject_to(self, *constraints: Constraint | Iterable[Constraint]) -> Model:
        """The model with more `constraints`, such as `x + y <= 4`, given one by one or in lists."""
        added = [
            each
            for given in constraints
            for each in (given if isinstance(given, Iterable) else [given])
        ]
        domains = dict(self.variables)
        for constraint in added:
            if not isinstance(constraint, Constraint):
                raise InputError(f"{constraint!r} is not a constraint on variables")
            merge_domains(domains, constraint.domains)
        return self.replacing(constraints=(*self.constraints, *added), variables=domains)

    def with_goal(self, value: object, **given: object) -> Model:
        """The model whose last objective aspires to `value`, with tolerances `given`, as `p=3`."""
        last = max(len(self.objectives) - 1, 0)
        added = Goal(coefficient(value), tolerances(given), objective=last)
        return self.aspiring({each.objective: each for each in (*self.goals, added)}.values())

    def aspiring(self, goals: Iterable[Goal]) -> Model:
        """The model with these `goals` in place of its own."""
        first, *others = sorted(goals, key=lambda goal: goal.objective) or (None,)
        return self.replacing(goal=first, other_goals=tuple(others))

    @property
    def goals(self) -> tuple[Goal, ...]:
        """Every goal, in the order of the objectives."""
        return (self.goal, *self.other_goals) if self.goal else self.other_goals

    def with_parameter(self, symbol: object, low: object = None, high: object = None) -> Model:
        """The model with `symbol` running from `low` to `high`, both included. None is no end.

        It becomes the only parameter; `and_parameter` adds others.
        """
        return self.over(()).and_parameter(symbol, low, high)

    def and_parameter(self, symbol: object, low: object = None, high: object = None) -> Model:
        """The model with one more parameter, `symbol`, which runs from `low` to `high`.

        A symbol that is a parameter already gets the new range.
        """
        start, end = (None if bound is None else scalar(bound) for bound in finite_ends(low, high))
        added = Parameter(symbol_name(str(symbol)), start, end)
        return self.over({each.name: each for each in (*self.parameters, added)}.values())

    def over(self, parameters: Iterable[Parameter]) -> Model:
        """The model with these `parameters` in place of its own."""
        first, *others = tuple(parameters) or (None,)
        return self.replacing(parameter=first, other_parameters=tuple(others))

    @property
    def parameters(self) -> tuple[Parameter, ...]:
        """Every parameter, in the order of its declaration."""
        return (self.parameter, *self.other_parameters) if self.parameter else self.other_parameters

    @property
    def parameter_names(self) -> tuple[str, ...]:
        return tuple(parameter.name for parameter in self.parameters)

    def subs(self, point: Mapping[Any, object] | None = None, /, **values: object) -> Model:
        """The model with symbols or parameters fixed by the mapping `point` or by `values`."""
        given = named_point(point, values)
        model = self.mapped(lambda x: x.subs(given) if is_fuzzy(x) else substitute(x, given))
        kept = tuple(each for each in self.parameters if each.name not in given)
        return model if kept == self.parameters else model.over(kept)

    def mapped(self, function: Callable[[Coefficient], Coefficient]) -> Model:
        """The model with `function` applied to each coefficient, tolerance and goal."""

        def new(value: Coefficient) -> Coefficient:
            result = function(value)
            return result if type(result) is fmpq else coefficient(result)

        def soft(part: Any, **changes: Any) -> Any:
            return changed(part, tolerances=part.tolerances.mapped(new), **changes)

        return self.replacing(
            objectives=[row.with_sums(x.mapped(new) for x in row.sums) for row in self.objectives],
            constraints=[
                soft(row.with_sides(*(side.mapped(new) for side in row.written)))
                if row.written
                else soft(row, terms=row.terms.mapped(new), rhs=new(row.exact_rhs))
                for row in self.constraints
            ],
            goal=self.goal and soft(self.goal, value=new(self.goal.exact_value)),
            other_goals=tuple(soft(goal, value=new(goal.exact_value)) for goal in self.other_goals),
        )

    def replacing(self, **changes: Any) -> Model:
        """The model with the fields that `changes` names replaced, as in `replacing(goal=None)`."""
        fields = {name: getattr(self, name) for name in Model.__dataclass_fields__}
        return Model(**(fields | changes))

    def rows(self) -> Iterator[Objective | Constraint]:
        """The objectives, then the constraints."""
        return chain(self.objectives, self.constraints)

    def bound_rows(self) -> Iterator[Constraint]:
        """Each variable's bounds, except `x >= 0`, as constraints; the lower before the upper."""
        for name, domain in self.variables.items():
            lower, upper = domain.exact_bounds
            if lower:
                yield Constraint(Values({name: ONE}), Relation.AT_LEAST, lower)
            if upper is not None:
                yield Constraint(Values({name: ONE}), Relation.AT_MOST, upper)

    @cached_property
    def constraint_names(self) -> tuple[str, ...]:
        """A distinct name for each constraint: its own, or c1, c2 and so on."""
        taken = {row.name for row in self.constraints}
        seen: set[str] = set()
        names = []
        for number, row in enumerate(self.constraints, 1):
            own = row.name and row.name not in seen
            names.append(row.name if own else fresh_name(row.name or f"c{number}", taken))
            seen.add(row.name)
        return tuple(names)

    def _with_objective(self, maximize: bool, expression: object, name: str) -> Model:
        parts = [expression]
        if isinstance(expression, Quotient):
            parts = [expression.numerator, expression.denominator]
        linears, domains = list(map(LinearExpression.of, parts)), dict(self.variables)
        for linear in linears:
            merge_domains(domains, linear.domains)
        objective = Objective(maximize, NO_VALUES, name=name).with_sums(x.as_sum() for x in linears)
        return self.replacing(objectives=(*self.objectives, objective), variables=domains)

    @cached_property
    def symbols(self) -> frozenset[str]:
        """The names of the symbols in the data, the parameter included."""
        data = [value for row in self.rows() for value in row.coefficients()]
        data += [value for row in self.constraints for value in row.tolerances.exact.values()]
        for goal in self.goals:
            data += [goal.exact_value, *goal.tolerances.exact.values()]
        return frozenset().union(*(symbol_names(x) for x in data if type(x) is not fmpq))


def maximize(expression: object, name: str = "") -> Model:
    """A model that maximises `expression`, shown as `name`; `subject_to` adds its constraints."""
    return Model().maximize(expression, name)


def minimize(expression: object, name: str = "") -> Model:
    """A model that minimises `expression`, shown as `name`; `subject_to` adds its constraints."""
    return Model().minimize(expression, name)


def fresh_name(wanted: str, taken: set[str]) -> str:
    """`wanted`, with primes added until it is not in `taken`. The result is added to `taken`."""
    while wanted in taken:
        wanted += "'"
    taken.add(wanted)
    return wanted
