"""Judges a printed answer: `exact`, `rounded` or `wrong`, and why.

A claim is exact if some optimum has its values, and rounded if some optimum prints as them.
`solutions.py` has the table of judges, one for each way in which optima are searched. `ranges.py`
takes an answer in parameters or symbols, at the points that matter, to those judges.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from exactif.errors import InputError, UndecidedError
from exactif.numbers.fuzzy_number import PointNumber
from exactif.read.expressions.notation import recalled
from exactif.read.expressions.printed import claimed_values
from exactif.results.solution import Answer, ClaimCheck, ClaimVerdict, Solution
from exactif.status import Status
from exactif.verify.claimed.last_stage import WITHOUT_OPTIMUM
from exactif.verify.claimed.solutions import judge_solution

Claimed = str | Mapping[Any, Any]


def judge(answer: Answer, claimed: Claimed) -> ClaimCheck:
    """The verdict on some or all of the variables, the degrees and the objective `Z`.

    >>> from exactif import Model, solve
    >>> answer = solve(Model.parse("max x + y \\n s.t. 3 x + 3 y <= 10"))
    >>> [str(judge(answer, text).verdict) for text in ("x=1, y=7/3", "Z=3.33", "x=2.5, y=1.5")]
    ['exact', 'rounded', 'wrong']
    """
    if answer.model is None:
        raise InputError("only an answer that was just solved can judge a claim")
    try:
        if status := _claimed_status(claimed):
            return _of_status(answer, status)
        with recalled(answer.model.notation):
            claims = claimed_values(claimed)
        for each in claims.values():  # the judges compare points, and no answer is curved
            if isinstance(each.value, PointNumber) and each.value.sides:
                raise InputError(f"the claimed value {each.text} must have straight sides here")
        if isinstance(answer, Solution) and not answer.covers_range:
            return judge_solution(answer, claims)
        from exactif.verify.claimed.ranges import judge_range

        return judge_range(answer, claims)
    except UndecidedError as error:
        return ClaimCheck(ClaimVerdict.UNDECIDED, f"{error}.")


def refuse_unreadable(claimed: Claimed, notation: tuple[str, ...]) -> None:
    """Raise `InputError` if the claim is neither a status nor a list of values."""
    if not _claimed_status(claimed):
        with recalled(notation):
            claimed_values(claimed)


def _claimed_status(claimed: Claimed) -> Status | None:
    word = claimed.strip().lower() if isinstance(claimed, str) else ""
    return Status(word) if word in WITHOUT_OPTIMUM else None


def _of_status(answer: Answer, claimed: Status) -> ClaimCheck:
    if answer.varying and not answer.request.listed:
        point = answer.request.reference
        if point.keys() >= set(answer.varying) and isinstance(there := answer.at(point), Solution):
            check = _of_status(there, claimed)
            return ClaimCheck(check.verdict, f"at the point given, {check.reason}")
    if not isinstance(answer, Solution):
        raise InputError(f"this answer covers a range; solve at one value to judge '{claimed}'")
    if answer.status is claimed:
        return ClaimCheck(ClaimVerdict.EXACT, f"the problem is {claimed}.")
    if answer.status in WITHOUT_OPTIMUM:
        return ClaimCheck(ClaimVerdict.WRONG, f"the problem is {answer.status}.")
    if answer.status is Status.OPTIMAL:
        return ClaimCheck(ClaimVerdict.WRONG, "the problem has an optimum.")
    raise UndecidedError(f"the status is only {answer.status}")
