"""The values that the indices of sums and families run through, within the limit on expansion."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import field
from itertools import pairwise
from typing import Any, NamedTuple

from flint import fmpq

from exactif import limits, watch
from exactif.errors import InputError
from exactif.exact.formulas import TESTS
from exactif.exact.rationals import abridged
from exactif.exact.scalars import symbol_names
from exactif.lazy import dataclass
from exactif.read.text.syntax import Group, Name, Node, Number, Operation
from exactif.read.text.tokens import DOTS, Source
from exactif.read.values.subscripts import Members, Table

TOO_LARGE = f"written out, this is over the limit of {limits.EXPANSION:,} names and numbers"
_EQUAL_STEPS = "the values must rise to the last by equal steps, as in 1, 3, ..., 9"

Template = Callable[[], Node]
"""Gives a tree, at the present values of the indices."""


class Position(NamedTuple):
    """Which subscript of a stem, counting from 0, and how many the stem has."""

    stem: str
    place: int
    out_of: int


@dataclass(eq=False)
class Index:
    """The index of one sum or family."""

    name: Name
    over: Template | None = None
    """The list of its values. Without one, they are all that its `positions` take."""
    listed: Node | None = None
    """That list as it is written."""
    value: int = 0
    positions: list[Position] = field(default_factory=list)
    """Where it is a subscript by itself."""
    is_used: bool = False
    is_shifted: bool = False
    """Whether it stands in a subscript such as i + 1."""
    all_values: Sequence[int] | None = None


class Loops:
    """Runs the indices through their values.

    `evaluate` gives the value of a limit, of a subscript or of one side of a condition.
    """

    def __init__(
        self,
        source: Source,
        evaluate: Callable[[Node], Any],
        tables: Mapping[str, Table],
        members: Members,
    ) -> None:
        self.source, self.tables, self.members = source, tables, members
        self.running: list[Index] = []
        self._allows_open_ends = False
        self._evaluate = evaluate
        self._spent = 0

    @property
    def where(self) -> str:
        """The values of the running indices, for a message."""
        return ", ".join(f"{index.name.name} = {index.value}" for index in self.running)

    def error(self, start: int, rule: str) -> InputError:
        return self.source.error(start, f"{rule} (at {self.where})" if self.running else rule)

    @contextmanager
    def open_ended(self) -> Iterator[None]:
        """Meanwhile `1, ..., n` ends at the last member if n has no value."""
        self._allows_open_ends = True
        try:
            yield
        finally:
            self._allows_open_ends = False

    def spend(self, size: int, start: int) -> None:
        self._spent += size
        if self._spent > limits.EXPANSION:
            raise self.source.error(start, TOO_LARGE)

    def run(self, index: Index, size: int) -> Iterator[None]:
        """Gives the index each of its values in turn. Each turn writes `size` names and numbers."""
        values, start = self._values(index), index.name.start
        self.spend(size * len(values), start)
        self.running.append(index)
        before = self._spent
        try:
            for turn, index.value in enumerate(values):
                # Inner loops are met only on the way, so the first turn has to speak for the rest.
                if turn == 1 and (self._spent - before) * len(values) > 2 * limits.EXPANSION:
                    raise self.source.error(start, TOO_LARGE)
                if not turn & 1023:
                    watch.checkpoint()
                yield
        finally:
            self.running.pop()

    def holds(self, condition: Node) -> bool:
        match condition:
            case Operation(_, operands, ("and", *_)):
                return all(map(self.holds, operands))
            case Operation(_, operands, ("or", *_)):
                return any(map(self.holds, operands))
            case Operation(_, operands, signs) if signs[0] in TESTS:
                values = [self._rational(each, "a side of a condition") for each in operands]
                return all(TESTS[x](*values[at : at + 2]) for at, x in enumerate(signs))
        raise self.error(condition.start, "a condition is needed here, such as j != i")

    def whole(self, node: Node, what: str) -> int:
        if type(node) is Number and node.text.isdigit() and len(node.text) < 10:
            return int(node.text)
        value = self._rational(node, what)
        if value.q != 1:
            raise self.error(node.start, f"{what} is a whole number, not {abridged(str(value))}")
        if abs(value) >= 10**18:
            raise self.source.error(node.start, TOO_LARGE)
        return int(value.p)

    def _rational(self, node: Node, what: str) -> fmpq:
        value = self._evaluate(node)
        if type(value) is fmpq:
            return value
        if name := min(symbol_names(value), default=None):
            raise self.error(node.start, f"{name} has no value, which {what} needs; {_let(name)}")
        raise self.error(node.start, f"{what} is a crisp rational number")

    def _values(self, index: Index) -> Sequence[int]:
        if index.over is None:
            return self._all_values(index)
        match index.listed:
            case Group(_, ((Number(_, "1"), Name(start, last)),), "(") if last != DOTS:
                if self._allows_open_ends:
                    return self._all_values(index)
                rule = f"1, {last} may be two values or all up to {last}"
                raise self.error(start, f"{rule}; write {{1, {last}}} or 1, ..., {last}")
        listed = index.over()
        if isinstance(listed, Name) and listed.name:
            if self._allows_open_ends:
                return self._all_values(index)
            rule = f"{listed.name} has no values; {_let(listed.name, '{1, 2, 3}')}"
            raise self.error(listed.start, rule)
        if not isinstance(listed, Group) or len(listed.segments) > 1:
            shown = index.listed.name if isinstance(index.listed, Name) else "n"
            rule = f"{index.name.name} needs a list of values; write {{1, ..., {shown}}}"
            raise self.error(index.name.start, f"{rule}, or {{{shown}}} for one value")
        items = listed.segments[0]
        values: list[int] = []
        steps: set[int] = set()
        loose: list[int] = []  # the values since the last run
        for at, item in enumerate(items):
            if _is_dots(item):
                first = _start_of_run(loose)
                run = self._run_of_dots(index, loose[first:], item, items[at + 1 : at + 2])
                values += [*loose[:first], *run]
                steps.add(run.step)
                loose = []
            elif not (at and _is_dots(items[at - 1])):
                loose.append(self.whole(item, "a limit"))
        if len(steps) > 1:
            raise self.error(listed.start, _EQUAL_STEPS)
        values += loose
        if len(set(values)) < len(values):
            raise self.error(listed.start, f"{index.name.name} takes a value twice")
        return values

    def _run_of_dots(
        self, index: Index, values: Sequence[int], dots: Node, after: Sequence[Node]
    ) -> range:
        """The values that dots stand for.

        `values` lead up to the dots and show the step. With n = 1, `1, 2, ..., n` is only 1.
        """
        is_open = not after or (isinstance(after[0], Name) and bool(after[0].name))
        if not values or (not after and not self._allows_open_ends):
            raise self.error(dots.start, "dots stand between two values, as in 1, ..., 4")
        first = values[0]
        step, *others = {high - low for low, high in pairwise(values)} or (1,)
        if others or step < 1:
            raise self.error(dots.start, _EQUAL_STEPS)
        if is_open and self._allows_open_ends:
            return range(first, max(self._all_values(index), default=0) + 1, step)
        last = self.whole(after[0], "a limit")
        if (last - first) % step:
            raise self.error(dots.start, _EQUAL_STEPS)
        if last - first > limits.EXPANSION * step:
            raise self.source.error(after[0].start, TOO_LARGE)
        return range(first, last + 1, step)

    def _all_values(self, index: Index) -> Sequence[int]:
        if index.all_values is None:
            index.all_values = self._inferred(index)
        return index.all_values

    def _inferred(self, index: Index) -> Sequence[int]:
        """The values of an index without a range: as the tables show them, or else the families."""
        name = index.name.name
        advice = f"give its range, as in {name} = 1, ..., 3"
        if index.is_shifted and not self._allows_open_ends:
            rule = f"{name} is shifted in a subscript, so its ends are in doubt; {advice}"
            raise self.error(index.name.start, rule)
        spans = [(x.stem, span) for x in index.positions if (span := self._span(x))]
        spans.sort(key=lambda pair: pair[0] not in self.tables)
        if not spans and not self._allows_open_ends:
            raise self.error(index.name.start, f"nothing shows the values of {name}; {advice}")
        leader, values = spans[0] if spans else ("", set())
        for stem, span in spans:
            may_have_fewer = leader in self.tables and stem not in self.tables
            if span != values and not (may_have_fewer and span < values):
                ways = f"{_shown(values)} in {leader}, but {_shown(span)} in {stem}"
                raise self.error(index.name.start, f"{name} is {ways}; {advice}")
        return sorted(values)

    def _span(self, position: Position) -> set[int]:
        if table := self.tables.get(position.stem):
            return set(range(1, table.shape[position.place] + 1))
        return {at[position.place] for at in self.members.of(position.stem, position.out_of)}


def _start_of_run(values: Sequence[int]) -> int:
    """The position of the first value that shows the step before the dots.

    In `1, 3, 4, ...` the 1 stands apart. Any step but 1 must hold from the first value on.
    """
    breaks = [at for at in range(1, len(values)) if values[at] != values[at - 1] + 1]
    return breaks[-1] if breaks and breaks[-1] < len(values) - 1 else 0


def _is_dots(node: Node) -> bool:
    return isinstance(node, Name) and node.name == DOTS


def _let(name: str, value: str = "3") -> str:
    return f"define it, as in 'let {name} = {value}'"


def _shown(values: set[int]) -> str:
    low, high = min(values), max(values)
    is_run = len(values) == high - low + 1 > 2
    return f"{low}, ..., {high}" if is_run else abridged(", ".join(map(str, sorted(values))))
