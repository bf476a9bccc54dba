import json
from dataclasses import replace

import pytest
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

from exactif.lp.certificate import (
    Bounds,
    Branch,
    Certificate,
    CertificateError,
    Cut,
    Duals,
    Farkas,
    Packed,
    from_document,
    sealed,
    to_document,
)
from exactif.lp.checker import check
from exactif.lp.integer.float_tree import FloatTree
from exactif.lp.integer.incumbent import Incumbent
from exactif.status import Status
from tests.counting import count, meets
from tests.lp.integer.models import integer_points, models
from tests.lp.programs import program, value_of
from tests.lp.test_checker import alterations

ZERO, HALF, ONE, TWO = fmpq(0), fmpq(1, 2), fmpq(1), fmpq(2)

# Minimise x + 3s with x + s ≥ 3/2. The relaxation has 3/2, and the optimum is 2 at x = 2.
# If x ≤ 1, then x + 2s = 2(x + s) − x ≥ 2. If x ≥ 2, that holds as well.
MODEL = program("min", [1, 3], [([1, 1], ">=", "3/2")], integers=[0])
CUT = Cut({0: ONE, 1: TWO}, TWO, {0: ONE}, ONE, {0: TWO, 1: -ONE}, {1: ONE})
BY_CUT = Duals({1: ONE})
# A better point has x + 3s < 2, so x ≤ 1. Then the row gives s ≥ 1/2, and the cost is at least 5/2.
BY_COST = Bounds(Duals({}), {}, {0: ONE})
BY_ROW = Bounds(Farkas({0: ONE}), {1: HALF}, {})
LAST = Duals({0: ONE})


def proof(*tree, forms=()):
    point = {"objective": TWO, "values": (TWO, ZERO)}
    return Certificate(model=MODEL, status=Status.OPTIMAL, forms=forms, tree=tree, **point)


PROOFS = [
    proof(CUT, BY_CUT),
    proof(BY_COST, BY_ROW, Duals(Packed([0], [4], 4))),
    proof(Branch(2, ONE), Duals({0: fmpq(3), 1: -TWO}), Duals({1: ONE}), forms=({0: ONE},)),
]


@pytest.mark.parametrize("claim", PROOFS)
def test_proofs_written_by_hand(claim):
    restored = from_document(json.loads(json.dumps(to_document(claim))))
    check(MODEL, restored)
    assert restored.tree == claim.tree


@pytest.mark.parametrize(
    ("tree", "complaint"),
    [
        ([BY_CUT], "no row"),
        ([CUT], "ends before"),
        ([CUT, BY_CUT, CUT], "goes on after"),
        ([CUT._replace(at_least=TWO + fmpq(1, 10**30)), BY_CUT], "does not follow"),
        ([CUT._replace(at=TWO), BY_CUT], "does not follow"),
        ([CUT._replace(at=ZERO), BY_CUT], "does not follow"),
        ([CUT._replace(at=fmpq(3, 2)), BY_CUT], "need not be an integer"),
        ([CUT._replace(split={1: ONE}), BY_CUT], "need not be an integer"),
        ([CUT._replace(split={0: HALF}), BY_CUT], "need not be an integer"),
        ([CUT._replace(below=CUT.above), BY_CUT], "wrong sign"),
        ([CUT._replace(above=CUT.below), BY_CUT], "wrong sign"),
        ([CUT._replace(above={2: ONE}), BY_CUT], "no row"),
        ([CUT._replace(row={0: ONE, 1: ONE}), BY_CUT], "wrong sign"),
        ([CUT._replace(row={**CUT.row, 2: ONE}), BY_CUT], "no column"),
        ([CUT, Duals({1: -ONE})], "wrong sign"),
        ([CUT, Branch(2, ONE), BY_CUT, BY_CUT], "need not be an integer"),
        ([Branch(0, ONE), CUT, BY_CUT, BY_CUT], "wrong sign"),
        ([Branch(0, ONE), BY_ROW, LAST, BY_ROW, LAST], "wrong sign"),
        ([BY_ROW, LAST], "wrong sign"),
        ([BY_COST, LAST], "room for a better"),
        ([BY_COST._replace(upper={0: ZERO}), BY_ROW, LAST], "does not follow"),
        ([BY_COST._replace(upper={0: fmpq(3, 2)}), BY_ROW, LAST], "does not follow"),
        ([BY_COST._replace(upper={1: HALF}), LAST], "does not follow"),
        ([BY_COST._replace(upper={}, lower={0: TWO}), LAST], "does not follow"),
        ([BY_COST._replace(reason=Farkas({})), BY_ROW, LAST], "does not follow"),
        ([BY_COST, BY_ROW._replace(lower={1: HALF + fmpq(1, 10**30)}), LAST], "does not follow"),
        ([Bounds(LAST, {}, {2: TWO}), LAST], "does not follow"),
    ],
)
def test_a_false_step_is_refused(tree, complaint):
    with pytest.raises(CertificateError, match=complaint):
        check(MODEL, proof(*tree))


