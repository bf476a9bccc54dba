"""A statement as it is written: trees that nothing has simplified yet."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import field, replace
from itertools import accumulate, takewhile
from typing import Any

from exactif.errors import InputError, Place
from exactif.exact.rationals import abridged
from exactif.exact.scalars import symbol_name, symbol_names
from exactif.exact.settings import Settings
from exactif.indices.registry import built_in
from exactif.lazy import dataclass
from exactif.read.statements.families import Families, with_range_spelled_out
from exactif.read.statements.objects import Objects, described
from exactif.read.statements.patterns import without_patterns
from exactif.read.text.formulas import FormulaParser, names_in
from exactif.read.text.syntax import Node
from exactif.read.text.tokens import BRACKETS, Kind, Source, tokenize
from exactif.read.values.glossary import Definition, Glossary, Phrase, is_index, parse_head

_Ranged = tuple[Phrase, Node | None]
"""An assumption, and the range that closes its text."""

_TILDE = re.compile(r"\\(?:wide)?tilde|\u0303")
_OTHER_MARK = re.compile(r"\\(?:mathbf|bm|boldsymbol|var)|[\U0001d400-\U0001d433]")


@dataclass(frozen=True)
class Statement(Glossary):
    claim: Phrase
    assumptions: tuple[Phrase, ...]
    lenient: bool = False
    reports_unused: bool = False
    """Whether to point out idle definitions and assumptions. An audit's claims share theirs."""

    families: Families = field(default_factory=Families)
    free_indices: frozenset[str] = frozenset()
    """The subscripts that take every value, though no range is stated."""

    @property
    def sizes(self) -> list[str]:
        """The symbols, such as n, that say how many terms its sums and products have."""
        return self.families.sizes(self, (self.claim, *self.assumptions))

    @property
    def text(self) -> str:
        return self.claim.text

    @property
    def phrases(self) -> tuple[Phrase, ...]:
        bodies = (definition.body for definition in self.definitions.values())
        return (self.claim, *self.assumptions, *bodies, *self.options.values())

    @classmethod
    def of(
        cls,
        claim: object,
        assume: object = (),
        let: Mapping[str, Any] | None = None,
        settings: Mapping[str, Any] | None = None,
        lenient: bool = False,
    ) -> Statement:
        """Text is parsed and SymPy objects are walked; nothing is computed."""
        let, given, assumed = let or {}, Settings(settings).given, listed(assume)
        written = set(_names_in([claim, *assumed, *map(str, let), *let.values(), *given.values()]))
        heads = [(*parse_head(str(key), written), value) for key, value in let.items()]
        functions = {"Gamma", *(name for name, takes, x in heads if takes or is_index(x))}
        functions |= {"lambda"} if "lam" in functions else set()
        functions |= {name for name in written if built_in(name)} - {name for name, *_ in heads}
        if "rho" in written and _calls_rho([claim, *assumed, *let.values()]):
            functions.add("rho")
        objects = Objects()

        def parser(text: str, role: str) -> FormulaParser:
            return FormulaParser(Source(text, role), functions, written)

        def phrase(value: object, role: str) -> Phrase:
            if isinstance(value, str):
                return Phrase(Source(value, role), parser(value, role).whole())
            try:
                tree = objects.tree(value, lambda side: parser(side, role).whole())
            except InputError as error:
                raise error.at(Place(role)) from None
            return Phrase(_Unwritten(described(value), role), tree)

        def conditions(value: object, role: str = "an assumption") -> list[_Ranged]:
            if not isinstance(value, str):
                return [(phrase(value, role), None)]
            text, closing = with_range_spelled_out(value)
            stated = parser(closing, role).whole() if closing else None
            return [
                (Phrase(Source(text, role), x), stated) for x in parser(text, role).conditions()
            ]

        main = phrase(claim, "the statement")
        ranged = [each for value in assumed for each in conditions(value)]
        definitions: dict[str, Definition] = {}
        for name, parameters, value in heads:
            if name in definitions:
                raise InputError(f"{abridged(name)} is defined twice")
            definitions[name] = Definition(parameters, phrase(value, f"the definition of {name}"))
        options = {key: phrase(x, f"the option {key}") for key, x in given.items()}
        for key, option in options.items():
            defined_too = definitions.get(symbol_name(key))
            if defined_too and key != "f" and option.as_read not in (key, defined_too.body.as_read):
                raise InputError(f"{key} is both defined and set, to different values")
        ranged += [(Phrase(_Unwritten("", "a symbol"), x), None) for x in objects.assumptions()]
        glossary = Glossary(definitions, options, objects.aliases(), objects.names)
        statement = cls._indexed(glossary, main, ranged, lenient)
        defined = {x for name, parameters, _ in heads for x in (name, *parameters)}
        check_marks((each.source for each in statement.phrases), defined)
        return statement

    @classmethod
    def _indexed(
        cls, glossary: Glossary, claim: Phrase, ranged: list[_Ranged], lenient: bool
    ) -> Statement:
        """The statement, with its patterns taken apart and a range for each free index."""
        definitions = {k: without_patterns(x, glossary) for k, x in glossary.definitions.items()}
        phrases = (claim, *(x for x, _ in ranged), *(x.body for x in definitions.values()))
        closings = [stated for _, stated in ranged if stated]
        families = Families.of([*(each.tree for each in phrases), *closings], definitions)
        glossary = replace(glossary, definitions=families.by_subscripts(definitions))
        assumptions = tuple(families.closed(x, glossary, stated) for x, stated in ranged)
        trees = claim.tree, *(x.tree for x, stated in ranged if not stated)
        free_indices = frozenset(x for tree in trees for x in families.free(tree, glossary))
        claim = families.closed(claim, glossary)
        return cls(
            **vars(glossary),
            claim=claim,
            assumptions=assumptions,
            lenient=lenient,
            families=families,
            free_indices=free_indices,
        )


