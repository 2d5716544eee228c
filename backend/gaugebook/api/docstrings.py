"""The docstrings of the fields of what the API answers with, for its description.

Pydantic's `use_attribute_docstrings` would read them at every start, which takes a second.
"""

import ast
import inspect
import itertools
import sys
from collections.abc import Iterator
from functools import cache
from typing import Any

from pydantic import BaseModel

from gaugebook.lab.views import View
from gaugebook.methods.evaluation import Frozen


def describe_fields(schemas: dict[str, Any]) -> None:
    for model in (*_below(View), *_below(Frozen)):
        described = schemas.get(model.__name__, {}).get("properties", {})
        for owner in (
            each for each in model.__mro__ if described and each.__module__.startswith("gaugebook.")
        ):
            for field, text in _docstrings_in(owner.__module__).get(owner.__name__, {}).items():
                if field in described:
                    described[field].setdefault("description", text)


def _below(base: type[BaseModel]) -> Iterator[type[BaseModel]]:
    for each in base.__subclasses__():
        yield each
        yield from _below(each)


@cache
def _docstrings_in(module: str) -> dict[str, dict[str, str]]:
    """By class and field."""
    statements = ast.parse(inspect.getsource(sys.modules[module])).body
    return {each.name: dict(_docstrings_of(each)) for each in statements if isinstance(each, ast.ClassDef)}


def _docstrings_of(definition: ast.ClassDef) -> Iterator[tuple[str, str]]:
    for pair in itertools.pairwise(definition.body):
        match pair:
            case ast.AnnAssign(target=ast.Name(id=field)), ast.Expr(value=ast.Constant(value=str(text))):
                yield field, inspect.cleandoc(text)
