"""An argument as a tree of steps, and that tree as numbered paragraphs."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from enum import Enum
from typing import Any, NamedTuple

import sympy

from exactif import watch
from exactif.lazy import dataclass
from exactif.results.blocks import Block, Cell, Paragraph

_IN_TURN = ("Take each case in turn.",)


class Tool(Enum):
    """The kinds of argument, in the order in which a reason names them."""

    CASES = "cases"
    LAWS = "the laws of powers and elementary functions"
    NORMAL_FORM = "the normal form of rational functions"
    SIGNS = "the signs of terms and factors"
    COMPOSITION = "the monotonicity of elementary functions"
    DERIVATIVE = "the sign of a derivative"
    CONVEXITY = "convexity"
    SQUARES = "squaring"
    NORMS = "the triangle inequality of norms"
    BALLS = "ball arithmetic"
    Z3 = "z3's decision procedure for the reals"


@dataclass(frozen=True)
class Step:
    """One sentence of an argument, and the steps that it rests on.

    A word is a cell, or a function that gives one. Formulas are slow to put into words, and most
    steps belong to attempts that fail, so such a function is called only if the step is printed.
    """

    tool: Tool | None
    words: tuple[Any, ...]
    parts: tuple[Step, ...] = ()
    case: tuple[Any, ...] = ()
    """The conditions of the case that the step settles, each a word."""

    def tools(self) -> set[Tool]:
        found, seen, waiting = set(), set(), [self]
        while waiting:  # a step may be shared by many others
            if id(step := waiting.pop()) not in seen:
                seen.add(id(step))
                found.add(step.tool)
                waiting += step.parts
        return {tool for tool in found if tool}


def worded(text: str, *words: Any) -> tuple[Any, ...]:
    """The text with one of the words at each `{}`.

    >>> worded("{} is at most {}.", 1, 2)
    (1, ' is at most ', 2, '.')
    """
    pairs = zip(text.split("{}"), (*words, ""), strict=True)
    return tuple(part for pair in pairs for part in pair if not isinstance(part, str) or part)


def step(tool: Tool | None, text: str, *words: Any, since: Iterable[Step | None] = ()) -> Step:
    return Step(tool, worded(text, *words), tuple(part for part in since if part))


def together(parts: Iterable[Step]) -> Step:
    """Steps that stand side by side, with no sentence over them."""
    return Step(None, (), tuple(parts))


def by_cases(cases: Iterable[tuple[Any, Step]]) -> Step:
    """Cases that leave out no point, each with its condition. Cases within cases are flattened."""
    parts = [
        replace(inner, case=(condition, *inner.case))
        for condition, proof in cases
        for inner in (proof.parts if proof.words == _IN_TURN else (proof,))
    ]
    return Step(Tool.CASES, _IN_TURN, tuple(parts))


def claimed(claim: Any, proof: Step) -> Step:
    """The proof, opened by what it proves."""
    if proof.words == _IN_TURN:
        return replace(proof, words=("To show ", claim, ", take each case in turn."))
    return replace(proof, words=("Claim: ", claim, ". ", proof.words))


def cell(word: Any) -> Cell:
    if isinstance(word, tuple):
        return tuple(map(cell, word))
    return cell(word()) if callable(word) and not isinstance(word, sympy.Basic) else word


def listed(words: Iterable[Any], joint: str = ", ") -> tuple[Any, ...]:
    return tuple(part for word in words for part in (joint, word))[1:]


def paragraphs(proof: Step) -> Iterator[Block]:
    """Steps 1.1 and 1.2 are what step 1 rests on. One that is used again is printed once."""
    printed: set[int] = set()

    def below(steps: Iterable[Step], prefix: str) -> Iterator[Block]:
        count = 0
        for each in _spoken(steps):
            watch.checkpoint()
            if id(each) in printed:
                continue
            printed.add(id(each))
            count += 1
            case = ("Case ", listed(each.case), ". ") if each.case else ()
            yield Paragraph(_flat(cell((f"{prefix}{count}. ", case, each.words))))
            yield from below(each.parts, f"{prefix}{count}.")

    return below([proof], "")


def _spoken(steps: Iterable[Step]) -> Iterator[Step]:
    for each in steps:
        yield from (each,) if each.words or each.case else _spoken(each.parts)


def _flat(words: Cell) -> tuple[Cell, ...]:
    if not isinstance(words, tuple):
        return (words,)
    return tuple(part for word in words for part in _flat(word))


class Open(NamedTuple):
    """A subgoal that was not proved, and the conditions of its case. Each is a word."""

    claim: Any
    case: tuple[Any, ...] = ()
