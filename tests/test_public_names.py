import inspect
import re
from pathlib import Path

import pytest

import exactif


def test_every_public_name_is_documented_and_known_to_type_checkers():
    stub = Path(exactif.__file__).with_suffix(".pyi").read_text()
    declared = {name: module for module, name in re.findall(r"from (\S+) import (\w+) as", stub)}
    assert declared == {name: getattr(exactif, name).__module__ for name in exactif.__all__}
    assert all(getattr(exactif, name).__doc__ for name in exactif.__all__)


def public_calls():
    """Name, function and docstring. A constructor is explained by its class."""
    for name in exactif.__all__:
        value = getattr(exactif, name)
        members = inspect.getmembers(value) if inspect.isclass(value) else [("", value)]
        for key, member in members:
            call = getattr(member, "fget", None) or getattr(member, "__func__", member)
            if not inspect.isfunction(call) or "exactif" not in call.__module__:
                continue
            if not key.startswith("_"):
                yield f"{name}.{key}".rstrip("."), call, inspect.getdoc(member) or ""
            elif key in ("__init__", "__new__") and call.__code__.co_filename.endswith(".py"):
                yield name, call, inspect.getdoc(value)


def test_each_docstring_names_every_parameter():
    lacking = [
        f"{name}: {parameter}"
        for name, call, text in public_calls()
        for parameter in inspect.signature(call).parameters
        if parameter not in ("self", "cls") and not re.search(rf"`\**{parameter}\b", text)
    ]
    assert lacking == []


def test_no_call_hides_its_return_type():
    vague = (None, "Any", "object")
    assert [x for x, call, _ in public_calls() if call.__annotations__.get("return") in vague] == []


MODEL = "max (1,2,4) x\n x <= 3\n"


def sample_calls(answer):
    """Arguments for each public function: one set for each kind of value that it returns."""
    return {
        "audit": [("paper.py",)],
        "belief": [("(1,2,3)", "(0,2,3)")],
        "check": [(MODEL, "proof.json")],
        "compare": [("max x\n x <= 3\n",)],
        "define_index": [("integral(L + R, r, 0, 1)",), ("mu - nu",)],
        "derive": [("yager",)],
        "example": [("bakery",)],
        "feasible": [(MODEL, "x=1")],
        "index": [("yager",), ("score",)],
        "index_properties": [("yager",)],
        "load_model": [(MODEL,), ("aggarwal-2014",)],
        "load_result": [("answer.json",), ('{"format": 1, "kind": "number", "value": "1/2"}',)],
        "load_table": [("aggarwal-2014",)],
        "maximize": [(1,)],
        "minimize": [(1,)],
        "plot": [(["(1,2,3)"],)],
        "prove": [("x + x == 2x",)],
        "rank": [(["(1,2,3)", "(0,2,3)"], index) for index in ("yager", "yager,magnitude")],
        "render": [(1,)],
        "save_certificate": [(answer, "other.json")],
        "save_model": [(answer.model, "model.iflp")],
        "solve": [(MODEL,), (MODEL, "cuts"), ("parametric",)],
        "transport": [("aggarwal-2014",)],
        "variables": [("x y",)],
    }


@pytest.mark.parametrize("name", [name for name in exactif.__all__ if name.islower()])
def test_a_function_returns_what_its_annotation_says(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("paper.py").write_text(
        "import exactif\npaper = exactif.Paper('A', citation='B')\npaper.unreadable('1', 'C')"
    )
    Path("answer.json").write_text((answer := exactif.solve(MODEL)).to_json())
    exactif.save_certificate(answer, "proof.json")
    function = getattr(exactif, name)
    options = re.sub(r"\[.*\]|\w+\.", "", function.__annotations__["return"]).split(" | ")
    for arguments in sample_calls(answer)[name]:
        classes = {
            cls.__name__.replace("NoneType", "None") for cls in type(function(*arguments)).__mro__
        }
        assert classes & set(options), arguments
