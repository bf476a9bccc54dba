"""Certificates in files, and their check against a model."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from exactif import lp
from exactif.api.loading import ModelSource, load_model
from exactif.errors import InputError, Place, warn, without_warnings
from exactif.exact.settings import Settings
from exactif.exact.values import changed
from exactif.files import FilePath, write_atomically
from exactif.lazy import sympy
from exactif.lp import certificate as linear
from exactif.lp.certificate import ANOTHER_MODEL, CertificateError, opened, sealed, sha256
from exactif.methods.registry import METHODS, Method, choose
from exactif.methods.request import Request
from exactif.model.crisp import to_program
from exactif.model.features import Feature, features
from exactif.model.model import Model
from exactif.model.transport import TableModel, TransportTable
from exactif.read.text.decode import read_text
from exactif.report.json.load import parse_json
from exactif.report.json.write import dumps
from exactif.results.reduction import Reduction, Stage
from exactif.results.solution import Answer
from exactif.verify.certificates import CertificateCheck, StoredProofs, checked
from exactif.watch import TimeLimitError, keeping, seconds_left
from exactif.workers.calls import limited_call, public_call

if TYPE_CHECKING:
    from exactif.indices.index import Index

_ADDITIONS = ("written", "table", "fixed")
"""Keys that a certificate of any kind may have besides its own."""
_DEFINITION = "definition"
_DERIVED = "derived"
_DERIVED_KEYS = {"model", "method", "settings", "sweep", "at", "stages", "certificate"}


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
    if settings is not None and answer.method and request.engine.has_skipped:
        reduction = _with_every_tie_broken(answer, reduction)
    *earlier, document = _documents(reduction.stages)
    if settings is None:
        warn(
            "with your own index the proof is of the crisp model: write that, and check against it"
        )
    elif answer.method and model and reduction.crisp_model is not model:
        hints = [{key: list(map(str, x)) for key, x in hint.items()} for hint in reduction.hints]
        optional = {"follow_ups": _documents(reduction.follow_ups), "hints": hints}
        document = sealed(
            _DERIVED,
            model=sha256(model.to_json()),
            method=answer.method,
            settings=settings,
            sweep=request.sweep,
            at={key: str(x) for key, x in request.reference.items() if key in _held(answer)},
            stages=earlier,
            certificate=document,
            **{key: value for key, value in optional.items() if value},
        )
    additions = {
        "written": written and _written_proof(written, reduction.stages[-1].certificate),
        "table": not answer.method and isinstance(model, TableModel) and _posing(model, request),
        "fixed": answer.method and {name: str(value) for name, value in request.fixed.items()},
    }
    if added := {key: value for key, value in additions.items() if value}:
        document = _resealed({**document, **added})
    write_atomically(path, dumps(document) + "\n")


@limited_call
def check(
    model: ModelSource,
    certificate: FilePath,
    *,
    lenient: bool = False,
    number: str | Sequence[str] | None = None,
    time_limit: float | None = None,
) -> CertificateCheck:
    """Check a stored certificate against the model, by code that shares nothing with the solver.

    `model` is the model or table that was solved, or the crisp one that was written from it, in any
    form that `load_model` takes with `lenient` and `number`. `certificate` is the path of the
    proof. For a fuzzy model the method writes down its crisp models again, and the proofs are
    checked against them. `time_limit` is the seconds after which to give up, with an
    `UndecidedError`.
    """
    loaded = load_model(model, lenient=lenient, number=number)
    document = parse_json(read_text(certificate), os.fspath(certificate))
    try:
        return CertificateCheck(valid=True, reason=_proved(loaded, document))
    except CertificateError as error:
        return CertificateCheck(valid=False, reason=str(error))


def _document(certificate: Any) -> dict[str, Any]:
    if isinstance(certificate, linear.Certificate):
        return linear.to_document(certificate)
    return certificate.to_document()


def _documents(stages: Iterable[Stage[Any]]) -> list[dict[str, Any]]:
    return [_document(stage.certificate) for stage in stages]


def _with_every_tie_broken(answer: Answer, reduction: Reduction) -> Reduction:
    """The stages that `check` will ask for: it has no basis to tell it that an optimum is alone."""
    assert answer.model is not None
    known = StoredProofs(_documents((*reduction.stages, *reduction.follow_ups)), not answer.stopped)
    request = changed(answer.request, steps=False, engine=known)
    return _derived(METHODS[answer.method], answer.model, request)


def _derived(method: Method, model: Model, request: Request) -> Reduction:
    """The method's reduction alone. A time limit or Ctrl-C is raised."""
    with keeping(None):
        answer = method.solve(model, request)
    if answer.stopped:
        raise KeyboardInterrupt if seconds_left() is None else TimeLimitError
    assert answer.reduction is not None
    return answer.reduction


