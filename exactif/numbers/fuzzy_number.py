"""What every kind of number can do, so that no other package has to ask which kind it has."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, NoReturn, TypeVar

from exactif import seam
from exactif.exact.scalars import Scalar, are_rational, named_point, public, substitute
from exactif.numbers import rules
from exactif.numbers.rules import Parameters, Rule

if TYPE_CHECKING:
    from exactif.numbers.graph import Graph

Same = TypeVar("Same", bound="FuzzyNumber")


class Origin(NamedTuple):
    """The operation that made a symbolic number. Proofs need its operands' assumptions too."""

    left: PointNumber
    sign: str
    right: PointNumber
    steps: int


class Spelling(NamedTuple):
    """The values that stand in a number's brackets, before its heights."""

    mu: Sequence[Scalar]
    nu: Sequence[Scalar]
    function: str = ""
    """If there is one, the number is written `function((mu; nu), arguments)`."""
    arguments: Sequence[Scalar] = ()


def _operator(sign: str, reflected: bool = False) -> Callable[[Same, object], Same]:
    def apply(self: Same, other: object) -> Same:
        if (operand := self._operand(other)) is None:
            return NotImplemented
        x, y = (operand, self) if reflected else (self, operand)
        return self._combined(x, sign, y)

    return apply


class FuzzyNumber(seam.Displayable):
    """A kind of number supplies the abstract members; its cuts, degrees and plots follow.

    It is no `ABC`, whose `isinstance` is too slow for tables of 100,000 numbers.
    """

    __slots__ = ()

    @property
    @abstractmethod
    def parameters(self) -> Parameters:
        """The ends of the supports and cores, and the heights."""

    @property
    @abstractmethod
    def scalars(self) -> Sequence[Scalar]:
        """Every value that `mapped` changes."""

    @abstractmethod
    def mapped(self: Same, change: Callable[[Scalar], Scalar]) -> Same:
        """The number with `change` applied to each of its scalars. The result is not checked."""

    @property
    @abstractmethod
    def graphs(self) -> tuple[Graph, Graph]:
        """The graphs of μ and of 1 − ν."""

    @abstractmethod
    def subs(self, point: Mapping[Any, object] | None = None, /, **values: object) -> FuzzyNumber:
        """The number with values for some of its symbols."""

    @abstractmethod
    def spelling(self, by_location: bool | None = None) -> Spelling:
        """The values to print: a location and spreads if `by_location`, else points.

        None chooses the form that is usual for this kind of number.
        """

    @abstractmethod
    def json_fields(self) -> dict[str, Any]:
        """What a JSON document holds of it."""

    @property
    def is_crisp(self) -> bool:
        """Whether it is one real number."""
        x = self.parameters
        return bool(x.w == 1 and x.u == 0) and x[:8].count(x.a1) == 8

    @property
    def exact_location(self) -> Scalar:
        """The middle of the membership core."""
        return self.parameters.location

    @property
    def exact_heights(self) -> tuple[Scalar, ...]:
        """w and u."""
        return self.parameters[8:]

    @property
    def free_symbols(self) -> frozenset[Any]:
        """The SymPy symbols in its scalars."""
        return frozenset(s for value in self.scalars for s in getattr(value, "free_symbols", ()))

    @property
    def assumptions(self) -> tuple[Any, ...]:
        """The conditions on the symbols that make this a valid number."""
        return () if self.is_rational else rules.undecided(self.validity_rules()).facts

    @property
    def is_rational(self) -> bool:
        """Whether every scalar is a rational."""
        return are_rational(self.scalars)

    @property
    def is_normal(self) -> bool:
        """Whether w is 1 and u is 0."""
        w, u = self.exact_heights
        return bool(w == 1 and u == 0)

    @property
    def needs_lenience(self) -> bool:
        """Whether μ + ν exceeds 1 somewhere."""
        return any(rule.is_broken for rule in self.validity_rules())

    @property
    def is_nested(self) -> bool:
        """False if a corner of ν lies further in than that of μ, as it may where w is low."""
        x = self.parameters
        return not (x.is_rational and (x.b2 > x.a2 or x.b3 < x.a3))

    def validity_rules(self) -> Iterator[Rule]:
        """What its scalars must obey."""
        return rules.of_trapezoid(self.parameters)

    def check(self, lenient: bool = False) -> None:
        """Raise unless it is a valid IF number. `lenient` only warns where μ + ν exceeds 1."""
        rules.enforce(self.validity_rules(), lenient)

    def membership(self, x: object) -> Scalar:
        """μ at `x`; a SymPy `Piecewise` where the side that x lies on is not known."""
        return self.graphs[0].height_at(x, self.assumptions)

    def non_membership(self, x: object) -> Scalar:
        """ν at `x`, which is 1 outside the non-membership support."""
        return 1 - self.graphs[1].height_at(x, self.assumptions)

    def hesitancy(self, x: object) -> Scalar:
        """π = 1 − μ − ν at `x`."""
        return 1 - self.membership(x) - self.non_membership(x)

    def mu_cut(self, r: object = None) -> tuple[Scalar, Scalar]:
        """The ends of {x : μ(x) ≥ r} for `r` up to w, as expressions in r unless it is given."""
        return self.graphs[0].cut(r)

    def nu_cut(self, r: object = None) -> tuple[Scalar, Scalar]:
        """The ends of {x : 1 − ν(x) ≥ r} for `r` up to 1 − u; as expressions in r without it."""
        return self.graphs[1].cut(r)

    def outlines(self, steps: int) -> list[list[tuple[Scalar, Scalar]]]:
        """For drawing μ and 1 − ν: points (x, share of the height), `steps` along each curve."""
        return [[*x.corners(steps), *reversed([*y.corners(steps)])] for x, y in self.graphs]

    def _operand(self, other: object) -> FuzzyNumber | None:
        """The other side of an operator as a number; None if this kind does not combine with it."""
        return None

    def _combined(self: Same, x: Any, sign: str, y: Any) -> Same:
        """The value of `x sign y`, where one side is this number and the other its `_operand`."""
        raise NotImplementedError

    __add__, __radd__ = _operator("+"), _operator("+", reflected=True)
    __sub__, __rsub__ = _operator("-"), _operator("-", reflected=True)
    __mul__, __rmul__ = _operator("*"), _operator("*", reflected=True)
    __truediv__, __rtruediv__ = _operator("/"), _operator("/", reflected=True)

    def __setattr__(self, name: str, value: object = None) -> NoReturn:
        raise AttributeError("an IF number cannot be changed")

    __delattr__ = __setattr__

    def __repr__(self) -> str:
        return f"{type(self).__name__}.parse({str(self)!r})"


