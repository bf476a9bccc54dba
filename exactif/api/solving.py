"""`solve`: from a model to an answer, by any method."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, TypeVar

from flint import fmpq

from exactif import watch
from exactif.api.loading import ModelSource, load_model
from exactif.errors import InputError
from exactif.exact.scalars import Scalar, symbol_name
from exactif.exact.settings import Settings, setting_name
from exactif.exact.values import changed
from exactif.methods.registry import Method, choose, described, fitting
from exactif.methods.request import Request
from exactif.model.features import Feature, features
from exactif.model.model import Model
from exactif.read.example_methods import example_method
from exactif.read.expressions.notation import refuse_unused, takes_number
from exactif.results.blocks import Heading, Listing
from exactif.results.interim import extended, lacking
from exactif.results.solution import Answer, Solution
from exactif.status import Status
from exactif.workers.calls import limited_call

_Answer = TypeVar("_Answer", bound=Answer)
_FUZZY = {Feature.FUZZY_COSTS, Feature.FUZZY_CONSTRAINTS}
_VARYING = {Feature.PARAMETER, Feature.SYMBOLS}


@limited_call
@takes_number
def solve(
    model: ModelSource,
    method: str | None = None,
    *,
    settings: Mapping[str, Any] | None = None,
    sweep: str | None = None,
    steps: bool = False,
    at: str | Mapping[Any, Any] | None = None,
    claimed: str | Mapping[str, Any] | None = None,
    time_limit: float | None = None,
    lenient: bool = False,
    number: str | Sequence[str] | None = None,
    **options: Any,
) -> Answer:
    """Solve a model exactly: by `exact` if its data is crisp, else `if-simplex`, or by `method`.

    - `model`: a `Model`, the path of its file, an example's name, or the text of an `.iflp` file.
    - `method`: one of those below. If the default does not fit and only one does, it is that one.
    - `settings`, `options`: the method's options, as a mapping or as keywords (`lam` for lambda).
    - `sweep`: the name of an option; the answer is given for all its values.
    - `steps`: whether to keep the working, in the answer's `steps`.
    - `at`: points to evaluate the answer at, as `"r=0,1/2"` or `{"r": [0, "1/2"]}`. A model with
      integer variables is solved at each, so they must fix all its symbols.
    - `claimed`: a printed answer to judge, such as `"x1=0.34, Z=7.4"`; see the answer's `claim`.
    - `time_limit`: the seconds after which to stop, with what is proved by then.
    - `lenient`: only warn of an IF number that breaks the rules of its heights or supports.
    - `number`: the paper's own notation: one text `PATTERN = VALUE`, or a list of them.

    The answer is a `Solution`, or has `pieces` in one parameter and `regions` in several.

    >>> from exactif import example
    >>> print(solve(example("prabakaran-1")).objective)
    (15, 1 - r, 1 - r; 15, 1 - r, 2 - 2r)
    """
    loaded = model if isinstance(model, Model) else load_model(model, lenient=lenient)
    method = example_method(model) if method is None else method
    refuse_unused(claimed)
    points = []
    if at is not None:
        from exactif.read.expressions.points import points as read_points

        points = read_points(at)
    written, fixed = loaded, _fixed_symbols(loaded, points[0] if points else {})
    if fixed:
        loaded = written.subs(fixed)
    chosen, notes = _chosen(loaded, method)
    request = chosen.request(
        Settings(settings, options),
        sweep and setting_name(sweep),
        steps=steps,
        reference=points[0] if points else {},
        listed=frozenset(name for x in points for name in x if x[name] != points[0][name]),
        fixed=fixed,
    )
    if points:
        _check_point(chosen, request, written)
    if not (_VARYING.isdisjoint(features(loaded)) or _FUZZY.isdisjoint(features(loaded))):
        from exactif.model.validity import checked_numbers

        notes += checked_numbers(loaded, points)
    answer = _answer(chosen, loaded, request)
    if fixed:
        where = ", ".join(f"{name} = {value}" for name, value in fixed.items())
        notes += (f"The model has integer variables, so this answer holds at {where} alone.",)
    if notes:
        answer = changed(answer, notes=(*notes, *answer.notes))
    if points and not answer.stopped:
        evaluated = partial(_evaluated, points, partial(_solved_at, chosen, written, request))
        answer = extended(answer, "the values at the points", evaluated)
    if claimed is None or method is not None or answer.crisp_model is None:
        return with_verdict(answer, claimed)
    return _with_default_named(answer, claimed, loaded)


solve.__doc__ = f"{inspect.getdoc(solve)}\n\nThe methods, with their options:\n\n{described()}"


def _chosen(model: Model, name: str | None) -> tuple[Method, tuple[str, ...]]:
    """The method, with a note if it is not the default but the only one that fits."""
    try:
        return choose(model, name), ()
    except InputError as objection:
        others = fitting(model) if name is None and any(True for _ in model.rows()) else []
        if len(others) != 1:
            raise
        reason = objection.rule.partition(";")[0]
        return others[0], (f"Solved by {others[0].name}, the one method that fits: {reason}.",)


def _fixed_symbols(model: Model, point: Mapping[str, Scalar]) -> dict[str, Scalar]:
    """The values to put in for an integer model's symbols.

    An integer optimum is no formula in the symbols, so the point must give each a value.
    """
    if Feature.INTEGERS not in (used := features(model)):
        return {}
    names = sorted(model.symbols.union(model.parameter_names))
    if any(type(point.get(name)) is not fmpq for name in names):
        example = ",".join(f"{name}=1" for name in names)
        place = used.get(Feature.PARAMETER) or used.get(Feature.SYMBOLS)
        rule = "integer variables need rational data, without symbols"
        raise InputError(f"{rule}; give them rational values, as in --at {example}", place)
    for parameter in model.parameters:
        parameter.check_value(point[parameter.name])
    return {name: point[name] for name in names}


def _solved_at(
    method: Method, model: Model, request: Request, point: Mapping[str, Scalar]
) -> Answer | None:
    """An integer model's answer at another point; None where the first answer holds there too."""
    if not request.fixed or (fixed := _fixed_symbols(model, point)) == request.fixed:
        return None
    with watch.keeping(None):
        return method.solve(model.subs(fixed), changed(request, steps=False, fixed=fixed))


