"""Indexed symbols such as w_j in a statement that has sums or products.

A condition in which j is free holds for every j. It becomes `every(condition, j, low, high)`.
"""

from __future__ import annotations

import re
from collections.abc import Container, Iterator, Mapping
from dataclasses import field

from exactif.errors import InputError
from exactif.exact.scalars import symbol_name, written_name
from exactif.lazy import dataclass
from exactif.read.text.explicit import explicit
from exactif.read.text.syntax import (
    Call,
    Held,
    Name,
    Node,
    Operation,
    children,
    descendants,
    infinite_sign,
    names,
)
from exactif.read.values.expansion import REPEATED
from exactif.read.values.glossary import Definition, Glossary, Phrase
from exactif.read.values.subscripts import lettered

EVERY = "every"
_USUAL_INDICES = frozenset("ijk")
_FOR_ALL = r"(?:\bfor(?: +(?:all|each|every))?|∀|\\forall)"
_DOTS = r"(?:\.\.\.?|…|\\[lc]?dots)"
_RANGE = re.compile(
    rf"(?:,?\s*{_FOR_ALL}|,)\s*(?P<index>[a-z])\s*=\s*(?P<low>\d+)\s*,?(?:\s*(?P<next>\d+)\s*,)?"
    rf"\s*{_DOTS}\s*,?\s*(?P<high>[^,;]+)$|,?\s*{_FOR_ALL}\s*(?P<bare>[a-z])\s*$"
)


def is_repeated(node: Node) -> bool:
    """A sum, a product or an `every`, with its index and two limits."""
    if not isinstance(node, Call) or node.name.lower() not in (*REPEATED, EVERY):
        return False
    return len(node.arguments) >= 4 and isinstance(node.arguments[1], Name)


def index_of(node: Call) -> str:
    """The name of the index of a call that `is_repeated`."""
    index = node.arguments[1]
    assert isinstance(index, Name)
    return index.name


def bound_by(node: Node) -> str | None:
    """The index of a sum, a product or an `every`, whether it has two limits or a list."""
    match node:
        case Call(_, name, (_, Name(_, index), *_)) if name.lower() in (*REPEATED, EVERY):
            return index
    return None


def subscripts_of(name: str, letters: Container[str]) -> tuple[str, list[str]]:
    """A name's stem and its subscripts. One with other letters, such as x_min, has none."""
    stem, found = lettered(name, letters, ())
    return (stem, found) if all(x.isdigit() or x in letters for x in found) else (name, [])


def with_range_spelled_out(text: str) -> tuple[str, str | None]:
    """Conditions without their closing `for all j` or `j = 1, ..., n`, and that as a call."""
    if not (found := _RANGE.search(text)):
        return text, None
    if found["next"] and int(found["next"]) != int(found["low"]) + 1:
        raise InputError(f"{found['index']} runs in steps of 1 here")
    limits = f"{found['index']}, {found['low']}, {found['high']}"
    return text[: found.start()], f"{EVERY}(0, {found['bare'] or limits})"


