"""The parts of a model: objectives, constraints, variables' domains, a goal and a parameter."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import field
from enum import Enum
from functools import reduce
from typing import Any, ClassVar, NoReturn, TypeAlias

from flint import fmpq

from exactif.errors import InputError, Place
from exactif.exact.rationals import ZERO, abridged
from exactif.exact.scalars import Scalar, is_scalar, scalar, symbol_names
from exactif.exact.values import NO_VALUES, Values, changed, scalar_field, stored
from exactif.lazy import dataclass
from exactif.numbers.fuzzy_number import PointNumber
from exactif.numbers.if_number import IFNumber, if_number, point_number
from exactif.numbers.rules import Parameters

Coefficient: TypeAlias = Any
"""`Scalar | IFNumber | PolygonalNumber`. A crisp coefficient is always a scalar."""

TOLERANCES = ("p", "q", "r", "s", "w")


def coefficient(value: object) -> Coefficient:
    """A coefficient from a number, an IF number in either form, or text."""
    if type(value) is fmpq:
        return value
    if is_scalar(value):
        return scalar(value)
    number = point_number(value)
    if number.sides:
        raise InputError("a model or a table takes no number with curved sides")
    return number.exact_location if number.is_crisp else number


def added(x: Coefficient, y: Coefficient) -> Coefficient:
    """The sum of two coefficients, in the standard arithmetic."""
    return x if y == 0 else y if x == 0 else coefficient(x + y)


def parameters(value: Coefficient) -> Parameters:
    """A coefficient's points and heights, whether it is fuzzy or crisp."""
    return value.exact if isinstance(value, IFNumber) else if_number(value).exact


def tolerances(given: Mapping[str, object]) -> Values:
    for name in given:
        if name not in TOLERANCES:
            raise InputError(f"there is no tolerance {name}; they are {', '.join(TOLERANCES)}")
    return Values({name: scalar(value) for name, value in given.items()})


class Relation(str, Enum):
    AT_MOST = "<="
    AT_LEAST = ">="
    EQUAL = "="

    @property
    def flipped(self) -> Relation:
        """The relation with its two sides exchanged."""
        return Relation({"<=": ">=", ">=": "<=", "=": "="}[self.value])


@dataclass(frozen=True)
class Domain:
    """The values a variable may take. None is no bound."""

    lower: Scalar | None = scalar_field(ZERO)
    upper: Scalar | None = scalar_field(None)
    integer: bool = False
    crisp: bool = False
    """Whether the variable stays one real number under a method that makes variables fuzzy."""

    @property
    def exact_bounds(self) -> tuple[fmpq | None, fmpq | None]:
        return stored(self, "lower"), stored(self, "upper")

    @property
    def is_non_negative(self) -> bool:
        lower = self.exact_bounds[0]
        return lower is not None and lower >= 0

    @property
    def is_default(self) -> bool:
        """Whether it equals `NON_NEGATIVE`. Comparing by `==` would import SymPy."""
        return self.exact_bounds == (ZERO, None) and not (self.integer or self.crisp)


NON_NEGATIVE = Domain()
FREE = Domain(lower=None)


@dataclass(frozen=True)
class Sum:
    """An objective's expression or one side of a constraint: terms plus a constant."""

    terms: Values = NO_VALUES
    """Each variable's coefficient; the total, if the variable stands in several terms."""
    constant: Coefficient = scalar_field(ZERO)
    repeats: Values = NO_VALUES
    """The separate coefficients of each variable in several terms: for fuzzy x, 2x - x is not x."""

    @staticmethod
    def of(summands: Iterable[tuple[str, Coefficient]], constant: Coefficient) -> Sum:
        """The sum of (variable, coefficient) pairs and a constant."""
        found: dict[str, list[Coefficient]] = {}
        for name, value in summands:
            found.setdefault(name, []).append(value)
        return Sum(
            Values({name: reduce(added, values) for name, values in found.items()}),
            constant,
            Values({name: tuple(values) for name, values in found.items() if len(values) > 1}),
        )

    @property
    def exact_constant(self) -> Coefficient:
        return stored(self, "constant")

    def summands(self) -> Iterator[tuple[str, Coefficient]]:
        """Each term as written, so a variable may come more than once."""
        repeats = self.repeats.exact
        for name, total in self.terms.exact.items():
            for value in repeats.get(name) or (total,):
                yield name, value

    def coefficients(self) -> list[Coefficient]:
        return [*(value for _, value in self.summands()), self.exact_constant]

    def mapped(self, function: Callable[[Coefficient], Coefficient]) -> Sum:
        """The sum with `function` applied to each coefficient as written, and to the constant."""
        constant = function(self.exact_constant)
        if not self.repeats:
            return Sum(self.terms.mapped(function), constant)
        return Sum.of(((name, function(value)) for name, value in self.summands()), constant)


