"""The optimum against a parameter or the level r."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from math import isnan, nan
from typing import Any

import sympy

from exactif.errors import InputError
from exactif.exact.scalars import LEVEL, Scalar, symbol
from exactif.numbers.fuzzy_number import FuzzyNumber
from exactif.report.plots.canvas import DARK, LIGHT, ink, name_label, panels, value_label
from exactif.report.plots.membership import Curve, outlines
from exactif.results.piecewise import Piece, PiecewiseSolution
from exactif.status import Status

_SAMPLES = 240
_CLOSEST_LABELS = 1 / 9
"""As a share of the axis. Breakpoints nearer than this to the last label get a mark alone."""
_HATCHES = {Status.INFEASIBLE: "//", Status.UNBOUNDED: "..", Status.UNDECIDED: "xx"}
_SIDES = ("membership", "non-membership")

Span = tuple[float, float]
Curves = Mapping[str, Sequence[PiecewiseSolution]]


def figure_of_curves(curves: Curves, over: Mapping[str, FuzzyNumber]) -> Any:
    """A panel for each entry of `curves`. The cuts of the numbers `over` lie over μ's and ν's."""
    titles = list(curves or _SIDES)
    figure, axes = panels(len(titles))
    for other in axes[1:]:
        other.sharey(axes[0])
    for i, (title, panel) in enumerate(zip(titles, axes, strict=True)):
        if answers := curves.get(title):
            _draw_range(panel, answers)
        for label, number in over.items():
            values, levels = zip(*outlines(number)[i], strict=True)
            panel.plot(levels, values, "k-", linewidth=2.6, label=label)
        panel.set(xlabel=name_label(answers[0].parameter if answers else LEVEL), ylabel="Z")
        panel.set_title(title, fontsize=10)
    return figure


def figure_of_ranges(curves: Curves) -> Any:
    """μ and ν of the optimum: its ranges at the level r are the cuts of μ and of 1 − ν."""
    mu, nu = ([*_side(lower), *reversed(_side(upper))] for lower, upper in curves.values())
    finite = [(r, x) for r, x in (*mu, *nu) if not isnan(x)]
    if not finite:
        raise InputError("there is no optimum at any level, so it has no membership to draw")
    figure, (axes,) = panels(1)
    pieces = [piece for side in curves.values() for end in side for piece in end.pieces]
    if lacking := sorted({x.status.value for x in pieces if x.objective is None}):
        axes.set_title(f"Z; a side is left out where it is {' or '.join(lacking)}", fontsize=10)
    else:
        axes.set_title("Z", fontsize=10)
        axes.fill([x for _, x in mu], [r for r, _ in mu], color=LIGHT)
    axes.plot([x for _, x in mu], [r for r, _ in mu], "k-", label="membership μ")
    axes.plot([x for _, x in nu], [1 - r for r, _ in nu], "k--", label="non-membership ν")
    if any(_has_pole(piece) for piece in pieces):
        axes.set_xlim(_without_poles(finite))
    axes.set(ylim=(-0.02, 1.05), xlabel="x", ylabel="degree, as a share of the height")
    return figure


def _side(answer: PiecewiseSolution) -> Curve:
    """The points (r, Z) from r = 0 to 1, with a break where there is no optimum."""
    curve: Curve = []
    for piece in answer.pieces:
        low, high = map(ink, piece.interval)
        if piece.objective is None:
            curve.append((low, nan))
        else:
            curve += _samples(piece.objective, symbol(LEVEL), (low, high), (0, 1))
    return curve


def _has_pole(piece: Piece) -> bool:
    ends = () if piece.objective is None else piece.interval
    return any(_limit(piece.objective, symbol(LEVEL), end) is None for end in ends)


def _draw_range(axes: Any, answers: Sequence[PiecewiseSolution]) -> None:
    """Draw one optimum, or the lowest and the highest with the range between them."""
    span = _span(answers[0])
    if len(answers) == 1:
        _draw_optimum(axes, answers[0], span, "-", "optimum")
    else:
        lower = _draw_optimum(axes, answers[0], span, "--", "lowest optimum")
        upper = _draw_optimum(axes, answers[1], span, "-", "highest optimum")
        if all(piece.status is Status.OPTIMAL for side in answers for piece in side.pieces):
            axes.fill(*zip(*lower, *reversed(upper), strict=True), color=LIGHT, zorder=0)
    _mark_breakpoints(axes, answers, span)


def _span(answer: PiecewiseSolution) -> Span:
    """The parameter's range; an infinite end is cut off somewhat past the last breakpoint."""
    ends = [ink(x) for piece in answer.pieces for x in piece.interval if not x.is_infinite] or [0.0]
    reach = (ends[-1] - ends[0]) / 2 or max(1.0, abs(ends[0]))
    low = ends[0] - reach * bool(answer.pieces[0].interval[0].is_infinite)
    high = ends[-1] + reach * bool(answer.pieces[-1].interval[1].is_infinite)
    return (low, high) if low < high else (low - reach, high + reach)


