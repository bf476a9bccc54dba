"""The Pareto front of two objectives."""

from __future__ import annotations

from typing import Any

from exactif.errors import InputError
from exactif.exact.values import stored
from exactif.report.plots.canvas import DARK, ink, name_label, panels, value_label
from exactif.results.pareto import ParetoSet
from exactif.status import Status

_MOST_LABELS = 12


def figure_of_front(answer: ParetoSet) -> Any:
    if len(answer.names) != 2:
        raise InputError(f"the figure needs two objectives, not {len(answer.names)}")
    figure, (axes,) = panels(1)
    values = [stored(point, "objectives") for point in answer.points]
    xs, ys = ([ink(pair[k]) for pair in values] for k in (0, 1))
    domains = answer.model.variables.values() if answer.model else ()
    if answer.status is Status.OPTIMAL and not any(x.integer for x in domains):
        # The points between two neighbours are non-dominated too.
        axes.plot(xs, ys, color=DARK, label="non-dominated points")
    axes.plot(xs, ys, "o", color="k", markersize=5, label="extreme points")
    right, up = (1 if maximize else -1 for maximize in answer.maximize)
    for direction in answer.directions:
        dx, dy = map(ink, stored(direction, "objectives"))
        end = 0 if dx * right > 0 else -1
        spans = (max(xs) - min(xs)) / abs(dx), (max(ys) - min(ys)) / abs(dy)
        length = min(spans) / 2 or 1
        tip = xs[end] + length * dx, ys[end] + length * dy
        axes.plot((xs[end], tip[0]), (ys[end], tip[1]), "--", color=DARK, label="without end")
    # No feasible point lies on the better side of the front, so the labels go there.
    for pair, x, y in zip(values, xs, ys, strict=True) if len(values) <= _MOST_LABELS else ():
        axes.annotate(
            f"({', '.join(map(value_label, pair))})",
            (x, y),
            (4 * right, 4 * up),
            textcoords="offset points",
            ha="left" if right > 0 else "right",
            va="bottom" if up > 0 else "top",
            fontsize=8,
        )
    across, upright = (
        f"{name_label(name)} ({'maximised' if maximize else 'minimised'})"
        for name, maximize in zip(answer.names, answer.maximize, strict=True)
    )
    axes.set(xlabel=across, ylabel=upright)
    axes.margins(0.16)
    return figure