@dataclass(frozen=True)
class Families:
    sums: tuple[Call, ...] = ()
    indices: frozenset[str] = frozenset()
    """The letters that are read as indices where they are subscripts."""
    stems: Mapping[str, list[int]] = field(default_factory=dict)
    """The w of each w_j, and how many subscripts it is written with."""
    letters: frozenset[str] = frozenset()
    """All that may be subscripts: the indices, and the names of limits, values and parameters."""

    @classmethod
    def of(cls, trees: list[Node], defined: Mapping[str, Definition]) -> Families:
        nodes = [node for tree in trees for node in descendants(tree)]
        calls = [x for x in nodes if isinstance(x, Call) and x.name not in defined]
        sums = tuple(filter(is_repeated, calls))
        own = set(filter(None, map(bound_by, calls)))
        in_limits = {x.name for each in sums for end in each.arguments[2:4] for x in names(end)}
        indices = own | (_USUAL_INDICES - defined.keys() - in_limits) if own else own
        varying = indices | {written_name(x) for each in defined.values() for x in each.parameters}
        letters = varying | in_limits | set(map(written_name, defined))
        members = [(x.name[:-1], len(x.arguments)) for x in calls if x.name.endswith("_")]
        for name in (*defined, *(x.name for x in nodes if isinstance(x, Name))) if own else ():
            stem, subscripts = subscripts_of(name, letters)
            members += [(stem, len(subscripts))] if varying.intersection(subscripts) else []
        stems: dict[str, list[int]] = {}
        for stem, count in sorted(set(members)):
            stems.setdefault(stem, []).append(count)
        return cls(sums, frozenset(indices), stems, frozenset(letters))

    def by_subscripts(self, definitions: Mapping[str, Definition]) -> dict[str, Definition]:
        """The definitions, with that of a name such as `P_j` as that of a function `P_` of j."""
        changed = {}
        for name, definition in definitions.items():
            stem, letters = lettered(name, self.indices, ())
            if letters and self.indices.issuperset(letters) and not definition.parameters:
                name, definition = f"{stem}_", Definition(tuple(letters), definition.body)
            changed[name] = definition
        return changed

    def closed(self, phrase: Phrase, glossary: Glossary, stated: Node | None = None) -> Phrase:
        """The phrase for every value of its free indices. `stated` may give the range of one."""
        tree = phrase.tree
        free = self.free(tree, glossary)
        if isinstance(stated, Call) and is_repeated(stated):
            index = index_of(stated)
            if index in free or any(x.name == index for x in names(tree)):
                free.pop(index, None)
                tree = Call(tree.start, EVERY, (tree, *stated.arguments[1:]))
            elif free:
                rule = f"the range is that of {index}, but the subscript here is {min(free)}"
                raise phrase.source.error(tree.start, rule)
        elif isinstance(stated, Call) and not self.sums:
            rule = "no sum says which values the index takes; write as in j = 1, ..., 3"
            raise phrase.source.error(tree.start, rule)
        for letter in free:
            self._check_reach(letter, phrase, glossary)
            limits = self._limits(letter, phrase)
            tree = Call(tree.start, EVERY, (tree, Name(tree.start, letter), *limits))
        return Phrase(phrase.source, tree)

    def free(self, tree: Node, glossary: Glossary) -> dict[str, None]:
        """The indices that are subscripts outside their sums, in the order of writing."""
        return dict.fromkeys(self._free(tree, glossary, frozenset())) if self.sums else {}

    def _check_reach(self, letter: str, phrase: Phrase, glossary: Glossary) -> None:
        """Refuse implies(w_j > 0, sum(...) > 0): "for all j" may govern the premise or all."""
        for node in glossary.nodes_in(phrase.tree, lambda each: bound_by(each) == letter):
            if not (isinstance(node, Call) and len(node.arguments) == 2):
                continue
            ways = {"implies": [node.arguments], "iff": [node.arguments, node.arguments[::-1]]}
            for premise, conclusion in ways.get(node.name.lower(), ()):
                is_of_a_member = letter in self.free(conclusion, glossary)
                is_of_all = not is_of_a_member or any(map(bound_by, glossary.nodes_in(conclusion)))
                if is_of_all and letter in self.free(premise, glossary):
                    raise phrase.source.error(
                        phrase.tree.start,
                        f"the premise may be meant for all {letter} at once, or for each in turn; "
                        f"assume it, or write every(condition, {letter}, low, high) around it or "
                        "around the whole",
                    )

    def _free(self, node: Node, glossary: Glossary, bound: frozenset[str]) -> Iterator[str]:
        name = symbol_name(node.name) if isinstance(node, (Name, Call)) else ""
        if name in bound or isinstance(node, Held):
            return
        if (definition := glossary.definitions.get(name)) and not name.endswith("_"):
            inner = bound | {name, *definition.parameters}
            yield from self._free(definition.body.tree, glossary, inner)
        elif isinstance(node, Name):
            yield from (
                x for x in subscripts_of(name, self.letters)[1] if x in self.indices - bound
            )
        elif name.endswith("_"):
            inside = (x.name for x in descendants(node) if isinstance(x, Name))
            yield from (x for x in inside if x in self.indices - bound)
        if index := bound_by(node):
            bound |= {index}
        for child in children(node):
            yield from self._free(child, glossary, bound)

    def _limits(self, letter: str, phrase: Phrase) -> tuple[Node, ...]:
        """The limits of the sums over this letter, or else of all sums. They must agree."""
        sums = [each for each in self.sums if index_of(each) == letter] or self.sums
        limits = {tuple(map(explicit, x.arguments[2:4])): x.arguments[2:4] for x in sums}
        if len(limits) > 1:
            raise phrase.source.error(
                phrase.tree.start,
                f"the sums have different limits, so the range of {letter} is not clear; "
                f"write every(condition, {letter}, low, high)",
            )
        return next(iter(limits.values()))

    def sizes(self, glossary: Glossary, phrases: tuple[Phrase, ...]) -> list[str]:
        """The symbols in the limits, such as n, of the sums that the phrases draw on."""
        if not self.sums:
            return []
        return sorted({x for each in phrases for x in _in_limits(each.tree, glossary, frozenset())})


def _in_limits(node: Node, glossary: Glossary, opened: frozenset[str]) -> set[str]:
    """The free names on which a limit under this node depends. `opened` definitions are skipped."""

    def free(limit: Node) -> set[str]:
        used = (x for x in glossary.nodes_in(limit) if isinstance(x, Name) and x.name)
        return {symbol_name(x.name) for x in used} - glossary.definitions.keys()

    found = {x for child in children(node) for x in _in_limits(child, glossary, opened)}
    name = symbol_name(node.name) if isinstance(node, (Name, Call)) else ""
    if isinstance(node, Name) and "_" in name and name not in glossary.definitions:
        name = name.partition("_")[0] + "_"  # P_j is defined under P_
    if (definition := glossary.definitions.get(name)) and name not in opened:
        inside = _in_limits(definition.body.tree, glossary, opened | {name})
        passed = zip(definition.parameters, children(node), strict=False)
        found |= {x for parameter, each in passed if parameter in inside for x in free(each)}
        found |= inside.difference(definition.parameters)
    elif isinstance(node, Call) and is_repeated(node):
        if any(map(infinite_sign, limits := node.arguments[2:4])):
            raise InputError("a sum or product has finite limits; an infinite series is not read")
        found = (found - {index_of(node)}).union(*map(free, limits))
    return found


def conjuncts_of(phrase: Phrase) -> Iterator[Phrase]:
    if isinstance(phrase.tree, Operation) and phrase.tree.operators[0] == "and":
        for operand in phrase.tree.operands:
            yield from conjuncts_of(Phrase(phrase.source, operand))
    else:
        yield phrase
