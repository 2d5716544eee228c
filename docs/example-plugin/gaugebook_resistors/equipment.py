"""What the register knows of a standard resistor, and what a certificate states about it."""

from typing import Annotated, Literal

from gaugebook.plugin import About, EquipmentKind, Form, Headline, Measurand, Quantity, Statement, Term

KIND = "resistors-standard"
RESISTANCE = Measurand(label="Resistance", symbol="R", unit="Ω")


class Resistor(Form):
    nominal_value: Annotated[float, About("Nominal value", unit="Ω", above=0)]
    drift: Annotated[Term | None, About("Drift since calibration", unit="Ω", with_value=True)] = None


class Resistance(Statement):
    title = "Resistance"
    equipment_kinds = (KIND,)
    kind: Literal["resistors-resistance"] = "resistors-resistance"
    resistance: Annotated[Quantity, About("Certified resistance", symbol="R", unit="Ω", above=0)]

    def headline(self) -> Headline:
        return Headline(RESISTANCE, [self.resistance])


EQUIPMENT_KINDS = (EquipmentKind(KIND, "Standard resistor", "artefact", Resistor),)
STATEMENTS = (Resistance,)
