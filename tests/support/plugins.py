"""Installing packages into this process, as pip would, and taking them out again."""

import importlib
import sys
import tempfile
import zipfile
from contextlib import contextmanager
from pathlib import Path

from hatchling.builders.wheel import WheelBuilder

from gaugebook.methods import catalogue

EXAMPLE = Path(__file__).parents[2] / "docs/example-plugin"


@contextmanager
def installed(*projects):
    with tempfile.TemporaryDirectory() as site:
        for project in projects:
            with zipfile.ZipFile(next(WheelBuilder(str(project)).build(directory=site))) as wheel:
                wheel.extractall(site)
        sys.path.append(site)
        _restart()
        try:
            yield
        finally:
            sys.path.remove(site)
            for name, module in list(sys.modules.items()):
                if (vars(module).get("__file__") or "").startswith(site):
                    del sys.modules[name]
            _restart()


def _restart():
    importlib.invalidate_caches()
    catalogue._catalogue.cache_clear()
