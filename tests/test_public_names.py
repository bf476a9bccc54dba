import inspect
import re
from pathlib import Path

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
