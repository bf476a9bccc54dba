"""Stored proofs against crisp models. Only the independent checkers decide here."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from flint import fmpq

from exactif import lp
from exactif.exact.values import NO_VALUES, Values
from exactif.lp import certificate as linear
from exactif.lp.certificate import CertificateError
from exactif.lp.checker import check
from exactif.methods.engine import Engine
from exactif.model.crisp import to_program
from exactif.model.features import Feature, features
from exactif.model.model import Model
from exactif.results.reduction import Reduction, Stage
from exactif.results.solution import Result

if TYPE_CHECKING:
    from exactif.lp.parametric.solver import ParametricResult
    from exactif.lp.regions.solver import BoxResult
    from exactif.results.symbolic import SymbolicSolution


@dataclass(frozen=True, kw_only=True)
class CertificateCheck(Result):
    """The verdict on a stored certificate. It is true in an `if` only when that is valid."""

    valid: bool
    reason: str
    """What the certificate proves, or why it does not."""

    @property
    def exit_code(self) -> int:
        return 0 if self.valid else 1

    def __bool__(self) -> bool:
        return self.valid


def checked(crisp: Model, document: Any) -> Any:
    """The certificate in the document, of any kind, if it holds for the model."""
    match document:
        case {"kind": "piecewise"}:
            from exactif.methods.parametric import certificates as piecewise

            return piecewise.checked(crisp, document)
        case {"kind": "regions"}:
            from exactif.methods.regions import certificates as regions

            return regions.checked(crisp, document)
        case {"kind": "symbolic"}:
            from exactif.methods.symbolic import certificates as symbolic

            return symbolic.checked(crisp, document)
    proof = linear.from_document(document)
    if features(crisp).keys() - {Feature.INTEGERS}:
        raise CertificateError("the certificate is for a crisp model, and this one is not")
    check(to_program(crisp), proof)
    return proof


class StoredProofs(Engine):
    """Gives a method each stage from a stored proof, which is checked instead of solving.

    A stage that has none is solved: files without `stages` hold only the last proof.
    """

    is_checking = True

    def __init__(
        self, documents: Sequence[Any], follows_up: bool, hints: Sequence[Any] = ()
    ) -> None:
        if not all(isinstance(x, dict) and isinstance(x.get("model"), str) for x in documents):
            raise CertificateError("the certificate holds no proof for its crisp model")
        self.follows_up = follows_up
        self._unused = list(documents)
        self._accepted: list[Any] = []
        self._hints = list(reversed(hints))

    def hint(self, *keys: str) -> list[list[fmpq]]:
        hint = self._hints.pop() if self._hints else None
        if not (isinstance(hint, dict) and all(isinstance(hint.get(key), list) for key in keys)):
            raise CertificateError("a hint is missing or malformed")
        return [list(map(linear.fraction, hint[key])) for key in keys]

    def linear(self, crisp: Model, **details: Any) -> Stage[lp.LinearResult]:
        program = to_program(crisp)
        if proof := self._accept(crisp, linear.digest(program), linear.KIND):
            return Stage(crisp, proof, lp.LinearResult.of(program, proof))
        return super().linear(crisp, **details)

    def parametric(
        self, crisp: Model, given: Values = NO_VALUES, **details: Any
    ) -> Stage[ParametricResult]:
        from exactif.lp.parametric.solver import ParametricResult

        if proof := self._accept(crisp, linear.sha256(crisp.to_json()), "piecewise"):
            return Stage(crisp, proof, ParametricResult(proof.segments))
        return super().parametric(crisp, given, **details)

    def regions(self, crisp: Model, given: Values, *details: Any) -> Stage[BoxResult]:
        from exactif.lp.regions.solver import BoxResult

        if proof := self._accept(crisp, linear.sha256(crisp.to_json()), "regions"):
            return Stage(crisp, proof, BoxResult(proof.partition))
        return super().regions(crisp, given, *details)

    def symbolic(self, crisp: Model, *details: Any) -> Stage[SymbolicSolution]:
        if proof := self._accept(crisp, linear.sha256(crisp.to_json()), "symbolic"):
            return Stage(crisp, proof, proof.solution)
        return super().symbolic(crisp, *details)

    def verify(self, reduction: Reduction) -> None:
        """Raise `CertificateError` unless the stored proofs were those of this reduction."""
        is_whole = reduction.is_certified and not (self._unused or self._hints)
        if not (is_whole and reduction.stages[-1].certificate in self._accepted):
            raise CertificateError(
                "the proofs are not for the crisp models that the method derives"
            )

    def _accept(self, crisp: Model, digest: str, kind: str) -> Any:
        for position, document in enumerate(self._unused):
            if (document["model"], document.get("kind")) == (digest, kind):
                self._accepted.append(checked(crisp, self._unused.pop(position)))
                return self._accepted[-1]
        return None
