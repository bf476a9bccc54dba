"""Chooses how each part of an integral is found."""

from __future__ import annotations

from typing import Any

from exactif import watch
from exactif.errors import UndecidedError
from exactif.exact.assumptions import NO_ASSUMPTIONS, Assumptions
from exactif.exact.choices import built, compare, replaced
from exactif.exact.domains import domain
from exactif.exact.formulas import (
    conjuncts,
    from_sympy,
    relation,
    solved_equation,
    symbols_of,
    to_sympy,
)
from exactif.exact.scalars import public
from exactif.indices.closed_forms import ClosedForm, DivergenceError, NoValueError
from exactif.indices.integration import kinks, powers
from exactif.indices.integration.kernels import Polynomial, expression, terms
from exactif.indices.integration.span import OpenSignError, Span, UnsettledError
from exactif.indices.integration.zeros import smooth_pieces
from exactif.lazy import sympy
from exactif.numbers.sides import Inverse
from exactif.results.origin import Origin

_MOST_SPLITS = 12


def integrate(
    integrand: Any,
    variable: Any,
    low: Any,
    high: Any,
    given: Assumptions = NO_ASSUMPTIONS,
    *,
    sample: bool = True,
    search: bool = False,
) -> ClosedForm:
    """The definite integral under the assumptions, as a SymPy value.

    Polynomial, power and Beta forms go by rule, also under `Min`, `Max`, `Abs` and `Piecewise`;
    the value is a `Piecewise` where the assumptions leave cases open. Other forms need an
    antiderivative that passes exactif's checks, and one is sought if `search` or `sample` is set.
    Failing that, and if `sample` allows it, SymPy's definite integral is kept where quadrature
    agrees with it at a few points. An integral that does not exist raises `NoValueError`.

    >>> r, a = sympy.symbols("r a")
    >>> integrate(r**a * sympy.sqrt(1 - r), r, 0, 1, Assumptions((a > 0,))).value
    beta(a + 1, 3/2)
    >>> integrate(r**a, r, 0, 1)[:2]
    (1/(a + 1), (a + 1 > 0,))
    """
    integrand, low, high = (sympy.sympify(public(x), strict=True) for x in (integrand, low, high))
    inner = variable
    if variable in low.free_symbols | high.free_symbols or _mentions(given, variable):
        inner = sympy.Dummy(variable.name)  # outside the integrand the name means something else
        integrand = replaced(integrand, {variable: inner})
    try:
        return _Engine(sample, search or sample).integral(integrand, Span(inner, low, high, given))
    except NoValueError as error:
        where = f"over {variable.name} from {low} to {high}"
        raise type(error)(f"the integral {where} has no value: {error.rule}") from None


def antiderivative(integrand: Any, variable: Any, low: Any, high: Any, given: Assumptions) -> Any:
    """The antiderivative that the rules use, or None where they go another way."""
    span = Span(variable, low, high, given)
    parts = [powers.primitive(*term, span) for term in terms(integrand, span).items()]
    return None if any(part is None for part in parts) else sympy.Add(*parts)


def _mentions(given: Assumptions, variable: Any) -> bool:
    return any(variable in getattr(fact, "free_symbols", ()) for fact in given.facts)


def _total(parts: list[ClosedForm]) -> ClosedForm:
    return ClosedForm.built_from(sympy.Add(*(part.value for part in parts)), parts)


