"""A transport table whose fuzzy totals differ."""

from __future__ import annotations

from exactif.errors import InputError
from exactif.exact.rationals import ZERO
from exactif.exact.values import changed
from exactif.methods.fully_fuzzy.shape import Shape
from exactif.model.parts import Constraint, Relation
from exactif.model.transport import TableModel

_SHORTAGE = "Demand exceeds supply, so every supply is sent and each demand is an upper limit."


def posed(model: TableModel, shape: Shape, rule: str) -> tuple[tuple[Constraint, ...], str]:
    """The rows with which to solve a transport table, and a note if they are not the model's.

    In the model, IF supplies are upper limits and demands lower ones, so a shortage leaves no plan.
    Then the demands become the upper limits, as a dummy source makes them in a crisp table.
    """
    table = model.table
    totals = sum(table.exact_supplies, ZERO), sum(table.exact_demands, ZERO)
    excess = [x - y for x, y in zip(*map(shape.points, totals), strict=True)]
    if min(excess) >= 0 or (max(excess) > 0 and rule == "index"):
        return model.constraints, ""
    if max(excess) > 0:
        raise InputError(
            f"the total supply {totals[0]} is above the total demand {totals[1]} at some points "
            "and below it at others; balance the table by a dummy source and a dummy destination, "
            "or compare the amounts by their ranks with --set rows=index"
        )
    rows = (
        changed(row, relation=Relation.EQUAL if k < len(table.sources) else Relation.AT_MOST)
        for k, row in enumerate(model.constraints)
    )
    return tuple(rows), _SHORTAGE
