"""Certificates of regions, as versioned JSON. docs/regions.md describes the format."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from typing import Any

from exactif.errors import InputError
from exactif.exact.values import Values
from exactif.lp.certificate import CertificateError, opened, sealed
from exactif.lp.regions import documents
from exactif.lp.regions.checker import check
from exactif.lp.regions.program import Partition
from exactif.methods.parametric.certificates import (
    given_in,
    held_clause,
    held_model,
    reading,
    subject,
)
from exactif.methods.regions.translation import to_box_program
from exactif.model.model import Model

KIND = "regions"


@dataclass(frozen=True)
class RegionsCertificate:
    model: Model
    given: Values
    """The values at which the model's other symbols and parameters were held."""
    partition: Partition

    def check(self) -> None:
        """Raise `CertificateError` unless the regions prove the answer over the whole box."""
        try:
            program = to_box_program(held_model(self.model, self.given))
        except InputError as error:
            raise CertificateError(f"the model has no regions: {error.rule}") from None
        check(program, self.partition)

    def to_document(self) -> dict[str, Any]:
        """The certificate as JSON data."""
        partition = documents.written(self.partition)
        return sealed(KIND, **subject(self.model, self.given), partition=partition)

    def __str__(self) -> str:
        """What the certificate proves, in words."""
        statuses = Counter(region.status.value for region in self.partition.regions)
        counts = ", ".join(f"{count} {status}" for status, count in statuses.items())
        names = ", ".join(x for x in self.model.parameter_names if x not in self.given)
        return (
            f"{held_clause(self.given)}the regions ({counts}) hold each point of the box of "
            f"{names} once, each proved throughout"
        )


def checked(model: Model, document: Any) -> RegionsCertificate:
    fields = opened(document, KIND, {"model", "given", "partition"})
    given = given_in(model, fields)
    with reading():
        partition = documents.partition(fields["partition"])
    certificate = RegionsCertificate(model, given, partition)
    certificate.check()
    return certificate
