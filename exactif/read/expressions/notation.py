"""Puts a paper's own notation, `number PATTERN = VALUE`, in force for the length of a call."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import wraps
from typing import TYPE_CHECKING, Any, ParamSpec, TypeVar

from exactif import watch
from exactif.errors import InputError
from exactif.read.text.patterns import ACTIVE

if TYPE_CHECKING:
    from exactif.read.text.matching import Pattern

Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned")


def patterns_of(texts: str | Iterable[str] | None) -> list[Pattern]:
    """The patterns of `--number`, if it is given."""
    if texts is None:
        return []
    from exactif.read.expressions.number_lines import read_patterns

    return read_patterns(texts)


@contextmanager
def in_force(patterns: Sequence[Pattern]) -> Iterator[tuple[str, ...]]:
    """Put these patterns in force too; each must then match. Yields all definitions in force."""
    with watch.setting(ACTIVE, (*ACTIVE.get(), *patterns)):
        yield tuple(each.definition for each in ACTIVE.get())
    _refuse_unused(patterns)


@contextmanager
def recalled(definitions: Sequence[str]) -> Iterator[None]:
    """Put a model's `number` definitions in force for a claim, which need not use them."""
    known = {each.definition for each in ACTIVE.get()}
    others = patterns_of(x for x in definitions if x not in known)
    with watch.setting(ACTIVE, (*ACTIVE.get(), *others)):
        yield


def refuse_unused(claimed: Any = None) -> None:
    """Before a long solve: raise if a pattern fits neither what was read so far nor the claim."""
    if claimed is not None and ACTIVE.get():
        from exactif.read.expressions.printed import claimed_values

        with suppress(InputError):  # its judge says what is wrong with it
            claimed_values(claimed)
    _refuse_unused(ACTIVE.get())


def takes_number(function: Callable[Arguments, Returned]) -> Callable[Arguments, Returned]:
    """Decorates a function that has the keyword `number`, to put those patterns in force."""

    @wraps(function)
    def call(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Returned:
        texts: Any = keywords.get("number")
        if texts is None:
            return function(*arguments, **keywords)
        with in_force(patterns_of(texts)):
            return function(*arguments, **keywords)

    return call


def _refuse_unused(patterns: Iterable[Pattern]) -> None:
    for pattern in patterns:
        if not pattern.is_used:
            raise InputError(
                f"the pattern {pattern.text} matches nothing; a bracket must have the same kind "
                "of brackets, the same separators and the same tag",
                pattern.place,
            )
