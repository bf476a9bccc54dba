"""Ranking indices in a statement: `yager(A)`, `goli_nehi(A, k=1, lambda=t)`, `centroid_x(A)`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import sympy

from exactif.errors import InputError, UndecidedError
from exactif.exact.domains import domain
from exactif.exact.formulas import (
    FALSE,
    all_of,
    from_sympy,
    implication,
    negation,
    relation,
)
from exactif.exact.rewriting import by_cases
from exactif.exact.scalars import LEVEL, Scalar, scalar, symbol, symbol_name
from exactif.exact.settings import setting_name
from exactif.indices import registry
from exactif.indices.closed_forms import NoValueError
from exactif.numbers.fuzzy_number import PointNumber
from exactif.numbers.if_number import point_number
from exactif.numbers.if_value import IFValue
from exactif.read.text.syntax import Call, Group, Held, Name, Node, Operation
from exactif.read.values.calculus import accepted, almost_everywhere
from exactif.read.values.glossary import is_index
from exactif.read.values.scopes import Parts, ScopedEvaluator

if TYPE_CHECKING:
    from exactif.indices.index import Index
    from exactif.indices.scores import Score

_PARTS = {"centroid_x": 0, "centroid_y": 1}
OF_IF_VALUES = ("score", "score_accuracy")
NAMES = (*(name.replace("-", "_") for name in registry.INDICES), *registry.ALIASES, *_PARTS)


def index_named(reader: ScopedEvaluator, name: str) -> Index | None:
    if definition := reader.glossary.definitions.get(symbol_name(name)):
        tree = definition.body.tree
        return tree.value if isinstance(tree, Held) and is_index(tree.value) else None
    if name.lower() in OF_IF_VALUES:
        from exactif.indices import scores

        return scores.named(name)
    name = "centroid" if name.lower() in _PARTS else name
    return registry.unset(name) if registry.built_in(name) else None


def applied(reader: ScopedEvaluator, index: Index, node: Call) -> Scalar | Parts:
    options = dict(filter(None, map(_option, node.arguments)))
    points = [argument for argument in node.arguments if not _option(argument)]
    if len(options) + len(points) < len(node.arguments):
        raise InputError(f"an option of {node.name} is given twice")
    argument = reader.operand(reader.quantity(sole_argument(node, points)))
    if isinstance(argument, IFValue):
        from exactif.indices import scores

        is_own = symbol_name(node.name) in reader.glossary.definitions
        index = scores.named(index if is_own else node.name)
    index = _configured(reader, index, options)
    reader.assumed += map(from_sympy, index.assumptions.facts)
    for key, option in index.options.items():
        bound = {symbol(LEVEL)} if key == "f" else set()
        reader.symbols |= {each for each in option.free_symbols - bound if not each.is_Dummy}
    if isinstance(argument, IFValue):
        return _scored(reader, scores.named(index), argument)
    value = point_number(argument)
    chosen = _PARTS.get(node.name.lower())
    wanted = range(len(index.definitions)) if chosen is None else [chosen]
    try:
        parts = [_part(reader, index, value, part) for part in wanted]
    except NoValueError as error:
        raise UndecidedError(f"the statement is not defined: {error.rule}") from None
    return Parts.of(index, parts)


def _scored(reader: ScopedEvaluator, score: Score, value: IFValue) -> Scalar | Parts:
    reader.needed.append(defined := score.domain_at(value))
    if defined == FALSE:
        raise UndecidedError(f"the statement is not defined: {score.name} has no value at {value}")
    return Parts.of(score, score.at(value))


def sole_argument(node: Call, arguments: Sequence[Node]) -> Node:
    """An index's one argument. The call's brackets may be the number's, as in yager(2, 3, 4)."""
    if len(arguments) > 1 and node.fits_a_pattern:
        raise InputError(f"for a pattern, give the number its own brackets: {node.name}((...))")
    if len(arguments) not in (1, 3, 4):
        raise InputError(f"{node.name} takes one IF number")
    return arguments[0] if len(arguments) == 1 else Group(node.start, (tuple(arguments),))


def _part(reader: ScopedEvaluator, index: Index, value: PointNumber, part: int) -> Scalar:
    """The centroid's form is 0/0 on a single point, where the index has a value too."""

    def derived(figure: PointNumber) -> tuple[Scalar, Any]:
        with reader.collecting() as needed:
            form = index.closed_form(figure, reader.facts, part=part)
            return accepted(reader, form, f"the index {index.name}"), all_of(needed)

    general, defined = derived(value)
    x = value.parameters
    is_point = all_of(relation(x.a1, "=", end) for end in (x.a4, x.b1, x.b4))
    if len(set(x[:8])) == 1 or reader.is_known(implication(is_point, defined)):
        reader.needed.append(defined)
        return general
    try:
        limit, limit_defined = derived(value.with_points(x.a1 for _ in value.points))
    except NoValueError:
        reader.needed.append(defined)
        return general
    reader.needed += [
        implication(negation(is_point), defined),
        implication(is_point, limit_defined),
    ]
    agrees = all_of((domain(general), relation(general, "=", limit)))
    if reader.is_known(implication(is_point, agrees)):
        return general
    return scalar(by_cases([(limit, is_point)], general))


def _option(node: Node) -> tuple[str, Node] | None:
    match node:
        case Operation(operators=("=",), operands=(Name(name=key), value)):
            return setting_name(key), value
    return None


def _configured(reader: ScopedEvaluator, index: Index, written: dict[str, Node]) -> Index:
    """The index with a value for each option.

    An option is as written in the call, or as set, or the statement's symbol of that name.
    """
    values = {key: _option_value(reader, key, node) for key, node in written.items()}
    for key in index.keys:
        reader.option_keys.add(key)
        if key in values or key in index.chosen:
            continue
        if key in reader.glossary.options:
            phrase = reader.used[f"option {key}"] = reader.glossary.options[key]
            with reader.within({}, phrase.source):
                values[key] = _option_value(reader, key, phrase.tree)
        elif key not in index.defaults or _is_mentioned(reader, key):
            values[key] = _option_value(reader, key, _own_symbol(reader, key))
            reader.notes.append(f"The option {key} of {index.name} is the statement's {key}.")
        else:
            default = f"{key} = {index.option(key)}"
            reader.notes.append(f"The index {index.name} has its default {default}.")
    return index.with_options(values)


def _option_value(reader: ScopedEvaluator, key: str, node: Node) -> Scalar:
    if key != "f":
        return reader.scalar(node)
    with reader.within({LEVEL: symbol(LEVEL)}), reader.collecting() as needed:
        weight = reader.scalar(node)
    reader.needed += [
        almost_everywhere(reader, x, symbol(LEVEL), *map(sympy.S, (0, 1))) for x in needed
    ]
    return weight


def _own_symbol(reader: ScopedEvaluator, key: str) -> Node:
    """The statement's k, or its weight function f at the level."""
    definition = reader.glossary.definitions.get(key)
    is_function = key == "f" and definition and definition.parameters
    return Call(0, key, (Name(0, LEVEL),)) if is_function else Name(0, key)


def _is_mentioned(reader: ScopedEvaluator, key: str) -> bool:
    """Whether the option's name is defined, or is used other than inside an index's brackets."""
    glossary, name = reader.glossary, symbol_name(key)
    if name in glossary.definitions or key == "f":
        return name in glossary.definitions

    def is_index_call(node: Node) -> bool:
        return isinstance(node, Call) and index_named(reader, node.name) is not None

    return name in reader.scope or any(
        name in glossary.names_in(each.tree, is_index_call) for each in reader.phrases
    )
