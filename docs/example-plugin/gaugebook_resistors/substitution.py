"""A standard resistor against a reference of the same nominal value, as in example S3 of EA-4/02."""

from typing import Annotated, Any

from gaugebook.plugin import (
    About,
    Check,
    FromRegister,
    Method,
    MethodInputs,
    Readings,
    Report,
    Section,
    Sources,
    Term,
)
from gaugebook_resistors.equipment import KIND, RESISTANCE, Resistance, Resistor

RESISTORS = Section(10, "Resistors")
READINGS = Section(20, "Readings", observed=True)
TERMS = Section(30, "Further terms")

NOMINAL = Check("resistors-nominal", "block", "The nominal values differ", "Choose another reference.")


class Reference(Resistance, Resistor):
    """Its certificate in force on the day, and its properties."""


class Inputs(MethodInputs):
    item: Annotated[Resistor, About("Resistor", section=RESISTORS), FromRegister(role="item", kinds=(KIND,))]
    reference: Annotated[
        Reference, About("Reference", section=RESISTORS), FromRegister(role="reference", kinds=(KIND,))
    ]
    temperature: Annotated[float, About("Temperature", unit="°C", section=READINGS, printed="Oil bath")]
    ratio: Annotated[Readings, About("Ratio of the indications", symbol="r", above=0, section=READINGS)]
    ratio_error: Annotated[Term | None, About("Parasitic voltages and resolution", section=TERMS)] = None
    reference_temperature_effect: Annotated[
        Term | None, About("Temperature of the reference", unit="Ω", section=TERMS)
    ] = None
    item_temperature_effect: Annotated[
        Term | None, About("Temperature of the item", unit="Ω", section=TERMS)
    ] = None


def model(inputs: Inputs, sources: Sources, report: Report) -> None:
    take, reference = sources.take, inputs.reference
    if reference.nominal_value != inputs.item.nominal_value:
        report.flag(NOMINAL)
    standard = take(reference.resistance) + take(reference.drift) + take(inputs.reference_temperature_effect)
    ratio = take(inputs.ratio) * (1 + take(inputs.ratio_error))
    resistance = standard * ratio - take(inputs.item_temperature_effect)
    report.result("resistance", RESISTANCE, resistance)
    report.offer("item", Resistance, resistance=resistance)


def example() -> dict[str, Any]:
    return {
        "item": {"nominal_value": 10_000},
        "reference": {"nominal_value": 10_000, "resistance": {"value": 10_000.053, "U": 0.005, "k": 2}},
        "temperature": 23,
        "ratio": {"observations": [1.0000104, 1.0000107, 1.0000106]},
    }


METHOD = Method(
    id="resistors-substitution",
    version=1,
    title="Standard resistor by substitution",
    summary="Its ratio to a reference of the same nominal value, read on one multimeter.",
    standard="EA-4/02, example S3",
    inputs=Inputs,
    model=model,
    checks=(NOMINAL,),
    example=example,
)
