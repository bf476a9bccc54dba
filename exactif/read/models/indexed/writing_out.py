"""Writes out a model's families and sums, and applies its definitions and tables."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple, TypeVar

from exactif.errors import InputError, warn
from exactif.exact.names import member_name
from exactif.lazy import cached_property, regex
from exactif.model.parts import Relation
from exactif.read.models.declarations import ConstraintLine, Declarations, NameLine, ObjectiveLine
from exactif.read.models.families import Families, index_letters
from exactif.read.models.indexed.implied_limits import implied_limits
from exactif.read.models.indexed.lets import with_integrals
from exactif.read.models.lines import Keyword
from exactif.read.text.syntax import (
    NO_RANGES,
    Call,
    Group,
    Name,
    Node,
    Number,
    Range,
    Ranges,
    names,
)
from exactif.read.text.tokens import DOTS, Source, tokenize
from exactif.read.values.expansion import Expander
from exactif.read.values.loops import Index, Loops
from exactif.read.values.subscripts import Members, Table, lettered, numbered_stems

Row = TypeVar("Row", ObjectiveLine, ConstraintLine)

_OPTIONS = ("k", "lam", "f")
"""A definition of one of these names is used by every index that has that option."""
_COUNTS = "mnMN"
"""The names by which a paper counts all its variables."""
_BRACKET_AFTER_NAME = regex(r"[^\W\d_]+ *(?:\\\w+)?\( *([-+\w, ]+?) *(?:\\\w+)?\)")
_WORD = regex(r"[^\W\d]\w*")
_MULTIPLE = regex(r"([^\W\d_]+)_[2-9][a-z]")


class _Plan(NamedTuple):
    """A line that is compiled, and the list that its rows will fill."""

    indices: Sequence[Index]
    write: Callable[[], Iterator[Any]]
    rows: list[Any]


def written_out(
    lines: Declarations,
    tables: Mapping[str, Table],
    evaluate: Callable[[Node], Any],
    source: Source,
) -> Declarations:
    """The declarations without an index, a table or a name that `let` defines.

    `evaluate` gives the value of a tree without variables.
    """

    def writer(given: Declarations) -> _Writer:
        return _Writer(given, Loops(source, evaluate, tables, Members(lines.uses)))

    first = writer(lines)
    defined = {*lines.lets, *tables, *(each.name for each in lines.symbols)}
    implied = implied_limits(first.indices, tables, defined, source)
    return (writer(replace(lines, lets=lines.lets | implied)) if implied else first).declarations()


class _Writer:
    def __init__(self, lines: Declarations, loops: Loops) -> None:
        self._lines, self._loops = lines, loops
        self._kept = with_integrals(lines.lets, [each.name for each in lines.symbols])
        self._expander = Expander(loops, lines.lets, self._kept)
        self._covered = set(lines.covered)
        self._objectives = [self._plan(line) for line in lines.objectives]
        self._rows = [None if _is_a_sign(line) else self._plan(line) for line in lines.constraints]
        self.indices: Sequence[Index] = self._expander.indices

    def declarations(self) -> Declarations:
        lines = self._with_rows_written_out()
        families = Families(lines.uses, made := self._loops.members.made)
        self._covered.update(families.covered(lines.listed))
        return replace(lines, names=self._declared, covered=self._covered, members=made.keys())

    @cached_property
    def _declared(self) -> list[NameLine]:
        """The names on lines such as `integer x_j`, once the rows have made the families."""
        families = Families(self._lines.uses, self._loops.members.made)
        return [each for line in self._lines.names for each in self._names(line, families)]

    def _with_rows_written_out(self) -> Declarations:
        lines, expanded = self._lines, self._expander.expanded
        objectives, rows = self._objectives, self._rows
        # `for all` draws on the members that other lines have made, so those lines go first.
        for plan in sorted([*objectives, *filter(None, rows)], key=self._reliance):
            plan.rows.extend(plan.write())
        constraints = [
            row
            for line, plan in zip(lines.constraints, rows, strict=True)
            for row in (plan.rows if plan else self._signs(line))
        ]
        goals = [
            goal._replace(
                value=expanded(goal.value),
                tolerances={name: expanded(x) for name, x in goal.tolerances.items()},
            )
            for goal in lines.goals
        ]
        parameters = [
            x._replace(low=x.low and expanded(x.low), high=x.high and expanded(x.high))
            for x in lines.parameters
        ]
        self._refuse_bracketed_indices()
        self._warn_of_unused()
        self._warn_of_idle_indices()
        self._refuse_run_together_subscripts()
        self._refuse_doubtful_subscripts()
        objective_rows = [row for plan in objectives for row in plan.rows]
        return replace(
            lines,
            objectives=objective_rows,
            constraints=constraints,
            goals=goals,
            parameters=parameters,
        )

    def _plan(self, line: Row) -> _Plan:
        expander, first = self._expander, len(self._expander.indices)
        scope, turns = expander.family(line.ranges, {})
        trees = line.trees
        parts = [expander.compiled(tree, scope) for tree in trees]
        label = lettered(line.name, scope, ())[0]

        def write() -> Iterator[Row]:
            is_empty = True
            for _ in turns(sum(part.size for part in parts)):
                is_empty = False
                at = tuple(index.value for index in self._loops.running)
                name = member_name(label, at) if label and at else line.name
                yield line.with_trees([part.tree() for part in parts], name, self._loops.where)
            if is_empty:
                warn(
                    "its ranges are empty, so this gives no row",
                    self._loops.source.place(line.start),
                )

        return _Plan(expander.indices[first:], write, [])

    def _reliance(self, plan: _Plan) -> int:
        """A line's turn to be written: 0 with ranges, 1 if tables give them, 2 if members do."""
        tables = self._loops.tables
        return max(
            (
                1 if any(position.stem in tables for position in index.positions) else 2
                for index in plan.indices
                if index.over is None
            ),
            default=0,
        )

    def _signs(self, line: ConstraintLine) -> list[ConstraintLine]:
        """The rows for a line such as `x_j >= 0`, whose variables are all noted as covered.

        They are non-negative anyway, so one row is enough to show that the model states its signs.
        """
        first = len(self._expander.indices)
        members = self._members(line.left, line.ranges)
        if members:
            self._covered.update(members)
            # `free x3` makes an exception to "all j", but not to a range that names x3.
            is_listed = all(index.all_values is None for index in self._expander.indices[first:])
            free = {each.name.name for each in self._declared if each.keyword is Keyword.FREE}
            shown = [name for name in members if name not in free][:1]
            shown += [name for name in members if name in free and is_listed]
            return [line._replace(left=Name(line.left.start, x), ranges=NO_RANGES) for x in shown]
        # A model that is written out may have a closing line for names that it does not use.
        is_idle = isinstance(line.left, Name) and members == [] and not self._loops.members.made
        return list(self._plan(line._replace(ranges=NO_RANGES) if is_idle else line).write())

    def _names(self, line: NameLine, families: Families) -> list[NameLine]:
        """The variables that one name on a line such as `integer x_j` stands for."""
        name = line.name
        if line.keyword is Keyword.SYMBOLS:
            return [line]
        for loop in line.ranges.loops:
            self._refuse_an_unknown_part(loop)
        members = self._members(name, line.ranges)
        if members is None:
            usual = self._loops.members.usual_spelling(name.name)
            members = families.of_vector(name.name) or [usual]
        if not members:
            raise self._loops.source.error(name.start, f"{name.name} is no variable of the model")
        return [NameLine(line.keyword, Name(name.start, member)) for member in members]

    def _refuse_an_unknown_part(self, loop: Range) -> None:
        """Refuse `x_j integer, j = 1, ..., p` if p has no value.

        An n or an m would mean all of them.
        """
        match loop.over:
            case (Name() as end) | Group(segments=((*_, Name() as end),)):
                is_usual = end.name in (DOTS, loop.name.name.upper(), *_COUNTS)
                if not (is_usual or end.name in self._lines.lets or end.name in self._loops.tables):
                    rule = f"{end.name} may cover all the variables or some; define it by 'let'"
                    raise self._loops.source.error(end.start, f"{rule}, or write 'for all'")

    def _members(self, node: Node, ranges: Ranges) -> list[str] | None:
        """The variables that a name such as `x_j` covers; None for a name without indices."""
        loops, expander = self._loops, self._expander
        scope, turns = expander.family(self._with_every_index(node, ranges), {})
        try:
            stem, subscripts = expander.subscripts(node, scope)
        except InputError as error:
            raise error.at(loops.source.place(node.start)) from None
        if not subscripts or stem in loops.tables or f"{stem}_" in self._lines.lets:
            return None
        position = expander.position(stem, subscripts, scope)
        family = loops.members.of(stem, len(subscripts))
        if any(name in self._lines.lets for name in family.values()):
            return None
        with loops.open_ended():
            return list(dict.fromkeys(filter(None, (family.get(position()) for _ in turns(1)))))

    def _with_every_index(self, node: Node, ranges: Ranges) -> Ranges:
        """The ranges, with one for each index that lacks it: `x_ij >= 0` means all i and j."""
        if not isinstance(node, Name):
            return ranges
        usual = {index.name.name for index in self._expander.indices}
        stem, letters = lettered(node.name, {*usual, *index_letters(node.name)}, ())
        given = {*self._lines.lets, *(loop.name.name for loop in ranges.loops)}
        missing = dict.fromkeys(x for x in letters if not x.isdigit() and x not in given)
        if not (ranges.loops or stem in self._loops.members.counts):
            return ranges
        loops = (*(Range(Name(node.start, letter)) for letter in missing), *ranges.loops)
        return Ranges(loops, ranges.conditions)

    def _refuse_run_together_subscripts(self) -> None:
        """Refuse x110 in a model with x_ij: it may be x_{1,10} or x_{11,0}."""
        counts, source = self._loops.members.counts, self._loops.source
        for name in self._lines.uses:
            for stem in filter(counts.__contains__, numbered_stems(name)):
                digits = name.removeprefix(stem).lstrip("_")
                if digits.isdigit() and len(digits) > counts[stem] > 1:
                    start = next((x.start for x in tokenize(source) if x.text == name), 0)
                    rule = f"{name} does not show where its {counts[stem]} subscripts part"
                    raise source.error(start, f"{rule}; put commas between them")

    def _refuse_doubtful_subscripts(self) -> None:
        """Refuse `x_{2i}` beside x1, which may hold a product, and `xn` beside `let n`."""
        lines, members = self._lines, self._loops.members
        rules = {}
        for name in lines.uses.keys() - lines.lets.keys() - self._loops.tables.keys():
            match = _MULTIPLE.fullmatch(name)
            if match and match[1] in members.counts and _has_one_subscript(match[1], lines.uses):
                rules[name] = "may have two subscripts or a product; put a comma or * between them"
            elif len(name) == 2 and name[1] in lines.lets and members.of(name[0], 1):
                choice = f'write "{name}" or {name[0]}_{name[1]}'
                rules[name] = f"may be one name, or {name[0]} with a subscript; {choice}"
        if not rules:
            return
        trees = [tree for line in lines.objectives for tree in line.trees]
        trees += [tree for line in lines.constraints if not _is_a_sign(line) for tree in line.trees]
        for use in (use for tree in trees for use in names(tree)):
            if use.name in rules and not self._loops.source.is_quoted(use.start):
                raise self._loops.source.error(use.start, f"{use.name} {rules[use.name]}")

    def _refuse_bracketed_indices(self) -> None:
        """Refuse x(j), which some papers write for x_j. After a defined name, (j) is a factor."""
        source, lines = self._loops.source, self._lines
        indices = {index.name.name for index in self._expander.indices}
        trees = [tree for line in lines.objectives for tree in line.trees]
        trees += [tree for line in lines.constraints for tree in line.trees]
        trees += [each.body.tree for each in lines.lets.values()]
        for use in (use for tree in trees if indices for use in names(tree)):
            match = _BRACKET_AFTER_NAME.match(source.text, use.start)
            is_number = use.name in indices or use.name in lines.lets
            if match and not is_number and set() < set(_WORD.findall(match[1])) <= indices:
                name, inside = use.name, match[1]
                rule = f"{name}({inside}) may hold a subscript or a factor"
                raise source.error(
                    use.start, f"{rule}; write {name}_{{{inside}}}, or put * between"
                )

    def _warn_of_idle_indices(self) -> None:
        """Warn of an index that nothing uses, as the j of `\\sum_j x_i`.

        One row of several will do.
        """
        used = {index.name for index in self._expander.indices if index.is_used}
        if idle := [index.name for index in self.indices if index.name not in used]:
            rule = f"nothing here depends on the index {idle[0].name}"
            warn(rule, self._loops.source.place(idle[0].start))

    def _warn_of_unused(self) -> None:
        used = {*self._expander.opened, *_OPTIONS}
        starts = {name: each.body.tree.start for name, each in self._lines.lets.items()}
        for name, start in (
            starts | {x: table.start for x, table in self._loops.tables.items()}
        ).items():
            if name not in used and not (name in starts and self._lines.uses[name] > 1):
                rule = f"{name.rstrip('_')} is defined, but never used"
                warn(rule, self._loops.source.place(start))


def _has_one_subscript(stem: str, written: Container[str]) -> bool:
    return any(member_name(stem, (number,)) in written for number in range(1, 10))


def _is_a_sign(line: ConstraintLine) -> bool:
    match line.left, line.relation, line.right:
        case Name() | Call() as left, Relation.AT_LEAST, Number(_, "0"):
            is_a_name = isinstance(left, Name) or left.name.endswith("_")
            return is_a_name and not line.name and not line.tolerances
    return False