def _draw_optimum(
    axes: Any, answer: PiecewiseSolution, span: Span, style: str, label: str
) -> Curve:
    drawn: Curve = []
    t, has_pole = symbol(answer.parameter), False
    for piece in answer.pieces:
        low, high = (
            edge if end.is_infinite else ink(end)
            for end, edge in zip(piece.interval, span, strict=True)
        )
        if piece.objective is None:
            _shade(axes, piece.status, low, high)
            continue
        curve = list(_samples(piece.objective, t, (low, high), span))
        axes.plot(
            *zip(*curve, strict=True),
            style,
            color="k",
            linewidth=1.3,
            label=None if drawn else label,
        )
        drawn += curve
        for end, closed in zip(piece.interval, piece.closed, strict=True):
            if end.is_infinite:
                continue
            if (value := _limit(piece.objective, t, end)) is None:
                has_pole = True
            else:  # a filled dot covers the open one of a neighbour that joins it
                axes.plot(
                    ink(end), value, "ko", ms=4.5, mfc="k" if closed else "w", zorder=4 + closed
                )
    if has_pole:
        axes.set_ylim(_without_poles(drawn))
    margin = (span[1] - span[0]) / 50
    axes.set_xlim(span[0] - margin, span[1] + margin)
    return drawn


def _samples(formula: Scalar, t: Scalar, ends: Span, span: Span) -> Iterator[tuple[float, float]]:
    count = 2 + int(_SAMPLES * (ends[1] - ends[0]) / (span[1] - span[0]))
    for i in range(count + 1):
        # Just inside the ends, where a formula may have a pole.
        share = min(max(i / count, 1e-6), 1 - 1e-6)
        x = ends[0] + (ends[1] - ends[0]) * share
        value = formula.xreplace({t: sympy.Rational(x)})
        if value.is_finite:
            yield x, ink(value)


def _limit(formula: Scalar, t: Scalar, end: Scalar) -> float | None:
    """The formula's value at an end; None at a pole."""
    denominator = sympy.Poly(sympy.denom(sympy.together(formula)), t)
    if denominator.degree() and denominator.rem(sympy.minpoly(end, t, polys=True)).is_zero:
        return None
    return ink(formula.xreplace({t: sympy.Rational(end.evalf(40))}))


def _without_poles(curve: Curve) -> Span:
    values = sorted(y for _, y in curve)
    low, high = values[len(values) // 10], values[-1 - len(values) // 10]
    room = (high - low) or 1
    return max(values[0] - room / 20, low - room), min(values[-1] + room / 20, high + room)


def _shade(axes: Any, status: Status, low: float, high: float) -> None:
    label = None if status.value in axes.get_legend_handles_labels()[1] else status.value
    if low == high:
        axes.axvline(low, color="k", linestyle="-.", linewidth=1, label=label)
    else:
        hatch = _HATCHES.get(status, "--")
        axes.axvspan(
            low, high, facecolor="none", edgecolor="0.6", linewidth=0, hatch=hatch, label=label
        )


def _mark_breakpoints(axes: Any, answers: Sequence[PiecewiseSolution], span: Span) -> None:
    inner = {
        ink(piece.interval[1]): piece.interval[1]
        for answer in answers
        for piece in answer.pieces[:-1]
    }
    if not inner:
        return
    labels, last = [], -float("inf")
    for x, exact in sorted(inner.items()):
        axes.axvline(x, color=DARK, linestyle=":", linewidth=0.8, zorder=1)
        has_room = x - last >= _CLOSEST_LABELS * (span[1] - span[0])
        labels.append(value_label(exact) if has_room else "")
        last = x if has_room else last
    top = axes.secondary_xaxis("top")
    top.set_xticks(sorted(inner), labels, fontsize=8)
    top.spines["top"].set_visible(False)
