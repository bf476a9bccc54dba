"""From a definition and a generic number to a closed form."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import pairwise
from typing import Any, NamedTuple

import sympy
from sympy.core.function import AppliedUndef

from exactif import watch
from exactif.errors import InputError, UndecidedError
from exactif.exact.assumptions import Assumptions
from exactif.exact.choices import built, compare, first_cases
from exactif.exact.constants import known_sign
from exactif.exact.polynomials import RationalForm
from exactif.indices.closed_forms import ClosedForm, NoValueError
from exactif.indices.compact import compact, ordinary
from exactif.indices.generic_number import GenericNumber
from exactif.indices.integration import integrate
from exactif.indices.integration.span import Span
from exactif.indices.signs import is_positive, plainly_nonzero
from exactif.indices.stretches import ALONG, Stretch, stretches
from exactif.indices.vocabulary import DEGREES, GENERIC, SIDES, outermost
from exactif.numbers.graph import Flank
from exactif.results.origin import Origin

_MARGIN = sympy.Dummy("epsilon")


class Piece(NamedTuple):
    """One integral that the engine was given, and its value."""

    integrand: Any
    span: Span
    value: Any
    stretch: Stretch | None = None


class Worked(NamedTuple):
    """An integral of the definition, for the steps."""

    value: Any
    pieces: tuple[Piece, ...]


class _Scope(NamedTuple):
    """The private variable that stands for each bound one, and the spans that enclose a node."""

    variables: dict[Any, Any]
    spans: tuple[Span, ...] = ()

    def within(self, name: Any, span: Span) -> _Scope:
        return _Scope(self.variables | {name: span.variable}, (*self.spans, span))


@cache
def _variable(name: str, depth: int) -> Any:
    """Private, so it captures no symbol of the number; reused, so equal integrals are equal."""
    return sympy.Dummy(name)


class Deriver:
    """Derives definitions for one generic number. Shared integrals are worked out once."""

    def __init__(self, generic: GenericNumber, *, sample: bool = True) -> None:
        self.generic = generic
        self.worked: dict[Any, Worked] = {}
        self.divisors: set[Any] = set()
        """The conditions that the definition's own divisors are not zero."""
        self._sample = sample
        self._known: dict[Any, ClosedForm] = {}
        self._used: list[ClosedForm] = []
        """What the value in hand rests on. It takes its conditions and its origin from these."""

    def closed_form(self, definition: Any) -> ClosedForm:
        """The definition's closed form.

        A quotient that is 0/0 because a support is one point is taken in the limit.
        """
        try:
            return self._closed_form(definition)
        except ZeroDivisionError:
            if self.generic.has_a_point_support and (limit := self._limit(definition)):
                return limit
            raise NoValueError("its definition divides by zero") from None

    def _closed_form(self, definition: Any) -> ClosedForm:
        self._used = []
        named = dict(zip(GENERIC, self.generic.parameters, strict=True))
        value = self._value(definition, _Scope(named))
        form = ClosedForm.built_from(self.tidy(value), self._used)
        if form.value.has(sympy.Integral):
            return form
        if form.value.has(sympy.I, sympy.zoo, sympy.nan, sympy.oo, -sympy.oo):
            raise NoValueError("its value is not a real number")
        has_cancelled = form.origin is Origin.NUMERICAL
        return form._replace(origin=Origin.GENERAL) if has_cancelled else form

    def tidy(self, value: Any) -> Any:
        return compact(value, self.generic.point_symbols)

    def _limit(self, definition: Any) -> ClosedForm | None:
        """The value for a number that is wider by a margin, as the margin falls to 0."""
        wider = Deriver(self.generic.widened(_MARGIN), sample=self._sample)
        try:
            form = wider._closed_form(definition)
        except ZeroDivisionError:
            return None
        quotient = RationalForm.of(form.value)
        if any(x != _MARGIN and x.has(_MARGIN) for x in quotient.unknowns):
            return None
        above, below = (quotient.expression(x).subs(_MARGIN, 0) for x in quotient[1:])
        if below == 0:
            return None
        conditions = tuple(x for x in form.conditions if not x.has(_MARGIN))
        self._used = [form._replace(conditions=conditions)]
        self._require_nonzero(self.tidy(below))
        return ClosedForm.built_from(self.tidy(above / below), self._used)

    def _value(self, node: Any, scope: _Scope) -> Any:
        if not node.args:
            return scope.variables.get(node, node)
        if isinstance(node, sympy.Integral):
            return self._integral(node, scope)
        if node.is_Piecewise:
            return first_cases(node, lambda part: self._value(part, scope))
        arguments = [self._value(part, scope) for part in node.args]
        if isinstance(node, AppliedUndef) and node.name in SIDES:
            return self._side(node.name, arguments[0], scope)
        if not any(arguments[0].has(span.variable) for span in scope.spans):
            self._require_domain(node.func, *arguments)
        return built(node.func, *arguments)

    def _require_domain(self, function: Any, first: Any, *rest: Any) -> None:
        if function is sympy.log:
            self._require_positive(first, or_zero=False)
        elif function in (sympy.asin, sympy.acos):
            self._require_positive(1 - first**2, or_zero=True)
        elif function is sympy.Pow and not rest[0].is_Integer:
            takes_zero = is_positive(rest[0], self.generic.given, or_zero=True)
            self._require_positive(first, or_zero=takes_zero)
        elif function is sympy.Pow and rest[0] < 0:
            self._require_nonzero(self.tidy(first))

    def _require_positive(self, value: Any, or_zero: bool) -> None:
        given = self.generic.given
        if value.is_number and value.has(sympy.Integral):
            return  # quadrature will tell
        if is_positive(-value, given, or_zero=not or_zero):
            raise NoValueError("its value is not a real number")
        if not is_positive(value, given, or_zero=or_zero):
            self._used.append(ClosedForm(None, (compare(value, ">=" if or_zero else ">"),)))

    def _require_nonzero(self, value: Any) -> None:
        for factor in sympy.Mul.make_args(value):
            base = factor.base if factor.is_Pow else factor
            if base.is_number:
                if not base.has(sympy.Integral) and known_sign(base) == 0:
                    raise ZeroDivisionError
            elif not plainly_nonzero(base, self.generic.given):
                self.divisors.add(condition := sympy.Ne(base, 0, evaluate=False))
                self._used.append(ClosedForm(None, (condition,)))

    def _side(self, name: str, level: Any, scope: _Scope) -> Any:
        flank = self.generic.flanks[name]
        if flank.foot == flank.shoulder:
            return flank.foot
        if not flank.slopes[-1].shape.is_power:
            known = self._inside(scope)
            if not all(is_positive(x, known, or_zero=True) for x in (level, flank.top - level)):
                raise InputError(
                    f"this index reads the side {name} above its height {flank.top}, "
                    "and only a straight or power side can be continued there"
                )
        return self._slope_at(flank, level, scope).reaching(level)

    def _slope_at(self, flank: Flank, level: Any, scope: _Scope) -> Flank:
        """The flank with only the slope that has this level, if the assumptions say which."""
        *lower, last = (each for each in flank.slopes if each.low != each.high)
        for span in scope.spans[-1:] if lower else ():
            if level == span.variable:  # as it is between two bends, which needs no proof
                for slope in (*lower, last):
                    if (slope.low * flank.top, slope.high * flank.top) == (span.low, span.high):
                        return Flank([slope], flank.top)
        known = self._inside(scope) if lower else self.generic.given
        for slope in lower:
            room = slope.high * flank.top - level
            if is_positive(room, known, or_zero=True):
                return Flank([slope], flank.top)
            if not is_positive(-room, known):
                return flank
        return Flank([last], flank.top)

    def _inside(self, scope: _Scope) -> Assumptions:
        """What is known where each variable lies between its limits, if those are in order."""
        known, at_most = self.generic.given, self.generic.at_most
        for span in scope.spans:
            if at_most(span.low, span.high) or is_positive(span.high - span.low, known):
                known |= span.inside
        return known

    def _integral(self, node: Any, scope: _Scope) -> Any:
        if scope.spans or node not in self._known:
            outer, self._used = self._used, []
            pieces = self._pieces(node, scope)
            value = self.tidy(sympy.Add(*(piece.value for piece in pieces)))
            form, self._used = ClosedForm.built_from(value, self._used), outer
            if any(x.has(span.variable) for x in form.conditions for span in scope.spans):
                raise UndecidedError("an inner integral may not exist over all of the outer range")
            if not scope.spans:
                self.worked[node], self._known[node] = Worked(value, pieces), form
        else:
            form = self._known[node]
        self._used.append(form)
        return form.value

    def _pieces(self, node: Any, scope: _Scope) -> tuple[Piece, ...]:
        body, (name, *ends) = outermost(node)
        low, high = (self._value(end, scope) for end in ends)
        span = Span(_variable(name.name, len(scope.spans)), low, high, self._inside(scope))
        if self._bends(body, name) and self.generic.at_most(low, high):
            return tuple(self._between_bends(body, name, span, scope))
        integrand = self._value(body, scope.within(name, span))
        if not any(each.name in DEGREES for each in integrand.atoms(AppliedUndef)):
            return (Piece(integrand, span, self._integrated(integrand, span)),)
        if not self.generic.at_most(low, high):
            raise InputError("an integral of mu or nu needs limits that are known to be in order")
        return tuple(self._along(each, span) for each in stretches(integrand, span, self.generic))

    def _bends(self, body: Any, name: Any) -> set[Any]:
        """The values of the variable `name` at which a side in the body has a corner."""
        calls = body.atoms(AppliedUndef)
        if any(call.name in DEGREES for call in calls):
            return set()
        flanks = (self.generic.flanks[call.name] for call in calls if call.args == (name,))
        return {slope.high * flank.top for flank in flanks for slope in flank.slopes[:-1]}

    def _between_bends(self, body: Any, name: Any, span: Span, scope: _Scope) -> Iterator[Piece]:
        """A piece for each stretch of levels on which the sides of a polygon are straight.

        At unequal heights μ and ν bend at levels of no known order, so their terms go apart.
        """
        parts: dict[frozenset[Any], Any] = {}
        for term in sympy.Add.make_args(sympy.expand_mul(body)):
            bends = frozenset(self._bends(term, name))
            parts[bends] = parts.get(bends, 0) + term
        for bends, part in parts.items():
            for low, high in pairwise(self._in_order(bends, span)):
                watch.checkpoint()
                yield self._straight(part, name, span._replace(low=low, high=high), scope)

    def _in_order(self, bends: Iterable[Any], span: Span) -> list[Any]:
        """The span's ends, and those bends between them whose place is known."""
        ends, at_most = [span.low, span.high], self.generic.at_most
        for bend in sorted({*bends} - {*ends}, key=sympy.default_sort_key):
            for k, (low, high) in enumerate(pairwise(ends)):
                if at_most(low, bend) and at_most(bend, high):
                    ends.insert(k + 1, bend)
                    break
        return ends

    def _straight(self, body: Any, name: Any, span: Span, scope: _Scope) -> Piece:
        """Two symbolic levels may be equal. The stretch between them then counts for nothing."""
        is_empty = compare(span.low, "==", span.high)
        wide = span if span.positive(span.high - span.low) else span.assuming(span.low < span.high)
        integrand = self._value(body, scope.within(name, wide))
        value = self.tidy(self._integrated(integrand, wide))
        if wide is not span:
            above, below = sympy.fraction(sympy.cancel(ordinary(value)))
            vanishes = compare(above, "==") & compare(below, "!=")
            if not span.assuming(is_empty).given.implies(vanishes):
                value = sympy.Piecewise((0, is_empty), (value, True), evaluate=False)
        return Piece(integrand, wide, value)

    def _along(self, stretch: Stretch, outer: Span) -> Piece:
        span = Span(ALONG, sympy.S.Zero, sympy.S.One, outer.given)
        if not stretch.guarded:
            value = self._integrated(stretch.integrand, span)
            return Piece(stretch.integrand, span, stretch.weight * value, stretch)
        counts = sympy.Lt(stretch.low, stretch.high, evaluate=False)
        value = self.tidy(self._integrated(stretch.integrand, span.assuming(counts)))
        value = sympy.Piecewise((value, counts), (0, True), evaluate=False)
        return Piece(stretch.integrand, span, stretch.weight * value, stretch)

    def _integrated(self, integrand: Any, span: Span) -> Any:
        self._used.append(integrate(integrand, *span, sample=self._sample))
        return self._used[-1].value
