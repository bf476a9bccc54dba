"""The tree of an expression. Every node knows the offset at which it starts."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

from exactif.read.text.tokens import DOTS


class Number(NamedTuple):
    start: int
    text: str


class Name(NamedTuple):
    start: int
    name: str


class Held(Name):
    """A name that brings its own value."""

    value: Any

    @classmethod
    def of(cls, value: Any, start: int = 0) -> Held:
        node = cls(start, "")
        node.value = value
        return node


class Operation(NamedTuple):
    """`operands[0] operators[0] operands[1] ...`, with operators of one precedence."""

    start: int
    operands: tuple[Node, ...]
    operators: tuple[str, ...]


class Prefix(NamedTuple):
    """An operator before its operand: `-` or `not`."""

    start: int
    operator: str
    operand: Node


class Call(NamedTuple):
    start: int
    name: str
    arguments: tuple[Node, ...]
    fits_a_pattern: bool = False
    """Whether a `number` line would rewrite its brackets, were they not a call's."""


class Group(NamedTuple):
    """Several values in brackets. Semicolons part the segments, and commas their items."""

    start: int
    segments: tuple[tuple[Node, ...], ...]
    opener: str = "("
    """Empty for two brackets that touch, as in `(4,5,6)(4,5,7)`."""

    @property
    def is_interval(self) -> bool:
        first, *rest = self.segments
        is_pair = self.opener == "[" and len(first) == 2 and not rest
        return is_pair and not any(isinstance(end, Group) for end in first)


Node: TypeAlias = Number | Name | Operation | Prefix | Call | Group


class Range(NamedTuple):
    name: Name
    over: Node | None = None
    """The values, as a list with dots or the name of one. None stands for all of them."""


class Ranges(NamedTuple):
    """Nested loops, the outermost first, and the conditions that their values must meet."""

    loops: tuple[Range, ...] = ()
    conditions: tuple[Node, ...] = ()


NO_RANGES = Ranges()


def children(node: Node) -> tuple[Node, ...]:
    match node:
        case Operation():
            return node.operands
        case Prefix():
            return (node.operand,)
        case Call():
            return node.arguments
        case Group():
            return tuple(item for segment in node.segments for item in segment)
    return ()


def with_children(node: Node, new: Sequence[Node]) -> Node:
    """The node with others in the places of its `children`."""
    match node:
        case Operation():
            return Operation(node.start, tuple(new), node.operators)
        case Prefix():
            return node._replace(operand=new[0])
        case Call():
            return node._replace(arguments=tuple(new))
        case Group():
            rest = iter(new)
            return node._replace(
                segments=tuple(tuple(next(rest) for _ in x) for x in node.segments)
            )
    return node


def moved(node: Node, start: int, values: Mapping[str, Node]) -> Node:
    """A tree from another text, standing wholly at `start`, with these trees for its names."""
    if isinstance(node, Held):
        return node
    if isinstance(node, Name) and node.name in values:
        return values[node.name]
    parts = [moved(child, start, values) for child in children(node)]
    return with_children(node, parts)._replace(start=start)


def names(node: Node) -> Iterator[Name]:
    if isinstance(node, Name):
        yield node
    for child in children(node):
        yield from names(child)


def dotted_list(first: Node, last: Node) -> Group:
    """The tree of the list `first, ..., last`."""
    return Group(first.start, ((first, Name(first.start, DOTS), last),))


def last_division(node: Node) -> tuple[Node, Node | None]:
    """What is divided and the divisor, if the node is a product that ends in a division."""
    match node:
        case Operation(start, (*factors, divisor), (*signs, "/")):
            return Operation(start, (*factors,), (*signs,)) if signs else factors[0], divisor
    return node, None


def is_option(node: object) -> bool:
    """Whether an argument is like the `k=1` of `goli_nehi(A, k=1)`."""
    return isinstance(node, Operation) and node.operators == ("=",)


def infinite_sign(node: Node) -> int:
    """1 for `oo`, -1 for `-oo`, and 0 for anything else."""
    if isinstance(node, Prefix) and node.operator == "-":
        return -infinite_sign(node.operand)
    return int(isinstance(node, Name) and node.name.lower() in ("oo", "inf", "infinity"))


def descendants(node: Node) -> Iterator[Node]:
    """The node and all that is in it."""
    yield node
    for child in children(node):
        yield from descendants(child)
