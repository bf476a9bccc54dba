"""What the names in a text stand for: its definitions, and the options of its indices."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping

from exactif.exact.rationals import abridged
from exactif.exact.scalars import symbol_name, symbol_names
from exactif.lazy import dataclass
from exactif.read.text.explicit import explicit
from exactif.read.text.formulas import FormulaParser
from exactif.read.text.parser import Parser
from exactif.read.text.syntax import Call, Held, Name, Node, children
from exactif.read.text.tokens import Source


def is_index(value: object) -> bool:
    """Whether it is an index. This avoids importing the derivation engine, which is slow."""
    return type(value).__module__ in ("exactif.indices.index", "exactif.indices.scores")


@dataclass(frozen=True)
class Phrase:
    source: Source
    tree: Node

    @property
    def text(self) -> str:
        return " ".join(self.source.text.split())

    @property
    def as_read(self) -> str:
        """The text as it was read, with every product and bracket written out."""
        return explicit(self.tree, _spelled)


@dataclass(frozen=True)
class Definition:
    """What a name stands for; with parameters, a function."""

    parameters: tuple[str, ...]
    body: Phrase


@dataclass(frozen=True)
class Glossary:
    definitions: Mapping[str, Definition]
    options: Mapping[str, Phrase]
    """Options for every index that has them."""
    aliases: Mapping[str, str]
    """The SymPy symbols, such as x_1, that text spells otherwise."""
    sympy_names: frozenset[str]
    """The names of the symbols that were given as SymPy objects."""

    def nodes_in(
        self, tree: Node, is_skipped: Callable[[Node], bool] = lambda _: False
    ) -> Iterator[Node]:
        """Each node of a tree and of the definitions that it draws on, less their parameters."""
        seen: set[str] = set()
        waiting: list[tuple[Node, tuple[str, ...]]] = [(tree, ())]
        while waiting:
            node, parameters = waiting.pop()
            name = self._key(node.name) if isinstance(node, (Name, Call)) else ""
            if is_skipped(node) or (isinstance(node, Name) and name in parameters):
                continue
            yield node
            waiting += [(child, parameters) for child in children(node)]
            if name in self.definitions and name not in seen:
                seen.add(name)
                definition = self.definitions[name]
                waiting.append((definition.body.tree, definition.parameters))

    def names_in(
        self, tree: Node, is_skipped: Callable[[Node], bool] = lambda _: False
    ) -> set[str]:
        """The names of the symbols, definitions and functions among those nodes."""
        found: set[str] = set()
        for node in self.nodes_in(tree, is_skipped):
            if isinstance(node, Held):
                found |= symbol_names(node.value)
            elif isinstance(node, (Name, Call)):
                found.add(self._key(self.aliases.get(node.name, node.name)))
        return found

    def resolved(self, node: Node) -> Node:
        """What a name is defined as, by way of any other names."""
        for _ in self.definitions:
            if isinstance(node, Name) and self._key(node.name) in self.definitions:
                node = self.definitions[self._key(node.name)].body.tree
        return node

    def _key(self, name: str) -> str:
        """P_j and P1 are defined under the name `P_`, if that is a function of their subscripts."""
        name = symbol_name(name)
        family = name.partition("_")[0].rstrip("0123456789") + "_"
        is_member = name != family[:-1] and name not in self.definitions
        return family if is_member and family in self.definitions else name


def _spelled(node: Name) -> str:
    if not isinstance(node, Held):
        return node.name
    text = str(node.value)
    return text if text.isalnum() or text.startswith("(") else f"({text})"


def parse_head(head: str, written: set[str]) -> tuple[str, tuple[str, ...]]:
    """The name and the parameters in `A`, `F(x, y)` or `f(<m, n>, t)`."""
    parser = FormulaParser(Source(head, f"the name {abridged(head)}"), written=written)
    found = read_head(parser, takes_patterns=True)
    parser.finish()
    return found


def read_head(parser: Parser, takes_patterns: bool = False) -> tuple[str, tuple[str, ...]]:
    """A definition's name and parameters, as by `parse_head`, from the parser's next tokens."""
    name = parser.name().name
    parameters: list[str] = []
    if parser.accept("("):
        while not parameters or parser.accept(","):
            start = parser.next.start
            is_pattern = takes_patterns and parser.accept("<", "⟨")
            parameters.append(_pattern(parser) if is_pattern else symbol_name(parser.name().name))
            named = [x for each in parameters for x in names_of_parameter(each)]
            if twice := next((x for x in named if named.count(x) > 1), None):
                raise parser.source.error(start, f"{twice} is named twice")
        parser.expect(")")
    return symbol_name(name), tuple(parameters)


def _pattern(parser: Parser) -> str:
    mu, _, nu = parser.name(), parser.expect(","), parser.name()
    parser.expect(">", "⟩")
    return f"<{symbol_name(mu.name)}, {symbol_name(nu.name)}>"


def names_of_parameter(parameter: str) -> list[str]:
    """The names that a parameter binds: its own, or the two of a pattern such as `<m, n>`."""
    return parameter.strip("<>").split(", ")
