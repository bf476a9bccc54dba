"""`index`, `define_index`, `derive` and `rank`."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import zip_longest
from typing import Any, NamedTuple, TypeAlias

import sympy

from exactif.errors import InputError, Place, reading_at, warn
from exactif.exact.arrays import as_array
from exactif.exact.assumptions import NO_ASSUMPTIONS, Assumptions
from exactif.exact.rationals import abridged
from exactif.exact.scalars import scalar, symbol
from exactif.exact.settings import Settings, setting_name
from exactif.indices import registry, scores, vocabulary
from exactif.indices.index import Index
from exactif.numbers.curved import CurvedNumber, four_sides
from exactif.numbers.fuzzy_number import PointNumber
from exactif.numbers.if_number import IFNumber, point_number
from exactif.numbers.if_value import IFValue
from exactif.read.expressions.notation import in_force, patterns_of
from exactif.read.text.patterns import ACTIVE
from exactif.results.derivation import Derivation, Shape
from exactif.results.ordering import Ranking, Rankings, RankingSweep
from exactif.workers.calls import limited_call, public_call

Conditions: TypeAlias = Any
"""One condition or several, each as text or as SymPy."""

_LABELLED = re.compile(r"\s*([^\W\d][\w'.-]*)\s*=(?![=>])")


@public_call
def index(name: str | Index, **options: Any) -> Index:
    """A ranking index. Call it on a number for its exact value.

    - `name`: that of a built-in index, such as `yager`, or an index from `define_index`.
    - `options`: values for its options, such as `k`, `lam` for lambda, and the weight function `f`.

    >>> index("goli-nehi", k=1, lam="1/4")("(4,5,6; 4,5,6.1)")
    659/240
    """
    is_of_values = isinstance(name, str) and not registry.built_in(name) and scores.is_named(name)
    return registry.lookup(scores.named(name) if is_of_values else name, Settings(options))


@public_call
def define_index(definition: Any, name: str = "custom", **defaults: Any) -> Index:
    """Your own index, which works wherever a built-in one does.

    - `definition`: text, a SymPy expression, or a function that returns one and whose parameters
      name what it uses: `L`, `R`, `NL`, `NR`, `mu`, `nu`, `r`, `x`, points, heights and options.
      A tuple of formulas is compared in order. Text in `mu` and `nu` alone, without an
      integral, defines an index of IF values.
    - `name`: what results call it.
    - `defaults`: the values of its options where none are set.

    >>> define_index("integral(c R + (1 - c) L, r, 0, 1)", "optimism", c="1/2")("(1,2,4)")
    9/4
    >>> from sympy import Integral
    >>> define_index(lambda L, R, r: Integral(R - L, (r, 0, 1)))("(1,2,4)")
    3/2
    """
    if registry.built_in(name):
        raise InputError(f"{name} is the name of a built-in index")
    inherited: Mapping[str, Any] = {}
    if isinstance(definition, str):
        from exactif.read.expressions.definitions import DefinitionReader
        from exactif.read.expressions.if_values import parse_score

        if score := parse_score(definition, name):
            return score.with_defaults(Settings(defaults).given)
        reader = DefinitionReader(definition, "definition")
        definition, inherited = reader.definition(), reader.defaults
    elif callable(definition) and not isinstance(definition, sympy.Basic):
        definition = vocabulary.from_callable(definition)
    defined = Index.define(definition, name)
    kept = {key: value for key, value in inherited.items() if key in defined.keys}
    used = set().union(*(each.free_symbols for each in defined.definitions))
    if any(
        symbol(f"{x}3") in used and symbol(f"{x}4") not in used and symbol(f"{x}1") in used
        for x in "ab"
    ):
        warn("in a definition a number has four points: its support ends at a4 or b4, not a3 or b3")
    return defined.with_defaults({**kept, **Settings(defaults).given})


@limited_call
def derive(
    index: str | Index,
    shape: str = "triangular",
    *,
    generalized: bool = False,
    sides: Any = None,
    settings: Mapping[str, Any] | None = None,
    assume: Conditions = (),
    steps: bool = False,
    time_limit: float | None = None,
    **options: Any,
) -> Derivation:
    """The closed form of an index, derived from its integral.

    - `index`: a built-in index's name, or an index from `define_index`.
    - `shape`: `triangular`, `trapezoidal`, `pentagonal`, `hexagonal` or `octagonal`. A polygon's
      inner levels are the options `h`, or `h1` and `h2`.
    - `generalized`: whether the number has the heights w and u, instead of 1 and 0.
    - `sides`: side functions, as for `CurvedNumber`. Without them the sides are straight.
    - `settings`, `options`: the index's options, as a mapping or keywords. The rest stay symbols.
    - `assume`: one condition on the symbols or several, as text or SymPy.
    - `steps`: whether to keep the working, in the result's `steps`.
    - `time_limit`: the seconds after which to stop.

    >>> derive("yager", "trapezoidal").formula
    a1/4 + a2/4 + a3/4 + a4/4
    """
    form = Shape.named(shape)
    given, plain = Settings(settings, options), registry.unset(index).in_symbols()
    if shared := set(form.level_names) & set(plain.keys):
        raise InputError(f"{min(shared)} is a level of a {form} number; rename the index's option")
    levels = tuple(scalar(given.given.pop(name, symbol(name))) for name in form.level_names)
    chosen = plain.with_options(given.given)
    registry.warn_of_reversal(chosen)
    curves = () if sides is None else _sides(sides)
    from exactif.indices.derive import derive as derivation

    return derivation(chosen, form, levels, generalized, curves, _assumptions(assume), steps)


@limited_call
def rank(
    numbers: Iterable[Any] | Mapping[str, Any] | str | os.PathLike[str],
    index: str | Index | Sequence[str | Index] = "all",
    *,
    settings: Mapping[str, Any] | None = None,
    sweep: str | None = None,
    assume: Conditions = (),
    sides: Any = None,
    steps: bool = False,
    time_limit: float | None = None,
    lenient: bool = False,
    number: str | Sequence[str] | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    **options: Any,
) -> Ranking | Rankings | RankingSweep:
    """Put numbers in order, with exact ties.

    - `numbers`: a list, an array or frame, a mapping by label, or the path of a file. They may
      be IF values, whose indices are `score`, `accuracy`, `score-accuracy` and `yager`.
    - `index`: one gives a `Ranking`. A list, names parted by commas or `"all"` give `Rankings`.
    - `settings`, `options`: the indices' options, as a mapping or as keywords (`lam` for lambda).
    - `sweep`: the name of an option; a `RankingSweep` gives the order over its whole range.
    - `assume`: one condition on the numbers' symbols or several, as text or SymPy.
    - `sides`: side functions, as for `CurvedNumber`, for every number that has none.
    - `steps`: whether to keep the working, in the result's `steps`.
    - `time_limit`: the seconds after which to stop.
    - `lenient`: only warn of a number in which μ + ν exceeds 1.
    - `number`: the paper's own notation: one text `PATTERN = VALUE`, or a list of them.
    - `encoding`: that of the file, if it is not to be detected.
    - `sheet`: the name of the workbook's sheet; by default the first that is not empty.

    >>> ranking = rank(["(1,2,6)", "(2,3,4)", 3], "yager")
    >>> ranking.values, ranking.order
    ((11/4, 3, 3), ((0,), (1, 2)))
    """
    from exactif.indices import rank as method

    given, key = Settings(settings, options), sweep and setting_name(sweep)
    if key and key in given:
        raise InputError(f"{key} is swept, so it cannot be set too")
    with in_force(patterns_of(number)):
        labels, listed = _numbers(numbers, lenient, encoding, sheet)
    are_values = IFValue in (kinds := set(map(type, listed)))
    if are_values and (len(kinds) > 1 or sides is not None):
        raise InputError("IF values are ranked only among themselves, and have no sides")
    indices = _indices(index, given, are_values)
    if sides is not None:
        shapes = _sides(sides)
        if any(x.exact_levels for x in listed):
            raise InputError("the sides of a polygon are straight, so it takes no --sides")
        listed = [x if x.sides else CurvedNumber(x, shapes, lenient=lenient) for x in listed]
    field = method.Field(listed, labels, _known(listed, _assumptions(assume)))
    if key and len(indices) > 1:
        raise InputError("a sweep takes one index")
    if key:
        return method.sweep(field, indices[0], key, steps)
    indices = list(map(registry.lookup, indices))
    if len(indices) == 1 and isinstance(index, (str, Index)):
        return method.rank(field, indices[0], steps)
    return method.rank_by_each(field, indices, steps)


def _indices(
    named: str | Index | Sequence[str | Index], settings: Settings, are_values: bool
) -> list[Index]:
    """The indices that are named, each with those of the settings that it has."""
    items = named if isinstance(named, Iterable) and not isinstance(named, str) else [named]
    every = scores.ORDERS if are_values else tuple(registry.INDICES)
    names = [
        x for item in items for x in (_names(item, every) if isinstance(item, str) else [item])
    ]
    indices: list[Index] = list(
        dict.fromkeys(map(scores.named if are_values else registry.unset, names))
    )
    if not indices:
        raise InputError(f"name an index: {', '.join(every)}")
    if len(indices) == 1:
        return [indices[0].with_options(settings.given)]
    settings.allow_only(sorted({key for x in indices for key in x.keys}), "this set of indices")
    return [
        x.with_options({k: settings.given[k] for k in x.keys if k in settings}) for x in indices
    ]


def _names(text: str, every: Sequence[str]) -> list[str]:
    names = filter(None, map(str.strip, text.split(",")))
    return [x for name in names for x in (every if name.lower() == "all" else [name])]


def _numbers(
    source: Any, lenient: bool, encoding: str | None, sheet: str | None
) -> tuple[tuple[str, ...], list[Any]]:
    """The labels, or none, and the numbers."""
    if isinstance(source, (str, os.PathLike)):
        from exactif.read.tables.lists import read_numbers

        pairs = read_numbers(source, lenient=lenient, encoding=encoding, sheet=sheet)
    elif sheet is not None:
        raise InputError("only an .xlsx workbook has sheets to choose from")
    elif isinstance(source, Mapping):
        pairs = _read([_Given(str(k), x, f"number {k}") for k, x in source.items()], lenient)
    elif array := as_array(source):
        rows = zip_longest(array.labels, array.items, fillvalue="")
        pairs = _read([_of_row(*row, f"row {i}") for i, row in enumerate(rows, 1)], lenient)
    elif not isinstance(source, Iterable):
        raise InputError("give the numbers as a list, a mapping by label or the path of a file")
    elif set(map(type, source := list(source))) == {IFNumber}:
        return (), source
    else:
        pairs = _read([_labelled(x, f"number {i}") for i, x in enumerate(source, 1)], lenient)
    if not pairs:
        raise InputError("there is no number to rank")
    labels, numbers = zip(*pairs, strict=True)
    return labels if any(labels) else (), list(numbers)


class _Given(NamedTuple):
    label: str
    value: Any
    source: str
    """What an error calls it."""


def _of_row(label: str, row: Any, source: str) -> _Given:
    """A row of an array or a frame holds one number, or its points."""
    cells = row if isinstance(row, list) else [row]
    if len(cells) > 1 and any(isinstance(x, str) and x.isidentifier() for x in cells):
        rule = "a word stands among the points; make the column of labels the index"
        raise InputError(rule, Place(source))
    given = _labelled(cells[0] if len(cells) == 1 else cells, source)
    return given._replace(label=given.label or label)


def _labelled(value: Any, source: str) -> _Given:
    """Text may begin with a label: `A=(1,2,3)`."""
    if isinstance(value, str) and (label := _LABELLED.match(value)):
        return _Given(label[1], " " * label.end() + value[label.end() :], source)
    return _Given("", value, source)


def _read(given: Sequence[_Given], lenient: bool) -> list[tuple[str, PointNumber | IFValue]]:
    """Each given number with its label.

    If r is a point in one number, as in `(l, m, r)`, it is a symbol like any other in all.
    """
    from exactif.read.expressions.definitions import parse_ranked
    from exactif.read.expressions.if_values import parse_if_value
    from exactif.read.expressions.level import has_r_as_a_point

    has_r = any(isinstance(each.value, str) and has_r_as_a_point(each.value) for each in given)

    def number(value: Any, source: str) -> PointNumber | IFValue:
        if isinstance(value, IFValue):
            return value
        value = array.items if (array := as_array(value)) else value
        if isinstance(value, (tuple, list)) and ACTIVE.get():
            value = f"({', '.join(str(scalar(x)) for x in value)})"
        if isinstance(value, str):
            found = parse_if_value(value, source, lenient=lenient)
            return found or parse_ranked(value, source, lenient=lenient, r_is_a_point=has_r)
        with reading_at(Place(source)):
            return IFNumber(value) if isinstance(value, (tuple, list)) else point_number(value)

    return [(label, number(value, source)) for label, value, source in given]


def _sides(sides: Any) -> tuple[Any, ...]:
    """Text may hold several, parted by commas."""
    if isinstance(sides, str):
        from exactif.read.expressions.definitions import parse_sides

        sides = parse_sides(sides, "sides")
    return four_sides(sides)


def _known(numbers: list[PointNumber], assumed: Assumptions) -> Assumptions:
    """The assumptions, with what the numbers say of their own symbols."""
    from exactif.indices.valuation import are_rational

    if are_rational(numbers) and not assumed.facts:
        return NO_ASSUMPTIONS
    known = Assumptions(tuple(x for number in numbers for x in number.assumptions)) | assumed
    if known.contradictory():
        raise InputError("the assumptions and the order of the numbers' points cannot all hold")
    return known


def _assumptions(conditions: Conditions) -> Assumptions:
    is_one = isinstance(conditions, (str, sympy.Basic, bool))
    facts = []
    for each in [conditions] if is_one else conditions or ():
        if isinstance(each, str):
            from exactif.read.expressions.definitions import parse_condition

            each = parse_condition(each, "assumption")
        elif isinstance(each, sympy.Symbol) or not isinstance(
            each, (sympy.logic.boolalg.Boolean, bool)
        ):
            raise InputError(f"an assumption is a condition, not {abridged(str(each))}")
        facts += [x for x in sympy.And.make_args(sympy.S(each)) if x is not sympy.true]
    return Assumptions(tuple(facts))