class PointNumber(FuzzyNumber):
    """A number that is given by its corner points. Indices are derived for every such kind."""

    __slots__ = ()

    sides: tuple[Scalar, ...] = ()
    """The functions of t that join the points; empty for straight lines."""

    @property
    @abstractmethod
    def points(self) -> Sequence[Scalar]:
        """The points of μ from left to right, then as many of ν. Half of each lie on a side."""

    @abstractmethod
    def with_points(self: Same, points: Iterable[Scalar]) -> Same:
        """The same shape and heights at other `points`, which the caller knows to be in order."""

    @property
    def mu(self) -> tuple[Scalar, ...]:
        """The membership points. A peak is repeated, so a triangle has four."""
        return public(self._halves[0])

    @property
    def nu(self) -> tuple[Scalar, ...]:
        """The non-membership points, as many as `mu`."""
        return public(self._halves[1])

    @property
    def _halves(self) -> tuple[Sequence[Scalar], Sequence[Scalar]]:
        points = self.points
        return points[: len(points) // 2], points[len(points) // 2 :]

    def json_fields(self) -> dict[str, Any]:
        (mu, nu), (w, u) = self._halves, self.exact_heights
        extras = {"levels": self.exact_levels, "sides": self.sides}
        return {"mu": mu, "w": w, "nu": nu, "u": u} | {key: x for key, x in extras.items() if x}

    @property
    def origin(self) -> Origin | None:
        """How it was worked out, if it is the result of symbolic arithmetic."""
        return getattr(self, "_origin", None)

    @property
    def exact_levels(self) -> tuple[Scalar, ...]:
        """`levels`, with rationals as `fmpq` and not converted to SymPy."""
        return ()

    @property
    def levels(self) -> tuple[Scalar, ...]:
        """The levels of a side's inner points, from the foot upward, as shares of the height."""
        return public(self.exact_levels)

    def simplified(self) -> PointNumber:
        """The same graph with the fewest points."""
        return self

    @property
    def straightened(self) -> PointNumber:
        """The number without its `sides`."""
        return self

    @property
    def w(self) -> Scalar:
        """The greatest membership."""
        return public(self.parameters.w)

    @property
    def u(self) -> Scalar:
        """The least non-membership."""
        return public(self.parameters.u)

    def subs(self: Same, point: Mapping[Any, object] | None = None, /, **values: object) -> Same:
        """The number with symbols set, by the mapping `point` or the keywords `values`.

        The values must respect `assumptions`.
        """
        given = named_point(point, values)
        number = self.mapped(lambda value: substitute(value, given))
        number.check(lenient=self.needs_lenience)
        return number
