"""Solving a derived model over the range of a symbol that the method itself brought in."""

from __future__ import annotations

from typing import Any

from exactif.exact.scalars import symbol_name
from exactif.exact.values import Values, changed
from exactif.methods.crisp import own_quantities
from exactif.methods.exact import solve_derived
from exactif.methods.request import Request
from exactif.model.model import Model, fresh_name
from exactif.results.reduction import Quantity
from exactif.results.solution import Answer


def sweep(crisp: Model, request: Request, steps: bool = False) -> Answer:
    """The answer over `crisp.parameters`, with the model solved as its `crisp_model`.

    A model file cannot give a variable a parameter's name, so in `crisp_model` such a variable
    gains a prime. The answer has the user's names.
    """
    taken = set(crisp.variables)
    names = {
        name: fresh_name(name, taken)
        for name in crisp.variables
        if symbol_name(name) in crisp.parameter_names
    }
    renamed = crisp.replacing(
        objectives=[
            row.with_sums(changed(x, terms=x.terms.renamed(names)) for x in row.sums)
            for row in crisp.objectives
        ],
        constraints=[changed(row, terms=row.terms.renamed(names)) for row in crisp.constraints],
        variables=Values(crisp.variables).renamed(names).exact,
    )
    answer: Any = solve_derived(renamed, request, steps)  # in pieces, or in regions
    if names:
        answer = answer.renamed({new: old for old, new in names.items()})
    columns = {old: Quantity.column(new) for old, new in names.items()}
    reduction = changed(answer.reduction, quantities=own_quantities(renamed, others=columns))
    return changed(answer, reduction=reduction)
