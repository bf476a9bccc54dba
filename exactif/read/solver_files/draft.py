"""A programme as a reader of any solver's format gathers it, with what is doubtful in the file."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable

from flint import fmpq

from exactif.errors import Place, warn
from exactif.exact.rationals import ZERO, abridged
from exactif.lp.program import Bound, LinearProgram
from exactif.read.text.decimals import Decimals

Terms = dict[int, fmpq]
Limits = tuple[Bound, Bound]


class Draft:
    """Columns are known by position. `here` gives the place that the reader has reached."""

    def __init__(self, here: Callable[[], Place]) -> None:
        self.numbers = Decimals()
        self.maximize = False
        self.costs: Terms = {}
        self.constant = ZERO
        self.columns: dict[str, int] = {}
        self.integers: set[int] = set()
        self.lower: dict[int, Bound] = {}
        """Only the bounds that the file states."""
        self.upper: dict[int, Bound] = {}
        self._here = here
        self.doubts: dict[str, tuple[str, Place]] = {}
        self._counts = Counter[str]()

    def doubt(self, template: str, name: str = "") -> None:
        """Keep a warning, in which {} stands for the name. Each kind is given once."""
        self._counts[template] += bool(name)
        if template not in self.doubts:
            self.doubts[template] = template.format(repr(abridged(name))), self._here()

    def doubt_unused(self, name: str) -> None:
        self.doubt("{} is in no constraint and not in the objective; is it mistyped?", name)

    def set_bound(self, name: str, value: Bound, *, upper: bool) -> None:
        side, j = self.upper if upper else self.lower, self.columns[name]
        if j in side and side[j] is not None and side[j] != value:
            self.doubt(
                "this overrides an earlier bound of {}, which some solvers would keep; "
                "state both its bounds once",
                name,
            )
        side[j] = value

    def program(self, names: list[str], rows: list[Terms], limits: list[Limits]) -> LinearProgram:
        """The programme with these rows. The doubts become warnings."""
        for template, (message, place) in self.doubts.items():
            others = self._counts[template] - 1
            warn(message + f" (and {others:,} more like it)" * (others > 0), place)
        columns = range(len(self.columns))
        return LinearProgram(
            maximize=self.maximize,
            costs=[self.costs.get(j, ZERO) for j in columns],
            constant=self.constant,
            rows=rows,
            row_lower=[low for low, _ in limits],
            row_upper=[high for _, high in limits],
            lower=[self.lower.get(j, ZERO) for j in columns],
            upper=[self.upper.get(j) for j in columns],
            integers=frozenset(self.integers),
            column_names=list(self.columns),
            row_names=names,
        )


def row_names(labels: dict[str, int], count: int, letter: str) -> list[str]:
    """The name of each row: its label in `labels`, or else `letter` and its number, as c1 or R1."""
    names, taken = {i: label for label, i in labels.items()}, set(labels)
    for i in range(count):
        if i not in names:
            names[i] = f"{letter}{i + 1}"
            while names[i] in taken:
                names[i] += "_"
    return [names[i] for i in range(count)]
