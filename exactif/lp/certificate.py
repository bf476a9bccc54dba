"""Certificates as data, and as versioned JSON. docs/certificates.md describes the format."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import field
from functools import lru_cache
from typing import Any, NamedTuple

from flint import fmpq, fmpz

from exactif.errors import ExactifError
from exactif.exact.rationals import abridged
from exactif.lazy import dataclass, regex
from exactif.lp.program import LinearProgram
from exactif.status import Status

FORMAT = 1
KIND = "linear"
ANOTHER_MODEL = "the certificate is for another model, or the model was altered"

Sparse = Mapping[int, fmpq]


class CertificateError(ExactifError):
    """The certificate does not prove its claim about the model. The command exits with 1."""


@dataclass(frozen=True)
class Duals:
    """A leaf: multipliers of the rows, which bound the objective in this part of the tree."""

    multipliers: Sparse


@dataclass(frozen=True)
class Farkas:
    """A leaf: multipliers of the rows, which show that this part of the tree has no point."""

    multipliers: Sparse


class Branch(NamedTuple):
    """The split `v ≤ at` or `v ≥ at + 1`. The two subtrees follow it, in that order.

    `variable` is a column's number, or the number of columns plus a position in `forms`.
    """

    variable: int
    at: fmpq


class Bounds(NamedTuple):
    """Tighter bounds on columns. `reason` proves that no better feasible point breaks them."""

    reason: Duals | Farkas
    lower: Sparse
    upper: Sparse


class Cut(NamedTuple):
    """A further row, `row·x ≥ at_least`, which holds on both sides of a split.

    The multipliers `below` prove it where `split·x ≤ at`, and `above` where `split·x ≥ at + 1`. In
    them, the cut's own row number stands for the split.
    """

    row: Sparse
    at_least: fmpq
    split: Sparse
    at: fmpq
    below: Sparse
    above: Sparse


Step = Duals | Farkas | Branch | Bounds | Cut


class Packed(Mapping[int, fmpq]):
    """A sparse vector over one denominator. It saves memory, as a large tree has many vectors."""

    __slots__ = ("denominator", "numerators", "positions")

    def __init__(
        self, positions: Sequence[int], numerators: Sequence[int], denominator: int
    ) -> None:
        self.positions, self.numerators, self.denominator = positions, numerators, denominator

    def __getitem__(self, position: int) -> fmpq:
        if position not in self.positions:
            raise KeyError(position)
        return fmpq(self.numerators[self.positions.index(position)], self.denominator)

    def __iter__(self) -> Iterator[int]:
        return iter(self.positions)

    def __len__(self) -> int:
        return len(self.positions)


@dataclass(frozen=True, kw_only=True)
class Certificate:
    """The proof of a status. Without integer variables, the tree is a single leaf."""

    model: LinearProgram | str = field(repr=False)
    """The programme that this is about, or its digest."""
    status: Status
    objective: fmpq | None = None
    values: tuple[fmpq, ...] = ()
    ray: tuple[fmpq, ...] = ()
    forms: tuple[Sparse, ...] = ()
    """Integer combinations of integer columns, on which the tree may branch as on a column."""
    tree: tuple[Step, ...] = ()
    """The steps of the branch-and-bound tree, in preorder."""

    def __str__(self) -> str:
        """What it proves."""
        if self.objective is None:
            return f"the model is {self.status}"
        return f"the optimum is {self.objective}"


def digest(model: LinearProgram | str) -> str:
    """The SHA-256 of all of a programme's data, names included."""
    if isinstance(model, str):
        return model
    bounds = (model.row_lower, model.row_upper, model.lower, model.upper)
    return sha256(
        [
            "maximize" if model.maximize else "minimize",
            str(model.constant),
            _texts(model.costs),
            [[[j, str(row[j])] for j in sorted(row) if row[j]] for row in model.rows],
            *([None if bound is None else str(bound) for bound in side] for side in bounds),
            sorted(model.integers),
            list(model.column_names),
            list(model.row_names),
        ]
    )


def sealed(kind: str, **fields: Any) -> dict[str, Any]:
    """The document of any kind of certificate: its format, kind, fields and checksum."""
    document = {"format": FORMAT, "kind": kind, **fields}
    return {**document, "checksum": sha256(document)}


def opened(document: object, kind: str, keys: Collection[str]) -> dict[str, Any]:
    """The fields of a document from `sealed`. Raises unless its keys and checksum are right."""
    fields = dict(_typed(document, dict, "the certificate"))
    if fields.get("format") != FORMAT or fields.get("kind") != kind:
        raise CertificateError(f'this is not a certificate of format {FORMAT} and kind "{kind}"')
    checksum = fields.pop("checksum", None)
    if differing := fields.keys() ^ {"format", "kind", *keys}:
        raise CertificateError(f"the key {_quoted(min(map(str, differing)))} is missing or unknown")
    if checksum != sha256(fields):
        raise CertificateError("the certificate was altered: its checksum does not match")
    return fields


def to_document(certificate: Certificate) -> dict[str, Any]:
    """The certificate as JSON data."""
    return sealed(
        KIND,
        model=digest(certificate.model),
        status=certificate.status.value,
        objective=None if certificate.objective is None else str(certificate.objective),
        values=_texts(certificate.values),
        ray=_texts(certificate.ray),
        forms=[_sparse_texts(form) for form in certificate.forms],
        tree=[_step_document(step) for step in certificate.tree],
    )


