"""What every kind of number must do. A new kind adds a line to `NUMBERS`."""

import json
import pickle

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sympy import Rational as Q

from exactif import (
    CurvedNumber,
    IFNumber,
    InputError,
    LocationForm,
    PolygonalNumber,
    index,
    load_result,
    render,
)
from exactif.exact.assumptions import NO_ASSUMPTIONS
from exactif.exact.scalars import scalar
from exactif.indices.deriver import Deriver
from exactif.indices.generic_number import GenericNumber
from exactif.numbers.sums import HeightRule, linear_value
from tests.strategies import if_numbers

BENT = LocationForm.parse("(1,2,4,5)") + LocationForm.parse("(0,3,7)")
NUMBERS = {
    "trapezoid": IFNumber((2, 4, 8, 15), (1, 4, 8, 18), "0.6", "0.3"),
    "straight form": LocationForm.parse("(4,5,6; 3,5,7)"),
    "bent form": BENT,
    "curved": CurvedNumber(IFNumber((1, 2, 4), (0, 2, 5), "1/2", "1/4"), "t^2"),
    "polygon": PolygonalNumber((1, 2, 4, 7, 11), (0, 1, 2, 5, 9, 12), "1/3", "3/4", "1/8"),
}
every_kind = pytest.mark.parametrize("number", NUMBERS.values(), ids=NUMBERS)


@every_kind
@pytest.mark.parametrize("share", [Q(1, 9), Q(1, 2), Q(2, 3), Q(3, 4), 1])
def test_a_cut_ends_where_the_degree_has_its_level(number, share):
    level, floor = number.w * share, (1 - number.u) * share
    assert [number.membership(x) for x in number.mu_cut(level)] == [level] * 2
    assert [number.non_membership(x) for x in number.nu_cut(floor)] == [1 - floor] * 2


@every_kind
def test_the_drawn_points_lie_on_the_graph(number):
    assert all(number.membership(x) == number.w * share for x, share in number.outlines(3)[0])


@every_kind
def test_it_is_stored_and_shown(number):
    assert load_result(render(number, "json")) == number
    assert pickle.loads(pickle.dumps(number)) == number
    assert all(render(number, each) for each in ("text", "latex", "markdown", "csv", "html"))


@pytest.mark.parametrize(
    "make",
    [
        lambda d: IFNumber((0, 1, 1 + d)),
        lambda d: IFNumber((0, 1, 1 + d)).location_form(),
        lambda d: PolygonalNumber((0, 1, 2, 3, 3 + d), levels=1 / (1 + sympy.S(d))),
        lambda d: CurvedNumber(IFNumber((0, 1, 1 + d)), d),
    ],
)
def test_substitution_gives_the_number_with_that_value(make):
    assert make(sympy.Symbol("d")).subs(d=2) == make(2)


def test_a_curved_number_is_written_as_it_is_read():
    number = CurvedNumber("(1,2,4)", ["t^2", "t"])
    assert render(number) == "curved((1, 2, 4; 1, 2, 4), t^2, t)"
    assert render(number, "latex") == r"$\text{curved}((1,\,2,\,4;\,1,\,2,\,4),\,t^{2},\,t)$"


def test_indices_are_derived_from_flanks_of_several_slopes():
    """The left spread is max(3 − 3r, 2 − r), of area 7/4, and the right max(4 − 4r, 2 − r), 13/6."""
    deriver = Deriver(GenericNumber(BENT, NO_ASSUMPTIONS))
    vars(deriver.generic)["point_symbols"] = ()  # a location form has no points to group by
    x = sympy.Symbol("x")
    area = sympy.Integral(sympy.Function("mu")(x), (x, -sympy.oo, sympy.oo))
    assert deriver.closed_form(area).value == Q(7, 4) + Q(13, 6)
    assert deriver.closed_form(*index("yager").filled).value == 6 + (Q(13, 6) - Q(7, 4)) / 2


@given(st.lists(st.tuples(if_numbers(), st.integers(-3, 3)), max_size=4))
def test_a_linear_value_is_the_sum_of_its_terms(pairs):
    terms, zero = [(a, scalar(x)) for a, x in pairs], IFNumber.crisp(0)
    assert linear_value(terms, HeightRule.ALL_TERMS) == sum((a * x for a, x in terms), zero)
    assert linear_value(terms, HeightRule.TERMS_IN_USE) == sum((a * x for a, x in terms if x), zero)


@pytest.mark.parametrize("digits", [None, 2])
@pytest.mark.parametrize(
    "spread",
    [
        "Piecewise((2 - r, r <= 2/3), (4 - 4*r, True))",
        "Piecewise((4 - 4*r, r <= 1/5), (2 - r, True))",
        "Piecewise((4 - 4*r, r >= 2/3), (2 - r, True))",
    ],
)
def test_a_stored_spread_that_is_not_the_largest_of_its_lines_is_refused(spread, digits):
    document = json.loads(render(BENT, "json", digits=digits))
    document["mu_spreads"][1] = document["nu_spreads"][1] = spread
    with pytest.raises(InputError, match="max of its lines"):
        load_result(json.dumps(document))


@pytest.mark.parametrize("digits", [0, 1, 3])
def test_a_rounded_spread_loads_as_its_lines(digits):
    assert load_result(render(BENT, "json", digits=digits)) == BENT


def test_a_constant_is_refused_as_not_real_only_on_a_proof():
    tiny = sympy.log(1 + Q(1, 10**130))
    for real in (sympy.asin(1 - tiny, evaluate=False), sympy.log(tiny, evaluate=False)):
        assert scalar(real) == real
    for unreal in (sympy.asin(1 + tiny, evaluate=False), sympy.Pow(-tiny, Q(1, 3), evaluate=False)):
        with pytest.raises(InputError, match="not a real number"):
            scalar(unreal)


def test_the_inverse_of_a_side_is_right_where_the_other_branch_is_very_near():
    """The base is negative only below t = 10^-40, where a real cube root is not a power."""
    t, e = sympy.Symbol("t"), Q(1, 10**40)
    side = ((t - e) ** 3 + e**3) / ((1 - e) ** 3 + e**3)
    assert CurvedNumber("(0,1,2)", side).mu_cut(side.subs(t, e / 2))[0] == e / 2
