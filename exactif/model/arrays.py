"""Vectors and matrices of linear expressions, so that `A @ x <= b` builds many constraints.

The other operand may be a numpy array, a pandas series or frame, or nested lists. Neither library
is imported, and values are matched by position, never by label.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator, Sequence
from itertools import product
from math import prod
from typing import Any, NoReturn

from exactif import watch
from exactif.errors import InputError
from exactif.exact.arrays import as_array
from exactif.exact.names import member_name
from exactif.model.parts import Constraint

Shape = tuple[int, ...]


class Constraints(list[Constraint]):
    """The rows of a comparison of arrays, for `subject_to`."""

    def named(self, names: str | Sequence[str]) -> Constraints:
        """The rows under these `names`; one text, `supply`, gives supply1, supply2 and so on."""
        if isinstance(names, str):
            names = [member_name(names, (number,)) for number in range(1, len(self) + 1)]
        each = ExpressionArray.of(names).spread((len(self),))
        return Constraints(row.named(str(name)) for row, name in zip(self, each, strict=True))

    def soft(self, **given: object) -> Constraints:
        """The rows with the tolerances `given`, each one value or one for each row: `p=[2, 3]`."""
        each = {key: ExpressionArray.of(x).spread((len(self),)) for key, x in given.items()}
        return Constraints(
            row.soft(**{key: values[at] for key, values in each.items()})
            for at, row in enumerate(self)
        )

    def __bool__(self) -> NoReturn:
        raise TypeError("constraints have no truth value; write a <= x <= b as two comparisons")


def _by_element(operation: Callable[[Any, Any], Any], result: Any = None) -> Callable[..., Any]:
    """An array operator that applies `operation` item by item; `result` wraps the outcomes."""

    def apply(self: ExpressionArray, other: object) -> Any:
        right = ExpressionArray.of(other)
        shape = self.shape or right.shape
        values = list(map(operation, self.spread(shape), right.spread(shape)))
        return result(values) if result else ExpressionArray(values, shape)

    return apply


class ExpressionArray:
    """Variables or linear expressions in a `shape`; `items` lists them row by row.

    It is indexed from 0 and multiplied as a numpy array is. An operand must have the same shape, or
    be a single value: other shapes are refused, where numpy would broadcast them.
    """

    __array_ufunc__ = None  # so that numpy on the left defers to these operators
    __pandas_priority__ = 5000  # and pandas

    def __init__(self, items: Sequence[Any], shape: Shape) -> None:
        self.items, self.shape = items, shape

    @staticmethod
    def of(value: Any) -> ExpressionArray:
        """Convert nested lists, or a numpy or pandas object. A single value gets the shape ()."""
        if isinstance(value, ExpressionArray):
            return value
        array = as_array(value)
        items, shape = [array.items if array else value], list[int]()
        while items and any(map(_is_a_sequence, items)):
            items = [(x.items if (x := as_array(each)) else each) for each in items]
            sizes = {len(each) if _is_a_sequence(each) else None for each in items}
            if len(sizes) > 1:
                raise InputError("the rows of this array have different lengths")
            shape.append(len(items[0]))
            items = [item for each in items for item in each]
        return ExpressionArray(items, tuple(shape))

    def spread(self, shape: Shape) -> Sequence[Any]:
        """One item for each place in `shape`: a single value is repeated, another shape refused."""
        if self.shape not in ((), shape):
            raise InputError(f"the shapes {shape} and {self.shape} do not match")
        return self.items if self.shape else list(self.items) * prod(shape)

    @property
    def T(self) -> ExpressionArray:
        """The transpose."""
        places = product(*map(range, self.shape[::-1]))
        return ExpressionArray([self._at(at[::-1]) for at in places], self.shape[::-1])

    def sum(self, axis: int | None = None, out: None = None) -> Any:
        """The sum of all the items, or the sums along one `axis`. `numpy.sum` passes `out`."""
        if axis is None or len(self.shape) == 1:
            return sum(self.items)
        if not -len(self.shape) <= axis < len(self.shape):
            raise InputError(f"an array of the shape {self.shape} has no axis {axis}")
        axis %= len(self.shape)
        size, stride = self.shape[axis], prod(self.shape[axis + 1 :])
        blocks = range(0, len(self.items), size * stride)
        firsts = (block + offset for block in blocks for offset in range(stride))
        sums = [sum(self.items[first : first + size * stride : stride]) for first in firsts]
        return ExpressionArray(sums, self.shape[:axis] + self.shape[axis + 1 :])

    def __getitem__(self, key: Any) -> Any:
        keys = key if isinstance(key, tuple) else (key,)
        if len(keys) > len(self.shape):
            raise IndexError(f"{len(keys)} indices are too many for the shape {self.shape}")
        keys += (slice(None),) * (len(self.shape) - len(keys))
        picks = [range(size)[each] for size, each in zip(self.shape, keys, strict=True)]
        places = product(*(each if isinstance(each, range) else (each,) for each in picks))
        shape = tuple(len(each) for each in picks if isinstance(each, range))
        items = list(map(self._at, places))
        return ExpressionArray(items, shape) if shape else items[0]

    def _at(self, place: Sequence[int]) -> Any:
        position = 0
        for size, index in zip(self.shape, place, strict=True):
            position = position * size + index
        return self.items[position]

    def __len__(self) -> int:
        return self.shape[0]

    def __iter__(self) -> Iterator[Any]:
        return map(self.__getitem__, range(len(self)))

    def __matmul__(self, other: object) -> Any:
        return _matrix_product(self, ExpressionArray.of(other))

    def __rmatmul__(self, other: object) -> Any:
        return _matrix_product(ExpressionArray.of(other), self)

    def __neg__(self) -> ExpressionArray:
        return ExpressionArray([-item for item in self.items], self.shape)

    __add__ = _by_element(operator.add)
    __radd__ = _by_element(lambda x, y: y + x)
    __sub__ = _by_element(operator.sub)
    __rsub__ = _by_element(lambda x, y: -x + y)
    __mul__ = __rmul__ = _by_element(operator.mul)
    __truediv__ = _by_element(operator.truediv)
    __le__ = _by_element(operator.le, Constraints)
    __ge__ = _by_element(operator.ge, Constraints)
    __eq__ = _by_element(operator.eq, Constraints)

    def __repr__(self) -> str:
        return f"[{', '.join(map(repr, self))}]"


def _as_an_array(name: str, own_kinds: tuple[type, ...] = ()) -> Callable[..., Any]:
    """The array's operator `name`, for a tuple. An operand of `own_kinds` gets the tuple's own."""

    def apply(self: VariableTuple, other: object) -> Any:
        owner = tuple if isinstance(other, own_kinds) else ExpressionArray
        return getattr(owner, name)(self if owner is tuple else ExpressionArray.of(self), other)

    return apply


class VariableTuple(tuple[Any, ...]):
    """A tuple that also acts as a vector. `+` with a tuple still joins, and `*` an int repeats."""

    __slots__ = ()
    __array_ufunc__ = None
    __pandas_priority__ = 5000

    __matmul__, __rmatmul__ = map(_as_an_array, ("__matmul__", "__rmatmul__"))
    __sub__, __rsub__ = map(_as_an_array, ("__sub__", "__rsub__"))
    __le__, __ge__ = map(_as_an_array, ("__le__", "__ge__"))
    __add__ = _as_an_array("__add__", (tuple,))
    __mul__ = __rmul__ = _as_an_array("__mul__", (int,))


def is_array(value: object) -> bool:
    return bool(getattr(value, "shape", ())) and hasattr(value, "__len__")


def _is_a_sequence(value: object) -> bool:
    return isinstance(value, (list, tuple, range)) or is_array(value)


def _matrix_product(left: ExpressionArray, right: ExpressionArray) -> Any:
    """`left @ right`, where a vector is a row on the left and a column on the right."""
    ranks = {len(left.shape), len(right.shape)}
    if not ranks <= {1, 2} or left.shape[-1] != right.shape[0] or not right.shape[0]:
        raise InputError(f"the shapes {left.shape} and {right.shape} have no matrix product")
    size, width = right.shape[0], prod(right.shape[1:])
    columns = [right.items[j::width] for j in range(width)]
    items = []
    for start in range(0, len(left.items), size):
        watch.checkpoint()
        items += [_dot(left.items[start : start + size], column) for column in columns]
    shape = left.shape[:-1] + right.shape[1:]
    return ExpressionArray(items, shape) if shape else items[0]


def _dot(row: Sequence[Any], column: Sequence[Any]) -> Any:
    """The dot product. It skips the terms with a zero, which are most of a large matrix."""
    pairs = [pair for pair in zip(row, column, strict=True) if not any(map(_is_zero, pair))]
    return sum(x * y for x, y in pairs) if pairs else row[0] * column[0]


def _is_zero(value: object) -> bool:
    return isinstance(value, (int, float)) and not value
