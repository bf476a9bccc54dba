"""Soft rows beside fuzzy coefficients: each row is ranked by an index, and keeps its tolerances."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from exactif.errors import InputError
from exactif.exact.settings import Settings
from exactif.exact.values import changed
from exactif.methods.request import Request
from exactif.model.features import Feature, features
from exactif.model.model import Model
from exactif.results.blocks import Fact, Heading, Listing
from exactif.results.solution import Answer, Solution

FUZZY_DATA = frozenset({Feature.FUZZY_COSTS, Feature.FUZZY_CONSTRAINTS})
SOFT = FUZZY_DATA | {Feature.GOAL, Feature.TOLERANCES, Feature.INTEGERS, Feature.SEVERAL_OBJECTIVES}
"""What every method that seeks one best point of a soft model can take."""
_INDEX_KEYS = {"k": "k", "f": "f", "index_lambda": "lambda"}


def through_index(
    model: Model,
    request: Request,
    method: str,
    solve: Callable[[Model, Request], Answer],
    notes: Sequence[str],
) -> Answer:
    """Rank the model's fuzzy rows, if it has any, then call `solve` and add the `notes`.

    The answer's steps are kept only if they are asked for.
    """
    if FUZZY_DATA.isdisjoint(features(model)):
        answer = solve(model, request)
        if not request.settings.given.keys().isdisjoint(("index", *_INDEX_KEYS)):
            notes = (*notes, "The data is crisp, so no index plays a part.")
    else:
        answer, note = _ranked(model, request, method, solve)
        notes = (*notes, note)
    return changed(
        answer, steps=answer.steps if request.steps else (), notes=(*answer.notes, *notes)
    )


def _ranked(
    model: Model, request: Request, method: str, solve: Callable[[Model, Request], Answer]
) -> tuple[Answer, str]:
    """The answer for the model with its fuzzy rows ranked, and a note that names the index."""
    used, given = features(model), request.settings.given
    if "index" not in given:
        fuzzy = next(feature for feature in used if feature in FUZZY_DATA)
        rule = f"{method} cannot use {fuzzy.value} without an index, such as --set index=yager"
        raise InputError(rule, used[fuzzy])
    from exactif.indices.registry import lookup
    from exactif.methods import ranking
    from exactif.methods.ranking.rows import SumRanker
    from exactif.methods.ranking.steps import index_label

    # An option that the method does not declare belongs to the user's own index.
    options = {key: x for key, x in given.items() if key not in request.declared}
    if "lambda" in options and "index_lambda" in given:
        raise InputError("lambda and index_lambda both set the index's lambda; give only one")
    options |= {own: given[key] for key, own in _INDEX_KEYS.items() if key in given}
    index = lookup(given["index"], Settings(options))
    if not index.is_linear:
        raise InputError(f"{method} needs a linear index, and {index.name} is not linear")
    crisp = SumRanker(model, index).crisp_model()
    if features(crisp).keys() - used.keys():
        raise InputError(f"{method} needs rational ranks, and {index_label(index)} gives others")
    answer = solve(crisp, request)
    if type(answer) is Solution:
        answer = ranking.with_fuzzy_objective(answer, model.objectives[0])
    ranked = Heading("Ranking"), Fact("Index", index_label(index)), Listing(crisp)
    note = f"Each fuzzy row is ranked by {index_label(index)}; goals and tolerances are in ranks."
    return changed(answer, steps=(*ranked, *answer.steps)), note
