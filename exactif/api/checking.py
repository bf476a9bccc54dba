"""`check`: what a certificate file proves about a model, in any format that was released."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from flint import fmpq

from exactif import watch
from exactif.api.loading import ModelSource, load_model
from exactif.errors import InputError
from exactif.exact.scalars import symbol_name
from exactif.exact.settings import Settings
from exactif.exact.values import changed
from exactif.files import FilePath
from exactif.lp import certificate as linear
from exactif.lp.certificate import ANOTHER_MODEL, CertificateError, opened, sealed, sha256
from exactif.methods.registry import Method, choose
from exactif.methods.request import Request
from exactif.model.crisp import to_program
from exactif.model.features import Feature, features
from exactif.model.model import Model
from exactif.model.transport import TableModel, TransportTable
from exactif.read.text.decode import read_text
from exactif.report.json.load import parse_json
from exactif.results.reduction import Reduction
from exactif.verify.certificates import CertificateCheck, StoredProofs, checked
from exactif.workers.calls import limited_call

DEFINITION = "definition"
"""The key, among the settings, of the user's own index."""
DERIVED = "derived"

_ADDITIONS = ("written", "table", "fixed")
"""Keys that a certificate of any kind may have besides its own."""
_DERIVED_KEYS = {"model", "method", "settings", "sweep", "at", "stages", "certificate"}
_OPTIONAL_KEYS = {"follow_ups", "hints"}
_NO_DERIVATION = "the certificate does not say how its crisp model was derived"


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


def replayed(method: Method, model: Model, request: Request, proofs: StoredProofs) -> Reduction:
    """The method's reduction with these proofs. A time limit or Ctrl-C is raised."""
    with watch.keeping(None):
        answer = method.solve(model, changed(request, steps=False, engine=proofs))
    if answer.stopped:
        raise KeyboardInterrupt if watch.seconds_left() is None else watch.TimeLimitError
    assert answer.reduction is not None
    return answer.reduction


def resealed(document: Mapping[str, Any], *dropped: str) -> dict[str, Any]:
    """The document without the `dropped` keys, and with a fresh checksum."""
    return sealed(
        **{k: x for k, x in document.items() if k not in ("format", "checksum", *dropped)}
    )


def linear_digest(model: Model) -> str | None:
    """The digest in a linear certificate; None for a model that can have none."""
    return None if features(model).keys() - {Feature.INTEGERS} else linear.digest(to_program(model))


def _proved(model: Model, document: dict[str, Any]) -> str:
    """What the document proves about the model."""
    if document.keys() & _ADDITIONS:
        keys = document.keys() - {"format", "kind", "checksum"}
        whole = opened(document, str(document.get("kind")), keys)
        document, written = resealed(whole, *_ADDITIONS), whole.get("written")
        if isinstance(written, dict) and written.get("model") == linear_digest(model):
            return str(checked(model, written))
        if isinstance(fixed := whole.get("fixed"), dict):
            return _proved_at(model, fixed, document)
        if "table" in whole and isinstance(model, TableModel):
            return _proved_of_table(model.table, whole["table"], document)
    if document.get("kind") == "piecewise" and not model.parameter:
        return _proved_of_cuts(model, document)
    if document.get("kind") != DERIVED:
        return str(checked(model, document))
    if "checksum" in document or "stages" in document:  # version 0.1.0 wrote neither
        document = opened(document, DERIVED, _DERIVED_KEYS | document.keys() & _OPTIONAL_KEYS)
    if document.get("model") == sha256(model.to_json()):
        return _proved_of_derived(model, document)
    if features(model).keys() - {Feature.INTEGERS, Feature.PARAMETER, Feature.SYMBOLS}:
        raise CertificateError(ANOTHER_MODEL)
    return str(checked(model, document.get("certificate")))  # the crisp model itself, perhaps


def _proved_at(model: Model, fixed: dict[str, Any], document: dict[str, Any]) -> str:
    """What the document proves of an integer model, at the values put in for its symbols."""
    point = _point(model, fixed)
    with _invalid_if_refused("the model has no data at this point"):
        for parameter in (each for each in model.parameters if each.name in point):
            parameter.check_value(point[parameter.name])
        there = model.subs(point)
    return _held(point) + _proved(there, document)


