"""Every table."""

import importlib
import pkgutil
from functools import cache

from sqlalchemy import MetaData

import gaugebook.lab
from gaugebook.lab.database import Base


@cache
def all_tables() -> MetaData:
    for package in pkgutil.iter_modules(gaugebook.lab.__path__, "gaugebook.lab."):
        if package.ispkg:
            importlib.import_module(f"{package.name}.tables")
    return Base.metadata


def table_classes() -> dict[str, type[Base]]:
    all_tables()
    return {mapper.class_.__tablename__: mapper.class_ for mapper in Base.registry.mappers}


def audited_tables() -> dict[str, type[Base]]:
    return {name: each for name, each in table_classes().items() if each.audited}