@dataclass(frozen=True)
class Objective:
    RESET_BY: ClassVar[dict[str, str]] = {"terms": "repeats"}

    maximize: bool
    terms: Values
    """Coefficients by variable name."""
    constant: Coefficient = scalar_field(ZERO)
    name: str = ""
    place: Place | None = field(default=None, compare=False, repr=False)
    repeats: Values = field(
        default=NO_VALUES, compare=False, repr=False, metadata={"json": "repeats"}
    )
    """The separate coefficients of each variable that stands in several terms, as in `Sum`."""
    denominator: Sum | None = None
    """Where the objective is a quotient: what the terms and the constant are divided by."""

    @property
    def exact_constant(self) -> Coefficient:
        return stored(self, "constant")

    @property
    def sum(self) -> Sum:
        """The expression as written."""
        return Sum(self.terms, self.exact_constant, self.repeats)

    def reaching(self, level: Coefficient, name: str = "") -> Constraint:
        """The constraint that the objective is at least as good as `level`.

        A quotient's denominator is taken to be positive, and is multiplied out.
        """
        relation = Relation.AT_LEAST if self.maximize else Relation.AT_MOST
        if below := self.denominator:
            terms = dict(self.terms.exact)
            for variable, value in below.terms.exact.items():
                terms[variable] = scalar(terms.get(variable, ZERO) - level * value)
            rhs = scalar(level * below.exact_constant - self.exact_constant)
            return Constraint(Values(terms), relation, rhs, name)
        return Constraint(self.terms, relation, level - self.exact_constant, name)

    def with_sum(self, new: Sum) -> Objective:
        return changed(self, terms=new.terms, constant=new.exact_constant, repeats=new.repeats)

    @property
    def sums(self) -> tuple[Sum, ...]:
        """The expression; of a quotient, its numerator and its denominator."""
        return (self.sum, self.denominator) if self.denominator else (self.sum,)

    def with_sums(self, new: Iterable[Sum]) -> Objective:
        above, *below = new
        return changed(self.with_sum(above), denominator=below[0] if below else None)

    def coefficients(self) -> list[Coefficient]:
        if self.repeats or self.denominator:
            return [value for part in self.sums for value in part.coefficients()]
        return [*self.terms.exact.values(), self.exact_constant]