class _Engine:
    def __init__(self, sample: bool, search: bool) -> None:
        self._sample = sample
        self._gave_up = False
        self._is_stuck = not search
        """Whether a search for an antiderivative has failed, so that others would be in vain."""
        self._splits_left = _MOST_SPLITS
        self._splits: list[Any] = []
        """The formulas on whose signs the present case rests."""

    def integral(self, integrand: Any, span: Span) -> ClosedForm:
        """The integral over the span, whose ends may be in either order."""
        if span.low == span.high:
            return ClosedForm(sympy.S.Zero)
        if span.is_finite and integrand.is_polynomial(span.variable):
            return self._smooth(integrand, span)
        width = span.high - span.low
        if not span.is_finite:
            forwards = sympy.true if sympy.oo in (span.high, -span.low) else sympy.false
        else:
            forwards = sympy.true if span.nonnegative(width) else compare(width, ">=")
        orders = [
            kinks.Case(forwards, [(integrand, span.low, span.high)]),
            kinks.Case(~forwards, [(-integrand, span.high, span.low)]),
        ]
        return self._by_cases(orders, span)

    def _ordered(self, integrand: Any, span: Span) -> ClosedForm:
        watch.checkpoint()
        if integrand.has(sympy.zoo, sympy.nan):
            raise NoValueError("it divides by zero")
        if span.low == span.high:
            return ClosedForm(sympy.S.Zero)
        if integrand.has(sympy.Integral):
            return self._unproved(integrand, span)
        try:
            form = self._cut_at_kinks(integrand, span)
        except OpenSignError as doubt:
            return self._by_signs(doubt.value, integrand, span)
        # Where a symbol was given a value, a part such as log(a + b r) may have become a constant.
        needs = conjuncts(domain(integrand)) if self._splits else ()
        constant = (to_sympy(x) for x in needs if span.variable not in symbols_of(x))
        unproved = (each for each in constant if not span.given.implies(each))
        return form._replace(conditions=(*form.conditions, *unproved))

    def _cut_at_kinks(self, integrand: Any, span: Span) -> ClosedForm:
        kink = next(kinks.kinks(integrand, span.variable), None)
        if kink is None:
            return (self._smooth if span.is_finite else self._general)(integrand, span)
        found = kinks.cases(integrand, kink, span)
        return self._unproved(integrand, span) if found is None else self._by_cases(found, span)

    def _by_signs(self, value: Any, integrand: Any, span: Span) -> ClosedForm:
        """A case for each sign of the value. Where it is zero, that may fix one of the symbols."""
        if value in self._splits or not self._splits_left:
            return self._unproved(integrand, span)
        piece = (integrand, span.low, span.high)
        cases = [kinks.Case(compare(value, sign), [piece]) for sign in "><"]
        if solved := solved_equation(relation(value, "=")):
            piece = _with_value(piece, *solved)
        cases.append(kinks.Case(compare(value, "=="), [piece]))
        self._splits.append(value)
        self._splits_left -= 1
        try:
            form = self._by_cases(cases, span)
        finally:
            self._splits.pop()
        is_partial = form.origin is Origin.NUMERICAL and self._sample and not self._splits
        return self._unproved(integrand, span) if is_partial else form

    def _by_cases(self, cases: list[kinks.Case], span: Span) -> ClosedForm:
        for case in cases:
            if span.given.implies(case.condition):
                return self._pieces(case, span)
        possible = [case for case in cases if not span.given.implies(~case.condition)]
        branches, parts, failures = [], [], []
        for case in possible:
            try:
                form = self._pieces(case, span.assuming(case.condition))
            except NoValueError as error:
                failures.append(error)
                parts.append(ClosedForm(None, (~case.condition,)))
            else:
                branches.append((form.value, case.condition))
                needs = tuple(~case.condition | each for each in form.conditions)
                parts.append(form._replace(conditions=needs))
        if not branches:
            raise failures[0] if failures else NoValueError("the assumptions cannot all hold")
        branches = [_as_a_neighbour(value, condition, branches) for value, condition in branches]
        value = built(sympy.Piecewise, *branches[:-1], (branches[-1][0], True))
        form = ClosedForm.built_from(value, parts)
        return form._replace(conditions=_joined(form.conditions))

    def _pieces(self, case: kinks.Case, span: Span) -> ClosedForm:
        spans = ((f, span._replace(low=low, high=high)) for f, low, high in case.pieces)
        return _total([self._ordered(*each) for each in spans])

    def _smooth(self, integrand: Any, span: Span) -> ClosedForm:
        found: list[ClosedForm] = []
        hard: list[tuple[Any, Polynomial]] = []
        divergences = []
        for kernel, polynomial in terms(integrand, span).items():
            try:
                form = powers.by_rule(kernel, polynomial, span)
            except DivergenceError as error:
                divergences.append(error)
                continue
            if form := form or self._by_substitution(kernel, polynomial, span):
                found.append(form)
            else:
                hard.append((kernel, polynomial))
        if len(divergences) == 1 and not hard:
            raise divergences[0]
        if divergences:  # the infinite parts of several terms may cancel
            return self._general(integrand, span)
        try:
            return _total(found + [self._hard_term(*term, span) for term in hard])
        except (DivergenceError, UndecidedError):
            return self._general(integrand, span)

    def _hard_term(self, kernel: Any, polynomial: Polynomial, span: Span) -> ClosedForm:
        """Integrate one degree at a time, so that SymPy never meets the coefficients' symbols."""
        parts = {n: self._general(span.variable**n * kernel, span) for n in polynomial}
        value = sympy.Add(*(polynomial[n] * part.value for n, part in parts.items()))
        return ClosedForm.built_from(value, parts.values())

    def _by_substitution(
        self, kernel: Any, polynomial: Polynomial, span: Span
    ) -> ClosedForm | None:
        """A side with no closed inverse is integrated along x instead of along the level."""
        inverses = [each for each in kernel.atoms(Inverse) if each.has(span.variable)]
        if len(inverses) != 1:
            return None
        (side, level), along = inverses[0].args, sympy.Dummy("t", real=True)
        slope = span.slope(level)
        if slope is None or span.ends(level) != (0, 1):
            return None
        variable = span.low + side(along) / slope
        integrand = (expression(polynomial, span.variable) * kernel).xreplace({inverses[0]: along})
        rate = variable.diff(along).rewrite(sympy.Heaviside, sympy.Piecewise)  # from min and max
        integrand = integrand.xreplace({span.variable: variable}) * rate
        return self._ordered(integrand, Span(along, sympy.S.Zero, sympy.S.One, span.given))

    def _general(self, integrand: Any, span: Span) -> ClosedForm:
        """The integral by the Gamma function, or by an antiderivative that is checked."""
        if self._is_stuck:
            return self._unproved(integrand, span)
        from exactif.indices.integration.fundamental import by_antiderivative
        from exactif.indices.integration.gamma import by_gamma

        try:
            if span.is_finite and not integrand.has(span.variable):
                return ClosedForm(integrand * (span.high - span.low))
            if len(smooth := list(smooth_pieces(integrand, span))) > 1:
                pieces = [(integrand, each.low, each.high) for each in smooth]
                return self._pieces(kinks.Case(sympy.true, pieces), span)
            value = by_gamma(integrand, span)
            return ClosedForm(by_antiderivative(integrand, span) if value is None else value)
        except OpenSignError as doubt:
            return self._by_signs(doubt.value, integrand, span)
        except UnsettledError:
            self._is_stuck = self._sample or not self._splits
            return self._unproved(integrand, span)

    def _unproved(self, integrand: Any, span: Span) -> ClosedForm:
        """The integral by SymPy's integrator, or left as it stands.

        Once one part has no closed form, none is sought for the others.
        """
        if self._gave_up or self._splits or not self._sample:
            return ClosedForm(sympy.Integral(integrand, span.limits), origin=Origin.NUMERICAL)
        from exactif.indices.integration.by_sympy import checked

        form: ClosedForm = checked(integrand, span)
        self._gave_up = form.origin is Origin.NUMERICAL
        return form


