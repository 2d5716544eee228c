"""An empty table for a method's readings, under headings that its grid knows again."""

from collections.abc import Collection, Iterator

from pydantic import BaseModel

from gaugebook.methods.fields import FieldSpec, fields_of
from gaugebook.methods.problems import join

_MEASURED = ("number", "quantity", "term", "readings")


def readings_tables(inputs: type[BaseModel], prefix: str = "") -> dict[str, FieldSpec]:
    """The tables and series that take numbers, by their paths. The method's main one comes first."""
    found: dict[str, FieldSpec] = {}
    for spec in fields_of(inputs):
        if spec.kind == "group":
            found |= readings_tables(spec.models[0], join(prefix, spec.name))
        elif spec.about.control != "traces" and (spec.kind == "readings" or _is_of_numbers(spec)):
            found[join(prefix, spec.name)] = spec

    def rank(path: str) -> tuple[bool, bool, bool]:
        names = [child.name for child in found[path].children]
        return "excluded" not in names, path not in ("points", "cycles"), not names

    return {path: found[path] for path in sorted(found, key=rank)}


def _is_of_numbers(spec: FieldSpec) -> bool:
    return spec.kind == "table" and any(child.kind in _MEASURED for child in spec.children)


def template_headings(table: FieldSpec, columns: Collection[str] = ()) -> list[str]:
    if table.kind == "readings":
        return [_with_unit(table.about.label, table)]
    usual = [each for each in table.children if each.name != "excluded" and not each.about.on_request]
    wanted = [each for each in table.children if each.name in columns] or usual
    if not any(each.kind in _MEASURED for each in wanted):
        wanted = [each for each in table.children if each.kind in _MEASURED]
    return [heading for each in wanted for heading in _headings(each, table.about.lone_readings)]


def _headings(spec: FieldSpec, is_lone: bool) -> Iterator[str]:
    label, is_lone = spec.about.label, is_lone or spec.about.lone_readings
    if spec.kind == "readings" and not is_lone and spec.about.series_length > 1:
        yield from (_with_unit(f"{label} {n + 1}", spec) for n in range(spec.about.series_length))
    elif spec.kind in (*_MEASURED, "integer", "text", "date"):
        yield _with_unit(label, spec)
        if spec.kind in ("quantity", "term") or (spec.kind == "readings" and not is_lone):
            yield from (_with_unit(f"U({label})", spec), "k")


def _with_unit(name: str, spec: FieldSpec) -> str:
    return f"{name} / {spec.about.unit}" if spec.about.unit else name