def _proved_of_table(table: TransportTable, posing: Any, proof: dict[str, Any]) -> str:
    from exactif.methods.transport import crisp_model

    match posing:
        case {"model": digest, "maximize": bool(maximize), "settings": dict(settings)}:
            table = changed(table, maximize=maximize)
        case _:
            raise CertificateError(_NO_DERIVATION)
    if digest != sha256(table.to_json()):
        raise CertificateError(ANOTHER_MODEL)
    with _invalid_if_refused():
        crisp = crisp_model(
            table, Settings(_as_text(settings)), proof.get("status") != "infeasible"
        )
    options = {key: text for key, text in settings.items() if key != "index"}
    ranked = (
        f", ranked by {_with_options(settings['index'], options)}" if "index" in settings else ""
    )
    return f"for the table of {'profits' if maximize else 'costs'}{ranked}, {checked(crisp, proof)}"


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
            raise CertificateError(_NO_DERIVATION)
    with _invalid_if_refused():
        method = choose(model, name)
        reference = _point(model, point, *method.levels, *([symbol_name(sweep)] if sweep else []))
        request = method.request(_loaded_settings(settings), sweep, reference=reference)
        reduction = replayed(method, model, request, proofs)
    proofs.verify(reduction)
    if reduction.conclusion and len(earlier) + 1 < len(reduction.stages):
        raise CertificateError("the certificate lacks the proof of one of the cases")
    statement = _statement(_with_options(method.name, settings), reduction, reference)
    if reduction.follow_ups:
        statement += f"; by {len(reduction.follow_ups)} more, {reduction.finding}"
    return statement


def _statement(method: str, reduction: Reduction, reference: Mapping[str, fmpq]) -> str:
    """What the stages prove. They are counted as derived, however the file groups its proofs."""
    *earlier, last = reduction.stages
    if reduction.conclusion:
        models = f"{len(earlier) + 1} crisp models" if earlier else "crisp model"
        return f"by the {models} that {method} derives, {reduction.conclusion}"
    if reduction.crisp_model is None:
        return _each_is_solved(reference, len(earlier) + 1, method)
    count = f"{len(earlier)} before it are" if earlier[1:] else "one before it is"
    before = f"; the {count} proved too" if earlier else ""
    return f"for the crisp model that {method} derives, {last.certificate}{before}"


def _point(model: Model, stored: Mapping[str, Any], *added: str) -> dict[str, fmpq]:
    """The stored values of the model's symbols and parameters, and of those that a method adds."""
    symbols = model.symbols.union(model.parameter_names, added)
    return {name: linear.fraction(text) for name, text in stored.items() if name in symbols}


def _held(point: Mapping[str, Any]) -> str:
    values = "".join(f"{name} = {value}, " for name, value in point.items())
    return values and f"with {values}"


def _with_options(name: str, settings: Mapping[str, str]) -> str:
    """The method's name with its options.

    The same proofs may hold under other options and mean something else, so these are shown.
    """
    options = ", ".join(f"{key} = {text}" for key, text in settings.items())
    return f"{name} ({options})" if options else name


def _as_text(stored: Mapping[str, Any]) -> dict[str, str]:
    if not all(isinstance(text, str) for text in stored.values()):
        raise CertificateError("the value of a setting is not a string")
    return dict(stored)


def _loaded_settings(stored: Mapping[str, Any]) -> Settings:
    given: dict[str, Any] = _as_text(stored)
    if DEFINITION in given:
        from exactif.api.ordering import define_index

        text = given.pop(DEFINITION)
        given["index"] = define_index(text, name=text)  # so that the verdict shows it
    return Settings(given)


def _proved_of_cuts(model: Model, document: dict[str, Any]) -> str:
    """Version 0.1.0 kept all the proofs of `cuts` in one piecewise document, in their order."""
    from exactif.methods.cuts import distinct_models
    from exactif.methods.parametric.certificates import PiecewiseCertificate, contents

    given, programs = contents(model, document)
    with _invalid_if_refused("the model has no piecewise answer"):
        choose(model, "cuts")
        crisp = distinct_models(model.subs(given.exact))
    if len(crisp) != len(programs):
        raise CertificateError(f"{len(crisp)} programmes need a proof, not {len(programs)}")
    for each, segments in zip(crisp, programs, strict=True):
        PiecewiseCertificate(each, given, segments).check()
    return _each_is_solved(given.exact, len(crisp), "cuts")


def _each_is_solved(point: Mapping[str, Any], count: int, method: str) -> str:
    models = f"each of the {count} crisp models" if count > 1 else "the crisp model"
    return f"{_held(point)}{models} that {method} derives is solved"


@contextmanager
def _invalid_if_refused(opening: str = "the crisp model cannot be derived") -> Iterator[None]:
    """Turn an `InputError` into a `CertificateError`, for input that comes from the file."""
    try:
        yield
    except InputError as error:
        raise CertificateError(f"{opening}: {error}") from None