def _answer(method: Method, model: Model, request: Request) -> Answer:
    """Run the method.

    Steps can cost many times what the answer does, so under a limit the answer comes first.
    """
    if watch.seconds_left() is None:
        return _run(method, model, request)
    brief = changed(request, steps=False)
    watch.keep(partial(_undecided, method, model, brief))
    plain = _run(method, model, brief)
    if not request.steps or plain.stopped:
        return plain

    def with_steps(_: Answer) -> Answer:
        with watch.keeping(None):
            full = _run(method, model, request)
        stop = KeyboardInterrupt() if watch.seconds_left() else watch.TimeLimitError()
        return lacking(plain, "the steps", stop) if full.stopped else full

    return extended(plain, "the steps", with_steps)


def _run(method: Method, model: Model, request: Request) -> Answer:
    signed = partial(_signed, method, model, request)
    try:
        with watch.completing(signed):
            return signed(method.module.solve(model, request))
    except watch.STOPS as stop:
        return _undecided(method, model, request, stop)


def _undecided(method: Method, model: Model, request: Request, stop: BaseException) -> Answer:
    nothing = Solution(status=Status.UNDECIDED, reason=watch.stop_reason(stop), stopped=True)
    box = request.parameters(model)
    box = tuple(each for each in box if each.name not in request.reference) or box
    if len(box) > 1:
        from exactif.results.regions import RegionsSolution, undecided_rest

        rest = undecided_rest(box, nothing.reason)
        whole = RegionsSolution(parameters=box, regions=(rest,), stopped=True)
        return _signed(method, model, request, whole)
    if box:
        from exactif.results.piecewise import throughout

        return _signed(method, model, request, throughout(box[0], nothing))
    return _signed(method, model, request, nothing)


def _signed(method: Method, model: Model, request: Request, answer: Answer) -> Answer:
    """The method's answer, with what it was asked."""
    if request.steps:
        as_read = Heading("The model as read"), Listing(model)
        answer = changed(answer, steps=(*as_read, *(answer.steps or [Heading("Answer")])))
    return method.signed(model, request, answer)


def _evaluated(
    points: Sequence[Mapping[str, Scalar]],
    solved_at: Callable[[Mapping[str, Scalar]], Answer | None],
    answer: Answer,
) -> Answer:
    rows = ((solved_at(point) or answer).evaluation(point) for point in points)
    return changed(answer, evaluations=tuple(filter(None, rows)))


def with_verdict(answer: _Answer, claimed: str | Mapping[str, Any] | None) -> _Answer:
    """The answer with the verdict on a claim, if there is one and the work was not stopped."""
    if claimed is None:
        return answer
    if answer.stopped:
        note = "The claim was not judged, because the work was stopped."
        return changed(answer, notes=(*answer.notes, note))
    from exactif.verify.claimed import judge

    return extended(answer, "a verdict on the claim", lambda x: changed(x, claim=judge(x, claimed)))


def _with_default_named(answer: Answer, claimed: str | Mapping[str, Any], model: Model) -> Answer:
    """The answer with a verdict that, if against the claim, names the default method.

    On fuzzy data the methods differ, and the paper may have used another one.
    """
    others = ", ".join(each.name for each in fitting(model) if each.name != answer.method)
    advice = f"No method was named, so the default, {answer.method}, was used"
    advice += f"; these fit the model too: {others}" if others else ""
    try:
        answer = with_verdict(answer, claimed)
    except InputError as error:
        if error.place:  # the claim cannot be read, whichever the method
            raise
        raise InputError(f"{error.rule}. {advice}") from None
    if answer.claim and answer.claim.exit_code:
        return changed(
            answer, claim=changed(answer.claim, reason=f"{answer.claim.reason} {advice}.")
        )
    return answer


def _check_point(method: Method, request: Request, model: Model) -> None:
    symbols = {*model.symbols, *method.levels}
    symbols.update(symbol_name(x) for x in (request.sweep, *model.parameter_names) if x)
    for name in request.reference:
        if name in model.variables and name not in symbols:
            raise InputError(f"{name} is a variable; a line 'symbols {name}' makes it a symbol")
        if name not in symbols:
            known = (
                f"it depends on {', '.join(sorted(symbols))}" if symbols else "it has no symbols"
            )
            raise InputError(f"the answer does not depend on {name}; {known}")
