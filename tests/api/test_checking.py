"""What `check` says of a file that was edited and sealed again."""

import json

import pytest

import exactif
from exactif import Model
from exactif.api.checking import resealed

# The level is 1/2, at x = 5: half of each tolerance is used.
SOFT = Model.parse("max x \n goal 6 with p=2 \n s.t. x <= 4 with p=2")
FUZZY = Model.parse("symbols a \n max (1,2,4;0,2,5) x \n s.t. (1,2,3) x <= a")


@pytest.fixture
def path(tmp_path):
    return tmp_path / "proof.json"


def saved(answer, path):
    exactif.save_certificate(answer, path)
    return json.loads(path.read_text())


def checked(model, document, path, **edits):
    path.write_text(json.dumps(resealed({**document, **edits})))
    return exactif.check(model, path)


@pytest.mark.parametrize(("sides", "level"), [("t^2", "1/4"), ("t^3", "1/8")])
def test_the_verdict_names_the_options_that_give_the_proofs_their_meaning(sides, level, path):
    document = saved(exactif.solve(SOFT, "zimmermann"), path)
    assert checked(SOFT, document, path, settings={"sides": sides}).reason.startswith(
        f"by the crisp model that zimmermann (sides = {sides}) derives, the highest level is {level}"
    )


def test_the_verdict_on_a_table_names_the_options_of_its_index(path, tmp_path):
    (table := tmp_path / "table.csv").write_text(',A,Supply\nS,"(1,2,4)",3\nDemand,3\n')
    document = saved(exactif.transport(table, "goli-nehi", k=3), path)
    assert "ranked by goli-nehi (k = 3), " in checked(table, document, path).reason
    posing = {**document["table"], "settings": {"index": {}}}
    assert not checked(table, document, path, table=posing)


@pytest.mark.parametrize("value", [{}, ["yager"], 3, None])
def test_a_setting_that_is_not_text_is_not_valid(value, path):
    document = saved(exactif.solve(FUZZY, "ranking", at="a=6"), path)
    verdict = checked(FUZZY, document, path, settings={"index": value})
    assert (verdict.valid, verdict.reason) == (False, "the value of a setting is not a string")


@pytest.mark.parametrize(("model", "method"), [(FUZZY.subs({"a": 6}), "cuts"), (SOFT, "werners")])
def test_the_stages_are_counted_as_the_method_derives_them(model, method, path):
    document = saved(exactif.solve(model, method), path)
    first, *others = document["stages"]
    later = [*others, document["certificate"], *document.get("follow_ups", [])]
    truth = checked(model, document, path)
    assert truth.valid and others
    assert checked(model, document, path, stages=others) == truth
    assert checked(model, document, path, stages=[], certificate=first, follow_ups=later) == truth


def test_the_verdict_holds_only_the_models_own_symbols(path):
    document = saved(exactif.solve(FUZZY, "cuts", at="a=6"), path)
    verdict = checked(FUZZY, document, path, at={"a": "6", "x": "1"})
    assert verdict.reason.startswith("with a = 6, each of the ")
