"""Forms as data, for the one editor in `static/editor.js` that draws them all."""

from typing import Any

from pydantic import BaseModel

from gaugebook.formats.typography import symbol
from gaugebook.lab.settings.schemas import time_zones
from gaugebook.methods.fields import FieldSpec, fields_of
from gaugebook.methods.problems import join

Described = dict[str, Any]


def describe(form: type[BaseModel], prefix: str = "", section: str = "") -> list[Described]:
    """`section` is the title for fields that name none."""
    return [_field(spec, prefix, section) for spec in fields_of(form) if spec.kind != "settings"]


def _field(spec: FieldSpec, prefix: str, section: str) -> Described:
    about = spec.about
    choices = {name: name for name in time_zones()} if about.options == "time_zones" else about.choices
    described = {
        "name": join(prefix, spec.name),
        "kind": about.control if about.control != "line" else spec.kind,
        "label": about.label,
        "help": about.help,
        "symbol": about.symbol,
        "symbolHtml": str(symbol(about.symbol)),
        "unit": about.unit,
        "units": about.units,
        "required": spec.required,
        "default": spec.default,
        "choices": list(choices.items()),
        "section": (about.section and about.section.title) or section,
        "folded": bool(about.section and about.section.folded),
        "shownFor": about.shown_for,
        "seriesLength": about.series_length,
        "onRequest": about.on_request,
        "children": describe(spec.models[0]) if spec.children else [],
    }
    if spec.register:
        kinds = spec.register.kinds
        described["source"] = "/equipment" + (f"?kind={','.join(kinds)}" if kinds else "")
    elif about.options and not choices:
        described |= {"kind": "record", "source": f"/{about.options}"}
    return described
