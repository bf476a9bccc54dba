"""The points of `--at`: `r=0,1/4,1` or `a=2,b=3`."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from itertools import product
from typing import Any

from exactif.errors import InputError
from exactif.exact.scalars import Scalar, scalar, symbol_name, symbol_names
from exactif.read.expressions.evaluate import Evaluator
from exactif.read.text.parser import Level, Parser
from exactif.read.text.syntax import Name
from exactif.read.text.tokens import Source, tokenize


def points(given: str | Mapping[Any, Any]) -> list[dict[str, Scalar]]:
    """Every combination of the values given for each symbol.

    >>> points("r=0,1/2, d=2")
    [{'r': 0, 'd': 2}, {'r': 1/2, 'd': 2}]
    """
    lists = _parse(given) if isinstance(given, str) else _convert(given)
    return [dict(zip(lists, values, strict=True)) for values in product(*lists.values())]


def _convert(given: Mapping[Any, Any]) -> dict[str, list[Scalar]]:
    def listed(values: Any) -> Iterable[Any]:
        return values if isinstance(values, Iterable) and not isinstance(values, str) else [values]

    return {symbol_name(str(name)): list(map(scalar, listed(x))) for name, x in given.items()}


def _parse(text: str) -> dict[str, list[Scalar]]:
    source = Source(text, "--at")
    parser, evaluator = Parser(source, list(tokenize(source))), Evaluator(source)
    lists: dict[str, list[Scalar]] = {}
    values = None
    while values is None or parser.accept(",", ";"):
        node = parser.expression(Level.SUM)
        if isinstance(node, Name) and parser.accept("="):
            values = lists.setdefault(symbol_name(node.name), [])
            node = parser.expression(Level.SUM)
        if values is None:
            raise InputError("name the symbol, as in r=0,1/2,1 or a=2,b=3", source.place(0))
        values.append(evaluator.scalar(node))
        if symbol_names(values[-1]):
            raise source.error(node.start, "a number is needed here")
    parser.finish()
    return lists
