"""The properties that a ranking index is expected to have, each as a statement to prove."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cache
from typing import TYPE_CHECKING, ClassVar

from exactif.exact.scalars import symbol_name, symbol_names
from exactif.exact.values import changed
from exactif.model.model import fresh_name
from exactif.read.statements.statement import Statement
from exactif.results.blocks import Block, Fact, Heading
from exactif.results.derivation import Shape
from exactif.results.solution import Result
from exactif.verify.proving import prove
from exactif.verify.verdicts import Proof, Verdict

if TYPE_CHECKING:
    from exactif.indices.index import Index

_AXIOMS_IN_A_TIME_LIMIT = 3
_BY_VALUES = "numbers are ranked by real values, part after part, and that order has this property"
_ALONE = "the value of a number is found from that number alone"
_SAME_SHIFT = "Every rank moves by the same amount, though, so a translation keeps the order."


@dataclass(frozen=True, kw_only=True)
class IndexProperties(Result):
    """The verdicts on an index's properties.

    Of an index with several parts, the first is examined: x0, for the centroid.
    """

    STEPS_COME_LAST: ClassVar[bool] = True

    index: str
    numbers: str
    """The kind of number that the verdicts are for."""
    additive: Proof
    homogeneous: Proof
    translation_invariant: Proof
    keeps_crisp_order: Proof
    axioms: Mapping[str, Proof] = field(default_factory=dict)
    """Wang and Kerre's, from A1 to A7, for the order by all the parts of the index."""

    def proofs(self) -> Iterator[tuple[str, Proof]]:
        """The four properties, without the axioms."""
        for each in fields(self):
            if isinstance(proof := getattr(self, each.name), Proof):
                yield each.name, proof

    @property
    def exit_code(self) -> int:
        """A property that the index lacks is an answer, not a refuted claim."""
        return 3 if any(x.verdict is Verdict.UNDECIDED for _, x in self.proofs()) else 0


def examine(
    index: Index, shape: str, generalized: bool, seconds: float, steps: bool = False
) -> IndexProperties:
    form = Shape.named(shape)
    taken = {name for key in index.keys for name in symbol_names(index.option(key))}
    taken |= set(map(symbol_name, index.keys))
    c, s, t = (fresh_name(name, taken) for name in "cst")
    first = replace(index, definitions=index.definitions[:1], parts=index.parts[:1])
    options = {key: index.option(key) for key in index.keys}
    first, whole = first.with_options(options), index.with_options(options)
    levels = [fresh_name(name, taken) for name in form.level_names]
    size = 2 * len(levels) + 4 - form.has_peak
    numbers = {x.upper(): _number(x, size, levels, generalized) for x in "abc"}
    let = {"I": first, "A": numbers["A"], "B": numbers["B"]}

    def check(statement: str, *assume: str) -> Proof:
        return prove(Statement.of(statement, assume, let), seconds, steps)

    shifts = check(f"I(A + {c}) == I(A) + {c}")
    if shifts.verdict is Verdict.REFUTED and check(f"I(A + {c}) - I(A) == I(B + {c}) - I(B)"):
        shifts = changed(shifts, notes=(*shifts.notes, _SAME_SHIFT))
    found = IndexProperties(
        index=str(index),
        numbers=f"{'generalized' if generalized else 'normal'} {form}",
        additive=check("I(A + B) == I(A) + I(B)"),
        homogeneous=check(f"I({c} * A) == {c} * I(A)", f"{c} > 0"),
        translation_invariant=shifts,
        keeps_crisp_order=check(f"I({s}) < I({t})", f"{s} < {t}"),
        axioms=dict(_axioms(whole, first, numbers, size, seconds, steps)),
    )
    return changed(found, steps=tuple(_arguments(found)))


def _arguments(found: IndexProperties) -> Iterator[Block]:
    """The steps of each proof that has any, under its name."""
    named = [(name.replace("_", " "), proof) for name, proof in found.proofs()]
    for name, proof in (*named, *((f"axiom {x}", proof) for x, proof in found.axioms.items())):
        if proof.steps:
            yield Heading(f"Proof: {name}")
            yield Fact("Statement", proof.statement)
            yield from (Fact("With", definition) for definition in proof.definitions)
            yield from proof.steps[1:]  # without their own heading


def _axioms(
    index: Index, first: Index, let: dict[str, str], size: int, seconds: float, steps: bool
) -> Iterator[tuple[str, Proof]]:
    """Each axiom's name and its verdict.

    `let` defines A, B and C, with `size` points to a degree, and `first` is the index's first part.

    The support of an IF number is taken to be that of its non-membership, the wider one.
    """
    apart = f"a1' > b{size}'"

    @cache
    def decided(statement: str, assume: tuple[str, ...], ranking: Index) -> Proof:
        stated = Statement.of(statement, assume, {**let, "I": ranking})
        return prove(stated, seconds / _AXIOMS_IN_A_TIME_LIMIT, steps)

    def check(statement: str, *assume: str, proved_by: str = "", refuted_by: str = "") -> Proof:
        """A strict comparison of the first parts settles that of all, and is far quicker."""
        if len(index.parts) > 1:
            quick = decided(proved_by or refuted_by, assume, first)
            if quick.verdict is (Verdict.PROVED if proved_by else Verdict.REFUTED):
                return quick
        return decided(statement, assume, index)

    def by_values(statement: str, reason: str = _BY_VALUES) -> Proof:
        return Proof(verdict=Verdict.PROVED, statement=statement, reason=reason)

    yield "A1", by_values("I(A) >= I(A)")
    yield "A2", by_values("implies(I(A) >= I(B) and I(B) >= I(A), I(A) == I(B))")
    yield "A3", by_values("implies(I(A) >= I(B) and I(B) >= I(C), I(A) >= I(C))")
    for name, sign in (("A4", ">="), ("A4'", ">")):
        yield name, check(f"I(A) {sign} I(B)", apart, proved_by="I(A) > I(B)")
    yield "A5", by_values("the order of A and B does not depend on the other numbers", _ALONE)
    for name, sign in (("A6", ">="), ("A6'", ">")):
        kept = f"implies(I(A) {sign} I(B), I(A + C) {sign} I(B + C))"
        yield name, check(kept, refuted_by="implies(I(A) > I(B), I(A + C) >= I(B + C))")
    kept, weaker = (f"implies(I(A) {sign} I(B), I(A * C) >= I(B * C))" for sign in (">=", ">"))
    yield "A7", check(kept, "c1' >= 0", refuted_by=weaker)


def _number(name: str, size: int, levels: list[str], generalized: bool) -> str:
    points = [f"{name}{k + 1}" for k in range(size)]
    peak = points[size // 2] if size % 2 else None
    mu, nu = ", ".join(points), ", ".join(x if x == peak else f"{x}'" for x in points)
    number = f"({mu}; w_{name})({nu}; u_{name})" if generalized else f"({mu}; {nu})"
    return f"polygon({', '.join([number, *levels])})" if levels else number