def _stored_settings(request: Request, reduction: Reduction) -> dict[str, str] | None:
    """The options as text; None with the user's own index, unless its definition is stored.

    That is done where the stages say nothing without the method, which needs the index again.
    """
    given = dict(request.settings.given)
    if not isinstance(index := given.get("index", ""), str):
        if not (text := reduction.conclusion and _definition_text(index)):
            return None
        del given["index"]
        given = {**index.options.exact, **given, _DEFINITION: text}
    return {key: _setting_text(x) for key, x in given.items()}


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


def _loaded_settings(stored: Mapping[str, Any]) -> Settings:
    given = dict(stored)
    if isinstance(given.get(_DEFINITION), str):
        from exactif.api.ordering import define_index

        text = given.pop(_DEFINITION)
        given["index"] = define_index(text, name=text)  # so that the verdict shows it
    return Settings(given)


def _resealed(document: Mapping[str, Any], *dropped: str) -> dict[str, Any]:
    return sealed(
        **{k: x for k, x in document.items() if k not in ("format", "checksum", *dropped)}
    )


def _written_proof(path: FilePath, proof: Any) -> dict[str, Any] | None:
    """None where the proof fits the file as it is. Otherwise the file's model is solved."""
    if not isinstance(proof, linear.Certificate):
        return None
    with without_warnings():
        model = load_model(path)
    if _digest(model) in (None, linear.digest(proof.model)):
        return None
    again = lp.solve_fully(to_program(model))
    if (again.status, again.objective) != (proof.status, proof.objective):
        raise InputError("this is not the crisp model of the answer", Place(os.fspath(path)))
    return _document(again.certificate)


def _digest(model: Model) -> str | None:
    """The digest in a linear certificate; None for a model that can have none."""
    return None if features(model).keys() - {Feature.INTEGERS} else linear.digest(to_program(model))


def _posing(model: TableModel, request: Request) -> dict[str, Any] | None:
    """How a table became its crisp model. A user's own index cannot be stored."""
    given = request.settings.given
    if not isinstance(given.get("index", ""), str):
        return None
    settings = {key: _setting_text(x) for key, x in given.items()}
    table = model.table
    return {"model": sha256(table.to_json()), "maximize": table.maximize, "settings": settings}


def _proved_of_table(table: TransportTable, posing: Any, proof: dict[str, Any]) -> str:
    from exactif.methods.transport import crisp_model

    match posing:
        case {"model": digest, "maximize": bool(maximize), "settings": dict(settings)}:
            table = changed(table, maximize=maximize)
        case _:
            raise CertificateError("the certificate does not say how its crisp model was derived")
    if digest != sha256(table.to_json()):
        raise CertificateError(ANOTHER_MODEL)
    try:
        crisp = crisp_model(table, Settings(settings), proof.get("status") != "infeasible")
    except InputError as error:
        raise CertificateError(f"the crisp model cannot be derived: {error}") from None
    ranked = f", ranked by {settings['index']}" if "index" in settings else ""
    return f"for the table of {'profits' if maximize else 'costs'}{ranked}, {checked(crisp, proof)}"


def _proved(model: Model, document: dict[str, Any]) -> str:
    """What the document proves about the model."""
    if document.keys() & _ADDITIONS:
        keys = document.keys() - {"format", "kind", "checksum"}
        whole = opened(document, str(document.get("kind")), keys)
        document, written = _resealed(whole, *_ADDITIONS), whole.get("written")
        if isinstance(written, dict) and written.get("model") == _digest(model):
            return str(checked(model, written))
        if isinstance(fixed := whole.get("fixed"), dict):
            return _proved_at(model, fixed, document)
        if "table" in whole and isinstance(model, TableModel):
            return _proved_of_table(model.table, whole["table"], document)
    if document.get("kind") == "piecewise" and not model.parameter:
        return _proved_of_cuts(model, document)
    if document.get("kind") != _DERIVED:
        return str(checked(model, document))
    if "checksum" in document or "stages" in document:  # version 0.1.0 wrote neither
        document = opened(
            document, _DERIVED, _DERIVED_KEYS | document.keys() & {"follow_ups", "hints"}
        )
    if document.get("model") == sha256(model.to_json()):
        return _proved_of_derived(model, document)
    if features(model).keys() - {Feature.INTEGERS, Feature.PARAMETER, Feature.SYMBOLS}:
        raise CertificateError(ANOTHER_MODEL)
    return str(checked(model, document.get("certificate")))  # the crisp model itself, perhaps


