"""Linear expressions, so that Python's operators build constraints."""

from __future__ import annotations

import operator
import re
from collections.abc import Callable, Iterable, Mapping
from functools import reduce, wraps
from itertools import product
from numbers import Integral, Rational
from typing import Any, NoReturn, overload

from flint import fmpq

from exactif.errors import InputError, warn
from exactif.exact.names import member_name
from exactif.exact.rationals import ONE, ZERO, rational
from exactif.exact.values import Values, changed
from exactif.lazy import dataclass, regex
from exactif.model.arrays import ExpressionArray, VariableTuple, is_array
from exactif.model.parts import (
    Coefficient,
    Constraint,
    Domain,
    Relation,
    Sum,
    added,
    coefficient,
    is_fuzzy,
)

_NOT_LINEAR = "division by a variable is not linear; only a whole objective may be a quotient"
_INFINITY = regex(r"([-+]?)(?:inf|infinity|oo|∞)", re.IGNORECASE)
_LONG = 20
"""From this many terms on, addition is deferred; otherwise `sum` would take quadratic time."""


def _also_for_arrays(method: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    """Decorate an operator so that, given an array as its other operand, it acts on each item."""

    @wraps(method)
    def apply(self: Linear, other: object) -> Any:
        if is_array(other):
            return getattr(ExpressionArray.of(self), method.__name__)(other)
        return method(self, other)

    return apply


class Linear:
    """Coefficients times variables, plus a constant. IF coefficients use standard arithmetic.

    Variables and expressions are siblings under this class. Were one a subclass of the other,
    Python would turn `x + 1 >= y` round, and with it the sign of the constraint's dual.
    """

    __slots__ = ("__dict__", "constant", "domains", "terms")
    repeats: Mapping[str, tuple[Coefficient, ...]]
    """The coefficients of each variable that stands in several terms, as in `Sum`."""
    __array_ufunc__ = None  # so that a NumPy scalar on the left defers to these operators
    __pandas_priority__ = 5000

    def __init__(
        self,
        terms: Mapping[str, Coefficient],
        constant: Coefficient = ZERO,
        domains: Mapping[str, Domain] | None = None,
    ) -> None:
        self.terms = terms
        self.constant = constant
        self.domains = domains or {}
        self.repeats = {}

    def __getattr__(self, name: str) -> Any:
        """Evaluate a sum that `__add__` deferred, when one of its fields is first read."""
        if name not in ("terms", "constant", "domains", "repeats"):
            raise AttributeError(f"a linear expression has no attribute {name!r}")
        addends, first = [], self
        while pair := vars(first).get("_addends"):
            first, last = pair
            addends.append(last)
        if addends:
            total = LinearExpression.total((first, *reversed(addends)))
            self.terms, self.constant, self.domains = total.terms, total.constant, total.domains
            self.repeats = total.repeats
            vars(self).pop("_addends", None)
        # An expression that an earlier release pickled has no repeats.
        return (
            vars(self).get(name, {}) if name == "repeats" else object.__getattribute__(self, name)
        )

    def as_sum(self) -> Sum:
        """The expression as a model keeps it."""
        return Sum(Values(self.terms), self.constant, Values(self.repeats))

    def compared(self, relation: Relation, other: object) -> Constraint:
        """The constraint that this stands in `relation` to `other`. `3 >= x` becomes `x <= 3`."""
        right = LinearExpression.of(other)
        if right.terms and not self.terms:
            return right.compared(relation.flipped, self)
        if not (right.terms or self.repeats) and self.constant is ZERO:  # as nearly every row is
            return Constraint(Values(self.terms), relation, right.constant, domains=self.domains)
        domains = dict(self.domains)
        merge_domains(domains, right.domains)
        return changed(Constraint.between(self.as_sum(), relation, right.as_sum()), domains=domains)

    def mapped(self, function: Callable[[Coefficient], Coefficient]) -> LinearExpression:
        """The expression with `function` applied to each coefficient, and to the constant."""
        return self._mapped(function, function(self.constant))

    @_also_for_arrays
    def __add__(self, other: object) -> LinearExpression:
        if "_addends" not in vars(self) and len(self.terms) < _LONG:
            return LinearExpression.total((self, other))
        pending = LinearExpression.__new__(LinearExpression)
        vars(pending)["_addends"] = self, LinearExpression.of(other)
        return pending

    @_also_for_arrays
    def __radd__(self, other: object) -> LinearExpression:
        return LinearExpression.total((other, self))

    @_also_for_arrays
    def __sub__(self, other: object) -> Any:
        return self + -LinearExpression.of(other)

    @_also_for_arrays
    def __rsub__(self, other: object) -> Any:
        return -self + other

    def __neg__(self) -> LinearExpression:
        return self._mapped(operator.neg, -self.constant)

    @_also_for_arrays
    def __mul__(self, other: object) -> LinearExpression:
        factor = _constant(other, "a product of variables is not linear")
        if is_fuzzy(factor) and self._may_cancel():
            warn(
                "a fuzzy number times a difference is multiplied out, term by term, which gives "
                "wider spreads; to keep the difference whole, name it by a variable and an equation"
            )
        constant = ZERO if self.constant == 0 else _product(self.constant, factor)
        return self._mapped(lambda value: _product(value, factor), constant)

    __rmul__ = __mul__

    def __truediv__(self, other: object) -> Any:
        """With variables in the divisor, a `Quotient`, which only an objective can be."""
        if isinstance(other, Linear) and other.terms:
            return Quotient(self, other)
        divisor = LinearExpression.of(other).constant
        if divisor == 0:
            raise InputError("division by zero")
        return self * (1 / divisor)

    def __rtruediv__(self, other: object) -> NoReturn:
        raise InputError(
            "division by a variable is not linear; for an objective such as 1 / x, make the "
            "numerator an expression too: (0 * x + 1) / x"
        )

    @_also_for_arrays
    def __le__(self, other: object) -> Constraint:
        return self.compared(Relation.AT_MOST, other)

    @_also_for_arrays
    def __ge__(self, other: object) -> Constraint:
        return self.compared(Relation.AT_LEAST, other)

    @_also_for_arrays
    def __eq__(self, other: object) -> Any:
        return self.compared(Relation.EQUAL, other)

    def __repr__(self) -> str:
        terms = [f"({value}) {name}" for name, value in self.terms.items()]
        return " + ".join(terms if terms and self.constant == 0 else [*terms, str(self.constant)])

    def _mapped(
        self, function: Callable[[Coefficient], Coefficient], constant: Coefficient
    ) -> LinearExpression:
        terms = {name: function(value) for name, value in self.terms.items()}
        result = LinearExpression(terms, constant, self.domains)
        if self.repeats:
            result.repeats = {x: tuple(map(function, each)) for x, each in self.repeats.items()}
            result.terms = terms | {x: reduce(added, each) for x, each in result.repeats.items()}
        return result

    def _may_cancel(self) -> bool:
        """Whether the expression has crisp terms of both signs."""
        values = [*self.terms.values(), self.constant]
        return len({value > 0 for value in values if type(value) is fmpq and value}) > 1


@dataclass(frozen=True, eq=False)
class Quotient:
    """A linear-fractional objective. It takes part in no further arithmetic."""

    numerator: Linear
    denominator: Linear

    def _refuse(self, *_: object) -> NoReturn:
        raise InputError(_NOT_LINEAR)

    __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = _refuse
    __truediv__ = __rtruediv__ = __neg__ = __le__ = __ge__ = __eq__ = _refuse


class LinearExpression(Linear):
    def __reduce__(self) -> tuple[Any, ...]:
        fields = self.terms, self.constant, self.domains
        return LinearExpression, fields, {"repeats": self.repeats}

    @staticmethod
    def of(value: object) -> Linear:
        if type(value) is Quotient:
            raise InputError(_NOT_LINEAR)
        return value if isinstance(value, Linear) else LinearExpression({}, coefficient(value))

    @staticmethod
    def total(parts: Iterable[object]) -> LinearExpression:
        """The sum, in time linear in the number of terms."""
        terms: dict[str, Coefficient] = {}
        repeats: dict[str, tuple[Coefficient, ...]] = {}
        domains: dict[str, Domain] = {}
        constant: Coefficient = ZERO
        for part in map(LinearExpression.of, parts):
            for name, value in part.terms.items():
                if name in terms:
                    earlier = repeats.get(name) or (terms[name],)
                    repeats[name] = reduce(_kept_apart, part.repeats.get(name, (value,)), earlier)
                    value = added(terms[name], value)
                terms[name] = value
            for name, each in part.repeats.items():
                repeats.setdefault(name, each)
            if part.constant is not ZERO:
                constant = added(constant, part.constant)
            merge_domains(domains, part.domains)
        result = LinearExpression(terms, constant, domains)
        if repeats:
            result.repeats = {name: each for name, each in repeats.items() if len(each) > 1}
        return result


class Variable(Linear):
    """A decision variable, for building objectives and constraints with Python's operators.

    `name` is its key in answers. It lies between `lower` and `upper`, where None or an infinity is
    no bound, so by default it is non-negative. With `integer`, it takes whole values only.
    With `crisp`, it stays one real number under the method `fully-fuzzy`.
    """

    __slots__ = ("name",)

    def __init__(
        self,
        name: str,
        lower: object = 0,
        upper: object = None,
        *,
        integer: bool = False,
        crisp: bool = False,
    ) -> None:
        low, high = (None if end is None else rational(end) for end in finite_ends(lower, upper))
        super().__init__({name: ONE}, ZERO, {name: Domain(low, high, integer, crisp)})
        self.name = name

    def __repr__(self) -> str:
        return self.name


@overload
def variables(
    names: str,
    lower: object = 0,
    upper: object = None,
    *,
    integer: bool = False,
    crisp: bool = False,
) -> tuple[Variable, ...]: ...
@overload
def variables(
    names: str,
    lower: object = 0,
    upper: object = None,
    *,
    integer: bool = False,
    crisp: bool = False,
    shape: int | tuple[int, ...],
) -> ExpressionArray: ...
def variables(
    names: str,
    lower: object = 0,
    upper: object = None,
    *,
    integer: bool = False,
    crisp: bool = False,
    shape: int | tuple[int, ...] | None = None,
) -> tuple[Variable, ...] | ExpressionArray:
    """A tuple with one `Variable` for each of `names`, which are separated by spaces or commas.

    Each lies between `lower` and `upper` (None is no bound), and is whole if `integer` is true.
    With `crisp`, each stays one real number under the method `fully-fuzzy`. With a `shape`, one
    name gives an `ExpressionArray` of variables, whose subscripts count from 1. Either result
    works in `A @ x <= b`, and a bound may be an array with one value for each variable.

    >>> variables("x1 x2"), variables("x", shape=(2, 2))
    ((x1, x2), [[x11, x12], [x21, x22]])
    """
    listed = names.replace(",", " ").split()
    sizes = (len(listed),) if shape is None else shape if isinstance(shape, tuple) else (shape,)
    if shape is not None:
        if (
            len(listed) != 1
            or not sizes
            or not all(isinstance(x, Integral) and x > 0 for x in sizes)
        ):
            raise InputError('give one name and positive sizes, as in variables("x", shape=(2, 3))')
        listed = [member_name(listed[0], at) for at in product(*(range(1, x + 1) for x in sizes))]
    bounds = (ExpressionArray.of(end).spread(sizes) for end in (lower, upper))
    made = [
        Variable(*each, integer=integer, crisp=crisp) for each in zip(listed, *bounds, strict=True)
    ]
    return VariableTuple(made) if shape is None else ExpressionArray(made, sizes)


def finite_ends(low: object, high: object) -> tuple[object, object]:
    """The ends of a range, with None for an infinity of Python, NumPy or SymPy, or in text."""
    spelled = ("" if isinstance(end, (int, Rational, fmpq)) else str(end) for end in (low, high))
    start, end = (_INFINITY.fullmatch(text.strip()) for text in spelled)
    if (start and start[1] != "-") or (end and end[1] == "-"):
        raise InputError("the range is empty: it starts at infinity, or ends at minus infinity")
    return None if start else low, None if end else high


def merge_domains(known: dict[str, Domain], more: Mapping[str, Domain]) -> None:
    for name, domain in more.items():
        first = known.setdefault(name, domain)
        if first is not domain and first != domain:
            raise InputError(f"two variables are named {name}, with different domains")


def _constant(value: object, breach: str) -> Coefficient:
    """The value as a coefficient. If it has variables, `breach` is the error message."""
    expression = LinearExpression.of(value)
    if expression.terms:
        raise InputError(breach)
    return expression.constant


def _kept_apart(values: tuple[Coefficient, ...], new: Coefficient) -> tuple[Coefficient, ...]:
    """A variable's coefficients as written, with `new` appended.

    A rational is added to one of the same sign instead: 2x + 3x is 5x even if x is fuzzy.
    """
    for i, value in enumerate(values if type(new) is fmpq else ()):
        if type(value) is fmpq and value * new >= 0:
            return (*values[:i], value + new, *values[i + 1 :])
    return (*values, new)


def _product(x: Coefficient, y: Coefficient) -> Coefficient:
    return y if x is ONE else coefficient(x * y)
