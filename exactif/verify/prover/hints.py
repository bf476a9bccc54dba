"""Text that may not mean what its writer meant: notes on it, and its other readings."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator

import sympy

from exactif.errors import UndecidedError
from exactif.exact.formulas import sides
from exactif.exact.names import GREEK
from exactif.exact.scalars import symbol_name
from exactif.numbers.fuzzy_number import FuzzyNumber
from exactif.read.statements.orders import Literal
from exactif.read.statements.reading import Reading
from exactif.read.statements.statement import Statement
from exactif.read.text.syntax import Call, Group, Held, Name, Node, Number, Operation, Prefix, names
from exactif.read.text.tokens import Kind, plain_name, tokenize
from exactif.read.values.glossary import Phrase
from exactif.verify.verdicts import Verdict

_SHORT_NAME = re.compile(r"[^\W\d_](?:_?[0-9]+|_[A-Za-z])?'*")
_USUAL_FOR_FUNCTIONS = ("f", "g", "F", "G", "gamma")
_LABELS = frozenset("LUR")


def notes(statement: Statement, reading: Reading, verdict: Verdict) -> Iterator[str]:
    for name in _only_before_brackets(statement, reading):
        yield f"{name}(...) is read as a product; let defines a function."
    if verdict is not Verdict.PROVED:
        yield from _on_symbols(statement, reading)
    if verdict is Verdict.REFUTED:
        yield from _on_python_numbers(statement)
    if statement.reports_unused:
        yield from _on_unused_names(statement, reading)


def check_products(statement: Statement, reading: Reading) -> None:
    """Raise where another reading is likelier, as for `R(A)`, `a^L` and `ab^2`."""
    for name, is_like_a_call in _only_before_brackets(statement, reading).items():
        if is_like_a_call:
            raise UndecidedError(
                f"{name}(...) may be a function or a product; "
                f'define it, as in --let "{name}(x) = ...", or write {name}*(...)'
            )
    glued = _glued_products(statement, reading)
    uses = Counter(node.name for node in _nodes(statement) if isinstance(node, Name))
    for node in _nodes(statement):
        match node:
            case Operation(operands=(Name(), Name(name=label)), operators=("^",)) if (
                label in _LABELS
            ):
                uses[label] -= 1
                if not uses[label] and label in _symbols(statement, reading):
                    raise UndecidedError(
                        f"a raised {label} may be a label or a power; "
                        f"write a_{label} for a label, or use another letter"
                    )
            case Operation(operands=(Name(name=name), _), operators=("^",)) if name in glued:
                raise UndecidedError(
                    f"{name} may be one symbol or a product; write {'*'.join(glued[name])}, "
                    "or use another name"
                )


def other_meanings(statement: Statement, reading: Reading) -> dict[str, Phrase]:
    """What some symbols may have been meant to stand for. Each is a special case of the symbol."""
    source = statement.claim.source
    meanings = {
        name: Phrase(
            source, Operation(0, tuple(Name(0, x) for x in parts), ("*",) * len(parts[1:]))
        )
        for name, parts in _glued_products(statement, reading).items()
    }
    if _may_be_eulers_number(statement, reading):
        meanings["e"] = Phrase(source, Call(0, "exp", (Number(0, "1"),)))
    is_assumed = any("pi" in statement.names_in(each.tree) for each in statement.assumptions)
    if "pi" in _symbols(statement, reading) and not is_assumed:
        meanings["pi"] = Phrase(source, Call(0, "acos", (Prefix(0, "-", Number(0, "1")),)))
    for key, option in statement.options.items():
        name = symbol_name(key)
        if name in _symbols(statement, reading) and name not in statement.names_in(option.tree):
            meanings[name] = option
    return meanings


def _symbols(statement: Statement, reading: Reading) -> list[str]:
    """The names of the statement's symbols that were written as text, not given in SymPy."""
    return [each.name for each in reading.symbols if each.name not in statement.sympy_names]


def _nodes(statement: Statement) -> Iterator[Node]:
    for phrase in (statement.claim, *statement.assumptions):
        yield from statement.nodes_in(phrase.tree)