def _calls_rho(values: Iterable[Any]) -> bool:
    """Whether rho stands before a bracket with two values, which no symbol could multiply."""
    for text in (value for value in values if isinstance(value, str)):
        words = [token.word for token in tokenize(Source(text))]
        for start in (n for n in range(len(words)) if words[n : n + 2] == ["rho", "("]):
            depths = accumulate(BRACKETS.get(word, 0) for word in words[start + 1 :])
            inside = zip(takewhile(bool, depths), words[start + 1 :], strict=False)
            if [word for depth, word in inside if depth == 1 and word in (",", ";")] == [","]:
                return True
    return False


def listed(given: Any) -> list[Any]:
    """One assumption or several, as a list."""
    is_comparison = isinstance(given, tuple) and Objects.is_comparison(given)
    if isinstance(given, str) or is_comparison or not isinstance(given, Iterable):
        return [] if given is None else [given]
    return list(given)


class _Unwritten(Source):
    """The source of a Python object, which has no lines or columns."""

    def place(self, offset: int) -> Place:
        return Place(self.name)


def _names_in(values: Iterable[Any]) -> Iterator[str]:
    for value in values:
        if isinstance(value, tuple):
            yield from _names_in(value)
        else:
            yield from names_in([value]) if isinstance(value, str) else symbol_names(value)


def check_marks(sources: Iterable[Source], defined: Collection[str]) -> None:
    """Refuse a fuzzy name that would be a real symbol, and two names that would become one.

    A name drops its tilde, bold type or variant letter, though in a paper they matter.
    """
    seen: dict[str, tuple[bool, bool]] = {}
    for source in sources:
        position = 0
        for token in tokenize(source):
            written, position = source.text[position : token.end], token.end
            if token.kind is not Kind.NAME:
                continue
            name = token.text
            marks = bool(_TILDE.search(written)), bool(_OTHER_MARK.search(written))
            if marks[0] and symbol_name(name) not in defined:
                raise source.error(
                    token.start,
                    f"a tilde marks {name} as a fuzzy number, but a symbol is real; define it, "
                    f'as in --let "{name} = (p, q, s)", or drop the tilde',
                )
            if seen.setdefault(name, marks) != marks:
                raise source.error(
                    token.start,
                    f"{name} is written in two ways, which may be one thing or two; "
                    "write it alike each time, or use two names",
                )
