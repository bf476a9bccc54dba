"""What a subscripted name stands for: a cell of a table, or a member of a family of names."""

from __future__ import annotations

from collections.abc import Collection, Container, Iterable, Mapping
from typing import NamedTuple

from exactif.errors import InputError
from exactif.exact.names import member_name, without_sign
from exactif.lazy import regex
from exactif.read.text.syntax import Node
from exactif.read.text.tokens import plain_name

Subscripts = tuple[int, ...]

_NUMBERS = regex(r"_?([0-9]{1,9}(?:_[0-9]{1,9})*)")
_MOST_IN_A_RUN = 4


class Table(NamedTuple):
    shape: Subscripts
    """How far each subscript runs, from 1."""
    cells: Mapping[Subscripts, Node]
    start: int
    """Where it is given in the text."""

    @property
    def size(self) -> str:
        """The table's size for a message: `has 3 values` or `is 2 x 3`."""
        if len(self.shape) == 1:
            return f"has {counted(self.shape[0], 'value')}"
        return "is " + " x ".join(map(str, self.shape))


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def spelled(stem: str, subscripts: Iterable[object]) -> str:
    """A member's name for a message, as in `a_{1,3}`."""
    return f"{stem}_{{{','.join(map(str, subscripts))}}}"


def written_subscripts(name: str, stem: str, count: int) -> Subscripts | None:
    """The `count` numbers that follow the stem in a name that is written out, if it has them.

    >>> [written_subscripts(name, "x", 2) for name in ("x12", "x1_12", "x112", "y12")]
    [(1, 2), (1, 12), None, None]
    """
    (name, sign), (stem, own_sign) = without_sign(name), without_sign(stem)
    match = _NUMBERS.fullmatch(name, len(stem)) if name.startswith(stem) else None
    if not match or sign != own_sign or (stem[-1:].isdigit() and match[0][0] != "_"):
        return None
    pieces = match[1].split("_")
    numbers = pieces[0] if len(pieces) == 1 < count else pieces
    return tuple(map(int, numbers)) if len(numbers) == count else None


def numbered_stems(name: str) -> list[str]:
    """What may be left of a name without its numbers.

    >>> numbered_stems("c1_2"), numbered_stems("cost")
    (['c1', 'c'], [])
    """
    name, sign = without_sign(name)
    bare = name.rstrip("0123456789_")
    longer = bare + name[len(bare) :].partition("_")[0]
    stems = dict.fromkeys((longer, bare) if longer != name else (bare,))
    return [stem + sign for stem in stems] if bare and name[-1].isdigit() else []


def lettered(name: str, known: Container[str], stems: Container[str]) -> tuple[str, list[str]]:
    """A name's stem and its subscripts, if one of those is `known` or the stem is among `stems`.

    >>> [lettered(name, {"j", "year"}, ()) for name in ("a_1j", "unit_cost_12_year", "x_max")]
    [('a', ['1', 'j']), ('unit_cost', ['12', 'year']), ('x_max', [])]
    """
    bare, sign = without_sign(name)
    pieces = bare.split("_")
    if all(piece.isdigit() for piece in pieces[1:]) or not all(pieces):
        return name, []

    def subscripts(piece: str) -> list[str]:
        is_whole = piece.isdigit() or plain_name(piece) in known or len(piece) > _MOST_IN_A_RUN
        return [plain_name(each) for each in ([piece] if is_whole else piece)]

    def is_subscript(piece: str) -> bool:
        return piece.isdigit() or len(piece) == 1 or piece == pieces[-1] or piece in known

    cuts = range(len(pieces) - 1, 0, -1)
    cut = next((cut for cut in cuts if "_".join(pieces[:cut]) + sign in stems), None)
    first = cut or min(cut for cut in cuts if all(map(is_subscript, pieces[cut:])))
    found = [each for piece in pieces[first:] for each in subscripts(piece)]
    if (cut or any(each in known for each in found)) and not all(map(str.isdigit, found)):
        return "_".join(pieces[:first]) + sign, found
    return name, []


class Members:
    """The members of each family, such as x11 and x12 of x. `written` are the text's own names."""

    def __init__(self, written: Collection[str] = ()) -> None:
        self.made: dict[str, str] = {}
        """The family of each name that an index has produced."""
        self.by_index: dict[str, dict[Subscripts, str]] = {}
        """For each family, those names by their subscripts."""
        self.counts: dict[str, int] = {}
        """How many subscripts each family takes."""
        self._families: dict[str, dict[Subscripts, str]] = {}
        self._written = written

    def declare(self, stem: str, count: int) -> None:
        if self.counts.setdefault(stem, count) != count:
            raise InputError(
                f"{stem} has {counted(count, 'subscript')} here and {self.counts[stem]} elsewhere; "
                "part subscripts by commas, and write a product in one as 2*i"
            )
        if stem not in self._families:
            self.by_index[stem] = {}
            self._families[stem] = {at: member_name(stem, at) for at in self.of(stem, count)}

    def of(self, stem: str, count: int) -> Mapping[Subscripts, str]:
        """A family's names so far, by their subscripts."""
        if stem in self._families and self.counts[stem] == count:
            return self._families[stem]
        found = ((written_subscripts(name, stem, count), name) for name in self._written)
        return {at: name for at, name in found if at}

    def name(self, stem: str, subscripts: Subscripts) -> str:
        """The name of a member of a declared family, which has that member from now on."""
        if min(subscripts) < 0:
            raise InputError(f"{spelled(stem, subscripts)} has a negative subscript")
        name = self.by_index[stem][subscripts] = member_name(stem, subscripts)
        self._families[stem][subscripts] = name
        if self.made.setdefault(name, stem) != stem:
            raise InputError(f"{name} would name a member of both {stem} and {self.made[name]}")
        return name

    def usual_spelling(self, name: str) -> str:
        """The name under which a member is kept: x12 for `x_{1,2}`, if x has two subscripts."""
        for stem in filter(self.counts.__contains__, numbered_stems(name)):
            if at := written_subscripts(name, stem, self.counts[stem]):
                return member_name(stem, at)
        return name
