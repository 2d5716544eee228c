"""Gathers the value of each of a procedure's inputs at a point, in the unit that the procedure declares."""

from typing import Any

from gaugebook.methods import catalogue
from gaugebook.methods.fields import fields_of
from gaugebook.methods.formula.definition import Definition, ProcedureInput
from gaugebook.methods.formula.equations import Given
from gaugebook.methods.formula.worksheet import Item, field_of
from gaugebook.methods.interpolation import CertificateTable
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.report import Check, Report
from gaugebook.methods.sources import Sources
from gaugebook.methods.statements import Statement
from gaugebook.metrology.notation import write_plain
from gaugebook.metrology.uncertain import Uncertain
from gaugebook.metrology.units import convert

REFERENCE_RANGE = Check(
    "reference-range",
    "block",
    "A point lies outside a reference's certificate",
    "Exclude the point, or use a reference that covers it.",
)


class Gathering:
    """Everything but the readings of a point is one variable for the whole run."""

    def __init__(
        self, definition: Definition, given: dict[str, Given], inputs: Any, sources: Sources, report: Report
    ) -> None:
        self._definition, self._inputs, self._sources, self._report = definition, inputs, sources, report
        self._units = {name: each.text for name, each in given.items()}
        self._terms = {
            each.name: sources.declared(
                f"procedure/{each.name}", each.label, each.quantity, "" if each.of else each.unit
            )
            for each in definition.inputs
            if each.quantity
        }

    def at(self, index: int, point: Any) -> dict[str, Uncertain] | None:
        """None where a reference does not cover the point."""
        numbers = {
            each.name: self._entered(each, point)
            for each in self._definition.inputs
            if not (each.of or each.at)
        }
        for each in self._definition.inputs:
            if each.of:
                term = self._terms[each.name] * numbers[each.of].value
                numbers[each.name] = term.as_input(each.label, self._units[each.name])
            elif each.at:
                if (error := self._looked_up(each, numbers[each.at].value, index)) is None:
                    return None
                numbers[each.name] = error
        return numbers

    def _entered(self, declared: ProcedureInput, point: Any) -> Uncertain:
        field = field_of(declared)
        match declared.role:
            case "nominal":
                return Uncertain(getattr(point, field))
            case "indication" | "reading":
                own = self._resolution_of_the_item(declared) if declared.role == "indication" else None
                return self._sources.read(getattr(point, field), own or declared.resolution)
            case "condition":
                return self._sources.take(getattr(self._inputs, field))
            case "reference":
                statement = getattr(self._inputs, field)
                return self._converted(declared, self._sources.take(statement.value), statement.unit)
        return self._terms[declared.name]

    def _looked_up(self, declared: ProcedureInput, place: float, index: int) -> Uncertain | None:
        statement: Statement = getattr(self._inputs, field_of(declared))
        headline = statement.headline()
        assert headline.abscissa is not None
        table = CertificateTable(zip(headline.places, headline.values, strict=True), self._sources)
        unit = headline.abscissa.unit
        place = _convert(field_of(declared), place, self._units[declared.at], unit)
        if not table.covers(place):
            covered = f"{write_plain(table.lowest, unit, 6)} to {write_plain(table.highest, unit, 6)}"
            self._report.flag(
                REFERENCE_RANGE, f"no. {index + 1} at {write_plain(place, unit, 6)} (it covers {covered})"
            )
            return None
        return self._converted(declared, table.at(place, field_of(declared)), headline.measurand.unit)

    def _converted(self, declared: ProcedureInput, number: Uncertain, unit: str) -> Uncertain:
        field, target = field_of(declared), self._units[declared.name]
        scale = _convert(field, 1.0, unit, target, difference=True)
        offset = 0.0 if declared.at else _convert(field, 0.0, unit, target)
        return (number * scale + offset).as_input(declared.label, target)

    def _resolution_of_the_item(self, declared: ProcedureInput) -> float | None:
        item: Item = self._inputs.item
        if item.resolution is None:
            return None
        kind = catalogue.equipment_kinds().get(item.equipment_kind)
        fixed = (
            [spec.about.unit for spec in fields_of(kind.properties) if spec.name == "resolution"]
            if kind
            else []
        )
        unit = item.unit or next(iter(fixed), "")
        return _convert("item", item.resolution, unit, self._units[declared.name], difference=True)


def _convert(field: str, value: float, source: str, target: str, *, difference: bool = False) -> float:
    try:
        return convert(value, source, target, difference=difference)
    except ValueError as error:
        raise InvalidInputError.at(
            field, f"has a unit in the register that does not fit this procedure: {error}"
        ) from None
