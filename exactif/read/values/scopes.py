"""Gives each name its value: a parameter, an integral's variable, a definition or a symbol."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from enum import Enum, auto
from typing import TYPE_CHECKING, Any, NamedTuple

from exactif import watch
from exactif.errors import InputError
from exactif.exact.scalars import LEVEL, Scalar, is_scalar, public, symbol, symbol_name
from exactif.numbers.fuzzy_number import FuzzyNumber
from exactif.read.expressions.level import number_of_points, repeats_a_location, uses_r_as_a_point
from exactif.read.expressions.spellings import fuzzy_number
from exactif.read.text.functions import COMMON
from exactif.read.text.syntax import Call, Group, Held, Node
from exactif.read.text.tokens import Source
from exactif.read.values.arithmetic import CarefulEvaluator
from exactif.read.values.glossary import Glossary, Phrase
from exactif.read.values.subscripts import counted

if TYPE_CHECKING:
    from exactif.indices.index import Index


class Parts(tuple[Scalar, ...]):
    """The value of an index with several parts, such as the centroid. They compare in order."""

    stand_in = "a list of parts stands for its first"

    @classmethod
    def of(cls, index: Index, values: Sequence[Scalar]) -> Scalar | Parts:
        """A single part stands alone."""
        if len(values) == 1:
            return values[0]
        parts = cls(values)
        parts.stand_in = f"{index.name} stands for its first part, {index.parts[0]}"
        return parts


class Binder(Enum):
    """What gave a name in the scope its value."""

    VARIABLE = auto()
    """An integral, or a condition that is stated for every value."""
    INDEX = auto()
    """A sum, or the subscript in the definition of a family."""
    PARAMETER = auto()


class _OuterParameter(NamedTuple):
    function: str


class ScopedEvaluator(CarefulEvaluator):
    """An evaluator that knows definitions and bound names.

    `phrases` are all the texts that will be read with this glossary, the main one first.
    """

    def __init__(self, glossary: Glossary, phrases: Sequence[Phrase], *, lenient: bool) -> None:
        super().__init__(phrases[0].source, lenient=lenient)
        self.glossary, self.phrases = glossary, phrases
        self.scope: Mapping[str, Any] = {}
        """The parameters of the function being read, the variables of integrals, and indices."""
        self.binders: Mapping[str, Binder] = {}
        self.symbols: set[Any] = set()
        self.derivations = 0
        """How many indices and integrals have been read."""
        self.integrals: list[tuple[Any, ...]] = []
        """The integrand, variable, limits and value of each integral, the inner ones first."""
        self.used: dict[str, Phrase] = {}
        """The definitions and options that the text has drawn on."""
        self.option_keys: set[str] = set()
        self._expanding: list[str] = []
        bodies = (each.body for each in glossary.definitions.values())
        self.r_is_a_point = uses_r_as_a_point(each.tree for each in (*phrases, *bodies))

    @contextmanager
    def within(
        self, names: Mapping[str, Any], source: Source | None = None, by: Binder = Binder.VARIABLE
    ) -> Iterator[None]:
        """Give the names these values, in definitions too, while reading from the source."""
        outer = self.source, self.scope, self.binders
        self.source, self.scope = source or self.source, {**self.scope, **names}
        self.binders = {**self.binders, **dict.fromkeys(names, by)}
        try:
            yield
        finally:
            self.source, self.scope, self.binders = outer

    def value(self, node: Node) -> Any:
        return self.leading(self.whole_value(node))

    def leading(self, value: Any) -> Any:
        if not isinstance(value, Parts):
            return value
        self.notes.append(f"Where one number is needed, {value.stand_in}.")
        return value[0]

    def whole_value(self, node: Node) -> Any:
        """The node's value, with all the parts of an index that has several."""
        watch.checkpoint()
        try:
            return self._held(node.value) if isinstance(node, Held) else super().value(node)
        except InputError as error:
            raise error.at(self.source.place(node.start)) from None

    def phrase(self, phrase: Phrase) -> Any:
        with self.within({}, phrase.source):
            return self.whole_value(phrase.tree)

    def name(self, name: str) -> Any:
        name = symbol_name(name)
        if isinstance(outer := self.scope.get(name), _OuterParameter):
            raise InputError(
                f"{name} may be the parameter of {outer.function} or the statement's own {name}; "
                f"pass it to {self._expanding[-1]} as an argument, or rename the parameter"
            )
        if name in self.scope:
            return self.scope[name]
        if name in self.glossary.definitions:
            return self.expanded(name, ())
        if name in self.glossary.sympy_names:
            value = symbol(name)
        elif name not in self.names and (name in COMMON or name in self.function_names()):
            raise InputError(f"{name} is a function and no symbol; write {name}(...)")
        else:
            value = super().name(self.glossary.aliases.get(name, name))
        self.symbols |= value.free_symbols
        return value

    def _held(self, value: Any) -> Any:
        """A value that was given in Python, whose symbols no definition can reach."""
        if is_scalar(value):
            return value
        if not isinstance(value, FuzzyNumber):
            raise InputError(f"a {type(value).__name__} is not a number, a formula or a condition")
        symbols = {x for part in value.scalars for x in public(part).free_symbols}
        for name in sorted(each.name for each in symbols):
            if name in self.glossary.definitions or name in self.scope:
                raise InputError(
                    f"write a number as text if it depends on the defined name {name}, "
                    "or on an index or the variable of an integral"
                )
        self.symbols |= symbols
        return self.admit(value)

    def group(self, node: Group) -> Any:
        variable = self.scope.get(LEVEL)
        is_integrated = getattr(variable, "is_Dummy", False)
        is_parameter = variable is not None and not is_integrated
        is_taken = self.r_is_a_point or is_parameter or LEVEL in self.glossary.definitions
        if is_taken and not repeats_a_location(node):
            number = number_of_points(self._segments(node), self.lenient)
            if is_integrated and variable in number.free_symbols:
                raise InputError("r is a point here; give the integral another variable")
            return self.admit(number)
        with self.within({LEVEL: symbol(LEVEL)}):
            segments = self._segments(node)
        number = fuzzy_number(segments, self.lenient, lambda: self.shows_level(node))
        if symbol(LEVEL) in number.free_symbols:
            if is_integrated or is_taken:
                raise InputError("r is a height here, and has a value too; use another letter")
            self.symbols.add(symbol(LEVEL))
        return self.admit(number)

    def shows_level(self, node: Group) -> bool:
        """Whether r stands in the bracket, also by way of a definition such as L = s*(1 - r)."""
        return LEVEL in self.glossary.names_in(node, lambda each: isinstance(each, Call))

    def note_use(self, name: str) -> None:
        definition = self.glossary.definitions[name]
        arguments = f"({', '.join(definition.parameters)})" if definition.parameters else ""
        self.used[name + ("".join(definition.parameters) if name[-1] == "_" else arguments)] = (
            definition.body
        )

    def expanded(self, name: str, arguments: Sequence[Any]) -> Any:
        """A plain name sees its caller's parameters. In another function they have two readings."""
        definition = self.glossary.definitions[name]
        if name in self._expanding:
            raise InputError(f"{name} is defined by itself")
        if len(arguments) != len(definition.parameters):
            raise InputError(f"{name} takes {counted(len(definition.parameters), 'argument')}")
        own = dict(zip(definition.parameters, arguments, strict=True))
        self.note_use(name)
        doubtful = {
            outer: _OuterParameter(self._expanding[-1])
            for outer, value in self.scope.items()
            if own
            and self.binders[outer] is Binder.PARAMETER
            and symbol_name(getattr(value, "name", "")) != outer
        }
        self._expanding.append(name)
        try:
            with self.within(
                doubtful | own, by=Binder.INDEX if name[-1] == "_" else Binder.PARAMETER
            ):
                return self.phrase(definition.body)
        finally:
            self._expanding.pop()
