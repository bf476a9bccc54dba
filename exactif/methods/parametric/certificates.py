"""Certificates of piecewise answers, as versioned JSON. docs/parametric.md describes the format."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from exactif.errors import InputError
from exactif.exact.values import Values
from exactif.lp.certificate import ANOTHER_MODEL, CertificateError, fraction, opened, sealed, sha256
from exactif.lp.parametric import documents
from exactif.lp.parametric.checker import check
from exactif.lp.parametric.pieces import merged
from exactif.lp.parametric.segment import Segment
from exactif.methods.parametric.translation import to_parametric_program
from exactif.model.features import Feature, features
from exactif.model.model import Model

KIND = "piecewise"


@dataclass(frozen=True)
class PiecewiseCertificate:
    model: Model
    given: Values
    """The values at which the model's other symbols were held."""
    segments: Sequence[Segment]

    def check(self) -> None:
        """Raise `CertificateError` unless the segments prove the answer over the whole range."""
        crisp = held_model(self.model, self.given)
        if len(crisp.parameters) != 1:
            raise CertificateError("pieces prove an answer in one parameter, not in several")
        try:
            check(to_parametric_program(crisp), self.segments)
        except InputError as error:
            raise CertificateError(f"the model has no piecewise answer: {error}") from None

    def to_document(self) -> dict[str, Any]:
        """The certificate as JSON data."""
        programs = [list(map(documents.written, self.segments))]
        return sealed(KIND, **subject(self.model, self.given), programs=programs)

    def __str__(self) -> str:
        """What the certificate proves, in words."""
        statuses = [piece.status.value for piece in merged(self.segments)]
        counts = ", ".join(f"{statuses.count(each)} {each}" for each in dict.fromkeys(statuses))
        (name,) = (name for name in self.model.parameter_names if name not in self.given)
        return (
            f"{held_clause(self.given)}the pieces ({counts}) cover the range of {name} once, "
            "each proved throughout"
        )


def checked(model: Model, document: Any) -> PiecewiseCertificate:
    """The certificate in the document; a `CertificateError` if it does not hold for the model."""
    given, programs = contents(model, document)
    if len(programs) != 1:
        raise CertificateError(f"one programme needs a proof, not {len(programs)}")
    certificate = PiecewiseCertificate(model, given, programs[0])
    certificate.check()
    return certificate


def contents(model: Model, document: Any) -> tuple[Values, list[tuple[Segment, ...]]]:
    """The held symbols and each programme's segments. A document for another model is refused."""
    fields = opened(document, KIND, {"model", "given", "programs"})
    with reading():
        programs = [tuple(map(documents.segment, each)) for each in fields["programs"]]
    return given_in(model, fields), programs


def subject(model: Model, given: Values) -> dict[str, Any]:
    """The keys that say which model a certificate is about, and where its symbols are held."""
    values = {name: str(value) for name, value in given.exact.items()}
    return {"model": sha256(model.to_json()), "given": values}


def given_in(model: Model, fields: Mapping[str, Any]) -> Values:
    """The held symbols in the keys that `subject` wrote. Those of another model are refused."""
    with reading():
        given = Values({name: fraction(text) for name, text in fields["given"].items()})
    if fields["model"] != sha256(model.to_json()):
        raise CertificateError(ANOTHER_MODEL)
    if given.keys() - model.parameter_names != model.symbols.difference(model.parameter_names):
        raise CertificateError("the certificate does not give a value to each other symbol")
    return given


def held_model(model: Model, given: Values) -> Model:
    """The model with its symbols held, if that is a linear programme with parameters."""
    try:
        crisp = model.subs(given.exact) if given else model
    except InputError as error:
        raise CertificateError(f"the symbols cannot have these values: {error}") from None
    if features(crisp).keys() != {Feature.PARAMETER} or not crisp.objectives:
        raise CertificateError("the model is not a linear programme with a parameter")
    return crisp


def held_clause(given: Values) -> str:
    return "".join(f"with {name} = {value}, " for name, value in given.exact.items())


@contextmanager
def reading() -> Iterator[None]:
    """Whatever goes wrong with stored data of the wrong shape becomes a `CertificateError`."""
    try:
        yield
    except (AttributeError, CertificateError, LookupError, TypeError, ValueError) as error:
        raise CertificateError(f"the certificate is malformed: {error}") from None
