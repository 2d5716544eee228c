"""The inputs of a procedure's worksheet, built from its definition."""

from typing import Annotated, Any, Literal

from pydantic import Field, create_model

from gaugebook.methods.about import About, FromRegister, Section
from gaugebook.methods.form import Form
from gaugebook.methods.formula.definition import AT_EACH_POINT, Definition, ProcedureInput
from gaugebook.methods.instruments import OtherInstruments
from gaugebook.methods.options import MethodInputs
from gaugebook.methods.quantity import Quantity, Readings
from gaugebook.methods.readings import Point
from gaugebook.methods.statements import ErrorTableStatement, ValueStatement
from gaugebook.methods.thermometer import ThermometerErrors
from gaugebook.metrology.units import standard_spelling

MOST_POINTS = 500

_EQUIPMENT, _POINTS = Section(10, "Item and references"), Section(40, "Points")
_CONDITIONS = Section(50, "Conditions", observed=True)
_PRINTED = "Room and settings"


class Item(Form):
    equipment_kind: str = ""
    resolution: Annotated[float | None, About("Resolution", above=0)] = None
    unit: Annotated[str, About("Unit of the resolution")] = ""


class CertifiedValue(ValueStatement):
    kind: Literal["value"] = "value"


class CertifiedErrors(ErrorTableStatement):
    kind: Literal["error-table"] = "error-table"


class ProcedureInputs(MethodInputs):
    item: Annotated[Item, About("Item to calibrate", section=_EQUIPMENT), FromRegister(role="item")]
    room_temperature: Annotated[
        Quantity | None,
        About(
            "Room temperature",
            unit="°C",
            at_least=-50,
            at_most=150,
            section=_CONDITIONS,
            printed=_PRINTED,
            expected=True,
        ),
    ] = None
    humidity: Annotated[
        Quantity | None,
        About("Relative humidity", unit="%", at_least=0, at_most=100, section=_CONDITIONS, printed=_PRINTED),
    ] = None
    item_settings: Annotated[
        str, About("Settings of the item", planned=True, section=_CONDITIONS, printed=_PRINTED)
    ] = ""
    other_instruments: OtherInstruments = []


def field_of(declared: ProcedureInput) -> str:
    """The attribute that holds an input. Its own name could collide with one of the model's."""
    return f"input_{declared.name}"


def inputs_model(definition: Definition) -> type[ProcedureInputs]:
    columns = {field_of(each): _column(each) for each in definition.inputs if each.role in AT_EACH_POINT}
    point = create_model("ProcedurePoint", __base__=Point, **columns)
    fields = {
        field_of(each): _field(each) for each in definition.inputs if each.role in ("condition", "reference")
    }
    rows: Any = list[point]  # type: ignore[valid-type]
    fields["points"] = Annotated[
        rows, Field(min_length=1, max_length=MOST_POINTS), About("Points", section=_POINTS)
    ]
    return create_model("ProcedureWorksheet", __base__=ProcedureInputs, **fields)


def example(definition: Definition) -> dict[str, Any]:
    """One point at the typical values, with each reference known exactly."""
    typical = {each.name: 1.0 if each.typical is None else each.typical for each in definition.inputs}
    units = {each.name: each.unit for each in definition.inputs}
    document: dict[str, Any] = {"item": {}, "points": [{}]}
    for each in definition.inputs:
        if each.role == "nominal":
            document["points"][0][field_of(each)] = typical[each.name]
        elif each.role in AT_EACH_POINT:
            document["points"][0][field_of(each)] = {"observations": [typical[each.name]] * 3}
        elif each.role == "condition":
            document[field_of(each)] = typical[each.name]
        elif each.role == "reference" and each.at:
            rows = [{"indication": typical[each.at], "error": 0}]
            document[field_of(each)] = {"kind": "error-table", "unit": units[each.at], "points": rows}
        elif each.role == "reference":
            value = {"quantity": each.label, "unit": each.unit, "value": each.typical or 0}
            document[field_of(each)] = {"kind": "value", **value}
    return document


def _column(declared: ProcedureInput) -> Any:
    about = About(
        declared.label,
        symbol=declared.name,
        unit=standard_spelling(declared.unit),
        series_length=3,
        planned=declared.role == "nominal",
    )
    kind = float if declared.role == "nominal" else Readings
    return Annotated[kind, about]


def _field(declared: ProcedureInput) -> Any:
    if declared.role == "condition":
        about = About(
            declared.label, unit=standard_spelling(declared.unit), section=_CONDITIONS, printed=_PRINTED
        )
        return Annotated[Quantity, about]
    slot = (About(declared.label, section=_EQUIPMENT), FromRegister(role="reference"))
    if declared.at:
        return Annotated[CertifiedErrors | ThermometerErrors, Field(discriminator="kind"), *slot]
    return Annotated[CertifiedValue, *slot]
