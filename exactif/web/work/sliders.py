"""A slider for each level and parameter of an answer. It stops only at exact values."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cmp_to_key
from typing import Any

from flint import fmpq

from exactif.errors import InputError
from exactif.exact.constants import known_sign
from exactif.exact.scalars import Scalar, public, scalar
from exactif.exact.values import changed
from exactif.methods.registry import METHODS
from exactif.model.parts import Parameter
from exactif.read.expressions.points import points
from exactif.report import inline
from exactif.report.plots.canvas import name_label
from exactif.report.render import blocks_of
from exactif.report.style import Style
from exactif.results.ordering import RankingSweep
from exactif.results.solution import Answer
from exactif.status import Status
from exactif.web.forms import Form
from exactif.web.kept import Kept
from exactif.web.requests import Request
from exactif.web.work import answering, inputs
from exactif.web.work.markup import markup

_DIVISIONS = 20
_MOST_BREAKPOINTS = 200
_MOST_CHARACTERS = 300_000


def sliders(result: Any) -> list[dict[str, Any]]:
    return [
        {"name": each.name, "label": name_label(each.name), "stops": _stops(each, result)}
        for each in _parameters(result)
    ]


def at_point(kept: Kept, request: Request) -> dict[str, Any]:
    """The answer where the sliders stand."""
    values = request.texts("point")
    if not (values and isinstance(kept.result, (Answer, RankingSweep))):
        raise InputError("this answer has no value at a point")
    point, *others = points(", ".join(f"{name} = {text}" for name, text in values.items()))
    if others:
        raise InputError("give one value, such as 1/3 or 0.25")
    for parameter in _parameters(kept.result):
        if parameter.name in point:
            parameter.check_value(point[parameter.name])
    whole = kept.result
    result = whole.at(point) if isinstance(whole, Answer) else _ranked_at(kept.form, values)
    there = blocks_of(changed(result, notes=()))
    return {"html": markup(there, request.style(standalone=True), _MOST_CHARACTERS)}


def _ranked_at(form: Form, settings: Mapping[str, str]) -> Any:
    fields = {name: x for name, x in form.fields.items() if name not in ("sweep", "steps")}
    with inputs.notation(form):
        return answering.rank(replace(form, fields=fields, settings={**form.settings, **settings}))


def _parameters(answer: Any) -> Iterator[Parameter]:
    if isinstance(answer, RankingSweep) and answer.pieces:
        first, last = answer.pieces[0], answer.pieces[-1]
        ends = first.interval[0], last.interval[1]
        if all(end.is_Rational or not end.is_finite for end in ends):
            low, high = (scalar(end) if end.is_finite else None for end in ends)
            yield Parameter(answer.parameter, low, high, (first.closed[0], last.closed[1]))
    method = METHODS.get(answer.method) if isinstance(answer, Answer) else None
    if not (method and answer.model and answer.request) or answer.stopped:
        return
    declared = {each.name: each for each in answer.request.parameters(answer.model)}
    has_values = getattr(answer, "status", Status.OPTIMAL) is Status.OPTIMAL
    for name in dict.fromkeys([*answer.varying, *(method.levels if has_values else ())]):
        yield declared.get(name) or Parameter(name, fmpq(0), fmpq(1))


def _stops(parameter: Parameter, answer: Any) -> list[str]:
    """A slider's values: even steps, and each at which the answer's formulas or order change."""
    groups = answer.curves().values() if isinstance(answer, Answer) else [[answer]]
    curves = [curve for group in groups for curve in group]
    pieces = [piece for x in curves if x.parameter == parameter.name for piece in x.pieces]
    ends = dict.fromkeys(end for piece in pieces for end in piece.interval if end.is_finite)
    breaks = [scalar(end) for end in ends][:_MOST_BREAKPOINTS]
    low, high = parameter.exact_ends
    # An endless range is followed well past its last breakpoint; any other value can be typed.
    finite = [abs(end) for end in (*ends, parameter.low, parameter.high) if end is not None]
    far = fmpq(10 * (int(max(finite, default=0)) // 5 + 1))
    start, end = -far if low is None else low, far if high is None else high
    even = (start + (end - start) * fmpq(k, _DIVISIONS) for k in range(_DIVISIONS + 1))
    stops = sorted({*even, *breaks}, key=cmp_to_key(_compared))
    left_out = [x for x, closed in zip((low, high), parameter.closed, strict=True) if not closed]
    return [inline.text(stop, Style()) for stop in stops if stop not in left_out]


def _compared(first: Scalar, second: Scalar) -> int:
    return known_sign(scalar(public(first) - public(second))) or 0