def _as_a_neighbour(value: Any, condition: Any, branches: list[tuple[Any, Any]]) -> tuple[Any, Any]:
    """A case such as b = 0 takes the formula of another case, if that has the same value there."""
    if condition.func is sympy.Eq and (solved := solved_equation(from_sympy(condition))):
        for other, _ in reversed(branches[:-1]):
            there = _with_value((other, sympy.S.Zero, sympy.S.Zero), *solved)[0]
            if not there.has(sympy.Integral, sympy.Piecewise) and (there - value).expand() == 0:
                return other, condition
    return value, condition


def _joined(conditions: tuple[Any, ...]) -> tuple[Any, ...]:
    """The conditions, with s > 0 in place of s >= 0 and s != 0."""
    kept = list(conditions)
    for each in conditions:
        if each.func in (sympy.Ge, sympy.Le) and (apart := sympy.Ne(*each.args)) in kept:
            kept[kept.index(each)] = each.strict
            kept.remove(apart)
    return tuple(kept)


def _with_value(piece: tuple[Any, Any, Any], symbol: Any, value: Any) -> tuple[Any, Any, Any]:
    """The integrand and the limits with a value for a symbol, if SymPy can put it in."""
    try:
        integrand, low, high = (replaced(part, {symbol: value}) for part in piece)
    except (TypeError, ValueError):  # SymPy met a comparison with something not real
        return piece
    is_lost = any(end.has(sympy.zoo, sympy.nan, sympy.I) for end in (low, high))
    return piece if is_lost else (integrand, low, high)
