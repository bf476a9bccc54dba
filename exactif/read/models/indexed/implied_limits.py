"""The n of `j = 1, ..., n` and the J of `j in J`, where no `let` gives them and the tables do."""

from __future__ import annotations

from collections.abc import Container, Iterator, Mapping, Sequence

from exactif.errors import warn
from exactif.read.text.syntax import Group, Name, Node, Number, dotted_list, names
from exactif.read.text.tokens import DOTS, Source
from exactif.read.values.glossary import Definition, Phrase
from exactif.read.values.loops import Index
from exactif.read.values.subscripts import Table

_Side = tuple[str, int]
"""A table's name, and which of its subscripts."""


def implied_limits(
    indices: Sequence[Index], tables: Mapping[str, Table], defined: Container[str], source: Source
) -> dict[str, Definition]:
    """A definition, with a warning, for each name that can only mean a whole side of the tables.

    The sides that it runs along must be equally long, and no range may part them otherwise, as
    `i = 1, ..., k` beside `i = k + 1, ..., m` does.
    """
    taken = {index.name.name for index in indices}
    ends = {index: _end(index) for index in indices if index.listed}
    found: dict[str, Definition] = {}
    for end in filter(None, ends.values()):
        if end.name in defined or end.name in taken:
            continue
        taken.add(end.name)
        own = [index for index, other in ends.items() if other and other.name == end.name]
        sides = {side for index in own for side in _sides(index, tables)}
        sizes = {tables[table].shape[place] for table, place in sides}
        rivals = (x for x in ends if x not in own and not sides.isdisjoint(_sides(x, tables)))
        kinds = {type(index.listed) for index in own}
        if len(sizes) == len(kinds) == 1 and all(_stays_within(x, end.name) for x in rivals):
            size = Number(end.start, str(*sizes))
            every = dotted_list(Number(end.start, "1"), size)
            value, shown = (
                (every, f"{{1, ..., {size.text}}}") if Name in kinds else (size, size.text)
            )
            found[end.name] = Definition((), Phrase(source, value))
            rule = f"{end.name} is taken from the size of {min(sides)[0]}"
            warn(f"{rule}; 'let {end.name} = {shown}' confirms that", source.place(end.start))
    return found


def _end(index: Index) -> Name | None:
    """The name that ends its range or, if it is the index's own capital, that is its range."""
    match index.listed:
        case Name() as whole if whole.name == index.name.name.upper():
            return whole
        case Group(segments=((Number(), *_, Name(_, dots), Name() as last),)) if dots == DOTS:
            return last
    return None


def _sides(index: Index, tables: Container[str]) -> Iterator[_Side]:
    return ((each.stem, each.place) for each in index.positions if each.stem in tables)


def _stays_within(index: Index, limit: str) -> bool:
    """Whether its range is like `1, ..., n - 1`, which the limit ends and does not start."""
    items: Sequence[Node] = index.listed.segments[0] if isinstance(index.listed, Group) else ()
    has_limit = [any(use.name == limit for use in names(item)) for item in items]
    return has_limit[-1:] == [True] and not any(has_limit[:-1])
