"""Columns for what the methods declare: the properties of equipment, and what certificates state."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import Any

from gaugebook.formats.tables.cells import simplified
from gaugebook.formats.tables.units import converted, spelled_unit
from gaugebook.lab.imports.fields import ImportField
from gaugebook.lab.imports.rows import Row
from gaugebook.methods.fields import FieldSpec
from gaugebook.metrology.notation import write_plain

UNCERTAIN = ("quantity", "term")
SCALARS = (*UNCERTAIN, "number", "integer", "text", "boolean")
PARTS = ("U", "u", "k")

UNCERTAINTY_FIELDS = (
    ImportField("U", "U", "expanded uncertainty,uncertainty,measurement uncertainty", holds="number"),
    ImportField("u", "u, the standard uncertainty", holds="number", is_common=False),
    ImportField("k", "k", "coverage factor,k factor", holds="number"),
)


def heading_of(name: str) -> str:
    """Labels differ from kind to kind, and some make sense only in their place on a form."""
    return name.replace("_", " ").capitalize()


def declared_fields(specs: Iterable[FieldSpec]) -> Iterator[ImportField]:
    alike: dict[str, list[FieldSpec]] = {}
    for spec in specs:
        if spec.kind in SCALARS:
            alike.setdefault(spec.name, []).append(spec)
    for name, group in sorted(alike.items()):
        labels = ",".join(dict.fromkeys(each.about.label.replace(",", "") for each in group))
        is_text = all(each.kind in ("text", "boolean") for each in group)
        aliases = labels + {"accuracy_class": ",class", "nominal_value": ",nominal"}.get(name, "")
        yield ImportField(name, heading_of(name), aliases, "text" if is_text else "number", is_common=False)
        for part in PARTS if any(each.kind in UNCERTAIN for each in group) else ():
            yield ImportField(
                f"{name}.{part}", f"{part}({heading_of(name)})", holds="number", is_common=False
            )


def is_given(row: Row, spec: FieldSpec) -> bool:
    return spec.name in row.cells or (
        spec.kind in UNCERTAIN and any(f"{spec.name}.{part}" in row.cells for part in PARTS)
    )


def read_declared(row: Row, specs: Sequence[FieldSpec]) -> dict[str, Any]:
    """The row's values for these fields, each in the field's own unit."""
    given = [spec for spec in specs if spec.kind in SCALARS and is_given(row, spec)]
    names = {spec.name for spec in specs}
    uncertain = [spec for spec in given if spec.kind in UNCERTAIN]
    if len(uncertain) != 1:
        for part in {"U", "u"} & row.cells.keys():
            row.fault(part, "must stand beside exactly one value, or be headed like U(Volume)")
    values: dict[str, Any] = {}
    for spec in sorted(given, key=lambda spec: spec.kind != "text"):
        if spec.kind == "text":
            values[spec.name] = _text(row, spec)
        elif spec.kind == "boolean":
            values[spec.name] = row.flag(spec.name)
        else:
            # Where the unit is free text, it is a field of its own.
            holder = "error_unit" if spec.name == "error" and "error_unit" in names else "unit"
            reader = _Measures(row, spec, values, holder if holder in names and not spec.about.unit else None)
            values[spec.name] = reader.quantity(len(uncertain) == 1) if spec in uncertain else reader.value()
    return {name: value for name, value in values.items() if value is not None}


def as_texts(values: dict[str, Any], specs: Iterable[FieldSpec]) -> Iterator[tuple[str, str]]:
    for spec in (each for each in specs if each.name in values and each.kind in SCALARS):
        value = values[spec.name]
        parts = value if isinstance(value, dict) else {"value": value}
        for part in parts.keys() & {"value", *PARTS}:
            each, name = parts[part], spec.name if part == "value" else f"{spec.name}.{part}"
            if isinstance(each, bool | str):
                yield name, each if isinstance(each, str) else "Yes" if each else "No"
            else:
                yield name, write_plain(each, "" if part == "k" else spec.about.unit)


def _text(row: Row, spec: FieldSpec) -> str | None:
    if spec.about.choices:
        return row.choice(spec.name, spec.about.choices)
    text = row.text(spec.name)
    suggested = spec.about.suggestions.items()
    return next(
        (key for key, title in suggested if text and simplified(text) in map(simplified, (key, title))), text
    )


class _Measures:
    """The numbers of one field."""

    def __init__(self, row: Row, spec: FieldSpec, values: dict[str, Any], unit_holder: str | None) -> None:
        self._row, self._spec, self._values, self._holder = row, spec, values, unit_holder
        self._written: str | None = None

    def value(self) -> float | None:
        if (measure := self._row.measure(self._spec.name)) is None:
            return None
        value, self._written = measure
        if self._written is None and not self._holder and self._spec.kind != "integer":
            # A column of units speaks for every number that has none of its own, and so must fit each.
            self._written = self._row.line("unit")
        return self._converted(self._spec.name, value, self._written, self._is_difference)

    @property
    def _is_difference(self) -> bool:
        return self._spec.about.difference or self._spec.kind == "term"

    def quantity(self, is_alone: bool) -> dict[str, float] | None:
        row = self._row
        parts = {"value": self.value()}
        for part in PARTS:
            name = f"{self._spec.name}.{part}"
            if name not in row.cells and (is_alone or (part == "k" and "U" in parts)):
                name = part
            if measure := row.measure(name):
                size, unit = measure
                parts[part] = (
                    size if part == "k" else self._converted(name, size, unit or self._written, True)
                )
        if parts.get("U") is None and parts.get("u") is None:
            parts.pop("k", None)
        return {part: size for part, size in parts.items() if size is not None} or None

    def _converted(self, name: str, value: float, written: str | None, difference: bool) -> float | None:
        if written is None:
            return value
        allowed, target = self._spec.about.units, self._spec.about.unit
        if self._holder:
            # The first unit that is written becomes the record's own.
            if self._holder != "unit" and name != self._spec.name:
                self._values.setdefault(self._holder, self._values.get("unit") or written)
            target = spelled_unit(self._values.setdefault(self._holder, written) or "")
            allowed, difference = [target], difference or self._spec.name in ("resolution", "error")
        unit = spelled_unit(written, allowed)
        with suppress(ValueError):
            if unit in allowed or self._holder:
                return converted(value, unit, target, difference=difference)
        self._row.fault(
            name, f"“{written}” does not fit here: use {', '.join(each or '1' for each in allowed)}"
        )
        return None