@dataclass(frozen=True)
class Constraint:
    """`terms relation rhs`. Tolerances make it soft.

    `terms` and `rhs` have the variables moved to the left and the constants to the right. For crisp
    values that changes nothing. Fuzzy subtraction does not undo addition, so a method with fuzzy
    data or variables applies its own rule to `sides`.
    """

    RESET_BY: ClassVar[dict[str, str]] = {"terms": "written", "rhs": "written"}

    terms: Values
    relation: Relation
    rhs: Coefficient = scalar_field()
    name: str = ""
    tolerances: Values = NO_VALUES
    place: Place | None = field(default=None, compare=False, repr=False)
    domains: Mapping[str, Domain] = field(default_factory=dict, compare=False, repr=False)
    """The domains of its variables, if the constraint was built with Python's operators."""
    written: tuple[Sum, Sum] | None = field(
        default=None, compare=False, repr=False, metadata={"json": "sides"}
    )
    """The left and right side as written, or None if those are just `terms` and `rhs`."""

    @staticmethod
    def between(left: Sum, relation: Relation, right: Sum) -> Constraint:
        """The constraint with these two sides."""
        if not (right.terms or left.repeats) and left.exact_constant == 0:
            return Constraint(left.terms, relation, right.exact_constant)
        terms = dict(left.terms.exact)
        for name, value in right.terms.exact.items():
            terms[name] = added(terms.get(name, ZERO), -value)
        rhs = added(right.exact_constant, -left.exact_constant)
        return Constraint(Values(terms), relation, rhs, written=(left, right))

    @property
    def exact_rhs(self) -> Coefficient:
        return stored(self, "rhs")

    @property
    def sides(self) -> tuple[Sum, Sum]:
        """The left and the right side as written. No term has crossed the relation."""
        return self.written or (Sum(self.terms), Sum(NO_VALUES, self.exact_rhs))

    def with_sides(self, left: Sum, right: Sum) -> Constraint:
        new = Constraint.between(left, self.relation, right)
        return changed(self, terms=new.terms, rhs=new.exact_rhs, written=new.written)

    def coefficients(self) -> list[Coefficient]:
        """The coefficients and constants as written."""
        if self.written:
            return [value for side in self.written for value in side.coefficients()]
        return [*self.terms.exact.values(), self.exact_rhs]

    def named(self, name: str) -> Constraint:
        """This constraint under `name`, by which answers give its dual value."""
        return changed(self, name=name)

    def soft(self, **given: object) -> Constraint:
        """This constraint with the tolerances `given`, such as `p=2, s=1, w=2`."""
        return changed(self, tolerances=tolerances(given))

    def __bool__(self) -> NoReturn:
        raise TypeError(
            "a constraint has no truth value; write a <= x <= b as two constraints, "
            "and for a DataFrame A, write x @ A.T <= b"
        )


@dataclass(frozen=True)
class Goal:
    """The aspiration level of an objective."""

    value: Coefficient = scalar_field()
    tolerances: Values = NO_VALUES
    place: Place | None = field(default=None, compare=False, repr=False)
    objective: int = 0
    """The position of its objective among the model's."""

    @property
    def exact_value(self) -> Coefficient:
        return stored(self, "value")


@dataclass(frozen=True)
class Parameter:
    """A symbol and its range. None is an infinite end, which is never closed."""

    name: str
    low: Scalar | None = scalar_field(None)
    high: Scalar | None = scalar_field(None)
    closed: tuple[bool, bool] = (True, True)
    place: Place | None = field(default=None, compare=False, repr=False)

    def __post_init__(self) -> None:
        low, high = self.exact_ends
        if any(end is not None and type(end) is not fmpq for end in (low, high)):
            raise InputError("the ends of a parameter's range are rational or infinite", self.place)
        closed = (self.closed[0] and low is not None, self.closed[1] and high is not None)
        object.__setattr__(self, "closed", closed)
        if (
            low is not None
            and high is not None
            and (low > high or (low == high and not all(closed)))
        ):
            raise InputError(
                f"the range of {self.name} is empty; write [low, high] with low <= high", self.place
            )

    @property
    def exact_ends(self) -> tuple[fmpq | None, fmpq | None]:
        return stored(self, "low"), stored(self, "high")

    def check_value(self, value: Scalar) -> None:
        """Raise `InputError` unless the value is a constant in the range."""
        from exactif.exact.constants import known_sign

        shown = f"{self.name} = {abridged(str(value))}"
        if symbol_names(value):
            raise InputError(f"{shown} is not a number")
        low, high = ends = self.exact_ends
        for end, side, is_closed in zip(ends, (1, -1), self.closed, strict=True):
            if end is not None and side * known_sign(scalar(value - end)) < (0 if is_closed else 1):
                opening = f"{'(['[self.closed[0]]}{'-oo' if low is None else low}"
                closing = f"{'oo' if high is None else high}{')]'[self.closed[1]]}"
                raise InputError(f"{shown} is outside the range {opening}, {closing}")


def has_fuzzy_data(row: Objective | Constraint) -> bool:
    return any(map(is_fuzzy, row.coefficients()))


def is_fuzzy(value: Coefficient) -> bool:
    return isinstance(value, PointNumber)