def _proved_at(model: Model, fixed: dict[str, Any], document: dict[str, Any]) -> str:
    """Of an integer model, at the values that were put in for its symbols."""
    symbols = model.symbols.union(model.parameter_names)
    point = {name: linear.fraction(text) for name, text in fixed.items() if name in symbols}
    try:
        for parameter in (each for each in model.parameters if each.name in point):
            parameter.check_value(point[parameter.name])
        there = model.subs(point)
    except InputError as error:
        raise CertificateError(f"the model has no data at this point: {error}") from None
    held = "".join(f"{name} = {value}, " for name, value in point.items())
    return (held and f"with {held}") + _proved(there, document)


def _proved_of_derived(model: Model, document: dict[str, Any]) -> str:
    fields: dict[str, Any] = {"at": {}, "stages": [], "follow_ups": [], "hints": [], "sweep": None}
    match {**fields, "certificate": None, **document}:
        case {
            "method": str(name),
            "settings": dict(settings),
            "sweep": str() | None as sweep,
            "at": dict(point),
            "stages": list(earlier),
            "certificate": last,
            "follow_ups": list(later),
            "hints": list(hints),
        }:
            proofs = StoredProofs([*earlier, last, *later], bool(later), hints)
        case _:
            raise CertificateError("the certificate does not say how its crisp model was derived")
    reference = {key: linear.fraction(text) for key, text in point.items()}
    try:
        method = choose(model, name)
        given = _loaded_settings(settings)
        request = method.request(given, sweep, reference=reference, engine=proofs)
        reduction = _derived(method, model, request)
    except InputError as error:
        raise CertificateError(f"the crisp model cannot be derived: {error}") from None
    proofs.verify(reduction)
    if reduction.conclusion and len(earlier) + 1 < len(reduction.stages):
        raise CertificateError("the certificate lacks the proof of one of the cases")
    more = f"; by {len(later)} more, {reduction.finding}" if later else ""
    return _statement(name, reduction, len(earlier), reference) + more


def _statement(name: str, reduction: Reduction, earlier: int, reference: Mapping[str, Any]) -> str:
    """What the stages prove. `earlier` counts the stored ones before the last."""
    if reduction.conclusion:
        count = f"{len(reduction.stages)} crisp model{'s' * (len(reduction.stages) > 1)}"
        return f"by the {count} that {name} derives, {reduction.conclusion}"
    if reduction.crisp_model is None:
        held = "".join(f"with {key} = {value}, " for key, value in reference.items())
        return f"{held}each of the {earlier + 1} crisp models that {name} derives is solved"
    before = f"; the {earlier} before it are proved too" if earlier else ""
    return f"for the crisp model that {name} derives, {reduction.stages[-1].certificate}{before}"


def _proved_of_cuts(model: Model, document: dict[str, Any]) -> str:
    """Version 0.1.0 kept all the proofs of `cuts` in one piecewise document, in their order."""
    from exactif.methods.cuts import distinct_models
    from exactif.methods.parametric.certificates import PiecewiseCertificate, contents

    given, programs = contents(model, document)
    try:
        choose(model, "cuts")
        crisp = distinct_models(model.subs(given.exact))
    except InputError as error:
        raise CertificateError(f"the model has no piecewise answer: {error}") from None
    if len(crisp) != len(programs):
        raise CertificateError(f"{len(crisp)} programmes need a proof, not {len(programs)}")
    for each, segments in zip(crisp, programs, strict=True):
        PiecewiseCertificate(each, given, segments).check()
    held = "".join(f"with {key} = {value}, " for key, value in given.exact.items())
    return f"{held}each of the {len(crisp)} crisp models that cuts derives is solved"


def _held(answer: Answer) -> frozenset[str]:
    """The symbols and parameters that `at` fixed, and did not only evaluate the answer at."""
    assert answer.model is not None
    own = answer.model.symbols.difference(answer.model.parameter_names)
    return own.union(getattr(answer, "given", ()))


def _setting_text(value: Any) -> str:
    if isinstance(value, Mapping):
        return ",".join(f"{key}={each}" for key, each in value.items())
    return ",".join(map(str, value)) if isinstance(value, (list, tuple)) else str(value)