def test_a_proof_of_infeasibility_cannot_use_the_objective():
    claim = Certificate(model=MODEL, status=Status.INFEASIBLE, tree=(BY_COST, Farkas({})))
    with pytest.raises(CertificateError, match="Farkas vector"):
        check(MODEL, claim)


def test_a_cut_is_rounded_only_if_all_its_columns_are_integers():
    def claim(integers):
        model = program("min", [0, 1, 1], [([0, 2, 2], ">=", 3)], integers=integers)
        cut = Cut({1: ONE, 2: ONE}, TWO, {}, ZERO, {0: HALF}, {0: HALF})
        check(model, replace(proof(cut, BY_CUT), model=model, values=(ZERO, ONE, ONE)))

    claim([0, 1, 2])
    with pytest.raises(CertificateError, match="does not follow"):
        claim([0, 1])


@pytest.mark.parametrize("claim", PROOFS[:2])
def test_a_forged_checksum_gives_a_verdict_and_no_other_error(claim):
    fields = to_document(claim)
    for key in "format", "kind", "checksum":
        del fields[key]
    refused = 0
    for tree in (trees := list(alterations(fields["tree"]))):
        try:
            check(MODEL, from_document(sealed("linear", **{**fields, "tree": tree})))
        except CertificateError:
            refused += 1
    assert refused > 0.9 * len(trees)


def mutated(step, rng):
    """The step with one number or one vector changed."""
    name = rng.choice([name for name in step._fields if name != "reason"])
    part, change = getattr(step, name), fmpq(rng.choice([-2, -1, 1, 2]), rng.choice([1, 1, 2, 64]))
    if isinstance(part, fmpq):
        return step._replace(**{name: part + change})
    key = rng.choice([*part, 0, 1])
    return step._replace(**{name: {**part, key: part.get(key, ZERO) + change}})


def holds(step, point):
    if isinstance(step, Cut):
        return value_of(step.row, point) >= step.at_least
    return all(point[j] >= low for j, low in step.lower.items()) and all(
        point[j] <= high for j, high in step.upper.items()
    )


@meets(Cut=30, Bounds=30, false=30)
@settings(max_examples=80)
@given(models(5, 3), st.randoms(use_true_random=True))
def test_an_accepted_step_cuts_off_no_feasible_point(model, rng):
    """Without an incumbent, the root's steps hold at every point. Their mutants may not."""
    model = replace(model, costs=[cost + fmpq(j, 97) for j, cost in enumerate(model.costs)])
    steps, points = FloatTree(Incumbent(model), lambda _: None).prologue, integer_points(model)

    def is_accepted(tree):
        with pytest.raises(CertificateError) as refusal:
            check(model, Certificate(model=model, status=Status.INFEASIBLE, tree=tuple(tree)))
        return "ends before" in str(refusal.value)

    assert is_accepted(steps)
    for k, step in enumerate(steps[:12]):
        assert all(holds(step, point) for point in points)
        count(type(step).__name__)
        for mutant in (mutated(step, rng) for _ in range(4)):
            if not all(holds(mutant, point) for point in points):
                assert not is_accepted([*steps[:k], mutant])
                count("false")
