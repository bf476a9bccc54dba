"""A claim against an answer that depends on a parameter or on symbols."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

from flint import fmpq

from exactif.errors import InputError, UndecidedError
from exactif.exact.constants import known_sign
from exactif.exact.enclosures import bounds
from exactif.exact.formulas import from_sympy
from exactif.exact.rationals import ONE, ZERO
from exactif.exact.scalars import (
    LEVEL,
    Scalar,
    is_expression,
    scalar,
    substitute,
    symbol,
    symbol_name,
    symbol_names,
    written_name,
)
from exactif.exact.settings import Settings
from exactif.exact.values import changed
from exactif.lazy import sympy
from exactif.methods.crisp import read_off
from exactif.methods.registry import METHODS
from exactif.model.parts import Parameter, is_fuzzy
from exactif.numbers.if_number import point_number
from exactif.numbers.levels import points_of
from exactif.numbers.location_form import LocationForm
from exactif.numbers.polygonal import shaped
from exactif.read.expressions.printed import Printed
from exactif.results.piecewise import CutsSolution, Piece, PiecewiseSolution
from exactif.results.regions import Region, RegionsSolution
from exactif.results.solution import Answer, ClaimCheck, ClaimVerdict, Solution
from exactif.results.symbolic import SymbolicSolution
from exactif.verify.claimed import names
from exactif.verify.claimed.names import Claims
from exactif.verify.claimed.solutions import judge_solution
from exactif.verify.claimed.values import sized, worst
from exactif.verify.prover.algebra import settled

Point = Mapping[str, Scalar]
_Partitioned = PiecewiseSolution | RegionsSolution
_MOST_CORNERS_APPROACHED = 8


def judge_range(answer: Any, claims: Claims) -> ClaimCheck:
    """Judge a claim at the values that it or `at` gives; one with formulas, over the range."""
    held = () if isinstance(answer, SymbolicSolution) else answer.given
    symbols = answer.model.symbols.union(answer.varying, held)
    point = {symbol_name(x): y.value for x, y in claims.items() if symbol_name(x) in symbols}
    claims = {name: x for name, x in claims.items() if symbol_name(name) not in symbols}
    if not claims:
        raise InputError("the claimed answer gives no value but that of the parameter")
    if strange := frozenset().union(*(_depends_on(x) for x in claims.values())) - symbols:
        raise InputError(f"the answer does not depend on {min(strange)}")
    has_formulas = any(_depends_on(x) - point.keys() for x in claims.values())
    answer = _with_symbols_held(answer, point, has_formulas)
    if not has_formulas:
        point = {**answer.request.reference, **point}
    if isinstance(answer, SymbolicSolution):
        if has_formulas:
            return _of_formulas(answer, _at(claims, point), point)
        return _at_point(answer, claims, point)
    point = {**answer.given.exact, **point}
    if isinstance(answer, CutsSolution):
        return _of_cuts(answer, _at(claims, answer.given.exact), point)
    if point.keys() >= set(answer.varying):
        return _at_point(answer, claims, point)
    return _throughout(answer, _at(claims, point), point)


def _with_symbols_held(answer: Any, point: Point, has_formulas: bool) -> Any:
    """The answer for the values that the claim gives to the symbols, where `at` gave others."""
    model, request = answer.model, answer.request
    varying = set(answer.varying)
    reference = {**request.reference, **{x: y for x, y in point.items() if x not in varying}}
    if set() < point.keys() & varying < varying and (has_formulas or varying - reference.keys()):
        # It fixes some of several parameters, so it is about all values of the others.
        reference = {**{x: y for x, y in reference.items() if x not in varying}, **point}
    if reference == request.reference:
        return answer
    return METHODS[answer.method].solve(model, replace(request, reference=reference, steps=False))


def _depends_on(claimed: Printed) -> frozenset[str]:
    own = {LEVEL} if isinstance(claimed.value, LocationForm) else set()
    return symbol_names(claimed.value) - own


def _at(claims: Claims, point: Point) -> Claims:
    def there(x: Printed) -> Printed:
        if not _depends_on(x) & point.keys():
            return x
        moved = x.at(point)
        return replace(moved, text=sized(moved.value))

    return {name: there(x) for name, x in claims.items()}


def _where(point: Point) -> str:
    return ", ".join(f"{written_name(x)} = {sized(y)}" for x, y in point.items())


def _at_point(answer: Answer, claims: Claims, point: Point) -> ClaimCheck:
    check = judge_solution(_solved_at(answer, point), _at(claims, point))
    return replace(check, reason=f"at {_where(point)}, {check.reason}")


def _solved_at(answer: Answer, point: Point) -> Solution:
    """The problem for these values, solved on its own, so that all its optima can be searched."""
    model, reduction, request = answer.model, answer.reduction, answer.request
    assert model is not None and reduction is not None
    if any(type(value) is not fmpq for value in point.values()):
        raise InputError("a claim is judged at rational values of the symbols")
    answer.at(point)  # refuses a value outside the range
    settings = request.settings
    if request.sweep:
        settings = Settings(settings.given, {request.sweep: point[symbol_name(request.sweep)]})
    elif point.keys() & METHODS[answer.method].levels:  # only the crisp model holds this symbol
        stage = request.engine.linear(reduction.stages[-1].model.subs(point))
        return changed(read_off(model, replace(reduction, stages=(stage,))), model=model)
    method = METHODS[answer.method]
    solution = method.solve(model.subs(point), method.request(settings))
    assert isinstance(solution, Solution)
    return solution


def _known(answer: Answer, claims: Claims, values: Mapping[str, Any]) -> Claims:
    model = answer.model
    assert model is not None
    return names.of_model(model, claims, [*model.variables, *values])


def _parts(
    answer: _Partitioned, claims: Claims
) -> Iterator[tuple[Solution, Claims, Iterable[Point]]]:
    """Each piece or region, the claims as they read where it holds, and points of that place."""
    if isinstance(answer, PiecewiseSolution):
        name = answer.parameter
        for piece in answer.pieces:
            yield piece, _on(piece, name, claims), ({name: x} for x in _samples(piece))
    else:
        for region in answer.regions:
            here = _at(_within(sympy.And(*region.conditions), claims), _given_by_equations(region))
            yield region, here, _samples_in_region(region, answer.parameters)


def _throughout(answer: _Partitioned, claims: Claims, given: Point) -> ClaimCheck:
    """Right if it is the formulas of every part, and wrong only if it is wrong at some point."""
    verdicts = []
    for solution, here, points in _parts(answer, claims):
        values = solution.named_values()
        verdicts.append(names.agreement_with(_known(answer, here, values), values))
        for point in points if verdicts[-1] is ClaimVerdict.WRONG else ():
            check = _at_point(answer, claims, {**given, **point})
            if check.verdict is ClaimVerdict.WRONG:
                hint = " To claim it for one value only, give that value too."
                return replace(check, reason=check.reason + hint)
    if (verdict := worst(verdicts)) is ClaimVerdict.WRONG:
        raise UndecidedError("it differs from the formulas found, yet is right where it was tried")
    return _right(verdict, given, "over the whole range")


def _right(verdict: ClaimVerdict, given: Point, extent: str) -> ClaimCheck:
    held = f"at {_where(given)}, " if given else ""
    digits = "to its printed digits " * (verdict is ClaimVerdict.ROUNDED)
    return ClaimCheck(verdict, f"{held}{digits}it is the optimum {extent}.")


def _on(piece: Piece, name: str, claims: Claims) -> Claims:
    """The claims as they read on this piece, where a min or a max may be settled."""
    if piece.is_point:
        return _at(claims, {name: scalar(piece.interval[0])})
    return _within(piece.condition(symbol(name)), claims)


def _within(condition: Any, claims: Claims) -> Claims:
    inside = from_sympy(condition)
    return {
        key: replace(x, value=scalar(settled(x.value, inside))) if is_expression(x.value) else x
        for key, x in claims.items()
    }


def _samples(piece: Piece) -> Iterator[fmpq]:
    """Rationals in the piece."""
    low, high = piece.interval
    if piece.is_point:
        yield from [scalar(low)] if low.is_Rational else []
        return
    inner = [
        None if end.is_infinite else scalar(end) if end.is_Rational else _near(end)[1 - side]
        for side, end in enumerate((low, high))
    ]
    start = inner[0] if inner[0] is not None else (inner[1] or ZERO) - 6
    width = (inner[1] if inner[1] is not None else start + 12) - start
    unit = ONE
    while unit > width / 10:
        unit /= 10
    for share in (fmpq(1, 2), fmpq(1, 4), fmpq(9, 10)):
        yield ((start + width * share) / unit).floor() * unit


def _near(end: Scalar) -> tuple[fmpq, fmpq]:
    ends = bounds(end, 512)
    assert ends is not None
    return ends


def _of_formulas(answer: SymbolicSolution, claims: Claims, given: Point) -> ClaimCheck:
    values = answer.at(given).named_values()
    verdict = names.agreement_with(_known(answer, claims, values), values)
    if verdict is not ClaimVerdict.WRONG:
        return _right(verdict, given, "wherever the conditions hold")
    check = _at_point(answer, claims, answer.reference.exact)
    if check.verdict is ClaimVerdict.WRONG:
        return check
    raise UndecidedError("it differs from the formulas found, yet is right at the reference point")


def _of_cuts(answer: CutsSolution, claims: Claims, point: Point) -> ClaimCheck:
    """The ends of the ranges of the optimum; as an IF number, their values at r = 0 and r = 1."""
    ends = {
        "lower": answer.mu.lower,
        "upper": answer.mu.upper,
        "nu_lower": answer.nu.lower,
        "nu_upper": answer.nu.upper,
    }
    claims = names.resolved(claims, ends, "Z")
    checks = [
        _of_number(answer, list(ends.values()), claimed)
        if name == "Z"
        else _of_end(name, ends[name], claimed, point)
        for name, claimed in claims.items()
    ]
    verdict = worst(check.verdict for check in checks)
    reasons = (check.reason for check in checks if check.verdict is verdict)
    return ClaimCheck(verdict, "; ".join(reasons) + ".")


def _of_end(name: str, end: PiecewiseSolution, claimed: Printed, point: Point) -> ClaimCheck:
    claims = _at({name: claimed}, point)
    if LEVEL in point:
        solutions = [(f"at r = {sized(point[LEVEL])}", end.at({LEVEL: point[LEVEL]}), claims)]
    else:
        solutions = [
            (f"from r = {sized(scalar(x.interval[0]))}", x, _on(x, LEVEL, claims))
            for x in end.pieces
        ]
    verdicts = []
    for where, solution, there in solutions:
        value = solution.exact_objective
        found = {} if value is None else {name: value}
        verdicts.append(names.agreement_with(there, found))
        if verdicts[-1] is ClaimVerdict.WRONG or LEVEL in point:
            shown = solution.status if value is None else sized(value)
            return ClaimCheck(verdicts[-1], f"{where}, {name} is {shown}")
    return ClaimCheck(worst(verdicts), f"{name} is right for every r")


def _of_number(answer: CutsSolution, ends: list[PiecewiseSolution], claimed: Printed) -> ClaimCheck:
    printed = point_number(claimed.value)
    levels = (ZERO, *printed.exact_levels, ONE)
    if any(type(level) is not fmpq for level in levels):
        raise InputError(f"the levels of the claimed {claimed.text} must be rational")
    points = points_of([*_corners(end, levels)] for end in ends)
    if any(point is None for point in points):
        return ClaimCheck(ClaimVerdict.WRONG, "at one of its levels, some data have no optimum")
    assert answer.model is not None
    data = (x for row in answer.model.rows() for x in row.coefficients() if is_fuzzy(x))
    is_normal = all(x.is_normal for x in data)
    heights = (ONE, ZERO) if is_normal else printed.exact_heights
    true = shaped(points, printed.exact_levels, heights)
    verdict = names.agreement_with({"Z": claimed}, {"Z": true})
    unjudged = "" if is_normal else " (cuts gives no heights, so those are not judged)"
    what = "cuts at these levels" if printed.exact_levels else "supports and cores"
    return ClaimCheck(verdict, f"the {what} of the optimum are {sized(true)}{unjudged}")


def _corners(end: PiecewiseSolution, levels: Sequence[fmpq]) -> Iterator[Scalar | None]:
    """The end's value at each level. The second level of a step takes its limit from above."""
    for below, level in pairwise((None, *levels)):
        if below is None or level != below:
            yield end.at({LEVEL: level}).exact_objective
        else:
            later = (x for x in end.pieces if known_sign(scalar(x.interval[1] - level)) > 0)
            above = next(later).exact_objective
            yield None if above is None else substitute(above, {LEVEL: level})


def _given_by_equations(region: Region) -> dict[str, Scalar]:
    """The parameters that a flat region gives in terms of the others."""
    return {x.lhs.name: scalar(x.rhs) for x in region.conditions if x.rel_op == "=="}


def _samples_in_region(region: Region, box: Sequence[Parameter]) -> Iterator[dict[str, fmpq]]:
    """Rational points in the region: one in the middle, then some near its corners."""
    rays = region.closure(box).rays
    units = [[fmpq(x, ray[0] or max(map(abs, ray))) for x in ray] for ray in rays]
    total = [sum(column, fmpq()) for column in zip(*units, strict=True)]
    for pull in ([fmpq()] * len(total), *units[:_MOST_CORNERS_APPROACHED]):
        weight, *place = (x + 4 * len(units) * y for x, y in zip(total, pull, strict=True))
        yield _short(region, {each.name: x / weight for each, x in zip(box, place, strict=False)})


def _short(region: Region, point: dict[str, fmpq]) -> dict[str, fmpq]:
    """The point with few decimals, if the region still holds it then."""
    for scale in 10, 100, 1000:
        near = {name: fmpq((x * scale + fmpq(1, 2)).floor(), scale) for name, x in point.items()}
        if region.holds(near):
            return near
    return point
