"""Which one-variable rows state a sign, as `v <= 0` does in `u >= 0, v <= 0`.

Variables are non-negative by default. A model that states its signs does not rely on that default,
so there a variable whose own bound reaches below zero may be negative.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from enum import Enum, auto

from flint import fmpq

from exactif.errors import warn
from exactif.exact.rationals import abridged
from exactif.exact.values import changed
from exactif.model.parts import NON_NEGATIVE, Constraint, Domain, Relation
from exactif.read.models.declarations import ConstraintLine
from exactif.read.models.families import stem
from exactif.read.text.syntax import Name


class Bound(Enum):
    """What a row such as `x >= 2` says of the sign of x."""

    NON_NEGATIVE = auto()
    NON_POSITIVE = auto()
    POSITIVE = auto()
    REACHES_BELOW_ZERO = auto()


def bound(row: Constraint) -> Bound | None:
    """What a row such as `x >= 2` says of the sign of x; None for any other row."""
    if len(row.terms) != 1 or row.written or row.tolerances or type(row.exact_rhs) is not fmpq:
        return None
    if next(iter(row.terms.exact.values())) != 1:
        return None
    if row.exact_rhs < 0:
        return Bound.REACHES_BELOW_ZERO
    if row.exact_rhs == 0 and row.relation is not Relation.EQUAL:
        return Bound.NON_NEGATIVE if row.relation is Relation.AT_LEAST else Bound.NON_POSITIVE
    return None if row.relation is Relation.AT_MOST else Bound.POSITIVE


class Signs:
    """The bounds among a model's rows.

    `lines` holds the text of each of `rows`, and `covered` the names that `x_j >= 0` stands for.
    """

    def __init__(
        self, lines: Sequence[ConstraintLine], rows: Sequence[Constraint], covered: set[str]
    ) -> None:
        self._rows, self._covered = rows, covered
        self._bounds = [bound(row) for row in rows]
        self._stated: dict[str, set[Bound]] = {}
        for line, row, kind in zip(lines, rows, self._bounds, strict=True):
            if kind and not row.name and Name in (type(line.left), type(line.right)):
                self._stated.setdefault(_variable(row), set()).add(kind)
        signs = Bound.NON_NEGATIVE, Bound.NON_POSITIVE
        mixed = {x.line for x, kind in zip(lines, self._bounds, strict=True) if kind not in signs}
        self._sign_lines = [
            row
            for line, row, kind in zip(lines, rows, self._bounds, strict=True)
            if kind is Bound.NON_NEGATIVE and line.line not in mixed and not row.name
        ]

    def domains(self, declared: Mapping[str, Domain], unsigned: set[str]) -> dict[str, Domain]:
        """The domains, with the default lifted where the model's own signs overrule it.

        The `unsigned` variables were given a set, as in `x in R`, so they have no default.
        """
        domains = self._lifted(declared, unsigned)
        if self._are_stated(domains):
            below = [name for name, kinds in self._stated.items() if _goes_below(kinds)]
            return self._lifted(domains, below)
        return domains

    def _lifted(self, declared: Mapping[str, Domain], names: Iterable[str]) -> dict[str, Domain]:
        """The domains, with each of `names` free unless the model says that it is not negative."""
        return {**declared} | {
            name: changed(declared[name], lower=None)
            for name in names
            if _has_default_sign(declared[name])
            and self._covered.isdisjoint((name, stem(name)))
            and Bound.NON_NEGATIVE not in self._stated.get(name, ())
            and self._stated.get(name) != {Bound.POSITIVE}
        }

    def of_variables(self, domains: Mapping[str, Domain]) -> dict[str, int]:
        """1 for each that is never negative, -1 if it is never positive, and otherwise 0."""
        return {
            name: 1 if x.is_non_negative else -(Bound.NON_POSITIVE in self._stated.get(name, ()))
            for name, x in domains.items()
        }

    def constraints(self, domains: Mapping[str, Domain]) -> tuple[Constraint, ...]:
        """The rows, less each `x >= 0` that a domain says already."""
        kept = []
        for row, kind in zip(self._rows, self._bounds, strict=True):
            if kind and domains[name := _variable(row)].is_non_negative:
                if kind is Bound.NON_NEGATIVE and not row.name:
                    continue
                if _goes_below({kind}) and Bound.NON_NEGATIVE not in self._stated.get(name, ()):
                    warn(f"{name} stays non-negative; a line 'free {name}' lifts that", row.place)
            kept.append(row)
        return tuple(kept)

    def warn_of_unlisted(self, domains: Mapping[str, Domain]) -> None:
        """Warn of a variable that the line of signs leaves out: in print, it is usually free."""
        lines = [
            row for row in self._sign_lines if domains.get(_variable(row), NON_NEGATIVE).is_default
        ]
        unlisted = [
            name
            for name, domain in (domains.items() if lines else ())
            if name not in self._covered and name not in self._stated and _has_default_sign(domain)
        ]
        if unlisted:
            first = unlisted[0]
            warn(
                f"the signs leave out {abridged(', '.join(unlisted))}, taken as non-negative too; "
                f"write '{first} >= 0' to confirm that, or 'free {first}'",
                lines[0].place,
            )

    def _are_stated(self, declared: Mapping[str, Domain]) -> bool:
        """Whether some variable has its `>= 0`, or else each has `<= 0` or is free."""
        return any(Bound.NON_NEGATIVE in kinds for kinds in self._stated.values()) or all(
            Bound.NON_POSITIVE in self._stated.get(name, ()) or not _has_default_sign(domain)
            for name, domain in declared.items()
        )


def _has_default_sign(domain: Domain) -> bool:
    return domain.is_non_negative and domain.exact_bounds[1] is None


def _goes_below(kinds: set[Bound]) -> bool:
    return not kinds.isdisjoint((Bound.NON_POSITIVE, Bound.REACHES_BELOW_ZERO))


def _variable(row: Constraint) -> str:
    return next(iter(row.terms))
