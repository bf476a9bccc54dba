"""`feasible`: whether a given IF point meets a model."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from exactif.api.loading import ModelSource, load_model
from exactif.errors import InputError
from exactif.exact.settings import Settings
from exactif.methods.if_simplex.feasibility import feasibility
from exactif.methods.if_simplex.magnitude import Weight
from exactif.methods.registry import choose
from exactif.read.expressions.notation import recalled, takes_number
from exactif.read.expressions.printed import claimed_values
from exactif.results.feasibility import Feasibility
from exactif.results.solution import objective_name
from exactif.verify.claimed.names import resolved
from exactif.workers.calls import limited_call


@limited_call
@takes_number
def feasible(
    model: ModelSource,
    point: str | Mapping[Any, Any],
    *,
    f: object = None,
    lenient: bool = False,
    number: str | Sequence[str] | None = None,
    time_limit: float | None = None,
) -> Feasibility:
    """Whether an IF point meets every row and sign by magnitude (Prabakaran and Ganesan).

    - `model`: a model that the method `if-simplex` takes, in any form that `load_model` takes
      with `lenient` and `number`.
    - `point`: a value for every variable, as `"x1=(2,3,4), x2=0"` or a mapping. Decimals are exact.
    - `f`: the magnitude's weight, as a function of r. By default r.
    - `time_limit`: the seconds after which to give up, with an `UndecidedError`.

    >>> from exactif import example
    >>> feasible(example("prabakaran-1"), "x1=(2,3,5), x2=0").broken
    ('c1',)
    """
    loaded = load_model(model, lenient=lenient)
    choose(loaded, "if-simplex")
    objective = objective_name(loaded.variables)
    with recalled(loaded.notation):
        values = resolved(claimed_values(point), loaded.variables, objective)
    if objective in values:
        raise InputError("give the variables only; the test works out the objective")
    weight = Weight.of(Settings({"f": f}))
    return feasibility(loaded, {name: x.value for name, x in values.items()}, weight)