def from_document(document: object) -> Certificate:
    """The certificate that JSON data holds. `CertificateError` if it is malformed or altered."""
    fields = opened(document, KIND, _KEYS)
    if fields["status"] not in ("optimal", "infeasible", "unbounded"):
        raise CertificateError("the status is not optimal, infeasible or unbounded")
    return Certificate(
        model=_typed(fields["model"], str, '"model"'),
        status=Status(fields["status"]),
        objective=None if fields["objective"] is None else fraction(fields["objective"]),
        values=tuple(map(fraction, _typed(fields["values"], list, '"values"'))),
        ray=tuple(map(fraction, _typed(fields["ray"], list, '"ray"'))),
        forms=tuple(map(_sparse, _typed(fields["forms"], list, '"forms"'))),
        tree=tuple(map(_step, _typed(fields["tree"], list, '"tree"'))),
    )


_KEYS = {"model", "status", "objective", "values", "ray", "forms", "tree"}
_WHOLE = regex("-?[0-9]{1,100}")
_POSITION = regex("0|[1-9][0-9]{0,11}")
_JSON_NAMES: dict[type, str] = {dict: "an object", list: "a list", str: "a string"}


def sha256(data: object) -> str:
    """The digest of JSON data, written with sorted keys and no spaces."""
    import hashlib
    import json

    text = json.dumps(data, sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(text.encode()).hexdigest()


def _texts(vector: Iterable[fmpq]) -> list[str]:
    return [str(value) for value in vector]


def _sparse_texts(vector: Sparse) -> dict[str, str]:
    if not isinstance(vector, Packed):
        return {str(j): str(vector[j]) for j in sorted(vector)}
    texts = dict(zip(map(_position_text, vector), map(str, vector.numerators), strict=True))
    return texts if vector.denominator == 1 else {**texts, "over": str(vector.denominator)}


_position_text = lru_cache(2**16)(str)
"""`str` with a cache, since a large tree names the same few rows millions of times."""


def _step_document(step: Step) -> dict[str, Any]:
    if isinstance(step, Branch):
        return {"branch": str(step.variable), "at": str(step.at)}
    if isinstance(step, Bounds):
        bounds = {"lower": _sparse_texts(step.lower), "upper": _sparse_texts(step.upper)}
        return {**bounds, **_step_document(step.reason)}
    if isinstance(step, Cut):
        return {
            "cut": _sparse_texts(step.row),
            "at_least": str(step.at_least),
            "split": _sparse_texts(step.split),
            "at": str(step.at),
            "below": _sparse_texts(step.below),
            "above": _sparse_texts(step.above),
        }
    return {"duals" if isinstance(step, Duals) else "farkas": _sparse_texts(step.multipliers)}


def _step(data: object) -> Step:
    step = _typed(data, dict, "a step of the tree")
    if step.keys() == {"branch", "at"}:
        return Branch(position(step["branch"]), fraction(step["at"]))
    if step.keys() == {"cut", "at_least", "split", "at", "below", "above"}:
        row, split, below, above = (
            _sparse(step[key]) for key in ("cut", "split", "below", "above")
        )
        return Cut(row, fraction(step["at_least"]), split, fraction(step["at"]), below, above)
    for key, kind in ("duals", Duals), ("farkas", Farkas):
        if step.keys() == {key}:
            return kind(_sparse(step[key]))
        if step.keys() == {key, "lower", "upper"}:
            return Bounds(kind(_sparse(step[key])), _sparse(step["lower"]), _sparse(step["upper"]))
    raise CertificateError("a step of the tree is not a branch, a leaf, bounds or a cut")


def _sparse(data: object) -> Sparse:
    texts = dict(_typed(data, dict, "a vector"))
    if "over" not in texts:
        return {position(key): fraction(text) for key, text in texts.items()}
    if (denominator := _whole(texts.pop("over"))) <= 0:
        raise CertificateError("a vector's denominator is not positive")
    return Packed(tuple(map(position, texts)), tuple(map(_whole, texts.values())), denominator)


def _whole(text: object) -> int:
    if not _WHOLE.fullmatch(digits := _typed(text, str, "a number")):
        raise CertificateError(f"{_quoted(digits)} is not an integer of at most 100 digits")
    return int(digits)


def position(text: object) -> int:
    """Parse a row or column number of a certificate, or raise `CertificateError`."""
    if not _POSITION.fullmatch(digits := _typed(text, str, "a position")):
        raise CertificateError(f"{_quoted(digits)} is not a position")
    return int(digits)


def fraction(text: object) -> fmpq:
    """Parse a certificate's rational, such as "-3/4", or raise `CertificateError`."""
    match = re.fullmatch("(-?[0-9]+)(?:/([1-9][0-9]*))?", _typed(text, str, "a number"))
    if not match:
        raise CertificateError(f"{_quoted(str(text))} is not a fraction")
    return fmpq(fmpz(match[1]), fmpz(match[2] or 1))


def spaced(numbers: Iterable[int | fmpz]) -> str:
    """Whole numbers as one string. Python's own `str` would refuse long ones."""
    return " ".join([str(fmpz(number)) for number in numbers])


def unspaced(text: str) -> list[fmpz]:
    """The whole numbers that `spaced` wrote."""
    if not re.fullmatch("-?[0-9]+( -?[0-9]+)*", text):
        raise CertificateError(f"{_quoted(text)} is not a list of whole numbers")
    return list(map(fmpz, text.split(" ")))


def _typed(data: object, kind: type, what: str) -> Any:
    if not isinstance(data, kind):
        raise CertificateError(f"{what} is not {_JSON_NAMES[kind]}")
    return data


def _quoted(text: str) -> str:
    return repr(abridged(text))