def _only_before_brackets(statement: Statement, reading: Reading) -> dict[str, bool]:
    """The symbols that always stand before a bracket, and whether each looks like a function."""
    found = dict.fromkeys(_symbols(statement, reading), False)
    for phrase in statement.phrases:
        tokens = list(tokenize(phrase.source))
        for position, token in enumerate(tokens):
            if token.kind is not Kind.NAME or (name := symbol_name(token.text)) not in found:
                continue
            after = tokens[position + 1 : position + 4]
            if not after or after[0].word not in ("(", "["):
                del found[name]
            elif (
                after[-1].word in (")", "]")
                or name in _USUAL_FOR_FUNCTIONS
                or (name[0].isupper() and after[0].start == token.end)
            ):
                found[name] = True
    written = {symbol_name(x.name) for each in statement.phrases for x in names(each.tree)}
    return {name: is_like_a_call for name, is_like_a_call in found.items() if name in written}


def _glued_products(statement: Statement, reading: Reading) -> dict[str, list[str]]:
    """The factors of each symbol, such as ab or a1b1, that is spelled by other names."""
    known = {*(each.name for each in reading.symbols), *statement.definitions}
    found = {}
    for name in _symbols(statement, reading):
        parts = _SHORT_NAME.findall(name)
        is_word = name.rstrip("0123456789'").split("_")[0] in (*GREEK.values(), "lam")
        if len(parts) > 1 and "".join(parts) == name and not is_word:
            found[name] = [symbol_name(plain_name(part)) for part in parts]
    return {name: parts for name, parts in found.items() if known.issuperset(parts)}


def _may_be_eulers_number(statement: Statement, reading: Reading) -> bool:
    """Whether e is raised, under a logarithm or beside exp, and is no point or bound."""
    is_suggested = any(side.has(sympy.E, sympy.exp) for side in sides(reading.truth.fails))
    is_suggested &= "e" in _symbols(statement, reading)
    for node in _nodes(statement) if "e" in _symbols(statement, reading) else ():
        match node:
            case Group() if any(each.name == "e" for each in names(node)):
                return False
            case Operation(operands=(Name(name="e"), exponent), operators=("^",)):
                is_suggested |= any(names(exponent)) or isinstance(exponent, Prefix)
            case Call(name="log" | "ln"):
                is_suggested |= any(each.name == "e" for each in names(node))
    return is_suggested and not any(
        isinstance(each.tree, Operation) and any(x[1:] == ("e",) for x in each.tree.operands)
        for each in statement.assumptions
    )


def _on_symbols(statement: Statement, reading: Reading) -> Iterator[str]:
    if "pi" in _symbols(statement, reading):
        yield 'Here pi is a symbol, as for hesitancy. For the constant, let "pi = acos(-1)".'
    if _may_be_eulers_number(statement, reading):
        yield "Here e is a symbol. For the exponential function, write exp(x)."
    for name, parts in _glued_products(statement, reading).items():
        yield f"{name} is one symbol. For a product, write {'*'.join(parts)}."


def _on_python_numbers(statement: Statement) -> Iterator[str]:
    is_computed = any(not Literal(x).is_plain for x in _python_numbers(statement.claim.tree))
    if is_computed and not any(_python_numbers(each.tree) for each in statement.assumptions):
        yield (
            "Of a number given by its points or its location form, only their order is known. "
            "If it was computed, and the counterexample breaks the order of its operands, "
            "pass the operands in assume."
        )


def _python_numbers(tree: Node) -> list[FuzzyNumber]:
    held = (each.value for each in names(tree) if isinstance(each, Held))
    return [value for value in held if isinstance(value, FuzzyNumber)]


def _on_unused_names(statement: Statement, reading: Reading) -> Iterator[str]:
    """A name that is declared and never used is often a slip in spelling."""
    assumed = [statement.names_in(each.tree) for each in statement.assumptions]
    used = statement.names_in(statement.claim.tree) | reading.option_names
    symbols = {each.name for each in reading.symbols}
    for _ in assumed:  # an assumption may bear on the claim through another
        used = used.union(*(each for each in assumed if each & used & symbols))
    for name in statement.definitions:
        if name not in used.union(*assumed):
            yield f"{name} is defined but never used."
    for symbol in reading.symbols:
        if symbol.name not in used and any(symbol.name in each for each in assumed):
            yield f"{symbol.name} is in an assumption, but has no bearing on the statement."
