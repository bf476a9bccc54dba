"""The verdict on a statement, and on the properties of an index."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from exactif.lazy import sympy
from exactif.report.inline import Typed
from exactif.results.blocks import Block, Cell, Fact, Heading, Operator, Table, listed
from exactif.verify.verdicts import Proof, Verdict

if TYPE_CHECKING:
    from exactif.verify.properties import IndexProperties

_AXIOMS = {
    "A1": "A is at least A",
    "A2": "two numbers, each at least the other, are tied",
    "A3": "the order is transitive",
    "A4": "A is at least B if it lies wholly to the right",
    "A4'": "A is above B if it lies wholly to the right",
    "A5": "other numbers do not change the order of two",
    "A6": "adding C keeps A at least B",
    "A6'": "adding C keeps A above B",
    "A7": "multiplying by a C >= 0 keeps A at least B",
}


def present(proof: Proof) -> Iterator[Block]:
    yield Fact("Statement", Typed(proof.statement))
    if proof.read_as.replace(" ", "") not in ("", proof.statement.replace(" ", "")):
        yield Fact("Read as", Typed(proof.read_as))
    yield from assumed(proof)
    yield Fact("Verdict", proof.verdict.value)
    yield from evidence(proof)


def present_properties(found: IndexProperties) -> Iterator[Block]:
    yield Fact("Index I", found.index)
    yield Fact("Numbers", found.numbers)
    proofs = [(name.replace("_", " ").capitalize(), proof) for name, proof in found.proofs()]
    rows = ((name, proof.statement, proof.verdict.value) for name, proof in proofs)
    yield Table(("Property", "Statement", "Verdict"), tuple(rows))
    if found.axioms:
        rows = ((name, _AXIOMS[name], proof.verdict.value) for name, proof in found.axioms.items())
        yield Table(("Axiom", "Wang and Kerre ask that", "Verdict"), tuple(rows))
    failed = [(f"Axiom {name}", proof) for name, proof in found.axioms.items() if not proof]
    for name, proof in (*proofs, *failed):
        yield Heading(f"{name}: {proof.verdict}")
        if (name, proof) in failed:
            yield Fact("Statement", Typed(proof.statement))
        if proof.verdict is Verdict.REFUTED:
            yield from (Fact("With", Typed(definition)) for definition in proof.definitions)
        yield from evidence(replace(proof, derived=None))
        yield from (Fact("Note", note) for note in proof.notes)


def assumed(proof: Proof) -> Iterator[Block]:
    yield from (Fact("With", Typed(definition)) for definition in proof.definitions)
    if proof.assumptions:
        yield Fact("Assuming", listed(_chained(_without_shortcuts(proof.assumptions))))


def evidence(proof: Proof) -> Iterator[Block]:
    """The argument, or the counterexample with what it shows."""
    if proof.verdict is not Verdict.REFUTED:
        yield Fact("Reason", proof.reason)
        return
    if proof.counterexample:
        values = proof.counterexample.items()
        point = (sympy.Eq(sympy.Symbol(name), x, evaluate=False) for name, x in values)
        yield Fact("Counterexample", listed(point))
    shown = {
        "Decided by": proof.failing or None,
        "Left side": proof.left,
        "Right side": proof.right,
        "Derived form": proof.derived,
        "Left less right": proof.difference,
    }
    for label, value in shown.items():
        if value is not None:
            yield Fact(label, ("(", listed(value), ")") if isinstance(value, tuple) else value)


def _without_shortcuts(conditions: Sequence[Cell]) -> list[Cell]:
    """The conditions, less any a <= c that follows from a <= b and b <= c."""
    kept = list(conditions)
    for condition in conditions:
        if getattr(condition, "rel_op", None) in ("<=", ">="):
            others = [each for each in kept if each is not condition and hasattr(each, "lts")]
            reached = [condition.lts]
            for low in reached:
                reached += {each.gts for each in others if each.lts == low} - set(reached)
            if condition.gts in reached:
                kept.remove(condition)
    return kept


def _chained(conditions: Iterable[Cell]) -> list[Cell]:
    """a <= b and b <= c as a <= b <= c."""
    chains: list[list[Cell]] = []
    others: list[Cell] = []
    for condition in conditions:
        if getattr(condition, "rel_op", None) not in ("<", "<=", ">", ">="):
            others.append(condition)
            continue
        link: list[Cell] = [
            condition.lts,
            Operator(condition.rel_op.replace(">", "<")),
            condition.gts,
        ]
        before = next((x for x in chains if x[-1] == link[0] and not link[0].is_number), [])
        after = next((x for x in chains if x[0] == link[2] and not link[2].is_number), [])
        after = [] if after is before else after
        joined = [*before[:-1], *link, *after[1:]]
        place = min((n for n, x in enumerate(chains) if x is before or x is after), default=None)
        chains = [x for x in chains if x is not before and x is not after]
        chains.insert(len(chains) if place is None else place, joined)
    return [*map(_turned, chains), *others]


def _turned(chain: list[Cell]) -> Cell:
    """x > 0 rather than 0 < x."""
    if len(chain) == 3 and chain[0].is_number:
        return (chain[2], Operator(chain[1].operator.replace("<", ">")), chain[0])
    return tuple(chain)
