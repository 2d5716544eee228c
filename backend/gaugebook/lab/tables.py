"""Every table, for the migrations."""

import importlib
import pkgutil

from sqlalchemy import MetaData

import gaugebook.lab
from gaugebook.lab.database import Base


def all_tables() -> MetaData:
    for package in pkgutil.iter_modules(gaugebook.lab.__path__, "gaugebook.lab."):
        if package.ispkg:
            importlib.import_module(f"{package.name}.tables")
    return Base.metadata
