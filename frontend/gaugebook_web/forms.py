"""Forms as data, for the one editor in `static/js/editor.js` that draws them all."""

from collections.abc import Iterator, Mapping
from typing import Any

from pydantic import BaseModel

from gaugebook.formats.typography import symbol
from gaugebook.lab.settings.schemas import time_zones
from gaugebook.methods.catalogue import equipment_kinds
from gaugebook.methods.fields import FieldSpec, fields_of
from gaugebook.methods.formula.syntax import CONSTANTS, FUNCTIONS
from gaugebook.methods.problems import join
from gaugebook.methods.statements import Statement

Described = dict[str, Any]


def describe(
    form: type[BaseModel], prefix: str = "", section: str = "", *, inline: bool = False
) -> list[Described]:
    """`section` is the title for fields that name none. With `inline`, equipment may also be typed in."""
    return [
        each
        for spec in fields_of(form)
        if spec.kind != "settings"
        for each in _flat(spec, prefix, section, inline)
    ]


def editing(fields: list[Described], record: BaseModel, url: str) -> Described:
    """The set-up of a form that changes this record, unless someone else comes first."""
    values = record.model_dump(mode="json")
    names = {field["name"].partition(".")[0] for field in fields}
    shown = {name: value for name, value in values.items() if name in names}
    return {"fields": fields, "values": shown, "revision": values["revision"], "method": "PATCH", "url": url}


def offering(fields: list[Described], **options: str | Mapping[Any, str]) -> list[Described]:
    """Gives the fields that ask for these `options` their choices, or else another address to look
    them up.
    """
    for field in fields:
        offering(field["children"], **options)
        offered = options.get(field.get("source", "").removeprefix("/"))
        if isinstance(offered, str):
            field["source"] = offered
        elif offered is not None:
            field["choices"] = [(str(value), label) for value, label in offered.items()]
            field["kind"] = "choices" if field["kind"] == "choices" else "choice"
    return fields


def _flat(spec: FieldSpec, prefix: str, section: str, inline: bool) -> Iterator[Described]:
    described = _field(spec, prefix, section, inline)
    if spec.kind != "group" or spec.about.control == "file":
        yield described
        return
    for child in describe(spec.models[0], described["name"]):
        # An optional group is absent until something is typed in it, and so shows no default.
        optional = {} if spec.required else {"group": described["name"], "default": None}
        yield child | optional | {"section": described["section"], "folded": described["folded"]}


def _field(spec: FieldSpec, prefix: str, section: str, inline: bool) -> Described:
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
        "choices": list((choices or about.suggestions).items()),
        "section": (about.section and about.section.title) or section,
        "folded": bool(about.section and about.section.folded),
        "shownFor": about.shown_for,
        "seriesLength": about.series_length,
        "loneReadings": about.lone_readings,
        "onRequest": about.on_request,
        "withValue": about.with_value,
        "data": about.data,
        "children": describe(spec.models[0]) if spec.kind == "table" else [],
    }
    if spec.register:
        kinds = spec.register.kinds
        described["source"] = "/equipment" + (f"?kind={','.join(kinds)}" if kinds else "")
        described["adding"] = _registering(kinds)
        described["variants"] = [_variant(model) for model in spec.models if inline]
    elif about.options and not choices:
        described |= {"kind": "choices" if spec.kind == "words" else "record", "source": f"/{about.options}"}
        if about.options == "customers":
            described["adding"] = ("Add a customer", "/customers/new")
        elif about.options == "equipment" and spec.required:
            described["adding"] = _registering(())
    elif spec.kind in ("named", "named-text"):
        described["reserved"] = [*FUNCTIONS, *CONSTANTS]
    return described


def _registering(kinds: tuple[str, ...]) -> tuple[str, str]:
    """The label and the address of the link to register equipment that fits."""
    label = f"Register: {equipment_kinds()[kinds[0]].title}" if len(kinds) == 1 else "Register one"
    return label, f"/equipment/new?kind={','.join(kinds)}"


def _variant(model: type[BaseModel]) -> Described:
    if issubclass(model, Statement):
        return {
            "kind": model.kind_name(),
            "title": f"Typed in: {model.title.lower()}",
            "fields": describe(model),
        }
    return {"kind": None, "title": "Typed in", "fields": describe(model)}
