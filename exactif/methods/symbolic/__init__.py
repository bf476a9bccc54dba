"""Models with several symbols: formulas, and the conditions under which they are optimal.

The model is solved at a reference point. Its optimal basis, or its proof that there is no optimum,
is then worked out in the symbols, and the inequalities of that proof become the conditions.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from exactif.exact.values import changed
from exactif.methods.crisp import own_quantities
from exactif.methods.request import Request
from exactif.methods.symbolic.certificates import SymbolicCertificate
from exactif.methods.symbolic.checker import with_bounds_as_rows
from exactif.model.model import Model
from exactif.results.blocks import Block, Cell, Heading, Listing, Name, Paragraph
from exactif.results.reduction import Reduction
from exactif.results.symbolic import SymbolicSolution
from exactif.status import Status


def solve(model: Model, request: Request) -> SymbolicSolution:
    stage = request.engine.symbolic(model, request.reference, request.option("warm_start"))
    solution = stage.outcome.with_reduction(Reduction((stage,), own_quantities(model)))
    return changed(solution, steps=tuple(_steps(stage.certificate))) if request.steps else solution


def _steps(proof: SymbolicCertificate) -> Iterator[Block]:
    def listed(names: Sequence[str], positions: Sequence[int]) -> Cell:
        return tuple((", " if k else "", Name(names[j])) for k, j in enumerate(positions)) or "none"

    model, status = with_bounds_as_rows(proof.model), proof.solution.status
    yield Heading("The model at the reference point")
    yield Listing(model.subs(proof.solution.reference.exact))
    if status is Status.OPTIMAL:
        columns, rows = proof.bases[0]
        yield Paragraph(("Basic variables: ", listed(list(model.variables), columns), "."))
        yield Paragraph(("Tight rows: ", listed(model.constraint_names, rows), "."))
        yield Paragraph(
            "Solving the tight rows for the basic variables, in the symbols, gives the formulas. "
            "The conditions keep that point feasible and its duals of the right sign."
        )
    else:
        vectors = "a Farkas vector" if status is Status.INFEASIBLE else "a point and a ray"
        yield Paragraph(f"It is {status}. The conditions keep its proof, {vectors}, valid.")
