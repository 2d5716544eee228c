"""What certificates state about vacuum equipment."""

from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from gaugebook.methods.about import About
from gaugebook.methods.evaluation import Measurand
from gaugebook.methods.form import Form
from gaugebook.methods.problems import InvalidInputError
from gaugebook.methods.quantity import Quantity, Term
from gaugebook.methods.statements import MOST_ROWS, Headline, Statement
from gaugebook.methods.vacuum import properties as shared
from gaugebook.methods.vacuum.equipment import GAUGE_KINDS, IONISATION, PRIMARY, ROTOR
from gaugebook.methods.vacuum.gases import GAS_NAMES
from gaugebook.methods.vacuum.measurands import MEASURANDS

CERTIFICATE = "Reference pressure: certificate"
SENSITIVITY = Measurand(label="Sensitivity at 23 °C", symbol="S_23", unit="1/Pa")


class PressureErrorRow(Form):
    indication: Annotated[float, About("Indication", symbol="p_ind", unit="Pa", above=0)]
    relative_error: Annotated[
        Quantity, About("Relative error", symbol="e", above=-1, common=True, budget_label=CERTIFICATE)
    ]


class PressureErrors(Statement):
    title = "Relative errors of indication at several pressures"
    equipment_kinds: ClassVar[tuple[str, ...]] = GAUGE_KINDS
    kind: Literal["pressure-errors"] = "pressure-errors"
    gas: shared.TestGas = "N2"
    gas_temperature: Annotated[float | None, About("Gas temperature", unit="°C", above=-273.15)] = None
    points: Annotated[list[PressureErrorRow], Field(min_length=1, max_length=MOST_ROWS), About("Points")]

    def headline(self) -> Headline:
        return Headline(
            MEASURANDS["relative_error"],
            [row.relative_error for row in self.points],
            MEASURANDS["indication"],
            [row.indication for row in self.points],
            series=GAS_NAMES[self.gas],
        )


class RotorReadingErrors(PressureErrors):
    """No reference is built on it: its errors hold only with the controller's settings on that day."""

    title = "Errors of a rotor's display, at fixed settings"
    equipment_kinds = (ROTOR.id,)
    kind: Literal["rotor-reading-errors"] = "rotor-reading-errors"  # type: ignore[assignment]


class RotorConstants(Statement):
    """An accommodation factor holds only for the gas, diameter and density that it was found with."""

    title = "Accommodation factor of a rotor"
    equipment_kinds = (ROTOR.id,)
    kind: Literal["rotor-constants"] = "rotor-constants"
    gas: shared.TestGas = "N2"
    rotor_diameter: shared.RotorDiameter
    rotor_density: shared.RotorDensity
    accommodation_factor: Annotated[
        Quantity, About("Accommodation factor", symbol="σ_0", above=0, budget_label=CERTIFICATE)
    ]
    pressure_coefficient: Annotated[
        Quantity | None,
        About(
            "Pressure coefficient",
            symbol="f_corr",
            unit="1/Pa",
            help="Without it, the rotor serves only up to 30 mPa.",
            budget_label=CERTIFICATE,
        ),
    ] = None
    correlation: Annotated[
        float | None,
        About("Correlation of the two", at_least=-1, at_most=1, help="If the certificate states it."),
    ] = None

    @model_validator(mode="after")
    def _correlates_two_quantities(self) -> Self:
        if self.correlation and self.pressure_coefficient is None:
            raise InvalidInputError.at("correlation", "needs the pressure coefficient")
        return self

    def headline(self) -> Headline:
        return Headline(
            MEASURANDS["accommodation_factor"], [self.accommodation_factor], series=GAS_NAMES[self.gas]
        )


class PressureRealisation(Statement):
    title = "Range and uncertainty of a primary standard"
    equipment_kinds = (PRIMARY.id,)
    kind: Literal["primary-standard"] = "primary-standard"
    lowest_pressure: Annotated[float, About("Lowest pressure", unit="Pa", above=0)]
    highest_pressure: Annotated[float, About("Highest pressure", unit="Pa", above=0)]
    relative_uncertainty: Annotated[
        Term | None,
        About(
            "Relative uncertainty",
            help="The part common to every pressure that it generates. A point may state more.",
            at_least=0,
            at_most=0,
        ),
    ] = None

    @model_validator(mode="after")
    def _has_a_range(self) -> Self:
        if self.highest_pressure < self.lowest_pressure:
            raise InvalidInputError.at("highest_pressure", "must not be below the lowest pressure")
        return self

    def headline(self) -> Headline:
        values = [self.relative_uncertainty] if self.relative_uncertainty else []
        return Headline(MEASURANDS["relative_error"], values)


class IonSensitivity(Statement):
    title = "Sensitivity of an ionisation gauge"
    equipment_kinds = (IONISATION.id,)

    kind: Literal["ion-sensitivity"] = "ion-sensitivity"
    gas: shared.TestGas = "N2"
    sensitivity: Annotated[Quantity, About(SENSITIVITY.label, unit="1/Pa", above=0, budget_label=CERTIFICATE)]
    emission_current: Annotated[float, About("Emission current", unit="mA", above=0)]
    lowest_pressure: shared.LowestPressure = None
    highest_pressure: shared.HighestPressure = None

    def headline(self) -> Headline:
        return Headline(SENSITIVITY, [self.sensitivity], series=GAS_NAMES[self.gas])


STATEMENTS = (IonSensitivity, PressureErrors, RotorConstants, RotorReadingErrors, PressureRealisation)
