"""The whole language of values: functions of numbers and of IF numbers, indices and integrals."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache, partial
from typing import Any, ClassVar

import sympy

from exactif.errors import InputError
from exactif.exact.domains import function_domain
from exactif.exact.formulas import relation
from exactif.exact.rewriting import build, by_cases
from exactif.exact.scalars import Scalar, public, scalar, symbol_name
from exactif.numbers.fuzzy_number import PointNumber
from exactif.numbers.if_number import IFNumber, point_number
from exactif.numbers.location_form import LocationForm
from exactif.read.expressions.evaluate import Evaluator
from exactif.read.text.syntax import Call, Held
from exactif.read.values import calculus, index_calls
from exactif.read.values.scopes import ScopedEvaluator


def _location_form(reader: ScopedEvaluator, node: Call) -> LocationForm:
    return LocationForm.of(reader.quantity(index_calls.sole_argument(node, node.arguments)))


def _number_and_scalar(reader: ScopedEvaluator, node: Call) -> tuple[Any, Scalar]:
    if len(node.arguments) != 2:
        raise InputError(f"write {node.name}(A, x), with an IF number A")
    return reader.quantity(node.arguments[0]), reader.scalar(node.arguments[1])


def _at_level(reader: ScopedEvaluator, node: Call) -> IFNumber:
    number, level = _number_and_scalar(reader, node)
    reader.needed += [relation(level, ">="), relation(level, "<=", 1)]
    return LocationForm.of(number).at(level)


def _degree(name: str, reader: ScopedEvaluator, node: Call) -> Scalar:
    reader.derivations += 1
    number, x = _number_and_scalar(reader, node)
    return _degree_at(name, point_number(reader.operand(number)), x)


@lru_cache(256)
def _degree_at(name: str, number: PointNumber, x: Scalar) -> Scalar:
    return scalar(getattr(number, name)(x))


def _cut_end(degree: str, end: int, reader: ScopedEvaluator, node: Call) -> Scalar:
    reader.derivations += 1
    given, level = _number_and_scalar(reader, node)
    number = point_number(reader.operand(given))
    top = number.w if degree == "mu" else 1 - number.u
    reader.needed += [relation(level, ">="), relation(level, "<=", top)]
    return scalar(getattr(number, f"{degree}_cut")(level)[end])


def _logarithm_to_a_base(reader: ScopedEvaluator, node: Call) -> Any:
    """The base comes second, as in SymPy and spreadsheets. Some programs put it first."""
    value, base = map(reader.scalar, node.arguments)
    if public(value).is_number and not public(base).is_number:
        raise InputError(
            "in log(a, b) either may be meant as the base; write log_a(b) or log_b(a), "
            "or log(b)/log(a)"
        )
    reader.notes.append("In log(x, b), the base is b.")
    return reader.divide(*(scalar(reader.apply(sympy.log, [each])) for each in (value, base)))


class ValueReader(ScopedEvaluator):
    """Evaluates numbers and IF numbers. Conditions, and their truth, are left to a subclass."""

    SYMPY_FUNCTIONS: ClassVar[Mapping[str, str]] = {
        **Evaluator.SYMPY_FUNCTIONS,
        **{name: name for name in ("sinh", "cosh", "tanh", "erf", "floor", "ceiling", "sign")},
        **{name: name.lower() for name in ("Gamma", "Beta")},
    }
    FORMS: ClassVar[Mapping[str, Callable[[Any, Call], Any]]] = {
        **{name: partial(_degree, name) for name in ("membership", "non_membership", "hesitancy")},
        **{
            f"{degree}_{side}": partial(_cut_end, degree, end)
            for degree in ("mu", "nu")
            for end, side in enumerate(("left", "right"))
        },
        "integral": calculus.integral,
        "location_form": _location_form,
        "at_level": _at_level,
    }
    """The functions that read their own arguments, each given the reader and the call."""

    def function_names(self) -> set[str]:
        return {*super().function_names(), *self.FORMS, *index_calls.NAMES}

    def call(self, node: Call) -> Any:
        if (index := index_calls.index_named(self, node.name)) is not None:
            return index_calls.applied(self, index, node)
        if (name := symbol_name(node.name)) in self.glossary.definitions:
            return self.expanded(name, list(map(self.value, node.arguments)))
        if node.name == "unknown" and isinstance(head := node.arguments[0], Held):
            # SymPy's undefined function, of which nothing is assumed.
            return sympy.Function(head.value)(*(public(self.scalar(x)) for x in node.arguments[1:]))
        if node.name.lower() == "log" and len(node.arguments) == 2:
            return _logarithm_to_a_base(self, node)
        form = self.FORMS.get(node.name.lower())
        return form(self, node) if form else super().call(node)

    def apply(self, function: Any, arguments: Sequence[Scalar]) -> Any:
        values = list(map(public, arguments))
        if function is sympy.sign:
            return by_cases([(1, relation(values[0], ">")), (-1, relation(values[0], "<"))], 0)
        self.needed.append(function_domain(function.__name__, *values))
        return build(function, *values)
