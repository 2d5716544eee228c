"""A removal or a breaking change of a public Python name fails here. An addition does not."""

import importlib
import inspect
import re
from inspect import Parameter
from pathlib import Path

import pytest

from gaugebook.scripting import InvalidInputError, evaluate

PAGE = (Path(__file__).parents[2] / "docs/python.md").read_text()
PROMISED = [
    (module, line)
    for module, lines in re.findall(
        r"^\[(.+)\]\n((?:.+\n)+)", Path(__file__).with_name("python.txt").read_text(), re.M
    )
    for line in lines.splitlines()
]
_NAMED = (Parameter.POSITIONAL_OR_KEYWORD, Parameter.KEYWORD_ONLY)


def broken_calls(promised, function):
    """How a call that fits the promised parameters could now fail, or mean something else."""
    old = inspect.signature(eval(f"lambda {promised}: None")).parameters
    new = {name: each for name, each in inspect.signature(function).parameters.items() if name != "self"}
    for place, (name, was) in enumerate(old.items()):
        now = new.get(name)
        if now is None or (now.kind in _NAMED) != (was.kind in _NAMED):
            yield f"{name} has gone"
        elif was.kind is Parameter.POSITIONAL_OR_KEYWORD and (now.kind, list(new).index(name)) != (
            was.kind,
            place,
        ):
            yield f"{name} has moved"
        elif was.default is not Parameter.empty and (
            now.default is Parameter.empty or was.default not in (..., now.default)
        ):
            yield f"{name} has lost its default"
    for name, now in new.items():
        if name not in old and now.kind in _NAMED and now.default is Parameter.empty:
            yield f"{name} is required"


def has_attribute(owner, name):
    declared = (field for each in owner.__mro__ for field in inspect.get_annotations(each))
    return hasattr(owner, name) or name in declared


def breaches(module, line):
    owner, member, parameters = re.fullmatch(r"(\w+)(?:\.(\w+))?(?:\((.*)\))?", line).groups()
    if owner not in module.__all__:
        return [f"{owner} has gone"]
    found = getattr(module, owner)
    if member and not has_attribute(found, member):
        return [f"{member} has gone"]
    return (
        []
        if parameters is None
        else list(broken_calls(parameters, getattr(found, member) if member else found))
    )


def test_every_promise_is_kept():
    found = {line: breaches(importlib.import_module(module), line) for module, line in PROMISED}

    assert len(found) > 80
    assert {line: each for line, each in found.items() if each} == {}


@pytest.mark.parametrize(
    ("function", "expected"),
    [
        (lambda a, b=1, d=0, *, c=2, e=3: None, []),
        (lambda a, b=1: None, ["c has gone"]),
        (lambda a, d=0, b=1, *, c=2: None, ["b has moved"]),
        (lambda a, *, b=1, c=2: None, ["b has moved"]),
        (lambda a, b, *, c=3: None, ["b has lost its default", "c has lost its default"]),
        (lambda a, b=1, *, c=2, d: None, ["d is required"]),
    ],
)
def test_only_an_addition_is_allowed(function, expected):
    assert list(broken_calls("a, b=1, *, c=2", function)) == expected


def test_the_page_names_all_that_is_promised():
    names = {name for _, line in PROMISED for name in re.findall(r"\w+", re.sub(r'=(".*?"|[^,]+)', "", line))}

    assert names - set(re.findall(r"\w+", " ".join(re.findall("`([^`\n]+)`", PAGE)))) == set()


def test_the_script_on_the_page_runs(capsys):
    exec(re.search(r"```python\n(.*?)```", PAGE, re.DOTALL)[1], {})

    # R = 5 V / 0.02 A, and u = R √(0.0006² + 0.0008²).
    assert capsys.readouterr().out == "250.00 0.25\n"


def test_bad_input_names_its_field():
    with pytest.raises(InvalidInputError) as raised:
        evaluate(
            {"method": "formula", "inputs": {"model": "y = x", "quantities": {"x": {"value": 1, "U": 1}}}}
        )

    assert [each.field for each in raised.value.problems] == ["inputs.quantities.x.k"]
