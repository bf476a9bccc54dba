"""`compare`: one model by every method that fits it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import product
from typing import Any

from exactif import watch
from exactif.api.loading import ModelSource, load_model
from exactif.api.solving import solve
from exactif.errors import ExactifError, InputError
from exactif.exact.rationals import abridged
from exactif.exact.settings import Settings, setting_name
from exactif.exact.values import changed
from exactif.methods.registry import METHODS, Method
from exactif.model.crisp import ProgramModel
from exactif.model.model import Model
from exactif.read.expressions.notation import patterns_of, refuse_unused, takes_number
from exactif.results.comparison import Comparison, Entry, Outcome
from exactif.results.interim import lacking
from exactif.workers.calls import public_call, within

_INTERRUPTED = watch.stop_reason(KeyboardInterrupt())


@public_call
def compare(
    model: ModelSource,
    *,
    settings: Mapping[str, Any] | None = None,
    vary: Mapping[str, str | Iterable[Any]] | None = None,
    claimed: str | Mapping[str, Any] | None = None,
    time_limit: float | None = None,
    lenient: bool = False,
    number: str | Sequence[str] | None = None,
    **options: Any,
) -> Comparison:
    """Solve the model by every method that fits, and say why each of the others does not.

    - `model`: a `Model`, the path of its file, or the text of an `.iflp` file.
    - `settings`, `options`: as for `solve`. Each goes to every method that has it, and
      `"ranking.lambda"` to that method alone.
    - `vary`: several values of an option, each of which gets a run, such as
      `{"aggregate": ["th", "so"]}`. The value `"all"` stands for all its choices.
    - `claimed`: a printed answer, which each method judges; see the result's `right_under`.
    - `time_limit`: the seconds for each run, and for reading the model.
    - `lenient`: only warn of an IF number that breaks the rules of its heights or supports.
    - `number`: the paper's own notation: one text `PATTERN = VALUE`, or a list of them.

    >>> from exactif import example
    >>> answers = compare(example("goli-3.1")).answers
    >>> answers["flexible"].degrees, answers["angelov"].degrees
    ({'alpha': 9/10}, {'alpha': 4/5, 'beta': 0})
    """
    loaded = model
    if number or not isinstance(loaded, Model):
        loaded = within(time_limit, load_for_claim, loaded, claimed, lenient=lenient, number=number)
    if not isinstance(loaded, ProgramModel) and not (loaded.objectives or loaded.constraints):
        raise InputError("the model has no objective")
    fixed = _by_method(Settings(settings, options))
    varied = _by_method(Settings({key: _listed(key, x) for key, x in (vary or {}).items()}))
    with watch.time_limit(time_limit):  # only to refuse a bad limit before the work
        pass
    if claimed is not None:
        from exactif.verify.claimed import refuse_unreadable

        within(time_limit, refuse_unreadable, claimed, loaded.notation)
    entries: list[Entry] = []
    for name, method in METHODS.items():
        if objection := method.objection(loaded):
            entries.append(Entry(method=name, outcome=Outcome.UNFIT, reason=_located(objection)))
            continue
        for variant in _variants(method, varied[name]):
            label = ", ".join(f"{key}={value}" for key, value in variant.items())
            entry = Entry(method=name, variant=label, outcome=Outcome.FAILED, reason=_INTERRUPTED)
            if not any(map(_was_interrupted, entries)):
                watch.keep(partial(_unfinished, (*entries, entry), claimed is not None))
                entry = _run(entry, loaded, fixed[name] | variant, time_limit, claimed)
            entries.append(entry)
    return Comparison(entries=tuple(entries), has_claim=claimed is not None)


@takes_number
def load_for_claim(model: ModelSource, claimed: Any, *, number: Any, **reading: Any) -> Model:
    """As `load_model`, but a pattern may match the claim alone, so the model keeps every one."""
    loaded = load_model(model, **reading)
    refuse_unused(claimed)
    missing = [x.definition for x in patterns_of(number) if x.definition not in loaded.notation]
    return changed(loaded, notation=(*loaded.notation, *missing)) if missing else loaded


def _unfinished(entries: tuple[Entry, ...], has_claim: bool, stop: BaseException) -> Comparison:
    return lacking(Comparison(entries=entries, has_claim=has_claim), "the later methods", stop)


def _run(
    entry: Entry,
    model: Model,
    settings: dict[str, Any],
    time_limit: float | None,
    claimed: Any = None,
) -> Entry:
    try:
        answer = solve(
            model, entry.method, settings=settings, claimed=claimed, time_limit=time_limit
        )
    except InputError as error:
        if claimed is not None:  # the claim may name a value that only other methods have
            unjudged = _run(entry, model, settings, time_limit)
            return replace(unjudged, reason=unjudged.reason or error.rule)
        outcome = Outcome.REFUSED if settings else Outcome.UNFIT
        return replace(entry, outcome=outcome, reason=_located(error))
    except ExactifError as error:
        return replace(entry, reason=str(error))
    except KeyboardInterrupt:
        return entry
    except Exception as error:  # a fault in one method must not lose the others' answers
        return replace(entry, reason=f"a fault in exactif ({type(error).__name__}: {error})")
    return replace(entry, outcome=Outcome.ANSWERED, answer=answer, reason="")


def _was_interrupted(entry: Entry) -> bool:
    """Whether Ctrl-C came during this run.

    A method answers Ctrl-C with what it knows, so only its reason tells.
    """
    return _INTERRUPTED in (entry.reason, *(entry.answer.remarks() if entry.answer else ()))


def _located(error: InputError) -> str:
    """The error with its line. The file is the same for every method, so it is left out."""
    line = error.place and error.place.line
    return f"{error.rule} (line {line})" if line else error.rule


def _by_method(settings: Settings) -> dict[str, dict[str, Any]]:
    """Each method's options. One that names the method overrides one that does not."""
    shares: dict[str, dict[str, Any]] = {name: {} for name in METHODS}
    for spelling in sorted(settings.given, key=lambda spelling: "." in spelling):
        owner, _, rest = spelling.rpartition(".")
        key = setting_name(rest)
        for method in _takers(owner.replace("_", "-"), key):
            shares[method.name][key] = settings.given[spelling]
    return shares


def _takers(owner: str, key: str) -> list[Method]:
    if not owner:
        every_key = dict.fromkeys(key for method in METHODS.values() for key in method.keys)
        Settings({key: True}).allow_only(every_key, "compare")
        return [method for method in METHODS.values() if key in method.keys]
    if owner not in METHODS:
        raise InputError(f"there is no method {abridged(owner)}; they are {', '.join(METHODS)}")
    Settings({key: True}).allow_only(METHODS[owner].keys, owner)
    return [METHODS[owner]]


def _listed(key: str, values: str | Iterable[Any]) -> list[Any]:
    if isinstance(values, str):
        values = dict.fromkeys(filter(None, map(str.strip, values.split(","))))
    if not isinstance(values, Iterable) or not (listed := list(values)):
        raise InputError(f"vary needs a list of values for {abridged(key)}")
    return listed


def _variants(method: Method, varied: Mapping[str, list[Any]]) -> Iterator[dict[str, Any]]:
    choices = {option.name: option.choices for option in method.options}
    lists = [(x == ["all"] and choices[key]) or x for key, x in varied.items()]
    return (dict(zip(varied, values, strict=True)) for values in product(*lists))
