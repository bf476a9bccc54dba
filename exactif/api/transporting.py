"""`transport`: from a table to a plan."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from exactif import watch
from exactif.api.loading import load_table
from exactif.api.solving import with_verdict
from exactif.errors import InputError
from exactif.exact.settings import Settings
from exactif.exact.values import changed
from exactif.files import FilePath
from exactif.methods import transport as method
from exactif.methods.request import Request
from exactif.model.transport import TransportTable
from exactif.read.expressions.notation import refuse_unused, takes_number
from exactif.results.transport import TransportSolution
from exactif.status import Status
from exactif.workers.calls import limited_call

if TYPE_CHECKING:
    from exactif.indices.index import Index


@limited_call
@takes_number
def transport(
    table: TransportTable | FilePath,
    index: str | Index | None = None,
    *,
    maximize: bool = False,
    assignment: bool = False,
    settings: Mapping[str, Any] | None = None,
    steps: bool = False,
    claimed: str | Mapping[str, Any] | None = None,
    time_limit: float | None = None,
    lenient: bool = False,
    number: str | Sequence[str] | None = None,
    **options: Any,
) -> TransportSolution:
    """The plan whose total cost ranks lowest, or with `maximize`, whose profit ranks highest.

    The status is `optimal` where that is proved, and otherwise `stationary`.

    - `table`: a `TransportTable`, the path of a file, or the text of a CSV file.
    - `assignment`: whether `table` holds costs alone, with every supply and demand 1. It may then
      be a list of rows, an array or a frame too.
    - `index`: a name or an `Index`; by default Aggarwal and Gupta's (2014) `centroid`.
    - `options`, or the same in `settings`: `start`, `improve`, `anchor`, `delta`, `amounts`, and
      those of the index (`lam` for lambda).
    - `steps`: whether to keep the working, for a table of up to 900 cells.
    - `claimed`: a printed plan to judge, such as `"x12=25, x21=30"`.
    - `time_limit`: seconds after which the best plan so far is given.
    - `lenient`: whether to accept, with a warning, a number that breaks a rule of shape.
    - `number`: the paper's own notation: one text `PATTERN = VALUE`, or a list of them.

    >>> from exactif import example
    >>> solution = transport(example("aggarwal-2014"))
    >>> print(solution.status, solution.plan, solution.rank)
    stationary ((0, 25, 0), (30, 0, 0), (5, 20, 15)) 580020/787
    """
    watch.keep(_nothing_yet)
    loaded = load_table(table, lenient=lenient, assignment=assignment)
    refuse_unused(claimed)
    loaded = changed(loaded, maximize=True) if maximize else loaded
    given = Settings(settings, options)
    if index is not None and "index" in given:
        raise InputError("the index is given twice")
    request = Request(settings=Settings(given.given, {"index": index}), steps=steps)
    return with_verdict(method.solve(loaded, request), claimed)


def _nothing_yet(stop: BaseException) -> TransportSolution:
    return TransportSolution(status=Status.UNDECIDED, reason=watch.stop_reason(stop), stopped=True)
