"""Decides a statement for every number of terms: refuted at a small one, or proved by induction."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice, product

from flint import fmpq

from exactif import watch
from exactif.errors import InputError, UndecidedError
from exactif.exact import smt
from exactif.exact.formulas import Formula, all_of, any_of, is_integer, relation, symbols_of
from exactif.exact.scalars import symbol
from exactif.exact.values import Values
from exactif.read.statements.any_size import read_any_size
from exactif.read.statements.families import conjuncts_of, is_repeated
from exactif.read.statements.reader import Reader
from exactif.read.statements.reading import assumption, constants_of
from exactif.read.statements.statement import Statement
from exactif.read.text.syntax import Number
from exactif.read.text.tokens import Source
from exactif.read.values.glossary import Definition, Phrase
from exactif.verify.induction.argument import Induction
from exactif.verify.prover import wording
from exactif.verify.prover.argument import share_of_time
from exactif.verify.prover.decision import ContradictionError, decide
from exactif.verify.prover.points import holds
from exactif.verify.verdicts import Proof, Verdict

_FIRST = 2
"""How many sizes are tried before a proof is sought."""
_MOST_WITH_FAMILIES = 6
_MOST = 60
_LARGEST = 200
_SHARE = 1 / 6
"""Of the time that is left, for one size."""


def decide_for_every_size(statement: Statement, steps: bool) -> Proof:
    try:
        return _Trial(statement, steps).run()
    except UndecidedError as error:
        return wording.undecided(statement, None, str(error))


class _Trial:
    def __init__(self, statement: Statement, steps: bool) -> None:
        self._statement, self._steps, self._names = statement, steps, statement.sizes
        self._limits = self._limits_on_sizes()
        self._verdicts: dict[tuple[int, ...], Proof | None] = {}
        """None for sizes at which the assumptions cannot hold."""

    def run(self) -> Proof:
        most = _MOST_WITH_FAMILIES if self._statement.families.stems else _MOST
        sizes = list(islice(self._admitted(), most * len(self._names)))
        if not sizes:
            raise UndecidedError(f"the assumptions leave no size from 1 to {_LARGEST} to try")
        if (found := self._refutation(sizes[:_FIRST])) is not None:
            return found
        try:
            with share_of_time(2 / 3):
                return self._by_induction(sizes[0])
        except watch.TimeLimitError:
            obstacle = "no proof was found in time"
        except UndecidedError as error:
            obstacle = str(error)
        if (found := self._refutation(sizes[_FIRST:])) is not None:
            return found
        if all(proof is None for proof in self._verdicts.values()):
            raise InputError("the assumptions contradict each other at every size that was tried")
        proved = {at: proof for at, proof in self._verdicts.items() if proof}
        said = self._all_said(sorted(proved))
        if proved and self._are_all([at for at, x in self._verdicts.items() if x is None or x]):
            return self._for_each_size(list(proved.values()), said)
        known = f"it is proved at {said}" if proved else "no small size gave a counterexample"
        raise UndecidedError(f"{known}, but not for every size: {obstacle}")

    def _limits_on_sizes(self) -> Formula:
        """That the sizes are whole and positive, and the assumptions that speak of them alone."""
        statement, symbols = self._statement, set(map(symbol, self._names))
        parts = [x for n in symbols for x in (is_integer(n), relation(n, ">=", 1))]
        for phrase in (part for each in statement.assumptions for part in conjuncts_of(each)):
            if not any(map(is_repeated, statement.nodes_in(phrase.tree))):
                with suppress(InputError):  # it may need a size, as x_{n+1} > 0 does
                    stated = assumption(Reader(statement, {}), phrase)
                    parts += [stated] if symbols_of(stated) <= symbols else []
        return all_of(parts)

    def _admitted(self) -> Iterator[tuple[int, ...]]:
        count = len(self._names)
        reach = range(1, round(_LARGEST ** (1 / count)) + 1)
        for sizes in sorted(product(reach, repeat=count), key=sum):
            if holds(self._limits, {symbol(n): x for n, x in self._named(sizes).items()}):
                yield sizes

    def _named(self, sizes: tuple[int, ...]) -> dict[str, fmpq]:
        return dict(zip(self._names, map(fmpq, sizes), strict=True))

    def _are_all(self, sizes: list[tuple[int, ...]]) -> bool:
        """Whether the assumptions allow no other sizes."""
        others = (
            any_of(relation(symbol(n), "!=", x) for n, x in self._named(at).items()) for at in sizes
        )
        return smt.ask(all_of((self._limits, *others)), smt.QUICK).impossible

    def _said(self, sizes: tuple[int, ...]) -> str:
        return ", ".join(f"{name} = {size}" for name, size in self._named(sizes).items())

    def _all_said(self, sizes: list[tuple[int, ...]]) -> str:
        if len(sizes) > 3 and sizes == list(zip(range(sizes[0][0], sizes[-1][0] + 1))):
            return f"{self._said(sizes[0])}, ..., {sizes[-1][0]}"
        more = len(sizes) - _MOST_WITH_FAMILIES
        first = "; ".join(map(self._said, sizes[:_MOST_WITH_FAMILIES]))
        return f"{first} and {more} more" if more > 0 else first

    def _instance(self, sizes: tuple[int, ...]) -> Statement:
        values = {
            name: Definition((), Phrase(Source(str(size)), Number(0, str(size))))
            for name, size in self._named(sizes).items()
        }
        return replace(self._statement, definitions={**self._statement.definitions, **values})

    def _decided(self, sizes: tuple[int, ...]) -> Proof | None:
        if sizes not in self._verdicts:
            try:
                with share_of_time(_SHARE):
                    self._verdicts[sizes] = decide(self._instance(sizes), self._steps)
            except ContradictionError:
                self._verdicts[sizes] = None
            except (watch.TimeLimitError, InputError) as error:
                if isinstance(error, InputError) and not any(self._verdicts.values()):
                    raise  # otherwise the text is sound, and only this size has no value
                self._verdicts[sizes] = wording.undecided(self._statement, None, str(error))
        return self._verdicts[sizes]

    def _refutation(self, sizes: list[tuple[int, ...]]) -> Proof | None:
        for each in sizes:
            if (watch.seconds_left() or 1) < 1 / 2:
                break
            proof = self._decided(each)
            if proof is not None and proof.verdict is Verdict.REFUTED:
                point = {**self._named(each), **proof.counterexample.exact}
                reason = f"with {self._said(each)}, {proof.reason}"
                return replace(proof, reason=reason, counterexample=Values(point))
        return None

    def _for_each_size(self, proofs: list[Proof], said: str) -> Proof:
        conditions = tuple(dict.fromkeys(x for proof in proofs for x in proof.conditions))
        reason = f"by writing out the terms for each size that is allowed: {said}"
        return replace(
            proofs[-1],
            reason=reason + wording.provided(conditions),
            assumptions=(
                *(f"{name} is a whole number, at least 1" for name in self._names),
                *proofs[-1].assumptions,
            ),
            conditions=conditions,
            steps=tuple(block for proof in proofs for block in proof.steps),
        )

    def _by_induction(self, least: tuple[int, ...]) -> Proof:
        if len(least) > 1:
            raise UndecidedError("induction is on one size, and this statement has several")
        example = next((at for at, proof in self._verdicts.items() if proof), None)
        if example is None:  # a proved instance shows that the statement is not empty
            raise UndecidedError("the first sizes were not proved either")
        instance = self._instance(example)
        reading = read_any_size(self._statement, self._names[0], constants_of(instance))
        start = max([least[0], *(int(low - high + reading.size) for low, high in reading.ranges)])
        for size in zip(range(least[0], start)):  # here some sum is empty
            if (proof := self._decided(size)) is not None and (not proof or proof.conditions):
                if (found := self._refutation([size])) is not None:
                    return found
                raise UndecidedError(f"it was not proved at {self._said(size)}")
        induction = Induction(reading, start)
        argument = induction.proof()
        shown = self._verdicts[example]
        assert shown is not None
        own = tuple(f"{name} = " for name in self._names)
        conditions = induction.shown_provisos()
        proof = replace(
            shown,
            reason=f"by induction on {self._names[0]}" + wording.provided(conditions),
            definitions=tuple(x for x in shown.definitions if not x.startswith(own)),
            assumptions=(
                f"{self._names[0]} is a whole number, at least {least[0]}",
                *induction.shown_assumptions(),
            ),
            conditions=conditions,
            notes=reading.notes,
            steps=(),
        )
        return wording.with_steps(proof, argument) if self._steps else proof
