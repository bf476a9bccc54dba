"""The certificate of a score: `check` goes through the proof, runs no search and trusts no hint."""

import json

import pytest
from flint import fmpq

import exactif
from exactif import Model, Status, lp
from exactif.lp.certificate import sealed
from exactif.methods.tanaka_asai import proof, search
from tests.methods.tanaka_asai.models import awkward_model, curved_model, random_model

# Belief is 1 - 1/x and 1 - disbelief is (8 - x)/10, so the score peaks at x = sqrt(10).
CURVED = Model.parse("max (0,2,4) x \n goal 2 \n s.t. x <= (8,8,8; -2,8,8)")


@pytest.fixture
def path(tmp_path):
    return tmp_path / "proof.json"


def saved(model, path):
    exactif.save_certificate(answer := exactif.solve(model, "tanaka-asai"), path)
    return answer


def test_the_check_states_the_score_without_searching(path, monkeypatch):
    saved(CURVED, path)
    monkeypatch.delattr(search.Search, "narrow")
    assert exactif.check(CURVED, path).reason.endswith("the highest score is 4/5 - sqrt(10)/5")


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("make", [awkward_model, curved_model, lambda x: random_model(x, 3, 3)])
def test_every_answer_is_checked_without_solving(make, seed, path, monkeypatch):
    saved(model := make(seed), path)
    monkeypatch.delattr(lp, "solve_fully")
    assert exactif.check(model, path).valid


def test_a_bound_is_certified_too(path, monkeypatch):
    monkeypatch.setattr(proof, "MOST_FUZZY_ROWS", 0)
    answer = saved(CURVED, path)
    assert answer.status is Status.BOUNDED
    found = f"lies from {answer.degrees['score']} to {answer.bound}"
    assert exactif.check(CURVED, path).reason.endswith(found)


def test_the_proof_holds_wherever_the_checker_samples(path, monkeypatch):
    """Another version of FLINT may isolate a root otherwise, and so choose other points."""
    saved(CURVED, path)
    between = proof._well_between
    monkeypatch.setattr(proof, "_well_between", lambda low, high: between(between(low, high), high))
    assert exactif.check(CURVED, path).valid


def test_a_search_that_bounds_the_score_too_low_is_found_out(path, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(search.Search, "bound", property(lambda found: found.best.score))
        assert saved(CURVED, path).status is not Status.UNDECIDED
    assert not exactif.check(CURVED, path).valid


def altered(hints):
    yield hints + hints[-1:]
    for k in 0, 2, len(hints) - 2, len(hints) - 1:
        hint = hints[k]
        yield hints[:k] + hints[k + 1 :]
        for key, numbers in hint.items():
            first = str(fmpq(numbers[0]) - fmpq(1, 8)) if numbers else "0"
            for other in None, numbers[1:], numbers[::-1], [first, *numbers[1:]], ["1", *numbers]:
                yield [*hints[:k], {**hint, key: other}, *hints[k + 1 :]]


def test_no_altered_hint_proves_another_score(path):
    model = Model.parse("max (1,2,4) x \n goal (5,6,7; 3,6,9) \n s.t. x <= (5,6,7; 4,6,8)")
    saved(model, path)
    truth, fields = exactif.check(model, path).reason, json.loads(path.read_text())
    del fields["format"], fields["checksum"]
    verdicts = []
    for hints in altered(fields["hints"]):
        path.write_text(json.dumps(sealed(**{**fields, "hints": hints})))
        verdicts.append(exactif.check(model, path))
    assert {each.reason for each in verdicts if each.valid} <= {truth}
    assert sum(not each.valid for each in verdicts) > len(verdicts) / 2
