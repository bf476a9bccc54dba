"""`save_certificate`: an answer's proofs as a file. docs/certificates.md describes the format."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from exactif import lp
from exactif.api.checking import DEFINITION, DERIVED, linear_digest, replayed, resealed
from exactif.api.loading import load_model
from exactif.errors import InputError, Place, warn, without_warnings
from exactif.files import FilePath, write_atomically
from exactif.lazy import sympy
from exactif.lp import certificate as linear
from exactif.lp.certificate import sealed, sha256
from exactif.methods.registry import METHODS
from exactif.methods.request import Request
from exactif.model.crisp import to_program
from exactif.model.transport import TableModel
from exactif.report.json.write import dumps
from exactif.results.reduction import Reduction, Stage
from exactif.results.solution import Answer
from exactif.verify.certificates import StoredProofs
from exactif.workers.calls import public_call

if TYPE_CHECKING:
    from exactif.indices.index import Index


@public_call
def save_certificate(answer: Answer, path: FilePath, *, written: FilePath | None = None) -> None:
    """Write the proof of an answer's status, for `check` or a referee's own checker.

    `answer` is what `solve` or `transport` has just returned, and `path` the JSON file to write.
    The file holds the proof of every crisp model that the method solved. `written` is a file to
    which `save_model` has written the last of them: MPS and LP files may restate a model, and the
    certificate then holds a proof for that file too.
    """
    reduction, request, model = answer.reduction, answer.request, answer.model
    if reduction is None or not reduction.is_certified:
        raise InputError("this answer has no certificate to write")
    settings = _stored_settings(request, reduction) if answer.method else {}
    if settings is None:
        warn(
            "with your own index the proof is of the crisp model: write that, and check against it"
        )
    if settings is not None and answer.method and reduction.crisp_model is not model:
        document = _derived_document(answer, reduction, settings)
    else:
        document = _document(reduction.stages[-1].certificate)
    additions = {
        "written": written and _written_proof(written, reduction.stages[-1].certificate),
        "table": not answer.method and isinstance(model, TableModel) and _posing(model, request),
        "fixed": answer.method and {name: str(value) for name, value in request.fixed.items()},
    }
    if added := {key: value for key, value in additions.items() if value}:
        document = resealed({**document, **added})
    write_atomically(path, dumps(document) + "\n")


def _derived_document(
    answer: Answer, reduction: Reduction, settings: Mapping[str, str]
) -> dict[str, Any]:
    """How the method derives its stages from the model, and the proof of each."""
    request, model = answer.request, answer.model
    assert model is not None
    if request.engine.has_skipped:  # run it as `check` will, which solves what was skipped
        proofs = _documents((*reduction.stages, *reduction.follow_ups))
        known = StoredProofs(proofs, follows_up=bool(reduction.follow_ups) or not answer.stopped)
        reduction = replayed(METHODS[answer.method], model, request, known)
    *earlier, last = _documents(reduction.stages)
    # The other symbols of `at` only evaluated the answer.
    held = model.symbols.difference(model.parameter_names).union(getattr(answer, "given", ()))
    hints = [{key: list(map(str, x)) for key, x in hint.items()} for hint in reduction.hints]
    optional = {"follow_ups": _documents(reduction.follow_ups), "hints": hints}
    return sealed(
        DERIVED,
        model=sha256(model.to_json()),
        method=answer.method,
        settings=settings,
        sweep=request.sweep,
        at={key: str(x) for key, x in request.reference.items() if key in held},
        stages=earlier,
        certificate=last,
        **{key: value for key, value in optional.items() if value},
    )


def _document(certificate: Any) -> dict[str, Any]:
    if isinstance(certificate, linear.Certificate):
        return linear.to_document(certificate)
    return certificate.to_document()


def _documents(stages: Iterable[Stage[Any]]) -> list[dict[str, Any]]:
    return [_document(stage.certificate) for stage in stages]


def _stored_settings(request: Request, reduction: Reduction) -> dict[str, str] | None:
    """The options as text; None with the user's own index, unless its definition is stored.

    That is done where the stages say nothing without the method, which needs the index again.
    """
    given = dict(request.settings.given)
    if not isinstance(index := given.get("index", ""), str):
        if not (text := reduction.conclusion and _definition_text(index)):
            return None
        del given["index"]
        given = {**index.options.exact, **given, DEFINITION: text}
    return {key: _setting_text(x) for key, x in given.items()}


def _setting_text(value: Any) -> str:
    if isinstance(value, Mapping):
        return ",".join(f"{key}={each}" for key, each in value.items())
    return ",".join(map(str, value)) if isinstance(value, (list, tuple)) else str(value)


def _definition_text(index: Index) -> str | None:
    """Text from which `define_index` gives the same definitions; None if there is none."""
    from exactif.api.ordering import define_index

    integral = sympy.Function("integral")
    parts = [
        str(each.replace(sympy.Integral, lambda body, limits, *_: integral(body, *limits)))
        for each in index.definitions
    ]
    text = f"({', '.join(parts)})" if len(parts) > 1 else parts[0]
    with suppress(InputError), without_warnings():
        return text if define_index(text).definitions == index.definitions else None
    return None


def _written_proof(path: FilePath, proof: Any) -> dict[str, Any] | None:
    """A proof for the written file's model, solved again; None where `proof` fits it as it is."""
    if not isinstance(proof, linear.Certificate):
        return None
    with without_warnings():
        model = load_model(path)
    if linear_digest(model) in (None, linear.digest(proof.model)):
        return None
    again = lp.solve_fully(to_program(model))
    if (again.status, again.objective) != (proof.status, proof.objective):
        raise InputError("this is not the crisp model of the answer", Place(os.fspath(path)))
    return _document(again.certificate)


def _posing(model: TableModel, request: Request) -> dict[str, Any] | None:
    """How a table became its crisp model. A user's own index cannot be stored."""
    given = request.settings.given
    if not isinstance(given.get("index", ""), str):
        return None
    settings = {key: _setting_text(x) for key, x in given.items()}
    table = model.table
    return {"model": sha256(table.to_json()), "maximize": table.maximize, "settings": settings}
