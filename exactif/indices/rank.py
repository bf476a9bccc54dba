"""Numbers in order under one index, under several, or over the range of an option."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain
from operator import attrgetter
from typing import Any, NamedTuple

import sympy
from flint import fmpq
from sympy.core.function import AppliedUndef

from exactif.errors import InputError
from exactif.exact.assumptions import NO_ASSUMPTIONS, Assumptions
from exactif.exact.scalars import symbol, symbol_names
from exactif.exact.values import Values
from exactif.indices import order, scores
from exactif.indices.deriver import Deriver
from exactif.indices.generic_number import GenericNumber
from exactif.indices.index import RANGES, Index
from exactif.indices.steps import derivation_steps
from exactif.indices.sweep import Sweep
from exactif.indices.valuation import Valuation, valuation
from exactif.indices.vocabulary import WEIGHT
from exactif.numbers.fuzzy_number import PointNumber
from exactif.numbers.sides import Side, unproved_sides
from exactif.results.blocks import Block, Heading, Name
from exactif.results.ordering import Comparison, Ranking, Rankings, RankingSweep
from exactif.results.origin import DIGITS, Origin

_NOTES = {
    Origin.GENERAL: "Some integrals fit none of exactif's rules. Their closed forms come from "
    "SymPy's general integrator, and agree with quadrature.",
    Origin.NUMERICAL: "Values marked ~ are numerical: no closed form was found, and quadrature "
    f"gave {DIGITS} significant digits. Their order and their ties are not proved.",
}


class Field(NamedTuple):
    """The numbers to rank."""

    numbers: Sequence[Any]
    """IF numbers; for a `Score`, IF values."""
    labels: tuple[str, ...] = ()
    given: Assumptions = NO_ASSUMPTIONS
    """What is known of their symbols, from their own points too."""


def rank(field: Field, index: Index, steps: bool = False) -> Ranking:
    found = _valuation(field, index)
    comparisons: tuple[Comparison, ...] = ()
    settled: order.Order | None
    if order.has_symbols(found.columns):
        known = field.given | index.assumptions | Assumptions(tuple(found.conditions))
        if known.contradictory():
            raise InputError(f"under the assumptions, the formula of {index.name} divides by zero")
        outcomes = order.pairwise_outcomes(found.columns, known)
        settled = order.settled_order(len(field.numbers), outcomes)
        if settled is None:
            comparisons = tuple(Comparison(pair=k, **x._asdict()) for k, x in outcomes.items())
    else:
        settled = order.order_of_constants(found.columns)
    return Ranking(order=settled, comparisons=comparisons, **_shared(field, index, found, steps))


def rank_by_each(field: Field, indices: Sequence[Index], steps: bool = False) -> Rankings:
    rankings = tuple(rank(field, index, steps) for index in indices)
    orders = {ranking.order for ranking in rankings}
    return Rankings(
        rankings=rankings,
        agree=False if len(orders - {None}) > 1 else None if None in orders else True,
        notes=tuple(dict.fromkeys(note for ranking in rankings for note in ranking.notes)),
        steps=tuple(chain.from_iterable(ranking.steps for ranking in rankings)),
    )


def sweep(field: Field, index: Index, key: str, steps: bool = False) -> RankingSweep:
    """The order for every value of the option `key`, which is not set in `index`."""
    if key not in index.keys or key == WEIGHT:
        keys = " or ".join(each for each in index.keys if each != WEIGHT)
        known = f"it can sweep {keys}" if keys else "it has no option to sweep"
        raise InputError(f"the index {index.name} cannot sweep {key}; {known}")
    parameter = symbol(key)
    swept = index.with_options({key: parameter})
    swept.check_complete()
    if field.given.facts or any(map(symbol_names, field.numbers)):
        raise InputError("a sweep needs numbers without symbols, and takes no assumptions")
    found = _valuation(field, swept)
    low, high = (None if end is None else fmpq(end) for end in RANGES.get(key, (None, None)))
    pieces = tuple(Sweep(found.columns, list(found.conditions), parameter.name).pieces(low, high))
    shared = _shared(field, swept, found, steps)
    shared["options"] = Values({k: x for k, x in swept.options.exact.items() if k != key})
    return RankingSweep(
        parameter=parameter.name,
        pieces=pieces,
        breakpoints=tuple(dict.fromkeys(piece.interval[0] for piece in pieces[1:])),
        **shared,
    )


def _valuation(field: Field, index: Index) -> Valuation:
    if isinstance(index, scores.Score):
        return scores.valuation(index, field.numbers)
    return valuation(index, field.numbers, field.given)


def _shared(field: Field, index: Index, found: Valuation, steps: bool) -> dict[str, Any]:
    """The fields that a `Ranking` and a `RankingSweep` have in common."""
    numbers, several = field.numbers, len(index.parts) > 1
    sides = tuple(map(attrgetter("sides"), numbers))
    straight, sides = ([x.straightened for x in numbers], sides) if any(sides) else (numbers, ())
    notes = [note for origin, note in _NOTES.items() if origin in found.origins]
    notes += unproved_sides(map(Side, chain.from_iterable(sides)))
    return {
        "index": index.name,
        "options": index.options,
        "parts": index.parts if several else (),
        "exact_values": tuple(zip(*found.columns, strict=True) if several else found.columns[0]),
        "numbers": tuple(straight),
        "labels": field.labels,
        "sides": sides,
        "origin": Origin.weakest(found.origins),
        "numerical": tuple(sorted(found.numerical)),
        "conditions": tuple(found.conditions),
        "notes": (*notes, *_continued_sides(index, numbers)),
        "steps": tuple(_steps(field, index)) if steps else (),
    }


def _continued_sides(index: Index, numbers: Sequence[PointNumber]) -> Iterator[str]:
    """A note, if the index reads a side of one of the numbers above its height."""
    names = {
        call.name
        for definition in index.filled
        for integral in definition.atoms(sympy.Integral)
        if integral.limits[0][2] == 1
        for call in integral.atoms(AppliedUndef)
    }
    if (names & {"L", "R"} and any(x.parameters.w != 1 for x in numbers)) or (
        names & {"NL", "NR"} and any(x.parameters.u != 0 for x in numbers)
    ):
        yield (
            "Where a height is below 1, an integral up to r = 1 continues the sides above it, "
            "as Goli and Nehi do, so a value may lie outside the support."
        )


def _steps(field: Field, index: Index) -> Iterator[Block]:
    for position, number in enumerate(field.numbers):
        label = (field.labels and field.labels[position]) or f"A{position + 1}"
        yield Heading((f"{index.name} of ", Name(label)))
        if isinstance(index, scores.Score):
            yield from scores.steps(index, number)
            continue
        deriver = Deriver(GenericNumber.of(number).assuming(field.given | index.assumptions))
        for definition in index.filled:
            deriver.closed_form(definition)
        yield from derivation_steps(index, deriver)
