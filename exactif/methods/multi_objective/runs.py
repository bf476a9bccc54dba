"""The compromises that other optima of the earlier stages lead to.

Where an objective has several optima, the payoff table may hold any of them, and the worst values
differ with that choice. exactif breaks such ties in the objectives' order; a paper need not have.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from flint import fmpq

from exactif import lp
from exactif.errors import InputError, UndecidedError
from exactif.exact.settings import Settings
from exactif.exact.values import Values, changed, stored
from exactif.methods.multi_objective.decomposition import Decomposition
from exactif.methods.multi_objective.options import read_options, with_goals
from exactif.methods.objectives import Region
from exactif.methods.registry import METHODS
from exactif.results.compromise import Compromise
from exactif.results.solution import Answer

FIRST_LEVEL = "first_lambda0"
"""For `hybrid`, the name of the quantity λ0 of its first stage."""

_MOST_TABLES = 60
_MOST_FACES = 400
_TOO_MANY = (
    "it is not the compromise found, but the payoff table has ties, and too many ways to break "
    "them; give the paper's worst values with nis"
)

_Row = tuple[fmpq, ...]
_Held = frozenset[tuple[str, fmpq]]
"""The objectives that are held at an extreme, with their values."""


def other_runs(answer: Compromise) -> Iterator[Answer]:
    model, request, method = answer.model, answer.request, METHODS[answer.method]
    assert model is not None
    yield from _with_first_level(answer)
    if not answer.payoff:
        return
    decomposition = Decomposition(model, request.option("variables") == "fuzzy")
    crisp = decomposition.model
    names = [each.name for each in crisp.objectives]
    given = with_goals(read_options(request, names), model, decomposition.whole).nis
    own = tuple(stored(each, "nis") for each in answer.criteria)
    for count, worst in enumerate(_worst_values(Region(crisp, request.engine), answer)):
        nis = {**dict(zip(names, worst, strict=True)), **given}
        if count == _MOST_TABLES:
            raise UndecidedError(_TOO_MANY)
        if tuple(nis.values()) != own:
            settings = Settings(request.settings.given, {"nis": nis})
            try:
                run = method.solve(model, method.request(settings))
            except InputError:  # a worst value beyond the user's own best one
                continue
            yield run
            yield from _with_first_level(run)


def _with_first_level(answer: Answer) -> Iterator[Answer]:
    """For `hybrid`, the answer with its first stage's λ0, which a paper may print.

    The answer itself shows the least membership as λ0.
    """
    reduction = answer.reduction
    if reduction and (level := reduction.quantities.get(FIRST_LEVEL)):
        value = level.at(reduction.stages[-1].outcome.point)
        reduction = replace(reduction, quantities={**reduction.quantities, "lambda0": level})
        yield changed(answer, degrees=Values({"lambda0": value}), reduction=reduction)


def _worst_values(region: Region, answer: Compromise) -> list[_Row]:
    """Each set of worst values that some payoff table gives."""
    senses = [min if each.maximize else max for each in region.objectives]
    found: list[_Row] = []
    for objective, shown in zip(region.objectives, answer.payoff, strict=True):
        best = region.reaching(objective, shown.exact[objective.name], region.program)
        rows = list(dict.fromkeys(_corners(region, best)))
        joined = (
            tuple(worse(x, y) for worse, x, y in zip(senses, before, row, strict=True))
            for before in found
            for row in rows
        )
        found = list(dict.fromkeys(joined)) or rows
    return found


def _corners(region: Region, face: lp.LinearProgram) -> Iterator[_Row]:
    """The objectives' values at each point of the face that some order of them makes extreme."""
    waiting = [(face, _Held())]
    seen: set[_Held] = set()
    while waiting:
        face, held = waiting.pop()
        if len(seen) > _MOST_FACES:
            raise UndecidedError(_TOO_MANY)
        is_corner = True
        for objective in region.objectives:
            aimed = region.aimed(objective, face)
            ends = [lp.solve_fully(replace(aimed, maximize=way)) for way in (True, False)]
            if ends[0].objective is not None and ends[0].objective == ends[1].objective:
                continue
            for end in ends:
                if end.objective is not None:
                    is_corner = False
                    if (more := held | {(objective.name, end.objective)}) not in seen:
                        seen.add(more)
                        waiting.append(
                            (face.with_rows([end.program.reaching(end.objective)]), more)
                        )
        if is_corner:
            yield tuple(region.values(ends[0].values).values())
