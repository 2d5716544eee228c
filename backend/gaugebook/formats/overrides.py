"""A laboratory's own templates, which run in Jinja's sandbox."""

import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from jinja2 import (
    Environment,
    FileSystemLoader,
    PrefixLoader,
    TemplateNotFound,
    TemplateSyntaxError,
)
from jinja2.sandbox import ImmutableSandboxedEnvironment
from pydantic import BaseModel

from gaugebook.formats.pdf import RenderingError
from gaugebook.formats.shipped_templates import shipped_templates
from gaugebook.formats.templating import environment


class _Sandbox(ImmutableSandboxedEnvironment):
    def is_safe_attribute(self, obj: Any, attr: str, value: Any) -> bool:
        # Among Pydantic's own methods are some that read files.
        return super().is_safe_attribute(obj, attr, value) and not (
            isinstance(obj, BaseModel) and attr in dir(BaseModel)
        )


def environment_with_overrides(folder: Path) -> Environment:
    """A template can extend the one that it overrides, as `built-in/NAME`."""
    return environment(
        PrefixLoader({"built-in": shipped_templates()}),
        FileSystemLoader(folder),
        kind=_Sandbox,
    )


@contextmanager
def template_errors(has_overrides: bool) -> Iterator[None]:
    try:
        yield
    except TemplateSyntaxError as error:
        raise RenderingError(
            f"The template {error.name} is wrong in line {error.lineno}: {str(error.message).rstrip('.')}."
        ) from None
    except Exception as error:
        # A laboratory's template can fail in any way. If a built-in one does, that is for the log.
        if not has_overrides:
            raise
        frames = [
            each
            for each in traceback.extract_tb(error.__traceback__)
            if each.filename.endswith((".html", ".css"))
        ]
        place = (
            f" {Path(frames[-1].filename).name} is wrong in line {frames[-1].lineno}"
            if frames
            else " is wrong"
        )
        causes = {
            RecursionError: "it extends or includes itself. The original is named built-in/NAME",
            TemplateNotFound: f"there is no template {error}",
            UnicodeDecodeError: "it is not saved as UTF-8",
        }
        cause = causes.get(type(error), str(error).rstrip("."))
        raise RenderingError(f"The template{place}: {cause}.") from None
